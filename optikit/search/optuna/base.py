"""What `tpe` and `gp` share: putting the results so far to an Optuna sampler, and asking it for a batch."""

import warnings
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from optikit.core.problem import Observation, Problem, Proposal
from optikit.core.space import Design, Variable
from optikit.errors import InputError
from optikit.search.base import Search, Settings
from optikit.search.distinct import (
    FRONT_RESOLUTION,
    DistinctDesigns,
    Point,
    feasible_points,
    observed_point,
    points_around,
)
from optikit.search.scaling import typical_size

if TYPE_CHECKING:
    from optuna import Study
    from optuna.distributions import BaseDistribution
    from optuna.samplers import BaseSampler

DEFAULT_BATCH = 4
LARGEST_BATCH = 256
STARTUP_DESIGNS = 10  # designs sampled before any model is fitted, as in Optuna
_OPTIMUM_RESOLUTION = 1e-4  # of each range, for one objective: these samplers resolve nothing finer
_MAX_LEVELS = 1000  # GPSampler lists every level of an integer, so a longer range counts as continuous
_LARGEST_VIOLATION = 1e12  # in typical sizes: small enough that adding 1 for a failure still counts


class OptunaSearch(Search):
    """Each `ask` builds a new study and sampler, so nothing but the observations is carried over."""

    options = ("batch",)
    costly = True
    incremental = True
    name: ClassVar[str]
    largest_budget: ClassVar[int]

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.batch = DEFAULT_BATCH if settings.batch is None else settings.batch
        if not 1 <= self.batch <= LARGEST_BATCH:
            raise InputError(
                f"batch = {self.batch} is out of range. Use 1 to {LARGEST_BATCH}.", key=("search", "batch")
            )
        if min(settings.budget, problem.space.size) > self.largest_budget:
            raise InputError(
                f"{self.name} becomes slower with every design, and accepts a budget of at most "
                f'{self.largest_budget:,}. Lower it, or use method = "nsga2".',
                key=("search", "budget"),
            )
        self._told: list[Observation] = []

    @abstractmethod
    def sampler(self, seed: int) -> "BaseSampler":
        """A sampler that uses its model from the first trial on."""

    def tell(self, observations: Sequence[Observation]) -> None:
        self._told += observations

    def observe(self, observations: Sequence[Observation]) -> None:
        self._told += [each for each in observations if each.fidelity is None]

    def ask(self) -> list[Proposal]:
        return self.suggest(max(self.batch, STARTUP_DESIGNS - len(self._told)), [])

    def suggest(self, count: int, pending: Sequence[Proposal]) -> list[Proposal]:
        space, region, seed = self.problem.space, self.region, self.settings.seed
        resolution = FRONT_RESOLUTION if self.problem.objective_count > 1 else _OPTIMUM_RESOLUTION
        distinct, running = DistinctDesigns(space, region, resolution), [each.design for each in pending]
        for design in chain((each.design for each in self._told), running):
            distinct.add(design)
        known = len(self._told) + len(running)
        count = int(min(count, space.size - distinct.count))
        starting = known < STARTUP_DESIGNS  # these share one hypercube, however many are asked for at once
        rng = np.random.default_rng([seed, 0 if starting else known])
        if count and not starting and any(each.solved for each in self._told):
            with quiet_optuna():
                return [Proposal(design) for design in self._suggestions(count, running, distinct, rng)]
        size = int(min(max(count, STARTUP_DESIGNS), space.size)) if starting else count
        points = chain(region.hypercube(size, rng).tolist(), feasible_points(region, rng))
        return [Proposal(design) for _, design in islice(distinct.new_among(points), count)]

    def _suggestions(
        self, count: int, running: list[Design], distinct: DistinctDesigns, rng: np.random.Generator
    ) -> Iterator[Design]:
        from optuna.trial import TrialState, create_trial

        space = self.problem.space
        distributions = {variable.name: _distribution(variable) for variable in space}
        study = self._study(distributions, rng)

        def add_running(design: Design) -> None:
            params = self._params(design, rng)
            study.add_trial(
                create_trial(state=TrialState.RUNNING, params=params, distributions=distributions)
            )

        for design in running:
            add_running(design)
        for _ in range(count):
            trial = study.ask(distributions)  # left running, which keeps the rest of the batch away from it
            point = [_position(each, trial.params[each.name]) for each in space]
            design = space.from_unit(point)
            if not (self.region.allows(design) and distinct.add_if_new(design)):
                if (found := next(distinct.new_among(self._substitutes(design, rng)), None)) is None:
                    return
                study.tell(trial, state=TrialState.FAIL)
                add_running(design := found[1])
            yield design

    def _substitutes(self, design: Design, rng: np.random.Generator) -> Iterator[Point]:
        """For a design that is infeasible or a repeat: the nearest feasible point, and then others."""
        point = self.region.repair(np.array([self.problem.space.to_unit(design)]), rng)[0].tolist()
        return chain([point], points_around(point, 0.02, self.region, rng))

    def _study(self, distributions: dict[str, "BaseDistribution"], rng: np.random.Generator) -> "Study":
        import optuna

        directions = [optuna.study.StudyDirection.MINIMIZE] * self.problem.objective_count
        study = optuna.create_study(directions=directions, sampler=self.sampler(int(rng.integers(2**31))))
        for observation, values, constraints in zip(self._told, *_scores(self._told), strict=True):
            trial = optuna.trial.create_trial(
                params=self._params(observation.design, rng),
                distributions=distributions,
                values=values.tolist(),
                constraints={str(index): value for index, value in enumerate(constraints.tolist())},
            )
            study.add_trial(trial)
        return study

    def _params(self, design: Design, rng: np.random.Generator) -> dict[str, Any]:
        space, params = self.problem.space, {}
        for variable, position in zip(space, observed_point(space, design, rng), strict=True):
            levels = _level_count(variable)
            params[variable.name] = int(position * levels) if levels else min(max(position, 0.0), 1.0)
        return params


