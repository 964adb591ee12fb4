"""Draws each family's geometry with the names of its inputs, into drawings/. The drawings are not to scale.

A label that stands for an input or an output is checked against the family's models.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from optikit.models.registry import MODELS

Point = tuple[float, float]
SOLID, MORTAR, SOIL, SMOKE = "#c9c9c9", "#8a8a8a", "#eadfcb", "#e3d5e8"
NAME, COLD, WARM = "#0060a0", "#56b4e9", "#d55e00"
_SIDES = {
    "above": ((0, 3), "center", "bottom"),
    "below": ((0, -3), "center", "top"),
    "left": ((-4, 0), "right", "center"),
    "right": ((4, 0), "left", "center"),
    "on": ((0, 0), "center", "center"),
}


@dataclass
class View:
    """One plan or section. `declared` holds the names that the family's models declare."""

    axes: Axes
    declared: set[str]

    def frame(self, title: str, x: Point, y: Point) -> None:
        self.axes.set(xlim=x, ylim=y, aspect="equal")
        self.axes.set_title(title, loc="left", fontweight="bold", fontsize=10)
        self.axes.set_axis_off()

    def box(self, x: Point, y: Point, colour: str = SOLID, edge: str = "black") -> None:
        self.axes.add_patch(Rectangle((x[0], y[0]), x[1] - x[0], y[1] - y[0], fc=colour, ec=edge, lw=0.8))

    def line(self, points: Sequence[Point], width: float = 1, colour: str = "black") -> None:
        self.axes.plot(*zip(*points, strict=True), color=colour, lw=width, solid_capstyle="butt")

    def text(self, text: str, at: Point, side: str = "on", **style: object) -> None:
        offset, ha, va = _SIDES[side]
        self.axes.annotate(text, at, offset, textcoords="offset points", ha=ha, va=va, **style)

    def name(self, name: str, at: Point, side: str = "on", rotation: float = 0) -> None:
        if name.split()[0] not in self.declared:
            raise LookupError(f"No model of this family declares {name}.")
        self.text(name, at, side, color=NAME, family="monospace", rotation=rotation)

    def arrow(self, start: Point, end: Point, colour: str = COLD, heads: str = "-|>") -> None:
        style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
        self.axes.annotate("", end, start, arrowprops=style | {"lw": 0.8 if colour == NAME else 1.6})

    def dimension(self, name: str, start: Point, end: Point, side: str, rotation: float = 0) -> None:
        self.arrow(start, end, NAME, "<|-|>")
        self.name(name, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), side, rotation)

    def leader(self, name: str, target: Point, at: Point, side: str) -> None:
        self.arrow(at, target, NAME)
        self.name(name, at, side)


def eahe(plan: View, section: View) -> None:
    plan.frame("Plan of a tee and a serpentine", (0, 20), (-4.3, 4.3))
    plan.line([(1, 0), (6, 0)], 7, MORTAR)
    plan.line([(6, -3), (6, 3)], 4, MORTAR)
    for start, end in [((0, 0), (0.9, 0)), ((6, 3.1), (6, 4)), ((6, -3.1), (6, -4))]:
        plan.arrow(start, end)
    plan.dimension("trunk_length", (1, -0.7), (5.8, -0.7), "below")
    plan.dimension("branch_length", (6.6, 0), (6.6, 3), "right")
    plan.leader("trunk_diameter", (3, 0.2), (3, 1.3), "above")
    plan.name("length_ratio\n= branch_length\n/ trunk_length", (0, -3.1), "right")
    plan.box((11.2, 19.8), (-3, 3), "none", SOLID)
    plan.line([(12.5, -1.7), (18.5, -1.7), (18.5, 0), (12.5, 0), (12.5, 1.7), (18.5, 1.7)], 4, MORTAR)
    plan.dimension("spacing", (14, 0), (14, 1.7), "right")
    plan.dimension("plot_margin", (14, 1.8), (14, 3), "right")
    plan.dimension("plot_length", (11.2, -3.4), (19.8, -3.4), "below")
    plan.name("count = 3", (15.5, -0.85))
    section.frame("Section of a straight duct", (0, 20), (-4, 1))
    section.box((0, 20), (-4, 0), SOIL, "none")
    section.line([(0, 0), (20, 0)])
    section.line([(3, 0), (3, -2.5)], 5, SOLID)
    section.line([(17, 0), (17, -2.5)], 5, SOLID)
    section.line([(2.9, -2.5), (17.1, -2.5)], 7, MORTAR)
    section.arrow((3, 1), (3, 0.1))
    section.arrow((17, 0.1), (17, 1))
    section.name("airflow", (3.2, 0.55), "right")
    section.name("risers", (17.2, -1.2), "right")
    section.dimension("depth", (6, 0), (6, -2.5), "right")
    section.dimension("total_length", (3, -3.1), (17, -3.1), "below")
    section.leader("reference_diameter", (12.5, -2.3), (12.5, -1.3), "above")


