"""Find the steady state that a fire reaches: implicit Euler steps that grow until time drops out."""

import hashlib
import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numba import njit
from numpy.typing import NDArray

from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones.elements import Vector, compiled
from optikit.models.shaft.zones.equations import Elements, advance, balances, capacities, slopes
from optikit.models.shaft.zones.shafts import BORROWED

FIRST_STEP, ENDLESS = 1.0, 1e10  # s
_LOOSE, _TIGHT = 0.03, 1e-7  # Newton's last change, against each unknown's size: on the way, and at the end


@compiled
def _factor(a: Vector, pivots: NDArray[np.int64]) -> None:
    """LU in place, with row pivots. It skips the zeros that fill most of the matrix, as LAPACK does not."""
    n = len(pivots)
    filled = np.empty(n, np.int64)
    for k in range(n):
        best = k
        for i in range(k + 1, n):
            if abs(a[i, k]) > abs(a[best, k]):
                best = i
        pivots[k], count = best, 0
        for j in range(k, n):
            a[k, j], a[best, j] = a[best, j], a[k, j]
            if j > k and a[k, j] != 0:
                filled[count] = j
                count += 1
        for i in range(k + 1, n):
            if a[i, k] != 0:
                a[i, k] /= a[k, k]
                for c in range(count):
                    a[i, filled[c]] -= a[i, k] * a[k, filled[c]]


@compiled
def _substitute(a: Vector, pivots: NDArray[np.int64], b: Vector) -> None:
    n = len(pivots)
    for k in range(n):
        b[k], b[pivots[k]] = b[pivots[k]], b[k]
        known = b[k]
        for i in range(k + 1, n):
            b[i] -= a[i, k] * known
    for k in range(n - 1, -1, -1):
        known = b[k] = b[k] / a[k, k]
        for i in range(k):
            b[i] -= a[i, k] * known


@compiled
def _size(change: Vector, x: Vector, scale: Vector) -> float:
    total = 0.0
    for i in range(len(x) - 1):
        total += (change[i] / (abs(x[i]) + scale[i])) ** 2
    return math.sqrt(total)


@compiled
def _step(
    elements: Elements, old: Vector, scale: Vector, burning: bool, step: float, x: Vector, parts: Vector
) -> int:
    """One implicit step from `old` into x, by damped Newton. Returns its iterations, negated if it failed."""
    n = len(old) - 1
    matrix, pivots = np.empty((n + 1, n + 1)).T, np.empty(n, np.int64)
    stored, total, change = np.zeros(n + 1), np.empty(n + 1), np.empty(n + 1)
    trial, left = np.empty(n + 1), np.empty(n + 1)
    tolerance = _TIGHT if step >= ENDLESS else _LOOSE
    capacities(elements, old, stored)
    for i in range(n + 1):
        x[i] = old[i]
    balances(elements, x, burning, total, parts)
    for iteration in range(1, 26):
        slopes(elements, x, scale, burning, parts, matrix)
        for i in range(n):
            matrix[i, i] += stored[i] / step
            change[i] = total[i] - stored[i] / step * (x[i] - old[i])
        _factor(matrix, pivots)
        _substitute(matrix, pivots, change)
        size, share = _size(change, x, scale), 1.0
        if not math.isfinite(size):
            return -iteration
        while True:
            advance(elements, x, change, share, trial)
            balances(elements, trial, burning, total, parts)
            for i in range(n):
                left[i] = total[i] - stored[i] / step * (trial[i] - old[i])
            _substitute(matrix, pivots, left)
            remaining = _size(left, x, scale)
            # Deuflhard's test: the next change, by the same matrix, must be smaller.
            if remaining < (1 - share / 3) * size or remaining < tolerance or share < 0.02:
                break
            share /= 2
        for i in range(n + 1):
            x[i] = trial[i]
        if remaining < tolerance:
            return iteration
    return -iteration


@compiled
def _march(
    elements: Elements, x: Vector, scale: Vector, burning: bool, until: float, growth: float, parts: Vector
) -> int:
    new, time, step, work = np.empty(len(x)), 0.0, FIRST_STEP, 0
    while work < 6000 and step > 1e-6:
        iterations = _step(elements, x, scale, burning, step, new, parts)
        work += abs(iterations)
        if iterations < 0:
            step /= 4
            continue
        moved = 0.0
        for i in range(len(x)):
            moved = max(moved, abs(new[i] - x[i]) / (abs(x[i]) + scale[i]))
            x[i] = new[i]
        time += step
        if step >= ENDLESS or time >= until:
            return work
        step *= growth**3 if moved < 0.05 else growth if iterations < 8 else 1.2
    return -work


def _cached() -> Callable[[Elements, Vector, Vector, bool, float, float], tuple[int, Vector]]:
    # numba's cache misses edits to other files, but its key does cover a closure's variables.
    files = [*sorted(Path(__file__).parent.glob("*.py")), *(Path(str(each.__file__)) for each in BORROWED)]
    source = hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()

    @njit(cache=True)
    def march(
        elements: Elements, x: Vector, scale: Vector, burning: bool, until: float, growth: float
    ) -> tuple[int, Vector]:
        """Move x on by `until` s, or to its steady state, in steps that grow by `growth`.

        Returns the Newton iterations taken, negated if it failed, and each element's balances and measures.
        """
        _ = source
        parts = np.empty((len(elements), e.MEASURES))
        return _march(elements, x, scale, burning, until, growth, parts), parts

    return march


march = _cached()
