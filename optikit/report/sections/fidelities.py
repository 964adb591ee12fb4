"""How far the cheaper fidelity was from the reported one, on the designs solved at both."""

import numpy as np

from optikit.analysis.fidelity_error import fidelity_errors
from optikit.analysis.numbers import shown
from optikit.report.figures.theme import BLUE, GREY, Spec, axis, figure
from optikit.report.labels import headed
from optikit.report.markup import Html, panels, plot, remark, section, table
from optikit.report.reported_run import ReportedRun


def fidelities(reported_run: ReportedRun) -> Html:
    results = reported_run.results
    others = [each for each in results.table["fidelity"].unique() if each != results.fidelity]
    if not others:
        return Html()
    rows, plots = [], []
    for each in fidelity_errors(results.table, results.variables, list(results.objectives), results.fidelity):
        name, sizes = headed(results, each.output), (each.mean, each.rms, each.worst)
        rows.append([name, each.fidelity, str(len(each.true)), *map(shown, sizes)])
        spec = _parity(each.true, each.cheap, name, results.fidelity, each.fidelity)
        plots.append(plot(spec, f"{each.output}: {each.fidelity} against {results.fidelity}"))
    return section(
        "The cheaper fidelity's error",
        remark(
            f"The front and the recommendation use only designs solved at {results.fidelity} fidelity. "
            f"evaluations.csv also has those solved at {' and '.join(others)} fidelity."
        ),
        table(["objective", "fidelity", "designs solved at both", "mean error", "RMS error", "worst"], rows)
        if rows
        else "",
        panels(*plots),
    )


def _parity(true: np.ndarray, cheap: np.ndarray, title: str, high: str, low: str) -> Spec:
    ends = [min(true.min(), cheap.min()), max(true.max(), cheap.max())]
    line = {
        "x": ends,
        "y": ends,
        "mode": "lines",
        "name": "no error",
        "line": {"color": GREY, "dash": "dash"},
    }
    points = {
        "x": true.tolist(),
        "y": cheap.tolist(),
        "mode": "markers",
        "name": "designs",
        "marker": {"color": BLUE},
    }
    return figure([line, points], axis(title, f"at {high}"), axis(title, f"at {low}"))
