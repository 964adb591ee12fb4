from pathlib import Path
from typing import Annotated

import typer

RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A run's folder.")]


def front(
    folder: RunFolder,
    choose: Annotated[
        str | None,
        typer.Option(metavar="HOW", help="How to rank the designs: vector_length, knee or weights."),
    ] = None,
    weight: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE", help="An objective's weight. Repeat the option for each objective."
        ),
    ] = None,
    top: Annotated[int, typer.Option(metavar="N", min=0, help="How many designs to show; 0 for all.")] = 20,
    constructal: Annotated[bool, typer.Option("--constructal", help="Show the Constructal tables.")] = False,
) -> None:
    """Print a run's Pareto front, best design first."""
    from optikit.cli.assignments import read_numbers
    from optikit.cli.terminal.outcome import print_constructal, print_designs
    from optikit.results.results import load
    from optikit.results.summary import CHOICE_WORDS, counts

    results = load(folder)
    if constructal:
        print_constructal(results)
        return
    weights = read_numbers("--weight", weight or [])
    method = choose or ("weights" if weights else results.default_choice())
    ranked = results.ranked(method, weights)
    print(f"{counts(results)}.")
    if not ranked.empty:
        print(f"Ranked first: {CHOICE_WORDS[method]}.\n")
        print_designs(results, ranked.head(top or len(ranked)), list(results.objectives))
    if top and len(ranked) > top:
        print(f"\n{len(ranked) - top} more on the front. Add --top 0 to see them all.")
