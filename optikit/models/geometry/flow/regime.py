"""The scales of a layout's flow, and whether its boundaries and its turbulence model suit it."""

from functools import cached_property

import numpy as np

from optikit.models.geometry.blocks import Blocks
from optikit.models.geometry.flow.case import FlowGrid
from optikit.models.geometry.layout import SetupFault, position_words
from optikit.numerics.flow.domain import Domain
from optikit.numerics.grid import Array

# Beyond these, a flow is plainly not laminar.
_INLET_REYNOLDS, _LID_REYNOLDS = 4000.0, 2e4
_RAYLEIGH, _GAP_RAYLEIGH = 1e9, 2e5


class Regime:
    """Raises SetupFault if the layout has no fluid."""

    def __init__(self, blocks: Blocks) -> None:
        self.blocks, self.layout = blocks, blocks.layout
        coarsest = FlowGrid(blocks, blocks.grid)
        if not coarsest.fluid.any():
            raise SetupFault("no fluid is left. List the fluid's shape first, and then the shapes inside it")
        self.domain = domain = Domain(coarsest.case())
        self.fluid = coarsest.fluid
        self.boundaries = coarsest.fills.ravel()[domain.faces.beyond] - len(self.layout.materials)
        """The number of the boundary on each of the fluid's faces. It is negative for any other wall."""
        self.viscosity = domain.fluid.viscosity / domain.fluid.density
        self.diffusivity = domain.conductivity / (domain.fluid.density * domain.fluid.heat_capacity)
        """Both in m²/s."""

    @cached_property
    def runs(self) -> list[Array]:
        """By axis and block: the unbroken length of fluid through it. It is infinite in a solid."""
        found = []
        for axis, edges in enumerate(self.blocks.grid.edges):
            fluid = np.moveaxis(self.fluid, axis, -1)
            starts = np.maximum.accumulate(np.where(fluid, edges[0], edges[1:]), axis=-1)
            ends = np.minimum.accumulate(np.where(fluid, edges[-1], edges[:-1])[..., ::-1], axis=-1)[
                ..., ::-1
            ]
            found.append(np.moveaxis(np.where(fluid, ends - starts, np.inf), -1, axis))
        return found

    def check(self) -> None:
        """Raises SetupFault."""
        self._check_boundaries()
        settings = self.layout.geometry.flow
        if (
            settings
            and settings.turbulence == "laminar"
            and not settings.allow_laminar
            and (why := self._turbulent())
        ):
            raise SetupFault(
                f'the flow is set to be laminar, and {why}. Write turbulence = "standard" under [geometry], '
                "or allow_laminar = true if you know that it stays laminar",
                key=("turbulence",),
            )

    def _check_boundaries(self) -> None:
        layout, domain, faces = self.layout, self.domain, self.domain.faces
        names = list(layout.geometry.boundaries)
        for number, (name, kind) in enumerate(zip(names, layout.boundary_kinds, strict=True)):
            needs_fluid = kind in ("inlet", "outlet", "opening") or layout.velocities[number]
            if needs_fluid and self.blocks.areas[number] and number not in self.boundaries:
                words = "moving wall" if kind == "wall" else kind
                raise SetupFault(
                    f"the {words} {name} touches no fluid. Let it share a side with the fluid",
                    ("boundaries", name),
                )
        spaces = domain.spaces[faces.rows]
        for space in np.unique(spaces[faces.speeds != 0]):
            own = spaces == space
            flows, name = (
                faces.speeds[own] * faces.areas[own],
                names[self.boundaries[own & (faces.speeds != 0)][0]],
            )
            if faces.opening[own].any() or abs(flows.sum()) < 1e-3 * np.abs(flows).sum():
                continue
            if flows.sum() < 0 or not faces.outlet[own].any():
                block = np.argwhere(self.fluid)[faces.rows[own][0]]
                raise SetupFault(
                    f"the fluid at {position_words(self.blocks.centre(block))} has the inlet {name} and no "
                    f"way {'out' if flows.sum() > 0 else 'in'}. Add a boundary with opening = true",
                    ("boundaries", name),
                )
        for face in np.flatnonzero(faces.outlet & ~np.isin(spaces, spaces[faces.speeds > 0]))[:1]:
            raise SetupFault(
                f"the outlet {names[self.boundaries[face]]} removes the flow that the inlets supply, "
                "but no inlet is connected to it"
            )

    def _turbulent(self) -> str:
        domain, faces, viscosity = self.domain, self.domain.faces, self.viscosity
        diameters = faces.widths * (2 if len(self.runs) == 2 else 1)
        if (reynolds := (np.abs(faces.speeds) * diameters).max() / viscosity) > _INLET_REYNOLDS:
            return f"its Reynolds number at an inlet is {reynolds:.3g}"
        narrowest = np.min(self.runs, axis=0)[self.fluid].max()
        sliding = np.linalg.norm(faces.velocities[faces.wall], axis=1).max(initial=0)
        if (reynolds := sliding * narrowest / viscosity) > _LID_REYNOLDS:
            return f"its Reynolds number at a moving wall is {reynolds:.3g}"
        height, gap = self.runs[-1][self.fluid].max(), np.min(self.runs[:-1], axis=0)[self.fluid].max()
        per_volume = (
            abs(domain.case.gravity * domain.expansion) * domain.span / (viscosity * self.diffusivity)
        )
        if per_volume * height**3 > _RAYLEIGH and per_volume * gap**3 > _GAP_RAYLEIGH:
            return f"its Rayleigh number is about {per_volume * height**3:.1g}"
        return ""
