"""Opening study.sqlite, for its one writer or for any number of readers."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from optikit.errors import InputError, OptikitError
from optikit.files.network import can_be_locked, on_network
from optikit.files.streams import open_standard_streams
from optikit.store import shared
from optikit.store.lease import LEASE_NAME, Lease, lease_holder, lease_refusal
from optikit.store.schema import FORMAT_VERSION, format_version, migrate

STORE_NAME = "study.sqlite"
_LOCK_NAME = ".lock"
_BUSY_TIMEOUT = 30.0  # seconds to wait for another connection


@contextmanager
def writing(folder: Path) -> Iterator[sqlite3.Connection]:
    """Create or open a folder's store. Raises InputError if another run has it."""
    path = folder / STORE_NAME
    open_standard_streams()
    with _locked(folder) as lease, _explained(path), ExitStack() as stack:
        if lease:
            connection = shared.connect(path, lease, can_be_locked(folder / _LOCK_NAME), _BUSY_TIMEOUT)
        else:
            connection = sqlite3.connect(path, timeout=_BUSY_TIMEOUT)
        stack.enter_context(closing(connection))
        connection.execute("PRAGMA fullfsync = ON")  # on macOS, fsync leaves data in the drive's own cache
        version = format_version(connection, path)
        connection.execute(f"PRAGMA journal_mode = {'DELETE' if lease else 'WAL'}")
        connection.execute("PRAGMA locking_mode = NORMAL")
        migrate(connection, version)
        connection.execute("PRAGMA synchronous = NORMAL")
        if lease:
            stack.enter_context(shared.publishing(connection, path))
        else:
            stack.callback(_leave_one_file, connection)
        yield connection


def _leave_one_file(connection: sqlite3.Connection) -> None:
    """Without its write-ahead log, a store also opens on read-only media. A reader may prevent this."""
    with suppress(sqlite3.Error):
        connection.rollback()
        connection.execute("PRAGMA busy_timeout = 200")
        connection.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def reading(folder: Path) -> Iterator[sqlite3.Connection]:
    """One consistent view of a store, even while a study runs. An old format is migrated in memory."""
    path = folder / STORE_NAME
    if not path.is_file():
        raise InputError(f"no {STORE_NAME} here. Name the folder that `optikit run` wrote.", file=folder)
    with _explained(path), ExitStack() as stack:
        copied = _is_shared(folder) or (folder / LEASE_NAME).exists()
        source = stack.enter_context(shared.local_copy(path)) if copied else path
        connection = stack.enter_context(closing(sqlite3.connect(source, timeout=_BUSY_TIMEOUT)))
        connection.execute("PRAGMA query_only = ON")
        connection.execute("BEGIN")
        version = format_version(connection, path)
        if version == FORMAT_VERSION:
            yield connection
            return
        with closing(sqlite3.connect(":memory:")) as copy:
            connection.backup(copy)
            migrate(copy, version)
            yield copy


def holds_a_run(folder: Path) -> bool:
    """Whether the folder's store records any run. Raises InputError if the store is damaged."""
    path = folder / STORE_NAME
    if not path.is_file() or not path.stat().st_size:  # opening an empty store would delete its log
        return False
    with reading(folder) as connection:
        cut_within_a_page = path.stat().st_size % connection.execute("PRAGMA page_size").fetchone()[0]
        if not connection.execute("SELECT count(*) FROM revisions").fetchone()[0]:
            return False
        # A full disk can leave part of a page too, but then a journal is there to repair it.
        journal = any(path.with_name(path.name + end).exists() for end in ("-journal", "-wal"))
        if (cut_within_a_page and not journal) or connection.execute("PRAGMA quick_check(1)").fetchone() != (
            "ok",
        ):
            raise sqlite3.DatabaseError("the file is incomplete or damaged")
    return True


def in_use(folder: Path) -> bool:
    """Whether a study is running in this folder, on this machine or another."""
    if lease_holder(folder):
        return True
    lock = folder / _LOCK_NAME
    if not lock.exists() or not os.access(folder, os.W_OK) or not can_be_locked(lock):
        return False
    try:
        with FileLock(lock, timeout=0.05):  # long enough to outwait another reader
            return False
    except Timeout:
        return True
    except OSError:  # another user's lock file
        return False


def _is_shared(folder: Path) -> bool:
    return on_network(folder) or not can_be_locked(folder / _LOCK_NAME)


@contextmanager
def _locked(folder: Path) -> Iterator[Lease | None]:
    """The system drops the lock when its process dies, so a killed run never leaves the folder shut.

    A lock may not reach other machines, so a shared folder is claimed by a lease as well.
    """
    lock, lease = folder / _LOCK_NAME, None
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not lock.exists():
                lock.touch()
            if can_be_locked(lock):
                stack.enter_context(FileLock(lock, timeout=0.5))  # long enough to outwait `in_use`
            if _is_shared(folder):
                lease = Lease(folder)
                stack.callback(lease.release)
            elif lease_holder(folder):
                raise lease_refusal(folder)
            else:
                for name in (LEASE_NAME, shared.SNAPSHOT_NAME):  # a killed run's
                    (folder / name).unlink(missing_ok=True)
        except Timeout:
            raise InputError(
                "another run is using this folder. See `optikit status`, or choose another with --out.",
                file=folder,
            ) from None
        except OSError as error:
            raise InputError(
                f"cannot write here: {error.strerror}. Choose another folder with --out.", file=folder
            ) from None
        yield lease


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise OptikitError(
            f"{path}: {error}. What was recorded before is safe. "
            "Check that the disk has free space and can be written, then run the same command again."
        ) from None
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:
            raise
        raise InputError(f"{error}. Restore it from a copy, or choose another folder.", file=path) from None
