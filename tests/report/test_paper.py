"""The figures for print: what they show, and that they fit their page."""

import logging
from itertools import combinations

import matplotlib
import numpy as np
import pytest

import optikit
from optikit.core.figure import Chart, Drawing, Field, Note, Series, Shape
from optikit.report.paper.design import drawn
from optikit.report.paper.lettering import fitted, length
from optikit.report.paper.style import styled

ODD = r"_$\frac$ <b>&"
LONG = "a_very_long_name_for_the_heat_that_is_lost_through_the_wall"


def toy(size, kind, lined):
    cost = (size - 10) ** 2 + len(kind) + lined
    return {"cost": cost, ODD: size, LONG: -size * 1e5, "d": size % 7, "e": cost % 5}


def run(folder, objectives, model=toy, **keys):
    variables = {
        "size": {"low": 1, "high": 100, "steps": 5, "log": True},
        "kind": {"values": ["brick", ODD]},
        "lined": {"values": [False, True]},
    }
    keys = {"variables": variables, "search": {"method": "grid"}} | keys
    study = optikit.Study(model=model, objectives=dict.fromkeys(objectives, "min"), **keys)
    return optikit.run(study, out=folder, workers=1)


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    reference = {"size": 50, "kind": "brick", "lined": True}
    return run(tmp_path_factory.mktemp("two"), ["cost", ODD], reference=reference, constraints=["size < 90"])


def marks(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def assert_fits(figure):
    """Nothing leaves the page, and no two numbers or names along x touch."""
    with styled():
        figure.draw_without_rendering()
        inner, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.005)
        assert page.contains(*inner.min) and page.contains(*inner.max)
        for axes in figure.axes:
            low, high = sorted(axes.get_xlim())
            labels = [each for each in axes.get_xticklabels() if low <= each.get_position()[0] <= high]
            boxes = [each.get_window_extent() for each in labels]
            assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
            for label in (axes.xaxis.label, axes.yaxis.label):  # the tight box leaves out their length
                if label.get_text():
                    box = label.get_window_extent()
                    assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)


def test_front_marks_every_kind_of_design(two):
    figure = optikit.figures(two, only="front")["front"]
    shown = marks(figure.axes[0])
    assert shown["Pareto front"].tolist() == two.ranked()[["cost", ODD]].to_numpy().tolist()
    assert shown["recommended"].tolist() == [two.best()[["cost", ODD]].tolist()]
    assert shown["reference"].tolist() == [[1606, 50]]
    assert len(shown["infeasible"]) == 4
    assert len({line.get_marker() for line in figure.axes[0].lines}) == 5
    assert figure.get_figwidth() * 25.4 == pytest.approx(90)
    assert_fits(figure)


def test_parallel_places_log_variables_and_categories(two):
    axes = optikit.figures(two, only="parallel")["parallel"].axes[0]
    reference = next(line for line in axes.lines if line.get_marker() == "D").get_ydata()
    assert reference[:3] == pytest.approx([1, 0.25, 0.75])
    sizes = {round(line[0, 1], 6) for each in axes.collections[:2] for line in each.get_segments()}
    assert sorted(sizes) == pytest.approx(np.arange(4) * 0.5 / np.log10(50), abs=1e-5)


def test_constructal_curves_break_at_infeasible_designs(tmp_path):
    results = run(tmp_path, ["cost"], constraints=["cost > 50"])
    found = optikit.figures(results, only=["constructal", "front"])
    assert list(found) == ["progress", "constructal_cost"]
    first, once, _ = found["constructal_cost"].axes
    assert first.get_xscale() == "log"
    np.testing.assert_allclose(first.lines[0].get_ydata(), [86, 51.75, np.nan, 472.5, 8105], rtol=1e-3)
    assert sorted(np.concatenate([line.get_ydata() for line in once.lines[:2]])) == sorted(
        results.constructal("cost", 1).cost
    )
    best = marks(found["progress"].axes[0])["best so far"]
    assert best[-1].tolist() == [20, results.best().cost]
    assert (np.diff(best[:, 1]) <= 0).all()
    assert_fits(found["constructal_cost"])


@pytest.mark.slow
@pytest.mark.parametrize("width", [None, "single"])
def test_five_objectives_with_long_names_fit(tmp_path, width):
    results = run(tmp_path, ["cost", ODD, LONG, "d", "e"])
    found = optikit.figures(results, width=width)
    assert sum(len(figure.axes) for name, figure in found.items() if name.startswith("front")) == 10
    for figure in found.values():
        assert figure.get_figheight() * 25.4 < 250
        assert_fits(figure)


