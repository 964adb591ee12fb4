"""From a file's rows to the 8760 hours of a year that repeats."""

from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from optikit.errors import InputError
from optikit.physics.year import HOURS, MONTH_EDGES
from optikit.weather.ranges import plausible
from optikit.weather.records import Records, Series, Weather

LONGEST_GAP = 6  # h that are filled by a straight line
_LONGEST_OVERLAP = 24  # h by which a record may run past a year
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_HOUR, _MINUTE = np.timedelta64(60, "m"), np.timedelta64(1, "m")

Indices = NDArray[np.int64]


def one_year(records: Records) -> Weather:
    """Each row goes to its hour of the calendar, whichever year and month the file starts in."""
    values = plausible(records)
    notes = list(records.notes)
    rows = _distinct(records, values["temperature"], notes)
    rows, hours_of_year = _assign_hours(records, rows, notes)
    if len(np.unique(hours_of_year)) < len(hours_of_year):
        notes.append("Readings within each hour are averaged.")
    hourly = {name: _hourly(name, series[rows], hours_of_year) for name, series in values.items()}
    _refuse_long_gaps(records, hourly["temperature"], rows, hours_of_year)
    if missing := int(np.isnan(hourly["temperature"]).sum()):
        notes.append(f"Missing temperatures are interpolated: {missing} of {HOURS} hours.")
    year = {name: _filled(name, series) for name, series in hourly.items() if not np.isnan(series).all()}
    for name in (name for name in hourly if name not in year and not np.isnan(records.values[name]).all()):
        notes.append(f"{name} is left out: none of its values is possible. Check its unit.")
    return Weather(
        **year, location=records.location, notes=tuple(notes), irradiance_offset=records.irradiance_offset
    )


def _distinct(records: Records, temperature: Series, notes: list[str]) -> Indices:
    """The rows in order of time, without those that only repeat another."""
    order = np.argsort(records.times, kind="stable")
    steps = np.diff(records.times[order])
    repeats = np.flatnonzero(steps == 0 * _MINUTE)
    if not len(repeats):
        return order
    first, second = order[repeats], order[repeats + 1]
    differ = ~np.isclose(temperature[first], temperature[second], equal_nan=True)
    step = np.median(steps[steps > 0 * _MINUTE]) if len(repeats) < len(steps) else _HOUR
    skips = np.flatnonzero(steps == step + _HOUR)
    clock_change = len(skips) > 0 and len(repeats) * step == _HOUR
    if differ.any() or clock_change:
        at = int(differ.argmax())
        problem = f"{_date(records, records.times[first[at]])} is also on line {records.lines[first[at]]}"
        if clock_change:
            problem += (
                f", and an hour is skipped after {_date(records, records.times[order[skips[0]]])}. "
                "If that is daylight saving, give standard time, or each time's UTC offset. "
                "If not, remove one of the rows."
            )
        elif step >= 24 * _HOUR:
            problem += ", as no row gives its time of day. Add a column with the heading 'time'."
        else:
            problem += ", with another temperature. Keep one row for each time, and one year."
        raise InputError(problem, file=records.path, line=int(records.lines[second[at]]))
    notes.append(f"Repeated rows are dropped: {len(repeats)}.")
    return np.delete(order, repeats + 1)


def _assign_hours(records: Records, rows: Indices, notes: list[str]) -> tuple[Indices, Indices]:
    """The rows that are kept, and each one's hour of the year."""
    starts = (records.times[rows] - _MINUTE).astype("datetime64[h]")
    months = starts.astype("datetime64[M]")
    month, hour = months.astype(int) % 12, (starts - months).astype(int)
    leap_day = (month == 1) & (hour >= 28 * 24)
    hours_of_year = MONTH_EDGES[month] + hour - 24 * leap_day
    # Where a leap year skips 29 February, midnight of 1 March is the end of the 28th.
    dropped = leap_day & np.isin(hours_of_year, hours_of_year[~leap_day])
    if dropped.any():
        notes.append("29 February is dropped.")
    rows, hours_of_year, hours = rows[~dropped], hours_of_year[~dropped], starts[~dropped].astype(int)
    latest = np.full(HOURS, hours.min())
    np.maximum.at(latest, hours_of_year, hours)
    earlier = hours < latest[hours_of_year]
    overlap = len(np.unique(hours[earlier]))
    if overlap > _LONGEST_OVERLAP:
        again = rows[hours == latest[hours_of_year[earlier][0]]][0]
        raise InputError(
            f"holds more than a year: {_span(records)}. Keep twelve months; they may start in any month.",
            file=records.path,
            line=int(records.lines[again]),
        )
    if overlap:
        notes.append(
            f"The first {overlap} h are dropped, because the end of the file covers the same hours of "
            "the year."
        )
    return rows[~earlier], hours_of_year[~earlier]


