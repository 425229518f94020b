"""Whether a pier takes the deck's displacement or its bearing slides first, in the plane of the deck.

This analysis is fast enough to scan every amount of reinforcement.
`combined_displacement` adds the third dimension and the wind. Units are m and kN.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pierlib.general import creep_history, shortcuts
from pierlib.general.pier_model import AMPLIFIED, DESIGN, PERMANENT, PierModel, PushDirection
from pierlib.general.pushover import PATH_FORCE, STRIDE
from pierlib.general.single_pushes import DeckDemand
from pierlib.general.staged_pushes import scenarios
from pierlib.general.states import PierState
from pierlib.pier import ageing, bearing
from pierlib.pier.actions import load_amplification
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.pier.safety_criterion import utilisation
from pierlib.status import NAMES, OK

_MAX_HALVINGS = 5  # of a range of axial load in which the pier may neither take the displacement nor slide
_SUFFIXES = {DESIGN: "", PERMANENT: "_permanent", AMPLIFIED: "_factored"}  # of the scenarios' names


class ScenarioResult(NamedTuple):
    """The result of one scenario under one axial load. Unless the status is OK, what the pier resists is NaN."""

    status: int
    load: float  # at the top
    u: float  # the deck's design displacement
    u_needed: float  # the same times γRd·γO
    sliding_force: float  # the horizontal force on the pier at which its bearing slides
    u_uls: float  # the deck's displacement at failure
    H_uls: float  # the horizontal force at failure
    H_max: float  # the largest horizontal force before failure
    failure_mode: int
    failure_level: float  # the relative height of the failure
    path: np.ndarray  # the short-term push, as rows of (u, H)
    displacement: float  # the utilisation u_needed/u_uls
    sliding: float  # the utilisation sliding_force/H_max
    place: float = DESIGN  # of the load, on the scale of axial loads
    state: PierState | None = None  # where a push in three dimensions ended

    @property
    def utilisation(self) -> float:
        """Return the lower of the utilisations for displacement and for sliding.

        One is enough: the pier is safe if it withstands the deck's displacement, or if its bearing slides first.
        """
        return min(self.displacement, self.sliding)

    @property
    def relies_on_sliding(self) -> bool:
        """Return whether the pier cannot withstand the deck's displacement, and sliding has the lower utilisation.

        Its safety then depends on the bearing sliding before the pier fails, which the results point out to the user.
        """
        return self.displacement >= 1 and self.sliding < self.displacement

    @property
    def governs(self) -> str:
        """Return the word with which the results say what decides the pier's safety under the deck's displacement.

        It is "sliding" if the pier relies on its bearing sliding first, and otherwise "displacement".
        If the analysis failed, it is the name of the status.
        """
        if self.status != OK:
            return NAMES[self.status]
        return "sliding" if self.relies_on_sliding else "displacement"


ResultsByLoad = dict[float, list[ScenarioResult]]  # scenarios A and B, at places on the scale of axial loads


class History(NamedTuple):
    """The long-term displacement over the bridge's life, and the result of the short-term push that follows it."""

    days: np.ndarray  # since the deck was closed
    deck: np.ndarray  # the deck's displacement
    top: np.ndarray  # the pier's displacement, which is less once the bearing has slid
    force: np.ndarray
    result: ScenarioResult


def _long_term_share(long_term: float, short_term: float) -> float:
    """Return R, the long-term share of the deck's displacement, which tells how much of it acts while the pier creeps.

    It stays under 1, because scenario B (long-term displacement with creep, then short-term) divides by 1 − R.
    """
    return min(long_term / (long_term + short_term), 1 - 1e-6) if long_term else 0.0


def demand_of(
    model: PierModel, friction: float | None = None, is_quick: bool = False, stride: float = STRIDE
) -> DeckDemand:
    """Return the displacements (m) and forces (kN) that a pier must withstand, in the analysis in the deck's plane.

    The displacements are times the global safety factor γRd·γO (EN 1992-2 5.7). So are the forces, except with the
    design stress-strain laws, which hold their own partial factors.
    The displacements have no allowance for the geometric imperfection, because this analysis inclines the pier itself.
    `friction` replaces the bearing's design friction, and `stride` is the rise in M/Mu that a step of a push aims at.
    `is_quick` asks for pushes that stop early, which are faster and show only whether the pier is safe.
    """
    pier, actions = model.pier, model.case.actions
    demand = DeckDemand(
        g=actions.g,  # the pier's creep multiplies each long-term curvature by 1 + g
        R=_long_term_share(actions.u_long_term, actions.u_short_term),
        friction=friction or actions.friction,  # μ takes no γRd·γO: the force μ·N gets it with the axial load N
        short_term=pier.resistance_factor * actions.u_short_term,
        long_term=pier.resistance_factor * actions.u_long_term,
        stride=stride,
        force=load_amplification(pier) * abs(pier.longitudinal_force_kN),
        guide=load_amplification(pier) * bearing.force_beside_friction(pier),  # adds to μ·N as the bearing slides
    )
    return shortcuts.quick_demand(demand) if is_quick else demand


