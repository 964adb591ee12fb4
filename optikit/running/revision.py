"""Whether a run goes on with what its folder holds, or begins a new revision beside it."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from optikit.errors import InputError, OptikitError
from optikit.files.atomic import move
from optikit.results.files import RUN_FILES
from optikit.store.connection import STORE_NAME, holds_a_run
from optikit.store.description import StudyDescription
from optikit.store.store import Revision, Store


def refuse_unrelated_files(folder: Path) -> None:
    """Raise InputError if running here would overwrite files that the folder's store cannot make again."""
    names = [name for name in RUN_FILES if (folder / name).exists()]
    if not names or holds_a_run(folder):
        return
    if (folder / STORE_NAME).exists():
        problem = (
            f"holds {', '.join(names)}, but its {STORE_NAME} records no run. "
            f"Restore {STORE_NAME} from a copy, move the other files"
        )
    else:
        problem = f"holds {names[0]} but no {STORE_NAME}. Move that file"
    raise InputError(f"{problem}, or choose another folder with --out.", file=folder)


def open_revision(
    store: Store, folder: Path, description: StudyDescription, say: Callable[[str], None]
) -> Revision:
    """The revision to write to. Its description's `budgets` are those it has run with, this one last."""
    earlier = store.revisions()
    own, budget = description.identity(), description.budget
    same = [
        each
        for each in earlier
        if each.identity == own and each.state != "abandoned" and each.description.budget <= budget
    ]
    match = max(same, key=lambda each: (each.description.budget, each.id), default=None)
    if earlier and match is not earlier[-1]:
        last = earlier[-1]
        changed = description.changes_since(last.description) or (
            [] if last.state == "abandoned" else ["budget"]
        )
        why = f"Changed since the last run: {', '.join(changed)}." if changed else "Starting afresh."
        say(f"{why} {archive_files(folder, last.id)}")
    if match is None:
        store.add_revision(description)
    else:
        revision = match.id if match is earlier[-1] else store.branch(match.id, sys.maxsize)
        budgets = sorted({*match.description.budgets, budget})
        store.reopen(revision, replace(description, budgets=budgets, method=match.description.method))
    return store.revisions()[-1]


def archive_files(folder: Path, revision: int) -> str:
    """Move a revision's tables and report out of the next one's way, all or none, and say so."""
    names = [name for name in RUN_FILES if (folder / name).exists()]
    archive, copies = folder / "earlier" / f"revision-{revision}", 1
    while any((archive / name).exists() for name in names):
        copies += 1
        archive = archive.with_name(f"revision-{revision}-{copies}")
    for count, name in enumerate(names):
        try:
            archive.mkdir(parents=True, exist_ok=True)
            move(folder / name, archive / name)
        except OSError as error:
            with suppress(OSError):
                for moved in names[:count]:
                    move(archive / moved, folder / moved)
                archive.rmdir()
                archive.parent.rmdir()
            raise OptikitError(
                f"{folder / name}: cannot be moved to {archive}: {error.strerror or error}. "
                "Close the program that holds it, such as Excel, then run the same command again."
            ) from None
    where = f", in {archive}" if archive.exists() else ""
    return (
        "Results that are still valid are reused, "
        f"and the earlier ones are kept as revision {revision}{where}."
    )
