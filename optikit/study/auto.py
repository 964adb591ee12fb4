"""What `method = "auto"` picks."""

from optikit.core.problem import Problem
from optikit.search.bayesian.budget import comfortable_budget

DEFAULT_BUDGET = 200
SLOW = 1.0  # seconds a design, from which fitting models to the results costs less than it saves

_TOO_FEW_FOR_A_POPULATION = 100  # designs: a population search has hardly begun
_TOO_MANY_TO_FIT = comfortable_budget()


def automatic(
    problem: Problem,
    budget: int,
    seconds: float | None,
    cheaper: str | None = None,
    size: float | None = None,
) -> tuple[str, str]:
    """The method and the reason. It is "auto" again if it depends on `seconds`, and that is unknown.

    `size` is the number of designs that a grid would solve, where constraints on inputs rule some out.
    """
    size = problem.space.size if size is None else size
    if size <= budget:
        which = " that meet the constraints on inputs" if size < problem.space.size else ""
        return "grid", f"since the budget covers all {size} designs{which}"
    slow = seconds is not None and seconds >= SLOW
    if slow and cheaper and budget <= _TOO_MANY_TO_FIT:
        return (
            "multifidelity",
            f"since each design is slow to solve and the model has a much faster {cheaper} fidelity",
        )
    if budget <= _TOO_FEW_FOR_A_POPULATION:
        return "surrogate", f"which suits a small budget such as {budget}"
    if budget <= _TOO_MANY_TO_FIT and seconds is None:
        return "auto", "chosen after the first design has been timed"
    if budget <= _TOO_MANY_TO_FIT and slow:
        return "surrogate", f"since each design takes about {seconds:.2g} s"
    why = f"a budget of {budget}" if budget > _TOO_MANY_TO_FIT else "quick designs"
    if problem.objective_count > 1:
        return (
            "nsga2" if problem.objective_count <= 3 else "nsga3",
            f"for {problem.objective_count} objectives and {why}",
        )
    if all(variable.levels is None for variable in problem.space):
        return "cmaes", f"for one objective, continuous variables and {why}"
    return "ga", f"for one objective, discrete variables and {why}"
