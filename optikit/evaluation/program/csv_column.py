"""One column of a table that a program wrote."""

import math
import re
from dataclasses import dataclass, field

from optikit.errors import SolverFailed, unknown
from optikit.evaluation.program.csv_rows import (
    SPACES,
    SPACES_KEEPING_VECTORS,
    Row,
    delimiters_of_numbers,
    split_rows,
)
from optikit.evaluation.program.numerals import is_value, spellings
from optikit.evaluation.program.selection import Found, Selection, Series, numbered, several_tables
from optikit.files.totals import has_summary_word, is_summary_label

_UNIT = re.compile(
    r"[(\[][^\d].*[)\]]|[-=_:]+|(?:(?:[kMGcmµ]?(?:Wh?|J|Pa|g|m|s|N|V|A|[Ll])|[°º]?[CFK]|deg ?[CF]?|hr?|min|d"
    r"|day|month|year|bar|ppm|Btu|ft|in|cfm|%|1(?=/))(?:\^?-?\d|[²³])?[/*·. ()-]*){1,6}"
)
_ENERGYPLUS_FIRST_HEADING = "Date/Time"
_TOO_WIDE = "the rows are wider than the header: more cells than headings."
_NEIGHBOUR_ROWS = 200
_ROUNDING = 0.02  # relative: reports print as few as two digits


@dataclass
class Table:
    header: Row | None
    index: int
    """The place of the wanted column, from 0."""
    rows: list[Row] = field(default_factory=list)
    continues: bool = False
    """Whether its header only repeats the one before, as in a long log."""


def read_column(text: str, column: str | int, selection: Selection, reduce: str | None) -> Series:
    if isinstance(column, str):
        delimiter, rows = _split_by_heading(text, column.strip(), selection.decimal)
        tables = _named_tables(rows, column.strip())
    else:
        for delimiter in delimiters_of_numbers(text, selection.decimal):
            if delimiter == SPACES and selection.component is not None:
                delimiter = SPACES_KEEPING_VECTORS
            rows = split_rows(text, delimiter)
            if tables := _numbered_tables(rows, column - 1, selection.component is not None):
                break
    if not (tables := [each for each in tables if each.rows]):
        return Series([])
    table = _choose_table(tables, f"column {column!r}", selection, reduce)
    if isinstance(column, str):
        _check_heading(table, column.strip(), delimiter)
    elif delimiter == "," and selection.decimal is None:
        _check_for_split_numbers(table)
    if table.rows[-1] is rows[-1] and reduce != "first" and selection.row is None:
        _check_last_row(table, text.endswith("\n"))
    cells = [row.cell(table.index) for row in _choose_rows(table, selection.row, reduce)]
    return Series(
        [Found(cell if cell.startswith(("(", "[")) else _joining_thousands(cell)) for cell in cells],
        [cell for row in table.rows[:_NEIGHBOUR_ROWS] for cell in row.cells],
        "," if delimiter == ";" else ".",
    )


def _joining_thousands(cell: str) -> str:
    return cell.replace(" ", "") if " " in cell and spellings(cell) else cell


def _split_by_heading(text: str, heading: str, decimal: str | None) -> tuple[str, list[Row]]:
    """With the first delimiter that makes the heading one cell among several."""
    lines = "\n".join(line for line in text.split("\n") if heading.replace('"', "") in line.replace('"', ""))
    lone = False
    for delimiter in (";", "\t", ",", "|", SPACES_KEEPING_VECTORS, SPACES):
        if delimiter == SPACES_KEEPING_VECTORS and (lone or re.search("[,;]", lines)):
            break
        widths = [len(row.cells) for row in split_rows(lines, delimiter) if row.places_of(heading)]
        if widths and max(widths) > 1:
            return delimiter, split_rows(text, delimiter)
        lone = lone or bool(widths)
    if lone or "\n" in heading:
        delimiter = ";" if decimal and lone else ","
        return delimiter, split_rows(text, delimiter)
    rows = split_rows(text, delimiters_of_numbers(text, decimal)[0])
    headers = [row for row in rows if not any(map(is_value, row.cells))] or rows[:1]
    names = dict.fromkeys(cell for row in headers[:_NEIGHBOUR_ROWS] for cell in row.cells if cell)
    raise SolverFailed(unknown("column", heading, names) if names else "the file is empty")


