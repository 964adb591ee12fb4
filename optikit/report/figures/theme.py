"""What all figures share: colours, axes, and keeping users' text as text."""

from html import escape
from typing import Any

Spec = dict[str, Any]
"""A plotly figure, trace, layout or axis."""

# Okabe and Ito's palette for colour-blind readers, without its yellow, which is lost on white.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK = COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
)  # fmt: skip
SYMBOLS = ("circle", "square", "triangle-up", "triangle-down", "cross", "x", "pentagon")
GREY = "#A9B1BA"

REFERENCE = {"symbol": "diamond-open", "size": 11, "color": BLACK, "line": {"width": 2}}


def text(words: str, longest: int = 60) -> str:
    """Plotly reads tags, entities and %{fields} in its labels; this leaves it none. It does not wrap them."""
    words = words if len(words) <= longest else f"{words[: longest - 1]}…"
    return escape(words, quote=False).replace("%{", "&#37;{")


def axis(title: str, second_line: str = "", **settings: Any) -> Spec:
    return {
        "title": {"text": "<br>".join(text(line) for line in (title, second_line) if line), "standoff": 8},
        "automargin": True,
        "gridcolor": "#E8ECF0",
        "linecolor": "#566270",
        "showline": True,
        "zeroline": False,
        "exponentformat": "power",  # the default writes SI prefixes, which clash with the unit
        "minexponent": 5,
    } | settings


def figure(traces: list[Spec], x: Spec, y: Spec, *, legend_title: str = "", **settings: Any) -> Spec:
    legend = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": 11}}
    layout = {
        "xaxis": x,
        "yaxis": y,
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#1C2530"},
        "margin": {"l": 50, "r": 12, "t": 30, "b": 45},
        "legend": legend | {"title": {"text": text(legend_title), "side": "top"}},
        "modebar": {"orientation": "v"},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "align": "left", "font": {"color": "#1C2530"}},
    }
    return {"data": traces, "layout": layout | settings}
