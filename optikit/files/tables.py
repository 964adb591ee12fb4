"""The one reader of users' tables: CSV or xlsx, as spreadsheets save them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from pathlib import Path

import numpy as np

from optikit.errors import InputError, unknown
from optikit.files.formulas import unescape_formula
from optikit.files.quantities import looks_like_quantity, read_quantity
from optikit.files.table_numbers import is_missing, marks_shown, readings
from optikit.files.table_rows import Cell, Row, read_rows

_HEADING = re.compile(r"(.+?)\s*(?:\[(.*)\]|[(（](.*)[)）])")
_UNITS = re.compile(
    r"\[.*\]|\(.*\)|(?:(?:[µμcdkmM]?(?:m|Wh?|J|Pa|g|s)|min|h|d|K|[°º][CF]?|deg|[Ll]|in|ft)(?![a-zA-Z])"
    r"|[-–%/()·*^ .\d²³])+"
)
_RUN_COLUMNS = {"status", "feasible", "message"}
_OUR_NUMBER = re.compile(r"-?(?:(?:0|[1-9]\d*)(?:\.0|\.\d*[1-9])?(?:e[-+]\d+)?|inf)")
_CODE = re.compile(r"0\d+|\d+[eE]\d+|'.*")  # no program formats a number so


@dataclass(frozen=True)
class Column:
    heading: str
    """As written, such as "Depth (m)", whose `name` is "Depth" and `unit` is "m"."""
    name: str
    unit: str
    cells: list[Cell]


@dataclass(frozen=True)
class Table:
    """Cells are read as numbers only on request, so that a fault in an unused column stops nothing."""

    path: Path
    columns: list[Column]
    lines: list[int]
    """Each row's line in the file, or its row in the worksheet."""
    header_line: int
    delimiter: str
    decimal: str | None
    notes: tuple[str, ...] = ()
    """What the user should know of how the file was read."""
    unnamed: tuple[list[Cell], ...] = ()
    """The cells of the columns that have no heading."""

    @cached_property
    def is_run_table(self) -> bool:
        """Whether it is a run's table as optikit writes it: every row is a design, and text is exact."""
        by_heading = {each.heading.lower(): each.cells for each in self.columns}
        return by_heading.keys() >= _RUN_COLUMNS and all(
            str(cell).lower() in ("true", "false") for cell in by_heading["feasible"]
        )

    def selected(self, rows: np.ndarray, notes: Sequence[str]) -> "Table":
        """The rows that the mask marks, with further notes."""
        return replace(
            self,
            columns=[replace(each, cells=list(compress(each.cells, rows))) for each in self.columns],
            lines=list(compress(self.lines, rows)),
            notes=(*self.notes, *notes),
            unnamed=tuple(list(compress(cells, rows)) for cells in self.unnamed),
        )

    def find(self, name: str) -> Column | None:
        """The column with this heading or name; failing that, one that differs only in case or spacing."""
        name = unicodedata.normalize("NFC", name)
        for found in (
            [each for each in self.columns if each.heading == name],
            [each for each in self.columns if each.name == name],
            [
                each
                for each in self.columns
                if _normalised_name(name) in (_normalised_name(each.name), _normalised_name(each.heading))
            ],
        ):
            if len(found) > 1:
                problem = f"{len(found)} columns are called {name!r}. Rename all but one."
                raise InputError(problem, file=self.path, line=self.header_line)
            if found:
                return found[0]
        return None

    def column(self, name: str) -> Column:
        """Like `find`, but raises InputError with the nearest name."""
        if found := self.find(name):
            return found
        problem = " ".join([unknown("column", name, [each.name for each in self.columns]), *self.notes])
        raise InputError(problem, file=self.path, line=self.header_line)

    def is_numeric(self, column: Column) -> bool:
        """Whether at least half of the cells that hold anything are numbers, with or without a unit."""
        if self.is_run_table and self._holds_choices(column):
            return False
        filled = [cell for cell in _sample(column.cells) if not is_missing(cell)]
        return 2 * sum(map(_is_quantity, filled)) >= len(filled)

    def texts(self, column: Column) -> list[str]:
        texts = [_text(cell) for cell in column.cells]
        return list(map(unescape_formula, texts)) if self.delimiter else texts

    def numbers(self, column: Column, unit: str | None = None, *, strict: bool = True) -> np.ndarray:
        """NaN where a value is missing. If both the column and the caller give a unit, it is converted.

        Raises InputError, with the line, for a cell that is no number or could be two. If not `strict`,
        such a cell is NaN.
        """
        marks = {self.decimal} if self.decimal else marks_shown(_sample(column.cells)) or self._marks
        mark = next(iter(marks)) if len(marks) == 1 else None
        values = np.empty(len(self.lines))
        for row, cell in enumerate(column.cells):
            try:
                values[row] = self._number(cell, mark, column.unit or unit or "")
            except InputError as error:
                if not strict:
                    values[row] = math.nan
                    continue
                problem = f"{column.name}: {error.problem}"
                raise InputError(problem, file=self.path, line=self.lines[row]) from None
        if unit and column.unit not in ("", unit):
            return self._converted(values, column, unit)
        return values

    def _holds_choices(self, column: Column) -> bool:
        """Whether a run's column repeats text that we never write for a number, such as "007" or "NA"."""
        texts = [cell for cell in column.cells if isinstance(cell, str) and cell]
        others = Counter(text for text in texts if not _OUR_NUMBER.fullmatch(text))
        for text in list(others):
            reformatted = not self._numbers_as_written or re.search(r"E[-+]", text)
            if reformatted and _is_quantity(text) and not _CODE.fullmatch(text):
                del others[text]
        return max(others.values(), default=0) > 1 or 2 * others.total() > len(texts)

    @cached_property
    def _numbers_as_written(self) -> bool:
        """False if another program has saved a run's table with its own number format."""
        if not self.delimiter:
            return True
        columns = ([str(cell) for cell in _sample(each.cells) if cell] for each in self.columns)
        return self.delimiter == "," and any(
            all(map(_OUR_NUMBER.fullmatch, cells)) and any("." in cell for cell in cells) for cells in columns
        )

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks that the table as a whole shows."""
        numeric = [each for each in self.columns if self.is_numeric(each)]
        return marks_shown(cell for each in numeric for cell in _sample(each.cells))

    def _number(self, cell: Cell, mark: str | None, unit: str) -> float:
        found = readings(cell)
        if not found:
            return math.nan if is_missing(cell) else self._quantity(str(cell), mark, unit)
        may_group = self.delimiter in (";", "\t")  # as spreadsheets write where 1.234 is a thousand and more
        if mark is None and "." in str(cell) and not may_group and "," not in self._marks:
            mark = "."
        if mark not in found and self.decimal:
            raise InputError(f"{cell!r} does not have the decimal mark {self.decimal!r}. Correct it.")
        if mark not in found and len(set(found.values())) > 1:
            low, high = sorted(found.values(), key=abs)
            raise InputError(
                f"{cell} could mean {low:g} or {high:g}. Name the decimal mark, or save the table as xlsx."
            )
        value = found[mark] if mark in found else next(iter(found.values()))
        if not math.isfinite(value):
            raise InputError(f"{cell} is too large a number. Correct it, or leave the cell blank.")
        return value

    def _quantity(self, cell: str, mark: str | None, unit: str) -> float:
        if cell.endswith("%") and readings(share := cell[:-1].strip()):
            return self._number(share, mark, "") / (1 if unit == "%" else 100)
        if not looks_like_quantity(cell):
            raise InputError(f"{cell[:40]!r} is not a number. Correct it, or leave the cell blank.")
        if not unit:
            raise InputError(
                f"{cell!r} has a unit, but its column has none. Put the unit in the column's heading, "
                "as in 'depth (m)'."
            )
        digits, own_unit = re.split(r"(?<=\d)\s*(?![\d.,]|[eE][-+]?\d)", cell, maxsplit=1)
        return float(read_quantity(f"{self._number(digits, mark, '')!r} {own_unit}", unit) or 0.0)

    def _converted(self, values: np.ndarray, column: Column, unit: str) -> np.ndarray:
        try:
            zero, far = (float(read_quantity(f"{at} {column.unit}", unit) or 0.0) for at in (0, 10**6))
        except InputError:
            problem = (
                f"{column.name} is in {column.unit}, which does not convert to {unit}. Give it in {unit}."
            )
            raise InputError(problem, file=self.path, line=self.header_line) from None
        return np.array([float(f"{value:.13g}") for value in zero + values * (far - zero) / 10**6])


def read_table(path: Path, *, sheet: str | None = None, decimal: str | None = None) -> Table:
    """A table with a header row. Titles above it, a row of units below it and empty rows are understood.

    `decimal` is "." or ",", and is needed only where the numbers themselves do not show it.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {decimal!r}.")
    notes: list[str] = []
    rows, delimiter = read_rows(path, sheet, notes)
    if len(rows) < 2:
        raise InputError("holds no table. It needs a row of column names, and rows below it.", file=path)
    from_run = set(rows[0][1]) >= _RUN_COLUMNS
    start = 0 if from_run else _header(rows, path)
    (header_line, header), body = rows[start], rows[start + 1 :]
    units = body.pop(0)[1] if body and _is_units(body[0][1]) else []
    body = [row for row in body if row[1] != header and not _is_comment(row[1], from_run)]
    _check_widths(body, len(header), delimiter, path)
    columns = [
        headed_column(heading, _at(units, index), [_at(cells, index) for _, cells in body])
        for index, heading in enumerate(header)
        if heading != ""
    ]
    width = min(max((len(cells) for _, cells in body), default=0), len(header) + 3)
    unnamed = tuple([_at(cells, i) for _, cells in body] for i in range(width) if _at(header, i) == "")
    lines = [line for line, _ in body]
    return Table(path, columns, lines, header_line, delimiter, decimal, tuple(notes), unnamed)


