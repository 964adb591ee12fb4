"""What the terminal and the report say about how a run went."""

from optikit.results.empty_formulas import empty_formula_remarks
from optikit.results.noise import noise_remark
from optikit.results.results import Results


def closing_remarks(results: Results) -> list[str]:
    """Whole sentences, and only those that apply."""
    remarks = [
        _ending(results),
        results.study.stored_better,
        noise_remark(results),
        *empty_formula_remarks(results),
    ]
    return [each for each in remarks if each]


def _ending(results: Results) -> str:
    search = results.study.search
    if results.ended_by == "time_limit":
        limit = search["time_limit"]
        return (
            f"The search ended at its time_limit of {limit}{'' if isinstance(limit, str) else ' s'}, "
            "before its budget was spent. To continue, raise time_limit and run the same command again."
        )
    if results.ended_by == "patience":
        return (
            f"The search ended at its patience limit: the last {search['patience']} designs did not "
            "improve the front. To continue, raise patience and run the same command again."
        )
    if results.finished and search.keys() & {"time_limit", "patience"}:
        return "The search ran to the end of its budget, or had no new design to try."
    return ""
