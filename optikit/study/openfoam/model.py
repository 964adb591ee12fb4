"""From a study's [openfoam] table to an ordinary model, with its mistakes found before any work."""

import posixpath
import re
from functools import partial
from pathlib import Path
from typing import Any

from optikit.core.model import FIDELITIES, Model
from optikit.errors import InputError, under, unknown
from optikit.evaluation.openfoam.case import FoamCase, is_plain, not_plain
from optikit.evaluation.openfoam.installation import INSTALL
from optikit.evaluation.openfoam.solver import FoamSolver
from optikit.evaluation.program.process import environment_with, find_program
from optikit.evaluation.program.template import Template
from optikit.study.openfoam import contents
from optikit.study.openfoam.commands import as_templates, command_text, listed_commands, on_cores
from optikit.study.openfoam.outputs import build_output
from optikit.study.openfoam.table import FoamTable
from optikit.study.schema import Study
from optikit.study.solver.folder_model import (
    env_templates,
    folder_model,
    placeholder_names,
    read_table,
    word_template,
)


def openfoam_model(study: Study) -> Model:
    table = read_table(FoamTable, study, "openfoam")
    with under("openfoam"):
        by_fidelity = isinstance(table.run, dict) and bool(table.run)
        runs = table.run if by_fidelity else {"full": table.run}
        solvers = {}
        for level, run in runs.items():
            if level not in FIDELITIES:
                raise InputError(unknown("fidelity", level, FIDELITIES), key=("run", level))
            solvers[level] = _solver(study, table, level, run, ("run", level) if by_fidelity else ("run",))
    case = next(iter(solvers.values())).case
    _check_choices(study, case)
    requires = {level: partial(_require_programs, solver, study.folder) for level, solver in solvers.items()}
    return folder_model(
        study,
        "openfoam",
        table,
        solvers,
        table.outputs,
        name="OpenFOAM",
        requires=requires,
        remarks=_remarks(table, case),
    )


def _solver(study: Study, table: FoamTable, level: str, run: Any, run_key: tuple[str, ...]) -> FoamSolver:
    known, folder = placeholder_names(study), study.folder / table.case.replace("\\", "/")
    with under("case"):
        if "\0" in table.case or study.folder.resolve().is_relative_to(folder.resolve()):
            raise InputError(
                "the study file is inside the case folder, so its results would be written there too. "
                "Move it out."
            )
        case = FoamCase.read(folder)
    for key, value in table.set.items():
        with under("set", key):
            case.set(*_place(key), _value(value, known))
    with under(*run_key):
        commands = listed_commands(run, case)
        text = command_text(commands, case)
        _check_edits_are_used(case, text)
    if not re.search(r"restore0Dir|0\.orig", text):  # a script may need 0 to be missing while it meshes
        case.restore_originals()
    with under("cores"):
        commands, cores = on_cores(commands, case, table.cores)
    with under(*run_key):
        templates = as_templates(commands, known)
    outputs = {}
    for name, output in table.outputs.items():
        with under("outputs", name):
            outputs[name] = build_output(output, case, text, folder)
    env = env_templates(table, known)
    return FoamSolver(
        case, templates, env, outputs, table.allow_unconverged, fidelity=level, keep=table.keep, cores=cores
    )


def _place(key: str) -> tuple[str, str]:
    """A file's name may hold a colon itself, as in 0/thermo:rho, so one before a space is preferred."""
    name, _, path = key.partition(": " if ": " in key else ":")
    if not (name.strip() and path.strip()):
        raise InputError(
            'should name a file and an entry, in quotes, as in "0/U: boundaryField.inlet.value".'
        )
    name = re.sub(r"(\.orig)?(\.gz)?$", "", posixpath.normpath(name.strip().replace("\\", "/")))
    return re.sub(r"^0\.orig/", "0/", name), path.strip()


def _value(given: Any, known: list[str]) -> Template:
    if isinstance(given, list | dict):
        raise InputError('should be written as in the case, in quotes, such as "(1 0 0)".')
    template = word_template(str(given).lower() if isinstance(given, bool) else given, known)
    literal = re.sub(r'\{\{(?!\{).*?\}\}|"[^"]*"', "0", template.text).strip().removesuffix(";")
    if not literal:
        raise InputError("is empty. Give the entry's value.")
    if "//" in literal:
        raise InputError("holds a comment, which would hide the end of the entry. Remove it.")
    replaced = 1
    while replaced:
        literal, replaced = re.subn(r"\([^(){}\[\]]*\)|\[[^(){}\[\]]*\]|\{[^(){}\[\]]*\}", "0", literal)
    if stray := re.search(r'[(){}\[\];"]', literal):
        raise InputError(f"has an unexpected {stray[0]}. Give one entry's value, with its brackets closed.")
    return template


def _check_choices(study: Study, case: FoamCase) -> None:
    for name in sorted({name for value in case.values for name in value.names}):
        variable, _, column = name.partition(".")
        given: Any = (study.variables[variable].values or []) if variable in study.variables else []
        texts = [row.get(column) for row in given.values()] if column and isinstance(given, dict) else given
        places = [("variables", variable, text) for text in texts]
        places.append(("parameters", name, study.parameters.get(name)))
        for table, key, text in places:
            if isinstance(text, str) and not is_plain(text) and not _is_quantity(text):
                raise InputError(not_plain(text), key=(table, key))


def _is_quantity(text: str) -> bool:
    """Text such as "5 m/s" may yet become a number. If it does not, its design is invalid."""
    return bool(re.fullmatch(r"[-+.\d][\d.eE+-]*\s*[^\s;#$\"{}(),\d][^;#$\"{},]*", text))


def _check_edits_are_used(case: FoamCase, commands: str) -> None:
    """Otherwise every design would be solved on the same old mesh or fields."""
    for name in case.edits:
        found = re.search(r"/(blockMesh|snappyHexMesh|setFields|topoSet)Dict(\.gz)?$", name)
        if found and found[1] not in commands:
            raise InputError(f"{name} is set, but {found[1]} is never run. Add it to run.")


def _remarks(table: FoamTable, case: FoamCase) -> tuple[str, ...]:
    if table.allow_unconverged:
        return (
            "allow_unconverged is set, so a design is accepted even if it does not meet its residual "
            "controls.",
        )
    if contents.is_steady(case) and not contents.has_residual_controls(case):
        return (
            "The case is steady, but fvSolution has no residualControl, so its convergence is not checked.",
        )
    return ()


def _require_programs(solver: FoamSolver, folder: Path) -> None:
    if "PATH" in solver.env and solver.env["PATH"].names:
        return
    environment = environment_with({"PATH": solver.env["PATH"].fill({})} if "PATH" in solver.env else {})
    for first, *others in solver.commands:
        program = (
            others[2].text
            if first.text == "mpirun" and others[:1] and others[0].text == "-np" and others[2:]
            else ""
        )
        for name in (first.text, program):
            if name.startswith("./") and name[2:] in solver.case.directory.files:
                name = "foamDictionary" if "RunFunctions" in solver.case.text(name[2:]) else ""
            if name and not re.match(r"-|\./|.*\{\{", name) and not find_program(name, folder, environment):
                installed = find_program("blockMesh", folder, environment)
                remedy = "Check its name, or give its full path." if installed else INSTALL
                raise InputError(f"the program {name!r} was not found. {remedy}", key=("openfoam", "run"))
