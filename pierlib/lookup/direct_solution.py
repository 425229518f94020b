"""The direct solution of a dimensionless pier, which shows what each of a grid's assumptions is worth."""

from typing import NamedTuple

import numpy as np

from pierlib.closed_form.design_curves import Factored, design_curves
from pierlib.closed_form.required_steel import Required, required_Pw
from pierlib.materials.material import Material
from pierlib.pier.parameters import height_of, section_table
from pierlib.pier.safety_criterion import utilisations
from pierlib.pier.scenarios import OURS, SCENARIOS, is_short_term
from pierlib.section.geometry import Geometry


class Problem(NamedTuple):
    """`ua` and `ub` are shares of the height. The section must bend alike both ways."""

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
    load_factor: float = 1.0  # A and B also answer for the final load times this

    def utilisations(self, Pw: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """In displacement and in sliding, each over (scenario, Pw)."""
        section = self.geometry, self.material
        light, heavy = (section_table(*section, ratio * self.PN, Pw) for ratio in (1, self.load_ratio))
        factored = None
        if self.load_factor > 1:
            factored = Factored(
                self.load_factor, section_table(*section, self.load_factor * self.load_ratio * self.PN, Pw)
            )
        height = height_of(*section, self.PN, self.xi) / self.geometry.depth
        response = design_curves(light, heavy, height, self.load_ratio, self.g, self.R, self.friction, factored)
        demands = [[self.ua if is_short_term(name) else self.ub] for name in SCENARIOS]
        return utilisations(response.u_uls, response.h, demands, self.friction)

    def solution(self) -> Required:
        """In our four scenarios."""
        return required_Pw(self.utilisations, [[SCENARIOS.index(name) for name in OURS]])[0]

    def required(self) -> float:
        """Our Pw; infinite where there is none."""
        return self.solution().Pw or np.inf

    def relies_on_sliding(self, Pw: float) -> bool:
        """Whether in some scenario it cannot take the displacement."""
        displacement, _ = self.utilisations(np.array([Pw]))
        return bool(displacement[: len(OURS)].max() >= 1)
