"""NSGA-III: non-dominated sorting, with reference directions to spread the front.

References:
    Deb, K. and Jain, H. (2014). An evolutionary many-objective optimization algorithm using
        reference-point-based nondominated sorting approach, part I: solving problems with box constraints.
        IEEE Transactions on Evolutionary Computation 18(4), 577-601. doi:10.1109/TEVC.2013.2281535
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.population import Population
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.util.reference_direction import das_dennis

from optikit.core.problem import Observation, Problem
from optikit.errors import InputError
from optikit.search.base import Settings
from optikit.search.population.operators import MixedCrossover
from optikit.search.population.pymoo_search import PymooSearch
from optikit.search.scaling import typical_size


class Nsga3(PymooSearch):
    """pymoo's NSGA-III, for three objectives or more."""

    name = "nsga3"

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        if self.population < problem.objective_count:
            raise InputError(
                "nsga3 needs a population of at least one design per objective. "
                f"Use {problem.objective_count} or more.",
                key=("search", "population"),
            )
        self._objective_scales: np.ndarray | None = None

    def default_population(self) -> int:
        return max(40, 20 * self.problem.objective_count)

    def algorithm(self, **common: Any) -> NSGA3:
        return NSGA3(
            _reference_directions(self.problem.objective_count, self.population),
            selection=TournamentSelection(_tournament_by_violation),
            crossover=MixedCrossover(self.problem.space, eta=30, prob=1.0),
            mutation=self.mutation,
            eliminate_duplicates=False,
            **common,
        )

    def objectives_and_violations(self, observations: Sequence[Observation]) -> tuple[np.ndarray, np.ndarray]:
        objectives, violations = super().objectives_and_violations(observations)
        if self._objective_scales is None:  # pymoo's normalisation has absolute thresholds
            solved = objectives[np.isfinite(violations)]
            self._objective_scales = typical_size(solved - solved.mean(axis=0) if len(solved) > 1 else solved)
        return objectives / self._objective_scales, violations


def _reference_directions(objectives: int, most: int) -> np.ndarray:
    """The finest Das-Dennis lattice that fits, and an inner one if it leaves the middle empty."""
    if objectives == 1:
        return np.ones((1, 1))
    outer = _das_dennis_lattice(objectives, most)
    if (outer > 0).all(axis=1).any() or len(outer) == most:
        return outer
    return np.vstack([outer, (_das_dennis_lattice(objectives, most - len(outer)) + 1 / objectives) / 2])


def _das_dennis_lattice(objectives: int, most: int) -> np.ndarray:
    partitions = 0
    while math.comb(partitions + objectives, objectives - 1) <= most:
        partitions += 1
    return das_dennis(partitions, objectives)


def _tournament_by_violation(population: Population, pairs: np.ndarray, **_: Any) -> np.ndarray:
    """The first of a random pair wins a tie. pymoo's own tournament settles ties without the seed."""
    violations = population.get("CV")[:, 0]
    first, second = pairs[:, 0], pairs[:, 1]
    return np.where(violations[first] <= violations[second], first, second)
