"""docs/validation.csv and its summary hold what the cases give today."""

import os
import re
import runpy
import sysconfig
from decimal import Decimal
from pathlib import Path

import pytest
from outside_programs import not_installed

from optikit.validation import record
from optikit.validation.catalogue import cases, known_misses, rerun

MAKER = runpy.run_path(str(Path(__file__).parents[2] / "docs/make_validation.py"))
RECORDED = MAKER["recorded"]()
CASES = cases(steckler_file=MAKER["STECKLER"] if MAKER["STECKLER"].exists() else None)
NUMBER = re.compile(r"([+-]?\d[\d,]*(?:\.\d+)?)( %)?")
REMEDY = "run python docs/make_validation.py"


def rounds_alike(written, fresh):
    """Within one of the last place printed, since other machines round the solvers' sums differently."""
    matches = NUMBER.fullmatch(written), NUMBER.fullmatch(fresh)
    if not all(matches):
        return written == fresh
    old, new = (Decimal(each[1].replace(",", "")) for each in matches)
    place = min(old.as_tuple().exponent, new.as_tuple().exponent)
    return abs(old - new) <= max(Decimal(10) ** place, abs(old) / 2000)


def stale_rows(written, fresh):
    def current(old, new):
        return all(
            rounds_alike(old[name], new[name])
            if name in ("reference", "ours", "error")
            else old[name] == new[name]
            for name in MAKER["COLUMNS"]
        )

    return [pair for pair in zip(written, fresh, strict=True) if not current(*pair)]


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        ({"ours": "8.846"}, False),
        ({"ours": "8.855"}, True),
        ({"error": "+0.7 %"}, True),
        ({"tolerance": "2 %"}, True),
    ],
)
def test_rounding_is_forgiven_and_no_more(change, stale):
    row = dict(zip(MAKER["COLUMNS"], ("Cavity", "Nu", "8.8", "8.845", "+0.5 %", "1 %", "met"), strict=True))
    assert bool(stale_rows([row], [row | change])) == stale


def test_the_page_summarises_every_case():
    assert list(RECORDED) == [case.title for _, case in CASES], REMEDY
    page = MAKER["PAGE"].read_text(encoding="utf-8").split(MAKER["BEGIN"])[1].split(MAKER["END"])[0]
    assert page.strip() == MAKER["summary"](CASES, RECORDED), REMEDY


def test_the_summary_shows_a_miss_before_a_larger_error_that_is_met():
    def row(figure, error, tolerance, verdict):
        return {"figure": figure, "error": error, "tolerance": tolerance, "verdict": verdict}

    rows = [row("flow", "+20.0 %", "25 %", "met"), row("lag, h", "-1.1", "1", "MISS")]
    assert MAKER["case_lines"](CASES[0][1], rows) == [f"| {CASES[0][1].title} | 1 of 2 | lag, h | -1.1 |"]


def test_the_recorded_misses_are_those_of_the_tables():
    def value(row):
        number = NUMBER.fullmatch(row["ours"] or row["error"])
        return float(number[1].replace(",", "")) / (100 if number[2] else 1)

    written = {
        (title, row["figure"]): value(row)
        for title, rows in RECORDED.items()
        for row in rows
        if row["verdict"] == "MISS"
    }
    recorded = {
        (title, figure): miss.expected
        for title, each in known_misses().items()
        for figure, miss in each.items()
    }
    assert recorded == pytest.approx(written, rel=record.MOST_DRIFT)


def test_at_most_ten_misses_are_unexplained():
    reasons = [miss.reason for each in known_misses().values() for miss in each.values()]
    assert sum(reason.startswith("Unexplained.") for reason in reasons) <= 10


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "case"), [pytest.param(*each, id=each[1].title) for each in CASES if each[1].cost != "minutes"]
)
def test_the_table_is_current(family, case, monkeypatch):
    monkeypatch.setenv("PATH", os.environ["PATH"] + os.pathsep + sysconfig.get_path("scripts"))
    result = rerun(family, case)
    if result.skipped:
        (pytest.skip if "--steckler" in result.skipped else not_installed)(result.skipped)
    assert result.passed, result.failed or [row for row in result.rows if row.verdict == "new miss"]
    assert {row.figure for row in result.rows if row.verdict == "known miss"} == set(case.known_misses)
    assert stale_rows(RECORDED[case.title], MAKER["figures"](result)) == [], REMEDY
