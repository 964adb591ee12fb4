"""Open and turbulent flows against exact solutions, measured friction and heat transfer, and conservation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from ducts import AIR, ALL, CONDUCTIVITY, box_case, inlet, opening, outlet, wall
from fluids.friction import Prandtl_von_Karman_Nikuradse
from ht.conv_internal import turbulent_Gnielinski

from optikit.errors import SolverFailed
from optikit.numerics.body import Body, beyond
from optikit.numerics.flow import threads
from optikit.numerics.flow.case import Symmetry
from optikit.numerics.flow.steady import solve_flow
from optikit.numerics.grid import Grid, graded_axis

PRANDTL = AIR.viscosity * AIR.heat_capacity / CONDUCTIVITY


def uniform(length, height, nx, ny):
    return Grid((np.linspace(0, length, nx + 1), np.linspace(0, height, ny + 1)))


def test_pressure_drives_the_exact_flow_between_plates_at_second_order():
    gap, length, push, syrup = 0.1, 1.0, 2.0, replace(AIR, viscosity=1.0)
    ends = {"in": opening("x-", ALL, 20, push), "out": opening("x+", ALL, 20)}
    exact = syrup.density * push * gap**3 / (12 * syrup.viscosity * length)
    errors = []
    for cells in (4, 8, 16):
        flow = solve_flow(box_case(uniform(length, gap, 200, cells), syrup, ends, "laminar"), 1e-6)
        gradient = -np.gradient(flow.pressure.mean(axis=1), flow.grid.centres[0])[100]
        errors.append(flow.boundary_flows["in"].mass_flow / (exact * gradient * length / push) - 1)
        assert gradient == pytest.approx(push / length, rel=0.02)
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.05)
    assert abs(errors[-1]) < 0.01


def test_a_warm_narrow_chimney_draws_the_exact_laminar_flow():
    gap, height, rise = 0.004, 2.0, 5.0
    boundaries = {
        "left": wall("x-", 20 + rise),
        "right": wall("x+", 20 + rise),
        "foot": opening("y-", ALL, 20),
        "top": opening("y+", ALL, 20),
    }
    grid = Grid((np.linspace(0, gap, 21), graded_axis({0: gap, height: 0.1})))
    flow = solve_flow(box_case(grid, AIR, boundaries, "laminar", 9.81))
    warm = AIR.density * 293.15 / (293.15 + rise)
    exact = warm * 9.81 * (AIR.density - warm) * gap**3 / (12 * AIR.viscosity)
    assert flow.boundary_flows["foot"].mass_flow == pytest.approx(exact, rel=0.01)
    assert flow.boundary_flows["top"].temperature == pytest.approx(20 + rise, abs=0.01)


def test_the_square_cavity_gives_de_vahl_davis_nusselt_number():
    side, rise, rayleigh = 0.1, 1.0, 1e5
    gravity = rayleigh * 293.15 * (AIR.viscosity / AIR.density) ** 2 / (PRANDTL * rise * side**3)
    edges = graded_axis({0: side / 100, side: side / 100}, 1.15)
    walls = {"hot": wall("x-", 20 + rise / 2), "cold": wall("x+", 20 - rise / 2)}
    flow = solve_flow(box_case(Grid((edges, edges)), AIR, walls, "laminar", gravity))
    assert flow.heat_flows["hot"] / (CONDUCTIVITY * rise) == pytest.approx(4.519, rel=0.01)


@pytest.mark.parametrize(("model", "two_layer"), [("standard", False), ("rng", False), ("standard", True)])
@pytest.mark.parametrize(
    ("reynolds", "friction_velocity"), [(4e4, 0.0500), (2.5e5, 0.0415)]
)  # Lee and Moser, 2015
def test_a_long_channel_has_the_published_friction_and_heat_transfer(
    model, two_layer, reynolds, friction_velocity
):
    gap, length = 0.1, 20.0
    speed, grid = reynolds * AIR.viscosity / (AIR.density * gap), uniform(length, gap, 80, 20)
    if two_layer:  # with the first cells in the viscous sublayer
        grid = Grid((grid.edges[0], graded_axis(dict.fromkeys((0, gap), 40 * gap / reynolds), 1.2)))
    last = (0.9 * length, length)
    boundaries = {
        "floor": wall("y-", 21),
        "ceiling": wall("y+", 21),
        "end": wall("y-", 21, last),
        "in": inlet("x-", ALL, speed, 20),
        "out": opening("x+", ALL, 20),
    }
    flow = solve_flow(box_case(grid, AIR, boundaries, model, two_layer=two_layer))
    gradient = -np.gradient(flow.pressure.mean(axis=1), grid.centres[0])[70]
    assert gradient * gap / (AIR.density * speed**2) == pytest.approx(2 * friction_velocity**2, rel=0.1)
    bulk = np.average(flow.temperature[72:], weights=flow.velocity(0)[72:] * grid.widths[1])
    nusselt = flow.heat_flows["end"] / np.ptp(last) / (21 - bulk) * 2 * gap / CONDUCTIVITY
    measured = turbulent_Gnielinski(2 * reynolds, PRANDTL, Prandtl_von_Karman_Nikuradse(2 * reynolds))
    assert nusselt == pytest.approx(measured, rel=0.15)


@pytest.mark.parametrize(("model", "c_2"), [("standard", 1.92), ("rng", 1.68)])
def test_turbulence_in_a_uniform_stream_decays_by_the_exact_power_law(model, c_2):
    speed, intensity, size = 10.0, 0.05, 0.05
    boundaries = {"in": inlet("x-", ALL, speed, 20, intensity, size), "out": outlet("x+", ALL)}
    grid = uniform(4.0, 20.0, 200, 5)
    flow = solve_flow(box_case(grid, AIR, boundaries, model))
    k = 1.5 * (intensity * speed) ** 2
    exact = k * (1 + (c_2 - 1) * math.sqrt(k) / size * grid.centres[0] / speed) ** (-1 / (c_2 - 1))
    assert flow.kinetic_energy[5:-1, 2] == pytest.approx(exact[5:-1], rel=0.01)


def test_an_openings_losses_take_their_share_of_the_pressure():
    ends = {
        "in": opening("x-", ALL, 20, 30.0, loss_in=2),
        "out": opening("x+", ALL, 20, loss_out=5),
    }
    flow = solve_flow(box_case(uniform(0.1, 10, 4, 8), AIR, ends))
    speed = flow.boundary_flows["in"].mass_flow / (AIR.density * 10)
    assert (1 + 2 + 5) * AIR.density * speed**2 / 2 == pytest.approx(30, rel=0.002)


@pytest.mark.slow
def test_a_door_into_a_warm_room_passes_air_both_ways():
    boundaries = {"floor": wall("y-", 30), "door": opening("x+", (0, 2), 20)}
    flow = solve_flow(box_case(uniform(3, 2.5, 24, 25), AIR, boundaries, gravity=9.81))
    in_door, door = flow.face_velocities[0][-1, :20], flow.boundary_flows["door"]
    assert (in_door[:5] < 0).all() and (in_door[-5:] > 0).all()
    assert door.mass_flow == pytest.approx(0, abs=1e-5)
    assert door.heat_flow == pytest.approx(-flow.heat_flows["floor"], rel=2e-3)


def room(seed, mirrored=False, turned=False, gravity=9.81):
    random = np.random.default_rng(seed)
    near, far = ("x+", "x-") if mirrored else ("x-", "x+")
    boundaries = {
        **{
            name: wall(side, random.uniform(20, 30))
            for name, side in zip("abcd", (near, far, "y-", "y+"), strict=True)
        },
        "in": inlet(near, (2.25, 2.5), random.uniform(1.5, 4), random.uniform(14, 18)),
        "out": outlet(far, (0, 0.125 * random.integers(2, 6))),
    }
    grid = uniform(2.5, 4, 20, 24) if turned else uniform(4, 2.5, 24, 20)
    swap = str.maketrans("xy", "yx" if turned else "xy")
    boundaries = {name: replace(each, side=each.side.translate(swap)) for name, each in boundaries.items()}
    return box_case(grid, AIR, boundaries, ("standard", "rng")[seed % 2], gravity)


@pytest.mark.parametrize("seed", range(4))
def test_a_room_conserves_mass_and_energy_and_makes_no_new_extreme(seed):
    case = room(seed)
    flow = solve_flow(case)
    boundary_flows, given = (
        flow.boundary_flows.values(),
        [each.temperature for each in (*case.body.surroundings.values(), case.boundaries["in"])],
    )
    assert abs(sum(each.mass_flow for each in boundary_flows)) < 1e-9
    assert abs(sum(each.heat_flow for each in boundary_flows) + sum(flow.heat_flows.values())) < 2e-3 * sum(
        abs(flow.heat_flows[n]) for n in "abcd"
    )
    assert min(given) - 0.01 < flow.temperature.min() and flow.temperature.max() < max(given)
    assert flow.kinetic_energy.min() > 0 and flow.dissipation.min() > 0
    assert flow.boundary_flows["in"].total_pressure > flow.boundary_flows["out"].total_pressure


@pytest.mark.slow
def test_a_mirrored_or_turned_room_gives_the_mirrored_or_turned_flow():
    flow, mirrored = (solve_flow(room(0, each), 1e-5) for each in (False, True))
    assert mirrored.temperature[::-1] == pytest.approx(flow.temperature, abs=2e-3)
    assert -mirrored.velocity(0)[::-1] == pytest.approx(flow.velocity(0), abs=1e-3)
    level, upright = room(0, gravity=0), room(0, turned=True, gravity=0)
    assert (
        pytest.approx(solve_flow(level, 1e-5).velocity(0), abs=1e-3)
        == solve_flow(upright, 1e-5).velocity(1).T
    )


def test_still_gas_stays_still_under_a_warm_ceiling():
    walls = {"floor": wall("y-", 20), "ceiling": wall("y+", 21)}
    flow = solve_flow(box_case(uniform(0.02, 0.02, 6, 6), AIR, walls, "laminar", 9.81))
    assert np.abs(flow.velocity(1)).max() < 1e-6
    assert flow.heat_flows["ceiling"] == pytest.approx(CONDUCTIVITY, rel=2e-3)


def test_a_flow_that_has_not_settled_is_never_a_number():
    with pytest.raises(SolverFailed, match="did not converge in 5 iterations"):
        solve_flow(room(0), most_iterations=5)


def test_the_age_of_the_leaving_air_is_the_rooms_mass_over_its_flow():
    case = room(0)
    flow = solve_flow(case, age=True)
    leaving, mass = flow.faces.mass_flows.clip(max=0), (flow.density * flow.grid.volumes).sum()
    age = np.average(flow.age.ravel()[flow.faces.cells], weights=leaving)
    assert age == pytest.approx(mass / flow.boundary_flows["in"].mass_flow, rel=2e-3)


def test_a_room_between_two_planes_of_symmetry_is_the_room_in_2d():
    flat = room(2)
    grid = Grid((np.linspace(0, 0.25, 3), *flat.body.grid.edges))

    def deep(region):
        return np.pad(np.array([region] * 2), ((1, 1), (0, 0), (0, 0)))

    walls = {name: replace(each, cells=deep(each.cells)) for name, each in flat.body.surroundings.items()}
    boundaries = {name: replace(each, region=deep(each.region)) for name, each in flat.boundaries.items()}
    boundaries["sides"] = Symmetry(beyond(grid, "x-") | beyond(grid, "x+"))
    body = Body(grid, np.full(grid.shape, CONDUCTIVITY), walls)
    thick = replace(flat, body=body, cells=body.solid, boundaries=boundaries)
    assert solve_flow(thick, 1e-5).temperature[0] == pytest.approx(
        solve_flow(flat, 1e-5).temperature, abs=1e-3
    )


def test_threads_do_not_change_the_result(monkeypatch):
    alone = solve_flow(room(0))
    monkeypatch.setattr(threads, "FEWEST_CELLS", 0)
    monkeypatch.setattr(threads, "thread_count", lambda: 4)
    assert np.array_equal(solve_flow(room(0)).temperature, alone.temperature)
