"""The curves and tables of Constructal Design, for studies that sweep a grid."""

from dataclasses import replace

import pandas as pd

from optikit.analysis.numbers import shown
from optikit.models.geometry.model import geometry_of
from optikit.report.figures.drawing import drawing
from optikit.report.figures.sweep import sweep
from optikit.report.figures.theme import COLOURS
from optikit.report.labels import direction_words, headed
from optikit.report.markup import Html, join, panels, plot, remark, section, table, tag
from optikit.report.reported_run import ReportedRun
from optikit.results.curves import Sweep, stages, sweeps
from optikit.results.results import Results
from optikit.results.summary import constructal_title

_LEVELS = 4  # once to four times optimised
_MOST_ROWS = 25


def constructal(reported_run: ReportedRun) -> Html:
    results = reported_run.results
    swept = {name: sweeps(results, name, len(COLOURS)) for name in results.objectives}
    if not any(swept.values()):
        return Html()
    return section(
        "Constructal design",
        remark(
            "The variables are optimised one after another, in the study's order. "
            f"Only feasible designs at {results.search_fidelity} fidelity are used."
        ),
        *(_objective(reported_run, name, each) for name, each in swept.items()),
    )


def _objective(reported_run: ReportedRun, objective: str, swept: list[Sweep]) -> Html:
    results = reported_run.results
    levels = range(1, min(_LEVELS, len(results.variables)) + 1)
    return join(
        tag("h3", f"{objective}: {direction_words(results, objective)}"),
        _best_shapes(reported_run, objective),
        panels(*(plot(*sweep(results, objective, each)) for each in swept)),
        tag(
            "div",
            *(_table(results, objective, times, results.constructal(objective, times)) for times in levels),
            class_="panels" if len(results.variables) < 4 else "gallery",
        ),
    )


def _best_shapes(reported_run: ReportedRun, objective: str) -> Html:
    model = reported_run.model
    if model is None or not geometry_of(model):
        return Html()
    assert model.sketches
    plots = (
        plot(
            drawing(replace(model.sketches(reported_run.row_inputs(row))[0], notes=())), caption, style="low"
        )
        for caption, row in stages(reported_run.results, objective)
    )
    return tag("div", *plots, class_="panels stages")


def _table(results: Results, objective: str, times: int, rows: pd.DataFrame) -> Html:
    names = list(dict.fromkeys([*results.variables[times:], *results.variables[:times], objective]))
    order = rows[objective].sort_values(ascending=results.objectives[objective] == "min", kind="stable")
    kept = rows.loc[rows.index.isin(order.index[:_MOST_ROWS]), names]
    cells = (
        [tag("strong", shown(value)) if row == order.index[0] else shown(value) for value in values]
        for row, *values in kept.itertuples(name=None)
    )
    head = [headed(results, name) for name in names]
    cut = f"The best {len(kept)} of {len(rows):,} rows. Results.constructal() in Python gives them all."
    return tag(
        "div",
        table(head, cells, caption=constructal_title(results, objective, times)),
        remark(cut if len(kept) < len(rows) else ""),
    )
