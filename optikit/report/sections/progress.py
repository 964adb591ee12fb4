"""How the search came to its answer."""

from optikit.report.figures.progress import convergence, hypervolume_history
from optikit.report.markup import Html, plot, remark, section
from optikit.report.reported_run import ReportedRun


def progress(reported_run: ReportedRun) -> Html:
    results = reported_run.results
    if not results.at(results.search_fidelity)["feasible"].any():
        return Html()
    fidelity = f"at {results.search_fidelity} fidelity"
    if len(results.objectives) == 1:
        caption = f"The best {next(iter(results.objectives))} so far, {fidelity}"
        return section("Progress of the search", plot(convergence(results), caption, style="low"))
    return section(
        "Progress of the search",
        remark(
            "The hypervolume is the size of the region of objective space that the front dominates. "
            "Each objective is scaled from 0 at the best feasible design to 1 at the worst, "
            "and the region ends at 1.1. If the curve still rises at the end, "
            "the front was still improving."
        ),
        plot(hypervolume_history(results.hypervolume()), f"Hypervolume, {fidelity}", style="low"),
    )
