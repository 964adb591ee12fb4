"""From a study's [uncertainty] to the samples that each design is solved at."""

import math
from collections.abc import Iterable
from dataclasses import replace
from statistics import NormalDist
from typing import Any

from optikit.core.formulas import Formulas
from optikit.core.model import Input, Model, Output
from optikit.core.space import Space
from optikit.errors import InputError, under
from optikit.evaluation.groups.robust import InputPerturbation, Uncertainty, split_statistic
from optikit.evaluation.inputs import accept
from optikit.study.schema import Study, UncertaintyTable

_WORDS = {"mean": "mean", "std": "standard deviation"}


def build_uncertainty(
    study: Study, model: Model, space: Space, fixed: dict[str, Any], formulas: Formulas, used: Iterable[str]
) -> Uncertainty | None:
    """`used` are the names in the study's objectives, constraints and formulas."""
    if not study.uncertainty:
        return None
    columns = _strata(len(study.uncertainty), study.evaluation.samples)
    perturbations = []
    for (name, table), shares in zip(study.uncertainty.items(), columns, strict=True):
        with under("uncertainty", name):
            if name in study.derived or ("." in name and name.partition(".")[0] in space.names):
                raise InputError(
                    "only a variable or a parameter can be uncertain. Make one of those in the formula "
                    "uncertain, or multiply the formula by an uncertain parameter whose value is 1."
                )
            perturbations.append(_perturbation(study, model.input(name), table, shares))
            for changes in formulas.scenarios.values() or [{}]:
                _check_range(model.input(name), perturbations[-1], space, {**fixed, **changes})
    own = {each.name for each in model.outputs} | {each.name for each in model.inputs}
    used = dict.fromkeys((name not in own and formulas.scenario_base(name)) or name for name in used)
    statistics = tuple(name for name in used if name not in own and split_statistic(name))
    if not statistics:
        first = next(iter(study.objectives))
        raise InputError(
            f"no objective or constraint uses it. Write {first}_mean, {first}_std or a quantile such as "
            f"{first}_q90 in place of {first}.",
            key=("uncertainty",),
        )
    return Uncertainty(tuple(perturbations), statistics, formulas)


def with_statistics(model: Model, uncertainty: Uncertainty) -> Model:
    """The model, declaring also the statistics that the study takes of its outputs."""
    added = []
    for name in uncertainty.statistics:
        base, statistic = split_statistic(name) or ("", "")
        for output in (each for each in model.outputs if each.name == base):
            unit = "K" if (statistic, output.unit) == ("std", "°C") else output.unit
            words = _WORDS.get(statistic, f"{statistic[1:]} % quantile")
            added.append(
                Output(name, unit, f"{words} of {base} over the uncertain inputs", output.fidelities)
            )
    return replace(model, outputs=(*model.outputs, *added))


def _strata(dimensions: int, count: int) -> list[list[float]]:
    """For each input, the midpoints of `count` equal shares of probability, paired so as not to correlate."""
    from scipy.stats import qmc

    arrange = "random-cd" if dimensions > 1 and count <= 256 else None
    return (
        qmc.LatinHypercube(dimensions, scramble=False, optimization=arrange, rng=0).random(count).T.tolist()
    )


def _perturbation(
    study: Study, declared: Input, table: UncertaintyTable, shares: list[float]
) -> InputPerturbation:
    if (table.tolerance is None) == (table.sd is None):
        raise InputError("give either a tolerance, for plus or minus that much, or a standard deviation sd.")
    key, given = ("tolerance", table.tolerance) if table.sd is None else ("sd", table.sd)
    shape = table.distribution or ("uniform" if key == "tolerance" else "normal")
    if (shape in ("uniform", "triangular")) != (key == "tolerance"):
        raise InputError(
            f"a {shape} distribution takes {'sd' if key == 'tolerance' else 'tolerance'}, not {key}."
        )
    relative = isinstance(given, str) and given.strip().endswith("%")
    unit = "" if relative else declared.unit.replace("°C", "K")
    with under(key):
        if not relative and declared.kind == "any" and not str(given).endswith(("K", "C", "F")):
            given = accept(replace(declared, default=None), given, study.folder)
        elif not relative and declared.kind == "any":
            unit = "K"
        size = accept(Input(key, unit, low=0), given, study.folder)
    if shape == "lognormal" and not relative:
        raise InputError('a lognormal distribution takes its sd as a share of the value, such as "20 %".')
    return InputPerturbation(declared.name, tuple(_offset(shape, size, share) for share in shares), relative)


def _offset(shape: str, size: float, share: float) -> float:
    """The departure from the nominal value, which is the mean, at a cumulative probability."""
    if shape == "uniform":
        return size * (2 * share - 1)
    if shape == "triangular":
        return size * math.copysign(1 - math.sqrt(2 * min(share, 1 - share)), share - 0.5)
    if shape == "normal":
        return size * NormalDist().inv_cdf(share)
    spread = math.sqrt(math.log1p(size**2))
    return math.expm1(spread * NormalDist().inv_cdf(share) - spread**2 / 2)


def _check_range(
    declared: Input, perturbation: InputPerturbation, space: Space, fixed: dict[str, Any]
) -> None:
    nominals: Iterable[Any] = [fixed.get(declared.name)]
    for variable in space:
        if variable.name == declared.name:
            nominals = variable.values or (variable.low, variable.high)
            nominals = nominals if variable.default is None else (*nominals, variable.default)
    for nominal in nominals:
        if nominal is None:
            raise InputError("has no nominal value. Add it to [parameters] or [variables].")
        if declared.kind == "integer" or type(nominal) not in (int, float):
            raise InputError("only a continuous number can be uncertain. Remove this line.")
        values = perturbation.around(nominal)
        try:
            declared.accept(min(values))
            declared.accept(max(values))
        except InputError:
            raise InputError(
                f"around the value {nominal:g}, its samples range from {min(values):g} to {max(values):g}, "
                f"but the model accepts {declared.valid_range}. Narrow the uncertainty or the variable's "
                "range."
            ) from None
