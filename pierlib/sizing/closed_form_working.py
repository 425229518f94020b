"""The working of the closed form for one pier, which the sheet shows for comparison. Units are m, kN and MPa.

docs/method.md explains the formulas and their symbols. Each value is the one that the solver returned.
"""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.working import Block, Working
from pierlib.closed_form import formulas as closed_form
from pierlib.closed_form.formulas import Loaded, LongTerm, Push, Staged, Steps
from pierlib.closed_form.solution import ClosedForm
from pierlib.pier.case import Case
from pierlib.pier.parameters import load_at_unit_PN, xi_of
from pierlib.pier.reinforcement import Steel
from pierlib.section.shapes import Box
from pierlib.sizing.data_working import write_section
from pierlib.sizing.results import Outcome

_DEFLECTION_FACTOR = "4·({Λ}/π² + (1 − {Λ})/12)"  # the top's displacement divided by χ·L²


def _write_displacements(w: Working, case: Case) -> None:
    """Add to the calculation sheet's working `w` the displacements, in m, that the deck imposes on the pier's top.

    They serve the closed form, the simplified formulas of docs/method.md, which the sheet shows for comparison.
    uA is the short-term displacement with the geometric imperfection, uB the total one, and R its long-term share.
    The steps stop at z0, the design load over the Euler load, if it is 1 or more: the formulas do not hold there.
    """
    pier, actions = case.pier, case.actions
    w.known |= {"D": pier.distance_m, "εT": pier.eps_temperature, "κ": pier.creep_restraint}
    w.known |= {
        "γQ": pier.gamma_q,
        "Δ": pier.extra_displacement_m,
        "γRd·γO": pier.resistance_factor,
        "μ": actions.friction,
    }
    # Later steps need g: creep multiplies the pier's curvatures by 1 + g under the long-term displacement.
    # φ is the pier's creep coefficient, Ce its ageing coefficient, and κ the restraint of its bars on creep.
    w.add("g", "{κ}·{Ce}·{φ}", actions.g, "", "the pier's creep factor")
    w.add("z0", "{Nd}·(2·{L})²/(π²·1000·{Ecm}·{I})", actions.z0, "", "the closed form needs z0 < 1")
    if actions.z0 < 1:
        extra = " + {Δ}" if pier.extra_displacement_m else ""
        w.add("θ0", "the closed form's geometric imperfection", pier.closed_form_imperfection, "rad")
        # ui is the inclination θ0 as an equivalent displacement, amplified by second order.
        w.add("ui", "(π²/12)·{z0}/(1 − {z0})·{θ0}·{L}", actions.ui, "m", "closed form")
        w.add("uA", "{γQ}·{εT}·{D} + {ui}" + extra, actions.uA, "m", "short-term displacement")
        w.add("uB", "{uA} + {γG}·({εcs} + {εcc})·{D}", actions.uB, "m", "total displacement")
        w.add("R", "1 − {uA}/{uB}" if actions.uB else "no displacement", actions.R, "", "long-term share")


def _write_parameters(w: Working, case: Case, steel: Steel) -> None:
    """Add to the calculation sheet's working `w` the pier's dimensionless parameters.

    With them an engineer can read the required reinforcement from pierlib's design charts (docs/charts.md).
    They are the relative axial load PN, a box's proportions Pt and Pb, the slenderness ξ,
    and the mechanical reinforcement ratio Pw. Np is the permanent load, c the depth, b the width and t the wall.
    """
    geometry, Np = case.shape.geometry, case.actions.Np
    w.add("PN", "{Np}/(1000·{Ac}·{fck}/{γc})", Np / load_at_unit_PN(geometry, case.material))
    if isinstance(case.shape, Box):
        w.add("Pt", "{c}/{t}", case.shape.depth / case.shape.wall)
        w.add("Pb", "{b}/{c}", case.shape.width / case.shape.depth)
    # The charts measure slenderness as Np over the Euler load for a length of 0.7·L. That is only the definition of ξ:
    # the formulas for second order take the cantilever's 2·L.
    w.add("ξ", "{Np}·(0.7·{L})²/(π²·1000·{Ecm}·{I})", xi_of(geometry, case.material, Np, case.pier.height_m))
    # Ω is the vertical reinforcement in cm² per metre of the section's midline, and lm is that midline's length.
    w.add("Pw", "{Ω}·{lm}·{fyd}/(10000·{Ac}·{fck}/{γc})", case.Pw(steel))


