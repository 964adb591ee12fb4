"""The stages of a run: settle the method, search, and confirm the best designs at a higher fidelity."""

import math
from collections.abc import Callable, Sequence

from optikit.analysis.shortlist import shortlist
from optikit.core.problem import Observation, Proposal
from optikit.core.space import Design
from optikit.evaluation.executor import Executor
from optikit.results.results import Results
from optikit.running.asynchronous import AsynchronousLoop
from optikit.running.idle_workers import IdleWatch
from optikit.running.initial import Imported
from optikit.running.loop import Ending, FirstRows, SearchState, run_in_batches
from optikit.running.progress import Progress
from optikit.running.recorder import SearchChanged, TrialRecorder
from optikit.search.base import Search
from optikit.search.nested import NestedRefinement
from optikit.store.store import Revision
from optikit.study.auto import automatic
from optikit.study.plan import Plan


def run_stages(
    plan: Plan,
    revision: Revision,
    imported: Imported,
    recorder: TrialRecorder,
    executor: Executor,
    progress: Progress,
    results: Callable[[], Results],
) -> None:
    """`results` reads what the run has found so far."""
    *earlier, budget = revision.description.budgets
    for remark in plan.remarks:
        progress.say(remark)
    if revision.description.nested and not plan.study.search.budget:
        progress.open_ended = True
    progress.start(budget + (plan.study.search.confirm or 0))
    first, listed = FirstRows(), plan.start.designs[:budget]
    if imported or listed:
        first = FirstRows(recorder.import_results(imported), _solve_listed(listed, recorder, executor))
    if len(first.solved) < len(listed):
        recorder.record_ending("time_limit")
        return
    name, first.timed = _method(plan, revision, first, recorder, progress)

    def new_search() -> Search:
        return plan.method.search(name, plan.problem, tuple(earlier))

    search = new_search()
    if search.exhaustive and budget < (size := search.region.count(plan.space.size, exact=True)):
        progress.say(f"The budget covers only the first {budget} of the grid's {size} designs.")
    if cheap := search.settings.cheap_fidelity:
        progress.say(
            f"The search explores at {cheap} fidelity. "
            f"The budget and the front count only designs at {plan.fidelity} fidelity."
        )
    recorder.begin_search()
    if plan.study.search.asynchronous and search.adaptive:
        spent, ended_by = _search_asynchronously(plan, search, first, recorder, executor)
    else:
        watch = IdleWatch(plan, name, executor.capacity, progress.say)
        spent, ended_by = _search_in_batches(plan, new_search, first, recorder, executor, watch)
    recorder.record_ending(ended_by)
    recorder.failure_guard.check(ended=True)
    if isinstance(search, NestedRefinement):
        if spent >= budget:
            progress.say(f"The budget of {budget} ended the sweeps early. Raise it, or leave it out.")
    elif spent < budget and not ended_by:
        progress.say(f"The search found no new design to try after {spent} designs, so it ended early.")
    if plan.fidelities.confirm:
        _confirm(plan, recorder, results(), progress)


def _solve_listed(
    designs: Sequence[Design], recorder: TrialRecorder, executor: Executor
) -> list[Observation]:
    """The initial designs that have no outputs. Only the time limit can leave some of them unsolved."""
    answers, clock = recorder.submit([Proposal(each) for each in designs]), recorder.clock
    limited = recorder.solve(lambda: 0 if clock.expired else executor.capacity())
    for arrived in limited if clock.limit else recorder.solve():
        answers |= arrived
    return [answers[position] for position in sorted(answers)]


def _method(
    plan: Plan, revision: Revision, first: FirstRows, recorder: TrialRecorder, progress: Progress
) -> tuple[str, list[Observation]]:
    """A raised budget keeps the method picked for the first, and resuming keeps the cost first measured."""
    name, reason, timed = revision.description.method, plan.method.reason, []
    if name == "auto":
        middle = Proposal(plan.middle_design)
        imported = [plan.space.key(each.design) for each in first.imported]
        if not first.solved and plan.space.key(middle.design) not in imported:
            timed = recorder.answer([middle])
        name, reason = automatic(plan.problem, revision.description.budgets[0], recorder.last_seconds())
        recorder.record_method(name)
    elif name != plan.method.name:
        reason = "as chosen for the study's first budget"
    if plan.method.reason:
        progress.say(f"Search: {name}, {reason}.")
    return name, timed


def _search_in_batches(
    plan: Plan,
    new_search: Callable[[], Search],
    first: FirstRows,
    recorder: TrialRecorder,
    executor: Executor,
    watch: IdleWatch,
) -> Ending:
    """If the stored rows came from another release or an asynchronous run, a new search starts from them."""

    def run(adopted: list[Observation]) -> Ending:
        state = SearchState(new_search(), first, adopted, plan.study.search.patience)
        return run_in_batches(state, recorder, executor.capacity, watch.after_batch)

    try:
        return run([])
    except SearchChanged:
        return run(recorder.adopt()[0])


def _search_asynchronously(
    plan: Plan, search: Search, first: FirstRows, recorder: TrialRecorder, executor: Executor
) -> Ending:
    def designs_at_once() -> int:
        """A design of many solves keeps several workers busy, but its last solve keeps only one."""
        workers = executor.capacity()
        return min(workers, 1 + math.ceil(2 * workers / plan.solves_per_design))

    adopted, unfinished = recorder.adopt()
    state = SearchState(search, first, adopted, plan.study.search.patience)
    return AsynchronousLoop(state, recorder, designs_at_once).run(unfinished)


def _confirm(plan: Plan, recorder: TrialRecorder, results: Results, progress: Progress) -> None:
    weights, count = plan.study.choice.weights, plan.study.search.confirm or 0
    rows = shortlist(results.at(plan.fidelity), results.objectives, count, weights)
    if rows:
        progress.say(f"Confirming {len(rows)} of the best designs at {plan.fidelities.confirm} fidelity.")
        recorder.answer([Proposal(results.design(row), plan.fidelities.confirm) for row in rows])
