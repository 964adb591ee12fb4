"""The nested sweeps of Constructal Design on continuous variables, each refined around its own best value."""

import math
from collections.abc import Generator, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from optikit.core.problem import Observation, Problem, Proposal
from optikit.core.space import Design, Space
from optikit.errors import InputError
from optikit.search.base import Search, Settings

_POSITIONS = 256  # equal steps in a continuous range, of which the first variable may use all
_OUTER_STEP = 4  # the finest step of the other variables, in those positions
_FIRST_SWEEP, _LAST_SWEEP = 4, 8  # intervals
_FEASIBLE, _INFEASIBLE, _UNSOLVED, _NOT_ALLOWED = range(4)

_Steps = Generator[list[Design], None, None]
"""Yields the designs that it needs next, and goes on once their results are known."""


def ample_budget(space: Space) -> int:
    """More designs than the sweeps will ask for."""
    return min(math.prod(30 if each.levels is None else len(each.levels) for each in space), 1_000_000)


class _Best(NamedTuple):
    score: tuple[int, float]
    """How near a design is to being feasible, and then its objective or its violation."""
    positions: tuple[int, ...]
    """Of the variables that were optimised, from the first."""


@dataclass
class _Sweep:
    """Of one variable, with those after it at `held`. Each value has the best of those before it."""

    held: tuple[int, ...]
    results: dict[int, _Best] = field(default_factory=dict)
    inner: dict[int, "_Sweep"] = field(default_factory=dict)

    @property
    def position(self) -> int:
        return min(self.results, key=lambda each: self.results[each].score)

    @property
    def best(self) -> _Best:
        score, positions = self.results[self.position]
        return _Best(score, (*positions, self.position))


