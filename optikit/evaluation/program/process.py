"""Finding and running a program. The worker around it handles timeouts and leftover child processes."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path, PurePath

from optikit.errors import SolverFailed

LOG = "solver.log"
WINDOWS = os.name == "nt"

_BATCH_SUFFIXES = (".bat", ".cmd")
_WINDOWS_SUFFIXES = (".com", ".exe", *_BATCH_SUFFIXES)
_STOP_SIGNALS = {1: "SIGHUP", 2: "SIGINT", 15: "SIGTERM"}
_STATUS_CONTROL_C_EXIT = 0xC000013A
_ERROR_LINE = re.compile(r"\b(severe|fatal|error)\b", re.IGNORECASE)
_ERROR_LINES = 6
_TAIL_SECONDS = 0.25
_TAIL_BYTES = 4000  # twice this, and the folder's name, fit in a row's log


def find_program(name: str, folder: Path, environment: Mapping[str, str]) -> str | None:
    """A bare name is looked for on the PATH, and any other relative to the design's folder."""
    is_path = "/" in name or os.sep in name
    if (
        WINDOWS
    ):  # shutil.which would look in the working directory, and before Python 3.12 add no .exe to a path
        entries = [""] if is_path else filter(None, environment.get("PATH", "").split(";"))
        paths = (folder / entry.strip('"') / each for entry in entries for each in file_names(name))
        return next((str(path.absolute()) for path in paths if path.is_file()), None)
    found = shutil.which(str(folder / name) if is_path else name, path=environment.get("PATH"))
    return found and str(Path(found).absolute())


def file_names(program: str) -> list[str]:
    """The names that a program's file may have. On Windows, a command may leave out the suffix."""
    if not WINDOWS or program.lower().endswith(_WINDOWS_SUFFIXES):
        return [program]
    return [*(program + suffix for suffix in _WINDOWS_SUFFIXES), program]


def environment_with(variables: Mapping[str, str]) -> dict[str, str]:
    """This process's environment, and these. On Windows, Path and PATH are one variable."""
    return {**os.environ, **{name.upper() if WINDOWS else name: value for name, value in variables.items()}}


def command_line(program: str, arguments: Sequence[str]) -> list[str] | str:
    """What to give Popen, so that each argument arrives as one value.

    Windows runs a batch file through cmd.exe, which splits arguments at , ; and = too. It expands % even in
    quotes, and reads the other operators again wherever the file uses an argument, so those are refused.
    """
    if not (WINDOWS and program.lower().endswith(_BATCH_SUFFIXES)):
        return [program, *arguments]
    if unsafe := re.search(r'["%!^&|<>\r\n]', "".join(arguments)) or re.search("%", program):
        raise SolverFailed(
            f"{PurePath(program).name} is a batch file, so Windows would read the {unsafe[0]!r} in its "
            "command as an instruction. Put the value in a template, or run the program itself."
        )
    words = [word if re.fullmatch(r"[\w.+:/\\-]+", word) else f'"{word}"' for word in arguments]
    line = " ".join([f'"{program}"', *words])
    return f'"{os.environ.get("COMSPEC", "cmd.exe")}" /d /v:off /s /c "{line}"'


def run_commands(commands: Sequence[Sequence[str]], folder: Path, variables: Mapping[str, str]) -> None:
    """Run each in turn, with all that they print in the folder's log. Raises SolverFailed if one fails."""
    environment = environment_with({"PWD": str(folder), **variables})
    tail = _LogTail(folder)
    with (folder / LOG).open("ab") as log:
        for name, *arguments in commands:
            label = PurePath(name).name
            if (program := find_program(name, folder, environment)) is None:
                raise SolverFailed(f"the program {label!r} was not found, or is not executable")
            try:
                process = subprocess.Popen(
                    command_line(program, arguments),
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=subprocess.STDOUT,
                )
            except OSError as error:
                raise SolverFailed(f"{label} could not be started: {error.strerror}") from None
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_TAIL_SECONDS)
                tail.print_new_lines()
            if process.returncode:
                raise SolverFailed(f"{label} {_describe_exit(process.returncode)}")


def print_error_files(folder: Path, inputs: Container[str]) -> None:
    """Put the errors from a failed program's .err files in the row's log, which outlasts the folder."""
    for path in sorted(each for each in folder.glob("*.err") if each.name not in inputs)[:2]:
        with suppress(OSError), path.open(encoding="utf-8", errors="replace") as stream:
            lines = (line.strip()[:300] for line in stream if _ERROR_LINE.search(line))
            if found := list(islice(lines, _ERROR_LINES)):
                _print("\n".join([f"{path.name} says:", *found, ""]))


class _LogTail:
    """Prints the log's end as it grows, so that a row has it even if the worker is killed at a timeout."""

    def __init__(self, folder: Path) -> None:
        self._log, self._heading = folder / LOG, f"Folder: {folder}"
        self._position = self._since_heading = 0
        _print(self._heading + "\n")

    def print_new_lines(self) -> None:
        with suppress(FileNotFoundError), self._log.open("rb") as stream:
            start = max(self._position, stream.seek(0, os.SEEK_END) - _TAIL_BYTES)
            stream.seek(start)
            appended = stream.read(_TAIL_BYTES)
            if appended and (start > self._position or self._since_heading > _TAIL_BYTES):
                _print(f"\n[...] {self._heading}\n")
                self._since_heading = 0
            _print(appended.decode(errors="replace"))
            self._position, self._since_heading = start + len(appended), self._since_heading + len(appended)


def _print(text: str) -> None:
    """Windows adds its own CR to each line, and its code page may lack a character."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    text = re.sub(r"\r{1,2}(?=\n|\Z)", "", text)
    print(text.encode(encoding, "replace").decode(encoding), end="", flush=True)


def _describe_exit(code: int) -> str:
    """A signal that asks a program to stop is named, because the executor looks for that name."""
    if -code in _STOP_SIGNALS:
        return f"was stopped by {_STOP_SIGNALS[-code]}"
    if code - 128 in _STOP_SIGNALS:  # as a shell or mpirun reports its child's signal
        return f"exited with code {code}, as after {_STOP_SIGNALS[code - 128]}"
    if code == _STATUS_CONTROL_C_EXIT:
        return "was stopped by Ctrl+C (SIGINT)"
    if code >= 0xC0000000:
        return f"crashed (Windows status 0x{code:X})"
    if code > 0:
        return f"exited with code {code}"
    name = {each.value: each.name for each in signal.Signals}.get(-code, f"signal {-code}")
    return f"was killed ({name}), perhaps for lack of memory" if name == "SIGKILL" else f"crashed ({name})"
