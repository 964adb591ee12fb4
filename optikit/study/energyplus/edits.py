"""From [energyplus.set], window_to_wall and reduced to the edits of a model, each checked."""

import re
from contextlib import suppress
from datetime import date
from itertools import product
from math import prod
from typing import Any

from optikit.errors import InputError, InvalidDesign, SolverFailed, under, unknown
from optikit.evaluation.energyplus.document import Document
from optikit.evaluation.energyplus.fields import FieldSetting
from optikit.evaluation.energyplus.requests import Period
from optikit.evaluation.energyplus.schema import Schema
from optikit.evaluation.energyplus.walls import FACADES, outside_walls
from optikit.evaluation.energyplus.windows import window_construction
from optikit.evaluation.program.template import Template
from optikit.files.quantities import read_number, read_quantity
from optikit.study.energyplus.table import EnergyPlusTable
from optikit.study.schema import Study
from optikit.study.solver.folder_model import placeholder_names, word_template

_MAX_COMBINATIONS = 1000


def listed_texts(study: Study, template: Template) -> list[str]:
    """All that a template can give. There are none if it uses a range or a formula, or can give very many."""
    names = sorted(template.names)
    choices = [_listed_values(study, name) for name in names]
    texts = []
    if prod(map(len, choices)) <= _MAX_COMBINATIONS:
        for values in product(*choices):
            try:
                with suppress(InvalidDesign, TypeError, ValueError):
                    texts.append(template.fill(dict(zip(names, values, strict=True))))
            except SolverFailed as error:
                raise InputError(f"{error}. Install it with pip.") from None
    return list(dict.fromkeys(texts))


def field_settings(
    study: Study, table: EnergyPlusTable, document: Document, schema: Schema
) -> dict[str, FieldSetting]:
    settings, known = {}, placeholder_names(study)
    for address, given in table.set.items():
        with under("set", address):
            setting = FieldSetting.at(address, word_template(given, known), document, schema)
            takes_numbers = bool(setting.kind.types(setting.index) & {"number", "integer"})
            for text in listed_texts(study, setting.value):
                if takes_numbers and setting.value.names and _becomes_number(text):
                    continue
                if problem := setting.problem(text, document):
                    raise InputError(problem)
            settings[address] = setting
    return settings


def window_ratios(
    study: Study, table: EnergyPlusTable, document: Document
) -> tuple[dict[str, Template], dict[str, str]]:
    """The ratio of each façade, and the façade of each wall."""
    if not table.window_to_wall:
        return {}, {}
    with under("window_to_wall"):
        try:
            facades = {wall.record.name.lower(): wall.facade for wall in outside_walls(document)}
        except InvalidDesign as error:
            raise InputError(f"{error}. Correct the model.") from None
        if not facades or not window_construction(document):
            raise InputError(
                "the model has no window. Draw one, so that new windows can copy its construction."
            )
    present = [each for each in FACADES if each in facades.values()]
    ratios: dict[str, Template] = {}
    for facade, given in sorted(table.window_to_wall.items(), key=lambda item: item[0] != "all"):
        with under("window_to_wall", facade):
            if facade not in (*FACADES, "all"):
                raise InputError(unknown("façade", facade, (*FACADES, "all")))
            if facade not in (*present, "all"):
                raise InputError(f"no outside wall faces {facade}. Choose from: {', '.join(present)}.")
            ratio = word_template(given, placeholder_names(study))
            ends = [study.variables[name].high for name in ratio.names & study.variables.keys()]
            is_bare = re.fullmatch(r"\{\{\s*\w+\s*\}\}", ratio.text)
            for text in listed_texts(study, ratio) + [
                str(end) for end in ends if is_bare and end is not None
            ]:
                number = read_number(text)
                is_quantity = number is None and ratio.names and _becomes_number(text)
                if not is_quantity and (number is None or not 0 <= number < 1):
                    raise InputError(f"should be from 0 to below 1, such as 0.4 for 40 %, not {text}.")
            ratios |= dict.fromkeys(present if facade == "all" else [facade], ratio)
    return ratios, facades


def reduced_periods(table: EnergyPlusTable) -> tuple[Period, ...]:
    periods = []
    for index, period in enumerate(table.reduced):
        with under("reduced", index):
            periods.append((*_month_and_day(period.begin), *_month_and_day(period.end)))
    return tuple(periods)


def _month_and_day(text: str) -> tuple[int, int]:
    with suppress(ValueError, OverflowError):
        month, day = map(int, text.split("-"))
        date(2001, month, day)
        return month, day
    raise InputError(f'{text!r} is not a day of the year. Write the month and then the day, as in "07-21".')


def _listed_values(study: Study, name: str) -> list[Any]:
    values = [changes[name] for changes in study.scenarios.values() if name in changes]
    if name in study.parameters:
        values.append(study.parameters[name])
    choice, _, number = name.partition(".")
    if (variable := study.variables.get(choice)) and variable.values:
        if number:
            values += [each[number] for each in variable.values.values() if number in each]
        else:
            values += [*variable.values, *[variable.default] * (variable.default is not None)]
    return values


def _becomes_number(text: str) -> bool:
    """As "100 mm" does, before it fills a placeholder."""
    try:
        return read_quantity(text, None) is not None
    except InputError:
        return False
