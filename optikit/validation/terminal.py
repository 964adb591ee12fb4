"""Printing cases as they are rerun, within 80 columns."""

import textwrap
from collections.abc import Sequence

from optikit.validation.catalogue import Result, rerun
from optikit.validation.record import FAR, Case, Row
from optikit.validation.text import HEADERS, cells, explanations, tally

_WIDTH, _FIGURE = 80, 32


def _say(text: str, indent: str = "  ") -> None:
    print(textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent), flush=True)


def _line(figure: str, values: Sequence[str]) -> None:
    *above, last = textwrap.wrap(figure, _FIGURE, initial_indent="  ", subsequent_indent="    ") or [""]
    reference, ours, error, tolerance, verdict = values
    line = f"{last:{_FIGURE}}{reference:>9} {ours:>8} {error:>8} {tolerance:>9}  {verdict}"
    print(*above, line, sep="\n", flush=True)


def print_case(family: str, case: Case, slow: bool) -> Result:
    headed = False

    def show(row: Row) -> None:
        nonlocal headed
        if not headed:
            _say(case.source)
            _line("", HEADERS)
            headed = True
        _line(row.figure, cells(row))

    _say(f"{family}: {case.title}", "")
    result = rerun(family, case, slow, show)
    for _, why in explanations(result):
        _say(f"Known miss: {why}")
    if result.skipped:
        _say(f"Skipped. {result.skipped}")
    if result.failed:
        _say(f"FAILED: {result.failed}")
    print()
    return result


def print_summary(results: Sequence[Result]) -> None:
    count = tally(results)
    _say(
        f"Figures: {count['met']} met, {count['compared']} compared without a tolerance, "
        f"{count['known miss']} known misses, {count['new miss']} new.",
        "",
    )
    _say(f"Cases: {count['skipped']} skipped, {count['failed']} failed.", "")
    _say(f"A figure with no tolerance counts as a miss when it is over {100 * FAR:g} % off.", "")
    for result in results:
        if not result.sound:
            _say(f"{'FAILED' if result.failed else 'NEW MISS'} in {result.family}: {result.case.title}", "")
