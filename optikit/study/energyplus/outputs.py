"""From [energyplus.outputs] to what is read, with each name checked against a run of one day."""

from dataclasses import replace

from optikit.core.expression import Expression
from optikit.errors import InputError, under, unknown
from optikit.evaluation.energyplus.outputs import HOURS, SeriesOutput, TableOutput, not_found
from optikit.evaluation.energyplus.sql import RUN_PERIOD, Series
from optikit.evaluation.energyplus.trial import OutputNames
from optikit.evaluation.energyplus.units import convert, usual
from optikit.files.quantities import read_quantity
from optikit.study.energyplus.table import EnergyPlusOutput

Reading = SeriesOutput | TableOutput | Expression

_SERIES_KEYS = ("reduce", "limit", "during", "frequency")
_KEYS = {
    "meter": _SERIES_KEYS,
    "variable": ("key", *_SERIES_KEYS),
    "table": ("report", "key", "row", "column"),
    "formula": (),
}


def reading(table: EnergyPlusOutput, known: list[str]) -> Reading:
    """`known` are the names that a formula may use."""
    kinds = [kind for kind in _KEYS if getattr(table, kind) is not None]
    if len(kinds) != 1:
        raise InputError("give exactly one of meter, variable, table and formula.")
    kind, name = kinds[0], getattr(table, kinds[0]).strip()
    for key in (*_KEYS["variable"], *_KEYS["table"]):
        if getattr(table, key) is not None and key not in _KEYS[kind]:
            raise InputError(f"cannot be used with {kind}. Remove it.", key=(key,))
    keys = [] if table.key is None else table.key if isinstance(table.key, list) else [table.key]
    if not all(isinstance(key, str) and key.strip() for key in keys) or (kind == "table" and len(keys) > 1):
        raise InputError("should be a name in quotes, or for a variable a list of names.", key=("key",))
    if kind == "formula":
        with under("formula"):
            return _formula(name, known)
    if kind == "table":
        if table.row is None or table.column is None:
            raise InputError("a table needs row and column. Add them.")
        return TableOutput(name, table.row, table.column, table.report, next(iter(keys), None), table.unit)
    if (table.reduce in HOURS) != (table.limit is not None):
        raise InputError(
            'limit is used together with reduce = "hours_above" or "hours_below". Give both or neither.'
        )
    if table.limit is not None and type(table.limit) not in (int, float, str):
        raise InputError("should be a number.", key=("limit",))
    return SeriesOutput(
        name,
        kind == "meter",
        tuple(key.strip() for key in keys),
        table.reduce,
        float(table.limit) if isinstance(table.limit, int | float) else 0.0,
        table.during,
        (table.frequency or "hourly").title(),
        table.unit,
    )


def checked(how: Reading, table: EnergyPlusOutput, trials: list[OutputNames]) -> tuple[Reading, str]:
    """The reading, completed by what the trial runs showed, and its unit. Raises InputError."""
    if isinstance(how, Expression):
        return how, table.unit
    if not trials:
        if isinstance(table.limit, str):
            raise InputError("should be a number in the unit of EnergyPlus.", key=("limit",))
        return how, table.unit
    if isinstance(how, TableOutput):
        unit = how.select([cell for trial in trials for cell in trial.cells]).unit
    else:
        how, unit = _checked_series(how, table, trials)
    with under("unit"):
        convert(1.0, unit, table.unit)
    return how, usual(table.unit or unit)


def _checked_series(
    how: SeriesOutput, table: EnergyPlusOutput, trials: list[OutputNames]
) -> tuple[SeriesOutput, str]:
    recorded = [series for trial in trials for series in trial.series]
    if how.is_meter:
        having = [any(each.name.lower() == how.name.lower() for each in trial.series) for trial in trials]
        how = replace(how, may_be_absent=any(having) and not all(having))
        totals = (each for each in recorded if each.frequency == RUN_PERIOD)
        recorded = [each._replace(frequency=how.recorded_at) for each in totals]
    else:
        _require_variable(how.name, recorded, trials)
    series = how.select(recorded)[0]
    if schedule := how.schedule():
        names = [each.key for trial in trials for each in trial.series if each.name == schedule.name]
        if schedule.keys[0].lower() not in map(str.lower, names):
            raise InputError(not_found("schedule", schedule.keys[0], names), key=("during",))
    if isinstance(table.limit, str):
        with under("limit"):
            if (limit := read_quantity(table.limit, usual(series.unit))) is None:
                raise InputError(f"should be a number, not {table.limit!r}.")
        how = replace(how, limit=limit)
    return how, how.own_unit(series)


def _require_variable(name: str, recorded: list[Series], trials: list[OutputNames]) -> None:
    if all(each.is_meter or each.name.lower() != name.lower() for each in recorded):
        offered = [variable for trial in trials for variable in trial.variables]
        raise InputError(not_found("variable", name, offered), key=("variable",))


def _formula(text: str, known: list[str]) -> Expression:
    formula = Expression(text)
    for name in formula.names:
        if name not in known:
            raise InputError(unknown("input or earlier output", name, known))
    return formula
