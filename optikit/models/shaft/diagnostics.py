"""The numbers by which Nascimento (2019) describes a shaft's flow. They are reported and drive nothing.

The boundary layers are laminar ones, and a building's shaft is turbulent. Ra = g β ΔT y³ / (α ν).

References:
    Nascimento (2019), "Simulação numérica da exaustão de fumaça por meio de convecção natural em dutos de
    escadas de emergência", Universidade de Brasília.
"""

import math

from optikit.constants import GRAVITY, KELVIN
from optikit.core.model import Input, Output
from optikit.models.shaft.column import Shaft, convection_coefficient
from optikit.physics.air import Air
from optikit.physics.hot_air import HEAT_CAPACITY, PRANDTL, air_at, density

DEVELOPED_BELOW = 2.0
COOLED_TO = 0.05  # of the first difference; the gas never quite reaches the wall's temperature
# Floors that keep every ratio finite in a shaft at rest.
_LEAST_DIFFERENCE = 1e-6  # K
_LEAST_VELOCITY = 1e-6  # m/s

INPUTS = (
    Input("wall_thickness", "m", "of the shaft's wall; only for biot_number", 0.15, 0.0001, 2),
    Input(
        "wall_conductivity",
        "W/(m K)",
        "of the shaft's wall; only for biot_number; the default is for concrete",
        1.75,
        0.01,
        500,
    ),
)
OUTPUTS = (
    Output("rayleigh_number", "", "based on shaft height and mean gas-to-wall temperature difference"),
    Output("grashof_number", "", "same basis as rayleigh_number; the boundary layer is turbulent above 1e9"),
    Output("reynolds_number", "", "based on shaft height and mean velocity"),
    Output("richardson_number", "", "Gr/Re²: natural convection above 10, mixed near 1"),
    Output("boundary_layer", "m", "laminar thickness after the whole height, on a cooled or heated wall"),
    Output(
        "laminar_coefficient",
        "W/(m² K)",
        "convection coefficient of that boundary layer; not used by the model",
    ),
    Output("development_number", "", "(Ra_D D/H)^(1/4), with D the section's shorter side"),
    Output("fully_developed", "", "1 if development_number is below 2, else 0"),
    Output("developed_flow", "kg/s", "fully developed laminar flow for the same temperature difference"),
    Output("biot_number", "", "of the wall, with the model's mixed convection coefficient"),
    Output("cooling_height", "m", "height over which the gas-to-wall temperature difference falls by 95 %"),
)


def cooled_layer(height: float, rayleigh: float, prandtl: float) -> float:
    """Thickness in m, `height` m along a wall colder than the gas."""
    return 6.735 * height * math.pow((1 / prandtl + 21 / 85) / rayleigh, 0.25)


def heated_layer(height: float, rayleigh: float, prandtl: float) -> float:
    """Thickness in m, `height` m up a wall warmer than the gas."""
    return 3.94 * height * math.pow((20 / (21 * prandtl) + 1) / rayleigh, 0.25)


def heated_nusselt(rayleigh: float, prandtl: float) -> float:
    """Local Nu on a wall warmer than the gas."""
    return 0.508 * math.pow(rayleigh / (20 / (21 * prandtl) + 1), 0.25)


def developed_flow(air: Air, buoyancy: float, gap: float) -> float:
    """kg/s for each metre of width between plates `gap` m apart, where `buoyancy` is g β ΔT in m/s²."""
    return air.density**2 * buoyancy * gap**3 / (12 * air.viscosity)


def diagnose(
    shaft: Shaft, mass_flow: float, gas: float, wall: float, wall_thickness: float, wall_conductivity: float
) -> dict[str, float]:
    """Every one of OUTPUTS, for a flow in kg/s of either sign and the gas's mean temperature in °C."""
    film, height, gap = (gas + wall) / 2, shaft.height, shaft.gap
    air = air_at(film)
    kinematic = air.viscosity / air.density
    buoyancy = GRAVITY * max(abs(gas - wall), _LEAST_DIFFERENCE) / (film + KELVIN)
    grashof = buoyancy * height**3 / kinematic**2
    rayleigh = grashof * PRANDTL
    reynolds = abs(mass_flow) / (density(gas) * shaft.area) * height / kinematic
    if gas >= wall:
        layer = cooled_layer(height, rayleigh, PRANDTL)
        laminar = 2 * air.conductivity / layer
    else:
        layer = heated_layer(height, rayleigh, PRANDTL)
        laminar = heated_nusselt(rayleigh, PRANDTL) * air.conductivity / height
    development = math.pow(rayleigh, 0.25) * gap / height
    mixed = convection_coefficient(shaft, mass_flow, gas, wall)
    return {
        "rayleigh_number": rayleigh,
        "grashof_number": grashof,
        "reynolds_number": reynolds,
        "richardson_number": grashof / max(reynolds, _LEAST_VELOCITY * height / kinematic) ** 2,
        "boundary_layer": layer,
        "laminar_coefficient": laminar,
        "development_number": development,
        "fully_developed": float(development < DEVELOPED_BELOW),
        "developed_flow": developed_flow(air, buoyancy, gap) * shaft.area / gap,
        "biot_number": mixed * wall_thickness / wall_conductivity,
        "cooling_height": -math.log(COOLED_TO) * abs(mass_flow) * HEAT_CAPACITY / (mixed * shaft.perimeter),
    }
