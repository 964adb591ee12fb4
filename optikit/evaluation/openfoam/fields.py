"""One number from a field at the last written time, on a patch or over the cells."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from optikit.errors import SolverFailed, unknown
from optikit.evaluation.openfoam.case import times_in
from optikit.evaluation.openfoam.mesh import Array, Mesh, existing, read_entries

AXES = ("x", "y", "z")

_WIDTHS = {"Vector": 3, "SymmTensor": 6, "SphericalTensor": 1, "Tensor": 9}
_MIRRORS = ("slip", "symmetry", "symmetryPlane")


class Subdomain:
    """The whole mesh, or one processor's part of it, with its fields at one time."""

    def __init__(self, folder: Path, time: str, region: str) -> None:
        self._folder = folder / time / region
        earlier = [name for name in reversed(times_in(folder)) if float(name) <= float(time)]
        self.mesh = Mesh([folder / name / region / "polyMesh" for name in (*earlier, "constant")])
        self._fields: dict[str, Mapping[Any, Any]] = {}

    def _field(self, name: str) -> Mapping[Any, Any]:
        if name not in self._fields:
            if (path := existing(self._folder / name)) is None:
                written = sorted(
                    each.name.removesuffix(".gz") for each in self._folder.glob("*") if each.is_file()
                )
                raise SolverFailed(f"at the last time, {unknown('field', name, written)}")
            self._fields[name] = read_entries(path)
        return self._fields[name]

    def _rows(self, name: str, value: Any, count: int) -> Array:
        """A row of components for each face or cell, from a value that may be uniform."""
        kind = self._field(name)["FoamFile"]["class"]
        width = next((width for word, width in _WIDTHS.items() if word in kind), 1)
        if not count:
            return np.empty((0, width))
        try:
            return np.broadcast_to(np.asarray(value, dtype=float).reshape(-1, width), (count, width))
        except (ValueError, TypeError):
            raise SolverFailed(f"{name} does not hold a finite value for each face or cell") from None

    def in_cells(self, name: str) -> Array:
        field = self._field(name)
        if not field["FoamFile"]["class"].startswith("vol"):
            raise SolverFailed(f"{name} has no values in the cells. Name a patch.")
        return self._rows(name, field.get("internalField", field.get("value")), len(self.mesh.cells[0]))

    def on_patch(self, name: str, patch: str) -> Array:
        """Some boundary conditions write no values. Theirs follow from the cells beside the patch."""
        faces = self.mesh.patch(patch)
        condition = self._field(name).get("boundaryField", {}).get(patch, {})
        kind, count = condition.get("type"), faces.stop - faces.start
        if "value" in condition or kind == "noSlip" or not count:
            return self._rows(name, condition.get("value", [0, 0, 0]), count)
        if kind not in ("zeroGradient", "fixedGradient", *_MIRRORS):
            raise SolverFailed(f"{name} has no values on {patch}, whose type is {kind}. Name another patch.")
        cells = self.mesh.owner[faces]
        values = self.in_cells(name)[cells]
        vectors, centres = (each[faces] for each in self.mesh.faces)
        normals = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
        if kind == "fixedGradient":
            distance = np.sum(normals * (centres - self.mesh.cells[1][cells]), axis=1, keepdims=True)
            return values + distance * self._rows(name, condition["gradient"], count)
        if kind == "zeroGradient" or values.shape[1] == 1:
            return values
        if values.shape[1] != 3:
            raise SolverFailed(f"a tensor cannot be read on a patch of type {kind}. Use a function object.")
        return values - normals * np.sum(normals * values, axis=1, keepdims=True)


def last_time(folder: Path, region: str, after: str | None) -> list[Subdomain]:
    """The fields that were written last, which must be later than `after`, if that is given."""
    processors = sorted(folder.glob("processor[0-9]*"))
    choices = [
        (parts, times[-1]) for parts in ([folder], processors) if parts and (times := times_in(parts[0]))
    ]
    parts, time = max(choices, key=lambda choice: float(choice[1]), default=([], "0"))
    if not parts or (after is not None and float(time) <= float(after)):
        raise SolverFailed(
            "the run wrote no fields after its start. Check that it runs a solver, and that endTime is a "
            "multiple of writeInterval."
        )
    return [Subdomain(part, time, region) for part in parts]


@dataclass(frozen=True)
class FieldOutput:
    field: str
    reduce: str
    patch: str | None = None
    component: str | int | None = None
    weight: str | None = None
    box: list[list[float]] | None = None
    region: str = ""

    def take(self, parts: list[Subdomain]) -> float:
        rows, weights = map(np.concatenate, zip(*map(self._samples, parts), strict=True))
        if not len(rows):
            raise SolverFailed(
                f"no {'face' if self.patch else 'cell'} lies there. Check the patch or the box."
            )
        values = component_of(rows, self.component)
        if self.reduce in ("min", "max", "sum"):
            return float(getattr(np, self.reduce)(values))
        if self.reduce == "integral":
            return float(values @ weights)
        if abs(weights.sum()) <= 1e-6 * np.abs(weights).sum():
            raise SolverFailed(f"{self.weight} sums to zero there, so it cannot weight a mean")
        return float(values @ weights / weights.sum())

    def _samples(self, part: Subdomain) -> tuple[Array, Array]:
        """The values, and their areas, volumes or other weights."""

        def read(name: str) -> Array:
            return part.on_patch(name, self.patch) if self.patch else part.in_cells(name)

        rows = read(self.field)
        if self.patch:
            vectors, centres = (each[part.mesh.patch(self.patch)] for each in part.mesh.faces)
            weights = np.linalg.norm(vectors, axis=1)
        else:
            weights, centres = part.mesh.cells
        if self.weight:  # a flux already holds each face's area
            weights = component_of(read(self.weight), None)
        if self.box is None:
            return rows, weights
        inside = np.all((centres >= np.min(self.box, axis=0)) & (centres <= np.max(self.box, axis=0)), axis=1)
        return rows[inside], weights[inside]


def component_of(rows: Array, component: str | int | None) -> Array:
    """One number from each row. A vector is never reduced unless the study says how."""
    width = rows.shape[1]
    if component == "magnitude":
        if width == 6:  # a symmetric tensor stores each of xy, xz and yz once
            return np.sqrt(rows**2 @ [1, 2, 2, 1, 2, 1])
        return np.linalg.norm(rows, axis=1)
    if component is None:
        if width > 1:
            raise SolverFailed('it is a vector. Add component = "x", "y", "z", "magnitude" or a number.')
        return rows[:, 0]
    number = AXES.index(component) + 1 if isinstance(component, str) else component
    if number > width or (isinstance(component, str) and width != 3):
        raise SolverFailed(f"it has no component {component!r}: its number of components is {width}")
    return rows[:, number - 1]
