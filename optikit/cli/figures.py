from pathlib import Path
from typing import Annotated

import typer

from optikit.cli.front import RunFolder


def figures(
    folder: RunFolder,
    form: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="F",
            help="png, svg or pdf. Repeat the option for each format. Default: all three.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="The folder for the figures. Default: figures/ in DIR."),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND",
            help="Write only this kind of figure: front, progress, parallel, constructal, fidelities, "
            "sensitivity, failures or design. Repeat the option for each kind.",
        ),
    ] = None,
    row: Annotated[
        int | None, typer.Option(metavar="N", help="The row of the design to draw. Default: the best design.")
    ] = None,
    width: Annotated[
        str | None,
        typer.Option(
            metavar="W",
            help="The width: single (90 mm), double (190 mm), or a number in mm. Default: "
            "a width that suits each figure.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace figures that are in FOLDER.")] = False,
) -> None:
    """Write a run's figures for publication, as PNG, SVG and PDF."""
    from optikit.report.paper.saving import write_figures

    write_figures(folder, out, form or (), print, only=only or (), row=row, width=width, overwrite=force)
