"""The report, read as a browser would parse it."""

import gzip
import json
import re
from base64 import b64decode, b64encode
from dataclasses import replace
from hashlib import sha256
from html import unescape
from html.parser import HTMLParser

import pytest
from reports import MARKUP, STUDIES, large, run, toy

import optikit
from optikit.core.figure import Drawing, Note, Shape
from optikit.report.page import write_report


class Page(HTMLParser):
    def __init__(self, results):
        super().__init__()
        self.tags, self.figures, self.scripts, self.words, self.policy = [], [], [], [], ""
        self.path = results.folder / "report.html"
        self.feed(self.path.read_text(encoding="utf-8"))
        self.text = " ".join(self.words)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes = dict(attrs)
        if self.attributes.get("http-equiv") == "Content-Security-Policy":
            self.policy = self.attributes["content"]

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.words.append(data)
        elif self.attributes.get("type") == "application/json":
            self.figures.append(json.loads(data))
        elif self.attributes.get("id") == "run":
            self.run = json.loads(gzip.decompress(b64decode(data)))
            self.columns = {each["name"]: each for each in self.run["columns"]}
        elif self.cdata_elem == "script":
            self.scripts.append(data)

    def rows(self, kind):
        kinds = [self.run["groups"][each]["kind"] for each in self.run["group"]]
        return [row for row, each in zip(self.run["row"], kinds, strict=True) if each == kind]

    def traces(self, figure):
        return {trace.get("name"): trace for trace in self.figures[figure]["data"]}


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    return run(tmp_path_factory.mktemp("grid"), optikit.Study.from_file(STUDIES / "eahe_tee_grid.toml"))


@pytest.fixture
def page(grid):
    write_report(*grid)
    return Page(grid[0])


def test_it_opens_on_the_recommended_design_and_its_gain(grid, page):
    results, _ = grid
    opening = page.text.partition("Explore")[0]
    gain = 100 * (results.best()["head_loss"] / results.reference["head_loss"] - 1)
    assert "least vector length, with each objective relative to the reference design" in opening
    assert f"{gain:+.1f} %, better than the reference" in opening


def test_the_views_get_every_design_to_the_last_digit(grid, page):
    results, _ = grid
    assert page.rows("on the front") == results.front().index.tolist()
    assert len(page.rows("on the front") + page.rows("dominated")) == results.table["feasible"].sum()
    assert page.run["row"][page.run["recommended"]] == results.best().name
    volume = page.columns["soil_volume"]
    assert volume["values"] == results.table["soil_volume"][page.run["row"]].tolist()
    assert (volume["unit"], volume["reference"]) == ("m³", results.reference["soil_volume"])
    assert len(page.run["sketches"]["of"]) == len(results.table) and not page.run["thinning"]


def test_the_drawing_is_to_scale(grid, page):
    assert page.figures[0]["layout"]["yaxis"]["scaleanchor"] == "x"
    assert f"{grid[0].best()['trunk_length']:.4g} m" in str(page.figures[0]["layout"]["annotations"])


def test_constructal_curves_follow_the_tables(grid, page):
    results, _ = grid
    objective = "net_thermal_potential"
    assert page.traces(3)["1.5"]["y"] == results.table.query("diameter_ratio == 1.5")[objective].tolist()
    assert page.traces(4)[objective]["y"] == results.constructal(objective)[objective].tolist()
    assert page.text.count("twice optimised") == 3


def test_only_its_own_scripts_run_and_nothing_is_fetched(page):
    hashes = [b64encode(sha256(script.encode()).digest()).decode() for script in page.scripts]
    assert re.findall(r"'sha256-(.*?)'", page.policy) == hashes
    assert page.policy.startswith("default-src 'none'")
    assert "plotly.js v" in page.scripts[0]


def test_plotly_knows_every_key(page):
    from plotly.graph_objects import Figure

    for figure in page.figures:
        for trace in figure["data"]:
            trace.pop("fillcolor", None)  # plotly.js reads #rrggbbaa; this validator does not
        assert len(Figure(figure).data) == len(figure["data"])


@pytest.mark.parametrize(
    "figures",
    [lambda *_: 1 / 0, lambda *_: ["a"], lambda *_: [Drawing("", (Shape("", ((float("nan"), 0),)),))]],
)
def test_a_broken_drawing_costs_only_itself(grid, figures):
    results, plan = grid
    write_report(results, replace(plan, model=replace(plan.model, figures=figures)))
    text = Page(results).text
    assert "could not draw" in text and "Constructal design" in text


