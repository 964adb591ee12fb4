"""The inputs and outputs of the exchanger models. Defaults are the case of Rodrigues (2019).

References:
    Rodrigues (2019). Modelagem computacional e método Design Construtal aplicados a trocadores de calor
    solo-ar com geometria em T. MSc dissertation, Universidade Federal do Rio Grande (FURG).
"""

from optikit.core.model import Input, Output
from optikit.models.eahe.climate import CLIMATE_INPUTS
from optikit.models.eahe.designs import COMPARABLE_LAYOUTS
from optikit.models.eahe.network import MAX_DUCTS
from optikit.models.eahe.useful import COOLING_SETPOINT, HEATING_SETPOINT
from optikit.physics.air import Air
from optikit.physics.ducts import TURBULENT_FROM

AIR = Air(density=1.16, conductivity=0.0242, heat_capacity=1010.0, viscosity=1.798e-5)

SIZES = (
    Input("depth", "m", "depth of the ducts' axes", 3.0, 0, 50),
    Input("total_length", "m", "length of all the ducts together", 30.0, 0.1, 10_000),
    Input(
        "reference_diameter",
        "m",
        "bore of the straight duct of equal volume",
        0.11,
        0.005,
        5,
        label="equivalent bore",
    ),
    Input("trunk_diameter", "m", "bore at the inlet; replaces the equal-volume rule", None, 0.005, 5),
)
_LENGTH_RATIO = Input(
    "length_ratio",
    "",
    "branch length / trunk length",
    1.0,
    0.001,
    1000,
    label="branch to trunk length ratio",
)
_DIAMETER_RATIO = Input(
    "diameter_ratio",
    "",
    "branch bore / trunk bore",
    1.0,
    0.05,
    20,
    label="branch to trunk diameter ratio",
)
_ANGLE = Input("branch_angle", "deg", "turn from the trunk into each branch of a wye", 45.0, 1, 179)
_RUNS = (
    Input(
        "count",
        "",
        "number of pipes per layer, or of passes",
        3,
        1,
        20,
        "integer",
        label="number of runs",
    ),
    Input("spacing", "m", "distance between the axes of neighbouring runs", 1.5, 0.01, 100),
)
_LAYERS = (
    Input("layers", "", "layers of parallel pipes; depth refers to the top layer", 1, 1, 4, "integer"),
    Input("layer_spacing", "m", "distance between the layers' axes", 1.0, 0.01, 10),
)

TEE_INPUTS = (_LENGTH_RATIO, _DIAMETER_RATIO, *SIZES)
WYE_INPUTS = (_ANGLE, *TEE_INPUTS)
PARALLEL_INPUTS = (*_RUNS, *_LAYERS, _DIAMETER_RATIO, *SIZES)
SERPENTINE_INPUTS = (*_RUNS, *SIZES)
NETWORK_INPUTS = (
    Input("ducts", "", f"a list of up to {MAX_DUCTS} ducts; if unset, an example with three", kind="any"),
)
LAYOUT_INPUTS = (
    Input(
        "layout",
        "",
        "inputs of the other layouts are ignored",
        "straight",
        kind="text",
        choices=tuple(COMPARABLE_LAYOUTS),
    ),
    *_RUNS,
    *_LAYERS,
    *WYE_INPUTS,
)

