from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (TOML).")]
OutFolder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The folder for the results. Default: results/<study file's name>."),
]
Workers = Annotated[
    int | None,
    typer.Option(
        metavar="N", min=1, help="How many designs to solve at the same time. Default: one per core."
    ),
]


def run(
    study: StudyFile,
    out: OutFolder = None,
    workers: Workers = None,
    budget: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="The largest number of designs to solve. It replaces the study's budget."
        ),
    ] = None,
    retry_failed: Annotated[
        bool, typer.Option("--retry-failed", help="Solve failed and timed-out designs again.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
) -> None:
    """Run a study. If it stops, run the same command again to resume it."""
    import optikit
    from optikit.cli.terminal.bar import Bar
    from optikit.cli.terminal.outcome import print_outcome
    from optikit.files.streams import ignoring_write_errors
    from optikit.running.signals import interrupting_on_signals

    with interrupting_on_signals(resend=False), ignoring_write_errors("stdout", "stderr"):
        with closing(Bar()) as bar:
            results = optikit.run(
                study,
                out,
                workers,
                budget=budget,
                retry_failed=retry_failed,
                scheduler=scheduler,
                progress=bar,
            )
        print_outcome(results, bar.reused)
