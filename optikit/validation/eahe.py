"""The earth-air heat exchangers against Rodrigues's simulations and Bansal's measurements."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from optikit.evaluation.single import evaluate
from optikit.models.eahe import full
from optikit.models.eahe.catalogue import STRAIGHT
from optikit.models.eahe.climate import Climate
from optikit.models.eahe.flow import divide_flow
from optikit.models.eahe.geometry import Duct, DuctTree, SoilBox
from optikit.models.eahe.quantities import AIR
from optikit.numerics.grid import Array
from optikit.published.exchangers import BANSAL, STRAIGHT_DUCT, TEE_HEAD_LOSS, TEES
from optikit.validation.record import Comparison, ReferenceCase, absolute, relative, rms_error

_PEAKS = ("peak_cooling", "peak_heating")
_RODRIGUES = (
    "Rodrigues (2019), MSc dissertation, FURG: 3-D Fluent. The tees have their printed trunk diameters."
)


def tees(fidelity: str = "reduced", **changes: Any) -> pd.DataFrame:
    """Our outputs for each row of TEES."""
    designs = TEES.rename(columns={"D0_m": "trunk_diameter"})[
        ["length_ratio", "diameter_ratio", "trunk_diameter"]
    ]
    return pd.DataFrame(evaluate("eahe.tee", each | changes, fidelity) for each in designs.to_dict("records"))


def bansal_outlets(**soil: float) -> Array:
    """°C in each of the first three hours, for each row of BANSAL. `soil` replaces our default inputs."""
    length, bore, depth = 23.42, 0.15, 3.0
    duct = Duct("duct", (0.0, 0.0, depth), (length, 0.0, depth), bore)
    tree = DuctTree((duct,), SoilBox((0.0, length), (-2.5, 2.5), 15.0))
    inputs, outlets = STRAIGHT.complete({"years": 1, **soil}), []
    for row in BANSAL.itertuples():
        climate = Climate(np.full(8760, row.T_in_C), np.full(8760, float(row.T_ground_C)), None, 101325.0)
        flow = divide_flow(tree, AIR, row.v_m_s * duct.area)
        outlets.append(row.T_in_C + full.simulate(tree, flow, climate, inputs).change[:3])
    return np.array(outlets)


def _peak_errors(ours: pd.DataFrame, tolerance: float) -> Iterator[Comparison]:
    for peak in _PEAKS:
        yield rms_error(f"{len(TEES)} tees: {peak}, K RMS", TEES[f"{peak}_K"], ours[peak], tolerance)


def _straight_peaks(ours: dict[str, float]) -> Iterator[Comparison]:
    for peak in _PEAKS:
        yield relative(f"straight: {peak}, K", STRAIGHT_DUCT[peak], ours[peak])


def _reduced() -> Iterator[Comparison]:
    ours, straight = tees(), evaluate("eahe.straight", {}, "reduced")
    yield from _peak_errors(ours, 0.35)
    ranks = ours.peak_cooling.corr(TEES.peak_cooling_K, method="spearman")
    yield absolute("rank correlation on cooling", 1, ranks, 0.03)
    yield from _straight_peaks(straight)
    yield relative("straight: head_loss, m", STRAIGHT_DUCT["head_loss"], straight["head_loss"], 0.005)
    tee = evaluate("eahe.tee", {"length_ratio": 7}, "reduced")
    yield relative("tee (7, 1): head_loss, m", TEE_HEAD_LOSS, tee["head_loss"], 0.005)


def _in_insulated_box() -> Iterator[Comparison]:
    yield from _straight_peaks(evaluate("eahe.straight", {"boundaries": "insulated_box"}, "full"))
    yield from _peak_errors(tees("full", boundaries="insulated_box"), 0.5)


def _bansal() -> Iterator[Comparison]:
    for row, hours in zip(BANSAL.itertuples(), bansal_outlets(), strict=True):
        for count in (1, 3):
            figure = f"{row.season}, {row.v_m_s:g} m/s, {count} h, °C"
            yield absolute(figure, row.T_out_measured_C, hours[:count].mean(), 1)


CASES = (
    ReferenceCase("Published ducts at reduced", _RODRIGUES, _reduced),
    ReferenceCase(
        "Published ducts at full",
        f"{_RODRIGUES} We use the source's insulated box of soil.",
        _in_insulated_box,
        "slow",
    ),
    ReferenceCase(
        "A measured pipe at full",
        "Bansal et al. (2009, 2010), from a secondary report that gives no soil or length of run. "
        "Ours are the mean outlets of the first hour and of the first three.",
        _bansal,
    ),
)
