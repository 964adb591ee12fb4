import subprocess
import tomllib
from pathlib import Path

import meshio
import numpy as np
import pandas as pd
import pytest
from foam_cases import require_openfoam
from geometries import box, solve

import optikit
from optikit.constants import KELVIN, STEFAN_BOLTZMANN
from optikit.models.geometry.flow.solver import flow_levels
from optikit.models.geometry.layout import place
from optikit.models.geometry.model import geometry_of
from optikit.models.geometry.openfoam.case import write_case
from optikit.validation.conduction import solved

STUDIES = Path(__file__).parents[3] / "studies"
BOUCHAIR = Path(__file__).parents[4] / "shared/outside/bouchair.csv"
OIL = {"fluid": True, "density": 1, "viscosity": 0.05, "conductivity": 0.05, "heat_capacity": 1}


def channel(*shapes, **more):
    """It is 4 long and 1 wide, and its mean speed is 1."""
    ends = box("supply", [-1, 0], [0, 1]), box("exit", [4, 0], [5, 1])
    return {
        "gravity": 0,
        "materials": {"oil": OIL},
        "boundaries": {
            "supply": {"inlet_velocity": 1, "temperature": 10},
            "exit": {"opening": True, "temperature": 10},
        },
        "shapes": [*ends, box("oil", [0, 0], [4, 1]), *shapes],
    } | more


def slot(*shapes, warm=None, cold=None, **more):
    """Fluid fills a unit square, between a warm side and a cold one."""
    sides = box("warm", [-1, 0], [0, 1]), box("cold", [1, 0], [2, 1])
    return {
        "gravity": 0,
        "materials": {"oil": OIL},
        "boundaries": {
            "warm": {"temperature": 30} | (warm or {}),
            "cold": {"temperature": 20} | (cold or {}),
        },
        "shapes": [*sides, box("oil", [0, 0], [1, 1]), *shapes],
    } | more


def test_heat_released_in_a_solid_leaves_with_the_fluid():
    table = channel(box("chip", [1, 0], [1.5, 0.4]))
    table["materials"]["chip"] = {"conductivity": 5, "heat_source": 10}
    outputs = solve(table, "reduced")
    assert outputs["mass_flow_supply"] == pytest.approx(1) == -outputs["mass_flow_exit"]
    assert outputs["heat_flow_supply"] + outputs["heat_flow_exit"] == pytest.approx(-2, rel=1e-3)
    assert outputs["mean_temperature_exit"] == pytest.approx(12, abs=0.01)
    assert outputs["min_temperature"] == pytest.approx(10, abs=1e-3)


def test_between_mirrors_the_age_is_the_time_of_travel():
    table = channel(zones={"middle": [[1, 0], [3, 1]]})
    table["boundaries"]["mirror"] = {"symmetry": True}
    table["shapes"].insert(0, box("mirror", [0, -1], [4, 2]))
    outputs = solve(table, "reduced")
    assert outputs["max_speed_middle"] == pytest.approx(1, rel=1e-3)
    assert outputs["age_of_air_middle"] == pytest.approx(2, rel=0.03)


def test_still_fluid_and_a_solid_conduct_in_series():
    table = slot(box("board", [0, 0], [0.5, 1]), probes={"face": [0.5, 0.5]})
    table["materials"]["board"] = {"conductivity": 0.2}
    outputs = solve(table, "reduced")
    assert outputs["heat_flow_warm"] == pytest.approx(0.8, rel=1e-3)
    assert outputs["temperature_face"] == pytest.approx(28, abs=0.01)


def test_two_grey_plates_radiate_as_in_the_exact_solution():
    table = slot(warm={"emissivity": 0.9}, cold={"emissivity": 0.5})
    table["boundaries"]["mirror"] = {"symmetry": True}
    table["shapes"].insert(0, box("mirror", [0, -1], [1, 2]))
    black = STEFAN_BOLTZMANN * ((30 + KELVIN) ** 4 - (20 + KELVIN) ** 4)
    exact = 0.5 + black / (1 / 0.9 + 1 / 0.5 - 1)
    assert solve(table, "reduced")["heat_flow_warm"] == pytest.approx(exact, rel=0.005)


