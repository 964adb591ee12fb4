"""The model `wall.zone`: each fidelity is a wall that the same zone steps through time."""

from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from optikit.core.figure import Drawing, Figure
from optikit.core.model import Inputs, Model
from optikit.models.block.drawing import section
from optikit.models.grid_limits import GridSolver
from optikit.models.wall.energyplus import write_construction
from optikit.models.wall.layers import BLOCK_VERSION, check_block, refuse_ineffective, specimen
from optikit.models.wall.zone import quantities
from optikit.models.wall.zone.figures import day_charts, wall_section
from optikit.models.wall.zone.full import FULL_INPUTS
from optikit.models.wall.zone.full.stacks import check_grid
from optikit.models.wall.zone.measures import measure
from optikit.models.wall.zone.reduced import LOOP_INPUTS
from optikit.models.weather_input import weather_file, weather_remarks

if TYPE_CHECKING:
    from optikit.models.wall.zone.periodic import PeriodicSolution

# By fidelity: its WallBuilder as "module:name", imported only when used; its version; seconds per design.
WALLS: dict[str, tuple[str | None, str, float]] = {
    "standard": (None, "7", 0.05),
    "reduced": ("optikit.models.wall.zone.reduced:build_wall", "5", 1.5),
    "full": ("optikit.models.wall.zone.full:build_wall", "6", 120.0),
}


def _solution(inputs: Inputs, fidelity: str) -> "PeriodicSolution":
    from optikit.models.wall.zone.periodic import solve_periodic

    if fidelity == "full":
        check_grid(inputs)
    builder = WALLS[fidelity][0]
    return solve_periodic(inputs, resolve_name(builder) if builder else None)


def _solve(fidelity: str, inputs: Inputs) -> dict[str, float]:
    return measure(inputs, _solution(inputs, fidelity))


def _figures(inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    return *day_charts(inputs, _solution(inputs, fidelity)), *_sections(inputs)


def _sections(inputs: Inputs) -> tuple[Drawing, Drawing]:
    return wall_section(inputs), section(specimen(inputs))


def _write_idf(inputs: Inputs, path: Path) -> None:
    from optikit.models.wall.zone.periodic import wall_layers

    write_construction(wall_layers(inputs), path, inputs["absorptance"])


def _check(given: Inputs) -> list[str]:
    remarks = check_block(given)
    if "gap_width" not in given:
        refuse_ineffective(given, ["vent_height", "skin_emissivity"], "gap_width left out")
    if given.get("weather") is None:
        clear = given.get("sky") == "clear"
        ineffective = [each.name for each in quantities.GIVEN_SUN_INPUTS] if clear else ["ground_albedo"]
        refuse_ineffective(given, ineffective, "a clear sky" if clear else "the given sky")
        return remarks
    refuse_ineffective(given, [each.name for each in quantities.DESIGN_DAY_INPUTS], "weather")
    weather = weather_file(given["weather"])
    notes = []
    if weather.location is None:
        notes.append("it names no place, so its times are taken as solar time at the latitude given")
    else:
        refuse_ineffective(given, ["latitude"], "a weather file that names its place")
    return remarks + weather_remarks(given["weather"], notes)


ZONE = Model(
    name="wall.zone",
    summary="A room behind one wall of blocks, with sun, an overhang and a ventilated façade",
    version={fidelity: f"{version}, block {BLOCK_VERSION}" for fidelity, (_, version, _) in WALLS.items()},
    inputs=quantities.INPUTS + LOOP_INPUTS + FULL_INPUTS,
    outputs=quantities.OUTPUTS,
    solvers={
        **{fidelity: partial(_solve, fidelity) for fidelity in WALLS},
        "full": GridSolver(partial(_solve, "full"), check_grid),
    },
    figures=_figures,
    sketches=_sections,
    check=_check,
    exports={"idf": _write_idf},
    duty="net_bearing_area",
    seconds={fidelity: seconds for fidelity, (_, _, seconds) in WALLS.items()},
)