def test_markup_stays_text(tmp_path):
    results, plan = run(tmp_path, toy(["cost", MARKUP], [f"kind != '{MARKUP}' or size < 50"], name=MARKUP))
    drawing = Drawing(MARKUP, (Shape(MARKUP, ((0, 0), (1, 1))),), (Note(MARKUP, (0, 0)),), MARKUP, MARKUP)
    write_report(results, replace(plan, model=replace(plan.model, figures=lambda *_: [drawing])))
    page = Page(results)
    assert "b" not in page.tags and len(page.scripts) == 3
    assert f"breaks kind != '{MARKUP}'" in page.text
    labels = json.dumps(page.figures).replace(f'"legendgroup": "{MARKUP}"', "")
    assert "</script>" not in labels and "&lt;%{x}" not in labels and "&amp;lt;%{x}" not in labels
    assert unescape(page.figures[0]["layout"]["annotations"][0]["text"]) == MARKUP


def test_one_objective_shows_the_best_so_far_and_curves_skip_what_is_infeasible(tmp_path):
    results, _ = run(tmp_path, toy(["cost"], ["size < 5 or size > 20"]))
    page = Page(results)
    best = page.traces(-1)["best so far"]["y"]
    assert best == sorted(best, reverse=True) and best[-1] == results.best()["cost"]
    assert page.figures[0]["layout"]["xaxis"]["type"] == "log"
    assert [x is None for x in page.traces(0)["brick"]["x"]] == [False, False, True, False, False]
    assert page.figures[2]["layout"]["xaxis"]["ticktext"] == ["false", "true"]


def test_no_feasible_design_says_why(tmp_path):
    page = Page(run(tmp_path, toy(["cost", "c"], ["cost < 0"]))[0])
    assert "No design is feasible" in page.text and "for 20 of the designs: breaks cost < 0" in page.text
    assert len(page.rows("infeasible")) == 20 and page.run["recommended"] is None


def test_a_broken_sketch_costs_only_itself(grid):
    results, plan = grid
    write_report(results, replace(plan, model=replace(plan.model, sketches=lambda _: 1 / 0)))
    assert "ZeroDivisionError" in Page(results).run["sketches"]["missing"]


@pytest.mark.slow
def test_a_large_run_keeps_its_whole_front_and_says_what_is_thinned(tmp_path):
    results = large(tmp_path, objectives=2)
    page = Page(results)
    assert page.rows("on the front") == results.front().index.tolist()
    assert f"of {(~results.table['feasible']).sum():,} infeasible" in page.run["thinning"]
    assert "The whole front is kept" in page.run["thinning"] and page.path.stat().st_size < 15e6


@pytest.mark.slow
def test_a_front_too_large_to_keep_keeps_its_ends_and_its_recommendation(tmp_path):
    results = large(tmp_path, objectives=5, spread=0)
    page, front = Page(results), results.front()[list(results.objectives)]
    assert {*front.idxmin(), *front.idxmax(), results.best().name} <= set(page.rows("on the front"))
    assert f"of {len(front):,} on the front" in page.run["thinning"] and "whole" not in page.run["thinning"]
    assert page.path.stat().st_size < 15e6


def test_sensitivity_joins_the_report_of_its_own_study(project):
    results = project.run()
    assert "Sensitivity" not in Page(results).text
    found = optikit.sensitivity(project.study, project.out, 1, samples=8, outputs=["near"])
    assert Page(results).traces(0)["total (ST)"]["x"] == pytest.approx(found.table["ST"].tolist(), rel=1e-5)
    project.edit("study.toml", "high = 2.0", "high = 3.0")
    assert "Sensitivity" not in Page(project.run()).text


def test_a_models_notice_stands_beside_the_answer(tmp_path):
    results = optikit.run(STUDIES / "shaft_published.toml", tmp_path, workers=1, budget=1)
    assert "fire engineer" in Page(results).text.partition("Explore")[0]


def test_a_run_in_which_every_design_fails_still_says_why(project):
    project.write("model.py", "def evaluate(x, y):\n    raise ValueError('no licence')\n")
    with pytest.raises(optikit.OptikitError, match="no licence"):
        project.run()
    assert "no licence" in Page(optikit.load(project.out)).text.partition("Explore")[0]
