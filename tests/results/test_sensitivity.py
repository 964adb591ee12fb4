import json
import math

import pandas as pd
import pytest

import optikit

ISHIGAMI = """
from math import sin
def evaluate(x1, x2, x3):
    return {"f": sin(x1) + 7 * sin(x2) ** 2 + 0.1 * x3**4 * sin(x1)}
"""
MIXED = """
from math import log10
def evaluate(k, n, d, soil, fan):
    return {"f": 2 * log10(k) - n + d + 3 * (soil == "e") + 0.5 * fan, "flat": 4.0}
"""
MIXED_VARIABLES = """
k = { low = 0.01, high = 10, log = true }
n = { low = 1, high = 4, integer = true }
d = { low = 0, high = 1.5, steps = 4 }
soil = { values = ["a", "b", "c", "d", "e", "f"] }
fan = { values = [true, false] }
"""


def set_up(project, model, variables):
    project.write("model.py", model)
    project.write(
        "study.toml", f'model = "model.py:evaluate"\n[objectives]\nf = "min"\n[variables]\n{variables}'
    )


def analyse(project, workers=1, **options):
    return optikit.sensitivity(project.study, project.out, workers, **options)


@pytest.mark.slow
def test_sobol_indices_of_the_ishigami_function(project, cli):
    set_up(
        project, ISHIGAMI, "".join(f"x{i} = {{ low = {-math.pi}, high = {math.pi} }}\n" for i in (1, 2, 3))
    )
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    variance = first + second + joint
    exact = {"x1": (first, first + joint), "x2": (second, second), "x3": (0, joint)}
    result = cli("sensitivity", project.study, "--samples", 4096, "--workers", 1, "--json")
    assert "need 20480 distinct designs" in result.stderr
    rows = json.loads(result.stdout)["indices"]
    assert [row["variable"] for row in rows] == ["x1", "x2", "x3"]
    for row in rows:
        for index, part in zip(("S1", "ST"), exact[row["variable"]], strict=True):
            assert abs(row[index] - part / variance) < 0.01 < row[f"{index}_conf"] < 0.06
    assert list(pd.read_csv("results/study/sensitivity.csv").ST) == pytest.approx([row["ST"] for row in rows])


def test_sobol_indices_of_every_kind_of_variable(project):
    set_up(project, MIXED, MIXED_VARIABLES)
    variances = {"k": 36 / 12, "n": 15 / 12, "d": 15 / 48, "soil": 9 * 5 / 36, "fan": 1 / 16}
    shares = {name: part / sum(variances.values()) for name, part in variances.items()}
    table = analyse(project, samples=512).table.set_index("variable")
    assert dict(table.ST) == pytest.approx(shares, abs=0.02)
    assert dict(table.S1) == pytest.approx(shares, abs=0.02)


def test_morris_effects_of_every_kind_of_variable_and_a_constant_output(project):
    set_up(project, MIXED, MIXED_VARIABLES)
    found = analyse(project, method="morris", samples=100, outputs=["f", "flat"])
    table = found.table.set_index("variable")
    assert dict(table.mu.dropna()) == pytest.approx({"k": 6, "n": -3, "d": 1.5})
    assert table.mu_star["fan"] == pytest.approx(0.5)
    assert abs(table.mu_star["soil"] - 1) < table.mu_star_conf["soil"] < 0.4  # one pair in three has "e"
    assert found.remarks == ["flat is constant at 4: no variable changed it."]
    assert analyse(project, samples=64, outputs=["flat"]).table.empty


@pytest.mark.parametrize("method", ["sobol", "morris"])
def test_it_fits_the_budget_is_seeded_and_solves_nothing_twice(project, method):
    found = analyse(project, method=method)
    assert len(project.calls()) == found.designs <= 60
    pd.testing.assert_frame_equal(analyse(project, workers=2, method=method).table, found.table)
    assert len(project.calls()) == found.designs
    more = analyse(project, method=method, samples=32)
    assert len(project.calls()) == len(set(project.calls())) == more.designs


def test_it_shares_a_folder_with_a_run(project):
    analyse(project)
    assert project.run().revision == 1
    files = {name: (project.out / name).read_bytes() for name in ("evaluations.csv", "front.csv")}
    analyse(project, method="morris")
    assert files == {name: (project.out / name).read_bytes() for name in files}
    assert (project.out / "report.html").read_text(encoding="utf-8").count("s method</figcaption>") == 4
    results = optikit.load(project.out)
    assert (results.revision, results.finished, len(results.table)) == (1, True, 60)


def test_the_file_keeps_other_analyses(project):
    first = analyse(project)
    analyse(project, method="morris")
    assert (
        "replaces the earlier sobol rows for far" in analyse(project, outputs=["far"], samples=16).remarks[-1]
    )
    rows = pd.read_csv(first.file)
    assert list(rows.method + rows.output)[::2] == ["sobolnear", "morrisnear", "morrisfar", "sobolfar"]
    assert list(rows.S1[:2]) == pytest.approx(list(first.table.S1[:2]))
    before = first.file.read_bytes()
    project.edit("study.toml", "high = 2.0", "high = 3.0")
    assert "is kept as" in analyse(project).remarks[-1]
    assert (project.out / "earlier/sensitivity-1.csv").read_bytes() == before


@pytest.mark.parametrize("method", ["sobol", "morris"])
def test_groups_with_a_failure_are_dropped_whole_and_counted(project, method):
    model = "def evaluate(x, y):\n    assert x < 0.9 or y < 0.9, 'diverged'\n    return {'f': x}"
    set_up(project, model, "x = { low = 0, high = 1 }\ny = { low = 0, high = 1 }")
    found = analyse(project, method=method, samples=128)
    x, y = found.table.itertuples()
    assert x.dropped > 0
    assert x.samples + x.dropped == 128
    assert (y.ST if method == "sobol" else y.mu_star) == 0  # any filled gap would give y an effect
    assert all(words in found.remarks[0] for words in (f"{x.dropped} of the 128", "are biased", "diverged"))


def test_it_refuses_when_too_little_is_left(project, cli):
    project.edit("model.py", "    return", "    assert x < 0\n    return")
    result = cli("sensitivity", project.study, "--samples", 32, "--workers", 1, "--out", project.out)
    assert result.exit_code == 1
    assert "Too few are left" in result.stderr
    assert not (project.out / "sensitivity.csv").exists()


def test_a_broken_model_stops_it_and_is_tried_afresh_once_mended(project):
    project.edit("model.py", "    return", "    import os; os.stat('licence')\n    return")
    with pytest.raises(optikit.OptikitError, match="none has worked"):
        analyse(project)
    project.write("licence", "")
    assert set(analyse(project).table.dropped) == {0}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--method", "moris"], "Did you mean 'morris'"),
        (["--samples", 10**9], "the limit is 250,000"),
        (["--samples", 1], "Use 4 to"),
        (["--output", "neer"], "Did you mean 'near'"),
    ],
)
def test_mistakes(project, cli, arguments, words):
    result = cli("sensitivity", project.study, "--workers", 1, *arguments)
    assert result.exit_code == 2
    assert words in result.stderr
