"""Taking the rows of a table that was filled in by hand."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from optikit.core.outcome import UNIT_SUFFIX
from optikit.core.space import Design
from optikit.files.categories import category_key
from optikit.files.tables import Table
from optikit.running.manual.folder import ManualFolder, listed
from optikit.store.asked import Asked
from optikit.study.initial.rows import ID, GivenRow, RowReader
from optikit.study.initial.values import stands_for


def take_table(folder: ManualFolder, table: Table) -> None:
    """Store what the table adds or corrects, and say so. If any row is wrong, nothing is stored."""
    reader = RowReader(folder.plan, table)
    _check_units(folder, reader)
    new, old = changed_entries(folder, reader), dict(folder.asked)
    folder.put(new)
    done = [each for each in new if not folder.is_pending(each)]
    first = [each.id for each in done if folder.is_pending(old[each.id])]
    for note in table.notes:
        folder.say(note)
    folder.say(f"{len(first) or 'No'} new result{'s' * (len(first) != 1)} in {table.path}.")
    for ids, words in (
        ([each.id for each in done if each.id not in first], "Corrected, replacing the results given before"),
        ([each.id for each in new if each.built != old[each.id].built], "Recorded with the changed inputs"),
    ):
        if ids:
            folder.say(f"{words}: {listed(ids)}.")
    for each in new:
        if folder.is_pending(each) and each.outputs:
            folder.say(f"{each.id} stays pending until it has {', '.join(reader.lacking(each.outputs))}.")


def changed_entries(folder: ManualFolder, reader: RowReader) -> list[Asked]:
    """The entries as the table would leave them, for those that it changes."""
    table, by_id = reader.table, {_plain(name): each for name, each in folder.asked.items()}
    if table.find(ID) is None:
        problem = "has no id column. Fill in the table that `optikit ask` wrote, and keep its ids."
        raise reader.error(problem, table.header_line)
    found: dict[str, tuple[int, Asked]] = {}
    rows = reader.rows()
    # A spreadsheet rounds a whole column. Where it has kept all the digits, a short number was typed.
    unrounded = {name for row in rows for name, value in row.values.items() if _has_all_digits(value)}
    for name, row in zip(table.texts(table.column(ID)), rows, strict=True):
        entry = by_id.get(_plain(name))
        if entry is None:
            if (row.outputs or row.status) and row.line in reader.without_summaries().lines:
                raise reader.error(_unknown_id(name, folder), row.line)
            continue
        told = _merged(folder, reader, entry, row, unrounded)
        if told is None:
            continue
        line, before = found.setdefault(entry.id, (row.line, told))
        if before != told:
            raise reader.error(
                f"{entry.id} is also in line {line}, with other values. Keep one row.", row.line
            )
    return [each for _, each in found.values() if each != folder.asked[each.id]]


def _merged(
    folder: ManualFolder, reader: RowReader, entry: Asked, row: GivenRow, unrounded: set[str]
) -> Asked | None:
    """None if the row says nothing. A blank cell leaves what was told before."""
    current, is_filled = folder.design(entry), bool(row.outputs or row.failure)
    if not is_filled and (current is None or not folder.is_pending(entry)):
        return None
    values = {**entry.fixed, **entry.built}
    for variable in folder.plan.space:
        if (shown := row.values.get(variable.name)) is not None:
            same = _is_close if variable.name in unrounded else partial(stands_for, variable=variable)
            known = (each[variable.name] for each in (values, entry.design) if variable.name in each)
            values[variable.name] = next((each for each in known if same(shown, each)), shown)
    design = reader.design(
        {name: values[name] for name in folder.plan.space.names if name in values}, row.line
    )
    if isinstance(design, str):
        problem = (
            f"{design}. Correct the cell. If the design was really built with that value, "
            "allow the value in the study's [variables]."
        )
        raise reader.error(problem, row.line)
    if not is_filled and design == entry.design:  # an old copy of pending.csv undoes no change
        return None
    told = (
        entry if design == current else replace(entry, built=design, fixed=_refreshed(folder, entry, design))
    )
    if misfit := reader.contradiction(row, design):
        raise reader.error(f"{misfit}. Correct the cell, or remove the row.", row.line)
    if folder.design(told) is None:
        raise reader.error(
            f"{entry.id} was proposed when the study had other parameters or formulas. Remove the row, "
            "or change the study back to store this result.",
            row.line,
        )
    if failure := row.failure:
        return replace(told, status=failure.status, message=failure.message)
    outputs = entry.outputs | row.outputs
    if entry.status and not reader.lacking(row.outputs):
        return replace(told, outputs=outputs, status=None, message="")
    return replace(told, outputs=outputs) if is_filled or told != entry else None


def _has_all_digits(value: object) -> bool:
    return isinstance(value, float) and float(f"{value:.11g}") != value


def _is_close(shown: Any, exact: Any) -> bool:
    return not isinstance(exact, str) and math.isclose(shown, exact, rel_tol=1e-7)


def _check_units(folder: ManualFolder, reader: RowReader) -> None:
    """The study declares no units, so the first heading that gives an output's unit settles it."""
    for key, column in reader.with_own_unit.items():
        told = {each.outputs.get(key + UNIT_SUFFIX) for each, _ in folder.current} - {None, column.unit}
        if told:
            problem = (
                f"{column.name} is in {column.unit} here, but earlier results were given in "
                f"{told.pop()}. Convert it."
            )
            raise reader.error(problem, reader.table.header_line)


def _refreshed(folder: ManualFolder, entry: Asked, design: Design) -> dict[str, Any]:
    """The entry's fixed inputs, with the values that its formulas have for the design that was built."""
    formulas = folder.plan.formulas.of_inputs
    return entry.fixed | {name: value for name, value in folder.fixed(design).items() if name in formulas}


def _plain(name: str) -> str:
    return category_key(name.lstrip("'").replace("–", "-"))


def _unknown_id(name: str, folder: ManualFolder) -> str:
    if not name:
        return "has results but no id. Restore its id, or move the row to a table for [search] initial."
    return (
        f"no design with the id {name[:40]!r} was asked for in {folder.path}. Correct the id, or check --out."
    )
