"""A wall's homogeneous layers, and the inputs that turn a hollow block or a render into one."""

import math
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from optikit.core.model import Input, Inputs
from optikit.errors import InputError
from optikit.models.block import catalogue, designs, quantities
from optikit.models.block.conditions import Conditions
from optikit.models.block.geometry import MORTAR, Specimen

_K, _C = "W/(m K)", "J/(kg K)"
WALL_HEIGHT = 2.7  # m, where a model has no room to give it
_MAX_COURSES = 40  # of the block models


@dataclass(frozen=True)
class WallLayer:
    name: str
    thickness: float  # m
    conductivity: float  # W/(m K)
    density: float  # kg/m³
    heat_capacity: float  # J/(kg K)

    @property
    def resistance(self) -> float:
        """m² K/W."""
        return self.thickness / self.conductivity

    @property
    def capacity(self) -> float:
        """J/(m² K)."""
        return self.thickness * self.density * self.heat_capacity


_TEST_CONDITIONS = {each.name for each in fields(Conditions)}
_COURSES = "courses between which air can circulate; if unset, enough for the room's height or 2.7 m"
SPECIMEN_INPUTS = (
    *quantities.GRID_INPUTS,
    Input("cavities", "", "any list of cavities, as in block.layout; replaces the inputs above", kind="any"),
    *(
        replace(each, default=None, meaning=_COURSES) if each.name == "courses" else each
        for each in quantities.INPUTS
        if each.name not in _TEST_CONDITIONS
    ),
)
EQUIVALENT_INPUTS = (
    Input(
        "block_fidelity",
        meaning="fidelity for the block's equivalent conductivity",
        default="reduced",
        kind="text",
        choices=tuple(catalogue.FIDELITIES),
    ),
    Input("block_conductivity", _K, "replaces the block's equivalent conductivity", None, 0.001, 10),
    Input("block_density", "kg/m³", "replaces the block's equivalent density", None, 1, 5000),
    Input("block_heat_capacity", _C, "replaces the block's equivalent specific heat", None, 100, 5000),
)
BLOCK_INPUTS = SPECIMEN_INPUTS + EQUIVALENT_INPUTS
BLOCK_VERSION = ".".join(map(catalogue.GRID.version_at, catalogue.FIDELITIES))
"""Belongs in the version of any model that calls block_layer."""
RENDER_INPUTS = (Input("render_thickness", "m", "of the mortar render on each face", 0.01, 0, 0.1),)

_ONLY_CONDUCTIVITY = (
    "block_fidelity",
    "concrete_conductivity",
    "fill_conductivity",
    "mortar_conductivity",
    "emissivity",
    "coating_emissivity",
    "coated_rows",
    "courses",
    "end_gap",
)


def render_layer(thickness: float) -> WallLayer:
    """Of the joints' default mortar."""
    return WallLayer("render", thickness, MORTAR.conductivity, MORTAR.density, MORTAR.heat_capacity)


def courses_in(wall_height: float, block_height: float, joint_thickness: float) -> int:
    """The nearest whole number, and at least one. Half a course counts as one. Sizes are in m."""
    return max(math.floor(wall_height / (block_height + joint_thickness) + 0.501), 1)


def specimen(inputs: Inputs) -> Specimen:
    """The block of `cavities` if they are listed, and otherwise that of the grid's inputs.

    Unless `courses` is given, it is stacked to the wall's height, because a short stack has a stronger loop.
    """
    if inputs["courses"] is None:
        whole = courses_in(
            inputs.get("room_height", WALL_HEIGHT), inputs["height"], inputs["joint_thickness"]
        )
        inputs = {**inputs, "courses": min(inputs.get("loop_courses") or whole, whole, _MAX_COURSES)}
    return designs.grid(inputs) if inputs["cavities"] is None else designs.layout(inputs)


def block_layer(inputs: Inputs) -> WallLayer:
    """The blocks and their joints as one layer that passes and stores the same heat.

    The conductivity is the block models' `etc` under their default temperatures and surface coefficients.
    """
    block = specimen(inputs)
    mass, capacity = _mass_and_capacity(block)
    density = inputs["block_density"] or mass
    return WallLayer(
        "block",
        block.thickness,
        inputs["block_conductivity"] or _wall_conductivity(block, inputs),
        density,
        inputs["block_heat_capacity"] or capacity / mass,
    )


def check_block(given: Inputs) -> list[str]:
    """For Model.check: refuses block inputs that would be ignored, and remarks on those that partly are."""
    assert catalogue.GRID.check is not None
    catalogue.GRID.check(given)
    if "cavities" in given:
        refuse_ineffective(given, [each.name for each in quantities.GRID_INPUTS], "cavities")
    if "block_density" in given and "block_heat_capacity" in given:
        refuse_ineffective(given, ["concrete_density", "fill_density"], "block_density")
    if "block_conductivity" not in given:
        return []
    refuse_ineffective(given, list(_ONLY_CONDUCTIVITY), "block_conductivity")
    shape = [each.name for each in SPECIMEN_INPUTS if each.name in given and each.name != "thickness"]
    if "block_density" in given and "block_heat_capacity" in given:
        refuse_ineffective(given, shape, "block_conductivity, block_density and block_heat_capacity")
    return [f"with block_conductivity set, {', '.join(shape)} can change only the heat stored"] * bool(shape)


def refuse_ineffective(given: Inputs, names: list[str], cause: str) -> None:
    """Raises InputError if any of these inputs is given, since `cause` leaves it without effect."""
    for name in names:
        if name in given:
            raise InputError(f"{name} has no effect with {cause}. Leave one of them out.", key=(name,))


def _wall_conductivity(block: Specimen, inputs: Inputs) -> float:
    """Unless `courses` is given, `full` solves the test specimen and `reduced` scales it to the wall.

    A whole wall has about seven times the cells, and the flow in its wide cavities may never settle.
    """
    fidelity = inputs["block_fidelity"]
    if fidelity != "full" or inputs["courses"] is not None or block.courses <= Specimen.courses:
        return _conductivity(block, fidelity)
    tested = replace(block, courses=Specimen.courses)
    return _conductivity(tested, "full") * _conductivity(block, "reduced") / _conductivity(tested, "reduced")


@lru_cache(maxsize=256)
def _conductivity(block: Specimen, fidelity: str) -> float:
    conditions = Conditions()
    return conditions.etc(block, catalogue.FIDELITIES[fidelity](block, conditions).total)


def _mass_and_capacity(block: Specimen) -> tuple[float, float]:
    """Per m³ of wall, whose repeating cell is a block, a head joint and a bed joint."""
    joint, plan = block.joint_thickness, (block.length + block.joint_thickness) * block.thickness
    x0, x1, y0, y1 = block.gap or (0, 0, 0, 0)
    mortar = joint * (block.thickness * block.height + plan - (x1 - x0) * (y1 - y0))
    parts = [(block.material, block.net_area * block.height), (block.mortar, mortar)]
    parts += [(each.fill, each.length * each.depth * block.height) for each in block.cavities if each.fill]
    cell = plan * (block.height + joint)
    return (
        sum(material.density * volume for material, volume in parts) / cell,
        sum(material.density * material.heat_capacity * volume for material, volume in parts) / cell,
    )
