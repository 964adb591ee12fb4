"""sensitivity.csv, which gathers the analyses of one study by method and output."""

import itertools
from pathlib import Path

import pandas as pd

from optikit.analysis.sensitivity import METHODS
from optikit.files.formulas import unescape_formula
from optikit.store.description import StudyDescription
from optikit.store.exports import write_csv

FILE_NAME = "sensitivity.csv"
_TEXT = ("method", "output", "variable", "study")


def save(
    description: StudyDescription, method: str, outputs: list[str], table: pd.DataFrame, folder: Path
) -> list[str]:
    """Put the table in place of this method's rows for these outputs. Returns remarks on earlier rows."""
    path, study, remarks = folder / FILE_NAME, description.sensitivity_identity(), []
    rows = table.assign(method=method, study=study)
    earlier = _read(path, study)
    if earlier is not None:
        same = (earlier["method"] == method) & earlier["output"].isin(outputs)
        if same.any():
            replaced = ", ".join(earlier["output"][same].unique())
            remarks.append(f"This replaces the earlier {method} rows for {replaced} in {FILE_NAME}.")
        parts = [part for part in (earlier[~same].dropna(axis=1, how="all"), rows) if not part.empty]
        rows = pd.concat(parts, ignore_index=True) if parts else rows
    elif path.exists():
        names_to_try = (folder / "earlier" / f"sensitivity-{number}.csv" for number in itertools.count(1))
        archived = next(each for each in names_to_try if not each.exists())
        archived.parent.mkdir(exist_ok=True)
        path.replace(archived)
        remarks.append(
            f"The earlier {FILE_NAME} does not belong to the present version of this study. "
            f"It is kept as {archived}."
        )
    first, last = ["method", "output", "variable"], ["samples", "dropped", "study"]
    write_csv(rows[[*first, *(name for name in rows if name not in first + last), *last]], path)
    return remarks


def stored_indices(folder: Path, description: StudyDescription | None) -> pd.DataFrame | None:
    """The file's rows with names as written; None if it is missing, damaged or not of the study described."""
    rows = _read(folder / FILE_NAME, description.sensitivity_identity() if description else None)
    if rows is None or rows[list(_TEXT)].isna().any(axis=None):
        return None
    for method in rows["method"].unique():
        if method not in METHODS or not {*METHODS[method].columns} <= {*rows.select_dtypes("number")}:
            return None
    return rows


def _read(path: Path, study: str | None) -> pd.DataFrame | None:
    """The file's rows, if they are ours and of this study."""
    try:
        rows = pd.read_csv(path, dtype=dict.fromkeys(_TEXT, str), keep_default_na=False, na_values=[""])
    except (FileNotFoundError, ValueError):
        return None
    ours = {*_TEXT, "samples", "dropped"} <= set(rows) and (study is None or (rows["study"] == study).all())
    if not ours:
        return None
    return rows.assign(**{name: rows[name].map(unescape_formula) for name in ("output", "variable")})
