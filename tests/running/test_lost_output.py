"""A run goes on when it cannot print, and shows that it is alive when it can."""

import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from processes import wait_until

import optikit
from optikit.cli.terminal import bar

COMMAND = ["-m", "optikit", "run", "study.toml", "--out", "out", "--budget", "4", "--workers", "1"]
SCRIPT = [
    "-c",
    "import optikit\n"
    "class Loud(optikit.Progress):\n"
    "    def update(self, *counts): print(counts, flush=True)\n"
    "optikit.run('study.toml', 'out', 1, budget=4, progress=Loud())",
]


def closed():
    os.closerange(0, 3)


def redirected(descriptor):
    os.dup2(descriptor, 1)
    os.dup2(descriptor, 2)


def ended_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    redirected(writer)


def full_disk():
    redirected(os.open("/dev/full", os.O_WRONLY))


def lost_terminal():
    master, terminal = os.openpty()
    os.close(master)
    redirected(terminal)


@pytest.mark.parametrize(
    ("arguments", "lose"),
    [
        (COMMAND, closed),
        (COMMAND, ended_pipe),
        *(
            pytest.param(*each, marks=pytest.mark.slow)
            for each in [
                (COMMAND, full_disk),
                (COMMAND, lost_terminal),
                (SCRIPT, closed),
                (SCRIPT, ended_pipe),
            ]
        ),
    ],
)
@pytest.mark.slow
def test_a_run_that_cannot_print_finishes(project, arguments, lose):
    if lose is full_disk and not Path("/dev/full").exists():
        pytest.skip("needs /dev/full")
    project.run(budget=2)  # so that the run has a remark to print before it solves anything
    project.edit("study.toml", "seed = 3", "seed = 4")
    run = subprocess.run([sys.executable, *arguments], cwd=project.folder, preexec_fn=lose, timeout=120)
    assert run.returncode == 0
    results = optikit.load(project.out)
    assert (results.finished, list(results.table.status)) == (True, ["ok"] * 4)
    assert (project.out / "report.html").exists()
    assert not (project.out / ".lock").read_bytes().strip(b"0123456789\n")


def test_a_file_gets_lines_while_no_design_ends(monkeypatch, capsys):
    monkeypatch.setattr(bar, "_FIRST_LOG", 0.01)
    monkeypatch.setattr(bar, "_LOG_INTERVAL", 0.01)
    printed = []
    with closing(bar.Bar()) as progress:
        progress.start(1)
        wait_until(lambda: printed.extend(capsys.readouterr().err.splitlines()) or len(printed) > 2)
    assert any(line.startswith("0/1 designs, 0:00:") and line.endswith(" elapsed") for line in printed)
