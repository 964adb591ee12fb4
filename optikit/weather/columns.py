"""Finding a table's weather columns by their headings, in English or Portuguese."""

import re
import unicodedata

import numpy as np

from optikit.constants import KELVIN
from optikit.errors import InputError
from optikit.files.tables import Column, Table
from optikit.weather.ranges import without_codes
from optikit.weather.records import Series

_TEMPERATURE = (  # most specific first
    r"dry ?bulb|bulbo seco|^(dbt|tdb|tbs)\b",
    r"^(?=.*\b(air|ar|outdoor|outside|ambient|externa)\b).*\b(temp|t\b)|^(ta|tair|t2m|tamb|tout)\b",
    r"\btemp|^t\b",
)
_OTHER_TEMPERATURE = r"\b(dew|orvalho|wet|umido|soil|solo|ground|sky|indoor|inside|apparent|tempo\b)"
_EXTREME = r"\b(max|min|rajada|gust)"
_OTHERS = {
    "dew_point": r"\bdew|orvalho|^tdp?\b",
    "relative_humidity": r"^(rh|ur|humidity|umidade|umi ins)\b(?! ratio)|relative humidity|umidade rel",
    "pressure": r"^(?!.*\b(vapou?r|sea|mar)\b).*\bpress",
    "global_horizontal": r"^ghi\b|global|^radiacao|^(solar )?(radiation|irradiance)\b",
    "direct_normal": r"^dni\b|direct normal",
    "diffuse_horizontal": r"^dhi\b|diffuse",
    "wind_speed": r"wind ?speed|vento.*\bvel|\bvel.*vento|^(wind|vento)( m s)?$",
    "wind_direction": r"wind ?dir|vento.*\bdir|\bdir.*vento",
}
_RADIATION = {"": 1, "wm2": 1, "whm2": 1, "kjm2": 1 / 3.6, "mjm2": 1000 / 3.6}  # energies are per hour
_FACTORS: dict[str, dict[str, float]] = {
    "pressure": {"": 1, "pa": 1, "hpa": 100, "mb": 100, "mbar": 100, "kpa": 1000, "inhg": 3386.389},
    "wind_speed": {"": 1, "ms": 1, "kmh": 1 / 3.6, "mph": 0.44704, "kt": 1852 / 3600, "kn": 1852 / 3600},
    **dict.fromkeys(("global_horizontal", "direct_normal", "diffuse_horizontal"), _RADIATION),
}


def normalised(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    plain = unicodedata.normalize("NFKD", text.replace("º", " "))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", " ", plain).strip().casefold()


def matching(columns: list[Column], pattern: str, unless: str = "$^") -> list[Column]:
    names = [(each, normalised(each.name)) for each in columns]
    return [each for each, name in names if re.search(pattern, name) and not re.search(unless, name)]


def weather_values(table: Table, columns: list[Column]) -> tuple[dict[str, Series], list[str]]:
    """The quantities among these columns, and a note for each that had to be left out."""
    values, notes = {"temperature": _celsius(table, _temperature_column(table, columns))}, []
    for name, pattern in _OTHERS.items():
        found = matching(columns, pattern, _EXTREME)
        try:
            if len(found) > 1:
                raise InputError(f"{len(found)} columns could hold it.")
            if found:
                values[name] = _other(table, name, found[0])
        except InputError as error:
            place = f"line {error.line}: " if error.line else ""
            notes.append(f"{name} is left out: {place}{error.problem}")
    return values, notes


def _temperature_column(table: Table, columns: list[Column]) -> Column:
    unless = f"{_OTHER_TEMPERATURE}|{_EXTREME}"
    found = next(filter(None, (matching(columns, pattern, unless) for pattern in _TEMPERATURE)), [])
    if not found:
        unnamed = matching(columns, "", "|".join([unless, *_OTHERS.values()]))
        found = [each for each in unnamed if _temperature_unit(each) in ("c", "celsius")]
    if len(found) == 1:
        return found[0]
    names = ", ".join(repr(each.heading[:40]) for each in (found or table.columns)[:12])
    problem = "several columns could be" if found else "no column is named as"
    raise InputError(
        f"{problem} the air temperature: {names}. Give the right column the heading 'dry bulb (°C)'.",
        file=table.path,
        line=table.header_line,
    )


def _temperature_unit(column: Column) -> str:
    """The unit in brackets, or else one that ends the name, as in temp_f."""
    if column.unit:
        return re.sub(r"^(degrees?|deg|graus|o|a) ?", "", normalised(column.unit))
    ending = re.search(r"(?:\b|deg)([cfk]|celsius|fahrenheit|kelvin)$", normalised(column.name))
    return ending[1] if ending else ""


def _celsius(table: Table, column: Column) -> Series:
    scale = _temperature_unit(column)
    values = without_codes(table.numbers(column, None if column.unit or scale else "°C"))
    if scale in ("k", "kelvin"):
        return np.round(values - KELVIN, 10)
    if scale in ("f", "fahrenheit"):
        return np.round((values - 32) / 1.8, 10)
    if scale not in ("", "c", "celsius"):
        problem = f"{column.name} is in {column.unit!r}. Put (°C), (K) or (°F) in its heading."
        raise InputError(problem, file=table.path, line=table.header_line)
    return values


def _other(table: Table, name: str, column: Column) -> Series:
    if name == "dew_point":
        return _celsius(table, column)
    values = table.numbers(column)
    if name == "relative_humidity" and not (values > 1.1).any():  # a fraction
        return 100 * values
    if name not in _FACTORS:
        return values
    if (factor := _FACTORS[name].get(normalised(column.unit).replace(" ", ""))) is None:
        raise InputError(f"its unit, {column.unit!r}, is not known.")
    return factor * values
