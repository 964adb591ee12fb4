"""Formulas, conditional variables, choices with numbers, scenarios and repeats."""

import math
import sys

import pandas as pd
import pytest

import optikit
from optikit.study.plan import make_plan

MODEL = """
def evaluate(width, height=1.0, outside=10.0):
    with open("calls.txt", "a") as calls:
        calls.write(f"{width} {height} {outside}\\n")
    return {"area": width * height, "load": (20 - outside) * (width + height)}
"""


def study(project, text, top=""):
    project.write("model.py", MODEL)
    project.write(
        "study.toml", f'model = "model.py:evaluate"\n{top}\n' + "\n".join(map(str.strip, text.splitlines()))
    )
    return project


RATIO = """
[parameters]
price = 30
[variables]
ratio = { values = [1, 4, 9] }
[derived]
width = "sqrt(36 * ratio)"
height = "36 / width"
cost = { formula = "price * load + (100 if ratio > 5 else 0)", unit = "EUR" }
[objectives]
cost = "min"
"""


def test_a_ratio_sets_the_inputs_and_a_cost_is_the_objective(project):
    results = study(project, RATIO).run()
    table = results.table
    assert (table.width.tolist(), table.height.tolist()) == ([6, 12, 18], [6, 3, 2])
    assert table.area.tolist() == [36] * 3
    assert table.cost.tolist() == [3600, 4500, 6100]
    assert (results.best()["ratio"], results.unit("cost")) == (1, "EUR")
    assert pd.read_csv(project.out / "evaluations.csv").cost.tolist() == [3600, 4500, 6100]


def test_a_new_price_or_formula_of_outputs_solves_nothing_again(project):
    study(project, RATIO).run()
    project.edit("study.toml", "price = 30", "price = 1")
    assert project.run().table.cost.tolist() == [120, 150, 300]
    project.edit("study.toml", "[objectives]", 'twice = "2 * load"\n[objectives]')
    results = project.run()
    assert (results.table.twice.tolist(), results.revision, len(project.calls())) == ([240, 300, 400], 2, 3)


def test_a_formula_sets_an_input_of_a_built_in_model_and_its_reference(tmp_path):
    keys = {"model": "eahe.tee", "objectives": {"thermal_potential": "max"}, "search": {"method": "grid"}}
    variables = {"cover": {"values": [100, 250, -900]}}
    derived = {"depth": "cover / 100"}
    results = optikit.run(
        optikit.Study(variables=variables, derived=derived, reference={"cover": 200}, **keys), tmp_path, 1
    )
    direct = [optikit.evaluate("eahe.tee", {"depth": each})["thermal_potential"] for each in (1, 2.5, 2)]
    assert [*results.table.thermal_potential[1:], results.reference["thermal_potential"]] == pytest.approx(
        direct
    )
    assert results.table.status[0] == "invalid" and "depth = -9 is out of range" in results.table.message[0]
    assert (results.unit("depth"), results.reference["depth"]) == ("m", 2)


SHADES = """
[variables]
shade = { values = ["none", "overhang", "louvre"] }
depth = { low = 0.2, high = 1, steps = 5, when = "shade == 'overhang'" }
slat = { low = 15, high = 75, steps = 5, when = "shade == 'louvre'", default = 0 }
insulation = { values = [0.05, 0.1, 0.2] }
[objectives]
load = "min"
cost = "min"
[search]
method = "grid"
"""
SHADE_MODEL = """
import math
def evaluate(shade, depth, slat, insulation):
    gain = {"none": 1, "overhang": 1 - 0.5 * depth, "louvre": 1 - 0.7 * math.sin(math.radians(slat))}[shade]
    price = {"none": 0, "overhang": 100 * depth, "louvre": 200}[shade]
    return {"load": 100 * gain + 2 / insulation, "cost": price + 500 * insulation, "got": depth + slat}
"""


def test_designs_that_differ_only_in_an_inactive_variable_are_one(project, cli):
    study(project, SHADES).write("model.py", SHADE_MODEL)
    results = project.run()
    table = results.table
    assert (len(table), len(results.front())) == (33, 11)
    assert table.depth.notna().tolist() == (table["shade"] == "overhang").tolist()
    assert table[table["shade"] == "none"].got.tolist() == [0.2] * 3  # the lowest depth, and slat's default
    assert cli("front", project.out, "--constructal").exit_code == 0
    assert cli("export", project.out, "--format", "optuna").exit_code == 0


