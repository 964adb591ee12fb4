"""`[search] initial`: results that were paid for elsewhere, and designs to solve first."""

import shutil

import numpy as np
import pandas as pd
import pytest

import optikit
from optikit.results.remarks import closing_remarks
from optikit.study.initial import rows

MODEL = """
def evaluate(x, y, shift=0.0):
    with open("calls.txt", "a") as calls:
        calls.write(f"{x!r} {y!r}\\n")
    return {"f": (x - 0.3) ** 2 + (y - 0.6) ** 2 + shift, "g": x + y, "trace": [x, y, 1.0]}
"""


class Heard(optikit.Progress):
    def __init__(self):
        self.text = ""

    def say(self, remark):
        self.text += remark + "\n"


@pytest.fixture
def study(project):
    project.write("model.py", MODEL)

    def write(search, top="", high=1):
        variables = f"[variables]\nx = {{ low = 0, high = {high} }}\ny = {{ low = 0, high = 1 }}"
        text = f'model = "model.py:evaluate"\n{top}\n{variables}\n[objectives]\nf = "min"\n[search]\n{search}'
        return project.write("study.toml", text)

    return write


def test_results_are_imported_free_and_designs_are_solved_first(project, study):
    study('method = "lhs"\nbudget = 4\ninitial = "old.csv"', 'constraints = ["g <= 1.5"]')
    project.write("old.csv", "x;y;f;g\n0,3;0,6;-1;0,9\n0,9;0,9;-2;1,8\n1,4;0,5;-3;1\n0,25;0,5;;\n")
    heard = Heard()
    results = project.run(progress=heard)
    assert results.table["imported"].tolist() == [True, True, False, False, False, False]
    assert results.table["feasible"].tolist()[:2] == [True, False]
    assert results.best()["f"] == -1
    assert project.calls()[0] == "0.25 0.5"
    assert len(project.calls()) == 4
    assert "line 4, where x = 1.4 is not among the study's values (0 to 1)" in heard.text
    before = project.evaluations()
    assert (project.run().revision, project.evaluations(), len(project.calls())) == (1, before, 4)

    project.edit("old.csv", "-1;", "7;")
    results = project.run()
    assert (results.revision, results.table["f"][0], len(project.calls())) == (2, 7, 4)

    study('method = "list"\ninitial = [{ x = 0.3, y = 0.6 }]')
    results = project.run()
    assert results.table["f"].tolist() == [0], "a table's number must never answer for the model"
    assert "imported" not in results.table


@pytest.mark.slow
def test_a_runs_own_table_and_its_folder_give_the_same_rows(project, study):
    study('method = "lhs"\nbudget = 5')
    first = project.run("first")
    for out, source in (("table", "first/evaluations.csv"), ("folder", "first")):
        study(f'method = "list"\ninitial = "{source}"', "[derived]\ntwice = '2 * f'")
        results = project.run(out)
        assert results.table[["x", "y", "f", "g"]].equals(first.table[["x", "y", "f", "g"]])
        assert results.table["twice"].equals(2 * first.table["f"])
        assert results.imported.all()
    assert np.array_equal(results.series("trace", 2), first.series("trace", 2))
    assert len(project.calls()) == 5

    before = project.evaluations("folder")
    kept = project.study.read_text()
    study('method = "lhs"\nbudget = 7')
    project.run("first")
    project.write("study.toml", kept)
    assert (project.run("folder").revision, project.evaluations("folder")) == (1, before)

    study('method = "list"\ninitial = "first"', "[parameters]\nshift = 1")
    with pytest.raises(optikit.InputError, match=r"no result in .* is valid.*differs in: parameters"):
        project.run("shifted")


@pytest.mark.slow
def test_a_widened_study_remembers_or_says_what_it_forgot(project, study, cli):
    study('method = "surrogate"\nbudget = 20')
    best = project.run().best()["f"]
    shutil.copytree(project.out, project.folder / "again")

    study('method = "surrogate"\nbudget = 8', high=1.2)
    printed = cli("run", project.study, "--out", project.out, "--workers", 1).stdout
    assert optikit.load(project.out).best()["f"] > best
    assert "is better than this recommendation" in printed
    assert 'initial = "earlier"' in printed
    assert "is better than this recommendation" in (project.out / "report.html").read_text(encoding="utf-8")

    study('method = "surrogate"\nbudget = 8\ninitial = "earlier"', high=1.2)
    results = project.run("again")
    assert results.imported.tolist() == [True] * 20 + [False] * 8
    assert results.best()["f"] <= best
    assert results.table["f"][20:].min() < 10 * best + 1e-3, "the search starts from what it knows"
    assert closing_remarks(results) == []
    before, calls = project.evaluations("again"), project.calls()
    assert (project.run("again").revision, project.evaluations("again"), project.calls()) == (
        2,
        before,
        calls,
    )


