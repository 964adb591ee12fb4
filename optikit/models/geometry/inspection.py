"""What can be said of one design without solving it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from optikit.core.model import Inputs
from optikit.models.geometry.blocks import Blocks
from optikit.models.geometry.conduction.solver import body_of
from optikit.models.geometry.description import Geometry
from optikit.models.geometry.layout import PROBE_REACH, Layout, place, position_words
from optikit.models.geometry.outputs import has_mass
from optikit.models.geometry.plane import Plane

_HAIRLINE = 2e-4  # of the body's size: a narrower gap cannot be seen in a picture
_SAGITTA = 0.07  # the most by which an arc leaves its chord, over the chord's length


class Inspection(NamedTuple):
    probes_outside: list[str]
    remarks: list[str]


def inspect(geometry: Geometry, inputs: Inputs) -> Inspection:
    """Raises InvalidDesign if it cannot be built."""
    body = body_of(place(geometry, inputs))
    body.check()
    if geometry.flow:
        _check_flow(body.layout)
    names, remarks = list(geometry.boundaries), []
    for one, other, point in body.steps[:1]:
        remarks.append(
            f"{names[one]} and {names[other]} fix different temperatures and meet at "
            f"{position_words(point)}. "
            "The heat flow between them is infinite there, so their heat flows are left empty. To get them, "
            "give "
            "one of the two a resistance, or leave a gap between them."
        )
    massless = [
        name
        for name, each in geometry.materials.items()
        if each.kind == "solid" and "density" not in each.properties
    ]
    if massless and has_mass(geometry):
        remarks.append(f"The mass leaves out the materials that have no density: {', '.join(massless)}.")
    remarks += _gap_remarks(body)
    return Inspection(
        [name for name, point in body.layout.probes.items() if not _holds(body, point)], remarks
    )


def _check_flow(layout: Layout) -> None:
    from optikit.models.geometry.flow.grid import flow_grid  # numba takes a second to load
    from optikit.models.geometry.flow.solver import checked_regime

    flow_grid(checked_regime(layout))


def _holds(body: Plane | Blocks, point: np.ndarray) -> bool:
    if isinstance(body, Blocks):
        return body.nearest(point) is not None
    regions, reach = body.regions, PROBE_REACH * body.layout.size
    reach += _SAGITTA * regions.lengths[np.isfinite(regions.radii)].max(initial=0)
    return bool(shapely.dwithin(regions.polygons[body.solid], shapely.Point(point), reach).any())


def _gap_remarks(body: Plane | Blocks) -> Iterator[str]:
    for width, point in body.gaps(_HAIRLINE * body.layout.size)[:1]:
        yield (
            f"There is a gap of {1000 * width:.2g} mm at {position_words(point)}, and no heat crosses it. "
            "If the "
            "shapes should touch, give them the same coordinates, or let them overlap."
        )
