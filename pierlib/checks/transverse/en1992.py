"""Transverse design moments and the biaxial check of EN 1992-1-1:2004 5.8, and of FIP 1996. Units are m, kN and MPa."""

import numpy as np

from pierlib.checks.axial import min_eccentricity
from pierlib.checks.transverse.first_order import BOW, LEVELS, Action, Beyond, profile_of, spread, stiffness_share
from pierlib.checks.transverse.flexible_base import factored_tilt, length_gain, rocking_moment, softest_spring
from pierlib.checks.working import Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.actions import WEIGHT_SHARE
from pierlib.pier.ageing import ageing
from pierlib.pier.model import Pier
from pierlib.section.resistance import Resistance, section_laws

_EC2 = "EN 1992-1-1 "
_GAMMA_CE = 1.2


class En1992:
    """The rules for one pier with its bars' area at each level."""

    def __init__(self, pier: Pier, steel_area: np.ndarray) -> None:
        self.pier, self.profile, self.steel_area = pier, profile_of(pier), steel_area
        self.method = pier.transverse_method or "nominal_curvature"
        self.material, self.length = pier.material, pier.transverse_length_factor * pier.height_m
        if self.method != "fip_1996":  # whose eccentricity is given, so that the base's rotation is added to it
            self.length *= length_gain(pier)
        self._slenderness_gain = length_gain(pier, across=False) / length_gain(pier)
        self._laws = section_laws(self.material, pier.shape_at(), "design")
        self._concrete_force = KPA_PER_MPA * self.material.design_strength * self.profile.area
        self._steel_force = KPA_PER_MPA * self.material.fyd * steel_area

    def resistance(self, level: int, steel_area: float) -> Resistance:
        return Resistance(self.profile.geometry[level], self._laws, steel_area)

    def added_moments(self, action: Action, w: Working) -> np.ndarray:
        """What the imperfection and the deflection add to the first-order moment at each level."""
        pier, m = self.pier, self.material
        w.known |= {"θ": pier.lean, "fck": m.fck}
        w.add(
            "fcd",
            f"{m.alpha_cc * m.properties.eta_cc:.4g}·{{fck}}/{m.gamma_c:g}",
            m.design_strength,
            "MPa",
            _EC2 + "3.1.6",
        )
        w.add("fyd", f"{m.fyk:g}/{m.gamma_s:g}", m.fyd, "MPa", _EC2 + "3.2.7")
        if action.load[0] <= 0:
            w.add("M2", "none: tension straightens the pier", 0.0, "kNm")
            return np.zeros_like(LEVELS)
        offset = pier.lean * self.length / 2 + factored_tilt(pier) * pier.height_m
        if pier.foundation_tilt:
            w.add("θ0", "the foundation's factored tilt", factored_tilt(pier), "rad")
        w.add("ei", "{θ}·{l0}/2" + (" + {θ0}·{L}" if pier.foundation_tilt else ""), offset, "m", _EC2 + "5.2(7)")
        swaying = max(action.top_load + WEIGHT_SHARE * action.weight_factor * self.profile.weight[0], 0.0)
        formula = f"{{N,top}} + {WEIGHT_SHARE}·{{γG}}·{{W}}" if swaying else "none, as the top is lifted"
        w.add("N2", formula, swaying, "kN", "the load that sways with the top")
        if self.method == "fip_1996":
            second = swaying * self._given_eccentricity(w)
            w.add("M2", "{N2}·{e2}", second, "kNm", "FIP 1996")
        else:
            second = self._second_order(action, offset, swaying, w)
        if softest_spring(pier) < np.inf:
            second = self._on_spring(action.largest + action.load[0] * offset, second, swaying, w)
        return np.maximum(action.load, 0) * offset * spread(pier, 1 - LEVELS) + second * spread(pier, BOW)

    def _on_spring(self, first: float, second: float, swaying: float, w: Working) -> float:
        """M2. A longer l0 does nothing where the nominal curvature vanishes, so the base's own rotation is a floor."""
        w.known["kθ"] = softest_spring(self.pier)
        if self.method == "fip_1996":
            second += rocking_moment(self.pier, swaying, first + second)
            formula = "{M2} + ({M0} + {N0}·{ei} + {M2})·{N2}·{L}/({kθ} − {N2}·{L})"
        else:
            second = max(second, rocking_moment(self.pier, swaying, first))
            formula = "max({M2}, {M0Ed}·{N2}·{L}/({kθ} − {N2}·{L}))"
        w.add("M2", formula, second, "kNm", "with the foundation's rotation")
        return second

    def design_moment(self, action: Action, level: int, added: float, w: Working) -> float:
        least = min_eccentricity(self.profile.width[level])
        w.add("b(x)", "the section's size across the deck there", self.profile.width[level], "m")
        w.add("e0", "max({b(x)}/30, 0.02)", least, "m", _EC2 + "6.1(4)")
        is_free = spread(self.pier, BOW) is BOW
        terms = "{N}·{ei}·(1 − {x}/{L}) + {M2}·cos(π·{x}/(2·{L}))" if is_free else "{N}·{ei} + {M2}"
        if action.load[level] <= 0:  # a lean takes nothing off the moment
            terms = terms.partition(" + ")[2]
        moment = max(abs(action.moment[level]) + added, action.load[level] * least)
        w.add("MEd,t", f"max({{M0(x)}} + {terms}, {{N}}·{{e0}})", moment, "kNm", "across the deck")
        return float(moment)

    def _given_eccentricity(self, w: Working) -> float:
        curvature, eccentricity = self.pier.second_order_curvature_per_m, self.pier.second_order_eccentricity_m
        if curvature is None:
            w.add("e2", "as given", eccentricity or 0.0, "m")
            return eccentricity or 0.0
        w.add("1/r", "as given", curvature, "1/m")
        w.add("e2", "{1/r}·{l0}²/10", curvature * self.length**2 / 10, "m", "FIP 1996")
        return curvature * self.length**2 / 10

    def _second_order(self, action: Action, offset: float, swaying: float, w: Working) -> float:
        p = self.profile
        first = action.largest + action.load[0] * offset
        w.add("M0Ed", "{M0} + {N0}·{ei}", first, "kNm", _EC2 + "5.8.8.2")
        w.known |= {"φ": (phi := ageing(self.pier).creep_coefficient), "N,perm": self.pier.permanent_load_kN}
        lasting = action.lasting + (self.pier.permanent_load_kN + p.weight[0]) * offset
        w.add("M0Eqp", "{M,perm} + ({N,perm} + {W})·{ei}", lasting, "kNm", _EC2 + "5.8.4")
        creep, even = phi, 0.0
        if first > 0:
            creep, even = phi * min(lasting / first, 1), abs(action.moment[-1]) / first
        w.add("φef", "{φ}·min({M0Eqp}/{M0Ed}, 1)" if first else "{φ}", creep, "", _EC2 + "(5.19)")
        w.add("s", "|{M,top}|/{M0Ed}" if first else "no moment", even, "", "the share that is constant")
        slenderness = self.length / np.sqrt(p.inertia[0] / p.area[0])
        w.add("λ", "{l0}/√({I}/{Ac})", slenderness, "", _EC2 + "(5.14)")
        w.add("n", "{N0}/(1000·{Ac}·{fcd})", action.load[0] / self._concrete_force[0], "", _EC2 + "5.8.3.1")
        if self.method == "nominal_stiffness":
            buckling = self._buckling_load(action, slenderness, creep, w)
            if swaying >= buckling:
                raise Beyond(
                    "stability", f"the load reaches the nominal buckling load across the deck, {buckling:.0f} kN"
                )
            beta = np.pi**2 * (even / 8 + (1 - even) / 12)
            w.add("β", "π²·({s}/8 + (1 − {s})/12)", beta, "", _EC2 + "(5.29)")
            second = first * beta * swaying / (buckling - swaying)
            w.add("M2", "{M0Ed}·{β}·{N2}/({NB} − {N2})", second, "kNm", _EC2 + "(5.28)")
            return float(second)
        curvature, c = self._curvature(action, slenderness, creep, w), 1 / (even / 8 + (1 - even) / 10)
        w.add("c", "1/({s}/8 + (1 − {s})/10)", c, "", _EC2 + "5.8.8.2(4)")
        eccentricity = curvature * self.length**2 / c
        w.add("e2", "{1/r}·{l0}²/{c}", eccentricity, "m", _EC2 + "5.8.8.2(3)")
        w.add("M2", "{N2}·{e2}", swaying * eccentricity, "kNm", _EC2 + "(5.33)")
        return float(swaying * eccentricity)

    def _buckling_load(self, action: Action, slenderness: float, creep: float, w: Working) -> float:
        p, m = self.profile, self.material
        w.known |= {"Ecm": m.Ec, "Es": m.Es}
        k2 = np.clip(action.load / self._concrete_force * slenderness / 170, 0, 0.2)
        Kc = np.sqrt(m.fck / 20) * k2 / (1 + creep)
        w.add("Kc", "√({fck}/20)·min({n}·{λ}/170, 0.2)/(1 + {φef})", Kc[0], "", _EC2 + "(5.22)")
        stiffness = KPA_PER_MPA * (Kc * m.Ec / _GAMMA_CE * p.inertia + m.Es * self.steel_area * p.steel_inertia)
        w.add(
            "EI",
            f"1000·({{Kc}}·{{Ecm}}/{_GAMMA_CE}·{{I}} + {{Es}}·{{As}}·{{is}}²)",
            stiffness[0],
            "kNm²",
            _EC2 + "(5.21)",
        )
        share = min(stiffness_share(stiffness), 1.0)
        w.add("kEI", "the mean of 1/EI, weighted by cos²(πx/2L), as a factor on EI", share, "", "up the height")
        buckling = np.pi**2 * share * stiffness[0] / self.length**2
        w.add("NB", "π²·{kEI}·{EI}/{l0}²", buckling, "kN", _EC2 + "5.8.7.3")
        return float(buckling)

    def _curvature(self, action: Action, slenderness: float, creep: float, w: Working) -> float:
        p, m = self.profile, self.material
        w.known["Es"] = m.Es
        omega, n = self._steel_force / self._concrete_force, action.load / self._concrete_force
        w.add("ω", "{As}·{fyd}/({Ac}·{fcd})", omega[0], "", _EC2 + "5.8.8.3(3)")
        Kr = np.clip((1 + omega - n) / (0.6 + omega), 0, 1)
        w.add("Kr", "min(max((1 + {ω} − {n})/(0.6 + {ω}), 0), 1)", Kr[0], "", _EC2 + "(5.36)")
        Kphi = max(1 + (0.35 + m.fck / 200 - slenderness / 150) * creep, 1)
        w.add("Kφ", "max(1 + (0.35 + {fck}/200 − {λ}/150)·{φef}, 1)", Kphi, "", _EC2 + "(5.37)")
        depth = p.width / 2 + np.sqrt(p.steel_inertia)
        w.add("d", "{b}/2 + {is}", depth[0], "m", _EC2 + "(5.35)")
        curvature, formula, gain = Kr * Kphi * m.fyd / m.Es / (0.45 * depth), "{Kr}·{Kφ}·{fyd}/{Es}/(0.45·{d})", 1.0
        if self.pier.is_tapered and curvature[0] > 0:
            weights = BOW * (1 - LEVELS)
            gain = max(float(np.trapezoid(weights * curvature) / np.trapezoid(weights) / curvature[0]), 1.0)
            w.add("kr", "the mean of 1/r, weighted by (1 − x/L)·cos(πx/2L), as a factor", gain, "", "for the taper")
            formula = "{kr}·" + formula
        w.add("1/r", formula, gain * curvature[0], "1/m", _EC2 + "(5.34)")
        return float(gain * curvature[0])

    def is_separate(self, level: int, across: float, along: float, w: Working) -> bool:
        """Whether 5.8.9(3) lets each direction be checked alone. FIP 1996 has no such relief."""
        if self.method == "fip_1996":
            return False
        pier, p = self.pier, self.profile
        radii = np.sqrt(p.inertia[level] / p.inertia_along[level])
        w.add("it/il", "the radii of gyration, across over along the deck", radii)
        slenderness = pier.longitudinal_length_factor / pier.transverse_length_factor * self._slenderness_gain * radii
        factors = f"{pier.longitudinal_length_factor:g}/{pier.transverse_length_factor:g}"
        if self._slenderness_gain != 1:
            w.add("kl", "what the springs do to l0, along over across the deck", self._slenderness_gain)
            factors += "·{kl}"
        w.add("λl/λt", factors + "·{it/il}", slenderness, "", _EC2 + "(5.38a): 0.5 to 2")
        lesser, greater = sorted((across, along * radii))
        formula = "min({MEd,t}, {MEd,l}·{it/il})/max({MEd,t}, {MEd,l}·{it/il})"
        w.add("e,rel", formula, lesser / greater if greater else 0.0, "", _EC2 + "(5.38b): up to 0.2")
        return bool(0.5 <= slenderness <= 2 and lesser <= 0.2 * greater)

    def interaction(
        self, level: int, section: Resistance, load: float, moments: np.ndarray, resistances: np.ndarray, w: Working
    ) -> float:
        """The left side of eq. 5.39. Both pairs are transverse, then longitudinal."""
        pier, clause = self.pier, _EC2 + "5.8.9(4)"
        if pier.biaxial_exponent:
            w.add("a", "as given", exponent := pier.biaxial_exponent)
        elif self.method == "fip_1996" or pier.shape == "polygon":
            w.add("a", "safe for any section", exponent := 1.0, "", "FIP 1996")
        elif pier.diameter_m:
            w.add("a", "for a round section", exponent := 2.0, "", clause)
        else:
            squash = self._concrete_force[level] + self._steel_force[level]
            w.add("Ac(x)", "the section's area there", self.profile.area[level], "m²")
            w.add("N/NRd", "{N}/(1000·({Ac(x)}·{fcd} + {As(x)}·{fyd}))", load / squash, "", clause)
            exponent = float(np.interp(load / squash, (0.1, 0.7, 1.0), (1.0, 1.5, 2.0)))
            w.add("a", "1, 1.5 and 2 at N/NRd = 0.1, 0.7 and 1, and straight between", exponent, "", clause)
        total = float(((moments / resistances) ** exponent).sum())
        w.add("Σ", "({MEd,t}/{MRd,t})^{a} + ({MEd,l}/{MRd,l})^{a}", total, "", _EC2 + "(5.39)")
        return total
