"""Runs a zone until its day, or its year, repeats."""

import math
from dataclasses import dataclass

import numpy as np

from optikit.core.model import Inputs
from optikit.errors import InputError, SolverFailed
from optikit.models.wall.layers import WallLayer, block_layer, render_layer, specimen
from optikit.models.wall.zone.exposure import Exposure, exposure, strip_count
from optikit.models.wall.zone.facade import facade
from optikit.models.wall.zone.slab import slab
from optikit.models.wall.zone.time_stepping import (
    RoomAir,
    ZoneHistory,
    advance_slab,
    empty_history,
    initial_state,
)
from optikit.models.wall.zone.wall_interface import TransientWall, WallBuilder, WallSetup
from optikit.numerics.grid import Array
from optikit.numerics.progress import report_progress
from optikit.physics.channel import DENSITY, HEAT_CAPACITY

_GAP_FILM = 8.0  # W/(m² K). Any value gives the same result; one near the gap's own converges fastest.
_PREDICTOR_TOLERANCE, _WALL_TOLERANCE = (
    1e-4,
    0.02,
)  # K, the most that a surface may differ from the day before
_MAX_PREDICTOR_DAYS, _MAX_WALL_DAYS = 5000, 60
_WARM_UP = 6  # time constants of the year's end that are run before its start


@dataclass(frozen=True, eq=False)
class PeriodicSolution:
    exposure: Exposure
    sol_air: Array  # °C, by step and strip
    history: ZoneHistory
    inside_flux: Array  # W/m² into the room, by step
    outside_flux: Array  # W/m² into the wall, by step


def wall_layers(inputs: Inputs) -> tuple[WallLayer, WallLayer, WallLayer]:
    render = render_layer(inputs["render_thickness"])
    return render, block_layer(inputs), render


def solve_periodic(inputs: Inputs, build: WallBuilder | None = None) -> PeriodicSolution:
    """The repeating day or year of the wall that `build` makes, or else of the 1-D wall."""
    if build is not None and inputs["weather"] is not None and inputs["day"] is None:
        problem = "only the standard fidelity runs a whole year. Set day to a day of the file, from 1 to 365."
        raise InputError(problem, key=("weather",))
    zone = _Zone(inputs)
    if len(zone.exposure.outdoor) > zone.exposure.steps_per_day:
        zone.run_year()
    else:
        zone.repeat_day()
    if build is not None:
        zone.repeat_day_with(build(zone.setup(inputs)))
    history, predictor = zone.history, zone.predictor
    outside, inside = history.surfaces.mean(axis=2).T
    fluxes = (
        predictor.h_inside * (inside - history.room),
        predictor.h_outside * (history.equivalent.mean(axis=1) - outside),
    )
    return PeriodicSolution(zone.exposure, zone.sol_air, history, *fluxes)


def _state(day: int, hour: float, daily_change: float) -> str:
    state = f"simulated day {day + 1}, hour {hour:.0f}"
    if math.isinf(daily_change):
        return state
    return f"{state}, daily change {daily_change:.2g} K (target {_WALL_TOLERANCE:g})"


class _Zone:
    """The 1-D wall (the other fidelities' predictor) with its room, its façade and its weather."""

    def __init__(self, inputs: Inputs) -> None:
        self.specimen, self.layers = specimen(inputs), wall_layers(inputs)
        covered = inputs["gap_width"] is not None
        self.strips = strip_count(inputs, self.specimen)
        self.facade, self.exposure = facade(inputs, self.strips), exposure(inputs, self.strips)
        outdoor, step = self.exposure.outdoor, self.exposure.step
        self.sol_air = (
            outdoor[:, None] + inputs["absorptance"] / inputs["h_outside"] * self.exposure.irradiance
        )
        self.predictor = slab(
            self.layers, _GAP_FILM if covered else inputs["h_outside"], inputs["h_inside"], step
        )
        setpoint = math.nan if inputs["setpoint"] is None else inputs["setpoint"]
        self.room = RoomAir(float(setpoint), DENSITY * HEAT_CAPACITY * inputs["room_depth"] / step)
        self.state = initial_state(self.predictor, self.strips, float(self.sol_air.mean()))
        self.history = empty_history(len(outdoor), self.strips)

    def advance(self, first: int, last: int, offset: Array | None = None) -> None:
        offset = np.zeros((2, self.strips)) if offset is None else offset
        forcing = self.exposure.outdoor, self.sol_air, offset
        advance_slab(self.predictor, self.facade, self.room, *forcing, self.state, self.history, first, last)

    def run_year(self) -> None:
        steps = len(self.sol_air)
        capacity = (
            sum(each.capacity for each in self.layers) + self.room.capacity_per_step * self.exposure.step
        )
        resistance = sum(each.resistance for each in self.layers) + 1 / self.facade.h_outside + 1.0
        warm_up = math.ceil(_WARM_UP * capacity * resistance / self.exposure.step)  # 1 m² K/W covers any gap
        self.advance(max(steps - warm_up, 0), steps)
        self.advance(0, steps)

    def repeat_day(self) -> None:
        for _ in range(_MAX_PREDICTOR_DAYS):
            yesterday = self.history.surfaces.copy()
            self.advance(0, self.exposure.steps_per_day)
            # The gap's own iteration leaves a noise that the day cannot repeat below.
            if np.abs(self.history.surfaces - yesterday).max() < _PREDICTOR_TOLERANCE * (
                10 if self.facade.width else 1
            ):
                return
        raise SolverFailed(f"the daily cycle did not become periodic within {_MAX_PREDICTOR_DAYS} days")

    def setup(self, inputs: Inputs) -> WallSetup:
        predictor = self.predictor
        return WallSetup(
            self.specimen,
            self.layers[0],
            inputs["room_height"],
            self.strips,
            predictor.h_outside,
            predictor.h_inside,
            self.exposure.step,
            predictor.depths,
            self.state.amplitudes @ predictor.shapes.T,
            inputs,
        )

    def repeat_day_with(self, wall: TransientWall) -> None:
        """At each step the 1-D wall predicts the surfaces, offset by its error in the step before.

        The offset also changes as at that hour yesterday, so the prediction is exact once the day repeats.
        """
        history, steps = self.history, self.exposure.steps_per_day
        offset, offset_changes = np.zeros((2, self.strips)), np.zeros((steps, 2, self.strips))
        max_change = math.inf
        for day in range(_MAX_WALL_DAYS):
            yesterday = history.surfaces.copy()
            for now in range(steps):
                report_progress(_state(day, 24 * now / steps, max_change))
                predicted_offset = offset + offset_changes[now]
                self.advance(now, now + 1, predicted_offset)
                faces = wall.step(history.equivalent[now].copy(), float(history.room[now]))
                found = np.array([faces.outside_temperature, faces.inside_temperature])
                if not np.isfinite(found).all():
                    raise SolverFailed("the wall's temperatures diverged")
                error = found - history.surfaces[now]
                history.surfaces[now], offset = found, predicted_offset + error
                if day > 0 or now >= steps // 4:  # the first hours are a start-up transient
                    offset_changes[now] += error
            if day > 0:
                daily_change = history.surfaces - yesterday
                max_change, before = float(np.abs(daily_change).max()), max_change
                # Air that overturns unsteadily never repeats in one course. The outputs are of whole faces.
                only_noise = (
                    max_change > before / 2 and np.abs(daily_change.mean(axis=2)).max() < _WALL_TOLERANCE
                )
                if max_change < _WALL_TOLERANCE or only_noise:
                    return
        raise SolverFailed(f"the daily cycle did not become periodic within {_MAX_WALL_DAYS} days")
