"""The gas's temperature. `conductivity` is molecular and eddy together, ringed by the walls' own."""

import numpy as np

from optikit.numerics.grid import Array
from optikit.numerics.rans.domain import Domain, Fields
from optikit.numerics.rans.transport import Pair, balance, correction

_RELAXATION, _SWEEPS = 0.995, 4
_SHARE = 0.7  # of each correction: a whole one makes the limiter flicker


def heat_flows(domain: Domain, fields: Fields, flows: Pair, conductivity: Array) -> Pair:
    """The temperature on each boundary face, and the watts that enter by it."""
    mesh, ring, gas = domain.mesh, domain.ring, domain.gas
    temperature = np.where(ring.heated, ring.temperature, domain.ring_temperature(fields))
    gradient = (temperature - mesh.beside_ring(fields.temperature)) / mesh.ring_distance
    carried = mesh.inwards * mesh.on_ring(flows) * gas.heat_capacity * (temperature - gas.temperature)
    return temperature, mesh.ring_of(conductivity) * mesh.ring_area * gradient + carried


def advance(
    domain: Domain, fields: Fields, flows: Pair, conductivity: Array, inertia: Array
) -> tuple[Array, float]:
    """The next temperature, and the residual over the heat that passes. `inertia` is in kg/s."""
    mesh, ring, capacity, span = domain.mesh, domain.ring, domain.gas.heat_capacity, domain.span
    at_ring, heat = heat_flows(domain, fields, flows, conductivity)
    values, conductances = (
        mesh.ringed(fields.temperature, at_ring),
        mesh.conductances(conductivity / capacity),
    )
    gains = balance(values, flows, conductances, mesh.nodes, mesh.faces, bounded=True)
    change = correction(gains.links, gains.diagonal / _RELAXATION + inertia, gains.residual, _SWEEPS)
    carried = np.abs(mesh.on_ring(flows)).sum() * capacity * span
    passing = np.abs(heat[ring.wall]).sum() + carried * (1e-3 if ring.heated.any() else 1)
    imbalance = np.abs(gains.residual).sum() * capacity / (passing + 1e-6 * domain.gas.conductivity * span)
    coldest, warmest = domain.temperatures.min() - span / 10, domain.temperatures.max() + span / 10
    return np.clip(fields.temperature + _SHARE * change, coldest, warmest), imbalance
