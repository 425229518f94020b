"""A pier's shear resistance by ATC-32, which applies where the pier's transverse code is AASHTO LRFD 1994.

Units are m, kN and MPa. Horizontal reinforcement is in cm² per metre of height, for both faces together.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierlib.checks.shear.web import Web
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Working
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.codes import aashto_shear as rules
from pierlib.section.codes.aashto_shear import CLAUSE, PHI_SHEAR
from pierlib.section.codes.en1992_shear import Values


@dataclass(frozen=True, eq=False)
class AashtoShear:
    """A pier's shear resistance φ·(Vc + Vs) in one direction, by ATC-32.

    `axial_load` is in kN, with a row for each load case and a column for each relative height of `LEVELS`.
    Every result that depends on the axial load has that shape too.
    """

    pier: Pier
    web: Web
    axial_load: np.ndarray

    clause = CLAUSE

    @property
    def _is_solid_standard_shape(self) -> bool:
        """Whether the section is a solid rectangle or circle, whose effective area in shear is 0.8·Ag (ATC-32).

        A hollow section or a polygon carries shear only in its web, so it counts the web's area bw·d instead.
        """
        return not (shaft_of(self.pier).is_hollow or self.pier.is_polygon)

    @cached_property
    def shear_area(self) -> np.ndarray:
        """The effective area Ae in m² at each height, over which the concrete resists shear (ATC-32).

        It is 0.8 of the gross area for a solid rectangle or circle, and the web's area bw·d for any other section.
        """
        if self._is_solid_standard_shape:
            return rules.solid_shear_area(self.web.area)
        return rules.hollow_shear_area(self.web.width, self.web.effective_depth)

    @cached_property
    def is_in_hinge(self) -> np.ndarray:
        """Whether each checked height lies in the plastic hinge at the base, where the concrete carries less shear."""
        return rules.is_in_hinge(LEVELS * self.pier.height_m, self.web.overall_depth[0])

    @cached_property
    def concrete_shear(self) -> np.ndarray:
        """The nominal shear Vc that the concrete carries, in kN, for each load case and height (ATC-32)."""
        fc = self.pier.material.fck
        return rules.concrete_shear(fc, self.axial_load, self.web.area, self.shear_area, self.is_in_hinge)

    @cached_property
    def max_steel_shear(self) -> np.ndarray:
        """The limit in kN on the shear Vs of the horizontal bars, at each height. Beyond it the concrete crushes."""
        return rules.max_steel_shear(self.pier.material.fck, self.shear_area)

    @cached_property
    def _steel_shear_per_cm2(self) -> np.ndarray:
        """The shear Vs in kN that 1 cm²/m of horizontal reinforcement carries, at each height (ATC-32).

        Vs is proportional to the reinforcement, so this rate converts an amount of bars to a resistance, and back.
        The 1 cm²/m is for two faces together: those of a wall, or two opposite sides of a solid section.
        So each leg of a tie or hoop has half of it.
        A hoop's diameter is taken as that of the ring of vertical bars, which is a little on the safe side.
        """
        shaft, web, fy = shaft_of(self.pier), self.web, self.pier.material.fyk
        leg_area = M2_PER_CM2 / 2  # in m² per metre of height, so the bars are taken as 1 m apart
        if shaft.is_round:
            hoops = 2 if shaft.is_hollow else 1  # A tube has one at each face of its wall.
            return hoops * rules.spiral_shear(leg_area, fy, web.ring_diameter, pitch=1.0)
        return rules.tie_shear(web.legs * leg_area, fy, web.effective_depth, spacing=1.0)

    @property
    def crushing_resistance(self) -> np.ndarray:
        """The shear resistance in kN with unlimited horizontal reinforcement. A larger shear crushes the concrete.

        The check uses it to tell a pier that needs more horizontal bars from one that needs a larger section.
        """
        return self.resistance(np.inf)

    def required_reinforcement(self, shear: np.ndarray) -> np.ndarray:
        """Return the horizontal reinforcement in cm²/m that a design shear in kN requires, by ATC-32.

        It is zero where the concrete alone carries the shear.
        Where the concrete would crush, it is the largest amount that still adds to the resistance.
        """
        steel_shear = rules.required_steel_shear(shear, self.concrete_shear)
        return np.minimum(steel_shear, self.max_steel_shear) / self._steel_shear_per_cm2

    def resistance(self, horizontal: Values) -> np.ndarray:
        """Return the shear resistance φ·(Vc + Vs) of ATC-32 in kN, with `horizontal` cm²/m of horizontal bars.

        It is the concrete's part Vc plus the bars' part Vs, times the resistance factor φ.
        The design shear is verified against it, in each load case and at each height.
        """
        steel_shear = horizontal * self._steel_shear_per_cm2
        return rules.shear_resistance(self.concrete_shear, steel_shear, self.pier.material.fck, self.shear_area)

    def write_resistance(self, w: Working, case: int, level: int, horizontal: np.ndarray) -> None:
        """Record in `w` the calculation sheet's steps for the shear resistance by ATC-32, so that it can be checked.

        The steps are for one load case, with the index `case`, and one height, with the index `level` into `LEVELS`.
        `horizontal` is the horizontal reinforcement in cm²/m at each height.
        The formulas name N, Ac, bw, d, n and Ah, and Dr if the section is round, so `w` must already hold those.
        """
        material, index = self.pier.material, (case, level)
        w.add("f'c", "the concrete's strength", material.fck, "MPa")
        w.add("fy", "the steel's yield strength", material.fyk, "MPa")
        w.add("Ae", "0.8·{Ac}" if self._is_solid_standard_shape else "{bw}·{d}", self.shear_area[level], "m²", CLAUSE)
        hinge_factor = 0.5 if self.is_in_hinge[level] else 1.0
        w.add("a", "0.5 within 1.5 section depths of the base, otherwise 1", hinge_factor, "", CLAUSE)
        axial_term = "{N}/(1000·{Ac})/" + ("13.8" if self.axial_load[index] >= 0 else "3.45")
        w.add("Vc", f"165·max({{a}} + {axial_term}, 0)·√({{f'c}})·{{Ae}}", self.concrete_shear[index], "kN", CLAUSE)
        formula = "{n}·{Ah}·{fy}·" + ("{Dr}" if shaft_of(self.pier).is_round else "{d}") + "/20"
        w.add("Vs", formula, horizontal[level] * self._steel_shear_per_cm2[level], "kN", CLAUSE)
        w.add("Vs,max", "660·√({f'c})·{Ae}", self.max_steel_shear[level], "kN", CLAUSE)
        formula = f"{PHI_SHEAR}·({{Vc}} + min({{Vs}}, {{Vs,max}}))"
        w.add("VRd", formula, self.resistance(horizontal)[index], "kN", CLAUSE)
