"""A plain table of time and temperature."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from optikit.errors import InputError
from optikit.files.tables import Column, Table, read_table
from optikit.physics.year import HOURS
from optikit.weather.columns import matching, normalised, weather_values
from optikit.weather.records import Records
from optikit.weather.stamps import Stamps, read_stamps, times_of_day

_DATE = r"^(date|data|fecha|day|dia)\b"
_TIME = r"^(local |utc )?(time|hour|hora|horario|hr|tempo|timestamp|datetime|datahora|hoy)s?\b(?! zone)"
_LIKE_A_DATE = re.compile(r"\d[-/.]\d+[-/.]\d|\d[-/]\d+\s+\d+:|[a-z]{3}\W+\d|^(19|20)\d{6}", re.IGNORECASE)


def read_plain(path: Path) -> Records:
    records, utc_offset = read_columns(path)
    if utc_offset != 0:
        return records
    note = "The times are in UTC, and the file gives no time zone: UTC is taken as local standard time."
    return replace(records, notes=(*records.notes, note))


def read_columns(path: Path) -> tuple[Records, float | None]:
    """The rows on the file's own clock, and that clock's UTC offset in hours if it is stated."""
    table = read_table(path)
    if not table.lines:
        raise InputError("has no rows below its column names.", file=path, line=table.header_line)
    stamps, used = _stamps(table)
    values, notes = weather_values(table, [each for each in table.columns if each not in used])
    in_utc = any(re.search(r"\b(utc|gmt)$", normalised(each.heading)) for each in used)
    records = Records(path, np.array(table.lines), stamps.times, values, None, tuple(notes), stamps.dated)
    return records, 0 if in_utc and stamps.utc_offset is None else stamps.utc_offset


def _stamps(table: Table) -> tuple[Stamps, list[Column]]:
    def named(pattern: str) -> list[Column]:
        return matching(table.columns, pattern)[:1]

    times = matching(table.columns, _TIME)
    month, day = named(r"^(month|mes|mo)$"), named(r"^(day|dia|dy)$")
    if month and day and times:
        date, minute = [*named(r"^(year|ano|yr)$"), *month, *day], named(r"^(minute|minuto|min)$")
        hours = table.texts(times[0])
        if minute:
            hours = [f"{h}:{m:0>2}" for h, m in zip(hours, table.texts(minute[0]), strict=True)]
        days = ["-".join(parts) for parts in zip(*map(table.texts, date), strict=True)]
        if len(date) == 2:
            year = 2000 if {"2-29", "02-29"} & set(days) else 2001
            days = [f"{year}-{each}" for each in days]
        stamps = _joined(table, days, hours)._replace(dated=len(date) == 3)
        return stamps, [*date, times[0], *minute]
    named_first = [*matching(table.columns, _DATE), *times, *table.columns]
    for column in (each for each in named_first if _holds_dates(table, each, each in named(_DATE) + times)):
        texts = table.texts(column)
        clock = [each for each in times if each is not column and not _holds_dates(table, each, False)]
        bare = [re.sub(r"[ T]00:00(:00)?$", "", text) for text in texts]  # a worksheet's dates
        if clock and not any(":" in text for text in bare):
            return _joined(table, bare, table.texts(clock[0])), [column, clock[0]]
        return read_stamps(texts, table.lines, table.path), [column]
    if times and table.is_numeric(times[0]):
        return _hours_of_year(table, times[0]), times[:1]
    raise InputError(
        "is not an EPW or INMET file, and has no column of dates and times. "
        "Add one with the heading 'time', written as in 2023-01-31 14:00.",
        file=table.path,
        line=table.header_line,
    )


def _holds_dates(table: Table, column: Column, serials_too: bool) -> bool:
    sample = [str(cell) for cell in column.cells[:: len(column.cells) // 20 + 1]]
    serial = r"[2-7]\d{4}([.,]\d+)?" if serials_too else "$^."
    return 2 * sum(bool(_LIKE_A_DATE.search(each) or re.fullmatch(serial, each)) for each in sample) > len(
        sample
    )


def _joined(table: Table, days: list[str], hours: list[str]) -> Stamps:
    texts = [f"{day} {clock}" if clock else "" for day, clock in zip(days, times_of_day(hours), strict=True)]
    return read_stamps(texts, table.lines, table.path)


def _hours_of_year(table: Table, column: Column) -> Stamps:
    hours = table.numbers(column, "h")
    wrong = ~((hours >= 0) & (hours <= HOURS + 24))
    if wrong.any():
        at = int(wrong.argmax())
        raise InputError(
            f"{table.texts(column)[at][:40]!r} is not an hour of the year, from 0 to {HOURS + 24}. "
            "Count hours from the start of 1 January, or write times as in 2023-01-31 14:00.",
            file=table.path,
            line=table.lines[at],
        )
    start = np.datetime64("2000-01-01T00:00" if hours.max() > HOURS + 1 else "2001-01-01T00:00")
    return Stamps(start + np.round(60 * hours).astype("timedelta64[m]"), None, False)
