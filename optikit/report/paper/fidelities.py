"""The cheaper fidelity against the reported one, on the designs solved at both."""

from functools import partial

from optikit.analysis.fidelity_error import FidelityError, fidelity_errors
from optikit.analysis.numbers import shown
from optikit.report.labels import headed, unit
from optikit.report.paper.layout import Figures, Panel, pages
from optikit.report.paper.style import KINDS
from optikit.results.results import Results


def fidelities(results: Results, width: float | None) -> Figures:
    errors = fidelity_errors(results.table, results.variables, list(results.objectives), results.fidelity)
    return pages("fidelities", [partial(_parity, results, each) for each in errors], width, height=66)


def _parity(results: Results, error: FidelityError, panel: Panel) -> None:
    ends = [min(error.true.min(), error.cheap.min()), max(error.true.max(), error.cheap.max())]
    panel.axes.plot(ends, ends, color="black", lw=0.7, ls="--", label="no error")
    panel.points(
        error.true, error.cheap, f"designs solved at both fidelities ({len(error.true):,})", KINDS["front"]
    )
    name, declared = headed(results, error.output), unit(results, error.output)
    panel.label(f"{name}, {results.fidelity}", f"{name}, {error.fidelity}")
    panel.title(f"RMS error {shown(error.rms)} {'K' if declared == '°C' else declared}")