@pytest.mark.slow
def test_a_run_with_inactive_variables_is_drawn_and_learnt_from(project):
    study(
        project,
        SHADES.replace("insulation =", "kind = { values = ['a', 'b'], when = 'depth > 0.5' }\ninsulation ="),
    )
    project.write("model.py", SHADE_MODEL.replace("insulation):", "insulation, kind):"))
    results = project.run()
    assert len(results.table) == 3 * (1 + 2 + 3 * 2 + 5)
    assert {"front", "parallel"} <= optikit.figures(results).keys()
    assert optikit.train_surrogate(project.out, outputs=["cost"]).scores.r2["cost"] > 0.9


GLASS = """
[variables]
glass = { values = { "4 in" = { size = "500 mm", price = 80 }, double = { size = 2, price = 120 } } }
[derived]
width = "glass.size"
cost = "glass.price + load"
[objectives]
cost = "min"
"""


def test_a_choice_carries_numbers(project):
    table = study(project, GLASS).run().table
    assert table[["glass", "width", "cost"]].values.tolist() == [["4 in", 0.5, 95], ["double", 2, 150]]


def test_placeholders_take_choices_formulas_and_scenarios_and_a_price_runs_no_program(project):
    program = "import sys; print(file=open(sys.argv[1], 'a')); print('y =', eval(sys.argv[2]))"
    calls, product = project.folder / "calls.txt", "{{ glass.size }} * {{ twice }}"
    text = f"""
        [solver]
        command = ['{sys.executable}', "-c", "{program}", '{calls}', "{product}"]
        outputs.y = {{ regex = 'y = (\\S+)' }}
        [variables]
        glass = {{ values = {{ single = {{ size = 1, price = 80 }}, double = {{ size = 2, price = 120 }} }} }}
        [scenarios]
        low = {{ wind = 1 }}
        high = {{ wind = 5 }}
        [derived]
        twice = "2 * wind"
        cost = "glass.price + y"
        [objectives]
        cost = "min"
        [evaluation]
        repeats = 2
    """
    project.write("study.toml", text)
    table = project.run(workers=2).table
    assert (table.cost.tolist(), table.y_low.tolist(), len(project.calls())) == ([90, 140], [2, 4], 8)
    project.edit("study.toml", "price = 80", "price = 0")
    assert (project.run().table.cost.tolist(), len(project.calls())) == ([10, 140], 8)


SCENARIOS = """
[variables]
width = { values = [1, 2, 3] }
[scenarios]
mild = {}
hot = { outside = 35 }
very_hot = { outside = 40 }
[derived]
size = "abs(load)"
swing = "load_max - load_min"
[objectives]
size = "min"
load = "max"
"""


def test_a_bare_name_means_the_worst_scenario(project):
    results = study(project, SCENARIOS, 'constraints = ["-70 <= load <= 100"]').run()
    table = results.table
    assert table.load_mild.tolist() == table.load_max.tolist() == [20, 30, 40]
    assert table.load_hot.tolist() == [-30, -45, -60]
    assert table.load.tolist() == table.load_very_hot.tolist() == table.load_min.tolist() == [-40, -60, -80]
    assert table["size"].tolist() == table.size_max.tolist() == [40, 60, 80]
    assert table.swing.tolist() == [60, 90, 120] and "swing_hot" not in table
    assert table.feasible.tolist() == [True, True, False]
    assert table.drop(columns="message").notna().all(axis=None)
    project.edit("study.toml", "mild = {}", "mild = {}\ncold = { outside = 0 }")
    assert (project.run().table.load_max.tolist(), len(project.calls())) == ([40, 60, 80], 12)


def test_one_scenario_that_fails_fails_the_design(project):
    study(project, SCENARIOS).edit(
        "model.py", "    with open", "    assert outside < 40 or width < 3\n    with open"
    )
    table = project.run().table
    assert table.status.tolist() == ["ok", "ok", "failed"] and "scenario very_hot" in table.message[2]


def test_statistics_of_a_formula_in_each_scenario(project):
    text = """
        [variables]
        ratio = { values = [1, 2] }
        [uncertainty]
        ratio = { tolerance = 0.5 }
        [scenarios]
        mild = {}
        cold = { outside = 0 }
        [derived]
        width = "2 * ratio"
        cost = "3 * load"
        [objectives]
        cost_mean = "min"
        [evaluation]
        samples = 4
    """
    table = study(project, text).run().table
    assert table.cost_mean_mild.tolist() == pytest.approx([90, 150])
    assert table.cost_mean.tolist() == pytest.approx([180, 300])


