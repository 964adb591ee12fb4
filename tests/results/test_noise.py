"""The remark that a best value is a lucky draw, and the estimate of noise behind it."""

import math
import random
import re

import numpy as np
import pytest
from search_driver import cube, drive

import optikit
from optikit.core.problem import Problem
from optikit.results.remarks import closing_remarks
from optikit.search.bayesian.noise import estimate_noise

MODEL = """
import random


def evaluate(x, y):
    return {{"f": {sign} * ((x - 0.3) ** 2 + (y - 0.6) ** 2 + random.Random(repr((x, y))).gauss(0, {noise}))}}
"""
STUDY = """
model = "model.py:evaluate"
[variables]
x = {{ low = 0, high = 1 }}
y = {{ low = 0, high = 1 }}
[objectives]
f = "{direction}"
[search]
method = "surrogate"
budget = {budget}
seed = 1
"""


def run(project, cli, sign, noise, budget):
    project.write("model.py", MODEL.format(sign=sign, noise=noise))
    project.write("study.toml", STUDY.format(direction="min" if sign > 0 else "max", budget=budget))
    return cli("run", project.study, "--out", project.out, "--workers", "1").stdout


@pytest.mark.parametrize("sign", [1, pytest.param(-1, marks=pytest.mark.slow)])
def test_a_lucky_draw_is_named_with_its_fitted_mean(project, cli, sign):
    printed, results = run(project, cli, sign, 0.05, 50), optikit.load(project.out)
    (remark,) = closing_remarks(results)
    assert remark in printed
    assert "due to chance" in (project.out / "report.html").read_text(encoding="utf-8")
    assert "[evaluation] repeats" in remark
    best = results.best()
    truth = sign * ((best["x"] - 0.3) ** 2 + (best["y"] - 0.6) ** 2)
    fitted = float(re.search(r"that design is (\S+)", remark)[1])
    assert abs(fitted - truth) < 0.03 < abs(best["f"] - truth)
    assert float(re.search(r"by about (\S+)\. ", remark)[1]) == pytest.approx(0.05, rel=0.3)


def test_a_smooth_model_raises_no_remark(project, cli):
    assert "due to chance" not in run(project, cli, 1, 0, 24)


def rastrigin(*point):
    return sum(25 * (x - 0.3) ** 2 + 3 * (1 - math.cos(30 * (x - 0.3))) for x in point)


ROUGH = {
    "ripples": rastrigin,
    "kink": lambda *point: sum(abs(x - 0.3) ** 0.5 for x in point),
    "steps": lambda *point: sum((x - 0.3) ** 2 + 0.1 * (math.floor(8 * x) % 2) for x in point),
    "cliff": lambda x, y: x + (y - 0.6) ** 2 + (x < 0.3),
}


@pytest.mark.parametrize(
    "name", ["ripples", *(pytest.param(each, marks=pytest.mark.slow) for each in ("kink", "steps", "cliff"))]
)
def test_a_rough_function_is_not_taken_for_noise(name):
    found = drive("surrogate", cube(2), lambda *point: [ROUGH[name](*point)], 40)
    assert estimate_noise(Problem(cube(2), 1), found) == {}


@pytest.mark.slow
def test_only_the_noisy_one_of_two_objectives_is_named():
    rng = random.Random(0)
    found = drive("surrogate", cube(2), lambda x, y: [x, 1 - x + y + rng.gauss(0, 0.1)], 50, objectives=2)
    noise = estimate_noise(Problem(cube(2), 2), found)
    assert list(noise) == [1]
    assert noise[1].fitted([{"x0": 0.5, "x1": 0.0}])[0] == pytest.approx(np.array([0.5]), abs=0.06)
