"""The blocks' full fidelity: exact cases, symmetries, and the published layouts."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.constants import Stefan_Boltzmann as SIGMA

import optikit
from optikit.core.figure import Field
from optikit.errors import InputError, InvalidDesign, SolverFailed
from optikit.models.block import designs, full
from optikit.models.block.catalogue import GRID
from optikit.models.block.conditions import Conditions
from optikit.models.block.full import mesh, solver
from optikit.models.block.geometry import CONCRETE, INSULATION, Cavity, Specimen
from optikit.published.blocks import published
from optikit.validation.block import CHECKED, HOT_BOX

COARSE = 0.5
CAVITIES = (Cavity(0.02, 0.02, 0.07, 0.02), Cavity(0.02, 0.06, 0.07, 0.02))
SMALL = Specimen(CAVITIES, length=0.11, thickness=0.1, height=0.08)


def evaluate(**inputs):
    return optikit.evaluate("block.grid", inputs, fidelity="full")


def total(specimen, conditions=None):
    return full.solve(specimen, conditions or Conditions(), COARSE).total


def test_a_solid_specimen_has_its_own_conductivity():
    solid = replace(SMALL, cavities=(), mortar=CONCRETE)
    heat = full.solve(solid, Conditions(), COARSE)
    assert Conditions().etc(solid, heat.total) == pytest.approx(CONCRETE.conductivity, rel=1e-8)
    assert heat.convection == heat.radiation == 0


@pytest.mark.parametrize("coating", [None, 0.1])
def test_a_wide_thin_cavity_is_a_layer_of_still_air_between_grey_plates(coating):
    """Its rim is a thousandth of the face, and conducts as the layer does."""
    emissivity, conditions = coating or 0.85, Conditions(21, 19, 10, 10)
    radiant = 4 * SIGMA * 293.15**3 / (2 / emissivity - 1) * 0.002
    layer = 0.0261 + radiant
    material = replace(CONCRETE, conductivity=layer)
    cavity = Cavity(0.001, 0.014, 0.998, 0.002, coating=coating)
    specimen = Specimen((cavity,), 1.0, 0.03, 1.0, material, material, 1, 0.001, sealed=True)
    heat = full.solve(specimen, conditions, COARSE)
    assert conditions.etc(specimen, heat.total) == pytest.approx(layer, rel=5e-4)
    assert heat.radiation / heat.total == pytest.approx(2 / 30 * radiant / layer, rel=0.02)
    assert heat.convection / heat.total == pytest.approx(2 / 30 * 0.0261 / layer, rel=0.02)


def test_half_a_specimen_gives_what_the_whole_does(monkeypatch):
    half = full.solve(SMALL, Conditions(), COARSE)
    monkeypatch.setattr(Specimen, "symmetric", False)
    whole = full.solve(SMALL, Conditions(), COARSE)
    assert whole.outputs["cells"] > 1.5 * half.outputs["cells"]
    assert whole.total == pytest.approx(half.total, rel=3e-3)
    assert whole.radiation == pytest.approx(half.radiation, rel=0.02)


def test_a_fill_on_one_side_breaks_the_symmetry():
    pair = Cavity(0.01, 0.02, 0.04, 0.03), Cavity(0.06, 0.02, 0.04, 0.03)
    left, right = (replace(SMALL, cavities=(replace(a, fill=INSULATION), b)) for a, b in (pair, pair[::-1]))
    assert not mesh.build_mesh(left, COARSE).mirrored
    assert total(left) == pytest.approx(total(right), rel=1e-3)
    assert total(left) < total(replace(SMALL, cavities=pair))


def test_a_reversed_difference_reverses_the_heat():
    assert total(SMALL, Conditions(10, 30, 9, 9)) == pytest.approx(
        -total(SMALL, Conditions(30, 10, 9, 9)), 1e-3
    )


def test_each_mechanism_adds_heat_and_energy_closes():
    heats = [full.solve(SMALL, Conditions(cavity_physics=p), COARSE) for p in ("none", "no_radiation", "all")]
    assert heats[0].total < heats[1].total < heats[2].total
    assert heats[0].convection == heats[0].radiation == heats[1].radiation == 0
    assert all(abs(each.outputs["energy_imbalance"]) < 1e-3 for each in heats)


def test_no_difference_is_the_limit_of_a_small_one():
    still, slight = (
        evaluate(height=0.05, courses=1, outside_temperature=t, refinement=COARSE) for t in (18.0, 18.005)
    )
    assert still["etc"] == pytest.approx(slight["etc"], rel=2e-3)
    assert not full.solve_fields(SMALL, Conditions(18, 18), COARSE).velocity.any()


def test_the_fields_cover_the_whole_specimen():
    fields = full.solve_fields(SMALL, Conditions(), COARSE)
    grid = fields.grid
    np.testing.assert_allclose([edges[end] for edges in grid.edges for end in (0, -1)], SMALL.bounds)
    concrete = fields.material == fields.material_names.index("concrete")
    assert grid.volumes[concrete].sum() == pytest.approx(2 * SMALL.net_area * SMALL.height)
    assert 18 < fields.temperature.min() < fields.temperature.max() < 43
    assert not fields.velocity[fields.material > 0].any()
    np.testing.assert_array_equal(fields.velocity[..., 0], -fields.velocity[::-1, ..., 0])
    # Air rises in the warm cavity, and as much falls in the cold one.
    rising = fields.velocity[..., 2] * grid.volumes
    warm, cold = (rising[grid.inside((*each.bounds, 0, 0.08))].sum() for each in CAVITIES)
    assert warm > 0
    assert cold == pytest.approx(-warm, rel=0.01)


def test_the_report_has_maps_of_temperature_and_velocity():
    inputs = GRID.complete({"height": 0.05, "courses": 1, "refinement": COARSE})
    maps = [each for each in GRID.figures(inputs, "full") if isinstance(each, Field)]
    assert [each.signed for each in maps] == [False, False, True, True]
    for each in maps:
        assert each.values.shape == (len(each.x_edges) - 1, len(each.y_edges) - 1)
        assert np.nanmax(each.values) > np.nanmin(each.values)


def test_too_many_cells_are_refused():
    specimen = designs.grid(GRID.complete({"published": "P28", "courses": 40}))
    with pytest.raises(InvalidDesign, match="lower refinement"):
        full.solve(specimen, Conditions(), 4)


def test_refinement_belongs_to_the_full_fidelity():
    with pytest.raises(InputError, match="refinement"):
        optikit.evaluate("block.grid", {"refinement": 2}, fidelity="standard")


def test_a_flow_that_has_not_converged_is_no_number(monkeypatch):
    solve_flow = solver.solve_flow
    monkeypatch.setattr(solver, "solve_flow", lambda case, **_: solve_flow(case, most_iterations=5))
    with pytest.raises(SolverFailed, match="the flow did not converge"):
        total(SMALL)


@pytest.mark.slow
@pytest.mark.parametrize("name", CHECKED)
def test_the_published_layouts(name):
    outputs = evaluate(published=name)
    assert outputs["etc"] == pytest.approx(published()[name].etc["all"], rel=0.1)
    assert abs(outputs["energy_imbalance"]) < 1e-3
    if name == "market":
        assert outputs["etc"] == pytest.approx(HOT_BOX, rel=0.1)


@pytest.mark.slow
def test_the_grid_converges():
    coarse, default, fine = (evaluate(published="P27", refinement=each)["etc"] for each in (0.5, 1, 2))
    assert abs(default - fine) < abs(coarse - default) / 2
    assert default == pytest.approx(fine, rel=0.015)


@pytest.mark.slow
def test_fifteen_thin_rows_converge():
    assert evaluate(published="P28")["etc"] == pytest.approx(published()["P28"].etc["all"], rel=0.1)
