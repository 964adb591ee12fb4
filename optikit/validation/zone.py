"""The room behind the wall, against Cherem-Pereira's rooms and against EnergyPlus."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from optikit.evaluation.single import evaluate
from optikit.validation.energyplus import OWN_WEATHER, energyplus_year, find_energyplus
from optikit.validation.record import Case, Row, absolute, every, relative

# Cavities resolved: kJ a day out and in, decrement factor, and lag in hours.
HELD = {"market": (26978, 4773, 0.42, 1.7), "P27": (16947, 1633, 0.23, 2.7)}
FLOATING = {"market": (0.69, 2.3), "P27": (0.42, 5.0)}
CUT = 1 - HELD["P27"][0] / HELD["market"][0]

_MARKET = {"block_conductivity": 0.906, "block_density": 1348.1, "block_heat_capacity": 873.1}
# One-dimensional: inputs, and kJ a day out and in.
_LAYERED: dict[str, tuple[dict[str, Any], int, int]] = {
    "market, k 0.906": (_MARKET, 26324, 4137),
    "P27, k 0.498": ({"published": "P27", "block_conductivity": 0.498}, 19203, 2326),
    "P27, k 0.304": ({"published": "P27", "block_conductivity": 0.304}, 13399, 986),
}

_JANUARY = {
    "day": 1,
    "sky": "clear",
    "outside_mean_temperature": 21,
    "outside_amplitude": 5,
    "warmest_hour": 15,
}
# Under this overhang the sun reaches the wall's foot at 14:00, as published. The gap's width is assumed.
SHADED = _JANUARY | {"setpoint": 20, "azimuth": 270, "room_height": 2.8, "overhang": 1.2}
VENTILATED = SHADED | {"published": "P27", "gap_width": 0.1, "vent_height": 0.1}
_WEST_LAYERED = {"shaded": 33616, "ventilated": 22248}  # kJ a day in
WEST_RESOLVED = {"shaded": 25513, "ventilated": 2645}
_GAP_SPEED = 0.5  # m/s

_OUTPUTS = {"heat_out": "out, kJ", "heat_in": "in, kJ", "decrement_factor": "decrement", "time_lag": "lag, h"}


def _layered() -> Iterator[Row]:
    days = {}
    for name, (given, out, into) in _LAYERED.items():
        days[name] = day = evaluate("wall.zone", given | {"setpoint": 24}, "standard")
        yield relative(f"{name}: out, kJ", out, day["heat_out"])
        yield relative(f"{name}: in, kJ", into, day["heat_in"])
    market, *others = _LAYERED
    for name in others:
        ours = days[name]["heat_out"] / days[market]["heat_out"]
        yield relative(f"{name} over market, out", _LAYERED[name][1] / _LAYERED[market][1], ours)


def _held(fidelity: str, **changes: Any) -> Iterator[Row]:
    days = []
    for block, figures in HELD.items():
        days.append(evaluate("wall.zone", {"published": block, "setpoint": 24} | changes, fidelity))
        for (output, label), figure in zip(_OUTPUTS.items(), figures, strict=True):
            yield relative(f"{block}: {label}", figure, days[-1][output])
    market, p27 = days
    yield absolute("P27's cut in the loss, %", 100 * CUT, 100 * (1 - p27["heat_out"] / market["heat_out"]), 8)
    damped = p27["decrement_factor"] < market["decrement_factor"], p27["time_lag"] > market["time_lag"]
    yield every("P27 damps more, lags more", damped)


def _floating() -> Iterator[Row]:
    for block, (decrement, lag) in FLOATING.items():
        day = evaluate("wall.zone", {"published": block, "loop_courses": 2}, "reduced")
        yield relative(f"{block}: decrement", decrement, day["decrement_factor"])
        yield relative(f"{block}: lag, h", lag, day["time_lag"])


def _west() -> Iterator[Row]:
    walls = {
        "shaded": (SHADED | _MARKET, SHADED),
        "ventilated": (VENTILATED | {"vent_height": 0, "block_conductivity": 0.498}, VENTILATED),
    }
    for name, (layered, resolved) in walls.items():
        plain = evaluate("wall.zone", layered, "standard")["heat_in"]
        yield relative(f"{name}, 1-D: in, kJ", _WEST_LAYERED[name], plain)
        day = evaluate("wall.zone", resolved, "reduced")
        yield relative(f"{name}: in, kJ", WEST_RESOLVED[name], day["heat_in"])
        yield relative(f"{name}: over 1-D", WEST_RESOLVED[name] / _WEST_LAYERED[name], day["heat_in"] / plain)
    yield relative("ventilated: gap's air, m/s", _GAP_SPEED, day["gap_air_speed"])


def _energyplus() -> Iterator[Row]:
    program = find_energyplus()
    year = {"weather": str(program.parent / OWN_WEATHER), "setpoint": 20, "steps_per_hour": 4}
    for facing, azimuth in (("north", 0), ("east", 90), ("south", 180), ("west", 270)):
        given = year | {"azimuth": azimuth}
        (into, out, _), ours = energyplus_year(program, given), evaluate("wall.zone", given, "standard")
        yield relative(f"facing {facing}: in, kJ", into, ours["heat_in"], 0.03)
        yield relative(f"facing {facing}: out, kJ", out, ours["heat_out"], 0.03)


_THESIS = "Cherem-Pereira (2017), PhD thesis, PUCPR"
_WINTER = f"{_THESIS}: a room held at 24 °C for a winter day, by Domus and 3-D CFX."
_WEST = (
    f"{_THESIS}: a day's gain through a west wall in January. The shaded wall is of market blocks, and the "
    "ventilated one of P27 behind a skin, whose gap is closed in 1-D. Weather, overhang and gap are assumed."
)
_WEATHER = (
    "The source's day is known only in part. Its net loss implies a warmer or sunnier one than its few "
    "published points do."
)
_DAY = {"*: out, kJ | *: in, kJ": _WEATHER}
_LAG = {"*: lag, h": "Our lags run from the sol-air peak and are 2 to 5 h longer. The cause is not known."}
_NETWORK = {"P27: decrement": "The flow network underestimates a strong loop, such as P27's."}
_LOOP = (
    "Air loops more weakly through a whole wall than through the two courses that the source probably used."
)
_SHADE = "Resolving the cavities hardly changes the shaded wall's gain here, unlike the source's."
_SKIN = (
    "The skin still radiates to the wall, which no draught prevents. The source's weather and gap are not "
    "known, and its effect is not reproduced."
)

CASES = (
    Case(
        "Held room at standard",
        f"{_THESIS}: a room held at 24 °C for a winter day, in 1-D.",
        _layered,
        misses=_DAY,
    ),
    Case(
        "Held room at reduced, two courses",
        _WINTER,
        partial(_held, "reduced", loop_courses=2),
        misses=_DAY | _LAG | _NETWORK,
    ),
    Case(
        "Held room at reduced, whole wall",
        _WINTER,
        partial(_held, "reduced"),
        misses={
            "market: out, kJ | *: in, kJ": _WEATHER,
            "P27: decrement | P27's cut*": _LOOP,
        }
        | _LAG,
    ),
    Case(
        "Held room at full, two courses",
        f"{_WINTER} Ours has refinement = 1.",
        partial(_held, "full", loop_courses=2, refinement=1.0),
        "minutes",
        _DAY | _LAG,
    ),
    Case(
        "Held room at full, whole wall",
        _WINTER,
        partial(_held, "full"),
        "minutes",
        _DAY | _LAG | {"P27: decrement": _LOOP},
    ),
    Case(
        "Floating room at reduced, two courses",
        f"{_THESIS}: the same day, with the room's air left free.",
        _floating,
        misses=_LAG | _NETWORK,
    ),
    Case(
        "West walls at reduced",
        _WEST,
        _west,
        misses={
            "*, 1-D: in, kJ": "The source's weather and overhang are not known.",
            "shaded: *": _SHADE,
            "ventilated: *": _SKIN,
        },
    ),
    Case(
        "A year at standard, against EnergyPlus",
        "EnergyPlus 25.2 on the exported wall in its own Chicago weather, as daily means. It has the same "
        "fixed coefficients; these include long-wave exchange, so its own is turned off.",
        _energyplus,
        "slow",
    ),
)
