"""A case without the results of earlier runs, and with the entries that each design sets."""

import gzip
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from optikit.errors import InputError, InvalidDesign, unknown
from optikit.evaluation.openfoam.dictionary import Step, parse, resolve, unpacked, with_words
from optikit.evaluation.program.case import MAX_BYTES, CaseDirectory, CaseFile
from optikit.evaluation.program.process import LOG
from optikit.evaluation.program.template import Template

CONTROL = "system/controlDict"

_TIME = re.compile(r"-?\d+(\.\d*)?(e[-+]?\d+)?")
_RESULTS = re.compile(r"processors?\d.*|postProcessing|dynamicCode|VTK|log|logs|log\..*|.*\.log|\..*")
_MARKER = re.compile(rb"optikitEntry(\d+)_(;?)")
_PLAIN = re.compile(r"[A-Za-z0-9_ .+\-:(),\[\]]+")


def times_in(folder: Path) -> list[str]:
    """The names of the time folders, earliest first."""
    names = (path.name for path in folder.iterdir() if _TIME.fullmatch(path.name) and path.is_dir())
    return sorted(names, key=float)


def is_plain(text: str) -> bool:
    """Whether OpenFOAM takes this text as words, numbers and lists, and as nothing more."""
    if not (text.strip() and _PLAIN.fullmatch(text)):
        return False
    replaced = 1
    while replaced:  # a comma may stand only within a word such as div(phi,U)
        text, replaced = re.subn(r"(?<=[A-Za-z])\([^()\[\] ]*\)|\([^()\[\],]*\)|\[[^()\[\],]*\]", "", text)
    return not re.search(r"[()\[\],]", text)


def not_plain(text: str) -> str:
    return (
        f"{text[:60]!r} would be read as syntax in an OpenFOAM dictionary. A value may hold only words, "
        "numbers and lists in closed brackets."
    )


