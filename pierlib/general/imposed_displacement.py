"""Whether a pier takes the deck's displacement or its bearing slides first, in the plane of the deck.

This analysis is fast enough to scan every amount of steel. `combined_displacement` adds the third dimension and the
wind. Units are m and kN.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pierlib.general import creep_history
from pierlib.general.analysis import DESIGN, FACTORED, PERMANENT, PierModel, PushDirection
from pierlib.general.pushover import LONG_STRIDE, PATH_FORCE, STRIDE
from pierlib.general.staged_pushes import Demand, scenarios
from pierlib.general.states import State
from pierlib.pier import ageing, bearing
from pierlib.pier.actions import strength_factor
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.pier.safety_criterion import utilisation
from pierlib.status import NAMES, OK

QUICK_MARGIN = 1.25  # a quick push stops once the pier has this many times what is asked of it
# How far a utilisation is allowed to rise over its chord, across the whole range of load or a wide range of steel.
# It is our own margin: a test scans the steel finely on random piers, and a verdict always tries the middle load.
_BULGE = 0.18
_AMPLE = 0.6  # where B slides at under this share of its force, a quick trial does without the history in steps
_MAX_HALVINGS = 5  # of a range of load in which neither way of being safe is sure to hold
_SUFFIXES = {DESIGN: "", PERMANENT: "_permanent", FACTORED: "_factored"}


class Result(NamedTuple):
    """One scenario under one load. Unless the status is OK, what the pier resists is NaN."""

    status: int
    load: float  # at the top
    u: float  # the design displacement
    u_needed: float  # the same times γRd·γO
    sliding_force: float
    u_uls: float  # the deck's displacement at failure
    H_uls: float
    H_max: float
    failure_mode: int
    failure_level: float  # as a share of the height
    path: np.ndarray  # the sudden push, as (u, H) rows
    displacement: float  # the two utilisations
    sliding: float
    place: float = DESIGN  # of the load, on the scale of axial loads
    state: State | None = None  # where a push in three dimensions ended

    @property
    def utilisation(self) -> float:
        return min(self.displacement, self.sliding)

    @property
    def relies_on_sliding(self) -> bool:
        return self.displacement >= 1 and self.sliding < self.displacement

    @property
    def governs(self) -> str:
        if self.status != OK:
            return NAMES[self.status]
        return "sliding" if self.relies_on_sliding else "displacement"


class History(NamedTuple):
    """The slow displacement over the bridge's life, and the sudden push that follows it."""

    days: np.ndarray
    deck: np.ndarray
    top: np.ndarray
    force: np.ndarray
    result: Result


def _long_term_share(long_term: float, short_term: float) -> float:
    return min(long_term / (long_term + short_term), 1 - 1e-6) if long_term else 0.0


def demand_of(
    model: PierModel, friction: float | None = None, is_quick: bool = False, stride: float = STRIDE
) -> Demand:
    """The pier's own, or with another friction. The lean is real here, so the displacements leave out ui."""
    pier, actions = model.pier, model.case.actions
    return Demand(
        g=actions.g,
        R=_long_term_share(actions.u_long_term, actions.u_short_term),
        friction=friction or actions.friction,
        short_term=pier.resistance_factor * actions.u_short_term,
        long_term=pier.resistance_factor * actions.u_long_term,
        enough=QUICK_MARGIN if is_quick else np.inf,
        stride=LONG_STRIDE if is_quick else stride,
        force=strength_factor(pier) * abs(pier.longitudinal_force_kN),
        guide=strength_factor(pier) * bearing.force_beside_friction(pier),
    )


class _Push:
    """The scenarios of one way of pushing."""

    def __init__(self, model: PierModel, way: PushDirection, demand: Demand) -> None:
        self.model, self.column = model, way.column
        self.tilted = way.tilted
        self.demand = demand
        if self.tilted:
            short_term = demand.short_term - self.tilted
            self.demand = demand._replace(short_term=short_term, R=_long_term_share(demand.long_term, short_term))
        self.guide = demand.guide / strength_factor(model.pier)
        actions = model.case.actions
        self.displacements = actions.u_short_term, actions.u_short_term + actions.u_long_term

    def _result(self, row: list[float], path: np.ndarray, place: float, load: float, u: float) -> Result:
        status, mode, level, u_uls, H_uls, H_max, points = row
        pier = self.model.pier
        guide = self.guide * max(load / pier.design_load_kN, 1.0)  # it carries γRd·γO where the load does
        u_needed, sliding_force = pier.resistance_factor * u, self.demand.friction * load + guide
        asked = load, u, u_needed, sliding_force
        if status != OK:
            return Result(int(status), *asked, np.nan, np.nan, np.nan, 0, np.nan, path[:0, :2], np.inf, np.inf, place)
        u_uls = max(u_uls + self.tilted, 0.0)
        used = utilisation(u_needed, u_uls), utilisation(sliding_force, H_max)
        return Result(
            OK, *asked, u_uls, H_uls, H_max, int(mode), level, path[: int(points), : PATH_FORCE + 1], *used, place
        )

    def under(self, places: list[float]) -> dict[float, list[Result]]:
        """A and B under each of these loads, in rising order."""
        is_asked = places[0] == PERMANENT  # else the permanent load only serves B's slow stage
        loads = self.model.loads(*([] if is_asked else [PERMANENT]), *places)
        first = 0 if is_asked else 1
        rows, paths = scenarios(self.column, loads, self.demand, first)
        found = {}
        for row, place in enumerate(places, first):
            top, both = float(loads[row, 0]), rows[row].tolist()
            found[place] = [self._result(both[j], paths[row, j], place, top, self.displacements[j]) for j in range(2)]
        return found

    def history(self, time: ageing.TimeSteps, place: float, dynamic_ratio: float) -> History:
        loads, deck = self.model.loads(PERMANENT, place), self.demand.long_term * time.growth
        row, record, path, _ = creep_history.stepwise(self.column, loads, self.demand, deck, time.creep, dynamic_ratio)
        steps, deck, top, force = record.T
        days = np.interp(steps, np.arange(len(time.days)), time.days)
        return History(
            days, deck, top, force, self._result(row.tolist(), path, place, float(loads[1, 0]), self.displacements[1])
        )

    def results(self) -> dict[str, Result]:
        found = over_the_loads(self.under, heaviest_place(self.model.pier), self.demand.enough < np.inf)
        sliding = [place for place in (DESIGN, FACTORED) if place in found and found[place][1].displacement >= 1]
        is_ample = self.demand.enough < np.inf and all(found[place][1].sliding < _AMPLE for place in sliding)
        results = by_scenario(found)
        # Under a force that sliding holds steady, the pier creeps by more than the age-adjusted modulus says.
        if sliding and self.demand.long_term > 0 and self.demand.friction < np.inf and not is_ample:
            results["B_stepwise"] = self.history(self.model.time, sliding[-1], 1.0).result
        return results


