"""The closed outlines on one layer of a DXF drawing. Arcs stay arcs, and curves become short lines."""

import logging
import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from optikit.errors import InputError, under, unknown
from optikit.files.quantities import read_quantity
from optikit.models.cad import library
from optikit.models.geometry.layout import MOST_POINTS, MOST_SHAPES, position_words
from optikit.models.geometry.reading.numbers import checked_table
from optikit.numerics.fem.outline import Outline, Ring, as_pairs

MOST_BYTES = 20_000_000
_PLAUSIBLE = (0.002, 20.0)  # m across
_MANY_INCHES = 100  # more suggests millimetres, drawn on a template in inches
_JOINED = 1e-5  # of the layer's size: ends that are closer than this meet
_CURVE_ERROR = 1e-4  # of a curve's size
_CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
_MOST_ENTITIES, _DEEPEST_BLOCK = 100_000, 10

_Path = list[tuple[complex, float]]
"""Points, each with the bulge of the side that leaves it. A closed path ends at its first point."""


def read_drawing(given: Any, folder: Path) -> tuple[Outline, ...]:
    """The outlines in m. `given` is a shape's `dxf` table, or what `drawing_record` made of it."""
    if isinstance(given, dict) and given.keys() == {"outlines"}:
        return tuple(
            tuple(Ring(np.array(ring)[:, :2] @ [1, 1j], np.array(ring)[:, 2]) for ring in each)
            for each in given["outlines"]
        )
    table = checked_table(given, ("file", "layer", "unit"), '{ file = "brick.dxf", layer = "clay" }')
    if not isinstance(table.get("file"), str):
        raise InputError('needs the name of a file, such as file = "brick.dxf".')
    with under("file"):
        document = _opened(folder / table["file"])
        entities = list(_entities(document.modelspace(), "0", 0, iter(range(_MOST_ENTITIES))))
    layers = sorted({layer for layer, _ in entities})
    with under("layer"):
        layer = _layer(table.get("layer"), layers, table["file"])
        paths = [_path(each) for name, each in entities if name.casefold() == layer.casefold()]
        rings = _rings([path for path in paths if len(path) > 1], f"layer {layer} of {table['file']}")
    size = np.ptp(as_pairs(np.concatenate([ring.flattened() for ring in rings])), axis=0).max()
    scale = _metres_per_unit(document, table, size)
    with under("layer"):
        return _nested([ring.moved(scale, 0) for ring in rings])


def drawing_record(outlines: Iterable[Outline]) -> dict[str, Any]:
    """The outlines as plain lists, so that a run can be drawn without the file."""
    return {
        "outlines": [
            [np.column_stack([as_pairs(ring.points), ring.bulges]).tolist() for ring in each]
            for each in outlines
        ]
    }


def _opened(path: Path) -> Any:
    if not path.is_file():
        raise InputError(f"no such file: {path}. Check the path.")
    if path.stat().st_size > MOST_BYTES:
        raise InputError(f"{path.name} is over the limit of {MOST_BYTES // 10**6} MB. Save only the section.")
    ezdxf, recover = library("ezdxf"), library("ezdxf.recover")
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    with suppress(Exception):  # ezdxf raises errors of many kinds on a damaged file
        return ezdxf.readfile(path)
    with suppress(Exception):
        if len((mended := recover.readfile(path)[0]).modelspace()):
            return mended
    raise InputError(
        f"{path.name} cannot be read as a DXF drawing. Save it from your CAD program as DXF, not DWG."
    )


def _entities(
    container: Iterable[Any], layer: str, depth: int, budget: Iterator[int]
) -> Iterator[tuple[str, Any]]:
    """Each curve with its layer. Within a block, layer 0 stands for the layer of the block's reference."""
    for entity in container:
        if next(budget, None) is None or depth > _DEEPEST_BLOCK:
            raise InputError(
                f"has more than the limit of {_MOST_ENTITIES:,} entities. Save only the section."
            )
        if entity.dxftype() in (*_CURVES, "INSERT"):
            own = layer if entity.dxf.layer == "0" else entity.dxf.layer
            if entity.dxftype() != "INSERT":
                yield own, entity
            elif entity.block() is not None:
                for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    yield from _entities(each.virtual_entities(), own, depth + 1, budget)


def _layer(wanted: Any, layers: list[str], file: str) -> str:
    if not layers:
        raise InputError(f"{file} holds no lines, arcs or curves. Draw the outlines in its model space.")
    if wanted is None and len(layers) > 1:
        raise InputError(f"missing. {file} has the layers {', '.join(layers)}. Name one of them.")
    if wanted is not None and str(wanted).casefold() not in map(str.casefold, layers):
        raise InputError(unknown(f"layer of {file}", str(wanted), layers))
    return layers[0] if wanted is None else str(wanted)


