"""One number from the table that a function object wrote under postProcessing."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from optikit.errors import SolverFailed, unknown
from optikit.evaluation.openfoam.case import times_in
from optikit.evaluation.openfoam.fields import component_of

_LABELS = ("field", "patch")  # the columns by which fieldMinMax, wallHeatFlux and yPlus name their rows


@dataclass(frozen=True)
class FunctionOutput:
    function: str
    column: str | None = None
    reduce: str = "last"
    component: str | int | None = None
    field: str | None = None
    patch: str | None = None
    file: str | None = None
    since: float | None = None
    region: str = ""

    def take(self, folder: Path) -> float:
        rows = self._rows(self._table(folder / "postProcessing" / self.region))
        column = self._column(rows[0])
        try:
            times = np.array([float(next(iter(row.values()))) for row in rows])
            wanted = np.flatnonzero(times >= (-np.inf if self.since is None else self.since))
            wanted = {"first": wanted[:1], "last": wanted[-1:]}.get(self.reduce, wanted)
            cells = [re.sub("[()]", " ", rows[index][column]).split() for index in wanted]
            numbers = np.array(cells, dtype=float)
        except (ValueError, KeyError):
            raise SolverFailed(f"the column {column!r} lacks a number in a row that is used") from None
        if not len(wanted):
            raise SolverFailed(f"no row has a time at or after since = {self.since:g}")
        if (np.abs(numbers) >= 1e300).any():
            raise SolverFailed("the probe lies outside the mesh")
        values, times = component_of(numbers, self.component), times[wanted]
        if self.reduce == "integral":
            return float(np.trapezoid(values, times))
        if self.reduce == "mean" and times[-1] > times[0]:  # time steps may differ in length
            return float(np.trapezoid(values, times) / (times[-1] - times[0]))
        return float(getattr(np, self.reduce)(values) if len(values) > 1 else values[0])

    def _table(self, root: Path) -> list[dict[str, str]]:
        folders = {path.name: path for path in sorted(root.glob("*")) if path.is_dir()}
        if self.function not in folders:
            raise SolverFailed(f"in postProcessing, {unknown('function', self.function, folders)}")
        files: dict[str, list[Path]] = {}
        for time in times_in(folders[self.function]):  # a solver that is started again begins a new folder
            for path in sorted((folders[self.function] / time).iterdir()):
                files.setdefault(path.name, []).append(path)
        if self.file and self.file not in files:
            raise SolverFailed(unknown("file", self.file, files))
        chosen = self.file or (self.field if self.field in files else None)
        if chosen is None and "force.dat" in files and "moment.dat" in files:
            chosen = "force.dat"  # their columns have the same names
        tables = {name: _read(paths) for name, paths in files.items() if chosen in (None, name)}
        tables = {name: rows for name, rows in tables.items() if rows}
        holding = {name: rows for name, rows in tables.items() if self.column in rows[0]} or tables
        if not holding:
            raise SolverFailed(f"{self.function} wrote no table")
        if len(holding) > 1:
            raise SolverFailed(
                f"{self.function} wrote several tables. Give file, one of: {', '.join(holding)}."
            )
        [(name, rows)] = holding.items()
        if self.field and self.field != name and "field" not in rows[0]:
            raise SolverFailed(f"{self.function} has no file and no rows for the field {self.field!r}")
        return rows

    def _rows(self, rows: list[dict[str, str]]) -> list[dict[str, str]]:
        if self.patch and "patch" not in rows[0]:
            raise SolverFailed(f"{self.function} has no rows by patch. Remove patch.")
        for label in _LABELS:
            names = list(dict.fromkeys(row[label] for row in rows if label in row))
            wanted = getattr(self, label)
            if names and wanted:
                if wanted not in names:
                    raise SolverFailed(unknown(label, wanted, names))
                rows = [row for row in rows if row.get(label) == wanted]
            elif len(names) > 1:
                raise SolverFailed(
                    f"it has a row for each {label}. Give {label}, one of: {', '.join(names)}."
                )
        return rows

    def _column(self, row: dict[str, str]) -> str:
        names = [name for name in list(row)[1:] if name not in _LABELS]
        if self.column is None and len(names) == 1:
            return names[0]
        if self.column is None:
            raise SolverFailed(f"give column, one of: {', '.join(names)}.")
        if self.column not in row:
            raise SolverFailed(unknown("column", self.column, names))
        return self.column


def _read(paths: list[Path]) -> list[dict[str, str]]:
    """Each row by its headings. A vector is one cell, unless the header names its components."""
    rows = []
    for path in paths:
        lines = path.read_text(encoding="latin-1").splitlines() if path.is_file() else []
        comments = [line[1:] for line in lines if line.startswith("#") and line[1:].strip()]
        if not comments:
            continue
        probes = [found[1] for line in comments if (found := re.match(r"\s*Probe (\d+) \(", line))]
        header = ["Time", *probes] if probes else _cells(comments[-1])
        for line in lines:
            if line.strip() and not line.startswith("#"):
                row: dict[str, str] = {}
                for heading, cell in zip(header, _cells(line), strict=False):
                    if heading.startswith("("):
                        row |= dict(zip(heading.strip("()").split(), cell.strip("()").split(), strict=False))
                    else:
                        row[heading] = cell
                rows.append(row)
    return rows


def _cells(line: str) -> list[str]:
    """Split at the spaces that are outside brackets."""
    cells: list[str] = []
    for word in line.split():
        if cells and cells[-1].count("(") > cells[-1].count(")"):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells
