"""The largest grids that the `full` fidelities solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from optikit.core.model import Inputs, Solver
from optikit.errors import InvalidDesign


class GridTooLarge(InvalidDesign):
    """The design's grid is past the model's stated limit."""

    @classmethod
    def of(cls, count: int, limit: int, remedy: str, parts: str = "cells") -> "GridTooLarge":
        return cls(
            f"its grid would have {count:,} {parts}, and the full fidelity allows at most {limit:,}. {remedy}"
        )


def refuse_large_grid(count: int, limit: int, remedy: str) -> None:
    """Raises GridTooLarge if `count` is over `limit`. Call it before any field is allocated."""
    if count > limit:
        raise GridTooLarge.of(count, limit, remedy)


@dataclass(frozen=True)
class GridSolver:
    """A solver whose grid can be checked without solving, as a study's check does."""

    solve: Solver
    check_grid: Callable[[Inputs], object]
    """Raises GridTooLarge where `solve` would."""

    def __call__(self, inputs: Inputs) -> Mapping[str, float]:
        return self.solve(inputs)