def test_earlier_leaves_out_what_no_longer_holds(project, study):
    study('method = "list"\ninitial = [{ x = 0.2, y = 0.2 }, { x = 0.8, y = 0.2 }]')
    project.run()
    study('method = "list"\ninitial = [{ x = 0.1, y = 0.1 }]', "[parameters]\nshift = -5")
    project.run()
    study('method = "list"\ninitial = "earlier"', high=0.5)
    heard = Heard()
    assert project.run(progress=heard).table["x"].tolist() == [0.2]
    assert "1 outside the present ranges" in heard.text
    assert "1 solved with another model, other parameters or another fidelity" in heard.text


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("x,y,f\n0.1,0.2,1\n0.2,oops,2\n0.3,0.1,3", "old.csv, line 3: y: 'oops' is not a number"),
        ("x,y,f\n0.1,0.2,1\n0.2,,2", "old.csv, line 3: y is blank"),
        ("x,y\n0.1,0.2\n2,0.2", "old.csv, line 3: x = 2 is not among the study's values (0 to 1)"),
        ("x,y\n0.1,0.2\n0.9,0.8", "old.csv, line 3: this design breaks x + y <= 1.5"),
        ("x,y,f,status\n0.1,0.2,,ok", "old.csv, line 2: has no value for f"),
        ("x,y,f,status\n0.1,0.2,1,faild", "line 2: unknown status 'faild'. Did you mean 'failed'?"),
        ("x,y,ff\n0.1,0.2,1", "line 1: there is no column 'f'. If 'ff' is meant, rename it"),
        ("x,y,shift,f\n0.1,0.2,3,1", "line 2: no row fits the study: shift is 3, but the study has 0"),
        ("x,y,f,fidelity\n0.1,0.2,1,other", "line 2: no row fits the study: fidelity is other"),
        ("x,f\n0.1,1", "line 1: unknown column 'y'"),
        ("x,y\n" + "0.1,0.2\n" * 11, "has 11 rows, and the limit is 10"),
    ],
)
def test_a_bad_row_is_named_by_check(project, study, cli, monkeypatch, table, message):
    monkeypatch.setattr(rows, "MAX_ROWS", 10)
    project.write("old.csv", table)
    result = cli("check", study('initial = "old.csv"', 'constraints = ["x + y <= 1.5"]'))
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ('initial = "earlyer"', 'Did you mean "earlier"?'),
        ("initial = 3", "search.initial: should be a CSV or xlsx file"),
        ("initial = [{ x = 0.1, y = 0.1 }, { x = 4, y = 0.1 }]", "search.initial[2]: x = 4 is not among"),
        ('method = "list"', '"list" solves only the initial designs'),
    ],
)
def test_a_bad_key_is_named_by_check(study, cli, search, message):
    assert message in cli("check", study(search)).stderr


def test_a_workbook_with_units_choices_and_a_total(tmp_path):
    columns = {"Depth (cm)": [150, 233.3, 300, "Total"], "thermal potential": [4.0, 5.0, 6.5, 15.5]}
    pd.DataFrame(columns | {"who": ["Ana", "Rui", "Ana", None]}).to_excel(tmp_path / "old.xlsx", index=False)
    study = optikit.Study(
        model="eahe.tee",
        variables={"depth": {"low": 1, "high": 3, "steps": 13}},
        objectives={"thermal_potential": "max"},
        search={"method": "list", "initial": tmp_path / "old.xlsx"},
    )
    table = optikit.run(study, tmp_path / "out", workers=1).table
    assert table["depth"].tolist() == pytest.approx([1.5, 7 / 3, 3], rel=1e-11)
    assert table["thermal_potential"].tolist() == [4, 5, 6.5]


@pytest.mark.slow
def test_a_table_with_scenarios_and_a_conditional_variable_comes_back_whole(project):
    project.write("model.py", "def evaluate(shade, depth, sun=1):\n    return {'load': sun * (2 - depth)}")
    text = """
        model = "model.py:evaluate"
        [variables]
        shade = { values = ["none", "overhang"] }
        depth = { values = [0.5, 1], when = "shade == 'overhang'", default = 0 }
        [derived]
        bill = "3 * load"
        [scenarios]
        mild = {}
        hot = { sun = 2 }
        [objectives]
        bill = "min"
        [search]
        """
    project.write("study.toml", text)
    first = project.run("first").table
    project.write("study.toml", text + 'method = "list"\ninitial = "first/evaluations.csv"')
    pd.testing.assert_frame_equal(project.run().table.drop(columns="imported"), first, check_like=True)


def test_a_unit_that_cannot_be_applied_is_named(project, study):
    study('method = "list"\ninitial = "old.csv"')
    project.write("old.csv", "x,y,f (kW)\n0.3,0.6,1.2\n")
    heard = Heard()
    assert project.run(progress=heard).best()["f"] == 1.2
    assert "not converted, because the model declares no unit for them: f (kW)." in heard.text


def test_a_stored_design_that_extends_the_front_is_named_and_a_list_brings_it_back(project):
    def run(search):
        top = 'model = "model.py:evaluate"\nvariables.x = { low = 0, high = 1 }\n'
        objectives = 'objectives = { near = "min", far = "min" }\n'
        project.write("study.toml", f'{top}{objectives}search = {{ method = "list", initial = {search} }}')
        return project.run()

    run("[{ x = 1 }]")
    remark = " ".join(closing_remarks(run("[{ x = 0.2 }, { x = 0.5 }]")))
    assert "has a better far than this whole front: x = 1" in remark
    results = run('"earlier"')
    assert (sorted(results.front().x), len(project.calls())) == ([0.2, 0.5, 1], 3)
    assert "earlier run" not in " ".join(closing_remarks(results))