class _InPlaneScenarios:
    """The scenarios of a pier in the plane of the deck, for one direction of the push."""

    def __init__(self, model: PierModel, direction: PushDirection, demand: DeckDemand) -> None:
        """Prepare what the pier must withstand when the deck pushes it in one direction.

        If the foundation's tilt has moved the top against the push, the deck must also bring the top back.
        `tilt_offset`, in m, is then negative, so subtracting it lengthens the short-term push. Otherwise it is 0.
        """
        self.model, self.column, self.tilt_offset = model, direction.column, direction.tilt_offset
        self.demand = demand
        if self.tilt_offset:
            short_term = demand.short_term - self.tilt_offset
            long_term_share = _long_term_share(demand.long_term, short_term)
            self.demand = demand._replace(short_term=short_term, R=long_term_share)
        # The guides' friction and any force along the deck add to μ·N as the bearing slides. They are kept without the
        # global safety factor γRd·γO, because each result amplifies them only as much as its own axial load.
        self.design_guide = demand.guide / load_amplification(model.pier)
        actions = model.case.actions
        # The deck's design displacements in scenario A (short-term alone) and in B (long-term, then short-term).
        self.u_of_A, self.u_of_B = actions.u_short_term, actions.u_short_term + actions.u_long_term

    def _result(self, row: list[float], path: np.ndarray, place: float, load: float, u: float) -> ScenarioResult:
        """Return the utilisations and other results of one push to failure, from the solver's `row` of resistances.

        To be safe, the pier must withstand γRd·γO times the design displacement `u`, in m, or resist the force at which
        its bearing slides.
        `load` is the load at the top in kN. `place` labels it: 0 is the permanent load, 1 the design load, 2 amplified.
        """
        status, failure_mode, failure_level, u_uls, H_uls, H_max, points = row  # "uls" is at failure; H is the force
        pier = self.model.pier
        # The guides' friction and any force along the deck add to μ·N. They are amplified as much as the load is.
        force_beside_friction = self.design_guide * max(load / pier.design_load_kN, 1.0)
        u_needed, sliding_force = pier.resistance_factor * u, self.demand.friction * load + force_beside_friction
        demanded = load, u, u_needed, sliding_force
        if status != OK:
            no_path = path[:0, :2]
            return ScenarioResult(
                int(status), *demanded, np.nan, np.nan, np.nan, 0, np.nan, no_path, np.inf, np.inf, place
            )
        # The offset is negative or 0: a foundation's tilt against the push uses up some of what the pier withstands.
        u_uls = max(u_uls + self.tilt_offset, 0.0)
        utilisations = utilisation(u_needed, u_uls), utilisation(sliding_force, H_max)
        u_and_H = path[: int(points), : PATH_FORCE + 1]
        failure = int(failure_mode), failure_level
        return ScenarioResult(OK, *demanded, u_uls, H_uls, H_max, *failure, u_and_H, *utilisations, place)

    def under_loads(self, places: list[float]) -> ResultsByLoad:
        """Return the results of scenarios A and B under several axial loads, since any of those loads may be the worst.

        A is the deck's short-term displacement. B is its long-term one with creep, then the short-term one.
        The rising `places` choose the loads: 0 is the permanent load, 1 the design load, and 2 that times γRd·γO.
        The solver always gets the permanent load first, because the long-term stage of B acts under that load.
        """
        if places[0] == PERMANENT:
            loads, first_row = self.model.loads(*places), 0
        else:
            loads, first_row = self.model.loads(PERMANENT, *places), 1
        rows, paths = scenarios(self.column, loads, self.demand, first_row)
        by_load = {}
        for i, place in enumerate(places, first_row):
            top_load, (row_A, row_B) = float(loads[i, 0]), rows[i].tolist()
            by_load[place] = [
                self._result(row_A, paths[i, 0], place, top_load, self.u_of_A),
                self._result(row_B, paths[i, 1], place, top_load, self.u_of_B),
            ]
        return by_load

    def history(self, time: ageing.TimeSteps, place: float, dynamic_ratio: float) -> History:
        """Return scenario B (long-term displacement with creep, then short-term), followed in steps of time.

        The history holds the days since the deck was closed, the deck's and the top's displacements (m) and the force
        (kN) on those days, and the result of the short-term push to failure that follows.
        Steps follow creep more closely than the age-adjusted modulus does, which matters once the bearing slides.
        `place` chooses that push's axial load, on a continuous scale: 0 is the permanent load, 1 the design load, and
        2 that times the global safety factor γRd·γO (EN 1992-2 5.7).
        `dynamic_ratio` is the bearing's dynamic friction over its static friction.
        """
        loads, deck = self.model.loads(PERMANENT, place), self.demand.long_term * time.growth
        row, record, path, _ = creep_history.stepwise(self.column, loads, self.demand, deck, time.creep, dynamic_ratio)
        steps, deck, top, force = record.T
        days = np.interp(steps, np.arange(len(time.days)), time.days)
        result = self._result(row.tolist(), path, place, float(loads[1, 0]), self.u_of_B)
        return History(days, deck, top, force, result)

    def results(self) -> dict[str, ScenarioResult]:
        """Return the named results that show if the pier withstands the deck's displacement or its bearing slides.

        Scenarios A (short-term displacement) and B (long-term with creep, then short-term) are tried over the range of
        axial load. If the pier survives B only by sliding, B is repeated in steps of time, as "B_stepwise".
        That is because a pier creeps more than the age-adjusted modulus says, under a force that sliding holds steady.
        A quick trial, which asks only whether the pier is safe, skips that repeat if the bearing slides with a margin.
        """
        is_quick = self.demand.stops_early
        # A place names an axial load: 0 is the permanent load, 1 the design load, and 2 that times the factor γRd·γO.
        by_load = over_the_loads(self.under_loads, heaviest_place(self.model.pier), is_quick)
        results, must_slide = by_scenario(by_load), where_B_must_slide(by_load)
        if is_quick and shortcuts.may_skip_stepwise_in_plane(must_slide.values()):
            return results
        if must_slide and self.demand.long_term > 0 and self.demand.friction < np.inf:
            place = max(must_slide)  # the keys are places, so this is the heaviest load under which it must slide
            # With a dynamic friction equal to the static one, the bearing slides steadily at its largest force.
            results["B_stepwise"] = self.history(self.model.time, place, dynamic_ratio=1.0).result
        return results


