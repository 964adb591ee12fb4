"""Local discomfort from moving air."""

import numpy as np
from numpy.typing import ArrayLike

from optikit.numerics.grid import Array


def draught_rate(temperature: ArrayLike, speed: ArrayLike, turbulence: ArrayLike = 0.4) -> Array:
    """The share of people bothered by draught, %: (34 - T)(v - 0.05)^0.62 (0.37 v Tu + 3.14), by ISO 7730.

    From the local air temperature, °C, mean speed, m/s, and turbulence intensity as a fraction; 0.4 is the
    standard's value where it is unknown. Published for 20 to 26 °C, up to 0.5 m/s and 0.1 to 0.6, and kept
    between 0 and 100.
    """
    v = np.maximum(np.asarray(speed, float), 0.05)
    chill = 34 - np.asarray(temperature, float)
    return np.clip(chill * (v - 0.05) ** 0.62 * (37 * v * np.asarray(turbulence, float) + 3.14), 0, 100)
