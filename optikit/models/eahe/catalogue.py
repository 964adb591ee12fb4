"""The named exchanger models: each is a layout joined to the shared solvers and figures."""

from functools import partial
from typing import Any

import numpy as np

from optikit.core.figure import Figure
from optikit.core.model import Input, Inputs, Model
from optikit.errors import InputError
from optikit.models.eahe import designs, full, quantities, reduced
from optikit.models.eahe.climate import check_climate, climate
from optikit.models.eahe.designs import Layout
from optikit.models.eahe.drawing import plan
from optikit.models.eahe.figures import inlet_and_outlet, monthly_potentials
from optikit.models.eahe.flow import DuctFlow, divide_flow
from optikit.models.eahe.geometry import DuctTree
from optikit.models.eahe.hourly import hourly_change
from optikit.models.eahe.measures import Hourly, measure
from optikit.models.eahe.network import read_ducts
from optikit.models.eahe.site import AnnualWave, UniformSoil
from optikit.models.eahe.useful import check_setpoints, setpoints, useful_energies
from optikit.models.grid_limits import GridSolver
from optikit.physics.year import HOURS

ALWAYS_RUNNING = np.ones(HOURS)


def _design(layout: Layout, inputs: Inputs) -> tuple[DuctTree, DuctFlow]:
    tree = layout(inputs)
    airflow = inputs["airflow"]
    if airflow is None:
        airflow = inputs["inlet_velocity"] * tree.ducts[0].area
    return tree, divide_flow(
        tree, quantities.AIR, airflow, bool(inputs["risers"]), inputs["filter_pressure_drop"] or 0.0
    )


def _reduced_change(tree: DuctTree, flow: DuctFlow, inputs: Inputs) -> Hourly:
    segments = reduced.line_sources(tree, flow)
    soil = UniformSoil(inputs["soil_conductivity"], inputs["soil_density"], inputs["soil_heat_capacity"])
    if inputs["weather"] is None:  # the annual waves need only the mean and one frequency
        return reduced.annual_change(segments, soil, _wave(inputs, "inlet"), _wave(inputs, "surface")).hourly
    year = climate(inputs)
    return hourly_change(segments, soil, year.inlet, year.surface)


def _wave(inputs: Inputs, of: str) -> AnnualWave:
    return AnnualWave.peaking(
        inputs[f"{of}_mean_temperature"], inputs[f"{of}_amplitude"], inputs[f"{of}_peak_day"]
    )


def _outputs(
    tree: DuctTree, flow: DuctFlow, change: Hourly, running: Hourly, inputs: Inputs
) -> dict[str, Any]:
    outputs: dict[str, Any] = measure(
        tree, flow, change, running, inputs["fan_efficiency"], inputs["plot_margin"] or 0.0
    )
    inlet = climate(inputs).inlet
    outlet = inlet + change * running
    outputs |= useful_energies(inlet, outlet, flow.capacity_rate, *setpoints(inputs))
    gained = outputs["useful_heating"] + outputs["useful_cooling"]
    spent = outputs["unwanted_heating"] + outputs["unwanted_cooling"] + outputs["fan_energy"]
    outputs["net_useful_energy"] = gained - spent
    if inputs["hourly_outlet"]:
        outputs["outlet_temperature"] = outlet
    return outputs


def _solve_reduced(layout: Layout, inputs: Inputs) -> dict[str, Any]:
    tree, flow = _design(layout, inputs)
    return _outputs(tree, flow, _reduced_change(tree, flow, inputs), ALWAYS_RUNNING, inputs)


def _solve_full(layout: Layout, inputs: Inputs) -> dict[str, Any]:
    tree, flow = _design(layout, inputs)
    year = full.simulate(tree, flow, climate(inputs), inputs)
    return _outputs(tree, flow, year.change, year.running, inputs) | year.outputs


def _check_grid(layout: Layout, inputs: Inputs) -> None:
    full.check_grid(layout(inputs), inputs)


def _year_figures(inputs: Inputs, delivered: Hourly) -> tuple[Figure, ...]:
    smooth = inputs["weather"] is None and (inputs["start_hour"], inputs["stop_hour"]) == (0, 24)
    every = 24 if smooth else 1
    return monthly_potentials(delivered), inlet_and_outlet(climate(inputs).inlet, delivered, every)


def _figures(layout: Layout, inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    tree, flow = _design(layout, inputs)
    if fidelity == "full":
        year = full.simulate(tree, flow, climate(inputs), inputs)
        return plan(tree), *_year_figures(inputs, year.change), year.section()
    return plan(tree), *_year_figures(inputs, _reduced_change(tree, flow, inputs))


def _check(given: Inputs) -> list[str]:
    if "airflow" in given and "inlet_velocity" in given:
        raise InputError(
            "airflow and inlet_velocity both set the flow. Give only one of them.", key=("airflow",)
        )
    if "ducts" in given:
        read_ducts(given["ducts"])
    check_setpoints(given)
    full.check_full(given)
    return check_climate(given)


def _model(name: str, summary: str, layout: Layout, own_inputs: tuple[Input, ...]) -> Model:
    computes_junctions = layout not in (designs.straight, designs.tee, designs.serpentine)
    return Model(
        name=f"eahe.{name}",
        summary=f"Earth-air heat exchanger: {summary}",
        version={"reduced": "3", "full": "2"} if computes_junctions else {"reduced": "2", "full": "1"},
        inputs=own_inputs + quantities.INPUTS + full.FULL_INPUTS,
        outputs=quantities.OUTPUTS + full.FULL_OUTPUTS,
        solvers={
            "reduced": partial(_solve_reduced, layout),
            "full": GridSolver(partial(_solve_full, layout), partial(_check_grid, layout)),
        },
        figures=partial(_figures, layout),
        sketches=lambda inputs: [plan(layout(inputs))],
        check=_check,
        seconds={"reduced": 0.002, "full": 0.6},
        duty="airflow",
    )


STRAIGHT = _model("straight", "one straight buried duct", designs.straight, quantities.SIZES)
TEE = _model("tee", "a trunk and two opposite branches", designs.tee, quantities.TEE_INPUTS)
WYE = _model("wye", "a trunk and two branches at an angle", designs.wye, quantities.WYE_INPUTS)
DOUBLE_TEE = _model("double_tee", "a tee on each branch of a tee", designs.double_tee, quantities.TEE_INPUTS)
PARALLEL = _model("parallel", "parallel pipes on a header", designs.parallel, quantities.PARALLEL_INPUTS)
SERPENTINE = _model(
    "serpentine", "one duct that runs back and forth", designs.serpentine, quantities.SERPENTINE_INPUTS
)
NETWORK = _model(
    "network", "any branching layout, from a list of ducts", designs.network, quantities.NETWORK_INPUTS
)
LAYOUT = _model(
    "layout",
    "the layout is an input, so layouts can be compared",
    designs.selected_layout,
    quantities.LAYOUT_INPUTS,
)
