"""How far a run has got, read from its store while it runs."""

import statistics
import time
from dataclasses import dataclass
from pathlib import Path

from optikit.results.results import Results
from optikit.store.connection import in_use, reading
from optikit.store.store import Store
from optikit.study.manual import MANUAL

_RECENT = 200  # designs from which the pace is judged


@dataclass(frozen=True)
class RunStatus:
    results: Results
    state: str
    budget: int
    seconds_a_design: float | None
    """The median."""
    seconds_since_result: float | None
    seconds_left: float | None


def run_status(folder: Path) -> RunStatus:
    running = in_use(folder)
    with reading(folder) as connection:
        store = Store(connection)
        results, revision = Results(folder, store), store.revisions()[-1]
        timings = store.timings(revision.id, results.search_fidelity)
    budget = results.study.budget
    stopped = {"finished": "finished", "abandoned": "stopped, because no design gave a result"}
    state = (
        "running"
        if running
        else stopped.get(revision.state, "stopped: run the same `optikit run` command to resume it")
    )
    if results.study.model == MANUAL and not running:
        state = "finished" if results.finished else "solved by hand: `optikit ask` lists the pending designs"
        return RunStatus(results, state, budget, None, None, None)
    # The pace is taken since the last start: earlier there may have been other workers, or a pause.
    times = [revision.started, *(finished for finished, _ in timings if finished > revision.started)][
        -_RECENT:
    ]
    pace = (times[-1] - times[0]) / (len(times) - 1) if running and len(times) > 1 else None
    return RunStatus(
        results,
        state,
        budget,
        statistics.median(seconds for _, seconds in timings) if timings else None,
        time.time() - timings[-1][0] if timings else None,
        pace and pace * (budget - len(timings)),
    )
