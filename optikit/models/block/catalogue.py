"""The named block models: each is a way to place cavities, joined to the shared fidelities."""

from functools import partial

from optikit.core.figure import Figure
from optikit.core.model import Input, Inputs, Model
from optikit.errors import InputError
from optikit.models.block import designs, full, quantities, reduced, standard
from optikit.models.block.cavity_list import read_cavities
from optikit.models.block.conditions import Fidelity
from optikit.models.block.designs import Design
from optikit.models.block.drawing import section
from optikit.models.block.exports import write_fields, write_section
from optikit.models.block.full.mesh import checked_grid
from optikit.models.grid_limits import GridSolver

FIDELITIES: dict[str, Fidelity] = {"reduced": reduced.solve, "standard": standard.solve, "full": full.solve}


def _solve(design: Design, fidelity: Fidelity, inputs: Inputs) -> dict[str, float]:
    specimen, conditions = design(inputs), designs.conditions(inputs).with_nonzero_difference()
    if fidelity is full.solve:
        fidelity = partial(full.solve, refinement=inputs["refinement"])
    shape = {each.name: getattr(specimen, each.name) for each in quantities.SHAPE_OUTPUTS}
    return quantities.heat_outputs(specimen, conditions, fidelity(specimen, conditions)) | shape


def _check_grid(design: Design, inputs: Inputs) -> None:
    checked_grid(design(inputs), inputs["refinement"])


def _figures(design: Design, inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    specimen = design(inputs)
    if fidelity != "full":
        return (section(specimen),)
    from optikit.models.block.full.figures import field_figures

    fields = full.solve_fields(specimen, designs.conditions(inputs), inputs["refinement"])
    return (section(specimen), *field_figures(specimen, fields))


def _check(given: Inputs) -> None:
    if "cavities" in given:
        read_cavities(given["cavities"])
    if "published" in given:
        for each in quantities.SHAPE_INPUTS:
            if each.name in given:
                raise InputError(
                    f"the input published also sets {each.name}. Give only one of them.", key=(each.name,)
                )
    if all(name in given for name in ("void_fraction", "cavity_length", "cavity_depth")):
        raise InputError(
            "cavity_length and cavity_depth already set void_fraction. Leave one of the three out.",
            key=("void_fraction",),
        )


def _model(name: str, summary: str, design: Design, own_inputs: tuple[Input, ...]) -> Model:
    solvers = {label: partial(_solve, design, fidelity) for label, fidelity in FIDELITIES.items()}
    return Model(
        name=f"block.{name}",
        summary=f"Hollow masonry block: {summary}",
        version={"reduced": "4", "standard": "3", "full": "3"},
        inputs=own_inputs + quantities.INPUTS + full.FULL_INPUTS,
        outputs=quantities.OUTPUTS + full.FULL_OUTPUTS,
        solvers={**solvers, "full": GridSolver(solvers["full"], partial(_check_grid, design))},
        figures=partial(_figures, design),
        sketches=lambda inputs: [section(design(inputs))],
        check=_check,
        exports={"dxf": partial(write_section, design), "vtk": partial(write_fields, design)},
        seconds={"reduced": 0.05, "standard": 0.001, "full": 5.0},
        duty="net_bearing_area",
    )


GRID = _model("grid", "equal cavities in rows and columns", designs.grid, quantities.GRID_INPUTS)
LAYOUT = _model("layout", "any list of rectangular cavities", designs.layout, quantities.LAYOUT_INPUTS)
