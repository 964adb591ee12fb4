"""Which fidelities a study runs at, and for what."""

from dataclasses import dataclass

from optikit.core.model import FIDELITIES, Model
from optikit.errors import InputError, under
from optikit.study.schema import Study


@dataclass(frozen=True)
class Fidelities:
    search: str
    """The one that the budget is spent on."""
    cheap: str | None = None
    """The one that a multifidelity search explores with."""
    confirm: str | None = None
    """The one at which designs of the front are solved again at the end."""

    @property
    def reported(self) -> str:
        return self.confirm or self.search

    @property
    def used(self) -> tuple[str, ...]:
        return tuple(each for each in (self.cheap, self.search, self.confirm) if each)


def choose_fidelities(study: Study, model: Model) -> Fidelities:
    table, offered = study.search, distinct_fidelities(model)
    with under("fidelity"):
        search = model.fidelity(study.fidelity)
    cheap = confirm = None
    if table.method == "multifidelity":
        search = search if study.fidelity else offered[-1]
        cheap = _other(model, search, table.cheap_fidelity, "cheap_fidelity", higher=False)
    if table.confirm:
        if study.fidelity is None and search == offered[-1] and len(offered) > 1 and not cheap:
            search = offered[-2]
        confirm = _other(model, search, table.confirm_fidelity, "confirm_fidelity", higher=True)
    elif table.confirm_fidelity:
        raise InputError(
            "say how many designs to confirm, as in confirm = 5.", key=("search", "confirm_fidelity")
        )
    return Fidelities(search, cheap, confirm)


def distinct_fidelities(model: Model) -> list[str]:
    """The fidelities at which a model really differs, cheapest first."""
    levels = sorted(model.solvers, key=lambda name: FIDELITIES.index(name) if name in FIDELITIES else -1)
    return levels if model.graded else [model.fidelity(None)]


def _other(model: Model, search: str, named: str | None, key: str, higher: bool) -> str:
    """The highest fidelity above the search's, or the next one below it, unless the study names another."""
    offered = distinct_fidelities(model)
    place = ("search", key if named else "confirm" if higher else "method")
    if len(offered) < 2:
        remedy = (
            "Choose a model with two fidelities."
            if model.graded
            else "Give the function a `fidelity` argument."
        )
        raise InputError(f"this needs two fidelities, and {model.name} has one. {remedy}", key=place)
    rank = offered.index(search)
    allowed = offered[rank + 1 :] if higher else offered[:rank]
    with under(*place):
        chosen = model.fidelity(named) if named else allowed[-1] if allowed else None
        if chosen is None or chosen not in allowed:
            wanted = "used for the search" if higher else "on which the budget is spent"
            raise InputError(
                f"this needs a fidelity {'above' if higher else 'below'} {search!r}, the one {wanted}. "
                f'Set fidelity = "{offered[-2] if higher else offered[-1]}" at the top of the file.'
            )
    return chosen
