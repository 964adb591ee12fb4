"""Find the steady state that a fire reaches: implicit Euler steps that grow until time drops out."""

import hashlib
import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numba import njit
from numpy.typing import NDArray

from optikit.models.shaft.zones import elements as e
from optikit.models.shaft.zones.elements import Vector, allocating, compiled
from optikit.models.shaft.zones.equations import Elements, advance, balances, capacities, slopes
from optikit.models.shaft.zones.shafts import BORROWED

_SETTLING, ENDLESS = 3e3, 1e10  # s; steps longer than a building's flows take to settle, and than anything
_MOST_ITERATIONS, _MOST_WORK = 30, 4000  # in a step, and Jacobians in a march
_TIGHT = 1e-7  # Newton's last change at the steady state, against each unknown's size

Pace = tuple[float, float]
"""The factor by which steps grow, and the last change that Newton may leave in those on the way."""


@allocating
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
def _restrain(elements: Elements, matrix: Vector, stored: Vector) -> None:
    """More flow warms a shaft, which draws more. Slow a flow that would so run away within one step."""
    for k in range(len(elements)):
        if elements[k].kind == e.LENGTH:
            i = elements[k].slots[e.FLOW]
            stored[i] = max(stored[i], -1.5 * matrix[i, i])


@allocating
def _step(
    elements: Elements,
    old: Vector,
    scale: Vector,
    burning: bool,
    step: float,
    loose: float,
    x: Vector,
    parts: Vector,
) -> int:
    """One implicit step from `old` into x, by damped Newton. Returns its Jacobians, negated if it failed."""
    n = len(old) - 1
    matrix, pivots = np.empty((n + 1, n + 1)).T, np.empty(n, np.int64)
    stored, total, change = np.zeros(n + 1), np.empty(n + 1), np.empty(n + 1)
    trial, left = np.empty(n + 1), np.empty(n + 1)
    tolerance = _TIGHT if step >= ENDLESS else loose
    capacities(elements, old, stored)
    for i in range(n + 1):
        x[i] = old[i]
    balances(elements, x, burning, total, parts)
    for i in range(n):
        stored[i] /= step
    fresh, stuck, work = True, 0, 0
    for _ in range(_MOST_ITERATIONS):
        if fresh:
            work += 1
            slopes(elements, x, scale, burning, parts, matrix)
            if step < _SETTLING:
                _restrain(elements, matrix, stored)
            for i in range(n):
                matrix[i, i] += stored[i]
                change[i] = total[i] - stored[i] * (x[i] - old[i])
            _factor(matrix, pivots)
            _substitute(matrix, pivots, change)
        size, share = _size(change, x, scale), 1.0
        while True:
            advance(elements, x, change, share, trial)
            balances(elements, trial, burning, total, parts)
            for i in range(n):
                left[i] = total[i] - stored[i] * (trial[i] - old[i])
            _substitute(matrix, pivots, left)
            remaining = _size(left, x, scale)
            # Deuflhard's test: the next change, by the same matrix, must be smaller.
            better = remaining < (1 - share / 3) * size or remaining < tolerance
            if better or not fresh or share < 0.1:
                break
            share /= 2
        if not (better or fresh):
            balances(elements, x, burning, total, parts)
            fresh = True
            continue
        stuck += not better
        if stuck > 3 or not math.isfinite(remaining):
            break
        for i in range(n + 1):
            x[i], change[i] = trial[i], left[i]
        if remaining < tolerance:
            return work
        fresh = remaining > 0.25 * size
    return -work


@allocating
def _march(
    elements: Elements, x: Vector, scale: Vector, burning: bool, until: float, pace: Pace, parts: Vector
) -> int:
    growth, loose = pace
    new, time, step, work, wary = np.empty(len(x)), 0.0, growth, 0, 0
    while work < _MOST_WORK and step > 1e-6:
        taken = _step(elements, x, scale, burning, step, loose, new, parts)
        work += abs(taken)
        if taken < 0:
            if step > _SETTLING:  # a shaft may be turning over, which long, loose steps cannot follow
                step, loose = 40.0, max(loose / 5, 1e-4)
            step, wary = step / 4, 2
            continue
        moved = 0.0
        for i in range(len(x)):
            moved = max(moved, abs(new[i] - x[i]) / (abs(x[i]) + scale[i]))
            x[i] = new[i]
        time += step
        if step >= ENDLESS or time >= until:
            return work
        if wary or taken > 7:
            step, wary = step * math.sqrt(growth), max(wary - 1, 0)
        else:
            step *= growth**6 if moved < 0.05 and step > _SETTLING else growth
    return -work


def _cached() -> Callable[[Elements, Vector, Vector, bool, float, Pace], tuple[int, Vector]]:
    # numba's cache misses edits to other files, but its key does cover a closure's variables.
    files = [*sorted(Path(__file__).parent.glob("*.py")), *(Path(str(each.__file__)) for each in BORROWED)]
    source = hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()

    @njit(cache=True)
    def march(
        elements: Elements, x: Vector, scale: Vector, burning: bool, until: float, pace: Pace
    ) -> tuple[int, Vector]:
        """Move x on by `until` s, or to its steady state.

        Returns the Jacobians taken, negated if it failed, and each element's balances and measures.
        """
        _ = source
        parts = np.empty((len(elements), e.MEASURES))
        return _march(elements, x, scale, burning, until, pace, parts), parts

    return march


march = _cached()
