"""Stopping a study whose first designs all fail, before it spends its budget on the same mistake."""

import re
from collections import Counter

from optikit.core.outcome import Outcome
from optikit.errors import InputError, OptikitError, nearest, unknown
from optikit.running.assessment import Assessment
from optikit.study.plan import Plan

_GOLDEN_RATIO = (5**0.5 - 1) / 2
_MISSPELT_AFTER = 4  # designs that all return a look-alike of a missing output
_LOG_LINES = 12
_NEAR_MISS = re.compile(r"^output .*\bunknown .* Did you mean ")


class NoDesignWorked(OptikitError):
    """No design worked."""


def stop_if_misspelt(failure: Outcome) -> None:
    """For an outside program whose files lack a name that the study reads, but have one that is like it."""
    if _NEAR_MISS.search(failure.message):
        kept = "".join(f"\n  {line}" for line in re.findall("Folder: .*", failure.log)[-1:])
        raise NoDesignWorked(
            "The program ran, but its outputs could not be read, so the study stopped.\n  "
            f"{failure.message}{kept}\nCorrect the name and run the same command again. "
            "If the name is right for other designs, set stop_after_failures = 0 under [evaluation]."
        )


class EarlyFailureGuard:
    """Watches until one design works.

    Designs count in the order they were started, not finished: failures tend to finish first.
    """

    def __init__(self, plan: Plan) -> None:
        self.a_design_worked = False
        self._plan = plan
        self._started: dict[int, tuple[Assessment, Outcome] | None] = {}

    def order(self, positions: list[int]) -> list[int]:
        """Scattered until a design works, so that one bad corner of a grid does not speak for all."""
        if self.a_design_worked:
            return positions
        scattered = sorted(positions, key=lambda position: position * _GOLDEN_RATIO % 1)
        self._started |= dict.fromkeys(scattered)
        return scattered

    def record(self, position: int, assessment: Assessment, outcome: Outcome) -> None:
        self.a_design_worked = self.a_design_worked or assessment.status == "ok"
        if self.a_design_worked:
            self._started.clear()
        elif assessment.status == "invalid":  # the model's answer, not its failure
            self._started.pop(position, None)
        else:
            self._started[position] = (assessment, outcome)

    def check(self, ended: bool = False) -> None:
        """Raise the reason, if it is time to give up."""
        limit = self._plan.study.evaluation.stop_after_failures
        if not limit and not ended:
            return
        failures = []
        for entry in self._started.values():
            if entry is None:
                break
            failures.append(entry)
        if not failures:
            return
        enough = ended or len(failures) >= limit
        name = failures[0][0].missing
        if name and all(assessment.missing == name for assessment, _ in failures):
            outputs = list(failures[0][1].outputs)
            if self._plan.formulas.scenarios:
                outputs = list(dict.fromkeys(each.partition("/")[2] for each in outputs))
            returned = [each for each in outputs if each not in self._plan.needs]
            if enough or (len(failures) >= _MISSPELT_AFTER and nearest(name, returned, cutoff=0.8)):
                known = returned if nearest(name, returned) else outputs
                raise InputError(unknown("output", name, known), key=self._plan.needs[name])
        if enough:
            raise NoDesignWorked(_why(failures if ended else failures[:limit]))


def _why(failures: list[tuple[Assessment, Outcome]]) -> str:
    reasons = Counter(assessment.message for assessment, _ in failures).most_common(3)
    log = next(outcome.log for assessment, outcome in failures if assessment.message == reasons[0][0])
    lines = [f"{len(failures)} designs failed and none has worked, so the study stopped."]
    lines += [f"  {count} x {message}" for message, count in reasons]
    if log.strip():
        lines += [
            "The last lines of one design's log:",
            *(f"  {line}" for line in log.rstrip().splitlines()[-_LOG_LINES:]),
        ]
    lines.append("Correct the cause and run the same command again. These designs will then be solved again.")
    return "\n".join(lines)
