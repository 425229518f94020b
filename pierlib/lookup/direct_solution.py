"""The closed form, solved directly for a dimensionless pier. It shows how much each assumption of a grid changes Pw."""

from typing import NamedTuple

import numpy as np

from pierlib.closed_form.design_curves import AmplifiedLoad, design_curves
from pierlib.closed_form.required_steel import Required, required_Pw
from pierlib.materials.material import Material
from pierlib.pier.parameters import height_of, section_table
from pierlib.pier.safety_criterion import CORRECTED, SCENARIOS, is_short_term, utilisations
from pierlib.section.geometry import Geometry


class DimensionlessPier(NamedTuple):
    """A pier in dimensionless terms, with every assumption that the closed form needs.

    `ua` and `ub` are the design displacements of scenarios A and B, divided by the height.
    `load_ratio` is Nd/Np, `g` is the creep factor, and `R` is the long-term share of the displacement.
    The section must have the same moment-curvature diagram in both directions of bending.
    """

    geometry: Geometry
    material: Material
    PN: float
    xi: float
    ua: float
    ub: float
    load_ratio: float
    g: float
    R: float
    friction: float
    load_factor: float = 1.0  # if over 1, scenarios A and B are also verified under Nd times this

    def utilisations(self, Pw: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the utilisations of the displacement criterion and the sliding criterion, each over (scenario, Pw)."""
        section = self.geometry, self.material
        under_Np, under_Nd = (section_table(*section, ratio * self.PN, Pw) for ratio in (1, self.load_ratio))
        amplified = None
        if self.load_factor > 1:
            amplified = AmplifiedLoad(
                self.load_factor, section_table(*section, self.load_factor * self.load_ratio * self.PN, Pw)
            )
        height = height_of(*section, self.PN, self.xi) / self.geometry.depth
        response = design_curves(under_Np, under_Nd, height, self.load_ratio, self.g, self.R, self.friction, amplified)
        demands = [[self.ua if is_short_term(name) else self.ub] for name in SCENARIOS]
        return utilisations(response.u_uls, response.h, demands, self.friction)

    def solution(self) -> Required:
        """Return the required Pw and what governs it, over the four scenarios that pierlib designs for."""
        return required_Pw(self.utilisations, [[SCENARIOS.index(name) for name in CORRECTED]])[0]

    def required(self) -> float:
        """Return the required Pw, or infinity if there is no feasible design."""
        return self.solution().Pw or np.inf

    def relies_on_sliding(self, Pw: float) -> bool:
        """Return whether the pier fails the displacement criterion in some scenario, so that its bearing must slide."""
        displacement, _ = self.utilisations(np.array([Pw]))
        return bool(displacement[: len(CORRECTED)].max() >= 1)
