"""Whatever a design does, it costs that one design."""

import pytest
from processes import alive, wait_until

from optikit import OptikitError

TREACHEROUS = """
import ctypes, os, signal, subprocess, sys, time

def evaluate(x):
    with open("calls.txt", "a") as calls:
        calls.write(f"{x}\\n")
    print("solving", x)
    if x == 20: raise ZeroDivisionError("no mesh")
    if x == 21: return {"y": float("nan")}
    if x == 22: return {"z": 1}
    if x == 23: return None
    if x in (70, 71): ctypes.string_at(0)
    if x == 90: os.kill(os.getpid(), signal.SIGKILL)
    if x == 91: os._exit(3)
    if x == 92: sys.exit(0)
    if x == 130:
        child = subprocess.Popen(["sleep", "600"], start_new_session=True)
        open("child.txt", "w").write(str(child.pid))
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        time.sleep(600)
    return {"y": x}
"""
GRID = """
model = "model.py:evaluate"
[variables]
x = { low = 0, high = 199, integer = true }
[objectives]
y = "min"
[search]
method = "grid"
[evaluation]
timeout = 2
"""


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.slow
def test_each_fault_is_blamed_on_its_own_design(project, workers):
    project.write("model.py", TREACHEROUS)
    project.write("study.toml", GRID)
    results = project.run(workers=workers)
    table = results.table
    expected = {
        20: "ZeroDivisionError: no mesh",
        21: "'y' is NaN",
        22: "no 'y'",
        23: "NoneType",
        70: "SIGSEGV",
        71: "SIGSEGV",
        90: "memory",
        91: "code 3",
        92: "SystemExit",
    }
    assert list(table.x[table.status == "failed"]) == list(expected)
    assert list(table.x[table.status == "timeout"]) == [130]
    assert all(words in table.message[x] for x, words in expected.items())
    healthy = table.status == "ok"
    assert (table.y[healthy] == table.x[healthy]).all()
    assert table.y[~healthy].isna().all()
    assert sorted(map(int, project.calls())) == list(range(200))
    assert results.log(20).startswith("solving 20\nTraceback")
    assert "string_at" in results.log(70)
    assert results.log(130) == "solving 130\n"
    assert not alive(int((project.folder / "child.txt").read_text()))


def test_a_crash_takes_its_orphans_with_it(project):
    project.write("model.py", TREACHEROUS.replace("time.sleep(600)", "os.abort()"))
    project.write("study.toml", GRID.replace("low = 0, high = 199", "low = 129, high = 131"))
    assert list(project.run().table.status) == ["ok", "failed", "ok"]
    wait_until(lambda: not alive(int((project.folder / "child.txt").read_text())), seconds=5)


def test_retries(project):
    project.edit(
        "model.py", "    return", "    assert open('calls.txt').read().count(f'{x!r} ') > 1\n    return"
    )
    project.edit("study.toml", "[search]", "[evaluation]\nretries = 1\n[search]")
    assert (project.run(budget=8).table.status == "ok").all()
    assert len(project.calls()) == 16


def test_retry_failed_solves_only_the_failures_and_keeps_the_search_on_its_path(project):
    project.edit(
        "model.py", "    return", "    import os\n    assert x < 1 or os.path.exists('licence')\n    return"
    )
    before = project.run(budget=120).table
    failed = (before.status == "failed").sum()
    project.write("licence", "")
    assert failed and project.run(budget=120).table.equals(before)
    after = project.run(budget=120, retry_failed=True).table
    assert (after.status == "ok").all()
    assert after[["x", "y"]].equals(before[["x", "y"]])
    assert project.run(budget=120).table.equals(after)
    assert len(project.calls()) == 120 + failed


@pytest.mark.slow
def test_a_raised_timeout_tries_its_victims_again(project):
    project.write("model.py", "import time\ndef evaluate(x):\n    time.sleep(1.5 * x)\n    return {'y': x}")
    project.write("study.toml", GRID.replace("199", "1").replace("timeout = 2", "timeout = 0.7"))
    assert list(project.run().table.status) == ["ok", "timeout"]
    project.edit("study.toml", "0.7", "30")
    assert list(project.run().table.status) == ["ok", "ok"]


@pytest.mark.slow
def test_a_study_that_only_fails_stops_early_says_why_and_starts_afresh(project):
    project.edit(
        "model.py", "    return", "    import os, time\n    time.sleep(0.03)\n    os.stat('mesh')\n    return"
    )
    with pytest.raises(OptikitError, match=r"(?s)16 x FileNotFoundError.*os\.stat\('mesh'\)"):
        project.run()
    assert len(project.calls()) == 16
    assert project.evaluations().count(b"failed") == 16
    project.write("mesh", "")
    assert (project.run(budget=40).table.status == "ok").all()


def test_a_grid_that_begins_in_a_bad_corner_is_not_given_up(project):
    project.write("model.py", "def evaluate(x):\n    assert x >= 150\n    return {'y': x}")
    project.write("study.toml", GRID)
    assert (project.run().table.status == "ok").sum() == 50


def test_a_slow_design_among_cheap_ones_holds_up_no_other(project):
    project.write(
        "model.py",
        """
        import time
        def evaluate(x):
            while x == 100 and len(open("calls.txt").readlines()) < 199:
                time.sleep(0.01)
            with open("calls.txt", "a") as calls:
                calls.write(f"{x}\\n")
            return {"y": x}
        """,
    )
    project.write("study.toml", GRID.replace("timeout = 2", "timeout = 30"))
    assert (project.run(workers=2).table.status == "ok").all()
    assert project.calls()[-1] == "100"
