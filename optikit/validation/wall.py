"""Walls against standards and closed forms: ISO 13786, ISO 6946, Martins's apartment, and the open gap."""

from collections.abc import Iterator

import numpy as np

from optikit.constants import GRAVITY
from optikit.evaluation.single import evaluate
from optikit.models.wall.zone.facade import Facade
from optikit.models.wall.zone.gap import solve_heat_balance
from optikit.numerics.grid import Array
from optikit.physics import channel
from optikit.physics.convection import natural, outside, surface_resistance
from optikit.physics.periodic import penetration_depth
from optikit.published.blocks import HOT_BOX, MARKET_WALL_U_VALUE
from optikit.published.tables import read_toml
from optikit.published.walls import APARTMENT, INSIDE_RESISTANCE, OUTSIDE_RESISTANCE
from optikit.validation.record import Comparison, ReferenceCase, absolute, relative

PERIODIC = read_toml("iso13786.toml")
_OUTPUTS = {
    "U": ("u_value", "U, W/(m² K)"),
    "Y11": ("inside_admittance", "Y11, W/(m² K)"),
    "Y22": ("outside_admittance", "Y22, W/(m² K)"),
    "Y12": ("periodic_transmittance", "Y12, W/(m² K)"),
    "decrement": ("decrement_factor", "decrement factor"),
    "time_shift_h": ("time_lag", "lag, h"),
}
GAP_WIDTHS = (0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)  # m
GAP_STATES = ((0.2, 10.0), (1.0, 0.5), (2.7, 2.0), (2.7, 20.0))  # height in m, and K above the air
_STRIPS = 14


def periodic(name: str, label: str = "") -> Iterator[Comparison]:
    case = PERIODIC[name]
    ours = evaluate("wall.layered", {"layers": case["layers"]})
    for key, (output, figure) in _OUTPUTS.items():
        if key in case:
            yield relative(label + figure, case[key], ours[output], 0.01)
    for side, capacity in zip(("inside", "outside"), case.get("kappa_kJ_m2K", ()), strict=False):
        yield relative(f"{label}κ {side}, kJ/(m² K)", capacity, ours[f"{side}_heat_capacity"], 0.01)
    if depth := case.get("penetration_depth_m"):
        yield relative(f"{label}penetration depth, m", depth, penetration_depth(*case["layers"][0][1:]), 0.01)


def surface_resistances() -> Iterator[Comparison]:
    for flow, tabled in INSIDE_RESISTANCE.items():
        ours = surface_resistance(natural.iso6946_inside(1, flow), 20)
        yield absolute(f"inside, {flow}, m² K/W", tabled, float(ours), 0.005)
    yield absolute(
        "outside, m² K/W", OUTSIDE_RESISTANCE, float(surface_resistance(outside.iso6946_outside(4), 0)), 0.005
    )


def apartment_loads(h_inside: float, h_outside: float) -> list[float]:
    """W in Curitiba's winter and summer."""
    given = {"h_inside": h_inside, "h_outside": h_outside}
    return [evaluate("wall.apartment", given | {"outside_temperature": t})["heat_load"] for t in (0.7, 31.4)]


def solve_gap(
    width: float,
    height: float,
    vent: float,
    skin: float,
    wall: float,
    exchange: float = 0.0,
    h_outside: float = 1e9,
) -> tuple[float, float, Array]:
    """In air at 20 °C, with the wall held at its temperature. Returns its loss, the flow and the state."""
    facade = Facade(width, vent, height, np.ones(_STRIPS), exchange, h_outside)
    state = np.full((3, _STRIPS), 20.0)
    flux, flow = solve_heat_balance(
        facade, 20.0, np.full(_STRIPS, skin), np.full(_STRIPS, wall), 0.0, state, 0.0
    )
    return -flux.mean(), flow, state


def channel_nusselt(width: float, height: float, excess: float) -> tuple[float, float]:
    """Of an open isothermal gap: by Bar-Cohen and Rohsenow's correlation, and ours.

    References:
        Bar-Cohen and Rohsenow (1984), "Thermally optimum spacing of vertical, natural convection cooled,
        parallel plates", Journal of Heat Transfer 106(1), 116-123, doi:10.1115/1.3246622.
    """
    loss, _, _ = solve_gap(width, height, np.inf, 20 + excess, 20 + excess)
    rayleigh = GRAVITY * channel.EXPANSION * excess * width**3 * channel.PRANDTL / channel.VISCOSITY**2
    elenbaas = rayleigh * width / height
    return (576 / elenbaas**2 + 2.873 / elenbaas**0.5) ** -0.5, loss / excess * width / channel.CONDUCTIVITY


def _periodic() -> Iterator[Comparison]:
    yield from periodic("D1", "D.1: ")
    yield from periodic("becalib_five_layer", "five: ")


def _steady() -> Iterator[Comparison]:
    yield from surface_resistances()
    market = evaluate("wall.layered", {"block_conductivity": HOT_BOX})
    yield absolute("market wall: U, W/(m² K)", MARKET_WALL_U_VALUE, market["u_value"], 0.005)


def _apartment() -> Iterator[Comparison]:
    for inside, out, *loads in APARTMENT:
        for season, theirs, ours in zip(
            ("winter", "summer"), loads, apartment_loads(inside, out), strict=True
        ):
            yield absolute(f"h {inside} and {out}, {season}, W", theirs, ours, 2)


def _gap() -> Iterator[Comparison]:
    pairs = [channel_nusselt(width, *state) for width in GAP_WIDTHS for state in GAP_STATES]
    for label, pick in (("lowest", min), ("highest", max)):
        theirs, ours = pick(pairs, key=lambda pair: pair[1] / pair[0])
        yield relative(f"Nu, {label} error of {len(pairs)}", theirs, ours, 0.15)


CASES = (
    ReferenceCase(
        "Periodic response of layers",
        "ISO 13786's example D.1, from a secondary source, and five layers by the becalib library.",
        _periodic,
    ),
    ReferenceCase(
        "Surface resistances, and a U-value",
        "ISO 6946's table, and 140 mm of block at 0.86 W/(m K) with render. "
        "Our values must round to the published ones.",
        _steady,
    ),
    ReferenceCase(
        "The apartment's load",
        "Martins (UFPR), with the sign of the summer's ventilation corrected. "
        "Each figure names the inside and the outside h.",
        _apartment,
    ),
    ReferenceCase(
        "The ventilated gap",
        "Bar-Cohen and Rohsenow's correlation for open isothermal channels, here 5 to 200 mm wide, "
        "0.2 to 2.7 m high and 0.5 to 20 K above the air.",
        _gap,
    ),
)
