"""Wall functions: the log law across the cell beside a smooth wall (Launder and Spalding, 1974)."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq

from optikit.numerics.grid import Array

KARMAN = 0.41
_ROUGHNESS = 9.8  # E, of a smooth wall


def _sublayer_resistance(prandtl: float, turbulent_prandtl: float) -> float:
    """Jayatilleke's (1969) P function."""
    ratio = prandtl / turbulent_prandtl
    return 9.24 * (ratio**0.75 - 1) * (1 + 0.28 * math.exp(-0.007 * ratio))


@cache
def sublayer_edge(prandtl: float = 1.0, turbulent_prandtl: float = 1.0) -> float:
    """The y+ at which the linear and the log laws meet: 11.53 for momentum."""
    extra = _sublayer_resistance(prandtl, turbulent_prandtl)
    ratio = prandtl / turbulent_prandtl
    return brentq(lambda y: ratio * y - math.log(_ROUGHNESS * y) / KARMAN - extra, 1 / (KARMAN * ratio), 1e4)


def enhancement(y_plus: Array, prandtl: float = 1.0, turbulent_prandtl: float = 1.0) -> Array:
    """The wall's flux over what molecules alone would carry: momentum, or heat given Prandtl numbers."""
    y = np.maximum(y_plus, sublayer_edge(prandtl, turbulent_prandtl))
    log_law = np.log(_ROUGHNESS * y) / KARMAN + _sublayer_resistance(prandtl, turbulent_prandtl)
    return prandtl * y / (turbulent_prandtl * log_law)
