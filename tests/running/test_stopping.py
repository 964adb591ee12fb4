"""`time_limit` and `patience` end a search before its budget, and raising them goes on."""

import moocore
import pytest

import optikit
from optikit import InputError
from optikit.results.remarks import closing_remarks


def set_search(project, lines, method="nsga2", budget=400):
    project.edit("study.toml", '"nsga2"\nbudget = 60', f'"{method}"\nbudget = {budget}\n{lines}')


@pytest.mark.parametrize("method, more", [("lhs", ""), ("nsga2", "asynchronous = true")])
@pytest.mark.slow
def test_time_limit_counts_all_runs_together(project, method, more):
    project.edit("model.py", "    return", "    import time\n    time.sleep(0.1)\n    return")
    set_search(project, f'time_limit = "0.01 min"\n{more}', method, budget=20)
    first = project.run()
    assert first.ended_by == "time_limit" and 1 <= len(first.table) <= 7
    assert "time_limit of 0.01 min" in closing_remarks(first)[0]
    assert project.run().table.equals(first.table)
    project.edit("study.toml", '"0.01 min"', '"8 h"')
    results = project.run()
    assert (results.ended_by, results.revision, len(results.table), len(project.calls())) == ("", 1, 20, 20)


def designs_after_the_last_gain(table):
    points = table[["near", "far"]].to_numpy()
    volumes = [moocore.hypervolume(points[: n + 1], ref=[100, 100]) for n in range(len(points))]
    return sum(each == pytest.approx(volumes[-1], abs=1e-10) for each in volumes) - 1


@pytest.mark.slow
def test_patience_ends_at_the_same_design_for_any_number_of_workers(project, cli):
    set_search(project, "patience = 6")
    first = project.run()
    assert (first.ended_by, designs_after_the_last_gain(first.table)) == ("patience", 6)
    assert project.run("two", workers=2).table.equals(first.table)
    assert "last 6 designs" in cli("run", project.study, "--out", project.out).stdout
    assert "last 6 designs" in (project.out / "report.html").read_text(encoding="utf-8")
    project.edit("study.toml", "patience = 6", "patience = 9")
    longer = project.run()
    assert longer.revision == 1 and longer.table[: len(first.table)].equals(first.table)
    assert designs_after_the_last_gain(longer.table) == 9
    project.edit("study.toml", "patience = 9", "patience = 2")
    assert project.run().table[: len(longer.table)].equals(longer.table)


def test_patience_in_an_asynchronous_run(project):
    project.edit("model.py", '{"near": x**2 + y**2, "far": (x - 1) ** 2 + y**2}', '{"near": 1, "far": 2}')
    set_search(project, "patience = 5\nasynchronous = true")
    results = project.run()
    assert results.ended_by == "patience" and 6 <= len(results.table) <= 6 + 16
    assert project.run().table.equals(results.table)


def test_patience_waits_for_a_feasible_design(project):
    project.edit("study.toml", "[variables]", 'constraints = ["near < -1"]\n[variables]')
    set_search(project, "patience = 3", budget=12)
    assert len(project.run().table) == 12


@pytest.mark.parametrize("limit", ['"soon"', '"8 m"', '"-1 h"', "0", "true", "[8]"])
def test_a_wrong_time_limit_is_refused_with_its_place(project, limit):
    set_search(project, f"time_limit = {limit}")
    with pytest.raises(InputError, match=r"study\.toml.*time_limit"):
        optikit.run(project.study, project.out)
    assert not project.calls()
