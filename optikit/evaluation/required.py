"""What one study requires of a design's outputs. The store keeps them all, so another study may differ."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Self

from optikit.core.constraint import Constraint
from optikit.core.formulas import scenario_key
from optikit.core.outcome import UNIT_SUFFIX, UNNAMED, ArrayOutput, Outcome, OutputValue, output_name
from optikit.store.description import StudyDescription

UNNAMED_DEFAULT = "value"
"""The name of a bare number where no objective gives it one."""

_STATISTIC = re.compile(r"(.+)_(mean|std|q(?:0?[1-9]|[1-9]\d))")


def split_statistic(name: str) -> tuple[str, str] | None:
    """The output and the statistic in a name such as "pressure_drop_q95"."""
    match = _STATISTIC.fullmatch(name)
    return (match[1], match[2]) if match else None


@dataclass(frozen=True)
class RequiredOutputs:
    """The outputs that a study uses. No other output can fail a design."""

    numbers: tuple[str, ...] = ()
    """Those that must be finite numbers."""
    compared: tuple[str, ...] = ()
    """Those that are only compared with == or !=, and so may be text too."""
    objectives: tuple[str, ...] = ()
    """The outputs behind the objectives. A bare number is the only one of these."""
    units: dict[str, str] = field(default_factory=dict)
    """Each output's declared unit; or else the one in which it was first seen."""
    scenarios: tuple[str, ...] = ()
    naming: bool = True
    """Whether a bare number gets its name. A summary stores it without one, as the objective may change."""

    @classmethod
    def of(cls, study: StudyDescription, only: Iterable[str] | None = None) -> Self:
        """For a study's objectives and constraints, or for `only` these outputs of it."""
        constraints = [Constraint(text) for text in study.constraints] if only is None else []
        used = [name for each in constraints for name in each.names]
        numeric = {name for each in constraints for name in each.numeric_names}
        numbers = [*(study.objectives if only is None else only), *(name for name in used if name in numeric)]
        variables = study.space.names
        objectives = [name for name in study.objectives if name not in variables]
        formulas = study.formulas
        objectives = [(formulas.scenario_base(name) or name) for name in formulas.behind(objectives)]
        known = {
            *formulas.texts,
            *study.space.inputs(study.space.from_unit([0] * len(variables))),
            *study.fixed,
        }
        objectives = [name for name in objectives if name not in known] if formulas else objectives
        if study.uncertainty:
            objectives = [(split_statistic(name) or (name,))[0] for name in objectives]
        return cls(
            tuple(name for name in numbers if name not in variables),
            tuple(name for name in used if name not in numbers and name not in variables),
            tuple(dict.fromkeys(objectives)),
            {name: each.unit for name, each in study.labels.items() if each.unit},
            tuple(formulas.scenarios),
        )

    def named(self, outputs: Mapping[str, OutputValue]) -> Mapping[str, OutputValue]:
        """The outputs, with a bare number under the objective's name."""
        if not self.naming:
            return outputs
        name = self.objectives[0] if len(self.objectives) == 1 else UNNAMED_DEFAULT
        if UNNAMED in outputs:
            return {name + suffix: value for suffix, value in outputs.items()}
        if self.scenarios and scenario_key(self.scenarios[0], UNNAMED) in outputs:
            return {key.replace("/", f"/{name}", 1): value for key, value in outputs.items()}
        return outputs

    def applied(self, outcome: Outcome) -> Outcome:
        """The outcome as this study sees it: failed, if an output that it uses is of no use."""
        if outcome.status != "ok":
            return outcome
        outputs = self.named(outcome.outputs)
        if outputs is not outcome.outputs and len(self.objectives) > 1:
            example = ", ".join(f'"{name}": ...' for name in self.objectives)
            fault = f"the model returned one number for several objectives: return a dict, {{{example}}}"
        else:
            fault = self._fault(outputs)
        if fault:
            return replace(outcome, status="failed", outputs={}, message=fault)
        return outcome if outputs is outcome.outputs else replace(outcome, outputs=outputs)

    def _fault(self, outputs: Mapping[str, OutputValue]) -> str:
        for used, scenario in product((*self.numbers, *self.compared), (None, *self.scenarios)):
            name = used if used in outputs else output_name(used)
            name = scenario_key(scenario, name) if scenario else name
            value = outputs.get(name)
            if isinstance(value, ArrayOutput):
                return f"output {name!r} is an array, not a number: return its sum, mean or maximum too"
            if isinstance(value, str) and used in self.numbers:
                return f"output {name!r} is the text {value[:40]!r}, not a number"
            if isinstance(value, float) and not math.isfinite(value):
                return f"output {name!r} is {'NaN' if math.isnan(value) else 'infinite'}"
            unit = outputs.get(name + UNIT_SUFFIX)
            if isinstance(unit, str) and unit != (usual := self.units.setdefault(name, unit)):
                return (
                    f"output {name!r} is in {unit} for this design, but elsewhere in {usual}: "
                    f"convert it to {usual}"
                )
        return ""
