"""The input files of an outside program, filled in for one row of a run."""

import shutil
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from optikit.core.model import Model
from optikit.errors import InputError, InvalidDesign, SolverFailed
from optikit.evaluation.model_inputs import model_inputs
from optikit.evaluation.program.base import FolderSolver
from optikit.results.results import Results
from optikit.study.outside import program_model
from optikit.study.schema import Study


def export_inputs(results: Results, target: Path | None, row: int | None, overwrite: bool) -> Path:
    """Write the files afresh, since a program may change its own. Each scenario gets a folder within.

    Only the default `target` is ever replaced: another folder may hold the user's own model.
    """
    study = results.study
    if not study.folder_column:
        raise InputError(f"{study.model} is not an outside program, so it has no input files.")
    row = int(results.best().name) if row is None else row
    given = {**study.fixed, **study.space.inputs(results.design(row))}
    path = target or results.folder / f"inputs-{row}"
    if (
        path.exists()
        and (path.is_file() or any(path.iterdir()))
        and (target or path.is_file() or not overwrite)
    ):
        raise InputError(
            f"is already in use. Name an empty folder with --out{'' if target else ', or add --force'}.",
            file=path,
        )
    fidelity = str(results.table["fidelity"][row])
    model = _stored_model(results, fidelity, row)
    solver = model.solvers[fidelity]
    assert isinstance(solver, FolderSolver)
    with tempfile.TemporaryDirectory(prefix="optikit-") as scratch:
        files = Path(scratch, "inputs")
        for scenario, changes in study.formulas.scenarios.items() or [("", {})]:
            (files / scenario).mkdir(parents=True)
            try:
                inputs = model_inputs(model, study.formulas, {**given, **changes}, results.folder)
                solver.write(files / scenario, inputs | {"fidelity": fidelity})
            except (InvalidDesign, SolverFailed) as error:
                raise InputError(f"row {row} has no input files: {error}") from None
        if not any(each.is_file() for each in files.rglob("*")):
            raise InputError("this study has no input files. Its values go into the command.")
        if path.exists() and not target:
            shutil.rmtree(path)
        path.mkdir(parents=True, exist_ok=True)
        for each in files.iterdir():
            shutil.move(each, path)
    return path


def _stored_model(results: Results, fidelity: str, row: int) -> Model:
    """The run's program, made again from the user's files. These must be as they were."""
    problems = []
    for folder in _study_folders(results):
        try:
            model = program_model(Study.in_folder(folder, **_study_keys(results)))
        except InputError as error:
            problems.append(f"the study's files cannot be read: {str(error).rstrip('.')}.")
            continue
        if model.version_at(fidelity) in results.study.model_version:
            return model
        problems.insert(0, f"the program's files in {folder} have changed since this run. Restore them.")
    kept = "".join(f" The row's own files are in {each}." for each in results.design_folders(row)[:1])
    raise InputError(problems[0] + kept, file=results.folder)


def _study_keys(results: Results) -> dict[str, Any]:
    program = results.study.program
    if program is None and not results.study.text:
        raise InputError(
            "an earlier optikit did not record them. Run the study again; no design will be solved again"
        )
    return program.keys if program else tomllib.loads(results.study.text.lstrip("\ufeff"))


def _study_folders(results: Results) -> Iterator[Path]:
    """Where the study was, and where it may be if it was moved with its results."""
    if results.study.program:
        yield Path(results.study.program.folder)
    yield Path.cwd()
    yield from results.folder.absolute().parents[:2]
