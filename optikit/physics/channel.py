"""Buoyant flow up a wide vertical channel, compiled so that a year of steps can call it.

Sizes are in m. A flow is in m³/s for each metre along the wall. The air is that of 25 °C at sea level.
"""

import math

from optikit.compilation import compiled, register_jitable
from optikit.constants import GRAVITY
from optikit.physics.ducts import LAMINAR_UP_TO, TURBULENT_FROM, gnielinski, petukhov
from optikit.physics.vertical_duct import entry_nusselt, laminar_friction, laminar_nusselt, plate_nusselt

DENSITY = 1.185  # kg/m³
HEAT_CAPACITY = 1004.4  # J/(kg K)
CONDUCTIVITY = 0.0261  # W/(m K)
VISCOSITY = 1.831e-5 / DENSITY  # m²/s
EXPANSION = 1 / 298.15  # 1/K
PRANDTL = VISCOSITY * DENSITY * HEAT_CAPACITY / CONDUCTIVITY
DISCHARGE = 0.61  # of a sharp-edged slot. It, the entry loss and Stephan's constants are from memory
_PLATES_FRICTION, _PLATES_NUSSELT = laminar_friction(0.0), laminar_nusselt(0.0)  # between parallel plates

# Registered here, so that the modules that define them load without numba.
for _correlation in (petukhov, gnielinski, entry_nusselt, plate_nusselt):
    register_jitable(_correlation)


@compiled
def _rayleigh(difference: float, height: float) -> float:
    return GRAVITY * EXPANSION * abs(difference) * height**3 * PRANDTL / VISCOSITY**2


@compiled
def plate_coefficient(difference: float, height: float) -> float:
    """Natural convection on a vertical wall in still gas.

    Valid at any Rayleigh number, laminar or turbulent.

    Args:
        difference: Surface temperature minus air temperature, K, of either sign.
        height: Height of the wall, m.

    Returns:
        Mean convection coefficient, W/(m² K).

    References:
        Churchill, S. W. and Chu, H. H. S. (1975). Correlating equations for laminar and turbulent free
            convection from a vertical plate. International Journal of Heat and Mass Transfer 18(11),
            1323-1329. doi:10.1016/0017-9310(75)90243-4
    """
    return plate_nusselt(_rayleigh(difference, height), PRANDTL) * CONDUCTIVITY / height


@compiled
def cavity_coefficient(difference: float, width: float, height: float) -> float:
    """Conduction and natural convection from one wall of the channel to the other, as in a closed cavity.

    It is `cavities.vertical_cavity_nusselt` for one number, in a form that compiles.

    Args:
        difference: Temperature of one wall minus that of the other, K, of either sign.
        width: Distance between the two walls, m.
        height: Height of the channel, m.

    Returns:
        Coefficient from wall to wall, without radiation, W/(m² K).

    References:
        ISO 15099 (2003). Thermal performance of windows, doors and shading devices: Detailed calculations.
    """
    rayleigh = _rayleigh(difference, width)
    conduction = 1 + 1.7596678e-10 * min(rayleigh, 1e4) ** 2.2984755
    transition = 0.028154 * rayleigh**0.4134
    boundary_layer = transition if rayleigh < 5e4 else min(transition, 0.0673838 * rayleigh ** (1 / 3))
    nusselt = max(conduction, boundary_layer, 0.242 * (rayleigh * width / height) ** 0.272)
    return nusselt * CONDUCTIVITY / width


