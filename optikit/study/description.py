"""What the store keeps of a study: enough to read its results when the study and the model are gone."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

from optikit.core.model import Model
from optikit.evaluation.inputs import plain
from optikit.study.plan import Plan
from optikit.version import __version__

# What decides the designs asked and the rows they give. The budget is left out: raising it extends a study.
_DECISIVE = (
    "model",
    "model_version",
    "fidelity",
    "parameters",
    "variables",
    "objectives",
    "constraints",
    "uncertainty",
    "search",
)


def describe(plan: Plan) -> dict[str, Any]:
    study, model, reference = plan.study, plan.model, plan.reference
    return {
        "name": study.name or model.name,
        "optikit": __version__,
        "text": study.text,
        "model": model.name,
        "model_version": [model.version_at(level) for level in plan.fidelities.used],
        "fidelity": plan.fidelity,
        "confirm_fidelity": plan.fidelities.confirm,
        "uncertainty": plan.uncertainty
        and {
            "samples": study.evaluation.samples,
            "inputs": {name: each.model_dump(exclude_none=True) for name, each in study.uncertainty.items()},
        },
        "parameters": plain(study.parameters),
        "fixed": plan.fixed,
        "variables": [asdict(variable) for variable in plan.space],
        "objectives": study.objectives,
        "constraints": study.constraints,
        "search": study.search.model_dump(exclude={"budget"}, exclude_none=True),
        "method": plan.method.name,
        "budgets": [plan.method.budget],
        "choice": study.choice.model_dump(),
        "outputs": [each.name for each in model.outputs_at(plan.fidelity)],
        "labels": _labels(model),
        "remarks": list(plan.remarks),
        "reference": reference
        and {"model": reference.model.name, "fidelity": reference.fidelity, "inputs": reference.inputs},
    }


def identity(description: dict[str, Any]) -> str:
    decisive = {key: description[key] for key in _DECISIVE}
    decisive["parameters"] = sorted(decisive["parameters"].items())
    return hashlib.sha256(json.dumps(decisive).encode()).hexdigest()


def changes(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    """The parts of the study that differ, in the words of the study file."""
    differing = [key for key in _DECISIVE if before.get(key) != plain(after[key])]
    fewer, more = sorted((before.get("model_version", []), after["model_version"]), key=len)
    if len(fewer) < len(more) and set(fewer) <= set(more):  # a fidelity came or went, as with `confirm`
        differing.remove("model_version")
    return list(dict.fromkeys(key.removesuffix("_version") for key in differing))


def _labels(model: Model) -> dict[str, dict[str, str]]:
    labels = {each.name: {"unit": each.unit, "meaning": each.meaning} for each in model.inputs}
    return labels | {each.name: {"unit": each.unit, "meaning": each.meaning} for each in model.outputs}
