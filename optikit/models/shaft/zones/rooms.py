"""Within a room: its fire, and the heat that its layers and surfaces exchange."""

import math

from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones.elements import Element, Vector, compiled
from optikit.models.shaft.zones.plumes import blown_plume, fire_plume
from optikit.physics.hot_air import HEAT_CAPACITY, KELVIN

STEFAN_BOLTZMANN = 5.670374419e-8
LEVEL, UPRIGHT = 1.52, 1.31  # h over ΔT^(1/3) in turbulent natural convection, W/(m² K^(4/3))
HUMIDITY = 0.0115  # atm of water vapour in air at 20 °C and 50 %
PRODUCTS = 3 / 802e3 * 0.02897 * HEAT_CAPACITY  # atm of CO₂ and H₂O for each K of smoke, from methane
SOOT_ABSORPTION = 3.72 * 4.9 / 1.4388e-2 / 1800  # m²/(kg K): Felske and Tien's grey mean, at 1800 kg/m³
# A layer that nothing feeds has no steady depth of its own. This slow exchange shrinks it to a film.
FADING_TIME, FILM = 1e6, 1e-3  # s; share of the room's height


@compiled
def smoke_emissivity(absolute: float, products: float, soot: float, path: float) -> float:
    """Of gas with `products` atm of CO₂ and H₂O and `soot` kg/m³, over `path` m.

    The grey gases of Smith, Shen and Friedman (1982) for twice as much H₂O as CO₂. Their weights are for
    600 to 2400 K, and are held at those ends.
    """
    t, depth = min(max(absolute, 600.0), 2400.0) / 1000, products * path
    gas = (0.6508 + t * (-0.5551 + t * (0.3029 - 0.05353 * t))) * (1 - math.exp(-0.4201 * depth))
    gas += (-0.02504 + t * (0.6112 + t * (-0.3882 + 0.06528 * t))) * (1 - math.exp(-6.516 * depth))
    gas += (0.2718 + t * (-0.3118 + t * (0.1221 - 0.01612 * t))) * (1 - math.exp(-131.9 * depth))
    return 1 - (1 - gas) * math.exp(-SOOT_ABSORPTION * soot * absolute * path)


@compiled
def _natural(factor: float, difference: float) -> float:
    # The floor of 0.01 K keeps a slope at rest.
    return factor * difference * (abs(difference) + 0.01) ** (1 / 3)


@compiled
def _ceiling_jet(room: Element, v: Vector, heat: float) -> float:
    """Mean W/m² under a fire's ceiling jet: CFAST's for a cold ceiling, falling as the ceiling warms.

    It stops when the ceiling is as hot as the jet, whose mean excess over the layer is Alpert's (1972).
    """
    height = room.height - room.elevation
    cold = 0.27 * (1 - room.radiant_fraction) * heat / (room.area**0.68 * height**0.64)
    jet = v[e.UPPER] + 1.5 * 5.38 * (heat / 1000 / math.sqrt(room.area / math.pi)) ** (2 / 3) / height
    return cold * (jet - v[e.CEILING]) / max(jet - min(room.wall - room.ambient, 0.0), jet - v[e.UPPER])


@compiled
def _burn(room: Element, v: Vector, r: Vector, released: float) -> None:
    """Send the fuel and the plume to the upper layer. `released` W burn in this room."""
    ambient, radiated = room.ambient + KELVIN, room.radiant_fraction * released
    r[e.UPPER] += (room.heat_release - radiated) / HEAT_CAPACITY
    r[e.UPPER_SMOKE] += room.heat_release / HEAT_CAPACITY
    height, lower = v[e.INTERFACE] - room.elevation, ambient + v[e.LOWER]
    if height > 0:
        still = fire_plume(released, released - radiated, room.fire_diameter, height, ambient)
        # The openings' jets keep their momentum as they spread through the lower layer.
        wind = math.sqrt((max(v[e.DRAUGHT], 0.0) + 1e-6) / (e.density(lower) * (v[e.INTERFACE] + 0.01)))
        mass = blown_plume(still, wind, room.fire_diameter, height, lower)
        # A plume cooler than the upper layer could not enter it.
        most = (released - radiated) / (HEAT_CAPACITY * max(v[e.UPPER] - v[e.LOWER], 1e-3))
        e.entrain(v, r, 0, 1, min(mass, most))


