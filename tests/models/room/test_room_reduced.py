import math

import numpy as np
import pytest

import optikit
from optikit.errors import InvalidDesign
from optikit.models.room.catalogue import SLOT, SPLIT
from optikit.models.room.geometry import SURFACES
from optikit.validation.cases.slot_room import published

WARM = {f"{surface}_temperature": 26.0 for surface in SURFACES}


def solve(model, **inputs):
    return model.solvers["reduced"](model.complete(inputs))


def test_the_default_is_the_first_published_case():
    assert optikit.evaluate("room.split")["air_changes"] == pytest.approx(43, abs=0.05)
    assert published()[0].rerun("reduced") == solve(SPLIT)


def test_the_wall_jet_against_the_published_table():
    errors = np.array(
        [
            [case.rerun("reduced")[f"h_{s}"] / case.outputs[f"h_{s}"] - 1 for s in SURFACES]
            for case in published()
        ]
    )
    assert np.abs(errors[:, 0]).max() < 0.05
    assert np.abs(errors[:, 1:]).mean() < 0.35


@pytest.mark.parametrize(
    ("convection", "output", "expected"),
    [
        ("fisher_pedersen", "h_ceiling", 0.49 * 42.96**0.8),
        ("taborda", "h_floor", 0.061 * 42.96 + 1.21),
        ("spitler", "h_far_wall_mean", 1.6 + 92.7 * (5.37**2 * 0.06 / 9.80665 / 27) ** 0.5),
    ],
)
def test_each_correlation_keeps_its_own_reference_temperature(convection, output, expected):
    assert solve(SPLIT, convection=convection)[output] == pytest.approx(expected)


def test_correlations_outside_their_range_are_flagged_or_refused():
    assert solve(SPLIT, convection="taborda", supply_velocity=6)["out_of_range"] == 0
    assert solve(SPLIT, convection="taborda", supply_velocity=3)["out_of_range"] == 1
    assert solve(SPLIT, supply_velocity=0.1)["out_of_range"] == 1
    with pytest.raises(InvalidDesign, match="more heat than the air can carry"):
        solve(SPLIT, convection="taborda", supply_velocity=0.1)


def test_split_is_one_setting_of_slot():
    same = SPLIT.complete({}) | {"return_surface": "near_wall", "return_position": 2.74 / 2.8}
    assert solve(SLOT, **same) == pytest.approx(solve(SPLIT))


@pytest.mark.parametrize(
    ("model", "inputs", "reason"),
    [
        (SPLIT, {"return_width": 2.95}, "extends beyond the near wall"),
        (SPLIT, {"ceiling_gap": 2.9}, "extends beyond the near wall"),
        (SPLIT, {"return_width": 2.94}, "cover all of the near wall"),
        (SLOT, {"supply_surface": "ceiling", "supply_width": 9.5}, "extends beyond the ceiling"),
        (SLOT, {"return_surface": "near_wall", "return_position": 0.95}, "overlap"),
    ],
)
def test_slots_that_do_not_fit(model, inputs, reason):
    with pytest.raises(InvalidDesign, match=reason):
        solve(model, **inputs)


def test_an_isothermal_room_has_the_coefficients_of_forced_convection():
    still = solve(SLOT, supply_velocity=5)
    barely = solve(SLOT, supply_velocity=5, **dict.fromkeys(WARM, 20.001))
    assert (still["cooling"], still["heat_floor"], still["mean_temperature"]) == (0, 0, 20)
    for name in published()[0].outputs:
        assert still[name] == pytest.approx(barely[name], rel=1e-3)


def test_a_surface_at_the_supply_temperature_takes_its_forced_coefficient():
    found = solve(SPLIT, floor_temperature=16)
    assert found["heat_floor"] < 0
    assert found["h_floor"] == solve(SPLIT, **dict.fromkeys(WARM, 16))["h_floor"]


def test_a_mirrored_room_swaps_its_walls():
    left = solve(SLOT, **WARM)
    right = solve(SLOT, supply_surface="far_wall", return_surface="near_wall", **WARM)
    assert right["h_near_wall"] == pytest.approx(left["h_far_wall"])
    assert right["h_ceiling"] == pytest.approx(left["h_ceiling"])


def test_the_jet_serves_the_surfaces_in_the_order_it_meets_them():
    low = solve(SLOT, supply_position=0)
    assert low["h_floor"] > low["h_far_wall"] > low["h_ceiling"] > low["h_near_wall"]
    assert low["occupied_velocity"] == 0.455
    down = solve(SLOT, supply_surface="ceiling", supply_position=0.5)
    assert down["h_floor"] > down["h_far_wall"] > down["h_ceiling"]
    assert down["h_near_wall"] == pytest.approx(down["h_far_wall"])


def test_at_one_airflow_a_wider_supply_is_gentler_and_cools_less():
    narrow, wide = (
        solve(SPLIT, supply_width=b, supply_velocity=0.08 / b, supply_temperature=24.0) for b in (0.02, 0.04)
    )
    for name in ("cooling", "draught_rate", "occupied_velocity", "pressure_drop"):
        assert wide[name] < narrow[name]


