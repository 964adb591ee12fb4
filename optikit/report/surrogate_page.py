"""The page beside a saved surrogate: its held-out errors and parity plots."""

from pathlib import Path

import numpy as np

from optikit.report.figures import theme
from optikit.report.markup import Html, panels, plot, remark, section, table, tag
from optikit.report.shell import page, write_page
from optikit.surrogate import summary
from optikit.surrogate.content import Content
from optikit.surrogate.features import label
from optikit.surrogate.response import HeldOut, Response


def write_surrogate_page(content: Content, path: Path) -> None:
    ranges = [[each.name, each.trained_range] for each in content.inputs]
    ranges += [[name, f"only {label(value)}"] for name, value in content.fixed.items()]
    formulas = "\n".join(summary.formulas(content))
    whole = page(
        f"Surrogate {path.stem}",
        remark(summary.origin(content)),
        section(
            "How well it predicts",
            table(summary.SCORE_HEADINGS, summary.score_rows(content), style="words"),
            *map(remark, summary.cautions(content)),
        ),
        section("Where it is valid", table(["input", "training range"], ranges, style="words")),
        section("Correlations", tag("pre", formulas)) if formulas else Html(),
        section(
            "Parity plots",
            remark(
                "Each row is predicted by a fit that was made without that row. "
                "The error bars are 95 % intervals."
            ),
            panels(*(_parity(each, each.held_out) for each in content.outputs if each.held_out)),
        ),
    )
    write_page(path, whole)


def _parity(response: Response, score: HeldOut) -> Html:
    inside = (score.low <= score.actual) & (score.actual <= score.high)
    ends = [float(score.actual.min()), float(score.actual.max())]
    line = {"color": theme.GREY, "width": 1}
    traces = [
        {"x": ends, "y": ends, "mode": "lines", "line": line, "showlegend": False, "hoverinfo": "skip"},
        _points(score, inside, "within its interval", theme.BLUE, "circle"),
        _points(score, ~inside, "outside", theme.VERMILION, "diamond"),
    ]
    unit = f" ({response.unit})" if response.unit else ""
    sample = f", {len(score.actual)} of {score.rows} rows shown" if len(score.actual) < score.rows else ""
    figure = theme.figure(
        traces, theme.axis(f"actual{unit}"), theme.axis(f"predicted{unit}"), showlegend=True
    )
    return plot(figure, f"{response.name}: R² {summary.shown_r2(score.r2)}{sample}")


def _points(score: HeldOut, rows: np.ndarray, name: str, colour: str, symbol: str) -> theme.Spec:
    predicted = score.predicted[rows]
    bars = {
        "array": (score.high[rows] - predicted).tolist(),
        "arrayminus": (predicted - score.low[rows]).tolist(),
    }
    return {
        "x": score.actual[rows].tolist(),
        "y": predicted.tolist(),
        "error_y": bars | {"color": theme.GREY, "thickness": 1, "width": 0},
        "mode": "markers",
        "marker": {"color": colour, "symbol": symbol, "size": 6},
        "name": name,
    }
