"""Text with {{ placeholders }}, each a name or arithmetic with an optional number format."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from optikit.core.expression import Expression
from optikit.errors import InputError, InvalidDesign, SolverFailed, unknown
from optikit.evaluation.program.formula import calculate

_PLACEHOLDER = re.compile(r"\{\{(?!\{)(?:([^\r\n]*?)\}\})?")
_FORMAT = re.compile(r"[<>]?[+ ]?#?\d{0,3}(d|(\.\d\d?)?[eEfgG])")
_PACKAGE = re.compile(r"""package\(\s*["'](\w+)["']\s*\)""")


@dataclass(frozen=True)
class Placeholder:
    expression: Expression
    format: str

    def fill(self, values: Mapping[str, Any]) -> str:
        value = calculate(self.expression, values)
        if self.format.endswith("d"):
            return format(round(value), self.format)
        if self.format:
            return format(float(value), self.format)
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, float) and self.expression.numeric_names:
            value = float(f"{value:.15g}")  # 0.3, not 0.30000000000000004
        # The cache takes 7 and 7.0 for one design, so they must give one file.
        return repr(value + 0.0).removesuffix(".0") if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Location:
    """A Python package's folder, or else the interpreter. Each machine finds its own."""

    package: str | None = None

    def fill(self, values: Mapping[str, Any]) -> str:
        if self.package is None:
            return sys.executable
        spec = find_spec(self.package)  # a top-level name is found without being imported
        if spec is None or not spec.submodule_search_locations:
            raise SolverFailed(f"the Python package {self.package!r} is not installed")
        return Path(spec.submodule_search_locations[0]).as_posix()


class Template:
    """Raises InputError, with its line if the text is a `file`'s, for a placeholder that is wrong."""

    def __init__(self, text: str, known: list[str], file: Path | None = None) -> None:
        self.text = text
        self.names: set[str] = set()
        self.numeric_names: set[str] = set()
        self._parts: list[str | Placeholder | Location] = []
        position = 0
        for match in _PLACEHOLDER.finditer(text):
            try:
                self._parts += [text[position : match.start()], self._placeholder(match[1], known)]
            except InputError as error:
                if file:
                    error.file, error.line = file, len(re.split(r"\r\n?|\n", text[: match.start()]))
                raise
            position = match.end()
        self._parts.append(text[position:])

    def fill(self, values: Mapping[str, Any]) -> str:
        return "".join(part if isinstance(part, str) else part.fill(values) for part in self._parts)

    def _placeholder(self, inside: str | None, known: list[str]) -> Placeholder | Location:
        if inside is None:
            raise InputError('{{ is not closed by }} on its line. For literal braces, write {{ "{{" }}.')
        text, _, style = (part.strip() for part in inside.partition(":"))
        if package := _PACKAGE.fullmatch(text):
            return Location(package[1])
        if text == "python" and text not in known:
            return Location()
        if style and not _FORMAT.fullmatch(style):
            raise InputError(f"{style[:40]!r} is not a number format. Write one like .3f, 10.4e or d.")
        expression = Expression(text)
        for name in expression.names:
            if name not in known:
                raise InputError(
                    f"{unknown('placeholder', name, known)} Declare a new name in [variables] or "
                    "[parameters]."
                )
        if not expression.names:
            try:
                Placeholder(expression, style).fill({})
            except (InvalidDesign, TypeError, ValueError):
                raise InputError(f"{inside.strip()!r} has no value. Check its arithmetic.") from None
        self.names.update(expression.names)
        self.numeric_names.update(expression.names if style else expression.numeric_names)
        return Placeholder(expression, style)
