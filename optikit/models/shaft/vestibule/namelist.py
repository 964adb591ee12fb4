"""Fortran namelist records, which CFAST and FDS both read, and the fuel that both are given."""

from collections.abc import Sequence

Value = str | bool | int | float

# Propane, burning cleanly. The source does not name its fuel.
CARBON, HYDROGEN = 3, 8
HEAT_OF_COMBUSTION = 46_000.0  # kJ/kg
SOOT_YIELD = 0.01


def record(group: str, **values: Value | Sequence[Value]) -> str:
    """One line such as `&TIME SIMULATION=600 /`. Text is this package's own, and holds no quotes."""
    return " ".join([f"&{group}", *(f"{key.upper()}={_text(value)}" for key, value in values.items()), "/"])


def _text(value: Value | Sequence[Value]) -> str:
    if isinstance(value, bool):
        return ".TRUE." if value else ".FALSE."
    if isinstance(value, str):
        return f"'{value}'"
    if isinstance(value, int | float):
        return f"{round(value, 9) + 0:.9g}"
    return ",".join(map(_text, value))
