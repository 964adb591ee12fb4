"""Choosing the next designs to solve by hand, and writing them to pending.csv."""

from itertools import count as numbers_from
from pathlib import Path
from typing import Any

import pandas as pd

from optikit.core.outcome import UNIT_SUFFIX, column_name
from optikit.core.problem import Proposal
from optikit.errors import InputError
from optikit.files.atomic import replacing
from optikit.files.tables import read_table
from optikit.running.manual.folder import ManualFolder, listed
from optikit.running.manual.telling import changed_entries
from optikit.store.exports import write_csv
from optikit.study.initial.rows import ID, GivenRow, RowReader, output_columns

PENDING = "pending.csv"
_IDLE_SUGGESTIONS = 20  # in a row with no new design: the search has nothing more to say


def ask_for_designs(folder: ManualFolder, count: int) -> pd.DataFrame:
    """Add designs until `count` are pending, as far as the budget goes. Returns all that are pending."""
    path = folder.path / PENDING
    _keep_entries(folder, path)
    waiting = len(folder.pending)
    wanted = max(0, min(count - waiting, folder.budget_left))
    folder.hand_out(folder.unasked_initial()[:wanted])
    _suggest(folder, waiting + wanted)
    table = _pending_table(folder)
    write_csv(table, path)
    if waiting and len(table) == waiting and folder.budget_left:
        folder.say(f"No design was added, since {waiting} {'is' if waiting == 1 else 'are'} still pending.")
    elif len(table) < count and (folder.budget_left or folder.plan.method.name == "list"):
        folder.say("The search has no more designs to propose.")
    elif len(table) < count:
        folder.say(
            f"The budget of {folder.plan.method.budget} designs is used up. Raise it in [search] to continue."
        )
    return table


def _suggest(folder: ManualFolder, pending: int) -> None:
    """Hand out the search's designs until this many are pending."""
    if len(folder.pending) >= pending:
        return
    plan, description, key = folder.plan, folder.revision.description, folder.plan.space.key
    search = plan.method.search(description.method, plan.problem, tuple(description.budgets[:-1]))
    if not search.incremental:
        raise InputError(
            f'{description.method} cannot propose designs one at a time. Choose "surrogate".',
            key=("search", "method"),
        )
    solved = {key(each.design): each for each in folder.observations}
    search.observe(list(solved.values()))
    for _ in range(_IDLE_SUGGESTIONS):
        # A design in whose place another was built counts as pending, so that it is not asked for again.
        waiting = [*(design for _, design in folder.pending), *folder.replaced_designs()]
        proposals = search.suggest(pending - len(folder.pending), [Proposal(each) for each in waiting])
        taken = solved.keys() | set(map(key, waiting))
        folder.hand_out(
            [*{key(each.design): each.design for each in proposals if key(each.design) not in taken}.values()]
        )
        if not proposals or len(folder.pending) >= pending:
            return


def _pending_table(folder: ManualFolder) -> pd.DataFrame:
    plan = folder.plan
    formulas = [name for name in plan.formulas.of_inputs if name in plan.column_names]
    outputs = {
        key: column for each in plan.model.outputs for column, key in output_columns(plan, each.name).items()
    }
    outputs |= {
        key: column_name(key)
        for each in folder.asked.values()
        for key in each.outputs
        if "/" not in key and not key.endswith(UNIT_SUFFIX)
    }
    rows: list[dict[str, Any]] = []
    for entry, design in folder.pending:
        values = plan.formulas.before_solving(plan.job(design).inputs)
        row = {ID: entry.id, **design, **dict.fromkeys(plan.space.inactive(design))}
        row |= {name: values[name] for name in formulas}
        rows.append(row | {column: entry.outputs.get(key, float("nan")) for key, column in outputs.items()})
    return pd.DataFrame(rows, columns=[ID, *plan.space.names, *formulas, *outputs.values()]).assign(status="")


def _keep_entries(folder: ManualFolder, path: Path) -> None:
    """Refuse to replace a pending.csv with results that were not told. Keep a copy of one that was edited."""
    if not path.is_file():
        return
    content = path.read_bytes()
    if content.strip().count(b"\n") == 0 and b"\r" not in content.strip():
        return
    try:
        reader = RowReader(folder.plan, read_table(path))
        is_filled = bool(reader.table.delimiter != "," or any(map(_is_filled, reader.rows())))
        untold = [
            each.id for each in changed_entries(folder, reader) if folder.is_pending(folder.asked[each.id])
        ]
    except InputError as error:
        if not folder.is_changed:
            raise
        is_filled, untold = True, []
        folder.say(f"The last {PENDING} does not fit the changed study: {error.problem}")
    if untold:
        raise InputError(
            f"has results that are not stored yet, for {listed(untold)}. "
            "Run `optikit tell` with this file first. If they are wrong, delete the file.",
            file=path,
        )
    if is_filled:
        copies = (folder.path / "earlier" / f"pending-{number}.csv" for number in numbers_from(1))
        copy = next(each for each in copies if not each.exists() or each.read_bytes() == content)
        with replacing(copy) as scratch:
            scratch.write_bytes(content)
        folder.say(f"The last {PENDING} is kept as {copy}.")


def _is_filled(row: GivenRow) -> bool:
    return bool(row.outputs or row.status or row.message)