def _path(entity: Any) -> _Path:
    library("ezdxf.upright").upright(entity)  # a mirrored arc is stored as seen from below
    kind, values = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return [(complex(each.x, each.y), 0.0) for each in (values.start, values.end)]
    if kind in ("ARC", "CIRCLE"):
        start = values.start_angle if kind == "ARC" else 0
        sweep = math.radians((values.end_angle - start) % 360 or 360) if kind == "ARC" else 2 * math.pi
        angles = math.radians(start) + sweep * np.array([0, 0.5, 1])
        points = complex(values.center.x, values.center.y) + values.radius * np.exp(1j * angles)
        return [(point, math.tan(sweep / 8)) for point in points]
    if kind == "LWPOLYLINE":
        path = [(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
    elif kind == "POLYLINE":
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & 16]  # not a spline's frame
        path = [(complex(each.location.x, each.location.y), each.bulge) for each in drawn]
    else:
        size = np.ptp([tuple(each) for each in entity.flattening(math.inf, 8)], axis=0).max()
        return (
            [(complex(each.x, each.y), 0.0) for each in entity.flattening(_CURVE_ERROR * size)]
            if size
            else []
        )
    return path + path[:1] if entity.is_closed else path


def _rings(paths: list[_Path], where: str) -> list[Ring]:
    if sum(len(path) - 1 for path in paths) > MOST_POINTS:
        raise InputError(f"{where} has more than the limit of {MOST_POINTS:,} corners. Simplify it.")
    points = as_pairs(np.array([point for path in paths for point, _ in path] or [0j]))
    tolerance = _JOINED * np.ptp(points, axis=0).max()
    closed = [path for path in paths if abs(path[0][0] - path[-1][0]) <= tolerance]
    closed += _chained(
        [path for path in paths if abs(path[0][0] - path[-1][0]) > tolerance], tolerance, where
    )
    rings = []
    for path in closed:
        corners, bulges = (np.array(each) for each in zip(*path, strict=True))
        long = np.abs(np.diff(corners)) > tolerance
        bulges = np.where(np.abs(bulges) < 1e-6, 0.0, bulges)[:-1][long]
        if long.sum() > 2 or bulges.any():
            rings.append(Ring(corners[:-1][long], bulges))
    if not rings:
        raise InputError(f"{where} has no closed outline. Draw one.")
    return rings


def _chained(paths: list[_Path], tolerance: float, where: str) -> Iterator[_Path]:
    """Joins loose lines and arcs end to end. One that is drawn twice counts once."""
    if not paths:
        return
    ends = np.array([[path[0][0], path[-1][0]] for path in paths]).ravel()
    joints = [min(near) for near in KDTree(as_pairs(ends)).query_ball_point(as_pairs(ends), tolerance)]
    leaving: dict[int, list[tuple[int, int, _Path]]] = {}
    drawn = set()
    for number, path in enumerate(paths):
        first, last = joints[2 * number : 2 * number + 2]
        middle = np.mean([point for point, _ in path]) / (10 * tolerance)
        if (key := (*sorted((first, last)), round(middle.real), round(middle.imag))) not in drawn:
            drawn.add(key)
            backwards = [(path[at][0], -path[at - 1][1]) for at in reversed(range(len(path)))]
            leaving.setdefault(first, []).append((number, last, path))
            leaving.setdefault(last, []).append((number, first, backwards))
    for joint, options in leaving.items():
        if len(options) != 2:
            fault = "is open" if len(options) == 1 else "branches"
            raise InputError(
                f"an outline on {where} {fault} at {position_words(ends[joint])}. Make each outline one "
                "closed curve, and move other lines to another layer."
            )
    used = set()
    for joint in leaving:
        chain: _Path = []
        while unused := [each for each in leaving[joint] if each[0] not in used]:
            number, joint, path = unused[0]
            used.add(number)
            chain += path[:-1]
        if chain:
            yield chain + chain[:1]


def _metres_per_unit(document: Any, table: Any, size: float) -> float:
    if "unit" in table:
        with under("unit"):
            scale = read_quantity(f"1 {table['unit']}", "m") if str(table["unit"]).strip() else None
            if scale is None:
                raise InputError('should be a unit of length, such as "mm".')
            return scale
    units, code = library("ezdxf.units"), document.header.get("$INSUNITS", 0)
    remedy = f'Its outlines are {size:.4g} units across. Give the unit, as in unit = "mm".'
    try:
        scale, name = units.conversion_factor(code, units.M), units.unit_name(code).lower()
    except (TypeError, ValueError, IndexError):
        raise InputError(f"{table['file']} does not state its unit. {remedy}") from None
    imperial_by_default = code == units.IN and (
        document.header.get("$MEASUREMENT", 0) == 1 or size > _MANY_INCHES
    )
    if imperial_by_default or not _PLAUSIBLE[0] <= size * scale <= _PLAUSIBLE[1]:
        raise InputError(
            f"the unit of {table['file']} may be wrong. It states {name}, "
            f"which makes it {size * scale:.3g} m across. {remedy}"
        )
    return scale


def _nested(rings: list[Ring]) -> tuple[Outline, ...]:
    """A ring within another is its hole, and a ring within that hole is filled again."""
    if len(rings) > MOST_SHAPES:
        raise InputError(f"has more than the limit of {MOST_SHAPES:,} outlines. Simplify it.")
    polygons = np.array([shapely.make_valid(shapely.Polygon(as_pairs(each.flattened()))) for each in rings])
    areas = shapely.area(polygons)
    outer, inner = shapely.STRtree(polygons).query(polygons, "intersects")
    within = shapely.area(shapely.intersection(polygons[outer], polygons[inner])) >= 0.9999 * areas[inner]
    outer, inner = outer[within], inner[within]
    same = areas[inner] >= 0.9999 * areas[outer]
    kept = np.setdiff1d(np.arange(len(rings)), inner[same & (inner > outer)])
    counted = ~same & np.isin(outer, kept) & np.isin(inner, kept)
    outer, inner = outer[counted], inner[counted]
    depths = np.bincount(inner, minlength=len(rings))
    return tuple(
        (rings[at], *(rings[hole] for hole in inner[outer == at] if depths[hole] == depths[at] + 1))
        for at in kept
        if depths[at] % 2 == 0
    )
