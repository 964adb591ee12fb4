"""Which variables matter, if `optikit sensitivity` has been run on this study in this folder."""

import pandas as pd

from optikit.report.figures.chart import numbers
from optikit.report.figures.theme import BLUE, ORANGE, Spec, axis, figure, text
from optikit.report.labels import SENSITIVITY_BARS, sensitivity_axis, unit
from optikit.report.markup import Html, panels, plot, remark, section
from optikit.report.reported_run import ReportedRun
from optikit.results.sensitivity_file import FILE_NAME, stored_indices

_MOST_VARIABLES = 12


def sensitivity(reported_run: ReportedRun) -> Html:
    results = reported_run.results
    indices = stored_indices(results.folder, results.study)
    if indices is None or indices.empty:
        return Html()
    plots = []
    for (method, output), rows in indices.groupby(["method", "output"], sort=False):
        cut = f", the first {_MOST_VARIABLES} of {len(rows)} variables" if len(rows) > _MOST_VARIABLES else ""
        spec = _bars(rows, SENSITIVITY_BARS[method], sensitivity_axis(method, unit(results, output)))
        plots.append(plot(spec, f"{output}, by {method.capitalize()}'s method{cut}", style="low"))
    return section(
        "Sensitivity",
        remark(f"The error bars are 95 % intervals. {FILE_NAME} has the numbers."),
        panels(*plots),
    )


def _bars(rows: pd.DataFrame, bars: dict[str, str], title: str) -> Spec:
    rows = rows.sort_values(next(iter(bars)), ascending=False, kind="stable").head(_MOST_VARIABLES)
    places, traces = list(range(len(rows))), []
    for (column, label), colour in zip(bars.items(), (BLUE, ORANGE), strict=True):
        trace = {"type": "bar", "orientation": "h", "name": label, "marker": {"color": colour}, "y": places}
        trace |= {"x": numbers(rows[column]), "hovertemplate": "%{x:.3g}"}
        if f"{column}_conf" in rows:
            trace["error_x"] = {"array": numbers(rows[f"{column}_conf"]), "thickness": 1}
        traces.append(trace)
    names = axis(
        "", tickvals=places, ticktext=[text(name, 22) for name in rows["variable"]], autorange="reversed"
    )
    return figure(traces, axis(title), names | {"showgrid": False})
