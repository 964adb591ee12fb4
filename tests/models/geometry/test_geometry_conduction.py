import math
import tomllib
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from geometries import box, circle, polygon, random_geometry, solve, wall

import optikit
from optikit.core.formulas import Formulas
from optikit.models.geometry.conduction.measures import named
from optikit.models.geometry.conduction.refinement import refine
from optikit.models.geometry.conduction.solver import body_of, mesh_levels
from optikit.models.geometry.layout import place
from optikit.models.geometry.model import geometry_of

both = pytest.mark.parametrize("depth", [(), (2,)], ids=["2-D", "3-D"])


def layer(fill, start, end, depth):
    return box(fill, [start, 0, *[0] * len(depth)], [end, 1, *depth])


@both
def test_every_output_of_a_layered_wall(depth):
    table = wall(layer("foam", 0.8, 1, depth), depth=depth, probes={"joint": [0.8, 0.3, *depth]})
    table["materials"] = {
        "solid": {"conductivity": 2, "density": 1000},
        "foam": {"conductivity": 0.1, "density": 50},
    }
    table["boundaries"] = {
        "warm": {"temperature": 28, "h": 10},
        "cold": {"temperature": 2, "resistance": 0.1},
    }
    outputs, area = solve(table), math.prod(depth)
    assert outputs.pop("mesh_error") < 1e-6
    expected = {"heat_flow_warm": 10 * area, "heat_flow_cold": -10 * area, "temperature_joint": 23}
    for name, (high, low) in {
        "_solid": (27, 23),
        "_foam": (23, 3),
        "_warm": (27, 27),
        "_cold": (3, 3),
    }.items():
        expected |= {f"max_temperature{name}": high, f"min_temperature{name}": low}
        expected[f"mean_temperature{name}"] = (high + low) / 2
    expected |= {"max_temperature": 27, "min_temperature": 3, "mean_temperature": 0.8 * 25 + 0.2 * 13}
    amounts = {"volume_solid": 0.8, "volume_foam": 0.2, "volume_warm": 1, "volume_cold": 1, "mass": 810}
    amounts |= {"area_warm": 1, "area_cold": 1}
    assert outputs == pytest.approx(
        expected | {name: each * area for name, each in amounts.items()}, rel=1e-6
    )


@both
def test_a_heat_flux_and_a_source_leave_by_the_fixed_face(depth):
    table = wall(depth=depth, materials={"solid": {"conductivity": 2, "heat_source": 8}})
    table["boundaries"]["warm"] = {"heat_flux": 6}
    outputs = solve(table)
    assert outputs["heat_flow_cold"] == pytest.approx(-14 * math.prod(depth))
    assert outputs["max_temperature"] == pytest.approx(6 / 2 + 8 / 4, rel=1e-4)


@both
def test_sunshine_on_a_face_acts_as_a_sol_air_temperature(depth):
    table = wall(depth=depth)
    table["boundaries"]["warm"] = {"temperature": 1, "h": 4, "heat_flux": 16}
    assert solve(table)["heat_flow_warm"] == pytest.approx(5 / 1.25 * math.prod(depth))


@both
def test_a_cavity_has_the_conductivity_of_iso_10077(depth):
    """d = 0.05 and b = 1, so that h = 1.57 + 2.11 (1 + √1.0025 − 0.05). Each region has its own."""
    resistance = 1 / (1.57 + 2.11 * (1 + math.sqrt(1.0025) - 0.05))
    thin = 1 / (0.025 / 0.01 + 2.11 * (1 + math.sqrt(1.0001) - 0.01))
    table = wall(layer("air", 0.2, 0.25, depth), layer("air", 0.5, 0.51, depth), depth=depth)
    table["materials"]["air"] = {"cavity": True, "emissivity": 0.9}
    assert solve(table)["heat_flow_warm"] == pytest.approx(math.prod(depth) / (0.94 + resistance + thin))


