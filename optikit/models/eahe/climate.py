"""The year that drives an exchanger: outdoor air and the soil's surface, hour by hour."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from optikit.core.model import Input, Inputs
from optikit.errors import InputError
from optikit.models.weather_input import weather_file, weather_remarks
from optikit.physics.psychrometrics import humidity_ratio, saturation_pressure, standard_pressure
from optikit.weather import HOURS, Weather

Series = NDArray[np.float64]

_WAVE_INPUTS = (
    # The curves of Rodrigues (2019), cited in quantities.py:
    # 296.18 + 6.92 sin(2e-7 t + 26.42) and 291.70 + 6.28 sin(2e-7 t + 26.24) K.
    Input("inlet_mean_temperature", "°C", "annual mean of the outdoor air", 23.03, -60, 60),
    Input("inlet_amplitude", "K", "annual amplitude of the outdoor air", 6.92, 0, 50),
    Input("inlet_peak_day", "d", "days into the year when the outdoor air is warmest", 16.4, 0, 365),
    Input("surface_mean_temperature", "°C", "annual mean of the soil's surface", 18.55, -60, 60),
    Input("surface_amplitude", "K", "annual amplitude of the soil's surface", 6.28, 0, 50),
    Input("surface_peak_day", "d", "days into the year when the surface is warmest", 26.8, 0, 365),
)

CLIMATE_INPUTS = (
    Input("weather", "", "EPW, INMET or table file; replaces the air and surface sine waves", kind="file"),
    Input("surface_offset", "K", "surface minus air temperature, with a weather file", 0.0, -20, 20),
    *_WAVE_INPUTS,
    Input("inlet_relative_humidity", "%", "of the outdoor air, where no weather file gives it", None, 0, 100),
)

_MIN_KNOWN_SHARE = 0.9  # of the hours that must have a humidity for the rest to be interpolated


@dataclass(frozen=True, eq=False)
class Climate:
    """Read-only arrays of 8760 hours; entry 0 stands for 00:00 to 01:00 standard time on 1 January.

    Equal inputs give the same object, which hashes by identity, so it can key a cache.
    """

    inlet: Series  # °C
    surface: Series  # °C
    humidity_ratio: Series | None  # kg of water per kg of dry air
    pressure: float  # Pa

    def __post_init__(self) -> None:
        for series in (self.inlet, self.surface, self.humidity_ratio):
            if series is not None:
                series.flags.writeable = False


def climate(inputs: Inputs) -> Climate:
    """From the `weather` file, or else from the annual waves."""
    humidity = inputs["inlet_relative_humidity"]
    if inputs["weather"] is None:
        return _from_waves(tuple(inputs[each.name] for each in _WAVE_INPUTS), humidity)
    return _from_weather(weather_file(inputs["weather"]), inputs["surface_offset"], humidity)


def check_climate(given: Inputs) -> list[str]:
    """Refuses an unusable weather file and any input that would be ignored. Returns what was repaired."""
    if given.get("weather") is None:
        if "surface_offset" in given:
            problem = "surface_offset needs a weather file. Without one, set surface_mean_temperature."
            raise InputError(problem, key=("surface_offset",))
        return []
    for name in (each.name for each in _WAVE_INPUTS if each.name in given):
        hint = " To warm or cool the surface, set surface_offset." if name.startswith("surface") else ""
        raise InputError(f"weather replaces {name}. Give only one of them.{hint}", key=(name,))
    weather = weather_file(given["weather"])
    if "inlet_relative_humidity" in given and _vapour_pressure(weather) is not None:
        problem = "the weather file gives the humidity. Leave inlet_relative_humidity out."
        raise InputError(problem, key=("inlet_relative_humidity",))
    return weather_remarks(given["weather"])


@lru_cache(maxsize=32)
def _from_waves(waves: tuple[float, ...], relative_humidity: float | None) -> Climate:
    inlet, pressure = _wave(*waves[:3]), standard_pressure(0)
    return Climate(inlet, _wave(*waves[3:]), _moisture(inlet, relative_humidity, pressure), pressure)


@lru_cache(maxsize=32)
def _wave(mean: float, amplitude: float, peak_day: float) -> Series:
    """At the middle of each hour."""
    return mean + amplitude * np.cos(2 * np.pi * (np.arange(HOURS) + 0.5 - 24 * peak_day) / HOURS)


@lru_cache(maxsize=32)
def _from_weather(weather: Weather, surface_offset: float, relative_humidity: float | None) -> Climate:
    """The surface follows the air, as in the Kusuda model driven by air temperature (see docs/weather.md).

    References:
        Kusuda, T. and Achenbach, P. R. (1965). Earth temperatures and thermal diffusivity at selected
        stations in the United States. ASHRAE Transactions 71(1), 61-74.
    """
    air, pressure, vapour = weather.temperature, _pressure(weather), _vapour_pressure(weather)
    moisture = (
        _moisture(air, relative_humidity, pressure) if vapour is None else humidity_ratio(vapour, pressure)
    )
    return Climate(air, air + surface_offset, moisture, pressure)


def _moisture(air: Series, relative_humidity: float | None, pressure: float) -> Series | None:
    if relative_humidity is None:
        return None
    return humidity_ratio(relative_humidity / 100 * saturation_pressure(air), pressure)


def _pressure(weather: Weather) -> float:
    if weather.pressure is not None:
        return float(np.nanmean(weather.pressure))
    return standard_pressure((weather.location and weather.location.elevation) or 0)


@lru_cache(maxsize=32)
def _vapour_pressure(weather: Weather) -> Series | None:
    """From the relative humidity, or failing that the dew point. Never above saturation."""
    saturated = saturation_pressure(weather.temperature)
    vapour = np.full(HOURS, np.nan)
    if weather.relative_humidity is not None:
        vapour = weather.relative_humidity / 100 * saturated
    if weather.dew_point is not None:
        vapour = np.where(np.isnan(vapour), saturation_pressure(weather.dew_point), vapour)
    known = np.flatnonzero(~np.isnan(vapour))
    if len(known) < _MIN_KNOWN_SHARE * HOURS:
        return None
    return np.minimum(np.interp(np.arange(HOURS), known, vapour[known], period=HOURS), saturated)
