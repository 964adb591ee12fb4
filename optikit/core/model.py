"""What a model declares, once: its inputs, outputs and fidelities."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Literal

from optikit.core.figure import Drawing, Figure
from optikit.errors import InputError, unknown

FIDELITIES = ("standard", "reduced", "full")  # cheapest first

Inputs = Mapping[str, Any]
Solver = Callable[[Inputs], Mapping[str, Any]]


def _only(fidelities: tuple[str, ...]) -> str:
    return f" ({' and '.join(fidelities)} only)" if fidelities else ""


@dataclass(frozen=True)
class Input:
    """One input of a model.

    Args:
        name: What a study calls it.
        unit: The unit in which the solver takes it, such as "m" or "W/(m K)". Other units are converted.
        meaning: A few words for the tables and the report.
        default: Its value when a study does not set it. Without one, the solver gets None.
        low: The smallest value allowed, in `unit`.
        high: The largest value allowed, in `unit`.
        kind: "number", "integer", "boolean", "text", "file" or "any". A file reaches the solver as an
            absolute path, and its content is part of the cache key. "any" is passed on unchecked.
        choices: The only texts allowed, if any are listed.
        required: Whether a study must set it.
        fidelities: Those that take account of it, if not all do. Setting it at another is refused.
        label: Its name in words, for axes and cards. The default is `name` with spaces for underscores.
        validated: The lowest and the highest value at which the model was checked against a reference, in
            `unit`. A recommended design outside them gets a caution.

    Example:
        >>> optikit.Input("height", "m", "From the inlet to the top", default=6.0, low=1, high=50).valid_range
        '1 to 50'
    """

    name: str
    unit: str = ""
    meaning: str = ""
    default: Any = None
    low: float | None = None
    high: float | None = None
    kind: Literal["number", "integer", "boolean", "text", "file", "any"] = "number"
    choices: tuple[str, ...] = ()
    required: bool = False
    fidelities: tuple[str, ...] = ()
    label: str = ""
    validated: tuple[float, float] | None = None

    @property
    def valid_range(self) -> str:
        """What the input accepts, in words."""
        if self.choices:
            return ", ".join(self.choices)
        if self.low is not None and self.high is not None:
            return f"{self.low:g} to {self.high:g}"
        if self.low is not None:
            return f"{self.low:g} or more"
        if self.high is not None:
            return f"{self.high:g} or less"
        return {"boolean": "true, false", "file": "a file", "text": "text"}.get(self.kind, "")

    def columns(self) -> tuple[str, str, str, str, str]:
        """Its name, default, unit, valid range and meaning, as tables show them."""
        default = "required" if self.required else "" if self.default is None else self.default
        text = str(default).lower() if isinstance(default, bool) else default
        return (
            self.name,
            f"{text:g}" if isinstance(text, float) else str(text),
            self.unit,
            self.valid_range,
            self.meaning + _only(self.fidelities),
        )

    def accept(self, value: Any) -> Any:
        """The value as the solver takes it. Raises InputError if it is of the wrong kind or out of range."""
        if self.kind == "any":
            return value
        if self.kind in ("number", "integer"):
            return self._accept_number(value)
        if self.kind == "boolean":
            if not isinstance(value, bool):
                raise InputError(f"{self.name} must be true or false, not {value!r}.")
            return value
        if not isinstance(value, str | PathLike):
            raise InputError(f"{self.name} takes text in quotes ({self.valid_range}), not {value!r}.")
        if self.choices and value not in self.choices:
            raise InputError(unknown(self.name, str(value), self.choices))
        return fspath(value)

    def _accept_number(self, value: Any) -> float | int:
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{self.name} takes a finite number, not {value!r}.")
        number = float(value)
        if self.kind == "integer" and not number.is_integer():
            raise InputError(f"{self.name} takes a whole number, not {number:g}.")
        if (self.low is not None and number < self.low) or (self.high is not None and number > self.high):
            valid = f"{self.valid_range} {self.unit}".strip()
            raise InputError(f"{self.name} = {number:g} is out of range. Use {valid}.")
        return int(number) if self.kind == "integer" else number


@dataclass(frozen=True)
class Output:
    """One output of a model.

    Args:
        name: Its key in what the solver returns, and its column in the results.
        unit: The unit in which the solver returns it.
        meaning: A few words for the tables and the report.
        fidelities: Those that give it, if not all do.
        label: Its name in words, for axes and cards. The default is `name` with spaces for underscores.
        validated: The lowest and the highest value for which the model can be trusted, as for a Reynolds
            number. A recommended design outside them gets a caution. For a flag, give (0, 0).

    Example:
        >>> optikit.Output("draught", "Pa", "At the foot of the chimney").unit
        'Pa'
    """

    name: str
    unit: str = ""
    meaning: str = ""
    fidelities: tuple[str, ...] = ()
    label: str = ""
    validated: tuple[float, float] | None = None

    def columns(self) -> tuple[str, str, str]:
        """Its name, unit and meaning, as tables show them."""
        return self.name, self.unit, self.meaning + _only(self.fidelities)


@dataclass(frozen=True)
class Model:
    """A named calculation from inputs to outputs, at one or more fidelities.

    Args:
        name: What the results call it. It is part of the cache key.
        summary: One line on what it calculates.
        version: Part of the cache key, so change it whenever a result changes. A mapping gives each
            fidelity its own.
        inputs: Each `Input` that it takes.
        outputs: Each `Output` that it gives.
        solvers: A function for each fidelity; the first is the default. It takes a mapping of every input,
            checked and with defaults filled in, and returns the outputs by name. It raises
            `InvalidDesign` for an impossible geometry, and `SolverFailed` when it does not converge. It
            runs in a worker process, so it cannot use objects such as open files from outside itself.
        figures: Given a design's inputs and the fidelity, returns each `Drawing`, `Chart`, `Field` and
            `ContourPlot` for the report. It may solve the design.
        check: Given only the inputs that the user set, before any work, raises `InputError` with an
            input's name as its key if they contradict each other or a file among them cannot be read. It
            may return remarks for the user, such as that gaps in a file were filled.
        exports: By file suffix, a function that writes a design's inputs to a path, for another program.
        open_inputs: Whether it takes inputs that it does not declare, as a function with **kwargs does.
        open_outputs: Whether its outputs are known only once it has run.
        graded: False if its fidelities are only different names for one calculation.
        seconds: The rough time per design in seconds, by fidelity, for `method = "auto"`.
        requires: By fidelity, a function that looks for the software it needs, and raises `InputError`
            saying how to get it.
        sketches: Given a design's inputs, returns each `Drawing` of its geometry. It must solve nothing,
            because the explorer asks for thousands.
        notice: What every user of its results must be told, such as a limit on their use for safety.
        duty: The output or input that says how much work a design does, such as "airflow". A recommended
            design with less of it than the reference gets a caution.

    Example:
        >>> slab = optikit.Model(
        ...     name="slab",
        ...     summary="The thermal resistance of a slab",
        ...     version="1",
        ...     inputs=(optikit.Input("thickness", "m", default=0.1, low=0),),
        ...     outputs=(optikit.Output("resistance", "m² K/W"),),
        ...     solvers={"reduced": lambda inputs: {"resistance": inputs["thickness"] / 0.04}},
        ... )
        >>> optikit.evaluate(slab, {"thickness": "20 cm"})
        {'resistance': 5.0}
    """

    name: str
    summary: str
    version: str | Mapping[str, str]
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    solvers: Mapping[str, Solver]
    figures: Callable[[Inputs, str], Sequence[Figure]] | None = None
    check: Callable[[Inputs], Sequence[str] | None] | None = None
    exports: Mapping[str, Callable[[Inputs, Path], None]] = field(default_factory=dict)
    open_inputs: bool = False
    open_outputs: bool = False
    graded: bool = True
    seconds: Mapping[str, float] = field(default_factory=dict)
    requires: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    sketches: Callable[[Inputs], Sequence[Drawing]] | None = None
    notice: str = ""
    duty: str = ""

    def require_installed(self, fidelity: str) -> None:
        """Raises InputError if this machine lacks something that the fidelity needs."""
        if fidelity in self.requires:
            self.requires[fidelity]()

    def version_at(self, fidelity: str) -> str:
        return self.version if isinstance(self.version, str) else self.version[fidelity]

    def takes(self, name: str) -> bool:
        """Whether it has an input of this name, or takes any."""
        return self.open_inputs or any(each.name == name for each in self.inputs)

    def input(self, name: str) -> Input:
        """The declaration of one input. Raises InputError with the nearest name if there is none."""
        for declared in self.inputs:
            if declared.name == name:
                return declared
        if self.open_inputs:
            return Input(name, kind="any")
        raise InputError(unknown(f"input of {self.name}", name, [each.name for each in self.inputs]))

    def outputs_at(self, fidelity: str) -> tuple[Output, ...]:
        return tuple(each for each in self.outputs if not each.fidelities or fidelity in each.fidelities)

    def fidelity(self, name: str | None) -> str:
        """The fidelity asked for, checked, or the default."""
        if name is None:
            return next(iter(self.solvers))
        if name in FIDELITIES and name not in self.solvers:
            raise InputError(f"{self.name} has no {name!r} fidelity. Choose from: {', '.join(self.solvers)}.")
        if name not in self.solvers:
            raise InputError(unknown("fidelity", name, self.solvers))
        return name

    def complete(self, given: Inputs) -> dict[str, Any]:
        """Every input: those given, and the defaults of the rest."""
        return {each.name: each.default for each in self.inputs} | dict(given)
