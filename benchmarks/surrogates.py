"""The accuracy of surrogates and of their intervals on fresh designs: the table in docs/benchmarks.md.

Name cases on the command line to run only those: lhs, nsga2, friedman, noisy, ishigami, large.
"""

import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

import optikit
from optikit.surrogate.saved import Surrogate
from optikit.surrogate.summary import shown_r2

TEE = Path(__file__).parents[1] / "studies/eahe_tee.toml"
ROWS, FRESH, SEEDS = 100, 1000, range(1, 6)  # seed 0 draws the fresh designs

Sampler = Callable[[int, int], pd.DataFrame]
Trial = tuple[Surrogate, pd.DataFrame]


def friedman(count: int, seed: int, noise: float = 0.0) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    a, b, c, d, e = random.uniform(0, 1, (5, count))
    y = 10 * np.sin(np.pi * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e + noise * random.normal(size=count)
    return pd.DataFrame({"a": a, "b": b, "c": c, "d": d, "e": e, "y": y})


def ishigami(count: int, seed: int) -> pd.DataFrame:
    a, b, c = np.random.default_rng(seed).uniform(-np.pi, np.pi, (3, count))
    y = np.sin(a) + 7 * np.sin(b) ** 2 + 0.1 * c**4 * np.sin(a)
    return pd.DataFrame({"a": a, "b": b, "c": c, "y": y})


def from_table(sample: Sampler, folder: Path, seed: int, rows: int = ROWS) -> Trial:
    table = sample(rows, seed)
    table.to_csv(folder / "rows.csv", index=False)
    return optikit.train_surrogate(folder / "rows.csv", list(table.columns[:-1]), ["y"]), sample(FRESH, 0)


def from_tee(method: str, folder: Path, seed: int) -> Trial:
    study = TEE.read_text(encoding="utf-8").replace('"nsga2"', f'"{method}"')
    study = study.replace("airflow =", "# airflow =")  # the default inlet velocity, as in fresh_tees
    (folder / "tee.toml").write_text(study.replace("seed = 1", f"seed = {seed}"), encoding="utf-8")
    results = optikit.run(folder / "tee.toml", folder / "run", 1, budget=ROWS)
    return optikit.train_surrogate(folder / "run", outputs=list(results.objectives)), fresh_tees()


@cache
def fresh_tees() -> pd.DataFrame:
    points = np.random.default_rng(0).uniform([0.1, 0.5], [7, 1.5], (FRESH, 2))
    designs = pd.DataFrame(points, columns=["length_ratio", "diameter_ratio"])
    return designs.join(pd.DataFrame(optikit.evaluate("eahe.tee", row) for row in designs.to_dict("records")))


def accuracy(surrogate: Surrogate, fresh: pd.DataFrame) -> list[tuple[float, float]]:
    """R² and the percentage within the interval, for each output."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*outside the training range")  # those designs count too
        predicted = surrogate.predict(fresh)
    return [
        (
            1 - np.mean((predicted[name] - fresh[name]) ** 2) / np.var(fresh[name]),
            100 * fresh[name].between(predicted[f"{name}_low"], predicted[f"{name}_high"]).mean(),
        )
        for name in surrogate.scores.index
    ]


NOISY = partial(friedman, noise=1.0)
CASES = {
    "lhs": ("`eahe.tee`, `lhs`", partial(from_tee, "lhs"), SEEDS),
    "nsga2": ("`eahe.tee`, `nsga2`", partial(from_tee, "nsga2"), SEEDS),
    "friedman": ("Friedman's function, 5 inputs", partial(from_table, friedman), SEEDS),
    "noisy": ("The same, with noise of 1", partial(from_table, NOISY), SEEDS),
    "ishigami": ("Ishigami's function", partial(from_table, ishigami), SEEDS),
    "large": (
        "Friedman's with noise, 100,000 rows, one seed",
        partial(from_table, NOISY, rows=100_000),
        SEEDS[:1],
    ),
}


def main(names: list[str]) -> None:
    if set(names) - set(CASES):
        sys.exit(f"Choose from: {', '.join(CASES)}.")
    print("| data | R² | within the 95 % interval | cases within 90 to 99 % |\n|---|---|---|---|")
    for title, trial, seeds in (CASES[name] for name in names or CASES):
        scores = []
        for seed in seeds:
            with tempfile.TemporaryDirectory() as folder:
                scores += accuracy(*trial(Path(folder), seed))
        r2, within = np.transpose(scores)
        fit, cover = shown_r2(r2.min()), f"{within.min():.1f}"
        if len(scores) > 1:
            fit += f" to {shown_r2(r2.max())}"
            cover += f" to {within.max():.1f} %, mean {within.mean():.0f}"
        good = ((within >= 90) & (within <= 99)).sum()
        print(f"| {title} | {fit} | {cover} % | {good} of {len(scores)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
