"""A pier's shear resistance by ATC-32. Units are m, kN and MPa; horizontal steel is in cm²/m."""

import numpy as np

from pierlib.checks.shear.web import Web
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Working
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.codes import aashto_shear as rules
from pierlib.section.codes.aashto_shear import CLAUSE, PHI_SHEAR
from pierlib.section.codes.en1992_shear import Values


class AashtoShear:
    """In one direction. The axial load, and whatever follows from it, is over (cases, LEVELS)."""

    clause = CLAUSE

    def __init__(self, pier: Pier, steel: Steel, web: Web, axial: np.ndarray) -> None:
        self.web, self.axial, self.fc, self.fy = web, axial, pier.material.fck, pier.material.fyk
        shaft = shaft_of(pier)
        self.is_round, self.is_plain = shaft.is_round, not (shaft.is_hollow or pier.section)
        self.area = rules.solid_shear_area(web.area) if self.is_plain else rules.hollow_shear_area(web.width, web.depth)
        self.in_hinge = rules.is_in_hinge(LEVELS * pier.height_m, web.size[0])
        self.concrete = rules.concrete_shear(self.fc, axial, web.area, self.area, self.in_hinge)
        one_bar = M2_PER_CM2 / 2
        if shaft.is_round:  # the hoops' diameter is taken, a little short, as that of the vertical bars
            self._shear_a_cm2 = (1 + shaft.is_hollow) * rules.spiral_shear(one_bar, self.fy, web.ring, 1.0)
        else:
            self._shear_a_cm2 = rules.tie_shear(web.legs * one_bar, self.fy, web.depth, 1.0)

    @property
    def crushing(self) -> np.ndarray:
        """The most that any horizontal steel lets it carry."""
        return self.resistance(np.inf)

    def needed(self, shear: np.ndarray) -> np.ndarray:
        """The horizontal steel for a shear force; none where the concrete carries it alone."""
        by_steel = rules.needed_steel_shear(shear, self.concrete)
        return np.minimum(by_steel, rules.max_steel_shear(self.fc, self.area)) / self._shear_a_cm2

    def resistance(self, horizontal: Values) -> np.ndarray:
        return rules.shear_resistance(self.concrete, horizontal * self._shear_a_cm2, self.fc, self.area)

    def write(self, w: Working, case: int, level: int, horizontal: np.ndarray) -> None:
        """`w` knows N, Ac, bw, d, n and Ah, and Dr if the section is round."""
        at = case, level
        w.add("f'c", "the concrete's strength", self.fc, "MPa")
        w.add("fy", "the steel's strength", self.fy, "MPa")
        w.add("Ae", "0.8·{Ac}" if self.is_plain else "{bw}·{d}", self.area[level], "m²", CLAUSE)
        w.add("a", "0.5 within 1.5 depths of the base, and else 1", 0.5 if self.in_hinge[level] else 1.0, "", CLAUSE)
        stress = "{N}/(1000·{Ac})/" + ("13.8" if self.axial[at] >= 0 else "3.45")
        w.add("Vc", f"165·max({{a}} + {stress}, 0)·√({{f'c}})·{{Ae}}", self.concrete[at], "kN", CLAUSE)
        formula = "{n}·{Ah}·{fy}·" + ("{Dr}" if self.is_round else "{d}") + "/20"
        w.add("Vs", formula, horizontal[level] * self._shear_a_cm2[level], "kN", CLAUSE)
        most = rules.max_steel_shear(self.fc, self.area)[level]
        w.add("Vs,max", "660·√({f'c})·{Ae}", most, "kN", CLAUSE)
        w.add("VRd", f"{PHI_SHEAR}·({{Vc}} + min({{Vs}}, {{Vs,max}}))", self.resistance(horizontal)[at], "kN", CLAUSE)
