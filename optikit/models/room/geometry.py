"""A room in section, with one supply slot and one return. x runs from the near wall, y up from the floor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from optikit.constants import GRAVITY, KELVIN
from optikit.errors import InvalidDesign
from optikit.physics.air import Air

SURFACES = ("ceiling", "far_wall", "floor", "near_wall")  # in turn, round the room
OCCUPIED_FROM_FLOOR, OCCUPIED_HEIGHT, OCCUPIED_FROM_WALLS = 0.1, 1.8, 0.5  # m
HEAT_CAPACITY, CONDUCTIVITY = 1006.43, 0.0242  # J/(kg K) and W/(m K), as in Taborda (2017)
_ROUNDING = 1e-9  # m
_FORCED_DIFFERENCE = 0.01  # K, too little to change the density or the draught


def density(temperature: float) -> float:
    """Of dry air at sea level, kg/m³, from °C. `hot_air.density` rounds otherwise, in the last digit."""
    return 101325 / (287.05 * (temperature + KELVIN))


@dataclass(frozen=True)
class Slot:
    """An opening the whole depth of the room, from `start` to `end`: x on a floor or ceiling, y on a wall."""

    surface: str
    start: float
    end: float

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def axis(self) -> int:
        """The one along which its width is measured."""
        return int(self.surface.endswith("wall"))


@dataclass(frozen=True)
class VentilatedRoom:
    """Raises InvalidDesign if the slots do not fit. Lengths are in m, and temperatures in °C."""

    length: float
    height: float
    supply: Slot
    extract: Slot
    """The return."""
    supply_velocity: float
    supply_temperature: float
    temperatures: Mapping[str, float]
    """Of each surface."""
    viscosity: float
    supply_turbulence: float = 0.04
    gravity: float = GRAVITY

    def __post_init__(self) -> None:
        for name, slot in self.slots.items():
            surface, extent = slot.surface.replace("_", " "), self.extent(slot.surface)
            if slot.start < -_ROUNDING or slot.end > extent + _ROUNDING:
                raise InvalidDesign(
                    f"The {name} slot, {slot.width:g} m wide, extends beyond the {surface} of {extent:g} "
                    "m. Narrow it or move it."
                )
        supply, extract = self.supply, self.extract
        overlap = min(supply.end, extract.end) - max(supply.start, extract.start)
        if supply.surface == extract.surface and overlap > _ROUNDING:
            raise InvalidDesign(f"The supply and return slots overlap by {overlap:g} m. Narrow or move one.")
        for surface in SURFACES:
            if self.area(surface) < 1e-3:
                raise InvalidDesign(f"The slots cover all of the {surface.replace('_', ' ')}. Narrow them.")

    @property
    def slots(self) -> dict[str, Slot]:
        return {"supply": self.supply, "return": self.extract}

    def extent(self, surface: str) -> float:
        """From corner to corner."""
        return self.height if surface.endswith("wall") else self.length

    def area(self, surface: str) -> float:
        """Less its slots, for each metre of depth."""
        return self.extent(surface) - sum(s.width for s in self.slots.values() if s.surface == surface)

    @property
    def air(self) -> Air:
        """As supplied."""
        return Air(density(self.supply_temperature), CONDUCTIVITY, HEAT_CAPACITY, self.viscosity)

    @property
    def airflow(self) -> float:
        """m³/s for each metre of depth."""
        return self.supply_velocity * self.supply.width

    @property
    def air_changes(self) -> float:
        """An hour."""
        return 3600 * self.airflow / (self.length * self.height)

    @property
    def capacity_rate(self) -> float:
        """Of the supply, W/K for each metre of depth."""
        return self.air.density * self.airflow * HEAT_CAPACITY

    @property
    def occupied_zone(self) -> tuple[float, float, float, float]:
        """As (x0, x1, y0, y1)."""
        return OCCUPIED_FROM_WALLS, self.length - OCCUPIED_FROM_WALLS, OCCUPIED_FROM_FLOOR, OCCUPIED_HEIGHT

    @property
    def temperature_range(self) -> float:
        """From the coldest to the warmest of the supply and the surfaces, K."""
        every = (self.supply_temperature, *self.temperatures.values())
        return max(every) - min(every)

    def return_velocity_pressure(self, temperature: float) -> float:
        """ρv²/2 in the return slot, Pa, for air leaving at a temperature."""
        return (self.air.density * self.airflow / self.extract.width) ** 2 / (2 * density(temperature))

    def forced(self) -> "VentilatedRoom":
        """Without buoyancy, and with every surface equally and a little warmer than the supply."""
        warmer = dict.fromkeys(SURFACES, self.supply_temperature + _FORCED_DIFFERENCE)
        return replace(self, temperatures=warmer, gravity=0.0)
