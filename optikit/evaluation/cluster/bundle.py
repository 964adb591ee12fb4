"""The user's files that workers need, chosen and read on the run's side."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from optikit.core.outcome import Outcome
from optikit.errors import InputError, OptikitError
from optikit.evaluation.cluster.file_copies import CopiedPath, FileCopy
from optikit.evaluation.declared import contents, declared_names
from optikit.evaluation.executor import Job, Workload

MAX_BYTES = 200_000_000
MAX_FILES = 10_000


class FileBundle:
    """A worker keeps each file under its whole path on this machine, so "../weather" is still found."""

    def __init__(self, workload: Workload, sources: Mapping[str, str] | None = None) -> None:
        """`sources` are the digests of modules that travel with the workload, which every design reads."""
        self._sources = dict(sources or {})
        self._folder = workload.folder.resolve()
        self._file_inputs = [
            {each.name for each in model.inputs if each.kind == "file"} for model in workload.models
        ]
        self.study_folder = self._name(self._folder)
        """Where the study's folder lies among a worker's copies."""
        self.stamps: dict[str, tuple[int, int]] = {}
        """The size and time of all that workers should have, by the name of its copy."""
        self.size = 0
        self._paths: dict[str, Path] = {}
        self._copied_paths: dict[str, CopiedPath] = {}
        for index, name in enumerate(declared_names(workload)):
            path = self._folder / name
            for each in contents(path) if path.is_dir() else [path]:
                self._add(each, ("evaluation", "files", index))

    def add_inputs(self, jobs: Sequence[Job]) -> None:
        """Add the files that these jobs name, or that have changed since."""
        named = {
            (text, name in self._file_inputs[job.model])
            for job in jobs
            for name, value in job.inputs.items()
            for text in _texts(value)
        }
        for text, is_file_input in sorted(named):
            path = self._folder / text
            if os.path.isfile(path) and (is_file_input or self._is_inside(path)):  # noqa: PTH113 - never raises
                self._add(path, ("evaluation", "scheduler"))
                if Path(text).is_absolute():
                    self._copied_paths[text] = CopiedPath(self._name(path))

    def for_worker(self, job: Job) -> Job:
        """The job with its whole paths marked, for the worker to replace them with those of its copies."""
        return job._replace(inputs=self._mark(job.inputs)) if self._copied_paths else job

    def missing(self, uploaded: Mapping[str, tuple[int, int]]) -> list[FileCopy]:
        return [self._read(name) for name, stamp in self.stamps.items() if uploaded.get(name) != stamp]

    def with_original_paths(self, outcome: Outcome, copy_root: str) -> Outcome:
        """An outcome from a worker, naming the user's own files rather than their copies in `copy_root`."""
        if not (self._sources or outcome.reads or outcome.message or outcome.log):
            return outcome
        reads = dict(self._sources)
        for name, digest in outcome.reads.items():
            copy = (
                name.removeprefix(f"{copy_root}/")
                if Path(name).is_absolute()
                else f"{self.study_folder}/{name}"
            )
            if copy in self._paths:
                own = self._paths[copy]
                inside = own.is_relative_to(self._folder)
                reads[(own.relative_to(self._folder) if inside else own).as_posix()] = digest
            elif Path(copy).is_absolute():  # from the worker's own disk; anything else, the model made
                reads[name] = digest
        message, log = (
            text.replace(f"{copy_root}/{self.study_folder}", str(self._folder)).replace(f"{copy_root}/", "/")
            for text in (outcome.message, outcome.log)
        )
        return replace(outcome, reads=reads, message=message, log=log)

    def _is_inside(self, path: Path) -> bool:
        return any(
            each.is_relative_to(self._folder) for each in (Path(os.path.normpath(path)), path.resolve())
        )

    def _mark(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: self._mark(each) for key, each in value.items()}
        if isinstance(value, list):
            return [self._mark(each) for each in value]
        return self._copied_paths.get(value, value) if isinstance(value, str) else value

    def _add(self, path: Path, key: tuple[str | int, ...]) -> None:
        name, stat = self._name(path), path.stat()
        size = 0 if path.is_dir() else stat.st_size
        self.size += size - self.stamps.get(name, (0, 0))[0]
        self.stamps[name], self._paths[name] = (size, stat.st_mtime_ns), path
        if self.size > MAX_BYTES or len(self.stamps) > MAX_FILES:
            raise InputError(
                f"with {path}, the files for the workers exceed the limit of {MAX_BYTES // 10**6} MB or "
                f"{MAX_FILES:,} files. Put large data on the workers' own disks.",
                key=key,
            )

    def _read(self, name: str) -> FileCopy:
        path = self._paths[name]
        try:
            stat = path.stat()
            return FileCopy(name, None if path.is_dir() else path.read_bytes(), stat.st_mode, stat.st_mtime)
        except OSError as error:
            raise OptikitError(f"cannot send {path} to the workers: {error.strerror}.") from None

    @staticmethod
    def _name(path: Path) -> str:
        return "/".join(Path(os.path.normpath(path)).parts[1:]) or "."


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)
