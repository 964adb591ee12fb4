"""Which of the numbers in a program's file an output means."""

from dataclasses import dataclass, field
from typing import TypeVar

from optikit.errors import SolverFailed

T = TypeVar("T")


@dataclass(frozen=True)
class Selection:
    """An output's optional keys, as docs/outside-solvers.md describes them."""

    after: tuple[str, ...] = ()
    table: int | None = None
    row: str | int | None = None
    component: str | int | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Found:
    """The text of one number, or of a vector, as a reader found it."""

    text: str
    fault: str = ""
    """Why it cannot be trusted. This fails a design only if the value is used."""
    is_parsed: bool = False
    """Whether the format has fixed its decimal mark as the point, as JSON does for its numbers."""


@dataclass(frozen=True)
class Series:
    """All that a reader found for one output, in the file's order."""

    values: list[Found]
    neighbours: list[str] = field(default_factory=list)
    """Other cells of the same table, which may show its decimal mark."""
    usual_mark: str = "."


def text_after(text: str, titles: tuple[str, ...]) -> str:
    """What follows each title in turn. A line that is only the title goes before one that contains it."""
    for title in titles:
        if title not in text:
            raise SolverFailed(f"the text {title!r}, given in `after`, was not found. Copy it from the file.")
        lines = text.split("\n")
        whole = next((n for n, line in enumerate(lines) if line.strip(' \t,;"#') == title), None)
        text = text.partition(title)[2] if whole is None else "\n".join(lines[whole + 1 :])
    return text


def numbered(items: list[T], number: int, noun: str) -> T:
    """Counted from 1, or from -1 at the end."""
    if abs(number) > len(items):
        raise SolverFailed(f"there is no {noun} {number}, only {len(items)}. Change `{noun}`.")
    return items[number - 1 if number > 0 else number]


def several_tables(what: str) -> SolverFailed:
    return SolverFailed(
        f'{what} occurs in several tables. Choose one with after = "its title", '
        "or with table = 1 for the first or -1 for the last."
    )