def _write_bilinear_diagram(w: Working, pier: Loaded, load: str) -> None:
    """Add to the calculation sheet's working `w` an axial load, and the section's moment-curvature diagram under it.

    The closed form knows a section only by this bilinear diagram: its yield point (χy, My) and failure point (χu, Mu).
    `load` is the load's symbol: "Nd" for the design load, or "Np" for the permanent load.
    """
    w.add("N", f"{{{load}}}", pier.load, "kN")
    source = f"section analysis under {load}"
    w.add("χy", source, pier.yield_curvature, "1/m")
    w.add("My", source, pier.yield_moment, "kNm")
    w.add("χu", source, pier.failure_curvature, "1/m")
    w.add("Mu", source, pier.failure_moment, "kNm")


def _write_push_to_failure(w: Working, push: Push, J: str = "") -> None:
    """Add to the calculation sheet's working `w` the steps to the displacement of the pier's top at failure, in m.

    They follow the closed form, the simplified formulas of docs/method.md. The deck's displacement is checked later.
    `J` is empty in scenario A, a short-term displacement, and the result is then named u,ULS.
    In scenario B a long-term displacement comes first, and ends with the base moment at J times the yield moment.
    `J` is then that factor's symbol, and the result is named u3(J), since u,ULS there is the deck's displacement.
    """
    # g is the creep factor, and J·e the elastic deflection at the end of the long-term stage.
    creep_deflection = f"{{g}}·{{{J}}}·{{e}}"
    # Λ is the share of the base moment that is second-order, and z is the axial load N over the Euler load.
    share = f"({{N}}·{creep_deflection}/{{My}} + (π²/12)·{{z}})" if J else "(π²/12)·{z}"
    w.add("Λ", share + "/(1 + (π²/12 − 1)·{z})", push.share, "", f"second-order share{f', at {J}' if J else ''}")
    if not push.share < 1:  # The pier is unstable.
        return
    # x is the share of the height over which the moment exceeds My when the base reaches Mu, and o = 1 − My/Mu.
    w.add("x", "2·{o}/(1 − {Λ} + √((1 − {Λ})² + 4·{Λ}·{o}))", push.yielded, "", "yielded share of the height")
    # The curvature χe = χy·Mu/My gives the elastic deflection. The rest, χu − χe, is plastic and acts over x·L.
    drift = f"{{L}}²·({{χe}}·{_DEFLECTION_FACTOR} + ({{χu}} − {{χe}})·{{x}}·(1 − {{x}}/3)/2)"
    w.add(
        f"u3({J})" if J else "u,ULS",
        f"{drift} + {creep_deflection}" if J else drift,
        push.u,
        "m",
        "of the top, at failure",
    )


def _write_horizontal_resistance(w: Working, push: Push, u: str, h: float) -> None:
    """Add to the calculation sheet's working `w` the steps that give h, the largest H/N before the pier fails.

    H/N is the horizontal force over the axial load, and h is the larger of its values at yield and at failure.
    If h reaches the friction coefficient, the bearing slides before the pier fails, so the pier is safe.
    `u` is the symbol for the top's displacement at failure.
    """
    # `share` is Λ, the share of the base moment that is second-order (N·u). Only the rest is left to resist H.
    if push.share < 1:
        w.add("h2", "(1 − {Λ})·{My}/({L}·{N})", push.h_yield, "", "H/N at yield")
        w.add("h3", f"({{Mu}} − {{N}}·{{{u}}})/({{L}}·{{N}})", push.h_fail, "", "H/N at failure")
    w.add("h", "max({h2}, {h3})" if push.share < 1 else "no horizontal resistance, as Λ ≥ 1", h)


