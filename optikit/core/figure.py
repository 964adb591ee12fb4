"""Pictures of a design as plain data, so that models draw without knowing how the report does."""

from dataclasses import dataclass
from typing import Any, Literal

Point = tuple[float, float]
Style = Literal["solid", "outline", "void"]
Numbers = Any  # a sequence or a numpy array


def rectangle(left: float, right: float, low: float, high: float) -> tuple[Point, ...]:
    """Its corners, anticlockwise from the lower left."""
    return (left, low), (right, low), (right, high), (left, high)


@dataclass(frozen=True)
class Shape:
    """A closed polygon. Shapes with the same label share a colour and a legend entry. A void is a hole."""

    label: str
    points: tuple[Point, ...]
    style: Style = "solid"


def box(label: str, left: float, right: float, low: float, high: float, style: Style = "solid") -> Shape:
    return Shape(label, rectangle(left, right, low, high), style)


@dataclass(frozen=True)
class Note:
    """Text placed on a drawing, on the given side of its point."""

    text: str
    at: Point
    side: Literal["above", "below", "left", "right"] = "above"


@dataclass(frozen=True)
class Drawing:
    """A plan or a section, to scale."""

    title: str
    shapes: tuple[Shape, ...]
    notes: tuple[Note, ...] = ()
    x_label: str = "x (m)"
    y_label: str = "y (m)"


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Numbers
    y: Numbers
    style: Literal["line", "bars"] = "line"


@dataclass(frozen=True, eq=False)
class Chart:
    """Curves or bars on common axes."""

    title: str
    series: tuple[Series, ...]
    x_label: str
    y_label: str
    x_ticks: tuple[tuple[float, str], ...] = ()
    """Names in place of numbers, such as the months'."""


@dataclass(frozen=True, eq=False)
class Field:
    """A quantity over a section, to scale. `values[i, j]` is cell i along x, j along y; NaN is blank."""

    title: str
    quantity: str
    x_edges: Numbers
    y_edges: Numbers
    values: Numbers
    x_label: str = "x (m)"
    y_label: str = "y (m)"
    outlines: tuple[Shape, ...] = ()
    y_down: bool = False
    signed: bool = False
    """Whether zero is the middle of its scale, as for a velocity component."""


Figure = Drawing | Chart | Field
