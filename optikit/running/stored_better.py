"""Noticing that an earlier revision found a better design than the one that is now recommended."""

from dataclasses import replace

from optikit.analysis.numbers import shown
from optikit.core.space import Design
from optikit.results.results import Results
from optikit.running.earlier import EarlierResults
from optikit.store.store import Store
from optikit.study.plan import Plan

_CLEAR_GAIN = 0.02  # of the front's range in an objective
_Stored = tuple[tuple[float, ...], Design]
"""A design's objectives, all to be minimised, and its variables."""


def with_stored_better(plan: Plan, store: Store, results: Results) -> Results:
    """The results of the latest revision, with the remark stored if there is one to make."""
    if not (remark := _remark(plan, store, results)):
        return results
    store.set_description(results.revision, replace(store.revisions()[-1].description, stored_better=remark))
    return Results(results.folder, store)


def _beating(stored: list[_Stored], results: Results, signs: dict[str, int]) -> tuple[list[_Stored], str]:
    """Those that dominate the recommendation, or else one that extends the front; and the verdict."""
    best = results.best()
    bar = tuple(sign * float(best[name]) for name, sign in signs.items())
    if dominating := [each for each in stored if each[0] != bar and all(map(float.__le__, each[0], bar))]:
        return dominating, "is better than this recommendation"
    for index, (name, sign) in enumerate(signs.items()):
        front = sign * results.front()[name].astype(float)
        limit = front.min() - _CLEAR_GAIN * (front.max() - front.min())
        if beyond := [each for each in stored if each[0][index] < limit]:
            return [
                min(beyond, key=lambda each: each[0][index])
            ], f"has a better {name} than this whole front"
    return [], ""


def _remark(plan: Plan, store: Store, results: Results) -> str:
    """A sentence on a stored design that still holds and beats this run's designs; or nothing."""
    if results.revision == 1:
        return ""
    own = {plan.space.key(results.design(row)) for row in results.designs.index}
    held, _ = EarlierResults(plan, store).all(results.fidelity, skip=own)
    signs = {name: 1 if way == "min" else -1 for name, way in results.objectives.items()}
    better = [(each.observation.objectives or (), each.design) for each in held if each.observation.feasible]
    verdict = "is feasible"
    if not results.front().empty:
        better, verdict = _beating(better, results, signs)
    if not better:
        return ""
    objectives, design = min(better, key=lambda each: each[0])
    inactive = plan.space.inactive(design)
    values = {name: value for name, value in design.items() if name not in inactive}
    values |= {name: sign * value for (name, sign), value in zip(signs.items(), objectives, strict=True)}
    listed = ", ".join(f"{name} = {shown(value)}" for name, value in values.items())
    remedy = 'To start from the stored results, set initial = "earlier" in [search].'
    if plan.start.earlier:
        remedy = "It was solved after this version of the study began. To include it, change the seed."
    return f"A design stored by an earlier run in this folder {verdict}: {listed}. {remedy}"
