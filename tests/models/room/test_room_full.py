from pathlib import Path

import numpy as np
import pytest

import optikit
from optikit.models.room import designs
from optikit.models.room.catalogue import SLOT, SPLIT
from optikit.models.room.full.case import flow_case
from optikit.models.room.full.solver import measure
from optikit.models.room.geometry import SURFACES
from optikit.numerics.flow.case import BoundaryFlow, FlowSolution
from optikit.validation.cases.slot_room import published

STUDIES = Path(__file__).parents[3] / "studies"
COARSE = {"refinement": 0.5}


def test_annex_20_air_has_the_published_kinematic_viscosity():
    gas = flow_case(designs.slot(SLOT.complete({}))).fluid
    assert gas.viscosity / gas.density == pytest.approx(1.53e-5)


@pytest.mark.parametrize("surface", SURFACES)
def test_every_slot_ends_on_the_grid_and_spans_several_cells(surface):
    inputs = {"supply_surface": surface, "supply_position": 0.7, "supply_width": 0.02}
    room = designs.slot(SLOT.complete(inputs))
    grid = flow_case(room).body.grid
    for slot in room.slots.values():
        first, last = (np.flatnonzero(np.isclose(grid.edges[slot.axis], at)) for at in (slot.start, slot.end))
        assert last.item() - first.item() >= 4


def test_measures_of_a_known_field():
    room = designs.split(SPLIT.complete({}))
    grid = flow_case(room).body.grid
    (nx, ny), up = grid.shape, grid.centres[1]
    even = np.ones(grid.shape)
    boundary_flows = {
        "supply": BoundaryFlow(0.06, 1, 0, 16, 20),
        "return": BoundaryFlow(0.2, -1, 0, 19, 3),
    }
    velocities = (np.ones((nx + 1, 1)) * up / 10, np.zeros((nx, ny + 1)))
    fields, heat = (
        (even, even * (20 + up), even, even * 0.0054, even),
        dict.fromkeys(SURFACES, room.capacity_rate),
    )
    flow = FlowSolution(grid, velocities, *fields, heat, boundary_flows, None, 1)
    found = measure(room, flow)
    assert found.mean_temperature == pytest.approx(21.5)
    assert found.occupied_velocity == pytest.approx(0.18)  # at the top of the zone
    assert found.draught_rate == pytest.approx(12.2 * 0.13**0.62 * (37 * 0.06 + 3.14), rel=1e-3)
    assert found.pressure_drop == pytest.approx(17 + 1.60, abs=0.01)
    assert found.outputs["energy_imbalance"] == pytest.approx(0.25)


@pytest.mark.slow
def test_an_isothermal_room_has_the_coefficients_of_forced_convection():
    fast = COARSE | {"supply_velocity": 3}
    still = optikit.evaluate("room.slot", fast, fidelity="full")
    warm = optikit.evaluate("room.slot", fast | {"supply_temperature": 19.9}, fidelity="full")
    assert still["cooling"] == 0 < warm["cooling"]
    for name in (*published()[0].outputs, "occupied_velocity", "pressure_drop"):
        assert still[name] == pytest.approx(warm[name], rel=0.03)


@pytest.mark.slow
def test_a_mirrored_room_swaps_its_walls():
    cooled = COARSE | {"supply_velocity": 2, "supply_temperature": 16}
    mirrored = cooled | {"supply_surface": "far_wall", "return_surface": "near_wall"}
    left, right = (optikit.evaluate("room.slot", each, fidelity="full") for each in (cooled, mirrored))
    assert right["h_near_wall"] == pytest.approx(left["h_far_wall"], rel=0.02)
    assert right["draught_rate"] == pytest.approx(left["draught_rate"], rel=0.02)


@pytest.mark.slow
def test_the_published_table():
    found = [case.rerun("full") for case in published()]
    h = np.array([[each[f"h_{s}"] for s in SURFACES] for each in found])
    errors = np.abs(h / [[case.outputs[f"h_{s}"] for s in SURFACES] for case in published()] - 1)
    assert errors[:, 0].max() < 0.25
    assert errors[:, 1:].mean() < 0.35
    assert (h[3:] > h[:3]).all()
    assert max(abs(each["energy_imbalance"]) for each in found) < 0.01


@pytest.mark.slow
def test_its_study_recommends_a_design_that_meets_iso_7730_at_full(tmp_path):
    results = optikit.run(STUDIES / "room_slots.toml", tmp_path, workers=1)
    table, best = results.table, results.best()
    assert (table.status == "ok").all()
    assert table.energy_imbalance.abs().max() < 0.01
    assert best.draught_rate <= 20 < table.draught_rate.max()
    narrow = table[table.supply_width == table.supply_width.min()]
    assert best.cooling > narrow.cooling.max()
    assert best.fan_power < narrow.fan_power.min()
    assert not {each.kind for each in results.cautions} & {"duty", "no_better"}


@pytest.mark.slow
def test_reduced_does_not_understate_the_draught_of_a_falling_jet():
    weak = {"supply_width": 0.015, "supply_velocity": 2.0, "supply_temperature": 18.0}
    reduced, full = (optikit.evaluate("room.split", weak, fidelity=each) for each in ("reduced", "full"))
    assert reduced["out_of_range"] == 1
    assert reduced["draught_rate"] > full["draught_rate"] > 20
    # The shortfall in air speed that docs/benchmarks.md states.
    assert reduced["occupied_velocity"] / full["occupied_velocity"] - 1 == pytest.approx(-0.33, abs=0.03)


@pytest.mark.slow
def test_a_cold_jet_takes_heat_from_a_ceiling_that_is_cooler_than_the_room():
    room = {f"{surface}_temperature": 36.85 for surface in SURFACES} | {"ceiling_temperature": 18.0}
    reduced, full = (optikit.evaluate("room.split", room, fidelity=each) for each in ("reduced", "full"))
    for found in (reduced, full):
        assert found["mean_temperature"] > 18
        assert found["h_ceiling_mean"] < 0 < found["heat_ceiling"]
    assert reduced["h_ceiling_mean"] == pytest.approx(full["h_ceiling_mean"], rel=0.15)
