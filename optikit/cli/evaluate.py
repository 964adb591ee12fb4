import json
import logging
import math
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

_LOG_LINES = 12


def evaluate(
    model: Annotated[
        str,
        typer.Argument(
            metavar="MODEL", help="A model's name, FILE.py:FUNCTION, a surrogate or a study file."
        ),
    ],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set one input. Repeat the option for each input."),
    ] = None,
    fidelity: Annotated[
        str | None, typer.Option(metavar="F", help="The fidelity: standard, reduced or full.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the outputs as a JSON object.")] = False,
    export: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Also write the design to FILE, in a format that the model offers: DXF, VTK, IDF or FDS.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Solve one design and print its outputs."""
    if model.lower().endswith(".toml"):
        _evaluate_study(Path(model), settings or [], fidelity, as_json, export, force)
        return
    from optikit.cli.assignments import read_inputs
    from optikit.cli.terminal.display import print_table
    from optikit.cli.terminal.solve_progress import solve_progress
    from optikit.evaluation.single import checked_inputs, evaluate_for_terminal
    from optikit.study.lookup import find_model

    loaded = find_model(model, Path.cwd())
    inputs = read_inputs(loaded, settings or [])
    loaded.require_installed(loaded.fidelity(fidelity))
    if export:
        from optikit.results.design_export import export_design
        from optikit.results.export import refuse_taken

        refuse_taken(export, force)
        export_design(
            loaded, checked_inputs(loaded, inputs, fidelity, Path.cwd()), export.suffix[1:].lower(), export
        )
    with _remarks() as remarks, solve_progress():
        outputs = evaluate_for_terminal(loaded, inputs, fidelity)
    if as_json:
        print(json.dumps(_json_ready(outputs), indent=2, allow_nan=False))
    else:
        labels = {each.name: (each.unit, each.meaning) for each in loaded.outputs}
        rows = [(name, _shown(value), *labels.get(name, ("", ""))) for name, value in outputs.items()]
        print_table(["output", "value", "unit", "meaning"], rows)
    for remark in remarks:
        print(remark, file=sys.stderr if as_json else sys.stdout)


def _evaluate_study(
    file: Path, settings: list[str], fidelity: str | None, as_json: bool, export: Path | None, force: bool
) -> None:
    from optikit.cli.assignments import read_study_values
    from optikit.cli.terminal.display import print_table
    from optikit.errors import InvalidDesign, SolverFailed
    from optikit.results.design_export import export_design
    from optikit.results.export import refuse_taken
    from optikit.running.progress import Progress
    from optikit.running.single.design import FIXED, plan_with_values, read_to_evaluate, solve_design
    from optikit.study.description import describe
    from optikit.study.initial.values import written

    def say(text: str) -> None:
        print(text, file=sys.stderr if as_json else sys.stdout, flush=True)

    class Printed(Progress):
        def say(self, remark: str) -> None:
            say(remark)

    study = read_to_evaluate(file)
    plan, design = plan_with_values(study, read_study_values(study, settings))
    label, inactive = describe(plan).with_column_names().label, plan.space.inactive(design)
    if export:
        refuse_taken(export, force)
        inputs = plan.model.complete(plan.model_inputs(design))
        export_design(plan.model, inputs, export.suffix[1:].lower(), export)
    values = [
        f"{name} = {written(design[name])} {label(name).unit}".strip()
        for name in design
        if name not in (*inactive, FIXED)
    ]
    for line in (*plan.remarks, *[f"Design: {', '.join(values)}"] * bool(values)):
        say(line)
    outcome, columns, folders = solve_design(plan, design, fidelity, Printed())
    if as_json and outcome.status == "ok":
        print(json.dumps(_json_ready(columns), indent=2, allow_nan=False))
    elif columns and not as_json:
        rows = [(name, _shown(each), label(name).unit, label(name).meaning) for name, each in columns.items()]
        print_table(["output", "value", "unit", "meaning"], rows)
    if outcome.status == "ok" and outcome.message:
        say(f"This design {outcome.message}.")
    if outcome.broke and (
        log := [each for each in outcome.log.splitlines() if not each.startswith("Folder: ")]
    ):
        say("\n  ".join(["The last lines of the log:", *log[-_LOG_LINES:]]))
    for folder in folders:
        say(f"Folder: {folder}")
    if outcome.status == "invalid":
        raise InvalidDesign(outcome.message)
    if outcome.broke:
        raise SolverFailed(f"the design failed: {outcome.message}")


def _json_ready(value: Any) -> Any:
    """Arrays become lists. NaN and infinity, which JSON cannot hold, become null."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {str(name): _json_ready(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_json_ready(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, str | int | float | None) else str(value)


def _shown(value: Any) -> str:
    """An output in the table: blank if it has no value, and a long array by its ends and its length."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        ends = value if len(value) <= 4 else [value[0], "...", value[-1]]
        return f"[{', '.join(_shown(each) or 'nan' for each in ends)}] ({len(value):,} values)"
    if isinstance(value, int | float):
        return "" if math.isnan(value) else f"{value:.5g}"
    return "" if value is None else " ".join(str(value).split())


@contextmanager
def _remarks() -> Iterator[list[str]]:
    """Gathers what the model has to say of its inputs, which goes to the `optikit` logger."""
    said: list[str] = []

    class RemarkCollector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            said.append(record.getMessage())

    logger, handler = logging.getLogger("optikit"), RemarkCollector()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield said
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
