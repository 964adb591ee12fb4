"""From a study's [derived] and [scenarios] to its formulas, with every mistake found before any work."""

import keyword
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from optikit.core.constraint import Constraint
from optikit.core.expression import Condition, Expression
from optikit.core.formulas import EXTREMES, Formulas
from optikit.core.model import Input, Model
from optikit.core.outcome import RESERVED_COLUMNS
from optikit.errors import InputError, nearest, under, unknown
from optikit.evaluation.inputs import accept_all
from optikit.study.schema import Study

MAX_SCENARIOS = 1000


def expressions(study: Study) -> dict[str, Expression]:
    found = {}
    for name, table in study.derived.items():
        with under("derived", name):
            found[name] = Expression(table.formula)
    return found


def given_names(study: Study) -> list[str]:
    """Every name that the study gives a value: also the numbers of its choices, such as "glass.u"."""
    carried = [
        f"{name}.{key}"
        for name, table in study.variables.items()
        if isinstance(table.values, dict)
        for numbers in table.values.values()
        for key in numbers
    ]
    changed = [name for changes in study.scenarios.values() for name in changes]
    return list(dict.fromkeys([*study.variables, *study.parameters, *changed, *carried]))


def used_by_formulas(study: Study) -> set[str]:
    """The names that [derived] or a `when` uses. A choice counts as used where one of its numbers is."""
    names = {name for each in expressions(study).values() for name in each.names}
    for name, table in study.variables.items():
        with under("variables", name, "when"):
            names.update(Condition(table.when).names if table.when else ())
    return names | {name.partition(".")[0] for name in names}


def known_before_solving(study: Study, defaults: Iterable[str] = ()) -> list[str]:
    """The formulas that use only the study's values and these `defaults` of the model's inputs."""
    known, found = {*given_names(study), *defaults} - study.derived.keys(), []
    for name, formula in expressions(study).items():
        if known.issuperset(formula.names):
            known.add(name)
            found.append(name)
    return found


def with_formula_inputs(study: Study, model: Model) -> Model:
    """The model, declaring also the variables and parameters that only the study's formulas use."""
    used = used_by_formulas(study) | {name.partition(".")[0] for name in _declared(model)}
    for text in study.constraints:
        with suppress(InputError):  # the plan reports it, with its place
            names = Constraint(text).names
            used |= (set(names) - study.variables.keys()) | {
                each.partition(".")[0] for each in names if "." in each
            }
    extra = [
        name for name in given_names(study) if name in used and not model.takes(name) and "." not in name
    ]
    return replace(model, inputs=(*model.inputs, *(Input(name, kind="any") for name in extra)))


def build_formulas(study: Study, model: Model, declaring: Model) -> Formulas:
    """`declaring` is the model `with_formula_inputs`."""
    formulas, outputs = expressions(study), {each.name for each in model.outputs}
    defaults = [each.name for each in model.inputs if each.default is not None and each.name not in outputs]
    of_inputs, given = known_before_solving(study, defaults), given_names(study)
    for name in formulas:
        with under("derived", name):
            _check_name(name, given, model)
            _check_order(name, formulas)
            if name in _declared(model) and name not in of_inputs:
                _refuse_late_input(name, formulas[name], model, [*given, *defaults, *of_inputs])
    return Formulas(
        {name: formulas[name].text for name in of_inputs},
        {name: each.text for name, each in formulas.items() if name not in of_inputs},
        tuple(name for name in of_inputs if model.takes(name)),
        _scenarios(study, declaring),
    )


def _declared(model: Model) -> set[str]:
    return {each.name for each in model.inputs}


def _check_name(name: str, given: Collection[str], model: Model) -> None:
    if not name.isidentifier() or keyword.iskeyword(name):
        raise InputError("is not a name that a formula can use. Write it with letters, digits and _.")
    if name in given:
        raise InputError("is also a variable, a parameter or an input of a scenario. Remove one of them.")
    is_output = any(each.name == name for each in model.outputs) and name not in _declared(model)
    if name in RESERVED_COLUMNS or is_output:
        raise InputError(f"{name!r} already names a column of the results. Choose another name.")


def _check_order(name: str, formulas: dict[str, Expression]) -> None:
    order = list(formulas)
    if circle := _path_back(name, [name], formulas, set()):
        raise InputError(f"depends on itself: {' needs '.join(circle)}. Write it without {circle[1]}.")
    for used in formulas[name].names:
        if used in formulas and order.index(used) > order.index(name):
            raise InputError(f"uses {used}, which is defined below it. Move {used} above {name}.")


def _path_back(name: str, path: list[str], formulas: dict[str, Expression], seen: set[str]) -> list[str]:
    for used in formulas[path[-1]].names:
        if used == name:
            return [*path, name]
        if used in formulas and used not in seen:
            seen.add(used)
            if found := _path_back(name, [*path, used], formulas, seen):
                return found
    return []


def _refuse_late_input(name: str, formula: Expression, model: Model, known: list[str]) -> None:
    late = next(each for each in formula.names if each not in known)
    if model.takes(late) and not model.open_inputs and all(each.name != late for each in model.outputs):
        raise InputError(f"uses {late}, which has no value. Add it to [parameters] or [variables].")
    if all(each.name != late for each in model.outputs) and (nearest(late, known) or not model.open_outputs):
        raise InputError(unknown("name", late, known))
    raise InputError(
        f"is an input of {model.name}, so it cannot depend on {late}, which is known only after solving. "
        "Rename it, or calculate it from inputs."
    )


def _scenarios(study: Study, declaring: Model) -> dict[str, dict[str, Any]]:
    if len(study.scenarios) > MAX_SCENARIOS:
        raise InputError(
            f"there are more than the limit of {MAX_SCENARIOS}. Remove some.", key=("scenarios",)
        )
    scenarios = {}
    for name, changes in study.scenarios.items():
        with under("scenarios", name):
            if not f"_{name}".isidentifier() or name in EXTREMES:
                raise InputError(
                    "cannot be used as the suffix of a column's name. Use letters, digits and _, "
                    "but not min or max."
                )
            for changed in changes.keys() & study.variables.keys():
                raise InputError("is a variable, so a scenario cannot set it. Remove one.", key=(changed,))
            scenarios[name] = accept_all(declaring, changes, study.folder)
    return scenarios
