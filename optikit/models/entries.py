"""Checks shared by the inputs that take a list of tables: ducts, cavities and a wall's layers."""

from collections.abc import Collection, Iterable, Mapping, Sized
from typing import Any

from optikit.errors import InputError, unknown


def refuse_too_many(name: str, entries: Sized, most: int) -> None:
    """`name` is the input's, a plural such as "ducts"."""
    if len(entries) > most:
        raise InputError(f"{len(entries)} {name} are too many. Give at most {most}.", key=(name,))


def refuse_unknown_keys(entry: Mapping[str, Any], known: Collection[str]) -> None:
    for key in entry:
        if key not in known:
            raise InputError(unknown("key", str(key), known))


def require_keys(entry: Mapping[str, Any], keys: Iterable[str]) -> None:
    for key in keys:
        if key not in entry:
            raise InputError(f"{key} is missing. Add it.")