def _write_scenario_A(w: Working, pier: Loaded, push: Push, load: str) -> None:
    """Add to the calculation sheet's working `w` the steps for scenario A, a short-term displacement of the pier's top.

    They follow the closed form, the simplified formulas of docs/method.md for a cantilever that is pushed to failure.
    They lead to the two values that decide whether the pier is safe: its displacement at failure,
    and its largest ratio H/N of horizontal force to axial load, which says whether the bearing slides first.
    `load` is the symbol of the constant axial load: "Nd" for the design load, or "Np" for the permanent load.
    """
    _write_bilinear_diagram(w, pier, load)
    # z is N over the Euler load with the stiffness My/χy, so the pier buckles at 1. It sets the second-order moment.
    w.add("z", "{N}·(2·{L})²·{χy}/(π²·{My})", push.z, "", "the closed form needs z < 1")
    # χe is the elastic part of the curvature at failure. The rest is plastic.
    w.add("χe", "{χy}·{Mu}/{My}", closed_form.elastic_curvature(pier), "1/m")
    # o is the share of Mu that is gained after yield. It sets how much of the height yields.
    w.add("o", "1 − {My}/{Mu}", closed_form.overstrength(pier))
    _write_push_to_failure(w, push)  # From z, χe and o come the displacement at failure u,ULS, and then H/N.
    _write_horizontal_resistance(w, push, "u,ULS", float(np.max([push.h_yield, push.h_fail])))


def _write_long_term_stage(w: Working, permanent: Loaded, long_term: LongTerm) -> None:
    """Add to the calculation sheet's working `w` the steps for the first stage of scenario B, a long-term displacement.

    In that stage the deck shortens slowly, while the pier creeps under its permanent load Np.
    The steps give the top's displacement u1, and the horizontal force over Np, when the base reaches its yield moment.
    The second, short-term stage starts from these values times J, the share of that moment which is really reached.
    The formulas are those of the closed form, the simplified method that docs/method.md sets out.
    """
    w.add("χy,p", "section analysis under Np", permanent.yield_curvature, "1/m")
    w.add("My,p", "section analysis under Np", permanent.yield_moment, "kNm")
    # z1 is Np over the Euler load. Creep, with its factor g, multiplies each curvature and so z1 by 1 + g.
    w.add("z1", "(1 + {g})·{Np}·(2·{L})²·{χy,p}/(π²·{My,p})", long_term.z)
    # Λ1 is the share of the base moment that is second-order. π²/12 is the deflection under a triangular moment diagram
    # (from the horizontal force) over that under a sinusoidal one (from the axial load).
    w.add("Λ1", "(π²/12)·{z1}/(1 + (π²/12 − 1)·{z1})", long_term.share, "", "long-term stage, at J = 1")
    w.add("e", "{χy,p}·{L}²·" + _DEFLECTION_FACTOR.replace("Λ", "Λ1"), long_term.elastic, "m", "elastic part")
    w.add("u1", "(1 + {g})·{e}", long_term.u, "m", "with creep")
    w.add("h1", "(1 − {Λ1})·{My,p}/({L}·{Np})", long_term.h, "", "H/N")


