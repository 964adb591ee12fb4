"""What a reference case is, and how its figures are judged."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

FAR = 0.1
"""A figure with no tolerance of its own is a miss beyond this share of its reference."""

Verdict = Literal["met", "compared", "known miss", "new miss"]
Cost = Literal["quick", "slow", "minutes"]


class Skipped(Exception):
    """A case lacks a program or a file. The message says which, and how to get it."""


@dataclass(frozen=True)
class Row:
    figure: str
    """With its unit."""
    reference: float | None
    ours: float | None
    """Both are None where the error sums up many points."""
    error: float
    tolerance: float | None
    relative: bool
    """Whether error and tolerance are shares of the reference, rather than in the figure's unit."""
    averaged: bool = False
    """It is judged only through a later row, which sums it up with others."""
    explanation: str = ""
    """Why it is missed, if that is known."""

    @property
    def verdict(self) -> Verdict:
        if self.averaged:
            return "compared"
        if abs(self.error) <= (FAR if self.tolerance is None else self.tolerance):  # never true of NaN
            return "compared" if self.tolerance is None else "met"
        return "known miss" if self.explanation else "new miss"


def relative(
    figure: str, reference: float, ours: float, tolerance: float | None = None, averaged: bool = False
) -> Row:
    return Row(figure, float(reference), float(ours), float(ours / reference - 1), tolerance, True, averaged)


def absolute(figure: str, reference: float, ours: float, tolerance: float) -> Row:
    return Row(figure, float(reference), float(ours), float(ours - reference), tolerance, False)


def worst(figure: str, reference: ArrayLike, ours: ArrayLike, tolerance: float, shares: bool = False) -> Row:
    """The point that is furthest off: in its own unit or, with `shares`, as a share of its reference."""
    theirs, mine = np.ravel(reference), np.ravel(ours)
    at = np.argmax(np.abs(mine / theirs - 1 if shares else mine - theirs))
    return (relative if shares else absolute)(figure, theirs[at], mine[at], tolerance)


def mean_error(figure: str, reference: ArrayLike, ours: ArrayLike, tolerance: float | None = None) -> Row:
    error = np.abs(np.divide(ours, reference) - 1).mean()
    return Row(figure, None, None, float(error), tolerance, True)


def rms_error(figure: str, reference: ArrayLike, ours: ArrayLike, tolerance: float) -> Row:
    error = np.sqrt(np.mean(np.subtract(ours, reference) ** 2))
    return Row(figure, None, None, float(error), tolerance, False)


def every(figure: str, holds: ArrayLike) -> Row:
    """How many of some statements hold, where all should."""
    return absolute(figure, np.size(holds), int(np.count_nonzero(holds)), 0)


@dataclass(frozen=True)
class Case:
    title: str
    source: str
    rerun: Callable[[], Iterable[Row]]
    cost: Cost = "quick"
    misses: Mapping[str, str] = field(default_factory=dict)
    """Why figures are missed, by their names. A key holds shell patterns, parted by ` | `."""

    def explained(self, row: Row) -> Row:
        for patterns, why in self.misses.items():
            if any(fnmatchcase(row.figure, pattern) for pattern in patterns.split(" | ")):
                return replace(row, explanation=why)
        return row
