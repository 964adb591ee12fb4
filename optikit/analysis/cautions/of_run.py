"""Cautions that come from the other results of the run."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from optikit.analysis.cautions.recommendation import Recommendation, is_number
from optikit.analysis.costs import feasible_costs
from optikit.analysis.pareto import hypervolume_growth
from optikit.core.outcome import IMPORTED, RESERVED_COLUMNS

_DISAGREE = 0.1  # of the larger value
_NEGLIGIBLE = 0.05  # of the spread over the solved designs
_DISAGREE_KELVIN = 1.0
_LAST_SHARE = 0.25  # of the designs
_STILL_GAINING = 0.02  # of the hypervolume
_FEWEST_TO_JUDGE = 8  # designs
_FIXED_LISTS = ("grid", "constructal", "list")


def fidelities_disagree(best: Recommendation) -> Iterator[str]:
    own = best.values
    for other in _same_design_at_other_fidelities(best).to_dict("records"):
        limited = (name for each in best.comparisons for name in each.names)
        differing = [
            f"{name} is {best.quantity(name, own[name])} at {own['fidelity']} fidelity and "
            f"{best.quantity(name, other[name])} at {other['fidelity']} fidelity"
            for name in dict.fromkeys([*best.study.objectives, *limited])
            if _differ(best, name, own.get(name), other.get(name))
        ]
        if other["status"] == "ok" and not other["feasible"]:
            differing.append(f"at {other['fidelity']} fidelity it {other['message']}")
        if differing:
            yield (
                f"The fidelities disagree about it: {'; '.join(differing)}. The results at "
                f"{other['fidelity']} fidelity may have led the search away from better designs."
            )


def _same_design_at_other_fidelities(best: Recommendation) -> pd.DataFrame:
    rows = best.table[best.table["fidelity"] != best.values["fidelity"]]
    for name in best.study.space.names:
        value = best.values[name]
        rows = rows[rows[name] == value] if value == value else rows[rows[name].isna()]
    return rows


def _differ(best: Recommendation, name: str, one: float | None, other: float | None) -> bool:
    if one is None or other is None or not (is_number(one) and is_number(other)):
        return False
    if best.study.label(name).unit == "°C":
        return abs(one - other) > _DISAGREE_KELVIN
    column = pd.to_numeric(best.solved[name], errors="coerce")
    spread = column.quantile(0.95) - column.quantile(0.05)
    return abs(one - other) > max(_DISAGREE * max(abs(one), abs(other)), _NEGLIGIBLE * spread)


def still_improving(best: Recommendation) -> Iterator[str]:
    study = best.study
    rows = best.table[best.table["fidelity"] == study.fidelity]
    complete = (study.picked or study.method) in _FIXED_LISTS or len(rows) >= study.space.size
    if complete or len(rows) < _FEWEST_TO_JUDGE:
        return
    last = round(_LAST_SHARE * len(rows))
    positions, costs = feasible_costs(rows, study.objectives)
    if (
        len(costs)
        and hypervolume_growth(costs, int(np.searchsorted(positions, len(rows) - last))) > _STILL_GAINING
    ):
        yield (
            f"The search was still improving in its last {last} designs, "
            "so a better design probably exists. Raise the budget and run the same command again."
        )


def same_results(best: Recommendation) -> Iterator[str]:
    """Judged on the objectives that the model gives, or on all its outputs if it gives none of them."""
    study, solved = best.study, best.solved
    known_before = {
        *study.space.names,
        *study.formulas.of_inputs,
        *RESERVED_COLUMNS,
        IMPORTED,
        study.folder_column,
    }
    names = [name for name in study.objectives if name not in known_before]
    names = names or [name for name in solved.columns if name not in known_before]
    if len(solved) > 1 and names and all(solved[name].nunique() <= 1 for name in names):
        yield (
            f"All {len(solved)} solved designs gave the same {' and '.join(names[:3])}, so the results "
            "give no reason to prefer one of them in this respect. "
            "Check that the variables really reach the model."
        )
