"""Marching a turbulent flow to its steady state."""

import math
from itertools import cycle
from typing import NamedTuple

import numpy as np

from optikit.errors import SolverFailed
from optikit.numerics.flow.anderson import Anderson
from optikit.numerics.grid import Array
from optikit.numerics.rans import first_guess
from optikit.numerics.rans.case import RansCase, RansSolution
from optikit.numerics.rans.domain import Domain, Fields
from optikit.numerics.rans.equations import Equations
from optikit.numerics.rans.measures import solution

_COARSEST_CELLS, _COARSEST_SIDE = 2000, 12  # smaller grids start from stirred gas
_ROUGH, _ROUGH_ITERATIONS = 0.02, 800  # on a grid that only gives a first guess
_MIXING_PERIOD = 8
_MEMORY = 5  # iterations in the running mean
_DIVERGED = 1e6


class _Tactic(NamedTuple):
    damping: float
    mixing_below: float
    """The residual under which steps are mixed."""
    patience: int
    """Iterations in which the residual should halve."""


# Each stall brings on the next. Mixing can hold back a falling jet that creeps along a ceiling, cell by cell.
_TACTICS = (_Tactic(0.1, 0.5, 300), _Tactic(0.25, 0.5, 300), _Tactic(0.1, 0.0, 700), _Tactic(0.5, 0.5, 300))


class _Attempt(NamedTuple):
    fields: Fields
    iterations: int
    residual: float


def solve_rans(case: RansCase, tolerance: float = 1e-3, most_iterations: int = 4000) -> RansSolution:
    """SIMPLEC on a staggered grid, started from the solution on a coarser one.

    It has converged when each equation's summed residual is under `tolerance` times what that equation
    balances: the forces on the boundary, the dissipation, the heat passing. Raises SolverFailed otherwise.
    """
    equations = Equations(Domain(case))
    with np.errstate(all="ignore"):  # a step that diverges is noticed, and taken back
        fields, iterations, residual = _settle(equations, tolerance, most_iterations)
    if not residual < tolerance:
        raise SolverFailed(
            f"the flow did not settle in {most_iterations} iterations (residual {residual:.0e}); "
            "it may be unsteady"
        )
    return solution(equations, fields, iterations)


def _start(domain: Domain) -> Fields:
    grid, coarse = domain.case.grid, first_guess.coarsened(domain.case)
    small = grid.volumes.size < _COARSEST_CELLS or min(grid.shape) < _COARSEST_SIDE
    if small or coarse.grid.shape == grid.shape:
        return first_guess.stirred(domain)
    rough = _settle(Equations(Domain(coarse)), _ROUGH, _ROUGH_ITERATIONS)
    return first_guess.carried(rough.fields, coarse.grid, domain)


def _settle(equations: Equations, tolerance: float, most_iterations: int) -> _Attempt:
    """The first state within the tolerance, or else the best seen."""
    state = equations.state(_start(equations.domain))
    best, best_state, mark, marked = math.inf, state, math.inf, 0
    tactics = cycle(_TACTICS)
    tactic, caution = next(tactics), 1.0
    steadier = _Steadier(state, equations.weights(), tactic.damping)
    for iteration in range(1, most_iterations + 1):
        after, residuals = equations.step(state, caution)
        worst = float(np.max(list(residuals.values())))
        if worst < tolerance:
            return _Attempt(equations.fields(state), iteration, worst)
        if worst < best:
            best, best_state = worst, state
        if worst < mark / 2:
            mark, marked = worst, iteration
        if not worst < _DIVERGED:
            state, caution = best_state, 2 * caution
        elif iteration - marked > tactic.patience:
            tactic = next(tactics)
        else:
            state = steadier.steady(state, after, mix=worst < tactic.mixing_below)
            continue
        mark, marked = worst if worst < _DIVERGED else best, iteration
        steadier = _Steadier(state, equations.weights(), tactic.damping)
    return _Attempt(equations.fields(best_state), most_iterations, best)


class _Steadier:
    """Selective frequency damping (Åkervik and others, 2006), then Anderson's mixing.

    A jet beside a return, or a warm layer, would flutter for ever. Each step is drawn towards the running
    mean, which stills that and does nothing once the flow is steady.
    """

    def __init__(self, state: Array, weights: Array, damping: float) -> None:
        self._mean, self._weights, self._damping = state, np.r_[weights, 0 * weights], damping
        self._anderson: Anderson | None = None

    def steady(self, before: Array, after: Array, mix: bool) -> Array:
        mean = self._mean + (after - self._mean) / _MEMORY
        after = after + self._damping * (mean - after)
        self._anderson = (self._anderson or Anderson(self._weights, _MIXING_PERIOD)) if mix else None
        if self._anderson:
            both = self._anderson.mix(np.concatenate([before, self._mean]), np.concatenate([after, mean]))
            after, mean = both[: len(after)], both[len(after) :]
        self._mean = mean
        return after
