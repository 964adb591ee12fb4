"""What the served page shows: one run or several, read again whenever a store has changed."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Lock
from typing import Any

from optikit.errors import InputError
from optikit.report.explorer.dataset import MOST_RUNS, packed, run_names
from optikit.report.explorer.series import curves
from optikit.report.explorer.sketches import sketches
from optikit.report.labels import unit
from optikit.report.markup import Html, remark, tag
from optikit.report.page import parts, report
from optikit.report.reported_run import ReportedRun, planned, stored
from optikit.report.served import what_if
from optikit.report.served.server import Call
from optikit.results.results import Results, load
from optikit.results.sensitivity_file import FILE_NAME
from optikit.store.connection import STORE_NAME, in_use
from optikit.study.plan import Plan, make_plan
from optikit.study.schema import as_study


@dataclass(frozen=True)
class _Snapshot:
    version: str
    studies: str
    """Changes when rows and variables may no longer be the same ones."""
    reported_runs: list[ReportedRun]
    engines: list[what_if.QuickModel]
    faults: list[str]
    parts: dict[str, Html]
    data: str


class Session:
    """The first folder's run has the recommendation and the sliders. `plan` is its study, if given."""

    def __init__(
        self, folders: Sequence[Path], plan: Plan | None = None, surrogates: Sequence[str] = ()
    ) -> None:
        self._home = Path.cwd()  # a user's function changes it while it runs
        self._folders = list(
            dict.fromkeys(
                self._home / (each.parent if each.suffix == ".sqlite" else each) for each in folders
            )
        )
        if len(self._folders) > MOST_RUNS:
            raise InputError(
                f"at most {MOST_RUNS} runs can be overlaid, not {len(self._folders)}. Leave some out."
            )
        self._plan, self._snapshot_lock, self._solving_lock = plan, Lock(), Lock()
        self._snapshot: _Snapshot | None = None
        self._surrogates = surrogates
        if faults := self._read().faults:
            raise InputError(faults[0])

    @property
    def calls(self) -> dict[str, Call]:
        return {
            "/news": self._news,
            "/sketches": self._sketches,
            "/series": self._series,
            "/what-if": self._what_if,
        }

    def page(self) -> bytes:
        now = self._read()
        seen = {"data-version": now.version, "data-studies": now.studies}
        status = tag("p", self._status(now), id="following", class_="remark", **seen)
        return report(now.reported_runs[0].results.name, now.parts, now.data, (status, self._panel(now)))

    def _news(self, request: dict[str, Any]) -> dict[str, Any]:
        now = self._read()
        news = {} if request.get("version") == now.version else {"parts": now.parts, "data": now.data}
        return {"version": now.version, "studies": now.studies, "status": self._status(now), **news}

    def _sketches(self, request: dict[str, Any]) -> Any:
        reported_run, row = self._design(request)
        return sketches(reported_run.model, reported_run.row_inputs(row))

    def _series(self, request: dict[str, Any]) -> Any:
        reported_run, row = self._design(request)
        results = reported_run.results
        return curves(results, dict(results.read_series([row]))[row]) if results.series_names else []

    def _design(self, request: dict[str, Any]) -> tuple[ReportedRun, int]:
        assert self._snapshot
        reported_runs = self._snapshot.reported_runs
        reported_run = reported_runs[_place(request.get("run"), len(reported_runs), "run")]
        return reported_run, _place(request.get("row"), len(reported_run.results.table), "row")

    def _what_if(self, request: dict[str, Any]) -> dict[str, Any]:
        assert self._snapshot
        reported_run, engines = self._snapshot.reported_runs[0], self._snapshot.engines
        engine = engines[_place(request.get("engine"), len(engines), "what-if model")]
        with self._solving_lock:  # models were not written for threads
            return what_if.what_if(reported_run, engine, request.get("values"))

    def _panel(self, now: _Snapshot) -> Html:
        reported_run, engines = now.reported_runs[0], now.engines
        setup = json.dumps(
            {"variables": what_if.controls(reported_run), "engines": [each.label for each in engines]}
        )
        hint = "The sliders start from the clicked design. Nothing is stored." if engines else ""
        none = "" if engines else "For sliders, start optikit explore with --study STUDY or --surrogate FILE."
        return tag(
            "div",
            tag("h3", "What if ", tag("small", hint)),
            *map(remark, now.faults or [none]),
            remark("" if self._plan else _files_hint(reported_run)),
            id="what-if",
            **{"data-setup": setup},
        )

    def _status(self, now: _Snapshot) -> str:
        runs = zip(run_names(now.reported_runs), now.reported_runs, strict=True)
        return " ".join(f"{name}: {_state(reported_run.results)}." for name, reported_run in runs)

    def _read(self) -> _Snapshot:
        with self._snapshot_lock:
            version = str([_file_times(folder) for folder in self._folders])
            if self._snapshot is None or self._snapshot.version != version:
                reported_runs = [stored(load(folder)) for folder in self._folders]
                for other in reported_runs[1:]:
                    _refuse_unlike(reported_runs[0], other)
                studies = str(
                    [(each.results.revision, each.results.study.identity()) for each in reported_runs]
                )
                if self._snapshot and self._snapshot.studies == studies:
                    reported_runs[0] = replace(
                        self._snapshot.reported_runs[0], results=reported_runs[0].results
                    )
                    engines, faults = self._snapshot.engines, self._snapshot.faults
                else:
                    with self._solving_lock:
                        reported_runs[0], engines, faults = self._with_models(reported_runs[0])
                data = packed(reported_runs, drawn=False)
                self._snapshot = _Snapshot(
                    version, studies, reported_runs, engines, faults, parts(reported_runs[0]), data
                )
            return self._snapshot

    def _with_models(
        self, reported_run: ReportedRun
    ) -> tuple[ReportedRun, list[what_if.QuickModel], list[str]]:
        """With its study and its what-if models. One that an edit has made unfit costs only its sliders."""
        engines, faults = [], []
        try:
            if self._plan and self._plan.study.file and self._snapshot:
                self._plan = make_plan(as_study(self._home / self._plan.study.file))
            reported_run = _with_study(reported_run, self._plan) if self._plan else reported_run
        except InputError as error:
            faults.append(str(error))
        for name in self._surrogates:
            try:
                engines.append(what_if.surrogate_quick_model(name, self._home, reported_run))
            except InputError as error:
                faults.append(str(error))
        return reported_run, engines + what_if.own_quick_models(reported_run), faults


