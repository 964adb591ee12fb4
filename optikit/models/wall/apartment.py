"""wall.apartment: what the surface coefficients do to a room's steady load.

Defaults are the apartment of Martins (UFPR) in Curitiba's winter. Its height and depth are ours.

References:
    Martins (undated). Análise da metodologia utilizada no cálculo das resistências térmicas superficiais
    sugeridas pela NBR 15220:2005. Universidade Federal do Paraná (UFPR).
"""

import numpy as np

from optikit.core.figure import Chart, Figure, Series
from optikit.core.model import Input, Inputs, Model, Output
from optikit.errors import InputError
from optikit.models.wall.layers import refuse_ineffective
from optikit.models.wall.surfaces import SteadyTransfer, SurfaceFilm, read_coefficient, steady_transfer
from optikit.models.weather_input import weather_file, weather_remarks
from optikit.numerics.grid import Array
from optikit.physics.convection import Correlation
from optikit.physics.convection.forced import jet_momentum_number
from optikit.weather import HOURS

_H, _R = "W/(m² K)", "m² K/W"
_COEFFICIENT = "a number, radiation included, or the name of a convection correlation"
_PARTS = ("masonry", "glass")

_FOR_CORRELATIONS = (
    Input("emissivity", "", "of every face, for the radiation added to a correlation", 0.9, 0, 1),
    Input("wind_speed", "m/s", "in the free stream, where no weather file gives it", 4.0, 0, 60),
    Input("local_wind_ratio", "", "wind speed at the wall / free-stream speed", 0.67, 0, 2),
    Input("wall_height", "m", "of the room", 2.7, 1, 20),
    Input("room_depth", "m", "behind the outside wall", 3.0, 0.5, 50),
    Input("air_changes", "1/h", "of the supply air; if unset, only the ventilation", None, 0, 200),
    Input("supply_temperature", "°C", "for correlations that refer to it", None, -60, 100),
    Input("inlet_velocity", "m/s", "of the supply's jet", 2.0, 0.01, 30),
    Input("inlet_width", "m", "of the supply's nozzle", 0.05, 0.001, 2),
)
INPUTS = (
    Input("h_inside", _H, _COEFFICIENT, 8.0, kind="any", label="Inside surface coefficient"),
    Input("h_outside", _H, _COEFFICIENT, 25.0, kind="any", label="Outside surface coefficient"),
    Input("inside_temperature", "°C", "of the room's air", 23.0, -60, 100),
    Input("outside_temperature", "°C", "of the outdoor air", 0.7, -60, 100),
    Input(
        "weather", "", "EPW, INMET or table file; replaces outside_temperature and wind_speed", kind="file"
    ),
    Input("masonry_area", "m²", "of the outside wall", 11.67, 0.01, 1e4),
    Input("masonry_resistance", _R, "surface to surface", 0.25, 0, 50),
    Input("glass_area", "m²", "in the outside wall", 2.08, 0, 1e4),
    Input("glass_resistance", _R, "surface to surface", 0.004, 0, 50),
    Input("ventilation", "m³/h", "of outdoor air", 54.0, 0, 1e6),
    Input(
        "air_heat_capacity",
        "J/(m³ K)",
        "the default is the paper's value; air at 20 °C has 1210",
        1300.0,
        500,
        2000,
    ),
    *_FOR_CORRELATIONS,
)
OUTPUTS = (
    Output("heat_load", "W", "positive for heating; with weather, the mean of the year"),
    Output("masonry_load", "W", "through the masonry"),
    Output("glass_load", "W", "through the glass"),
    Output("ventilation_load", "W", "to bring the outdoor air to the room's temperature"),
    Output("h_inside_total", _H, "on the masonry, with radiation", label="Total inside coefficient"),
    Output("h_outside_total", _H, "on the masonry, with radiation", label="Total outside coefficient"),
    Output("inside_surface_temperature", "°C", "of the masonry"),
    Output("heating_energy", "kWh", "per year, with this weather or these temperatures"),
    Output("cooling_energy", "kWh", "per year, with this weather or these temperatures"),
    Output("peak_heating", "W", "highest hourly heating load"),
    Output("peak_cooling", "W", "highest hourly cooling load"),
    Output(
        "out_of_range_share",
        "",
        "share of the time that a correlation is outside its recorded range",
        label="Share of time out of range",
        validated=(0, 0),
    ),
)


def _solve(inputs: Inputs) -> dict[str, float]:
    loads, transfers = _loads(inputs)
    load, masonry = np.sum(list(loads.values()), axis=0), transfers["masonry"]
    heating, cooling = np.maximum(load, 0), np.maximum(-load, 0)
    return {
        "heat_load": load.mean(),
        **{f"{part}_load": values.mean() for part, values in loads.items()},
        "h_inside_total": masonry.h_inside.mean(),
        "h_outside_total": masonry.h_outside.mean(),
        "inside_surface_temperature": masonry.inside_surface.mean(),
        "heating_energy": heating.mean() * HOURS / 1000,
        "cooling_energy": cooling.mean() * HOURS / 1000,
        "peak_heating": heating.max(),
        "peak_cooling": cooling.max(),
        "out_of_range_share": _out_of_range(inputs, transfers),
    }


