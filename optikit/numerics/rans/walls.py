"""Wall functions: the log law across the cell beside a smooth wall (Launder and Spalding, 1974)."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq

from optikit.numerics.grid import Array

KARMAN = 0.41
TURBULENT_PRANDTL = 0.85  # in the log layer, as measured
_ROUGHNESS = 9.8  # E, of a smooth wall


@cache
def _sublayer(ratio: float) -> tuple[float, float]:
    """Its extra resistance (Jayatilleke, 1969), and the y+ at which the linear and the log laws meet."""
    extra = 9.24 * (ratio**0.75 - 1) * (1 + 0.28 * math.exp(-0.007 * ratio))
    edge = brentq(lambda y: ratio * y - math.log(_ROUGHNESS * y) / KARMAN - extra, 1 / (KARMAN * ratio), 1e4)
    return extra, edge


def enhancement(y_plus: Array, prandtl: float | None = None) -> Array:
    """The wall's flux over what molecules alone would carry: momentum, or heat given a Prandtl number."""
    ratio = 1.0 if prandtl is None else prandtl / TURBULENT_PRANDTL
    extra, edge = _sublayer(ratio)
    y = np.maximum(y_plus, edge)
    return ratio * y / (np.log(_ROUGHNESS * y) / KARMAN + extra)