def _header(rows: list[Row], path: Path) -> int:
    """The row with the most words above the numbers, and of several the last."""
    sample = _sample([cells for _, cells in rows])
    width = max(map(len, sample))
    numeric = [i for i in range(width) if 3 * sum(_is_quantity(_at(row, i)) for row in sample) >= len(sample)]
    enough = max(len(numeric) / 2, min(len(numeric), 2))  # words for a header, rather than a title

    def is_data(cells: list[Cell]) -> bool:
        return 2 * sum(_is_quantity(_at(cells, i)) for i in numeric) > len(numeric)

    labels = {label for cells in sample if is_data(cells) for label in _labels(cells, numeric)}
    best, most = None, 0
    for index, (_, cells) in enumerate(rows[:200]):
        # A row with a date or a label like those below it is data, even if its numbers are mistyped.
        if is_data(cells) or (most >= max(enough, len(cells)) and labels & _labels(cells, numeric)):
            if most >= enough:
                break
            continue
        words = sum(not _is_quantity(cell) and not is_missing(cell) for cell in cells)
        if words >= max(most, 1) and not (most > 1 and (not numeric or _is_units(cells))):
            best, most = index, words
    if best is None or most < enough:
        raise InputError("has no row of column names. Add one above the numbers.", file=path, line=rows[0][0])
    return best


