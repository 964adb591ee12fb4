"""The columns that the views read: numbers as they are, and categories as codes into their labels."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from optikit.core.outcome import RESERVED_COLUMNS
from optikit.core.space import Variable
from optikit.report.labels import unit
from optikit.report.subject import Subject
from optikit.store.exports import as_text
from optikit.study.summary import shown

Column = dict[str, Any]
_LONGEST_MESSAGE = 300


def columns(subjects: Sequence[Subject], table: pd.DataFrame) -> list[Column]:
    """For each column of the runs' joined `table`. The first run that has a name describes it."""
    first = subjects[0]
    constrained = {
        name for each in first.constraints for name in each.names
    } - first.results.objectives.keys()
    described = []
    for name in table.columns:
        results = next(each.results for each in subjects if name in each.results.table)
        variables = [variable for each in subjects for variable in each.space if variable.name == name]
        role = "record" if name in RESERVED_COLUMNS else "constrained" if name in constrained else "output"
        column = {
            "name": name,
            "header": as_text(name),
            "role": "variable" if variables else role,
            "unit": unit(results, name),
            "meaning": results.description["labels"].get(name, {}).get("meaning", ""),
            "direction": first.results.objectives.get(name),
            "reference": (first.results.reference or {}).get(name),
        }
        values = table[name].str.slice(0, _LONGEST_MESSAGE) if name == "message" else table[name]
        if role == "record" or any(each.categorical for each in variables):
            column |= categories(values, (value for each in variables for value in each.values))
            column["reference"] = None if column["reference"] is None else label(column["reference"])
        else:
            column |= _numbers(values, variables)
        described.append(column)
    return described


def label(value: Any) -> str:
    return shown(value) if isinstance(value, bool) else str(value)


def categories(values: pd.Series, declared: Iterable[Any] = ()) -> Column:
    """Declared values come first, so that a code keeps its meaning while results arrive."""
    listed = [
        None if missing else value for value, missing in zip(values.tolist(), values.isna(), strict=True)
    ]
    cells = {label(value): str(as_text(value)) for value in (*declared, *listed) if value is not None}
    codes = {text: code for code, text in enumerate(cells)}
    return {
        "labels": list(cells),
        "cells": list(cells.values()),
        "values": [None if value is None else codes[label(value)] for value in listed],
    }


def _numbers(values: pd.Series, variables: list[Variable]) -> Column:
    numbers = values.to_numpy(float, na_value=np.nan)
    known = np.isfinite(numbers)
    return {
        "log": any(each.log for each in variables),
        "whole": bool(known.any() and (numbers[known] % 1 == 0).all()),
        "values": np.where(known, numbers, np.array(None)).tolist(),
    }
