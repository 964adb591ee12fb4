"""Looking for the programs that a study will run, before any work."""

import os
from collections.abc import Iterable
from pathlib import PureWindowsPath

from optikit.core.model import Model
from optikit.errors import InputError, SolverFailed
from optikit.evaluation.program.case import CaseFile
from optikit.evaluation.program.process import environment_with, file_names, find_program
from optikit.evaluation.program.solver import ProgramSolver
from optikit.evaluation.program.template import Template
from optikit.study.schema import Study


def require_programs(study: Study, model: Model, fidelities: Iterable[str]) -> None:
    """Raise InputError if a program that these fidelities run is not on this machine, and has to be."""
    if study.evaluation.scheduler is not None:
        return
    for level in fidelities:
        model.require_installed(level)
        if study.solver and isinstance(solver := model.solvers[level], ProgramSolver):
            _require_commands(solver, study, study.solver.install)


def _require_commands(solver: ProgramSolver, study: Study, install: str) -> None:
    """Those that depend on the design, or that an earlier command may build, are left to the run."""
    values = study.parameters | {"fidelity": solver.fidelity}

    def fixed(template: Template) -> bool:
        return template.names <= values.keys() and not template.numeric_names

    def missing(problem: str, remedy: str) -> InputError:
        return InputError(f"{problem}. {install or remedy}", key=("solver", "command"))

    try:
        env = environment_with({name: each.fill(values) for name, each in solver.env.items() if fixed(each)})
        filled = [[word.fill(values) if fixed(word) else None for word in each] for each in solver.commands]
    except SolverFailed as error:
        raise missing(str(error), "Install it with pip.") from None
    for index, (name, *_) in enumerate(filled):
        if name is None or ("PATH" in solver.env and not fixed(solver.env["PATH"])):
            continue
        own = _own_file(solver, name)
        if _is_relative(name):
            if own is None and index == 0:
                raise missing(
                    f"{name} is not in the design's folder", "Add it to files, or give its full path."
                )
            if own and not own.executable and os.name == "posix":
                raise missing(f"{name} is not executable", "Make it executable with chmod +x.")
        elif find_program(name, study.folder, env) is None:
            remedy = "Install it and put it on the PATH, or give its full path."
            if own or " " in name:
                remedy = f'Write "./{name}".' if own else "Put each argument in its own quotes."
            raise missing(f"the program {name!r} was not found", remedy)


def _own_file(solver: ProgramSolver, program: str) -> CaseFile | None:
    files = {os.path.normcase(name): file for name, file in solver.case.files.items()}
    names = (os.path.normcase(os.path.normpath(name)) for name in file_names(program))
    return next((files[name] for name in names if name in files), None)


def _is_relative(program: str) -> bool:
    return ("/" in program or os.sep in program) and not PureWindowsPath(program).anchor