def _is_text(row: Row) -> bool:
    return not any(is_value(cell.lstrip("([")) for cell in row.cells)


def _named_tables(rows: list[Row], heading: str) -> list[Table]:
    """Each runs from a row with the heading to the title or header of another table."""
    tables: list[Table] = []
    table = None
    for place, row in enumerate(rows):
        if places := row.places_of(heading):
            repeats = table and table.header and table.header.cells == row.cells and not row.after_gap
            follows_data = not _is_text(rows[place - 1])
            table = Table(row, places[0], continues=bool(repeats and follows_data))
            tables.append(table)
        elif table is None or row.is_comment or is_value(row.cell(table.index)):
            if table and not row.is_comment:
                table.rows.append(row)
        elif not table.rows and all(_UNIT.fullmatch(cell) for cell in row.cells if cell):
            continue
        elif table.rows and row.after_gap and _is_text(row) and row is not rows[-1]:
            table = None
        elif row.cell(table.index) or not _is_text(row):
            table.rows.append(row)
    return tables


def _numbered_tables(rows: list[Row], index: int, vectors: bool) -> list[Table]:
    """Each starts at a number, and ends at a row of text that more rows follow."""
    tables: list[Table] = []
    table = header = None
    opening = "([" if vectors else ""
    for row in rows:
        cell = row.cell(index)
        if row.is_comment:
            header = row if table is None and row.width > 1 and _is_text(row) else header
        elif is_value(cell.lstrip(opening)) or (cell and _is_row_of_values(row, header)):
            if table is None:
                same = bool(tables and header and tables[-1].header == Row(header.cells, False))
                table = Table(header, index, continues=same and not (header and header.after_gap))
                tables.append(table)
            table.rows.append(row)
        elif table and (row is rows[-1] or not _is_text(row)):
            table.rows.append(row)
        elif table is None or cell or row.after_gap:
            table, header = None, row
    tables = [each for each in tables if any(is_value(row.cell(index).lstrip(opening)) for row in each.rows)]
    has_preamble = len(tables) > 1 and not (tables[0].header and tables[0].header.cell(index))
    if has_preamble and not any(spellings(row.cells[0]) for row in tables[0].rows):  # such as "Version,2"
        return tables[1:]
    return tables


def _is_row_of_values(row: Row, header: Row | None) -> bool:
    return header is not None and row.width == header.width and any(map(spellings, row.cells))


def _choose_table(tables: list[Table], what: str, selection: Selection, reduce: str | None) -> Table:
    if selection.table:
        return numbered(tables, selection.table, "table")
    if len(tables) == 1 or selection.after or reduce == "first":
        return tables[0]
    if reduce == "last" or (reduce is None and all(each.continues for each in tables[1:])):
        return tables[-1]
    raise several_tables(what)


def _check_heading(table: Table, heading: str, delimiter: str) -> None:
    """That the heading stands over one column, and over the right one."""
    assert table.header is not None
    places = table.header.places_of(heading)
    if any(len({row.cell(place) for place in places}) > 1 for row in table.rows if len(places) > 1):
        numbers = " and ".join(str(place + 1) for place in places)
        raise SolverFailed(f"columns {numbers} have the same heading. Give the number of the one you mean.")
    by_number = "Give the column by its number, counted in a row of values."
    if any(row.width > table.header.width for row in table.rows):
        if table.header.cells[0] == _ENERGYPLUS_FIRST_HEADING:
            by_number = "EnergyPlus does this when it reports only one variable. Add one, or write csv = 3."
        elif delimiter == ",":
            by_number += _split_numbers_remedy(table.header)
        raise SolverFailed(f"{_TOO_WIDE} {by_number}")
    if table.header.cells[0] == _ENERGYPLUS_FIRST_HEADING:  # its rows are short between a variable's reports
        return
    widths = [len(row.cells) for row in table.rows if row.cell(table.index)]
    if widths and (min if delimiter.startswith(SPACES) else max)(widths) < table.header.width:
        raise SolverFailed(f"the rows are narrower than the header: fewer cells than headings. {by_number}")
    for row in table.rows[1:-1]:
        if row.width > 1 and _is_text(row) and len(row.cell(table.index)) > 1:
            raise SolverFailed("a row of text is among the values, so two tables may be joined. Use regex.")


