"""Every reference case by family, and rerunning one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from optikit.errors import InputError, OptikitError, unknown
from optikit.validation import block, conduction, eahe, flow, room, shaft, steckler, wall, zone
from optikit.validation.record import Case, Row, Skipped


def cases(families: Iterable[str] = (), steckler_file: Path | None = None) -> list[tuple[str, Case]]:
    """The cases of these families, or of all, each with its family's name."""
    known = {
        "numerics": (*conduction.CASES, *flow.CASES),
        "eahe": eahe.CASES,
        "block": block.CASES,
        "wall": (*wall.CASES, *zone.CASES),
        "room": room.CASES,
        "shaft": (*shaft.CASES, steckler.case(steckler_file)),
    }
    chosen = list(dict.fromkeys(families)) or list(known)
    for name in chosen:
        if name not in known:
            raise InputError(unknown("family", name, known))
    return [(name, case) for name in chosen for case in known[name]]


@dataclass
class Result:
    family: str
    case: Case
    rows: list[Row] = field(default_factory=list)
    skipped: str = ""
    failed: str = ""
    """Each says why, or is empty."""

    @property
    def sound(self) -> bool:
        return not self.failed and all(row.verdict != "new miss" for row in self.rows)


def rerun(family: str, case: Case, slow: bool = True, show: Callable[[Row], None] | None = None) -> Result:
    """`show` is given each row as soon as it is known. A solver that fails ends its own case only."""
    result = Result(family, case)
    if case.cost != "quick" and not slow:
        result.skipped = f"It {'is slow' if case.cost == 'slow' else 'takes a minute or more'}: add --all."
        return result
    try:
        for row in map(case.explained, case.rerun()):
            result.rows.append(row)
            if show:
                show(row)
    except Skipped as reason:
        result.skipped = str(reason)
    except OptikitError as error:
        result.failed = str(error) or type(error).__name__
    return result
