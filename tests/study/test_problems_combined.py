"""Formulas, conditions, scenarios and repeats, together with each other and with the rest of optikit."""

import math

import pandas as pd
import pytest

import optikit
from optikit.analysis.fidelity_error import fidelity_errors
from optikit.core.expression import Condition
from optikit.core.formulas import Formulas
from optikit.report.reported_run import planned
from optikit.report.served.what_if import own_quick_models, surrogate_quick_model, what_if
from optikit.results.remarks import closing_remarks
from optikit.study.plan import make_plan

MODEL = """
def bare(x, k=1.0):
    with open("calls.txt", "a") as calls:
        calls.write("solved\\n")
    return k * x

def undeclared(x, k=1.0):
    return dict(zip(["load", "kind", "hourly"], [k * x, "big", [1.0, 2.0, 3.0]]))

def keywords(**inputs):
    return {"load": inputs.get("width", 0)}

def shaded(shade, depth, u, outside=25.0):
    return {"load": u * outside * (1 - 0.5 * depth)}
"""
SCENARIOS = {"low": {}, "high": {"k": 2}}
SHADED = {
    "model": "model.py:shaded",
    "parameters": {"price": 100},
    "variables": {
        "shade": {"values": ["none", "overhang"]},
        "depth": {"low": 0.2, "high": 1, "when": "shade == 'overhang'", "default": 0},
        "glass": {"values": {"single": {"u": 6, "price": 80}, "double": {"u": 3, "price": 120}}},
    },
    "derived": {"u": "glass.u", "cost": "glass.price + price * depth + load"},
    "scenarios": {"mild": {}, "hot": {"outside": 35}},
    "objectives": {"cost": "min"},
    "search": {"method": "lhs", "budget": 6},
}


@pytest.fixture
def run(project, monkeypatch):
    project.write("model.py", MODEL)

    def run(**keys):
        monkeypatch.chdir(project.folder)
        usual = {"model": "model.py:undeclared", "variables": {"x": {"values": [1, 2]}}}
        return optikit.run(optikit.Study(**usual | {"objectives": {"load": "min"}} | keys), "out", 1)

    return run


def test_a_limit_named_like_an_extreme_keeps_its_own_value(run):
    table = run(scenarios=SCENARIOS, parameters={"load_max": 3}, constraints=["load <= load_max"]).table
    assert (table.load.tolist(), table.feasible.tolist()) == ([2, 4], [True, False])
    assert "load_max" not in table


def test_an_output_named_like_an_extreme_keeps_its_own_values():
    formulas = Formulas(scenarios={"a": {}, "b": {}})
    for names in (["t", "t_max"], ["t_max", "t"]):
        values = {"a": {"t": 1, "t_max": 5}, "b": {"t": 2, "t_max": 7}}
        row = formulas.row({}, {f"{each}/{name}": values[each][name] for each in "ab" for name in names}, {})
        assert [each["t_max"] for each in row.cases] == [5, 7] and "t_max" not in row.columns


@pytest.mark.parametrize("scenarios", [{}, SCENARIOS])
def test_a_bare_number_takes_the_name_of_a_renamed_objective(run, project, scenarios):
    keys = {"model": "model.py:bare", "scenarios": scenarios, "evaluation": {"repeats": 2}}
    first, solves = run(**keys).table, len(project.calls())
    second = run(**keys, objectives={"power": "min"}).table
    assert second.power.tolist() == first.load.tolist() and len(project.calls()) == solves
    assert second["power_se_high" if scenarios else "power_se"].tolist() == [0, 0]


def test_a_function_with_keywords_gets_the_formulas_of_inputs(run):
    assert run(model="model.py:keywords", derived={"width": "3 * x"}).table.load.tolist() == [3, 6]


@pytest.mark.parametrize("text", ["min(1, a)", "max(1, a)", "1 if a else 2", "a ** 0"])
def test_a_formula_without_a_value_is_not_hidden_by_the_next(text):
    assert math.isnan(Formulas({"a": "1 / x", "b": text}).derived({"x": 0}, {})["b"])


def test_one_part_decides_a_condition_although_another_has_no_value():
    assert Condition("depth > 0.5 or shade == 'louvre'").holds({"depth": "(inactive)", "shade": "louvre"})
    assert not Condition("not (depth > 0.5 or shade == 'x')").holds({"depth": "(inactive)", "shade": "y"})
    assert Formulas({"a": "1 if x > 0 and 1 / x > 2 else 0"}).derived({"x": 0}, {}) == {"a": 0}


