import math

import pytest

from optikit.models.shaft import diagnostics
from optikit.models.shaft.column import Shaft, convection_coefficient
from optikit.physics.hot_air import PRANDTL, air_at

SHAFT = Shaft(0.5, 2.0, 15.0)


def diagnose(flow, gas, wall, shaft=SHAFT):
    return diagnostics.diagnose(shaft, flow, gas, wall, 0.15, 1.75)


def test_the_published_boundary_layer_is_172_mm():
    assert diagnostics.cooled_layer(15, 1.93e11, 0.73) == pytest.approx(0.172, abs=5e-4)


def test_the_published_shaft_has_the_published_numbers():
    found = diagnose(0.38, 20.55, 20)
    assert found["rayleigh_number"] == pytest.approx(1.93e11, rel=0.02)
    assert found["boundary_layer"] == pytest.approx(0.172, rel=0.01)
    assert found["laminar_coefficient"] == pytest.approx(0.3, rel=0.03)
    assert found["reynolds_number"] == pytest.approx(0.38 / 1.202 * 15 / 1.51e-5, rel=0.01)
    assert found["richardson_number"] == pytest.approx(9.81 * 0.55 / 293.4 * 15 / 0.316**2, rel=0.01)
    assert found["fully_developed"] == 0
    mixed = convection_coefficient(SHAFT, 0.38, 20.55, 20)
    assert mixed > 4 * found["laminar_coefficient"]
    assert found["biot_number"] == pytest.approx(mixed * 0.15 / 1.75)
    assert math.exp(-mixed * 5 * found["cooling_height"] / (0.38 * 1006)) == pytest.approx(0.05)


def test_a_heated_wall_is_near_ostrachs_exact_solution():
    found, conductivity = diagnose(0.1, 20, 30), air_at(25).conductivity
    exact = 0.502 * (found["rayleigh_number"] / PRANDTL / 4) ** 0.25 * conductivity / 15
    assert found["laminar_coefficient"] == pytest.approx(exact, rel=0.08)
    assert found["laminar_coefficient"] == pytest.approx(2 * conductivity / found["boundary_layer"], rel=2e-3)


def test_a_narrow_slot_is_fully_developed_whichever_side_is_short():
    found = diagnose(1e-4, 20, 22, Shaft(0.01, 1.0, 3.0))
    assert found == diagnose(1e-4, 20, 22, Shaft(1.0, 0.01, 3.0))
    assert found["fully_developed"] == 1
    assert found["developed_flow"] == pytest.approx(1.2 * 9.81 * 2 / 294 * 1e-6 / (12 * 1.515e-5), rel=0.01)


@pytest.mark.parametrize("state", [(0, 20, 20), (0, 50, 20), (-1, 20, 20), (-1, 15, 20)])
def test_every_declared_output_is_finite_at_rest_and_backwards(state):
    found = diagnose(*state)
    assert list(found) == [each.name for each in diagnostics.OUTPUTS]
    assert all(0 <= value < math.inf for value in found.values())
