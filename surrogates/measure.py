"""Prints the README's table of errors, solving fresh designs with each recipe's model.

    python surrogates/measure.py FOLDER [NAME]...

The fresh runs are kept in FOLDER, so the same command again solves nothing new.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import optikit
from optikit.surrogate.saved import read_content
from optikit.surrogate.summary import shown_r2

HERE = Path(__file__).parent
FRESH, SEED = 12, 2  # the recipes have seed 1
HEADINGS = (
    "surrogate",
    "output",
    "unit",
    "held out: R²",
    "RMS error",
    "largest",
    "fresh: RMS error",
    "largest",
    "largest, relative",
    "in the 95 % interval",
)


def fresh_designs(name: str, folder: Path) -> pd.DataFrame:
    recipe = (HERE / f"{name}.toml").read_text(encoding="utf-8")
    study = folder / f"{name}.toml"
    study.write_text(recipe.replace("\nseed = 1", f"\nseed = {SEED}"), encoding="utf-8")
    return optikit.run(study, folder / name, workers=1, budget=FRESH).table.query("status == 'ok'")


def error_rows(name: str, fresh: pd.DataFrame) -> list[list[str]]:
    path = HERE / f"{name}.json"
    predicted = optikit.load_surrogate(path).predict(fresh)
    rows: list[list[str]] = []
    for output in read_content(path).outputs:
        held_out, actual = output.held_out, fresh[output.name]
        errors = (predicted[output.name] - actual).abs()
        figures = held_out.rmse, held_out.largest_error, np.sqrt(np.mean(errors**2)), errors.max()
        within = actual.between(predicted[f"{output.name}_low"], predicted[f"{output.name}_high"])
        rows.append(
            [
                "" if rows else f"`{name}`",
                f"`{output.name}`",
                output.unit,
                shown_r2(held_out.r2),
                *map(two_digits, figures),
                f"{two_digits(100 * (errors / actual.abs()).max())} %",
                f"{within.sum()} of {len(fresh)}",
            ]
        )
    return rows


def two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def main(folder: Path, names: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|")
    for name in names or sorted(path.stem for path in HERE.glob("*.toml")):
        for row in error_rows(name, fresh_designs(name, folder)):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
