"""Studies that are solved by hand, through `ask` and `tell`."""

import csv

import pytest

import optikit

STUDY = """
model = "manual"
constraints = ["noise <= 40"]
[parameters]
price = 2
flow = 3
[variables]
gap = { low = 0, high = 1 }
fin = { values = ["plain", "wavy"] }
[derived]
cost = "price * loss"
[objectives]
cost = "min"
[search]
method = "METHOD"
budget = 14
"""


@pytest.fixture
def rig(project):
    project.write("study.toml", STUDY.replace("METHOD", "lhs"))
    project.ask = lambda count: optikit.ask(project.study, project.out, count)
    project.tell = lambda table: optikit.tell(project.study, project.out, table)
    return project


@pytest.mark.slow
def test_a_whole_study_through_a_semicolon_spreadsheet(project, cli):
    project.write("study.toml", STUDY.replace("METHOD", "surrogate"))
    pending, out, asked = project.out / "pending.csv", ("--out", project.out), []
    while "No design is pending" not in cli("ask", project.study, "--count", 4, *out).stdout:
        with pending.open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        lines = ["id;gap;fin;loss;noise;status;técnico"]
        for row in rows:
            gap = float(row["gap"])
            asked.append(gap)
            loss = 1 + (gap - 0.3) ** 2 + (row["fin"] == "plain")
            lines.append(
                f"{row['id']};{gap:.3f};{row['fin']};{loss:.6f};{50 * gap:.2f};;João".replace(".", ",")
            )
        pending.write_bytes("\r\n".join(lines).encode("cp1252"))
        assert f"{len(rows)} new results" in cli("tell", project.study, pending, *out).stderr
    results = optikit.load(project.out)
    assert results.finished
    assert len(asked) == 14
    assert results.table["gap"].tolist() == asked, "rounding in the spreadsheet changes no design"
    assert results.table["feasible"].tolist() == [gap <= 0.8 for gap in asked]
    assert set(results.table["técnico"]) == {"João"}
    best = results.best()
    assert (best["fin"], best["gap"], best["cost"]) == ("wavy", pytest.approx(0.3, abs=0.1), 2 * best["loss"])
    assert "finished" in cli("status", project.out).stdout
    assert "wavy" in cli("front", project.out).stdout
    assert "Recommended design" in (project.out / "report.html").read_text(encoding="utf-8")
    assert len(list((project.out / "earlier").glob("pending-*.csv"))) == 4


def test_asking_again_lists_the_pending_designs_and_never_overwrites_entries(rig):
    first = rig.ask(3)
    assert rig.ask(3).equals(first)
    assert rig.ask(5).head(3).equals(first)
    path = rig.out / "pending.csv"
    first.assign(loss=[1.5, None, None]).to_csv(path, index=False)
    filled = path.read_bytes()
    with pytest.raises(optikit.InputError, match="not stored yet, for D001"):
        rig.ask(5)
    assert path.read_bytes() == filled

    assert rig.tell(path).table.empty
    again = rig.ask(5)
    assert again["loss"][0] == 1.5
    results = rig.tell(again.drop(columns="loss").assign(noise=[30, None, None, None, None]))
    assert results.table[["loss", "noise", "cost"]].values.tolist() == [[1.5, 30, 3]]


def test_failed_changed_repeated_and_corrected_rows(rig):
    table = rig.ask(3).assign(loss=[1.0, None, 3.0], noise=[1, None, 1], status=["", "Failed", ""])
    asked = table["gap"][2]
    table.loc[2, "gap"] = built = round((asked + 0.5) % 1, 2)
    first = rig.tell(table).table
    assert first["status"].tolist() == ["ok", "failed", "ok"]
    assert first["gap"][2] == built
    assert rig.tell(table).table.equals(first)

    table.loc[0, "loss"] = 9.0
    table.loc[1, ["loss", "noise", "status"]] = [2.0, 1, ""]
    assert rig.tell(table).table["cost"].tolist() == [18, 4, 6]
    rest = rig.ask(100)
    assert len(rest) == 14 - 3
    assert not {*rest["gap"]} & {asked, *table["gap"]}


