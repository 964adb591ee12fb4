"""The files that a design's folder starts with, held in memory."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optikit.errors import InputError, SolverFailed
from optikit.evaluation.program.template import Template
from optikit.files.text import read_bytes

MAX_BYTES = 200_000_000
MAX_FILES = 10_000

_IGNORED_NAMES = (".git", "__pycache__", ".DS_Store", "Thumbs.db")
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's mark begins with UTF-16's


@dataclass(frozen=True)
class CaseFile:
    content: bytes
    executable: bool
    template: Template | None = None
    encoding: str = ""

    def filled(self, values: Mapping[str, Any]) -> bytes:
        if self.template is None:
            return self.content
        return self.template.fill(values).encode(self.encoding, "surrogateescape")


class CaseDirectory:
    """The input files of an outside program, some of them templates, to be written for each design."""

    def __init__(self) -> None:
        self.files: dict[str, CaseFile] = {}
        """By their paths within a design's folder."""
        self.folders: set[str] = set()
        self._size = 0

    def add(self, source: Path, known: list[str] | None) -> None:
        """Take a file, or what a folder holds. Given the `known` names, text files are templates."""
        for name, path in _walk(source, "") if source.is_dir() else [(source.name, source)]:
            if len(self.files) + len(self.folders) >= MAX_FILES:
                raise InputError(f"more than the limit of {MAX_FILES:,} files. Name only those it needs.")
            if name in self.files or (name in self.folders and not path.is_dir()):
                raise InputError(f"two files would both be {name} in a design's folder. Remove one.")
            if path.is_dir():
                self.folders.add(name)
            else:
                self.files[name] = self._read(path, known)

    def _read(self, path: Path, known: list[str] | None) -> CaseFile:
        try:
            if path.exists() and not path.is_file():
                raise InputError("not an ordinary file. Move it away.", file=path)
            if path.exists() and self._size + path.stat().st_size > MAX_BYTES:
                raise InputError(
                    f"makes the solver's files larger than the limit of {MAX_BYTES / 1e6:g} MB. "
                    "Leave it out, and give the program its full path.",
                    file=path,
                )
            content = read_bytes(path, MAX_BYTES)
        except InputError as error:  # the file's mention in the study is the place to mend
            raise InputError(str(error)) from None
        self._size += len(content)
        executable = bool(path.stat().st_mode & 0o100)
        text, encoding = decode(content) if known is not None else ("", "")
        if known is None or "{{" not in text or "\0" in text:
            return CaseFile(content, executable)
        return CaseFile(content, executable, Template(text, known, path), encoding)

    def summary(self) -> list[Any]:
        """All that can change a result, and nothing of where the files came from."""
        files = [
            (name, hashlib.sha256(file.content).hexdigest(), file.template is not None)
            for name, file in sorted(self.files.items())
        ]
        return [files, sorted(self.folders)]

    def write(self, folder: Path, values: Mapping[str, Any]) -> None:
        for name in sorted(self.folders):
            (folder / name).mkdir()
        for name, file in self.files.items():
            try:
                (folder / name).write_bytes(file.filled(values))
            except UnicodeEncodeError:
                raise SolverFailed(f"a value cannot be written in {name}: save it as UTF-8") from None
            if file.executable:
                (folder / name).chmod((folder / name).stat().st_mode | 0o111)


def decode(content: bytes) -> tuple[str, str]:
    """Text and an encoding that gives the same bytes back, with their byte-order mark and line ends."""
    wide = [each for each in _WIDE_ENCODINGS if content.startswith("\ufeff".encode(each))]
    start = content[:200]
    if not wide and start.count(0) > len(start) // 4:
        wide = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in (*wide, "utf-8"):
        try:
            return content.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    return content.decode("cp1252", "surrogateescape"), "cp1252"


def _walk(folder: Path, prefix: str, ancestors: tuple[Path, ...] = ()) -> Iterator[tuple[str, Path]]:
    if folder.resolve() in ancestors:
        raise InputError(f"{folder} is a link to a folder that holds it. Remove the link.")
    try:
        paths = sorted(path for path in folder.iterdir() if path.name not in _IGNORED_NAMES)
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}.") from None
    for path in paths:
        yield prefix + path.name, path
        if path.is_dir():
            yield from _walk(path, f"{prefix}{path.name}/", (*ancestors, folder.resolve()))