@pytest.mark.parametrize("solved", [True, False])
def test_no_feasible_design_shows_why(tmp_path, solved):
    def impossible(**_):
        raise optikit.InvalidDesign("the $ducts$ cross")

    results = run(tmp_path, ["cost", "d"], toy if solved else impossible, constraints=["cost < 0"])
    found = optikit.figures(results)
    assert list(found) == (["front", "failures", "parallel"] if solved else ["failures"])
    bars = found["failures"].axes[0]
    assert ("cost" if solved else "ducts") in bars.get_yticklabels()[0].get_text()
    assert_fits(found["failures"])


def test_fidelities_compare_the_same_designs(tmp_path):
    def model(x, fidelity="reduced"):
        return {"near": x**2 + 3 * (fidelity == "full"), "far": (x - 1) ** 2}

    search = {"method": "random", "budget": 20, "confirm": 4}
    results = run(tmp_path, ["near", "far"], model, variables={"x": {"low": 0, "high": 1}}, search=search)
    near, far = optikit.figures(results, only="fidelities")["fidelities"].axes
    true, cheap = marks(near)["designs solved at both fidelities (4)"].T
    assert true - cheap == pytest.approx([3] * 4)
    assert [axes.get_title("left").strip() for axes in (near, far)] == ["(a) RMS error 3", "(b) RMS error 0"]


def test_sensitivity_is_drawn_alone_but_not_for_another_study(tmp_path, caplog):
    def study(high):
        return optikit.Study(
            model=lambda x, y: {"=sum": x + 3 * y},
            variables={"x": {"low": 0, "high": high}, "y": {"low": 0, "high": 1}},
            objectives={"=sum": "min"},
            search={"method": "random", "budget": 5},
        )

    optikit.sensitivity(study(1), tmp_path, 1, method="morris", samples=4)
    (axes,) = optikit.figures(tmp_path)["sensitivity_morris"].axes
    assert axes.get_title("left") == "=sum"
    assert [label.get_text() for label in axes.get_yticklabels()] == ["y", "x"]
    assert [bar.get_width() for bar in axes.patches[:2]] == pytest.approx([3, 1])
    with caplog.at_level(logging.WARNING, "optikit"):
        found = optikit.figures(optikit.run(study(2), tmp_path, 1), only=["sensitivity", "progress"])
    assert list(found) == ["progress"]
    assert "another study" in caplog.text


@pytest.mark.parametrize(("across", "up"), [(30, 1), (1, 12)])
def test_sections_are_to_scale_and_keep_their_notes(across, up):
    box = Shape(ODD, ((0, 0), (across, 0), (across, up), (0, up)))
    notes = (Note("the inlet is here", (0, 0), "left"), Note(ODD, (across, up), "right"))
    field = Field(ODD, "T (°C)", [0, across / 2, across], [0, up], [[1], [np.nan]], y_down=True)
    with styled():
        figures = [drawn(each, 90) for each in (Drawing(ODD, (box,), notes), field)]
    for figure in figures:
        assert_fits(figure)
        corners = figure.axes[0].transData.transform([(0, 0), (1, 1)])
        x, y = corners[1] - corners[0]
        assert x == pytest.approx(y if figure is figures[0] else -y)
    axes = figures[0].axes[0]
    for note in axes.texts:
        assert (
            axes.bbox.x0 - 1 <= note.get_window_extent().x0 < note.get_window_extent().x1 <= axes.bbox.x1 + 1
        )


def test_bars_stand_side_by_side():
    chart = Chart("", tuple(Series(name, [1, 2], [3, 4], "bars") for name in "ab"), "x", "y")
    with styled():
        bars = drawn(chart, None).axes[0].patches
    assert sorted(bar.get_x() for bar in bars) == pytest.approx([0.6, 1, 1.6, 2])


def test_long_labels_keep_their_unit():
    lines = fitted(f"{LONG * 20} (W/m²)", 30).split("\n")
    assert len(lines) == 3 and lines[-1].endswith("(W/m²)")
    assert max(map(length, lines)) <= 30


@pytest.mark.slow
def test_the_users_settings_neither_change_nor_count(two, tmp_path):
    optikit.figures(two, only="front")["front"].savefig(tmp_path / "plain.pdf")
    with matplotlib.rc_context({"font.size": 20, "pdf.fonttype": 3, "savefig.bbox": "tight"}):
        optikit.figures(two, only="front")["front"].savefig(tmp_path / "theirs.pdf")
        assert matplotlib.rcParams["font.size"] == 20
    assert (tmp_path / "plain.pdf").read_bytes() == (tmp_path / "theirs.pdf").read_bytes()
