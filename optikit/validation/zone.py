"""The room behind the wall, against Cherem-Pereira's rooms and against EnergyPlus."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from optikit.core.model import Inputs
from optikit.evaluation.single import evaluate
from optikit.published.walls import (
    FLOATING,
    GAP_AIR_SPEED,
    HELD,
    LAYERED,
    MARKET_BLOCK,
    WEST_LAYERED,
    WEST_RESOLVED,
)
from optikit.validation.energyplus import OWN_WEATHER, energyplus_year, find_energyplus
from optikit.validation.record import Comparison, ReferenceCase, absolute, every, relative

CUT = 1 - HELD["P27"].heat_out / HELD["market"].heat_out
"""The share by which P27 reduces the held room's heat loss."""

_MARKET = {f"block_{name}": value for name, value in MARKET_BLOCK.items()}

_JANUARY = {
    "day": 1,
    "sky": "clear",
    "outside_mean_temperature": 21,
    "outside_amplitude": 5,
    "warmest_hour": 15,
}
# Under this overhang the sun reaches the wall's foot at 14:00, as published.
SHADED = _JANUARY | {"setpoint": 20, "azimuth": 270, "room_height": 2.8, "overhang": 1.2}
# The source gives its closed gap 0.30 W/(m K), which at NBR 15220's 0.17 m² K/W is this width.
VENTILATED = SHADED | {"published": "P27", "gap_width": 0.05, "vent_height": 0.1}

FITTED_DAY = {"outside_mean_temperature": 14.85, "outside_amplitude": 7.35}
"""Fitted to the heat that the source's three 1-D walls pass. No model uses it as a default."""

# The source's lag is taken to be from face to face, between the minima.
_OUTPUTS = {
    "heat_out": "out, kJ",
    "heat_in": "in, kJ",
    "decrement_factor": "decrement",
    "face_to_face_lag": "lag, h",
}


def _layered(**day: float) -> Iterator[Comparison]:
    days, mark = {}, " (fitted)" if day else ""
    for name, theirs in LAYERED.items():
        block: Inputs = _MARKET if theirs.block == "market" else {"published": theirs.block}
        given = {**block, "block_conductivity": theirs.conductivity, "setpoint": 24, **day}
        days[name] = found = evaluate("wall.zone", given, "standard")
        yield relative(f"{name}: out, kJ{mark}", theirs.heat_out, found["heat_out"])
        yield relative(f"{name}: in, kJ{mark}", theirs.heat_in, found["heat_in"])
    market, *others = LAYERED
    for name in () if day else others:
        ours = days[name]["heat_out"] / days[market]["heat_out"]
        yield relative(f"{name} over market, out", LAYERED[name].heat_out / LAYERED[market].heat_out, ours)


def _held(fidelity: str, **changes: Any) -> Iterator[Comparison]:
    days = []
    for block, figures in HELD.items():
        given = {"published": block, "setpoint": 24, "loop_courses": 2} | changes
        days.append(evaluate("wall.zone", given, fidelity))
        for (output, label), figure in zip(_OUTPUTS.items(), figures, strict=True):
            yield relative(f"{block}: {label}", figure, days[-1][output])
    market, p27 = days
    yield absolute("P27's cut in the loss, %", 100 * CUT, 100 * (1 - p27["heat_out"] / market["heat_out"]), 8)
    damps = p27["decrement_factor"] < market["decrement_factor"]
    yield every("P27 damps more, lags more", (damps, p27["face_to_face_lag"] > market["face_to_face_lag"]))


def _floating() -> Iterator[Comparison]:
    for block, (decrement, lag) in FLOATING.items():
        day = evaluate("wall.zone", {"published": block, "loop_courses": 2}, "reduced")
        yield relative(f"{block}: decrement", decrement, day["decrement_factor"])
        yield relative(f"{block}: lag, h", lag, day["face_to_face_lag"])


