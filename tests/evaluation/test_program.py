"""A [solver] table, with a small script as the program."""

import json
import os
import re
import shutil
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import cloudpickle
import pytest

import optikit
from optikit.errors import InputError, SolverFailed
from optikit.evaluation.program import case
from optikit.study.plan import make_plan

SCRIPT = """
import json, os, sys, time
x = float(open("case.in").read().split("=")[1]) * 2
print("chatter\\n" * 5000, "last words", flush=True)
if x == 2: sys.exit(3)
if x == 3: time.sleep(60)
if x == 4: sys.exit(0)
print("converged")
if x != 6: json.dump({"y": float("nan") if x == 5 else x * float(os.environ["GAIN"])}, open("out.json", "w"))
"""
COMMAND = 'command = ["{{ python }}", "run.py"]'
STUDY = f"""
[solver]
templates = ["case"]
files = ["run.py"]
{COMMAND}
env = {{ GAIN = "{{{{ gain }}}}" }}
success = {{ contains = ["converged"] }}
keep = "all"
[solver.outputs]
y = {{ file = "out.json", json = "y", unit = "W" }}
z = {{ formula = "y + x" }}
[parameters]
gain = 10
[variables]
x = {{ values = [1, 7] }}
[objectives]
y = "min"
"""


@pytest.fixture
def outside(project):
    project.write("run.py", SCRIPT)
    project.write("case/case.in", "# a case\nhalf = {{ x / 2 }}\n")
    project.write("study.toml", STUDY)
    return project


def plan_of(project):
    return make_plan(optikit.Study.from_file(project.study))


def prepared(project):
    """The solver as a worker has it."""
    plan = plan_of(project)
    solver = cloudpickle.loads(cloudpickle.dumps(plan.model.solvers[plan.fidelity]))
    solver.prepare(replace(plan.workload, workspace=project.out))
    return solver


@pytest.mark.slow
def test_each_failure_costs_one_design_and_keeps_its_log(outside):
    outside.edit("study.toml", "[1, 7] }", "[1, 2, 3, 4, 5, 6, 7] }\n[evaluation]\ntimeout = 2")
    outside.edit("study.toml", '"all"', '"failed"')
    table = outside.run().table.sort_values("x")
    assert list(table.message) == [
        "",
        f"{Path(sys.executable).name} exited with code 3",
        "stopped at the timeout of 2 s",
        "the success check failed: solver.log does not say 'converged'",
        "output 'y' in out.json: the value is NaN",
        "the program wrote no out.json",
        "",
    ]
    assert list(table.z.dropna()) == [11, 77]
    with closing(sqlite3.connect(outside.out / "study.sqlite")) as store:
        logs = [log for (log,) in store.execute("SELECT log FROM results WHERE status != 'ok'")]
    assert all("last words" in log[-30:] for log in logs)
    named = {Path(re.findall("Folder: (.*)", log)[-1]) for log in logs}
    assert len(named) == 5
    assert named == set((outside.out / "designs").iterdir())


def test_fidelities_commands_in_turn_and_the_reference(outside):
    second = """["{{ python }}", "-c", "open('out.json', 'w').write('{\\"y\\": {{ x * 100 }}}')"]"""
    commands = f'command.reduced = ["{{{{ python }}}}", "run.py"]\ncommand.full = [{COMMAND[10:]}, {second}]'
    outside.write("study.toml", STUDY.replace(COMMAND, commands) + '[reference]\nx = 8\nfidelity = "full"')
    results = outside.run()
    assert sorted(results.table.y) == [10, 70]
    assert results.reference["y"] == 800


def test_a_retry_never_reads_the_last_try(outside):
    solver = prepared(outside)
    with pytest.raises(SolverFailed):
        solver({"x": 6, "gain": 1})
    (folder,) = outside.out.iterdir()
    (folder / "out.json").write_text(json.dumps({"y": 1}))
    with pytest.raises(SolverFailed, match="wrote no out"):
        solver({"x": 6.0, "gain": 1})
    assert list(outside.out.iterdir()) == [folder]


def test_files_travel_with_the_solver_as_they_were(outside):
    binary = bytes(range(256)) + b"{{ x }}"
    (outside.folder / "case/mesh.bin").write_bytes(binary)
    (outside.folder / "case/empty").mkdir()
    outside.write("case/bin/tool", "{{ x }}").chmod(0o755)
    solver = prepared(outside)
    shutil.rmtree(outside.folder)
    assert solver({"x": 1, "gain": 2}) == {"y": 2, "z": 3}
    (folder,) = outside.out.iterdir()
    assert (folder / "mesh.bin").read_bytes() == binary
    assert (folder / "empty").is_dir()
    assert os.access(folder / "bin/tool", os.X_OK)


def test_keep_none(outside):
    outside.edit("study.toml", '"all"', '"none"')
    with pytest.raises(SolverFailed):
        prepared(outside)({"x": 2, "gain": 1})
    assert list(outside.out.iterdir()) == []


