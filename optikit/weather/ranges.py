"""Separating measurements from missing-value codes and from values in the wrong unit."""

import numpy as np

from optikit.errors import InputError
from optikit.weather.records import Records, Series

_COLDEST, _HOTTEST = -70.0, 60.0  # °C
_HOTTEST_MEAN = 36.0  # °C; above the annual mean of the hottest places
_CODES = (-99999, -9999.9, -9999, -999.9, -999, -99.9, -99, 999, 999.9, 9999, 9999.9, 99999)
_RANGES = {
    "dew_point": (-90, 45),
    "relative_humidity": (0, 110),
    "pressure": (31_000, 120_000),
    "global_horizontal": (-20, 1600),  # pyranometers read a little below zero at night
    "direct_normal": (-20, 1600),
    "diffuse_horizontal": (-20, 1600),
    "sky_infrared": (1, 800),
    "wind_speed": (0, 75),
    "wind_direction": (0, 360),
}


def without_codes(temperature: Series) -> Series:
    """NaN for the usual missing-value codes. Call it before converting a unit."""
    return np.where(np.isin(temperature, _CODES), np.nan, temperature)


def plausible(records: Records) -> dict[str, Series]:
    """An impossible air temperature is refused. An impossible value of anything else is a gap."""
    values = {"temperature": _temperature(records)}
    for name, (low, high) in _RANGES.items():
        if (series := records.values.get(name)) is not None:
            kept = np.where((series >= low) & (series <= high), series, np.nan)
            values[name] = np.maximum(kept, 0) if low == -20 else kept
    return values


def _temperature(records: Records) -> Series:
    series = without_codes(records.values["temperature"])
    series[series == 99.9] = np.nan
    if np.isnan(series).all():
        raise InputError("holds no air temperature: every one is missing.", file=records.path)
    outside = (series < _COLDEST) | (series > _HOTTEST)
    typical = float(np.nanmedian(series))
    if not outside.any() and (np.nanmean(series) <= _HOTTEST_MEAN or np.ptp(records.times).astype(int) < 5e5):
        return series
    at = int(outside.argmax() if outside.any() else np.nanargmax(series))
    problem = f"the air temperature {series[at]:g} is outside {_COLDEST:g} to {_HOTTEST:g} °C"
    if not outside.any():
        problem = (
            f"the air temperatures average {np.nanmean(series):.1f}, which is not possible in °C for "
            "any climate"
        )
    remedy = "Correct it, or leave it blank."
    if typical > _HOTTEST_MEAN or outside.mean() > 0.02:
        if np.nanmin(series) > 200 and typical < 320:
            remedy = "They look like kelvin. Convert them, or in a table use the heading 'temperature (K)'."
        elif 0 < typical < 100 and series[at] > 0:
            remedy = (
                "They look like Fahrenheit. Convert them, or in a table use the heading 'temperature (°F)'."
            )
        else:
            remedy = "Many values are outside this range. Give them in °C, and leave missing ones blank."
    raise InputError(f"{problem}. {remedy}", file=records.path, line=int(records.lines[at]))
