from pathlib import Path
from typing import Annotated

import typer


def new(
    study: Annotated[Path, typer.Argument(metavar="[STUDY]", help="The file to write.")] = Path("study.toml"),
    example: Annotated[
        str,
        typer.Option(
            "--from",
            metavar="NAME",
            help="The example study to copy, or the path of your own EnergyPlus model or OpenFOAM case.",
        ),
    ] = "eahe_tee",
    show: Annotated[bool, typer.Option("--list", help="List the example studies.")] = False,
) -> None:
    """Write a study file to start from."""
    from optikit.cli.terminal.display import print_table, quoted
    from optikit.study.shipped import new_study, shipped_studies

    if show:
        print_table(["name", "study"], shipped_studies().items())
        return
    written = new_study(example, study)
    print(f"Wrote {', '.join(map(str, written))}. Next: optikit run {quoted(written[0])}")
