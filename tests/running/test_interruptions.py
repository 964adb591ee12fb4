"""However a run is stopped, the same command goes on to the result of an unbroken one."""

import os
import random
import resource
import signal
import time

import pytest
from processes import Run, wait_until

import optikit

SLOW = "    import time\n    time.sleep(0.03)\n    return"


@pytest.mark.slow
def test_sigkill(project):
    kills = 20
    budget = 20 * kills + 20
    project.edit("model.py", "    return", SLOW)
    project.edit("study.toml", "budget = 60", f"budget = {budget}")
    project.run("unbroken", workers=2)
    (project.folder / "calls.txt").unlink()
    moments, rows = random.Random(1), 0
    for kill in range(kills):
        calls = len(project.calls())
        with Run(project, "--workers", 2) as run:
            if kill % 5 == 2:  # while it opens the store, replays, or starts its workers
                wait_until(lambda: len(run.descendants()) > 1)
                time.sleep(moments.uniform(0, 0.1))
            else:
                target = len(project.calls()) + moments.randint(1, 14)
                wait_until(lambda target=target: len(project.calls()) >= target)
                time.sleep(moments.uniform(0, 0.03))
            run.process.kill()
            assert run.finish() == -signal.SIGKILL
        wait_until(lambda: not run.descendants(), seconds=10)
        rows, earlier_rows = len(optikit.load(project.out).table), rows
        assert (len(project.calls()) - calls) - (rows - earlier_rows) <= 2  # lost: only those in flight
    project.run(workers=2)
    assert project.evaluations() == project.evaluations("unbroken")
    assert budget <= len(project.calls()) <= budget + 2 * kills


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
@pytest.mark.slow
def test_nothing_outlives_a_run_stuck_in_a_solver(project, how):
    child = "import subprocess; subprocess.Popen(['sleep', '600'], start_new_session=True)"
    project.edit("model.py", "    return", f"    {child}; 9**9**9**9\n    return")
    with Run(project, "--workers", 2) as run:
        wait_until(lambda: [each.name() for each in run.descendants()].count("sleep") == 2)
        os.killpg(run.process.pid, how)
        run.finish()
    wait_until(lambda: not run.descendants(), seconds=10)


@pytest.mark.slow
def test_ctrl_c_and_a_second_run_on_the_folder(project, cli):
    gate = "    import os, time\n    while x > 1.7 and not os.path.exists('go'): time.sleep(0.01)\n    return"
    project.edit("model.py", "    return", gate)
    with Run(project, "--workers", 1) as run:
        wait_until(lambda: project.calls() and float(project.calls()[-1].split()[0]) > 1.7)
        second = cli("run", project.study, "--out", project.out)
        assert (second.exit_code, "another run" in second.stderr) == (2, True)
        assert "running" in cli("status", project.out).stdout
        os.killpg(run.process.pid, signal.SIGINT)
        assert run.finish() == 1
    assert "same command" in run.stderr and "Traceback" not in run.stderr
    assert "stopped" in cli("status", project.out).stdout
    project.write("go", "")
    project.run()
    assert len(project.calls()) == 61
    assert "finished" in cli("status", project.out).stdout
    project.run("unbroken")
    assert project.evaluations() == project.evaluations("unbroken")


@pytest.mark.parametrize("room", [1_000, 100_000, 3_000_000], ids=["at the start", "midway", "at the report"])
@pytest.mark.slow
def test_full_disk(project, room):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    with Run(project, "--workers", 2, preexec_fn=limit) as run:
        assert run.finish() == 1
    assert "same command" in run.stderr and "Traceback" not in run.stderr
    project.run()
    project.run("unbroken")
    assert project.evaluations() == project.evaluations("unbroken")
