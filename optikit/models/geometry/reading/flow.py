"""The keys of a `[geometry]` table that belong to a flow."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, get_args

from optikit.errors import InputError, under, unknown
from optikit.models.geometry.description import Boundary, FlowSettings, Material, Number, Range
from optikit.models.geometry.reading.fills import switch
from optikit.models.geometry.reading.numbers import NumberReader, checked_table
from optikit.numerics.flow.case import Turbulence

FLOW_KEYS = ("gravity", "turbulence", "allow_laminar", "upwind", "refinement", "zones", "comfort")
_SETTINGS: dict[str, tuple[float, str, Range]] = {
    "gravity": (9.81, "m/s²", "not negative"),
    "refinement": (1.0, "", "positive"),
}
_COMFORT: dict[str, tuple[float, str, Range]] = {
    "metabolic_rate": (1.2, "", "positive"),
    "clothing": (0.5, "", "not negative"),
    "humidity": (50.0, "%", "not negative"),
}
_ROOM_TEMPERATURE = Number(20.0, "the temperature")


def has_flow(
    table: Mapping[str, Any], materials: Mapping[str, Material], boundaries: Mapping[str, Boundary]
) -> bool:
    """Raises InputError for a key that needs a fluid where there is none, and for a second fluid."""
    fluids = [name for name, each in materials.items() if each.kind in ("air", "fluid")]
    for name in fluids[1:]:
        raise InputError(
            f"is a second fluid, and a geometry can have only one. Use {fluids[0]}.", key=("materials", name)
        )
    if fluids and "tolerance" in table:
        raise InputError("applies only to conduction. With a fluid, set refinement.", key=("tolerance",))
    places: list[tuple[str, ...]] = [(key,) for key in FLOW_KEYS if key in table]
    places += [
        ("boundaries", name)
        for name, each in boundaries.items()
        if each.velocity or each.kind not in ("wall", "symmetry")
    ]
    for place in places if not fluids else ():
        raise InputError(
            'needs a fluid. Add one to the materials, such as air = { fluid = "air" }.', key=place
        )
    return bool(fluids)


def with_temperatures(
    boundaries: Mapping[str, Boundary], materials: Iterable[Material]
) -> dict[str, Boundary]:
    """Where nothing has to do with heat, fluid enters at 20 °C."""
    heated = any("heat_source" in each.properties for each in materials)
    heated |= any(each.properties.keys() & {"temperature", "heat_flux"} for each in boundaries.values())
    found = dict(boundaries)
    for name, each in boundaries.items():
        if each.kind in ("inlet", "opening") and not each.has_temperature:
            if heated:
                raise InputError(
                    "needs the temperature of the fluid that enters. Add it.", key=("boundaries", name)
                )
            found[name] = replace(each, properties={**each.properties, "temperature": _ROOM_TEMPERATURE})
    return found


def read_settings(
    table: Mapping[str, Any], zones: Iterable[tuple[str, Any]], numbers: NumberReader, dimensions: int
) -> FlowSettings:
    turbulence = table.get("turbulence", "laminar")
    if turbulence not in get_args(Turbulence):
        raise InputError(
            unknown("turbulence model", str(turbulence), get_args(Turbulence)), key=("turbulence",)
        )
    values = _numbers(table, _SETTINGS, numbers)
    with under("comfort"):
        values |= _numbers(
            checked_table(table.get("comfort", {}), _COMFORT, "{ clothing = 1 }"), _COMFORT, numbers
        )
    boxes = {}
    for name, box in zones:
        with under("zones", name):
            if name in (*table["materials"], *table["boundaries"], *table.get("probes", ())):
                raise InputError("is also the name of a material, a boundary or a probe. Rename one of them.")
            if not (isinstance(box, list) and len(box) == 2):
                raise InputError("should be two opposite corners of a box.")
            first, second = (numbers.vector(each, f"the zone {name}", dimensions) for each in box)
            boxes[name] = first, second
    return FlowSettings(turbulence, switch(table, "allow_laminar"), switch(table, "upwind"), values, boxes)


def _numbers(
    table: Mapping[str, Any], kinds: Mapping[str, tuple[float, str, Range]], numbers: NumberReader
) -> dict[str, Number]:
    return {
        key: numbers.entry({key: default, **table}, key, unit, "the flow", valid)
        for key, (default, unit, valid) in kinds.items()
    }
