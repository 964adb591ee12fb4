"""Asking a quick model, or a surrogate, about a design that the study never solved."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optikit.core.formulas import Row, scenario_key
from optikit.core.model import Inputs, Model
from optikit.core.outcome import by_column
from optikit.core.space import Design, Variable
from optikit.errors import InputError, InvalidDesign, OptikitError
from optikit.evaluation.inputs import accept_all, require_inputs
from optikit.evaluation.model_inputs import model_inputs
from optikit.evaluation.required import RequiredOutputs
from optikit.evaluation.solve import solve
from optikit.report.explorer.columns import label, labelled
from optikit.report.explorer.sketches import sketches
from optikit.report.reported_run import ReportedRun
from optikit.results.table import cells
from optikit.study.lookup import find_model

_QUICK = ("reduced", "standard")


@dataclass(frozen=True)
class QuickModel:
    label: str
    model: Model
    fidelity: str
    cautions: tuple[str, ...] = ()


def own_quick_models(reported_run: ReportedRun) -> list[QuickModel]:
    """The quick fidelities of the run's model, its own first. A plain function is taken as it is."""
    model, own = reported_run.model, reported_run.results.search_fidelity
    if model is None:
        return []
    if not model.graded:
        return [QuickModel(model.name, model, own)]
    levels = sorted((each for each in _QUICK if each in model.solvers), key=lambda each: each != own)
    return [QuickModel(f"the {each} model", model, each) for each in levels]


def surrogate_quick_model(name: str, folder: Path, reported_run: ReportedRun) -> QuickModel:
    """Raises InputError unless it can answer for this run's variables."""
    model = find_model(name if name.lower().endswith(".json") else f"{name}.json", folder)
    study, takes = reported_run.results.study, {each.name for each in model.inputs}
    formulas = study.formulas
    used = {each.partition(".")[0] for each in formulas.behind([*takes, *formulas.of_outputs])}
    if lacking := [each for each in reported_run.results.variables if each not in used]:
        raise InputError(
            f"was not trained on this run's {', '.join(lacking)}. Train a surrogate on this run.", file=name
        )
    given = [each for each, value in study.fixed.items() if value is not None]
    changed = dict.fromkeys(each for changes in formulas.scenarios.values() for each in changes)
    given += [*formulas.of_inputs, *changed]
    try:
        require_inputs(model, [*reported_run.results.variables, *given], "This run does not set it.")
    except InputError as error:
        raise InputError(error.problem, file=name) from None
    defaults = {each.name: each.default for each in reported_run.model.inputs} if reported_run.model else {}
    ignored = [
        each for each in study.parameters if each not in used and study.fixed.get(each) != defaults.get(each)
    ]
    ignored += (
        [] if _predicts_scenarios(model, reported_run) else [each for each in changed if each not in used]
    )
    cautions = [f"This surrogate ignores this run's {', '.join(ignored)}."] if ignored else []
    return QuickModel(model.name, model, model.fidelity(None), (f"{model.summary}.", *cautions))


def controls(reported_run: ReportedRun) -> list[dict[str, Any]]:
    """What the page needs to make a slider or a menu for each variable."""
    found: list[dict[str, Any]] = []
    for each in reported_run.space:
        if each.categorical:
            found.append({"name": each.name, "labels": list(labelled(each.values).values())})
        else:
            low, high = (min(each.values), max(each.values)) if each.values else (each.low, each.high)
            found.append(
                {
                    "name": each.name,
                    "low": low,
                    "high": high,
                    "log": each.log,
                    "integer": _whole(each, reported_run),
                }
            )
    return found


