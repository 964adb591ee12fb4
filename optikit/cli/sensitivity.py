import json
import math
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

import typer

from optikit.cli.run import OutFolder, StudyFile, Workers

if TYPE_CHECKING:
    from optikit.running.sensitivity import Sensitivity


def sensitivity(
    study: StudyFile,
    method: Annotated[
        str, typer.Option(metavar="M", help="The method: sobol, or morris, which needs fewer designs.")
    ] = "sobol",
    samples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="The number of Sobol blocks or Morris trajectories. Default: chosen to fit the budget.",
        ),
    ] = None,
    output: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="An output to analyse. Repeat the option for each output. Default: the objectives.",
        ),
    ] = None,
    out: OutFolder = None,
    workers: Workers = None,
    retry_failed: Annotated[
        bool, typer.Option("--retry-failed", help="Solve failed and timed-out designs again.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Rank a study's variables by their effect on its outputs."""
    from optikit.api import sensitivity as analyse
    from optikit.cli.terminal.bar import Bar
    from optikit.files.streams import ignoring_write_errors
    from optikit.running.signals import interrupting_on_signals

    with (
        interrupting_on_signals(resend=False),
        ignoring_write_errors("stdout", "stderr"),
        closing(Bar()) as bar,
    ):
        found = analyse(
            study,
            out,
            workers,
            method=method,
            samples=samples,
            outputs=output,
            retry_failed=retry_failed,
            progress=bar,
        )
    if as_json:
        rows = found.table.astype(object).where(found.table.notna(), None).to_dict("records")
        summary = {"method": method, "designs": found.designs, "file": str(found.file)}
        print(json.dumps(summary | {"indices": rows, "remarks": found.remarks}, indent=2))
    else:
        _print_tables(found)
        print("\n".join([*found.remarks, f"Wrote {found.file}"]))


def _print_tables(found: "Sensitivity") -> None:
    from optikit.cli.terminal.display import print_table

    for name, table in found.table.groupby("output", sort=False):
        if found.method == "sobol":
            title, headers = "shares of its variance", ["total (ST)", "alone (S1)"]
            rows = [
                [row.variable, f"{row.ST:z.3f} ± {row.ST_conf:.3f}", f"{row.S1:z.3f} ± {row.S1_conf:.3f}"]
                for row in table.itertuples()
            ]
        else:
            unit = f" in {found.units[name]}" if found.units.get(name) else ""
            title = f"change{unit} over each variable's range"
            headers = ["size (mu_star)", "mean (mu)", "spread (sigma)"]
            rows = [
                [row.variable, f"{row.mu_star:.4g} ± {row.mu_star_conf:.3g}"]
                + ["" if math.isnan(value) else f"{value:z.4g}" for value in (row.mu, row.sigma)]
                for row in table.itertuples()
            ]
        print(f"{name}: {title}, with 95 % intervals")
        print_table(["variable", *headers], rows, numeric=True)
        print()
