"""The look that all figures share, and a figure that keeps it wherever it is saved or shown."""

from contextlib import AbstractContextManager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from optikit.report.figures.theme import BLACK, BLUE, GREY, ORANGE, VERMILION
from optikit.report.paper.lettering import FONT, POINTS

Style = dict[str, Any]

MARKERS = ("o", "s", "^", "v", "D", "P", "X")
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)), (0, (1, 2.5)))
HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||")
DENSE = 1500
"""More marks than this are kept as an image inside a PDF or SVG."""

KINDS: dict[str, Style] = {
    "infeasible": {"marker": "x", "ms": 2.6, "mew": 0.5, "color": ORANGE},
    "dominated": {"marker": "o", "ms": 2.2, "mew": 0, "color": GREY},
    "front": {"marker": "s", "ms": 2.8, "mew": 0, "color": BLUE},
    "recommended": {"marker": "*", "ms": 11, "mew": 0.6, "color": VERMILION, "mec": BLACK, "zorder": 5},
    "reference": {"marker": "D", "ms": 5, "mew": 1, "color": BLACK, "mfc": "white", "zorder": 4},
}
REFERENCE_LINE: Style = {"color": BLACK, "lw": 0.7, "ls": "--", "label": "reference"}

_SETTINGS: Style = {
    "font.family": "sans-serif",
    "font.sans-serif": [FONT, "Verdana", "Arial"],  # the others serve an SVG's reader who lacks the first
    "font.size": POINTS,
    "axes.titlesize": POINTS,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "lines.linewidth": 1.1,
    "hatch.linewidth": 0.4,
    "legend.frameon": False,
    "legend.handlelength": 2,
    "legend.handletextpad": 0.4,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.3,
    "legend.borderaxespad": 0.2,
    "legend.borderpad": 0.2,
    "agg.path.chunksize": 10_000,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "optikit",
} | {f"{axis}tick.major.{key}": value for axis in "xy" for key, value in (("width", 0.6), ("size", 2.5))}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def styled() -> AbstractContextManager:
    """Our settings in place of the user's, which are put back afterwards."""
    return matplotlib.style.context(["default", _SETTINGS])


class PaperFigure(Figure):
    """Matplotlib reads how to embed fonts when it saves, so the settings must go with the figure."""

    def savefig(self, fname: Any, **options: Any) -> None:
        named = Path(fname).suffix[1:] if isinstance(fname, str | Path) else ""
        form = (options.get("format") or named or "png").lower()
        defaults: Style = {"dpi": 300 if form in _UNDATED else 600, "metadata": _UNDATED.get(form)}
        with styled():
            super().savefig(fname, **defaults | options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """Without pyplot, a notebook has no other way to show a figure."""
        image = BytesIO()
        self.savefig(image, format="png", dpi=260)
        return image.getvalue(), {"width": round(130 * self.get_figwidth())}
