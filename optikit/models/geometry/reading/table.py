"""The whole `[geometry]` table."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from optikit.errors import InputError, under
from optikit.models.geometry.description import VOID, Geometry
from optikit.models.geometry.layout import MOST_SHAPES
from optikit.models.geometry.reading.dxf import drawing_record
from optikit.models.geometry.reading.fills import read_boundary, read_material
from optikit.models.geometry.reading.flow import FLOW_KEYS, has_flow, read_settings, with_temperatures
from optikit.models.geometry.reading.numbers import NumberReader, checked_table
from optikit.models.geometry.reading.shapes import ShapeReader

GEOMETRY_KEYS = ("materials", "boundaries", "shapes", "probes", "tolerance", "inputs", *FLOW_KEYS)
_MOST_NAMES = 100
_TOLERANCES = (1e-7, 0.1)


def read_geometry(given: Any, folder: Path, numbers: NumberReader) -> Geometry:
    """Raises InputError with the key of the first mistake. `given` holds only plain values."""
    table = checked_table(given, GEOMETRY_KEYS, "[geometry.materials]")
    listed = _shape_list(table)
    dimensions = _dimensions(listed)
    materials, boundaries, probes = {}, {}, {}
    for name, each in _named(table, "materials", example="brick = { conductivity = 0.8 }"):
        with under("materials", name):
            materials[name] = read_material(name, each, numbers, dimensions)
    for name, each in _named(table, "boundaries", example="outside = { temperature = 0, h = 25 }"):
        with under("boundaries", name):
            if name in materials:
                raise InputError("is also the name of a material. Rename one of them.")
            boundaries[name] = read_boundary(name, each, numbers, dimensions)
    for name, each in _named(table, "probes"):
        with under("probes", name):
            probes[name] = numbers.vector(each, f"the probe {name}", dimensions)
    flow = None
    if has_flow(table, materials, boundaries):
        boundaries = with_temperatures(boundaries, materials.values())
        flow = read_settings(table, _named(table, "zones"), numbers, dimensions)
    shapes, records, fills = [], [], [*materials, *boundaries]
    for index, each in enumerate(listed):
        with under("shapes", index):
            reader = ShapeReader(
                numbers, dimensions, fills, folder, f"shape {index + 1}", dimensions == 3 or bool(flow)
            )
            shapes.append(shape := reader.read(each))
            records.append(each | {"dxf": drawing_record(shape.outlines)} if shape.outlines else each)
    for name in boundaries:
        if all(each.fill != name for each in shapes):
            raise InputError(
                f'touches nothing, because no shape has fill = "{name}". Add one beside the body, '
                "or remove it.",
                key=("boundaries", name),
            )
    if not flow and not any(each.has_temperature for each in boundaries.values()):
        raise InputError(
            "no boundary has a temperature, so the body's temperature is not defined. "
            "Give one a temperature.",
            key=("boundaries",),
        )
    record = {**table, "shapes": records}
    return Geometry(dimensions, materials, boundaries, tuple(shapes), probes, _tolerance(table), record, flow)


def _shape_list(table: Mapping[str, Any]) -> list[Any]:
    listed = table.get("shapes")
    if not isinstance(listed, list) or not listed:
        raise InputError("write [[geometry.shapes]], with two brackets, above each shape.", key=("shapes",))
    if len(listed) > MOST_SHAPES:
        raise InputError(f"there are more than the limit of {MOST_SHAPES:,}. Remove some.", key=("shapes",))
    return listed


def _dimensions(shapes: list[Any]) -> int:
    """The first shape decides."""
    match shapes[0]:
        case {"box": [[_, _, _], *_]}:
            return 3
    return 2


def _named(table: Mapping[str, Any], key: str, example: str = "") -> Iterator[tuple[str, Any]]:
    """The entries of one of the tables. With an `example`, there must be some."""
    entries = table.get(key, {})
    if not isinstance(entries, Mapping):
        raise InputError(f"should be a table. Write [geometry.{key}], with its names below.", key=(key,))
    if example and not entries:
        raise InputError(f"missing. Add [geometry.{key}] with a line such as {example}.", key=(key,))
    if len(entries) > _MOST_NAMES:
        raise InputError(f"there are more than the limit of {_MOST_NAMES}. Remove some.", key=(key,))
    for name, entry in entries.items():
        if name == VOID or not name.strip() or not name.isprintable() or "/" in name:
            raise InputError(
                "cannot be a name here. Choose another, of letters, digits and _.", key=(key, name)
            )
        yield name, entry


def _tolerance(table: Mapping[str, Any]) -> float:
    with under("tolerance"):
        number = NumberReader(known=()).number(table.get("tolerance", 1e-3), "", "the tolerance")
        tolerance = number.given if isinstance(number.given, float) else number.given.value({})  # type: ignore[union-attr]
        if not (isinstance(tolerance, float) and _TOLERANCES[0] <= tolerance < _TOLERANCES[1]):
            raise InputError('should be at least 1e-7 and under 0.1. Write 0.1 % as 0.001, or as "0.1 %".')
        return tolerance
