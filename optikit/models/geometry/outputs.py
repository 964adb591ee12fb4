"""What a geometry gives."""

from collections.abc import Iterator

from optikit.core.model import Output
from optikit.models.geometry.description import FlowSettings, Geometry

EXTREMES = {"max": "highest", "min": "lowest", "mean": "mean"}
_OF_A_ZONE = {
    "max_speed": ("m/s", "The highest speed"),
    "mean_speed": ("m/s", "The mean speed"),
    "mean_temperature": ("°C", "The mean temperature of the fluid"),
    "draught_rate": ("%", "The highest draught rate of ISO 7730"),
    "age_of_air": ("s", "The mean time since the fluid entered,"),
    "pmv": ("", "The average predicted mean vote (PMV)"),
}


def has_mass(geometry: Geometry) -> bool:
    return any("density" in each.properties for each in geometry.materials.values())


def declared_outputs(geometry: Geometry) -> Iterator[Output]:
    """In 2-D, amounts are per metre of depth."""
    flow, volume, area, mass = (
        ("W", "m³", "m²", "kg") if geometry.dimensions == 3 else ("W/m", "m²", "m", "kg/m")
    )
    for kind, word in EXTREMES.items():
        yield Output(f"{kind}_temperature", "°C", f"The {word} temperature in all materials")
    for name in geometry.boundaries:
        yield Output(f"heat_flow_{name}", flow, f"From {name} into the body", label=f"heat flow from {name}")
    for name in geometry.fills:
        where = f"in {name}" if name in geometry.materials else f"on the faces that {name} touches"
        for kind, word in EXTREMES.items():
            label = f"{kind} temperature {'in' if name in geometry.materials else 'at'} {name}"
            yield Output(f"{kind}_temperature_{name}", "°C", f"The {word} temperature {where}", label=label)
    for name in geometry.probes:
        yield Output(f"temperature_{name}", "°C", f"At the probe {name}", label=f"temperature at {name}")
    for name in geometry.fills:
        yield Output(f"volume_{name}", volume, f"The space that {name} fills", label=f"volume of {name}")
    for name in geometry.boundaries:
        yield Output(f"area_{name}", area, f"The faces that {name} touches", label=f"area at {name}")
    if has_mass(geometry):
        yield Output("mass", mass, "The mass of the materials that have a density")
    if geometry.flow:
        yield from _of_flow(geometry, geometry.flow)
    yield Output(
        "mesh_error",
        "",
        "The estimated relative error of the temperatures and heat flows",
        fidelities=("full",),
    )


def _of_flow(geometry: Geometry, flow: FlowSettings) -> Iterator[Output]:
    mass_flow = "kg/s" if geometry.dimensions == 3 else "kg/(s m)"
    for name in geometry.boundaries:
        yield Output(
            f"mass_flow_{name}", mass_flow, f"From {name} into the fluid", label=f"mass flow from {name}"
        )
        yield Output(
            f"mean_pressure_{name}",
            "Pa",
            f"The static pressure on the faces of {name}",
            label=f"pressure at {name}",
        )
    for name in geometry.probes:
        yield Output(
            f"pressure_{name}", "Pa", f"The static pressure at the probe {name}", label=f"pressure at {name}"
        )
        yield Output(f"speed_{name}", "m/s", f"At the probe {name}", label=f"speed at {name}")
    for name in flow.zones:
        for kind, (unit, meaning) in _OF_A_ZONE.items():
            label = f"{kind.replace('_', ' ').replace('pmv', 'PMV')} in {name}"
            yield Output(f"{kind}_{name}", unit, f"{meaning} in the zone {name}", label=label)
    yield Output("max_speed", "m/s", "The highest speed of the fluid")
    yield Output("cells", "", "The number of cells in the grid")
    if flow.turbulence != "laminar":
        yield Output(
            "y_plus", "", "The mean distance of the first cells' centres from the walls, in wall units"
        )
        yield Output("upwind", "", "1 if first-order upwinding was used for momentum, which is less accurate")
