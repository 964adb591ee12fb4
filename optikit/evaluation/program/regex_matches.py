"""What a regular expression captures in a program's log or report."""

import re
from bisect import bisect_right
from pathlib import PurePosixPath

from optikit.evaluation.program.selection import Found, Selection, Series, numbered, several_tables

Match = re.Match[str]

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".htm", ".html")
_BLOCK_START = re.compile(r"(?:\A|\n[ \t,;]*\n)\s*")
_MORE_DIGITS = re.compile(r"\d|\.\d|\.?[eEdD][-+]?\d|[\xa0\u202f\u2009'’]\d{3}")
_PART = "the pattern captures only a part of a number. Capture all of it, as (\\S+) does."
_SPACED = (
    "the number may continue after a space, as 1 234 does. If so, capture all of it and give `decimal`. "
    "If not, put \\s on both sides of the group."
)


def read_matches(text: str, pattern: str, selection: Selection, reduce: str | None, file: str) -> Series:
    matches = [match for match in re.finditer(pattern, text, re.MULTILINE) if (match[1] or "").strip()]
    end = len(text)
    if matches and (reduce is None or selection.after or selection.table):
        tables = _by_block(text, matches)
        chosen = matches
        if selection.table:
            chosen = numbered(list(tables.values()), selection.table, "table")
        elif _are_tables(text, tables, PurePosixPath(file.lower())):
            if selection.after:
                chosen = next(iter(tables.values()))
            elif len({match[1] for match in matches}) > 1:
                raise several_tables("the pattern")
        end = end if chosen[-1] is matches[-1] else chosen[-1].end()
        matches = chosen
    found = {match.start(1): _found(match, selection) for match in matches}
    if matches:
        start = matches[0].start() if selection.table else 0
        found = _passed_over(matches[-1], start, end) | found
    return Series([found[place] for place in sorted(found)])


def _by_block(text: str, matches: list[Match]) -> dict[int, list[Match]]:
    """By where their block of lines starts. Empty lines separate blocks."""
    starts = [each.end() for each in _BLOCK_START.finditer(text)]
    blocks: dict[int, list[Match]] = {}
    for match in matches:
        blocks.setdefault(starts[max(bisect_right(starts, match.start(1)) - 1, 0)], []).append(match)
    return blocks


def _are_tables(text: str, blocks: dict[int, list[Match]], file: PurePosixPath) -> bool:
    """A report's tables each have their own title or header. The steps of an iteration look alike."""
    if len(blocks) < 2 or file.suffix in _TABLE_SUFFIXES:
        return len(blocks) > 1
    titles = [_line_at(text, start) for start in blocks]
    rows = [_line_at(text, matches[0].start(1)) for matches in blocks.values()]
    if len({re.sub(r"[-+\d.\s]+(?:e[-+]\d+)?", "", title) for title in titles}) < len(titles):
        return False
    if any(title == row for title, row in zip(titles, rows, strict=True)):
        return False
    if "log" not in file.name and file.suffix != ".out":
        return True
    return all(re.search(r"[,;|\t]|\S  +\S", row) and "=" not in row for row in rows) and not any(
        re.search(r"(?<!\w)\d", title) for title in titles
    )


def _line_at(text: str, place: int) -> str:
    end = text.find("\n", place)
    return text[text.rfind("\n", 0, place) + 1 : end if end >= 0 else None]


def _found(match: Match, selection: Selection) -> Found:
    captured = match[1]
    if selection.decimal and re.fullmatch(r"\s*[-+]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?\s*", captured):
        captured = captured if selection.component else captured.replace(" ", "")
    return Found(captured, _cut_before(match) or _cut_after(match, selection.decimal))


def _cut_before(match: Match) -> str:
    """A sign or digits in front of the group, which the pattern does not spell out."""
    before = match.string[max(match.start(1) - 3, 0) : match.start(1)]
    if not re.match(r"[-+.]?\d", match[1]) or re.search(r"(?:-\]?\??|\\\.|\d|\})\((?!\?)", match.re.pattern):
        return ""
    if not match[1][0].isdigit():
        return _PART if re.search(r"\d[eEdD]$" if match[1][0] != "." else r"[-−\d]$", before) else ""
    if re.search(r"(?:\d|(?<![.a-zA-Z])\.|\d[eEdD][-+]?|(?<![\w-])[-−])$", before):
        return _PART
    if match.start() == match.start(1) and re.match(r"\d{3}(?!\d)", match[1]):
        lead = match.string[max(match.start(1) - 7, 0) : match.start(1)]
        if re.search(r"(?:^|[=:] ?| )-?\d{1,3}[ \xa0\u202f'’]$", lead):
            return _SPACED
    return _PART if re.search(r"\d,$", before) and _may_hold_comma(match) else ""


def _cut_after(match: Match, decimal: str | None) -> str:
    after = match.string[match.end(1) : match.end(1) + 12]
    captured = match[1]
    if not re.search(r"\d[.,]?[eEdD]?$", captured) or re.search(r"\)\\\.|\}\)", match.re.pattern):
        return ""
    if _MORE_DIGITS.match(after) or (captured[-1] in "eEdD" and re.match(r"[-+]\d", after)):
        return _PART
    if "." in captured and re.match(r"[-+]\d{3}(?![\d.])", after):
        return _PART
    if re.fullmatch(r"[-+]?\d+|[-+]?\d{1,3}(?:\.\d{3})+", captured) and _may_hold_comma(match):
        rest = r",\d{3}(?!\d)" if decimal == "." else r",\d+(?![.\d])|,\d{3}\.\d"
        if re.match(rest, after):
            return _PART
    if match.end(1) == match.end() and re.fullmatch(r"[-+]?[1-9]\d{0,2}", captured):
        return _SPACED if re.match(r" \d{3}(?!\d)", after) else ""
    return ""


def _may_hold_comma(match: Match) -> bool:
    """A pattern that speaks of commas takes them for separators."""
    return "," not in re.sub(r"\{\d*,\d*\}", "", match.re.pattern)


def _passed_over(match: Match, start: int, end: int) -> dict[int, Found]:
    """Values with the same label that a pattern of digits does not match: NaN, overflow or a negative one."""
    label = match.string[match.start() : match.start(1)]
    if not re.search(r"[^\W\d]", label) or len(label) > 200:
        return {}
    words = r"\s+".join(map(re.escape, label.split()))
    values = r"[-+]?(?i:nan|inf|infinity)\b|\*{3,}" + (r"|-\.?\d" if match.end(1) == match.end() else "")
    pattern = re.compile(rf"{'^ *' * match.re.pattern.startswith('^')}{words} *({values})", re.MULTILINE)
    fault = "the pattern skips a NaN, an overflow or a negative value. Capture it with (\\S+)."
    return {
        each.start(1): Found(each[1], fault)
        for each in pattern.finditer(match.string, start, end)
        if not match.re.match(match.string, each.start())
        and not match.string[max(each.start() - 1, 0) : each.start()].isalnum()
        and not re.search(r"\(\?<?[=!]", match.re.pattern)
    }
