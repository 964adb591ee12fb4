"""Solve a network, and read its steady state. Heights are in m above the datum, temperatures in °C."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from optikit.constants import GRAVITY
from optikit.errors import SolverFailed
from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones.elements import Vector
from optikit.models.shaft.zones.layout import Layout
from optikit.models.shaft.zones.march import StepControl, march
from optikit.models.shaft.zones.network import OUTSIDE, Network
from optikit.physics.hot_air import HEAT_CAPACITY, density

IMBALANCE_TOLERANCE = 1e-3
BEFORE_FIRE = 600.0  # s in which the walls and the wind set the building's air moving
STEP_CONTROLS = ((6.0, 0.05), (1.6, 0.05), (1.35, 0.05), (1.15, 0.05))
"""Each is tried only if the one before fails."""


@dataclass(frozen=True)
class RoomState:
    interface: float
    upper_temperature: float
    lower_temperature: float
    pressure: float
    """Pa above the outside air's, at the floor."""
    smoke: float
    """J released by the fuel that is mixed into a kilogram of the upper layer."""
    surface_temperatures: tuple[float, float, float]
    """Of the ceiling, the wall above the interface, and all below it."""


@dataclass(frozen=True)
class OpeningState:
    """Flows in kg/s, all ≥ 0. The `upper` ones are the parts that left an upper layer."""

    forward: float
    backward: float
    upper_forward: float
    upper_backward: float
    neutral_plane: float | None
    """The highest, if the flow turns within the opening."""


@dataclass(frozen=True, eq=False)
class StackState:
    """At rising heights: each vent's sill and top, and the mouth. Flows are in kg/s upwards."""

    heights: Vector
    temperatures: Vector
    mass_flows: Vector
    pressures: Vector
    """Pa above the outside air's at the same height."""
    heat_loss: float
    """W to the walls."""
    smoke: Vector
    """J released by the fuel that is mixed into a kilogram of the gas."""


@dataclass(frozen=True)
class NetworkState:
    rooms: Mapping[str, RoomState]
    openings: Mapping[str, OpeningState]
    stacks: Mapping[str, StackState]
    energy_imbalance: float
    """Heat conducted into walls and carried outside less that of the fires, over that of the fires."""
    iterations: int
    """Jacobians that the march took."""


def solve(network: Network, paces: tuple[StepControl, ...] | None = None) -> NetworkState:
    """Find the steady state that the network reaches from its state before the fire.

    Args:
        network: The rooms, shafts and openings.
        paces: The ways of growing the time step, tried in turn. By default, STEP_CONTROLS.

    Returns:
        The state of each room, opening and shaft, by its name.

    Raises:
        SolverFailed: If no steady state is found.
    """
    layout = Layout(network)
    # Smoke must reverse the downward flow that cold walls or wind have started. Long steps can misjudge this.
    cold = network.wall_temperature < network.outside_temperature
    falling = any(cold or stack.top_pressure > 0 for stack in network.stacks)
    windy = any(stack.top_pressure for stack in network.stacks)
    for control in paces or STEP_CONTROLS[falling:]:
        x, before = layout.start.copy(), 0
        if windy or network.wall_temperature != network.outside_temperature:
            before, _ = march(layout.elements, x, layout.scale, False, BEFORE_FIRE, control)
        iterations, parts = march(layout.elements, x, layout.scale, True, math.inf, control)
        if before < 0 or iterations < 0:
            continue
        mass, energy = _imbalances(network, layout, parts)
        if abs(mass) < IMBALANCE_TOLERANCE and abs(energy) < IMBALANCE_TOLERANCE:
            values = x[layout.elements["slots"]]
            return NetworkState(
                {
                    room.name: _room(network, room.floor, values[layout.rooms[room.name]])
                    for room in network.rooms
                },
                {name: _opening(parts[k]) for name, k in layout.openings.items()},
                {
                    name: _stack(network, layout, chain, values, parts)
                    for name, chain in layout.stacks.items()
                },
                energy,
                before + iterations,
            )
    raise SolverFailed("the zone network found no steady state: its flows may oscillate.")


def _imbalances(network: Network, layout: Layout, parts: Vector) -> tuple[float, float]:
    """Over the whole network's boundary, which is no equation that the solver is given."""
    outward = np.zeros(len(parts))
    outward[layout.elements["mouth"] > 0] = 1
    for opening in network.openings:
        outward[layout.openings[opening.name]] = (opening.second == OUTSIDE) - (opening.first == OUTSIDE)
    forward, backward = parts[:, e.FORWARD], parts[:, e.BACKWARD]
    mass = outward @ (forward - backward) / max(float(abs(outward) @ (forward + backward)) / 2, 1e-6)
    released = layout.elements["heat_release"].sum()
    energy = parts[:, e.HEAT_LOSS].sum() + HEAT_CAPACITY * outward @ parts[:, e.ENTHALPY_FLOW] - released
    return float(mass), float(energy / max(released, 1.0))


def _room(network: Network, floor: float, values: Vector) -> RoomState:
    v, t = values.tolist(), (values + network.outside_temperature).tolist()
    surfaces = (t[e.CEILING], t[e.UPPER_WALL], t[e.FLOOR])
    smoke = v[e.UPPER_SMOKE] * HEAT_CAPACITY
    return RoomState(floor + v[e.INTERFACE], t[e.UPPER], t[e.LOWER], v[e.PRESSURE], smoke, surfaces)


def _opening(results: Vector) -> OpeningState:
    r = results.tolist()
    neutral = None if math.isnan(r[e.NEUTRAL]) else r[e.NEUTRAL]
    return OpeningState(r[e.FORWARD], r[e.BACKWARD], r[e.FORWARD_SMOKE], r[e.BACKWARD_SMOKE], neutral)


def _stack(network: Network, layout: Layout, chain: list[int], values: Vector, parts: Vector) -> StackState:
    ambient, points = network.outside_temperature, []
    for k in chain:
        element, v = layout.elements[k], values[k].tolist()
        foot, span, gas = float(element["bottom"]), float(element["span"]), ambient + v[e.LOWER]
        smoke = v[e.LOWER_SMOKE] * HEAT_CAPACITY
        if element["kind"] == e.JUNCTION:
            draught = GRAVITY * (density(ambient) - density(gas)) * span
            points += [
                (foot, gas, v[e.BELOW], v[e.PRESSURE], smoke),
                (foot + span, gas, v[e.ABOVE], v[e.PRESSURE] + draught, smoke),
            ]
        elif element["mouth"]:
            flow = v[e.FLOW]
            gas = ambient + parts[k, e.OUTLET] if flow >= 0 else ambient
            momentum = flow * abs(flow) / (density(gas) * element["area"] ** 2)
            pressure = element["top_pressure"] + (min(momentum, 0.0) if element["merging"] else momentum)
            points.append((foot + span, gas, flow, pressure, smoke if flow >= 0 else 0.0))
    heights, temperatures, flows, pressures, smokes = np.array(points).T
    return StackState(heights, temperatures, flows, pressures, float(parts[chain, e.HEAT_LOSS].sum()), smokes)
