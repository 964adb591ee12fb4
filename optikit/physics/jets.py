"""Plane turbulent jets in still air at their own temperature.

`velocity` is in the slot, m/s; `width` is the slot's and `distance` is from it, m. The laws hold for slot
Reynolds numbers above some thousands, and from about 15 widths on. Nearer, the jet keeps the slot's velocity.
"""

import numpy as np
from numpy.typing import ArrayLike

from optikit.numerics.grid import Array
from optikit.physics.air import Air, prandtl_number

_WALL_DECAY, _FREE_DECAY = 3.5, 3.5 / 2**0.5  # a wall jet is half of a free jet twice as wide
_SPREAD = 0.068  # growth of the depth at which the velocity has halved
_INNER_LAYER = 0.16  # depth of the fastest air, over that depth

RETURN_FLOW_RATIO = 0.7
"""The fastest air returning along the floor, over a wall jet's after the room's length (Nielsen)."""


def _decayed(velocity: float, width: float, distance: ArrayLike, constant: float) -> Array:
    core = constant**2 * width
    return velocity * np.sqrt(core / np.maximum(np.asarray(distance, float), core))


def wall_jet_velocity(velocity: float, width: float, distance: ArrayLike) -> Array:
    """The peak of a jet along a wall, 3.5 U0 √(b/x), m/s (Rajaratnam, 1976)."""
    return _decayed(velocity, width, distance, _WALL_DECAY)


def free_jet_velocity(velocity: float, width: float, distance: ArrayLike) -> Array:
    """The peak of a jet clear of walls, 2.47 U0 √(b/x), m/s."""
    return _decayed(velocity, width, distance, _FREE_DECAY)


def wall_jet_coefficient(air: Air, velocity: float, width: float, distance: ArrayLike) -> Array:
    """The local h under a wall jet, W/(m² K), against the air it entrains.

    Colburn's analogy on the skin friction of Bradshaw and Gee (1960), 0.0315 Re^-0.182, with Re on the peak
    velocity and its distance from the wall. That distance is taken at one slot width at least from the slot.
    """
    peak = wall_jet_velocity(velocity, width, distance)
    depth = _INNER_LAYER * _SPREAD * np.maximum(np.asarray(distance, float), width)
    friction = 0.0315 * (air.density * peak * depth / air.viscosity) ** -0.182
    return friction / 2 * prandtl_number(air) ** (-2 / 3) * air.density * air.heat_capacity * peak
