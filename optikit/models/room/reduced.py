"""The `reduced` fidelity: correlations for each surface, and one well-mixed body of air."""

from collections.abc import Callable

from optikit.errors import InvalidDesign
from optikit.models.room import jet
from optikit.models.room.geometry import SURFACES, VentilatedRoom
from optikit.models.room.measures import RoomSolution
from optikit.models.room.reduced_range import in_range
from optikit.physics.air import velocity_pressure
from optikit.physics.convection import CORRELATIONS
from optikit.physics.convection.forced import jet_momentum_number
from optikit.physics.draught import draught_rate

Flux = Callable[[float], float]
"""From a surface to the air, W/m², given the temperature of the mixed air."""

_BISECTIONS = 44


def _wall_jet(room: VentilatedRoom, surface: str) -> Flux:
    forced, extent = jet.forced_coefficient(room, surface), room.extent(surface)
    unmixed = jet.unmixed_coefficient(room, surface)

    def flux(mixed: float) -> float:
        difference = room.temperatures[surface] - mixed
        if surface.endswith("wall"):
            case = "wall_turbulent"
        else:
            case = "unstable_turbulent" if (difference > 0) == (surface == "floor") else "stable"
        natural = CORRELATIONS[f"ashrae.{case}"].formula(difference=difference, length=extent)
        h = (forced**3 + (natural if room.gravity else 0) ** 3) ** (1 / 3)
        return float(h * difference + unmixed * (mixed - room.supply_temperature))

    return flux


def _room_correlation(room: VentilatedRoom, surface: str, convection: str) -> tuple[Flux, bool]:
    case = "wall" if surface.endswith("wall") else surface
    if convection == "spitler":
        case += "_wall_inlet" if room.supply.axis else "_ceiling_inlet"
    elif convection == "taborda":
        case += "_supply"
    correlation = CORRELATIONS[f"{convection}.{case}"]
    momentum = jet_momentum_number(room.supply_velocity, room.supply.width, room.length * room.height)
    h, outside = correlation.evaluate({"air_changes": room.air_changes, "jet_momentum": momentum})

    def flux(mixed: float) -> float:
        reference = room.supply_temperature if correlation.reference == "supply" else mixed
        return float(h) * (room.temperatures[surface] - reference)

    return flux, bool(outside)


def _mixed_temperature(room: VentilatedRoom, fluxes: dict[str, Flux]) -> float:
    def heat_residual(mixed: float) -> float:
        gained = sum(room.area(surface) * flux(mixed) for surface, flux in fluxes.items())
        return gained - room.capacity_rate * (mixed - room.supply_temperature)

    every = (room.supply_temperature, *room.temperatures.values())
    low, high = min(every), max(every)
    if heat_residual(low) < 0 or heat_residual(high) > 0:
        raise InvalidDesign(
            f"At {room.air_changes:.3g} air changes per hour, these correlations transfer more heat than "
            'the air can carry. Use convection = "wall_jet".'
        )
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if heat_residual(middle) > 0 else (low, middle)
    return (low + high) / 2


def solve(room: VentilatedRoom, convection: str = "wall_jet") -> RoomSolution:
    """The return is at the mean temperature, and each slot loses its velocity pressure."""
    laws = {
        surface: (_wall_jet(room, surface), False)
        if convection == "wall_jet"
        else _room_correlation(room, surface, convection)
        for surface in SURFACES
    }
    fluxes = {surface: flux for surface, (flux, _) in laws.items()}
    mixed = _mixed_temperature(room, fluxes)
    speed, temperature = jet.occupied_air(room, mixed)
    return RoomSolution(
        {surface: room.area(surface) * flux(mixed) for surface, flux in fluxes.items()},
        mixed,
        mixed,
        velocity_pressure(room.air, room.supply_velocity) + room.return_velocity_pressure(mixed),
        speed,
        float(draught_rate(temperature, speed)),
        {"out_of_range": float(any(outside for _, outside in laws.values()) or not in_range(room, mixed))},
    )