def _split_numbers_remedy(header: Row) -> str:
    if header.width == 1:
        return ' If the commas are decimal commas, add decimal = ",".'
    return " If the numbers hold commas, make the program separate its columns with semicolons."


def _check_for_split_numbers(table: Table) -> None:
    """Rows wider than their header may be numbers that were cut in two at their comma."""
    header = table.header
    if header is None or table.index >= header.width:
        return
    for row in table.rows:
        if row.width > header.width and re.search(
            r"(?<![.\d])\d+,\d+(?![.\d])|\d,\d{3}\.", ",".join(row.cells)
        ):
            raise SolverFailed(
                f"{_TOO_WIDE}{_split_numbers_remedy(header)}"
                ' If every comma separates columns, add decimal = ".".'
            )


def _check_last_row(table: Table, line_is_ended: bool) -> None:
    *earlier, last = table.rows
    if not earlier or _is_text(last) or _summary_label(last, table.index):
        return
    from_energyplus = table.header and table.header.cells[0] == _ENERGYPLUS_FIRST_HEADING
    width = len(last.cells) if line_is_ended else last.width
    if width < min(row.width for row in earlier) and not (from_energyplus and line_is_ended):
        raise SolverFailed("the last row is incomplete. Check that the program finished writing the file.")


def _choose_rows(table: Table, wanted: str | int | None, reduce: str | None) -> list[Row]:
    """Empty cells are skipped, because EnergyPlus leaves them between a variable's reports."""
    index = table.index
    if isinstance(wanted, str):
        labels = [[cell for n, cell in enumerate(row.cells) if n != index and cell] for row in table.rows]
        named = [row for row, each in zip(table.rows, labels, strict=True) if wanted.strip() in each[:2]]
        if not named:
            raise SolverFailed(unknown("row", wanted, dict.fromkeys(each[0] for each in labels[:50] if each)))
        if len(named) > 1 and reduce is None:
            raise SolverFailed(f"several rows are named {wanted!r}. Give `reduce`, or the row's number.")
        return [row for row in named if row.cell(index)]
    rows = [row for row in table.rows if row.cell(index)]
    data = [row for row in rows if not _summary_label(row, index)] or rows
    if len(data) > 2 and _ends_with_its_total(data, index):
        data = data[:-1]
    if wanted is not None:
        return [numbered(data, wanted, "row")]
    if reduce is None and rows and data is not rows and (label := _summary_label(rows[-1], index)):
        raise SolverFailed(
            f'the last row is a summary of the others. Add row = "{label}" to read it, '
            "or row = -1 to read the row before it."
        )
    return rows if reduce in ("first", "last", None) else data


def _label(row: Row, index: int) -> str:
    return next((cell for n, cell in enumerate(row.cells) if cell and n != index), "")


def _summary_label(row: Row, index: int) -> str:
    label = _label(row, index)
    return label if label and not label[0].isdigit() and is_summary_label(label) else ""


def _ends_with_its_total(rows: list[Row], index: int) -> bool:
    """A last row with no label, or one such as "Total End Uses", whose value is the others' sum or mean."""
    unlabelled = not rows[-1].cells[0] and all(row.cells[0] for row in rows[:-1])
    if not (unlabelled or has_summary_word(_label(rows[-1], index))):
        return False
    for mark in ".,":
        *parts, total = (spellings(row.cell(index)).get(mark, math.nan) for row in rows)
        if any(math.isclose(sum(parts) / count, total, rel_tol=_ROUNDING) for count in (1, len(parts))):
            return True
    return False
