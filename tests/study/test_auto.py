import pytest

from optikit import Input, Model, Output, Study
from optikit.study.plan import make_plan

RANGE, STEPS = {"low": 0, "high": 1}, {"low": 0, "high": 1, "steps": 100}


@pytest.mark.parametrize(
    ("variable", "objectives", "budget", "seconds", "method"),
    [
        (STEPS, 2, 10_000, {"full": 100}, "grid"),
        (RANGE, 2, 50, {"full": 0.001}, "surrogate"),
        (RANGE, 2, 500, {"full": 0.001}, "nsga2"),
        (RANGE, 4, 500, {"full": 0.001}, "nsga3"),
        (RANGE, 1, 500, {"full": 0.001}, "cmaes"),
        (STEPS, 1, 500, {"full": 0.001}, "ga"),
        (RANGE, 2, 500, {"full": 100}, "surrogate"),
        (RANGE, 2, 500, {"full": 100, "reduced": 0.01}, "multifidelity"),
        (RANGE, 2, 5000, {"full": 100}, "nsga2"),
    ],
)
def test_pick(variable, objectives, budget, seconds, method):
    inputs, outputs = (Input("x"), Input("y")), tuple(map(Output, "abcd"))
    study = Study(
        model=Model("m", "", "1", inputs, outputs, {"full": dict, "reduced": dict}, seconds=seconds),
        variables={"x": variable, "y": variable},
        objectives=dict.fromkeys("abcd"[:objectives], "min"),
        search={"budget": budget},
    )
    assert make_plan(study).method.name == method


@pytest.mark.parametrize(("pause", "method"), [(0, "nsga2"), (1.1, "surrogate")])
@pytest.mark.slow
def test_an_unknown_cost_is_measured_once_and_the_pick_is_said(project, cli, pause, method):
    project.edit("study.toml", 'method = "nsga2"', "")
    project.edit("study.toml", "-1.0, high = 2.0", "-1.0, high = 2.0, steps = 11")
    project.edit("study.toml", "-1.0, high = 1.0", "-1.0, high = 1.0, steps = 11")
    project.edit("study.toml", "budget = 60", "budget = 101\nbatch = 50")
    project.edit(
        "model.py", "    return", f"    __import__('time').sleep({pause} * ((x, y) == (0.5, 0)))\n    return"
    )
    for _ in range(2):
        assert f"Search: {method}, " in cli("run", project.study, "--out", project.out).stderr
    assert len(project.calls()) == len(set(project.calls())) == 101


@pytest.mark.parametrize(("budget", "said"), [(1000, False), (1001, True)])
def test_check_says_when_a_budget_is_too_large_for_surrogate(project, cli, budget, said):
    project.edit("study.toml", 'method = "nsga2"', 'method = "surrogate"')
    project.edit("study.toml", "budget = 60", f"budget = {budget}")
    checked = cli("check", project.study)
    assert ('Lower the budget, or set method = "nsga2"' in checked.stdout + checked.stderr) == said
