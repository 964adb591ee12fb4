"""The outputs of [openfoam], with their names checked against the case."""

import re
from pathlib import Path

from optikit.errors import InputError, under, unknown
from optikit.evaluation.openfoam.case import CONTROL, FoamCase, times_in
from optikit.evaluation.openfoam.fields import AXES, FieldOutput
from optikit.evaluation.openfoam.functions import FunctionOutput
from optikit.study.openfoam import contents
from optikit.study.openfoam.table import FoamOutputTable

_MADE_BY_SOLVERS = (
    "phi",
    "p",
    "rho",
    "rhok",
    "alphat",
    "nut",
    "Qdot",
    "qr",
    "G",
    "gradTx",
    "gradTy",
    "gradTz",
)


def build_output(
    table: FoamOutputTable, case: FoamCase, commands: str, folder: Path
) -> FieldOutput | FunctionOutput:
    """`commands` is the text of all that will be run, and `folder` is where the user's case lies."""
    component = table.component
    if component not in (None, *AXES, "magnitude") and not (type(component) is int and component > 0):
        raise InputError('should be "x", "y", "z", "magnitude", or a number from 1.', key=("component",))
    for key in ("field", "weight", "region", "function", "file"):
        if (name := getattr(table, key)) and not re.fullmatch(r"[^./\\\0][^/\\\0]*", name):
            raise InputError("should be a name, without a folder.", key=(key,))
    if table.region and table.region not in (regions := contents.regions(case)):
        raise InputError(unknown("region", table.region, regions), key=("region",))
    patches = None if table.region else contents.patches(case, commands)
    if table.patch is not None and patches and table.patch not in patches:
        raise InputError(unknown("patch", table.patch, patches), key=("patch",))
    if table.function is not None:
        return _function_output(table, table.function, case, commands)
    if not table.field:
        raise InputError('give field, as in field = "T", or give function.')
    _refuse(table, ("column", "file", "since"), "can be used only with function. Remove it.")
    if table.reduce in (None, "first", "last"):
        raise InputError('give reduce = "mean", "min", "max", "sum" or "integral".', key=("reduce",))
    if table.weight and table.reduce not in ("mean", "integral"):
        raise InputError('can be used only with reduce = "mean" or "integral". Remove it.', key=("weight",))
    if table.box is not None and list(map(len, table.box)) != [3, 3]:
        raise InputError("should be two opposite corners, as in [[0, 0, 0], [4, 1.8, 3]].", key=("box",))
    if not table.region and case.copies("constant/regionProperties"):
        raise InputError(f"the case has regions. Give region, one of: {', '.join(contents.regions(case))}.")
    for key in ("field", "weight"):
        if name := getattr(table, key):
            with under(key):
                _check_field(name, table.region, case, commands, folder)
    if component is None and re.search(
        r"\bclass\s+vol\w*(Vector|Tensor)Field", case.text(f"0/{table.field}")
    ):
        raise InputError(f'{table.field} is a vector. Add component = "x", "y", "z" or "magnitude".')
    assert table.reduce is not None
    return FieldOutput(
        table.field, table.reduce, table.patch, component, table.weight, table.box, table.region
    )


def _function_output(table: FoamOutputTable, name: str, case: FoamCase, commands: str) -> FunctionOutput:
    _refuse(table, ("weight", "box"), "cannot be used with function. Remove it.")
    known = contents.functions(case)
    is_set = any(steps[0] == "functions" and len(steps) == 1 for steps in case.edits.get(CONTROL, ()))
    if name not in known and not is_set and not contents.has_other_functions(case, commands):
        raise InputError(f"in {CONTROL}, {unknown('function', name, known)}", key=("function",))
    if table.column is not None and type(table.column) not in (str, int):
        raise InputError("should be a column's heading in quotes, or a probe's number.", key=("column",))
    return FunctionOutput(
        name,
        column=None if table.column is None else str(table.column),
        reduce=table.reduce or "last",
        component=table.component,
        field=table.field,
        patch=table.patch,
        file=table.file,
        since=table.since,
        region=table.region,
    )


def _refuse(table: FoamOutputTable, keys: tuple[str, ...], problem: str) -> None:
    for key in keys:
        if getattr(table, key) is not None:
            raise InputError(problem, key=(key,))


def _check_field(name: str, region: str, case: FoamCase, commands: str, folder: Path) -> None:
    """A field is in the first time folder, or an earlier run wrote it, or a function object may write it."""
    known = [*contents.initial_fields(case, region), *contents.initial_fields(case), *_MADE_BY_SOLVERS]
    for time in times_in(folder)[-1:]:
        known += [path.name.removesuffix(".gz") for path in (folder / time / region).glob("*")]
    if name in known or contents.has_other_functions(case, commands):
        return
    control = "\n".join([case.text(CONTROL), *(value.text for value in case.values)])
    stem = re.sub(r"(Prime2)?Mean$|^(mag|grad|div|total|static)\((.*)\)$", lambda m: m[3] or "", name)
    if stem not in re.findall(
        r"[\w.:]+", control.partition("functions")[2] or "\n".join(v.text for v in case.values)
    ):
        raise InputError(
            f"{unknown('field', name, dict.fromkeys(known))} If the solver makes this field itself, run the "
            "case once by hand, so that a time folder shows it."
        )
