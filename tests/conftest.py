import os
import signal
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings
from typer.testing import CliRunner

from optikit.cli import app

for library in ("OPENBLAS", "OMP"):  # the tests already run on every core
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # as after a shell's &, which runs would inherit
    signal.signal(signal.SIGINT, signal.default_int_handler)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Appends to calls.txt, so that tests can count what was really solved.
COUNTING_MODEL = """
def evaluate(x, y=0.0):
    with open("calls.txt", "a") as calls:
        calls.write(f"{x!r} {y!r}\\n")
    return {"near": x**2 + y**2, "far": (x - 1) ** 2 + y**2}
"""

COUNTING_STUDY = """
model = "model.py:evaluate"
[variables]
x = { low = -1.0, high = 2.0 }
y = { low = -1.0, high = 1.0 }
[objectives]
near = "min"
far = "min"
[search]
method = "nsga2"
budget = 60
seed = 3
"""


@dataclass
class Project:
    """A user's folder: a study file, a model file, and a run's folder."""

    folder: Path

    @property
    def study(self):
        return self.folder / "study.toml"

    @property
    def out(self):
        return self.folder / "out"

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def run(self, out="out", workers=1, **options):
        import optikit

        return optikit.run(self.study, self.folder / out, workers, **options)

    def calls(self):
        path = self.folder / "calls.txt"
        return path.read_text().splitlines() if path.exists() else []

    def evaluations(self, out="out"):
        return (self.folder / out / "evaluations.csv").read_bytes()


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path / "projeto de verão")
    project.write("model.py", COUNTING_MODEL)
    project.write("study.toml", COUNTING_STUDY)
    return project


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in this process, from an empty folder. An exception that escapes fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
