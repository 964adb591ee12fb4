"""The file format, and a saved surrogate as a model."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import optikit

FORMAT_1 = Path(__file__).with_name("format_1.json")
DESIGN = {"thickness": 0.2, "material": "cork"}
STUDY = """
model = "wall.json"
[parameters]
material = "cork"
[variables]
thickness = { low = 0.1, high = 0.5, steps = 5 }
[objectives]
kriged = "min"
kriged_sd = "min"
[search]
method = "grid"
"""


def test_format_1_still_predicts_what_it_did():
    """Neither file is ever made again: users' surrogates are like them."""
    pinned = pd.read_csv(FORMAT_1.with_suffix(".csv"))
    surrogate = optikit.load_surrogate(FORMAT_1)
    predicted = surrogate.predict(pinned[list(DESIGN)])
    np.testing.assert_allclose(predicted, pinned.drop(columns=list(DESIGN)), rtol=1e-7)
    kinds = {method.split(",")[0] for method in surrogate.scores["method"]}
    assert kinds == {"gaussian process", "polynomial", "gradient boosting", "neural network", "constant"}


def test_predicting_needs_no_fitting_library():
    code = (
        f"import sys, optikit; optikit.evaluate({str(FORMAT_1)!r}, {DESIGN}); "
        "print([name for name in ('sklearn', 'scipy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_saving_keeps_every_number_and_replaces_nothing_unasked(tmp_path):
    surrogate, copy = optikit.load_surrogate(FORMAT_1), tmp_path / "copy.json"
    copy.write_text("mine")
    with pytest.raises(optikit.InputError, match="already exists"):
        surrogate.save(copy)
    assert copy.read_text() == "mine"
    surrogate.save(copy, overwrite=True)
    assert optikit.load_surrogate(copy).predict(DESIGN).equals(surrogate.predict(DESIGN))


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (["format"], 2, "has format 2.*Upgrade"),
        (["kind"], "other", "not a saved surrogate"),
        (["inputs", 0, "high"], -1, "damaged, at inputs.0"),
        (["inputs", 1, "choices"], ["a", "b", "c"], "damaged"),
        (["outputs", 0, "half_width"], float("nan"), "damaged, at outputs.0.half_width"),
        (["outputs", 0, "predictor", "values"], [1.0], "damaged, at outputs.0.predictor"),
        (["outputs", 1, "predictor", "powers"], [[1], [1, 2]], "damaged"),
        (["outputs", 2, "predictor", "left", 0], 10**6, "damaged"),
        (["outputs", 3, "predictor", "biases", 0], ["text"], "damaged"),
    ],
)
def test_a_damaged_or_newer_file_gets_one_message(tmp_path, place, value, message):
    part = document = json.loads(FORMAT_1.read_text())
    for key in place[:-1]:
        part = part[key]
    part[place[-1]] = value
    (tmp_path / "s.json").write_text(json.dumps(document))
    with pytest.raises(optikit.InputError, match=message):
        optikit.load_surrogate(tmp_path / "s.json")


def test_a_file_cut_short(tmp_path, cli):
    (tmp_path / "s.json").write_text(FORMAT_1.read_text()[:900])
    done = cli("models", "s.json")
    assert (done.exit_code, "damaged or incomplete" in done.stderr) == (2, True)


def test_outside_the_training_range_is_never_silent(cli):
    with pytest.warns(
        UserWarning, match=r"thickness is outside the training range \(0.05 to 0.35 m\) in 1 of 2"
    ):
        both = optikit.load_surrogate(FORMAT_1).predict(DESIGN | {"thickness": [0.2, 0.5]})
    assert both["extrapolation"].tolist() == pytest.approx([0, 0.5])
    assert both["kriged_sd"][1] > both["kriged_sd"][0]
    far = ("--set", "thickness=500 mm", "--set", "material=cork")
    warned, refused = cli("surrogate", "predict", FORMAT_1, *far), cli("evaluate", FORMAT_1, *far)
    assert (warned.exit_code, "Warning: thickness is outside" in warned.stderr) == (0, True)
    assert (refused.exit_code, "extrapolate = true" in refused.stderr) == (2, True)


def test_predicting_a_table(cli, tmp_path):
    (tmp_path / "new.csv").write_text("Thickness (mm);note\n200,0;a\n100,5;b\n")
    command = ("surrogate", "predict", FORMAT_1, "new.csv", "--set", "material=cork", "--out", "p.csv")
    assert cli(*command).exit_code == 0
    expected = optikit.load_surrogate(FORMAT_1).predict(DESIGN | {"thickness": [0.2, 0.1005]})
    np.testing.assert_allclose(pd.read_csv("p.csv")[expected.columns], expected)
    assert cli(*command).exit_code == 2
    (tmp_path / "new.csv").write_text("thickness,material\n0.2,cork\n0.2,crok\n")
    assert "line 3: unknown material 'crok'. Did you mean 'cork'?" in cli(*command[:4]).stderr


def test_a_study_names_it(project):
    shutil.copy(FORMAT_1, project.folder / "wall.json")
    project.write("study.toml", STUDY)
    results = project.run()
    assert results.description["model"] == "surrogate wall"
    assert results.table["status"].tolist() == ["ok"] * 3 + ["invalid"] * 2
    assert "outside the training range" in results.table["message"][4]
    assert results.table["kriged"][1] == pytest.approx(optikit.evaluate(FORMAT_1, DESIGN)["kriged"])
    project.edit("study.toml", "[parameters]", "[parameters]\nextrapolate = true")
    assert project.run().table["extrapolation"].tolist() == pytest.approx([0, 0, 0, 1 / 6, 0.5])


def test_an_input_that_never_varied_takes_only_its_value():
    assert optikit.evaluate(FORMAT_1, DESIGN | {"area": 2}) == optikit.evaluate(FORMAT_1, DESIGN)
    with pytest.raises(optikit.InputError, match="knows only area = 2"):
        optikit.evaluate(FORMAT_1, DESIGN | {"area": 3})