def _write_scenario_B(w: Working, staged: Staged) -> None:
    """Add to the calculation sheet's working `w` the second stage of scenario B: a short-term displacement to failure.

    The first stage, a long-term displacement with creep, ends with the base moment at J times the yield moment.
    The top has then moved by J·u1, the ratio H/N of horizontal force to axial load is J·h1, and the top fails at u3(J).
    J is the lesser of JR, where that stage has its share R of the whole displacement, and Js, where the bearing slides.
    The steps end with the two values that decide whether the pier is safe: the deck's displacement at failure,
    and the largest H/N, which says whether the bearing slides first. docs/method.md gives the formulas.
    """
    w.add("JR", "the root of J·u1/u3(J) = R, or 1 if there is none", staged.J_R, "", "M/My,p after the long-term stage")
    _write_push_to_failure(w, staged.at_R, "JR")
    w.add(
        "Js",
        "min(1, {μ}/{h1})" if w.known["μ"] < math.inf else "the bearing does not slide",
        staged.J_s,
        "",
        "at sliding",
    )
    _write_push_to_failure(w, staged.at_s, "Js")
    J = "Js" if staged.J_s < staged.J_R else "JR"
    # The numerator is the short-term displacement that the pier can still withstand after the first stage.
    # The denominator is the short-term share of the deck's displacement, 1 − R, which sliding does not change: so JR.
    w.add(
        "u,ULS",
        f"({{u3({J})}} − {{{J}}}·{{u1}})/(1 − {{JR}}·{{u1}}/{{u3(JR)}})",
        staged.u,
        "m",
        "of the deck, at failure",
    )
    # Sliding must protect the pier however far the deck moves, so H/N is taken after the most creep possible: at Js.
    _write_horizontal_resistance(w, staged.at_s, "u3(Js)", staged.h)


def _write_utilisations(w: Working, outcome: Outcome, u: str) -> None:
    """Add to the calculation sheet's working `w` one scenario's utilisations for the displacement and for sliding.

    They are those of the closed form, the simplified formulas of docs/method.md.
    The pier is safe if either is under 1: it withstands the deck's displacement, or its bearing slides first.
    `u` is the symbol for the imposed displacement: "uA" for the short-term one, or "uB" for the total.
    """
    # Only a scenario that was solved is written, and it always has this number. The 0.0 is for the type checker.
    utilisation = outcome.displacement_utilisation or 0.0
    w.add("η,u", f"{{γRd·γO}}·{{{u}}}/{{u,ULS}}", utilisation, "", "EN 1992-2 5.7, Annex PP")
    if outcome.sliding_utilisation is not None:  # It is None where it is infinite, as for a bearing that never slides.
        # μ is the bearing's friction coefficient, and h the pier's largest horizontal force over its axial load.
        w.add("η,h", "{μ}/{h}", outcome.sliding_utilisation, "", "safe if either η is under 1")


def _solution_for(case: Case, steel: Steel, scenario: str, outcome: Outcome) -> tuple[Loaded, Loaded, Steps]:
    """Return the pier under its permanent load, the pier under its design load, and every step of the closed form.

    The closed form is the simplified formulas (docs/method.md) for a pier's displacement and force at failure.
    An `Outcome` keeps only final values, so the formulas are solved again for the calculation sheet to print.
    `scenario` names the history of displacement, such as "A" or "B_permanent", whose `outcome` is being printed.
    An unsymmetric section is solved for both senses of bending, and the outcome is that of the worse one.
    That sense is recognised here by its displacement at failure.
    """
    actions, solutions = case.actions, []
    for geometry in case.shape.geometry.senses:
        # the section's bilinear moment-curvature diagrams, for this one reinforcement ratio Pw
        diagrams = ClosedForm(case).diagrams(geometry, [case.Pw(steel)])
        permanent, design = (
            Loaded(
                height=case.pier.height_m,
                load=load,  # in kN; the curvatures are in 1/m, and the moments in kNm
                yield_curvature=float(diagram.yield_curvature[0]),
                yield_moment=float(diagram.yield_moment[0]),
                failure_curvature=float(diagram.failure_curvature[0]),
                failure_moment=float(diagram.failure_moment[0]),
            )
            for load, diagram in zip((actions.Np, actions.Nd), diagrams, strict=True)
        )
        # g is the pier's creep factor, and R the long-term share of the deck's displacement.
        steps = closed_form.steps(permanent, design, actions.g, actions.R, actions.friction)
        solutions.append((permanent, design, steps))
    return min(solutions, key=lambda solution: abs(getattr(solution[2], scenario).u - outcome.u_uls_m))


