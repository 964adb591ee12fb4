from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from optikit.cli.run import OutFolder, StudyFile


def tell(
    study: StudyFile,
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="pending.csv with the results filled in (CSV or xlsx).")
    ],
    out: OutFolder = None,
) -> None:
    """Store the results of designs that were solved by hand."""
    import optikit
    from optikit.cli.terminal.bar import Bar
    from optikit.cli.terminal.outcome import print_outcome

    with closing(Bar()) as bar:
        results = optikit.tell(study, out, table, progress=bar)
    print_outcome(results, reused=0)