def test_a_typed_input_is_no_rounding_and_a_unit_must_stay_the_same(rig):
    table = rig.ask(3).drop(columns="loss").assign(noise=1)
    table.loc[0, "gap"] = built = round(table["gap"][0], 2)
    results = rig.tell(table.assign(**{"loss (W)": [1.0, 2.0, 3.0]}))
    assert results.table["gap"].tolist() == [built, *table["gap"][1:]]
    assert results.unit("loss") == "W"
    with pytest.raises(optikit.InputError, match="loss is in kW here, but earlier results were given in W"):
        rig.tell(rig.ask(1).drop(columns="loss").assign(**{"loss (kW)": 0.002}))


def test_a_changed_study_keeps_the_results_that_still_hold(rig):
    table = rig.ask(3).assign(loss=[1.0, 2.0, 3.0], noise=1)
    rig.tell(table.head(2))
    table.loc[2, "gap"] = 1.5
    with pytest.raises(optikit.InputError, match=r"line 3: gap = 1.5 is not among"):
        rig.tell(table)
    rig.edit("study.toml", "high = 1", "high = 2")
    rig.edit("study.toml", "price = 2", "price = 10")
    assert rig.tell(table).table["cost"].tolist() == [10, 20, 30]

    rig.edit("study.toml", "flow = 3", "flow = 4")
    with pytest.raises(optikit.InputError, match="proposed when the study had other parameters"):
        rig.tell(table)
    assert optikit.load(rig.out).table.empty
    rig.edit("study.toml", "flow = 4", "flow = 3")
    assert len(rig.tell(table.head(0)).table) == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda table: table.assign(id=[table["id"][0], "D002-aaaa"]), "line 2: no design with the id"),
        (lambda table: table.assign(id=table["id"][0]), "is also in line 1, with other values"),
        (lambda table: table.assign(id=[table["id"][0], None]), "has results but no id"),
        (lambda table: table.drop(columns="id"), "has no id column"),
        (lambda table: table.assign(loss=[1, "high"]), "line 2: loss: 'high' is not a number"),
    ],
)
def test_a_wrong_row_stores_nothing(rig, change, message):
    with pytest.raises(optikit.InputError, match=message):
        rig.tell(change(rig.ask(2).assign(loss=[1.0, 2.0], noise=1)))
    assert optikit.load(rig.out).table.empty


def test_scenarios_formulas_of_inputs_and_initial_rows(tmp_path):
    study = optikit.Study(
        model="manual",
        parameters={"area": 6},
        variables={"height": {"low": 1, "high": 3}},
        derived={"width": "area / height"},
        scenarios={"mild": {"outside": 20}, "hot": {"outside": 35}},
        objectives={"load": "min"},
        search={"method": "list", "initial": [{"height": 2}, {"height": 3, "load_mild": 1, "load_hot": 9}]},
    )
    table = optikit.ask(study, tmp_path, 5)
    assert list(table) == ["id", "height", "width", "load_mild", "load_hot", "status"]
    assert table[["height", "width"]].values.tolist() == [[2, 3]]
    results = optikit.tell(study, tmp_path, table.assign(height=1.5, load_mild=5, load_hot=4))
    assert results.table[["width", "load", "imported"]].values.tolist() == [[2, 9, True], [4, 5, False]]
    assert results.finished


def test_each_kind_of_study_names_its_own_commands(rig, project, cli):
    assert "Get its designs with `optikit ask`" in cli("run", rig.study).stderr
    assert "to fill in   noise, loss" in cli("check", rig.study).stdout
    assert (
        "no design was asked for here" in cli("tell", rig.study, project.write("t.csv", "id,a\nx,1")).stderr
    )
    project.write(
        "own.toml", 'model = "model.py:evaluate"\nvariables.x.values = [1]\nobjectives.near = "min"'
    )
    assert "use `optikit run`" in cli("ask", project.folder / "own.toml").stderr
