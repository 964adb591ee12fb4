"""The designs that users ask a surrogate about, checked and arranged as columns."""

import logging
import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from optikit.errors import InputError, unknown
from optikit.files.categories import category_key, respelling_note
from optikit.files.summary_rows import without_summaries
from optikit.files.tables import Table
from optikit.surrogate.content import Content
from optikit.surrogate.features import Feature, label

_log = logging.getLogger(__name__)


def given_columns(content: Content, designs: Any) -> dict[str, np.ndarray]:
    """From a mapping or a DataFrame. Only a DataFrame may hold other columns."""
    names = [each.name for each in content.inputs]
    if not hasattr(designs, "keys"):
        raise InputError(f"give the designs as a DataFrame, or a dict with {', '.join(names)}.")
    for name in designs:
        if name in content.fixed:
            for value in np.ravel(np.asarray(designs[name], dtype=object)):
                check_fixed(content, name, value)
        elif name not in names and isinstance(designs, Mapping):
            raise InputError(unknown("input", str(name), names))
    if missing := [name for name in names if name not in designs]:
        raise InputError(f"the surrogate needs a value for {', '.join(missing)}. Set it.")
    columns = [_column(each, designs[each.name]) for each in content.inputs]
    if len({len(each) for each in columns} - {1}) > 1:
        raise InputError(
            "the inputs have different numbers of values. Give each input one value, or one value per design."
        )
    return dict(zip(names, np.broadcast_arrays(*columns), strict=True))


def table_columns(content: Content, table: Table, shared: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """From a user's table, in the units of training. `shared` inputs hold for every row."""
    for name in shared.keys() & content.fixed.keys():
        check_fixed(content, name, shared[name])
    numeric = [each.name for each in content.inputs if not each.choices and each.name not in shared]
    table = without_summaries(table, [table.column(name) for name in numeric], [])
    for note in table.notes:
        _log.warning(note)
    columns = {}
    for each in content.inputs:
        if each.name in shared:
            columns[each.name] = np.repeat(_column(each, shared[each.name]), len(table.lines))
            continue
        column = table.column(each.name)
        values = _as_trained(each, table.texts(column)) if each.choices else table.numbers(column, each.unit)
        for row in np.flatnonzero(~np.isin(values, each.choices) if each.choices else np.isnan(values))[:1]:
            blank = f"{each.name} has no value. Fill it in, or remove the row."
            problem = unknown(each.name, values[row], each.choices) if each.choices and values[row] else blank
            raise InputError(problem, file=table.path, line=table.lines[row])
        columns[each.name] = values
    for name, fixed in content.fixed.items():
        if name not in shared and (found := table.find(name)):
            cells = table.texts(found) if isinstance(fixed, str | bool) else table.numbers(found).tolist()
            for line, cell in zip(table.lines, cells, strict=True):
                check_fixed(content, name, cell, file=table.path, line=line)
    return columns


def check_fixed(content: Content, name: str, value: Any, **place: Any) -> None:
    fixed = content.fixed[name]
    numbers = isinstance(value, Real) and isinstance(fixed, Real)
    same_text = category_key(label(value)) == category_key(label(fixed))
    if not (math.isclose(value, fixed, rel_tol=1e-9) if numbers else same_text):
        raise InputError(
            f"the surrogate knows only {name} = {label(fixed)}. Use that, or train one in which it varies.",
            **place,
        )


def _as_trained(feature: Feature, values: Iterable[object]) -> np.ndarray:
    """Labels, with the spelling of training where they differ from just one choice in case or spaces."""
    labels, respelt = [label(value) for value in values], {}
    for text in sorted(set(labels) - set(feature.choices)):
        alike = [choice for choice in feature.choices if category_key(choice) == category_key(text)]
        if len(alike) == 1:
            respelt[text] = alike[0]
    if respelt:
        _log.warning(respelling_note(feature.name, respelt))
    return np.array([respelt.get(text, text) for text in labels], dtype=object)


def _column(feature: Feature, given: Any) -> np.ndarray:
    if feature.choices:
        labels = _as_trained(feature, np.ravel(np.asarray(given, dtype=object)))
        for text in set(labels) - set(feature.choices):
            raise InputError(unknown(feature.name, text, feature.choices))
        return labels
    try:
        values = np.ravel(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        values = np.array([np.nan])
    if not np.isfinite(values).all():
        raise InputError(f"{feature.name} takes finite numbers. Correct or remove the other values.")
    return values