def block(plan: View, section: View) -> None:
    plan.frame("Plan of a block", (-14, 52), (-7, 21))
    plan.box((0, 39), (0, 16))
    for x in (3.5, 21):
        for y in (3, 9.3):
            plan.box((x, x + 14.5), (y, y + 3.7), "white")
    plan.dimension("length", (0, -3.5), (39, -3.5), "below")
    plan.dimension("thickness", (41, 0), (41, 16), "right")
    plan.dimension("cavity_length", (3.5, 9.9), (18, 9.9), "above")
    plan.dimension("cavity_depth", (22.5, 9.3), (22.5, 13), "right")
    plan.dimension("face_shell", (-1.2, 0), (-1.2, 3), "left")
    plan.dimension("end_web", (0, 17.2), (3.5, 17.2), "above")
    plan.dimension("inner_web", (18, 17.2), (21, 17.2), "above")
    plan.name("rows = 2", (10.7, 4.8))
    plan.name("columns = 2", (28.2, 4.8))
    plan.text("outside", (19.5, 0), "below")
    section.frame("Section of two courses with open joints", (-26, 40), (-2, 30))
    for y in (2, 15):
        for x in ((0, 3), (6.7, 9.3), (13, 16)):
            section.box(x, (y, y + 11))
    for y in (0, 13, 26):
        for x in ((0, 3), (13, 16)):
            section.box(x, (y, y + 2), MORTAR)
    section.line([(0, 0), (16, 0)])
    section.line([(0, 28), (16, 28)])
    section.arrow((4.85, 4), (4.85, 24), WARM)
    section.arrow((11.15, 24), (11.15, 4))
    section.dimension("height", (17.5, 2), (17.5, 13), "right")
    section.dimension("joint_thickness", (17.5, 13), (17.5, 15), "right")
    section.dimension("end_gap", (17.5, 26), (17.5, 28), "right")
    section.dimension("mortar_rim", (0, -1), (3, -1), "below")
    section.name("courses = 2", (17.5, 20.5), "right")
    section.name("outside_temperature", (-1, 20), "left")
    section.name("h_outside", (-1, 17), "left")
    section.text("The air rises on the warm\nside, and falls on the cold.", (-1, 7), "left")


def wall(section: View) -> None:
    section.frame("Section of wall.zone", (-6.5, 11.5), (-1.6, 7.6))
    section.box((1.6, 10), (0, 6), "none")
    section.box((0, 1.6), (0, 6), MORTAR)
    section.box((0.25, 1.35), (0, 6))
    section.box((-3.6, 1.6), (6, 6.3))
    section.line([(-1.2, 0.9), (-1.2, 5.1)], 3)
    section.line([(-5, 0), (0, 0)])
    section.arrow((-0.6, 1), (-0.6, 2.6), WARM)
    section.arrow((-5.5, 5), (-1.5, 3.6), WARM)
    section.text("sun", (-5.5, 5), "above")
    section.dimension("overhang", (-3.6, 6.7), (0, 6.7), "above")
    section.dimension("gap_width", (-1.2, -0.4), (0, -0.4), "below")
    section.dimension("vent_height", (-1.6, 0), (-1.6, 0.9), "left")
    section.dimension("room_depth", (1.6, -0.4), (10, -0.4), "below")
    section.dimension("room_height", (10.4, 0), (10.4, 6), "right", 90)
    section.leader("absorptance", (-1.25, 2.3), (-2.4, 2.3), "left")
    section.leader("render_thickness", (1.5, 4.8), (2.6, 4.8), "right")
    section.leader("thickness of the block", (0.8, 1.2), (2.6, 1.2), "right")
    section.name("setpoint", (5.8, 3))


