"""A block's section in plan."""

from optikit.core.figure import Drawing, Note, box
from optikit.models.block.geometry import Cavity, Specimen


def _label(cavity: Cavity) -> str:
    return "fill" if cavity.fill else "cavity" if cavity.coating is None else "coated cavity"


def section(specimen: Specimen) -> Drawing:
    """Through a course, with half a head joint at each end."""
    (left, right, *_), length, thickness = specimen.bounds, specimen.length, specimen.thickness
    shapes = (
        box(specimen.material.name, 0, length, 0, thickness),
        box("mortar", left, 0, 0, thickness),
        box("mortar", length, right, 0, thickness),
        *(
            box(_label(cavity), *cavity.bounds, "solid" if cavity.fill else "void")
            for cavity in specimen.cavities
        ),
    )
    notes = (Note("outside", (length / 2, 0), "below"), Note("inside", (length / 2, thickness)))
    return Drawing("Section of the block", shapes, notes, "along the wall (m)", "through the wall (m)")
