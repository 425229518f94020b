"""A pier's shear resistance by EN 1992-1-1 6.2.2 and 6.2.3. Units are m, kN and MPa; horizontal steel is in cm²/m."""

import numpy as np

from pierlib.checks.shear.web import Web
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.codes import en1992_shear as rules
from pierlib.section.codes.en1992_shear import Values

_EC2 = "EN 1992-1-1 "


class En1992Shear:
    """In one direction. The axial load, and whatever follows from it, is over (cases, LEVELS)."""

    clause = _EC2 + "6.2"

    def __init__(self, pier: Pier, steel: Steel, web: Web, axial: np.ndarray) -> None:
        self.pier, self.web, self.material = pier, web, pier.material
        self.fck, self.fyd, self.fcd = self.material.fck, self.material.fyd, self.material.design_strength
        self.lever_arm = web.lever_arm
        self.tension_steel = M2_PER_CM2 * steel.at(LEVELS) * web.tension_length
        self.k = rules.size_factor(web.depth)
        self.ratio = rules.steel_ratio(self.tension_steel, web.width, web.depth)
        self.stress = rules.axial_stress(axial, web.area, self.fcd)
        self.alpha_cw = self._alpha_cw(axial)
        self.strut_strength = self.alpha_cw * rules.strength_reduction(self.fck) * self.fcd

        coefficient = pier.shear_coefficient / pier.gamma_c
        self.concrete_stress = rules.concrete_stress(coefficient, self.k, self.ratio, self.fck, self.stress)
        limit = rules.unreinforced_limit(web.width, web.depth, self.strut_strength)
        self.concrete = np.minimum(KPA_PER_MPA * self.concrete_stress * web.width * web.depth, limit)
        self._links_a_cm2 = M2_PER_CM2 * web.legs / 2
        self.least = 2 * rules.min_link_ratio(self.fck, self.material.fyk) * web.width_a_leg / M2_PER_CM2

    def _alpha_cw(self, axial: np.ndarray) -> np.ndarray:
        """1 without tendons."""
        tendons = self.pier.section.tendons if self.pier.section else ()
        if not tendons:
            return np.ones_like(axial)
        prestress = sum(tendon.area_mm2 * tendon.stress_MPa for tendon in tendons) / KPA_PER_MPA
        return rules.prestress_factor((axial + prestress) / (KPA_PER_MPA * self.web.area), self.fcd)

    @property
    def crushing(self) -> np.ndarray:
        """The most that any horizontal steel lets it carry."""
        return np.maximum(
            rules.strut_resistance(self.web.width, self.lever_arm, self.strut_strength, 1.0), self.concrete
        )

    def needed(self, shear: np.ndarray) -> np.ndarray:
        """The horizontal steel for a shear force; none where the concrete carries it alone."""
        flattest = self.pier.max_cot_theta
        links = rules.needed_links(shear, self.web.width, self.lever_arm, self.fyd, self.strut_strength, flattest)
        return np.where(shear <= self.concrete, 0.0, np.maximum(links / self._links_a_cm2, self.least))

    def _truss(self, horizontal: Values) -> tuple[Values, Values, Values]:
        """cot θ, VRd,s and VRd,max."""
        links, width = horizontal * self._links_a_cm2, self.web.width
        cot_theta = rules.best_cot_theta(links, width, self.fyd, self.strut_strength, self.pier.max_cot_theta)
        by_links = rules.link_resistance(links, self.lever_arm, self.fyd, cot_theta)
        return cot_theta, by_links, rules.strut_resistance(width, self.lever_arm, self.strut_strength, cot_theta)

    def resistance(self, horizontal: Values) -> np.ndarray:
        """Horizontal steel under the least ratio of 9.2.2(5) does not count."""
        _, by_links, by_struts = self._truss(horizontal)
        return np.maximum(self.concrete, np.minimum(by_links, by_struts) * (horizontal >= self.least))

    def write(self, w: Working, case: int, level: int, horizontal: np.ndarray) -> None:
        """`w` knows N, Ac, bw, d, n and Ah."""
        pier, at = self.pier, (case, level)
        w.known |= {"fck": self.fck, "fcd": self.fcd, "fyd": self.fyd, "fyk": self.material.fyk, "γc": pier.gamma_c}
        w.add("Asl", "the vertical steel of the tension chord", self.tension_steel[level], "m²")
        w.add("k", "min(1 + √(0.2/{d}), 2)", self.k[level], "", _EC2 + "6.2.2(1)")
        w.add("ρl", "min({Asl}/({bw}·{d}), 0.02)", self.ratio[level], "", _EC2 + "6.2.2(1)")
        w.add("σcp", "min({N}/(1000·{Ac}), 0.2·{fcd})", self.stress[at], "MPa", _EC2 + "6.2.2(1)")
        by_steel = f"{pier.shear_coefficient:g}/{{γc}}·{{k}}·(100·{{ρl}}·{{fck}})^(1/3)"
        formula = f"max(max({by_steel}, 0.035·{{k}}^1.5·√({{fck}})) + {rules.AXIAL_GAIN}·{{σcp}}, 0)"
        w.add("vRd,c", formula, self.concrete_stress[at], "MPa", _EC2 + "(6.2)")
        w.add("ν", "0.6·(1 − {fck}/250)", rules.strength_reduction(self.fck), "", _EC2 + "(6.6N)")
        w.add("αcw", "1, or less under tendons and a high stress", self.alpha_cw[at], "", _EC2 + "6.2.3(3)")
        formula = "1000·min({vRd,c}, 0.5·{αcw}·{ν}·{fcd})·{bw}·{d}"
        w.add("VRd,c", formula, self.concrete[at], "kN", _EC2 + "6.2.2")

        w.add("b1", "the web's width for each leg or cross-tie", self.web.width_a_leg[level], "m")
        w.add("Ah,min", "20000·0.08·√({fck})/{fyk}·{b1}", self.least[level], "cm²/m", _EC2 + "(9.5N)")
        if horizontal[level] < self.least[level]:
            w.add("VRd", "{VRd,c}", self.resistance(horizontal)[at], "kN", "the horizontal bars are too few to count")
            return
        cot_theta, by_links, by_struts = (np.asarray(values)[at] for values in self._truss(horizontal))
        w.add("Asw/s", "{n}·{Ah}/20000", horizontal[level] * self._links_a_cm2[level], "m²/m")
        w.add("z", "0.9·{d}", self.lever_arm[level], "m", _EC2 + "6.2.3(1)")
        balanced = "{bw}·{αcw}·{ν}·{fcd}/({Asw/s}·{fyd}) − 1"
        w.add("cot θ", f"min(√(max({balanced}, 1)), {pier.max_cot_theta:g})", cot_theta, "", _EC2 + "(6.7N)")
        w.add("VRd,s", "1000·{Asw/s}·{z}·{fyd}·{cot θ}", by_links, "kN", _EC2 + "(6.8)")
        w.add("VRd,max", "1000·{αcw}·{bw}·{z}·{ν}·{fcd}/({cot θ} + 1/{cot θ})", by_struts, "kN", _EC2 + "(6.9)")
        w.add("VRd", "max({VRd,c}, min({VRd,s}, {VRd,max}))", self.resistance(horizontal)[at], "kN", _EC2 + "6.2.1")
