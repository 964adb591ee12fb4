"""From a study's [solver] table to an ordinary model, with every mistake found before any work."""

import posixpath
import re
from fnmatch import fnmatchcase
from pathlib import PureWindowsPath
from typing import Any

from optikit.core.expression import Expression
from optikit.core.model import FIDELITIES, Model
from optikit.errors import InputError, under, unknown
from optikit.evaluation.program.case import CaseDirectory
from optikit.evaluation.program.numerals import AXES
from optikit.evaluation.program.process import LOG
from optikit.evaluation.program.readings import OutputReader, SuccessCheck
from optikit.evaluation.program.selection import Selection
from optikit.evaluation.program.solver import ProgramSolver
from optikit.evaluation.program.template import Template
from optikit.study.schema import OutputTable, SolverTable, Study
from optikit.study.solver.folder_model import (
    env_templates,
    folder_model,
    placeholder_names,
    value_names,
    word_template,
)


def solver_model(study: Study) -> Model:
    table = study.solver
    assert table is not None
    with under("solver"):
        solvers = _solvers(study, table)
    return folder_model(
        study, "solver", table, solvers, table.outputs, name="outside solver", remarks=_remarks(solvers)
    )


def _remarks(solvers: dict[str, ProgramSolver]) -> tuple[str, ...]:
    for solver in solvers.values():
        programs = [PureWindowsPath(command[0].text).stem.lower() for command in solver.commands]
        if "energyplus" in programs and not solver.success.file.endswith(".end"):
            return (
                "EnergyPlus can report success after severe errors, and only eplusout.end counts them all. "
                "To fail such a design, write "
                'success = { file = "eplusout.end", contains = [" 0 Severe Errors"] }.',
            )
    return ()


def _solvers(study: Study, table: SolverTable) -> dict[str, ProgramSolver]:
    names, known = value_names(study), placeholder_names(study)
    case, env = _case(study, table, known), env_templates(table, known)
    outputs: dict[str, OutputReader | Expression] = {}
    for name, output in table.outputs.items():
        with under("outputs", name):
            outputs[name] = _output(output, case, [*names, *outputs])
    with under("success"):
        check = table.success
        if "" in (*check.contains, *check.lacks) or (check.file and not check.contains + check.lacks):
            raise InputError('give the text to look for, as in contains = ["converged"].')
        success = SuccessCheck(_result_file(check.file, case), tuple(check.contains), tuple(check.lacks))
    by_fidelity = isinstance(table.command, dict) and bool(table.command)
    solvers = {}
    for level, command in table.command.items() if by_fidelity else [("full", table.command)]:
        with under("command", *[level] * by_fidelity):
            if level not in FIDELITIES:
                raise InputError(unknown("fidelity", level, FIDELITIES))
            commands = _commands(command, known)
        solvers[level] = ProgramSolver(
            case, commands, env, outputs, success, fidelity=level, keep=table.keep, cores=table.cores
        )
    return solvers


def _case(study: Study, table: SolverTable, known: list[str]) -> CaseDirectory:
    case = CaseDirectory()
    for key, sources in (("templates", table.templates), ("files", table.files)):
        for index, source in enumerate(sources):
            with under(key, index):
                path = study.folder / source.replace("\\", "/")
                if "\0" in source or study.folder.resolve().is_relative_to(path.resolve()):
                    raise InputError("name a file or a separate folder, not a folder that holds the study.")
                case.add(path, known if key == "templates" else None)
                if LOG in case.files:
                    raise InputError(
                        f"optikit writes the program's output to {LOG}. "
                        "Remove or rename your file of that name."
                    )
    return case


def _commands(given: Any, known: list[str]) -> list[list[Template]]:
    several = isinstance(given, list) and given and all(isinstance(each, list) for each in given)
    commands = given if several else [given]
    if not all(isinstance(command, list) and command for command in commands):
        raise InputError('should list the program and each argument, as in ["solver", "-i", "case.in"].')
    for command in commands:
        if operator := next((word for word in command if word in ("|", ">", ">>", "&&", "2>&1")), None):
            raise InputError(
                f"no shell is used, so {operator} would do nothing. What is printed goes to {LOG}, "
                'and several commands are written [["mesh"], ["solve"]].'
            )
    return [[word_template(word, known) for word in command] for command in commands]


