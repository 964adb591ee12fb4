"""The connection to a Dask scheduler. No call waits on a worker, since any worker may have just died."""

import asyncio
import importlib.util
import json
import logging
import os
import re
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from typing import Any

from optikit.errors import InputError, OptikitError
from optikit.evaluation.cluster import tasks
from optikit.evaluation.solve import one_line
from optikit.files.text import read_text

_KEY = ("evaluation", "scheduler")
_ADDRESS = re.compile(r"([a-z]+://)?([\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5}/?")
_CONNECT_SECONDS = 5
_POLL_SECONDS = 0.25
_NO_REPLY_SECONDS = 300  # a scheduler that is only busy must not end a week's run


def scheduler_address(given: str, folder: Path) -> str:
    """An address, or a scheduler file in the study's folder or the working directory."""
    if importlib.util.find_spec("distributed") is None:
        raise InputError('a cluster needs Dask. Install it: pip install "optikit-thermal[dask]"', key=_KEY)
    address = given.strip()
    if file := next(filter(os.path.isfile, (folder / address, Path(address))), None):
        try:
            address = str(json.loads(read_text(file, 10_000_000))["address"])
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{file} names no address. Give the file that `dask scheduler --scheduler-file` wrote.",
                key=_KEY,
            ) from None
    if not _ADDRESS.fullmatch(address):
        raise InputError(
            f'{address!r} is neither a scheduler file nor an address such as "tcp://127.0.0.1:8786".',
            key=_KEY,
        )
    return address.rstrip("/")


class Task:
    """A call on one worker. Dask forgets it when it is released."""

    def __init__(self, future: Any, answer: Future[Any]) -> None:
        self._future, self.answer = future, answer

    def release(self) -> None:
        self.answer.cancel()
        self._future.release()


class SchedulerConnection:
    def __init__(self, address: str) -> None:
        from distributed import Client

        self._address = address
        # Dask would log tracebacks for what is reported here in a line.
        self._levels = {
            each: each.level for each in map(logging.getLogger, ("distributed", "distributed.client"))
        }
        for logger in self._levels:
            logger.setLevel(logging.CRITICAL + 1)
        try:
            self._client: Any = Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False, name="optikit"
            )
        except Exception as error:
            self._restore_logging()
            reason = "" if isinstance(error, OSError) else f" ({one_line(error) or type(error).__name__})"
            raise InputError(
                f"no Dask scheduler answers at {address}{reason}. Start one, or check the address.", key=_KEY
            ) from None
        self._worker_poll = self._ask(self._client.nthreads)
        self._last_reply = time.monotonic()

    def poll_workers(self) -> dict[str, int] | None:
        """Each worker's threads, if a new reply has come. Raises OptikitError if the scheduler is lost."""
        waited = time.monotonic() - self._last_reply
        if self._client.status != "running" or (waited > _NO_REPLY_SECONDS and not self._worker_poll.done()):
            raise self._lost()
        if not self._worker_poll.done():
            return None
        if self._worker_poll.exception():
            raise self._lost()
        threads: dict[str, int] = self._worker_poll.result()
        self._worker_poll, self._last_reply = (
            self._ask(self._client.nthreads, _POLL_SECONDS),
            time.monotonic(),
        )
        return threads

    def submit(self, worker: str, key: str, function: Callable[..., Any], *arguments: Any) -> Task:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(function, *arguments, key=key, workers=[worker])
        except Exception:
            if self._client.status != "running":
                raise self._lost() from None
            raise
        return Task(future, self._ask(lambda: future))

    def result(self, task: Task, worker: str) -> Any:
        """The answer of a finished task. Raises ConnectionError if its worker was lost."""
        from distributed import KilledWorker
        from distributed.client import FutureCancelledError
        from distributed.comm import CommClosedError

        error = None if task.answer.cancelled() else task.answer.exception()
        if task.answer.cancelled() or isinstance(
            error, KilledWorker | FutureCancelledError | CommClosedError
        ):
            raise ConnectionError
        if isinstance(error, OptikitError):
            raise OptikitError(f"on the Dask worker at {worker}: {error}")
        if error:
            raise OptikitError(
                f"the Dask worker at {worker} cannot work "
                f"({one_line(f'{type(error).__name__}: {error}')}). Check that it and the scheduler have "
                "optikit installed, and free space on their disks."
            )
        return task.answer.result()

    def close(self, leases: Sequence[str], workers: Sequence[str]) -> None:
        """Workers that cannot be told now will see their leases go."""
        try:
            if workers and self._client.status == "running":
                with suppress(Exception):
                    self._ask(
                        lambda: self._client.run(
                            tasks.close_sessions, leases, workers=workers, on_error="ignore"
                        )
                    ).result(_CONNECT_SECONDS)
        finally:
            self._worker_poll.cancel()
            with suppress(Exception):
                self._client.close(timeout=_CONNECT_SECONDS)
            self._restore_logging()

    def _ask(self, question: Callable[[], Any], delay: float = 0.0) -> Future[Any]:
        """On its own event loop, a client's methods give awaitables instead of blocking."""

        async def ask() -> Any:
            await asyncio.sleep(delay)
            return await question()

        return asyncio.run_coroutine_threadsafe(ask(), self._client.loop.asyncio_loop)

    def _lost(self) -> OptikitError:
        return OptikitError(
            f"the Dask scheduler at {self._address} was lost. Every finished design is stored: "
            "run the same command again, on this cluster or another, to continue."
        )

    def _restore_logging(self) -> None:
        for logger, level in self._levels.items():
            logger.setLevel(level)
