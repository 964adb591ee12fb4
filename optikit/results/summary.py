"""The few designs worth showing first, worded once for the terminal and the report."""

from collections import Counter
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

from optikit.analysis.numbers import shown
from optikit.core.constraint import Constraint
from optikit.results.results import Results

CAUTIONS_HEADING = "Before you rely on this design"
CHOICE_WORDS = {
    "vector_length": "least vector length, with each objective relative to the reference design",
    "knee": "knee point of the front",
    "weights": "best weighted score",
}


class Pick(NamedTuple):
    label: str
    row: int | None
    """In `Results.table`; None for the reference."""
    values: dict[str, Any]


def picks(results: Results) -> list[Pick]:
    """The recommended design, the best in each objective, and the reference."""
    front = results.ranked()
    rows = {} if front.empty else {"Recommended": front.index[0]}
    if rows and len(results.objectives) > 1:
        for name, direction in results.objectives.items():
            column = front[name].astype(float)
            rows[f"Least {name}" if direction == "min" else f"Most {name}"] = (
                column.idxmin() if direction == "min" else column.idxmax()
            )
    chosen = [Pick(label, int(row), front.loc[row].to_dict()) for label, row in rows.items()]
    return chosen + ([Pick("Reference", None, results.reference)] if results.reference else [])


def constrained_values(results: Results) -> str:
    """The recommended design's values of the constrained outputs that are no objectives; or nothing."""
    best, study, parts = results.best(), results.study, []
    limited = dict.fromkeys(name for text in study.constraints for name in sorted(Constraint(text).names))
    for name in (each for each in limited if each not in (*results.variables, *results.objectives)):
        columns = [f"{name}_{each}" for each in study.formulas.scenarios if f"{name}_{each}" in best]
        values = best[columns or [name] * (name in best)].dropna()
        if len(values):
            span = " to ".join(dict.fromkeys(map(shown, (values.min(), values.max()))))
            parts.append(f"{name} = {span} {results.unit(values.index[0])}".strip())
    return f"The recommended design has {listed(parts)}." if parts else ""


def counts(results: Results) -> str:
    """Such as "75 designs: 70 feasible, 3 infeasible, 2 invalid; 12 on the front"."""
    table = results.designs
    kinds = Counter(
        "feasible" if feasible else "infeasible" if status == "ok" else status.replace("timeout", "timed out")
        for status, feasible in zip(table["status"], table["feasible"], strict=True)
    )
    parts = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common())
    others = results.table["fidelity"].value_counts().drop(results.fidelity, errors="ignore")
    at = f" at {results.fidelity} fidelity" if len(others) else ""
    more = "".join(f"; {count} more at {fidelity}" for fidelity, count in others.items())
    designs = "1 design" if len(table) == 1 else f"{len(table)} designs"
    if imported := int(results.imported[table.index].sum()):
        at += f" ({imported} imported)"
    return f"{designs}{at}: {parts or 'none yet'}; {len(results.front())} on the front{more}"


def reasons(results: Results, most: int = 5) -> list[tuple[str, str, int, int]]:
    """Why designs are not feasible, commonest first: status, message, how many, and the first such row."""
    table = results.table.loc[~results.table["feasible"], ["status", "message"]]
    groups = table.reset_index(names="__row").groupby(["status", "message"], sort=False)["__row"]
    found = groups.agg(["size", "first"]).sort_values("size", ascending=False, kind="stable").head(most)
    return [(status, message, int(size), int(row)) for (status, message), size, row in found.itertuples()]


def change(value: Any, reference: Any, unit: str = "") -> str:
    """Such as "+7.1 %"; nothing where a percentage has no meaning. Temperatures differ in kelvin."""
    if unit == "°C" and isinstance(value, Real) and isinstance(reference, Real):
        return f"{float(value) - float(reference):+.2f} K"
    if not isinstance(value, Real) or not isinstance(reference, Real) or not reference or value != value:
        return ""
    return f"{100 * (float(value) - float(reference)) / abs(float(reference)):+.1f} %"


def constructal_title(results: Results, objective: str, times: int) -> str:
    often = {1: "once", 2: "twice"}.get(times, f"{times} times")
    return f"{objective}, {often} optimised: over {listed(results.variables[:times])}"


def listed(names: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
