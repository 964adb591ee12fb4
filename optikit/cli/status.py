from datetime import timedelta
from typing import Annotated

import typer

from optikit.cli.front import RunFolder


def status(
    folder: RunFolder,
    log: Annotated[int | None, typer.Option(metavar="ROW", help="Print this row's log or traceback.")] = None,
) -> None:
    """Show a study's progress, even while it runs."""
    from optikit.analysis.numbers import shown
    from optikit.results.status import run_status
    from optikit.results.summary import counts, reasons

    run = run_status(folder)
    results = run.results
    if log is not None:
        print(results.log(log).rstrip() or f"Row {log} has no log.")
        return
    print(f"{results.name}: {run.state}")
    print(f"Budget {run.budget}. {counts(results)}.")
    if run.seconds_a_design is not None and run.seconds_since_result is not None:
        ago = timedelta(seconds=round(run.seconds_since_result))
        left = f"; about {timedelta(seconds=round(run.seconds_left))} left" if run.seconds_left else ""
        print(f"Each design takes {run.seconds_a_design:.3g} s; the last one finished {ago} ago{left}.")
    if not results.front().empty:
        best = results.best()
        names = dict.fromkeys([*results.variables, *results.objectives])
        used = [name for name in names if shown(best[name])]  # without the inactive variables
        print(f"Recommended: {', '.join(f'{name} = {shown(best[name])}' for name in used)}")
    for kind, message, count, row in reasons(results):
        hint = f" (see --log {row})" if kind in ("failed", "timeout") else ""
        print(f"{count} {kind.replace('ok', 'infeasible')}: {message}{hint}")
