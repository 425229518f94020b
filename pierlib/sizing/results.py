"""The results that `design`, `check` and `diagram` return. Their fields are also the keys of the commands' JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pierlib.pier.detailing.bar_schedule import BarMark
from pierlib.pier.detailing.bars import Bars
from pierlib.rounding import finite

# The values of `governs` that are not already plain words once their underscores are spaces.
_GOVERNS_IN_WORDS = {
    "sliding": "force limited by sliding",
    "minimum": "minimum reinforcement",
    "maximum": "maximum reinforcement",
    "axial": "axial load",
    "overloaded": "axial overload",
    "unconverged": "no convergence",
    "out_of_range": "too slender for the closed form",
    "transverse": "combination of loads",
    "longitudinal_force": "force along the deck",
    "design_resistance": "design resistance in bending",
    "shear_longitudinal": "shear along the deck",
    "shear_transverse": "shear across the deck",
    "cracking": "crack width",
    "steel_stress": "steel stress at SLS",
    "concrete_stress": "concrete stress at SLS",
    "detailing": "bar detailing",
}
# The values of `scenario` that the general method gives.
_SCENARIOS_IN_WORDS = {
    "A": "scenario A",
    "B": "scenario B",
    "A_permanent": "scenario A, permanent load",
    "B_permanent": "scenario B, permanent load",
    "A_factored": "scenario A, amplified load",
    "B_factored": "scenario B, amplified load",
    "A_intermediate": "scenario A, intermediate load",
    "B_intermediate": "scenario B, intermediate load",
    "B_stepwise": "scenario B, in time steps",
    "permanent": "permanent load",
    "factored": "maximum axial load",
}


@dataclass(frozen=True, kw_only=True)
class Rating:
    """The result of one check, in its worst case.

    Attributes:
        name: The check's key, such as "displacement" or "cracking". docs/checks.md lists the checks.
        clause: The standard and the clause that the check follows.
        demand: The design effect or the required value, in `unit`. It is None if it has no finite value.
        resistance: The resistance, the limit or the provided value, in `unit`. It is None if it has no finite value.
        unit: The unit of the demand and the resistance. It is empty for a ratio.
        utilisation: The demand divided by the resistance. The check passes at 1 or less.
            None means that there is no resistance, so the check fails.
    """

    name: str
    clause: str
    demand: float | None
    resistance: float | None
    unit: str
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class FoundationLoad:
    """The concurrent loads that a pier's base puts on its foundation in one combination.

    They include the self-weight and the second-order effects. The horizontal ones may also act in the opposite sense.
    A horizontal force or a moment is None if the pier fails before it reaches the combination's loads.

    Attributes:
        combination: The name of the combination.
        limit_state: "ultimate" (with the load factors, but without γRd·γO) or "service".
        N_kN: The axial force, in kN. Compression is positive.
        H_longitudinal_kN: The horizontal force along the deck, in kN.
        M_longitudinal_kNm: The moment from bending along the deck, in kNm.
        H_transverse_kN: The horizontal force across the deck, in kN.
        M_transverse_kNm: The moment from bending across the deck, in kNm.
    """

    combination: str
    limit_state: str
    N_kN: float
    H_longitudinal_kN: float | None
    M_longitudinal_kNm: float | None
    H_transverse_kN: float | None
    M_transverse_kNm: float | None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The result of one scenario of imposed displacement, by one method (docs/method.md).

    A scenario is safe if the pier withstands the deck's displacement, or if its bearing slides before the pier fails.
    A number is None where it has no finite value.

    Attributes:
        status: "ok", "overloaded", "out_of_range" or "unconverged". Only "ok" can be safe.
        safe: Whether the scenario is safe.
        governs: "displacement" or "sliding", whichever makes the scenario safe or comes nearer to it.
            If the status is not "ok", this is the status.
        utilisation: The lesser of the next two. The scenario is safe below 1.
        displacement_utilisation: γRd·γO times the design displacement, divided by the displacement at failure.
        sliding_utilisation: The force at which the bearing slides, divided by the pier's horizontal resistance.
        N_kN: The axial load at the top, in kN. The closed form's includes a share of the self-weight.
        u_m: The design displacement without γRd·γO, in m. The closed form's includes the geometric imperfection.
        u_uls_m: The deck's displacement at which the pier fails, in m.
        H_uls_kN: The horizontal force at the top at failure, in kN.
        H_max_kN: The largest horizontal force at the top before failure, in kN: the horizontal resistance.
        failure: The mode of failure. Only the general method gives it.
        failure_level_m: The height of the failing section above the base, in m. Only the general method gives it.
    """

    status: str
    safe: bool
    governs: str
    utilisation: float | None
    displacement_utilisation: float | None
    sliding_utilisation: float | None
    N_kN: float
    u_m: float | None
    u_uls_m: float | None
    H_uls_kN: float | None
    H_max_kN: float | None
    failure: str | None = None
    failure_level_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class Check:
    """The verification of a pier with given reinforcement.

    Attributes:
        name: The pier's name.
        safe: Whether the pier passes every check.
        utilisation: The highest utilisation of any check. It is None if a check finds no resistance.
        governs: The key of the check, or of the cause of failure, with that utilisation. See docs/commands.md.
        method: What that check belongs to: "general", "transverse", or "code" for a rule of the standard.
        scenario: The scenario or the combination that governs that check, if it has one.
        Pw: The mechanical reinforcement ratio As·fyd/(Ac·fcd) at the base, with fcd = fck/γc.
        reinforcement_cm2_m: The given vertical reinforcement at the base, in cm² per metre of the section's midline.
            In a hollow section that is per metre of wall, for both faces together.
        top_reinforcement_cm2_m: The same at the top, in cm²/m.
        closed_form: Each scenario's outcome by the closed form. It is for comparison, and no part of the verdict.
        general: Each scenario's outcome by the general method, without wind and in the plane of the deck.
        transverse: The results of the load combinations (docs/combinations.md), or None if none is given.
        checks: The worst case of each check.
        notes: Failures, warnings and assumptions, as sentences. Read them. Their wording may change.
        foundation_loads: The loads at the base in each combination, for the design of the foundation.
        permissible_tilt: The largest unfactored tilt of the foundation with which every check passes, in rad.
            It is None if the pier fails without any tilt.
        permissible_settlement_m: The settlement that accompanies that tilt on liquefiable ground, in m.
        not_checked: The actions that the input leaves out: "wind" (across the deck), "wind_along" and "braking".
    """

    name: str
    safe: bool
    utilisation: float | None
    governs: str
    method: str
    scenario: str | None
    Pw: float
    reinforcement_cm2_m: float
    top_reinforcement_cm2_m: float
    closed_form: dict[str, Outcome]
    general: dict[str, Outcome]
    transverse: dict[str, Any] | None
    checks: list[Rating]
    notes: list[str]
    foundation_loads: list[FoundationLoad] = field(default_factory=list)
    permissible_tilt: float | None = None
    permissible_settlement_m: float | None = None
    not_checked: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Level:
    """The vertical reinforcement of a design at one height.

    Attributes:
        level_m: The height above the base, in m.
        Pw: The required mechanical reinforcement ratio As·fyd/(Ac·fcd) there, with fcd = fck/γc.
        reinforcement_cm2_m: The required reinforcement there, in cm² per metre of the section's midline.
        bars: The bars provided there, which must reach the next level. A polygon places its own, and has None.
    """

    level_m: float
    Pw: float
    reinforcement_cm2_m: float
    bars: Bars | None


