"""Against Rodrigues (2019)."""

import math

import numpy as np
import pytest

from optikit.models.eahe.catalogue import STRAIGHT, TEE
from optikit.validation.eahe import STRAIGHT_DUCT, TEE_HEAD_LOSS, TEES, tees


def solve(model=TEE, **given):
    return model.solvers["reduced"](model.complete(given))


@pytest.fixture(scope="module")
def tables():
    return TEES, tees()


@pytest.mark.parametrize("peak", ["peak_cooling", "peak_heating"])
def test_monthly_peaks(tables, peak):
    published, ours = tables
    assert math.sqrt(np.mean((ours[peak] - published[f"{peak}_K"]) ** 2)) < 0.35


def test_designs_rank_alike_on_cooling(tables):
    published, ours = tables
    assert ours.peak_cooling.corr(published.peak_cooling_K, method="spearman") > 0.97


def test_sizes(tables):
    published, ours = tables
    np.testing.assert_allclose(ours.trunk_length, published.L0_m, atol=1e-3)
    np.testing.assert_allclose(ours.branch_length, published.L1_m, atol=1e-3)
    np.testing.assert_allclose(ours.branch_diameter, published.D1_m, atol=1e-4)


def test_straight_duct():
    result = solve(STRAIGHT)
    assert result["head_loss"] == pytest.approx(STRAIGHT_DUCT["head_loss"], rel=0.005)
    assert result["soil_volume"] == 2250
    assert result["peak_heating"] == pytest.approx(STRAIGHT_DUCT["peak_heating"], abs=0.35)
    assert result["peak_cooling"] == pytest.approx(STRAIGHT_DUCT["peak_cooling"], abs=0.35)


def test_equal_bore_tee_head_loss():
    assert solve(length_ratio=7)["head_loss"] == pytest.approx(TEE_HEAD_LOSS, rel=0.005)


@pytest.mark.parametrize(("diameter_ratio", "share"), [(0.5, 0.765), (1, 0.767), (1.5, 0.768)])
def test_soil_volume(diameter_ratio, share):
    assert round(solve(length_ratio=7, diameter_ratio=diameter_ratio)["soil_volume"] / 2250, 3) == share


def test_best_designs_of_the_grid():
    straight = solve(STRAIGHT)
    grid = {
        (length, bore): solve(length_ratio=length, diameter_ratio=bore)
        for length in (0.1, *np.arange(1, 15) / 2)
        for bore in (0.5, 0.75, 1, 1.25, 1.5)
    }

    def vector_length(design):
        potential, soil, head = (
            grid[design][name] / straight[name]
            for name in ("net_thermal_potential", "soil_volume", "head_loss")
        )
        return math.hypot(1 / potential, soil, head)

    assert min(grid, key=vector_length) == (7, 1.5)
    assert min(grid, key=lambda design: grid[design]["head_loss"]) == (7, 1.25)