INPUTS = (
    Input("inlet_velocity", "m/s", "mean air velocity at the inlet", 3.3, 0, 50),
    Input("airflow", "m³/s", "air delivered; replaces inlet_velocity", None, 0, 100),
    Input("fan_efficiency", "", "power given to the air / power drawn", 1.0, 0.01, 1),
    Input("soil_conductivity", "W/(m K)", "thermal conductivity of the soil", 2.1, 0.05, 20),
    Input("soil_density", "kg/m³", "density of the soil", 1800.0, 100, 4000),
    Input("soil_heat_capacity", "J/(kg K)", "specific heat capacity of the soil", 1780.0, 100, 5000),
    Input("wall_thickness", "m", "thickness of the pipes' wall", 0.0, 0, 0.2),
    Input(
        "wall_conductivity",
        "W/(m K)",
        "thermal conductivity of the wall; the default is for PVC",
        0.17,  # a usual value for PVC, not checked against a source
        0.01,
        500,
    ),
    Input("roughness", "m", "equivalent sand roughness of the bore", 0.0, 0, 0.05),
    # These have no default, because a default would enter the key by which stored results are found.
    Input("risers", "", "true adds the losses of the intake, vertical pipes and discharge", kind="boolean"),
    Input("filter_pressure_drop", "Pa", "loss in the filter at this airflow; 0 if unset", None, 0, 2000),
    Input("plot_margin", "m", "clearance from the pipes to each edge of the plot; 0 if unset", None, 0, 100),
    Input(
        "heating_setpoint", "°C", f"colder air needs heating; {HEATING_SETPOINT:g} if unset", None, -60, 60
    ),
    Input(
        "cooling_setpoint", "°C", f"warmer air needs cooling; {COOLING_SETPOINT:g} if unset", None, -60, 60
    ),
    Input("hourly_outlet", "", "true adds the array outlet_temperature, °C in each hour", kind="boolean"),
    *CLIMATE_INPUTS,
)

OUTPUTS = (
    Output("thermal_potential", "K", "root mean square of outlet minus inlet temperature over the year"),
    Output("net_thermal_potential", "K", "absolute value of the year's mean of outlet minus inlet"),
    Output("peak_heating", "K", "largest monthly mean of outlet minus inlet"),
    Output("peak_cooling", "K", "smallest monthly mean of outlet minus inlet; cooling is negative"),
    Output("soil_volume", "m³", "soil occupied: bounding rectangle in plan × 15 m"),
    Output("head_loss", "m", "loss from the inlet to the outlets, as a column of air"),
    Output("pressure_drop", "Pa", "loss from the inlet to the outlets"),
    Output("airflow", "m³/s", "air delivered"),
    Output("fan_power", "W", "pressure drop × airflow / fan efficiency"),
    Output("heating_energy", "kWh", "heat given to the air per year"),
    Output("cooling_energy", "kWh", "heat taken from the air per year"),
    Output("trunk_length", "m", "length of the inlet duct"),
    Output("branch_length", "m", "length of the second duct, such as a branch; 0 if there is none"),
    Output("trunk_diameter", "m", "bore of the inlet duct"),
    Output("branch_diameter", "m", "bore of the second duct; 0 if there is none"),
    Output("plot_length", "m", "extent of the pipes along x, with plot_margin at both ends"),
    Output("plot_width", "m", "extent of the pipes along y, with plot_margin at both sides"),
    Output("plot_area", "m²", "plot_length times plot_width"),
    Output("trench_length", "m", "length in plan; ducts one above another share a trench"),
    Output("fan_energy", "kWh", "energy used by the fan per year"),
    Output("net_energy", "kWh", "heating + cooling energy, wanted or not, minus fan energy"),
    Output("coefficient_of_performance", "", "(heating + cooling energy) / fan energy; 0 with no flow"),
    Output("useful_heating", "kWh", "heat given per year to air below heating_setpoint"),
    Output("useful_cooling", "kWh", "heat taken per year from air above cooling_setpoint"),
    Output("unwanted_heating", "kWh", "heat given per year to air above cooling_setpoint"),
    Output("unwanted_cooling", "kWh", "heat taken per year from air below heating_setpoint"),
    Output("net_useful_energy", "kWh", "useful minus unwanted heating and cooling, minus fan energy"),
    Output("riser_length", "m", "length of all the vertical pipes; 0 without risers"),
    Output(
        "lowest_reynolds_number",
        "",
        "in any duct; the fittings' losses need turbulent flow",
        label="lowest Reynolds number",
        validated=(TURBULENT_FROM, 5e6),
    ),
)
