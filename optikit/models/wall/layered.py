"""wall.layered: a plane wall's steady and daily response, and whether it meets NBR 15575.

References:
    ABNT NBR 15220-2:2005. Desempenho térmico de edificações - Parte 2: Métodos de cálculo da
        transmitância térmica, da capacidade térmica, do atraso térmico e do fator solar de elementos e
        componentes de edificações. Associação Brasileira de Normas Técnicas. (From memory.)
    ISO 6946:2017. Building components and building elements - Thermal resistance and thermal
        transmittance - Calculation methods. International Organization for Standardization. (From memory.)
    ISO 13786:2017. Thermal performance of building components - Dynamic thermal characteristics -
        Calculation methods. International Organization for Standardization. (From memory.)
"""

from dataclasses import astuple
from pathlib import Path

from optikit.core.figure import Drawing, Note, box
from optikit.core.model import Input, Inputs, Model, Output
from optikit.errors import InvalidDesign
from optikit.models.wall.energyplus import write_construction
from optikit.models.wall.layer_list import read_layers
from optikit.models.wall.layers import (
    BLOCK_INPUTS,
    BLOCK_VERSION,
    RENDER_INPUTS,
    WallLayer,
    block_layer,
    check_block,
    refuse_ineffective,
    render_layer,
)
from optikit.physics.periodic import penetration_depth, periodic_response

INSIDE_RESISTANCES = {"horizontal": 0.13, "upward": 0.10, "downward": 0.17}  # m² K/W; ISO 6946, NBR 15220
_H, _R, _C = "W/(m² K)", "m² K/W", "kJ/(m² K)"
_MAX_DEPTHS = 500  # penetration depths: cosh overflows near 700

INPUTS = (
    Input(
        "layers", "", "a list, from inside to outside; if unset, the block rendered on both faces", kind="any"
    ),
    Input("heat_flow", "", "its direction", "horizontal", kind="text", choices=(*INSIDE_RESISTANCES,)),
    Input("inside_resistance", _R, "of the surface; if unset, set by heat_flow", None, 0, 1),
    Input("outside_resistance", _R, "of the surface", 0.04, 0, 1),
    Input("absorptance", "", "of sunlight, at the outside face", 0.75, 0, 1, label="Solar absorptance"),
    Input("period", "h", "of the temperature swing", 24.0, 1, 8760),
    *RENDER_INPUTS,
    *BLOCK_INPUTS,
)
OUTPUTS = (
    Output("u_value", _H, "thermal transmittance, air to air", label="U-value"),
    Output("decrement_factor", "", "periodic transmittance / u_value"),
    Output("time_lag", "h", "from the peak outside temperature to the peak heat flow into the room"),
    Output("heat_capacity", _C, "of all the layers"),
    Output("periodic_transmittance", _H, "Y12 of ISO 13786"),
    Output("inside_admittance", _H, "Y11 of ISO 13786"),
    Output("outside_admittance", _H, "Y22 of ISO 13786"),
    Output("inside_heat_capacity", _C, "κ1 of ISO 13786"),
    Output("outside_heat_capacity", _C, "κ2 of ISO 13786"),
    Output("wall_thickness", "m", "of all the layers"),
    Output("wall_mass", "kg/m²", "of all the layers"),
    Output(
        "meets_zones_1_2",
        "",
        "1 if u_value meets NBR 15575 in bioclimatic zones 1 and 2, else 0",
        label="Meets NBR 15575 in zones 1 and 2",
    ),
    Output("meets_zones_3_8", "", "the same in zones 3 to 8", label="Meets NBR 15575 in zones 3 to 8"),
    Output(
        "u_margin_zones_1_2",
        _H,
        "the NBR 15575 limit in zones 1 and 2, minus u_value",
        label="Margin on U in zones 1 and 2",
    ),
    Output("u_margin_zones_3_8", _H, "the same in zones 3 to 8", label="Margin on U in zones 3 to 8"),
)


def wall_layers(inputs: Inputs) -> list[WallLayer]:
    """From inside to outside."""
    if inputs["layers"] is None:
        render = [render_layer(inputs["render_thickness"])] if inputs["render_thickness"] else []
        return [*render, block_layer(inputs), *render]
    return [layer or block_layer(inputs) for layer in read_layers(inputs["layers"], inputs["heat_flow"])]


