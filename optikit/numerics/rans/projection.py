"""The pressure correction that makes a flow continuous."""

from typing import Literal

import numpy as np
from scipy.linalg import lapack

from optikit.numerics.grid import Array
from optikit.numerics.rans.transport import Pair

_MOST_GROWTH, _MOST_FALL = 1.4, 0.3  # of any face's conductance, before the matrix is factorised again


class Projection:
    """Banded Cholesky, across the shorter axis.

    The conductances only steer the iteration, so old ones serve until they drift: continuity stays exact.
    """

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._turn = shape[1] > shape[0]
        self._conductances: Pair | None = None
        self._factor = np.empty((0, 0))

    def project(self, flows: Pair, conductances: Pair) -> tuple[Pair, Array]:
        """Continuous mass flows and the change in pressure, for conductances in kg/s for each pascal."""
        if self._conductances is None or any(
            (new > _MOST_GROWTH * old).any() or (new < _MOST_FALL * old).any()
            for new, old in zip(conductances, self._conductances, strict=True)
        ):
            self._conductances = conductances
            self._factorise(*((conductances[1].T, conductances[0].T) if self._turn else conductances))
        surplus = flows[0][:-1] - flows[0][1:] + flows[1][:, :-1] - flows[1][:, 1:]
        order: Literal["F", "C"] = "F" if self._turn else "C"
        solved = lapack.dpbtrs(self._factor, surplus.ravel(order), lower=1)[0]
        change = np.zeros((surplus.shape[0] + 2, surplus.shape[1] + 2))
        change[1:-1, 1:-1] = solved.reshape(surplus.shape, order=order)
        across_x, across_y = self._conductances
        return (
            flows[0] + across_x * (change[:-1, 1:-1] - change[1:, 1:-1]),
            flows[1] + across_y * (change[1:-1, :-1] - change[1:-1, 1:]),
        ), change[1:-1, 1:-1]

    def _factorise(self, long: Array, short: Array) -> None:
        diagonal = long[:-1] + long[1:] + short[:, :-1] + short[:, 1:]
        if not (long[[0, -1]].any() or short[:, [0, -1]].any()):
            diagonal[0, 0] *= 2  # with no opening, this cell sets the level
        n, m = diagonal.shape
        bands = np.zeros((n, m, m + 1))
        bands[:, :, 0], bands[:, :-1, 1] = diagonal, -short[:, 1:-1]
        bands[:-1, :, m] -= long[1:-1]
        self._factor = lapack.dpbtrf(bands.reshape(n * m, m + 1).T, lower=1, overwrite_ab=1)[0]
