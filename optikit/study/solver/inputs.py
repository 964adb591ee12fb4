"""An outside program's inputs: which are numbers, and which are text that reaches it as written."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from optikit.core.constraint import Constraint
from optikit.core.model import Input, Inputs
from optikit.errors import InputError
from optikit.files.quantities import looks_like_quantity
from optikit.study.problem.derived import expressions
from optikit.study.schema import InputTable, ProgramTable, Study


@dataclass(frozen=True)
class SolverInputs:
    key: str
    """The name of the program's table."""
    declared: tuple[Input, ...]
    numeric: frozenset[str]
    """The names that a placeholder or a formula calculates with."""
    remarks: tuple[str, ...]
    """How each text such as "4 in" is taken, where the study does not say."""

    @classmethod
    def of(cls, study: Study, key: str, program: ProgramTable, names: list[str], numeric: set[str]) -> Self:
        calculated = {*numeric, *study.objectives, *study.uncertainty}
        calculated.update(name for each in expressions(study).values() for name in each.numeric_names)
        for text in study.constraints:
            with suppress(InputError):  # the plan reports it, with its place
                calculated.update(Constraint(text).numeric_names)
        declared, remarks = [], []
        for name in names:
            table = program.inputs.get(name, InputTable())
            if table.text and table.unit:
                raise InputError(
                    "a text input cannot have a unit. Remove either text or unit.", key=(key, "inputs", name)
                )
            choices = (study.variables[name].values if name in study.variables else None) or []
            choices = [] if isinstance(choices, dict) else choices  # their names always stay as written
            example = next(filter(_is_quantity, choices or [study.parameters.get(name)]), None)
            as_written = table.text
            if example and not (table.text or table.unit or name in calculated):
                as_written = _are_names(choices)
                remarks.append(_remark(key, name, example, as_written))
            kind: Any = "number" if table.unit else "any"
            default = "" if as_written else None  # an input with text as its default is never converted
            declared.append(
                Input(name, table.unit, table.meaning, default, kind=kind, required=True, label=table.label)
            )
        return cls(key, tuple(declared), frozenset(numeric), tuple(remarks))

    def check(self, given: Inputs) -> tuple[str, ...]:
        for name, value in given.items():
            if name in self.numeric and not isinstance(value, int | float):
                raise InputError(
                    f"is used as a number in [{self.key}], so it cannot be {value!r}.", key=(name,)
                )
            if not isinstance(value, int | float | str):
                raise InputError(
                    "should be a number, text, true or false, to fill a placeholder.", key=(name,)
                )
        return self.remarks


def _is_quantity(value: Any) -> bool:
    if not isinstance(value, str):
        return False
    try:
        return looks_like_quantity(value)
    except InputError:
        return True


def _are_names(choices: list[Any]) -> bool:
    """[0.1, "4 in"] lists lengths, and ["4 in", "6 in"] or [0, "4 in", "R13"] lists names."""
    texts = [each for each in choices if isinstance(each, str)]
    return bool(texts) and (len(texts) == len(choices) or not all(map(_is_quantity, texts)))


def _remark(key: str, name: str, example: str, as_written: bool) -> str:
    if as_written:
        return (
            f'{name} reaches the program as written, such as "{example}". For a number, give its unit in '
            f"[{key}.inputs]."
        )
    return (
        f'{name} = "{example}" reaches the program as a number in SI units. To keep it as written, add '
        f"{name} = {{ text = true }} to [{key}.inputs]."
    )
