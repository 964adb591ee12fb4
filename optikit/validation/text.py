"""Results as words and rounded numbers, the same in the terminal and in the manual."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any, get_args

from optikit.validation.catalogue import Result
from optikit.validation.record import Row, Verdict

HEADERS = ("reference", "ours", "error", "tolerance", "verdict")
_MARKS = {"known miss": "MISS", "new miss": "NEW MISS"}


def _number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def cells(row: Row) -> tuple[str, ...]:
    """Under HEADERS."""
    sign = "" if row.reference is None or not row.error else "+"
    if row.relative:
        error = f"{100 * row.error:{sign}z.{0 if abs(row.error) >= 1 else 1}f} %"
    else:
        # Two places finer than the tolerance: more would be the solvers' noise.
        places = max(0, 1 - math.floor(math.log10(row.tolerance / 2))) if row.tolerance else 0
        error = f"{row.error:{sign}z.{places}f}"
    if row.tolerance is None:
        tolerance = "in mean" if row.averaged else "none"
    else:
        tolerance = f"{100 * row.tolerance:g} %" if row.relative else f"{row.tolerance:g}"
    return _number(row.reference), _number(row.ours), error, tolerance, _MARKS.get(row.verdict, row.verdict)


def explanations(result: Result) -> list[tuple[list[str], str]]:
    """The case's known misses: each reason, after the figures that it covers."""
    figures: dict[str, list[str]] = {}
    for row in result.rows:
        if row.verdict == "known miss":
            figures.setdefault(row.explanation, []).append(row.figure)
    return [(names, why) for why, names in figures.items()]


def tally(results: Iterable[Result]) -> dict[str, int]:
    """Figures by verdict, then the cases that were skipped or failed."""
    results = list(results)
    figures = Counter(row.verdict for result in results for row in result.rows)
    return {verdict: figures[verdict] for verdict in get_args(Verdict)} | {
        "skipped": sum(bool(result.skipped) for result in results),
        "failed": sum(bool(result.failed) for result in results),
    }


def as_data(result: Result) -> dict[str, Any]:
    """For JSON, which has no NaN."""

    def finite(value: float | None) -> float | None:
        return value if value is not None and math.isfinite(value) else None

    rows = [
        {"figure": row.figure}
        | {name: finite(getattr(row, name)) for name in ("reference", "ours", "error", "tolerance")}
        | {"relative": row.relative, "verdict": row.verdict}
        | {"explanation": row.explanation if row.verdict == "known miss" else None}
        for row in result.rows
    ]
    return {
        "family": result.family,
        "title": result.case.title,
        "source": result.case.source,
        "skipped": result.skipped or None,
        "failed": result.failed or None,
        "rows": rows,
    }
