"""Steady conduction on a mesh of six-node triangles, for one metre of depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import qdldl
from scipy import sparse

from optikit.errors import SolverFailed
from optikit.numerics.fem import element
from optikit.numerics.fem.mesh import Mesh
from optikit.numerics.fem.outline import cross
from optikit.numerics.fem.regions import Indices
from optikit.numerics.grid import Array


def _products(first: Array, second: Array) -> Array:
    return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)


_FIRST, _SECOND = element.FIRST_SLOPES, element.SECOND_SLOPES
_SLOPE_PRODUCTS = np.vstack(
    [
        _products(_FIRST, _FIRST),
        _products(_FIRST, _SECOND) + _products(_SECOND, _FIRST),
        _products(_SECOND, _SECOND),
    ]
)
_SIDE_PRODUCTS = _products(element.SIDE_VALUES, element.SIDE_VALUES)


class Surfaces(NamedTuple):
    """The condition on each surface."""

    temperatures: Array
    """°C."""
    resistances: Array
    """m² K/W between the surface and that temperature. Zero fixes the surface, and infinity insulates it."""
    heat_fluxes: Array
    """W/m² into the body."""


@dataclass(frozen=True, eq=False)
class Solution:
    mesh: Mesh
    temperatures: Array
    """°C at each node."""
    heat_flows: Array
    """W/m into the body through each surface."""
    element_weights: Array
    """The share of each element's area, in m², that each of its nodes has in an integral."""
    face_weights: Array
    """The same for the mesh's faces, in m."""


def solve(mesh: Mesh, conductivities: Array, sources: Array, surfaces: Surfaces) -> Solution:
    """Each connected part of the mesh must touch a surface that has a finite resistance.

    Args:
        mesh: The body.
        conductivities: W/(m K) in each region.
        sources: W/m³ in each region.
        surfaces: What acts on the mesh's faces.
    """
    count, (faces, surface_of) = len(mesh.nodes), mesh.faces
    stiffness, element_weights = _element_integrals(mesh)
    stiffness *= conductivities[mesh.regions, None, None]
    points = mesh.nodes[faces]
    lengths = np.abs((points - points[:, :1]) @ element.SIDE_SLOPES.T) * element.SIDE_WEIGHTS
    face_weights = lengths @ element.SIDE_VALUES

    resistances = surfaces.resistances[surface_of]
    fixed = resistances == 0
    films = 1 / np.where(fixed, np.inf, resistances)
    # Differences from one of the temperatures keep their digits where the body is nearly isothermal.
    datum = surfaces.temperatures[surface_of[resistances.argmin()]]
    around = surfaces.temperatures[surface_of] - datum
    face_loads = (films * around + surfaces.heat_fluxes[surface_of])[:, None] * face_weights
    blocks = (
        (mesh.elements, stiffness),
        (faces, (films[:, None] * lengths @ _SIDE_PRODUCTS).reshape(-1, 3, 3)),
    )
    loads = _sum(mesh.elements, sources[mesh.regions, None] * element_weights, count)
    loads += _sum(faces, face_loads, count)

    def imbalance(values: Array) -> Array:
        products = (
            _sum(nodes, np.einsum("eij,ej->ei", each, values[nodes]), count) for nodes, each in blocks
        )
        return sum(products, -loads)

    held = faces[fixed]
    meeting = _sum(held, np.ones(held.shape), count)
    values = _sum(held, around[fixed].repeat(3), count) / np.maximum(meeting, 1)
    free = meeting == 0
    values[free] = qdldl.Solver(_upper_triangle(blocks, free), upper=True).solve(-imbalance(values)[free])

    # The heat that holds a fixed node at its temperature is more accurate than the gradient there.
    flows = face_loads.sum(axis=1) - films * (face_weights * values[faces]).sum(axis=1)
    shares = face_weights[fixed] / _sum(held, face_weights[fixed], count)[held]
    flows[fixed] = (shares * imbalance(values)[held]).sum(axis=1)
    heat_flows = _sum(surface_of, flows, len(surfaces.temperatures))
    return Solution(mesh, values + datum, heat_flows, element_weights, face_weights)


def _element_integrals(mesh: Mesh) -> tuple[Array, Array]:
    """Each element's matrix for a conductivity of one, and the integrals of its shape functions.

    One product of two matrices serves all elements, which is several times faster than a general assembler.
    """
    first, second = element.tangents(mesh.nodes[mesh.elements], _FIRST, _SECOND)
    jacobians = cross(first, second)
    if not jacobians.min() > 0:
        point = mesh.nodes[mesh.elements[jacobians.min(axis=1).argmin(), 0]]
        raise SolverFailed(
            f"the mesh has a triangle of zero area at ({point.real:.4g}, {point.imag:.4g}). "
            "Let the shapes there overlap, or separate them."
        )
    metric = ((second * second.conj()).real, -(first * second.conj()).real, (first * first.conj()).real)
    stiffness = np.hstack([each * element.WEIGHTS / jacobians for each in metric]) @ _SLOPE_PRODUCTS
    return stiffness.reshape(-1, 6, 6), (jacobians * element.WEIGHTS) @ element.VALUES


def _sum(numbers: Indices, values: Array, count: int) -> Array:
    return np.bincount(numbers.ravel(), values.ravel(), count).astype(float, copy=False)


def _upper_triangle(blocks: Sequence[tuple[Indices, Array]], free: np.ndarray) -> sparse.csc_array:
    numbers = np.where(free, np.cumsum(free) - 1, -1).astype(np.int32)
    rows = np.concatenate([numbers[nodes].repeat(nodes.shape[1], axis=1).ravel() for nodes, _ in blocks])
    columns = np.concatenate([np.tile(numbers[nodes], nodes.shape[1]).ravel() for nodes, _ in blocks])
    entries, kept = np.concatenate([each.ravel() for _, each in blocks]), (rows >= 0) & (rows <= columns)
    return sparse.csc_array((entries[kept], (rows[kept], columns[kept])), (free.sum(), free.sum()))