@pytest.mark.parametrize("scenarios", [{}, SCENARIOS])
def test_a_formula_that_is_empty_in_every_row_says_why(run, scenarios):
    reasons = {
        "2 * laod": "the model returned no 'laod'. Did you mean 'load'?",
        "load / (x - x)": "divides by zero",
        "sqrt(-load)": "the root or the logarithm of a negative number",
        "2 * kind": "kind is text",
        "2 * hourly": "hourly is an array",
        "f1 + 1": "f1 = load / (x - x) divides by zero",
    }
    derived = {f"f{number}": text for number, text in enumerate([*reasons, "1 / (x - 1)"])}
    remarks = closing_remarks(run(derived=derived, scenarios=scenarios))
    for remark, reason in zip(remarks, reasons.values(), strict=True):
        assert reason in remark


def test_an_objective_without_a_value_says_why(run):
    table = run(derived={"cost": "load / (x - 1)"}, objectives={"cost": "min"}).table
    assert table.status.tolist() == ["invalid", "ok"] and "(x - 1) divides by zero" in table.message[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"derived": {"c": "2 * laod"}, "scenarios": SCENARIOS, "objectives": {"c": "min"}},
            "derived.c: unknown output 'laod'. Did you mean 'load'",
        ),
        ({"derived": {"c": "load > 1"}}, "derived.c: .*1 if load > 1 else 0"),
        ({"derived": {"k": "2 * x"}, "uncertainty": {"k": {"sd": 1}}}, "uncertainty.k: only a variable or"),
        (SHADED | {"objectives": {"depth": "min"}}, "variables.depth: .*cannot be an objective"),
        (SHADED | {"reference": {"shade": "none", "u": 6}}, "has no glass, which the objective cost needs"),
        (SHADED | {"reference": {"shade": "overhang", "glass": "single"}}, "reference: .*depth"),
    ],
)
def test_a_mistake_gets_a_message_with_its_place(run, keys, words):
    with pytest.raises(optikit.InputError, match=words):
        run(**keys)


def test_an_uncertain_input_may_have_its_value_from_the_scenarios(run):
    table = run(
        scenarios={"cheap": {"price": 1}, "dear": {"price": 3}},
        derived={"cost": "price * load"},
        uncertainty={"price": {"tolerance": 0.5}},
        objectives={"cost_mean": "min"},
        evaluation={"samples": 4},
    ).table
    assert table.cost_mean.tolist() == pytest.approx([3, 6])


def test_a_reference_needs_no_value_for_an_inactive_variable(run):
    results = run(**SHADED, reference={"shade": "none", "glass": "single"})
    assert results.reference["cost"] == 80 + 6 * 35 and math.isnan(results.reference["depth"])


def test_an_optuna_trial_lacks_its_inactive_variables(run, cli, project):
    import optuna
    from optuna.storages.journal import JournalFileBackend

    table, path = run(**SHADED).table, project.folder / "study.log"
    assert cli("export", project.out, "--format", "optuna", "--out", path).exit_code == 0
    storage = optuna.storages.JournalStorage(JournalFileBackend(str(path)))
    trials = optuna.load_study(study_name=None, storage=storage).trials
    assert ["depth" in each.params for each in trials] == (table["shade"] == "overhang").tolist()


def test_fidelities_are_compared_on_a_design_with_an_inactive_variable():
    table = pd.DataFrame({"depth": math.nan, "load": [3, 2], "fidelity": ["reduced", "full"], "status": "ok"})
    assert [each.mean for each in fidelity_errors(table, ["depth"], ["load"], "full")] == [1]


def test_check_says_what_each_formula_does_and_what_a_design_costs(project, cli):
    added = '[derived]\ny = "x / 2"\nsum = "near + price"\n[scenarios]\na.price = 1\nb.price = 2\n'
    project.edit("study.toml", "y = { low = -1.0, high = 1.0 }", added + "[evaluation]\nrepeats = 3")
    said = cli("check", project.study).output
    assert "y = x / 2 (sets an input of the model)" in said and "sum = near + price (a new column)" in said
    assert "2 scenarios x 3 repeats" in said and "360 for the whole budget" in said


@pytest.mark.slow
def test_what_if_and_a_study_with_a_surrogate_trained_on_scenarios(run, project):
    keys = SHADED | {"constraints": ["load <= 100"], "search": {"method": "lhs", "budget": 80}}
    reported = planned(run(**keys), make_plan(optikit.Study(**keys)))
    optikit.train_surrogate("out", outputs=["cost", "load_mild", "load_hot"]).save("fitted.json")
    engines = [*own_quick_models(reported), surrogate_quick_model("fitted", project.folder, reported)]
    for engine in engines:
        answer = what_if(reported, engine, [1, 0.5, 0])
        assert dict(answer["values"])["cost"] == pytest.approx(80 + 50 + 6 * 35 * 0.75, rel=0.02)
        assert answer["broken"] == ["load <= 100"]
        assert "depth" not in dict(what_if(reported, engine, [0, 0.5, 0])["values"])
    table = run(
        model="fitted.json",
        variables=SHADED["variables"],
        derived={"total": "cost + glass.price"},
        objectives={"total": "min"},
        search=SHADED["search"],
    ).table
    assert set(table.status) == {"ok"} and "none" in set(table["shade"])