@compiled
def _turbulent(reynolds: float) -> tuple[float, float, float]:
    """How far through transition the flow is, Petukhov's friction factor and Gnielinski's Nusselt number."""
    fraction = min(max((reynolds - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 0.0), 1.0)
    reynolds = max(reynolds, LAMINAR_UP_TO)
    return fraction, petukhov(reynolds), gnielinski(reynolds, PRANDTL)


@compiled
def duct_coefficient(flow: float, width: float, height: float) -> float:
    """Forced convection from both walls of the channel to its mixed air.

    Laminar flow is developing flow between plates (Stephan). From Re 2300 to 4000 the result moves linearly
    to Gnielinski's, where that is larger. Valid for Re up to 5e6.

    Args:
        flow: Air flow per metre of wall, m³/(s m), zero or more.
        width: Distance between the two walls, m.
        height: Height of the channel, m.

    Returns:
        Convection coefficient, W/(m² K), as a mean over the height.

    References:
        Stephan, K. (1959). Wärmeübergang und Druckabfall bei nicht ausgebildeter Laminarströmung in Rohren
            und in ebenen Spalten. Chemie Ingenieur Technik 31(12), 773-778. (From memory.)
        Gnielinski, V. (1976). New equations for heat and mass transfer in turbulent pipe and channel flow.
            International Chemical Engineering 16(2), 359-368.
    """
    diameter, reynolds = 2 * width, 2 * flow / VISCOSITY
    graetz = reynolds * PRANDTL * diameter / height
    laminar = _PLATES_NUSSELT + entry_nusselt(graetz, PRANDTL)
    fraction, _, turbulent = _turbulent(reynolds)
    return (laminar + fraction * max(turbulent - laminar, 0.0)) * CONDUCTIVITY / diameter


@compiled
def mixed_coefficient(flow: float, difference: float, width: float, height: float) -> float:
    """Forced convection in the channel, aided by the buoyancy at its walls.

    The two parts add as cubes, which is valid where buoyancy assists the flow. The buoyant part is Churchill
    and Chu's laminar law, because the through flow decides whether a channel is turbulent.

    Args:
        flow: Air flow per metre of wall, m³/(s m), zero or more.
        difference: Surface temperature minus air temperature, K, of either sign.
        width: Distance between the two walls, m.
        height: Height of the channel, m.

    Returns:
        Convection coefficient, W/(m² K), as a mean over the height.

    References:
        Churchill, S. W. (1977). A comprehensive correlating equation for laminar, assisting, forced and free
            convection. AIChE Journal 23(1), 10-16.
        Churchill, S. W. and Chu, H. H. S. (1975). Correlating equations for laminar and turbulent free
            convection from a vertical plate. International Journal of Heat and Mass Transfer 18(11),
            1323-1329. doi:10.1016/0017-9310(75)90243-4
    """
    rayleigh = _rayleigh(difference, height)
    nusselt = 0.68 + 0.670 * rayleigh**0.25 / (1 + (0.492 / PRANDTL) ** (9 / 16)) ** (4 / 9)
    return (duct_coefficient(flow, width, height) ** 3 + (nusselt * CONDUCTIVITY / height) ** 3) ** (1 / 3)


@compiled
def driven_flow(draught: float, flow: float, width: float, height: float, vent: float) -> float:
    """The flow whose pressure losses equal a given stack pressure.

    The losses are friction, the velocity pressure at the exit, and a slot at each end. Laminar friction is
    96/Re, with 0.674 velocity pressures for the entry (Shah and London). From Re 2300 to 4000 it moves
    linearly to Petukhov's.

    Args:
        draught: Stack pressure, Pa, zero or more.
        flow: Flow at which the friction factor is taken, m³/(s m).
        width: Distance between the two walls, m.
        height: Height of the channel, m.
        vent: Height of each slot, m. It is infinite for open ends.

    Returns:
        Air flow per metre of wall, m³/(s m).

    References:
        Shah, R. K. and London, A. L. (1978). Laminar Flow Forced Convection in Ducts. Academic Press, New
            York.
        Petukhov, B. S. (1970). Heat transfer and friction in turbulent pipe flow with variable physical
            properties. Advances in Heat Transfer 6, 503-564.
    """
    reynolds = max(2 * flow / VISCOSITY, 1e-9)
    fraction, turbulent, _ = _turbulent(reynolds)
    turbulent_loss = fraction * max(turbulent - _PLATES_FRICTION / reynolds, 0.0) * height / (2 * width)
    viscous = 12 * DENSITY * VISCOSITY * height / width**3
    inertial = DENSITY / 2 * ((1.674 + turbulent_loss) / width**2 + 2 / (DISCHARGE * vent) ** 2)
    return 2 * draught / (viscous + math.sqrt(viscous**2 + 4 * inertial * draught))
