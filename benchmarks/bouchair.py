"""Our error in the mass flow through Bouchair's heated chimney, as a `[geometry]` and as `shaft.duct`.

    python benchmarks/bouchair.py BOUCHAIR.csv

The measurements are in NIST's repository firemodels/exp, and are not part of optikit. The table needs the
columns inlet_height_m, gap_m, wall_C and mass_flow_kg_s.
"""

import argparse

import pandas as pd
from printing import header, row

import optikit
from optikit.validation.conduction import solved

HEIGHT, WIDTH, INLET_WIDTH = 2.0, 1.5, 1.4  # m
AIR = 20.0  # °C


def as_geometry(inlet: float, gap: float, wall: float) -> float:
    return INLET_WIDTH * solved("chimney", inlet=inlet, gap=gap, wall_temperature=wall)["mass_flow_room"]


def as_shaft(inlet: float, gap: float, wall: float) -> float:
    shaft = {"shaft_width": WIDTH, "shaft_depth": gap, "shaft_height": HEIGHT, "wall_temperature": wall}
    vent = {"vent_level": inlet / 2, "vent_width": INLET_WIDTH, "vent_height": inlet}
    air = {"gas_temperature": AIR, "outside_temperature": AIR}
    return float(optikit.evaluate("shaft.duct", shaft | vent | air, "full")["exhaust_flow"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measurements")
    runs = pd.read_csv(parser.parse_args().measurements, comment="#")
    header("inlet, m", "gap, m", "`[geometry]`", "`shaft.duct`")
    for (inlet, gap), own in runs.groupby(["inlet_height_m", "gap_m"]):
        errors = [
            [100 * (model(inlet, gap, run.wall_C) / run.mass_flow_kg_s - 1) for run in own.itertuples()]
            for model in (as_geometry, as_shaft)
        ]
        row(f"{inlet:g}", f"{gap:g}", *(f"{min(each):+.0f} to {max(each):+.0f} %" for each in errors))


if __name__ == "__main__":
    main()
