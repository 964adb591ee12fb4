"""The results that a revision imports before its search begins, as `[search] initial` asks."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from optikit.core.outcome import ArrayOutput, Outcome
from optikit.core.space import Design
from optikit.errors import InputError
from optikit.running.earlier import EarlierResults, Held
from optikit.store.connection import reading
from optikit.store.store import Record, Store
from optikit.study.description import describe
from optikit.study.plan import Plan

Imported = list[tuple[Design, Record]]


def imported_results(plan: Plan, store: Store, folder: Path, say: Callable[[str], None]) -> Imported:
    """The results for the first rows of the store's latest revision. They are stored when this returns.

    A revision that has begun keeps the results that it began with, whatever their source has gained since.
    """
    start = plan.start
    if not (start.results or start.folder or start.earlier):
        return []
    own = EarlierResults(plan, store)
    if start.results:
        records = stored_once(store, [(own.table_key(design), outcome) for design, outcome in start.results])
        return [(design, record) for (design, _), record in zip(start.results, records, strict=True)]
    trials = store.trials(store.revisions()[-1].id, 0, sys.maxsize).values()
    kept = [own.held(each.design, each.told) for each in trials if each.imported]
    if trials and all(kept):
        return [(each.design, each.record) for each in kept if each]
    if start.folder is None or start.folder.samefile(folder):
        held, left_out = own.all()
        say(_summary("this folder", held, left_out))
        return [(each.design, each.record) for each in held]
    held, note = results_of_folder(plan, start.folder)
    say(note)
    records = stored_once(store, [(each.key, each.record.outcome) for each in held])
    return [(each.design, record) for each, record in zip(held, records, strict=True)]


def results_of_folder(plan: Plan, folder: Path) -> tuple[list[Held], str]:
    """Another run's results that hold for this study, and a note on them. Raises InputError if none does."""
    with reading(folder) as connection:
        source = Store(connection)
        held, left_out = EarlierResults(plan, source).all()
        if not held:
            revisions = source.revisions()
            changed = describe(plan).changes_since(revisions[-1].description) if revisions else []
            decisive = [each for each in changed if each not in ("search", "objectives", "constraints")]
            differs = f" That run differs in: {', '.join(decisive)}." if decisive else ""
            raise InputError(
                f"no result in {folder} is valid for this study.{_left_out(left_out)}{differs} Remove the "
                "line; or, if you know that its results are still right, name its evaluations.csv instead.",
                key=("search", "initial"),
            )
        return [_with_arrays(each, source) for each in held], _summary(str(folder), held, left_out)


def stored_once(store: Store, outcomes: Sequence[tuple[bytes, Outcome]]) -> list[Record]:
    """A record for each outcome: the equal one that is already under its key, or else a new one."""
    found = [
        next((each for each in store.results(key) if _content(each.outcome) == _content(outcome)), None)
        for key, outcome in outcomes
    ]
    new = iter(store.add_results([each for each, old in zip(outcomes, found, strict=True) if old is None]))
    return [old or next(new) for old in found]


def _content(outcome: Outcome) -> str:
    """As text, in which NaN equals NaN."""
    return repr((outcome.status, sorted(outcome.outputs.items()), outcome.message, outcome.reads))


def _with_arrays(held: Held, source: Store) -> Held:
    outcome = held.record.outcome
    outputs = {
        name: source.with_values(each) if isinstance(each, ArrayOutput) else each
        for name, each in outcome.outputs.items()
    }
    return held._replace(record=Record(held.record.id, replace(outcome, outputs=outputs)))


def _summary(source: str, held: list[Held], left_out: Counter[str]) -> str:
    return f"Starting from {len(held)} result{'s' * (len(held) != 1)} in {source}.{_left_out(left_out)}"


def _left_out(reasons: Counter[str]) -> str:
    parts = "; ".join(f"{count} {reason}" for reason, count in reasons.most_common())
    return f" Left out: {parts}." if parts else ""
