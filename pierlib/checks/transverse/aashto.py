"""Moment magnification and the biaxial check of the AASHTO LRFD specifications of 1994. Units are m, kN and MPa."""

import numpy as np

from pierlib.checks.transverse.first_order import (
    COSINE_SHAPE,
    LEVELS,
    FirstOrderActions,
    NoDesignMoment,
    equivalent_stiffness_ratio,
    moment_distribution,
    section_properties,
)
from pierlib.checks.transverse.flexible_base import (
    factored_tilt,
    length_factor_of_spring,
    moment_from_base_rotation,
    softest_spring,
)
from pierlib.checks.working import Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.model import Pier
from pierlib.section.codes.aashto import EDITION, PHI_COMPRESSION, AashtoResistance, block_laws, concrete_modulus
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE, Resistance

_MAX_SLENDERNESS = 100  # The code allows moment magnification up to this KL/r.


class AashtoMethod:
    """The simplified method of AASHTO LRFD 1994 for one pier: its design moments across the deck, and its resistance.

    `steel_area` is the vertical reinforcement in m² at each relative height of `LEVELS`.
    """

    method = "moment_magnification"

    def __init__(self, pier: Pier, steel_area: np.ndarray) -> None:
        """Find the pier's sections, and its effective length KL across the deck in m, which sets its buckling load.

        A flexible foundation lengthens KL.
        """
        self.pier, self.material = pier, pier.material
        self.sections, self.steel_area = section_properties(pier), steel_area
        self.effective_length = pier.transverse_length_factor * pier.height_m * length_factor_of_spring(pier)

    def resistance(self, level: int, steel_area: float) -> AashtoResistance:
        """Return the factored resistance to N and M of the section at `LEVELS[level]`, with `steel_area` m² of bars.

        The design moments are verified against it.
        It includes AASHTO's resistance factor φ, and the reduction φw for the slender walls of a hollow section.
        """
        return AashtoResistance.of(self.sections.geometry[level], self.material, steel_area, self.pier.confinement)

    def unreduced_resistance(self, level: int, steel_area: float) -> AashtoResistance:
        """Return the factored resistance of the section at `LEVELS[level]`, without the reduction φw for slender walls.

        A section yields under the deck's displacement, so this resistance caps the moment that the displacement causes.
        It thus acts as a demand, which a slender wall must not lower.
        `steel_area` is the vertical reinforcement, in m².
        """
        geometry, confinement = self.sections.geometry[level], self.pier.confinement or "ties"
        return AashtoResistance(geometry, block_laws(self.material), steel_area, self.material, confinement, 1.0)

    def added_moments(self, actions: FirstOrderActions, w: Working) -> np.ndarray:
        """Return the moment in kNm that magnification and the foundation's tilt add across the deck, at each height.

        Magnification is AASHTO's estimate of second order: it adds (δ − 1) times the largest first-order moment.
        The design moment is the first-order moment plus this result. `w` records the calculation sheet's steps.
        `NoDesignMoment` is raised if the pier buckles, or if the pier or one of its walls is too slender for the code.
        """
        try:
            wall_factor(max(map(wall_slenderness, self.sections.geometry)))
        except ValueError as too_slender:
            raise NoDesignMoment("out_of_range", str(too_slender)) from None
        pier, load = self.pier, max(float(actions.load[0]), 0.0)
        tilt_moment, first_order_term = load * factored_tilt(pier) * pier.height_m, "{M0}"
        if pier.foundation_tilt:
            w.add("θ0", "the foundation's factored tilt", factored_tilt(pier), "rad")
            w.add("Mθ", "max({N0}, 0)·{θ0}·{L}", tilt_moment, "kNm")
            first_order_term = "({M0} + {Mθ})"
        first_order = actions.max_moment + tilt_moment
        M2, formula = (self._magnifier(actions, w) - 1) * first_order, "({δ} − 1)·" + first_order_term
        if load and softest_spring(pier) < np.inf:  # A stocky pier is not magnified, but its foundation still rotates.
            M2 = max(M2, moment_from_base_rotation(pier, load, first_order))
            formula = f"max({formula}, {first_order_term}·{{N0}}·{{L}}/({{kθ}} − {{N0}}·{{L}}))"
        w.add("M2", formula, M2, "kNm", EDITION)
        return tilt_moment * moment_distribution(pier, 1 - LEVELS) + M2 * moment_distribution(pier, COSINE_SHAPE)

    def design_moment(self, actions: FirstOrderActions, level: int, added_moment: float, w: Working) -> float:
        """Return the magnified design moment across the deck in kNm, in the section at `LEVELS[level]`.

        It is the first-order moment plus `added_moment`, which magnification and the foundation's tilt add there.
        The section's resistance is verified against it.
        `w` records the calculation sheet's steps, with the reduction φw for a hollow section's slender walls.
        """
        if slenderness := wall_slenderness(self.sections.geometry[level]):
            w.add("λw", "the most slender wall's clear width over its thickness", slenderness, "", EDITION)
            formula = "max(min(1 − 0.025·({λw} − 15), 1), 0.75)"
            w.add("φw", formula, wall_factor(slenderness), "", f"{EDITION}; on every resistance")
        moment = abs(float(actions.moment[level])) + added_moment
        is_cantilever = self.pier.is_cantilever_across
        formula = "{M0(x)} + {M2}·cos(π·{x}/(2·{L}))" if is_cantilever else "{M0(x)} + {M2}"
        if self.pier.foundation_tilt:
            formula += " + {Mθ}·(1 − {x}/{L})" if is_cantilever else " + {Mθ}"
        w.add("MEd,t", formula, moment, "kNm", "across the deck")
        return moment

    def _magnifier(self, actions: FirstOrderActions, w: Working) -> float:
        """Return AASHTO's moment magnifier δ = Cm/(1 − Pu/(φ·Pc)), which is at least 1.

        The first-order moment times δ includes second order. `w` records the calculation sheet's steps.
        δ is 1 if the slenderness KL/r is under the code's limit, unless the user gave ΣPu/ΣPc for a bent of columns.
        `NoDesignMoment` is raised if KL/r is over 100, or if the axial load reaches the reduced buckling load φ·Pc.
        """
        pier, inertia, area = self.pier, self.sections.inertia, self.sections.area
        radius = np.sqrt(inertia[0] / area[0] * min(equivalent_stiffness_ratio(inertia / area), 1.0))
        w.add("r", "the mean radius of gyration" if pier.is_tapered else "√({I}/{Ac})", radius, "m")
        slenderness, limit, Cm = self.effective_length / radius, 22.0, 1.0
        w.add("KL/r", "{l0}/{r}", slenderness, "", EDITION)
        if slenderness > _MAX_SLENDERNESS:
            reason = (
                f"the slenderness KL/r is {slenderness:.0f}, over the limit of {_MAX_SLENDERNESS} in {EDITION}; "
                "give the loads as listed live loads (live_loads)"
            )
            raise NoDesignMoment("out_of_range", reason)
        if pier.braced:
            smaller, larger = sorted(actions.moment[[0, -1]], key=abs)
            end_ratio = smaller / larger if larger and not actions.combination.transverse_wind_kN_m else 1.0
            w.add("ψ", "the smaller end moment over the larger; 1 with wind on the shaft", end_ratio)
            limit, Cm = 34 - 12 * end_ratio, max(0.6 + 0.4 * end_ratio, 0.4)
        w.add("limit", "34 − 12·{ψ}" if pier.braced else "not braced", limit, "", EDITION)
        if slenderness < limit and pier.bent_load_ratio is None:
            w.add("δ", "KL/r is under the limit", 1.0, "", EDITION)
            return 1.0
        w.add("Cm", "max(0.6 + 0.4·{ψ}, 0.4)" if pier.braced else "not braced", Cm, "", EDITION)
        load_ratio, formula = actions.load[0] / self._buckling_load(actions, w), "{N0}/{Pc}"
        if pier.bent_load_ratio is not None:  # A bent steadies a column against sway, but not between its ends.
            load_ratio = max(pier.bent_load_ratio, load_ratio / pier.transverse_length_factor**2)
            formula = f"max({pier.bent_load_ratio:g}, {{N0}}/{{Pc}}/{pier.transverse_length_factor:g}²)"
        w.add("Pu/Pc", formula, load_ratio)
        if load_ratio >= PHI_COMPRESSION:
            reason = f"the axial load reaches the buckling load φ·Pc across the deck: Pu/Pc is {load_ratio:.2f}"
            raise NoDesignMoment("stability", reason)
        magnifier = max(Cm / (1 - load_ratio / PHI_COMPRESSION), 1.0)
        w.add("δ", f"max({{Cm}}/(1 − {{Pu/Pc}}/{PHI_COMPRESSION}), 1)", magnifier, "", EDITION)
        return float(magnifier)

    def _buckling_load(self, actions: FirstOrderActions, w: Working) -> float:
        """Return AASHTO's buckling load Pc = π²·EI/(KL)² across the deck, in kN, for the moment magnifier.

        EI is (Ec·Ig/5 + Es·Is)/(1 + βd), where βd is the permanent share of the moment and allows for creep.
        A hollow pier takes the code's other value, Ec·Ig/2.5/(1 + βd), where that is greater.
        If EI varies up the height, its equivalent constant value counts, but no more than that at the base.
        `w` records the calculation sheet's steps.
        """
        sections, Ec, Es = self.sections, concrete_modulus(self.material), self.material.Es
        w.known["Es"] = Es
        w.add("Ec", "the concrete's modulus", Ec, "MPa")
        beta_d = min(actions.permanent_moment / actions.max_moment, 1.0) if actions.max_moment else 1.0
        w.add("βd", "min({M,perm}/{M0}, 1)" if actions.max_moment else "no moment", beta_d, "", EDITION)
        EI_without_creep = Ec * sections.inertia / 5 + Es * self.steel_area * sections.steel_inertia
        formula = "({Ec}·{I}/5 + {Es}·{As}·{is}²)"
        if self.pier.shape_at().faces == 2:  # The section is hollow.
            EI_without_creep = np.maximum(EI_without_creep, Ec * sections.inertia / 2.5)
            formula = "max({Ec}·{I}/5 + {Es}·{As}·{is}², {Ec}·{I}/2.5)"
        EI = KPA_PER_MPA * EI_without_creep / (1 + beta_d)
        w.add("EI", f"1000·{formula}/(1 + {{βd}})", EI[0], "kNm²", EDITION)
        ratio = min(equivalent_stiffness_ratio(EI), 1.0)
        w.add("kEI", "the mean of 1/EI, weighted by cos²(πx/2L), as a factor on EI", ratio, "", "up the height")
        Pc = float(np.pi**2 * ratio * EI[0] / self.effective_length**2)
        w.add("Pc", "π²·{kEI}·{EI}/{l0}²", Pc, "kN", EDITION)
        return Pc

    def allows_separate_checks(self, level: int, moment_across: float, moment_along: float, w: Working) -> bool:
        """Return whether bending across the deck and along it may be verified apart, with no check of biaxial bending.

        By AASHTO that is so only if one of the two moments is zero.
        `level` and `w` are not used. They are there because the method of EN 1992 needs them in the same call.
        """
        return not (moment_across and moment_along)

    def biaxial_sum(
        self, level: int, section: Resistance, load: float, moments: np.ndarray, resistances: np.ndarray, w: Working
    ) -> float:
        """Return AASHTO's measure of biaxial bending in one section, which must not exceed 1.

        It verifies the moments across and along the deck acting together.
        For a round section it is the resultant of the two ratios MEd/MRd.
        For any other it is their sum if the axial `load`, in kN, is under 0.10·φ·f'c·Ag.
        Under a larger load it is the reciprocal-load formula, N·(1/Pt + 1/Pl − 1/φPo).
        `moments` and `resistances` are in kNm, first across the deck and then along it. `w` records the steps.
        """
        assert isinstance(section, AashtoResistance)
        if self.pier.diameter_m:
            total, formula = np.hypot(*moments / resistances), "√(({MEd,t}/{MRd,t})² + ({MEd,l}/{MRd,l})²)"
        elif load < PHI_COMPRESSION * section.phi_transition_load:
            total, formula = (moments / resistances).sum(), "{MEd,t}/{MRd,t} + {MEd,l}/{MRd,l}"
        else:
            Pt = section.load_at(moments[0] / load, TRANSVERSE)
            Pl = section.load_at(moments[1] / load, LONGITUDINAL)
            centric = section.centric_resistance
            w.add("Pt", "φ·Pn at the eccentricity MEd,t/N alone", Pt, "kN", EDITION)
            w.add("Pl", "φ·Pn at the eccentricity MEd,l/N alone", Pl, "kN", EDITION)
            factors = "φw·φ" if section.wall_factor < 1 else "φ"
            w.add("φPo", factors + "·(0.85·f'c·(Ag − As) + As·fy)", centric, "kN", EDITION)
            total = load * (1 / Pt + 1 / Pl - 1 / centric) if Pt and Pl else np.inf
            formula = "{N}·(1/{Pt} + 1/{Pl} − 1/{φPo})"
        w.add("Σ", formula, total, "", EDITION)
        return float(total)
