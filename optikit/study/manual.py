"""The model of a study whose designs are solved by hand, which the study itself describes."""

from collections.abc import Mapping
from typing import Any

from optikit.core.constraint import Constraint
from optikit.core.formulas import Formulas
from optikit.core.model import Input, Inputs, Model, Output
from optikit.errors import InputError, SolverFailed, under
from optikit.study.problem.derived import expressions, given_names, known_before_solving
from optikit.study.schema import Study

MANUAL = "manual"
_SECONDS = 3600.0  # so that `method = "auto"` takes each design to be expensive


def manual_model(study: Study) -> Model:
    """Its outputs are the names that the study uses and does not define."""
    _refuse_unsupported(study)
    formulas, given = expressions(study), given_names(study)
    used = list(study.objectives)
    for index, text in enumerate(study.constraints):
        with under("constraints", index):
            used += Constraint(text).names
    used += [name for each in formulas.values() for name in each.names]
    scenarios = Formulas(scenarios=study.scenarios)
    bases = (scenarios.scenario_base(name) or name for name in used if name not in (*given, *formulas))
    outputs = [name for name in dict.fromkeys(bases) if name not in (*given, *formulas) and "." not in name]
    if not outputs:
        raise InputError(
            "none of the objectives needs a measured value. Name an output here.", key=("objectives",)
        )
    if "id" in (name.lower() for name in (*given, *formulas, *outputs)):
        raise InputError("the name id is taken by the first column of pending.csv. Choose another name.")
    # A parameter that only enters the judgement, such as a price, does not change what is built.
    building = [name for name in known_before_solving(study) if name not in study.objectives]
    judging = set(used) - {name for each in building for name in formulas[each].names} - {*study.variables}
    judging -= {name for changes in study.scenarios.values() for name in changes}
    inputs = [name for name in given if name not in judging and "." not in name]
    return Model(
        name=MANUAL,
        summary="Designs that are solved by hand, in a laboratory or on another machine.",
        version="1",
        inputs=tuple(Input(name, kind="any") for name in inputs),
        outputs=tuple(Output(name) for name in outputs),
        solvers={"full": _solve},
        seconds={"full": _SECONDS},
    )


def _refuse_unsupported(study: Study) -> None:
    for key, is_set, remedy in (
        (("uncertainty",), study.uncertainty, "Write the cases as [scenarios] instead."),
        (
            ("evaluation", "repeats"),
            study.evaluation.repeats > 1,
            "Give the mean of your repeats to `optikit tell` instead.",
        ),
        (("reference",), study.reference is not None, "Put that design in [search] initial instead."),
        (("search", "time_limit"), study.search.time_limit, "Remove the line."),
        (("search", "patience"), study.search.patience, "Remove the line."),
    ):
        if is_set:
            raise InputError(f"is not available for a study that is solved by hand. {remedy}", key=key)


def _solve(inputs: Inputs) -> Mapping[str, Any]:
    raise SolverFailed("this study is solved by hand, with `optikit ask` and `optikit tell`")