def _is_worse_under_permanent_load(outcomes: dict[str, Outcome]) -> bool:
    """Return whether the closed form gives a higher utilisation under the permanent load than under the design load.

    A lightly loaded section with little reinforcement can be the more brittle. The calculation sheet then shows both.
    It is enough that this holds in scenario A (short-term displacement) or in B (long-term, then short-term).
    """
    pairs = ((outcomes[f"{name}_permanent"].utilisation, outcomes[name].utilisation) for name in ("A", "B"))
    return any(permanent and design and permanent > design for permanent, design in pairs)


def _scenario_blocks(w: Working, case: Case, steel: Steel, outcomes: dict[str, Outcome]) -> Iterator[Block]:
    """Yield the calculation sheet's block of working for each scenario that the closed form can solve.

    Scenario A is a short-term displacement of the deck. B is a long-term one with creep, and then a short-term one.
    A and B are shown under the design load Nd, and again under the permanent load Np only if that is worse.
    B continues from the steps of A. It is left out if no part of the displacement is long-term.
    """
    loads = {"Nd": ""}  # each load's symbol, and the suffix of its scenarios' names
    if _is_worse_under_permanent_load(outcomes):
        loads["Np"] = "_permanent"
    for load, suffix in loads.items():
        A, B = "A" + suffix, "B" + suffix
        if outcomes[A].status != "ok":
            continue
        permanent, design, steps = _solution_for(case, steel, A, outcomes[A])
        _write_scenario_A(w, permanent if suffix else design, getattr(steps, A), load)
        _write_utilisations(w, outcomes[A], "uA")
        yield Block(f"Scenario {A}: a short-term displacement under {load}", w.take())

        if outcomes[B].status == "ok" and case.actions.R > 0:
            permanent, design, steps = _solution_for(case, steel, B, outcomes[B])
            if len(case.shape.geometry.senses) > 1:  # the worse sense of bending may differ between A and B
                _write_scenario_A(w, permanent if suffix else design, getattr(steps, A), load)
            _write_long_term_stage(w, permanent, steps.long_term)
            _write_scenario_B(w, getattr(steps, B))
            _write_utilisations(w, outcomes[B], "uB")
            words = f"a long-term displacement under Np, then a short-term one under {load}"
            yield Block(f"Scenario {B}: {words}", w.take())


def closed_form_working(
    case: Case, steel: Steel, outcomes: dict[str, Outcome], known: dict[str, float]
) -> Iterator[Block]:
    """Yield the calculation sheet's working for the closed form: its section, its parameters and its scenarios.

    The closed form is the simplified formulas of docs/method.md. They tell whether a pier withstands the deck's
    displacement, or its bearing slides first. The sheet shows them for comparison, outside the verdict.
    `outcomes` are the closed form's results by scenario. `known` holds the symbols that `data_working` has defined.
    """
    w, pier = Working(**known), case.pier
    # The sheet already shows the base's section, but the formulas take another in two cases. A tapered pier gets an
    # equivalent constant section. A solid one has its bars 0.06 m inside the face, unless their position is given,
    # and not where the real bars lie. That changes the midline, per metre of which the reinforcement Ω is given.
    is_solid_standard_shape = not (pier.wall_m or pier.is_polygon)
    if pier.is_tapered or is_solid_standard_shape:
        write_section(w, case.shape, is_given=not pier.is_tapered)
        w.add("Ω", "the vertical reinforcement at that height", steel.at(case.level), "cm²/m")
        yield Block(f"The closed form's section, {case.level * pier.height_m:.2f} m above the base", w.take())
    _write_parameters(w, case, steel)
    _write_displacements(w, case)
    yield Block("Parameters and displacements", w.take())
    yield from _scenario_blocks(w, case, steel, outcomes)
