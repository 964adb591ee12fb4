"""OpenFOAM's files, read with foamlib, and their entries found by a path like boundaryField.inlet.value."""

import gzip
import tempfile
import warnings
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from optikit.errors import InputError, unknown

Step = str | int
"""A keyword in a dictionary, or a place in a list, counted from 0."""


def unpacked(name: str, content: bytes) -> bytes:
    """A file's content without its compression and its byte-order mark."""
    try:
        return (gzip.decompress(content) if name.endswith(".gz") else content).removeprefix(b"\xef\xbb\xbf")
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name} is not a complete gzip file. Restore it.") from None


def parse(name: str, content: bytes) -> Mapping[Any, Any]:
    """The entries of a file. Data without a keyword, as in a mesh's files, stands under None."""
    with _foamlib(name) as foam_file:
        entries = foam_file.loads(unpacked(name, content), include_header=True)
    return entries if isinstance(entries, Mapping) else {None: entries}


def resolve(entries: Any, path: str) -> tuple[Step, ...]:
    """The steps to an entry. A keyword may hold dots itself, so the longest one that fits is taken."""
    steps: list[Step] = []
    rest = path
    while True:
        children = _children(entries)
        fitting = [name for name in children if rest == name or rest.startswith(f"{name}.")]
        if not fitting:
            raise InputError(_missing(entries, children, path.removesuffix(rest).rstrip("."), rest))
        name = max(fitting, key=len)
        steps += children[name]
        entries = value_at(entries, children[name])
        if rest == name:
            return tuple(steps)
        rest = rest[len(name) + 1 :]


def value_at(entries: Any, steps: Sequence[Step]) -> Any:
    for step in steps:
        entries = entries[step]
    return entries


def with_words(name: str, content: bytes, words: Mapping[tuple[Step, ...], str]) -> bytes:
    """The file, unpacked, with a word in place of each of these entries' values."""
    entries = parse(name, content)
    changed: dict[tuple[Step, ...], Any] = {}
    for steps, word in words.items():
        # foamlib sets a dictionary's entries in place. A list is written again as a whole.
        depth = next((index for index, step in enumerate(steps) if isinstance(step, int)), len(steps))
        outer = steps[:depth]
        changed[outer] = _replaced(changed.get(outer, value_at(entries, outer)), steps[depth:], word)
    with tempfile.TemporaryDirectory() as folder, _foamlib(name) as foam_file:
        copy = Path(folder) / Path(name.removesuffix(".gz")).name
        copy.write_bytes(unpacked(name, content))
        with foam_file(copy) as file:
            for outer, value in changed.items():
                file[outer] = value
        return copy.read_bytes()


def _replaced(value: Any, steps: Sequence[Step], word: str) -> Any:
    if not steps:
        return word
    copy: Any = value.tolist() if isinstance(value, np.ndarray) else value
    copy = list(copy) if isinstance(copy, list | tuple) else copy.copy()
    copy[steps[0]] = _replaced(copy[steps[0]], steps[1:], word)
    return tuple(copy) if isinstance(value, tuple) else copy


def _children(entries: Any) -> dict[str, tuple[Step, ...]]:
    """A list's items go by their number from 1, and also by name where one item alone has that name."""
    if isinstance(entries, Mapping):
        keys = [key for key in entries if key and key[0] not in "#$" and key != "FoamFile"]
        return {key.strip('"'): (key,) for key in keys} | {key: (key,) for key in keys}
    if not isinstance(entries, list | tuple):
        return {}
    names = [item[0] if _is_named(item) else None for item in entries]
    return {name: (index, 1) for index, name in enumerate(names) if name and names.count(name) == 1} | {
        str(index + 1): (index, 1) if name else (index,) for index, name in enumerate(names)
    }


def _is_named(item: Any) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str)


def _missing(entries: Any, children: Mapping[str, Any], parent: str, rest: str) -> str:
    name = rest.partition(".")[0]
    if parent and not children and not isinstance(entries, Mapping):
        return f"{parent} is one value, with no entry {name!r} inside it. Set {parent} as a whole."
    problem = unknown("entry", name, [each for each in children if each[0] != '"'][:60])
    if isinstance(entries, Mapping) and any(key and key[0] in "#$" for key in entries):
        problem += (
            " An entry that comes from an #include or a $macro must be set in the place where it is defined."
        )
    return f"in {parent}, {problem}" if parent else problem


@contextmanager
def _foamlib(name: str) -> Iterator[Any]:
    try:
        from foamlib import FoamFile
    except ImportError:
        raise InputError(
            'OpenFOAM cases need foamlib. Install it with: pip install "optikit-thermal[openfoam]"'
        ) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # it warns of repeated entries, which OpenFOAM accepts
            yield FoamFile
    except InputError:
        raise
    except (ValueError, TypeError, RecursionError) as error:
        lines = str(error).splitlines() or [""]
        detail = lines[0].rstrip(":") + (f" ({lines[-1]})" if len(lines) > 1 else "")
        raise InputError(
            f"foamlib cannot read {name}: {detail[:200]}. Correct or simplify that entry."
        ) from None
