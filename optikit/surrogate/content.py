"""What the file of a surrogate holds, and how it predicts."""

from collections.abc import Iterable
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from optikit.core.outcome import RESERVED_COLUMNS
from optikit.errors import InputError
from optikit.models.notices import registered_notice
from optikit.surrogate.correlation import Correlation
from optikit.surrogate.features import Columns, Feature, encode
from optikit.surrogate.parts import Part, require
from optikit.surrogate.response import Response

EXTRAPOLATE, EXTRAPOLATION = "extrapolate", "extrapolation"


class Source(Part):
    name: str
    """Of the run's folder or the table."""
    model: str = ""
    fidelity: str = ""

    def __str__(self) -> str:
        return (self.model or self.name) + (f" at {self.fidelity} fidelity" if self.fidelity else "")

    @property
    def notices(self) -> tuple[str, ...]:
        """What the model tells all its users, and so must whatever stands in for it."""
        return (notice,) if (notice := registered_notice(self.model)) else ()


class Content(Part):
    """Format 1. Whatever an older release could not read or would read otherwise needs a new format."""

    kind: Literal["optikit surrogate"] = "optikit surrogate"
    format: Literal[1] = 1
    optikit: str
    source: Source
    rows: int
    notes: tuple[str, ...] = ()
    inputs: tuple[Feature, ...] = Field(min_length=1)
    fixed: dict[str, Any] = Field(default_factory=dict)
    """The inputs that had one value throughout."""
    correlations: tuple[Correlation, ...] = ()
    outputs: tuple[Response, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        width = sum(len(each.choices) or 1 for each in self.inputs)
        require(
            all(each.predictor.width == width for each in self.outputs), "its outputs do not match its inputs"
        )
        return self

    def predict(self, columns: Columns) -> dict[str, np.ndarray]:
        """Every output with its _sd, _low and _high, then the extrapolation."""
        points = {log: self._points(columns, log) for log in {each.log_inputs for each in self.outputs}}
        found: dict[str, np.ndarray] = {}
        for each in self.outputs:
            with np.errstate(all="ignore"):
                result = each.predict(points[each.log_inputs])
                found |= {each.name: result.value, f"{each.name}_sd": result.sd}
            found |= {f"{each.name}_low": result.low, f"{each.name}_high": result.high}
        if not all(np.isfinite(values).all() for values in found.values()):
            raise InputError("too far outside the training range to give any number. Check the inputs.")
        return found | {
            EXTRAPOLATION: np.max([each.excess(columns[each.name]) for each in self.inputs], axis=0)
        }

    def outside(self, columns: Columns) -> list[str]:
        """A sentence for each input that leaves its training range."""
        counts = {each: int((each.excess(columns[each.name]) > 0).sum()) for each in self.inputs}
        return [
            f"{each.name} is outside the training range ({each.trained_range})"
            + (f" in {count} of {len(columns[each.name])} designs." if len(columns[each.name]) > 1 else ".")
            for each, count in counts.items()
            if count
        ]

    def _points(self, columns: Columns, log: bool) -> np.ndarray:
        for each in self.inputs:
            if log and each.spans_ratios and (columns[each.name] <= 0).any():
                raise InputError(f"{each.name} must be above zero. It was trained on {each.trained_range}.")
        return encode(self.inputs, columns, log)


def added_names(outputs: Iterable[str]) -> set[str]:
    """The names that a surrogate and a study's results add to the user's own."""
    bounds = {f"{name}_{suffix}" for name in outputs for suffix in ("sd", "low", "high")}
    return bounds | {EXTRAPOLATE, EXTRAPOLATION, *RESERVED_COLUMNS}