@compiled
def _irradiation(room: Element, v: Vector, flames: float) -> tuple[float, float]:
    """W/m² falling on the surfaces above and below the interface, from each other, the smoke and the flames."""
    ambient, plan, grey = room.ambient + KELVIN, room.area, room.emissivity
    walls = room.perimeter * (room.height - v[e.INTERFACE])
    above, below = plan + walls, plan + room.perimeter * v[e.INTERFACE]
    gas, smoke = ambient + v[e.UPPER], min(max(v[e.UPPER_SMOKE], 0.0), e.STOICHIOMETRIC)
    path = 3.6 * plan * (room.height - v[e.INTERFACE]) / (above + plan)
    soot = room.soot_yield * smoke * HEAT_CAPACITY * e.density(gas)
    clear = 1 - smoke_emissivity(gas, HUMIDITY + PRODUCTS * smoke, soot, path)
    glow = (1 - clear) * STEFAN_BOLTZMANN * gas**4

    # The flames are a point on the fire's base, which sees the interface as a disc.
    gap = v[e.INTERFACE] - room.elevation
    upward = flames * (1 - gap / math.sqrt(gap**2 + plan / math.pi)) / 2
    ceiling, wall = (ambient + v[e.CEILING]) ** 4, (ambient + v[e.UPPER_WALL]) ** 4
    from_above = grey * STEFAN_BOLTZMANN * (plan * ceiling + walls * wall) / above
    from_below = grey * STEFAN_BOLTZMANN * (ambient + v[e.FLOOR]) ** 4

    # Each group sees the other through the interface. What they reflect makes two linear equations.
    down, up, mirror = plan / above, plan / below, 1 - grey
    a = glow + clear * ((1 - down) * from_above + down * from_below + upward / above)
    b = up * (glow + clear * from_above) + (1 - up) * from_below + (flames - upward) / below
    aa, ab = 1 - mirror * clear * (1 - down), mirror * clear * down
    ba, bb = mirror * clear * up, 1 - mirror * (1 - up)
    determinant = aa * bb - ab * ba
    return (a * bb + ab * b) / determinant, (aa * b + ba * a) / determinant


@compiled
def room_balance(room: Element, v: Vector, r: Vector, burning: bool) -> None:
    """The surfaces' balances are in W/m², so that they hold however thin a layer is."""
    ambient, plan, depth = room.ambient + KELVIN, room.area, room.height - v[e.INTERFACE]
    to_ceiling = _natural(LEVEL, v[e.UPPER] - v[e.CEILING])
    flames = 0.0
    if burning and room.heat_release > 0:
        released = room.heat_release * e.STOICHIOMETRIC / max(v[e.UPPER_SMOKE], e.STOICHIOMETRIC)
        _burn(room, v, r, released)
        flames = room.radiant_fraction * released
        to_ceiling = max(to_ceiling, _ceiling_jet(room, v, released))
    r[e.DRAUGHT] -= v[e.DRAUGHT]
    fading = plan * e.density(ambient) / FADING_TIME
    e.entrain(v, r, 0, 0, fading * depth)
    e.entrain(v, r, 0, 1, fading * v[e.INTERFACE] * FILM)

    on_upper, on_lower = _irradiation(room, v, flames)
    below = plan + room.perimeter * v[e.INTERFACE]
    to_floor = _natural(UPRIGHT + (LEVEL - UPRIGHT) * plan / below, v[e.LOWER] - v[e.FLOOR])
    to_wall = _natural(UPRIGHT, v[e.UPPER] - v[e.UPPER_WALL])
    absorbed = flames  # by the smoke: all radiation that the surfaces do not keep
    for surface, layer, area, convected, incident in (
        (e.CEILING, e.UPPER, plan, to_ceiling, on_upper),
        (e.UPPER_WALL, e.UPPER, room.perimeter * depth, to_wall, on_upper),
        (e.FLOOR, e.LOWER, below, to_floor, on_lower),
    ):
        radiated = room.emissivity * (incident - STEFAN_BOLTZMANN * (ambient + v[surface]) ** 4)
        conducted = room.conductance * (room.ambient + v[surface] - room.wall)
        r[surface] += convected + radiated - conducted
        r[layer] -= area * convected / HEAT_CAPACITY
        r[e.LOST] += area * conducted
        absorbed -= area * radiated
    r[e.UPPER] += absorbed / HEAT_CAPACITY