def room(section: View) -> None:
    section.frame("Section of room.slot", (-3.4, 12.4), (-1.2, 4.6))
    section.box((0, 9), (0, 4), "none")
    section.box((0.7, 8.3), (0.15, 2.3), SOIL, "none")
    section.text("occupied zone", (4.5, 1.2))
    section.line([(0, 3.4), (0, 3.95)], 4, COLD)
    section.line([(9, 0.05), (9, 0.9)], 4, WARM)
    section.arrow((0.1, 3.7), (2.2, 3.7))
    section.arrow((8.4, 0.5), (8.95, 0.5), WARM)
    section.name("supply_velocity", (2.2, 3.7), "right")
    section.dimension("supply_width", (-0.3, 3.4), (-0.3, 4), "left")
    section.dimension("return_width", (9.3, 0), (9.3, 0.9), "right")
    section.name("supply_position\n= 1", (-0.1, 2.8), "left")
    section.name("return_position\n= 0", (9.1, 1.4), "right")
    section.dimension("length", (0, -0.6), (9, -0.6), "below")
    section.arrow((7, 0), (7, 4), NAME, "<|-|>")
    section.name("height", (7, 3), "right")
    for surface, at, side in [
        ("ceiling", (4.5, 4), "above"),
        ("floor", (4.5, 0), "below"),
        ("near_wall", (0, 1.2), "left"),
        ("far_wall", (9, 3), "right"),
    ]:
        section.text(surface, at, side)


def shaft(plan: View, section: View) -> None:
    plan.frame("Plan of the fire floor", (-5, 21), (-2.2, 10))
    for label, x, y in [
        ("fire room", (-4, 0), (-1, 3)),
        ("corridor", (0, 16), (0, 2)),
        ("vestibule", (6.3, 9.7), (2, 7.5)),
        ("stair", (6.3, 9.7), (7.5, 9.8)),
    ]:
        plan.box(x, y, "none")
        plan.text(label, (sum(x) / 2, sum(y) / 2))
    plan.box((9.7, 11), (4, 6.5))
    plan.box((5, 6.3), (4, 6.5))
    plan.text("intake shaft", (5, 5.2), "left")
    for x in (2, 7, 12):
        plan.line([(x, 0), (x + 2, 0)], 4, COLD)
    for door in ([(0, 0.4), (0, 1.6)], [(7.3, 2), (8.7, 2)], [(7.3, 7.5), (8.7, 7.5)]):
        plan.line(door, 4, WARM)
    plan.dimension("corridor_length", (0, -1.3), (16, -1.3), "below")
    plan.dimension("corridor_width", (16.4, 0), (16.4, 2), "right")
    plan.dimension("opening_width", (12, 0.5), (14, 0.5), "above")
    plan.dimension("shaft_width", (11.4, 4), (11.4, 6.5), "right")
    plan.arrow((9.7, 6.9), (11, 6.9), NAME, "<|-|>")
    plan.name("shaft_depth", (9.8, 7.5), "right")
    plan.leader("door_width", (7.3, 7.7), (5, 8.5), "left")
    section.frame("Section through the shafts", (-5, 21), (-0.6, 11))
    section.box((4, 11), (2.6, 4.5), SMOKE, "none")
    for y in (0, 4.5):
        section.box((4, 11), (y, y + 4.5), "none")
    section.box((2.7, 4), (0, 9))
    section.box((11, 12.3), (0, 10.4))
    for y in (0, 4.5):
        section.line([(4, y + 0.2), (4, y + 1.5)], 4, COLD)
        section.line([(11, y + 3), (11, y + 4.3)], 4, WARM)
    section.arrow((11.65, 4), (11.65, 11), WARM)
    section.arrow((2, 0.8), (3.8, 0.8))
    section.name("intake_flow", (2, 0.8), "left")
    section.name("exhaust_flow", (11.3, 10.7), "left")
    section.dimension("shaft_height", (13, 0), (13, 10.4), "right")
    section.dimension("floor_height", (2.2, 4.5), (2.2, 9), "left")
    section.dimension("vent_height", (10.5, 7.5), (10.5, 8.8), "left")
    section.dimension("smoke_layer_height", (10.6, 0), (10.6, 2.6), "left")
    section.text("smoke", (7.5, 3.5))


DRAWINGS: dict[Callable[..., None], tuple[float, ...]] = {
    eahe: (2.9, 1.8),
    block: (2.8, 3.1),
    wall: (3.4,),
    room: (2.5,),
    shaft: (3.1, 2.9),
}
"""The height of each view, in inches."""


def draw(family: Callable[..., None]) -> Figure:
    models = [MODELS.get(name) for name in MODELS.names() if name.startswith(f"{family.__name__}.")]
    declared = {each.name for model in models for each in (*model.inputs, *model.outputs)}
    heights = DRAWINGS[family]
    figure = Figure(figsize=(6.4, sum(heights)), layout="constrained")
    views = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    family(*(View(axes, declared) for axes in views))
    return figure


if __name__ == "__main__":
    folder = Path(__file__).with_name("drawings")
    folder.mkdir(exist_ok=True)
    with mpl.rc_context({"font.size": 9, "svg.hashsalt": "optikit"}):
        for each in DRAWINGS:
            draw(each).savefig(folder / f"{each.__name__}.svg", metadata={"Date": None, "Creator": None})
