"""The zone network against exact solutions, handbook formulas and conservation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from optikit.constants import GRAVITY, STEFAN_BOLTZMANN
from optikit.errors import InputError, SolverFailed
from optikit.models.shaft.column import Shaft, segment_flow
from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones import steady
from optikit.models.shaft.zones.equations import balances
from optikit.models.shaft.zones.layout import Layout
from optikit.models.shaft.zones.network import OUTSIDE, Fire, Lining, Network, Opening, Room, Stack
from optikit.models.shaft.zones.plumes import fire_plume, plume_in_wind
from optikit.models.shaft.zones.radiation import irradiation, smoke_emissivity
from optikit.models.shaft.zones.steady import solve
from optikit.physics.hot_air import HEAT_CAPACITY, density

ROOM = Room("room", 4, 3, 2.5, Lining(20.0), Fire(100e3, 0.5))
DOOR = Opening("door", "room", OUTSIDE, 0.8, 2.0)
ADIABATIC = Lining(0.0)


def chimney(walls=20.0, outside=20.0, heat=100e3, **options):
    """A room with a door, and a vent into a 12 m shaft."""
    room = replace(ROOM, fire=Fire(heat, 0.5))
    vent = Opening("vent", "room", "shaft", 0.5, 0.4, 2.0)
    return Network((room,), (DOOR, vent), (Stack("shaft", Shaft(0.5, 0.8, 12), **options),), outside, walls)


@pytest.mark.parametrize("height", [0.5, 1.0, 3.0, 8.0])
def test_the_fire_plume_is_heskestads_in_the_handbooks_units(height):
    total, convected, diameter = 500.0, 350.0, 0.8  # kW, kW, m
    flame, origin = 0.235 * total**0.4 - 1.02 * diameter, 0.083 * total**0.4 - 1.02 * diameter
    above = 0.071 * convected ** (1 / 3) * (max(height, flame) - origin) ** (5 / 3) + 0.0018 * convected
    handbook = above * min(height / flame, 1)
    assert fire_plume(1e3 * total, 1e3 * convected, diameter, height, 293.15) == pytest.approx(
        handbook, rel=0.05
    )


def test_a_draught_only_adds_to_a_plume():
    masses = [plume_in_wind(0.4, wind, 0.3, 1.0, 293.15) for wind in (0, 0.3, 1)]
    assert masses[0] == pytest.approx(0.4)
    assert masses[0] < masses[1] < masses[2]


def test_smoke_darkens_from_clear_to_black():
    paths = [smoke_emissivity(700.0, 400.0, 1e-9, path) for path in (0, 0.1, 1, 1000)]
    assert paths[0] == 0
    assert paths == sorted(set(paths))
    assert paths[-1] == pytest.approx(1)


def test_a_room_all_at_one_temperature_is_a_black_body():
    room = Layout(Network((replace(ROOM, lining=Lining(5, 0.4)),), (DOOR,))).elements.view(np.recarray)[0]
    v = np.zeros(e.SLOTS)
    v[[e.UPPER, e.CEILING, e.UPPER_WALL, e.FLOOR]], v[e.INTERFACE], v[e.UPPER_SMOKE] = 300, 1.1, 500
    assert irradiation(room, v, 0.0) == pytest.approx([STEFAN_BOLTZMANN * 593.15**4] * 2)


@pytest.mark.parametrize(("sill", "height"), [(0, 2.0), (0.9, 1.0), (0, 2.5)])
def test_an_openings_flows_are_the_integrals_of_bernoullis_law(sill, height):
    state = solve(Network((ROOM,), (replace(DOOR, sill=sill, height=height),)))
    room, door = state.rooms["room"], state.openings["door"]
    air, lower, upper = density(20), density(room.lower_temperature), density(room.upper_temperature)

    def excess(z):
        below = min(z, room.interface)
        return room.pressure + GRAVITY * ((air - lower) * below + (air - upper) * (z - below))

    def flux(z):
        gas = air if excess(z) < 0 else upper if z > room.interface else lower
        return 0.7 * 0.8 * math.sqrt(2 * gas * abs(excess(z)))

    assert excess(door.neutral_plane) == pytest.approx(0, abs=1e-9)
    assert door.forward == pytest.approx(quad(flux, door.neutral_plane, sill + height)[0], rel=1e-4)
    assert door.backward == pytest.approx(quad(flux, sill, door.neutral_plane)[0], rel=1e-4)


def test_an_adiabatic_rooms_heat_all_leaves_by_its_door():
    state = solve(Network((replace(ROOM, lining=ADIABATIC),), (DOOR,)))
    room, door = state.rooms["room"], state.openings["door"]
    carried = door.upper_forward * (room.upper_temperature - 20)
    carried += (door.forward - door.upper_forward) * (room.lower_temperature - 20)
    assert HEAT_CAPACITY * carried == pytest.approx(100e3, rel=1e-6)


def test_displacement_ventilation_has_lindens_interface():
    """Linden, Lane-Serff and Smeed (1990): A*/H² = C^1.5 (ξ^5 / (1 - ξ))^0.5 for a weak point source."""
    fire = Fire(200, 0.0427, radiant_fraction=0, sheltered=True)  # its virtual origin is on the floor
    room = Room("room", 2, 2, 4, Lining(0.0, 1e-6), fire)
    low, high = Opening("low", "room", OUTSIDE, 2, 0.05), Opening("high", "room", OUTSIDE, 2, 0.05, 3.95)
    share = solve(Network((room,), (low, high))).rooms["room"].interface / 4
    effective = 0.7 * 0.1  # of two equal openings in series
    assert 0.196**1.5 * math.sqrt(share**5 / (1 - share)) == pytest.approx(effective / 4**2, rel=0.05)


def test_a_room_upstairs_behaves_as_on_the_ground():
    ground = solve(Network((ROOM,), (DOOR,)))
    raised = solve(Network((replace(ROOM, floor=9),), (replace(DOOR, sill=9),)))
    assert raised.rooms["room"].interface == pytest.approx(ground.rooms["room"].interface + 9)
    assert raised.openings["door"].forward == pytest.approx(ground.openings["door"].forward)


def test_an_opening_is_the_same_from_either_side():
    one = solve(Network((ROOM,), (DOOR,))).openings["door"]
    other = solve(Network((ROOM,), (replace(DOOR, first=OUTSIDE, second="room"),))).openings["door"]
    assert (other.upper_backward, other.forward) == pytest.approx((one.upper_forward, one.backward))


def test_a_fire_short_of_air_burns_the_rest_in_the_next_room():
    starved = replace(ROOM, fire=Fire(3e6, 1.0))
    hall = Room("hall", 10, 10, 4, Lining(20.0))
    openings = (Opening("door", "room", "hall", 0.5, 1.5), Opening("exit", "hall", OUTSIDE, 4, 3))
    state = solve(Network((starved, hall), openings))
    stoichiometric = e.STOICHIOMETRIC * HEAT_CAPACITY
    assert state.rooms["hall"].smoke < stoichiometric < state.rooms["room"].smoke
    walls = 2 * 12 + 14 * 2.5
    most = 20.0 * walls * (max(state.rooms["room"].surface_temperatures) - 20)
    assert most < stoichiometric * state.openings["door"].backward < 3e6


def test_the_compiled_shaft_is_the_column_as_python_runs_it():
    shaft = solve(chimney()).stacks["shaft"]
    flow = shaft.mass_flows[-1]
    gas = segment_flow(Shaft(0.5, 0.8, 12), 9.6, flow, shaft.temperatures[1], 20, 20)
    assert list(shaft.heights) == pytest.approx([2.0, 2.4, 12])
    assert shaft.temperatures[-1] == pytest.approx(gas.outlet_temperature, rel=1e-9)
    gained = gas.stack - gas.friction * 9.8 / 9.6 - gas.acceleration
    assert shaft.pressures[-1] - shaft.pressures[1] == pytest.approx(gained, rel=1e-6)
    assert shaft.pressures[-1] == pytest.approx(flow**2 / (density(gas.outlet_temperature) * 0.4**2))


def test_with_one_vent_it_hardly_matters_where_momentum_is_charged():
    lumped, merging = (solve(chimney(merging=each)).stacks["shaft"] for each in (False, True))
    assert merging.mass_flows[-1] == pytest.approx(lumped.mass_flows[-1], rel=0.03)
    assert merging.pressures[-1] == 0


def test_cold_walls_turn_a_shaft_down_until_the_fire_is_big_enough():
    small, big = (solve(chimney(15, 35, heat)).stacks["shaft"].mass_flows[-1] for heat in (2e3, 2e6))
    assert small < -0.1
    assert big > 0.1


def test_without_a_fire_nothing_moves():
    state = solve(chimney(heat=0))
    assert state.openings["door"].forward == pytest.approx(0, abs=1e-9)
    assert state.rooms["room"].interface == pytest.approx(2.5, rel=2e-3)


@pytest.mark.parametrize("slot", [e.PRESSURE, e.UPPER, e.CEILING])
def test_a_state_that_does_not_close_is_refused(monkeypatch, slot):
    real = steady.march

    def spoilt(elements, x, *rest):

        work, parts = real(elements, x, *rest)
        x[elements[0]["slots"][slot]] *= 1.02
        balances(elements.view(np.recarray), x, True, np.empty(len(x)), parts)
        return work, parts

    monkeypatch.setattr(steady, "march", spoilt)
    with pytest.raises(SolverFailed, match="no steady state"):
        solve(Network((ROOM,), (DOOR,)))


@pytest.mark.parametrize(
    ("rooms", "openings", "message"),
    [
        ((ROOM,), (), "sealed"),
        ((ROOM, ROOM), (DOOR,), "share a name"),
        ((ROOM,), (replace(DOOR, first="rom"),), "Did you mean 'room'"),
        ((ROOM,), (replace(DOOR, sill=1),), "not within the height"),
        ((ROOM,), (replace(DOOR, width=0),), "no area"),
        ((replace(ROOM, length=0),), (DOOR,), "no volume"),
        ((replace(ROOM, fire=Fire(1e5, 0.5, elevation=3)),), (DOOR,), "under the ceiling"),
    ],
)
def test_parts_that_do_not_fit_are_named(rooms, openings, message):
    with pytest.raises(InputError, match=message):
        Network(rooms, openings)


def test_wind_alone_draws_air_up_a_shaft_by_bernoullis_law():
    suction, vent = 10.0, Opening("vent", OUTSIDE, "shaft", 0.2, 0.2)
    stack = Stack("shaft", Shaft(2, 2, 3), top_pressure=-suction)
    flow = solve(replace(chimney(), openings=(DOOR, vent), stacks=(stack,))).openings["vent"].forward
    assert flow == pytest.approx(0.7 * 0.04 * math.sqrt(2 * density(20) * suction), rel=1e-3)


def test_only_a_vent_from_a_room_to_a_shaft_or_outside_can_plughole():
    with pytest.raises(InputError, match="cannot have plugholing"):
        Network((ROOM,), (replace(DOOR, first=OUTSIDE, second="room", plugholing=True),))
