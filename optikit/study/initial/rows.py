"""Reading a table's rows as designs of a study, with the outputs that they may have."""

import math
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from optikit.core.formulas import EXTREMES, scenario_key
from optikit.core.outcome import (
    IMPORTED,
    RESERVED_COLUMNS,
    UNIT_SUFFIX,
    Outcome,
    Status,
    column_name,
    output_name,
    printable,
)
from optikit.core.space import Design, Value, Variable
from optikit.errors import InputError, nearest, unknown
from optikit.files.quantities import looks_like_quantity, read_quantity
from optikit.files.summary_rows import without_summaries
from optikit.files.table_numbers import is_missing, readings
from optikit.files.tables import Column, Table
from optikit.study.initial.values import allowed_design, allowed_value, range_words, stands_for, written
from optikit.study.plan import Plan
from optikit.study.problem.input_constraints import known_names

MAX_ROWS = 20_000
ID = "id"

_STATUSES: dict[str, Status | None] = {
    **dict.fromkeys(("", "pending")),
    **dict.fromkeys(("ok", "done"), "ok"),
    **dict.fromkeys(("failed", "fail"), "failed"),
    "invalid": "invalid",
    "timeout": "timeout",
}


@dataclass(frozen=True)
class GivenRow:
    line: int
    values: Design
    """The variables whose cells are filled. They may lie outside the study's ranges."""
    others: Design
    """The filled cells of columns that name a fixed input, a formula that sets an input, or the fidelity."""
    outputs: dict[str, float | str]
    """The filled cells, under the names that the store gives them."""
    status: Status | None
    message: str

    @property
    def failure(self) -> Outcome | None:
        if self.status is None or self.status == "ok":
            return None
        return Outcome(self.status, message=self.message or f"marked as {self.status} in the table")


def needed_outputs(plan: Plan) -> dict[str, str]:
    """By column, the stored name of each output without which a design cannot be judged."""
    formulas, declared = plan.formulas, {each.name for each in plan.model.outputs}
    known = known_names(plan.model, plan.space, plan.fixed, formulas) | formulas.texts.keys()
    names = [name if name in declared else formulas.scenario_base(name) or name for name in plan.needs]
    names = [name for name in names if name not in known and name not in plan.space.names]
    return {column: key for name in names for column, key in output_columns(plan, name).items()}


def output_columns(plan: Plan, name: str) -> dict[str, str]:
    """By column, the stored names of one output: there is one for each scenario."""
    by_scenario = {f"{name}_{each}": scenario_key(each, name) for each in plan.formulas.scenarios}
    return by_scenario or {column_name(name): output_name(name)}