def heaviest_place(pier: Pier) -> float:
    """Return which axial load is the heaviest that the check of the deck's displacement must try: AMPLIFIED or DESIGN.

    The safety format of EN 1992-2 5.7 raises all actions by γRd·γO, since the non-linear stress-strain laws are
    stronger than the design ones. Where it applies, this is the amplified design load, and else the design load.
    """
    return AMPLIFIED if pier.safety_format == "en1992" and load_amplification(pier) > 1 else DESIGN


def over_the_loads(
    under_loads: Callable[[list[float]], ResultsByLoad], heaviest: float, is_quick: bool
) -> ResultsByLoad:
    """Return the results of the deck's displacement over the range of axial load, so that the worst load is found.

    `under_loads` analyses scenarios A (short-term displacement) and B (long-term with creep, then short-term).
    It takes a rising list of places on a scale of loads, where 0 is the permanent load, 1 the design load and 2 that
    times γRd·γO. The range ends at the place `heaviest`.

    The worst load may lie inside the range, so the design load and the load halfway up to it are tried too.
    With `is_quick`, they are skipped if the pier is clearly safe at both ends.
    An interval is halved further where the bearing slides at one end and the pier withstands the displacement at the
    other, because neither may hold in between.
    """
    between = [place for place in ((PERMANENT + DESIGN) / 2, DESIGN) if place < heaviest]
    if is_quick:
        by_load = under_loads([PERMANENT, heaviest])
        if not shortcuts.may_skip_loads_between(by_load[PERMANENT], by_load[heaviest]):
            by_load |= under_loads(between)
    else:
        by_load = under_loads([PERMANENT, *between, heaviest])
    for _ in range(_MAX_HALVINGS):
        middles = [(a + b) / 2 for a, b in pairwise(sorted(by_load)) if _may_fail_between(by_load[a], by_load[b])]
        if not middles:
            break
        by_load |= under_loads(middles)
    return by_load


