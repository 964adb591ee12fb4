"""Checking a file's clock and place against its own irradiance."""

from dataclasses import replace

import numpy as np

from optikit.physics.sun import sun_direction
from optikit.physics.year import HOURS
from optikit.weather.records import Series, Weather

TOLERANCE = 0.4  # h: over what clouds and shaded sensors cause, and under the commonest mistake, half an hour
_DAYS, _PERIODS = 14, 26  # the year is taken in fortnights, each of which has some clear hours
_MIN_PERIODS = 3
_LIT = 20.0  # W/m²
_MIN_DAILY_WAVE = 0.2  # of the mean irradiance; less than this shows no time of day
_MIN_LATITUDE = 15.0  # degrees; nearer the equator, rainy seasons hide the days' lengths


def irradiance_hours(weather: Weather) -> Series:
    """The hour of the year, on the file's clock, for which each irradiance value stands."""
    return np.arange(HOURS) + 0.5 + weather.irradiance_offset


def sun_at(weather: Weather, hours: Series, latitude: float) -> Series:
    """Unit vectors to the sun. Where the file names no place, its clock is solar time at `latitude`."""
    if (place := weather.location) is None:
        return sun_direction(hours, latitude)
    return sun_direction(hours, place.latitude, place.longitude, place.utc_offset)


def irradiance_lags(weather: Weather) -> Series:
    """Hours by which the irradiance follows the sun, in each fortnight that shows it.

    A fortnight's clearest day is made of the highest value at each hour of the day. The phase of its daily
    harmonic is compared with that of the sun's height, so that afternoon clouds count for little.
    """
    irradiance = _irradiance(weather)
    if irradiance is None:
        return np.empty(0)
    measured, expected = _clearest_days(irradiance), _clearest_days(_sun_height(weather))
    usable = np.isfinite(measured).all(axis=1)
    measured, expected = measured[usable], expected[usable]
    harmonic = np.exp(2j * np.pi * np.arange(24) / 24)
    found, wanted = measured @ harmonic, expected @ harmonic
    shows_time = (measured.max(axis=1) > 5 * _LIT) & (np.abs(found) > _MIN_DAILY_WAVE * measured.sum(axis=1))
    return np.angle(found * wanted.conj())[shows_time & (np.abs(wanted) > 0)] * 12 / np.pi


def timing_notes(weather: Weather) -> list[str]:
    """What to tell the user if the irradiance and the sun's position disagree. Nothing is corrected."""
    lags = irradiance_lags(weather)
    if len(lags) < _MIN_PERIODS:
        return []
    return _clock_notes(weather, lags) + _hemisphere_notes(weather)


def _irradiance(weather: Weather) -> Series | None:
    given = (weather.global_horizontal, weather.direct_normal, weather.diffuse_horizontal)
    return next((each for each in given if each is not None and (each > _LIT).any()), None)


def _sun_height(weather: Weather) -> Series:
    return np.maximum(sun_at(weather, irradiance_hours(weather), 0.0)[2], 0)


def _clearest_days(series: Series) -> Series:
    """By fortnight and hour of the day. An hour that is blank throughout, as nights may be, is dark."""
    days = series[: _PERIODS * _DAYS * 24].reshape(_PERIODS, _DAYS, 24)
    highest = np.fmax.reduce(days, axis=1)
    beside_light = (np.roll(highest, 1, axis=1) > 15 * _LIT) | (np.roll(highest, -1, axis=1) > 15 * _LIT)
    return np.where(np.isnan(highest) & ~beside_light, 0, highest)


def _wrapped(hours: Series | float) -> Series:
    return (np.asarray(hours) + 12) % 24 - 12


def _clock_notes(weather: Weather, lags: Series) -> list[str]:
    centre = np.angle(np.exp(1j * np.pi * lags / 12).sum()) * 12 / np.pi
    early, lag, late = centre + np.percentile(_wrapped(lags - centre), [20, 50, 80])
    if late - early > 2 * TOLERANCE:
        return [
            f"The irradiance shifts by {late - early:.1f} h relative to the sun during the year, "
            "as daylight saving would shift it. Give every row in standard time."
        ]
    if abs(lag) <= TOLERANCE:
        return []
    found = f"The irradiance comes {abs(lag):.1f} h {'later' if lag > 0 else 'earlier'} than the sun"
    return [f"{found}, so the sun on a wall will be wrong. {_likely_cause(weather, float(lag))}"]


def _likely_cause(weather: Weather, lag: float) -> str:
    if (place := weather.location) is None:
        return "The file names no place, so its times must be solar time. Shift them, or use an EPW file."
    causes = []
    if place.utc_offset and abs(_wrapped(lag + place.utc_offset)) <= TOLERANCE:
        causes.append(f"The rows may be in UTC, not in UTC{place.utc_offset:+g}.")
    if abs(_wrapped(lag - 2 * place.longitude / 15)) <= TOLERANCE:
        causes.append(
            f"The longitude may be {-place.longitude:g}, not {place.longitude:g}: east is positive."
        )
    if place.utc_offset and abs(_wrapped(lag + 2 * place.utc_offset)) <= TOLERANCE:
        causes.append(f"The time zone may be UTC{-place.utc_offset:+g}.")
    remedy = (
        f"Check the longitude ({place.longitude:g}) and the time zone (UTC{place.utc_offset:+g}), "
        "and that each row's time is the end of its hour."
    )
    return " ".join([*causes, remedy])


def _hemisphere_notes(weather: Weather) -> list[str]:
    """The days' lengths tell the hemisphere, whatever the clock and the clouds."""
    irradiance, place = _irradiance(weather), weather.location
    if irradiance is None or place is None or abs(place.latitude) < _MIN_LATITUDE:
        return []
    measured = (_clearest_days(irradiance) > _LIT).sum(axis=1)
    mirrored = replace(weather, location=replace(place, latitude=-place.latitude))
    own, other = (
        np.std(((_clearest_days(_sun_height(each)) > 0.02).sum(axis=1) - measured)[measured > 0])
        for each in (weather, mirrored)
    )
    if own < max(1.5 * other, 1.0):
        return []
    return [
        f"The irradiance has the seasons of the other hemisphere. The latitude may be {-place.latitude:g}, "
        f"not {place.latitude:g}: north is positive."
    ]
