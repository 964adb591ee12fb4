import math
from dataclasses import replace

import numpy as np
import pytest

from optikit import SolverFailed
from optikit.numerics.body import beyond
from optikit.numerics.conduction import Conduction
from optikit.numerics.flow.case import Symmetry
from optikit.numerics.flow.steady import solve_flow
from optikit.validation.flow import GHIA, cube, heated, lid_driven, square, stretched


def nusselt(case):
    flows = solve_flow(case).heat_flows
    assert flows["hot"] == pytest.approx(-flows["cold"], rel=1e-4)
    return flows["hot"]


@pytest.mark.parametrize("rayleigh", [1e3, 1e4, 1e5, 1e6])
def test_square_cavity(rayleigh):
    case, published = square(rayleigh)
    assert nusselt(case) == pytest.approx(published, rel=0.01)


@pytest.mark.parametrize("rayleigh", [1e3, 1e4, 1e5])
def test_cube(rayleigh):
    case, published = cube(rayleigh)
    assert nusselt(case) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize("reynolds", [100, 1000])
def test_lid_driven_cavity(reynolds):
    u, v = lid_driven(reynolds)
    assert u == pytest.approx(GHIA[f"u_Re{reynolds}"].to_numpy(), abs=0.02)
    assert v == pytest.approx(GHIA[f"v_Re{reynolds}"].to_numpy(), abs=0.02)


def test_second_order():
    """At Ra 1e4 the Nusselt number's errors nearly cancel on these grids, which hides their order."""
    cases = (heated([stretched(cells)] * 2, 1e5) for cells in (16, 32, 64))
    coarse, middle, fine = (solve_flow(case, tolerance=1e-7).heat_flows["hot"] for case in cases)
    assert math.log2((coarse - middle) / (middle - fine)) == pytest.approx(2, abs=0.2)


def test_a_tall_slot_has_the_exact_cubic_profile():
    case = heated([np.linspace(0, 1, 41), np.linspace(0, 20, 41)], 100)
    x = case.body.grid.centres[0]
    exact = 100 * x * (1 - x) * (1 - 2 * x) / 12
    assert solve_flow(case).face_velocities[1][:, 20] == pytest.approx(exact, abs=0.01 * exact.max())


def test_a_symmetry_plane_gives_half_the_whole():
    edges = stretched(12)
    half = heated([edges, edges[:7], edges], 1e4)
    half = replace(half, boundaries={"middle": Symmetry(beyond(half.body.grid, "y+"))})
    assert 2 * nusselt(half) == pytest.approx(nusselt(heated([edges] * 3, 1e4)), rel=1e-4)


def test_cavities_inside_good_conductors_are_cavities_between_fixed_walls():
    edges = stretched(20)
    case = heated([np.r_[-0.1, edges, 1.1], np.r_[edges, 1.5 + edges]], 1e5)
    grid = case.body.grid
    cells = grid.inside((0, 1, 0, 1)) | grid.inside((0, 1, 1.5, 2.5))
    conductivity = np.where(cells, 1, np.where(grid.inside((-1, 2, 1, 1.5)), 1e-9, 1e6))
    case = replace(case, body=replace(case.body, conductivity=conductivity), cells=cells)
    assert nusselt(case) == pytest.approx(2 * nusselt(heated([edges] * 2, 1e5)), rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_mass_and_energy_are_conserved_among_any_solids(seed):
    rng = np.random.default_rng(seed)
    case = heated([np.r_[0, np.cumsum(rng.uniform(0.05, 0.15, 10))] for _ in range(3)], 1e4)
    grid, cells = case.body.grid, rng.random((10, 10, 10)) < 0.8
    conductivity = np.where(cells, 1, rng.uniform(0.1, 50, grid.shape))
    solution = solve_flow(replace(case, body=replace(case.body, conductivity=conductivity), cells=cells))
    leaving = [np.diff(solution.face_velocities[axis], axis=axis) * grid.areas(axis) for axis in range(3)]
    assert np.abs(sum(leaving)).sum() < 1e-3 * np.abs(leaving).sum()
    assert not solution.velocity(2)[~cells].any()
    assert solution.heat_flows["hot"] == pytest.approx(-solution.heat_flows["cold"], rel=1e-4)


@pytest.mark.parametrize(("rayleigh", "hot", "cold"), [(0, "x-", "x+"), (1e5, "y+", "y-")])
def test_a_fluid_with_no_reason_to_move_only_conducts(rayleigh, hot, cold):
    case = heated([stretched(16)] * 2, rayleigh, hot, cold)
    assert solve_flow(case).temperature == pytest.approx(Conduction(case.body).steady(), abs=1e-4)


def test_not_converging_is_an_error():
    with pytest.raises(SolverFailed, match="did not converge in 10 iterations"):
        solve_flow(heated([stretched(16)] * 2, 1e5), most_iterations=10)


def test_hydrostatic_pressure_carries_the_weight_of_each_half_cell():
    case = heated([stretched(4), np.array([0, 0.1, 0.3, 0.6, 1])], 100, "y+", "y-")
    flow, fluid = solve_flow(case, tolerance=1e-7), case.fluid
    excess = flow.temperature[0] - np.mean([each.temperature for each in case.body.surroundings.values()])
    halves = fluid.density * fluid.expansion * case.gravity * excess * case.body.grid.widths[1] / 2
    assert np.diff(flow.pressure[0]) == pytest.approx(halves[1:] + halves[:-1], rel=1e-3)
