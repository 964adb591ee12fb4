import math

import pytest

import optikit
from optikit import InputError, InvalidDesign, Study


def run(tmp_path, model, uncertainty, objectives, values=(2.0,), **more):
    variables = {"x": {"values": list(values)}}
    objectives = dict.fromkeys(objectives, "min")
    study = Study(model=model, variables=variables, uncertainty=uncertainty, objectives=objectives, **more)
    return optikit.run(study, tmp_path, workers=1)


@pytest.mark.parametrize(
    ("spread", "sd", "q90"),
    [
        ({"tolerance": 0.3}, 0.3 / math.sqrt(3), 2.24),
        (
            {"tolerance": "300 mm", "distribution": "triangular"},
            0.3 / math.sqrt(6),
            2.3 - 0.3 * math.sqrt(0.2),
        ),
        ({"sd": "10 %"}, 0.2, 2 + 0.2 * 1.28155),
        (
            {"sd": "10 %", "distribution": "lognormal"},
            0.2,
            2 * math.exp(0.099751 * 1.28155 - 0.099751**2 / 2),
        ),
    ],
)
def test_statistics_match_the_distribution(tmp_path, spread, sd, q90):
    row = run(tmp_path, lambda x: {"y": x}, {"x": spread}, ["y_mean", "y_std", "y_q90"]).table.iloc[0]
    assert (row.y, row.y_mean) == (2, pytest.approx(2, rel=1e-3))
    assert row.y_std == pytest.approx(sd, rel=0.02)
    assert row.y_q90 == pytest.approx(q90, rel=2e-3)


def test_independent_inputs_add_their_variances(tmp_path):
    spreads = {"x": {"sd": 3}, "z": {"sd": 4}}
    table = run(tmp_path, lambda x, z=0.0: {"y": x + z}, spreads, ["y_std"]).table
    assert table.y_std[0] == pytest.approx(5, rel=0.03)


def test_the_robust_optimum_is_the_broad_valley_not_the_deep_one(tmp_path):
    def valleys(x):
        if x < 0:
            raise InvalidDesign("too thin")
        return {"y": -2 * math.exp(-(((x - 1) / 0.02) ** 2)) - math.exp(-((x - 3) ** 2))}

    results = run(tmp_path, valleys, {"x": {"tolerance": 0.2}}, ["y_mean"], values=(0.1, 1, 3))
    assert (results.table.y.idxmin(), results.best().x) == (1, 3)
    assert (results.table.status[0], results.table.message[0]) == ("invalid", "in 8 of 32 samples: too thin")


def test_samples_are_cached_across_statistics(project):
    project.edit("study.toml", 'far = "min"', 'far_q95 = "min"\n[uncertainty]\ny = { tolerance = 0.1 }')
    project.edit("study.toml", "nsga2", "sobol")
    project.run(budget=3)
    project.edit("study.toml", "far_q95", "far_mean")
    assert project.run(budget=3).table.far_mean.notna().all()
    assert len(project.calls()) == 3 * 33


@pytest.mark.parametrize(
    ("uncertainty", "objective", "words"),
    [
        ({"depth": {"sd": 0.1}}, "head_loss", "head_loss_mean"),
        ({"dept": {"sd": 0.1}}, "head_loss_mean", "Did you mean 'depth'"),
        ({"depth": {"sd": 0.1}}, "head_los_mean", "Did you mean 'head_loss"),
        ({"depth": {"sd": 3}}, "head_loss_mean", "Narrow the uncertainty"),
        ({"depth": {}}, "head_loss_mean", "either a tolerance"),
        ({"depth": {"sd": -1}}, "head_loss_mean", "0 or more"),
        ({"depth": {"sd": 1, "distribution": "uniform"}}, "head_loss_mean", "takes tolerance"),
        ({"airflow": {"sd": 0.1}}, "head_loss_mean", "no nominal value"),
    ],
)
def test_refusals(tmp_path, uncertainty, objective, words):
    study = Study(
        model="eahe.tee",
        variables={"length_ratio": {"low": 1, "high": 2}},
        uncertainty=uncertainty,
        objectives={objective: "min"},
    )
    with pytest.raises(InputError, match=words):
        optikit.run(study, tmp_path)
