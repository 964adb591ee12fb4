"""The ventilated rooms, against the Annex 20 measurements and Taborda's split-unit cases."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from optikit.models.room.geometry import SURFACES
from optikit.numerics.flow.steady import solve_flow
from optikit.validation.cases import annex20
from optikit.validation.cases.slot_room import published
from optikit.validation.record import Comparison, ReferenceCase, every, mean_error, relative, rms_error

FLUENT = 0.069
"""The RMS error of u/U0 in the better of the two published runs of Annex 20."""


def _annex20(**settings: Any) -> Iterator[Comparison]:
    measured = annex20.measurements()["measured"]
    ours = annex20.profiles(solve_flow(annex20.case(**settings)))
    yield rms_error(f"u/U0 at {len(measured)} points, RMS", measured, ours, FLUENT)


def _split(fidelity: str) -> Iterator[Comparison]:
    judged = fidelity == "full"
    theirs = np.array([[case.outputs[f"h_{surface}"] for surface in SURFACES] for case in published()])
    ours = np.empty_like(theirs)
    for run, case in enumerate(published()):
        outputs = case.rerun(fidelity)
        ours[run] = [outputs[f"h_{surface}"] for surface in SURFACES]
        for surface, figure, h in zip(SURFACES, theirs[run], ours[run], strict=True):
            alone = judged and surface == "ceiling"
            yield relative(f"run {run + 1}: h_{surface}", figure, h, 0.25 if alone else None, not alone)
    yield mean_error("ceiling: mean error", theirs[:, 0], ours[:, 0])
    yield mean_error("other surfaces: mean error", theirs[:, 1:], ours[:, 1:], 0.35 if judged else None)
    yield every("h rises with the velocity", ours[3:] > ours[:3])


_RESTIVO = (
    "IEA Annex 20, case 2D1, measured by Restivo, as tabulated by Taborda (2017). "
    "The tolerance is the error of Taborda's better Fluent run."
)
_TABORDA = (
    "Taborda (2017), UTFPR: 2-D Fluent. Each h refers to the supply's temperature, in W/(m² K). The supply "
    "has 5.37 m/s in runs 1 to 3, and 8.52 m/s in runs 4 to 6. Each set begins with all surfaces at 300 K. "
    "Then the ceiling is raised to 310 K, and then the near wall too."
)

CASES = (
    ReferenceCase("A measured room at full", _RESTIVO, _annex20),
    ReferenceCase(
        "A measured room at full, on four times the cells", _RESTIVO, partial(_annex20, refinement=2), "slow"
    ),
    ReferenceCase(
        "A measured room at full, by RNG k-ε", _RESTIVO, partial(_annex20, turbulence_model="rng"), "slow"
    ),
    ReferenceCase("The split unit at reduced", _TABORDA, partial(_split, "reduced")),
    ReferenceCase("The split unit at full", _TABORDA, partial(_split, "full"), "slow"),
)