def _west() -> Iterator[Comparison]:
    walls = {
        "shaded": (SHADED | _MARKET, SHADED),
        "ventilated": (VENTILATED | {"vent_height": 0, "block_conductivity": 0.498}, VENTILATED),
    }
    for name, (layered, resolved) in walls.items():
        plain = evaluate("wall.zone", layered | {"overhang": 0}, "standard")["heat_in"]
        yield relative(f"{name}, 1-D: in, kJ", WEST_LAYERED[name], plain)
        day = evaluate("wall.zone", resolved, "reduced")
        yield relative(f"{name}: in, kJ", WEST_RESOLVED[name], day["heat_in"])
        yield relative(f"{name}: over 1-D", WEST_RESOLVED[name] / WEST_LAYERED[name], day["heat_in"] / plain)
    yield relative("ventilated: gap's air, m/s", GAP_AIR_SPEED, day["gap_air_speed"])


def _energyplus() -> Iterator[Comparison]:
    program = find_energyplus()
    year = {"weather": str(program.parent / OWN_WEATHER), "setpoint": 20, "steps_per_hour": 4}
    for facing, azimuth in (("north", 0), ("east", 90), ("south", 180), ("west", 270)):
        given = year | {"azimuth": azimuth}
        (into, out, _), ours = energyplus_year(program, given), evaluate("wall.zone", given, "standard")
        yield relative(f"facing {facing}: in, kJ", into, ours["heat_in"], 0.03)
        yield relative(f"facing {facing}: out, kJ", out, ours["heat_out"], 0.03)


_THESIS = "Cherem-Pereira (2017), PhD thesis, PUCPR"
_LAYERED = f"{_THESIS}: a room held at 24 °C for a winter day, in 1-D."
_WINTER = (
    f"{_THESIS}: a room held at 24 °C for a winter day, by Domus and 3-D CFX, with a wall of two courses. "
    "Our lag is `face_to_face_lag`. That definition was chosen with the published lags in view."
)
_PRINTED = "The day is our default, which follows the source's printed temperatures."
_FITTED = "The day's air, 14.85 ± 7.35 °C, is fitted to the source's 1-D walls, and not to these figures."
_WEST = (
    f"{_THESIS}: a day's gain through a west wall in January. The shaded wall is of market blocks, and the "
    "ventilated one of P27 behind a skin. As in the source, the 1-D walls have no shade and a closed gap. "
    "The weather is assumed. The 1.2 m overhang is fitted to the published hour of the shadow, and the "
    "50 mm gap is inferred from the conductivity that the source gives it."
)

CASES = (
    ReferenceCase("Held room at standard", f"{_LAYERED} {_PRINTED}", _layered),
    ReferenceCase(
        "Held room at standard, fitted day",
        f"{_LAYERED} The day's air, 14.85 ± 7.35 °C, is fitted to these figures, "
        "so they do not check the model.",
        partial(_layered, **FITTED_DAY),
    ),
    ReferenceCase("Held room at reduced, two courses", f"{_WINTER} {_PRINTED}", partial(_held, "reduced")),
    ReferenceCase(
        "Held room at reduced, fitted day", f"{_WINTER} {_FITTED}", partial(_held, "reduced", **FITTED_DAY)
    ),
    ReferenceCase(
        "Held room at full, fitted day",
        f"{_WINTER} {_FITTED} We use refinement = 1.",
        partial(_held, "full", refinement=1.0, **FITTED_DAY),
        "minutes",
    ),
    ReferenceCase(
        "Floating room at reduced, two courses",
        f"{_THESIS}: the same winter day, with the room's air left free. {_PRINTED}",
        _floating,
    ),
    ReferenceCase("West walls at reduced", _WEST, _west),
    ReferenceCase(
        "A year at standard, against EnergyPlus",
        "EnergyPlus 25.2 on the exported wall, a plain one with no shade, skin or resolved cavities, in its "
        "own Chicago weather, as daily means. It has the same "
        "fixed coefficients; these include long-wave exchange, so its own is turned off.",
        _energyplus,
        "slow",
    ),
)