def test_a_cavity_follows_the_heat_flow_and_foil_lowers_its_conductivity():
    table = wall(
        circle("air", (0.5, 0.5), 0.1),
        box("air", (0.1, 0.1), (0.15, 0.9)),
        materials={"air": {"cavity": True}},
    )
    flow = solve(table)["heat_flow_warm"]
    turned = table | {"shapes": [each | {"rotate": 90} for each in table["shapes"]]}
    assert solve(turned)["heat_flow_warm"] == pytest.approx(flow, rel=1e-4)
    table["materials"]["air"]["emissivity"] = 0.1
    assert solve(table)["heat_flow_warm"] < 0.9 * flow


def test_a_body_of_boxes_gives_in_3d_what_its_section_gives():
    flat = solve(wall(box("metal", (0, 0.3), (0.7, 0.5)), materials={"metal": {"conductivity": 20}}))
    deep = wall(
        box("metal", (0, 0.3, 0), (0.7, 0.5, 1)), materials={"metal": {"conductivity": 20}}, depth=[1]
    )
    outputs = solve(deep)
    assert abs(outputs["heat_flow_warm"] / flat["heat_flow_warm"] - 1) < outputs["mesh_error"] <= 1e-3


def test_a_heated_cube_has_the_temperature_of_its_series():
    odd = np.arange(1, 120, 2)
    i, j, k = np.meshgrid(odd, odd, odd)
    exact = (64 / np.pi**5 * (-1.0) ** ((i + j + k - 3) // 2) / (i * j * k * (i**2 + j**2 + k**2))).sum()
    table = {
        "materials": {"cube": {"conductivity": 1, "heat_source": 1}},
        "boundaries": {"cold": {"temperature": 0}},
        "shapes": [box("cold", [-1] * 3, [2] * 3), box("cube", [0] * 3, [1] * 3)],
    }
    assert solve(table, "reduced")["max_temperature"] == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize(("ratio", "fidelity", "tolerance"), [(10, "full", 1e-3), (100, "reduced", 0.01)])
def test_a_chequerboard_conducts_as_the_geometric_mean(ratio, fidelity, tolerance):
    squares = box("other", (0, 0), (0.5, 0.5)), box("other", (0.5, 0.5), (1, 1))
    outputs = solve(wall(*squares, materials={"other": {"conductivity": ratio}}), fidelity)
    assert outputs["heat_flow_warm"] == pytest.approx(math.sqrt(ratio), rel=tolerance)


@pytest.mark.slow
def test_metals_that_meet_at_a_point_fail_with_that_point():
    squares = box("other", (0, 0), (0.5, 0.5)), box("other", (0.5, 0.5), (1, 1))
    with pytest.raises(optikit.SolverFailed, match=r"meet at the point \(0.5, 0.5\)"):
        solve(wall(*squares, materials={"other": {"conductivity": 1e4}}), "reduced")


def test_no_heat_passes_through_a_point():
    outputs = solve(wall(box("void", (0, 0), (0.5, 0.5)), box("void", (0.5, 0.5), (1, 1))))
    assert outputs["heat_flow_warm"] == pytest.approx(0, abs=1e-10)


@both
def test_the_heat_flow_between_fixed_temperatures_that_meet_is_left_empty(depth):
    low = [0] * len(depth)
    table = wall(
        box("cold", [0, 1, *low], [1, 2, *depth]), box("warm", [0, -1, *low], [1, 0, *depth]), depth=depth
    )
    outputs = solve(table, "reduced")
    assert math.isnan(outputs["heat_flow_warm"])
    assert outputs["mean_temperature"] == pytest.approx(0.5, abs=0.002)


@pytest.mark.parametrize("thickness", [1e-3, 1e-4, 1e-5])
def test_a_foil_along_the_heat_flow_conducts_its_share(thickness):
    foil = polygon("foil", (0, 0.3), (1, 0.3), (1, 0.3 + thickness), (0, 0.3 + thickness))
    outputs = solve(wall(foil, materials={"foil": {"conductivity": 1e4}}), "reduced")
    assert outputs["heat_flow_warm"] == pytest.approx(1 + 9999 * thickness, rel=1e-4)


@pytest.mark.parametrize("gap", [1e-2, 1e-4])
def test_a_cylinder_that_nearly_touches_its_casing(gap):
    table = wall()
    table["shapes"] = [
        box("cold", (-2, -2), (2, 2)),
        circle("solid", (0, 0), 1),
        circle("warm", (0.7 - gap, 0), 0.3),
    ]
    exact = 2 * math.pi / math.acosh((1.09 - (0.7 - gap) ** 2) / 0.6)
    assert solve(table)["heat_flow_warm"] == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(("scale", "shift"), [(1e-4, 0), (1e3, 0), (1, 5e3)])
def test_size_and_place_do_not_matter(scale, shift):
    def flow(scale, shift):
        shapes = [box(each["fill"], *(scale * np.array(each["box"]) + shift)) for each in wall()["shapes"]]
        hole = circle("void", [0.5 * scale + shift] * 2, 0.3 * scale)
        return solve(wall() | {"shapes": [*shapes, hole]})["heat_flow_warm"]

    assert flow(scale, shift) == pytest.approx(flow(1, 0), rel=1e-4)


def test_a_tighter_tolerance_is_met():
    table = wall(box("void", (0.4, 0), (0.6, 0.7)))
    assert solve(table | {"tolerance": "0.001 %"})["mesh_error"] < 1e-5 < solve(table)["mesh_error"]


@pytest.mark.slow
def test_a_sweep_of_the_ys_angle_is_smooth():
    """The true curve has a kink where the hottest point moves, so jumps are taken against a converged one."""
    study = tomllib.loads((Path(__file__).parents[3] / "studies/cavity_y.toml").read_text("utf-8"))
    texts = {
        name: each["formula"] if isinstance(each, dict) else each for name, each in study["derived"].items()
    }
    models, errors = (
        [optikit.geometry_model(**study["geometry"], tolerance=each) for each in (1e-3, 2e-5)],
        [],
    )
    for angle in np.arange(30, 50, 0.5):
        values = Formulas(texts).before_solving(
            {"angle": angle, "stem_height": 0.2, "reach": 0.35, "stem_width": 0.05}
        )
        usual, converged = (each.solvers["full"](values)["max_temperature"] for each in models)
        errors.append(usual / converged - 1)
    print("largest jump", np.abs(np.diff(errors)).max())
    assert np.abs(np.diff(errors)).max() < 5e-4


@pytest.mark.parametrize("seed", [1073, 2271, 2547])
def test_three_points_on_a_slanted_outer_side_leave_no_flat_triangle(seed):
    assert math.isfinite(solve(random_geometry(seed), "reduced")["max_temperature"])


def errors_of(seed):
    """The estimated error, the error against a finer mesh, and the heat that is not accounted for."""
    table = random_geometry(seed)
    body = body_of(place(geometry_of(optikit.geometry_model(**table)), {}), "full")
    levels = mesh_levels(body, "full")
    last = refine(levels, 1e-3)[-1]
    outputs = named(last.measures, body)
    heats = [
        each.get("heat_source", 0) * outputs[f"volume_{name}"] for name, each in table["materials"].items()
    ]
    heats += [outputs[f"heat_flow_{name}"] for name in table["boundaries"]]
    finer = list(islice(levels, 2 if last.cells < 6000 else 1 if last.cells < 30_000 else 0))
    true = max(finer[-1].measures.changes(last.measures, body)) if finer else math.nan
    return last.error, true, abs(sum(heats)) / np.abs(heats).max()


@pytest.mark.parametrize(
    "seeds",
    [range(4), *(pytest.param(range(at, at + 110), marks=pytest.mark.slow) for at in (1000, 1110))],
    ids=str,
)
def test_random_geometries_conserve_energy_and_bound_their_error(seeds):
    found = []
    for seed in seeds:
        try:
            found.append(errors_of(seed))
        except optikit.InvalidDesign as error:
            assert "touches" in str(error) or "no size" in str(error) or "zero area" in str(error)
        except optikit.SolverFailed as error:
            assert "mesh error is still" in str(error)
    estimated, true, imbalance = np.array(found).T
    print(
        len(found),
        "solved,",
        np.isfinite(true).sum(),
        "compared,",
        (true <= estimated).sum(),
        imbalance.max(),
    )
    assert len(found) >= 0.9 * len(seeds)
    assert imbalance.max() < 1e-4
    assert (true <= estimated).sum() >= 0.95 * np.isfinite(true).sum() >= 0.75 * len(seeds)