def _output(table: OutputTable, case: CaseDirectory, known: list[str]) -> OutputReader | Expression:
    ways: dict[Any, Any] = {"json": table.json_path, "csv": table.csv, "regex": table.regex}
    ways["formula"] = table.formula
    given = [(kind, how) for kind, how in ways.items() if how is not None]
    if len(given) != 1:
        raise InputError("give exactly one of json, csv, regex and formula.")
    kind, selector = given[0]
    with under(kind):
        if kind == "formula":
            return _formula(table, selector, known)
        if kind == "regex":
            _check_regex(selector)
        if kind == "csv" and not (isinstance(selector, str) or (type(selector) is int and selector > 0)):
            raise InputError("should be a column's heading in quotes, or its number from 1.")
    reduce = table.reduce if "reduce" in table.model_fields_set else None
    return OutputReader(_result_file(table.file, case), kind, selector, reduce, _selection(table, kind))


def _selection(table: OutputTable, kind: str) -> Selection:
    def is_count(value: Any) -> bool:
        return type(value) is int and value != 0

    def is_text(value: Any) -> bool:
        return isinstance(value, str) and bool(value.strip())

    after = table.after if isinstance(table.after, list) else [table.after]
    count = "a number from 1 (-1 is the last)"
    rules = {
        "after": (("csv", "regex"), all(map(is_text, after)), "a text in quotes, or a list of texts"),
        "table": (("csv", "regex"), is_count(table.table), count),
        "row": (("csv",), is_text(table.row) or is_count(table.row), f"a row's label in quotes, or {count}"),
        "component": (
            ("csv", "regex", "json"),
            table.component in (*AXES, "magnitude") or is_count(table.component),
            f'"x", "y", "z", "magnitude", or {count}',
        ),
    }
    for key, (kinds, valid, expected) in rules.items():
        if getattr(table, key) is not None and not (valid and kind in kinds):
            problem = f"should be {expected}." if kind in kinds else f"cannot be used with {kind}. Remove it."
            raise InputError(problem, key=(key,))
    return Selection(tuple(filter(None, after)), table.table, table.row, table.component, table.decimal)


def _formula(table: OutputTable, text: str, known: list[str]) -> Expression:
    if table.file is not None or table.reduce != "last":
        raise InputError("a formula reads no file. Remove file and reduce.")
    for key in ("after", "table", "row", "component", "decimal"):
        if getattr(table, key) is not None:
            raise InputError(f"a formula reads no file. Remove {key}.")
    formula = Expression(text)
    for name in formula.names:
        if name not in known:
            raise InputError(unknown("input or earlier output", name, known))
    return formula


def _check_regex(pattern: str) -> None:
    try:
        groups = re.compile(pattern).groups
    except (re.error, RecursionError, OverflowError) as error:
        raise InputError(f"not a regular expression: {error}. Correct it.") from None
    if groups != 1:
        raise InputError(
            "needs one group, around the number, as in 'loss = (\\S+)'. Write other groups as (?:...)."
        )


def _result_file(name: str | None, case: CaseDirectory) -> str:
    if name is None:
        return LOG
    path = posixpath.normpath(name.replace("\\", "/"))
    if PureWindowsPath(path).anchor or path.split("/")[0] in (".", "..") or "\0" in path:
        raise InputError(f"{name!r} is not inside the design's folder. Name a file there.", key=("file",))
    if "**" in path:
        raise InputError("write one * for each folder or name that varies, not **.", key=("file",))
    if path in case.files or ("*" in path and any(_matches(each, path) for each in case.files)):
        raise InputError(
            f"{name} is also an input file, so an old result could be mistaken for a new one. "
            "Remove the old file.",
            key=("file",),
        )
    return path


def _matches(name: str, pattern: str) -> bool:
    return name.count("/") == pattern.count("/") and fnmatchcase(name, pattern)
