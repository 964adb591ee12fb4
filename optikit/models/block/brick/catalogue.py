"""The model `block.horizontal`: its inputs, its outputs and its fidelities."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from optikit.core.figure import Figure
from optikit.core.model import Input, Inputs, Model, Output
from optikit.models import cad
from optikit.models.block import designs, full, quantities, standard
from optikit.models.block.brick import reduced
from optikit.models.block.brick.drawing import field_figures, section
from optikit.models.block.brick.geometry import CLAY, Brick
from optikit.models.block.cavity_list import MAX_SIDE
from optikit.models.block.conditions import Conditions, HeatFlow
from optikit.models.block.exports import write_fields
from optikit.models.block.full.mesh import checked_grid
from optikit.models.block.geometry import MIN_THICKNESS, MORTAR
from optikit.models.grid_limits import GridSolver

_SHAPE_INPUTS = (
    Input("rows", "", "holes across the thickness", Brick.rows, 1, 12, "integer"),
    Input("tiers", "", "holes up the height", Brick.tiers, 1, 12, "integer"),
    Input("face_shell", "m", "wall at each face of the brick", Brick.face_shell, MIN_THICKNESS, 0.5),
    Input("bed_shell", "m", "wall at the top and at the bottom", Brick.bed_shell, MIN_THICKNESS, 0.5),
    Input("inner_web", "m", "wall between holes", Brick.inner_web, MIN_THICKNESS, 0.5),
    Input("length", "m", "of the brick, along the wall and its holes", Brick.length, 0.05, MAX_SIDE),
    Input("thickness", "m", "of the brick, through the wall", Brick.thickness, 0.03, MAX_SIDE),
    Input("height", "m", "of the brick", Brick.height, 0.03, MAX_SIDE),
    Input("joint_thickness", "m", "of the bed and head joints", Brick.joint_thickness, 0.001, 0.03),
)
_MATERIAL_INPUTS = (
    Input("brick_conductivity", "W/(m K)", "of the brick's material", CLAY.conductivity, 0.02, 10),
    Input("brick_density", "kg/m³", "of the brick's material", CLAY.density, 10, 5000),
    Input("emissivity", "", "of the brick's material", CLAY.emissivity, 0, 1),
    Input("mortar_conductivity", "W/(m K)", "of the joints", MORTAR.conductivity, 0.02, 10),
)
_SHAPE_OUTPUTS = (
    Output("void_fraction", "", "hole area / section area"),
    Output("mass", "kg", "of one brick"),
    Output("min_wall", "m", "thinnest shell or web", label="Thinnest wall"),
    Output("net_bearing_area", "m²", "of the upright shells and webs, in plan"),
    Output("longest_unbraced_web", "m", "longest side of a hole's section"),
    Output("hole_depth", "m", "of each hole, through the wall", validated=(0.01, 0.08)),
)


def brick(inputs: Inputs) -> Brick:
    material = replace(
        CLAY,
        conductivity=inputs["brick_conductivity"],
        density=inputs["brick_density"],
        emissivity=inputs["emissivity"],
    )
    mortar = replace(MORTAR, conductivity=inputs["mortar_conductivity"])
    return Brick(material=material, mortar=mortar, **{each.name: inputs[each.name] for each in _SHAPE_INPUTS})


def _solve(fidelity: Callable[[Brick, Conditions], HeatFlow], inputs: Inputs) -> dict[str, float]:
    specimen, conditions = brick(inputs), designs.conditions(inputs).with_nonzero_difference()
    shape = {each.name: round(getattr(specimen, each.name), 9) for each in _SHAPE_OUTPUTS}
    return quantities.heat_outputs(specimen, conditions, fidelity(specimen, conditions)) | shape


def _solve_full(inputs: Inputs) -> dict[str, float]:
    return _solve(partial(full.solve, refinement=inputs["refinement"]), inputs)


def _check_grid(inputs: Inputs) -> None:
    checked_grid(brick(inputs), inputs["refinement"])


def _figures(inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    specimen = brick(inputs)
    if fidelity != "full":
        return (section(specimen),)
    fields = full.solve_fields(specimen, designs.conditions(inputs), inputs["refinement"])
    return (section(specimen), *field_figures(specimen, fields))


def _write_section(inputs: Inputs, path: Path) -> None:
    cad.write_dxf(section(brick(inputs)), path)


HORIZONTAL = Model(
    name="block.horizontal",
    summary="Hollow brick: equal holes that run horizontally along the wall",
    version="1",
    inputs=_SHAPE_INPUTS + _MATERIAL_INPUTS + quantities.CONDITION_INPUTS + full.FULL_INPUTS,
    outputs=quantities.HEAT_OUTPUTS + _SHAPE_OUTPUTS + quantities.STANDARD_OUTPUTS + full.FULL_OUTPUTS,
    solvers={
        "reduced": partial(_solve, reduced.solve),
        "standard": partial(_solve, standard.solve),
        "full": GridSolver(_solve_full, _check_grid),
    },
    figures=_figures,
    sketches=lambda inputs: [section(brick(inputs))],
    exports={"dxf": _write_section, "vtk": partial(write_fields, brick)},
    seconds={"reduced": 0.05, "standard": 0.001, "full": 5.0},
    duty="net_bearing_area",
)
