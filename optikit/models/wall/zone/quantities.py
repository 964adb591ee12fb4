"""The inputs and outputs of `wall.zone`. Defaults are the room and winter day of Cherem-Pereira (2017).

References:
    Cherem-Pereira (2017). Bloco de concreto: aprimoramento e análise avançada de desempenho térmico.
        PhD thesis, Pontifícia Universidade Católica do Paraná (PUCPR).
"""

from dataclasses import replace

from optikit.core.model import Input, Output
from optikit.models.block.conditions import Conditions
from optikit.models.block.quantities import SHAPE_OUTPUTS
from optikit.models.wall.layers import EQUIVALENT_INPUTS, RENDER_INPUTS, SPECIMEN_INPUTS

_H = "W/(m² K)"

ROOM_INPUTS = (
    Input("setpoint", "°C", "room air temperature; if unset, the room is free-floating", None, -30, 60),
    Input("room_width", "m", "along the outside wall", 8.0, 0.5, 100),
    Input("room_depth", "m", "normal to the outside wall", 6.0, 0.5, 100),
    Input("room_height", "m", "of the room and its wall", 2.7, 0.2, 12),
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
    Input("absorptance", "", "solar, of the wall and of any skin", 0.75, 0, 1, label="Solar absorptance"),
    Input("azimuth", "°", "direction that the wall faces, clockwise from north", 0.0, 0, 360),
    Input("overhang", "m", "depth of a long overhang at the top of the wall", 0.0, 0, 10),
    Input(
        "gap_width",
        "m",
        "between the wall and a ventilated skin; if unset, no skin",
        None,
        0.005,
        1,
        validated=(0.005, 0.2),
    ),
    Input("vent_height", "m", "of the slots at the skin's bottom and top; 0 closes the gap", 0.1, 0, 2),
    Input("skin_emissivity", "", "of the skin's inner face", 0.9, 0.01, 1),
)
GIVEN_SUN_INPUTS = (
    Input("noon_irradiance", "W/m²", "on the unshaded wall at 12:00, for sky = given", 498.0, 0, 1400),
    Input("sunrise", "h", "start of the half sine of sun, for sky = given", 7.0, 0, 11),
    Input("sunset", "h", "end of the half sine of sun, for sky = given", 18.0, 13, 24),
)
DESIGN_DAY_INPUTS = (
    # The sinusoid nearest to the published 6.7 °C at 08:20, 11.6 at 11:20 and 16.0 at 14:20.
    Input("outside_mean_temperature", "°C", "of the design day's air", 12.4, -60, 60),
    Input("outside_amplitude", "K", "amplitude of the design day's air", 6.7, 0.01, 40),
    Input("warmest_hour", "h", "of the design day's air", 18.0, 0, 24),
    Input(
        "sky",
        "",
        "the design day's sun: given by the inputs below, or cloudless",
        "given",
        kind="text",
        choices=("given", "clear"),
    ),
    *GIVEN_SUN_INPUTS,
)
INPUTS = (
    *ROOM_INPUTS,
    Input("weather", "", "EPW, INMET or table file; replaces the design day", kind="file"),
    Input("day", "", "of the year; if unset, the file's whole year, or 21 June", None, 1, 365, "integer"),
    Input("latitude", "°", "north is positive; used if no weather file gives it", -25.43, -90, 90),
    Input("ground_albedo", "", "used with weather or a clear sky", 0.2, 0, 1),
    *DESIGN_DAY_INPUTS,
    Input("steps_per_hour", "", "time steps per hour", 3, 1, 60, "integer"),
    *(replace(each, default=0.02) for each in RENDER_INPUTS),
    *(each for each in SPECIMEN_INPUTS if each.name != "courses"),
    # These describe the steady test that gives the 1-D wall its conductivity.
    *(replace(each, fidelities=("standard",)) for each in SPECIMEN_INPUTS if each.name == "courses"),
    *(replace(each, fidelities=("standard",)) for each in EQUIVALENT_INPUTS),
)

OUTPUTS = (
    Output("heat_in", "kJ/d", "from the wall to the room's air", label="Daily heat gain"),
    Output("heat_out", "kJ/d", "from the room's air to the wall", label="Daily heat loss"),
    Output(
        "decrement_factor", "", "swing of the room's air (of the wall, with a setpoint) / outdoor air swing"
    ),
    Output("surface_decrement", "", "swing of the wall's inside face / outdoor air swing"),
    Output(
        "time_lag", "h", "from the sol-air peak to the peak of the room's air (of the wall, with a setpoint)"
    ),
    Output(
        "face_to_face_lag",
        "h",
        "from the outside face's lowest temperature to the inside face's",
        label="Face-to-face lag",
    ),
    Output("cooling_load", "W", "peak load to hold the setpoint; 0 without one", label="Peak cooling load"),
    Output("heating_load", "W", "peak load to hold the setpoint; 0 without one", label="Peak heating load"),
    Output("room_min_temperature", "°C", "of the room's air", label="Lowest room temperature"),
    Output("room_max_temperature", "°C", "of the room's air", label="Highest room temperature"),
    Output(
        "gap_air_speed",
        "m/s",
        "highest mean speed in the façade's gap; 0 without one",
        label="Air speed in the gap",
    ),
    Output("mass", "kg", "of one block with its fills", label="Block mass"),
    Output("min_wall", "m", "thinnest shell or web of the block", label="Thinnest wall"),
    *(each for each in SHAPE_OUTPUTS if each.name in ("net_bearing_area", "longest_unbraced_web")),
)
