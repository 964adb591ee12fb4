"""Marching a flow to its steady state.

References:
    Van Doormaal, J. P. and Raithby, G. D. (1984). Enhancements of the SIMPLE method for predicting
        incompressible fluid flows. Numerical Heat Transfer 7(2), 147-163. doi:10.1080/01495728408961817
    Åkervik, E., Brandt, L., Henningson, D. S., Hœpffner, J., Marxen, O. and Schlatter, P. (2006). Steady
        solutions of the Navier-Stokes equations by selective frequency damping. Physics of Fluids 18(6),
        068102. doi:10.1063/1.2211705
"""

import math
from contextlib import nullcontext
from itertools import cycle
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from optikit.errors import SolverFailed
from optikit.numerics.anderson import Anderson
from optikit.numerics.flow import first_guess
from optikit.numerics.flow.case import FlowCase, FlowSolution
from optikit.numerics.flow.domain import Domain, Fields
from optikit.numerics.flow.equations import FlowEquations
from optikit.numerics.flow.measures import solution
from optikit.numerics.flow.threads import FEWEST_CELLS
from optikit.numerics.grid import Array
from optikit.numerics.progress import report_iteration

_COARSE_TOLERANCE, _COARSE_ITERATIONS = 0.02, 800  # on a grid that only gives a first guess
_MIXING_PERIOD = 8
_FIRST_MIXING = 16  # iterations for a flow to start from rest
_FILTER_WIDTH = 5  # iterations in the running mean
_DIVERGED, _MAX_DIVISOR = 1e6, 64.0


class _Stage(NamedTuple):
    """How to iterate until the residual stalls."""

    divisor: float
    """Of the step in pseudo-time."""
    damping: float
    mixing_below: float
    """The residual under which steps are mixed."""
    stall_iterations: float
    """Iterations in which the residual should halve."""


_LAMINAR_STAGES = tuple(_Stage(2**n, 0.0, math.inf, 120 * 2**n if n < 3 else math.inf) for n in range(4))
# Mixing can stall a jet whose separation point is still moving.
_TURBULENT_STAGES = (
    _Stage(1, 0.1, 0.5, 300),
    _Stage(1, 0.25, 0.5, 300),
    _Stage(1, 0.1, 0.0, 700),
    _Stage(1, 0.5, 0.5, 300),
)
# Plain steps pass a slow change of pattern, where mixing stalls. Mixing finds the middle of an oscillation.
_UPWIND_STAGES = (_Stage(1, 0.1, 0.05, 200), _Stage(1, 0.1, 0.0, 300), _Stage(1, 0.1, 5.0, 200))


class _Iterated(NamedTuple):
    fields: Fields
    iterations: int
    residual: float


def solve_flow(
    case: FlowCase,
    tolerance: float | None = None,
    most_iterations: int = 4000,
    start: FlowSolution | None = None,
    age: bool = False,
) -> FlowSolution:
    """SIMPLEC on a staggered grid. Raises SolverFailed if the flow does not settle.

    Args:
        case: What to solve.
        tolerance: It has converged when each equation's summed residual is under this share of what it
            balances: the forces on the boundary, the flow, the dissipation and the heat that passes. The
            default is 1e-4 for a laminar flow, and 1e-3 for a turbulent one.
        most_iterations: On the case's own grid.
        start: A solution of the same case on another grid. Without it, a coarser grid gives the first guess.
        age: Whether to find the age of the fluid too.
    """
    equations = FlowEquations(Domain(case))
    tolerance = tolerance or (1e-3 if equations.domain.turbulent else 1e-4)
    # BLAS would sum in another order on more threads. A step that diverges is noticed, and taken back.
    with threadpool_limits(1) if case.cells.size > FEWEST_CELLS else nullcontext(), np.errstate(all="ignore"):
        fields, iterations, residual = _iterate(equations, start, tolerance, most_iterations)
        if not residual < tolerance:
            raise SolverFailed(
                f"the flow did not converge in {iterations} iterations (residual {residual:.0e}); "
                "it may be unsteady"
            )
        return solution(equations, fields, iterations, age)


def _first_fields(equations: FlowEquations, start: FlowSolution | None) -> Fields:
    if start is None and (coarse := first_guess.coarsened(equations.domain)):
        on_coarse_grid = FlowEquations(Domain(coarse))
        fields, iterations, residual = _iterate(on_coarse_grid, None, _COARSE_TOLERANCE, _COARSE_ITERATIONS)
        start = solution(on_coarse_grid, fields, iterations) if math.isfinite(residual) else None
    return first_guess.interpolated(start, equations) if start else first_guess.well_mixed(equations)


def _iterate(
    equations: FlowEquations, start: FlowSolution | None, tolerance: float, most_iterations: int
) -> _Iterated:
    """The first state within the tolerance, or else the best seen."""
    state, weights = equations.state(_first_fields(equations, start)), equations.weights()
    best, best_state, last_halved, last_halved_at = math.inf, state, math.inf, 0
    stages = cycle(_TURBULENT_STAGES if equations.domain.turbulent else _LAMINAR_STAGES)
    if equations.domain.turbulent and equations.domain.case.upwind:
        stages = cycle(_UPWIND_STAGES)
    stage, divisor = next(stages), 1.0
    accelerator = _Accelerator(state, weights, stage.damping)
    for iteration in range(1, most_iterations + 1):
        after, residuals = equations.step(state, divisor * stage.divisor)
        worst = max(residuals.values()) if math.isfinite(sum(residuals.values())) else math.inf
        report_iteration(equations.domain.case.cells.size, iteration, worst, tolerance)
        if worst < tolerance:
            return _Iterated(equations.fields(after), iteration, worst)
        if worst < best:
            best, best_state = worst, state
        if worst < last_halved / 2:
            last_halved, last_halved_at = worst, iteration
        if not (worst < _DIVERGED or (iteration < 3 and worst < math.inf)):
            state, divisor, worst = best_state, 2 * divisor, best
            if divisor > _MAX_DIVISOR:
                break
        elif iteration - last_halved_at > stage.stall_iterations:
            stage = next(stages)
        else:
            mix = worst < stage.mixing_below and iteration > _FIRST_MIXING
            state = accelerator.apply(state, after, mix)
            continue
        last_halved, last_halved_at = worst, iteration
        accelerator = _Accelerator(state, weights, stage.damping)
    return _Iterated(equations.fields(best_state), iteration, best)


class _Accelerator:
    """Selective frequency damping (Åkervik and others, 2006), and then Anderson's mixing.

    A jet beside a return, or a warm layer, can oscillate without end. Each step is relaxed towards the
    running mean, which damps the oscillation and has no effect once the flow is steady.
    """

    def __init__(self, state: Array, weights: Array, damping: float) -> None:
        self._mean, self._weights, self._damping = state if damping else state[:0], weights, damping
        self._anderson: Anderson | None = None

    def apply(self, before: Array, after: Array, mix: bool) -> Array:
        both = after
        if self._damping:
            lag = (self._mean - after) * (1 - 1 / _FILTER_WIDTH)
            both = np.concatenate([after + self._damping * lag, after + lag])
        self._anderson = (self._anderson or Anderson(self._weights, _MIXING_PERIOD)) if mix else None
        if self._anderson:
            both = self._anderson.mix(before, both)
        self._mean = both[len(after) :]
        return both[: len(after)]
