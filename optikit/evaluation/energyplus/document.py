"""An EnergyPlus model in memory. What is not edited is written back as it was read."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from optikit.errors import InputError, InvalidDesign
from optikit.evaluation.energyplus.schema import ObjectClass, Schema, release

_COMMENT = re.compile(r"![^\n]*")
_OBJECT = re.compile(r"(?:[^;!]++|![^\n]*+)*+;(?:[ \t]*![^\n]*)?")
_LEADING = re.compile(r"(?:\s++|![^\n]*+)*+")
_SYNTAX = re.compile(r"[,;!\x00-\x1f]")


@dataclass
class Record:
    """One object, with its fields as text in the order of an IDF."""

    kind: ObjectClass
    values: list[str]
    label: str = ""
    """Its key in an epJSON."""
    source: Any = None
    """Its text or its JSON, until it is edited."""
    comments: str = ""

    @property
    def name(self) -> str:
        """Objects without a name go by their first field, which often names a zone."""
        return self.at(0)

    def at(self, index: int) -> str:
        return self.values[index] if index < len(self.values) else ""

    def put(self, index: int, value: str) -> None:
        self.values = self.values + [""] * (index + 1 - len(self.values))  # a copy shares the old list
        self.values[index], self.source = value, None

    def __getitem__(self, key: str) -> str:
        return self.at(self.kind.fixed.index(key)) if key in self.kind.fixed else ""

    def __setitem__(self, key: str, value: str | float) -> None:
        self.put(self.kind.fixed.index(key), value if isinstance(value, str) else f"{value:.12g}")

    def number(self, key: str, default: float = 0.0) -> float:
        try:
            return float(self[key])
        except ValueError:
            return default


@dataclass
class Document:
    records: list[Record]
    is_json: bool
    spare_classes: dict[str, ObjectClass] = field(default_factory=dict)
    """The classes of the objects that may be added."""

    def copy(self) -> Self:
        return replace(self, records=[replace(record) for record in self.records])

    def of(self, *classes: str) -> list[Record]:
        return [record for record in self.records if record.kind.name in classes]

    def has(self, *prefixes: str) -> bool:
        return any(record.kind.name.startswith(prefixes) for record in self.records)

    def add(self, kind: str, *values: str) -> Record:
        self.records.append(record := Record(self.spare_classes[kind], list(values)))
        return record

    def remove(self, records: Iterable[Record]) -> None:
        unwanted = set(map(id, records))
        self.records = [record for record in self.records if id(record) not in unwanted]

    def text(self) -> str:
        if not self.is_json:
            return (
                "".join(record.comments + (record.source or _idf(record)) for record in self.records) + "\n"
            )
        classes: dict[str, dict[str, Any]] = {}
        for number, record in enumerate(self.records):
            label = record.name if record.kind.named and record.name else record.label
            objects = classes.setdefault(record.kind.name, {})
            objects[label or f"Added by optikit {number}"] = record.source or _json(record)
        return json.dumps(classes, ensure_ascii=False)


_ADDED = (
    "FenestrationSurface:Detailed",
    "Output:Meter",
    "Output:SQLite",
    "Output:Table:SummaryReports",
    "Output:Variable",
    "Output:VariableDictionary",
    "RunPeriod",
)


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def stated_version(text: str) -> str:
    """The release that a model says it is for, or "" if it does not say."""
    if is_json(text):
        found = re.search(r'"version_identifier"\s*:\s*"?([\d.]+)', text)
    else:
        found = re.search(r"(?:\A|;)\s*version\s*,\s*([\d.]+)", _COMMENT.sub("", text), re.IGNORECASE)
    return release(found[1]) if found else ""


def parse(text: str, schema: Schema, file: Path) -> Document:
    """An IDF or an epJSON with "\\n" line ends. Raises InputError with the `file` and the line."""
    try:
        records = list(_json_records(text, schema) if is_json(text) else _idf_records(text, schema))
        if not records:
            raise InputError("has no EnergyPlus objects. Name an .idf or .epJSON file.")
    except InputError as error:
        error.file = file
        raise
    return Document(records, is_json(text), {name: schema[name] for name in _ADDED})


def syntax_problem(value: str) -> str | None:
    """An IDF has no quotes, so it cannot hold every text."""
    if found := _SYNTAX.search(value):
        return f"{value!r} cannot be the value of a field, because an IDF reads {found[0]!r} as syntax"
    return None


def _idf_records(text: str, schema: Schema) -> Iterator[Record]:
    if macro := re.search(r"^[ \t]*##\w+", text, re.MULTILINE):
        raise InputError(
            "has macros. Expand them with EPMacro, and name the file that it writes.",
            line=text.count("\n", 0, macro.start()) + 1,
        )
    position = 0
    while (leading := _LEADING.match(text, position)) and (start := leading.end()) < len(text):
        try:
            if (match := _OBJECT.match(text, start)) is None:
                raise InputError("this object does not end with a semicolon. Add one.")
            kind, *values = (part.strip() for part in _COMMENT.sub("", match[0]).rstrip()[:-1].split(","))
            yield Record(schema[kind[:100]], values, source=match[0], comments=leading[0])
        except InputError as error:
            error.line = text.count("\n", 0, start) + 1
            raise
        position = match.end()


def _idf(record: Record) -> str:
    for value in record.values:
        if problem := syntax_problem(value):
            raise InvalidDesign(problem)
    values = record.values or [""]
    lines = (
        f"    {value + (',' if index + 1 < len(values) else ';'):24} !- {record.kind.title(index)}\n"
        for index, value in enumerate(values)
    )
    return "\n" * (not record.comments) + f"{record.kind.name},\n{''.join(lines)}"


def _json_records(text: str, schema: Schema) -> Iterator[Record]:
    try:
        for name, objects in json.loads(text).items():
            kind = schema[name]
            for label, given in objects.items():
                values = [label if key == "name" else given.get(key, "") for key in kind.fixed]
                values += [
                    group.get(key, "") for group in given.get(kind.list_key, ()) for key in kind.repeated
                ]
                yield Record(kind, [str(value) for value in values], label, given)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}. Correct it.", line=error.lineno) from None
    except (AttributeError, TypeError, RecursionError):
        raise InputError("not an epJSON model, in which each class holds its objects by name.") from None


def _json(record: Record) -> dict[str, Any]:
    kind = record.kind
    fields: dict[str, Any] = {}
    for index, value in enumerate(record.values):
        if not value or (index == 0 and kind.named):
            continue
        target = fields
        if index >= len(kind.fixed):
            groups = fields.setdefault(kind.list_key, [])
            group = (index - len(kind.fixed)) // len(kind.repeated)
            groups += [{} for _ in range(group + 1 - len(groups))]
            target = groups[group]
        target[kind.key(index)] = _json_value(kind, index, value)
    return fields


def _json_value(kind: ObjectClass, index: int, value: str) -> str | float:
    """Unlike an IDF, an epJSON tells numbers from text, and minds the letter case of keywords."""
    if kind.types(index) & {"number", "integer"}:
        with suppress(ValueError):
            return int(number) if (number := float(value)).is_integer() else number
    return next((word for word in kind.keywords(index) if word.lower() == value.lower()), value)
