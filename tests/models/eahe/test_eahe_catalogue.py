import math
import subprocess
import sys

import cloudpickle
import numpy as np
import pytest

from optikit.errors import InputError, InvalidDesign
from optikit.models.eahe.catalogue import DOUBLE_TEE, NETWORK, PARALLEL, SERPENTINE, STRAIGHT, TEE, WYE

SIGNED = ("peak", "net_energy", "net_useful_energy")


def solve(model=TEE, **given):
    return model.solvers["reduced"](model.complete(given))


def anywhere_in_range(model, random):
    """Each input at its default, at a bound, or spread over its decades."""
    given = {}
    for each in model.inputs:
        if each.kind not in ("number", "integer") or each.fidelities:
            continue
        if each.low < 0:
            inside = random.uniform(each.low, each.high)
        else:
            inside = math.exp(random.uniform(math.log(each.low or each.high * 1e-6), math.log(each.high)))
        given[each.name] = [each.default, each.low, each.high, inside][
            random.choice(4, p=[0.3, 0.1, 0.1, 0.5])
        ]
        if each.kind == "integer":
            given[each.name] = round(given[each.name])
    if random.random() < 0.8:  # or most designs would be too rough to build
        given["roughness"] = given["roughness"] * 1e-3
    return given


@pytest.mark.parametrize(
    "model", [STRAIGHT, TEE, WYE, DOUBLE_TEE, PARALLEL, SERPENTINE, NETWORK], ids=lambda model: model.name
)
@pytest.mark.filterwarnings("error")
def test_results_are_finite_and_physical_over_the_valid_ranges(model):
    random, solved = np.random.default_rng(2), 0
    while solved < (15 if model in (PARALLEL, SERPENTINE) else 80):
        given = anywhere_in_range(model, random)
        try:
            result = solve(model, **given)
        except InvalidDesign:
            continue
        solved += 1
        assert result.keys() == {each.name for each in model.outputs_at("reduced")}
        assert all(math.isfinite(value) for value in result.values()), given
        assert all(value >= 0 for name, value in result.items() if not name.startswith(SIGNED)), given
        # The outlet cannot pass the temperatures that drive it.
        gap = abs(given["inlet_mean_temperature"] - given["surface_mean_temperature"])
        assert result["net_thermal_potential"] <= gap * 1.001 + 1e-12, given
        reach = (gap + given["inlet_amplitude"] + given["surface_amplitude"]) * 1.01
        assert -reach <= result["peak_cooling"] <= result["peak_heating"] <= reach, given
        assert result["net_thermal_potential"] <= result["thermal_potential"]
        net = 1.16 * 1010 * result["airflow"] * result["net_thermal_potential"] * 8.76
        assert abs(result["heating_energy"] - result["cooling_energy"]) == pytest.approx(
            net, rel=1e-6, abs=1e-6
        )


def test_faster_air_changes_less_but_carries_more_heat_through_every_regime():
    results = [solve(inlet_velocity=velocity) for velocity in np.geomspace(0.01, 50, 60)]
    for name in ("pressure_drop", "cooling_energy"):
        assert (np.diff([result[name] for result in results]) > 0).all()
    assert (
        results[0]["thermal_potential"] > results[30]["thermal_potential"] > results[-1]["thermal_potential"]
    )


@pytest.mark.parametrize("given", [{"airflow": 0}, {"inlet_velocity": 1e-320}, {"total_length": 10_000}])
def test_still_air_and_endless_ducts_reach_the_soil_temperature(given):
    wave = 6.28 * np.exp(-(1 + 1j) * 3 * math.sqrt(math.pi / (365 * 86400) * 1800 * 1780 / 2.1))
    result = solve(inlet_amplitude=0, **given)
    assert result["net_thermal_potential"] == pytest.approx(23.03 - 18.55)
    assert result["thermal_potential"] == pytest.approx(math.hypot(23.03 - 18.55, abs(wave) / math.sqrt(2)))


def test_zero_flow_moves_no_energy():
    result = solve(airflow=0)
    assert [result[name] for name in ("heating_energy", "cooling_energy", "fan_power", "head_loss")] == [
        0
    ] * 4


def test_duct_length_and_volume_are_kept():
    random = np.random.default_rng(3)
    for length_ratio, diameter_ratio in random.uniform((0.1, 0.5), (7, 1.5), (30, 2)):
        result = solve(length_ratio=length_ratio, diameter_ratio=diameter_ratio)
        trunk, branch = (result[f"{x}_length"] * result[f"{x}_diameter"] ** 2 for x in ("trunk", "branch"))
        assert result["trunk_length"] + 2 * result["branch_length"] == pytest.approx(30)
        assert trunk + 2 * branch == pytest.approx(30 * 0.11**2)


def test_airflow_replaces_inlet_velocity():
    by_velocity = solve(inlet_velocity=2, diameter_ratio=0.7)
    assert solve(airflow=by_velocity["airflow"], diameter_ratio=0.7) == pytest.approx(by_velocity)
    TEE.check({"airflow": 0.03})
    with pytest.raises(InputError, match="airflow and inlet_velocity") as error:
        TEE.check({"airflow": 0.03, "inlet_velocity": 2})
    assert error.value.key == ("airflow",)


def test_fan_power():
    result = solve(fan_efficiency=0.5)
    assert result["fan_power"] == pytest.approx(2 * result["pressure_drop"] * result["airflow"])


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"depth": 0.05}, "trunk rises above the ground surface"),
        ({"depth": 0.1, "trunk_diameter": 0.1, "diameter_ratio": 3}, "branch rises above the ground surface"),
        ({"length_ratio": 500}, "shorter than its bore"),
        ({"length_ratio": 100, "trunk_diameter": 0.1, "diameter_ratio": 10}, "wholly inside the branch"),
        ({"diameter_ratio": 0.1}, "branch is too narrow"),
    ],
)
def test_impossible_designs_say_why(given, reason):
    with pytest.raises(InvalidDesign, match=reason):
        solve(**given)


def test_a_trunk_under_two_metres_can_be_built():
    assert solve(length_ratio=14.5)["trunk_length"] == pytest.approx(1)


@pytest.mark.parametrize(("model", "outlets"), [(STRAIGHT, 1), (TEE, 2)], ids=["straight", "tee"])
def test_plan_is_to_scale(model, outlets):
    plan, *_ = model.figures(model.complete({}), "reduced")
    box, *ducts = (np.ptp(shape.points, axis=0).prod() for shape in plan.shapes)
    assert box * 15 == pytest.approx(solve(model)["soil_volume"])
    assert sum(ducts) == pytest.approx(30 * 0.11)
    texts = [note.text for note in plan.notes]
    assert (texts.count("inlet"), texts.count("outlet")) == (1, outlets)


def test_models_travel_to_workers():
    assert solve(cloudpickle.loads(cloudpickle.dumps(TEE))) == solve()


def test_import_is_light():
    code = (
        "import sys, optikit.models.eahe.catalogue; print({'scipy', 'pandas', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
