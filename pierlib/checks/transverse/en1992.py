"""Transverse design moments and the biaxial check of EN 1992-1-1:2004 5.8, and of FIP 1996. Units are m, kN and MPa."""

import numpy as np

from pierlib.checks.axial import min_eccentricity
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
from pierlib.pier.actions import WEIGHT_SHARE
from pierlib.pier.ageing import ageing
from pierlib.pier.model import Pier
from pierlib.section.resistance import Resistance, section_laws

_EC2 = "EN 1992-1-1 "
_GAMMA_CE = 1.2  # The concrete's design modulus is Ecm/γCE.


class En1992Method:
    """A simplified method for one pier: its design moments across the deck, and its resistance.

    The method is nominal curvature (EN 1992-1-1 5.8.8), nominal stiffness (5.8.7), or that of FIP 1996.
    `steel_area` is the vertical reinforcement in m² at each relative height of `LEVELS`.
    """

    def __init__(self, pier: Pier, steel_area: np.ndarray) -> None:
        """Find what all the pier's combinations share, such as its sections and its effective length l0 in m.

        A flexible foundation lengthens l0, and so raises the second-order moment, except by FIP 1996.
        """
        self.pier, self.material = pier, pier.material
        self.sections, self.steel_area = section_properties(pier), steel_area
        self.method = pier.transverse_method or "nominal_curvature"
        self.effective_length = pier.transverse_length_factor * pier.height_m
        if self.method != "fip_1996":  # That method's deflection is given, so the base's rotation is added instead.
            self.effective_length *= length_factor_of_spring(pier)
        # The factor by which the foundation's springs lengthen l0 along the deck, over that across it.
        self._spring_length_ratio = length_factor_of_spring(pier, across=False) / length_factor_of_spring(pier)
        self._laws = section_laws(self.material, pier.shape_at(), "design")
        self._Ac_fcd = KPA_PER_MPA * self.material.design_strength * self.sections.area  # kN
        self._As_fyd = KPA_PER_MPA * self.material.fyd * steel_area  # kN

    def resistance(self, level: int, steel_area: float) -> Resistance:
        """Return the resistance to N and M of the section at `LEVELS[level]`, against which its moments are verified.

        It uses the design stress-strain laws, with fcd and fyd. `steel_area` is the vertical reinforcement, in m².
        """
        return Resistance(self.sections.geometry[level], self._laws, steel_area)

    def added_moments(self, actions: FirstOrderActions, w: Working) -> np.ndarray:
        """Return the moment in kNm that the imperfection and second order add across the deck, at each height.

        The design moment of each section is its first-order moment plus this result.
        The geometric imperfection and the foundation's tilt give the eccentricity ei (EN 1992-1-1 5.2(7)).
        The pier's simplified method gives the second-order moment M2. A pier in tension has neither.
        For M2, the pier's own weight is replaced by a load at the top that has the same second-order effect.
        `w` records the calculation sheet's steps. `NoDesignMoment` is raised if the pier buckles.
        """
        pier, material = self.pier, self.material
        w.known |= {"θ": pier.lean, "fck": material.fck}
        formula = f"{material.alpha_cc * material.properties.eta_cc:.4g}·{{fck}}/{material.gamma_c:g}"
        w.add("fcd", formula, material.design_strength, "MPa", _EC2 + "3.1.6")
        w.add("fyd", f"{material.fyk:g}/{material.gamma_s:g}", material.fyd, "MPa", _EC2 + "3.2.7")
        if actions.load[0] <= 0:
            w.add("M2", "none: tension straightens the pier", 0.0, "kNm")
            return np.zeros_like(LEVELS)
        ei = pier.lean * self.effective_length / 2 + factored_tilt(pier) * pier.height_m
        if pier.foundation_tilt:
            w.add("θ0", "the foundation's factored tilt", factored_tilt(pier), "rad")
        w.add("ei", "{θ}·{l0}/2" + (" + {θ0}·{L}" if pier.foundation_tilt else ""), ei, "m", _EC2 + "5.2(7)")
        sway_load = max(actions.top_load + WEIGHT_SHARE * actions.weight_factor * self.sections.weight_above[0], 0.0)
        formula = f"{{N,top}} + {WEIGHT_SHARE}·{{γG}}·{{W}}" if sway_load else "none, as the top is in tension"
        w.add("N2", formula, sway_load, "kN", "the equivalent load at the top")
        M0Ed = actions.max_moment + actions.load[0] * ei
        if self.method == "fip_1996":
            M2 = sway_load * self._given_eccentricity(w)
            w.add("M2", "{N2}·{e2}", M2, "kNm", "FIP 1996")
        else:
            M2 = self._second_order_moment(actions, M0Ed, ei, sway_load, w)
        if softest_spring(pier) < np.inf:
            M2 = self._with_base_rotation(M0Ed, M2, sway_load, w)
        imperfection_moments = np.maximum(actions.load, 0) * ei * moment_distribution(pier, 1 - LEVELS)
        return imperfection_moments + M2 * moment_distribution(pier, COSINE_SHAPE)

    def _with_base_rotation(self, M0Ed: float, M2: float, sway_load: float, w: Working) -> float:
        """Return the second-order moment `M2`, in kNm, corrected for the rotation of a flexible foundation.

        The rotation moves the top sideways, so the axial load adds a further moment.
        FIP 1996 keeps the effective length l0 of a rigid base, so the rotation's moment is added.
        The methods of EN 1992 already use a longer l0, but that has no effect where the nominal curvature is zero.
        So for them the rotation's moment is a lower limit.
        `M0Ed` is the first-order moment with the imperfection, in kNm.
        `sway_load` is the axial load at the top, in kN, with a share of the pier's weight.
        """
        w.known["kθ"] = softest_spring(self.pier)
        if self.method == "fip_1996":
            M2 += moment_from_base_rotation(self.pier, sway_load, M0Ed + M2)
            formula = "{M2} + ({M0} + {N0}·{ei} + {M2})·{N2}·{L}/({kθ} − {N2}·{L})"
        else:
            M2 = max(M2, moment_from_base_rotation(self.pier, sway_load, M0Ed))
            formula = "max({M2}, {M0Ed}·{N2}·{L}/({kθ} − {N2}·{L}))"
        w.add("M2", formula, M2, "kNm", "with the foundation's rotation")
        return M2

    def design_moment(self, actions: FirstOrderActions, level: int, added_moment: float, w: Working) -> float:
        """Return the design moment MEd across the deck in kNm, which the section at `LEVELS[level]` must resist.

        It is the first-order moment plus `added_moment`, which the imperfection and second order add there.
        It is at least N times the minimum eccentricity e0 (EN 1992-1-1 6.1(4)).
        `w` records the calculation sheet's steps.
        """
        e0 = min_eccentricity(self.sections.width[level])
        w.add("b(x)", "the section's size across the deck there", self.sections.width[level], "m")
        w.add("e0", "max({b(x)}/30, 0.02)", e0, "m", _EC2 + "6.1(4)")
        is_cantilever, terms = self.pier.is_cantilever_across, ["{M0(x)}"]
        if actions.load[level] > 0:  # Under tension the imperfection would reduce the moment, so it is left out.
            terms.append("{N}·{ei}·(1 − {x}/{L})" if is_cantilever else "{N}·{ei}")
        terms.append("{M2}·cos(π·{x}/(2·{L}))" if is_cantilever else "{M2}")
        moment = max(abs(actions.moment[level]) + added_moment, actions.load[level] * e0)
        w.add("MEd,t", f"max({' + '.join(terms)}, {{N}}·{{e0}})", moment, "kNm", "across the deck")
        return float(moment)

    def _given_eccentricity(self, w: Working) -> float:
        """Return the second-order eccentricity e2 of FIP 1996 in m. The axial load times e2 is the second-order moment.

        With this method pierlib does not find the deflection itself.
        The user gives either e2, or a curvature 1/r from which e2 = (1/r)·l0²/10, with the effective length l0.
        `w` records the calculation sheet's steps.
        """
        curvature = self.pier.second_order_curvature_per_m
        if curvature is None:
            e2 = self.pier.second_order_eccentricity_m or 0.0
            w.add("e2", "as given", e2, "m")
            return e2
        e2 = curvature * self.effective_length**2 / 10
        w.add("1/r", "as given", curvature, "1/m")
        w.add("e2", "{1/r}·{l0}²/10", e2, "m", "FIP 1996")
        return e2

    def _second_order_moment(
        self, actions: FirstOrderActions, M0Ed: float, ei: float, sway_load: float, w: Working
    ) -> float:
        """Return the second-order moment M2 in kNm, by nominal stiffness or curvature (EN 1992-1-1 5.8.7 or 5.8.8).

        M2 is what the axial load adds across the deck as the pier deflects, and is part of the design moment.
        `M0Ed` is the largest first-order moment in kNm, which includes the imperfection's eccentricity `ei`, in m.
        `sway_load` is the axial load at the top, in kN, with a share of the pier's weight. `w` records the steps.
        Both methods have a factor for the moment diagram's shape: 8 for a constant moment, and otherwise 10 or 12.
        It is interpolated by the constant share of `M0Ed`, which is the share that already acts at the top.
        `NoDesignMoment` is raised if the load reaches the nominal buckling load.
        """
        pier, sections, phi = self.pier, self.sections, ageing(self.pier).creep_coefficient
        w.add("M0Ed", "{M0} + {N0}·{ei}", M0Ed, "kNm", _EC2 + "5.8.8.2")
        w.known |= {"φ": phi, "N,perm": pier.permanent_load_kN}
        M0Eqp = actions.permanent_moment + (pier.permanent_load_kN + sections.weight_above[0]) * ei
        w.add("M0Eqp", "{M,perm} + ({N,perm} + {W})·{ei}", M0Eqp, "kNm", _EC2 + "5.8.4")
        phi_ef, constant_share = phi, 0.0
        if M0Ed > 0:
            phi_ef, constant_share = phi * min(M0Eqp / M0Ed, 1), abs(actions.moment[-1]) / M0Ed
        w.add("φef", "{φ}·min({M0Eqp}/{M0Ed}, 1)" if M0Ed else "{φ}", phi_ef, "", _EC2 + "(5.19)")
        w.add("s", "|{M,top}|/{M0Ed}" if M0Ed else "no moment", constant_share, "", "the moment's constant share")
        slenderness = self.effective_length / np.sqrt(sections.inertia[0] / sections.area[0])
        w.add("λ", "{l0}/√({I}/{Ac})", slenderness, "", _EC2 + "(5.14)")
        w.add("n", "{N0}/(1000·{Ac}·{fcd})", actions.load[0] / self._Ac_fcd[0], "", _EC2 + "5.8.3.1")
        if self.method == "nominal_stiffness":
            NB = self._buckling_load(actions, slenderness, phi_ef, w)
            if sway_load >= NB:
                reason = f"the axial load reaches the nominal buckling load across the deck, {NB:.0f} kN"
                raise NoDesignMoment("stability", reason)
            beta = np.pi**2 * (constant_share / 8 + (1 - constant_share) / 12)
            w.add("β", "π²·({s}/8 + (1 − {s})/12)", beta, "", _EC2 + "(5.29)")
            M2 = M0Ed * beta * sway_load / (NB - sway_load)
            w.add("M2", "{M0Ed}·{β}·{N2}/({NB} − {N2})", M2, "kNm", _EC2 + "(5.28)")
            return float(M2)
        curvature = self._nominal_curvature(actions, slenderness, phi_ef, w)
        c = 1 / (constant_share / 8 + (1 - constant_share) / 10)
        w.add("c", "1/({s}/8 + (1 − {s})/10)", c, "", _EC2 + "5.8.8.2(4)")
        e2 = curvature * self.effective_length**2 / c
        w.add("e2", "{1/r}·{l0}²/{c}", e2, "m", _EC2 + "5.8.8.2(3)")
        w.add("M2", "{N2}·{e2}", sway_load * e2, "kNm", _EC2 + "(5.33)")
        return float(sway_load * e2)

    def _buckling_load(self, actions: FirstOrderActions, slenderness: float, phi_ef: float, w: Working) -> float:
        """Return the buckling load NB across the deck in kN, from the nominal stiffness (EN 1992-1-1 5.8.7).

        The second-order moment grows without limit as the axial load nears NB.
        `phi_ef` is the effective creep ratio φef. `w` records the calculation sheet's steps.
        If EI varies up the height, its equivalent constant value counts, but no more than that at the base.
        """
        sections, material = self.sections, self.material
        w.known |= {"Ecm": material.Ec, "Es": material.Es}
        k2 = np.clip(actions.load / self._Ac_fcd * slenderness / 170, 0, 0.2)
        Kc = np.sqrt(material.fck / 20) * k2 / (1 + phi_ef)
        w.add("Kc", "√({fck}/20)·min({n}·{λ}/170, 0.2)/(1 + {φef})", Kc[0], "", _EC2 + "(5.22)")
        concrete_part = Kc * material.Ec / _GAMMA_CE * sections.inertia
        EI = KPA_PER_MPA * (concrete_part + material.Es * self.steel_area * sections.steel_inertia)
        formula = f"1000·({{Kc}}·{{Ecm}}/{_GAMMA_CE}·{{I}} + {{Es}}·{{As}}·{{is}}²)"
        w.add("EI", formula, EI[0], "kNm²", _EC2 + "(5.21)")
        ratio = min(equivalent_stiffness_ratio(EI), 1.0)
        w.add("kEI", "the mean of 1/EI, weighted by cos²(πx/2L), as a factor on EI", ratio, "", "up the height")
        NB = np.pi**2 * ratio * EI[0] / self.effective_length**2
        w.add("NB", "π²·{kEI}·{EI}/{l0}²", NB, "kN", _EC2 + "5.8.7.3")
        return float(NB)

    def _nominal_curvature(self, actions: FirstOrderActions, slenderness: float, phi_ef: float, w: Working) -> float:
        """Return the nominal curvature 1/r across the deck, in 1/m (EN 1992-1-1 5.8.8.3).

        The pier's deflection, and so its second-order moment, is estimated from this curvature at the base.
        A tapered pier may curve more higher up. Its mean curvature counts instead, if that is larger.
        That mean weights each height by its contribution to the top's deflection.
        `phi_ef` is the effective creep ratio φef. `w` records the calculation sheet's steps.
        """
        sections, material = self.sections, self.material
        w.known["Es"] = material.Es
        omega, n = self._As_fyd / self._Ac_fcd, actions.load / self._Ac_fcd
        w.add("ω", "{As}·{fyd}/({Ac}·{fcd})", omega[0], "", _EC2 + "5.8.8.3(3)")
        Kr = np.clip((1 + omega - n) / (0.6 + omega), 0, 1)
        w.add("Kr", "min(max((1 + {ω} − {n})/(0.6 + {ω}), 0), 1)", Kr[0], "", _EC2 + "(5.36)")
        Kphi = max(1 + (0.35 + material.fck / 200 - slenderness / 150) * phi_ef, 1)
        w.add("Kφ", "max(1 + (0.35 + {fck}/200 − {λ}/150)·{φef}, 1)", Kphi, "", _EC2 + "(5.37)")
        effective_depth = sections.width / 2 + np.sqrt(sections.steel_inertia)
        w.add("d", "{b}/2 + {is}", effective_depth[0], "m", _EC2 + "(5.35)")
        curvature = Kr * Kphi * material.fyd / material.Es / (0.45 * effective_depth)
        formula, taper_factor = "{Kr}·{Kφ}·{fyd}/{Es}/(0.45·{d})", 1.0
        if self.pier.is_tapered and curvature[0] > 0:
            weights = COSINE_SHAPE * (1 - LEVELS)
            taper_factor = max(float(np.trapezoid(weights * curvature) / np.trapezoid(weights) / curvature[0]), 1.0)
            description = "the mean of 1/r, weighted by (1 − x/L)·cos(πx/2L), as a factor"
            w.add("kr", description, taper_factor, "", "for the taper")
            formula = "{kr}·" + formula
        w.add("1/r", formula, taper_factor * curvature[0], "1/m", _EC2 + "(5.34)")
        return float(taper_factor * curvature[0])

    def allows_separate_checks(self, level: int, moment_across: float, moment_along: float, w: Working) -> bool:
        """Return whether each direction may be checked alone, with no check of biaxial bending (EN 1992-1-1 5.8.9(3)).

        The two slendernesses must be within a factor of 2, and one relative eccentricity at most 0.2 times the other.
        FIP 1996 never allows it. The moments are in kNm, at `LEVELS[level]`. `w` records the steps.
        """
        if self.method == "fip_1996":
            return False
        pier = self.pier
        radius_ratio = np.sqrt(self.sections.inertia[level] / self.sections.inertia_along[level])
        w.add("it/il", "the radius of gyration across the deck, over that along it", radius_ratio)
        length_ratio = pier.longitudinal_length_factor / pier.transverse_length_factor * self._spring_length_ratio
        slenderness_ratio = length_ratio * radius_ratio
        formula = f"{pier.longitudinal_length_factor:g}/{pier.transverse_length_factor:g}"
        if self._spring_length_ratio != 1:
            w.add("kl", "the springs' factor on l0 along the deck, over that across it", self._spring_length_ratio)
            formula += "·{kl}"
        w.add("λl/λt", formula + "·{it/il}", slenderness_ratio, "", _EC2 + "(5.38a): 0.5 to 2")
        smaller, larger = sorted((moment_across, moment_along * radius_ratio))
        formula = "min({MEd,t}, {MEd,l}·{it/il})/max({MEd,t}, {MEd,l}·{it/il})"
        w.add("e,rel", formula, smaller / larger if larger else 0.0, "", _EC2 + "(5.38b): up to 0.2")
        return bool(0.5 <= slenderness_ratio <= 2 and smaller <= 0.2 * larger)

    def biaxial_sum(
        self, level: int, section: Resistance, load: float, moments: np.ndarray, resistances: np.ndarray, w: Working
    ) -> float:
        """Return the sum of (MEd/MRd)^a over both directions, which must not exceed 1 (EN 1992-1-1 eq. 5.39).

        It verifies the moments across and along the deck acting together.
        The exponent a is the user's, or else the code's, which may depend on the axial `load` in kN.
        FIP 1996 and polygons use a = 1, which is safe for any section. `w` records the calculation sheet's steps.
        `moments` and `resistances` are in kNm at `LEVELS[level]`, first across the deck and then along it.
        """
        pier, clause = self.pier, _EC2 + "5.8.9(4)"
        if pier.biaxial_exponent:
            exponent = pier.biaxial_exponent
            w.add("a", "as given", exponent)
        elif self.method == "fip_1996" or pier.shape == "polygon":
            exponent = 1.0
            w.add("a", "safe for any section", exponent, "", "FIP 1996")
        elif pier.diameter_m:
            exponent = 2.0
            w.add("a", "for a round section", exponent, "", clause)
        else:
            NRd = self._Ac_fcd[level] + self._As_fyd[level]
            w.add("Ac(x)", "the section's area there", self.sections.area[level], "m²")
            w.add("N/NRd", "{N}/(1000·({Ac(x)}·{fcd} + {As(x)}·{fyd}))", load / NRd, "", clause)
            exponent = float(np.interp(load / NRd, (0.1, 0.7, 1.0), (1.0, 1.5, 2.0)))
            w.add("a", "1, 1.5 and 2 at N/NRd = 0.1, 0.7 and 1, interpolated linearly", exponent, "", clause)
        total = float(((moments / resistances) ** exponent).sum())
        w.add("Σ", "({MEd,t}/{MRd,t})^{a} + ({MEd,l}/{MRd,l})^{a}", total, "", _EC2 + "(5.39)")
        return total
