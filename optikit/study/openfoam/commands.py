"""The commands that run a case, on one core or several."""

import re
import shlex
from typing import Any

from optikit.errors import InputError, under
from optikit.evaluation.openfoam.case import CONTROL, FoamCase
from optikit.evaluation.openfoam.solver import is_solver
from optikit.evaluation.program.case import CaseFile
from optikit.evaluation.program.template import Template
from optikit.study.openfoam.contents import BLOCK_MESH, regions
from optikit.study.solver.folder_model import word_template

DECOMPOSITION = "system/decomposeParDict"

_LAUNCHERS = ("mpirun", "mpiexec")
_SCOTCH = (
    "FoamFile {{ version 2.0; format ascii; class dictionary; object decomposeParDict; }}\n"
    "numberOfSubdomains {};\nmethod scotch;\n"
)

Commands = list[list[str]]


def listed_commands(given: Any, case: FoamCase) -> Commands:
    """What `run` lists. Left out, it is the case's Allrun, or else its mesher and its solver."""
    if given is None:
        return _usual_commands(case)
    if not isinstance(given, list) or not given:
        raise InputError('should list the commands, as in ["blockMesh", "simpleFoam"].')
    commands = []
    for index, command in enumerate(given):
        with under(index):
            commands.append(_words(command, case))
    return commands


def _usual_commands(case: FoamCase) -> Commands:
    if "Allrun" in case.directory.files:
        return [["./Allrun"]]
    if not (application := case.word(CONTROL, "application")):
        raise InputError(
            'the case names no application. Add run = ["blockMesh", "simpleFoam"], or a similar list.'
        )
    has_mesh = bool(case.copies("constant/polyMesh/points"))
    others = [
        name for name in case.names() if re.fullmatch(r"system/(snappyHexMesh|setFields|topoSet)Dict", name)
    ]
    if others:
        raise InputError(f"the case has {others[0]} and no Allrun. List its commands in run, in their order.")
    meshes = any(map(case.copies, BLOCK_MESH)) and (
        not has_mesh or any("blockMeshDict" in e for e in case.edits)
    )
    if not (meshes or has_mesh):
        raise InputError("the case has no mesh, no blockMeshDict and no Allrun. List its commands in run.")
    return [*[["blockMesh"]] * meshes, [application]]


def _words(command: Any, case: FoamCase) -> list[str]:
    if isinstance(command, str):
        try:  # a placeholder's own spaces and quotes split nothing
            held = re.findall(r"\{\{.*?\}\}", command)
            words = shlex.split(re.sub(r"\{\{.*?\}\}", "\1", command))
            command = [re.sub("\1", lambda _: held.pop(0), word) for word in words]
        except (ValueError, IndexError):
            raise InputError("a quote is not closed. Close it.") from None
    if not isinstance(command, list) or not command or any(type(w) not in (str, int, float) for w in command):
        raise InputError('should be a command in quotes, as in "snappyHexMesh -overwrite".')
    words = [str(word) for word in command]
    if operator := next((word for word in words if word in ("|", ">", ">>", "&&", "&", ";", "2>&1")), None):
        raise InputError(f"no shell is used, so {operator} would do nothing. List each command by itself.")
    return [f"./{words[0]}" if words[0] in case.directory.files else words[0], *words[1:]]


def command_text(commands: Commands, case: FoamCase) -> str:
    """All that will be run, scripts included, for looking a program up in it."""
    own = [word.removeprefix("./") for command in commands for word in command[:2]]
    scripts = "".join(case.script(name) for name in own if name in case.directory.files)
    return "\n".join([*map(" ".join, commands), scripts])


def on_cores(commands: Commands, case: FoamCase, cores: int | None) -> tuple[Commands, int]:
    """The commands with each solver spread over `cores`, and how many cores they use."""
    text = command_text(commands, case)
    if re.search(rf"\b(runParallel|{'|'.join(_LAUNCHERS)})\b", text):
        return commands, _own_cores(text, case, cores)
    if cores is None or cores == 1:
        return commands, 1
    application = case.word(CONTROL, "application")
    solves = [is_solver(command[0]) or command[0] == application for command in commands]
    if not any(solves):
        raise InputError("no solver is listed that could be run on several cores. List the commands in run.")
    if case.word(DECOMPOSITION, "numberOfSubdomains") != str(cores):
        for name in (DECOMPOSITION, *(f"system/{region}/decomposeParDict" for region in regions(case))):
            if any(copy in case.edits for copy in case.copies(name)):
                raise InputError(f"differs from numberOfSubdomains in {name}. Make them equal.")
            case.directory.files[name] = CaseFile(_SCOTCH.format(cores).encode(), executable=False)
    every = ["-allRegions"] if case.copies("constant/regionProperties") else []
    spread: Commands = []
    for command, is_solving in zip(commands, solves, strict=True):
        if is_solving and command[0] != "potentialFoam" and "-postProcess" not in command:
            spread += [
                ["decomposePar", "-force", *every],
                ["mpirun", "-np", str(cores), *command, "-parallel"],
                ["reconstructPar", "-latestTime", *every],
            ]
        else:
            spread.append(command)
    return spread, cores


def _own_cores(text: str, case: FoamCase, cores: int | None) -> int:
    """Of commands that start MPI themselves."""
    stated = re.findall(r"\b(?:mpirun|mpiexec|runParallel)\b[^\n]*? -np? (\d+)", text)
    is_set = any(copy in case.edits for copy in case.copies(DECOMPOSITION))
    stated += [] if is_set else re.findall(r"^\d+$", case.word(DECOMPOSITION, "numberOfSubdomains"))
    if not stated:
        if cores is None:
            raise InputError("missing. The case runs in parallel, so say how many cores it uses.")
        return cores
    used = max(map(int, stated))
    if cores not in (None, used):
        raise InputError(
            f"the case's own commands use {used} cores. Remove cores, or set numberOfSubdomains of "
            f"{DECOMPOSITION} in [openfoam.set]."
        )
    return used


def as_templates(commands: Commands, known: list[str]) -> list[list[Template]]:
    return [[word_template(word, known) for word in command] for command in commands]
