"""Saying when workers wait for each other, which `asynchronous` would prevent."""

from collections.abc import Callable

from optikit.study.auto import SLOW
from optikit.study.method import search_kind
from optikit.study.plan import Plan

_BUSY_ENOUGH = 0.8
_LONG_ENOUGH = 1.0  # seconds of a round, below which nobody minds the waiting
_MANY_WORKERS = 4  # a user who asks for these expects slow designs
_REMEDY = "Set asynchronous = true under [search] to give each worker a new design as soon as it is free."


def _waits_for_batches(plan: Plan, method: str) -> bool:
    """Whether the study's search would wait, and the user has not chosen that."""
    if plan.study.search.asynchronous is not None:
        return False
    return method == "auto" or ((kind := search_kind(method, plan.space)).adaptive and kind.incremental)


def expected_idle_remark(plan: Plan, workers: int) -> str:
    """Before anything is solved. It is empty for one worker, and for a model that is known to be quick."""
    several = workers > 1 or plan.study.evaluation.scheduler is not None
    if not several or plan.model.seconds.get(plan.fidelity, SLOW) < SLOW:
        return ""
    if not _waits_for_batches(plan, plan.method.name):
        return ""
    return f"Workers will be idle while the search waits for the slowest design of each batch. {_REMEDY}"


class IdleWatch:
    """Says once, during a search that asks in batches, that workers stand idle."""

    def __init__(
        self, plan: Plan, method: str, workers: Callable[[], int], say: Callable[[str], None]
    ) -> None:
        self._workers, self._say = workers, say
        self._watching, self._first = _waits_for_batches(plan, method), True
        # A function's cost is not known in advance, so there the remark waits for a measurement.
        known_cost = plan.fidelity in plan.model.seconds or bool(plan.study.program_tables)
        many = (plan.study.evaluation.workers or 0) >= _MANY_WORKERS
        if self._watching and (known_cost or many) and (remark := expected_idle_remark(plan, workers())):
            self._watching = False
            say(remark)

    def after_batch(self, wall_seconds: float, solver_seconds: float) -> None:
        if not self._watching or not solver_seconds:
            return
        first, self._first = self._first, False  # its time includes starting the workers
        busy = solver_seconds / (wall_seconds * self._workers())
        if not first and self._workers() > 1 and solver_seconds >= _LONG_ENOUGH and busy < _BUSY_ENOUGH:
            self._watching = False
            self._say(f"The workers were idle for {100 * (1 - busy):.0f} % of the last batch. {_REMEDY}")
