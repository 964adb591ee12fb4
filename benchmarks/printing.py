"""Markdown tables for the manual, chosen by name on the command line."""

import sys
from collections.abc import Callable, Mapping


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def print_tables(tables: Mapping[str, Callable[[], bool | None]]) -> int:
    """Those named, or all. Returns the exit status: 1 if any returned False, for a missed target."""
    if unknown := set(sys.argv[1:]) - tables.keys():
        sys.exit(f"No table named {', '.join(sorted(unknown))}. Choose from: {', '.join(tables)}.")
    passed = [table() is not False for name, table in tables.items() if name in (sys.argv[1:] or tables)]
    return 0 if all(passed) else 1
