"""Which of a study's variables matter: sample them, solve the designs, and measure each one's effect."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from os import PathLike

import numpy as np
import pandas as pd

from optikit.analysis.sensitivity import METHODS, SensitivitySample
from optikit.errors import InputError, OptikitError, unknown
from optikit.evaluation.required import RequiredOutputs
from optikit.results.sensitivity import Sensitivity
from optikit.results.sensitivity_file import FILE_NAME, save
from optikit.running.batch_evaluation import BatchEvaluation
from optikit.running.progress import Progress
from optikit.running.revision import refuse_unrelated_files
from optikit.running.workers import make_evaluator, make_executor
from optikit.store.connection import writing
from optikit.store.store import Store
from optikit.study.checks import may_return
from optikit.study.description import describe
from optikit.study.plan import Plan, make_plan
from optikit.study.problem.solve_count import solves_in_words
from optikit.study.schema import Study, as_study

MAX_DESIGNS = 250_000
FEWEST_GROUPS = 4
_FEW_BLOCKS = 64  # below this even the bootstrap's intervals are unsure


def sensitivity(
    study: Study | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    *,
    method: str = "sobol",
    samples: int | None = None,
    outputs: Sequence[str] | None = None,
    retry_failed: bool = False,
    progress: Progress | None = None,
) -> Sensitivity:
    """Rank a study's variables by their effect on its outputs.

    Args:
        study: The path of a study file, or a `Study`.
        out: The folder that `run` uses. Its stored results are reused, and sensitivity.csv is written there.
        workers: The number of designs that are solved at the same time.
        method: "sobol" or "morris".
        samples: For Sobol, the number of blocks of (variables + 2) designs. For Morris, the number of
            trajectories of (variables + 1) designs. The default fits the study's budget.
        outputs: The names of the outputs to analyse. The default is the study's objectives.
        retry_failed: Whether designs that failed or timed out are solved again.
        progress: Receives remarks and counts while the designs are solved.

    Returns:
        The indices, with remarks on how far they can be trusted.

    Raises:
        InputError: The study is wrong.
        OptikitError: Too few designs give a result.

    Example:
        >>> study = optikit.Study(
        ...     model="eahe.tee",
        ...     variables={"depth": {"low": 1, "high": 4, "steps": 12}},
        ...     objectives={"thermal_potential": "max"},
        ... )
        >>> optikit.sensitivity(study, method="morris", samples=4).method
        'morris'
    """
    if method not in METHODS:
        raise InputError(unknown("sensitivity method", method, METHODS))
    plan, progress = make_plan(as_study(study, evaluation={"workers": workers})), progress or Progress()
    names, kind = _outputs(plan, outputs), METHODS[method]
    sample = kind(plan.space, _groups(plan, kind, samples), plan.study.search.seed)
    folder = plan.folder(out)
    batch = BatchEvaluation(plan, sample.designs(), names, progress)
    refuse_unrelated_files(folder)
    with plan.study.placing_errors():
        executor = make_executor(plan, folder, progress)
    with closing(executor), writing(folder) as connection:
        store = Store(connection)
        evaluator = make_evaluator(plan, executor, store, names)
        evaluator.required = RequiredOutputs.of(describe(plan), only=names)
        batch.load_stored(evaluator, store, retry_failed)
        progress.say(_announcement(plan, method, sample, batch))
        with closing(executor):
            values = batch.solve(evaluator).reshape(*sample.points.shape[:2], len(names))
        table, remarks = _analyse(sample, values, names, batch.faults)
        if method == "sobol" and len(values) < _FEW_BLOCKS and not table.empty:
            remarks.append(
                f"{len(values)} blocks give only a rough estimate, and the intervals may be too narrow. "
                "Raise --samples, or rank the variables with --method morris."
            )
        if plan.constraints:
            remarks.append("Constraints are not applied: the analysis covers the variables' whole ranges.")
        remarks += save(describe(plan), method, names, table, folder)
    units = {each.name: each.unit for each in plan.columns if each.name in names}
    return Sensitivity(method, table, remarks, batch.size, units, folder / FILE_NAME)


def _outputs(plan: Plan, wanted: Sequence[str] | None) -> list[str]:
    names = list(dict.fromkeys([wanted] if isinstance(wanted, str) else wanted or plan.study.objectives))
    known = dict.fromkeys([*plan.study.objectives, *plan.column_names])
    for name in names:
        if name not in known and (name in plan.space.names or not may_return(plan.model, name)):
            raise InputError(unknown("output", name, known))
    return names


def _groups(plan: Plan, kind: type[SensitivitySample], samples: int | None) -> int:
    length, budget = len(plan.space) + kind.extra_designs, plan.method.budget
    most = MAX_DESIGNS // length
    if samples is None:  # a budget that covers a finite space pays for any sample of it
        return kind.groups_within(min(most, math.inf if budget >= plan.space.size else budget / length))
    if not isinstance(samples, int | np.integer) or not FEWEST_GROUPS <= samples <= most:
        raise InputError(
            f"--samples {samples} is out of range. Use {FEWEST_GROUPS} to {most}: "
            f"each sample takes {length} designs, and the limit is {MAX_DESIGNS:,}."
        )
    return int(samples)


def _announcement(plan: Plan, method: str, sample: SensitivitySample, batch: BatchEvaluation) -> str:
    groups, length, _ = sample.points.shape
    budget = plan.method.budget
    text = (
        f"{method.capitalize()}: {groups} {sample.group} of {length} designs each need {batch.size} "
        "distinct designs"
    )
    text += f", more than the study's budget of {budget}" if batch.size > budget else ""
    if plan.formulas.scenarios or plan.study.evaluation.repeats > 1:
        text += f", at {solves_in_words(plan.study) or '1 solve per design'}"
    elif plan.uncertainty:
        text += (
            f", each solved {1 + len(plan.uncertainty.perturbations[0].offsets)} times for its uncertainty"
        )
    return text + (f". {batch.reused} are already stored." if batch.reused else ".")


def _analyse(
    sample: SensitivitySample, values: np.ndarray, names: list[str], faults: Counter[str]
) -> tuple[pd.DataFrame, list[str]]:
    """A group with any gap is dropped whole: its differences need every one of its designs."""
    kept = np.isfinite(values).all(axis=(1, 2))
    used, dropped = int(kept.sum()), int((~kept).sum())
    tables, remarks = [], []
    if dropped:
        reason, count = faults.most_common(1)[0]
        loss = (
            f"{faults.total()} designs gave no result ({count} x {reason}), "
            f"which affects {dropped} of the {len(kept)} {sample.group}."
        )
        remedy = "Narrow the variables' ranges to where the model works."
        if used < max(FEWEST_GROUPS, len(kept) / 4):
            raise OptikitError(f"{loss} Too few are left to analyse. {remedy}")
        remarks.append(f"{loss} Those were left out, so the indices are biased. {remedy}")
    for column, name in enumerate(names):
        table = sample.analyse(values[:, :, column], kept)
        if table is not None:
            tables.append(table.assign(output=name, samples=used, dropped=dropped))
        else:
            usual = np.median(values[kept, :, column])
            seldom = not np.allclose(values[kept, :, column], usual, rtol=1e-9, atol=0)
            remarks.append(
                f"{name} is {usual:g} in nearly every design, so the effects on it cannot be measured. "
                "Raise --samples."
                if seldom
                else f"{name} is constant at {usual:g}: no variable changed it."
            )
    columns = ["output", "variable", *sample.columns, "samples", "dropped"]
    return pd.concat(tables, ignore_index=True)[columns] if tables else pd.DataFrame(columns=columns), remarks
