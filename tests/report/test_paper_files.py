"""`optikit figures` and `optikit export`, and the files that they write."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

import optikit

ROOT = Path(__file__).parents[2]
ODD = r"$\oops$ <b>&"


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return optikit.run(ROOT / "studies/eahe_tee_grid.toml", tmp_path_factory.mktemp("grid"), 1).folder


def cloud(folder, budget, name=ODD):
    study = optikit.Study(
        model=lambda x, y: {name: x + y, "far": (x - 1) ** 2 + y},
        variables={"x": {"low": 0, "high": 1}, "y": {"low": 0, "high": 1}},
        objectives={name: "min", "far": "min"},
        search={"method": "random", "budget": budget},
    )
    return optikit.run(study, folder, 1).folder


def words(path):
    return [each.text for each in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.slow
def test_files_are_fit_for_print_and_repeatable(cli, tmp_path):
    folder = cloud(tmp_path / "run", 30)
    assert cli("figures", folder, "--only", "front", "--width", 100).exit_code == 0
    written = folder / "figures"
    assert f"{ODD}, minimised" in words(written / "front.svg")
    assert set(re.findall(r"font(?:-size)?: ([\d.]+)px", (written / "front.svg").read_text("utf-8"))) == {"8"}
    pdf = (written / "front.pdf").read_bytes()
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf and b"/Subtype /Image" not in pdf
    with Image.open(written / "front.png") as image:
        assert image.width == pytest.approx(100 / 25.4 * 600, abs=1)
    again = [
        "figures",
        folder,
        "--only",
        "front",
        "--width",
        "100",
        "--format",
        "pdf,svg,png",
        "--out",
        "again",
    ]
    script = "import sys; from optikit.cli import app; app(standalone_mode=False); print(list(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script, *again], check=True, capture_output=True, text=True)
    assert "'matplotlib.figure'" in done.stdout and "matplotlib.pyplot" not in done.stdout
    for path in written.iterdir():
        assert path.read_bytes() == (tmp_path / "again" / path.name).read_bytes()


@pytest.mark.slow
def test_dense_clouds_become_images_or_are_thinned(cli, tmp_path):
    folder = cloud(tmp_path / "run", 3000)
    cli("figures", folder, "--format", "svg", "--only", "front", "--only", "parallel")
    text = (folder / "figures/front.svg").read_text("utf-8")
    assert "<image" in text and text.count("<use") + text.count("<path") < 600
    assert any(each.startswith("dominated (300 of 2,") for each in words(folder / "figures/parallel.svg"))


@pytest.mark.slow
def test_export_writes_one_figure_and_overwrites_nothing(cli, grid, tmp_path):
    assert cli("export", grid, "--out", "fig 1.svg").exit_code == 0
    assert "Pareto front" in words(tmp_path / "fig 1.svg")
    assert "--force" in cli("export", grid, "--out", "fig 1.svg").stderr
    assert cli("export", grid, "--out", "progress.svg").exit_code == 0
    assert "normalised hypervolume" in words(tmp_path / "progress.svg")
    assert cli("export", grid, "--row", 3, "--out", "plan.svg").exit_code == 0
    assert "x (m)" in words(tmp_path / "plan.svg")


def test_missing_letters_give_one_remark(cli, tmp_path):
    done = cli("figures", cloud(tmp_path / "run", 5, "熱"), "--only", "front", "--format", "pdf")
    assert done.stdout.count("lacks the characters 熱") == 1


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        (["--format", "tiff"], "png, svg, pdf"),
        (["--width", "3"], "60 to 400"),
        (["--width", "nan"], "60 to 400"),
        (["--row", "9999"], "counted from 0"),
        (["--only", "frnt"], "'front'"),
        (["--only", "sensitivity"], "no sensitivity figure"),
        (["--out", "a.pdf", "--format", "png"], "name a folder"),
    ],
)
def test_refusals(cli, grid, tmp_path, options, remedy):
    done = cli("figures", grid, *options)
    assert done.exit_code == 2 and remedy in done.stderr
    assert not list(tmp_path.iterdir()) and not (grid / "figures").exists()


@pytest.mark.slow
def test_the_manual(cli, grid, tmp_path):
    shutil.copytree(grid, tmp_path / "results/grid")
    page = (ROOT / "docs/figures.md").read_text("utf-8")
    for command in re.findall(r"^optikit (figures .*)$", page, re.MULTILINE):
        assert cli(*command.split()).exit_code == 0, command
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})
    names = {path.stem for path in (tmp_path / "results/grid/figures").glob("*.pdf")}
    assert {"front", "progress", "parallel", "constructal_head_loss"} < names
    assert any(name.startswith("design_") for name in names)
    assert (tmp_path / "figure_3.pdf").exists()
