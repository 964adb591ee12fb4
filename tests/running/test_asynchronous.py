"""Each worker gets a new design as soon as it is free, and a stopped run loses only those in flight."""

import random
import signal
import time
from importlib.util import find_spec

import pytest
from clusters import running_cluster
from processes import Run, wait_until

import optikit
from optikit.search.registry import SEARCHES

slow = pytest.mark.slow

# The first design to start waits until 30 others have, which no search in batches would allow.
ONE_STRAGGLER = """
import os, time
def evaluate(x, y):
    calls = {folder!r} + "/calls.txt"
    with open(calls, "a") as file:
        file.write(f"{{x!r}} {{y!r}}\\n")
    if open(calls).readline() == f"{{x!r}} {{y!r}}\\n":
        while len(open(calls).readlines()) < 30:
            time.sleep(0.01)
    return {{"near": x**2 + y**2, "far": (x - 1) ** 2 + y**2}}
"""


@pytest.fixture
def project(project):
    project.edit("study.toml", "seed = 3", "seed = 3\nasynchronous = true")
    return project


def with_straggler(project, method):
    project.write("model.py", ONE_STRAGGLER.format(folder=str(project.folder)))
    project.edit("study.toml", '"nsga2"\nbudget = 60', f'"{method}"\nbudget = 32')
    project.edit("study.toml", "[search]", "[evaluation]\ntimeout = 120\n[search]")
    if method in ("ga", "de", "cmaes"):
        project.edit("study.toml", 'far = "min"\n', "")


ADAPTIVE = [name for name in SEARCHES.names() if name != "multifidelity" and SEARCHES.get(name).adaptive]


@pytest.mark.parametrize("method", [m if m == "nsga2" else pytest.param(m, marks=slow) for m in ADAPTIVE])
def test_one_slow_design_holds_up_no_other(project, method):
    if method == "gp" and not find_spec("torch"):
        pytest.skip("the gp search needs torch")
    with_straggler(project, method)
    table = project.run(workers=2).table
    assert list(table.status) == ["ok"] * 32
    assert len(set(project.calls())) == len(project.calls()) == 32
    assert project.run(workers=2).table.equals(table)
    assert len(project.calls()) == 32


@slow
def test_on_a_cluster(project, tmp_path):
    with_straggler(project, "nsga2")
    with running_cluster(tmp_path, workers=2) as cluster:
        table = project.run(scheduler=str(cluster.file)).table
    assert list(table.status) == ["ok"] * 32


@pytest.mark.slow
def test_sigkill(project):
    kills = 20
    budget = 15 * kills + 20
    project.edit(
        "model.py", "    return", "    import time\n    time.sleep(0.01 + 0.05 * abs(y))\n    return"
    )
    project.edit("study.toml", "budget = 60", f"budget = {budget}")
    moments, kept = random.Random(1), []
    for kill in range(kills):
        calls = len(project.calls())
        with Run(project, "--workers", 2) as run:
            if kill % 5 == 2:  # while it replays, or starts its workers
                wait_until(lambda: len(run.descendants()) > 1)
            else:
                target = calls + moments.randint(3, 12)
                wait_until(lambda target=target: len(project.calls()) >= target)
            time.sleep(moments.uniform(0, 0.03))
            run.process.kill()
            assert run.finish() == -signal.SIGKILL
        wait_until(lambda: not run.descendants(), seconds=10)
        rows = optikit.load(project.out).table[["x", "y", "near"]].values.tolist()
        assert [row for row in rows if row in kept] == kept
        assert (len(project.calls()) - calls) - (len(rows) - len(kept)) <= 2  # lost: only those in flight
        kept = rows
    results = project.run(workers=2)
    assert (len(results.table), results.revision) == (budget, 1)
    assert {f"{x!r} {y!r}" for x, y in results.table[["x", "y"]].values.tolist()} == set(project.calls())


def test_the_key_can_be_set_and_removed_in_the_middle_of_a_study(project):
    first = project.run(budget=25).table
    project.edit("study.toml", "asynchronous = true", "")
    second = project.run(budget=50).table
    project.edit("study.toml", "seed = 3", "seed = 3\nasynchronous = true")
    results = project.run(budget=60)
    assert second[:25].equals(first) and results.table[:50].equals(second)
    assert (results.revision, len(results.table), len(project.calls())) == (1, 60, 60)


def test_with_scenarios_and_repeats(project):
    project.edit("model.py", "y=0.0", "y=0.0, season=0")
    tables = "[scenarios]\nwinter = {}\nsummer = { season = 1 }\n[evaluation]\nrepeats = 2\n[search]"
    project.edit("study.toml", "[search]", tables)
    table = project.run(workers=2, budget=10).table
    assert (list(table.status), len(project.calls())) == (["ok"] * 10, 40)


def test_a_changed_data_file_starts_a_new_revision(project):
    project.write("scale.txt", "1")
    project.edit("model.py", '"near": x**2', '"scale": float(open("scale.txt").read()), "near": x**2')
    project.run(budget=8)
    project.write("scale.txt", "2")
    results = project.run(budget=8)
    assert (results.revision, list(results.table.scale)) == (2, [2] * 8)
    assert list(optikit.load(project.out, revision=1).table.scale) == [1] * 8


def test_check_and_run_say_when_workers_would_stand_idle(project, cli):
    project.edit("study.toml", "[search]", "[evaluation]\nworkers = 4\n[search]")
    assert "asynchronous" not in cli("check", project.study).stdout
    project.edit("study.toml", "asynchronous = true", "")
    assert "Set asynchronous = true" in cli("check", project.study).stdout
    assert "Set asynchronous = true" in cli("run", project.study, "--budget", 1).stderr
    project.edit("study.toml", "nsga2", "lhs")
    assert "asynchronous" not in cli("check", project.study).stdout
