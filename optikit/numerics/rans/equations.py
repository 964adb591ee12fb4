"""One step of the coupled equations: momentum, continuity, turbulence, then energy."""

import math
from itertools import pairwise

import numpy as np

from optikit.numerics.grid import Array
from optikit.numerics.rans import energy
from optikit.numerics.rans.domain import Domain, Fields
from optikit.numerics.rans.momentum import Component
from optikit.numerics.rans.projection import Projection
from optikit.numerics.rans.transport import Pair
from optikit.numerics.rans.turbulence import MODELS, KEpsilon, Stirring
from optikit.numerics.rans.walls import enhancement

_COURANT = 19.0  # cells that the gas crosses in a step, at most
_LAPS = 2.5  # times that the fastest gas could go round the grid in a step, at most


class Equations:
    """A state is one vector of all the fields, with k and ε as logarithms so that any blend is positive."""

    def __init__(self, domain: Domain) -> None:
        self.domain, case, mesh = domain, domain.case, domain.mesh
        free = np.ones_like(mesh.areas[0], bool), np.ones_like(mesh.areas[1], bool)
        mesh.set_ring(free, domain.ring.opening)
        self._components = Component(mesh, 0, free[0]), Component(mesh, 1, free[1])
        self._projection = Projection(case.grid.shape)
        self._turbulence = None if case.turbulence == "laminar" else KEpsilon(domain, MODELS[case.turbulence])
        self._sizes = [math.prod(shape) for shape in domain.shapes]
        self._parts = [slice(*ends) for ends in pairwise(np.cumsum([0, *self._sizes]))]

    def weights(self) -> Array:
        """What makes the entries of a state comparable."""
        speed, span = self.domain.speed, self.domain.span or 1.0
        return np.repeat([4 / speed, 4 / speed, 0.0, 1 / span, 0.05, 0.05], self._sizes)

    def state(self, fields: Fields) -> Array:
        return np.concatenate([each.ravel() for each in (*fields[:4], *map(np.log, fields[4:]))])

    def fields(self, state: Array) -> Fields:
        parts = zip(self._parts, self.domain.shapes, strict=True)
        u, v, pressure, temperature, k, epsilon = (state[part].reshape(shape) for part, shape in parts)
        return Fields(u.copy(), v.copy(), pressure, temperature, np.exp(k), np.exp(epsilon))

    def step(self, state: Array, caution: float) -> tuple[Array, dict[str, float]]:
        """The next state, and the residuals of this one. `caution` divides the length of the step."""
        domain, mesh, fields = self.domain, self.domain.mesh, self.fields(state)
        densities, density = domain.drive(fields), domain.density(fields.temperature)
        viscosity, conductivity = self.mixing(fields, density)
        instability = domain.case.gravity * np.diff(densities[1], axis=1) / mesh.grid.widths[1] / density
        # A step longer than a gravity wave's period would feed the wave.
        frequency = caution * np.sqrt(np.abs(instability))

        flows, viscosities = (
            domain.flows(fields.velocities, densities),
            (viscosity[1:-1, 1:-1], mesh.to_corners(viscosity)),
        )
        x, y = (
            component.predict(fields.velocities, flows, viscosities, push, drag, _COURANT / caution)
            for component, push, drag in zip(
                self._components, *self._pushes(fields, densities, frequency, caution), strict=True
            )
        )
        flows, change = self._projection.project(
            domain.flows((x.velocity, y.velocity), densities),
            domain.flows((x.response, y.response), densities),
        )
        u, v = domain.velocities(flows, densities)
        fields = fields._replace(u=u, v=v, pressure=fields.pressure + change)
        slip = np.abs(mesh.on_ring((v[:, 1:] + v[:, :-1], u[1:] + u[:-1]))) / 2
        stress = mesh.ring_of(viscosity) * slip / mesh.ring_distance
        forces = stress @ mesh.ring_area + np.abs(mesh.on_ring(flows) * mesh.on_ring((u, v))).sum() / 2
        least = (
            1e-8 * domain.gas.density * domain.speed**2 * mesh.ring_area.sum()
        )  # for gas that stays at rest
        residuals = {"momentum": (x.imbalance + y.imbalance) / (forces + least)}

        if self._turbulence:
            stirring = Stirring((u, v), flows, density, instability, stress)
            k, epsilon, residuals["turbulence"] = self._turbulence.advance(
                fields.k, fields.epsilon, stirring, _COURANT / caution
            )
            fields = fields._replace(k=k, epsilon=epsilon)
        if domain.span:
            inertia = density * mesh.volumes * frequency / 2
            temperature, residuals["energy"] = energy.advance(domain, fields, flows, conductivity, inertia)
            fields = fields._replace(temperature=temperature)
        return self.state(fields), residuals

    def mixing(self, fields: Fields, density: Array) -> Pair:
        """Viscosity and conductivity, molecular and eddy together, ringed by what the wall functions give.

        Nothing diffuses through a hole, but an inlet holds the gas to no sideways velocity.
        """
        mesh, ring, gas = self.domain.mesh, self.domain.ring, self.domain.gas
        viscosity, conductivity = (
            np.full_like(density, gas.viscosity),
            np.full_like(density, gas.conductivity),
        )
        at_wall, into_wall = gas.viscosity * ring.wall, gas.conductivity * ring.heated
        if self._turbulence:
            eddy = self._turbulence.eddy_viscosity(fields.k, fields.epsilon, density)
            prandtl = gas.viscosity * gas.heat_capacity / gas.conductivity
            viscosity += eddy
            conductivity += eddy * (gas.heat_capacity / self._turbulence.constants.prandtl)
            friction = self._turbulence.friction_velocity(fields.k)
            y_plus = mesh.beside_ring(density) * friction * mesh.ring_distance / gas.viscosity
            at_wall, into_wall = at_wall * enhancement(y_plus), into_wall * enhancement(y_plus, prandtl)
        at_ring = at_wall + ring.inlet * mesh.beside_ring(viscosity)
        return mesh.ringed(viscosity, at_ring), mesh.ringed(conductivity, into_wall)

    def _pushes(self, fields: Fields, densities: Pair, frequency: Array, caution: float) -> tuple[Pair, Pair]:
        """Pascals on each face from pressure and buoyancy, and what holds back its change in one step."""
        domain, mesh = self.domain, self.domain.mesh
        at_ring, slope = domain.ring_pressure(fields, densities)
        pressure = mesh.ringed(fields.pressure, at_ring)
        buoyancy = domain.case.gravity * (domain.gas.density - densities[1]) * mesh.gaps[1]
        pushes = pressure[:-1, 1:-1] - pressure[1:, 1:-1], pressure[1:-1, :-1] - pressure[1:-1, 1:] + buoyancy
        rate = caution * domain.speed / (_LAPS * mesh.ring_area.sum())
        rising = rate + mesh.to_faces(mesh.ringed(frequency, mesh.beside_ring(frequency)))[1]
        drags = densities[0] * mesh.gaps[0][:, None] * rate, densities[1] * mesh.gaps[1] * rising
        mesh.set_ring(drags, mesh.on_ring(drags) + slope)
        return pushes, drags