def heaviest_place(pier: Pier) -> float:
    """The end of the scale of axial loads under which the displacement is tried."""
    return FACTORED if pier.safety_format == "en1992" and strength_factor(pier) > 1 else DESIGN


def over_the_loads(
    under: Callable[[list[float]], dict[float, list[Result]]], heaviest: float, is_quick: bool
) -> dict[float, list[Result]]:
    """The results of A and B at places on the scale of axial loads, which `under` gives for a rising list of places.

    A quick trial passes over the loads between two at which the pier is clearly safe in the same way.
    """
    between = [place for place in ((PERMANENT + DESIGN) / 2, DESIGN) if place < heaviest]
    if not is_quick:
        found = under([PERMANENT, *between, heaviest])
    else:
        found = under([PERMANENT, heaviest])
        (_, light_B), (_, heavy_B) = found.values()
        needs_stepwise_between = heavy_B.displacement < 1 <= light_B.displacement
        if needs_stepwise_between or not is_clear(found[PERMANENT], found[heaviest]):
            found |= under(between)
    for _ in range(_MAX_HALVINGS):
        middles = [(a + b) / 2 for a, b in pairwise(sorted(found)) if _may_fail_between(found[a], found[b])]
        if not middles:
            break
        found |= under(middles)
    return found


def by_scenario(found: dict[float, list[Result]]) -> dict[str, Result]:
    """The results of `over_the_loads` under their scenarios' names. Of the loads in between, the worst is kept."""
    results = {}
    for place, suffix in _SUFFIXES.items():
        if place in found:
            results[f"A{suffix}"], results[f"B{suffix}"] = found[place]
    between = [both for place, both in found.items() if place not in _SUFFIXES]
    for j, name in enumerate(("A_intermediate", "B_intermediate") if between else ()):
        results[name] = max((both[j] for both in between), key=lambda result: result.utilisation)
    return results


def _crest(one: float, other: float, bulge: float) -> float:
    """The highest point of a parabola between two utilisations, which at its middle is `bulge` over their chord."""
    rise = 4 * bulge - abs(one - other)
    return max(one, other) + (rise**2 / (16 * bulge) if rise > 0 else 0.0)


def is_clear(ones: Iterable[Result], others: Iterable[Result], width: float = 1.0) -> bool:
    """Whether each scenario is safe in one and the same way at both ends of a range, with room to be so all through.

    `width` is the range's share of a wide one: the narrower it is, the less room is needed.
    """
    bulge = _BULGE * width**2
    return all(
        _crest(one.displacement, other.displacement, bulge) < 1 or _crest(one.sliding, other.sliding, bulge) < 1
        for one, other in zip(ones, others, strict=True)
    )


def _may_fail_between(lighter: list[Result], heavier: list[Result]) -> bool:
    """Under the lighter load only sliding saves the pier, and under the heavier only its ductility."""
    return any(
        light.sliding <= 1 <= light.displacement and heavy.displacement < 1 < heavy.sliding
        for light, heavy in zip(lighter, heavier, strict=True)
    )


def scenario_results(model: PierModel, steel: Steel, demand: Demand | None = None) -> dict[str, Result]:
    """Every scenario, each for the worst way of pushing."""
    worst: dict[str, Result] = {}
    demand = demand or demand_of(model)
    for way in model.push_directions(steel):
        # A tilt against the push comes last. It leaves the pier more force, so cannot stop a bearing that slides.
        if way.tilted and demand.enough < np.inf and all(result.sliding < 1 for result in worst.values()):
            break
        for name, result in _Push(model, way, demand).results().items():
            if name not in worst or result.utilisation > worst[name].utilisation:
                worst[name] = result
    return worst


def history(model: PierModel, steel: Steel, demand: Demand, steps: int, dynamic_ratio: float) -> History:
    """The slow history with stick and slip, then the step to the design load and the sudden push."""
    time = ageing.time_steps(model.pier, steps)
    each_way = (_Push(model, way, demand).history(time, DESIGN, dynamic_ratio) for way in model.push_directions(steel))
    return max(each_way, key=lambda found: found.result.utilisation)
