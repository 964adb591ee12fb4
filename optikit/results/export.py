"""A run's results as a file for another program."""

from dataclasses import asdict
from pathlib import Path

import pandas as pd

from optikit.errors import InputError, unknown
from optikit.files.atomic import replacing
from optikit.results.design_export import export_design, registered_model, row_inputs
from optikit.results.results import Results
from optikit.store.connection import STORE_NAME
from optikit.store.exports import write_csv, write_parquet

SUFFIXES = {"csv": ".csv", "parquet": ".parquet", "xlsx": ".xlsx", "optuna": ".journal"}


def export(
    results: Results,
    path: Path | None,
    form: str | None,
    front_only: bool,
    overwrite: bool,
    row: int | None = None,
) -> Path:
    """The format follows from the file's name, or the name from the format. Returns the file written.

    A format of the model's own, such as a drawing, holds one design: `row`, or the recommended one.
    """
    if form == "inputs":
        from optikit.results.inputs_export import export_inputs

        return export_inputs(results, path, row, overwrite)
    model = registered_model(results)
    suffixes = SUFFIXES | {name: f".{name}" for name in (model.exports if model else ())}
    by_suffix = {suffix: name for name, suffix in suffixes.items()}
    form = form or (by_suffix.get(path.suffix.lower(), path.suffix[1:]) if path else "xlsx")
    if form in ("idf", "epjson") and results.study.folder_column:
        raise InputError("to get the program's input files for a design, use --format inputs.", file=path)
    if form not in suffixes:
        raise InputError(
            unknown("format", form, [*suffixes, *["inputs"] * bool(results.study.folder_column)]), file=path
        )
    path = path or results.folder / f"export{suffixes[form]}"
    refuse_taken(path, overwrite)
    table = results.front() if front_only else results.table
    if model and form in model.exports:
        export_design(model, row_inputs(results, model, row), form, path)
    elif row is not None:
        raise InputError(f"{form} holds a table, not one design. Leave --row out.")
    elif form == "csv":
        write_csv(table, path)
    elif form == "parquet":
        write_parquet(table, path)
    elif form == "optuna":
        from optikit.results.optuna_export import write_study

        with replacing(path) as scratch:
            write_study(results, table if front_only else results.designs, scratch)
    else:
        from optikit.store.workbook import write_workbook

        sheets = ({} if front_only else {"evaluations": table}) | {"front": results.front()}
        with replacing(path) as scratch:
            write_workbook(sheets | {"columns": _columns(results)}, scratch)
    return path


def refuse_taken(path: Path, overwrite: bool) -> None:
    if path.name == STORE_NAME or path.is_dir() or (path.exists() and not overwrite):
        replaceable = path.is_file() and path.name != STORE_NAME
        remedy = "Name another file, or add --force." if replaceable else "Name another file."
        raise InputError(
            f"{'already exists' if path.exists() else 'is a reserved name'}. {remedy}", file=path
        )


def _columns(results: Results) -> pd.DataFrame:
    labels = results.study.labels
    rows = [{"name": name, **asdict(labels[name])} for name in results.table.columns if name in labels]
    return pd.DataFrame(rows, columns=["name", "unit", "meaning"])
