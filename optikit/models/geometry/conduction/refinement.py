"""The mesh study: solve on finer and finer meshes, until the results stop changing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from optikit.errors import SolverFailed
from optikit.models.geometry.conduction.measures import Measures

REDUCED_TOLERANCE = 0.01


@dataclass(frozen=True, eq=False)
class Level:
    """The results on one mesh."""

    cells: int
    measures: Measures
    error: float
    """The estimated relative error. It is infinite if nothing is known of it."""
    solution: Any
    """What the pictures are drawn from."""
    remedy: str = ""
    """What to do if no finer mesh can be solved."""


def refine(levels: Iterator[Level], tolerance: float) -> list[Level]:
    """The levels up to the first that meets the tolerance. Raises SolverFailed if none does."""
    solved = []
    for level in levels:
        solved.append(level)
        if level.error <= tolerance:
            return solved
    last = solved[-1]
    raise SolverFailed(
        f"the mesh error is still {100 * last.error:.2g} % with {last.cells:,} cells, and a finer mesh "
        "would exceed the limit. "
        f"{last.remedy or 'Raise the tolerance under [geometry], or model only a symmetric part.'}"
    )
