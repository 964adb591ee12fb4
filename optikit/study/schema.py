"""The shape of a study. Whether it makes sense for its model is for `plan.py` to say."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from optikit.core.problem import Direction
from optikit.errors import InputError
from optikit.study.toml_file import line_of, read_toml
from optikit.study.validation_errors import as_input_error

MAX_BUDGET = 1_000_000
MAX_STEPS = 1_000_000


_VALUES: TypeAdapter[Any] = TypeAdapter(Annotated[list[Any], Field(min_length=1)] | None)
_CHOICES: TypeAdapter[Any] = TypeAdapter(Annotated[dict[str, dict[str, Any]], Field(min_length=1)])


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", validate_assignment=True, allow_inf_nan=False)

    def __setattr__(self, name: str, value: Any) -> None:
        try:
            super().__setattr__(name, value)
        except ValidationError as error:
            raise as_input_error(error, type(self)) from None


class VariableTable(Table):
    low: Any = None
    high: Any = None
    steps: Annotated[int, Field(ge=2, le=MAX_STEPS)] | None = None
    log: bool = False
    integer: bool = False
    values: Any = None
    when: str | None = None
    default: Any = None

    @field_validator("values", mode="before")
    @classmethod
    def _list_or_table(cls, given: Any) -> Any:
        """A list of values, or by the name of each choice a table of its numbers."""
        return _CHOICES.validate_python(given) if isinstance(given, dict) else _VALUES.validate_python(given)


class SearchTable(Table):
    method: str = "auto"
    budget: Annotated[int, Field(ge=1, le=MAX_BUDGET)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    population: Annotated[int, Field(ge=4, le=10_000)] | None = None
    batch: Annotated[int, Field(ge=1, le=256)] | None = None
    cheap_fidelity: str | None = None
    cheap_budget: Annotated[int, Field(ge=1, le=MAX_BUDGET)] | None = None
    confirm: Annotated[int, Field(ge=0, le=1000)] | None = None
    confirm_fidelity: str | None = None
    solve_infeasible: bool | None = None
    initial: Any = None
    asynchronous: bool | None = None
    time_limit: Any = None
    patience: Annotated[int, Field(ge=1, le=MAX_BUDGET)] | None = None


class EvaluationTable(Table):
    timeout: Annotated[float, Field(gt=0)] | None = None
    workers: Annotated[int, Field(ge=1, le=1024)] | None = None
    retries: Annotated[int, Field(ge=0, le=100)] = 0
    stop_after_failures: Annotated[int, Field(ge=0)] = 16
    scheduler: str | None = None
    files: list[str] = []
    repeats: Annotated[int, Field(ge=1, le=10_000)] = 1
    samples: Annotated[int, Field(ge=4, le=10_000)] = 32


class UncertaintyTable(Table):
    tolerance: Any = None
    sd: Any = None
    distribution: Literal["uniform", "triangular", "normal", "lognormal"] | None = None


class ChoiceTable(Table):
    method: Literal["vector_length", "knee", "weights"] | None = None
    weights: dict[str, Annotated[float, Field(gt=0)]] | None = None


class QuantityTable(Table):
    unit: str = ""
    meaning: str = ""
    label: str = ""


class InputTable(QuantityTable):
    text: bool = False


class FormulaTable(QuantityTable):
    formula: str

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        """The formula alone stands for a table without a unit or a meaning."""
        return {"formula": str(given)} if type(given) in (str, int, float) else given


class OutputTable(QuantityTable):
    file: str | None = None
    json_path: str | None = Field(None, alias="json")  # pydantic has a method of that name
    csv: Any = None
    regex: str | None = None
    formula: str | None = None
    reduce: Literal["last", "first", "mean", "sum", "min", "max"] = "last"
    after: Any = None
    table: Any = None
    row: Any = None
    component: Any = None
    decimal: Literal[".", ","] | None = None


class SuccessTable(Table):
    file: str | None = None
    contains: list[str] = []
    lacks: list[str] = []


class ProgramTable(Table):
    """The keys that the tables of all outside programs have."""

    env: dict[str, str] = {}
    inputs: dict[str, InputTable] = {}
    keep: Literal["all", "failed", "none"] = "all"


class SolverTable(ProgramTable):
    command: Any
    templates: list[str] = []
    files: list[str] = []
    outputs: Annotated[dict[str, OutputTable], Field(min_length=1)]
    success: SuccessTable = SuccessTable()
    install: str = ""
    cores: Annotated[int, Field(ge=1, le=1024)] = 1


class Study(Table):
    """A study file in Python. It has the same keys, with dicts for the tables.

    A number is in the unit that the model declares. Text may carry its own unit, as in "110 mm".

    Args:
        name: The title of the report.
        model: A model's name, a function, a `Model`, or a surrogate's .json file. "file.py:name" names
            a function or a `Model` in that file.
        geometry: Shapes, their materials and their boundaries, in place of `model`.
        solver: An outside program, in place of `model`.
        energyplus: An EnergyPlus model, in place of `model`.
        openfoam: An OpenFOAM case, in place of `model`.
        fidelity: "standard", "reduced" or "full". The default is the model's first.
        constraints: Comparisons that a feasible design meets, such as "trunk_length >= 2".
        duty: The output or input that says how much work a design does, in place of the model's own.
        parameters: The inputs that are held fixed, by name.
        variables: By name, either `low` and `high` (with `steps`, `log` or `integer`), or `values`.
            A variable may have a condition `when`, and a `default` for where that is false.
        derived: Formulas by name. One that has the name of an input sets it, and any other adds a column.
        scenarios: By name, the inputs that each scenario changes. Every design is solved under each.
        objectives: "min" or "max", by the name of an output or a variable.
        uncertainty: By the name of an input, its `tolerance` or its standard deviation `sd`.
        search: The `method`, its `budget` in designs, its `seed`, and its other settings.
        evaluation: How designs are solved, such as the `workers` and the `timeout` in seconds per design.
        reference: The inputs of a design that the results are compared with.
        choice: How the recommended design is chosen from the front: `method` and `weights`.

    Raises:
        InputError: A key is unknown, or a value is of the wrong kind.

    Example:
        >>> study = optikit.Study(
        ...     model="eahe.tee",
        ...     variables={"depth": {"low": 1, "high": 4, "steps": 12}},
        ...     objectives={"thermal_potential": "max"},
        ... )
    """

    name: str = ""
    model: Any = None
    geometry: dict[str, Any] | None = None
    solver: SolverTable | None = None
    energyplus: dict[str, Any] | None = None
    openfoam: dict[str, Any] | None = None
    fidelity: str | None = None
    constraints: list[str] = []
    duty: str = ""
    parameters: dict[str, Any] = {}
    variables: Annotated[dict[str, VariableTable], Field(min_length=1)]
    derived: dict[str, FormulaTable] = {}
    scenarios: dict[str, dict[str, Any]] = {}
    objectives: Annotated[dict[str, Direction], Field(min_length=1)]
    uncertainty: dict[str, UncertaintyTable] = {}
    search: SearchTable = SearchTable()
    evaluation: EvaluationTable = EvaluationTable()
    reference: dict[str, Any] | None = None
    choice: ChoiceTable = ChoiceTable()

    _file: Path | None = PrivateAttr(None)
    _text: str = PrivateAttr("")
    _notes: tuple[str, ...] = PrivateAttr(())
    _folder: Path = PrivateAttr(default_factory=Path.cwd)

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise as_input_error(error, type(self)) from None

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        """Read the study file (TOML) at `path`. Raises InputError with the line of any mistake."""
        return cls.from_text(Path(path), *read_toml(Path(path)))

    @classmethod
    def from_text(cls, file: Path, text: str, keys: dict[str, Any], notes: list[str]) -> Self:
        """The study of a `file` that has been read: its `text`, its `keys`, and `notes` on its encoding."""
        with _placed(file, text):
            study = cls(**{"name": file.stem} | keys)
        study._file, study._text, study._folder = file, text, file.absolute().parent
        study._notes = tuple(notes)
        return study

    @classmethod
    def in_folder(cls, folder: Path, /, **keys: Any) -> Self:
        """A study with these `keys`, whose paths are relative to `folder`."""
        study = cls(**keys)
        study._folder = folder.absolute()
        return study

    @property
    def program_tables(self) -> list[str]:
        """The names of its tables that declare an outside program. A valid study has one at most."""
        return [key for key in ("solver", "energyplus", "openfoam") if getattr(self, key) is not None]

    @property
    def file(self) -> Path | None:
        return self._file

    @property
    def text(self) -> str:
        """The file as it was read; empty for a study made in Python."""
        return self._text

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know of how the file was read, such as an encoding that was assumed."""
        return self._notes

    @property
    def folder(self) -> Path:
        """What its paths are relative to: its file's folder, or the working directory it was made in."""
        return self._folder

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        """Give any InputError raised inside this study's file and the line of its key."""
        with _placed(self._file, self._text):
            yield


def as_study(given: Study | str | PathLike[str], **tables: dict[str, Any]) -> Study:
    """A study or its file, with some keys of its tables replaced. Keys given as None are left as they are."""
    if not isinstance(given, Study | str | PathLike):
        raise InputError(f"a study is a file's path or an optikit.Study(...), not {type(given).__name__}.")
    study = given.model_copy() if isinstance(given, Study) else Study.from_file(given)
    for name in Study.model_fields:  # its dicts and lists may have been edited in place, unchecked
        setattr(study, name, getattr(study, name))
    for table, keys in tables.items():
        replaced = {key: value for key, value in keys.items() if value is not None}
        setattr(study, table, getattr(study, table).model_dump() | replaced)
    return study


@contextmanager
def _placed(file: Path | None, text: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.file is None and file is not None:
            error.file, error.line = file, line_of(text, error.key)
        raise