def _hourly(name: str, series: Series, hours_of_year: Indices) -> Series:
    known = ~np.isnan(series)
    series, hours_of_year = series[known], hours_of_year[known]
    counts = np.bincount(hours_of_year, minlength=HOURS)
    if name == "wind_direction" and counts.max() > 1:
        east, north = (
            np.bincount(hours_of_year, part(np.radians(series)), HOURS) for part in (np.sin, np.cos)
        )
        return np.where(counts, np.degrees(np.arctan2(east, north)) % 360, np.nan)
    return np.where(counts, np.bincount(hours_of_year, series, HOURS) / np.maximum(counts, 1), np.nan)


def _gaps(series: Series) -> tuple[Indices, Indices]:
    """The known hour before each gap, and the gap's length. The year's end joins its start."""
    known = np.flatnonzero(~np.isnan(series))
    lengths = np.diff(known, append=known[0] + HOURS) - 1
    return known[lengths > 0], lengths[lengths > 0]


def _filled(name: str, series: Series) -> Series:
    known = np.flatnonzero(~np.isnan(series))
    if name == "wind_direction":  # held, as a straight line from 350° to 10° would pass through south
        filled = series[known[np.searchsorted(known, np.arange(HOURS), side="right") - 1]]
    else:
        filled = np.interp(np.arange(HOURS), known, series[known], period=HOURS)
    for before, length in zip(*_gaps(series), strict=True):
        if length > LONGEST_GAP:
            filled[(before + 1 + np.arange(length)) % HOURS] = np.nan
    filled.flags.writeable = False
    return filled


def _refuse_long_gaps(records: Records, temperature: Series, rows: Indices, hours_of_year: Indices) -> None:
    if np.isnan(temperature).all():
        raise InputError("holds no air temperature outside 29 February.", file=records.path)
    last_known, lengths = _gaps(temperature)
    count = int((lengths > LONGEST_GAP).sum())
    if not count:
        return
    covered = int(np.ptp(records.times.astype(int))) // 60 + 1
    if covered < HOURS - 24:
        raise InputError(
            f"holds only part of a year: {_span(records)}, {covered} of {HOURS} hours. "
            "Give twelve months in a row; they may start in any month.",
            file=records.path,
            line=int(records.lines[records.times.argmax()]),
        )
    longest = int(lengths.argmax())
    row = rows[hours_of_year == last_known[longest]][-1]
    last = records.times[row]
    following = records.times[rows[hours_of_year == (last_known[longest] + lengths[longest] + 1) % HOURS][0]]
    others = f" It is the longest of {count} such gaps." if count > 1 else ""
    raise InputError(
        f"a gap of {lengths[longest]} hours with no temperature follows, between {_date(records, last)} and "
        f"{_date(records, following)} local standard time.{others} Gaps of up to {LONGEST_GAP} hours are "
        "filled. Fill longer ones from a nearby station, or use another year.",
        file=records.path,
        line=int(records.lines[row]),
    )


def _span(records: Records) -> str:
    first, last = (_date(records, time) for time in (records.times.min(), records.times.max()))
    return f"{first} to {last} local standard time"


def _date(records: Records, time: np.datetime64) -> str:
    when = datetime.fromisoformat(str(time))
    year = f" {when.year}" if records.dated else ""
    return f"{when.day} {_MONTHS[when.month - 1]}{year} {when:%H:%M}"