def what_if(reported_run: ReportedRun, engine: QuickModel, values: Any) -> dict[str, Any]:
    """`values` has a number for each variable: for a category, its place in the list."""
    if not isinstance(values, list) or len(values) != len(reported_run.space):
        raise InputError(f"Give a value for each of {', '.join(reported_run.space.names)}.")
    design: Design = {
        each.name: _value(each, value, reported_run)
        for each, value in zip(reported_run.space, values, strict=True)
    }
    design = reported_run.space.canonical(design)
    given = reported_run.values(design)
    columns, cases = _row(reported_run, engine, given)
    known = {name for name, value in cases[0].items() if value == value}
    checked = [each for each in reported_run.constraints if known.issuperset(each.names)]
    lacking = [name for name in reported_run.results.objectives if name not in known]
    lacking += [each.text for each in reported_run.constraints if each not in checked]
    cautions = [
        *engine.cautions,
        *([f"This model cannot evaluate: {'; '.join(lacking)}."] if lacking else []),
    ]
    shown = {
        each.name: label(design[each.name], each.values) for each in reported_run.space if each.categorical
    }
    inactive = reported_run.space.inactive(design)
    return {
        "values": [each for each in (cells(columns) | design | shown).items() if each[0] not in inactive],
        "broken": [
            each.text
            for each in checked
            if any((excess := each.violation(case)) is None or excess > 0 for case in cases)
        ],
        "cautions": cautions,
        "sketches": sketches(reported_run.model, reported_run.inputs(design)),
    }


def _row(reported_run: ReportedRun, engine: QuickModel, given: Inputs) -> Row:
    study = reported_run.results.study
    formulas = study.formulas
    if formulas.scenarios and not _predicts_scenarios(engine.model, reported_run):
        outputs = {
            scenario_key(scenario, name): value
            for scenario, changes in formulas.scenarios.items()
            for name, value in _solved(reported_run, engine, {**given, **changes}).items()
        }
        return formulas.row(given, outputs, study.objectives)
    outputs = _solved(reported_run, engine, given)
    # A surrogate that was trained on this run may predict a formula, but not the outputs behind it.
    calculated = {} if formulas.scenarios else cells(formulas.derived(given, outputs))
    columns = outputs | calculated
    return Row(columns, formulas.cases_from_columns(given, columns))


def _predicts_scenarios(model: Model, reported_run: ReportedRun) -> bool:
    """Whether its outputs are the run's own columns, as they are for a surrogate trained on the run."""
    formulas = reported_run.results.study.formulas
    changed = {name for changes in formulas.scenarios.values() for name in changes}
    if model is reported_run.model or changed & set(formulas.behind(each.name for each in model.inputs)):
        return False
    return any(formulas.scenario_base(each.name) or each.name in formulas.texts for each in model.outputs)


def _solved(reported_run: ReportedRun, engine: QuickModel, given: Inputs) -> dict[str, Any]:
    """The outputs of one scenario. Raises OptikitError if there are none."""
    model, study, folder = engine.model, reported_run.results.study, reported_run.study_folder
    try:
        inputs = model_inputs(model, study.formulas, given, folder)
    except InvalidDesign as error:
        raise OptikitError(f"There is no answer here: {error}") from None
    outcome = solve(model.solvers[engine.fidelity], model.complete(accept_all(model, inputs, folder)))
    outcome = RequiredOutputs.of(study).applied(outcome)
    if outcome.status != "ok":
        fault = "There is no answer here" if outcome.status == "invalid" else "The model failed"
        raise OptikitError(f"{fault}: {outcome.message}")
    return dict(outcome.outputs) | by_column(outcome.outputs)


def _whole(variable: Variable, reported_run: ReportedRun) -> bool:
    kinds = {each.name: each.kind for each in reported_run.model.inputs} if reported_run.model else {}
    if kinds.get(variable.name) in ("number", "integer"):
        return variable.integer or kinds[variable.name] == "integer"
    return variable.integer or (
        bool(variable.values) and all(isinstance(each, int) for each in variable.values)
    )


def _value(variable: Variable, given: Any, reported_run: ReportedRun) -> Any:
    if isinstance(given, bool) or not isinstance(given, int | float) or not abs(given) < 1e300:
        raise InputError(f"{variable.name} takes a number.")
    if not variable.categorical:
        return round(given) if _whole(variable, reported_run) else float(given)
    if given not in range(len(variable.values)):
        raise InputError(f"{variable.name} takes one of its listed values.")
    return variable.values[int(given)]
