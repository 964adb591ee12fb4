"""Training a surrogate from a run's results or from a user's table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from optikit.core.outcome import Status
from optikit.core.space import Variable
from optikit.errors import InputError, unknown
from optikit.files.categories import respelling_note, respellings
from optikit.files.summary_rows import without_summaries
from optikit.files.table_numbers import is_missing
from optikit.files.tables import Column, Table, read_table
from optikit.results.results import Results, load
from optikit.surrogate.content import Source, added_names
from optikit.surrogate.features import label
from optikit.surrogate.saved import Surrogate
from optikit.surrogate.training import Samples, train

_EVEN_SEARCHES = ("grid", "constructal", "random", "lhs", "sobol")


def train_surrogate(
    source: str | PathLike[str],
    inputs: Sequence[str] = (),
    outputs: Sequence[str] = (),
    *,
    categorical: Sequence[str] = (),
    fidelity: str | None = None,
    correlation: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    seed: int = 0,
) -> Surrogate:
    """Fit a surrogate to a run's results, or to a table.

    Args:
        source: A run's folder, or a CSV or xlsx table.
        inputs: The table's input columns. For a run, the inputs are its variables.
        outputs: The columns to predict. For a run, the default is all its outputs.
        categorical: The inputs whose numbers are only labels.
        fidelity: The fidelity whose rows are used, if the source has several.
        correlation: "linear" or "power", to fit such a formula for each output as well.
        sheet: The workbook's sheet, if it has several.
        decimal: "." or ",", if the table's numbers can be read either way.
        seed: Decides which rows are held out to measure the error.

    Returns:
        The surrogate, which works in the units of the source.

    Raises:
        InputError: A name is wrong, the table cannot be read, or it has too few rows.

    Example:
        >>> study = optikit.Study(
        ...     model="eahe.tee",
        ...     variables={"depth": {"low": 1, "high": 4, "steps": 12}},
        ...     objectives={"thermal_potential": "max"},
        ... )
        >>> results = optikit.run(study, out="results/depth", workers=1)
        >>> surrogate = optikit.train_surrogate("results/depth", outputs=["thermal_potential"])
        >>> surrogate.scores.index.tolist()
        ['thermal_potential']
    """
    path = Path(source)
    inputs, outputs, categorical = (
        [each] if isinstance(each, str) else each for each in (inputs, outputs, categorical)
    )
    if path.is_dir() or path.suffix == ".sqlite":
        if inputs or categorical or sheet or decimal:
            problem = (
                "a run's inputs are its variables. Choose only its outputs, or train on its evaluations.csv."
            )
            raise InputError(problem, file=path)
        samples = _from_run(path, outputs, fidelity)
    else:
        table = read_table(path, sheet=sheet, decimal=decimal)
        samples = _from_table(table, inputs, outputs, categorical, fidelity)
    try:
        return train(samples, correlation, seed)
    except InputError as error:
        error.file = path
        raise


def _from_run(path: Path, outputs: Sequence[str], fidelity: str | None) -> Samples:
    results = load(path)
    description, notes = results.study, [results.notice] if results.notice else []
    table = _as_given_to_the_model(results)
    fidelity = _one_fidelity(table["fidelity"], fidelity, path)
    rows = table[(table["fidelity"] == fidelity) & (table["status"] == "ok")]
    if rows.empty:
        raise InputError("has no design that was solved. Run the study first.", file=path)
    _note(notes, "the design was not solved", int((table["fidelity"] == fidelity).sum()) - len(rows))
    if description.method not in _EVEN_SEARCHES or description.nested:
        notes.append(
            f"The {description.method} search concentrates its designs near the best one. Elsewhere, the "
            "errors are larger and the intervals less reliable than shown. "
            "A run with method lhs covers the whole range."
        )
    skipped = {*results.variables, *added_names(table.columns)}
    numbers = {name: _numbers(rows[name]) for name in table.columns if name not in skipped}
    offered = [name for name, values in numbers.items() if not np.isnan(values).all()]
    for name in _split(outputs, offered):
        if name in numbers and name not in offered:
            raise InputError(f"{name} holds no numbers. Choose from: {', '.join(offered)}.", file=path)
        if name not in offered:
            raise InputError(unknown("output", name, offered), file=path)
    variables = description.variables
    return Samples(
        Source(name=results.folder.resolve().name, model=description.model, fidelity=fidelity),
        inputs={
            each.name: _labels(rows[each.name]) if each.categorical else rows[each.name].to_numpy(float)
            for each in variables
        },
        outputs={name: numbers[name] for name in _split(outputs, offered) or offered},
        units={name: results.unit(name) for name in table.columns},
        meanings={name: each.meaning for name, each in description.labels.items()},
        bounds={each.name: _bounds(each) for each in variables if not each.values},
        fixed=dict(description.parameters),
        notes=notes,
    )


def _as_given_to_the_model(results: Results) -> pd.DataFrame:
    """An inactive variable has its default, which is also what a study will give the surrogate."""
    space = results.study.space
    conditional = [each.name for each in space if each.when]
    given = [space.inputs(results.design(row)) for row in results.table.index] if conditional else []
    return results.table.assign(**{name: [each[name] for each in given] for name in conditional})


def _bounds(variable: Variable) -> tuple[float, float]:
    default = variable.default if isinstance(variable.default, int | float) else variable.low
    return min(variable.low, default), max(variable.high, default)


def _from_table(
    table: Table,
    inputs: Sequence[str],
    outputs: Sequence[str],
    categorical: Sequence[str],
    fidelity: str | None,
) -> Samples:
    if not inputs or not outputs:
        names = ", ".join(each.name for each in table.columns)
        raise InputError(f"name the inputs and the outputs among its columns: {names}.", file=table.path)
    whole = [text for each in table.columns for text in (each.heading, each.name)]
    given, wanted, labelled = (
        [table.column(name) for name in _split(names, whole)] for names in (inputs, outputs, categorical)
    )
    given += [each for each in labelled if each not in given]
    for name, count in Counter(map(_name, [*given, *wanted])).items():
        if count > 1:
            problem = (
                f"{name} is named twice among the inputs and outputs. Name each once, or rename a column."
            )
            raise InputError(problem, file=table.path)
    whole_table, table = (
        table,
        without_summaries(table, [each for each in given if each not in labelled], wanted),
    )
    given, wanted, labelled = (
        [table.columns[whole_table.columns.index(each)] for each in chosen]
        for chosen in (given, wanted, labelled)
    )
    notes = list(table.notes)
    keep, fidelity = _solved_rows(table, fidelity, notes)
    columns = {}
    for each in given:
        if each in labelled or not table.is_numeric(each):
            values = _labels(table.texts(each))
            if not table.is_run_table and (respelt := respellings(values[keep])):
                notes.append(respelling_note(each.name, respelt))
                values = _labels(respelt.get(value, value) for value in values)
            blank = values == ""
        else:
            values = table.numbers(each)
            blank = np.isnan(values)
        _note(notes, f"{each.name} is missing", np.array(table.lines)[keep & blank].tolist())
        columns[_name(each)], keep = values, keep & ~blank
    return Samples(
        Source(name=table.path.name, fidelity=fidelity),
        inputs={name: values[keep] for name, values in columns.items()},
        outputs={_name(each): table.numbers(each)[keep] for each in wanted},
        units={_name(each): each.unit for each in [*given, *wanted]},
        notes=notes,
    )


def _solved_rows(table: Table, fidelity: str | None, notes: list[str]) -> tuple[np.ndarray, str]:
    """A run's own table has columns for fidelity and status, which are honoured as in the run."""
    keep, level = np.ones(len(table.lines), bool), ""
    if fidelity is not None or table.find("fidelity"):
        levels = np.array(table.texts(table.column("fidelity")))
        level = _one_fidelity(levels.tolist(), fidelity, table.path)
        keep &= levels == level
    if status := table.find("status"):
        broken = np.isin(table.texts(status), [each for each in get_args(Status) if each != "ok"])
        _note(notes, "the design was not solved", np.array(table.lines)[keep & broken].tolist())
        keep &= ~broken
    return keep, level


