"""A pier's shear resistance by EN 1992-1-1 6.2.2 and 6.2.3.

Units are m, kN and MPa. Horizontal reinforcement is in cm² per metre of height, for both faces together.
"""

from dataclasses import dataclass
from functools import cached_property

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


@dataclass(frozen=True, eq=False)
class En1992Shear:
    """A pier's shear resistance VRd in one direction, by EN 1992-1-1 6.2. `steel` is the vertical reinforcement.

    `axial_load` is in kN, with a row for each load case and a column for each relative height of `LEVELS`.
    Every result that depends on the axial load has that shape too.
    """

    pier: Pier
    steel: Steel
    web: Web
    axial_load: np.ndarray

    clause = _EC2 + "6.2"

    @cached_property
    def Asl(self) -> np.ndarray:
        """The area in m² of the vertical bars on the section's tension side, at each height (EN 1992-1-1 6.2.2(1)).

        These bars raise the shear that the concrete resists without links.
        """
        return M2_PER_CM2 * self.steel.at(LEVELS) * self.web.tension_length

    @cached_property
    def k(self) -> np.ndarray:
        """The size factor k in the concrete's shear resistance, at each height (EN 1992-1-1 6.2.2(1)).

        It allows for a deep section resisting a lower shear stress than a shallow one.
        """
        return rules.size_factor(self.web.effective_depth)

    @cached_property
    def rho_l(self) -> np.ndarray:
        """The ratio ρl = Asl/(bw·d) of the vertical bars in tension, at each height (EN 1992-1-1 6.2.2(1)).

        The concrete's shear resistance without links grows with this ratio, which counts up to 0.02.
        """
        return rules.steel_ratio(self.Asl, self.web.width, self.web.effective_depth)

    @cached_property
    def sigma_cp(self) -> np.ndarray:
        """The mean axial stress σcp in MPa, which adds to the concrete's shear resistance (EN 1992-1-1 6.2.2(1))."""
        return rules.axial_stress(self.axial_load, self.web.area, self.pier.material.design_strength)

    @cached_property
    def alpha_cw(self) -> np.ndarray:
        """The factor αcw on the strength of the concrete struts in shear (EN 1992-1-1 6.2.3(3)).

        It is 1 without tendons. With tendons it falls below 1 where the mean compression is over 0.6·fcd.
        It is never over 1: the increase that the clause allows under less compression is not taken, which is safe.
        """
        tendons = self.pier.section.tendons if self.pier.section else ()
        if not tendons:
            return np.ones_like(self.axial_load)
        prestress = sum(tendon.area_mm2 * tendon.stress_MPa for tendon in tendons) / KPA_PER_MPA
        mean_stress = (self.axial_load + prestress) / (KPA_PER_MPA * self.web.area)
        return rules.prestress_factor(mean_stress, self.pier.material.design_strength)

    @cached_property
    def strut_strength(self) -> np.ndarray:
        """The design strength αcw·ν·fcd in MPa of the concrete struts that carry shear (EN 1992-1-1 eq. 6.9).

        It sets the shear at which the web crushes, and so limits the resistance with links and without them.
        """
        material = self.pier.material
        return self.alpha_cw * rules.strength_reduction(material.fck) * material.design_strength

    @cached_property
    def concrete_shear_stress(self) -> np.ndarray:
        """The shear stress VRd,c/(bw·d) in MPa that the concrete resists without links (EN 1992-1-1 eq. 6.2).

        Times the web's area bw·d, it gives the shear up to which the pier needs no shear reinforcement.
        """
        CRdc = self.pier.shear_coefficient / self.pier.gamma_c
        return rules.concrete_stress(CRdc, self.k, self.rho_l, self.pier.material.fck, self.sigma_cp)

    @cached_property
    def VRdc(self) -> np.ndarray:
        """The shear resistance VRd,c in kN without links (EN 1992-1-1 6.2.2), within the crushing limit of eq. 6.5.

        Where the design shear is no larger, the pier needs no horizontal bars for shear.
        """
        width, depth = self.web.width, self.web.effective_depth
        limit = rules.unreinforced_limit(width, depth, self.strut_strength)
        return np.minimum(KPA_PER_MPA * self.concrete_shear_stress * width * depth, limit)

    @cached_property
    def min_reinforcement(self) -> np.ndarray:
        """The horizontal reinforcement in cm²/m, for both faces, that gives the minimum ratio of links at each height.

        That ratio is ρw,min of EN 1992-1-1 9.2.2(5). A smaller amount does not count as shear reinforcement.
        """
        material = self.pier.material
        return 2 * rules.min_link_ratio(material.fck, material.fyk) * self.web.width_per_leg / M2_PER_CM2

    @cached_property
    def _links_per_cm2(self) -> np.ndarray:
        """The shear reinforcement Asw/s, in m²/m, that 1 cm²/m of horizontal bars gives at each height.

        The code's formulas need Asw/s, which counts every leg that crosses the web.
        pierlib states horizontal bars for both faces together, so each leg has half of the 1 cm²/m.
        """
        return M2_PER_CM2 * self.web.legs / 2

    @property
    def crushing_resistance(self) -> np.ndarray:
        """The shear resistance in kN with unlimited horizontal reinforcement. A larger shear crushes the concrete.

        It is VRd,max with struts at 45° (EN 1992-1-1 eq. 6.9), or VRd,c if that is larger.
        The check uses it to tell a pier that needs more horizontal bars from one that needs a larger section.
        """
        VRdmax = rules.strut_resistance(self.web.width, self.web.lever_arm, self.strut_strength, 1.0)
        return np.maximum(VRdmax, self.VRdc)

    def required_reinforcement(self, shear: np.ndarray) -> np.ndarray:
        """Return the horizontal reinforcement in cm²/m that a design shear in kN requires (EN 1992-1-1 6.2.3).

        It is zero where the concrete alone carries the shear. Elsewhere it is at least the minimum of 9.2.2(5).
        """
        web, fyd, max_cot_theta = self.web, self.pier.material.fyd, self.pier.max_cot_theta
        links = rules.required_links(shear, web.width, web.lever_arm, fyd, self.strut_strength, max_cot_theta)
        return np.where(shear <= self.VRdc, 0.0, np.maximum(links / self._links_per_cm2, self.min_reinforcement))

    def _truss(self, horizontal: Values) -> tuple[Values, Values, Values]:
        """Return cot θ, and VRd,s and VRd,max in kN, of the truss model of EN 1992-1-1 6.2.3.

        The links yield at VRd,s and the concrete struts crush at VRd,max, so the truss resists the smaller shear.
        `horizontal` is the horizontal reinforcement in cm²/m.
        The struts' angle θ is the one, within the code's limits, that gives the largest resistance.
        """
        links, web, fyd = horizontal * self._links_per_cm2, self.web, self.pier.material.fyd
        cot_theta = rules.best_cot_theta(links, web.width, fyd, self.strut_strength, self.pier.max_cot_theta)
        VRds = rules.link_resistance(links, web.lever_arm, fyd, cot_theta)
        return cot_theta, VRds, rules.strut_resistance(web.width, web.lever_arm, self.strut_strength, cot_theta)

    def resistance(self, horizontal: Values) -> np.ndarray:
        """Return the design shear resistance VRd in kN, with `horizontal` cm²/m of horizontal reinforcement.

        It is the larger of the concrete's own resistance (EN 1992-1-1 6.2.2) and that of the truss model (6.2.3).
        The truss counts only where the reinforcement reaches the minimum ratio of links (9.2.2(5)).
        """
        _, VRds, VRdmax = self._truss(horizontal)
        truss_resistance = np.where(horizontal >= self.min_reinforcement, np.minimum(VRds, VRdmax), 0.0)
        return np.maximum(self.VRdc, truss_resistance)

    def write_resistance(self, w: Working, case: int, level: int, horizontal: np.ndarray) -> None:
        """Record in `w` the calculation sheet's steps for the shear resistance (EN 1992-1-1 6.2), for a checker.

        The steps are for one load case, with the index `case`, and one height, with the index `level` into `LEVELS`.
        `horizontal` is the horizontal reinforcement in cm²/m at each height.
        The formulas name N, Ac, bw, d, n and Ah, so `w` must already hold those.
        """
        pier, material, index = self.pier, self.pier.material, (case, level)
        w.known |= {"fck": material.fck, "fcd": material.design_strength, "γc": pier.gamma_c}
        w.known |= {"fyk": material.fyk, "fyd": material.fyd}
        w.add("Asl", "the vertical reinforcement of the tension chord", self.Asl[level], "m²")
        w.add("k", "min(1 + √(0.2/{d}), 2)", self.k[level], "", _EC2 + "6.2.2(1)")
        w.add("ρl", "min({Asl}/({bw}·{d}), 0.02)", self.rho_l[level], "", _EC2 + "6.2.2(1)")
        w.add("σcp", "min({N}/(1000·{Ac}), 0.2·{fcd})", self.sigma_cp[index], "MPa", _EC2 + "6.2.2(1)")
        main_term = f"{pier.shear_coefficient:g}/{{γc}}·{{k}}·(100·{{ρl}}·{{fck}})^(1/3)"
        formula = f"max(max({main_term}, 0.035·{{k}}^1.5·√({{fck}})) + {rules.AXIAL_GAIN}·{{σcp}}, 0)"
        w.add("vRd,c", formula, self.concrete_shear_stress[index], "MPa", _EC2 + "(6.2)")
        w.add("ν", "0.6·(1 − {fck}/250)", rules.strength_reduction(material.fck), "", _EC2 + "(6.6N)")
        w.add("αcw", "1, or less with tendons under a high stress", self.alpha_cw[index], "", _EC2 + "6.2.3(3)")
        formula = "1000·min({vRd,c}, 0.5·{αcw}·{ν}·{fcd})·{bw}·{d}"
        w.add("VRd,c", formula, self.VRdc[index], "kN", _EC2 + "6.2.2")

        w.add("b1", "the web's width per leg or cross-tie", self.web.width_per_leg[level], "m")
        w.add("Ah,min", "20000·0.08·√({fck})/{fyk}·{b1}", self.min_reinforcement[level], "cm²/m", _EC2 + "(9.5N)")
        VRd = self.resistance(horizontal)[index]
        if horizontal[level] < self.min_reinforcement[level]:
            w.add("VRd", "{VRd,c}", VRd, "kN", "Ah is under Ah,min, so it does not count")
            return
        cot_theta, VRds, VRdmax = (np.asarray(values)[index] for values in self._truss(horizontal))
        w.add("Asw/s", "{n}·{Ah}/20000", horizontal[level] * self._links_per_cm2[level], "m²/m")
        w.add("z", "0.9·{d}", self.web.lever_arm[level], "m", _EC2 + "6.2.3(1)")
        balanced = "{bw}·{αcw}·{ν}·{fcd}/({Asw/s}·{fyd}) − 1"  # This is cot²θ where VRd,s equals VRd,max.
        w.add("cot θ", f"min(√(max({balanced}, 1)), {pier.max_cot_theta:g})", cot_theta, "", _EC2 + "(6.7N)")
        w.add("VRd,s", "1000·{Asw/s}·{z}·{fyd}·{cot θ}", VRds, "kN", _EC2 + "(6.8)")
        w.add("VRd,max", "1000·{αcw}·{bw}·{z}·{ν}·{fcd}/({cot θ} + 1/{cot θ})", VRdmax, "kN", _EC2 + "(6.9)")
        w.add("VRd", "max({VRd,c}, min({VRd,s}, {VRd,max}))", VRd, "kN", _EC2 + "6.2.1")