@dataclass(frozen=True, kw_only=True)
class Design:
    """The reinforcement to provide in a pier.

    If no design is feasible, the reinforcement and the foundation's results are None or empty, and `notes` says why.

    Attributes:
        name: The pier's name.
        status: "ok", or "no_answer" if no design is feasible.
        Pw: The required mechanical reinforcement ratio As·fyd/(Ac·fcd) at the base, with fcd = fck/γc.
        reinforcement_cm2_m: The required vertical reinforcement at the base, in cm² per metre of the section's midline.
            In a hollow section that is per metre of wall, for both faces together.
        top_reinforcement_cm2_m: The same at the top, in cm²/m.
        bars: The vertical bars provided at the base. A polygon places its own, and has None.
        horizontal_cm2_m: The horizontal reinforcement provided at the base, in cm² per metre of height, on both faces.
        horizontal_bars: Those bars as diameter/spacing in mm, such as "Ø12/200".
        bar_axis_m: The distance from a face to the centroid of its vertical bars at the base, in m. None for a polygon.
        concrete_m3: The volume of the shaft, in m³. It is given even if no design is feasible.
        steel_t: The mass of all the bars in the schedule, in tonnes.
        formwork_m2: The area of the outer and inner faces, in m². It is given even if no design is feasible.
        Pw_closed_form: The Pw that the closed form requires, for comparison only. None if the closed form gives none.
        Pw_published: The same by the closed form as the thesis publishes it, which may be unsafe.
        governs: The key of what sets the reinforcement, or makes every design infeasible. See docs/commands.md.
        method: What that check belongs to: "general", "transverse", or None for a rule of the standard.
        scenario: The scenario or the combination that governs that check, if it has one.
        distribution: The reinforcement at the base and at each quarter of the height.
        checks: The worst case of each check with the bars provided, or else with the last reinforcement tried.
        bar_schedule: Every bar of the shaft.
        notes: Failures, warnings and assumptions, as sentences. Read them. Their wording may change.
        foundation_loads: The loads at the base in each combination, for the design of the foundation.
        permissible_tilt: The largest unfactored tilt of the foundation with which every check passes, in rad.
            It is None if the pier fails without any tilt.
        permissible_settlement_m: The settlement that accompanies that tilt on liquefiable ground, in m.
        not_checked: The actions that the input leaves out: "wind" (across the deck), "wind_along" and "braking".
    """

    name: str
    status: str
    Pw: float | None = None
    reinforcement_cm2_m: float | None = None
    top_reinforcement_cm2_m: float | None = None
    bars: Bars | None = None
    horizontal_cm2_m: float | None = None
    horizontal_bars: str | None = None
    bar_axis_m: float | None = None
    concrete_m3: float | None = None
    steel_t: float | None = None
    formwork_m2: float | None = None
    Pw_closed_form: float | None = None
    Pw_published: float | None = None
    governs: str | None = None
    method: str | None = None
    scenario: str | None = None
    distribution: list[Level] = field(default_factory=list)
    checks: list[Rating] = field(default_factory=list)
    bar_schedule: list[BarMark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    foundation_loads: list[FoundationLoad] = field(default_factory=list)
    permissible_tilt: float | None = None
    permissible_settlement_m: float | None = None
    not_checked: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Interaction:
    """A pier's interaction diagram in one scenario, by one method.

    The three lists have one item for each axial load. An item is None where there is no solution.

    Attributes:
        N_star_kN: The axial load N* at the top, in kN, below which the bearing slides before the pier fails.
            It is None if there is no such load.
        u_star_m: The displacement at failure under N*, in m.
        N_kN: The axial loads at the top, in kN, rising.
        u_uls_m: The deck's displacement at which the pier fails, in m, without γRd·γO.
        H_max_N: The largest horizontal force before failure, divided by the axial load. It has no unit.
    """

    N_star_kN: float | None
    u_star_m: float | None
    N_kN: list[float]
    u_uls_m: list[float | None]
    H_max_N: list[float | None]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """A pier's interaction diagrams: its displacement at failure and its horizontal resistance against the load.

    Attributes:
        name: The pier's name.
        status: "ok", or "no_answer" if the pier is unstable under every axial load.
        reinforcement_cm2_m: The vertical reinforcement at the base, in cm² per metre of the section's midline.
        A: The diagram for a short-term displacement (scenario A), by the closed form.
        B: The diagram for a long-term displacement and then a short-term one (scenario B), by the closed form.
        general: The same two diagrams by the general method, under the keys "A" and "B".
        notes: Cautions, as sentences. Their wording may change.
    """

    name: str
    status: str
    reinforcement_cm2_m: float
    A: Interaction
    B: Interaction
    general: dict[str, Interaction]
    notes: list[str]


def governs_in_words(governs: str) -> str:
    """Return a value of a result's `governs` as words for an engineer, such as "crack width" for "cracking"."""
    return _GOVERNS_IN_WORDS.get(governs, governs.replace("_", " "))


def governing(result: Design | Check) -> str:
    """Return the governing check in words for the terminal's table, with its scenario or combination in brackets.

    An example is "displacement (scenario B, amplified load)". A combination keeps the name that the user gave it.
    """
    check, case = governs_in_words(result.governs or "-"), result.scenario
    if case and result.method == "general":
        case = _SCENARIOS_IN_WORDS.get(case, case)
    return f"{check} ({case})" if case else check


def largest_utilisation(outcomes: Mapping[str, Outcome]) -> float | None:
    """Return the highest utilisation of one method's scenarios of displacement, or None if any has no finite one.

    The terminal's table of `check` prints it for the closed form and for the general method, to compare the two.
    "B_published" is left out. It is scenario B (long-term displacement, then short-term) by the formulas as first
    published, which can be unsafe and are only for comparison. "B" has the corrections that docs/method.md lists.
    """
    counted = [outcome.utilisation for name, outcome in outcomes.items() if name != "B_published"]
    return finite(max(math.inf if utilisation is None else utilisation for utilisation in counted))
