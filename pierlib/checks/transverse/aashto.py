"""Moment magnification and the biaxial check of the AASHTO LRFD specifications of 1994. Units are m, kN and MPa."""

import numpy as np

from pierlib.checks.transverse.first_order import BOW, LEVELS, Action, Beyond, profile_of, spread, stiffness_share
from pierlib.checks.transverse.flexible_base import factored_tilt, length_gain, rocking_moment, softest_spring
from pierlib.checks.working import Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.model import Pier
from pierlib.section.codes.aashto import EDITION, PHI_COMPRESSION, AashtoResistance, block_laws, concrete_modulus
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE, Resistance

_MAX_SLENDER = 100  # KL/r


class Aashto:
    """The rules for one pier with its bars' area at each level."""

    method = "moment_magnification"

    def __init__(self, pier: Pier, steel_area: np.ndarray) -> None:
        self.pier, self.profile, self.steel_area, self.material = pier, profile_of(pier), steel_area, pier.material
        self.length = pier.transverse_length_factor * pier.height_m * length_gain(pier)

    def resistance(self, level: int, steel_area: float) -> AashtoResistance:
        return AashtoResistance.of(self.profile.geometry[level], self.material, steel_area, self.pier.confinement)

    def unreduced_resistance(self, level: int, steel_area: float) -> AashtoResistance:
        """Without φw, for a resistance that stands for a demand: a slender wall must not lower that."""
        geometry, confinement = self.profile.geometry[level], self.pier.confinement or "ties"
        return AashtoResistance(geometry, block_laws(self.material), steel_area, self.material, confinement, 1.0)

    def added_moments(self, action: Action, w: Working) -> np.ndarray:
        """What magnification adds to the first-order moment at each level."""
        try:
            wall_factor(max(map(wall_slenderness, self.profile.geometry)))
        except ValueError as too_slender:
            raise Beyond("out_of_range", str(too_slender)) from None
        pier, load = self.pier, max(float(action.load[0]), 0.0)
        tilting, first = load * factored_tilt(pier) * pier.height_m, "{M0}"
        if pier.foundation_tilt:
            w.add("θ0", "the foundation's factored tilt", factored_tilt(pier), "rad")
            w.add("Mθ", "max({N0}, 0)·{θ0}·{L}", tilting, "kNm")
            first = "({M0} + {Mθ})"
        second, formula = (self._magnifier(action, w) - 1) * (action.largest + tilting), "({δ} − 1)·" + first
        if load and softest_spring(pier) < np.inf:  # a stocky pier is not magnified, but its foundation still turns
            second = max(second, rocking_moment(pier, load, action.largest + tilting))
            formula = f"max({formula}, {first}·{{N0}}·{{L}}/({{kθ}} − {{N0}}·{{L}}))"
        w.add("M2", formula, second, "kNm", EDITION)
        return tilting * spread(pier, 1 - LEVELS) + second * spread(pier, BOW)

    def design_moment(self, action: Action, level: int, added: float, w: Working) -> float:
        """The magnified moment at a level; the working gains the hollow walls' factor there too."""
        if slenderness := wall_slenderness(self.profile.geometry[level]):
            w.add("λw", "the most slender wall's clear width over its thickness", slenderness, "", EDITION)
            formula = "max(min(1 − 0.025·({λw} − 15), 1), 0.75)"
            w.add("φw", formula, wall_factor(slenderness), "", f"{EDITION}; on every resistance")
        moment = abs(float(action.moment[level])) + added
        shape = "·cos(π·{x}/(2·{L}))" if spread(self.pier, BOW) is BOW else ""
        tilting = " + {Mθ}" + ("·(1 − {x}/{L})" if shape else "") if self.pier.foundation_tilt else ""
        w.add("MEd,t", "{M0(x)} + {M2}" + shape + tilting, moment, "kNm", "across the deck")
        return moment

    def _magnifier(self, action: Action, w: Working) -> float:
        """δ = Cm/(1 − Pu/(φ·Pc)) ≥ 1; or 1 where the pier is stocky enough."""
        pier, p = self.pier, self.profile
        radius = np.sqrt(p.inertia[0] / p.area[0] * min(stiffness_share(p.inertia / p.area), 1.0))
        w.add("r", "the mean radius of gyration" if pier.is_tapered else "√({I}/{Ac})", radius, "m")
        slenderness, limit, Cm = self.length / radius, 22.0, 1.0
        w.add("KL/r", "{l0}/{r}", slenderness, "", EDITION)
        if slenderness > _MAX_SLENDER:
            reason = f"KL/r is {slenderness:.0f}, over the {_MAX_SLENDER} of {EDITION}; give the loads as live_loads"
            raise Beyond("out_of_range", reason)
        if pier.braced:
            lesser, greater = sorted(action.moment[[0, -1]], key=abs)
            ends = lesser / greater if greater and not action.combination.transverse_wind_kN_m else 1.0
            w.add("ψ", "the lesser end moment over the greater; 1 with a load between", ends)
            limit, Cm = 34 - 12 * ends, max(0.6 + 0.4 * ends, 0.4)
        w.add("limit", "34 − 12·{ψ}" if pier.braced else "not braced", limit, "", EDITION)
        if slenderness < limit and pier.bent_load_ratio is None:
            w.add("δ", "KL/r is under the limit", 1.0, "", EDITION)
            return 1.0
        w.add("Cm", "max(0.6 + 0.4·{ψ}, 0.4)" if pier.braced else "not braced", Cm, "", EDITION)
        ratio, formula = action.load[0] / self._buckling_load(action, w), "{N0}/{Pc}"
        if pier.bent_load_ratio is not None:  # the bent steadies a column against sway, not against bowing
            ratio = max(pier.bent_load_ratio, ratio / pier.transverse_length_factor**2)
            formula = f"max({pier.bent_load_ratio:g}, {{N0}}/{{Pc}}/{pier.transverse_length_factor:g}²)"
        w.add("Pu/Pc", formula, ratio)
        if ratio >= PHI_COMPRESSION:
            raise Beyond("stability", f"the load reaches φ·Pc across the deck: Pu/Pc is {ratio:.2f}")
        magnifier = max(Cm / (1 - ratio / PHI_COMPRESSION), 1.0)
        w.add("δ", f"max({{Cm}}/(1 − {{Pu/Pc}}/{PHI_COMPRESSION}), 1)", magnifier, "", EDITION)
        return float(magnifier)

    def _buckling_load(self, action: Action, w: Working) -> float:
        """Pc = π²·EI/(KL)², in kN."""
        p, Ec, Es = self.profile, concrete_modulus(self.material), self.material.Es
        w.known["Es"] = Es
        w.add("Ec", "the concrete's modulus", Ec, "MPa")
        lasting = min(action.lasting / action.largest, 1.0) if action.largest else 1.0
        w.add("βd", "min({M,perm}/{M0}, 1)" if action.largest else "no moment", lasting, "", EDITION)
        rigidity = Ec * p.inertia / 5 + Es * self.steel_area * p.steel_inertia
        formula = "({Ec}·{I}/5 + {Es}·{As}·{is}²)"
        if self.pier.shape_at().faces == 2:  # a hollow pier takes the code's other EI where that is greater
            rigidity = np.maximum(rigidity, Ec * p.inertia / 2.5)
            formula = "max({Ec}·{I}/5 + {Es}·{As}·{is}², {Ec}·{I}/2.5)"
        stiffness = KPA_PER_MPA * rigidity / (1 + lasting)
        w.add("EI", f"1000·{formula}/(1 + {{βd}})", stiffness[0], "kNm²", EDITION)
        share = min(stiffness_share(stiffness), 1.0)
        w.add("kEI", "the mean of 1/EI, weighted by cos²(πx/2L), as a factor on EI", share, "", "up the height")
        buckling = float(np.pi**2 * share * stiffness[0] / self.length**2)
        w.add("Pc", "π²·{kEI}·{EI}/{l0}²", buckling, "kN", EDITION)
        return buckling

    def is_separate(self, level: int, across: float, along: float, w: Working) -> bool:
        return not (across and along)

    def interaction(
        self, level: int, section: Resistance, load: float, moments: np.ndarray, resistances: np.ndarray, w: Working
    ) -> float:
        """What must not exceed 1 under both moments. Both pairs are transverse, then longitudinal."""
        assert isinstance(section, AashtoResistance)
        if self.pier.diameter_m:
            total, formula = np.hypot(*moments / resistances), "√(({MEd,t}/{MRd,t})² + ({MEd,l}/{MRd,l})²)"
        elif load < PHI_COMPRESSION * section.light_load:
            total, formula = (moments / resistances).sum(), "{MEd,t}/{MRd,t} + {MEd,l}/{MRd,l}"
        else:
            across = section.load_at(moments[0] / load, TRANSVERSE)
            along = section.load_at(moments[1] / load, LONGITUDINAL)
            centric = section.centric_resistance
            w.add("Pt", "φ·Pn at the eccentricity MEd,t/N alone", across, "kN", EDITION)
            w.add("Pl", "φ·Pn at the eccentricity MEd,l/N alone", along, "kN", EDITION)
            factors = "φw·φ" if section.wall_factor < 1 else "φ"
            w.add("φPo", factors + "·(0.85·f'c·(Ag − As) + As·fy)", centric, "kN", EDITION)
            total = load * (1 / across + 1 / along - 1 / centric) if across and along else np.inf
            formula = "{N}·(1/{Pt} + 1/{Pl} − 1/{φPo})"
        w.add("Σ", formula, total, "", EDITION)
        return float(total)
