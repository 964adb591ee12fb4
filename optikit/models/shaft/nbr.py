"""NBR 9077's rules for smoke shafts and their vents, as Nascimento (2019) gives them.

Each is a margin: zero or more means that the rule is met.

References:
    Nascimento (2019), "Simulação numérica da exaustão de fumaça por meio de convecção natural em dutos de
    escadas de emergência", Universidade de Brasília.
"""

from optikit.core.model import Output

SECTION_PER_VESTIBULE = 0.105  # m²
LEAST_AREA = 0.84  # m², of a shaft's section and of each vent
MOST_ASPECT = 4.0
# The source says "above the top floor". That the standard measures from the top vent's axis, and also asks
# for 1 m above the roof, is from memory.
LEAST_RISE, LEAST_ABOVE_ROOF = 3.0, 1.0  # m

SECTION_OUTPUTS = (
    Output(
        "nbr_shaft_area_margin",
        "m²",
        "section minus the larger of 0.84 m² and 0.105 m² per vestibule; met if ≥ 0",
        label="NBR margin on the shaft's section",
    ),
    Output(
        "nbr_shaft_aspect_margin",
        "",
        "4 minus the section's aspect ratio; met if ≥ 0",
        label="NBR margin on the shaft's sides",
    ),
)
VENT_OUTPUTS = (
    Output(
        "nbr_vent_area_margin",
        "m²",
        "vent area minus 0.84 m²; met if ≥ 0",
        label="NBR margin on the vent's area",
    ),
    Output(
        "nbr_vent_aspect_margin",
        "",
        "4 minus the vent's aspect ratio; met if ≥ 0",
        label="NBR margin on the vent's sides",
    ),
)
RISE_OUTPUTS = (
    Output(
        "nbr_rise_margin",
        "m",
        "height beyond the required 3 m above the top vent's axis and 1 m above the roof; met if ≥ 0",
        label="NBR margin on the shaft's rise",
    ),
)
OUTPUTS = SECTION_OUTPUTS + VENT_OUTPUTS + RISE_OUTPUTS


def _margin(excess: float) -> float:
    # A design exactly on a limit, such as 0.7 x 1.2 m, must not fail by a rounding error.
    return round(excess, 9) + 0.0


def _aspect_margin(side: float, other: float) -> float:
    return _margin(MOST_ASPECT - max(side, other) / min(side, other))


def section_margins(width: float, depth: float, vestibules: int) -> dict[str, float]:
    """For a shaft of this section (m) that serves so many vestibules."""
    required = max(LEAST_AREA, SECTION_PER_VESTIBULE * vestibules)
    return {
        "nbr_shaft_area_margin": _margin(width * depth - required),
        "nbr_shaft_aspect_margin": _aspect_margin(width, depth),
    }


def vent_margins(width: float, height: float) -> dict[str, float]:
    """For a vent of this size (m)."""
    return {
        "nbr_vent_area_margin": _margin(width * height - LEAST_AREA),
        "nbr_vent_aspect_margin": _aspect_margin(width, height),
    }


def least_height(top_vent_axis: float, roof: float) -> float:
    """Of an exhaust shaft's mouth, given the heights (m) of the top vent's axis and of the roof."""
    return max(top_vent_axis + LEAST_RISE, roof + LEAST_ABOVE_ROOF)


def rise_margins(shaft_height: float, top_vent_axis: float, roof: float) -> dict[str, float]:
    """For an exhaust shaft, given the heights (m) of its mouth, of the top vent's axis and of the roof."""
    return {"nbr_rise_margin": _margin(shaft_height - least_height(top_vent_axis, roof))}
