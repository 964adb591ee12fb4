"""A settled state as a solution, with what passes through each boundary."""

import math

import numpy as np

from optikit.numerics.grid import Mask
from optikit.numerics.rans.case import Crossing, RansSolution
from optikit.numerics.rans.domain import Fields
from optikit.numerics.rans.energy import heat_flows
from optikit.numerics.rans.equations import Equations


def solution(equations: Equations, fields: Fields, iterations: int) -> RansSolution:
    domain, mesh = equations.domain, equations.domain.mesh
    densities, density = domain.drive(fields), domain.density(fields.temperature)
    flows = domain.flows(fields.velocities, densities)
    temperature, heat = heat_flows(domain, fields, flows, equations.mixing(fields, density)[1])
    mass = mesh.inwards * mesh.on_ring(flows)
    dynamic = mesh.on_ring(densities) * mesh.on_ring(fields.velocities) ** 2 / 2
    pressure = domain.ring_pressure(fields, densities)[0] + dynamic

    def crossing(part: Mask) -> Crossing:
        weights = np.abs(mass[part]) if mass[part].any() else mesh.ring_area[part]
        sums = (float(each[part].sum()) for each in (mesh.ring_area, mass, heat))
        means = (
            float(np.average(each[part], weights=weights)) if part.any() else math.nan
            for each in (temperature, pressure)
        )
        return Crossing(*sums, *means)

    turbulent = domain.case.turbulence != "laminar"
    return RansSolution(
        mesh.grid,
        fields.velocities,
        fields.pressure,
        fields.temperature,
        density,
        fields.k * turbulent,
        fields.epsilon * turbulent,
        {name: crossing(part) for name, part in domain.ring.parts.items()},
        iterations,
    )