class NestedRefinement(Search):
    """Optimises the first variable for each value of the second, both for each of the third, and so on.

    A sweep starts with five values, or beside the optima of its neighbours, and halves the intervals beside
    its best value. At the end, each sweep through the best design is completed over its whole range. A
    variable with steps or listed values takes all of them.
    """

    def __init__(self, problem: Problem, settings: Settings) -> None:
        if problem.objective_count > 1:
            name = next(each.name for each in problem.space if each.levels is None)
            raise InputError(
                f"constructal refines a continuous variable for one objective only. Add `steps` to {name}, "
                "such "
                'as steps = 11, or set method = "nsga2".',
                key=("variables", name),
            )
        for each in problem.input_constraints.constraints if problem.input_constraints else ():
            if each.equality:
                raise InputError(
                    "a sweep cannot meet an equality constraint. Solve the equation for one variable, "
                    "and put that formula in [derived].",
                    key=each.key,
                )
        super().__init__(problem, settings)
        self._space = problem.space
        self._scores: dict[Hashable, tuple[int, float]] = {}
        self._steps = self._search()

    def ask(self) -> list[Proposal]:
        return [Proposal(design) for design in next(self._steps, [])]

    def tell(self, observations: Sequence[Observation]) -> None:
        for each in observations:
            if each.objectives is None:
                score = (_UNSOLVED, 0.0)
            else:
                score = (
                    (_FEASIBLE, each.objectives[0])
                    if each.feasible
                    else (_INFEASIBLE, _violation(each.constraints))
                )
            self._scores[self._space.key(each.design)] = score

    def _search(self) -> _Steps:
        top, before = _Sweep(()), None
        yield from self._optimise(top, None)
        while top.best != before:
            before = top.best
            yield from self._complete(top)

    def _level(self, sweep: _Sweep) -> int:
        return len(self._space) - 1 - len(sweep.held)

    def _optimise(self, sweep: _Sweep, guess: Sequence[tuple[int, int]] | None) -> _Steps:
        """`guess` has a likely position and its uncertainty for each variable up to the sweep's own."""
        level = self._level(sweep)
        if levels := self._space.variables[level].levels:
            yield from self._visit(sweep, range(len(levels)), guess)
            return
        if guess:
            step = self._finest(level)
            centre, reach = (round(each / step) * step for each in guess[level])
            near = (min(max(centre + side * max(reach, step), 0), _POSITIONS) for side in (0, -1, 1))
            yield from self._visit(sweep, near, guess)
        for intervals in (_FIRST_SWEEP, _LAST_SWEEP):
            if not sweep.results or sweep.best.score[0] == _UNSOLVED:
                yield from self._visit(sweep, range(0, _POSITIONS + 1, _POSITIONS // intervals), guess)
        yield from self._refine(sweep)

    def _refine(self, sweep: _Sweep) -> _Steps:
        """Steps outwards until the best value lies between two worse ones, then halves both intervals."""
        step = self._finest(self._level(sweep))
        while sweep.best.score[0] != _UNSOLVED:
            best, wanted = sweep.position, []
            span = max(max(sweep.results) - min(sweep.results), step)
            for side, end in ((-1, 0), (1, _POSITIONS)):
                gap = min(
                    (side * (each - best) for each in sweep.results if side * (each - best) > 0), default=0
                )
                move = gap // (2 * step) * step if gap else min(span, abs(end - best))
                wanted += [best + side * move] if move else []
            if not wanted:
                return
            yield from self._visit(sweep, wanted, None)

    def _complete(self, sweep: _Sweep) -> _Steps:
        """Gives the whole curve through the best design, which may also reveal a better one far away."""
        if self._space.variables[self._level(sweep)].levels is None:
            yield from self._visit(sweep, range(0, _POSITIONS + 1, _POSITIONS // _LAST_SWEEP), None)
            yield from self._refine(sweep)
        if inner := sweep.inner.get(sweep.position):
            yield from self._complete(inner)
            sweep.results[inner.held[0]] = inner.best

    def _visit(
        self, sweep: _Sweep, positions: Iterable[int], guess: Sequence[tuple[int, int]] | None
    ) -> _Steps:
        new = [each for each in dict.fromkeys(positions) if each not in sweep.results]
        if self._level(sweep):
            sweep.inner |= {each: _Sweep((each, *sweep.held)) for each in new}
            yield from _together(
                [self._optimise(sweep.inner[each], _guess(sweep, each) or guess) for each in new]
            )
            sweep.results |= {each: sweep.inner[each].best for each in new}
            return
        designs = {each: self._design((each, *sweep.held)) for each in new}
        if unknown := [each for each in designs.values() if self._score(each) is None]:
            yield unknown
        sweep.results |= {at: _Best(self._scores[self._space.key(each)], ()) for at, each in designs.items()}

    def _score(self, design: Design) -> tuple[int, float] | None:
        """A design that breaks a constraint on inputs is not solved. Its violation leads the sweep back."""
        key, constraints = self._space.key(design), self.problem.input_constraints
        if key not in self._scores and constraints and not constraints.are_met(design):
            self._scores[key] = (_NOT_ALLOWED, _violation(constraints.residuals(design)))
        return self._scores.get(key)

    def _design(self, positions: Sequence[int]) -> Design:
        return self._space.canonical(
            {
                each.name: each.levels[at]
                if each.levels
                else _rounded(each.from_unit(at / _POSITIONS), each.low, each.high)
                for each, at in zip(self._space, positions, strict=True)
            }
        )

    @staticmethod
    def _finest(level: int) -> int:
        return _OUTER_STEP if level else 1


def _rounded(value: object, low: float, high: float) -> float:
    return min(max(float(f"{value:.12g}"), low), high)


def _violation(residuals: Sequence[float]) -> float:
    return sum(max(each, 0.0) for each in residuals)


def _guess(sweep: _Sweep, position: int) -> list[tuple[int, int]] | None:
    """Where the inner variables' optimum lies, from that at the nearest feasible value on each side."""
    known = [each for each, best in sweep.results.items() if best.score[0] == _FEASIBLE]
    if not known:
        return None
    nearest = min(known, key=lambda each: abs(each - position))
    beyond = [each for each in known if (each - position) * (nearest - position) < 0]
    if not beyond:
        return [(each, abs(nearest - position) // 2) for each in sweep.results[nearest].positions]
    other = min(beyond, key=lambda each: abs(each - position))
    share = (position - nearest) / (other - nearest)
    pairs = zip(sweep.results[nearest].positions, sweep.results[other].positions, strict=True)
    return [(round(own + share * (far - own)), abs(far - own) // 4) for own, far in pairs]


def _together(parts: list[_Steps]) -> _Steps:
    """Runs the parts side by side, so that their designs are solved in the same batches."""
    while parts:
        batches = [next(each, None) for each in parts]
        parts = [each for each, batch in zip(parts, batches, strict=True) if batch]
        if parts:
            yield [design for batch in batches if batch for design in batch]
