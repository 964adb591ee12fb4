"""The inputs and outputs of the block models. Defaults are the market block of Cherem-Pereira (2017).

References:
    Cherem-Pereira (2017). Bloco de concreto: aprimoramento e análise avançada de desempenho térmico.
        PhD thesis, Pontifícia Universidade Católica do Paraná (PUCPR).
"""

from optikit.core.model import Input, Output
from optikit.models.block.cavity_list import MAX_CAVITIES, MAX_SIDE
from optikit.models.block.conditions import CAVITY_PHYSICS, Conditions, HeatFlow
from optikit.models.block.geometry import CONCRETE, INSULATION, MORTAR, Masonry, Specimen
from optikit.published.blocks import published

_RESOLVED = ("reduced", "full")
_K, _H = "W/(m K)", "W/(m² K)"

SHAPE_INPUTS = (
    Input("columns", "", "cavities along the length", 2, 1, 12, "integer", validated=(1, 5)),
    Input("rows", "", "cavities across the thickness", 1, 1, 16, "integer", validated=(1, 15)),
    Input("end_web", "m", "wall at each end of the block", 0.03, 0, 0.5),
    Input("face_shell", "m", "wall at each face of the block", 0.03, 0, 0.5),
    Input("inner_web", "m", "wall between cavities, unless another input sets their size", 0.03, 0, 0.5),
    Input("cavity_length", "m", "if unset, set by void_fraction or inner_web", None, 0.001, MAX_SIDE),
    Input("cavity_depth", "m", "if unset, set by void_fraction or inner_web", None, 0.001, MAX_SIDE),
    Input("void_fraction", "", "cavity area / plan area; replaces inner_web", None, 0.01, 0.99),
    Input("staggered", "", "whether alternate rows shift by half a pitch", False, kind="boolean"),
)
GRID_INPUTS = (
    *SHAPE_INPUTS,
    Input(
        "published",
        "",
        "a published layout; replaces the inputs above",
        kind="text",
        choices=(*published(),),
        label="Published layout",
    ),
    Input("filled_rows", "", "rows filled with insulation, from the outside", 0, 0, 16, "integer"),
    Input("coated_rows", "", "rows with coated walls, after the filled rows", 0, 0, 16, "integer"),
)
LAYOUT_INPUTS = (
    Input(
        "cavities", "", f"a list of up to {MAX_CAVITIES}; if unset, the two of the market block", kind="any"
    ),
)

_SPECIMEN_INPUTS = (
    Input("length", "m", "of the block, along the wall", Specimen.length, 0.05, MAX_SIDE),
    Input("thickness", "m", "of the block, through the wall", Specimen.thickness, 0.03, MAX_SIDE),
    Input("height", "m", "of the block", Specimen.height, 0.03, MAX_SIDE),
    Input("concrete_conductivity", _K, "of the block's material", CONCRETE.conductivity, 0.02, 10),
    Input("concrete_density", "kg/m³", "of the block's material", CONCRETE.density, 10, 5000),
    Input("emissivity", "", "of the block's material", CONCRETE.emissivity, 0, 1),
    Input(
        "fill_conductivity", _K, "of the insulation in filled cavities", INSULATION.conductivity, 0.001, 10
    ),
    Input("fill_density", "kg/m³", "of the insulation in filled cavities", INSULATION.density, 0, 5000),
    Input("coating_emissivity", "", "of the walls of coated cavities", 0.1, 0.01, 1),
    Input(
        "joint",
        "",
        "mortar on the bed joint's rim (open) or whole face (sealed)",
        "open",
        None,
        None,
        "text",
        ("open", "sealed"),
    ),
    Input("joint_thickness", "m", "of the bed and head joints", Specimen.joint_thickness, 0.001, 0.03),
    Input(
        "mortar_rim",
        "m",
        "mortar width in an open joint; if unset, it reaches the cavities",
        None,
        0.001,
        0.5,
    ),
    Input("mortar_conductivity", _K, "of the joints", MORTAR.conductivity, 0.02, 10),
    Input("courses", "", "blocks stacked in the specimen", Specimen.courses, 1, 40, "integer"),
    Input(
        "end_gap",
        "m",
        "air gap above and below a specimen with open joints; if unset, joint_thickness",
        None,
        0,
        0.03,
    ),
)
CONDITION_INPUTS = (
    Input("outside_temperature", "°C", "of the air outside", Conditions.outside_temperature, -60, 100),
    Input("inside_temperature", "°C", "of the air inside", Conditions.inside_temperature, -60, 100),
    Input(
        "h_outside",
        _H,
        "outside surface coefficient, with radiation",
        Conditions.h_outside,
        0.5,
        1000,
        label="Outside surface coefficient",
    ),
    Input(
        "h_inside",
        _H,
        "inside surface coefficient, with radiation",
        Conditions.h_inside,
        0.5,
        1000,
        label="Inside surface coefficient",
    ),
    Input(
        "cavity_physics",
        meaning="heat transfer modes in the cavities",
        default="all",
        kind="text",
        choices=CAVITY_PHYSICS,
        fidelities=_RESOLVED,
    ),
)
INPUTS = _SPECIMEN_INPUTS + CONDITION_INPUTS

HEAT_OUTPUTS = (
    Output("etc", _K, "equivalent thermal conductivity, mortar included", label="Equivalent conductivity"),
    Output("u_value", _H, "thermal transmittance, air to air", label="U-value"),
    Output("conduction_share", "", "share of the heat carried by solids and fills"),
    Output("convection_share", "", "share carried by the air, moving or still"),
    Output("radiation_share", "", "share radiated across cavities and joints"),
)
SHAPE_OUTPUTS = (
    Output("void_fraction", "", "cavity area, filled or not / plan area"),
    Output("mass", "kg", "of one block with its fills"),
    Output("net_area", "m²", "of the block's material in plan"),
    Output("min_wall", "m", "thinnest shell or web", label="Thinnest wall"),
    Output("net_bearing_area", "m²", "the part of net_area that lies on mortar"),
    Output("longest_unbraced_web", "m", "longest wall beside one cavity"),
    Output("equivalent_web_thickness", "m/m", "smallest total thickness of cross webs, per metre of wall"),
    Output("deepest_air_cavity", "m", "greatest depth of an unfilled cavity", validated=(0, 0.08)),
)
"""Each is the specimen's property of that name. The validated ranges are those of the published layouts."""
STANDARD_OUTPUTS = (
    Output(
        "etc_iso_low",
        _K,
        "from ISO 6946's upper bound on resistance",
        ("standard",),
        "Lower bound on conductivity",
    ),
    Output(
        "etc_iso_high",
        _K,
        "from ISO 6946's lower bound on resistance",
        ("standard",),
        "Upper bound on conductivity",
    ),
)
OUTPUTS = HEAT_OUTPUTS + SHAPE_OUTPUTS + STANDARD_OUTPUTS


def heat_outputs(specimen: Masonry, conditions: Conditions, heat: HeatFlow) -> dict[str, float]:
    """The values of HEAT_OUTPUTS, and of any that only this fidelity gives."""
    return {
        "etc": conditions.etc(specimen, heat.total),
        "u_value": conditions.u_value(specimen, heat.total),
        "conduction_share": heat.conduction / heat.total,
        "convection_share": heat.convection / heat.total,
        "radiation_share": heat.radiation / heat.total,
        **heat.outputs,
    }