def _scores(told: Sequence[Observation]) -> tuple[np.ndarray, np.ndarray]:
    """Objectives and constraints, free of their units.

    Optuna learns nothing from a failed trial. So an unsolved design gets the worst of every column, and
    breaks one more constraint that the others meet.
    """
    solved = np.array([each.solved for each in told])
    objectives = np.array([each.objectives for each in told if each.solved], dtype=float)
    objectives /= np.maximum(np.abs(objectives).max(axis=0), 1e-300)  # so that the range cannot overflow
    spread = np.ptp(objectives, axis=0)
    objectives = (objectives - objectives.min(axis=0)) / np.where(spread > 0, spread, 1)
    constraints = np.array([each.constraints for each in told if each.solved], dtype=float)
    constraints = np.clip(constraints / typical_size(constraints), -_LARGEST_VIOLATION, _LARGEST_VIOLATION)
    if solved.all():
        return objectives, constraints

    def filled(values: np.ndarray) -> np.ndarray:
        rows = np.tile(values.max(axis=0), (len(told), 1))
        rows[solved] = values
        return rows

    return filled(objectives), np.column_stack([filled(constraints), np.where(solved, -1.0, 1.0)])


def _level_count(variable: Variable) -> int:
    """How many levels Optuna chooses among, or 0 if it sees a position from 0 to 1."""
    if variable.levels is None or (variable.log and not variable.values):
        return 0
    return len(variable.levels) if variable.categorical or len(variable.levels) <= _MAX_LEVELS else 0


def _distribution(variable: Variable) -> "BaseDistribution":
    from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

    levels = _level_count(variable)
    if variable.categorical:
        return CategoricalDistribution(range(levels))
    return IntDistribution(0, levels - 1) if levels else FloatDistribution(0.0, 1.0)


def _position(variable: Variable, param: float) -> float:
    levels = _level_count(variable)
    return (param + 0.5) / levels if levels else param


@contextmanager
def quiet_optuna() -> Iterator[None]:
    """Optuna's verbosity belongs to whoever else uses it in this process, so it is put back."""
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)
