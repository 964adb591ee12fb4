"""Saying when the best value of a `surrogate` run is a lucky draw of a noisy model."""

import numpy as np

from optikit.analysis.numbers import shown
from optikit.core.problem import Observation, Problem
from optikit.results.results import Results


def noise_remark(results: Results) -> str:
    """Empty unless the search fits models, and an objective has much noise."""
    study = results.study
    if (study.picked or study.method) not in ("surrogate", "multifidelity"):
        return ""
    if results.fidelity != results.search_fidelity or results.front().empty:
        return ""
    from optikit.search.bayesian.noise import estimate_noise

    table, names = results.designs, list(results.objectives)
    signs = np.array([1 if each == "min" else -1 for each in results.objectives.values()])
    solved = table[table["status"] == "ok"]
    observations = [
        Observation(results.design(row), tuple(values))
        for row, values in zip(solved.index, signs * solved[names].to_numpy(dtype=float), strict=True)
        if np.isfinite(values).all()
    ]
    feasible, sentences = table.index[table["feasible"]], []
    for column, noise in estimate_noise(Problem(study.space, len(names)), observations).items():
        name, sign = names[column], signs[column]
        unit = "" if results.unit(name) in ("", "-") else f" {results.unit(name)}"
        values = table.loc[feasible, name].to_numpy(dtype=float)
        means, errors = noise.fitted([results.design(row) for row in feasible])
        lucky, best = np.nanargmin(sign * values), means.argmin()
        sentences.append(
            f"{name} looks noisy: single results scatter by about {noise.std:.2g}{unit}. Its best value, "
            f"{shown(values[lucky])}{unit}, is probably due to chance: the fitted mean of that design is "
            f"{shown(sign * means[lucky])} ± {errors[lucky]:.2g}{unit}."
        )
        if best != lucky:
            sentences.append(
                f"Row {feasible[best]} has the best fitted mean, {shown(sign * means[best])}{unit}."
            )
    if sentences and study.repeats > 1:
        sentences.append("To reduce the noise further, raise [evaluation] repeats.")
    elif sentences:
        sentences.append(
            "If the noise is random, set [evaluation] repeats to average several results per design."
        )
    return " ".join(sentences)