def _one_fidelity(levels: Iterable[str], wanted: str | None, path: Path) -> str:
    counts = Counter(level for level in levels if not is_missing(level))
    if wanted is not None and wanted not in counts:
        raise InputError(unknown("fidelity", wanted, counts), file=path)
    if wanted is None and len(counts) > 1:
        found = ", ".join(f"{level} ({count} rows)" for level, count in counts.most_common(10))
        raise InputError(
            f"a surrogate learns from one fidelity. Choose one with --fidelity: {found}.", file=path
        )
    return wanted or next(iter(counts), "")


def _note(notes: list[str], why: str, lines: list[int] | int) -> None:
    if isinstance(lines, list) and lines:
        where = ", ".join(map(str, lines[:5])) + ", ..." * (len(lines) > 5)
        notes.append(f"Rows left out because {why}: {len(lines)} (line {where}).")
    elif lines:
        notes.append(f"Rows left out because {why}: {lines}.")


def _split(names: Sequence[str], whole: Sequence[str]) -> list[str]:
    """Names may be listed with commas, unless one is a column's own."""
    parts = (part.strip() for name in names for part in ([name] if name in whole else name.split(",")))
    return [part for part in parts if part]


def _name(column: Column) -> str:
    """One that a study's constraints can use."""
    name = column.name if column.name.isidentifier() else re.sub(r"\W+", "_", column.name).strip("_")
    return name if name.isidentifier() else f"_{name}"


def _numbers(outputs: pd.Series) -> np.ndarray:
    """NaN for what cannot be learnt: text, a blank or an infinity."""
    values = np.array([each if isinstance(each, Real) else np.nan for each in outputs], dtype=float)
    return np.where(np.isfinite(values), values, np.nan)


def _labels(values: Iterable[object]) -> np.ndarray:
    return np.array([label(value) for value in values], dtype=object)
