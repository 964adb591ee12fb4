"""The `reduced` fidelity: the blocks' section, cavities and flow network, stepped with the zone."""

from optikit.core.model import Input
from optikit.models.wall.zone.wall_interface import TransientWall, WallSetup

__all__ = ["LOOP_INPUTS", "build_wall"]

_LOOP = "courses between which air can circulate; if unset, all of them"
LOOP_INPUTS = (Input("loop_courses", "", _LOOP, None, 1, 60, "integer", fidelities=("reduced", "full")),)


def build_wall(setup: WallSetup) -> TransientWall:
    from optikit.models.wall.zone.reduced.wall import ReducedWall  # scipy is slow to load

    return ReducedWall(setup)
