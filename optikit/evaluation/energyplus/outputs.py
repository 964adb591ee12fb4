"""Meters, variables and cells of tables, each read as one number."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from optikit.errors import InputError, unknown
from optikit.evaluation.energyplus.sql import RUN_PERIOD, Cell, Database, Series
from optikit.evaluation.energyplus.units import convert, converts

SCHEDULE_VALUE = "Schedule Value"
HOURS = ("hours_above", "hours_below")
_MAX_LISTED = 12


@dataclass(frozen=True)
class SeriesOutput:
    """A meter or a variable. A name that is not in the results raises InputError."""

    name: str
    is_meter: bool
    keys: tuple[str, ...] = ()
    """With none, the variable must have one key only. "*" is every key."""
    reduce: str | None = None
    """Without it, amounts are summed and all else is averaged."""
    limit: float = 0.0
    during: str | None = None
    frequency: str = "Hourly"
    unit: str = ""
    may_be_absent: bool = False
    """A meter exists only if something feeds it. One that some designs lack is zero in those."""

    @property
    def recorded_at(self) -> str:
        is_total = self.is_meter and self.reduce in (None, "sum") and self.during is None
        return RUN_PERIOD if is_total else self.frequency

    def select(self, recorded: Sequence[Series]) -> list[Series]:
        kind = "meter" if self.is_meter else "variable"
        of_kind = [each for each in recorded if each.is_meter == self.is_meter]
        found = [each for each in of_kind if each.name.lower() == self.name.lower()]
        if not found:
            raise InputError(not_found(kind, self.name, (each.name for each in of_kind)), key=(kind,))
        by_key = {each.key.lower(): each for each in found if each.frequency == self.recorded_at}
        keys = [each.key for each in by_key.values()]
        if not by_key:
            raise InputError(f"{self.name} was not recorded at this frequency.", key=(kind,))
        if not self.keys and len(by_key) > 1:
            raise InputError(
                f'{self.name} has several keys. Add key = "*" for all, or one of: {_list(keys)}.'
            )
        if not self.keys or "*" in self.keys:
            return list(by_key.values())
        for key in self.keys:
            if key.lower() not in by_key:
                raise InputError(not_found(f"key of {self.name}", key, keys), key=("key",))
        return [by_key[key] for key in dict.fromkeys(map(str.lower, self.keys))]

    def schedule(self) -> "SeriesOutput | None":
        if self.during is None:
            return None
        return SeriesOutput(SCHEDULE_VALUE, False, (self.during,), frequency=self.frequency)

    def own_unit(self, series: Series) -> str:
        """The unit of the result, before it is converted."""
        reduce = self._reduction(series)
        if reduce in HOURS:
            return "h"
        if reduce == "sum" and not series.summed:
            return "Wh" if series.unit == "W" else _times_hours(series.unit)
        return f"{series.unit}/h" if self._as_rate(series) else series.unit

    def read(self, results: Database) -> float:
        if self.may_be_absent and all(each.name.lower() != self.name.lower() for each in results.series):
            return 0.0
        series = self.select(results.series)
        values, hours = results.values(series)
        if schedule := self.schedule():
            active = results.values(schedule.select(results.series))[0][0] > 0
            values, hours = values[:, active], hours[active]
        reduce = self._reduction(series[0])
        if not hours.size and reduce not in ("sum", *HOURS):
            raise InputError(f"the schedule {self.during} is never above zero in the run period.")
        if self._as_rate(series[0]):
            values = values / hours
        if reduce in HOURS:
            beyond = values > self.limit if reduce == "hours_above" else values < self.limit
            value = hours[beyond.any(axis=0)].sum()
        elif reduce == "sum":
            value = values.sum() if series[0].summed else (values * hours).sum()
        elif reduce in ("first", "last"):
            value = values[:, 0 if reduce == "first" else -1].mean()
        else:
            value = getattr(np, reduce)(values)
        return convert(float(value), self.own_unit(series[0]), self.unit)

    def _reduction(self, series: Series) -> str:
        return self.reduce or ("sum" if series.summed else "mean")

    def _as_rate(self, series: Series) -> bool:
        """As for the peak of a meter in kW."""
        if not series.summed or self._reduction(series) in ("sum", *HOURS):
            return False
        return not converts(series.unit, self.unit) and converts(f"{series.unit}/h", self.unit)


@dataclass(frozen=True)
class TableOutput:
    """A cell of a table. A name that is not in the results raises InputError."""

    table: str
    row: str
    column: str
    report: str | None = None
    key: str | None = None
    unit: str = ""

    def select(self, cells: Sequence[Cell]) -> Cell:
        for part in ("report", "table", "key", "row", "column"):
            if (wanted := getattr(self, part)) is None:
                continue
            names = dict.fromkeys(getattr(cell, part) for cell in cells)
            matching = {name for name in names if _same(part, name, wanted)}
            if part == "column" and not matching:  # as the HTML report heads it, with its unit
                found = [cell for cell in cells if _same(part, f"{cell.column} [{cell.unit}]", wanted)]
            else:
                found = [cell for cell in cells if getattr(cell, part) in matching]
            if not found:
                raise InputError(not_found(part, wanted, names), key=(part,))
            cells = found
        for part in ("report", "key"):
            if len(names := dict.fromkeys(getattr(cell, part) for cell in cells)) > 1:
                raise InputError(
                    f"{self.table!r} appears in several reports. Add {part}, one of: {_list(names)}."
                )
        if len(columns := {f"{cell.column} [{cell.unit}]" for cell in cells}) > 1:
            raise InputError(f"several columns have this name. Write one of: {_list(sorted(columns))}.")
        if len({cell.value for cell in cells}) > 1:
            raise InputError(f"{len(cells)} rows are named {self.row!r}. Read a meter or a variable instead.")
        return cells[0]

    def read(self, results: Database) -> float:
        cell = self.select(results.cells(self.table) or results.cells())
        try:
            value = float(cell.value)
        except ValueError:
            raise InputError(f"the cell holds {cell.value!r}, which is not a number.") from None
        return convert(value, cell.unit, self.unit)


def not_found(kind: str, name: str, known: Iterable[str]) -> str:
    names = [each for each in dict.fromkeys(known) if each]
    message, choose, _ = unknown(kind, name, names).partition("Choose from: ")
    return message + (f"{choose}{_list(names)}." if choose else "")


def _list(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else ""
    return ", ".join(names[:_MAX_LISTED]) + more


def _same(part: str, name: str, wanted: str) -> bool:
    """The HTML report writes spaces in the names of reports, and the database mostly does not."""
    ignored = r"\s" if part == "report" else r"^\s+|\s+$"
    return re.sub(ignored, "", name).lower() == re.sub(ignored, "", wanted).lower()


def _times_hours(unit: str) -> str:
    return f"h {unit}".strip()
