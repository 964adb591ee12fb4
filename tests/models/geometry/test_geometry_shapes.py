import math

import ezdxf
import meshio
import pytest
from geometries import box, circle, polygon, solve, wall

import optikit

OTHER = {"other": {"conductivity": 3}}
SPOT = box("other", (0.1, 0.1), (0.2, 0.3))


def outputs_with(*shapes, **inputs):
    return solve(wall(*shapes, materials=OTHER), "reduced", **inputs)


@pytest.mark.parametrize(
    ("keys", "same"),
    [
        ({"rotate": {"angle": 90, "about": [0.5, 0.5]}}, [((0.7, 0.1), (0.9, 0.2))]),
        ({"mirror": {"x": 0.4}}, [((0.1, 0.1), (0.2, 0.3)), ((0.6, 0.1), (0.7, 0.3))]),
        ({"mirror": {"y": "300 mm", "keep": False}}, [((0.1, 0.3), (0.2, 0.5))]),
        ({"repeat": {"count": 2, "step": [0.3, 0.1]}}, [((0.1, 0.1), (0.2, 0.3)), ((0.4, 0.2), (0.5, 0.4))]),
        (
            {"repeat": {"count": 2, "angle": 180, "about": [0.3, 0.5]}},
            [((0.1, 0.1), (0.2, 0.3)), ((0.4, 0.7), (0.5, 0.9))],
        ),
        (
            {"repeat": [{"count": 2, "step": [0.1, 0]}, {"count": 2, "step": [0, 0.2]}]},
            [((0.1, 0.1), (0.3, 0.5))],
        ),
    ],
)
def test_a_moved_shape_equals_the_one_drawn_there(keys, same):
    expected = outputs_with(*(box("other", *each) for each in same))
    assert outputs_with(SPOT | keys) == pytest.approx(expected, abs=2e-3)


def test_a_count_and_a_condition_may_be_variables():
    holes = circle("other", (0.1, 0.5), "r", repeat={"count": "n", "step": [0.2, 0]}, when="kind == 'holes'")
    assert outputs_with(holes, r="50 mm", n=3, kind="holes")["volume_other"] == pytest.approx(
        3 * math.pi / 400
    )
    for absent in (
        outputs_with(holes, r=0.05, n=0, kind="holes"),
        outputs_with(holes, r=0.05, n=3, kind="none"),
    ):
        assert absent["volume_other"] == 0
        assert math.isnan(absent["max_temperature_other"])


def test_a_shape_that_is_cut_by_another_has_its_exact_area():
    lens = 2 * 0.04 * math.acos(0.5) - 0.1 * math.sqrt(0.12)
    outputs = outputs_with(circle("other", (0.4, 0.5), 0.2), circle("solid", (0.6, 0.5), 0.2))
    assert outputs["volume_other"] == pytest.approx(0.04 * math.pi - lens, rel=1e-9)
    assert outputs_with(circle("cold", (1, 0.5), 0.2))["area_cold"] == pytest.approx(0.6 + 0.2 * math.pi)


@pytest.mark.parametrize(
    ("shape", "said"),
    [
        (polygon("other", (0, 0), (1, 1), (1, 0), (0, 1)), "shape 4 crosses itself"),
        (polygon("other", (0, 0), (1, 1), (1, 0), (0, 0.3)), "shape 4 crosses itself"),
        (polygon("other", (0, 0), (0.1, 0.1), (0.3, 0.3)), "shape 4 has no size"),
        (box("other", (0.3, 0), ("0.1 + 0.2", 1)), "shape 4 has no size"),
        (circle("other", (0.5, 0.5), "-0.1"), "shape 4 has no size"),
        (circle("other", (0.5, 0.5), "sqrt(-1)"), "the radius of shape 4, .* has no value"),
        (SPOT | {"repeat": {"count": "5 / 2", "step": [0, 1]}}, "count of shape 4, .* whole number"),
        (SPOT | {"repeat": {"count": "10**9", "step": [0, 1]}}, "limit of 1,000 shapes"),
        (box("other", (0, 2), (1, 3)), r"touches the body of other at \(0.5, 2.5\)"),
        (box("void", (0.9, 0), (1, 1)), r"cold \(shape 2\) touches no material"),
    ],
)
def test_an_impossible_design_says_why(shape, said):
    with pytest.raises(optikit.InvalidDesign, match=said):
        outputs_with(shape)


def test_a_polygon_may_repeat_its_first_point_and_run_clockwise():
    closed = polygon("other", (0.2, 0.2), (0.2, 0.6), (0.6, 0.2), (0.2, 0.2))
    assert outputs_with(closed)["volume_other"] == pytest.approx(0.08)


def test_too_many_boxes_are_refused_before_any_grid():
    cubes = box("other", [0.001] * 3, [0.002] * 3, repeat={"count": "n", "step": [0.004] * 3})
    for count, said in ((200, "blocks, and the limit"), (15, "cells, and the limit")):
        with pytest.raises(optikit.InvalidDesign, match=said):
            solve(wall(cubes, materials=OTHER, depth=[1]), n=count)


