"""Radiation between grey smoke, flames and a room's surfaces.

References:
    Smith, Shen and Friedman (1982), "Evaluation of coefficients for the weighted sum of gray gases model",
    Journal of Heat Transfer 104(4), 602-608.

    Felske and Tien (1973), "Calculation of the emissivity of luminous flames", Combustion Science and
    Technology 7, 25-31. The citation is from memory.
"""

import math

from optikit.constants import KELVIN, STEFAN_BOLTZMANN
from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones.elements import Element, Vector, jitable
from optikit.physics.hot_air import HEAT_CAPACITY

HUMIDITY = 0.0115  # atm of water vapour in air at 20 °C and 50 %
PRODUCTS = 3 / 802e3 * 0.02897 * HEAT_CAPACITY  # atm of CO₂ and H₂O for each K of smoke, from methane
# The soot's constants are from memory.
SOOT_ABSORPTION = 3.72 * 4.9 / 1.4388e-2 / 1800  # m²/(kg K): Felske and Tien's grey mean, at 1800 kg/m³


@jitable
def smoke_emissivity(absolute: float, smoke: float, soot_yield: float, path: float) -> float:
    """Over `path` m of gas with so much `smoke`, in K, from a fuel that yields so many kg of soot a joule.

    The grey gases of Smith, Shen and Friedman (1982) for twice as much H₂O as CO₂. Their weights are for
    600 to 2400 K, and are held at those ends.
    """
    burnt = min(max(smoke, 0.0), e.STOICHIOMETRIC)
    soot = soot_yield * burnt * HEAT_CAPACITY * e.density(absolute)
    t, depth = min(max(absolute, 600.0), 2400.0) / 1000, (HUMIDITY + PRODUCTS * burnt) * path
    gas = (0.6508 + t * (-0.5551 + t * (0.3029 - 0.05353 * t))) * (1 - math.exp(-0.4201 * depth))
    gas += (-0.02504 + t * (0.6112 + t * (-0.3882 + 0.06528 * t))) * (1 - math.exp(-6.516 * depth))
    gas += (0.2718 + t * (-0.3118 + t * (0.1221 - 0.01612 * t))) * (1 - math.exp(-131.9 * depth))
    return 1 - (1 - gas) * math.exp(-SOOT_ABSORPTION * soot * absolute * path)


@jitable
def irradiation(room: Element, v: Vector, flames: float) -> tuple[float, float]:
    """W/m² on the surfaces above and below the interface, from each other, the smoke and the flames."""
    ambient, plan, emissivity = room.ambient + KELVIN, room.area, room.emissivity
    walls = room.perimeter * (room.height - v[e.INTERFACE])
    above, below = plan + walls, plan + room.perimeter * v[e.INTERFACE]
    gas = ambient + v[e.UPPER]
    path = 3.6 * plan * (room.height - v[e.INTERFACE]) / (above + plan)
    transmissivity = 1 - smoke_emissivity(gas, v[e.UPPER_SMOKE], room.soot_yield, path)
    emitted = (1 - transmissivity) * STEFAN_BOLTZMANN * gas**4

    # The flames are a point on the fire's base, which sees the interface as a disc.
    gap = v[e.INTERFACE] - room.elevation
    upward = flames * (1 - gap / math.sqrt(gap**2 + plan / math.pi)) / 2
    ceiling, wall = (ambient + v[e.CEILING]) ** 4, (ambient + v[e.UPPER_WALL]) ** 4
    from_above = emissivity * STEFAN_BOLTZMANN * (plan * ceiling + walls * wall) / above
    from_below = emissivity * STEFAN_BOLTZMANN * (ambient + v[e.FLOOR]) ** 4

    # Each group sees the other through the interface. What they reflect makes two linear equations.
    down, up, reflectivity = plan / above, plan / below, 1 - emissivity
    a = emitted + transmissivity * ((1 - down) * from_above + down * from_below + upward / above)
    b = up * (emitted + transmissivity * from_above) + (1 - up) * from_below + (flames - upward) / below
    aa, ab = 1 - reflectivity * transmissivity * (1 - down), reflectivity * transmissivity * down
    ba, bb = reflectivity * transmissivity * up, 1 - reflectivity * (1 - up)
    determinant = aa * bb - ab * ba
    return (a * bb + ab * b) / determinant, (aa * b + ba * a) / determinant
