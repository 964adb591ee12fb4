"""The `reduced` fidelity: a 1-D column whose draught balances its losses, upwards or downwards."""

import math
from functools import partial

import numpy as np

from optikit.constants import GRAVITY
from optikit.errors import InvalidDesign
from optikit.models.shaft.column import SegmentFlow, segment_flow
from optikit.models.shaft.duct.case import HOTTEST, DuctCase
from optikit.models.shaft.duct.profile import DuctProfile
from optikit.physics.hot_air import HEAT_CAPACITY, density

SEGMENTS = 16
_STEP = 0.7  # between the flows tried in search of a steady state
_SLOWEST = 1e-9  # kg/(m² s); anything less is rest


def steady_flows(case: DuctCase) -> tuple[float | None, float | None]:
    """The stable upward and downward flows in kg/s, or None where there is none. With neither, it is at rest.

    Raises InvalidDesign if the vent cannot pass enough air to carry the fire's heat.
    """
    return _largest_root(case, 1), _largest_root(case, -1)


def pressure_residual(case: DuctCase, mass_flow: float) -> float:
    """The driving pressure less the losses at this flow, in Pa."""
    segments = _march(case, mass_flow)
    rise = sum(each.stack - each.friction - each.acceleration for each in segments)
    velocity_pressure = case.velocity_pressure(mass_flow, case.inlet_temperature(mass_flow))
    return case.pressure_residual(
        mass_flow, segments[-1].outlet_temperature, velocity_pressure - (rise if mass_flow > 0 else -rise)
    )


def profile(case: DuctCase, mass_flow: float) -> DuctProfile:
    """The state of the shaft at a steady flow."""
    segments = _march(case, mass_flow)
    inlet = case.inlet_temperature(mass_flow) if mass_flow else case.wall
    order = 1 if mass_flow > 0 else -1
    temperature = np.array([inlet, *(each.outlet_temperature for each in segments)])[::order]
    rise = np.cumsum([0, *(each.stack - each.friction - each.acceleration for each in segments[::order])])
    if mass_flow > 0:
        top = case.exit_loss(mass_flow, temperature[-1])
    else:
        top = -case.entry_loss(mass_flow) - case.velocity_pressure(mass_flow, inlet)
    return DuctProfile(
        case,
        mass_flow,
        case.level + np.linspace(0, case.shaft.height, SEGMENTS + 1),
        temperature,
        temperature,
        top + rise - rise[-1],
        sum(each.stack for each in segments),
        sum(each.heat_loss for each in segments),
    )


def _march(case: DuctCase, mass_flow: float) -> list[SegmentFlow]:
    """The shaft's segments, in the order that the gas meets them."""
    segments, length = [], case.shaft.height / SEGMENTS
    temperature = case.inlet_temperature(mass_flow)
    for _ in range(SEGMENTS):
        segments.append(segment_flow(case.shaft, length, mass_flow, temperature, case.wall, case.ambient))
        temperature = segments[-1].outlet_temperature
    return segments


def _largest_root(case: DuctCase, direction: int) -> float | None:
    """Searches down from a flow that is surely too fast, so that the first steady state met is stable."""
    from scipy.optimize import brentq, minimize_scalar

    def residual(size: float) -> float:
        return pressure_residual(case, direction * size)

    burning = direction > 0 and case.heat > 0
    least = _SLOWEST * case.shaft.area
    if burning:
        least = max(least, case.heat / (HEAT_CAPACITY * (HOTTEST - case.gas)))
    size = _flow_upper_bound(case, direction, HOTTEST if burning else case.inlet_temperature(direction))
    root = partial(brentq, residual, xtol=1e-6 * least, rtol=1e-12)
    tried: list[tuple[float, float]] = []
    while size > least:
        faster, size = size, max(size * _STEP, least)
        value = residual(size)
        if value > 0:
            return direction * float(root(size, faster))
        if len(tried) > 1 and tried[-2][1] < tried[-1][1] > value:
            # Near a stall the residual is positive only in a narrow band, which the steps may straddle.
            bounds = size, tried[-2][0]
            peak = minimize_scalar(lambda m: -residual(m), bounds=bounds, options={"xatol": 1e-4 * size})
            if peak.fun < 0:
                return direction * float(root(peak.x, bounds[1]))
        tried.append((size, value))
    if burning and profile(case, least).stack + case.vent_pressure > 0:
        raise InvalidDesign(
            f"The shaft draws too little air for this fire: the gas would exceed {HOTTEST:g} °C."
        )
    return None


def _flow_upper_bound(case: DuctCase, direction: int, inlet: float) -> float:
    """Twice the flow whose speed alone would use up the most draught that the shaft could have."""
    weights = [GRAVITY * case.shaft.height * (density(case.ambient) - density(t)) for t in (inlet, case.wall)]
    draught = max(0.0, *(direction * (weight + case.vent_pressure) for weight in weights))
    size = 2 * case.shaft.area * math.sqrt(2 * density(min(case.gas, case.wall, case.ambient)) * draught)
    while (
        size and pressure_residual(case, direction * size) > 0
    ):  # gas that cools fast regains pressure as it slows
        size *= 2
    return size
