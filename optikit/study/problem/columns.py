"""The outputs that a study adds to those of its model: standard errors, formulas and scenarios."""

from collections.abc import Iterator
from dataclasses import replace

from optikit.core.formulas import EXTREMES, Formulas, parsed
from optikit.core.model import Input, Model, Output
from optikit.evaluation.groups.repeats import STANDARD_ERROR_SUFFIX
from optikit.study.schema import Study

_EXTREME_WORDS = {"min": "the minimum over the scenarios", "max": "the maximum over the scenarios"}


def with_added_outputs(study: Study, model: Model) -> Model:
    """The model, declaring also the standard errors of `repeats` and the study's formulas as outputs."""
    outputs = [each for each in model.outputs if each.name not in study.derived]
    if study.evaluation.repeats > 1:
        outputs = [added for each in outputs for added in (each, _standard_error(each))]
    inputs = {each.name: each for each in model.inputs}
    for name, table in study.derived.items():
        declared = inputs.get(name, Input(name))
        meaning = table.meaning or declared.meaning or table.formula
        outputs.append(
            Output(name, table.unit or declared.unit, meaning, label=table.label or declared.label)
        )
    return replace(model, outputs=tuple(outputs))


def scenario_columns(
    study: Study, model: Model, formulas: Formulas, constant: set[str]
) -> tuple[Output, ...]:
    """The table's columns for the outputs of `model`. `constant` names the study's inputs."""
    if not formulas.scenarios:
        return model.outputs
    declared = {each.name for each in model.outputs}
    taken = constant | declared | {name for each in formulas.scenarios.values() for name in each}
    constant = constant - {name for each in formulas.scenarios.values() for name in each}
    for name, text in formulas.texts.items():
        summarised = {each for each in parsed(text).names if formulas.scenario_base(each)} - taken
        if (constant | summarised).issuperset(parsed(text).names):
            constant.add(name)
    return tuple(
        column
        for each in model.outputs
        for column in ([each] if each.name in constant else _per_scenario(study, each, formulas))
        if column.name == each.name or column.name not in taken
    )


def _per_scenario(study: Study, output: Output, formulas: Formulas) -> Iterator[Output]:
    words = {name: f"in scenario {name}" for name in formulas.scenarios} | {
        kind: _EXTREME_WORDS[kind] for kind in EXTREMES
    }
    meaning = output.meaning or output.name
    if output.name in study.objectives:
        yield replace(output, meaning=f"{meaning}: the worst over the scenarios")
    for suffix, text in words.items():
        label = f"{output.label or output.name.replace('_', ' ')}, {suffix.replace('_', ' ')}"
        name = f"{output.name}_{suffix}"
        yield replace(output, name=name, meaning=f"{meaning}: {text}", label=label, validated=None)


def _standard_error(output: Output) -> Output:
    unit = "K" if output.unit == "°C" else output.unit
    meaning = f"the standard error of {output.name} over the repeats"
    return Output(output.name + STANDARD_ERROR_SUFFIX, unit, meaning, output.fidelities)
