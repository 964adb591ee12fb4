import numpy as np
import pytest
from pytest import approx

import optikit
from optikit.errors import InputError, InvalidDesign
from optikit.models.block import designs
from optikit.models.block.catalogue import GRID, LAYOUT
from optikit.published.blocks import published

CAVITY = {"x": 0.03, "y": 0.03, "length": 0.15, "depth": 0.08}


def grid(**given):
    return designs.grid(GRID.complete(given))


def test_the_defaults_are_the_market_block():
    for specimen in (grid(), grid(published="market"), designs.layout(LAYOUT.complete({}))):
        corners = np.array([cavity.bounds for cavity in specimen.cavities])
        assert corners == approx(np.array([[0.03, 0.18, 0.03, 0.11], [0.21, 0.36, 0.03, 0.11]]))
    assert (specimen.net_area, specimen.mass, specimen.min_wall) == approx((0.0306, 13.3722, 0.03))
    assert grid(end_gap=0.005).face_area == approx(0.16)


def test_the_end_gaps_are_as_thick_as_the_joints_unless_given():
    assert np.diff(grid(joint_thickness=0.001).gap_levels).ravel() == approx([0.001] * 3)
    assert np.diff(grid(joint_thickness=0.001, end_gap=0.01).gap_levels).ravel() == approx(
        [0.01, 0.001, 0.01]
    )


def test_thin_joints_stop_the_loop_as_sealed_ones_do():
    thin = {"published": "P27", "joint_thickness": 0.001}
    opened, sealed = (
        optikit.evaluate("block.grid", thin | {"joint": each})["etc"] for each in ("open", "sealed")
    )
    assert opened == approx(sealed, rel=0.03)


@pytest.mark.parametrize(
    ("given", "area", "span", "webs"),
    [
        ({}, 0.0306 - 0.03 * 0.08, 0.15, 0.09 / 0.4),
        ({"joint": "sealed"}, 0.0306, 0.15, 0.09 / 0.4),
        ({"filled_rows": 1}, 0.0306 - 0.03 * 0.08, 0.15, 0.09 / 0.4),
        ({"mortar_rim": 0.02}, 0.0546 - 0.35 * 0.1, 0.15, 0.09 / 0.4),
        ({"mortar_rim": 0.04}, 0.0306 - 0.03 * 0.06, 0.15, 0.09 / 0.4),
        ({"published": "P27"}, 0.0546 - 0.37 * 0.113, 0.37, 0.02 / 0.4),
        ({"rows": 2, "staggered": True}, 0.0546 - 0.33 * 0.08, 0.15, 0.09 / 0.4),
        ({"columns": 6}, 0.0546 - 0.33 * 0.08, 0.08, 0.21 / 0.4),
    ],
)
def test_bearing_area_span_and_cross_webs(given, area, span, webs):
    outputs = optikit.evaluate("block.grid", given, "standard")
    names = ("net_bearing_area", "longest_unbraced_web", "equivalent_web_thickness")
    assert [outputs[name] for name in names] == approx([area, span, webs])


def test_a_solid_block_bears_all_over():
    outputs = optikit.evaluate("block.layout", {"cavities": []}, "standard")
    assert (outputs["net_bearing_area"], outputs["longest_unbraced_web"]) == approx((0.0546, 0))


def test_only_one_published_block_cannot_be_moulded():
    assert [name for name in published() if grid(published=name).min_wall < 0.01] == ["P28"]


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"columns": 1},
        {"columns": 1, "rows": 5},
        {"columns": 4, "rows": 3, "staggered": True},
        {"rows": 2, "cavity_length": 0.16},
        {"columns": 1, "rows": 2, "cavity_depth": 0.05},
    ],
)
def test_a_void_fraction_is_met(given):
    assert grid(void_fraction=0.42, end_web=0.015, face_shell=0.015, **given).void_fraction == approx(0.42)


def test_alternate_rows_move_by_half_a_pitch():
    shifted = np.array([cavity.bounds[:2] for cavity in grid(published="P4").cavities[2:]])
    assert shifted == approx(np.array([[0.03, 0.099], [0.117, 0.273], [0.291, 0.36]]))


