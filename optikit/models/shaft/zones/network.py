"""What a network is made of. Lengths are in m, heights above one datum, and temperatures in °C."""

from dataclasses import dataclass

from optikit.errors import InputError, unknown
from optikit.models.shaft.column import Shaft

OUTSIDE = "outside"
_ROUNDING = 1e-6  # m
PLUME_IMAGES = {"centre": 1, "wall": 2, "corner": 4}
"""By a fire's position: it entrains like one of so many equal parts of a fire so many times as large."""


@dataclass(frozen=True)
class Lining:
    """A room's walls, floor and ceiling."""

    conductance: float
    """W/(m² K) from the surface to the network's `wall_temperature`."""
    emissivity: float = 0.9


@dataclass(frozen=True)
class Fire:
    """A steady fire."""

    heat_release: float  # W
    diameter: float
    radiant_fraction: float = 0.35
    elevation: float = 0.0
    """Of its base, above the room's floor."""
    soot_yield: float = 0.0
    """kg for each joule released."""
    sheltered: bool = False
    """Out of the draught from the room's openings, which otherwise adds to what its plume entrains."""
    position: str = "centre"
    """One of "centre", "wall" and "corner". Walls that it touches keep air from its plume."""

    def __post_init__(self) -> None:
        if self.position not in PLUME_IMAGES:
            raise InputError(unknown("fire position", str(self.position), PLUME_IMAGES))


@dataclass(frozen=True)
class Room:
    """A box with an upper and a lower layer of gas. `floor` is its floor's height above the datum."""

    name: str
    length: float
    breadth: float
    height: float
    lining: Lining
    fire: Fire | None = None
    floor: float = 0.0


@dataclass(frozen=True)
class Stack:
    """A shaft that stands on the datum, its walls at the network's `wall_temperature`."""

    name: str
    shaft: Shaft
    open_top: bool = True
    merging: bool = False
    """Charge the gas's momentum where each vent adds to the flow, and not all at the mouth as CFAST does."""
    top_pressure: float = 0.0
    """Pa that the wind adds at an open top. Suction is negative."""


@dataclass(frozen=True)
class Opening:
    """An upright rectangle between two rooms, shafts or OUTSIDE. Forward is from `first` to `second`."""

    name: str
    first: str
    second: str
    width: float
    height: float
    sill: float = 0.0
    discharge: float = 0.7
    """By default a doorway's, as in CFAST."""
    plugholing: bool = False
    """From a room to a shaft or outside: clear air replaces what the room's smoke layer cannot feed."""

    @property
    def top(self) -> float:
        return self.sill + self.height


@dataclass(frozen=True)
class Network:
    """Raises InputError if its parts do not fit together."""

    rooms: tuple[Room, ...]
    openings: tuple[Opening, ...]
    stacks: tuple[Stack, ...] = ()
    outside_temperature: float = 20.0
    wall_temperature: float = 20.0

    def __post_init__(self) -> None:
        spans = {room.name: (room.floor, room.floor + room.height) for room in self.rooms}
        spans |= {stack.name: (0.0, stack.shaft.height) for stack in self.stacks}
        spans[OUTSIDE] = (-float("inf"), float("inf"))
        parts = len(self.rooms) + len(self.stacks) + 1
        if len(spans) < parts or len({each.name for each in self.openings}) < len(self.openings):
            raise InputError("two parts of the network share a name. Give each its own name.")
        for room in self.rooms:
            fire = room.fire
            if not min(room.length, room.breadth, room.height) > 0:
                raise InputError(f"room {room.name!r} has no volume. Give it sizes above 0.")
            if fire and not (
                fire.heat_release >= 0 and fire.diameter > 0 and 0 <= fire.elevation < room.height
            ):
                raise InputError(
                    f"the fire in {room.name!r} needs heat, a size and a place under the ceiling."
                )
        reached, rooms = {OUTSIDE}, {room.name for room in self.rooms}
        for opening in self.openings:
            if not (opening.width > 0 and opening.height > 0):
                raise InputError(f"opening {opening.name!r} has no area. Leave it out, or give it a size.")
            if opening.plugholing and (opening.first not in rooms or opening.second in rooms):
                raise InputError(
                    f"opening {opening.name!r} cannot have plugholing. For that, "
                    "it must lead from a room to a shaft or to the outside."
                )
            for name in (opening.first, opening.second):
                if name not in spans:
                    raise InputError(f"opening {opening.name!r}: {unknown('space', name, spans)}")
                if opening.sill < spans[name][0] - _ROUNDING or opening.top > spans[name][1] + _ROUNDING:
                    raise InputError(
                        f"opening {opening.name!r} is not within the height of {name!r}. Move it."
                    )
                reached.add(name)
        if sealed := [name for name in spans if name not in reached]:
            raise InputError(f"{sealed[0]!r} is sealed, so it has no steady state. Give it an opening.")
