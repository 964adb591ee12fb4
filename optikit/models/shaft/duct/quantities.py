"""The inputs and outputs of `shaft.duct`. Defaults are the exhaust shaft of Nascimento (2019)."""

from optikit.core.model import Input, Output
from optikit.models.shaft import diagnostics, nbr
from optikit.models.shaft.column import STALLED_BELOW
from optikit.models.shaft.duct.case import PUBLISHED_GAS

_FULL = ("full",)

INPUTS = (
    Input("shaft_width", "m", "along the wall that has the vent", 2.0, 0.01, 10),
    Input("shaft_depth", "m", "normal to the wall that has the vent", 0.5, 0.005, 5),
    Input(
        "shaft_height",
        "m",
        "from the lowest floor to the top; if unset, the building's height",
        None,
        0.2,
        250,
        validated=(2.4, 27),
    ),
    Input("vent_width", "m", "of the one open vent", 1.0, 0.01, 10),
    Input("vent_height", "m", "of the open vent", 1.0, 0.005, 5),
    Input("vent_level", "m", "from the lowest floor to the vent's centre", 2.5, 0, 250),
    Input("floors", "", "each with a vestibule that the shaft serves", 5, 1, 40, "integer"),
    Input("floor_height", "m", "floor to floor", 3.0, 0.2, 6),
    Input(
        "gas_temperature", "°C", f"at the vent; {PUBLISHED_GAS:g} if heat_release is unset", None, -40, 800
    ),
    Input("heat_release", "W", "of a fire just inside the vent; replaces gas_temperature", None, 0, 1e7),
    Input("radiant_fraction", "", "share of heat_release that does not warm the gas", 0.3, 0, 0.9),
    Input("wall_temperature", "°C", "uniform, of the shaft's walls", 20.0, -40, 300),
    Input("outside_temperature", "°C", "of the still air outside", 20.0, -40, 55),
    Input("vent_pressure", "Pa", "room pressure at the vent minus outside pressure", 0.0, -200, 200),
    Input("cowl_loss", "", "loss coefficient of a cowl or grille on the top", 0.0, 0, 100),
    Input("roughness", "m", "equivalent sand roughness of the walls", 0.0, 0, 0.02, fidelities=("reduced",)),
    Input(
        "initial_flow",
        "",
        "flow direction to use if both are steady states",
        "upward",
        kind="text",
        choices=("upward", "downward"),
    ),
    *diagnostics.INPUTS,
    Input(
        "refinement", "", "cell sizes are divided by this, except at the walls", 1.0, 0.5, 4, fidelities=_FULL
    ),
)

OUTPUTS = (
    Output("exhaust_flow", "kg/s", "from the vent up the shaft; negative if it flows backwards"),
    Output("mean_velocity", "m/s", "upward, averaged over section and height"),
    Output("exhaust_stalled", "", f"1 if the flow is under {STALLED_BELOW:g} m/s, either way, else 0"),
    Output("exhaust_reversed", "", "1 if the shaft blows into the room above that speed"),
    Output(
        "bistable",
        "",
        "1 if the 1-D balance has both an upward and a downward steady state",
        label="Two steady states",
        validated=(0, 0),
    ),
    Output("vent_temperature", "°C", "of the mixed gas in the shaft, at the vent"),
    Output("top_temperature", "°C", "of the gas at the top"),
    Output(
        "mean_temperature",
        "°C",
        "of the gas, averaged over the height",
        label="Mean gas temperature",
        validated=(20, 60),
    ),
    Output("stack_pressure", "Pa", "weight of the outside air column minus that of the gas column"),
    Output("wall_heat_loss", "W", "from the gas to the walls"),
    Output("shaft_area", "m²", "inside the shaft", label="Floor area of the shaft"),
    *nbr.OUTPUTS,
    *diagnostics.OUTPUTS,
    Output("cells", "", "in the grid solved; 0 if the gas is at rest", _FULL),
    Output(
        "y_plus",
        "",
        "of the wall cells, from fully developed friction",
        _FULL,
        label="Wall cells' y⁺",
    ),
    Output("energy_imbalance", "", "(heat in - heat out) / largest term", _FULL),
)