def test_fills_and_coatings_go_by_rows_from_the_outside():
    specimen = grid(published="P21", filled_rows=1, coated_rows=1, fill_density=100)
    kinds = [(bool(cavity.fill), cavity.coating) for cavity in specimen.cavities]
    assert kinds == [(True, None), (False, 0.1), (False, None)]
    assert specimen.mass - grid(published="P21").mass == approx(100 * 0.351 * 0.0206 * 0.19)


def test_boxes_hold_the_air_of_cavities_and_joints():
    def air(**given):
        boxes = [box.bounds for box in grid(**given).boxes() if box.material is None]
        return np.diff(boxes)[:, ::2].prod(axis=1).sum()

    assert air(joint="sealed") == approx(4 * 0.15 * 0.08 * 0.19)
    assert air(end_gap=0.005) - air(joint="sealed") == approx(0.33 * 0.08 * 0.02)
    assert air(end_gap=0, mortar_rim=0.02) - air(joint="sealed") == approx(0.35 * 0.1 * 0.01)


def test_a_list_takes_units_fills_and_coatings():
    entries = [CAVITY | {"depth": "80 mm", "fill": 0.03}, CAVITY | {"x": "21 cm", "coating": True}]
    first, second = designs.layout(LAYOUT.complete({"cavities": entries})).cavities
    assert (first.depth, first.fill.conductivity, second.x, second.coating) == (0.08, 0.03, 0.21, 0.1)


@pytest.mark.parametrize(
    ("cavities", "message"),
    [
        ("two", "a list of tables"),
        ([CAVITY] * 101, "at most 100"),
        ([CAVITY, 3], "cavity 2: it must be a table"),
        ([{"x": 0.03}], "cavity 1: y is missing"),
        ([CAVITY | {"lenght": 1}], "Did you mean 'length'"),
        ([CAVITY | {"depth": 80}], "cavity 1: depth takes a number from 0 to 1 m"),
        ([CAVITY | {"depth": float("nan")}], "cavity 1: depth takes"),
        ([CAVITY | {"depth": "3 kg"}], "cavity 1: '3 kg' cannot be converted"),
        ([CAVITY | {"fill": True, "coating": 0.2}], "not both"),
    ],
)
def test_a_bad_list_is_refused_by_name(cavities, message):
    with pytest.raises(InputError, match=message):
        optikit.evaluate("block.layout", {"cavities": cavities})


@pytest.mark.parametrize(
    "given",
    [{"published": "P1", "rows": 3}, {"void_fraction": 0.4, "cavity_length": 0.1, "cavity_depth": 0.05}],
)
def test_inputs_that_contradict_each_other_are_refused(given):
    with pytest.raises(InputError):
        optikit.evaluate("block.grid", given)


@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        (LAYOUT, {"cavities": [CAVITY, CAVITY | {"x": 0.1}]}, "between cavities 1 and 2"),
        (LAYOUT, {"cavities": [CAVITY | {"y": 0.07}]}, "cavity 1 and the block's outside"),
        (LAYOUT, {"cavities": [CAVITY | {"depth": 0}]}, "cavity 1 is less than 1 mm"),
        (GRID, {"rows": 5}, "do not fit in the block's thickness"),
        (GRID, {"cavity_length": 0.2}, "do not fit in the block's length"),
        (GRID, {"void_fraction": 0.6}, "48.4% voids at most"),
        (GRID, {"filled_rows": 2}, "the block has only 1"),
    ],
)
def test_an_impossible_block_is_invalid(model, given, message):
    with pytest.raises(InvalidDesign, match=message):
        model.solvers["reduced"](model.complete(given))


def test_the_section_shows_each_kind_of_cavity():
    (drawing,) = GRID.figures(
        GRID.complete({"published": "P21", "filled_rows": 1, "coated_rows": 1}), "reduced"
    )
    assert [shape.label for shape in drawing.shapes[-3:]] == ["fill", "coated cavity", "cavity"]
