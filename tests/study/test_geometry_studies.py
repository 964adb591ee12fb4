"""A study with a [geometry] table, through the command line."""

import json
from pathlib import Path

import pytest

import optikit

STUDY = """\
[variables]
width = { low = "100 mm", high = "400 mm" }

[geometry.materials]
brick = { conductivity = "0.8 W/(m K)" }

[geometry.boundaries]
warm = { temperature = "293.15 K" }
cold = { temperature = 0, h = 25 }

[[geometry.shapes]]
fill = "warm"
box = [[-0.1, 0], [0, 1]]

[[geometry.shapes]]
fill = "cold"
box = [["width", 0], [0.5, 1]]

[[geometry.shapes]]
fill = "brick"
box = [[0, 0], ["width", 1]]

[objectives]
heat_flow_warm = "min"

[search]
method = "constructal"
"""


def write(*edits):
    text = STUDY
    for old, new in edits:
        assert text.count(old) == 1
        text = text.replace(old, new)
    Path("study.toml").write_text(text, encoding="utf-8")


@pytest.mark.slow
def test_a_run_is_drawn_and_exported_without_its_study(cli):
    write()
    assert "geometry.png" in cli("check", "study.toml").output
    assert Path("results/study/geometry.png").read_bytes().startswith(b"\x89PNG")
    assert cli("run", "study.toml", "--workers", "1").exit_code == 0
    Path("study.toml").unlink()
    results = optikit.load("results/study")
    assert results.best().heat_flow_warm == pytest.approx(20 / (0.4 / 0.8 + 0.04))
    assert results.unit("width") == "m"
    page = Path("results/study/report.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("Temperature and isotherms", "Heat flux", "Mesh study", "width free")
    )
    names = set(optikit.figures(results, only=["design", "constructal"]))
    assert {
        "design_temperature_and_isotherms",
        "design_heat_flux",
        "constructal_shapes_heat_flow_warm",
    } <= names
    for form in ("dxf", "vtk"):
        assert cli("export", "results/study", "--format", form).exit_code == 0


def test_a_price_solves_nothing_again_and_a_shape_does(cli):
    write()
    first = optikit.run("study.toml", workers=1)
    write(("[objectives]", '[parameters]\nprice = 3\n[derived]\ncost = "price * volume_brick"\n[objectives]'))
    priced = optikit.run("study.toml", workers=1)
    assert priced.study.model_version == first.study.model_version
    assert priced.best().cost == pytest.approx(1.2)
    write(('["width", 1]]', '["width", 0.5]]'))
    assert optikit.run("study.toml", workers=1).best().heat_flow_warm == pytest.approx(
        first.best().heat_flow_warm / 2
    )


def test_a_geometry_without_variables_can_be_evaluated(cli):
    text = STUDY[STUDY.index("[geometry.materials]") : STUDY.index("[objectives]")]
    Path("wall.toml").write_text(text.replace('"width"', "0.4"), encoding="utf-8")
    assert json.loads(cli("evaluate", "wall.toml", "--json").stdout)["heat_flow_warm"] == pytest.approx(
        20 / 0.54
    )


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            'fill = "brick"',
            'fill = "brik"',
            "line 20: geometry.shapes[3].fill: unknown fill 'brik'. Did you mean 'brick'",
        ),
        (
            '[["width", 0]',
            '[["widht", 0]',
            "line 17: geometry.shapes[2].box: unknown name 'widht'. Did you mean 'width'",
        ),
        ('[["width", 0]', '[["width + 10 mm", 0]', "Numbers in a formula are in SI units"),
        ('[["width", 0]', '[["2 kg", 0]', "cannot be converted to m"),
        ('[["width", 0]', "[[0,1, 0]", "line 17: geometry.shapes[2].box: this geometry is 2-D"),
        (
            '[["width", 0]',
            "[[0.45, 0]",
            "line 9: geometry.boundaries.cold: the boundary cold (shape 2) touches no",
        ),
        ('fill = "cold"', 'fill = "void"', "line 9: geometry.boundaries.cold: touches nothing"),
        (
            "[objectives]",
            '[[geometry.shapes]]\nfill = "brick"\nbox = [[0, 2], [1, 3]]\n[objectives]',
            "body of brick at",
        ),
        ('"0.8 W/(m K)"', "-1", "line 5: geometry.materials.brick.conductivity: must be above zero"),
        ("conductivity", "conductivty", "Did you mean 'conductivity'"),
        ("h = 25", "h = 25, resistance = 0.04", "both h and resistance"),
        ("temperature = 0, ", "", "has no temperature"),
        (
            "[objectives]",
            "[geometry.probes]\na = [3, 3]\n[objectives]",
            "geometry.probes.a: lies in no material",
        ),
        ("[objectives]", "[geometry]\ntolerance = 0.1\n[objectives]", "Write 0.1 % as 0.001"),
        ("[variables]", 'model = "eahe.tee"\n[variables]', "takes the place of model"),
        (
            "[variables]",
            "[variables]\nheight = { low = 1, high = 2 }",
            "variables.height: nothing in [geometry]",
        ),
        ("heat_flow_warm", "mass", "no material has a density"),
        ("heat_flow_warm", "heat_flow_wram", "Did you mean 'heat_flow_warm'"),
        ('heat_flow_warm = "min"', 'heat_flow_warm = "min"\nvolume_brick = "min"', "Add `steps` to width"),
    ],
)
def test_a_mistake_gets_its_place(cli, old, new, said):
    write((old, new))
    result = cli("check", "study.toml")
    assert result.exit_code == 2
    assert said in " ".join(result.output.split())


def test_check_names_a_hairline_gap_and_an_invalid_end(cli):
    sliver = '[[geometry.shapes]]\nfill = "warm"\nbox = [[0, 1.00002], ["width - 0.1", 1.1]]\n'
    write(("[objectives]", sliver + "[objectives]"))
    said = cli("check", "study.toml").output
    assert "gap of 0.02 mm" in said
    assert "invalid at width = 0.1: shape 4 has no size" in said


@pytest.mark.slow
def test_a_3d_geometry_is_drawn_in_three_sections(cli):
    bar = (Path(optikit.__file__).parent / "validation/geometries/iso10211_iron_bar.toml").read_text("utf-8")
    tables = '[variables]\ntip = { values = [0.3, 0.6] }\n[objectives]\nheat_flow_interior = "min"\n'
    Path("study.toml").write_text(bar.replace("0.6,", '"tip",') + tables, encoding="utf-8")
    assert cli("check", "study.toml").exit_code == 0
    results = optikit.run("study.toml", workers=1)
    assert results.best().tip == 0.3
    assert "design_temperature_at_x_0_5_m" in optikit.figures(results, only="design")