def _may_fail_between(lighter: list[ScenarioResult], heavier: list[ScenarioResult]) -> bool:
    """Return whether the deck's displacement may break a pier between two axial loads, though it is safe under both.

    That is so if only its bearing's sliding saves it under the lighter load, and only its ductility under the heavier.
    Neither may save it in between, so a load there must be analysed too.
    """
    return any(
        light.sliding <= 1 <= light.displacement and heavy.displacement < 1 < heavy.sliding
        for light, heavy in zip(lighter, heavier, strict=True)
    )


def by_scenario(by_load: ResultsByLoad) -> dict[str, ScenarioResult]:
    """Return the results under several axial loads by the names with which the user sees them, such as "B_permanent".

    The letter is the scenario: A (short-term displacement) or B (long-term with creep, then short-term).
    The suffix is the load: "_permanent", none for the design load, or "_factored" for that times γRd·γO.
    Of all other loads only the worst can decide, and it is kept as "_intermediate".
    """
    results = {}
    for place, suffix in _SUFFIXES.items():
        if place in by_load:
            results[f"A{suffix}"], results[f"B{suffix}"] = by_load[place]
    between = [A_and_B for place, A_and_B in by_load.items() if place not in _SUFFIXES]
    if between:
        results["A_intermediate"] = max((A for A, _ in between), key=lambda result: result.utilisation)
        results["B_intermediate"] = max((B for _, B in between), key=lambda result: result.utilisation)
    return results


def where_B_must_slide(by_load: ResultsByLoad) -> dict[float, ScenarioResult]:
    """Return the results of scenario B in which the pier cannot withstand the displacement, so its bearing must slide.

    B is the long-term displacement with creep, then the short-term one. These cases call for an analysis in steps of
    time, because a pier creeps more under a force that sliding holds steady.
    The pier always creeps under its permanent load. The keys name the load of the short-term push that follows.
    By pierlib's own rule, only the design load (DESIGN) and that times γRd·γO (AMPLIFIED) are looked at.
    """
    scenarios_B = {place: by_load[place][1] for place in (DESIGN, AMPLIFIED) if place in by_load}
    # `displacement` is a utilisation: the displacement demanded over that at failure.
    return {place: result for place, result in scenarios_B.items() if result.displacement >= 1}


def scenario_results(model: PierModel, steel: Steel, demand: DeckDemand | None = None) -> dict[str, ScenarioResult]:
    """Return the results that show whether a pier withstands the deck's displacement or its bearing slides first.

    The analysis is in the plane of the deck. Each key names a scenario, such as "B_permanent":
    A (short-term displacement) or B (long-term with creep, then short-term), under one axial load.
    The deck may move in either sense, so each scenario has the result of its worst direction of push.
    `demand` replaces the displacements and the friction that the pier itself has.
    """
    worst: dict[str, ScenarioResult] = {}
    demand = demand or demand_of(model)
    for direction in model.push_directions(steel):  # those with a foundation's tilt against the push come last
        # A demand that `stops_early` asks only whether the pier is safe. It skips those last directions if the bearing
        # slides first in every result so far: such a tilt lets the pier resist more, so the bearing still slides.
        if demand.stops_early and direction.tilt_offset and shortcuts.may_skip_tilt_against_push(worst.values()):
            break
        for name, result in _InPlaneScenarios(model, direction, demand).results().items():
            if name not in worst or result.utilisation > worst[name].utilisation:
                worst[name] = result
    return worst


def history(model: PierModel, steel: Steel, demand: DeckDemand, steps: int, dynamic_ratio: float) -> History:
    """Return a pier's force and displacement through the bridge's life, in the worst direction of push.

    The long-term displacement is followed in `steps` steps of time, while the bearing sticks and slips.
    The load then rises to the design load, and the short-term push follows. The calculation sheet draws this history.
    `dynamic_ratio` is the bearing's dynamic friction over its static friction.
    """
    time = ageing.time_steps(model.pier, steps)
    histories = (
        _InPlaneScenarios(model, direction, demand).history(time, DESIGN, dynamic_ratio)
        for direction in model.push_directions(steel)
    )
    return max(histories, key=lambda candidate: candidate.result.utilisation)
