"""What plumes entrain, in kg/s. Heat is in W, lengths in m and temperatures in K.

References:
    Heskestad (1984), "Engineering relations for fire plumes", Fire Safety Journal 7(1), 25-32,
    doi:10.1016/0379-7112(84)90005-5.

    Devenish, Rooney, Webster and Thomson (2010), "The entrainment rate for buoyant plumes in a crossflow",
    Boundary-Layer Meteorology 134, 411-439. The citation is from memory.

    Poreh, Morgan, Marshall and Harrison (1998), "Entrainment by two-dimensional spill plumes", Fire Safety
    Journal 30, 1-19. The citation is from memory.

    CFAST's forms are those of its source code: NIST, https://github.com/firemodels/cfast.
"""

import math

from optikit.constants import GRAVITY
from optikit.models.shaft.zones.elements import density, jitable
from optikit.physics.hot_air import HEAT_CAPACITY

# The next three constants, and the power 3/2 by which the wind's entrainment is added, are from memory.
WIND_ENTRAINMENT = 0.5  # of the wind's speed, round the plume's edge (Devenish and others, 2010)
PLUME_SPREAD = 0.12  # radius gained over height risen: 6/5 of an entrainment coefficient of 0.1
JET_SPREAD = 0.1  # half-width gained by a plane jet over the distance run
FALLING_SHARE = 0.25  # of a spill plume's entrainment, for cold air that falls through smoke; CFAST's


@jitable
def fire_plume(heat: float, convected: float, diameter: float, height: float, ambient: float) -> float:
    """Heskestad's (1984) plume in still air, `height` above the fire's base; linear within the flames."""
    scale = density(ambient) * HEAT_CAPACITY * ambient * math.sqrt(GRAVITY)
    length = (heat / scale) ** 0.4
    origin = 1.4 * length - 1.02 * diameter
    flame = max(3.7 * length - 1.02 * diameter, 1e-4)
    strength = (convected / scale) ** (1 / 3)
    rise = max(height, flame) - origin
    mass = 0.196 * density(ambient) * math.sqrt(GRAVITY) * strength * (rise ** (5 / 3) + 2.9 * strength**2)
    return mass * min(height / flame, 1.0)


@jitable
def plume_in_wind(still: float, wind: float, diameter: float, height: float, absolute: float) -> float:
    """The plume that entrains `still` in still air, in a wind of so many m/s.

    The two kinds of entrainment add as powers of 3/2 (Devenish and others, 2010).
    """
    edge = math.pi * height * (diameter + PLUME_SPREAD * height)
    by_wind = WIND_ENTRAINMENT * density(absolute) * wind * edge
    return (still * math.sqrt(still) + by_wind * math.sqrt(by_wind)) ** (2 / 3)


@jitable
def spill_plume(mass: float, hot: float, cold: float, width: float, height: float) -> float:
    """A line plume from `mass` kg/s through an opening (Poreh and others, 1998, in CFAST's form)."""
    if hot <= cold or height <= 0 or mass <= 0:
        return 0.0
    buoyancy = mass * (hot - cold)
    # Rounded off below 1 W, where the cube root's slope has no bound.
    factor = GRAVITY * cold * (density(cold) * width / hot) ** 2 / (buoyancy**2 + 1e-6)
    return 0.44 * buoyancy * factor ** (1 / 3) * height
