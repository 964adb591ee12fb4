"""The full fidelity against the reduced one, exact limits, conservation and published results."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import optikit
from optikit.errors import InputError, InvalidDesign
from optikit.models.eahe import catalogue, full
from optikit.models.eahe.climate import Climate
from optikit.models.eahe.coupling import film_resistance
from optikit.models.eahe.flow import divide_flow
from optikit.models.eahe.full import solver
from optikit.models.eahe.geometry import Duct, DuctTree, SoilBox
from optikit.models.eahe.quantities import AIR
from optikit.physics.psychrometrics import LATENT_HEAT, humidity_ratio, saturation_pressure
from optikit.validation.eahe import BANSAL, TEES, bansal_outlets, tees

WEATHER = Path(__file__).parents[3].parent / "shared/outside/weather"
LAYOUTS = ["STRAIGHT", "TEE", "WYE", "DOUBLE_TEE", "PARALLEL", "SERPENTINE", "NETWORK"]
DRY_TOP = {"thickness": 2.0, "conductivity": 0.5, "density": 1400, "heat_capacity": 900}
SOIL = {"conductivity": 2.1, "density": 1800, "heat_capacity": 1780}


def solve(layout="TEE", fidelity="full", **given):
    model = getattr(catalogue, layout)
    return model.solvers[fidelity](model.complete(given))


def pipe_year(inlet, surface, moisture=None, length=30.0, bore=0.11, velocity=3.3, depth=3.0, **given):
    duct = Duct("duct", (0.0, 0.0, depth), (length, 0.0, depth), bore)
    tree = DuctTree((duct,), SoilBox((0.0, length), (-2.5, 2.5), 15.0))
    series = (None if each is None else each + np.zeros(8760) for each in (inlet, surface, moisture))
    flow = divide_flow(tree, AIR, velocity * duct.area)
    return (
        full.simulate(tree, flow, Climate(*series, 101325.0), catalogue.STRAIGHT.complete(given)),
        duct,
        flow,
    )


def weather(pattern):
    found = sorted(WEATHER.glob(f"*{pattern}*.epw"))
    if not found:
        pytest.skip("real weather files are read from ../shared/outside/weather, which is absent")
    return str(found[0])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_agrees_with_reduced_and_conserves_energy(layout):
    ours = solve(layout)
    assert ours["thermal_potential"] == pytest.approx(
        solve(layout, "reduced")["thermal_potential"], rel=0.005
    )
    assert ours["energy_imbalance"] < 1e-6


def test_risers_and_a_falling_oblique_duct_agree_with_reduced():
    ducts = [
        {"name": "down", "start": [0, 0, 0.3], "end": [0, 0, 2], "diameter": 0.2},
        {"name": "run", "parent": "down", "end": [30, 7, 2.8], "diameter": 0.2},
        {"name": "up", "parent": "run", "end": [31, 7, 0.3], "diameter": 0.2},
    ]
    ours, theirs = (solve("NETWORK", each, ducts=ducts)["thermal_potential"] for each in ("full", "reduced"))
    assert ours == pytest.approx(theirs, rel=0.01)


def test_the_balance_notices_heat_that_goes_missing(monkeypatch):
    def leaky(*arguments):
        ducts = duct_coefficients(*arguments)
        return ducts._replace(capacity_rates=0.99 * ducts.capacity_rates)

    duct_coefficients = solver.duct_coefficients
    monkeypatch.setattr(solver, "duct_coefficients", leaky)
    assert pipe_year(30.0, 15.0, years=1)[0].outputs["energy_imbalance"] == pytest.approx(0.01, rel=0.01)


def test_still_air_takes_the_soil_s_temperature_and_no_energy():
    ours, theirs = solve(airflow=0.0, inlet_relative_humidity=90), solve(fidelity="reduced", airflow=0.0)
    assert ours["thermal_potential"] == pytest.approx(theirs["thermal_potential"], rel=0.002)
    assert ours["cooling_energy"] == ours["condensate"] == ours["energy_imbalance"] == 0


def test_air_at_the_soil_s_temperature_is_unchanged():
    year = pipe_year(18.0, 18.0)[0]
    assert np.abs(year.change).max() < 1e-6
    assert year.outputs["energy_imbalance"] < 1e-3


def test_a_long_pipe_under_another_soil_meets_the_image_series():
    depth, thickness, top, below, radius = 3.0, 2.0, 0.5, 2.1, 0.25
    year, duct, flow = pipe_year(30.0, 10.0, length=1000.0, bore=0.5, velocity=10.0, soil_layers=[DRY_TOP])
    mirror, gap, n = (below - top) / (below + top), 2 * (depth - thickness), np.arange(200)
    images = -mirror * math.log(gap) + (1 - mirror**2) * mirror**n @ np.log(gap + 2 * thickness * (n + 1))
    soil = (images - math.log(radius)) / (2 * math.pi * below)
    ntu = duct.length / (flow.capacity_rate * (soil + film_resistance(duct, AIR, 10.0)))
    assert year.change.mean() == pytest.approx(20 * math.expm1(-ntu), rel=0.01)


def test_layers_of_the_same_soil_change_nothing():
    layered = solve(soil_layers=[SOIL | {"thickness": 1.3}, SOIL | {"thickness": 1.75}])
    assert layered["thermal_potential"] == pytest.approx(solve()["thermal_potential"], rel=0.003)


def test_years_from_a_start_tend_to_the_repeating_year():
    repeating, first, late = (solve("STRAIGHT", years=years)["cooling_energy"] for years in (None, 1, 20))
    assert first > 1.005 * repeating
    assert late == pytest.approx(repeating, rel=5e-4)


def test_a_schedule_wraps_round_midnight_and_new_year_and_rests_the_soil():
    always = pipe_year(30.0, 15.0)[0]
    year = pipe_year(30.0, 15.0, start_hour=22, stop_hour=6, first_month=12, last_month=2)[0]
    assert year.outputs["running_hours"] == 8 * (31 + 31 + 28)
    assert np.flatnonzero(year.running[:24]).tolist() == [0, 1, 2, 3, 4, 5, 22, 23]
    assert not year.change[year.running == 0].any()
    assert year.change[year.running == 1].max() < always.change.min() - 1


@pytest.mark.parametrize(
    ("band", "passing"),
    [
        ({"bypass_from": 15, "bypass_to": 25}, {10, 30}),
        ({"bypass_from": 15}, {10}),
        ({"bypass_to": 15}, {20, 30}),
    ],
)
def test_bypass(band, passing):
    inlet = np.resize([10.0, 20.0, 30.0], 8760)
    assert set(inlet[pipe_year(inlet, 18.0, years=1, **band)[0].running == 1]) == passing


def test_a_long_duct_dries_the_air_to_saturation_at_the_soil_s_temperature():
    year, _, flow = pipe_year(30.0, 12.0, 0.02, length=600.0)
    water = (
        AIR.density * flow.airflow * 8760 * 3600 * (0.02 - humidity_ratio(saturation_pressure(12), 101325))
    )
    assert year.outputs["condensate"] == pytest.approx(water, rel=1e-3)
    assert year.outputs["latent_energy"] == pytest.approx(water * LATENT_HEAT / 3.6e6, rel=1e-3)
    assert year.outputs["energy_imbalance"] < 1e-6


def test_a_wet_duct_matches_the_heat_and_mass_equations_integrated_finely():
    from scipy.integrate import solve_ivp
    from scipy.optimize import brentq

    year, duct, flow = pipe_year(32.0, 12.0, 0.022, length=200.0, bore=0.2, velocity=6.0, depth=1.0)
    film, soil = film_resistance(duct, AIR, 6.0), math.acosh(1.0 / 0.1) / (2 * math.pi * 2.1)

    def slopes(_, air):
        def wetting(wall):
            return max(0.0, air[1] - humidity_ratio(saturation_pressure(wall), 101325))

        def unbalanced(wall):
            return (air[0] - wall + LATENT_HEAT / AIR.heat_capacity * wetting(wall)) / film - (
                wall - 12
            ) / soil

        wall = brentq(unbalanced, 0, 40)
        return np.array([wall - air[0], -wetting(wall)]) / (film * flow.capacity_rate)

    outlet, moisture = solve_ivp(slopes, (0, 200), [32.0, 0.022], rtol=1e-7, atol=1e-10).y[:, -1]
    assert year.change.mean() == pytest.approx(outlet - 32, rel=0.01)
    water = AIR.density * flow.airflow * 8760 * 3600 * (0.022 - moisture)
    assert year.outputs["condensate"] == pytest.approx(water, rel=0.02)


def test_nothing_condenses_above_the_dew_point_or_when_turned_off():
    dry = pipe_year(30.0, 15.0, years=1)[0]
    for moisture, given in ((0.008, {}), (0.025, {"condensation": False})):
        year = pipe_year(30.0, 15.0, moisture, years=1, **given)[0]
        assert year.outputs["condensate"] == 0
        np.testing.assert_allclose(year.change, dry.change)


@pytest.mark.parametrize("place", ["Curitiba", "Santa.Maria", "Chicago"])
def test_real_weather_at_half_the_time_step(place):
    hourly, halved = (solve(weather=weather(place), time_step=step) for step in (3600, 1800))
    for energy in ("heating_energy", "cooling_energy"):
        assert hourly[energy] != halved[energy]
        assert hourly[energy] == pytest.approx(halved[energy], rel=0.002)
    assert hourly["energy_imbalance"] < 1e-6
    assert hourly["condensate"] > 0


@pytest.mark.parametrize("layout", LAYOUTS)
def test_dry_air_agrees_with_reduced_in_real_weather(layout):
    ours = solve(layout, weather=weather("Chicago"), condensation=False)
    theirs = solve(layout, "reduced", weather=weather("Chicago"))
    assert ours["thermal_potential"] == pytest.approx(theirs["thermal_potential"], rel=0.005)


def test_refining_the_grid_changes_less_each_time():
    coarse, usual, fine = (solve(refinement=each)["thermal_potential"] for each in (0.5, 1, 2))
    assert abs(fine - usual) < abs(usual - coarse)  # slowly: the heat flux peaks at a duct's free end
    assert usual == pytest.approx(fine, rel=0.003)


def test_the_section_is_warmest_at_a_duct_that_cools_the_air():
    section = pipe_year(30.0, 15.0)[0].section()
    across, down = np.unravel_index(section.values.argmax(), section.values.shape)
    assert abs(section.x_edges[across]) < 0.25
    assert section.y_edges[down] == pytest.approx(3, abs=0.25)
    assert 17 < section.values.max() < 30
    np.testing.assert_allclose(section.values[:, 0], 15, atol=0.05)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"soil_layers": "clay"}, "list of tables"),
        ({"soil_layers": [{"thickness": 1}]}, "layer 1: give its conductivity"),
        ({"soil_layers": [DRY_TOP, DRY_TOP | {"thickness": -1}]}, "layer 2: thickness = -1 is out of range"),
        ({"soil_layers": [DRY_TOP | {"densty": 1}]}, "density"),
        ({"soil_layers": [DRY_TOP] * 21}, "20 or fewer"),
        ({"bypass_from": 25, "bypass_to": 15}, "is above bypass_to"),
    ],
)
def test_bad_input(given, message):
    with pytest.raises(InputError, match=message):
        optikit.evaluate("eahe.tee", given, fidelity="full")


def test_reduced_refuses_what_it_would_ignore():
    with pytest.raises(InputError, match="full"):
        optikit.evaluate("eahe.tee", {"start_hour": 8}, fidelity="reduced")


def test_designs_that_no_grid_holds():
    with pytest.raises(InvalidDesign, match="leave the insulated box"):
        solve(depth=20.0, boundaries="insulated_box")
    with pytest.raises(InvalidDesign, match="too large"):
        solve("WYE", total_length=10_000.0)


def test_bansal_s_measured_outlets():
    misses = bansal_outlets() - BANSAL.T_out_measured_C.to_numpy()[:, None]
    assert np.abs(misses[:, 0]).max() < 1
    # Over three hours one row is missed, as docs/validation.md explains.
    assert BANSAL[np.abs(misses.mean(axis=1)) > 1][["season", "v_m_s"]].to_numpy().tolist() == [["summer", 2]]


@pytest.mark.slow
def test_a_soil_that_hardly_warms_halves_the_miss_of_bansal_s_slowest_summer_run():
    outlets = bansal_outlets(soil_conductivity=20, soil_density=4000, soil_heat_capacity=5000).mean(axis=1)
    winter, summer = (outlets - BANSAL.T_out_measured_C)[BANSAL.v_m_s == 2]
    assert (winter, summer) == pytest.approx((0, 0.54), abs=0.05)


@pytest.mark.slow
def test_published_tees_in_the_insulated_box():
    ours = tees("full", boundaries="insulated_box")
    misses = pd.DataFrame({peak: ours[peak] - TEES[f"{peak}_K"] for peak in ("peak_heating", "peak_cooling")})
    assert len(misses) == 45
    assert (np.sqrt((misses**2).mean()) < 0.5).all()


@pytest.mark.slow
def test_the_multifidelity_study(tmp_path):
    study = Path(__file__).parents[3] / "studies/eahe_multifidelity.toml"
    results = optikit.run(study, tmp_path, workers=1, budget=8)
    front = results.front()
    assert (results.table.fidelity == "full").sum() == 8
    assert set(front.fidelity) == {"full"}
    assert (front.running_hours == 1210).all()
