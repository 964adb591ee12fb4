"""Cautions about where the recommended design lies, and how it compares with the reference."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from optikit.analysis.cautions.recommendation import Recommendation, is_number
from optikit.core.constraint import Comparison
from optikit.core.expression import NO_VALUE
from optikit.core.formulas import Values
from optikit.core.space import Variable

_LESS_DUTY = 0.02  # of the reference's
_AT_BOUND = 0.01  # of the variable's range
_AT_CONSTRAINT = 0.02  # of the spread of the constraint's margin over the solved designs
_NO_GAIN = 0.001  # of the reference's value
_SAMPLED_ROWS = 200


def less_duty(best: Recommendation) -> Iterator[str]:
    name = best.study.duty
    if not name or best.reference is None:
        return
    own = _least(name, best.cases(best.values))
    other = _least(name, _reference_cases(best))
    if name not in best.cases(best.values)[0]:
        yield (
            "Its duty (the useful work that it does) could not be compared with the reference's, "
            f"because it has no {name}."
        )
    elif other > 0 and own < (1 - _LESS_DUTY) * other:
        yield (
            f"It does less than the reference: its {name} is {100 * (1 - own / other):.0f} % lower, "
            f"{best.quantity(name, own)} against {best.quantity(name, other)}. Its better objectives may "
            "be due only to this difference. To compare fairly, "
            f"hold {name} fixed or add a constraint on it."
        )


def _least(name: str, cases: list[Values]) -> float:
    return min((each[name] for each in cases if is_number(each.get(name))), default=math.nan)


def _reference_cases(best: Recommendation) -> list[Values]:
    return best.study.formulas.cases_from_columns(best.reference or {}, best.reference or {})


def no_better_than_reference(best: Recommendation) -> Iterator[str]:
    """A reference that breaks a constraint is no alternative."""
    reference, objectives = best.reference or {}, best.study.objectives
    if not all(is_number(reference.get(name)) for name in objectives):
        return
    if any(_residual(each, _reference_cases(best)) > 0 for each in best.comparisons):
        return
    for name, direction in objectives.items():
        gain = (best.values[name] - reference[name]) * (1 if direction == "max" else -1)
        if gain > _NO_GAIN * abs(reference[name]):
            return
    which = "in any objective" if len(objectives) > 1 else "design"
    yield f"It is no better than the reference {which}, so there is no reason to change to it."


def on_bounds(best: Recommendation) -> Iterator[str]:
    found = [
        f"{each.name} is {best.quantity(each.name, best.values[each.name])}, at the {end} end of its range"
        for each in best.study.variables
        if (end := _end(each, best.values[each.name]))
    ]
    if found:
        yield (
            f"It lies at the edge of the search: {'; '.join(found)}. A better design may lie beyond this "
            f"edge. Widen the {'ranges' if len(found) > 1 else 'range'} if such a design can be built."
        )


def _end(variable: Variable, value: Any) -> str:
    """Of two listed values, each is an end, and that says nothing."""
    levels = variable.levels
    if variable.categorical or not is_number(value) or (levels is not None and len(levels) < 3):
        return ""
    if levels is not None:
        return "lower" if value == levels[0] else "upper" if value == levels[-1] else ""
    position = variable.to_unit(value)
    return "lower" if position <= _AT_BOUND else "upper" if position >= 1 - _AT_BOUND else ""


def against_constraints(best: Recommendation) -> Iterator[str]:
    """A condition that no design meets with any more room, such as a flag of 0, has no margin to speak of."""
    if not best.comparisons:
        return
    sample = best.solved.iloc[:: max(1, len(best.solved) // _SAMPLED_ROWS)]
    others = [best.cases(row) for row in sample.to_dict("records")]
    tight = []
    for each in best.comparisons:
        own = _residual(each, best.cases(best.values))
        residuals = np.array([_residual(each, cases) for cases in others])
        residuals = residuals[np.isfinite(residuals)]
        if len(np.unique(residuals)) > 2 and residuals.min() < own:
            spread = np.ptp(np.quantile(residuals, [0.05, 0.95]))
            tight += [each.text] if -own <= _AT_CONSTRAINT * spread else []
    if tight:
        yield (
            f"It only just meets {' and '.join(tight)}. With a small error in the model or in the "
            "construction, it might no longer do so."
        )


def _residual(comparison: Comparison, cases: Iterable[Values]) -> float:
    """The worst over the scenarios, or NaN if it has no value."""
    try:
        return max(float(comparison.residual(each)) for each in cases)
    except (*NO_VALUE, KeyError):
        return math.nan


def outside_validated_range(best: Recommendation) -> Iterator[str]:
    cases = best.cases(best.values)
    for name, label in best.study.labels.items():
        if label.validated is None:
            continue
        low, high = label.validated
        outside = [
            each[name] for each in cases if is_number(each.get(name)) and not low <= each[name] <= high
        ]
        if not outside:
            continue
        value = max(outside, key=lambda each: max(low - each, each - high))
        if low == high:
            limits = f"and should be {best.quantity(name, low)}"
        elif value > high:
            limits = f"above the limit of {best.quantity(name, high)}"
        else:
            limits = f"below the limit of {best.quantity(name, low)}"
        meaning = f" ({label.meaning})" if label.meaning else ""
        yield (
            "It is outside the range in which the model was validated: "
            f"{name}{meaning} is {best.quantity(name, value)}, {limits}."
        )
