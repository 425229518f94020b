"""Interaction diagrams: u_ULS and h against the axial load, and the load N* under which the bearing always slides."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.closed_form.formulas import closed_form
from pierlib.general.analysis import PierModel
from pierlib.general.imposed_displacement import demand_of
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
_PRECISION = 1e-5  # of N*


class Curves(NamedTuple):
    """Over (scenarios A and B, loads), for the worst way of bending; NaN where there is no number."""

    u_uls: np.ndarray
    h: np.ndarray


Method = Callable[[np.ndarray], Curves]  # of the loads at the top, in kN


def _by_closed_form(case: Case, steel: Steel, R: float) -> Method:
    pier, actions = case.pier, case.actions
    area = steel.area(case.shape, case.level)

    def solve(top: np.ndarray) -> Curves:
        light = np.minimum(top, pier.permanent_load_kN) + actions.Np - pier.permanent_load_kN
        heavy = top + actions.Nd - pier.design_load_kN
        ways = []
        for geometry in case.shape.geometry.senses:
            permanent, design = (bilinear(geometry, case.laws, area, load) for load in (light, heavy))
            ways.append(closed_form(pier.height_m, light, permanent, heavy, design, actions.g, R, actions.friction))
        return Curves(np.min([way.u_uls[:2] for way in ways], axis=0), np.min([way.h[:2] for way in ways], axis=0))

    return solve


def _by_general_method(general: PierModel, steel: Steel) -> Method:
    """A foundation's tilt adds to the lean, which lowers h."""
    pier = general.pier
    demand = demand_of(general)._replace(short_term=0.0, long_term=0.0, force=0.0)
    columns = general.columns(steel, pier.lean + general.tilt)

    def solve(top: np.ndarray) -> Curves:
        pairs = [np.array([[min(load, pier.permanent_load_kN), 1.0], [load, pier.gamma_g]]) for load in top]
        rows = np.array([[scenarios(column, pair, demand, 1)[0][1] for pair in pairs] for column in columns])
        rows[rows[..., STATUS] != OK] = np.nan
        worst = rows.min(axis=0)  # over (loads, scenarios, a result's columns)
        return Curves(worst[..., U_ULS].T, worst[..., H_MAX].T / top)

    return solve


def _interactions(method: Method, loads: np.ndarray, friction: float) -> Iterator[tuple[str, Interaction]]:
    curves = method(loads)
    for scenario, name in enumerate("AB"):
        u, h = curves.u_uls[scenario], curves.h[scenario]
        N_star = u_star = None
        first_short = int(np.argmin(h >= friction))  # the first load at which the bearing does not slide
        if first_short > 0:
            low, high, u_star = loads[first_short - 1], loads[first_short], float(u[first_short - 1])
            while high - low > _PRECISION * high:
                middle = (low + high) / 2
                there = method(np.array([middle]))
                if there.h[scenario, 0] >= friction:
                    low, u_star = middle, float(there.u_uls[scenario, 0])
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
    if pier.is_tapered:
        yield "tapered: the closed form is on the equivalent section, and only a guide"
    if pier.bearing != "sliding":
        yield "this bearing never slides, so there is no N*"
    elif any(curve.N_star_kN is None for curve in curves):
        yield f"where there is no N*, h is under the friction even at the least load, {curves[0].N_kN[0]:.0f} kN"


def diagram_pier(pier: Pier, steel: Steel | None = None) -> Diagram:
    """In B the slow part acts under the pier's permanent load, or under N where that is less."""
    case, steel = Case(pier), steel or given_steel(pier)
    reinforced, actions = Reinforced(pier, steel), case.actions
    past_squash = load_at_unit_PN(case.base.geometry, case.material) * (1.3 + 1.5 * reinforced.Pw)
    loads = past_squash * np.linspace(0.05, 1, _POINTS) ** 1.6
    R = actions.R if actions.z0 < 1 else demand_of(reinforced.model).R
    closed = dict(_interactions(_by_closed_form(case, steel, R), loads, actions.friction))
    general = dict(_interactions(_by_general_method(reinforced.model, steel), loads, actions.friction))

    stands = any(general["A"].u_uls_m)
    notes = list(_notes(pier, [*closed.values(), *general.values()]))
    return Diagram(
        name=pier.name,
        status="ok" if stands else "no_answer",
        reinforcement_cm2_m=steel.base,
        A=closed["A"],
        B=closed["B"],
        general=general,
        notes=notes if stands else ["no answer: the pier cannot stand under any load"],
    )
