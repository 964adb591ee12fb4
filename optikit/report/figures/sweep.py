"""Constructal curves: an objective along one variable, with a curve for each value of the next."""

from typing import Any

import numpy as np
import pandas as pd

from optikit.analysis.numbers import shown
from optikit.core.space import Variable
from optikit.report.figures.designs import hover, reference_line, thinned
from optikit.report.figures.theme import COLOURS, SYMBOLS, Spec, axis, figure, text
from optikit.report.labels import direction_words, headed
from optikit.results.curves import Sweep, ranks
from optikit.results.results import Results

_MOST_POINTS, _MOST_NAMES = 200, 20
_BEST = {"symbol": "circle-open", "size": 16, "color": "black", "line": {"width": 2}}


def sweep(results: Results, objective: str, swept: Sweep) -> tuple[Spec, str]:
    """The figure, and its caption, which says what it leaves out."""
    along, by, traces = swept.along, swept.by, []
    for (value, rows), colour, symbol in zip(swept.curves, COLOURS, SYMBOLS, strict=False):
        style = {"line": {"color": colour, "width": 1.5}, "marker": {"symbol": symbol, "size": 6}}
        legend = {"name": text(shown(value) if by else objective, 30), "showlegend": by is not None}
        traces.append(_curve(results, rows, objective, along) | style | legend)
    ring = {"name": "best", "mode": "markers", "marker": _BEST}
    traces.append(_curve(results, swept.best, objective, along) | ring)
    positions = [each for _, rows in swept.curves for each in _positions(rows, along)]
    traces += reference_line(results, objective, [min(positions), max(positions)])
    spec = figure(
        traces,
        _variable_axis(results, along),
        axis(headed(results, objective), direction_words(results, objective)),
        legend_title=headed(results, by.name) if by else "",
        showlegend=True,
    )
    omitted = [f"{len(swept.curves)} of {swept.total} curves"] if len(swept.curves) < swept.total else []
    if any(len(rows) > _MOST_POINTS for _, rows in swept.curves):
        omitted.append(f"{_MOST_POINTS} points per curve")
    return spec, swept.caption + (f"; reduced to {' and '.join(omitted)}" if omitted else "")


def _curve(results: Results, rows: pd.DataFrame, objective: str, along: Variable) -> Spec:
    drawn = thinned(rows, _MOST_POINTS)
    trace = hover(results, drawn, [objective]) | {
        "x": _positions(drawn, along),
        "y": drawn[objective].tolist(),
    }
    # A line must not bridge designs that are not feasible.
    stretch = pd.Series(ranks(rows, along) - np.arange(len(rows)), rows.index)[drawn.index]
    for gap in np.flatnonzero(np.diff(stretch))[::-1]:
        for key in ("x", "y", "customdata"):
            trace[key].insert(gap + 1, None)
    return trace | {"mode": "markers" if along.categorical else "lines+markers"}


def _positions(rows: pd.DataFrame, variable: Variable) -> list[Any]:
    return (ranks(rows, variable) if variable.categorical else rows[variable.name]).tolist()


def _variable_axis(results: Results, variable: Variable) -> Spec:
    title = headed(results, variable.name)
    if variable.categorical:
        words = [text(shown(value), 20) for value in variable.values]
        places = list(range(0, len(words), len(words) // _MOST_NAMES + 1))
        return axis(
            title, tickvals=places, ticktext=[words[each] for each in places], range=[-0.5, len(words) - 0.5]
        )
    if variable.levels is None:
        return axis(title, type="log" if variable.log else "linear")
    if variable.log or variable.integer:  # plotly's own ticks write 20 as a small 2, and halve a count
        levels = variable.levels
        ticks = list(levels[:: len(levels) // 7 + 1])
        return axis(
            title, type="log" if variable.log else "linear", tickvals=ticks, ticktext=list(map(shown, ticks))
        )
    return axis(title)
