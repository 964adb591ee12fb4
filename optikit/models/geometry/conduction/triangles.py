"""Conduction in a 2-D layout, on a sequence of meshes that follow its outlines."""

import math
from collections.abc import Iterator

import numpy as np

from optikit.errors import InvalidDesign
from optikit.models.geometry.conduction.measures import Measures, Tally
from optikit.models.geometry.conduction.refinement import REDUCED_TOLERANCE, Level
from optikit.models.geometry.layout import PROBE_REACH, position_words
from optikit.models.geometry.plane import Plane
from optikit.numerics.fem.conduction import Solution, Surfaces, solve
from optikit.numerics.fem.fields import element_extremes, side_extremes, value_at
from optikit.numerics.fem.singularities import find_singularities
from optikit.numerics.fem.triangulation import triangulate

MOST_TRIANGLES = 400_000
_FIRST_GRADING, _LATER_GRADING = 32, 8  # by how much each lowers a corner's error
_STRONG = 0.3  # the exponent below which one mesh is not trusted
_MOST_MESHES = 8


def arc_step(tolerance: float) -> float:
    """A parabola through three points of an arc of this angle misses it by angle⁴ / 512 of the radius."""
    return min(math.pi / 12, (20 * tolerance) ** 0.25)


def levels(plane: Plane, trust_first: bool = False) -> Iterator[Level]:
    """Each mesh has four triangles for one of the mesh before, and more at the corners.

    That lowers the error at least threefold, so the change from one mesh to the next bounds what is left.

    Args:
        plane: The design.
        trust_first: Whether the first mesh is taken to be good to 1 %, unless a part is extremely thin or a
            corner extremely sharp.
    """
    layout = plane.layout
    surfaces = Surfaces(
        layout.boundary_values("temperature"), layout.resistances, layout.boundary_values("heat_flux")
    )
    mesh, corners, well_shaped = triangulate(plane.regions, plane.solid, plane.surfaces)
    singular = find_singularities(mesh, corners, plane.conductivities, surfaces)
    mesh = mesh.narrowed(singular.nodes).graded(
        singular.nodes, np.maximum(singular.halvings(_FIRST_GRADING), singular.film_halvings)
    )
    if 4 * len(mesh.elements) > MOST_TRIANGLES:
        raise InvalidDesign(
            f"its first mesh has {len(mesh.elements):,} triangles, and the limit is {MOST_TRIANGLES // 4:,}"
        )
    strongest, remedy = singular.exponents.min(initial=1), ""
    if strongest < _STRONG:
        point = position_words(mesh.nodes[singular.nodes[singular.exponents.argmin()]])
        remedy = (
            f"Different materials meet at the point {point}. Let the shapes there overlap, or separate them."
        )
    error = REDUCED_TOLERANCE if trust_first and well_shaped and not remedy else math.inf
    before, sizes = None, singular.sizes(mesh)
    for _ in range(_MOST_MESHES):
        solution = solve(mesh, plane.conductivities, plane.of_regions("heat_source"), surfaces)
        measures = _measured(plane, solution).bounded(plane)
        if before:
            sizes, earlier = singular.sizes(mesh), sizes
            gain = ((earlier / sizes) ** (2 * singular.exponents)).min(initial=2)
            error = max(measures.changes(before, plane)) / min(max(gain - 1, 1e-3), 1)
            error += plane.arc_step**4 / 250 * np.isfinite(plane.regions.radii).any()
        yield Level(len(mesh.elements), measures, error, solution, remedy)
        if 4 * len(mesh.elements) > MOST_TRIANGLES:
            return
        before, mesh = measures, mesh.refined().graded(singular.nodes, singular.halvings(_LATER_GRADING) - 1)


def _measured(plane: Plane, solution: Solution) -> Measures:
    layout, mesh, temperatures = plane.layout, solution.mesh, solution.temperatures
    faces, boundaries = mesh.faces
    tally = Tally(len(layout.geometry.fills))
    for fills, values, weights, extremes in (
        (
            plane.regions.fills[mesh.regions],
            temperatures[mesh.elements],
            solution.element_weights,
            element_extremes,
        ),
        (len(layout.materials) + boundaries, temperatures[faces], solution.face_weights, side_extremes),
    ):
        tally.add_extremes(fills, *extremes(values))
        tally.add_integrals(fills, np.einsum("ij,ij->i", weights, values), weights.sum(axis=1))
    reach = PROBE_REACH * layout.size
    probes = [value_at(mesh, temperatures, complex(*point), reach) for point in layout.probes.values()]
    return tally.measures(probes, solution.heat_flows)