def _loads(inputs: Inputs) -> tuple[dict[str, Array], dict[str, SteadyTransfer]]:
    """Watts by part, for every hour of the weather or for the one design condition."""
    temperature, wind = _outdoors(inputs)
    h_inside = read_coefficient("h_inside", inputs["h_inside"], outside=False)
    h_outside = read_coefficient("h_outside", inputs["h_outside"], outside=True)
    if isinstance(h_outside, Correlation) and h_outside.wind == "local":
        wind = wind * inputs["local_wind_ratio"]
    room, emissivity = inputs["inside_temperature"], inputs["emissivity"]
    inside = SurfaceFilm(h_inside, room, _room_conditions(inputs), emissivity, inputs["supply_temperature"])
    outside = SurfaceFilm(h_outside, temperature, {"wind_speed": wind}, emissivity)
    transfers = {part: steady_transfer(inputs[f"{part}_resistance"], inside, outside) for part in _PARTS}
    loads = {part: inputs[f"{part}_area"] * transfers[part].flux for part in _PARTS}
    loads["ventilation"] = inputs["ventilation"] / 3600 * inputs["air_heat_capacity"] * (room - temperature)
    return loads, transfers


def _out_of_range(inputs: Inputs, transfers: dict[str, SteadyTransfer]) -> float:
    return float(
        np.any([transfers[part].out_of_range for part in _PARTS if inputs[f"{part}_area"]], 0).mean()
    )


def _room_conditions(inputs: Inputs) -> dict[str, float]:
    area, height = inputs["masonry_area"] + inputs["glass_area"], inputs["wall_height"]
    width, volume, velocity = area / height, area * inputs["room_depth"], inputs["inlet_velocity"]
    flow = inputs["ventilation"] if inputs["air_changes"] is None else inputs["air_changes"] * volume
    return {
        "height": height,
        "length": height,
        "diameter": 2 * area / (width + height),
        "air_changes": flow / volume,
        "flow_per_length": flow / width,
        "jet_momentum": float(jet_momentum_number(velocity, flow / 3600 / velocity, volume)),
        "nozzle_width": inputs["inlet_width"],
        "nozzle_velocity": velocity,
    }


def _outdoors(inputs: Inputs) -> tuple[Array, Array]:
    """The air's temperature and the free stream's speed."""
    if inputs["weather"] is None:
        return np.array([inputs["outside_temperature"]]), np.array([inputs["wind_speed"]])
    weather = weather_file(inputs["weather"])
    if (wind := weather.wind_speed) is None:
        return weather.temperature, np.full(HOURS, inputs["wind_speed"])
    return weather.temperature, np.where(np.isnan(wind), np.nanmean(wind), wind)


def _check(given: Inputs) -> list[str]:
    inputs = APARTMENT.complete(given)
    inside = read_coefficient("h_inside", inputs["h_inside"], outside=False)
    outside = read_coefficient("h_outside", inputs["h_outside"], outside=True)
    if isinstance(inside, Correlation) and inside.reference == "supply" and "supply_temperature" not in given:
        problem = f"{inside.name} refers to the supply air's temperature. Set supply_temperature."
        raise InputError(problem, key=("h_inside",))
    remarks = _check_weather(given, isinstance(outside, Correlation)) if "weather" in given else []
    if not isinstance(inside, Correlation) and not isinstance(outside, Correlation):
        ineffective = [each.name for each in _FOR_CORRELATIONS if each.name in given]
        return remarks + [
            f"{name} has no effect where h_inside and h_outside are numbers" for name in ineffective
        ]
    if _out_of_range(inputs, _loads(inputs)[1]):
        remarks.append("a correlation is used outside its recorded range: see out_of_range_share")
    return remarks


def _check_weather(given: Inputs, needs_wind: bool) -> list[str]:
    weather = weather_file(given["weather"])
    wind, notes = weather.wind_speed, []
    refuse_ineffective(
        given, ["outside_temperature", *(["wind_speed"] if wind is not None else [])], "weather"
    )
    if needs_wind and wind is None:
        notes.append("it has no wind, so wind_speed is used")
    elif needs_wind and wind is not None and (gaps := int(np.isnan(wind).sum())):
        notes.append(f"{gaps} hours have no wind speed, so the mean of the other hours is used")
    return weather_remarks(given["weather"], notes)


def _figures(inputs: Inputs, _fidelity: str) -> tuple[Figure, ...]:
    loads, label = _loads(inputs)[0], "heating load (W)"
    if inputs["weather"] is None:
        bars = Series("load", range(len(loads)), np.concatenate(list(loads.values())), "bars")
        return (Chart("Where the load comes from", (bars,), "", label, tuple(enumerate(loads))),)
    days = np.arange(1, HOURS // 24 + 1)
    lines = tuple(Series(part, days, load.reshape(-1, 24).mean(axis=1)) for part, load in loads.items())
    return (Chart("Daily mean loads", lines, "day of the year", label),)


APARTMENT: Model = Model(
    name="wall.apartment",
    summary="Steady load of a room with one outside wall, from its surface coefficients",
    version="3",
    inputs=INPUTS,
    outputs=OUTPUTS,
    solvers={"standard": _solve},
    figures=_figures,
    check=_check,
    duty="ventilation",
    seconds={"standard": 0.005},
)
