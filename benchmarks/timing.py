"""Processor time, which other work on the machine disturbs less than the clock's."""

import resource
import time
from collections.abc import Callable


def children_time() -> float:
    """Seconds used so far by the programs that this one has run."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fastest(
    work: Callable[[], object], runs: int = 3, clock: Callable[[], float] = time.process_time
) -> float:
    """The least seconds of several runs."""
    seconds = []
    for _ in range(runs):
        start = clock()
        work()
        seconds.append(clock() - start)
    return min(seconds)
