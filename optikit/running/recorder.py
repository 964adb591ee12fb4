"""Answering a search's proposals, from the store where it can, and keeping the revision's rows."""

import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from optikit.core.problem import Observation, Proposal
from optikit.core.space import Design
from optikit.evaluation.evaluator import Evaluator
from optikit.evaluation.executor import Job
from optikit.running.assessment import assess
from optikit.running.early_failure import EarlyFailureGuard
from optikit.running.progress import Progress
from optikit.running.reuse import StoredResults
from optikit.running.revision import archive_files
from optikit.running.stopping import Clock
from optikit.store.store import Record, Store, Trial
from optikit.study.plan import Plan

Answers = dict[int, Observation]
"""By the position of the row."""


class SearchChanged(Exception):
    """The search asks for other designs than those of the stored rows, which still hold."""


class _Asked(NamedTuple):
    proposal: Proposal
    recorded: Trial | None
    """The row that an earlier run wrote for it."""
    told: Record | None
    """What that run told the search."""
    imported: bool = False


class _Counts(NamedTuple):
    done: int = 0
    reused: int = 0
    failed: int = 0


class TrialRecorder:
    """Gives each proposal a row in the store, and an observation for the search.

    A resumed search must be told what it was told before, or it would take another path and spend its budget
    again. So a retried failure changes its row, but not what the search is told.
    """

    def __init__(
        self,
        plan: Plan,
        evaluator: Evaluator,
        store: Store,
        folder: Path,
        revision: int,
        progress: Progress,
        retry_failed: bool,
    ) -> None:
        self.revision = revision
        self.failure_guard = EarlyFailureGuard(plan)
        self.clock = Clock(store.revisions()[-1].seconds, plan.method.time_limit)
        self.stored = StoredResults(plan, evaluator, store, retry_failed)
        self.rows = 0
        """The position of the next row."""
        self.solver_seconds = 0.0
        """The sum over the designs that this run has solved."""
        self.typical_seconds = 0.0
        """What one of the latest designs took."""
        self._plan, self._evaluator, self._store, self._folder = plan, evaluator, store, folder
        self._progress = progress
        self._counts = self._counts_before_search = _Counts()
        self._search_start: int | None = None
        self._asked: dict[int, _Asked] = {}
        self._unsolved: deque[tuple[int | None, Job]] = deque()
        """The reference design has no position."""
        self._reference = self._pending_reference()

    def answer(self, proposals: Sequence[Proposal]) -> list[Observation]:
        """Add a row for each proposal, none of which has one yet."""
        answers = self.submit(proposals)
        for arrived in self.solve():
            answers |= arrived
        return [answers[position] for position in sorted(answers)]

    def import_results(self, results: Sequence[tuple[Design, Record]]) -> list[Observation]:
        """Add a row, marked as imported, for each result that was paid for outside this revision."""
        asked = dict(enumerate((Proposal(design) for design, _ in results), start=self.rows))
        known = {
            position: [self._evaluator.as_required(record)]
            for position, (_, record) in zip(asked, results, strict=True)
        }
        self._open_rows(asked, known, imported=True)
        return list(self._enter([(position, known[position][0]) for position in asked], True).values())

    def submit(self, proposals: Sequence[Proposal]) -> Answers:
        """Give the proposals the next positions, and return the answers that the store has.

        `solve` gives the others. Raises SearchChanged, before anything is written.
        """
        asked = dict(enumerate(proposals, start=self.rows))
        jobs = {position: self._plan.job(*proposal) for position, proposal in asked.items()}
        known = {position: self.stored.known(job) for position, job in jobs.items()}
        self._open_rows(asked, known)
        reusable = [at for at in asked if known[at] and self.stored.is_reusable(known[at][-1], asked[at])]
        answers = self._enter([(at, known[at][-1]) for at in reusable], reused=True)
        unsolved = [position for position in asked if position not in answers]
        own = self.failure_guard.order([at for at in unsolved if asked[at].fidelity is None])
        if any(each.fidelity == self._plan.fidelities.confirm for each in proposals):
            self._unsolved.extend((None, job) for job in self._reference)
            self._reference = []
        self._unsolved.extend((at, jobs[at]) for at in own)
        self._unsolved.extend((at, jobs[at]) for at in unsolved if asked[at].fidelity is not None)
        return answers

    def solve(self, most_at_once: Callable[[], int] = lambda: sys.maxsize) -> Iterator[Answers]:
        """Solve what was submitted, and yield the answers as they are stored. They may be none.

        More may be submitted whenever this has yielded. Designs are started while fewer than `most_at_once`
        are unfinished. If that falls to zero, those not yet started are left without a row.
        """
        jobs: list[Job] = []
        positions: list[int | None] = []
        finished = 0

        def start_more() -> None:
            for _ in range(min(len(self._unsolved), most_at_once() - len(jobs) + finished)):
                position, job = self._unsolved.popleft()
                positions.append(position)
                jobs.append(job)

        start_more()
        for arrived in self._evaluator.solve(jobs):
            finished += len(arrived)
            rows = []
            for place, record in arrived:
                self.solver_seconds += record.outcome.seconds
                self.typical_seconds += 0.3 * (record.outcome.seconds - self.typical_seconds)
                if (position := positions[place]) is None:
                    self._store.set_reference(self.revision, record.id)
                else:
                    rows.append((position, record))
            if rows and self.clock.is_due_to_be_stored():
                self._store.set_seconds(self.revision, self.clock.seconds)
            yield self._enter(rows, reused=False) if rows else {}
            start_more()
        self._reference += [job for position, job in self._unsolved if position is None]
        self._unsolved.clear()

    def begin_search(self) -> None:
        """The rows from here on are the search's own."""
        self._search_start, self._counts_before_search = self.rows, self._counts

    @property
    def replaying(self) -> bool:
        """Whether an earlier run's search left rows beyond those that this one has asked for."""
        return self._store.has_trials_from(self.revision, self.rows, self._plan.fidelities.confirm)

    def adopt(self) -> tuple[list[Observation], list[Proposal]]:
        """Take the search's stored rows as they are, whatever it would ask for now.

        Returns their observations in the order of arrival, and the designs that an asynchronous run had
        started and not finished.
        """
        self.rows, self._counts = self._search_start or 0, self._counts_before_search
        self._store.close_gaps(self.revision)
        started = self._store.started_designs(self.revision)
        trials: list[Trial] = []
        for trial in self._store.trials(self.revision, self.rows, sys.maxsize).values():
            if trial.fidelity == self._plan.fidelities.confirm:
                break
            if not self._holds(trial):
                self._branch(trial.position, "A file that the model reads has changed.")
                started = []
                break
            trials.append(trial)
        proposals = [self._proposal(trial) for trial in trials]
        key = self._plan.space.key
        finished = {(key(design), fidelity) for design, fidelity in proposals}
        unfinished = [each for each in started if (key(each.design), each.fidelity) not in finished]
        self._store.replace_suggestions(self.revision, unfinished)
        arrival = sorted(zip(trials, self.answer(proposals), strict=True), key=lambda pair: pair[0].told)
        return [observation for _, observation in arrival], unfinished

    def note_started(self, proposals: Sequence[Proposal]) -> None:
        """Store what an asynchronous run is about to solve, so that a resumed run takes it up again."""
        self._store.add_started_designs(self.revision, proposals)

    def suggestion(self, step: int, ask: Callable[[], list[Proposal]]) -> list[Proposal]:
        """A costly search's batch: the logged one, or else a new one, which is logged."""
        proposals = self._store.suggestion(self.revision, step)
        if not proposals:
            proposals = ask()
            if proposals:
                self._store.add_suggestion(self.revision, step, self.rows, proposals)
        return proposals

    def last_seconds(self) -> float:
        """What the latest row's design took when it was first solved."""
        (trial,) = self._store.trials(self.revision, self.rows - 1, self.rows).values()
        return self._store.outcome(trial.told).seconds

    def record_method(self, name: str) -> None:
        """Note the search that `auto` picked."""
        self._store.reopen(self.revision, replace(self._store.revisions()[-1].description, picked=name))

    def record_ending(self, ended_by: str) -> None:
        """Note the key of `[search]` that ended the search before its budget; empty if none did."""
        self._store.set_ended_by(self.revision, ended_by)

    def _enter(self, records: list[tuple[int, Record]], reused: bool) -> Answers:
        answers: Answers = {}
        trials = []
        done, from_store, failed = self._counts
        for position, record in records:
            asked = self._asked.pop(position)
            trial, answers[position] = self._row(position, asked, record)
            trials += [trial] if trial != asked.recorded else []
            if not asked.imported and asked.proposal.fidelity in (None, self._plan.fidelities.confirm):
                done, from_store = done + 1, from_store + reused
                failed += trial.status in ("failed", "timeout")
        self._counts = _Counts(done, from_store, failed)
        self._store.put_trials(self.revision, trials)
        self._progress.update(*self._counts)
        self.failure_guard.check()
        return answers

    def _row(self, position: int, asked: _Asked, record: Record) -> tuple[Trial, Observation]:
        proposal, told = asked.proposal, asked.told or record
        assessment = assess(self._plan, proposal, record.outcome)
        if proposal.fidelity is None and not asked.imported:
            self.failure_guard.record(position, assessment, record.outcome)
        as_told = assessment if told.id == record.id else assess(self._plan, proposal, told.outcome)
        trial = Trial(
            position,
            proposal.design,
            proposal.fidelity or self._plan.fidelity,
            assessment.status,
            assessment.observation.feasible,
            assessment.message,
            record.id,
            told.id,
            asked.imported,
        )
        return trial, as_told.observation

    def _open_rows(
        self, asked: dict[int, Proposal], known: dict[int, list[Record]], imported: bool = False
    ) -> None:
        """Compare the proposals with the rows that an earlier run wrote at their positions.

        From the first row that no longer holds, the revision is left as it is and a new one goes on.
        """
        recorded = self._store.trials(self.revision, self.rows, self.rows + len(asked))
        same: dict[int, _Asked] = {}
        for position, trial in recorded.items():
            proposal, confirm = asked[position], self._plan.fidelities.confirm
            told = [record for record in known[position] if record.id == trial.told]
            if told and trial.design == proposal.design:
                same[position] = _Asked(proposal, trial, told[0], imported)
                continue
            searching = self._search_start is not None and (not confirm or proposal.fidelity != confirm)
            if searching and trial.fidelity == confirm:
                self._branch(
                    position, "The search continues, so the designs to confirm will be chosen again."
                )
            elif searching and self._holds(trial):
                raise SearchChanged
            else:
                self._branch(position, "The designs to solve, or a file that the model reads, have changed.")
            break
        self._asked |= {at: same.get(at) or _Asked(each, None, None, imported) for at, each in asked.items()}
        self.rows += len(asked)

    def _proposal(self, trial: Trial) -> Proposal:
        return Proposal(trial.design, None if trial.fidelity == self._plan.fidelity else trial.fidelity)

    def _holds(self, trial: Trial) -> bool:
        known = self.stored.known(self._plan.job(*self._proposal(trial)))
        return any(record.id == trial.told for record in known)

    def _branch(self, position: int, why: str) -> None:
        self._progress.say(f"{why} {archive_files(self._folder, self.revision)}")
        self.revision = self._store.branch(self.revision, position)

    def _pending_reference(self) -> list[Job]:
        """The reference design, if it has to be solved. It goes with the first batch at its fidelity."""
        job = self._plan.reference_job
        known = self.stored.known(job) if job else []
        reusable = bool(known) and self.stored.is_reusable(known[-1], None)
        self._store.set_reference(self.revision, known[-1].id if reusable else None)
        return [job] if job and not reusable else []
