"""Every figure of a run, by name."""

import logging
import re
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from optikit.errors import InputError, unknown
from optikit.report.labels import unit
from optikit.report.paper.constructal import constructal
from optikit.report.paper.design import drawn
from optikit.report.paper.fidelities import fidelities
from optikit.report.paper.finishing import finish
from optikit.report.paper.front import front
from optikit.report.paper.layout import Figures, millimetres
from optikit.report.paper.parallel import parallel
from optikit.report.paper.progress import failures, progress
from optikit.report.paper.sensitivity import sensitivity
from optikit.report.paper.style import styled
from optikit.results.design_export import registered_model, row_inputs
from optikit.results.results import Results, load
from optikit.results.sensitivity_file import FILE_NAME, stored_indices

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OF_THE_TABLE = {
    "front": front,
    "failures": failures,
    "progress": progress,
    "parallel": parallel,
    "constructal": constructal,
    "fidelities": fidelities,
}
KINDS = (*_OF_THE_TABLE, "sensitivity", "design")
Run = Results | str | PathLike[str]


def figures(
    run: Run, *, only: str | Sequence[str] = (), row: int | None = None, width: str | float | None = None
) -> "dict[str, Figure]":
    """Draw a run's figures with matplotlib, ready for a paper.

    Args:
        run: A run's `Results`, or its folder.
        only: The kinds to draw: front, failures, progress, parallel, constructal, fidelities, sensitivity
            or design. The default is all of them.
        row: The row of the design that the model draws. The default is the recommended design. To draw a
            field, the model solves that design again.
        width: "single" (90 mm), "double" (190 mm), or a width in mm. By default it suits each figure.

    Returns:
        The figures, by name.

    Example:
        >>> study = optikit.Study(
        ...     model="eahe.tee",
        ...     variables={"depth": {"low": 1, "high": 4, "steps": 12}},
        ...     objectives={"thermal_potential": "max"},
        ... )
        >>> results = optikit.run(study, out="results/depth", workers=1)
        >>> optikit.figures(results, only="progress", width="single")["progress"].savefig("progress.pdf")
    """
    return dict(gallery(run, only, row, width, logging.getLogger("optikit").warning))


def gallery(
    run: Run,
    only: str | Sequence[str],
    row: int | None,
    width: str | float | None,
    say: Callable[[str], None],
) -> Figures:
    """Raises InputError rather than return no figure."""
    size, wanted = millimetres(width), [only] if isinstance(only, str) else list(only) or KINDS
    for kind in wanted:
        if kind not in KINDS:
            raise InputError(unknown("kind of figure", kind, KINDS))
    results, folder = _opened(run)
    if row is not None and (results is None or row not in results.table.index):
        count = 0 if results is None else len(results.table)
        raise InputError(f"there is no row {row}. The run has {count}, counted from 0.", file=folder)
    if results and results.notice:
        say(results.notice)
    if results and "front" in wanted:  # what stands for the front where there is none
        wanted = [*wanted, "failures", *(["progress"] if len(results.objectives) == 1 else [])]
    found: Figures = {}
    with styled():
        for kind, draw in _OF_THE_TABLE.items():
            if results and kind in wanted:
                _add(found, draw(results, size))
        if "sensitivity" in wanted:
            _add(found, _sensitivity(results, folder, size, say))
        if results and "design" in wanted:
            _add(found, _design(results, row, size, say))
        for figure in found.values():
            finish(figure)
    if not found:
        problem = f"this run has no {wanted[0]} figure. Ask for all figures, to see which ones it has."
        raise InputError(problem if only else "has no results to draw yet. Run the study.", file=folder)
    return found


def _opened(run: Run) -> tuple[Results | None, Path]:
    """A folder may hold a sensitivity analysis and no run."""
    try:
        results = run if isinstance(run, Results) else load(run)
    except InputError as error:
        if (
            isinstance(run, Results)
            or "no study yet" not in error.problem
            or not Path(run, FILE_NAME).exists()
        ):
            raise
        return None, Path(run)
    return results, results.folder


def _add(found: Figures, more: Figures) -> None:
    """Names become files' names, which some systems compare without case."""
    for title, figure in more.items():
        name = stem = re.sub(r"[\W_]+", "_", title.lower())[:60].strip("_")
        copies = 1
        while name in found:
            copies += 1
            name = f"{stem}_{copies}"
        found[name] = figure


def _sensitivity(
    results: Results | None, folder: Path, width: float | None, say: Callable[[str], None]
) -> Figures:
    if not (folder / FILE_NAME).exists():
        return {}
    table = stored_indices(folder, results.study if results else None)
    if table is None:
        say(
            f"{FILE_NAME} is not drawn: it is damaged, or belongs to another study. "
            "Run `optikit sensitivity` again."
        )
        return {}
    return sensitivity(table, lambda name: unit(results, name) if results else None, width)


def _design(results: Results, row: int | None, width: float | None, say: Callable[[str], None]) -> Figures:
    model = registered_model(results)
    if model is None or model.figures is None:
        if row is not None:
            raise InputError(
                f"{results.study.model} is not an installed model with figures. Leave the row out."
            )
        return {}
    if row is None and results.front().empty:
        return {}
    fidelity = results.fidelity if row is None else str(results.table.loc[row, "fidelity"])
    found: Figures = {}
    try:
        if model.version_at(fidelity) not in results.study.model_version:
            say(f"{model.name} has changed since this run. The figures show the model as it is now.")
        for each in model.figures(row_inputs(results, model, row), fidelity):
            _add(found, {f"{'design' if row is None else f'row_{row}'}_{each.title}": drawn(each, width)})
    except Exception as error:  # the model's code: its fault must not cost the other figures
        fault = f"could not draw {'the design' if row is None else f'row {row}'}: {str(error).rstrip('.')}."
        if row is not None:
            raise InputError(f"{model.name} {fault} Choose another row.") from error
        say(f"{model.name} {fault}")
    return found