def drawn(tmp_path, draw, units=4, **keys):
    document = ezdxf.new(units=units)
    draw(document, document.modelspace(), {"layer": "Argila é"})
    document.modelspace().add_line((0, 0), (5, 5), dxfattribs={"layer": "notes"})
    document.saveas(tmp_path / "brick.dxf")
    return {"fill": "other", "dxf": {"file": str(tmp_path / "brick.dxf"), "layer": "argila É", **keys}}


def slot_as_polyline(document, space, layer):
    space.add_lwpolyline(
        [(300, 400, 0), (700, 400, 1), (700, 600, 0), (300, 600, 1)], "xyb", close=True, dxfattribs=layer
    )


def slot_as_loose_pieces(document, space, layer):
    for start, end in (((300, 400), (700, 400)), ((300, 600), (700.0001, 600)), ((700, 400), (300, 400))):
        space.add_line(start, end, dxfattribs=layer)
    space.add_arc((700, 500), 100, 270, 90, dxfattribs=layer)
    space.add_arc((-300, 500), 100, 270, 90, dxfattribs=layer | {"extrusion": (0, 0, -1)})


def slot_as_block(document, space, layer):
    slot_as_polyline(document, document.blocks.new("slot"), {})
    space.add_blockref("slot", (1000, 0), dxfattribs=layer | {"xscale": -1})


def slot_drawn_twice(document, space, layer):
    for _ in range(2):
        slot_as_polyline(document, space, layer)


@pytest.mark.parametrize("draw", [slot_as_polyline, slot_as_loose_pieces, slot_as_block, slot_drawn_twice])
def test_a_drawing_as_cad_programs_save_it(tmp_path, draw):
    assert outputs_with(drawn(tmp_path, draw))["volume_other"] == pytest.approx(
        0.08 + math.pi / 100, rel=1e-6
    )


def test_outlines_within_outlines_are_holes(tmp_path):
    def draw(document, space, layer):
        space.add_ellipse((500, 500), (400, 0), 0.75, dxfattribs=layer)
        for radius in (200, 100):
            space.add_circle((500, 500), radius, dxfattribs=layer)

    assert outputs_with(drawn(tmp_path, draw))["volume_other"] == pytest.approx(math.pi * 0.09, rel=1e-3)


@pytest.mark.parametrize(
    ("units", "said"), [(0, "does not state its unit"), (6, "600 m across"), (1, "may be wrong")]
)
def test_a_drawing_in_doubtful_units_needs_its_unit(tmp_path, units, said):
    with pytest.raises(optikit.InputError, match=f'{said}.*unit = "mm"'):
        outputs_with(drawn(tmp_path, slot_as_polyline, units))
    assert outputs_with(drawn(tmp_path, slot_as_polyline, units, unit="mm"))["volume_other"] > 0.11


def test_faults_of_a_drawing_are_named(tmp_path):
    with pytest.raises(optikit.InputError, match=r"is open at \(0, 0\)"):
        outputs_with(drawn(tmp_path, slot_as_polyline, layer="notes"))
    with pytest.raises(optikit.InputError, match="Did you mean 'Argila é'"):
        outputs_with(shape := drawn(tmp_path, slot_as_polyline, layer="Argilla"))
    (tmp_path / "brick.dxf").write_bytes(b"AC1032\0\0binary")
    with pytest.raises(optikit.InputError, match="not DWG"):
        outputs_with(shape)


def test_an_exported_drawing_can_be_read_again(tmp_path):
    table = wall(circle("other", (0.4, 0.5), 0.2), circle("void", (0.55, 0.5), 0.1), materials=OTHER)
    optikit.geometry_model(**table).exports["dxf"]({}, tmp_path / "a.dxf")
    shapes = [
        {"fill": name, "dxf": {"file": str(tmp_path / "a.dxf"), "layer": name}} for name in ("solid", "other")
    ]
    assert solve(table | {"shapes": table["shapes"][:2] + shapes}) == pytest.approx(solve(table), abs=5e-4)


@pytest.mark.parametrize("depth", [(), (1,)])
def test_an_exported_field_has_the_exact_heat_flux(tmp_path, depth):
    model = optikit.geometry_model(**wall(depth=depth))
    model.exports["vtk"]({}, tmp_path / "a.vtk")
    model.exports["dxf"]({}, tmp_path / "a.dxf")
    mesh = meshio.read(tmp_path / "a.vtk")
    fluxes = mesh.cell_data["heat_flux"][0] if depth else mesh.point_data["heat_flux"]
    assert abs(fluxes - [1, 0, 0]).max() < 1e-4
    assert "solid" in {each.dxf.layer for each in ezdxf.readfile(tmp_path / "a.dxf").modelspace()}
