"""Friction and mixed convection in a vertical duct of rectangular section."""

import math

from optikit.physics.ducts import LAMINAR_UP_TO, TURBULENT_FROM, friction_factor, gnielinski


def laminar_friction(aspect: float) -> float:
    """Darcy's f Re in developed laminar flow, for a side ratio from 0 to 1 (Shah and London, 1978)."""
    a = aspect
    return 96 * (1 + a * (-1.3553 + a * (1.9467 + a * (-1.7012 + a * (0.9564 - 0.2537 * a)))))


def laminar_nusselt(aspect: float) -> float:
    """Nu in developed laminar flow past walls of one temperature, likewise (Shah and London, 1978)."""
    a = aspect
    return 7.541 * (1 + a * (-2.610 + a * (4.970 + a * (-5.119 + a * (2.702 - 0.548 * a)))))


def friction_product(reynolds: float, laminar: float, relative_roughness: float = 0.0) -> float:
    """Darcy's f Re, which stays finite at rest, given its `laminar` value. Re is on the hydraulic diameter.

    Turbulent flow follows the round duct's law.
    """
    if reynolds <= LAMINAR_UP_TO:
        return laminar
    turbulent = max(reynolds, TURBULENT_FROM)
    return _across_transition(reynolds, laminar, friction_factor(turbulent, relative_roughness) * turbulent)


def forced_nusselt(reynolds: float, prandtl: float, laminar: float, slenderness: float) -> float:
    """Mean Nu over a duct `slenderness` hydraulic diameters long, given its `laminar` value.

    Turbulent flow follows Gnielinski (1976), with his factor 1 + (D/L)^(2/3) for the entry, for L above D.
    """
    if reynolds <= LAMINAR_UP_TO:
        return laminar
    entry = 1 + math.pow(max(slenderness, 1.0), -2 / 3)
    return _across_transition(reynolds, laminar, entry * gnielinski(max(reynolds, TURBULENT_FROM), prandtl))


def plate_nusselt(rayleigh: float, prandtl: float) -> float:
    """Mean Nu of an upright wall in still gas, on its height. Churchill and Chu (1975), any Ra."""
    shape = math.pow(1 + math.pow(0.492 / prandtl, 9 / 16), 8 / 27)
    return (0.825 + 0.387 * math.pow(rayleigh, 1 / 6) / shape) ** 2


def _across_transition(reynolds: float, laminar: float, turbulent: float) -> float:
    share = min((reynolds - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 1.0)
    return laminar + share * (turbulent - laminar)
