import math

import ht
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import kv, kve

from optikit.physics import soil

DAILY = 2 * math.pi / 86400
FREQUENCIES = [DAILY / 365, DAILY, 12 * DAILY]
DIFFUSIVITY = 6.5e-7


def long_pipe(depth, radius, kappa):
    """Resistance, K m/W, at the middle of a pipe 2 km long in soil of 2 W/(m K)."""
    nodes = np.array([(x, 0, depth) for x in np.linspace(0, 2000, 102)])
    matrix = soil.BuriedPipes(nodes[:-1], nodes[1:], np.full(101, radius)).resistances(2.0, kappa)
    return matrix[50].sum() * 2000 / 101


def test_surface_wave_lags_a_radian_and_falls_by_e_at_the_damping_depth():
    depth = np.array([math.sqrt(2 * DIFFUSIVITY / DAILY)])
    wave = soil.undisturbed_temperature(depth, soil.wavenumber(DAILY, DIFFUSIVITY))
    assert wave[0] == pytest.approx(np.exp(-1 - 1j))


@pytest.mark.parametrize("frequency", [0, *FREQUENCIES])
def test_line_integral_matches_adaptive_quadrature(frequency):
    kappa = soil.wavenumber(frequency, DIFFUSIVITY)
    random = np.random.default_rng(1)
    first, length = random.uniform(-3, 3, 100), random.uniform(0.1, 5, 100)
    offset = 10 ** random.uniform(-2, 1, 100)

    def kernel(s, offset):
        return np.exp(-kappa * math.hypot(s, offset)) / math.hypot(s, offset)

    exact = [
        quad(kernel, a, a + b, (c,), complex_func=True, points=[np.clip(0, a, a + b)])[0]
        for a, b, c in zip(first, length, offset, strict=True)
    ]
    lines, distances, weights = soil.line_quadrature(first, first + length, offset)
    terms = weights * np.exp(-kappa * distances)
    assert [terms[lines == line].sum() for line in range(100)] == pytest.approx(exact, abs=5e-4)


def test_cylinder_factor_matches_the_bessel_function():
    radius, kappa = np.logspace(-4, 3.5, 30), soil.wavenumber(1, 1)
    exact = 1 / (kappa * radius * kve(1, kappa * radius))
    assert soil.cylinder_factor(radius, kappa) == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize(("depth", "radius"), [(3, 0.055), (1, 0.25), (0.3, 0.25)])
def test_long_pipe_has_the_exact_steady_shape_factor(depth, radius):
    exact = 1 / (2.0 * ht.S_isothermal_pipe_to_plane(D=2 * radius, Z=depth))
    assert long_pipe(depth, radius, 0) == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_long_deep_pipe_has_the_exact_periodic_resistance(frequency):
    kappa = soil.wavenumber(frequency, DIFFUSIVITY)
    z = kappa * 0.1
    assert long_pipe(40, 0.1, kappa) == pytest.approx(kv(0, z) / (2 * math.pi * 2.0 * z * kv(1, z)), rel=1e-4)


def test_long_parallel_pipes_warm_each_other_as_two_line_sources_and_their_images():
    starts, ends = np.array([(0, 0, 2), (0, 1.5, 2)]), np.array([(4000, 0, 2), (4000, 1.5, 2)])
    matrix = soil.BuriedPipes(starts, ends, np.full(2, 0.01)).resistances(2.0, 0)
    assert matrix[0, 1] * 4000 == pytest.approx(math.log(math.hypot(4, 1.5) / 1.5) / (4 * math.pi), rel=1e-4)