def nbr15575_limits(absorptance: float) -> dict[str, float]:
    """The highest U of an outside wall, W/(m² K), by bioclimatic zone.

    Args:
        absorptance: The solar absorptance of the outside face, from 0 to 1.

    Returns:
        The limits under the keys `zones_1_2` and `zones_3_8`.

    References:
        ABNT NBR 15575-4:2013. Edificações habitacionais - Desempenho - Parte 4: Requisitos para os sistemas
        de vedações verticais internas e externas. Associação Brasileira de Normas Técnicas. (The title and
        year are from memory.)
    """
    return {"zones_1_2": 2.5, "zones_3_8": 3.7 if absorptance <= 0.6 else 2.5}


def _solve(inputs: Inputs) -> dict[str, float]:
    layers, period, inside = wall_layers(inputs), inputs["period"] * 3600, inputs["inside_resistance"]
    if sum(_penetration_depths(layer, period) for layer in layers) > _MAX_DEPTHS:
        raise InvalidDesign(f"the wall is more than {_MAX_DEPTHS} penetration depths thick")
    response = periodic_response(
        [astuple(layer)[1:] for layer in layers],
        INSIDE_RESISTANCES[inputs["heat_flow"]] if inside is None else inside,
        inputs["outside_resistance"],
        period,
    )
    limits = nbr15575_limits(inputs["absorptance"])
    return {
        "u_value": response.u_value,
        "decrement_factor": response.decrement_factor,
        "time_lag": response.time_lag / 3600,
        "heat_capacity": sum(layer.capacity for layer in layers) / 1000,
        "periodic_transmittance": response.periodic_transmittance,
        "inside_admittance": response.inside_admittance,
        "outside_admittance": response.outside_admittance,
        "inside_heat_capacity": response.inside_capacity / 1000,
        "outside_heat_capacity": response.outside_capacity / 1000,
        "wall_thickness": round(sum(layer.thickness for layer in layers), 9),
        "wall_mass": sum(layer.thickness * layer.density for layer in layers),
        **{f"meets_{zones}": float(response.u_value <= limit) for zones, limit in limits.items()},
        **{f"u_margin_{zones}": limit - response.u_value for zones, limit in limits.items()},
    }


def _penetration_depths(layer: WallLayer, period: float) -> float:
    if not layer.capacity:
        return 0.0
    return layer.thickness / penetration_depth(layer.conductivity, layer.density, layer.heat_capacity, period)


def _check(given: Inputs) -> list[str]:
    if "layers" in given:
        refuse_ineffective(given, [each.name for each in RENDER_INPUTS], "layers")
        if None not in read_layers(given["layers"]):
            refuse_ineffective(
                given, [each.name for each in BLOCK_INPUTS], 'layers that do not include "block"'
            )
    return check_block(given)


def _section(inputs: Inputs, _fidelity: str = "") -> tuple[Drawing]:
    layers = wall_layers(inputs)
    height = 500 * sum(layer.thickness for layer in layers)
    shapes, start = [], 0.0
    for layer in layers:
        end = start + 1000 * layer.thickness
        label = f"{layer.name}, {1000 * layer.thickness:.3g} mm, R {layer.resistance:.3f} {_R}"
        shapes.append(box(label, start, end, 0.0, height, "solid" if layer.density else "outline"))
        start = end
    notes = (Note("inside", (0, height)), Note("outside", (start, height)))
    return (Drawing("Section through the wall", tuple(shapes), notes, "from the inside face (mm)", "mm"),)


def _write_idf(inputs: Inputs, path: Path) -> None:
    write_construction(wall_layers(inputs), path, inputs["absorptance"])


LAYERED = Model(
    name="wall.layered",
    summary="Plane wall of layers: U, ISO 13786 decrement and lag, NBR 15575",
    version=f"4, block {BLOCK_VERSION}",
    inputs=INPUTS,
    outputs=OUTPUTS,
    solvers={"standard": _solve},
    figures=_section,
    sketches=_section,
    check=_check,
    exports={"idf": _write_idf},
    seconds={"standard": 0.05},
)
