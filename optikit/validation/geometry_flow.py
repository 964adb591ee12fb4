"""Flow in `[geometry]` files: benchmarks, exact solutions, and a measured room and cavity."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from optikit.models.geometry.flow.solver import flow_levels
from optikit.models.geometry.layout import place
from optikit.models.geometry.model import geometry_of
from optikit.physics.hot_air import air_at
from optikit.published.tables import read_toml
from optikit.validation.cases import annex20
from optikit.validation.conduction import geometry_file, solved
from optikit.validation.flow import CAVITIES
from optikit.validation.record import Comparison, ReferenceCase, absolute, relative, rms_error
from optikit.validation.room import FLUENT


def _nusselt_numbers(name: str, source: str, column: str, powers: tuple[int, ...]) -> Iterator[Comparison]:
    for power in powers:
        ours = solved(name, rayleigh=10.0**power)["heat_flow_hot"]
        yield relative(f"Nu at Ra 1e{power}", CAVITIES[column][source, 10.0**power], ours, 0.01)


def _developed_flows() -> Iterator[Comparison]:
    """The mean speed is 1, the viscosity 0.05, and the probes are 6 apart."""
    odd = np.arange(1, 200, 2)
    duct_mean = (1 - 192 / np.pi**5 * (np.tanh(odd * np.pi / 2) / odd**5).sum()) / 12
    duct_peak = 4 / np.pi**3 * ((-1.0) ** (odd // 2) * (1 - 1 / np.cosh(odd * np.pi / 2)) / odd**3).sum()
    for name, mean, peak in (("channel", 1 / 12, 1 / 8), ("square_duct", duct_mean, duct_peak)):
        outputs, words = solved(name), name.replace("_", " ")
        drop = outputs["pressure_first"] - outputs["pressure_second"]
        yield relative(f"{words}: pressure drop, Pa", 6 * 0.05 / mean, drop, 0.02)
        yield relative(f"{words}: peak speed, m/s", peak / mean, outputs["speed_second"], 0.02)
        if name == "channel":
            rise = outputs["temperature_plate"] - outputs["temperature_second"]
            yield relative("channel: plate over middle, K", 5 / 16, rise, 0.02)


def _annex20() -> Iterator[Comparison]:
    geometry = geometry_of(geometry_file("annex20"))
    assert geometry
    solution = flow_levels(place(geometry, {}), "full")[-1]
    flow, outputs = solution.flow, solution.outputs
    ours = annex20.at_points(flow.grid.edges[0], flow.grid.centres[2], flow.face_velocities[0][:, 0])
    yield rms_error(f"u/U0 at {len(ours)} points, RMS", annex20.measurements()["measured"], ours, FLUENT)
    yield relative("mass flow out, kg/s", outputs["mass_flow_supply"], -outputs["mass_flow_return"], 0.001)


def _tall_cavity() -> Iterator[Comparison]:
    measured = read_toml("tall_cavity.toml")
    for run in measured["runs"]:
        outputs, difference = solved("tall_cavity", difference=run["difference"]), run["difference"]
        conducted = (
            air_at(15 + difference / 2).conductivity * difference * measured["height"] / measured["width"]
        )
        yield relative(f"Nu with {difference} K", run["nusselt"], outputs["heat_flow_hot"] / conducted, 0.15)
        imbalance = 1 + outputs["heat_flow_cold"] / outputs["heat_flow_hot"]
        yield absolute(f"energy imbalance with {difference} K", 0, imbalance, 0.001)


CASES = (
    ReferenceCase(
        "Flow in a geometry: the square cavity",
        "De Vahl Davis, from a secondary copy. All cases in a geometry use the grid that `full` chooses.",
        partial(_nusselt_numbers, "square_cavity", "de_Vahl_Davis_2D", "Nu_mean", (3, 4, 5, 6)),
    ),
    ReferenceCase(
        "Flow in a geometry: the cube",
        "Tric and others, from a secondary copy.",
        partial(_nusselt_numbers, "cube", "Tric_cube", "Nu_hot_wall", (3, 4, 5, 6)),
        "slow",
    ),
    ReferenceCase(
        "Flow in a geometry: ducts", "Exact solutions for developed laminar flow.", _developed_flows, "slow"
    ),
    ReferenceCase(
        "Flow in a geometry: a measured room in 3-D",
        "IEA Annex 20, measured by Restivo in the room's middle plane. "
        "The tolerance is the error of a published Fluent run.",
        _annex20,
        "slow",
    ),
    ReferenceCase(
        "Flow in a geometry: a tall cavity",
        "Betts and Bokhari (2000), from a secondary copy. The flow is turbulent.",
        _tall_cavity,
        "slow",
    ),
)
