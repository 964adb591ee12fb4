"""A study file can name an `optikit.Model` as "file.py:MODEL"."""

import pytest

import optikit

MODEL = """
import optikit
from prices import PRICE

def coarse(inputs):
    with open("calls.txt", "a") as calls:
        calls.write("coarse\\n")
    return {"cost": PRICE * inputs["depth"]}

SLAB = optikit.Model(
    name="slab",
    summary="A slab",
    version="1",
    inputs=(optikit.Input("depth", "m", default=0.1, low=0, high=1, validated=(0.15, 1)),),
    outputs=(optikit.Output("cost", "EUR"),),
    solvers={"reduced": coarse, "full": lambda inputs: {"cost": 2 * PRICE * inputs["depth"]}},
    figures=lambda inputs, _: [optikit.Chart("Cost of the slab", (optikit.Series("a", [0, 1], [0, 1]),), "x",
    "y")],
)
"""
STUDY = """
model = "model.py:SLAB"
variables.depth = { values = ["100 mm", "200 mm"] }
objectives.cost = "min"
"""


@pytest.fixture
def slab(project):
    project.write("model.py", MODEL)
    project.write("prices.py", "PRICE = 50")
    project.write("study.toml", STUDY)
    return project


def test_it_keeps_its_units_cautions_figures_and_fidelities(slab):
    slab.write("study.toml", STUDY + "search.confirm = 1")
    results = slab.run()
    assert list(results.table.cost) == pytest.approx([5, 10, 10])
    assert list(results.table.fidelity) == ["reduced", "reduced", "full"]
    assert results.unit("cost") == "EUR"
    assert "validated_range" in [each.kind for each in results.cautions]
    assert "Cost of the slab" in (slab.out / "report.html").read_text(encoding="utf-8")


def test_a_range_outside_the_declared_one_is_refused(slab):
    slab.edit("study.toml", "200 mm", "2 m")
    with pytest.raises(optikit.InputError, match="depth"):
        slab.run()
    assert slab.calls() == []


def test_results_are_reused_until_its_source_changes(slab):
    slab.run()
    slab.run()
    assert len(slab.calls()) == 2
    slab.write("prices.py", "PRICE = 70")
    assert list(slab.run().table.cost) == pytest.approx([7, 14])


def test_one_design_and_a_misspelt_name(slab):
    file = slab.folder / "model.py"
    assert optikit.evaluate(f"{file}:SLAB", {"depth": "30 cm"}, "full") == {"cost": pytest.approx(30)}
    with pytest.raises(optikit.InputError, match="Did you mean 'SLAB'"):
        optikit.evaluate(f"{file}:SLAP")


def test_the_summary_gives_the_constrained_values_over_the_scenarios(slab, cli):
    extra = 'derived.weight = { formula = "density * depth", unit = "kg" }\nparameters.density = 1\n'
    cases = "scenarios = { light = { density = 600 }, heavy = { density = 2400 } }\n"
    slab.write("study.toml", f'constraints = ["weight <= 900", "depth <= 1"]{STUDY}{extra}{cases}')
    printed = cli("run", slab.study, "--out", slab.out, "--workers", "1").output
    assert "The recommended design has weight = 60 to 240 kg." in printed
