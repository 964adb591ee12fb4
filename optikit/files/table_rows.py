"""The rows of a CSV file or a worksheet, each with its line number."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from optikit.errors import InputError, unknown
from optikit.files.text import read_bytes, read_text_with_notes

Cell = str | float
"""Trimmed text, or a worksheet's number, which no decimal mark can confuse."""
Row = tuple[int, list[Cell]]

MAX_BYTES = 100_000_000
MAX_CELLS = 10_000_000
_DELIMITERS = "\t;|,"  # the comma goes last, as it may be a decimal mark
_INVISIBLE = " \t\n\xa0\u202f\u2009\u200b\ufeff"


def read_rows(path: Path, sheet: str | None, notes: list[str] | None = None) -> tuple[list[Row], str]:
    """The rows that hold anything, without their trailing blanks, and the delimiter if there is one.

    If the encoding had to be assumed, a sentence that says so is added to `notes`.
    """
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return _worksheet(path, content, sheet), ""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("an old or password-protected workbook. Save it as xlsx or CSV.", file=path)
    if sheet is not None:
        raise InputError("only an xlsx workbook has sheets. Leave the sheet out.", file=path)
    text, assumed = read_text_with_notes(path, MAX_BYTES)
    if notes is not None:
        notes += assumed
    lines = text.split("\n")
    if declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE):
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = _delimiter(lines)
    return _filled(_split(lines, delimiter, path), path), delimiter


def _delimiter(lines: list[str]) -> str:
    """The first that splits most lines, wherever they are in the file."""
    written = [line for line in lines if line.strip() and not line.startswith("#")]
    sample = [re.sub(r'"[^"]*"', "x", line).strip(" ") for line in written[:: len(written) // 200 + 1]]
    counts = Counter({each: sum(each in line.rstrip("\t") for line in sample) for each in _DELIMITERS + " "})
    for delimiter, count in counts.items():
        if count > 0.6 * len(sample) or count == max(counts[each] for each in _DELIMITERS) > len(sample) / 4:
            return delimiter
    return ","


def _split(lines: list[str], delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    ended = (f"{line.strip(' ')}\n" for line in [*lines, "end"])
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    line = 1
    unclosed = 'a quotation mark is never closed. Close it, or write "" for one inside a cell.'
    try:
        for cells in reader:
            if line > len(lines):
                return
            if reader.line_num > len(lines):  # a quoted cell took in the end marker
                raise InputError(unclosed, file=path, line=line)
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"a cell is too long, or {unclosed}", file=path, line=line) from None


def _worksheet(path: Path, content: bytes, sheet: str | None) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > 5 * MAX_BYTES:
                raise InputError("the workbook is too large. Save the table alone, as CSV.", file=path)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            chosen = _choose_sheet({each.title: each for each in book.worksheets}, sheet, path)
            return _filled(enumerate(chosen.iter_rows(values_only=True), start=1), path)
    except InputError:
        raise
    except Exception:  # a damaged workbook raises errors of many kinds
        raise InputError("not a complete xlsx workbook. Save it again as xlsx or CSV.", file=path) from None


def _choose_sheet(sheets: dict[str, Any], name: str | None, path: Path) -> Any:
    """The one named, or the only visible one that holds numbers."""
    for each in sheets.values():
        each.reset_dimensions()  # some programs write them wrongly
    if name is not None:
        if name not in sheets:
            raise InputError(unknown("sheet", name, sheets), file=path)
        return sheets[name]
    visible = {title: each for title, each in sheets.items() if each.sheet_state == "visible"}
    tables = [title for title, each in visible.items() if _holds_numbers(each)]
    if len(tables) > 1:
        raise InputError(
            f"several sheets hold tables. Choose one of these sheets: {', '.join(tables)}.", file=path
        )
    return sheets[next(iter(tables or visible))]


def _holds_numbers(sheet: Any) -> bool:
    rows = islice(sheet.iter_rows(values_only=True), 200)
    return sum(any(type(cell) in (int, float) for cell in row) for row in rows) > 1


def _filled(rows: Iterable[tuple[int, Iterable[Any]]], path: Path) -> list[Row]:
    kept, count = [], 0
    for line, values in rows:
        cells = [value.strip(_INVISIBLE) if type(value) is str else _cell(value) for value in values]
        count += len(cells)
        if count > MAX_CELLS:
            raise InputError(f"has over {MAX_CELLS:,} cells. Keep only the columns needed.", file=path)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept.append((line, cells))
    return kept


def _cell(value: Any) -> Cell:
    """Dates become ISO text, and booleans "true" and "false"."""
    if isinstance(value, bool):
        return str(value).lower()
    return float(value) if isinstance(value, int | float) else "" if value is None else str(value)
