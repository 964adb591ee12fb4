"""From rows of inputs and outputs to a surrogate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from optikit.errors import InputError, unknown
from optikit.surrogate.content import Content, Source, added_names
from optikit.surrogate.correlation import FORMS, check_power_law, fit_correlation
from optikit.surrogate.features import Feature, encode
from optikit.surrogate.saved import Surrogate
from optikit.surrogate.selection import fit_response, make_folds
from optikit.version import __version__

LEAST_DESIGNS = 10
MOST_COORDINATES = 100
_NEAR_BOUND = 0.1  # of a variable's range


@dataclass
class Samples:
    """Rows to learn from. Inputs are floats or labels, and have no gaps; a missing output is NaN."""

    source: Source
    inputs: dict[str, np.ndarray]
    outputs: dict[str, np.ndarray]
    units: Mapping[str, str] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """The ranges that the rows were drawn from, where known."""
    fixed: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def train(samples: Samples, correlation: str | None = None, seed: int = 0) -> Surrogate:
    if correlation not in (None, *FORMS):
        raise InputError(unknown("correlation", str(correlation), FORMS))
    if not 0 <= seed < 2**32:
        raise InputError(f"the seed is a whole number from 0 to {2**32 - 1}, not {seed}.")
    notes = list(dict.fromkeys([*samples.source.notices, *samples.notes]))
    rows, designs = _distinct_rows(samples, seed, notes)
    known = {name: ~np.isnan(values[rows]) for name, values in samples.outputs.items()}
    for name, filled in known.items():
        _check_output(name, samples.outputs[name][rows][filled], designs[filled], len(rows), notes)
    features, fixed = _features(samples, notes)
    _check_names(samples)
    if correlation == "power":
        for name, filled in known.items():
            check_power_law(features, name, samples.outputs[name][rows][filled])
    scales = [False, True] if any(each.spans_ratios for each in features) else [False]
    responses, correlations = [], []
    with threadpool_limits(1):  # small matrices are faster so, and results do not depend on the cores
        for name, filled in known.items():
            columns = {each.name: samples.inputs[each.name][rows[filled]] for each in features}
            values = samples.outputs[name][rows[filled]]
            points = {log: encode(features, columns, log) for log in scales}
            labels = {"unit": samples.units.get(name, ""), "meaning": samples.meanings.get(name, "")}
            responses.append(
                fit_response(name, points, values, designs[filled], seed).model_copy(update=labels)
            )
            if correlation and responses[-1].held_out:
                folds = make_folds(designs[filled])
                correlations.append(fit_correlation(correlation, features, columns, name, values, folds))
    content = Content(
        optikit=__version__,
        source=samples.source,
        rows=len(rows),
        notes=tuple(notes),
        inputs=tuple(features),
        fixed=fixed,
        correlations=tuple(correlations),
        outputs=tuple(responses),
    )
    return Surrogate(content)


def _distinct_rows(samples: Samples, seed: int, notes: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The rows, shuffled and without exact repeats, and a random number for each one's design.

    They are sorted first, so that the order of a table's rows changes nothing.
    """
    table = pd.DataFrame(dict(enumerate([*samples.inputs.values(), *samples.outputs.values()])))
    distinct = table.drop_duplicates().sort_values(list(table.columns))
    if len(distinct) < len(table):
        notes.append(f"Rows left out as exact repeats: {len(table) - len(distinct)}.")
    designs = distinct.groupby(list(range(len(samples.inputs)))).ngroup().to_numpy()
    count = len(set(designs))
    if count < len(distinct):
        notes.append(
            "Rows that repeat a design with different results (cross-validation leaves them out "
            f"together): {len(distinct) - count}."
        )
    random = np.random.default_rng(seed)
    order = random.permutation(len(distinct))
    return distinct.index.to_numpy()[order], random.permutation(count)[designs][order]


def _check_output(name: str, values: np.ndarray, designs: np.ndarray, rows: int, notes: list[str]) -> None:
    if (count := len(set(designs))) < LEAST_DESIGNS:
        raise InputError(
            f"{name} has values for {count} distinct designs, and a surrogate needs {LEAST_DESIGNS}. "
            "Add designs, or leave that output out."
        )
    if (largest := np.abs(values).max()) > 1e100 or 0 < largest < 1e-100:
        raise InputError(
            f"{name} reaches {largest:g}, which is too large to fit. Correct it, or change its unit."
        )
    if len(values) < rows:
        notes.append(f"Rows with no value for {name}, used only for the other outputs: {rows - len(values)}.")


def _features(samples: Samples, notes: list[str]) -> tuple[list[Feature], dict[str, Any]]:
    features, fixed = [], dict(samples.fixed)
    for name, values in samples.inputs.items():
        distinct, unit = np.unique(values).tolist(), samples.units.get(name, "")
        if len(distinct) == 1:
            fixed[name] = distinct[0]
            notes.append(f"{name} is always {distinct[0]}, so its effect is not known.")
        elif values.dtype == object:
            features.append(Feature(name=name, choices=tuple(distinct)))
        elif max(-distinct[0], distinct[-1]) > 1e100:
            raise InputError(
                f"{name} exceeds 1e100, which is too large to fit. Correct it, or change its unit."
            )
        else:
            low, high = _range(distinct[0], distinct[-1], samples.bounds.get(name))
            features.append(Feature(name=name, unit=unit, low=low, high=high))
    if not features:
        raise InputError("no input varies, so there is nothing to learn. Choose other inputs.")
    if (width := sum(len(each.choices) or 1 for each in features)) > MOST_COORDINATES:
        widest = max(features, key=lambda each: len(each.choices))
        raise InputError(
            f"the number of inputs and their choices is {width}, above the limit of {MOST_COORDINATES}. "
            f"Leave some out, such as {widest.name}."
        )
    return features, fixed


def _range(low: float, high: float, bounds: tuple[float, float] | None) -> tuple[float, float]:
    """A sample seldom touches its bounds. Where it came near one, the bound counts as trained."""
    start, end = bounds or (low, high)
    near = _NEAR_BOUND * (end - start)
    return (start if low - start <= near else low), (end if end - high <= near else high)


def _check_names(samples: Samples) -> None:
    taken = added_names(samples.outputs)
    for name in [*samples.inputs, *samples.outputs]:
        if name in taken:
            raise InputError(
                f"a surrogate uses the name {name!r} itself. Rename that column, or leave it out."
            )
