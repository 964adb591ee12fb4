"""Fitting, choosing and calibrating, judged on designs that training never saw."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import optikit
from optikit.surrogate import fitting
from optikit.surrogate.selection import make_folds

TEE = Path(__file__).parents[2] / "studies/eahe_tee.toml"


def sample(function, count, seed, noise=0.0):
    random = np.random.default_rng(seed)
    table = pd.DataFrame(random.uniform(-1, 1, (count, 3)), columns=list("abc"))
    return table.assign(y=function(table.a, table.b, table.c) + noise * random.normal(size=count))


def smooth(a, b, c):
    return np.sin(3 * a) + b * c


def steps(a, b, c):
    return 1.0 * (a > 0.2) - 2.0 * (b > -0.3)


def judged(surrogate, fresh, name="y"):
    predicted, actual = surrogate.predict(fresh), fresh[name]
    r2 = 1 - np.mean((predicted[name] - actual) ** 2) / np.var(actual)
    return r2, actual.between(predicted[f"{name}_low"], predicted[f"{name}_high"]).mean()


@pytest.fixture
def train(tmp_path):
    def train(table, inputs="a,b,c", outputs="y", **options):
        table.to_csv(tmp_path / "runs.csv", index=False)
        return optikit.train_surrogate(tmp_path / "runs.csv", inputs, outputs, **options)

    return train


@pytest.mark.parametrize(
    ("method", "name"),
    [
        ("gradient boosting", "GradientBoostingRegressor"),
        ("deep boosting", "GradientBoostingRegressor"),
        ("neural network", "MLPRegressor"),
    ],
)
def test_saved_numbers_predict_as_scikit_learn_does(method, name, monkeypatch):
    made, original = [], getattr(fitting, name)
    monkeypatch.setattr(fitting, name, lambda **options: made.append(original(**options)) or made[0])
    points, fresh = np.random.default_rng(0).random((2, 60, 3))
    values = smooth(*points.T) - smooth(*points.T).mean()
    ours = fitting.FITTERS[method](points, values, 0).predict(fresh)[0]
    np.testing.assert_allclose(ours, made[0].predict(2 * fresh - 1 if "MLP" in name else fresh), atol=1e-12)


def test_a_polynomial_is_recovered_to_eight_places():
    points, fresh = np.random.default_rng(0).random((2, 40, 3))
    fitted = fitting.fit_polynomial(points, points[:, 0] * points[:, 1] - points[:, 2], 0)
    np.testing.assert_allclose(
        fitted.predict(fresh)[0], fresh[:, 0] * fresh[:, 1] - fresh[:, 2], atol=1e-8, rtol=0
    )


def test_saved_numbers_predict_as_the_gaussian_process_does():
    points, fresh = np.random.default_rng(0).random((2, 40, 3))
    process = fitting.fit_gaussian_process(points, smooth(*points.T))
    (mean, std), (middle, spread) = (
        process.predict(fresh),
        fitting.fit_kriging(points, process.values, 0).predict(fresh),
    )
    np.testing.assert_allclose([middle, spread], [mean, np.hypot(std, process.noise_std)], rtol=1e-4)


@pytest.mark.parametrize(
    ("function", "method"),
    [
        (smooth, "gaussian process"),
        (steps, "gradient boosting"),
        (lambda a, b, c: a * b - c**2, "polynomial"),
    ],
)
def test_the_method_suits_the_function(train, function, method):
    assert train(sample(function, 80, 1)).scores["method"]["y"] == method


def test_repeats_do_not_flatter_the_scores(train):
    noise = sample(lambda a, b, c: 0 * a, 30, 2, noise=1)
    repeated = pd.concat([noise, noise, noise.assign(y=noise.y + 1e-6)])
    assert train(repeated).scores["r2"]["y"] < 0.2


@pytest.mark.parametrize("count", [12, 5000])
def test_folds_keep_a_design_together(count):
    designs = np.random.default_rng(0).permutation(np.tile(np.arange(count), 3))
    for fold in make_folds(designs):
        assert len(fold) == 3 * len(set(designs[fold])) > 0


def test_a_spreadsheets_table_to_a_formula(cli, tmp_path):
    reynolds, prandtl = np.random.default_rng(3).uniform([1e4, 0.7], [1e5, 9], (24, 2)).T
    walls = [("plain", 0.023 / 1.5), ("<b>rough", 0.023)] * 12
    rows = [
        f"{re:.9f};{pr:.9f};{wall};{factor * re**0.8 * pr**0.4:.9f}"
        for re, pr, (wall, factor) in zip(reynolds, prandtl, walls, strict=True)
    ]
    lines = ["Tubo aquecido;;;", "Re;Pr;wall;Nu (-)", *rows, rows[0], ";;;", "2e4;;plain;50"]
    (tmp_path / "tubo.csv").write_text("\r\n".join(lines).replace(".", ","), encoding="cp1252")
    command = ("surrogate", "train", "tubo.csv", "--inputs", "Re,Pr,wall", "--outputs", "Nu")
    printed = cli(*command, "--correlation", "power").stdout
    assert "Nu = 0.023 * Re^0.8 * Pr^0.4 * 0.666667^[wall = plain]" in printed
    assert "exact repeats: 1" in printed
    assert "Pr is missing: 1 (line 29)" in printed
    page = (tmp_path / "surrogates/tubo.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;rough" in page
    assert "<b>rough" not in page
    assert "already exists" in cli(*command).stderr


def test_linear_formula(train):
    surrogate = train(sample(lambda a, b, c: 2 - 3 * a + 0.5 * c, 12, 0), correlation="linear")
    assert surrogate.formulas == {"y": "y = 2 - 3 * a + 0.5 * c"}


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (9, {}, "9 distinct designs, and a surrogate needs 10"),
        (12, {"outputs": "yy"}, "unknown column 'yy'. Did you mean 'y'"),
        (12, {"outputs": "a"}, "a is named twice"),
        (12, {"inputs": ()}, "name the inputs and the outputs among its columns: a, b, c, y"),
        (12, {"correlation": "power"}, "a is not always above zero"),
        (101, {"categorical": "c"}, "above the limit of 100"),
    ],
)
def test_mistakes(train, rows, options, message):
    with pytest.raises(optikit.InputError, match=message):
        train(sample(smooth, rows, 0), **options)


def test_fidelities_are_never_mixed_and_only_solved_rows_count(train):
    table = sample(lambda a, b, c: a, 30, 0).assign(fidelity=["full", "reduced"] * 15, status="ok")
    table.loc[table.fidelity == "reduced", "y"] += 100
    table.loc[0, ["status", "y"]] = "failed", 1e6
    with pytest.raises(optikit.InputError, match=r"--fidelity: full \(15 rows\), reduced"):
        train(table)
    middle = train(table, fidelity="full").predict({"a": 0.1, "b": 0, "c": 0})
    assert middle["y"][0] == pytest.approx(0.1)


def test_from_a_run(project):
    project.edit("model.py", "    with", "    assert x < 1.5\n    with")
    project.edit("study.toml", "nsga2", "lhs")
    assert set(project.run(budget=30).table["status"]) == {"ok", "failed"}
    surrogate = optikit.train_surrogate(project.out)
    assert surrogate.predict({"x": -1, "y": 1}).loc[0, ["near", "far"]].tolist() == pytest.approx([2, 5])
    with pytest.warns(UserWarning, match="x is outside"):  # where the model failed
        surrogate.predict({"x": 1.9, "y": 0})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*outside the training range")
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_tee_from_100_designs(tmp_path, seed):
    study = TEE.read_text().replace('"nsga2"', '"lhs"').replace("seed = 1", f"seed = {seed}")
    (tmp_path / "tee.toml").write_text(study.replace("airflow =", "# airflow ="))  # as in the fresh designs
    results = optikit.run(tmp_path / "tee.toml", tmp_path / "run", 1, budget=100)
    surrogate = optikit.train_surrogate(tmp_path / "run", outputs=list(results.objectives))
    fresh = pd.DataFrame(
        np.random.default_rng(0).uniform([0.1, 0.5], [7, 1.5], (1000, 2)), columns=results.variables
    )
    fresh = fresh.join(pd.DataFrame(optikit.evaluate("eahe.tee", row) for row in fresh.to_dict("records")))
    for name in results.objectives:
        r2, coverage = judged(surrogate, fresh, name)
        assert r2 > 0.99
        assert 0.90 <= coverage <= 0.99


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*outside the training range")
@pytest.mark.parametrize(("function", "count"), [(smooth, 200), (steps, 200), (smooth, 20_000)])
def test_noisy_data(train, function, count):
    surrogate = train(sample(function, count, 4, noise=0.2))
    r2, coverage = judged(surrogate, sample(function, 3000, 5, noise=0.2))
    assert surrogate.scores["r2"]["y"] < r2 + 0.03  # it may err low, as each fold trains on fewer rows
    assert r2 > 0.88
    assert 0.90 <= coverage <= 0.99
