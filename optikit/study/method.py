"""Settling which search runs, and with what settings."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optikit.core.model import Model
from optikit.core.problem import Problem
from optikit.core.space import Space
from optikit.errors import InputError, under, unknown
from optikit.files.quantities import read_quantity
from optikit.search.base import Search, Settings
from optikit.search.bayesian.budget import TRAINING_POINTS, comfortable_budget
from optikit.search.nested import NestedRefinement, ample_budget
from optikit.search.region import FeasibleRegion
from optikit.search.registry import SEARCHES
from optikit.search.sampling.listed import LIST, Listed
from optikit.study.auto import DEFAULT_BUDGET, automatic
from optikit.study.fidelities import Fidelities, distinct_fidelities
from optikit.study.schema import Study

_NOT_OPTIONS = {"method", "budget", "seed", "confirm", "confirm_fidelity"}
_NOT_OPTIONS |= {"initial", "asynchronous", "time_limit", "patience"}
_DESIGNS_CHECKED = 5000  # of a grid, for one that breaks a constraint on inputs


@dataclass(frozen=True)
class Method:
    name: str
    """A search's name; or "auto" if that depends on a design's cost, which has yet to be measured."""
    budget: int
    seed: int
    options: dict[str, Any]
    reason: str = ""
    """Why `auto` picked it."""
    time_limit: float | None = None
    """In seconds."""

    def search(self, name: str, problem: Problem, earlier_budgets: tuple[int, ...] = ()) -> Search:
        """`name` may be what `auto` picked for an earlier budget, so it gets only the options it takes."""
        kind = search_kind(name, problem.space)
        options = {key: value for key, value in self.options.items() if key in kind.options}
        return kind(problem, Settings(self.budget, self.seed, earlier_budgets=earlier_budgets, **options))


def search_kind(name: str, space: Space) -> type[Search]:
    if name == "constructal" and math.isinf(space.size):
        return NestedRefinement
    return Listed if name == LIST else SEARCHES.get(name)


def choose_method(study: Study, model: Model, fidelities: Fidelities, problem: Problem) -> Method:
    """Raises InputError if the method does not suit the problem."""
    method = _named_or_automatic(study, model, fidelities, problem)
    if study.search.asynchronous and method.name != "auto":
        kind = search_kind(method.name, problem.space)
        if kind.adaptive and not kind.incremental:
            raise InputError(
                f"{method.name} can only propose designs in batches. Remove the line.",
                key=("search", "asynchronous"),
            )
    with under("search", "time_limit"):
        return replace(method, time_limit=_seconds(study.search.time_limit))


def infeasible_designs_remark(study: Study, problem: Problem) -> str:
    """For a grid that will solve designs which are known to be infeasible, unless the study asks for that."""
    table, space, constraints = study.search, problem.space, problem.input_constraints
    if constraints is None or table.method == "auto" or table.solve_infeasible is not None:
        return ""
    if not search_kind(table.method, space).exhaustive:
        return ""
    sample = map(space.from_unit, np.random.default_rng(0).random((_DESIGNS_CHECKED, len(space))))
    if all(map(constraints.are_met, space.grid() if space.size <= _DESIGNS_CHECKED else sample)):
        return ""
    return (
        f"{table.method} also solves the designs that break a constraint on inputs. "
        "To skip them, set solve_infeasible = false under [search]."
    )


def budget_remark(method: Method, problem: Problem) -> str:
    """Empty unless the budget is too large for a search that fits models."""
    if method.name not in ("surrogate", "multifidelity") or method.budget <= comfortable_budget():
        return ""
    instead, _ = automatic(problem, method.budget, None)
    return (
        f"A budget of {method.budget} is too large for {method.name}, which suits up to "
        f"{comfortable_budget()} designs. Its surrogates learn from only {TRAINING_POINTS} of them, "
        f'and it is slow to choose each one. Lower the budget, or set method = "{instead}".'
    )


def _seconds(given: Any) -> float | None:
    if given is None:
        return None
    seconds: Any = read_quantity(given, "s") if isinstance(given, str) else given
    if type(seconds) not in (int, float) or not 0 < seconds < math.inf:
        raise InputError(f'{given!r} is not a length of time. Write it as "8 h", "30 min" or "2 days".')
    return float(seconds)


def _named_or_automatic(study: Study, model: Model, fidelities: Fidelities, problem: Problem) -> Method:
    table = study.search
    options = table.model_dump(exclude=_NOT_OPTIONS, exclude_none=True)
    if table.method == "auto":
        return _automatic(study, model, fidelities, problem, options)
    with under("search", "method"):
        if table.method == LIST and table.initial is None:
            raise InputError(
                'the method "list" solves only the initial designs. Add them, as in initial = "designs.csv".'
            )
        if table.method not in (LIST, *SEARCHES.names()):
            raise InputError(unknown("search method", table.method, ["auto", *SEARCHES.names(), LIST]))
        kind = search_kind(table.method, problem.space)
    for option in options:
        if option not in kind.options:
            raise InputError(f"{table.method} has no {option}. Remove the line.", key=("search", option))
    size = problem.space.size
    usual = ample_budget(problem.space) if kind is NestedRefinement else DEFAULT_BUDGET
    wanted = table.budget or (size if kind.exhaustive and size < math.inf else usual)
    if kind.exhaustive and table.solve_infeasible is not False:
        budget = int(min(wanted, size))
    else:
        budget = int(FeasibleRegion(problem).count(wanted, exact=kind.exhaustive))
    method = Method(table.method, budget, table.seed, options | {"cheap_fidelity": fidelities.cheap})
    method.search(method.name, problem)
    return method


def _automatic(
    study: Study, model: Model, fidelities: Fidelities, problem: Problem, options: dict[str, Any]
) -> Method:
    for option in options.keys() & {"cheap_fidelity", "cheap_budget"}:
        raise InputError(
            'this key is only for method = "multifidelity". Set that method too.', key=("search", option)
        )
    wanted, size = study.search.budget or DEFAULT_BUDGET, problem.space.size
    if size > wanted or not study.search.solve_infeasible:
        options = options | {"solve_infeasible": False}
        size = FeasibleRegion(problem).count(wanted + 1, exact=size <= wanted)
    budget = int(min(wanted, size))
    seconds = model.seconds.get(fidelities.search)
    # Only declared costs can show that a cheaper fidelity is worth exploring with.
    cheaper = [
        level
        for level in distinct_fidelities(model)
        if seconds and model.seconds.get(level, seconds) * 100 < seconds and not fidelities.confirm
        if model.outputs_at(level) == model.outputs_at(fidelities.search)
    ]
    if seconds is not None and study.uncertainty:
        seconds *= study.evaluation.samples
    if seconds is not None:
        seconds *= max(len(study.scenarios), 1) * study.evaluation.repeats
    name, reason = automatic(problem, budget, seconds, cheaper[-1] if cheaper else None, size)
    options |= {"cheap_fidelity": cheaper[-1]} if cheaper else {}
    return Method(name, budget, study.search.seed, options, reason)
