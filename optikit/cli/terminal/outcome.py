"""Results in the terminal."""

import pandas as pd

from optikit.analysis.numbers import shown
from optikit.cli.terminal.display import headed, print_table
from optikit.results.files import REPORT
from optikit.results.remarks import closing_remarks
from optikit.results.results import Results
from optikit.results.summary import (
    CAUTIONS_HEADING,
    CHOICE_WORDS,
    Pick,
    change,
    constrained_values,
    constructal_title,
    counts,
    picks,
    reasons,
)


def print_outcome(results: Results, reused: int) -> None:
    model = f"{results.study.model}, {results.fidelity}"
    print(
        f"{results.name} ({model})\n{counts(results)}."
        + (f" {reused} were already solved." if reused else ""),
        end="\n\n",
    )
    chosen = picks(results)
    if len(results.front()) == len(results.designs) and (same := _same_results(results)):
        print(f"No design is recommended. {same}")
    elif chosen and chosen[0].row is not None:
        rows = [
            _row(results, name, chosen) for name in dict.fromkeys([*results.variables, *results.objectives])
        ]
        print_table(["", *(pick.label.replace(" ", "\n", 1) for pick in chosen)], rows, numeric=True)
        rule = f"Recommended: {CHOICE_WORDS[results.default_choice()]}." * (len(results.objectives) > 1)
        if lines := list(filter(None, [rule, constrained_values(results)])):
            print("", *lines, sep="\n")
        print_cautions(results)
    else:
        print("No design is feasible.")
    if results.reference_fault:
        print(results.reference_fault)
    for status, message, count, _ in reasons(results, most=3):
        if status != "ok" or results.front().empty:
            print(f"{count} {status.replace('ok', 'infeasible')}: {message}")
    for remark in closing_remarks(results):
        print(remark)
    print(f"Report: {results.folder / REPORT}")


def _same_results(results: Results) -> str:
    """For a study of one objective. With several, the others may still tell the designs apart."""
    found = (each.text for each in results.cautions if each.kind == "same_results")
    return next(found, "") if len(results.objectives) == 1 else ""


def print_cautions(results: Results) -> None:
    if results.cautions:
        print(f"\n{CAUTIONS_HEADING}:", *(f"- {each}" for each in results.cautions), sep="\n", end="\n\n")


def _row(results: Results, name: str, chosen: list[Pick]) -> list[str]:
    reference = (results.reference or {}).get(name) if name in results.objectives else None
    cells, unit = [], results.unit(name)
    for pick in chosen:
        value = pick.values.get(name)
        cells.append(f"{shown(value)}\n{'' if pick.row is None else change(value, reference, unit)}")
    return [f"{name} ({unit})" if unit else name, *(cell.strip() for cell in cells)]


def print_designs(results: Results, designs: pd.DataFrame, outputs: list[str]) -> None:
    names = list(dict.fromkeys([*results.variables, *outputs]))
    rows = [[str(row), *map(shown, values)] for row, *values in designs[names].itertuples(name=None)]
    print_table(["row", *(headed(name, results.unit(name)) for name in names)], rows, numeric=True)


def print_constructal(results: Results) -> None:
    for objective, direction in results.objectives.items():
        for times in range(1, len(results.variables) + 1):
            print(f"\n{constructal_title(results, objective, times)} ({direction})")
            print_designs(results, results.constructal(objective, times), [objective])
