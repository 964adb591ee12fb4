"""The inputs and outputs of `shaft.vestibule`. The default sizes are those of Nascimento (2019)."""

from dataclasses import fields

from optikit.core.model import Input, Inputs, Output
from optikit.models.shaft import diagnostics, nbr
from optikit.models.shaft.vestibule.building import Building, DesignFire, WallMaterial

MOST_FLOORS = 40
_REDUCED = ("reduced",)
_COMPARED_VENTS = (0.5, 2.0)  # m; the sides at which the two fidelities were compared


def _size(
    name: str,
    meaning: str,
    low: float,
    high: float,
    unit: str = "m",
    validated: tuple[float, float] | None = None,
) -> Input:
    return Input(name, unit, meaning, getattr(Building, name), low, high, validated=validated)


def _switch(name: str, meaning: str) -> Input:
    return Input(name, "", meaning, getattr(Building, name), kind="boolean")


INPUTS = (
    _size("shaft_width", "of both shafts, along the vestibule's wall", 0.1, 10),
    _size("shaft_depth", "of both shafts, normal to that wall", 0.1, 3),
    _size(
        "shaft_height",
        "from the lowest floor to the exhaust outlet; if unset, the NBR 9077 minimum",
        2,
        250,
    ),
    _size("vent_width", "of every vent", 0.1, 10, validated=_COMPARED_VENTS),
    _size("vent_height", "of every vent", 0.1, 5, validated=_COMPARED_VENTS),
    Input(
        "floors",
        "",
        "each with a vestibule",
        Building.floors,
        1,
        MOST_FLOORS,
        "integer",
        label="Number of floors",
        validated=(5, 9),
    ),
    Input(
        "fire_floor",
        "",
        "the lowest is 1",
        Building.fire_floor,
        1,
        MOST_FLOORS,
        "integer",
        label="Floor of the fire",
    ),
    _switch("intake_shaft", "whether there is an intake shaft"),
    _switch("stair_door_open", "on the fire's floor"),
    _switch("stair_open_to_outside", "whether the stair has an open door to outside on the lowest floor"),
    Input("heat_release", "W", "of the fire", DesignFire.heat_release, 1e3, 3e6, validated=(31.6e3, 180e3)),
    _size("outside_temperature", "of the still air outside", -30, 50, "°C"),
    Input(
        "wind_speed",
        "m/s",
        "at the exhaust shaft's outlet",
        Building.wind_speed,
        0,
        30,
        validated=(0, 0),
        fidelities=_REDUCED,
    ),
    Input(
        "wind_pressure_coefficient",
        "",
        "at that outlet; negative for suction, positive for a downdraught",
        Building.wind_pressure_coefficient,
        -2,
        1,
        fidelities=_REDUCED,
    ),
    _size("wall_temperature", "constant for the shafts' walls, initial for the other walls", -10, 60, "°C"),
    _size("floor_height", "floor to floor; also the height of every room", 2.2, 6),
    _size("corridor_length", "the vestibule is halfway along", 5, 60),
    _size("corridor_width", "of the corridor", 0.9, 6),
    _size("opening_width", "of the corridor's three openings to outside", 0.2, 6),
    _size("opening_height", "of those openings", 0.2, 6),
    _size("vestibule_length", "from the corridor to the stair", 1.5, 12),
    _size("vestibule_width", "of the vestibule and the stair", 1, 8),
    _switch("other_vents_open", "assumed: whether the other floors' vents are open to outside air"),
    _size("vent_offset", "assumed: gap from ceiling to exhaust vent, and from floor to intake vent", 0, 1),
    _size("opening_sill", "assumed: height of the corridor openings' lower edge", 0, 4),
    _size("door_width", "assumed: of all three doors", 0.5, 3),
    _size("door_height", "assumed: of all three doors", 1.5, 4),
    _size("door_leakage_area", "assumed: of the stair door when it is closed", 0.001, 0.5, "m²"),
    _size("fire_room_side", "assumed: of the square room with the fire", 1.5, 15),
    _size("stair_length", "assumed: of the stairwell in plan", 2, 12),
    Input("fire_area", "m²", "assumed: of the fire's base", DesignFire.area, 0.01, 10),
    Input(
        "radiant_fraction",
        "",
        "assumed: share of the heat that flames radiate",
        DesignFire.radiant_fraction,
        0,
        0.6,
    ),
    Input(
        "fire_duration",
        "s",
        "assumed: how long the fire has warmed the walls",
        DesignFire.duration,
        400,
        7200,
    ),
    Input("wall_conductivity", "W/(m K)", "assumed: of the rooms' walls", WallMaterial.conductivity, 0.05, 5),
    Input("wall_density", "kg/m³", "assumed: of the rooms' walls", WallMaterial.density, 100, 4000),
    Input(
        "junction_losses",
        "",
        "whether to include the loss from accelerating gas at each open vent; CFAST omits it",
        True,
        kind="boolean",
        fidelities=_REDUCED,
    ),
    Input(
        "plugholing",
        "",
        "whether the vent can draw clear air through the smoke layer; CFAST omits this",
        True,
        kind="boolean",
        fidelities=_REDUCED,
        label="Plug-holing",
    ),
)

OUTPUTS = (
    Output("exhaust_flow", "kg/s", "net, from the vestibule into the exhaust shaft"),
    Output("intake_flow", "kg/s", "net, from the intake shaft into the vestibule; 0 without one"),
    Output(
        "stair_smoke_flow",
        "kg/s",
        "from the vestibule's smoke layer into the stair",
        label="Smoke into the stair",
    ),
    Output(
        "other_floors_smoke_flow",
        "kg/s",
        "of smoky gas, out of the shafts' vents on other floors",
        label="Smoke onto other floors",
    ),
    Output(
        "plugholing_ratio",
        "",
        "exhaust flow / most that the smoke layer can supply; above 1 the vent draws clear air",
        label="Plug-holing ratio",
        validated=(0, 1),
    ),
    Output(
        "smoke_layer_height",
        "m",
        "from the vestibule's floor up to the smoke",
        label="Clear height in the vestibule",
    ),
    Output("smoke_temperature", "°C", "of the vestibule's smoke layer"),
    Output("door_top_temperature", "°C", "of the corridor's gas at the top of the vestibule's door"),
    Output("exhaust_temperature", "°C", "of the gas in the exhaust shaft, averaged over its height"),
    Output("shaft_area", "m²", "inside the shafts, on each floor", label="Floor area of the shafts"),
    Output("vent_area", "m²", "of one vent"),
    Output(
        "exhaust_stalled",
        "",
        "1 if the exhaust flow is under 0.05 m/s in the shaft, either way, else 0",
        validated=(0, 0),
    ),
    Output(
        "exhaust_reversed",
        "",
        "1 if the exhaust shaft blows into the vestibule above that speed",
        validated=(0, 0),
    ),
    Output("intake_stalled", "", "1 if the intake flow is under 0.05 m/s in the shaft, either way, else 0"),
    Output("intake_reversed", "", "1 if the intake shaft draws from the vestibule above that speed"),
    *nbr.OUTPUTS,
    *diagnostics.OUTPUTS,
)


def building(inputs: Inputs) -> Building:
    """The building that a complete set of inputs describes."""
    return Building(
        **{
            each.name: inputs[each.name] for each in fields(Building) if each.name not in ("fire", "material")
        },
        fire=DesignFire(
            inputs["heat_release"], inputs["fire_area"], inputs["radiant_fraction"], inputs["fire_duration"]
        ),
        material=WallMaterial(inputs["wall_conductivity"], inputs["wall_density"]),
    )
