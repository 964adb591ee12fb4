"""The report's pictures of a shaft: its section, its profiles and, at `full`, its fields."""

import numpy as np

from optikit.core.figure import Chart, Drawing, Field, Figure, Note, Series, box
from optikit.core.model import Inputs
from optikit.models.shaft.drawing import HEIGHT, profile_charts
from optikit.models.shaft.duct.case import read_case
from optikit.models.shaft.duct.profile import DuctProfile
from optikit.models.shaft.duct.states import steady_state
from optikit.numerics.flow.case import FlowSolution


def figures(inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    profile, _, fields = steady_state(inputs, fidelity)
    drawn: tuple[Figure, ...] = (
        section(inputs, profile.mass_flow),
        *_profiles(profile, resolved=fields is not None),
    )
    return drawn if fields is None else (*drawn, *_fields(fields))


def section(inputs: Inputs, flow: float | None = None) -> Drawing:
    case = read_case(inputs)
    shaft, level = case.shaft, case.level
    top, wide, tall = level + shaft.height, inputs["vent_width"], inputs["vent_height"]
    low, high, storey = level - tall / 2, level + tall / 2, inputs["floor_height"]
    foot, middle = min(low, 0.0), shaft.width / 2
    levels = [each * storey for each in range(inputs["floors"]) if each * storey < top]
    shapes = (
        box("shaft", 0, shaft.width, foot, top),
        box("vent", middle - wide / 2, middle + wide / 2, low, high),
        *(box("floors", -middle, 3 * middle, each, each, style="outline") for each in levels),
    )
    way = f"{abs(flow):.3g} kg/s {'up' if flow > 0 else 'down'}" if flow else "at rest"
    notes = (
        *([] if flow is None else [Note(way, (middle, top))]),
        Note(f"vent {wide:.3g} × {tall:.3g} m", (shaft.width, level), "right"),
        Note(f"section {shaft.width:.3g} × {shaft.depth:.3g} m", (shaft.width, (level + top) / 2), "right"),
    )
    return Drawing("The shaft, facing its vent", shapes, notes, "along the wall (m)", HEIGHT)


def _profiles(profile: DuctProfile, resolved: bool) -> tuple[Chart, ...]:
    heights, case = profile.heights, profile.case
    ends = heights[[0, -1]]
    temperatures = (
        Series("mixed gas", profile.temperature, heights),
        *([Series("core", profile.core_temperature, heights)] if resolved else []),
        Series("wall", [case.wall] * 2, ends),
        Series("outside", [case.ambient] * 2, ends),
    )
    velocity, pressure = Series("mean", profile.velocity, heights), Series("shaft", profile.pressure, heights)
    return profile_charts("the shaft", [*temperatures], [velocity], [pressure])


def _fields(fields: FlowSolution) -> tuple[Field, ...]:
    # Fields are drawn to scale, where a shaft would be a line: so both axes are shares of the whole.
    x, y = (100 * (edges - edges[0]) / np.ptp(edges) for edges in fields.grid.edges)
    gap, height = (np.ptp(edges) for edges in fields.grid.edges)
    labels = (
        f"position across the {gap:.3g} m gap (%)",
        f"position along the {height:.3g} m above the vent (%)",
    )
    upward = fields.velocity(1)
    both_ways = bool(upward.min() < 0 < upward.max())
    return (
        Field("Upward velocity, not to scale", "velocity (m/s)", x, y, upward, *labels, signed=both_ways),
        Field("Temperature, not to scale", "temperature (°C)", x, y, fields.temperature, *labels),
    )
