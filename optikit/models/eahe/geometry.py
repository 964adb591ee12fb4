"""The duct tree that solvers and drawings read."""

import math
from dataclasses import dataclass
from itertools import combinations

from optikit.errors import InvalidDesign
from optikit.models.eahe.lines import Point, angle_between, distance_between, distance_to, midpoint

MAX_RELATIVE_ROUGHNESS = 0.05  # bores: where the friction laws end


@dataclass(frozen=True)
class PipeWall:
    """A pipe's wall. The default is none: smooth soil against the air."""

    thickness: float = 0.0  # m
    conductivity: float = 0.17  # W/(m K), PVC
    roughness: float = 0.0  # m, equivalent sand grain


NO_WALL = PipeWall()


@dataclass(frozen=True)
class Duct:
    """A straight round duct. Air flows from `start` to `end`."""

    name: str
    start: Point
    end: Point
    diameter: float
    parent: int | None = None
    """The place in the tree of the duct that feeds it; None for the inlet duct."""
    fitting_loss: float | None = None
    """Loss coefficient of the fitting at its start, on the parent's velocity; None to go by its angle."""
    wall: PipeWall = NO_WALL

    @property
    def outer_diameter(self) -> float:
        return self.diameter + 2 * self.wall.thickness

    @property
    def direction(self) -> Point:
        """The unit vector along the flow."""
        (x0, y0, z0), (x1, y1, z1), length = self.start, self.end, self.length
        return (x1 - x0) / length, (y1 - y0) / length, (z1 - z0) / length

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class SoilBox:
    """The soil a layout is said to occupy, from the surface down. It is no boundary for heat."""

    x: tuple[float, float]
    y: tuple[float, float]
    depth: float

    @property
    def volume(self) -> float:
        return (self.x[1] - self.x[0]) * (self.y[1] - self.y[0]) * self.depth


@dataclass(frozen=True)
class DuctTree:
    """Ducts that divide from one inlet and never rejoin, each listed after its parent.

    Raises InvalidDesign if they cannot be built.
    """

    ducts: tuple[Duct, ...]
    box: SoilBox

    def __post_init__(self) -> None:
        for index, duct in enumerate(self.ducts):
            if duct.parent not in (range(index) if index else (None,)):
                raise ValueError(
                    f"The {duct.name} is out of order: list the inlet first, then the ducts that it feeds."
                )
            _check_duct(duct)
            if duct.parent is not None:
                _check_joint(self.ducts[duct.parent], duct)
        for (index, one), (_, other) in combinations(enumerate(self.ducts), 2):
            if _collide(one, other, other.parent == index):
                raise InvalidDesign(f"The {one.name} and the {other.name} intersect.")

    def children(self, index: int) -> tuple[int, ...]:
        return tuple(child for child, duct in enumerate(self.ducts) if duct.parent == index)

    @property
    def outlets(self) -> tuple[int, ...]:
        """The ducts that feed no other."""
        return tuple(index for index in range(len(self.ducts)) if not self.children(index))


def _check_duct(duct: Duct) -> None:
    depth = min(duct.start[2], duct.end[2])
    if depth <= duct.outer_diameter / 2:
        raise InvalidDesign(
            f"The {duct.name} rises above the ground surface: "
            f"it is {duct.outer_diameter:.3g} m across and its axis only {depth:.3g} m deep."
        )
    if duct.length < duct.diameter:
        raise InvalidDesign(
            f"The {duct.name} is {duct.length:.3g} m long, shorter than its bore of {duct.diameter:.3g} m."
        )
    if duct.wall.roughness > MAX_RELATIVE_ROUGHNESS * duct.diameter:
        raise InvalidDesign(
            f"The {duct.name} is too rough for its bore of {duct.diameter:.3g} m: the friction law is "
            f"valid only up to a roughness of {MAX_RELATIVE_ROUGHNESS * duct.diameter:.3g} m."
        )


def _collide(one: Duct, other: Duct, feeds: bool) -> bool:
    min_distance = (one.outer_diameter + other.outer_diameter) / 2
    if not feeds and one.parent != other.parent:
        return distance_between(one.start, one.end, other.start, other.end) < min_distance
    # Ducts overlap at their joint. At an acute one they must have parted halfway along the shorter.
    turn = angle_between(one.direction, other.direction)
    if (math.pi - turn if feeds else turn) > math.pi / 2 - 1e-6:
        return False
    short, long = sorted((one, other), key=lambda duct: duct.length)
    return distance_to(midpoint(short.start, short.end), long.start, long.end) < min_distance


def _check_joint(parent: Duct, child: Duct) -> None:
    if math.dist(parent.end, child.start) > 1e-6:
        raise InvalidDesign(f"The {child.name} does not start where the {parent.name} ends.")
    for one, other in ((parent, child), (child, parent)):
        if one.length <= other.diameter / 2:
            raise InvalidDesign(
                f"The {one.name}, {one.length:.3g} m long, lies wholly inside the {other.name}, "
                f"whose bore is {other.diameter:.3g} m."
            )
