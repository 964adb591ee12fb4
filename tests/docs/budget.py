"""The rule that makes the manual's slow commands quick. Nothing else about them is changed.

- A study gets 40 designs on one worker, and confirms one of them if it confirms any.
- One at `full`, with an outside program, with a fluid in its geometry or with uncertain inputs gets 2.
- A flow in 3-D is not confirmed, because each solve at `full` takes minutes.
- A surrogate needs more than 2, so on a page that trains one, a study at `full` is run at `reduced`.
- A sensitivity analysis takes the fewest samples allowed.
- `optikit validate` reruns one quick case. All of them run in tests/validation.
"""

import optikit
from optikit import api
from optikit.study.lookup import find_model
from optikit.study.schema import as_study
from optikit.validation import catalogue

DESIGNS, SLOW_DESIGNS, SAMPLES = 40, 2, 4


def has_flow(study):
    return any("fluid" in each for each in (study.geometry or {}).get("materials", {}).values())


def is_3d(study):
    return len(study.geometry["shapes"][0]["box"][0]) == 3


def small(given, trains=False):
    study = as_study(given)
    if trains and study.fidelity == "full":
        study.fidelity = "reduced"
        ignored = {each.name for each in find_model(study.model, study.folder).inputs if each.fidelities}
        study.parameters = {name: each for name, each in study.parameters.items() if name not in ignored}
    search = study.search.model_dump()
    slow = study.fidelity == "full" or study.program_tables or study.uncertainty or has_flow(study)
    search["budget"] = min(search["budget"] or DESIGNS, SLOW_DESIGNS if slow else DESIGNS)
    if search["confirm"]:
        search["confirm"] = None if has_flow(study) and is_3d(study) else 1
    if search["method"] == "multifidelity":
        search["cheap_budget"] = DESIGNS
    study.search = search
    return study


def impose(monkeypatch, trains):
    run, sensitivity, cases = api.run, api.sensitivity, catalogue.cases

    def small_run(study, out=None, workers=None, *, budget=None, **options):
        results = run(small(as_study(study, search={"budget": budget}), trains), out, 1, **options)
        assert_sound(results)
        return results

    def small_sensitivity(study, out=None, workers=None, **options):
        return sensitivity(study, out, 1, **options | {"samples": SAMPLES})

    def one_case(*arguments):
        return [(family, case) for family, case in cases(*arguments) if case.cost == "quick"][:1]

    for module in (optikit, api):
        monkeypatch.setattr(module, "run", small_run)
        monkeypatch.setattr(module, "sensitivity", small_sensitivity)
    monkeypatch.setattr(catalogue, "cases", one_case)


def assert_sound(results):
    """A run exits with 0 even if designs fail or a drawing is left out."""
    table = results.table
    assert list(table.message[table.status.isin(["failed", "timeout"])]) == []
    assert (table.status == "ok").any()
    assert "could not draw" not in (results.folder / "report.html").read_text(encoding="utf-8")
