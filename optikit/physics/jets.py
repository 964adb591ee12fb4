"""Plane turbulent jets in still air at their own temperature, and the plume of one that buoyancy has turned.

`velocity` is in the slot, m/s; `width` is the slot's and `distance` is from it, m. The laws hold for slot
Reynolds numbers above some thousands, and from about 15 widths on. Nearer, the jet keeps the slot's velocity.
"""

import numpy as np
from numpy.typing import ArrayLike

from optikit.numerics.grid import Array
from optikit.physics.air import Air, prandtl_number

_WALL_DECAY, _FREE_DECAY = 3.5, 3.5 / 2**0.5  # a wall jet is half of a free jet twice as wide
_SPREAD = 0.068  # growth of the depth at which the velocity has halved; from memory
_INNER_LAYER = 0.16  # depth of the fastest air, over that depth; from memory
_PLUME_ENTRAINMENT = 0.11  # speed of the air drawn into each side of a plane plume, over its peak velocity

RETURN_FLOW_RATIO = 0.7
"""The fastest air returning along the floor, over a ceiling jet's at the far wall (Nielsen, from memory)."""


def _peak_velocity(velocity: float, width: float, distance: ArrayLike, constant: float) -> Array:
    core_length = constant**2 * width
    return velocity * np.sqrt(core_length / np.maximum(np.asarray(distance, float), core_length))


def wall_jet_velocity(velocity: float, width: float, distance: ArrayLike) -> Array:
    """Decay of a plane jet along a wall, 3.5 U0 √(b/x).

    Valid for slot Reynolds numbers above some thousands, and from about 15 slot widths. Nearer to the slot,
    the jet keeps the slot's velocity.

    Args:
        velocity: Velocity in the slot, m/s.
        width: Width of the slot, m.
        distance: Distance from the slot, m.

    Returns:
        Peak velocity, m/s.

    References:
        Rajaratnam, N. (1976). Turbulent Jets. Elsevier, Amsterdam. (From memory.)
    """
    return _peak_velocity(velocity, width, distance, _WALL_DECAY)


def free_jet_velocity(velocity: float, width: float, distance: ArrayLike) -> Array:
    """Decay of a plane jet far from walls, 2.47 U0 √(b/x).

    Valid for slot Reynolds numbers above some thousands, and from about 15 slot widths. Nearer to the slot,
    the jet keeps the slot's velocity.

    Args:
        velocity: Velocity in the slot, m/s.
        width: Width of the slot, m.
        distance: Distance from the slot, m.

    Returns:
        Peak velocity, m/s.

    References:
        Rajaratnam, N. (1976). Turbulent Jets. Elsevier, Amsterdam. (From memory.)
    """
    return _peak_velocity(velocity, width, distance, _FREE_DECAY)


def plane_plume_velocity(buoyancy_flux: float) -> float:
    """Peak velocity of a turbulent plane plume, (B/α)^(1/3), which is the same at every height.

    It follows from the balances of mass, momentum and buoyancy, with Gaussian profiles of equal width. The
    entrainment coefficient α is 0.11 ± 15 %, from the abstract of the paper. Valid in unstratified air, far
    from the source and from walls.

    Args:
        buoyancy_flux: B, which is gravity times the relative difference in density times the volume flow
            per metre of the source, m³/s³. Its sign is ignored.

    Returns:
        Peak velocity, m/s.

    References:
        Richardson, J. and Hunt, G. R. (2022). What is the entrainment coefficient of a pure turbulent line
            plume? Journal of Fluid Mechanics.
    """
    return float((abs(buoyancy_flux) / _PLUME_ENTRAINMENT) ** (1 / 3))


def wall_jet_coefficient(air: Air, velocity: float, width: float, distance: ArrayLike) -> Array:
    """Local convection under a plane wall jet.

    This is Colburn's analogy with Bradshaw and Gee's skin friction, 0.0315 Re^-0.182. Re is on the peak
    velocity and its distance from the wall, which is taken at least one slot width from the slot. The range
    is that of `wall_jet_velocity`.

    Args:
        air: Properties of the air.
        velocity: Velocity in the slot, m/s.
        width: Width of the slot, m.
        distance: Distance from the slot, m.

    Returns:
        Convection coefficient, W/(m² K), relative to the temperature of the entrained air.

    References:
        Bradshaw, P. and Gee, M. T. (1960). Turbulent wall jets with and without an external stream.
            Aeronautical Research Council, Reports and Memoranda 3252. (From memory.)
        Colburn, A. P. (1964, a reprint). A method of correlating forced convection heat-transfer data and a
            comparison with fluid friction. International Journal of Heat and Mass Transfer 7(12), 1359-1384.
            doi:10.1016/0017-9310(64)90125-5
    """
    peak = wall_jet_velocity(velocity, width, distance)
    depth = _INNER_LAYER * _SPREAD * np.maximum(np.asarray(distance, float), width)
    friction = 0.0315 * (air.density * peak * depth / air.viscosity) ** -0.182  # constants from memory
    return friction / 2 * prandtl_number(air) ** (-2 / 3) * air.density * air.heat_capacity * peak
