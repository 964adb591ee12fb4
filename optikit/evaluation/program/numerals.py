"""Numbers and vectors as programs print them, in any locale."""

import math
import re
from functools import cached_property

from optikit.errors import SolverFailed
from optikit.evaluation.program.selection import Series
from optikit.files.table_numbers import marks_shown, readings

AXES = ("x", "y", "z")

# Microsoft's C library prints -nan(ind), and its older versions 1.#QNAN and 1.#INF.
_NAN = re.compile(r"[-+]?(?:nan[qs]?(?:\(\w*\))?|1[.,]#(?:[qs]nan|ind)\d*)", re.IGNORECASE)
_INFINITE = re.compile(r"[-+]?(?:inf|infinity|∞|1[.,]#inf\d*)", re.IGNORECASE)
_ABSENT = re.compile(r"\*+|##+|#[\w/]+[!?]|#?n/?a|null|none", re.IGNORECASE)
# Fortran writes 1.5D+03, and drops the letter from an exponent of three digits.
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d+$)|(?<=[\d.])(?=[-+]\d{3}$)")
_GROUPED_BY_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


def is_value(cell: str) -> bool:
    """Whether it starts as a number does, or is what programs print in place of one."""
    return bool(re.match(r"[-+−]?[.,]?\d", cell)) or is_undefined(cell)


def is_undefined(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (_NAN, _INFINITE, _ABSENT))


def spellings(word: str) -> dict[str, float]:
    """Its value under each decimal mark that can spell it."""
    return readings(_FORTRAN_EXPONENT.sub("e", word))


def split_vectors(text: str) -> list[list[str]]:
    """The words of each vector in brackets, or else of the whole text as one vector."""
    inner = re.findall(r"(?<![a-zA-Z])[(\[]([^()\[\]]*)[)\]]", text)
    vectors = [_words(each) for each in inner]
    has_several = any(len(each) > 1 for each in vectors)  # (12.5) may be an accountant's -12.5
    if has_several and re.fullmatch(r"[\s\d]*[(\[].*[)\]][\s;,]*", text, re.DOTALL):
        return vectors
    return [_words(text)]


def _words(text: str) -> list[str]:
    words = [word.rstrip(",;") for word in re.split(r"[ \t\n\f\v]+", text.strip())]
    lists = (word.split(",") if "," in word and _is_list(word) else [word] for word in words if word)
    return [word for each in lists for word in each]


def _is_list(word: str) -> bool:
    return not spellings(word) and all(map(spellings, word.split(",")))


class NumberParser:
    """Reads a series' numbers, with the decimal mark that the study gives or that the series shows."""

    def __init__(self, series: Series, decimal: str | None) -> None:
        self._series, self._decimal = series, decimal

    def __call__(self, word: str) -> float:
        number = math.nan if _NAN.fullmatch(word) else self._parse(word)
        if not math.isfinite(number):
            raise SolverFailed(f"the value is {'NaN' if math.isnan(number) else 'infinite'}")
        return number

    def _parse(self, word: str) -> float:
        if _INFINITE.fullmatch(word):
            return math.inf
        if self._decimal != "," and not _GROUPED_BY_POINT.fullmatch(word):
            try:
                return float(word)
            except ValueError:
                pass
        values = spellings(word)
        if not values:
            hint = (
                ". For a vector, capture the whole vector and give `component`."
                if word.count("(") > word.count(")")
                else ""
            )
            raise SolverFailed(f"{word[:40]!r} is not a number{hint}")
        if self._decimal and self._decimal not in values:
            raise SolverFailed(f'{word!r} is not a number with decimal = "{self._decimal}". Change that key.')
        if self._decimal or len(set(values.values())) == 1:
            return values[self._decimal or next(iter(values))]
        written = "," if "," in word else "."
        if len(self._own_marks) == 1:
            return values[next(iter(self._own_marks))]
        likely = self._own_marks or self._neighbours_marks or {".", self._series.usual_mark}
        if likely == {written} or (written in likely and not self._own_marks and self._is_usual(written)):
            return values[written]
        raise SolverFailed(
            f'a number such as 1{written}234 can be read in two ways. Add decimal = "," or decimal = ".".'
        )

    def _is_usual(self, mark: str) -> bool:
        return mark in (".", self._series.usual_mark)

    @cached_property
    def _own_marks(self) -> set[str]:
        return marks_shown({word for each in self._series.values for word in _words(each.text)})

    @cached_property
    def _neighbours_marks(self) -> set[str]:
        return marks_shown(self._series.neighbours)
