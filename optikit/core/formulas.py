"""A study's `[derived]` formulas and `[scenarios]`: from a design and its outputs to its row."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from optikit.core.expression import NO_VALUE, Expression
from optikit.core.model import Inputs
from optikit.core.problem import Direction

EXTREMES = {"min": min, "max": max}

Values = dict[str, Any]


def scenario_key(scenario: str, output: str) -> str:
    """The name under which the store keeps an output of one scenario."""
    return f"{scenario}/{output}"


class Row(NamedTuple):
    columns: Values
    """The outputs and the derived values, as the table shows them."""
    cases: list[Values]
    """For each scenario, every value that an objective or a constraint may use. Without scenarios, one."""

    def worst(self, name: str, direction: Direction) -> Any:
        """The objective's worst value over the scenarios. It is NaN if any of them is not a number."""
        return _extreme("max" if direction == "min" else "min", [each.get(name) for each in self.cases])


@dataclass(frozen=True)
class Formulas:
    """Each mapping is in the order of the study file. A formula that has no value gives NaN."""

    of_inputs: Mapping[str, str] = field(default_factory=dict)
    """The formulas that are known before a design is solved, by name."""
    of_outputs: Mapping[str, str] = field(default_factory=dict)
    setting_inputs: tuple[str, ...] = ()
    """Those of `of_inputs` that set an input of the model."""
    scenarios: Mapping[str, Inputs] = field(default_factory=dict)
    """The inputs that each scenario changes."""

    def __bool__(self) -> bool:
        return bool(self.of_inputs or self.of_outputs or self.scenarios)

    @property
    def texts(self) -> dict[str, str]:
        return {**self.of_inputs, **self.of_outputs}

    def before_solving(self, inputs: Inputs) -> Values:
        """The inputs, and the formulas of inputs. A name that already has a value keeps it."""
        values = dict(inputs)
        for name, text in self.of_inputs.items():
            if values.get(name) is None:
                values[name] = _calculate(text, values)
        return values

    def in_first_scenario(self, inputs: Inputs) -> Values:
        """The inputs as the first scenario has them, for what shows or checks a design only once."""
        return {**inputs, **next(iter(self.scenarios.values()), {})}

    def input_cases(self, inputs: Inputs) -> list[Values]:
        """`before_solving` for each scenario."""
        return [self.before_solving({**inputs, **changes}) for changes in self.scenarios.values() or [{}]]

    def derived(self, inputs: Inputs, outputs: Mapping[str, Any]) -> Values:
        """Every formula's value for one solved case."""
        values = self.before_solving(inputs)
        derived = {name: values[name] for name in self.of_inputs}
        values |= {**outputs, **derived}
        for name, text in self.of_outputs.items():
            values[name] = derived[name] = _calculate(text, values)
        return derived

    def row(self, inputs: Inputs, outputs: Mapping[str, Any], objectives: Mapping[str, Direction]) -> Row:
        """`outputs` are as the store keeps them. If there are none, the design was not solved."""
        if not self.scenarios:
            columns = {**outputs, **self.derived(inputs, outputs)} if self else dict(outputs)
            return Row(columns, [{**inputs, **columns}])
        cases = self.input_cases(inputs)
        columns = {}
        varying = {name for changes in self.scenarios.values() for name in changes}

        returned = dict.fromkeys(key.partition("/")[2] for key in outputs)
        # A limit named t_max keeps its own value, although the most of an output t would have that name.
        taken = {*(name for name, value in inputs.items() if value is not None), *varying, *returned}
        taken.update(self.texts)

        def add(name: str, values: list[Any], varies: bool) -> None:
            spread = self._scenario_columns(name, values) if varies else {}
            added = {key: value for key, value in spread.items() if key not in taken}
            varying.update([name] if varies else [])
            columns.update(added if varies else {name: values[0]})
            for case, value in zip(cases, values, strict=True):
                case.update(added | {name: value})

        for name in returned:
            add(name, [outputs.get(scenario_key(each, name)) for each in self.scenarios], varies=True)
        for name, text in self.texts.items():
            values = [case[name] if name in self.of_inputs else _calculate(text, case) for case in cases]
            add(name, values, varies=not varying.isdisjoint(parsed(text).names))
        row = Row(columns, cases)
        columns.update({name: row.worst(name, way) for name, way in objectives.items() if name in varying})
        return row

    def cases_from_columns(self, inputs: Inputs, columns: Mapping[str, Any]) -> list[Values]:
        """The `cases` of a row of which only the columns are at hand."""
        cases = self.input_cases(inputs)
        for case, scenario in zip(cases, self.scenarios or [None], strict=True):
            case.update(columns)
            if scenario is not None:
                suffix = f"_{scenario}"
                own = (name for name in columns if name.endswith(suffix))
                case.update({name.removesuffix(suffix): columns[name] for name in own})
        return cases

    def why_no_number(self, name: str, case: Mapping[str, Any]) -> str:
        """A clause such as "cost = a / b divides by zero". It is empty if the name has a number."""
        value, text = case.get(name), self.texts.get(name)
        if isinstance(value, str):
            return f"{name} is text, not a number"
        if isinstance(value, int | float) and math.isfinite(value):
            return ""
        if text is None:
            return f"{name} is not a finite number" if name in case else f"the model returned no {name!r}"
        formula = parsed(text)
        try:
            formula.value(case)
        except ZeroDivisionError:
            return f"{name} = {text} divides by zero"
        except OverflowError:
            return f"{name} = {text} is too large"
        except NO_VALUE:
            pass
        for used in formula.names:
            compared = isinstance(case.get(used), str) and used not in formula.numeric_names
            if not compared and (why := self.why_no_number(used, case)):
                return why
        return (
            f"{name} = {text} is not defined (for example, "
            "it takes the root or the logarithm of a negative number)"
        )

    def _scenario_columns(self, name: str, values: list[Any]) -> Values:
        columns = {
            f"{name}_{scenario}": value for scenario, value in zip(self.scenarios, values, strict=True)
        }
        if any(isinstance(value, int | float) for value in values):
            columns |= {f"{name}_{kind}": _extreme(kind, values) for kind in EXTREMES}
        return {key: math.nan if value is None else value for key, value in columns.items()}

    def scenario_base(self, name: str) -> str | None:
        """The name without a scenario or an extreme at its end, as in load_hot; None if it has neither."""
        suffixes = sorted([*self.scenarios, *EXTREMES], key=len, reverse=True) if self.scenarios else []
        return next((name[: -len(each) - 1] for each in suffixes if name.endswith(f"_{each}")), None)

    def behind(self, names: Iterable[str]) -> list[str]:
        """These names, and every name that their formulas use, directly or through other formulas."""
        found, texts = list(dict.fromkeys(names)), self.texts
        for name in found:  # the list grows as it is read
            used = parsed(texts[name]).names if name in texts else []
            if (base := self.scenario_base(name)) and base in texts:
                used = [*used, base]
            found += [each for each in used if each not in found]
        return found


@cache
def parsed(text: str) -> Expression:
    return Expression(text)


def _calculate(text: str, values: Mapping[str, Any]) -> Any:
    formula = parsed(text)
    try:
        value = formula.value(values)
    except NO_VALUE:
        return math.nan
    if not isinstance(value, float):
        return math.nan if value is None else value
    # A count that is calculated from counts stays a whole number, as Python's range() needs.
    counts = formula.names and all(type(values.get(name)) is int for name in formula.names)
    return int(value) if counts and value.is_integer() else value if math.isfinite(value) else math.nan


def _extreme(kind: str, values: list[Any]) -> float:
    if all(isinstance(value, int | float) and math.isfinite(value) for value in values):
        return EXTREMES[kind](values)
    return math.nan
