"""Reading CFAST's `_zone.csv`: a row of units, a row of names, then one row a moment.

It splits each opening's flow into level bands, which it calls slabs, at the layers and the neutral planes.
"""

import csv
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from optikit.constants import GRAVITY, KELVIN
from optikit.errors import SolverFailed
from optikit.models.shaft.vestibule.building import (
    FIRE_ROOM_DOOR,
    STAIR_DOOR,
    VESTIBULE,
    Building,
    BuildingOpening,
    Compartment,
)
from optikit.models.shaft.vestibule.cfast.case import SAMPLES, is_reversed
from optikit.models.shaft.vestibule.solution import (
    SMOKE_THRESHOLD,
    BuildingSolution,
    OpeningFlow,
    RoomLayers,
    ShaftProfile,
)
from optikit.physics.hot_air import density

ResultRow = Mapping[str, float]

# The walls never stop warming. Steady means that in the last tenth of the fire no flow moves by more than
# this share of itself or, if that is more, of the flow out of the fire room.
STEADY_SHARE = 0.02


def read_steady(building: Building, file: Path) -> BuildingSolution:
    """The state at the end of the fire. Raises SolverFailed if its flows were still changing."""
    duration = building.fire.duration
    try:
        rows = [row for row in _rows(file) if row["Time"] <= duration * (1 + 0.5 / SAMPLES)]
        if not rows or rows[-1]["Time"] < duration * (1 - 0.5 / SAMPLES):
            raise SolverFailed(f"CFAST's results end before the fire's duration of {duration:g} s.")
        *earlier, last = (_solution(building, row) for row in rows[-1 - SAMPLES // 10 :])
    except (OSError, KeyError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise SolverFailed(f"CFAST's results cannot be read ({reason}). Use CFAST 7.7 or later.") from None
    monitored = [_monitored_flows(each) for each in earlier]
    for name, flow in _monitored_flows(last).items():
        drift = max(
            max(abs(each[name].forward - flow.forward), abs(each[name].backward - flow.backward))
            for each in monitored
        )
        if not drift <= STEADY_SHARE * max(flow.forward, flow.backward, last.flows[FIRE_ROOM_DOOR].forward):
            raise SolverFailed(
                f"CFAST reached no steady state: the flow through {name} changed by {drift:.2g} kg/s in "
                f"the last {duration / 10:g} s. Raise fire_duration."
            )
    return last


def _monitored_flows(solution: BuildingSolution) -> dict[str, OpeningFlow]:
    """At the stair door only the smoke counts: the clean air that a dead end swaps settles slowly."""
    return {**solution.flows, STAIR_DOOR: OpeningFlow(solution.stair_smoke_flow, 0.0)}


def _rows(file: Path) -> list[ResultRow]:
    with file.open(newline="", encoding="ascii") as stream:
        _, names, *rows = csv.reader(stream)
    return [{name.strip(): _number(text) for name, text in zip(names, row, strict=True)} for row in rows]


def _number(text: str) -> float:
    """Fortran drops the E from an exponent of three digits, as in 0.12345-100."""
    text = text.strip()
    return float(f"{text[:-4]}E{text[-4:]}" if len(text) > 5 and text[-4] in "+-" else text)


def _solution(building: Building, row: ResultRow) -> BuildingSolution:
    layers = {
        room.name: _layers(room, n, row, building.fire_level) for n, room in enumerate(building.rooms, 1)
    }
    bands = {opening.name: _bands(building, opening, row) for opening in building.openings}
    flows = {
        name: OpeningFlow(sum(max(flow, 0.0) for flow, _ in each), sum(max(-flow, 0.0) for flow, _ in each))
        for name, each in bands.items()
    }
    profiles = {
        shaft.name: _profile(building, shaft, flows, row[f"ULT_{n}"], row[f"PRS_{n}"])
        for n, shaft in enumerate(building.shafts, len(building.rooms) + 1)
    }
    interface = building.fire_level + layers[VESTIBULE].interface
    smoke = sum(max(flow, 0.0) for flow, height in bands[STAIR_DOOR] if height > interface)
    smoky = {
        each.name for n, each in enumerate(building.shafts, len(building.rooms) + 1) if _is_smoky(n, row)
    }
    escaping = sum(flows[each.name].forward for each in building.other_floors_vents if each.first in smoky)
    return BuildingSolution(layers, flows, profiles, smoke, float(escaping))


def _is_smoky(number: int, row: ResultRow) -> bool:
    """CFAST splits even clean air in two. The first room is the fire's."""
    # Optical density goes with the soot in a cubic metre, and a kilogram's volume with its temperature.
    here, fire = (row[f"ULOD_{n}"] * (row[f"ULT_{n}"] + KELVIN) for n in (number, 1))
    return here > SMOKE_THRESHOLD * fire


def _layers(room: Compartment, number: int, row: ResultRow, fire_level: float = 0.0) -> RoomLayers:
    clear = row[f"HGT_{number}"] if _is_smoky(number, row) else room.height
    return RoomLayers(room.floor - fire_level + clear, row[f"ULT_{number}"], row[f"LLT_{number}"])


def _bands(building: Building, opening: BuildingOpening, row: ResultRow) -> list[tuple[float, float]]:
    """Each band's forward flow and the height of its middle."""
    level = opening.side == "top"
    number = [each for each in building.openings if (each.side == "top") == level].index(opening) + 1
    if level:
        return [(-abs(row[f"VSLABF_{number}_1"]), opening.sill), (row[f"VSLABF_{number}_2"], opening.sill)]
    sign = -1 if is_reversed(building, opening) else 1
    keys = [f"{number}_{band + 1}" for band in range(int(row[f"HSLAB_{number}"]))]
    return [
        (sign * row[f"HSLABF_{key}"], (row[f"HSLABYB_{key}"] + row[f"HSLABYT_{key}"]) / 2) for key in keys
    ]


def _profile(
    building: Building,
    shaft: Compartment,
    flows: Mapping[str, OpeningFlow],
    temperature: float,
    foot_pressure: float,
) -> ShaftProfile:
    """One temperature throughout, and the upward flow that the openings below each height add up to."""
    sides = [
        each for each in building.openings if shaft.name in (each.first, each.second) and each.side != "top"
    ]
    heights = np.unique([0.0, shaft.height, *(edge for each in sides for edge in (each.sill, each.top))])
    rising = np.zeros_like(heights)
    for each in sides:
        inflow = flows[each.name].net * (1 if each.second == shaft.name else -1)
        rising += inflow * np.clip((heights - each.sill) / each.height, 0, 1)
    stack_gradient = GRAVITY * (density(building.outside_temperature) - density(temperature))
    return ShaftProfile(
        heights, np.full_like(heights, temperature), rising, foot_pressure + stack_gradient * heights
    )
