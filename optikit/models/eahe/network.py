"""A duct tree from the user's own list of ducts."""

import math
from collections.abc import Mapping
from typing import Any

from optikit.errors import InputError
from optikit.models.eahe.geometry import NO_WALL, Duct, PipeWall
from optikit.models.eahe.lines import Point
from optikit.models.entries import refuse_too_many, refuse_unknown_keys, require_keys

MAX_DUCTS = 100
MAX_COORDINATE, MAX_DEPTH = 10_000.0, 50.0  # m
KEYS = ("name", "start", "parent", "end", "diameter", "fitting_loss")
EXAMPLE = (
    {"name": "trunk", "start": [0, 0, 3], "end": [8, 0, 3], "diameter": 0.125},
    {"name": "main", "parent": "trunk", "end": [20, 5, 3], "diameter": 0.11},
    {"name": "spur", "parent": "trunk", "end": [8, -9, 3], "diameter": 0.09},
)


def read_ducts(entries: Any, wall: PipeWall = NO_WALL) -> list[Duct]:
    """The ducts of a list of tables like EXAMPLE. Raises InputError naming the one at fault."""
    if not isinstance(entries, list | tuple) or not entries:
        raise InputError(
            "ducts is a list of tables, such as "
            '[{ name = "trunk", start = [0, 0, 3], end = [30, 0, 3], diameter = 0.11 }].',
            key=("ducts",),
        )
    refuse_too_many("ducts", entries, MAX_DUCTS)
    ducts: list[Duct] = []
    for number, entry in enumerate(entries, 1):
        try:
            ducts.append(_duct(entry, ducts, wall))
        except InputError as error:
            name = entry.get("name") if isinstance(entry, Mapping) else None
            place = f"duct {number}" + (f" ({name!r})" if isinstance(name, str) else "")
            raise InputError(f"{place}: {error.problem}", key=("ducts",)) from None
    return ducts


def _duct(entry: Any, earlier: list[Duct], wall: PipeWall) -> Duct:
    if not isinstance(entry, Mapping):
        raise InputError(f"it must be a table with a name, an end and a diameter, not {entry!r}.")
    _check_keys(entry, first=not earlier)
    name, names = entry["name"], [duct.name for duct in earlier]
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"name takes text in quotes, not {name!r}.")
    if name in names:
        raise InputError("an earlier duct has that name. Give each duct its own name; ducts cannot rejoin.")
    if earlier and entry["parent"] not in names:
        raise InputError(
            f"its parent {entry['parent']!r} is not listed before it. Name one of: {', '.join(names)}."
        )
    parent = names.index(entry["parent"]) if earlier else None
    start = _point(entry, "start") if parent is None else earlier[parent].end
    end = _point(entry, "end")
    if math.dist(start, end) == 0:
        raise InputError("it ends where it starts. Move its end.")
    loss = _number(entry["fitting_loss"], "fitting_loss", 0, 1000) if "fitting_loss" in entry else None
    return Duct(name, start, end, _number(entry["diameter"], "diameter, in m,", 0.005, 5), parent, loss, wall)


def _check_keys(entry: Mapping[str, Any], first: bool) -> None:
    refuse_unknown_keys(entry, KEYS)
    if first and ("parent" in entry or "fitting_loss" in entry):
        raise InputError("the first duct is the inlet. Give it a start, and no parent or fitting_loss.")
    if not first and "start" in entry:
        raise InputError("only the first duct has a start. Name the duct that feeds this one as its parent.")
    require_keys(entry, ("name", "start" if first else "parent", "end", "diameter"))


def _point(entry: Mapping[str, Any], key: str) -> Point:
    value = entry[key]
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise InputError(f"{key} takes [x, y, depth] in m, not {value!r}.")
    return (
        _number(value[0], f"the x of {key}", -MAX_COORDINATE, MAX_COORDINATE),
        _number(value[1], f"the y of {key}", -MAX_COORDINATE, MAX_COORDINATE),
        _number(value[2], f"the depth of {key}, positive downwards,", 0, MAX_DEPTH),
    )


def _number(value: Any, what: str, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"{what} takes a number from {low:g} to {high:g}, not {value!r}.")
    return float(value)
