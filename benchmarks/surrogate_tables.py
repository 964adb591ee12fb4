"""Training on tables, against scikit-learn's gradient boosting with 1,500 trees: see docs/benchmarks.md.

Errors and processor times are ratios to that peer's on the same rows, with one thread. Name tables on the
command line to run only those: heating, cooling, steps, diabetes.
"""

import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from printing import header, print_tables, row
from sklearn.datasets import load_diabetes
from sklearn.ensemble import GradientBoostingRegressor
from threadpoolctl import threadpool_limits

import optikit

BUILDINGS = Path(__file__).parents[2] / "shared/outside/tables/ENB2012_data.csv"
SEEDS = range(14, 17)  # the settings were chosen on other splits
MOST_ERROR_RATIO, MOST_TIME_RATIO = 1.1, 15


def buildings(output: str) -> pd.DataFrame:
    """Tsanas and Xifara's 768 simulated buildings (UCI, "Energy efficiency")."""
    return pd.read_csv(BUILDINGS)[[*(f"X{number}" for number in range(1, 9)), output]].dropna()


def steps() -> pd.DataFrame:
    """A made-up load with two steps, a kink, a category, an idle input and a little noise."""
    random = np.random.default_rng(0)
    a, b, c, idle = random.uniform(0, 1, (4, 1500))
    soil = random.integers(3, size=len(a))
    y = 4 * (a > 0.4) + np.array([1, 3, 6])[soil] * b + 5 * np.maximum(c - 0.5, 0) + 2 * (a > 0.7) * (c < 0.3)
    inputs = {"a": a, "b": b, "c": c, "idle": idle, "soil": np.array(["clay", "sand", "rock"])[soil]}
    return pd.DataFrame(inputs | {"y": y + 0.1 * random.normal(size=len(a))})


def diabetes() -> pd.DataFrame:
    """Measurements that are mostly noise, which come with scikit-learn."""
    return load_diabetes(as_frame=True, scaled=False).frame


def measure(table: pd.DataFrame, rows: int) -> tuple[float, float, float, str]:
    """Trains on the first rows. Gives both ratios, the percentage within the interval, and the method."""
    *inputs, output = table.columns
    coded, fresh = pd.get_dummies(table[inputs]), table[output][rows:].to_numpy()
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        table[:rows].to_csv(Path(folder, "rows.csv"), index=False)
        start = time.process_time()
        peer = GradientBoostingRegressor(n_estimators=1500, random_state=0)
        peer.fit(coded[:rows], table[output][:rows])
        middle = time.process_time()
        surrogate = optikit.train_surrogate(Path(folder, "rows.csv"), inputs, [output])
        time_ratio = (time.process_time() - middle) / (middle - start)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*outside the training range")  # those designs count too
        ours = surrogate.predict(table[inputs][rows:])
    error, peer_error = (np.linalg.norm(each - fresh) for each in (ours[output], peer.predict(coded[rows:])))
    within = 100 * np.mean((ours[f"{output}_low"] <= fresh) & (fresh <= ours[f"{output}_high"]))
    return float(error / peer_error), time_ratio, float(within), surrogate.scores["method"][output]


def compare(title: str, load: Callable[[], pd.DataFrame], rows: int) -> bool | None:
    """Prints a row for each split, and says whether their means meet the targets."""
    try:
        table = load()
    except FileNotFoundError as error:
        print(f"\n{title}: skipped, as {error.filename} is absent.")
        return None
    header(f"{title}, {rows} rows", "error ratio", "time ratio", "within the 95 % interval", "method")
    figures = []
    for seed in SEEDS:
        error, seconds, within, method = measure(table.sample(frac=1, random_state=seed), rows)
        row(f"split {seed}", f"{error:.2f}", f"{seconds:.1f}", f"{within:.1f} %", method)
        figures.append((error, seconds, within))
    error, seconds, within = np.mean(figures, axis=0)
    return bool(error <= MOST_ERROR_RATIO and seconds <= MOST_TIME_RATIO and 90 <= within <= 99)


TABLES = {
    "heating": partial(compare, "Heating load", partial(buildings, "Y1"), 600),
    "cooling": partial(compare, "Cooling load", partial(buildings, "Y2"), 600),
    "steps": partial(compare, "Steps and a category", steps, 400),
    "diabetes": partial(compare, "Diabetes", diabetes, 300),
}

if __name__ == "__main__":
    sys.exit(print_tables(TABLES))