def test_any_room_conserves_energy_and_has_finite_outputs():
    random, solved = np.random.default_rng(1), 0
    for _ in range(200):
        inputs = {name: float(random.choice([10, 20, 20.01, 35])) for name in (*WARM, "supply_temperature")}
        inputs["supply_velocity"] = 10 ** random.uniform(-1.6, 1.3)
        for slot in ("supply", "return"):
            inputs[f"{slot}_surface"] = str(random.choice(SURFACES))
            inputs[f"{slot}_width"] = 10 ** random.uniform(-2.3, 0.4)
            inputs[f"{slot}_position"] = float(np.clip(random.uniform(-0.3, 1.3), 0, 1))
        try:
            found = solve(SLOT, **inputs)
        except InvalidDesign:
            continue
        solved += 1
        assert found.keys() == {each.name for each in SLOT.outputs_at("reduced")}
        assert all(map(math.isfinite, found.values()))
        assert sum(found[f"heat_{s}"] for s in SURFACES) == pytest.approx(found["cooling"], abs=1e-5)
        assert sorted(found[f"h_{s}_mean"] for s in SURFACES)[1] > 0  # all but the jet's first surface
        colder = max(found["mean_temperature"] - inputs["supply_temperature"], 0)
        free_fall = math.sqrt(2 * 9.81 * colder / 283 * 3)
        assert 0 < found["occupied_velocity"] <= inputs["supply_velocity"] + free_fall
    assert solved > 150


WEAK_COLD_JET = {"supply_width": 0.02, "supply_velocity": 1.5, "supply_temperature": 20.0}


def test_a_weak_cold_jet_reaches_the_occupants_as_a_plume():
    found = solve(SPLIT, **WEAK_COLD_JET)
    buoyancy_flux = (
        9.80665 * found["cooling"] / (101325 / 287.05 * 1006.43)
    )  # g Q / (ρ T c), for an ideal gas
    assert found["occupied_velocity"] == pytest.approx((buoyancy_flux / 0.11) ** (1 / 3))
    assert found["draught_rate"] > 30


def test_a_cold_jet_cools_a_ceiling_that_is_a_little_colder_than_the_room():
    found = solve(SPLIT, ceiling_temperature=18.0)
    assert found["mean_temperature"] > 18
    assert found["heat_ceiling"] > 0


def test_a_jet_cools_the_ceiling_less_the_further_below_it_starts():
    heat = [solve(SPLIT, ceiling_gap=gap)["heat_ceiling"] for gap in (0, 0.001, 0.1, 0.5)]
    assert heat == sorted(set(heat), reverse=True)
    assert heat[1] == pytest.approx(heat[0], rel=0.01)


def test_a_warm_jet_does_not_fall():
    found = solve(SPLIT, **WEAK_COLD_JET | {"supply_temperature": 34.0})
    assert found["occupied_velocity"] == pytest.approx(0.7 * 3.5 * 1.5 * math.sqrt(0.02 / 9))


def test_the_draught_has_no_step_where_the_jet_begins_to_fall():
    speeds = np.geomspace(1, 5, 40)
    found = [solve(SPLIT, **WEAK_COLD_JET | {"supply_velocity": each})["draught_rate"] for each in speeds]
    assert np.abs(np.diff(np.log(found))).max() < 0.1


@pytest.mark.parametrize(
    ("model", "inputs", "flag"),
    [
        (SPLIT, {}, 0),
        (SLOT, {}, 0),
        (SPLIT, WEAK_COLD_JET, 1),
        (SPLIT, WEAK_COLD_JET | {"supply_temperature": 34.0}, 1),
        (SPLIT, WEAK_COLD_JET | {"supply_temperature": 26.5}, 0),
        (SPLIT, {"ceiling_gap": 0.1}, 0),
        (SPLIT, {"ceiling_gap": 0.5}, 1),
        (SPLIT, {"upper_slot": "return", "return_width": 0.13}, 1),
        (SPLIT, {"return_width": 0.08}, 1),
        (SPLIT, {"return_width": 0.08, "slot_gap": 1.0}, 0),
        (SPLIT, {"length": 4.0}, 1),
        (SPLIT, {"length": 15.0}, 1),
        (SLOT, {"supply_surface": "ceiling"}, 1),
        (SLOT, {"supply_surface": "floor"}, 1),
        (SLOT, {"return_surface": "ceiling", "return_position": 0.1}, 1),
        (SLOT, {"return_surface": "ceiling", "return_position": 0.9}, 0),
        (SLOT, {"supply_surface": "far_wall", "return_surface": "ceiling", "return_position": 0.9}, 1),
        (SLOT, {"supply_surface": "far_wall", "return_surface": "ceiling", "return_position": 0.1}, 0),
    ],
)
def test_rooms_without_a_plain_ceiling_jet_are_flagged(model, inputs, flag):
    assert solve(model, **inputs)["out_of_range"] == flag


@pytest.mark.slow
def test_recommending_a_flagged_room_raises_a_caution(tmp_path):
    study = optikit.Study(
        model="room.split",
        variables={"supply_velocity": {"values": [1.0, 6.0]}},
        objectives={"draught_rate": "min"},
    )
    assert any("out_of_range" in each.text for each in optikit.run(study, tmp_path, workers=1).cautions)
