from pathlib import Path
from typing import Annotated

import typer

from optikit.cli.front import RunFolder


def export(
    folder: RunFolder,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The file to write. Default: export.<format> in DIR.")
    ] = None,
    form: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="F",
            help="The format: csv, parquet, xlsx, optuna, png, svg, pdf, inputs, "
            "or one that the model offers.",
        ),
    ] = None,
    front: Annotated[
        bool, typer.Option("--front", help="Write only the designs on the Pareto front.")
    ] = False,
    row: Annotated[
        int | None,
        typer.Option(metavar="N", help="The row of the design to write. Default: the best design."),
    ] = None,
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="Export this earlier revision of the study.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Write a run's results as CSV, Parquet, xlsx or an Optuna study; or write one design.

    A built-in model or a geometry may offer DXF, VTK, IDF or FDS for a design.
    --format inputs writes the input files of EnergyPlus or another outside program, into a folder.
    --format openfoam does the same for a geometry with flow.
    """
    from optikit.report.paper import FORMATS
    from optikit.results.design_export import registered_model
    from optikit.results.export import SUFFIXES
    from optikit.results.export import export as write
    from optikit.results.results import load

    results = load(folder, revision)
    wanted, model = (form or (out.suffix[1:] if out else "")).lower(), registered_model(results)
    if wanted in FORMATS and not (model and wanted in model.exports):
        from optikit.report.paper.saving import write_figures

        only = ["front"] if front else ["design"] if row is not None else []
        write_figures(results, out, [wanted], print, only=only, row=row, overwrite=force)
        return
    path = write(results, out, form, front, force, row)
    print(f"Wrote {path}")
    if form == "optuna" or (form is None and path.suffix.lower() == SUFFIXES["optuna"]):
        from optikit.cli.terminal.display import quoted

        print(f"Open it with: optuna-dashboard {quoted(path)}")
