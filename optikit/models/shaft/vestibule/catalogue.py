"""The named model of a smoke-proof stair's vestibule and its shafts."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from optikit.core.figure import Figure
from optikit.core.model import Inputs, Model, Solver
from optikit.models.shaft.notice import NOTICE
from optikit.models.shaft.vestibule import cfast, quantities
from optikit.models.shaft.vestibule.building import Building
from optikit.models.shaft.vestibule.cfast.program import find_cfast
from optikit.models.shaft.vestibule.fds import fds_text
from optikit.models.shaft.vestibule.figures import figures
from optikit.models.shaft.vestibule.measures import measure
from optikit.models.shaft.vestibule.reduced import solve as solve_network
from optikit.models.shaft.vestibule.solution import Solution

FIDELITIES: dict[str, Callable[[Building], Solution]] = {"reduced": solve_network, "full": cfast.solve}


class _Solvers(dict[str, Solver]):
    """Asking for `full` needs CFAST. A study asks while it is checked, so it stops before any design."""

    def __getitem__(self, fidelity: str) -> Solver:
        if fidelity == "full":
            find_cfast()
        return super().__getitem__(fidelity)


def _solve(fidelity: str, inputs: Inputs) -> dict[str, float]:
    building = quantities.building(inputs)
    return measure(building, FIDELITIES[fidelity](building))


def _figures(inputs: Inputs, fidelity: str) -> tuple[Figure, ...]:
    building = quantities.building(inputs)
    return figures(building, FIDELITIES[fidelity](building))


def _check(given: Inputs) -> tuple[str]:
    return (NOTICE,)


def _write_fds(inputs: Inputs, path: Path) -> None:
    path.write_text(fds_text(quantities.building(inputs)), encoding="ascii")


VESTIBULE = Model(
    name="shaft.vestibule",
    summary="Smoke-proof stair: a fire, a corridor, and a vestibule vented by two natural shafts",
    version={"reduced": "1", "full": "1"},
    inputs=quantities.INPUTS,
    outputs=quantities.OUTPUTS,
    solvers=_Solvers({fidelity: partial(_solve, fidelity) for fidelity in FIDELITIES}),
    figures=_figures,
    check=_check,
    exports={"fds": _write_fds},
    seconds={"reduced": 0.005, "full": 0.5},
)
