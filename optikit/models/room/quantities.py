"""The room models' inputs and outputs. Defaults are Taborda's (2017) first case, and Annex 20's case 2D1."""

from optikit.core.model import Input, Output
from optikit.models.room.geometry import SURFACES, density

_H, _FULL = "W/(m² K)", ("full",)
_PUBLISHED_AIR_CHANGES = (10, 69)  # from Annex 20's room to Taborda's fastest case
_WORDS = {surface: surface.replace("_", " ") for surface in SURFACES}
_POSITION = "0 is at the floor or near wall, 1 at the ceiling or far wall"


def _choice(name: str, meaning: str, default: str, choices: tuple[str, ...], *only: str) -> Input:
    return Input(name, "", meaning, default, kind="text", choices=choices, fidelities=only)


def _slots(supply_width: float, return_width: float, velocity: float) -> tuple[Input, ...]:
    return (
        Input("supply_width", "m", "of the supply slot", supply_width, 0.005, 30),
        Input("return_width", "m", "of the return slot", return_width, 0.005, 30),
        Input("supply_velocity", "m/s", "normal to the surface that holds the slot", velocity, 0.02, 20),
    )


def _conditions(supply: float, surfaces: float, viscosity: float, turbulence: str) -> tuple[Input, ...]:
    return (
        Input(
            "length", "m", "of the room, from the near wall to the far wall", 9.0, 2, 30, label="Room length"
        ),
        Input("height", "m", "of the room", 3.0, 2, 12, label="Room height"),
        Input("supply_temperature", "°C", "of the air supplied", supply, -20, 70),
        *(Input(f"{s}_temperature", "°C", f"of the {_WORDS[s]}", surfaces, -20, 70) for s in SURFACES),
        Input("viscosity", "Pa s", "of the air", viscosity, 1e-5, 3e-5),
        _choice(
            "convection",
            "correlations for h; taborda is a fit to the published cases",
            "wall_jet",
            ("wall_jet", "fisher_pedersen", "spitler", "taborda"),
            "reduced",
        ),
        _choice("turbulence_model", "variant of the k-ε model", turbulence, ("standard", "rng"), "full"),
        Input(
            "supply_turbulence", "", "turbulence intensity in the slot", 0.04, 0.001, 0.5, fidelities=_FULL
        ),
        Input("refinement", "", "cell sizes are divided by this", 1.0, 0.5, 4, fidelities=_FULL),
    )


SPLIT_INPUTS = (
    *_slots(0.06, 0.2, 5.37),
    _choice("upper_slot", "which slot is on top", "supply", ("supply", "return")),
    Input("ceiling_gap", "m", "from the ceiling down to the upper slot", 0.0, 0, 12),
    Input("slot_gap", "m", "between the two slots", 0.0, 0, 12),
    *_conditions(16.0, 26.85, 1.874e-5, "rng"),
)
SLOT_INPUTS = (
    *_slots(0.168, 0.48, 0.455),
    _choice("supply_surface", "where the supply slot is", "near_wall", SURFACES),
    Input("supply_position", "", _POSITION, 1.0, 0, 1),
    _choice("return_surface", "where the return slot is", "far_wall", SURFACES),
    Input("return_position", "", _POSITION, 0.0, 0, 1),
    *_conditions(20.0, 20.0, 1.53e-5 * density(20), "standard"),
)

OUTPUTS = (
    *(
        Output(
            f"h_{s}",
            _H,
            f"of the {_WORDS[s]}, based on the supply temperature",
            label=f"{_WORDS[s].capitalize()} convection coefficient",
        )
        for s in SURFACES
    ),
    *(
        Output(
            f"h_{s}_mean",
            _H,
            f"of the {_WORDS[s]}, based on the mean temperature",
            label=f"{_WORDS[s].capitalize()} convection coefficient, based on the mean temperature",
        )
        for s in SURFACES
    ),
    *(
        Output(
            f"heat_{s}",
            "W/m",
            f"from the {_WORDS[s]} to the air, per metre of depth",
            label=f"Heat from the {_WORDS[s]}",
        )
        for s in SURFACES
    ),
    Output(
        "air_changes", "1/h", "air volume supplied per hour / room volume", validated=_PUBLISHED_AIR_CHANGES
    ),
    Output("mean_temperature", "°C", "volume average of the room's air"),
    Output("return_temperature", "°C", "of the air leaving"),
    Output("cooling", "W/m", "heat removed by the air, per metre of depth; negative when heating"),
    Output("pressure_drop", "Pa", "total pressure at the supply minus static pressure at the return"),
    Output("fan_power", "W/m", "pressure drop × airflow, per metre of depth"),
    Output(
        "occupied_velocity",
        "m/s",
        "highest mean air speed in the occupied zone",
        label="Air speed in the occupied zone",
    ),
    Output("draught_rate", "%", "highest ISO 7730 draught rate in the occupied zone"),
    Output("archimedes_number", "", "buoyancy / jet momentum; positive when the supply is colder"),
    Output(
        "out_of_range",
        "",
        "1 if the jet model or the correlations are not valid in this room, else 0",
        ("reduced",),
        validated=(0, 0),
    ),
    Output("energy_imbalance", "", "(heat in - heat out) / heat through the surfaces", _FULL),
    Output("cells", "", "in the grid solved", _FULL),
)
