"""The `full` fidelity: conduction, laminar buoyant flow and radiation together, in three dimensions."""

from typing import TYPE_CHECKING

from optikit.core.model import Input, Output
from optikit.models.block.conditions import Conditions, HeatFlow
from optikit.models.block.geometry import Masonry

if TYPE_CHECKING:
    from optikit.models.block.full.fields import BlockFields

__all__ = ["FULL_INPUTS", "FULL_OUTPUTS", "solve", "solve_fields"]

FULL_INPUTS = (Input("refinement", "", "cell sizes are divided by this", 1.0, 0.5, 4, fidelities=("full",)),)
FULL_OUTPUTS = (
    Output("peak_air_speed", "m/s", "highest air speed in cavities and joints", ("full",)),
    Output("energy_imbalance", "", "(heat in - heat out) / heat through the specimen", ("full",)),
    Output("cells", "", "in the grid solved, which is half of a symmetric specimen", ("full",)),
)


def solve(specimen: Masonry, conditions: Conditions, refinement: float = 1.0) -> HeatFlow:
    """The heat that crosses the specimen. Raises SolverFailed if the flow does not converge."""
    from optikit.models.block.full.measures import heat_flow  # scipy and numba take a second to load
    from optikit.models.block.full.solver import steady_state

    return heat_flow(steady_state(specimen, conditions, refinement))


def solve_fields(specimen: Masonry, conditions: Conditions, refinement: float = 1.0) -> "BlockFields":
    """The temperature, velocity and material in each cell of the whole specimen."""
    from optikit.models.block.full.fields import whole_fields
    from optikit.models.block.full.solver import steady_state

    return whole_fields(steady_state(specimen, conditions, refinement))
