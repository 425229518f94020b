"""Interaction diagrams: a pier's displacement at failure u_ULS, and its largest H/N, against the axial load.

Below the load N*, the bearing always slides before the pier fails.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.closed_form.formulas import closed_form
from pierlib.general.imposed_displacement import demand_of
from pierlib.general.pier_model import PierModel
from pierlib.general.staged_pushes import H_MAX, STATUS, U_ULS, scenarios
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import load_at_unit_PN
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import finite
from pierlib.section.moment_curvature import bilinear
from pierlib.sizing.check import given_steel
from pierlib.sizing.results import Diagram, Interaction
from pierlib.status import OK

_POINTS = 60
_PRECISION = 1e-5  # the relative precision of N*


class Curves(NamedTuple):
    """The displacement at failure `u_uls`, in m, and the largest ratio `h` = H/N, for the worst sense of bending.

    Each array is over (scenarios A and B, axial loads). It is NaN where there is no solution.
    """

    u_uls: np.ndarray
    h: np.ndarray


Method = Callable[[np.ndarray], Curves]  # takes the axial loads at the top, in kN


def _by_closed_form(case: Case, steel: Steel, R: float) -> Method:
    """Return a function that gives the points of an interaction diagram by the simplified formulas of docs/method.md.

    For axial loads N at the top in kN, it gives the displacement at failure in m and the largest horizontal force / N.
    It gives both in scenario A (a short-term displacement), and in B (a long-term one with creep, then a short-term).
    `R` is the long-term share of the displacement. That part acts under the permanent load, or the given one if less.
    Both loads get their share of the self-weight. An unsymmetric section takes the worse sense of bending.
    """
    pier, actions = case.pier, case.actions
    area, creep_factor = steel.area(case.shape, case.level), actions.g
    A_and_B = slice(2)  # the first two of the scenarios that the formulas solve

    def solve(top: np.ndarray) -> Curves:
        light = np.minimum(top, pier.permanent_load_kN) + actions.Np - pier.permanent_load_kN
        heavy = top + actions.Nd - pier.design_load_kN
        senses = []
        for geometry in case.shape.geometry.senses:
            permanent, design = (bilinear(geometry, case.laws, area, load) for load in (light, heavy))
            senses.append(
                closed_form(pier.height_m, light, permanent, heavy, design, creep_factor, R, actions.friction)
            )
        return Curves(
            u_uls=np.min([sense.u_uls[A_and_B] for sense in senses], axis=0),
            h=np.min([sense.h[A_and_B] for sense in senses], axis=0),
        )

    return solve


def _by_general_method(model: PierModel, steel: Steel) -> Method:
    """Return a function that tells how far a pier can be pushed under each axial load, by the non-linear analysis.

    It serves to draw the diagram of the axial load against the displacement at failure, for `pierlib diagram`.
    For loads at the top in kN, it gives two results in scenario A (a short-term push) and in B (creep, then a push).
    One is the displacement at failure, in m. The other is the largest horizontal force over the axial load.
    The bearing slides before the pier fails if that ratio exceeds the bearing's friction coefficient.
    The worst spring and sense of push count. Both results are NaN if any of those analyses fails.
    """
    pier = model.pier
    # The pier is pushed to failure, so the size of the deck's own displacement is not needed, only its long-term share.
    demand = demand_of(model)._replace(short_term=0.0, long_term=0.0, force=0.0)
    # A foundation's tilt adds to the geometric imperfection, which lowers the horizontal force.
    arrangements = model.columns(steel, pier.lean + model.tilt)

    def solve(top_loads: np.ndarray) -> Curves:
        # Each row is a load at the top and the factor on the pier's weight: during creep, and then during the push.
        stages = [np.array([[min(load, pier.permanent_load_kN), 1.0], [load, pier.gamma_g]]) for load in top_loads]
        rows = np.array([[scenarios(column, loads, demand, 1)[0][1] for loads in stages] for column in arrangements])
        rows[rows[..., STATUS] != OK] = np.nan
        worst = rows.min(axis=0)  # It has the axes (loads, scenarios, quantities).
        return Curves(worst[..., U_ULS].T, worst[..., H_MAX].T / top_loads)

    return solve


def _interactions(method: Method, loads: np.ndarray, friction: float) -> Iterator[tuple[str, Interaction]]:
    """Yield the name and the interaction diagram of each scenario, solved by one method at the rising `loads` in kN.

    Scenario A is a short-term displacement of the deck. B is a long-term one with creep, and then a short-term one.
    Each diagram has N*, the axial load up to which the bearing slides before the pier fails, at any displacement.
    It is found by bisection, where the largest horizontal force over the axial load first falls below `friction`.
    u* is the displacement at failure under N*, in m.
    Both are None if the bearing does not slide under the lowest load, or slides under all of them.
    """
    curves = method(loads)
    for scenario, name in enumerate("AB"):
        u, h = curves.u_uls[scenario], curves.h[scenario]
        N_star = u_star = None
        first_not_sliding = int(np.argmin(h >= friction))
        if first_not_sliding > 0:
            low, high, u_star = loads[first_not_sliding - 1], loads[first_not_sliding], float(u[first_not_sliding - 1])
            while high - low > _PRECISION * high:
                middle = (low + high) / 2
                at_middle = method(np.array([middle]))
                if at_middle.h[scenario, 0] >= friction:
                    low, u_star = middle, float(at_middle.u_uls[scenario, 0])
                else:
                    high = middle
            N_star = float(low)
        yield (
            name,
            Interaction(
                N_star_kN=N_star,
                u_star_m=u_star,
                N_kN=loads.tolist(),
                u_uls_m=list(map(finite, u)),
                H_max_N=list(map(finite, h)),
            ),
        )


def _notes(pier: Pier, curves: list[Interaction]) -> Iterator[str]:
    """Yield the notes for a pier's interaction diagrams: a caution if it is tapered, and the reason for a missing N*.

    N* is the axial load below which the bearing slides before the pier fails.
    """
    if pier.is_tapered:
        yield "the pier is tapered, so the closed form takes an equivalent constant section and is only a guide"
    if pier.bearing != "sliding":
        yield "the bearing does not slide, so there is no limit load N* for sliding"
    elif any(curve.N_star_kN is None for curve in curves):
        yield (
            "where no N* is given, the pier fails before its bearing slides even under the lowest axial load, "
            f"{curves[0].N_kN[0]:.0f} kN"
        )


def diagram_pier(pier: Pier, steel: Steel | None = None) -> Diagram:
    """Return a pier's interaction diagrams, by the simplified formulas (closed form) and by the non-linear analysis.

    They show which displacement the pier withstands under each axial load, and up to which load its bearing slides
    first. The axial loads go beyond the section's squash load, so that the curves are complete.
    Scenario A is a short-term displacement. In B a long-term one comes first, under at most the permanent load.
    `steel` replaces the pier's given reinforcement.
    """
    case, steel = Case(pier), steel or given_steel(pier)
    reinforced, actions = Reinforced(pier, steel), case.actions
    Ac_fcd = load_at_unit_PN(case.base.geometry, case.material)
    # Pw = As·fyd/(Ac·fcd), so this is 1.3·Ac·fcd + 1.5·As·fyd. The non-linear analysis has strengths of about
    # 1.27·fcd and 1.27·fyd, and its steel hardens.
    above_squash_load = Ac_fcd * (1.3 + 1.5 * reinforced.Pw)
    loads = above_squash_load * np.linspace(0.05, 1, _POINTS) ** 1.6  # The power puts more points at low loads.
    # The closed form's share counts the imperfection as a displacement, which has no bound once the design load reaches
    # the Euler load (z0 ≥ 1). The share of the deck's own displacement then serves.
    long_term_share = actions.R if actions.z0 < 1 else demand_of(reinforced.model).R
    closed = dict(_interactions(_by_closed_form(case, steel, long_term_share), loads, actions.friction))
    general = dict(_interactions(_by_general_method(reinforced.model, steel), loads, actions.friction))

    is_stable = any(general["A"].u_uls_m)
    notes = list(_notes(pier, [*closed.values(), *general.values()]))
    return Diagram(
        name=pier.name,
        status="ok" if is_stable else "no_answer",
        reinforcement_cm2_m=steel.base,
        A=closed["A"],
        B=closed["B"],
        general=general,
        notes=notes if is_stable else ["no diagram: the pier is unstable under every axial load that was tried"],
    )
