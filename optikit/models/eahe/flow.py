"""How air divides through a duct tree, and the pressure it loses."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optikit.errors import InvalidDesign, SolverFailed
from optikit.models.eahe.geometry import DuctTree
from optikit.models.eahe.lines import angle_between
from optikit.physics.air import Air, reynolds_number, velocity_pressure
from optikit.physics.ducts import friction_factor
from optikit.physics.fittings import (
    SHARP_ENTRANCE,
    dividing_junction,
    rounded_bend,
    sudden_contraction,
    sudden_expansion,
)

MAX_VELOCITY = 100.0  # m/s: near Mach 0.3, where air stops being incompressible
MIN_VELOCITY = 1e-100  # m/s: slower air is given no pressure loss, because 64/Re could overflow
MIN_AIRFLOW = 1e-15  # m³/s: any slower flow divides as this one does
MIN_OUTLET_SHARE = 1e-12  # of the airflow
PRESSURE_TOLERANCE = 1e-8  # relative difference between the outlets' pressures
DOWN, UP = (0.0, 0.0, 1.0), (0.0, 0.0, -1.0)


@dataclass(frozen=True)
class DuctFlow:
    """Steady flow through a tree. The tuples have one entry per duct."""

    air: Air
    airflow: float  # m³/s at the inlet
    shares: tuple[float, ...]  # of the airflow; still defined when that is zero
    velocities: tuple[float, ...]  # m/s
    risers: bool = False  # whether vertical pipes join the inlet and the outlets to the surface
    filter_drop: float = 0.0  # Pa, while air flows

    @property
    def capacity_rate(self) -> float:
        """Mass flow times heat capacity at the inlet, W/K."""
        return self.air.density * self.air.heat_capacity * self.airflow


def divide_flow(
    tree: DuctTree, air: Air, airflow: float, risers: bool = False, filter_drop: float = 0.0
) -> DuctFlow:
    """Share the flow so that every outlet discharges at the same static pressure."""
    paths = _FlowPaths(tree, air, risers)
    shares = (
        _balance_outlets(paths, max(airflow, MIN_AIRFLOW))
        if len(paths.outlets) > 1
        else [1.0] * len(tree.ducts)
    )
    velocities = paths.velocities(shares, airflow)
    for duct, velocity in zip(tree.ducts, velocities, strict=True):
        if velocity > MAX_VELOCITY:
            raise InvalidDesign(
                f"The {duct.name} is too narrow for its flow: the air would move at {velocity:.4g} m/s, "
                f"and the limit is {MAX_VELOCITY:g} m/s."
            )
    return DuctFlow(air, airflow, tuple(shares), tuple(velocities), risers, filter_drop if airflow else 0.0)


def pressure_drop(tree: DuctTree, flow: DuctFlow) -> float:
    """Total pressure lost from the inlet to the outlets, Pa. Intake and discharge count only with risers.

    The outlets are weighted by their flows, so that this times the airflow is the power dissipated.
    """
    paths = _FlowPaths(tree, flow.air, flow.risers)
    lost = paths.losses(flow.velocities)
    if flow.risers:
        for outlet in paths.outlets:
            lost[outlet] += velocity_pressure(flow.air, flow.velocities[outlet])
    return flow.filter_drop + sum(flow.shares[outlet] * lost[outlet] for outlet in paths.outlets)


class _FlowPaths:
    """The paths from the inlet to each outlet, with what does not depend on the flow worked out once."""

    def __init__(self, tree: DuctTree, air: Air, risers: bool) -> None:
        self.ducts, self.air, self.risers = tree.ducts, air, risers
        self.child_counts = Counter(duct.parent for duct in tree.ducts)
        self.outlets = [index for index in range(len(tree.ducts)) if not self.child_counts[index]]
        self.areas = [duct.area for duct in tree.ducts]
        self.length_over_diameter = [duct.length / duct.diameter for duct in tree.ducts]
        directions = [duct.direction for duct in tree.ducts]
        self.turn_angles = [
            angle_between(directions[duct.parent or 0], directions[at]) for at, duct in enumerate(tree.ducts)
        ]

    def shares(self, weights: Sequence[float]) -> list[float]:
        """Each duct's share of the airflow, when the outlets' flows are in proportion to `weights`."""
        carried = [0.0] * len(self.ducts)
        for outlet, weight in zip(self.outlets, weights, strict=True):
            carried[outlet] = weight
        for index in range(len(carried) - 1, 0, -1):
            carried[self.ducts[index].parent or 0] += carried[index]
        return [each / carried[0] for each in carried]

    def velocities(self, shares: Sequence[float], airflow: float) -> list[float]:
        return [airflow * share / area for share, area in zip(shares, self.areas, strict=True)]

    def losses(self, velocities: Sequence[float]) -> list[float]:
        """Total pressure lost from the inlet to the end of each duct, Pa."""
        lost: list[float] = []
        for index, (duct, velocity) in enumerate(zip(self.ducts, velocities, strict=True)):
            loss = 0.0 if duct.parent is None else lost[duct.parent]
            if velocity > MIN_VELOCITY:
                reynolds = reynolds_number(self.air, velocity, duct.diameter)
                friction = friction_factor(reynolds, duct.wall.roughness / duct.diameter)
                coefficient = friction * self.length_over_diameter[index]
                if duct.parent is not None:
                    coefficient += self._fitting_loss(index, velocity / velocities[duct.parent], friction)
                if self.risers:
                    coefficient += self._riser_loss(index, friction)
                loss += coefficient * velocity_pressure(self.air, velocity)
            lost.append(loss)
        return lost

    def _riser_loss(self, index: int, friction: float) -> float:
        """Loss coefficient of the intake, risers and bends at a duct's free ends, on its own velocity."""
        duct, loss = self.ducts[index], 0.0
        if duct.parent is None:
            bend = rounded_bend(angle_between(DOWN, duct.direction), friction)
            loss += SHARP_ENTRANCE + friction * duct.start[2] / duct.diameter + bend
        if not self.child_counts[index]:
            bend = rounded_bend(angle_between(duct.direction, UP), friction)
            loss += bend + friction * duct.end[2] / duct.diameter
        return loss

    def _fitting_loss(self, index: int, velocity_ratio: float, friction: float) -> float:
        """Loss coefficient at a duct's start, on its own velocity."""
        duct = self.ducts[index]
        parent = self.ducts[duct.parent or 0]
        if duct.fitting_loss is not None:
            turn = duct.fitting_loss / velocity_ratio**2
        elif self.child_counts[duct.parent] > 1:
            bores = duct.diameter / parent.diameter
            return dividing_junction(self.turn_angles[index], velocity_ratio, bores) / velocity_ratio**2
        else:
            turn = rounded_bend(self.turn_angles[index], friction)
        if duct.diameter > parent.diameter:
            return turn + sudden_expansion(parent.diameter, duct.diameter) / velocity_ratio**2
        return turn + sudden_contraction(parent.diameter, duct.diameter)

    def log_pressures(self, log_weights: NDArray[np.float64], airflow: float) -> NDArray[np.float64]:
        """The logarithm of the total pressure that each outlet needs at the inlet."""
        velocities = self.velocities(self.shares(np.exp(log_weights).tolist()), airflow)
        lost = self.losses(velocities)
        return np.log([lost[at] + velocity_pressure(self.air, velocities[at]) for at in self.outlets])


