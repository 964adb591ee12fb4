"""Friction and mixed convection in a vertical duct of rectangular section.

These are plain functions that numba can compile. Those typed with `Values` also take numpy arrays.
"""

import math
from typing import TypeVar

from optikit.numerics.grid import Array
from optikit.physics.ducts import LAMINAR_UP_TO, TURBULENT_FROM, friction_factor, gnielinski

Values = TypeVar("Values", float, Array)


def laminar_friction(aspect: Values) -> Values:
    """Friction of fully developed laminar flow in a rectangular duct.

    Valid for Re up to 2300.

    Args:
        aspect: Short side of the section over its long side, from 0 (parallel plates) to 1.

    Returns:
        Darcy friction factor times Re, on the hydraulic diameter.

    References:
        Shah, R. K. and London, A. L. (1978). Laminar Flow Forced Convection in Ducts. Academic Press, New
            York.
    """
    a = aspect
    return 96 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - 0.2537 * a)))))


def laminar_nusselt(aspect: Values) -> Values:
    """Convection of fully developed laminar flow in a rectangular duct with isothermal walls.

    Valid for Re up to 2300.

    Args:
        aspect: Short side of the section over its long side, from 0 (parallel plates) to 1.

    Returns:
        Nusselt number on the hydraulic diameter.

    References:
        Shah, R. K. and London, A. L. (1978). Laminar Flow Forced Convection in Ducts. Academic Press, New
            York.
    """
    a = aspect
    return 7.541 * (1 + a * (-2.610 + a * (4.970 + a * (-5.119 + a * (2.702 - 0.548 * a)))))


def entry_nusselt(graetz: Values, prandtl: float) -> Values:
    """What developing flow adds to the mean Nusselt number between parallel plates.

    Valid for laminar flow and Pr from 0.1 to 1000. The constants are from memory.

    Args:
        graetz: Graetz number, Re × Pr × hydraulic diameter / length.
        prandtl: Prandtl number.

    Returns:
        Increase over the fully developed Nusselt number, on the hydraulic diameter.

    References:
        Stephan, K. (1959). Wärmeübergang und Druckabfall bei nicht ausgebildeter Laminarströmung in Rohren
            und in ebenen Spalten. Chemie Ingenieur Technik 31(12), 773-778. (From memory.)
    """
    return 0.024 * graetz**1.14 / (1 + 0.0358 * prandtl**0.17 * graetz**0.64)


def friction_product(reynolds: float, laminar: float, relative_roughness: float = 0.0) -> float:
    """Friction in any flow regime, in a form that stays finite at rest.

    Turbulent flow follows the round duct's law, from Re 4000 to 5e6. The result is linear in Re from 2300 to
    4000.

    Args:
        reynolds: Reynolds number on the hydraulic diameter.
        laminar: The result in laminar flow, from `laminar_friction`.
        relative_roughness: Height of the wall's roughness over the hydraulic diameter.

    Returns:
        Darcy friction factor times Re.

    References:
        Petukhov, B. S. (1970). Heat transfer and friction in turbulent pipe flow with variable physical
            properties. Advances in Heat Transfer 6, 503-564.
        Haaland, S. E. (1983). Simple and explicit formulas for the friction factor in turbulent pipe flow.
            Journal of Fluids Engineering 105(1), 89-90. doi:10.1115/1.3240948
    """
    if reynolds <= LAMINAR_UP_TO:
        return laminar
    turbulent = max(reynolds, TURBULENT_FROM)
    return _across_transition(reynolds, laminar, friction_factor(turbulent, relative_roughness) * turbulent)


def forced_nusselt(reynolds: float, prandtl: float, laminar: float, slenderness: float) -> float:
    """Forced convection in any flow regime.

    Turbulent flow follows Gnielinski's law from Re 4000 to 5e6, with his entry factor 1 + (D/L)^(2/3). The
    result is linear in Re from 2300 to 4000.

    Args:
        reynolds: Reynolds number on the hydraulic diameter.
        prandtl: Prandtl number.
        laminar: The result in laminar flow, from `laminar_nusselt`.
        slenderness: Length over hydraulic diameter, L/D. A value below 1 is taken as 1.

    Returns:
        Mean Nusselt number on the hydraulic diameter.

    References:
        Gnielinski, V. (1976). New equations for heat and mass transfer in turbulent pipe and channel flow.
            International Chemical Engineering 16(2), 359-368.
    """
    if reynolds <= LAMINAR_UP_TO:
        return laminar
    entry = 1 + math.pow(max(slenderness, 1.0), -2 / 3)
    return _across_transition(reynolds, laminar, entry * gnielinski(max(reynolds, TURBULENT_FROM), prandtl))


def plate_nusselt(rayleigh: Values, prandtl: float) -> Values:
    """Natural convection on a vertical wall in still gas.

    Valid at any Rayleigh number, laminar or turbulent.

    Args:
        rayleigh: Rayleigh number on the wall's height.
        prandtl: Prandtl number.

    Returns:
        Mean Nusselt number on the height.

    References:
        Churchill, S. W. and Chu, H. H. S. (1975). Correlating equations for laminar and turbulent free
            convection from a vertical plate. International Journal of Heat and Mass Transfer 18(11),
            1323-1329. doi:10.1016/0017-9310(75)90243-4
    """
    prandtl_factor = (1 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)
    return (0.825 + 0.387 * rayleigh ** (1 / 6) / prandtl_factor) ** 2


def _across_transition(reynolds: float, laminar: float, turbulent: float) -> float:
    fraction = min((reynolds - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 1.0)
    return laminar + fraction * (turbulent - laminar)
