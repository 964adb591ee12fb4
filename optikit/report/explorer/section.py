"""The places in the page that the scripts of assets/explorer/ fill."""

from optikit.report.markup import Html, remark, tag

SCRIPTS = (
    "dom",
    "words",
    "state",
    "scale",
    "marks",
    "point_plot",
    "scatter",
    "scatter3d",
    "parallel",
    "sketch",
    "series",
    "design",
    "table",
    "controls",
    "start",
)


def explorer(data: str, *more: Html) -> Html:
    """`data` is packed. `more` goes beneath the plots."""
    plots = tag(
        "div",
        tag("div", _place("scatter"), _place("cube"), class_="clouds"),
        *more,
        _heading("Parallel coordinates", "Drag along an axis to select a range; click the axis to clear it."),
        _place("parallel"),
        _place("selection"),
        _heading("Selected designs", "Click a heading to sort."),
        _place("table"),
    )
    return tag(
        "section",
        tag(
            "h2",
            "Explore ",
            tag(
                "small",
                "Click a design to see it. Drag a box to select designs. Drag the 3-D plot to rotate it.",
            ),
        ),
        _place("weights"),
        tag("div", id="legend", class_="legend"),
        tag("p", id="thinning", class_="remark"),
        tag("div", plots, tag("aside", id="design"), class_="workbench"),
        tag("div", _heading("Pinned designs"), id="pins"),
        tag("noscript", remark("These views need JavaScript.")),
        tag("script", data, type="application/octet-stream", id="run"),
        id="explorer",
    )


def _place(name: str) -> Html:
    return tag("div", id=name)


def _heading(title: str, hint: str = "") -> Html:
    return tag("h3", title, " ", tag("small", hint))