@dataclass
class FoamCase:
    """Held in memory, so that a worker needs no copy of the user's folder."""

    directory: CaseDirectory
    start: str
    """The time folder that holds the initial fields."""
    values: list[Template] = field(default_factory=list)
    """What the markers in the edited files stand for, by their numbers."""
    edits: dict[str, dict[tuple[Step, ...], int]] = field(default_factory=dict)
    _marked: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: Path) -> "FoamCase":
        if not any((folder / f"{CONTROL}{suffix}").is_file() for suffix in ("", ".gz")):
            problem = f"has no {CONTROL}" if folder.is_dir() else "is not a folder"
            raise InputError(f"{folder} {problem}. Name the folder of an OpenFOAM case.")
        times, directory = times_in(folder), CaseDirectory()
        start = _start_time(folder, times)
        for path in sorted(folder.iterdir()):
            if _RESULTS.fullmatch(path.name) or path.name == LOG or path.name in set(times) - {start}:
                continue
            part, prefix = CaseDirectory(), f"{path.name}/" if path.is_dir() else ""
            part.add(path, None)
            directory.files |= {prefix + name: _runnable(prefix + name, f) for name, f in part.files.items()}
            directory.folders |= {prefix + name for name in part.folders} | ({path.name} if prefix else set())
            if sum(len(file.content) for file in directory.files.values()) > MAX_BYTES:
                raise InputError(
                    f"{path} makes the case larger than the limit of {MAX_BYTES / 1e6:g} MB. "
                    "Remove the mesh, and let the run make it."
                )
        return cls(directory, start)

    def restore_originals(self) -> None:
        """Let 0.orig stand for a missing 0, and T.orig for a missing T."""
        files, folders = self.directory.files, self.directory.folders
        restored = {}
        if "0" not in folders:
            folders |= {re.sub(r"^0\.orig(?=/|$)", "0", name) for name in folders}
            restored = {name.replace(".orig", "", 1): name for name in files if name.startswith("0.orig/")}
        for name in files:
            if name.startswith("0/") and name.endswith(".orig") and self.copies(name[:-5])[0] == name:
                restored[name[:-5]] = name
        for name, original in restored.items():
            files[name] = files[original]
            if original in self._marked:
                self._marked[name] = self._marked[original]

    def copies(self, name: str) -> list[str]:
        """The files that can become `name` during a run."""
        stems = [name, f"{name}.orig", *(["0.orig" + name[1:]] if name.startswith("0/") else [])]
        return [each for stem in stems for each in (stem, f"{stem}.gz") if each in self.directory.files]

    def names(self) -> list[str]:
        """Every file, by the name under which OpenFOAM reads it."""
        names = (re.sub(r"(\.orig)?(\.gz)?$", "", name) for name in self.directory.files)
        return list(dict.fromkeys(re.sub(r"^0\.orig/", "0/", name) for name in names))

    def text(self, name: str) -> str:
        """Empty if there is no such file."""
        copies = self.copies(name)
        return (
            unpacked(copies[0], self.directory.files[copies[0]].content).decode("latin-1") if copies else ""
        )

    def entries(self, name: str) -> Mapping[Any, Any]:
        """Empty if there is no such file, or foamlib cannot read it."""
        try:
            return parse(name, self.text(name).encode("latin-1"))
        except InputError:
            return {}

    def word(self, name: str, keyword: str) -> str:
        """The text of a simple entry, even in a file that foamlib cannot read. Empty if there is none."""
        return _word(self.text(name), keyword)

    def script(self, name: str) -> str:
        """The text of a script of the case and of those that it names, without comments."""
        texts, waiting = {}, [name]
        while waiting:
            current = waiting.pop()
            texts[current] = re.sub(r"(?m)(^|\s)#.*", "", self.text(current))
            words = {word.removeprefix("./") for word in texts[current].split()}
            waiting += [
                word for word in words if "/" not in word and word in self.directory.files.keys() - texts
            ]
        return "\n".join(texts.values())

    def set(self, name: str, path: str, value: Template) -> None:
        """Let each design fill the entry at `path` of the file `name`."""
        if not (copies := self.copies(name)):
            raise InputError(unknown("file", name, self.names()[:200]))
        for copy in copies:
            content = self.directory.files[copy].content
            steps, edits = resolve(parse(copy, content), path), self.edits.setdefault(copy, {})
            if any(steps[: len(other)] == other[: len(steps)] for other in edits):
                raise InputError("another line sets this entry, or a part of it. Remove one of them.")
            edits[steps] = len(self.values)
            words = {each: f"optikitEntry{number}_" for each, number in edits.items()}
            self._marked[copy] = with_words(copy, content, words)
        self.values.append(value)

    def write(self, folder: Path, values: Mapping[str, Any]) -> None:
        filled = [_fill(template, values) for template in self.values]

        def entry(marker: re.Match[bytes]) -> bytes:
            text = filled[int(marker[1])]
            return text if text.startswith(b"{") else text + marker[2]  # no semicolon follows a dictionary

        self.directory.write(folder, values)
        for name, marked in self._marked.items():
            content = _MARKER.sub(entry, marked)
            (folder / name).write_bytes(gzip.compress(content, mtime=0) if name.endswith(".gz") else content)

    def summary(self) -> list[Any]:
        edits = {name: sorted(map(repr, each.items())) for name, each in self.edits.items()}
        return [self.directory.summary(), edits, [value.text for value in self.values]]


def _fill(template: Template, values: Mapping[str, Any]) -> bytes:
    for name in sorted(template.names):
        if isinstance(text := values.get(name), str) and not is_plain(text):
            raise InvalidDesign(f"{name} = {not_plain(text)}")
    return template.fill(values).strip().removesuffix(";").encode()


def _word(text: str, keyword: str) -> str:
    found = re.findall(
        rf"(?:^|[;\s]){keyword}\s+([^;\s]+)\s*(?=;)", re.sub(r"(?s)/\*.*?\*/|//[^\n]*", " ", text)
    )
    return found[0].strip('"') if found else ""


def _start_time(folder: Path, times: list[str]) -> str:
    """A case may start from a later time on purpose. `latestTime` would only find old results."""
    control = folder / CONTROL
    text = control.read_text(encoding="latin-1") if control.is_file() else ""
    stated = _word(text, "startTime")
    if _word(text, "startFrom") == "startTime" and _TIME.fullmatch(stated):
        for name in times:
            if float(name) == float(stated):
                return name
    return "0" if "0" in times or (folder / "0.orig").is_dir() or not times else times[0]


def _runnable(name: str, file: CaseFile) -> CaseFile:
    """A script that has passed through Windows or a zip file has lost its mode, and may have gained CRs."""
    if not re.fullmatch(r"All[\w.-]+", name) or b"\0" in file.content:
        return file
    content = unpacked("", file.content).replace(b"\r\n", b"\n")
    return replace(file, content=b"#!/bin/sh\n" * (not content.startswith(b"#!")) + content, executable=True)