def _state(results: Results) -> str:
    if in_use(results.folder):
        return "running; this page updates itself"
    return "finished" if results.finished else "stopped"


def _files_hint(reported_run: ReportedRun) -> str:
    """The store does not know the study's folder, where a variable's files are."""
    declared = reported_run.model.inputs if reported_run.model else ()
    names = [each.name for each in declared if each.kind == "file" and each.name in reported_run.space.names]
    return f"To find the files of {', '.join(names)} beside the study, give --study STUDY." if names else ""


def _file_times(folder: Path) -> list[tuple[int, int]]:
    """Changes with the store. A reader may leave an empty log behind, which is no change."""
    stamps = []
    for name in (STORE_NAME, f"{STORE_NAME}-wal", FILE_NAME):
        with suppress(OSError):
            if (found := (folder / name).stat()).st_size:
                stamps.append((found.st_mtime_ns, found.st_size))
    return stamps


def _place(given: Any, count: int, what: str) -> int:
    if type(given) is not int or not 0 <= given < count:
        raise InputError(f"There is no such {what}. Reload the page.")
    return given


def _with_study(reported_run: ReportedRun, plan: Plan) -> ReportedRun:
    results = reported_run.results
    if plan.by_hand:
        raise InputError(
            "is solved by hand, so the sliders cannot solve it. Use --surrogate.", file=plan.study.file
        )
    if plan.study.program_tables:
        raise InputError(
            "runs an outside program, which is too slow for sliders. Use --surrogate.", file=plan.study.file
        )
    if plan.model.name != results.study.model or list(plan.space.names) != results.variables:
        raise InputError(
            f"has another model or other variables than {results.folder}. Name that run's study.",
            file=plan.study.file,
        )
    return planned(results, plan)


def _refuse_unlike(first: ReportedRun, other: ReportedRun) -> None:
    ours, theirs = first.results, other.results
    if not any(name in theirs.table for name in ours.objectives):
        raise InputError(
            f"has none of {ours.folder}'s objectives ({', '.join(ours.objectives)}). Explore it on its own.",
            file=theirs.folder,
        )
    for name in ours.table.columns.intersection(theirs.table.columns):
        units = unit(ours, name), unit(theirs, name)
        if all(units) and units[0] != units[1]:
            raise InputError(
                f"has {name} in {units[1]}, and {ours.folder} in {units[0]}. Explore it on its own.",
                file=theirs.folder,
            )
