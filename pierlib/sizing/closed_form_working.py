"""The closed form of one pier, line by line. It is shown for comparison. Units are m, kN and MPa."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.working import Block, Working
from pierlib.closed_form import formulas as closed_form
from pierlib.closed_form.formulas import Loaded, LongTerm, Push, Staged
from pierlib.closed_form.solution import ClosedForm
from pierlib.pier.case import Case
from pierlib.pier.parameters import load_at_unit_PN, xi_of
from pierlib.pier.reinforcement import Steel
from pierlib.section.shapes import Box
from pierlib.sizing.data_working import write_section
from pierlib.sizing.results import Outcome

_SHAPE = "4·({Λ}/π² + (1 − {Λ})/12)"


def _displacements(w: Working, case: Case) -> None:
    pier, a = case.pier, case.actions
    w.known |= {"D": pier.distance_m, "εT": pier.eps_temperature, "κ": pier.creep_restraint}
    w.known |= {"γQ": pier.gamma_q, "Δ": pier.extra_displacement_m, "γRd·γO": pier.resistance_factor, "μ": a.friction}
    w.add("g", "{κ}·{Ce}·{φ}", a.g, "", "the pier's creep")
    w.add("z0", "{Nd}·(2·{L})²/(π²·1000·{Ecm}·{I})", a.z0, "", "the closed form needs z0 < 1")
    if a.z0 < 1:
        extra = " + {Δ}" if pier.extra_displacement_m else ""
        w.add("θ0", "the imperfection that the closed form takes", pier.closed_form_imperfection, "rad")
        w.add("ui", "(π²/12)·{z0}/(1 − {z0})·{θ0}·{L}", a.ui, "m", "EN 1992-1-1 5.2")
        w.add("uA", "{γQ}·{εT}·{D} + {ui}" + extra, a.uA, "m", "sudden displacement")
        w.add("uB", "{uA} + {γG}·({εcs} + {εcc})·{D}", a.uB, "m", "whole displacement")
        w.add("R", "1 − {uA}/{uB}" if a.uB else "nothing moves", a.R, "", "slow share")


def _parameters(w: Working, case: Case, steel: Steel) -> None:
    geometry, Np = case.shape.geometry, case.actions.Np
    w.add("PN", "{Np}/(1000·{Ac}·{fck}/{γc})", Np / load_at_unit_PN(geometry, case.material))
    if isinstance(case.shape, Box):
        w.add("Pt", "{c}/{t}", case.shape.depth / case.shape.wall)
        w.add("Pb", "{b}/{c}", case.shape.width / case.shape.depth)
    w.add("ξ", "{Np}·(0.7·{L})²/(π²·1000·{Ecm}·{I})", xi_of(geometry, case.material, Np, case.pier.height_m))
    w.add("Pw", "{Ω}·{lm}·{fyd}/(10000·{Ac}·{fck}/{γc})", case.Pw(steel))


def _bilinear(w: Working, pier: Loaded, load: str, suffix: str = "") -> None:
    w.add("N", f"{{{load}}}", pier.load, "kN")
    for symbol, value, unit in zip(("χy", "My", "χu", "Mu"), pier[2:], ("1/m", "kNm") * 2, strict=True):
        w.add(symbol + suffix, f"section analysis under {load}", value, unit)


def _push(w: Working, push: Push, J: str = "") -> None:
    """The lines from Λ to the displacement at failure; `J` names the level of stage I, if there is one."""
    crept = f"{{g}}·{{{J}}}·{{e}}"
    share = f"({{N}}·{crept}/{{My}} + (π²/12)·{{z}})" if J else "(π²/12)·{z}"
    w.add("Λ", share + "/(1 + (π²/12 − 1)·{z})", push.share, "", f"second-order share{f', at {J}' if J else ''}")
    if not push.share < 1:
        return
    w.add("x", "2·{o}/(1 − {Λ} + √((1 − {Λ})² + 4·{Λ}·{o}))", push.yielded, "", "yielded share of the height")
    drift = f"{{L}}²·({{χe}}·{_SHAPE} + ({{χu}} − {{χe}})·{{x}}·(1 − {{x}}/3)/2)"
    w.add(f"u3({J})" if J else "u,ULS", f"{drift} + {crept}" if J else drift, push.u, "m", "top, at failure")


def _shield(w: Working, push: Push, u: str, h: float) -> None:
    if push.share < 1:
        w.add("h2", "(1 − {Λ})·{My}/({L}·{N})", push.h_yield, "", "H/N at yield")
        w.add("h3", f"({{Mu}} − {{N}}·{{{u}}})/({{L}}·{{N}})", push.h_fail, "", "H/N at failure")
    w.add("h", "max({h2}, {h3})" if push.share < 1 else "no shield, as Λ is 1 or more", h)


def _short_term(w: Working, pier: Loaded, push: Push, load: str) -> None:
    _bilinear(w, pier, load)
    w.add("z", "{N}·(2·{L})²·{χy}/(π²·{My})", push.z, "", "the closed form needs z < 1")
    w.add("χe", "{χy}·{Mu}/{My}", closed_form.elastic_curvature(pier), "1/m")
    w.add("o", "1 − {My}/{Mu}", closed_form.overstrength(pier))
    _push(w, push)
    _shield(w, push, "u,ULS", float(np.max(push[-2:])))


def _long_term(w: Working, permanent: Loaded, long_term: LongTerm) -> None:
    w.add("χy,p", "section analysis under Np", permanent.yield_curvature, "1/m")
    w.add("My,p", "section analysis under Np", permanent.yield_moment, "kNm")
    w.add("z1", "(1 + {g})·{Np}·(2·{L})²·{χy,p}/(π²·{My,p})", long_term.z)
    w.add("Λ1", "(π²/12)·{z1}/(1 + (π²/12 − 1)·{z1})", long_term.share, "", "stage I, at J = 1")
    w.add("e", "{χy,p}·{L}²·" + _SHAPE.replace("Λ", "Λ1"), long_term.elastic, "m", "elastic part")
    w.add("u1", "(1 + {g})·{e}", long_term.u, "m", "with creep")
    w.add("h1", "(1 − {Λ1})·{My,p}/({L}·{Np})", long_term.h, "", "H/N")


def _staged(w: Working, staged: Staged) -> None:
    w.add("JR", "the root of J·u1/u3(J) = R, or 1 if there is none", staged.J_R, "", "level of stage I")
    _push(w, staged.at_R, "JR")
    w.add("Js", "min(1, {μ}/{h1})" if w.known["μ"] < math.inf else "a fixed bearing", staged.J_s, "", "at sliding")
    _push(w, staged.at_s, "Js")
    J = "Js" if staged.J_s < staged.J_R else "JR"
    w.add("u,ULS", f"({{u3({J})}} − {{{J}}}·{{u1}})/(1 − {{JR}}·{{u1}}/{{u3(JR)}})", staged.u, "m", "deck, at failure")
    _shield(w, staged.at_s, "u3(Js)", staged.h)


def _verdict(w: Working, outcome: Outcome, u: str) -> None:
    used = outcome.displacement_utilisation or 0.0
    w.add("η,u", f"{{γRd·γO}}·{{{u}}}/{{u,ULS}}", used, "", "EN 1992-2 5.7, Annex PP")
    if outcome.sliding_utilisation is not None:
        w.add("η,h", "{μ}/{h}", outcome.sliding_utilisation, "", "safe if either η is under 1")


def _scenarios(w: Working, case: Case, steel: Steel, outcomes: dict[str, Outcome]) -> Iterator[Block]:
    """Each scenario that has a number. Those under the light load are shown only where they are the worse."""
    a, Pw = case.actions, [case.Pw(steel)]
    for load, suffix in (("Nd", ""), ("Np", "_permanent")):
        short_term, long_term = (outcomes[name + suffix] for name in "AB")
        pairs = ((outcomes[name + suffix].utilisation, outcomes[name].utilisation) for name in "AB")
        if short_term.status != "ok" or (
            suffix and not any(light and heavy and light > heavy for light, heavy in pairs)
        ):
            continue
        for name, outcome in (("A", short_term), ("B", long_term)):
            if outcome.status != "ok":
                continue
            solved = []
            for geometry in case.shape.geometry.senses:
                permanent, design = (
                    Loaded(case.pier.height_m, N, *(float(part[0]) for part in diagram[2:]))
                    for N, diagram in zip((a.Np, a.Nd), ClosedForm(case).diagrams(geometry, Pw), strict=True)
                )
                solved.append((permanent, design, closed_form.steps(permanent, design, a.g, a.R, a.friction)))
            permanent, design, steps = min(solved, key=lambda s: abs(getattr(s[2], name + suffix).u - outcome.u_uls_m))
            pier = permanent if suffix else design
            if name == "A" or len(solved) > 1:  # the worse way of bending may differ between A and B
                _short_term(w, pier, getattr(steps, "A" + suffix), load)
            if name == "A":
                _verdict(w, outcome, "uA")
                yield Block(f"Scenario A{suffix}: a sudden displacement under {load}", w.take())
            elif a.R > 0:
                _long_term(w, permanent, steps.long_term)
                _staged(w, getattr(steps, "B" + suffix))
                _verdict(w, outcome, "uB")
                words = f"a slow displacement under Np, then a sudden one under {load}"
                yield Block(f"Scenario B{suffix}: {words}", w.take())
            w.take()


def closed_form_working(
    case: Case, steel: Steel, outcomes: dict[str, Outcome], known: dict[str, float]
) -> Iterator[Block]:
    """`known` holds the symbols of `data_working`. The closed form keeps the bars where its source has them."""
    w, pier = Working(**known), case.pier
    if pier.is_tapered or not (pier.wall_m or pier.section):
        write_section(w, case.shape, is_given=not pier.is_tapered)
        w.add("Ω", "the vertical steel there", steel.at(case.level), "cm²/m")
        yield Block(f"The section that it takes, {case.level * pier.height_m:.2f} m above the base", w.take())
    _parameters(w, case, steel)
    _displacements(w, case)
    yield Block("Parameters and displacements", w.take())
    yield from _scenarios(w, case, steel, outcomes)
