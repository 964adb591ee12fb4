"""What a run's results and a sensitivity analysis show in a notebook: the answer first."""

import pandas as pd

from optikit.analysis.numbers import shown
from optikit.core.display import notebook_html
from optikit.report.notebook.markup import Table, markup
from optikit.results.results import Results
from optikit.results.sensitivity import Sensitivity
from optikit.results.summary import CHOICE_WORDS, change, counts, reasons

_HEAD = 5  # rows of the front


@notebook_html.register
def results_markup(results: Results) -> str:
    ranked = results.ranked()
    answer = _why_none(results) if ranked.empty else [_recommended(results, ranked)]
    return markup(
        results.name,
        f"{counts(results)}." + ("" if results.finished else " The run is not finished."),
        *answer,
        *(f"Caution: {each}" for each in results.cautions),
        results.reference_fault,
        results.notice,
        _front(results, ranked) if len(ranked) > 1 else "",
    )


@notebook_html.register
def sensitivity_markup(found: Sensitivity) -> str:
    tables = []
    for name, table in found.table.groupby("output", sort=False):
        rows = list(table.itertuples())
        if found.method == "sobol":
            what, head = "shares of its variance", ["total (ST)", "alone (S1)"]
            cells = [
                [row.variable, f"{row.ST:z.3f} ± {row.ST_conf:.3f}", f"{row.S1:z.3f} ± {row.S1_conf:.3f}"]
                for row in rows
            ]
        else:
            unit = {"-": "", "°C": "K"}.get(declared := found.units.get(str(name), ""), declared)
            what = f"change{f' in {unit}' if unit else ''} over each variable's range"
            head = ["size (mu_star)", "mean (mu)", "spread (sigma)"]
            cells = [
                [
                    row.variable,
                    f"{shown(row.mu_star)} ± {row.mu_star_conf:.3g}",
                    shown(row.mu),
                    shown(row.sigma),
                ]
                for row in rows
            ]
        tables.append(Table(f"{name}: {what}, with 95 % intervals", ["variable", *head], cells))
    return markup(
        f"{found.method.capitalize()} sensitivity, from {found.designs} designs", *tables, *found.remarks
    )


def _recommended(results: Results, ranked: pd.DataFrame) -> Table:
    best, reference, rows = ranked.iloc[0], results.reference or {}, []
    for name in _names(results):
        rows.append([_headed(results, name), shown(best[name])])
        if reference:
            gain = change(best[name], reference.get(name), results.unit(name))
            rows[-1] += [shown(reference.get(name)), gain if name in results.objectives else ""]
    why = f": {CHOICE_WORDS[results.default_choice()]}" if len(results.objectives) > 1 else ""
    head = ["", "recommended", *(["reference", "change"] if reference else [])]
    return Table(f"Recommended: row {ranked.index[0]}{why}.", head, rows)


def _front(results: Results, ranked: pd.DataFrame) -> Table:
    names = _names(results)
    rows = [
        [str(row), *map(shown, values)] for row, *values in ranked[names].head(_HEAD).itertuples(name=None)
    ]
    more = f": {_HEAD} of {len(ranked)}. ranked() gives them all" if len(ranked) > _HEAD else ""
    return Table(f"The front, best first{more}.", ["row", *(_headed(results, name) for name in names)], rows)


def _why_none(results: Results) -> list[Table]:
    rows = [
        [message, "infeasible" if status == "ok" else status, str(count), str(row)]
        for status, message, count, row in reasons(results)
    ]
    head = ["reason", "status", "designs", "first row"]
    return [Table("No design is feasible. The most common reasons:", head, rows)] if rows else []


def _names(results: Results) -> list[str]:
    return list(dict.fromkeys([*results.objectives, *results.variables]))


def _headed(results: Results, name: str) -> str:
    unit = "" if results.unit(name) in ("", "-") else f" ({results.unit(name)})"
    return name + unit + (f", {results.objectives[name]}imised" if name in results.objectives else "")
