from pathlib import Path
from typing import Annotated

import typer

from optikit.cli.front import RunFolder


def figures(
    folder: RunFolder,
    form: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="F", help="png, svg or pdf. Repeat for each. Default: all three."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Default: figures/ in DIR.")] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND",
            help="front, progress, parallel, constructal, fidelities, sensitivity, failures or design. "
            "Repeat for each.",
        ),
    ] = None,
    row: Annotated[
        int | None, typer.Option(metavar="N", help="The design to draw. Default: the best.")
    ] = None,
    width: Annotated[
        str | None,
        typer.Option(metavar="W", help="single (90 mm), double (190 mm), or mm. Default: to suit each."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace figures that are in FOLDER.")] = False,
) -> None:
    """Write a run's figures as PNG, SVG and PDF, fit for a paper."""
    from optikit.report.paper.saving import write_figures

    write_figures(folder, out, form or (), print, only=only or (), row=row, width=width, overwrite=force)