@pytest.mark.slow
def test_radiation_leaves_by_a_large_opening():
    study = tomllib.loads((STUDIES / "solar_chimney.toml").read_text("utf-8"))
    outputs = solve(study["geometry"], "reduced", gap=0.16, inlet_height=0.59)
    assert outputs["heat_flow_absorber"] == pytest.approx(400 * 1.41)
    leaving = sum(outputs[f"heat_flow_{name}"] for name in ("glass", "room", "top"))
    assert leaving == pytest.approx(-400 * 1.41, rel=1e-3)


def no_exit():
    table = channel()
    table["boundaries"]["exit"] = {"temperature": 10}
    return table


def blocked_inlet():
    table = channel(box("board", [0, 0], [0.2, 1]))
    table["materials"]["board"] = {"conductivity": 1}
    return table


AIR = {"oil": {"fluid": "air"}}


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (no_exit(), "has the inlet supply and no way out"),
        (blocked_inlet(), "the inlet supply touches no fluid"),
        (channel(materials=AIR), "laminar, and its Reynolds number at an inlet is 1"),
        (slot(materials=AIR, gravity=9.81, warm={"temperature": 80}), "laminar, and its Rayleigh number"),
        (channel(refinement=100), "limit is 1,200,000"),
    ],
)
def test_a_flow_that_cannot_be_solved_is_refused_with_the_reason(table, words):
    with pytest.raises(optikit.InvalidDesign, match=words):
        solve(table, "reduced")


@pytest.mark.slow
def test_a_flow_that_does_not_settle_fails_with_its_residual():
    table = slot(materials=AIR, gravity=9.81, warm={"temperature": 500}, allow_laminar=True, refinement=0.3)
    with pytest.raises(optikit.SolverFailed, match=r"did not converge .*residual \d"):
        solve(table, "reduced")


def test_the_fields_are_exported_for_paraview(tmp_path):
    optikit.geometry_model(**channel()).exports["vtk"]({}, tmp_path / "flow.vtk")
    fields = meshio.read(tmp_path / "flow.vtk").cell_data
    assert fields["velocity"][0][:, 0].max() == pytest.approx(1.5, rel=0.02)
    assert fields["temperature"][0] == pytest.approx(10)


@pytest.mark.slow
def test_openfoam_agrees_on_the_exported_office(tmp_path):
    from foamlib import FoamCase

    require_openfoam()
    study = tomllib.loads((STUDIES / "office_vents.toml").read_text("utf-8"))
    layout = place(geometry_of(optikit.geometry_model(**study["geometry"])), study["reference"])
    (ours,) = flow_levels(layout, "reduced")
    write_case(ours, tmp_path)
    subprocess.run(["./Allrun"], cwd=tmp_path, check=True)
    last, grid = FoamCase(tmp_path)[-1], ours.flow.grid
    x, y, z = (np.diff(e.clip(*ends)) for e, ends in zip(grid.edges, layout.zones["occupied"].T, strict=True))
    weights = np.einsum("i,j,k->ijk", x, y, z)[ours.case.cells]
    speed = np.average(np.linalg.norm(last["U"].internal_field, axis=1), weights=weights)
    temperature = np.average(last["T"].internal_field, weights=weights) - KELVIN
    print(speed, temperature, ours.outputs["mean_speed_occupied"], ours.outputs["mean_temperature_occupied"])
    assert ours.outputs["mean_speed_occupied"] == pytest.approx(speed, rel=0.15)
    assert ours.outputs["mean_temperature_occupied"] == pytest.approx(temperature, abs=0.5)


@pytest.mark.slow
def test_bouchairs_chimney_with_the_wide_inlet():
    """The runs' conditions are inferred, and docs/validation.md says what is missed."""
    if not BOUCHAIR.exists():
        pytest.skip("Bouchair's measurements are not part of optikit, and are not beside it.")
    runs = pd.read_csv(BOUCHAIR, comment="#").query("inlet_height_m == 0.4 and gap_m == 0.2")
    assert len(runs) == 4
    for run in runs.itertuples():
        outputs = solved("chimney", inlet=0.4, gap=0.2, wall_temperature=run.wall_C)
        assert 1.4 * outputs["mass_flow_room"] == pytest.approx(run.mass_flow_kg_s, rel=0.15)
