"""One design through the years: build the grid, find its response, step in time, measure."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from optikit.core.figure import Field
from optikit.core.model import Inputs
from optikit.errors import SolverFailed
from optikit.models.eahe.climate import Climate
from optikit.models.eahe.flow import DuctFlow
from optikit.models.eahe.full.coupling import duct_coefficients, inlet_air, soil_coefficients, soil_response
from optikit.models.eahe.full.ground import HOUR, UndisturbedSoil
from optikit.models.eahe.full.mesh import build_mesh
from optikit.models.eahe.full.options import (
    BOX_INITIAL_TEMPERATURE,
    BOX_YEARS,
    MONTH_ENDS,
    running_hours,
    soil_profile,
)
from optikit.models.eahe.full.section import soil_section
from optikit.models.eahe.full.stepping import YearHistory, step_year
from optikit.models.eahe.geometry import DuctTree
from optikit.numerics.grid import Array
from optikit.numerics.layered import LayeredBlock
from optikit.numerics.progress import report_progress
from optikit.numerics.relaxation import step_weights
from optikit.physics.psychrometrics import LATENT_HEAT

YEAR = 8760 * HOUR
PERIODIC_TOLERANCE, MAX_ITERATIONS = (
    1e-3,
    40,
)  # K at any wall, between a year's start and the one that would repeat


@dataclass(frozen=True, eq=False)
class YearSolution:
    change: Array
    """Mixed outlet minus inlet temperature in each hour, K. Zero while no air passes through the ducts."""
    running: Array
    """The share of each hour in which it does."""
    outputs: dict[str, float]
    section: Callable[[], Field]
    """Draws the soil's temperature from this solution."""


def solve(tree: DuctTree, flow: DuctFlow, climate: Climate, inputs: Inputs) -> YearSolution:
    insulated_box = inputs["boundaries"] == "insulated_box"
    initial, years = inputs["initial_temperature"], inputs["years"]
    if initial is None and insulated_box:
        initial = BOX_INITIAL_TEMPERATURE
    if years is None and initial is not None:
        years = BOX_YEARS

    mesh = build_mesh(tree, soil_profile(inputs), insulated_box, inputs["refinement"])
    report_progress("finding the soil's response")
    block, gains = soil_response(tree, mesh)
    soil, self_resistance = soil_coefficients(
        gains, block.rates.nodes, math.ceil(HOUR / inputs["time_step"] - 1e-9)
    )
    ducts = duct_coefficients(tree, flow, mesh, self_resistance)
    air = inlet_air(flow, climate, running_hours(climate.inlet, inputs), inputs["condensation"])
    ground, depths = UndisturbedSoil(mesh.column, climate.surface, initial), mesh.segments.middles[:, 2]

    heat = np.zeros(len(depths))

    def run(undisturbed: Array, start: Array) -> YearHistory:
        return YearHistory(*step_year(soil, ducts, air, undisturbed, start.copy(), heat, MONTH_ENDS))

    start = np.zeros((len(depths), block.rates.count))
    if years is None:
        start, history = _periodic_year(partial(run, ground.temperatures(depths, 0)), start, gains, block)
    else:
        report_progress(f"simulated year 1 of {years}")
        history = run(ground.temperatures(depths, 0), start)
        for year in range(1, years):
            report_progress(f"simulated year {year + 1} of {years}")
            start = history.snapshots[-1]
            history = run(ground.temperatures(depths, year), start)

    condensed = flow.air.density * flow.airflow * history.drying * HOUR  # kg in each hour
    to_soil = LATENT_HEAT * condensed - flow.capacity_rate * history.change * HOUR  # J
    outputs = {
        "running_hours": float(air.running.sum()),
        "condensate": float(condensed.sum()),
        "latent_energy": float(LATENT_HEAT * condensed.sum() / (1000 * HOUR)),
        "energy_imbalance": _imbalance(block, to_soil, start, history),
    }
    if not np.isfinite(history.change).all():
        raise SolverFailed("The air's temperature did not stay finite. Try a shorter time_step.")
    section = partial(soil_section, tree, block, ground, (years or 1) - 1, history.snapshots, to_soil)
    return YearSolution(history.change, air.running.astype(float), outputs, section)


def _periodic_year(
    run: Callable[[Array], YearHistory], start: Array, gains: Array, block: LayeredBlock
) -> tuple[Array, YearHistory]:
    """The state that repeats after a year, and that year, by fixed-point iteration (Anderson mixing)."""
    yearly_decay = 1 - step_weights(block.rates.nodes, YEAR)[0]
    iterates, residuals = [], []
    for year in range(1, MAX_ITERATIONS + 1):
        report_progress(f"simulated year {year}, until the years repeat")
        history = run(start)
        correction = (
            history.snapshots[-1] - start
        ) / yearly_decay  # to the limit of this year's heat flows, if repeated
        iterates.append(start + correction)
        residuals.append(np.einsum("rij,jr->ri", gains, correction))
        if np.abs(residuals[-1].cumsum(axis=0)).max() < PERIODIC_TOLERANCE:
            return start, history
        flat = np.reshape(residuals, (len(residuals), -1))
        mixing_weights = np.linalg.lstsq((flat[-1] - flat[:-1]).T, flat[-1], rcond=1e-10)[0]
        start = iterates[-1] - np.tensordot(mixing_weights, iterates[-1] - np.array(iterates)[:-1], 1)
    raise SolverFailed(
        f"The solution did not become periodic from year to year in {MAX_ITERATIONS} iterations. "
        "Set years to report one particular year."
    )


def _imbalance(block: LayeredBlock, to_soil: Array, start: Array, history: YearHistory) -> float:
    """Heat that the air lost between inlet and outlets, against what the cells' temperatures account for."""
    stored = block.stored_heat((history.snapshots[-1] - start).T)
    through_surface = block.surface_flow(history.mean_state.T) * YEAR
    return float(abs(to_soil.sum() - stored - through_surface) / max(np.abs(to_soil).sum(), 1.0))