class RowReader:
    """Raises InputError, with the line, for a cell that cannot be read or a column that is missing."""

    def __init__(self, plan: Plan, table: Table) -> None:
        if len(table.lines) > MAX_ROWS:
            problem = (
                f"has {len(table.lines):,} rows, and the limit is {MAX_ROWS:,}. Keep only the best ones."
            )
            raise InputError(problem, file=table.path)
        self.table, self._plan, self.needed = table, plan, needed_outputs(plan)
        self._units = {each.name: each.unit for each in plan.model.inputs}
        self._units |= {each.name: each.unit for each in plan.columns}
        self._taken: set[str] = set()
        self._variables = {each.name: table.column(each.name) for each in plan.space}
        self._taken.update(each.heading for each in self._variables.values())
        self._outputs = self._take(self.needed)
        declared = [each.name for each in plan.model.outputs]
        self._outputs |= self._take(
            {a: b for name in declared for a, b in output_columns(plan, name).items()}
        )
        fixed = [
            name for name in plan.fixed if not any(name in each for each in plan.formulas.scenarios.values())
        ]
        setting = () if plan.formulas.scenarios else plan.formulas.setting_inputs
        self._others = self._take({name: name for name in (*fixed, *setting, "fidelity")})
        self._record = self._take({name: name for name in (*RESERVED_COLUMNS, ID, IMPORTED)})
        self._take({"folder": "folder"} if plan.study.program_tables else {})
        self.unused: list[str] = []
        """The headings of the columns that mean nothing to the study."""
        self.unconverted: list[str] = []
        """The headings with a unit that `rows` could not apply, because the model declares none."""
        self._take_extra_outputs()

    @property
    def with_own_unit(self) -> dict[str, Column]:
        """In a study that is solved by hand, the outputs whose heading gives a unit."""
        return {key: each for key, each in self._outputs.items() if each.unit and self._plan.by_hand}

    def without_summaries(self) -> Table:
        """The table without its rows of sums or means."""
        return without_summaries(self.table, [*self._variables.values()], [*self._outputs.values()])

    def rows(self) -> list[GivenRow]:
        plan, needed = self._plan, set(self.needed.values())
        values = {each.name: self._variable_cells(each) for each in plan.space}
        others = {
            name: self._cells(column, name, name != "fidelity") for name, column in self._others.items()
        }
        outputs = {
            key: self._cells(column, key.rpartition("/")[2], numeric=True, strict=key in needed)
            for key, column in self._outputs.items()
        }
        for key, column in self.with_own_unit.items():
            outputs[key + UNIT_SUFFIX] = [None if cell is None else column.unit for cell in outputs[key]]
        blank = [""] * len(self.table.lines)
        statuses, messages = (
            self.table.texts(self._record[name]) if name in self._record else blank
            for name in ("status", "message")
        )

        def filled(columns: dict[str, list[Any]], at: int) -> dict[str, Any]:
            return {name: cells[at] for name, cells in columns.items() if cells[at] is not None}

        return [
            GivenRow(
                line,
                filled(values, at),
                filled(others, at),
                filled(outputs, at),
                self._status(statuses[at], line),
                printable(" ".join(messages[at].split())),
            )
            for at, line in enumerate(self.table.lines)
        ]

    def lacking(self, outputs: dict[str, float | str]) -> list[str]:
        """The columns of the needed outputs that are not among these."""
        return [column for column, key in self.needed.items() if key not in outputs]

    def design(self, values: Design, line: int) -> Design | str:
        """The design, or in words why it lies outside the study's space. A blank cell raises InputError."""
        space = self._plan.space
        if (design := allowed_design(space, values)) is not None:
            return design
        wrong = [each for each in space if allowed_value(each, values.get(each.name)) is None]
        inactive = space.inactive(values | {each.name: each.lowest for each in wrong})
        variable = next(each for each in wrong if each.name not in inactive)
        if variable.name not in values:
            raise self.error(f"{variable.name} is blank. Give it a value, or remove the row.", line)
        value = written(values[variable.name])
        return f"{variable.name} = {value} is not among the study's values ({range_words(variable)})"

    def contradiction(self, row: GivenRow, design: Design) -> str:
        """In words, a fixed input or a fidelity in which the row differs from the study; or nothing."""
        if not row.others:
            return ""
        plan = self._plan
        own = plan.formulas.before_solving(plan.fixed | plan.space.inputs(design)) | {
            "fidelity": plan.fidelity
        }
        files = {each.name for each in plan.model.inputs if each.kind == "file"}
        for name, value in row.others.items():
            expected = own.get(name)
            if name in files and expected:
                value, expected = PurePath(str(value).replace("\\", "/")).name, PurePath(expected).name
            if not isinstance(expected, list | dict) and not stands_for(value, expected):
                study = "does not set it" if expected is None else f"has {written(expected)}"
                return f"{name} is {written(value)}, but the study {study}"
        return ""

    def error(self, problem: str, line: int) -> InputError:
        return InputError(problem, file=self.table.path, line=line)

    def _take(self, names: dict[str, str]) -> dict[str, Column]:
        """The columns that no earlier name has claimed, each under the name that `names` gives for it."""
        found = {}
        for name, key in names.items():
            if (column := self.table.find(name)) and column.heading not in self._taken:
                self._taken.add(column.heading)
                found[key] = column
        return found

    def _take_extra_outputs(self) -> None:
        """Columns of formulas are left aside, since the study calculates them again."""
        plan, formulas = self._plan, self._plan.formulas
        self._take({name: name for name in formulas.texts})
        rest = {each.name: each for each in self.table.columns if each.heading not in self._taken}
        for missing in (name for name, key in self.needed.items() if key not in self._outputs):
            if match := nearest(missing, rest, cutoff=0.6):
                problem = (
                    f"there is no column {missing!r}. If {match!r} is meant, rename it; if not, add one."
                )
                raise self.error(problem, self.table.header_line)
        for name, column in rest.items():
            base = formulas.scenario_base(name)
            suffix = name.removeprefix(f"{base}_")
            if base in formulas.texts or (base and suffix in EXTREMES) or name in plan.study.objectives:
                continue
            if not (plan.model.open_outputs or plan.by_hand or plan.solves_per_design > 1):
                self.unused.append(column.heading)
            elif base:
                self._outputs[scenario_key(suffix, base)] = column
            elif formulas.scenarios:
                self._outputs |= dict.fromkeys(output_columns(plan, name).values(), column)
            else:
                self._outputs[output_name(name)] = column

    def _variable_cells(self, variable: Variable) -> list[Value | None]:
        """A rounded or respelt value of a list becomes that value."""
        column = self._variables[variable.name]
        if variable.categorical:
            return [
                self._choice(variable, *each)
                for each in zip(self.table.texts(column), column.cells, strict=True)
            ]
        cells = self._cells(column, variable.name, numeric=True, strict=True)
        listed = {}
        for cell in set(cells) - {None} if variable.values else ():
            level = min(variable.values, key=lambda each: abs(float(each) - cell))
            listed[cell] = level if stands_for(cell, level, variable) else cell
        return [listed.get(cell, cell) for cell in cells]

    def _choice(self, variable: Variable, text: str, cell: Any) -> Value | None:
        if text in variable.values:
            return text
        spellings: list[Value] = [text, *readings(cell).values()]
        found = (each for shown in spellings for each in variable.values if stands_for(shown, each, variable))
        return next(found, text or None)

    def _cells(self, column: Column, name: str, numeric: bool, strict: bool = False) -> list[Any]:
        """None where a cell is blank. Unless `strict`, a column may hold text."""
        compared = strict and name not in self._plan.space.names and self._is_only_compared(name)
        if not numeric or ((not strict or compared) and not self.table.is_numeric(column)):
            return [printable(text) or None for text in self.table.texts(column)]
        unit = self._units.get(name) or self._units.get(column.name)
        if not unit and self._is_given_with_unit(name):
            return self._in_si(column)
        if column.unit not in ("", "-") and not unit and not self._plan.by_hand:
            self.unconverted.append(column.heading)
        declared = bool(unit) or name in self._others
        numbers = self.table.numbers(column, unit or None, strict=strict or declared).tolist()
        return [
            number if math.isfinite(number) else None if is_missing(cell) else printable(str(cell))
            for number, cell in zip(numbers, column.cells, strict=True)
        ]

    def _is_only_compared(self, name: str) -> bool:
        """Whether an output is no objective, and no constraint calculates with it. It may then be text."""
        numeric = set(self._plan.study.objectives).union(
            *(each.numeric_names for each in self._plan.constraints)
        )
        return name not in numeric and any(name in each.names for each in self._plan.constraints)

    def _is_given_with_unit(self, name: str) -> bool:
        study = self._plan.study
        table = study.variables.get(name)
        given = [table.low, table.high, *(table.values or ())] if table else [study.parameters.get(name)]
        return any(isinstance(each, str) and looks_like_quantity(each) for each in given)

    def _in_si(self, column: Column) -> list[Any]:
        """An input that declares no unit takes SI where the study writes it with one."""
        numbers, found = self.table.numbers(column, strict=False).tolist(), []
        for line, cell, number in zip(self.table.lines, column.cells, numbers, strict=True):
            try:
                if math.isnan(number):
                    found.append(None if is_missing(cell) else read_quantity(str(cell), None))
                else:
                    found.append(read_quantity(f"{number!r} {column.unit}", None) if column.unit else number)
            except InputError as error:
                raise self.error(f"{column.name}: {error.problem}", line) from None
        return found

    def _status(self, text: str, line: int) -> Status | None:
        word = "" if is_missing(text) else text.lower()
        if word not in _STATUSES:
            raise self.error(unknown("status", text[:40], ["ok", "failed", "invalid", "timeout"]), line)
        return _STATUSES[word]
