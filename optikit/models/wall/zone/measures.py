"""What is reported of a periodic solution."""

from typing import TYPE_CHECKING

import numpy as np

from optikit.core.model import Inputs
from optikit.errors import InputError
from optikit.models.wall.layers import specimen
from optikit.numerics.grid import Array

if TYPE_CHECKING:
    from optikit.models.wall.zone.periodic import PeriodicSolution


def measure(inputs: Inputs, solution: "PeriodicSolution") -> dict[str, float]:
    """Swings and lags are those of the mean day."""
    history, held, block = solution.history, inputs["setpoint"] is not None, specimen(inputs)
    gain = solution.inside_flux * inputs["room_width"] * inputs["room_height"]
    outside, inside = (mean_day(solution, face) for face in history.surfaces.mean(axis=2).T)
    indoors, outdoor = (
        inside if held else mean_day(solution, history.room),
        mean_day(solution, solution.exposure.outdoor),
    )
    if np.ptp(outdoor) < 1e-6:
        problem = (
            "the weather's temperature has no daily swing, so the decrement factor is not defined. "
            "Choose another day."
        )
        raise InputError(problem, key=("weather",))
    return {
        "heat_in": float(np.maximum(gain, 0).mean() * 86.4),
        "heat_out": float(np.maximum(-gain, 0).mean() * 86.4),
        "decrement_factor": float(np.ptp(indoors) / np.ptp(outdoor)),
        "surface_decrement": float(np.ptp(inside) / np.ptp(outdoor)),
        "time_lag": (_peak_hour(indoors) - _peak_hour(mean_day(solution, solution.sol_air.mean(axis=1))))
        % 24,
        "face_to_face_lag": (_peak_hour(-inside) - _peak_hour(-outside)) % 24,
        "cooling_load": max(float(gain.max()), 0.0) if held else 0.0,
        "heating_load": max(float(-gain.min()), 0.0) if held else 0.0,
        "room_min_temperature": float(history.room.min()),
        "room_max_temperature": float(history.room.max()),
        "gap_air_speed": float(np.abs(history.flow).max() / (inputs["gap_width"] or 1)),
        "mass": block.mass,
        "min_wall": block.min_wall,
        "net_bearing_area": block.net_bearing_area,
        "longest_unbraced_web": block.longest_unbraced_web,
    }


def mean_day(solution: "PeriodicSolution", series: Array) -> Array:
    return series.reshape(-1, solution.exposure.steps_per_day).mean(axis=0)


def _peak_hour(day: Array) -> float:
    """By a parabola through the highest value and its neighbours."""
    top = int(day.argmax())
    before, peak, after = day[top - 1], day[top], day[(top + 1) % len(day)]
    curvature = before - 2 * peak + after
    return float(top + 1 + ((before - after) / (2 * curvature) if curvature else 0)) * 24 / len(day)
