"""What came of solving one design."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Self

if TYPE_CHECKING:
    import numpy as np

Status = Literal["ok", "invalid", "failed", "timeout"]

RESERVED_COLUMNS = ("fidelity", "status", "feasible", "message")
"""The last columns of every results table. No variable may take these names, and no output's column."""

IMPORTED = "imported"
"""The column that marks results which were paid for elsewhere. Only a run that has some has the column."""

UNNAMED = ""
"""The key of a bare number among the outputs, until a study's objective names it."""

UNIT_SUFFIX = "_unit"
"""An output that is returned with a unit has that unit as a second output, whose name ends in this."""

_COLUMNS = {name: f"output_{name}" for name in RESERVED_COLUMNS}
_OUTPUTS = {column: name for name, column in _COLUMNS.items()}


def column_name(output: str) -> str:
    """An output's column in the results: its own name, or such as "output_status" for "status"."""
    return _COLUMNS.get(output, output)


def output_name(column: str) -> str:
    """The inverse of `column_name`."""
    return _OUTPUTS.get(column, column)


def renaming_remark(output: str) -> str:
    """Tells the user where an output with a reserved name is kept."""
    return (
        f"The output {output} is in the column {column_name(output)}, "
        f"because the table already has a column named {output}."
    )


def by_column(values: Mapping[str, Any]) -> dict[str, Any]:
    """Values by output name, under their columns' names instead."""
    if _COLUMNS.keys().isdisjoint(values):
        return dict(values)
    return {column_name(name): value for name, value in values.items()}


def printable(text: str) -> str:
    """Without the lone surrogates and NULs that SQLite and CSV cannot hold."""
    return text.encode(errors="replace").decode().replace("\0", "")


@dataclass(frozen=True, slots=True)
class ArrayOutput:
    """An output that is an array of numbers, such as an hourly series."""

    shape: tuple[int, ...]
    digest: str
    """Of `data`. The store finds the values by it."""
    data: bytes = field(default=b"", repr=False, compare=False)
    """Little-endian doubles, row by row. Empty once it is stored: the store reads it only on request."""

    @classmethod
    def of(cls, values: "np.ndarray") -> Self:
        data = values.astype("<f8").tobytes()
        return cls(values.shape, hashlib.sha256(data).hexdigest()[:32], data)

    def to_numpy(self) -> "np.ndarray":
        import numpy as np

        return np.frombuffer(self.data, "<f8").reshape(self.shape).astype(float)


OutputValue = float | str | ArrayOutput
"""A number may be NaN, for an empty output, or infinite."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """Only an `ok` outcome has outputs; any other has a one-line message instead."""

    status: Status
    outputs: Mapping[str, OutputValue] = field(default_factory=dict)
    message: str = ""
    log: str = ""
    """The end of what the solver printed, and the traceback if it raised."""
    seconds: float = 0.0
    reads: Mapping[str, str] = field(default_factory=dict)
    """The digests, by path, of the data files that the model was seen to read."""

    @property
    def broke(self) -> bool:
        """Whether the fault lay with the solver, so that another try might succeed."""
        return self.status in ("failed", "timeout")