def _labels(cells: list[Cell], numeric: list[int]) -> set[tuple[int, str]]:
    """The texts outside the numeric columns, with all numbers made alike."""
    return {
        (index, re.sub(r"\d+", "0", cell))
        for index, cell in enumerate(cells)
        if index not in numeric and isinstance(cell, str) and cell
    }


def _check_widths(body: list[Row], width: int, delimiter: str, path: Path) -> None:
    """In a text file, a number beyond the last column means that the row's cells have shifted."""
    for line, cells in body if delimiter else ():
        if any(map(readings, cells[width:])):
            raise InputError(
                f"has {len(cells)} cells under {width} column names. "
                f"Name every column, and put quotes around any cell that holds {delimiter!r}.",
                file=path,
                line=line,
            )


def headed_column(heading: Cell, unit: Cell, cells: list[Cell]) -> Column:
    heading = " ".join(unescape_formula(_text(heading)).removeprefix("# ").split())
    match = _HEADING.fullmatch(heading) if len(heading) < 200 else None
    name, unit = (match[1], match[2] or match[3] or "") if match else (heading, _text(unit))
    unit = unit[1:-1] if unit[:1] + unit[-1:] in ("[]", "()") else unit
    return Column(heading, name, "" if unit in ("-", "–") else unit.strip(), cells)


def _is_units(cells: list[Cell]) -> bool:
    filled = [str(cell) for cell in cells if cell != ""]
    return not any(_is_quantity(cell) for cell in filled) and 2 * sum(
        len(cell) < 30 and bool(_UNITS.fullmatch(cell)) for cell in filled
    ) > len(filled)


def _is_comment(cells: list[Cell], from_run: bool) -> bool:
    """In a run's table, a design's first value may itself begin with "# "."""
    if from_run and ("True" in cells or "False" in cells):
        return False
    return isinstance(cells[0], str) and cells[0].startswith(("# ", "```"))


def _is_quantity(cell: Cell) -> bool:
    return bool(readings(cell) or readings(str(cell).removesuffix("%").strip())) or looks_like_quantity(
        str(cell)
    )


def _at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def _sample(items: list) -> list:
    return items[:: len(items) // 1000 + 1]


def _text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return unicodedata.normalize("NFC", cell).replace("\xa0", " ")


def _normalised_name(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name).strip("_").casefold()
