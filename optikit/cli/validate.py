import json
from pathlib import Path
from typing import Annotated

import typer


def validate(
    families: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FAMILY",
            help="The cases to run: numerics, eahe, block, wall, room or shaft. Default: all.",
        ),
    ] = None,
    slow: Annotated[
        bool, typer.Option("--all", help="Also run the slow cases. This takes about ten minutes.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as a JSON object.")] = False,
    steckler: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A CSV file of Steckler's room fire experiments. optikit does not include these data.",
        ),
    ] = None,
) -> None:
    """Rerun the reference cases, and print each error.

    The exit status is 1 if a solver fails, or if a result misses its tolerance and is not a known miss.
    Known misses and skipped cases are printed with their reasons, and do not change the exit status.
    """
    from optikit.validation import catalogue, terminal, text

    chosen = catalogue.cases(families or (), steckler)
    if as_json:
        results = [catalogue.rerun(family, case, slow) for family, case in chosen]
        print(json.dumps({"cases": list(map(text.as_data, results)), "tally": text.tally(results)}, indent=2))
    else:
        results = [terminal.print_case(family, case, slow) for family, case in chosen]
        terminal.print_summary(results)
    if not all(result.passed for result in results):
        raise typer.Exit(1)
