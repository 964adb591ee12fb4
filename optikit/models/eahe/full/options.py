"""What only the `full` fidelity takes and gives: soil layers, boundaries, operation and resolution."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from optikit.core.model import Input, Inputs, Output
from optikit.errors import InputError, unknown
from optikit.physics.year import MONTH_EDGES

MONTH_ENDS = np.array(MONTH_EDGES[1:])  # hours into the year
BOX_INITIAL_TEMPERATURE, BOX_YEARS = 18.15, 2  # °C: the 291.3 K and the reported year of Rodrigues (2019)
MAX_LAYERS = 20

_input, _output = partial(Input, fidelities=("full",)), partial(Output, fidelities=("full",))

FULL_INPUTS = (
    _input("soil_layers", "", "layers on top of the soil, top first: thickness and properties", kind="any"),
    _input(
        "boundaries",
        "",
        "boundary conditions of the soil",
        "far",
        kind="text",
        choices=("far", "insulated_box"),
    ),
    _input(
        "years",
        "",
        "the year to report; if unset, the periodic state (year 2 with insulated_box)",
        None,
        1,
        50,
        "integer",
    ),
    _input(
        "initial_temperature",
        "°C",
        "uniform, of the soil; if unset, undisturbed soil (18.15 with insulated_box)",
        None,
        -60,
        60,
    ),
    _input("start_hour", "h", "the fan starts each day at this time", 0, 0, 23, "integer"),
    _input(
        "stop_hour", "h", "the fan stops at this time, which may be on the next day", 24, 0, 24, "integer"
    ),
    _input("first_month", "", "first month in which the fan runs", 1, 1, 12, "integer"),
    _input(
        "last_month", "", "last month in which the fan runs; may be in the next year", 12, 1, 12, "integer"
    ),
    _input("bypass_from", "°C", "lowest outdoor temperature at which air bypasses the ducts", None, -60, 60),
    _input("bypass_to", "°C", "highest outdoor temperature at which air bypasses the ducts", None, -60, 60),
    _input("condensation", "", "whether moist air condenses on cold walls", True, kind="boolean"),
    _input("time_step", "s", "longest time step; shortened to divide an hour evenly", 3600.0, 60, 3600),
    _input("refinement", "", "cell and duct segment sizes are divided by this", 1.0, 0.5, 4),
)

FULL_OUTPUTS = (
    _output("running_hours", "h", "hours per year with air flow in the ducts"),
    _output("condensate", "kg", "water condensed in the ducts per year"),
    _output("latent_energy", "kWh", "latent heat taken from the air per year; not in cooling_energy"),
    _output(
        "energy_imbalance",
        "",
        "error in the soil's energy balance / all heat exchanged",
    ),
)

_LAYER = (
    Input("thickness", "m", low=0.01, high=100),
    Input("conductivity", "W/(m K)", low=0.02, high=20),
    Input("density", "kg/m³", low=10, high=4000),
    Input("heat_capacity", "J/(kg K)", low=100, high=5000),
)
_EXAMPLE = "[{ thickness = 1.5, conductivity = 0.8, density = 1500, heat_capacity = 1000 }]"


@dataclass(frozen=True)
class SoilLayer:
    thickness: float  # m
    conductivity: float  # W/(m K)
    density: float  # kg/m³
    heat_capacity: float  # J/(kg K)


def check_full(given: Inputs) -> None:
    """Refuses layers that cannot be read, and a bypass band given upside down."""
    read_layers(given.get("soil_layers"))
    low, high = given.get("bypass_from"), given.get("bypass_to")
    if low is not None and high is not None and low > high:
        problem = (
            f"bypass_from = {low:g} is above bypass_to = {high:g}. "
            "Air between these temperatures bypasses the ducts"
        )
        raise InputError(f"{problem}, so give the lower one as bypass_from.", key=("bypass_from",))


def read_layers(given: object) -> tuple[SoilLayer, ...]:
    if given is None:
        return ()
    if not isinstance(given, list | tuple) or not all(isinstance(each, Mapping) for each in given):
        raise _bad_layers(f"soil_layers takes a list of tables, such as {_EXAMPLE}.")
    if len(given) > MAX_LAYERS:
        raise _bad_layers(f"soil_layers has {len(given)} layers. Merge them into {MAX_LAYERS} or fewer.")
    return tuple(_read_layer(each, f"soil_layers, layer {place}") for place, each in enumerate(given, 1))


def _read_layer(table: Mapping[str, object], place: str) -> SoilLayer:
    names = [each.name for each in _LAYER]
    for name in (name for name in table if name not in names):
        raise _bad_layers(f"{place}: {unknown('property', str(name), names)}")
    if missing := [name for name in names if name not in table]:
        raise _bad_layers(f"{place}: give its {' and '.join(missing)} too, as in {_EXAMPLE}.")
    try:
        return SoilLayer(
            *(replace(each, name=f"{place}: {each.name}").accept(table[each.name]) for each in _LAYER)
        )
    except InputError as error:
        raise _bad_layers(str(error)) from None


def _bad_layers(problem: str) -> InputError:
    return InputError(problem, key=("soil_layers",))


def soil_profile(inputs: Inputs) -> tuple[SoilLayer, ...]:
    """The layers from the top down. The last is the model's own soil, and has no bottom."""
    below = SoilLayer(
        np.inf, inputs["soil_conductivity"], inputs["soil_density"], inputs["soil_heat_capacity"]
    )
    return (*read_layers(inputs["soil_layers"]), below)


def running_hours(inlet: NDArray[np.float64], inputs: Inputs) -> NDArray[np.bool_]:
    """Whether air passes through the ducts, in each hour of the year."""
    hours = np.arange(len(inlet))
    start, stop = inputs["start_hour"], inputs["stop_hour"]
    running = (hours - start) % 24 < (stop - start if stop >= start else stop + 24 - start)
    months, first = 1 + np.searchsorted(MONTH_ENDS, hours, side="right"), inputs["first_month"]
    running &= (months - first) % 12 <= (inputs["last_month"] - first) % 12
    low, high = inputs["bypass_from"], inputs["bypass_to"]
    if low is not None or high is not None:
        running &= (inlet < (-np.inf if low is None else low)) | (inlet > (np.inf if high is None else high))
    return running