def _balance_outlets(paths: _FlowPaths, airflow: float) -> list[float]:
    """Newton's method in logarithms, which keeps flows positive and is nearly linear in every regime."""
    count, perturbation = len(paths.outlets), 1e-6
    weights = np.zeros(count)
    log_pressures = paths.log_pressures(weights, airflow)
    for iteration in range(200):
        if log_pressures.max() - log_pressures.min() < PRESSURE_TOLERANCE:
            return paths.shares(np.exp(weights).tolist())
        if weights.min() < math.log(MIN_OUTLET_SHARE):
            name = paths.ducts[paths.outlets[weights.argmin()]].name
            raise InvalidDesign(
                f"No air leaves by the {name}: the other outlets offer so little resistance that its flow "
                "would stop or reverse."
            )
        differences = np.array(
            [
                paths.log_pressures(weights + perturbation * unit, airflow) - log_pressures
                for unit in np.eye(count)
            ]
        )
        # The unknowns are the steps and the common pressure; only the ratios of the weights matter.
        system = np.zeros((count + 1, count + 1))
        system[:-1, :-1], system[:-1, -1], system[-1, :-1] = differences.T / perturbation, -1, 1
        if iteration > 4:  # near zero flow an outlet's pressure hardly varies, so add Levenberg damping
            system[:-1, :-1] += 0.2 * np.ptp(log_pressures) * np.eye(count)
        step = np.linalg.lstsq(system, np.append(-log_pressures, 0))[0][:-1]
        excess = log_pressures - log_pressures.mean()
        if step @ excess >= 0:  # a junction's loss can fall as its leg's flow rises, which misleads Newton
            # Alternate between the reversed step, which passes a turning point, and steepest descent.
            step = -step if iteration % 2 else -excess / np.abs(excess).max()
        weights, log_pressures = _line_search(
            paths, airflow, weights, step / max(1, np.abs(step).max()), excess
        )
    raise SolverFailed("The pressures at the outlets did not balance in 200 steps.")


def _line_search(
    paths: _FlowPaths,
    airflow: float,
    weights: NDArray[np.float64],
    step: NDArray[np.float64],
    excess: NDArray[np.float64],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Take the step, halved while it overshoots, as it can at the kinks of the friction law."""
    for _ in range(20):
        trial = weights + step
        trial -= trial.max()
        log_pressures = paths.log_pressures(trial, airflow)
        if step @ (log_pressures - log_pressures.mean()) < -0.5 * (step @ excess):
            break
        step = step / 2
    return trial, log_pressures
