"""Panels on a page of a given width, with their labels and legends. Lengths are in mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from optikit.errors import InputError
from optikit.report.paper.lettering import fitted, length, number
from optikit.report.paper.style import DENSE, PaperFigure, Style

INCH = 25.4
WIDTHS = {"single": 90.0, "double": 190.0}
_NARROWEST, _WIDEST, _TALLEST = 60, 400, 230
_PANEL = 58  # the least width that reads well
_MARGIN = 16  # taken by an axis's numbers and label

Figures = dict[str, PaperFigure]


@dataclass(frozen=True)
class Panel:
    """Axes, and about how much room they have."""

    axes: Axes
    width: float
    height: float
    letter: str = ""

    def label(self, x: str = "", y: str = "") -> None:
        self.axes.set_xlabel(fitted(x, self.width))
        self.axes.set_ylabel(fitted(y, self.height))

    def title(self, text: str = "") -> None:
        self.axes.set_title(fitted(f"{self.letter} {text}".strip(), self.width, 4))

    def points(self, x: Any, y: Any, label: str, style: Style) -> None:
        if len(x):
            self.axes.plot(x, y, ls="none", label=label, rasterized=len(x) > DENSE, **style)


def millimetres(width: str | float | None) -> float | None:
    if width is None or width in WIDTHS:
        return WIDTHS.get(str(width))
    try:
        size = float(str(width).removesuffix("mm"))
    except ValueError:
        size = math.nan
    if not _NARROWEST <= size <= _WIDEST:
        raise InputError(
            f"{width!r} is not a figure's width. Give single, double, or {_NARROWEST} to {_WIDEST} (mm)."
        )
    return size


def blank(width: float, height: float) -> PaperFigure:
    return PaperFigure(figsize=(width / INCH, height / INCH), dpi=150, layout="constrained")


def pages(
    name: str,
    painters: Sequence[Callable[[Panel], None]],
    width: float | None,
    *,
    height: float | None = None,
    columns: int | None = None,
    legend: bool = True,
) -> Figures:
    """A panel for each painter. Those that overflow a page go on in `name`_2 and so on."""
    if not painters:
        return {}
    width = width or WIDTHS["single" if len(painters) == 1 else "double"]
    columns = columns or max(1, min(int(width // _PANEL), 2 if len(painters) == 4 else len(painters)))
    height = height or min(max(0.72 * width / columns, 60), 90)
    each, found = columns * max(1, int(_TALLEST // height)), {}
    for start in range(0, len(painters), each):
        share = painters[start : start + each]
        rows = math.ceil(len(share) / columns)
        figure = blank(width, rows * height)
        for place, paint in enumerate(share):
            letter = f"({ascii_lowercase[place % 26]})" if len(share) > 1 else ""
            axes = figure.add_subplot(rows, columns, place + 1)
            panel = Panel(axes, width / columns - _MARGIN - 3, height - _MARGIN, letter)
            panel.title()
            paint(panel)
        if legend:
            add_legend(figure)
        found[f"{name}_{start // each + 1}" if start else name] = figure
    return found


def add_legend(figure: PaperFigure, entries: dict[str, Any] | None = None) -> None:
    """Above the panels, where it hides nothing. The figure grows to hold it."""
    if entries is None:
        entries = {}
        for axes in figure.axes:
            handles, labels = axes.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
    if entries:
        room = figure.get_figwidth() * INCH - 2
        labels = [fitted(label, room - 10, 2) for label in entries]
        legend = figure.legend(
            list(entries.values()), labels, loc="outside upper center", ncols=legend_columns(labels, room)
        )
        for handle in legend.legend_handles:
            if isinstance(handle, Line2D):  # a dense cloud's marks are too faint to stand alone
                handle.set(
                    markersize=max(handle.get_markersize(), 3), linewidth=max(handle.get_linewidth(), 0.8)
                )
        figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / figure.dpi)


def fit_height(figure: PaperFigure, wanted: float) -> None:
    """Make the figure as tall as gives its axes this height, whatever their labels take."""
    figure.draw_without_rendering()
    rows, _ = figure.axes[0].get_gridspec().get_geometry()  # type: ignore[union-attr]
    lacking = wanted / INCH - figure.axes[0].bbox.height / figure.dpi
    figure.set_figheight(figure.get_figheight() + rows * lacking)


def legend_columns(labels: Sequence[str], room: float, handle: float = 6.8) -> int:
    """The fewest columns that give the fewest rows that fit."""
    sizes = np.array([max(map(length, label.split("\n"))) + handle + 3.4 for label in labels])
    for rows in range(1, len(labels)):
        columns = math.ceil(len(labels) / rows)
        if sum(column.max() for column in np.array_split(sizes, columns)) - 2 <= room:
            return columns
    return 1


def spans_decades(values: Any) -> bool:
    """Whether a linear axis would press most of the values against its end."""
    values = np.asarray(values, float)
    values = values[np.isfinite(values)]
    return bool(len(values) and values.min() > 0 and values.max() > 20 * np.median(values))


def logarithmic(axis: Axis, values: Any) -> None:
    """With plain numbers: the superscripts of powers of ten would be too small to print."""
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
    decades = np.log10(np.nanmax(values) / np.nanmin(values))
    steps = (1,) if decades > 2.2 else (1, 3) if decades > 1.5 else (1, 2, 5)
    axis.set_major_locator(LogLocator(subs=steps, numticks=5) if decades > 0.7 else MaxNLocator(4))
    axis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axis.set_minor_formatter(NullFormatter())


def named_ticks(panel: Panel, places: Sequence[float], names: Sequence[str]) -> None:
    """Names along x: level if they fit, else upright, and thinned if even those would touch."""
    room = panel.width / len(names)
    if room >= 18 or max(map(length, names)) + 0.8 <= room:
        panel.axes.set_xticks(places, [fitted(name, room - 0.8) for name in names])
    else:
        step = math.ceil(3.2 / room)
        panel.axes.set_xticks(places[::step], [fitted(name, 34, 1) for name in names[::step]], rotation=90)
