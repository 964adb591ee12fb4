"""Each variable's effect on each output, as bars with their 95 % intervals."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from optikit.report.figures.theme import BLUE, ORANGE
from optikit.report.labels import SENSITIVITY_BARS, sensitivity_axis
from optikit.report.paper.layout import WIDTHS, Figures, Panel, pages
from optikit.report.paper.lettering import fitted, length

_WHISKERS = {"lw": 0.6, "capsize": 1.2, "capthick": 0.6}
_MOST_VARIABLES = 15


def sensitivity(table: pd.DataFrame, unit: Callable[[str], str | None], width: float | None) -> Figures:
    """`unit` gives None for an output whose unit was not stored."""
    found: Figures = {}
    for method, bars in SENSITIVITY_BARS.items():
        outputs = list(table[table["method"] == method].groupby("output", sort=False))
        if outputs:
            painters = [partial(_bars, str(name), rows, bars, unit(str(name))) for name, rows in outputs]
            most = min(max(len(rows) for _, rows in outputs), _MOST_VARIABLES)
            columns = 2 if len(outputs) > 1 and (width or WIDTHS["double"]) >= 150 else 1
            found |= pages(f"sensitivity_{method}", painters, width, height=24 + 7 * most, columns=columns)
    return found


def _bars(output: str, rows: pd.DataFrame, bars: dict[str, str], unit: str | None, panel: Panel) -> None:
    kept = rows.sort_values(next(iter(bars)), ascending=False, kind="stable").head(_MOST_VARIABLES)
    axes, places = panel.axes, np.arange(len(kept))
    for (column, label), shift, colour in zip(bars.items(), (-0.19, 0.19), (BLUE, ORANGE), strict=True):
        axes.barh(
            places + shift, kept[column], 0.38, xerr=kept.get(f"{column}_conf"), label=label, color=colour,
            hatch="////" if shift > 0 else "", edgecolor="white", lw=0, error_kw=_WHISKERS,
        )  # fmt: skip
    room = min(0.5 * panel.width, max(map(length, kept["variable"])) + 0.1)
    axes.set_yticks(places, [fitted(name, room, 2) for name in kept["variable"]])
    axes.set_ylim(len(kept) - 0.4, -0.6)
    axes.axvline(0, color="black", lw=0.6)
    panel = Panel(axes, panel.width + 10 - max(room, 10), panel.height, panel.letter)
    panel.title(
        output + (f": the first {len(kept)} of {len(rows)} variables" if len(kept) < len(rows) else "")
    )
    panel.label(sensitivity_axis(rows["method"].iloc[0], unit))
