from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from optikit.cli.run import OutFolder, StudyFile


def ask(
    study: StudyFile,
    count: Annotated[
        int,
        typer.Option(
            metavar="N",
            min=1,
            help="How many designs should be waiting for results, including those asked for earlier.",
        ),
    ] = 1,
    out: OutFolder = None,
) -> None:
    """Propose designs to solve by hand. They are written to pending.csv."""
    import optikit
    from optikit.analysis.numbers import shown
    from optikit.cli.terminal.bar import Bar
    from optikit.cli.terminal.display import print_table, quoted
    from optikit.running.manual.asking import PENDING

    with closing(Bar()) as bar:
        table = optikit.ask(study, out, count, progress=bar)
    if table.empty:
        print("No design is pending.")
        return
    path = (out or Path("results", study.stem)) / PENDING
    print_table(list(table.columns[:-1]), ([*map(shown, row[:-1])] for row in table.values), numeric=True)
    print(f"\nFill in {path}, then run:")
    print(f"  optikit tell {quoted(study)} {quoted(path)}{f' --out {quoted(out)}' if out else ''}")
