"""Noticing that an earlier revision found a better design than the one that is now recommended."""

from dataclasses import replace

from optikit.analysis.numbers import shown
from optikit.results.results import Results
from optikit.running.earlier import EarlierResults
from optikit.store.store import Store
from optikit.study.plan import Plan


def with_stored_better(plan: Plan, store: Store, results: Results) -> Results:
    """The results of the latest revision, with the remark stored if there is one to make."""
    if not (remark := _remark(plan, store, results)):
        return results
    store.set_description(results.revision, replace(store.revisions()[-1].description, stored_better=remark))
    return Results(results.folder, store)


def _remark(plan: Plan, store: Store, results: Results) -> str:
    """A sentence on the stored designs that still hold and dominate the recommendation; or nothing."""
    if results.revision == 1:
        return ""
    own = {plan.space.key(results.design(row)) for row in results.designs.index}
    held, _ = EarlierResults(plan, store).all(results.fidelity, skip=own)
    signs = {name: 1 if way == "min" else -1 for name, way in results.objectives.items()}
    better = [(each.observation.objectives or (), each.design) for each in held if each.observation.feasible]
    if has_front := not results.front().empty:
        best = results.best()
        bar = tuple(sign * float(best[name]) for name, sign in signs.items())
        better = [each for each in better if each[0] != bar and all(map(float.__le__, each[0], bar))]
    if not better:
        return ""
    objectives, design = min(better, key=lambda each: each[0])
    inactive = plan.space.inactive(design)
    values = {name: value for name, value in design.items() if name not in inactive}
    values |= {name: sign * value for (name, sign), value in zip(signs.items(), objectives, strict=True)}
    verdict = "is better than this recommendation" if has_front else "is feasible"
    listed = ", ".join(f"{name} = {shown(value)}" for name, value in values.items())
    remedy = 'To start from the stored results, set initial = "earlier" in [search].'
    if plan.start.earlier:
        remedy = "It was solved after this version of the study began. To include it, change the seed."
    return f"A design stored by an earlier run in this folder {verdict}: {listed}. {remedy}"
