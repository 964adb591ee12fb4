"""Reruns every reference case, and rewrites validation.csv and the summary in validation.md.

    python docs/make_validation.py [STECKLER.csv] [--family NAME]...

It takes about ten minutes. With `--family`, only those families are rerun. The text above and below the
page's two markers is kept.
"""

import argparse
import csv
import os
import re
import sys
import sysconfig
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from optikit.validation.catalogue import CaseResult, cases, rerun
from optikit.validation.record import DEFAULT_TOLERANCE, KnownMiss, ReferenceCase
from optikit.validation.text import HEADERS, cells

PAGE = Path(__file__).with_name("validation.md")
FIGURES = PAGE.with_suffix(".csv")
COLUMNS = ("case", "figure", *HEADERS)
BEGIN, END = "<!-- From here, written by make_validation.py. -->", "<!-- To here. -->"
STECKLER = Path(__file__).resolve().parents[2] / "shared/outside/steckler.csv"
FAMILIES = {
    "numerics": "Solvers",
    "eahe": "Earth-air heat exchangers",
    "block": "Hollow blocks",
    "wall": "Walls",
    "room": "Ventilated rooms",
    "shaft": "Smoke shafts",
}

Figure = dict[str, str]
"""A row of validation.csv."""


def figures(result: CaseResult) -> list[Figure]:
    return [
        dict(zip(COLUMNS, (result.case.title, row.figure, *cells(row)), strict=True)) for row in result.rows
    ]


def recorded() -> dict[str, list[Figure]]:
    """The rows of validation.csv, by the case's title."""
    found: dict[str, list[Figure]] = {}
    with FIGURES.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            found.setdefault(row["case"], []).append(row)
    return found


def share_of_tolerance(row: Figure) -> float:
    tolerance = f"{100 * DEFAULT_TOLERANCE}" if row["tolerance"] == "none" else row["tolerance"]
    error, allowed = (abs(float(each.removesuffix(" %"))) for each in (row["error"], tolerance))
    return error / allowed if allowed else error


def case_lines(case: ReferenceCase, rows: Sequence[Figure]) -> list[str]:
    """They give the errors that sum up many points, and the error that is largest for its tolerance."""
    worst = max((row for row in rows if row["tolerance"] != "in mean"), key=share_of_tolerance)
    shown = [row for row in rows if row is worst or re.search("RMS|mean error", row["figure"])]
    start = f"| {case.title} | {sum(row['verdict'] == 'MISS' for row in rows)} of {len(rows)}"
    return [
        f"{'| |' if index else start} | {row['figure']} | {row['error']} |" for index, row in enumerate(shown)
    ]


def sentences(text: str) -> list[str]:
    return re.split(r"(?<=\.)(?<!et al\.) ", text)


def cause(miss: KnownMiss) -> str:
    """The reason without its evidence."""
    first, *rest = sentences(miss.reason)
    return f"{rest[0]} We do not know why." if first == "Unexplained." else first


def notes(group: Sequence[ReferenceCase]) -> Iterator[str]:
    """Each case's source, without the sentences of the case before it. Then each cause of a miss, once."""
    yield "The cases come from these sources:\n"
    before: list[str] = []
    for case in group:
        if new := [each for each in sentences(case.source) if each not in before]:
            yield f"- *{case.title}.* {' '.join(new)}"
        before = sentences(case.source)
    causes: dict[str, str] = {}
    for case in group:
        for miss in case.known_misses.values():
            causes.setdefault(cause(miss), case.title)
    if causes:
        yield "\nThese are the reasons for the misses, each under the first case that it affects:\n"
        yield from (f"- *{title}.* {text}" for text, title in causes.items())


def summary(all_cases: Sequence[tuple[str, ReferenceCase]], rows: dict[str, list[Figure]]) -> str:
    verdicts = Counter(row["verdict"] for own in rows.values() for row in own)
    parts = [
        f"Of {verdicts.total()} figures, {verdicts['met']} are met, {verdicts['compared']} are compared and "
        f"{verdicts['MISS']} are missed."
    ]
    for family, name in FAMILIES.items():
        group = [case for own, case in all_cases if own == family]
        table = ["| case | missed | figure | error |", "|---|--:|---|--:|"]
        table += [line for case in group for line in case_lines(case, rows[case.title])]
        parts += [f"## {name}", "\n".join(table), "\n".join(notes(group))]
    return "\n\n".join(parts)


def write(results: Iterable[CaseResult]) -> None:
    known = (recorded() if FIGURES.exists() else {}) | {each.case.title: figures(each) for each in results}
    rows = {case.title: known[case.title] for _, case in cases()}
    with FIGURES.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(row for own in rows.values() for row in own)
    text = PAGE.read_text(encoding="utf-8")
    above, below = text[: text.index(BEGIN)], text[text.index(END) :]
    PAGE.write_text("\n\n".join([above + BEGIN, summary(cases(), rows), below]), encoding="utf-8")


def main() -> None:
    os.environ["PATH"] += os.pathsep + sysconfig.get_path("scripts")  # the dev extra puts CFAST there
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steckler", nargs="?", type=Path, default=STECKLER)
    parser.add_argument("--family", action="append", choices=FAMILIES)
    arguments = parser.parse_args()
    results = []
    for family, case in cases(arguments.family or (), arguments.steckler):
        print(f"{family}: {case.title}", flush=True)
        results.append(result := rerun(family, case))
        if result.skipped or not result.passed:
            why = (
                result.skipped
                or result.failed
                or "A figure is newly missed: mend it, or record it in known_misses.toml."
            )
            sys.exit(f"{why} The page is left as it was.")
    write(results)


if __name__ == "__main__":
    main()