@pytest.mark.parametrize(
    ("file", "old", "new", "same"),
    [
        ("study.toml", '"all"', '"none"', True),
        ("study.toml", '"W"', '"kW"', True),
        (
            "study.toml",
            COMMAND,
            COMMAND.replace("command", "command.full") + '\ncommand.reduced = ["a"]',
            True,
        ),
        ("study.toml", '"run.py"]\nenv', '"run.py", "-v"]\nenv', False),
        ("study.toml", "y + x", "y - x", False),
        ("study.toml", "{{ gain }}", "{{ gain * 2 }}", False),
        ("study.toml", '["converged"]', '["done"]', False),
        ("case/case.in", "/ 2", "/ 3", False),
        ("run.py", "chatter", "talk", False),
    ],
)
def test_version_follows_what_decides_results(outside, file, old, new, same):
    before = plan_of(outside).model.version_at("full")
    outside.folder = outside.folder.rename(outside.folder.with_name("moved"))
    outside.edit(file, old, new)
    assert (plan_of(outside).model.version_at("full") == before) is same


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        (
            "case/case.in",
            "x / 2",
            "x * gian",
            "case.in, line 2: unknown placeholder 'gian'. Did you mean 'gain'?",
        ),
        ("case/case.in", "2 }}", "2 }", "line 2: {{ is not closed"),
        ("case/case.in", "/ 2", ": 3q", "not a number format"),
        ("case/case.in", "x / 2", "x.real", "unknown placeholder 'x.real'"),
        ("case/case.in", "x / 2", "x.real.imag", "not allowed"),
        ("study.toml", "[variables]", "[variables]\nw = { low = 0, high = 1 }", "variables.w: no template"),
        ("study.toml", "[1, 7]", '[1, "a"]', "variables.x: is used as a number"),
        ("study.toml", '["case"]', '["cases"]', "Did you mean 'case'?"),
        ("study.toml", '["case"]', '["."]', "not a folder that holds the study"),
        ("study.toml", '["case"]', '["case", "case/case.in"]', "both be case.in"),
        ("study.toml", 'json = "y"', 'regex = "(y"', "line 9: solver.outputs.y.regex: not a regular"),
        ("study.toml", 'json = "y"', 'regex = "y"', "needs one group"),
        ("study.toml", 'json = "y"', 'jsno = "y"', "Did you mean 'json'?"),
        ("study.toml", 'json = "y"', "csv = 0", "number from 1"),
        ("study.toml", "out.json", "a/../../out.json", "not inside the design's folder"),
        ("study.toml", "out.json", "C:/out.json", "not inside the design's folder"),
        ("study.toml", "out.json", "*.in", "an old result"),
        ("study.toml", "y + x", "yy + x", "Did you mean 'y'?"),
        ("study.toml", COMMAND, 'command = "run case.in"', "list the program and each argument"),
        ("study.toml", COMMAND, 'command = ["run", ">", "log"]', "no shell"),
        ("study.toml", COMMAND, 'command.ful = ["run"]', "Did you mean 'full'?"),
        ("study.toml", COMMAND, 'command = ["./run.py"]', "not executable"),
        ("study.toml", COMMAND, 'command = ["absent-solver"]\ninstall = "Buy it."', "not found. Buy it."),
        ("study.toml", "{{ python }}", "{{ package('absent_solver') }}/run", "is not installed"),
        ("study.toml", "[solver]", 'model = "eahe.tee"\n[solver]', "Remove one"),
    ],
)
def test_mistakes_are_found_before_any_work(outside, cli, file, old, new, said):
    outside.edit(file, old, new)
    result = cli("run", outside.study, "--out", outside.out)
    assert result.exit_code == 2
    assert said in result.stderr
    assert not outside.out.exists()


def test_a_cluster_may_have_a_program_that_this_machine_lacks(outside):
    outside.edit("study.toml", "{{ python }}", "absent-solver")
    outside.edit("study.toml", "[objectives]", '[evaluation]\nscheduler = "tcp://127.0.0.1:1"\n[objectives]')
    with pytest.raises(SolverFailed, match="'absent-solver' was not found"):
        prepared(outside)({"x": 1, "gain": 1})


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_FILES"])
def test_limits(outside, monkeypatch, limit):
    monkeypatch.setattr(case, limit, 1)
    with pytest.raises(InputError, match="limit"):
        plan_of(outside)


def test_the_manuals_example(project):
    page = (Path(__file__).parents[2] / "docs/outside-solvers.md").read_text(encoding="utf-8")
    study = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[0]
    project.write("study.toml", study.replace('"ductflow"', '"{{ python }}"'))
    project.write("duct.in", "print('converged, loss =', {{ length }} / {{ bore }} ** 5)")
    table = project.run(budget=4).table
    assert list(table.loss) == pytest.approx(list(10 / table.bore**5))
