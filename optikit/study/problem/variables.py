"""From a study's [variables] to the design space, checked against the model's inputs."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from optikit.core.model import Input, Inputs, Model
from optikit.core.outcome import RESERVED_COLUMNS
from optikit.core.space import Space, Value, Variable, identity
from optikit.errors import InputError, under, unknown
from optikit.evaluation.inputs import accept, plain
from optikit.study.problem.conditions import check_conditions
from optikit.study.schema import Study, VariableTable


def build_space(study: Study, model: Model, fixed: Inputs) -> Space:
    """`fixed` are the inputs that a `when` may use besides the variables."""
    variables = []
    for name, table in study.variables.items():
        with under("variables", name):
            if name in RESERVED_COLUMNS:
                raise InputError(f"{name!r} names a column of the results. Give the variable another name.")
            declared = model.input(name)
            if name in study.parameters:
                raise InputError("is also in [parameters]. Remove it from one of them.")
            if table.when and name in study.objectives:
                raise InputError(
                    "is empty where its `when` is false, so it cannot be an objective. Make the objective a "
                    f'formula in [derived], such as {name}_used = "{name}".'
                )
            build = _range if table.values is None else _listed
            variable = build(table, declared, study.folder)
            variables.append(_with_condition(variable, table, declared, study.folder))
    space = Space(tuple(variables), fixed)
    check_conditions(space, study)
    return space


def _with_condition(variable: Variable, table: VariableTable, declared: Input, folder: Path) -> Variable:
    if table.default is None:
        return replace(variable, when=table.when or "")
    with under("default"):
        if not table.when:
            raise InputError(
                "is the value that the model gets where `when` is false. Add `when`, or remove it."
            )
        if variable.properties and table.default not in variable.properties:
            raise InputError(unknown("choice", str(table.default), variable.properties))
        as_written = variable.properties or declared.kind == "file"
        default = table.default if as_written else accept(declared, table.default, folder)
    return replace(variable, when=table.when, default=default)


def _choices(choices: dict[str, dict[str, Any]], declared: Input, folder: Path) -> Variable:
    """Choices that carry numbers. Their names are never converted, even where they look like quantities."""
    keys = list(dict.fromkeys(key for numbers in choices.values() for key in numbers))
    properties: dict[str, dict[str, Value]] = {}
    for choice, numbers in choices.items():
        with under("values", choice):
            if declared.kind != "any":
                accept(declared, choice, folder)
            for key in keys:
                if key not in numbers:
                    raise InputError(
                        f"has no {key}, which another choice has. Give every choice the same keys."
                    )
                with under(key):
                    value = accept(Input(key, kind="any"), numbers[key], folder)
                    if not key.isidentifier():
                        raise InputError("is not a name that a formula can use. Use letters, digits and _.")
                    _require_plain_value(value, numbers[key])
                properties.setdefault(choice, {})[key] = value
    return Variable(declared.name, values=tuple(choices), properties=properties)


def _require_plain_value(value: Any, given: Any) -> None:
    if not isinstance(value, Value) or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(f"should be a finite number, text, true or false, not {given!r}.")


def _listed(table: VariableTable, declared: Input, folder: Path) -> Variable:
    if table.low is not None or table.high is not None or table.steps or table.log:
        raise InputError("has both values and a range. Keep either values, or low and high.")
    if isinstance(table.values, dict):
        return _choices(table.values, declared, folder)
    values: dict[tuple[bool, Value], Value] = {}
    for index, given in enumerate(table.values or ()):
        with under("values", index):
            value = accept(declared, given, folder)
            _require_plain_value(value, given)
        value = plain(given) if declared.kind == "file" else value  # results show the name as written
        values.setdefault(identity(value), value)
    return Variable(declared.name, values=tuple(values.values()))


def _range(table: VariableTable, declared: Input, folder: Path) -> Variable:
    if table.low is None or table.high is None:
        raise InputError("needs both low and high, or a list of values.")
    if declared.kind not in ("number", "integer", "any"):
        raise InputError(f"is not a number ({declared.valid_range}). List its values = [...].")
    integer = table.integer or declared.kind == "integer"
    low, high = (_bound(declared, integer, end, getattr(table, end), folder) for end in ("low", "high"))
    if low > high:
        raise InputError(f"low ({low:g}) is above high ({high:g}). Swap them.")
    if low == high:
        raise InputError(f"low and high are both {low:g}. Widen the range, or move it to [parameters].")
    if high - low > (1e15 if integer else 1e300):
        raise InputError("the range is too wide to search. Narrow it.")
    if table.log and low <= 0:
        raise InputError(f"a log scale needs low above zero, not {low:g}.", key=("low",))
    if table.steps is None:
        return Variable(declared.name, low, high, table.log, integer)
    shares = (step / (table.steps - 1) for step in range(1, table.steps - 1))
    inner = (low * (high / low) ** share if table.log else low + share * (high - low) for share in shares)
    # 0.3, not 0.30000000000000004: a step must equal the same number typed by hand.
    digits = 0 if integer else 12 - math.floor(math.log10(low if table.log else high - low))
    steps = (round(value) if integer else float(f"{round(value, digits):.14g}") + 0.0 for value in inner)
    return Variable(declared.name, low, high, table.log, integer, tuple(dict.fromkeys((low, *steps, high))))


def _bound(declared: Input, integer: bool, end: str, value: Any, folder: Path) -> float:
    with under(end):
        numeric = replace(declared, kind="integer" if integer else "number")
        return accept(numeric, accept(declared, value, folder), folder)
