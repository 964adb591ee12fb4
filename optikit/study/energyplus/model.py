"""From a study's [energyplus] table to an ordinary model, with every mistake found before any design."""

from dataclasses import replace
from pathlib import Path

from optikit.core.model import Model
from optikit.errors import InputError, InvalidDesign, SolverFailed, under
from optikit.evaluation.energyplus.document import syntax_problem
from optikit.evaluation.energyplus.outputs import SeriesOutput
from optikit.evaluation.energyplus.requests import WEATHER_RUN, Request
from optikit.evaluation.energyplus.solver import SIMULATED, EnergyPlusSolver, requests_for
from optikit.evaluation.energyplus.trial import OutputNames, output_names
from optikit.evaluation.energyplus.walls import geometry_rule
from optikit.evaluation.program.template import Template
from optikit.study.energyplus.edits import field_settings, listed_texts, reduced_periods, window_ratios
from optikit.study.energyplus.files import carried_files, read_model, read_weather
from optikit.study.energyplus.outputs import Reading, checked, reading
from optikit.study.energyplus.table import KEY, EnergyPlusTable
from optikit.study.schema import QuantityTable, Study
from optikit.study.solver.folder_model import (
    env_templates,
    folder_model,
    placeholder_names,
    read_table,
    value_names,
    word_template,
)

_MAX_TRIALS = 8
_FEW_KEYS = 12  # a variable with no more keys than this is recorded for all of them


def energyplus_model(study: Study) -> Model:
    table = read_table(EnergyPlusTable, study, KEY)
    with under(KEY):
        solver, mismatch = _solver_without_outputs(study, table)
        periods = reduced_periods(table)
        readings: dict[str, Reading] = {}
        for name, output in table.outputs.items():
            with under("outputs", name):
                readings[name] = reading(output, [*value_names(study), *readings])
        trials, failure = _trials(study, solver, readings)
        if failure and mismatch:
            raise InputError(
                f"{mismatch} The model does not run with the installed version: {failure}", key=("model",)
            )
        outputs = {}
        for name, output in table.outputs.items():
            with under("outputs", name):
                readings[name], unit = checked(readings[name], output, trials)
            outputs[name] = QuantityTable(unit=unit, meaning=output.meaning, label=output.label)
    solvers = {"full": replace(solver, outputs=readings, requests=_requests(readings, trials))}
    if periods:
        solvers["reduced"] = replace(solvers["full"], fidelity="reduced", periods=periods)
    remarks = (*filter(None, [mismatch]), *_remarks(solver, failure))
    return folder_model(study, KEY, table, solvers, outputs, name="EnergyPlus", remarks=remarks)


def _solver_without_outputs(study: Study, table: EnergyPlusTable) -> tuple[EnergyPlusSolver, str]:
    """Also a sentence, if the model is of another release than the program."""
    with under("model"):
        known, path = placeholder_names(study), _path(study, table.model)
    with under("program"):
        program = None if table.program is None else _program(study, table.program)
    document, installation, mismatch = read_model(path, program)
    if not document.of("RunPeriod"):
        raise InputError(f"{path.name} has no RunPeriod. Add one, for the days to simulate.", key=("model",))
    with under("weather"):
        weather = word_template(table.weather, known)
        if not (names := listed_texts(study, weather)):
            raise InputError("may use only parameters, scenarios and variables that list their values.")
        weather_files = {name: read_weather(name, study.folder, installation) for name in names}
    with under("files"):
        listed = [_path(study, name) for name in table.files]
    ratios, facades = window_ratios(study, table, document)
    stem = "model" if path.stem.lower() in (SIMULATED, "expanded", "in") else path.stem
    solver = EnergyPlusSolver(
        document=document,
        file_name=stem + (".epJSON" if document.is_json else ".idf"),
        version=installation.schema.version,
        program=program,
        weather=weather,
        weather_files=weather_files,
        case=carried_files(document, path, listed),
        settings=field_settings(study, table, document, installation.schema),
        ratios=ratios,
        facades=facades,
        env=env_templates(table, known),
        keep=table.keep,
        allow_severe=table.allow_severe,
        own_series=table.own_series,
    )
    return solver, mismatch


def _path(study: Study, name: str) -> Path:
    return study.folder / listed_texts(study, word_template(name, []))[0].replace("\\", "/")


def _program(study: Study, given: str) -> str:
    """A bare name that is not beside the study is looked for on the PATH."""
    path = _path(study, given)
    return str(path) if path.exists() or path.name != given else given


def _trials(
    study: Study, solver: EnergyPlusSolver, readings: dict[str, Reading]
) -> tuple[list[OutputNames], str]:
    """Runs of the model with its fixed edits, and the reason if none of them works.

    A keyword such as a fuel decides which meters exist, so each one that the study lists is tried.
    """
    series = [how for how in readings.values() if isinstance(how, SeriesOutput)]
    wanted = [("*", *rest) for how in series for key, *rest in requests_for(how, True) if key]
    fixed = {address: each for address, each in solver.settings.items() if not each.value.names}
    variants = [
        fixed | {address: replace(each, value=_literal(text))}
        for address, each in solver.settings.items()
        if each.value.names and each.kind.keywords(each.index) and each.kind.types(each.index) == {"string"}
        for text in listed_texts(study, each.value)
    ]
    env = {name: listed_texts(study, each) for name, each in solver.env.items()}
    plain = replace(
        solver,
        weather=_literal(next(iter(solver.weather_files))),
        ratios={},
        env={name: _literal(texts[0]) for name, texts in env.items() if texts},
        requests=tuple({(key, name, every): 0 for key, name, every in wanted if not syntax_problem(name)}),
    )
    trials, failure = [], ""
    for settings in variants[:_MAX_TRIALS] or [fixed]:
        try:
            trials.append(output_names(replace(plain, settings=settings), {}))
        except (SolverFailed, InvalidDesign) as error:
            failure = str(error)
    return trials, "" if trials else failure


def _literal(text: str) -> Template:
    return Template(text.replace("{{", '{{ "{{" }}'), [])


def _requests(readings: dict[str, Reading], trials: list[OutputNames]) -> tuple[Request, ...]:
    found: list[Request] = []
    recorded = [series for trial in trials for series in trial.series]
    for how in readings.values():
        if isinstance(how, SeriesOutput):
            keys = {each.key for each in recorded if each.name.lower() == how.name.lower()}
            found += requests_for(how, every_key=len(keys) <= _FEW_KEYS)
    return tuple(dict.fromkeys(found))


def _remarks(solver: EnergyPlusSolver, failure: str) -> list[str]:
    document, remarks = solver.document, []
    if failure:
        remarks.append(f"The outputs' names were not checked, because the model does not run: {failure}")
    if any(control[WEATHER_RUN].lower() == "no" for control in document.of("SimulationControl")):
        remarks.append(
            "The model's SimulationControl leaves out the run period. optikit simulates it anyway."
        )
    turns = any(each.kind.key(each.index) == "north_axis" for each in solver.settings.values())
    if turns and geometry_rule(document, "coordinate_system") == "world":
        remarks.append(
            "North Axis does not rotate this building, because its GlobalGeometryRules say World. "
            "Draw the model in Relative coordinates."
        )
    return remarks
