"""From `[search] initial` to the results that a study starts from, and the designs that it solves first."""

import hashlib
import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from os import PathLike, fspath
from typing import Any

from optikit.core.outcome import Outcome
from optikit.core.space import Design
from optikit.errors import InputError, nearest, under
from optikit.files.records import table_of
from optikit.files.tables import Table, read_table
from optikit.search.sampling.listed import LIST
from optikit.store.connection import STORE_NAME
from optikit.study.initial.rows import GivenRow, RowReader
from optikit.study.plan import Plan, make_plan
from optikit.study.schema import Study
from optikit.study.start import EARLIER, Start

MAX_BYTES = 20_000_000
_KINDS = 'a CSV or xlsx file, a run\'s folder, "earlier", or a list of tables such as [{ depth = 2 }]'


def plan_with_initial(study: Study) -> Plan:
    """`make_plan`, with `[search] initial` read. A row that is wrong raises InputError with its place."""
    plan = make_plan(study)
    if study.search.initial is None:
        return plan
    with study.placing_errors():
        start, method = _read(plan), plan.method
    count, remarks = len(start.designs), [*plan.remarks, *start.notes]
    if method.name == LIST:
        method = replace(method, budget=min(study.search.budget or count, count))
    elif study.search.budget is None:
        method = replace(method, budget=max(method.budget, count))
    if count > method.budget:
        remarks.append(f"The budget covers only the first {method.budget} of the {count} initial designs.")
    return replace(plan, start=start, method=method, remarks=tuple(remarks))


def _read(plan: Plan) -> Start:
    given = plan.study.search.initial
    if hasattr(given, "columns") and hasattr(given, "to_dict"):
        given = given.to_dict("records")
    with under("search", "initial"):
        if isinstance(given, str | PathLike):
            return _from_path(plan, fspath(given))
        if isinstance(given, list | tuple) and given and all(isinstance(each, Mapping) for each in given):
            return _from_list(plan, given)
        raise InputError(f"should be {_KINDS}.")


def _from_path(plan: Plan, name: str) -> Start:
    if name == EARLIER:
        return Start(EARLIER)
    path = plan.study.folder / name.replace("\\", "/")
    if not name or "\0" in name or not path.exists():
        hint = f'Did you mean "{EARLIER}"?' if nearest(name, [EARLIER], 0.7) else f"Give {_KINDS}."
        raise InputError(f"no such file or folder: {name!r} in {plan.study.folder}. {hint}")
    if path.is_dir() or path.name == STORE_NAME:
        folder = path if path.is_dir() else path.parent
        if not (folder / STORE_NAME).is_file():
            raise InputError(f"{folder} holds no {STORE_NAME}. Name the folder that `optikit run` wrote.")
        return Start(name, folder=folder)
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"is over the limit of {MAX_BYTES // 10**6} MB. Keep only the best rows.", file=path)
    return _from_table(plan, RowReader(plan, read_table(path)).without_summaries(), name, "line")


def _from_list(plan: Plan, records: Sequence[Mapping[str, Any]]) -> Start:
    try:
        return _from_table(plan, table_of(records, "initial"), "initial", "entry")
    except InputError as error:
        raise InputError(error.problem, key=(error.line - 1,) if error.line else ()) from None


def _from_table(plan: Plan, table: Table, name: str, place: str) -> Start:
    reader, key = RowReader(plan, table), plan.space.key
    results: dict[Hashable, tuple[Design, Outcome]] = {}
    designs: dict[Hashable, Design] = {}
    left_out: list[tuple[int, str]] = []
    for row in reader.rows():
        outcome, design = _outcome(reader, row), reader.design(row.values, row.line)
        misfit = design if isinstance(design, str) else reader.contradiction(row, design)
        if misfit and outcome is None:
            raise reader.error(f"{misfit}. Correct the row, or change the study to allow it.", row.line)
        if misfit or isinstance(design, str):
            left_out.append((row.line, misfit))
        elif outcome is not None:
            results[key(design), outcome.status, str(outcome.outputs)] = design, outcome
        else:
            _require_feasible(plan, reader, design, row.line)
            designs[key(design)] = design
    if not results and not designs:
        line, why = left_out[0] if left_out else (table.header_line, "there is no row below the column names")
        raise reader.error(f"no row fits the study: {why}. Correct the table or the study.", line)
    for design, _ in results.values():
        designs.pop(key(design), None)
    content = [[[each, found.status, found.outputs] for each, found in results.values()], [*designs.values()]]
    digest = hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]
    notes = [_contents(name, len(results), len(designs)), *table.notes]
    if left_out:
        examples = "; ".join(f"{place} {line}, where {why}" for line, why in left_out[:3])
        more = f"; and {len(left_out) - 3} more" if len(left_out) > 3 else ""
        notes.append(f"Left out of {name}, since they are not results of this study: {examples}{more}.")
    if reader.unconverted:
        notes.append(
            f"These columns of {name} are not converted, because the model declares no unit for them: "
            f"{', '.join(dict.fromkeys(reader.unconverted))}. If the model uses other units, convert the "
            "numbers in the table."
        )
    if reader.unused:
        notes.append(f"These columns of {name} are not used: {', '.join(reader.unused)}.")
    return Start(f"{name} (rows {digest})", (*results.values(),), (*designs.values(),), None, (*notes,))


def _outcome(reader: RowReader, row: GivenRow) -> Outcome | None:
    """None for a row that has yet to be solved. A remark or a number in another column is no result."""
    lacking = reader.lacking(row.outputs)
    if row.failure:
        return row.failure
    if row.outputs and not lacking:
        return Outcome("ok", row.outputs)
    if len(lacking) < len(reader.needed) or (lacking and row.status == "ok"):
        raise reader.error(
            f"has no value for {', '.join(lacking)}, which the study needs. Fill it in, write failed in a "
            "status column, or clear the row's outputs and status to have it solved.",
            row.line,
        )
    return None


def _require_feasible(plan: Plan, reader: RowReader, design: Design, line: int) -> None:
    limits = plan.problem.input_constraints
    if limits and not limits.are_met(design):
        residuals = zip(limits.constraints, limits.residuals(design), strict=True)
        broken, _ = max(residuals, key=lambda pair: abs(pair[1]) if pair[0].equality else pair[1])
        raise reader.error(f"this design breaks {broken.text}. Correct the row, or remove it.", line)


def _contents(name: str, results: int, designs: int) -> str:
    parts = [f"{results} result{'s' * (results != 1)} to import"] * bool(results)
    parts += [f"{designs} design{'s' * (designs != 1)} to solve first"] * bool(designs)
    trust = (
        " A table does not say which model and parameters gave its results, "
        "so optikit uses them without checking."
    )
    return f"{name} has {' and '.join(parts)}.{trust * bool(results)}"