def test_repeats_give_the_mean_and_its_standard_error_and_reuse_the_first_solve(project):
    study(
        project,
        '[variables]\nwidth = { values = [1] }\n[objectives]\nload = "min"\n[evaluation]\nrepeats = 1',
    )
    project.edit("model.py", "(20 - outside) * (width + height)", 'len(open("calls.txt").readlines())')
    project.run()
    project.edit("study.toml", "repeats = 1", "repeats = 4")
    row = project.run().best()
    assert (row.load, row.load_se, len(project.calls())) == (2.5, pytest.approx(math.sqrt(5 / 12)), 4)


def test_sensitivity_of_a_formula(project):
    text = """
        [variables]
        width = { low = 1, high = 2 }
        k = { low = 0, high = 1 }
        [derived]
        cost = "load + 3 * k"
        [objectives]
        cost = "min"
    """
    found = optikit.sensitivity(study(project, text).study, project.out, 1, method="morris", samples=4)
    assert found.table.mu_star.tolist() == pytest.approx([10, 3])


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (RATIO, "price * load", "price * laod", r"line 11: derived.cost: .*Did you mean 'load'"),
        (RATIO, "36 * ratio", "36 * ratoi", r"line 9: derived.width: .*Did you mean 'ratio'"),
        (
            RATIO,
            "36 * ratio",
            "height * ratio",
            "derived.width: depends on itself: width needs height needs width",
        ),
        (RATIO, "price * load", "price * cost", "derived.cost: depends on itself"),
        (RATIO, "36 / width", "area / width", "derived.height: .*known only after solving"),
        (RATIO, "price = 30", "price = 30\nunused = 1", "parameters.unused: unknown input"),
        (RATIO, "height =", "price =", "derived.price: is also a variable, a parameter"),
        (RATIO, "height =", 'early = "cost"\nheight =', "derived.early: uses cost, which is defined below"),
        (RATIO, "height =", "area =", "derived.area: .*already names a column"),
        (GLASS, "glass.price", "glass.prize", "derived.cost: .*Did you mean 'glass.price'"),
        (GLASS, ", price = 120", "", "variables.glass.values.double: has no price"),
        (GLASS, "glass.price +", "(1 if glass == 'duble' else 0) +", "Did you mean 'double'"),
        (SCENARIOS, "outside = 35", "outsde = 35", "scenarios.hot.outsde: .*Did you mean 'outside'"),
        (SCENARIOS, "outside = 35", "width = 35", "scenarios.hot.width: is a variable"),
        (SCENARIOS, "mild =", "max =", "scenarios.max: cannot be used as the suffix"),
        (SCENARIOS, "load_max", "lod_max", "derived.swing: .*Did you mean 'load_max'"),
        (SCENARIOS, "values = [1, 2, 3]", "values = [1, 2], when = 'width > 1'", "when: depends on itself"),
        (
            SCENARIOS,
            "values = [1, 2, 3]",
            "values = [1, 2], when = 'heigt > 1'",
            "when: .*Did you mean 'height'",
        ),
        (SCENARIOS, "values = [1, 2, 3]", "values = [1, 2], default = 1", "default: .*Add `when`"),
        (SCENARIOS, "values = [1, 2, 3]", "values = 3", "variables.width.values: should be a list"),
        (
            RATIO,
            "[parameters]",
            'constraints = ["load == 22.5"]\n[parameters]',
            r"tolerance.*abs\(load - 22.5\)",
        ),
    ],
)
def test_a_mistake_gets_one_message_with_its_place(project, text, old, new, words):
    study(project, text.replace(old, new))
    with pytest.raises(optikit.InputError, match=words):
        project.run()
    assert not project.calls()


def test_which_constraints_are_known_before_solving(project):
    top = 'constraints = ["1 <= width <= 2 * height and load < 5", "ratio + price == 32"]'
    plan = make_plan(
        optikit.Study.from_file(
            study(project, RATIO.replace("values = [1, 4, 9]", "low = 1, high = 9"), top).study
        )
    )
    known = plan.problem.input_constraints
    assert [(each.text, each.equality) for each in known.constraints[:3]] == [
        ("1 <= width", False),
        ("width <= 2 * height", False),
        ("ratio + price == 32", True),
    ]
    assert known.residuals({"ratio": 4.0})[:3] == [-11, 6, 2]
    assert known.are_met({"ratio": 2.0}) and not known.are_met({"ratio": 1.5})
