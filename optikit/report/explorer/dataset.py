"""All that the linked views know of one run, or of several overlaid, packed small enough to send."""

import gzip
import json
from base64 import b64encode
from collections.abc import Container, Sequence
from typing import Any

import pandas as pd

from optikit.core.outcome import RESERVED_COLUMNS
from optikit.report.explorer import rows
from optikit.report.explorer.columns import categories, columns
from optikit.report.explorer.rows import Group
from optikit.report.explorer.series import embedded_series
from optikit.report.explorer.sketches import embedded
from optikit.report.figures.theme import BLACK, BLUE, GREEN, PURPLE, SKY, VERMILION
from optikit.report.reported_run import ReportedRun

# With plotly and the model's figures beside it, this keeps a report under 15 MB.
_MOST_BYTES, _MOST_CELLS = 7_500_000, 650_000
_FRONTS = (
    (BLUE, "circle"),
    (GREEN, "square"),
    (PURPLE, "wedge"),
    (BLACK, "triangle"),
    (SKY, "diamond"),
    (VERMILION, "cross"),
)
MOST_RUNS = len(_FRONTS)


def packed(reported_runs: Sequence[ReportedRun], *, drawn: bool) -> str:
    """The data as JSON, compressed, in base 64. If `drawn`, the designs' drawings and series go with them."""
    most = _MOST_CELLS // sum(each.results.table.shape[1] for each in reported_runs)
    while True:
        data = dataset(reported_runs, most)
        data["sketches"] = embedded(reported_runs[0], data["row"] if drawn else ())
        data["series"] = embedded_series(reported_runs[0].results, data["row"] if drawn else ())
        text = json.dumps(data, separators=(",", ":"), allow_nan=False)
        pack = b64encode(gzip.compress(text.encode(), 4, mtime=0)).decode()
        if len(pack) <= _MOST_BYTES or most < 100:
            return pack
        most = int(0.8 * min(most, len(data["row"])) * _MOST_BYTES / len(pack))


def dataset(reported_runs: Sequence[ReportedRun], most: int) -> dict[str, Any]:
    """Up to about `most` designs of each run. The first run has the objectives and the recommendation."""
    first, names = reported_runs[0].results, run_names(reported_runs)
    tables, members = [], []
    groups: list[Group] = []
    for run, reported_run in enumerate(reported_runs):
        results = reported_run.results
        found = rows.kinds(results)
        kept = found[rows.kept(results, found, most)]
        tables.append(results.table.loc[kept.index].astype(dict.fromkeys(results.variables, object)))
        members += (kept + len(groups)).tolist()
        own = rows.groups(results, found, kept)
        groups += _overlaid(own, run, names[run]) if len(reported_runs) > 1 else own
    table = pd.concat(tables)
    table = table[[*(name for name in table if name not in RESERVED_COLUMNS), *RESERVED_COLUMNS]]
    runs = [run for run, each in enumerate(tables) for _ in range(len(each))]
    described = columns(reported_runs, table)
    if len(reported_runs) > 1:
        name = _unused("run", table)
        column = {"name": name, "header": name, "role": "run", "unit": ""}
        described.append(column | categories(pd.Series([names[run] for run in runs], dtype=object), names))
    weights = first.study.choice.weights or {}
    return {
        "runs": names,
        "run": runs,
        "row": table.index.tolist(),
        "rowHeader": _unused("row", table),
        "folderColumn": first.study.folder_column,
        "groups": groups,
        "group": members,
        "columns": described,
        "objectives": list(first.objectives),
        "weights": [
            100 * weights.get(name, 0) / max(weights.values()) if weights else 50 for name in first.objectives
        ],
        "recommended": tables[0].index.get_loc(first.best().name) if len(first.front()) else None,
        "reference": first.reference is not None,
        "thinning": _thinning(groups),
    }


def run_names(reported_runs: Sequence[ReportedRun]) -> list[str]:
    """Their folders' names, or whole paths where those do not tell them apart."""
    names = [each.results.folder.resolve().name for each in reported_runs]
    return names if len(set(names)) == len(names) else [str(each.results.folder) for each in reported_runs]


def _unused(name: str, taken: Container[str]) -> str:
    return _unused(f"{name}_", taken) if name in taken else name


def _overlaid(groups: list[Group], run: int, name: str) -> list[Group]:
    """Each run shows only its front, if it has one, with a mark of its own."""
    front, *behind = (each | {"label": f"{name}: {each['kind']}"} for each in groups)
    colour, shape = _FRONTS[run]
    hidden = {"shown": False} if front["count"] else {}
    return [
        front | {"colour": colour, "shape": shape, "chooses": not run},
        *(each | hidden for each in behind),
    ]


def _thinning(groups: list[Group]) -> str:
    thinned = [each for each in groups if each["count"] < each["total"]]
    if not thinned:
        return ""
    held = "; ".join(f"{each['count']:,} of {each['total']:,} {each['label']}" for each in thinned)
    whole = not any(each["front"] for each in thinned)
    front = "The whole front is kept." if whole else "The recommended design and the front's ends are kept."
    return (
        f"To keep the page small and fast, it holds only a random sample of the designs: {held}. "
        f"{front} A download has only these designs; evaluations.csv has every design."
    )
