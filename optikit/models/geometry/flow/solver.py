"""Solving the flow of one design, at either fidelity."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optikit.errors import SolverFailed
from optikit.models.geometry.blocks import Blocks
from optikit.models.geometry.flow.case import FlowGrid
from optikit.models.geometry.flow.grid import COARSER, flow_grid
from optikit.models.geometry.flow.measures import SolvedFlow
from optikit.models.geometry.flow.regime import Regime
from optikit.models.geometry.layout import Layout
from optikit.numerics.flow.case import FlowCase, FlowSolution
from optikit.numerics.flow.steady import solve_flow


class _IterationLimit(NamedTuple):
    """A flow is given up after about this many cells times iterations, within these bounds."""

    work: float
    least: int
    most: int

    def on(self, cells: int) -> int:
        return int(np.clip(self.work / cells, self.least, self.most))


_BEFORE_UPWIND = _IterationLimit(2e7, 500, 2000)
_LAST_ATTEMPT = _IterationLimit(3e8, 1500, 4000)
_TURBULENT_TOLERANCE = 5e-4  # on the summed residuals, so that energy closes to 0.1 %


def checked_regime(layout: Layout) -> Regime:
    """Raises InvalidDesign if the design cannot be solved."""
    blocks = Blocks(layout)
    blocks.check()
    regime = Regime(blocks)
    regime.check()
    return regime


def flow_levels(layout: Layout, fidelity: str) -> list[SolvedFlow]:
    """On the coarse grid, and at the full fidelity also on the fine one. Raises SolverFailed."""
    regime, solved = checked_regime(layout), list[SolvedFlow]()
    for coarseness in (COARSER, 1.0) if fidelity == "full" else (COARSER,):
        cells = FlowGrid(regime.blocks, flow_grid(regime, coarseness))
        case = cells.with_radiation(cells.case())
        if solved:
            case = replace(case, upwind=solved[0].case.upwind)
        solved.append(_settled(cells, case, solved[0].flow if solved else None))
    return solved


def _settled(cells: FlowGrid, case: FlowCase, start: FlowSolution | None) -> SolvedFlow:
    """A turbulent flow that does not settle is tried again with the upwind scheme."""
    turbulent, size = case.turbulence != "laminar", case.cells.size
    again = turbulent and not case.upwind
    most = (_BEFORE_UPWIND if again else _LAST_ATTEMPT).on(size)
    tolerance, age = _TURBULENT_TOLERANCE if turbulent else None, bool(cells.blocks.layout.zones)
    try:
        return SolvedFlow(cells, case, solve_flow(case, tolerance, most, start, age))
    except SolverFailed as error:
        if again:
            return _settled(cells, replace(case, upwind=True), start)
        raise SolverFailed(f"on {size:,} cells, {error}") from None


def solve_with_flow(layout: Layout, fidelity: str) -> dict[str, float]:
    *coarser, last = flow_levels(layout, fidelity)
    return last.outputs | ({"mesh_error": last.change(coarser[0])} if coarser else {})
