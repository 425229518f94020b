"""The Pw that the bounded curves require: the least one from which every larger one is safe.

An interval of Pw is safe if the displacement's criterion holds at both its ends, or the sliding one does. The search
runs down from the largest Pw to the first interval that is not, and passes over those that a cell's floor shows safe.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel, variable
from pierlib.lookup.lower_bound import AXIS_COUNT, CORNERS, Cell, Samples, bound_at, bound_cell, weigh
from pierlib.lookup.safety_map import Gaps
from pierlib.pier.scenarios import MAX_PW, MIN_PW, OURS, SCENARIOS, is_short_term
from pierlib.status import OK

MINIMUM, DISPLACEMENT, SLIDING = 10, 11, 12  # causes, beside the codes of a bad status
# A case is a scenario in closed form or, counting on from the last of them, one of ours corrected by the safety map.
_SCENARIOS, _OURS = len(SCENARIOS), len(OURS)
_A, _B_PUBLISHED = SCENARIOS.index("A"), SCENARIOS.index("B_published")
_IS_SHORT_TERM = tuple(is_short_term(name) for name in SCENARIOS)
_RUN = 8  # intervals that the floor may clear at one look


class Points(NamedTuple):
    """Sorted by cell."""

    places: np.ndarray  # over (point, axis)
    shares: np.ndarray
    demands: np.ndarray  # over (point, ·): what the scaled curves must exceed: u in A, u in B, and h
    is_mapped: np.ndarray  # whether the safety map reaches it


class Search(NamedTuple):
    """What the search in one cell works from. The criteria are displacement and sliding."""

    Pw: np.ndarray
    gap: np.ndarray  # over (criterion, our scenario, Pw): the safety map's factor and term
    floor: np.ndarray  # over (case, criterion, Pw)
    run_floor: np.ndarray  # its least over the _RUN intervals under each Pw
    weights: np.ndarray  # of the point in hand


class Need(NamedTuple):
    """Pw is infinite where the largest is unsafe."""

    Pw: float
    cause: int
    scenario: int


def empty_search(Pw: np.ndarray) -> Search:
    floor, run_floor = np.zeros((2, _SCENARIOS + _OURS, 2, len(Pw)), np.float32)
    gap = np.zeros((2, _OURS, len(Pw)), np.float32)
    return Search(Pw, gap, floor, run_floor, np.zeros(CORNERS + AXIS_COUNT, np.float32))


@inlined
def _entry(search: Search, criterion: int, scenario: int, node: int) -> int:
    """Its index in a row of the samples."""
    return (criterion * _SCENARIOS + scenario) * (len(search.Pw) + 2) + node + 1


@kernel
def _interpolate_gap(gaps: Gaps, places: np.ndarray, gap: np.ndarray) -> None:
    for i in range(len(gap)):
        gap[i] = 0
    for corner in range(CORNERS):
        weight, node = 1.0, 0
        for axis in range(AXIS_COUNT):
            position, is_upper = gaps.positions[axis, places[axis]], corner >> axis & 1
            share = position - int(position)
            weight *= share if is_upper else 1 - share
            node += (int(position) + is_upper) * gaps.strides[axis]
        if weight > 0:
            row = gaps.at_nodes[node]
            for i in range(len(gap)):
                gap[i] += np.float32(weight) * row[i]


@kernel
def _take_floors(cell: Cell, search: Search) -> None:
    for case in range(len(search.floor)):
        scenario = case % _SCENARIOS
        for criterion in range(2):
            floor, source = (
                search.floor[case, criterion],
                cell.floor[_entry(search, criterion, scenario, variable(0)) :],
            )
            for i in range(len(floor)):
                floor[i] = source[i]
            if case >= _SCENARIOS:
                gap = search.gap[criterion, scenario]
                for i in range(len(floor)):
                    floor[i] = floor[i] + gap[i] if criterion else floor[i] * gap[i]
            run_floor = search.run_floor[case, criterion, _RUN:]
            for i in range(len(run_floor)):
                least = floor[i]
                for j in range(1, _RUN + 1):
                    least = floor[i + j] if floor[i + j] < least else least
                run_floor[i] = least


@inlined
def _capacities(cell: Cell, corners: int, search: Search, case: int, node: int) -> tuple[float, float]:
    """The scaled u_ULS and h of the point in hand, at one node of Pw."""
    scenario = case % _SCENARIOS
    u = bound_at(cell, corners, search.weights, _entry(search, variable(0), scenario, node))
    h = bound_at(cell, corners, search.weights, _entry(search, variable(1), scenario, node))
    if case >= _SCENARIOS:
        return u * search.gap[0, scenario, node], h + search.gap[1, scenario, node]
    return u, h


@inlined
def _crossing(cell: Cell, search: Search, entry: int, lower: int, below: float, above: float, demand: float) -> float:
    """The share of an interval from which a criterion holds; infinite if it fails at the upper end.

    It takes the whole sag, not the quarter that bounds a convex curve: the steep rise may start and ease in one
    interval. In the first and the last, that rise could hide altogether.
    """
    if not above > demand:
        return np.inf
    share = (demand - below + cell.Pw_sag[entry]) / (above - below)
    return share if share < 1 and 0 < lower < len(search.Pw) - 2 else 1.0


@inlined
def _last_unsafe(
    cell: Cell, corners: int, search: Search, case: int, u: float, h: float, least_Pw: float
) -> tuple[int, float, float, float, float]:
    """The upper node of the last unsafe interval that reaches `least_Pw`, or 0; then u and h at it, and under it."""
    floor, run_floor, upper = search.floor[case], search.run_floor[case], len(search.Pw) - 1
    known, u_below, h_below = -1, u, h  # the node at which the capacities were last worked out
    while upper > 0 and search.Pw[upper] >= least_Pw:
        at, under = np.uint64(upper), np.uint64(upper - 1)
        if upper >= _RUN and (run_floor[0, at] > u) | (run_floor[1, at] > h):
            upper -= _RUN
            continue
        if not ((floor[0, at] > u) & (floor[0, under] > u) | (floor[1, at] > h) & (floor[1, under] > h)):
            u_above, h_above = (u_below, h_below) if known == upper else _capacities(cell, corners, search, case, upper)
            known = upper - 1
            u_below, h_below = _capacities(cell, corners, search, case, known)
            if not ((u_above > u) & (u_below > u) | (h_above > h) & (h_below > h)):
                return upper, u_above, h_above, u_below, h_below
        upper -= 1
    return 0, u, h, u, h


@inlined
def _raised(
    need: Need, samples: Samples, cell: Cell, corners: int, search: Search, case: int, demands: np.ndarray
) -> Need:
    """`need`, or what this case requires if that is more."""
    scenario = case % _SCENARIOS
    u, h = demands[0 if _IS_SHORT_TERM[scenario] else 1], demands[2]
    upper, u_above, h_above, u_below, h_below = _last_unsafe(cell, corners, search, case, u, h, need.Pw)
    if upper == 0:
        return need
    lower = upper - 1
    by_u = _crossing(cell, search, _entry(search, variable(0), scenario, lower), lower, u_below, u_above, u)
    by_h = _crossing(cell, search, _entry(search, variable(1), scenario, lower), lower, h_below, h_above, h)
    share = min(by_u, by_h)
    Pw = search.Pw[upper] if share == 1 else search.Pw[lower] + share * (search.Pw[upper] - search.Pw[lower])
    Pw = Pw if Pw <= MAX_PW else np.inf
    if not Pw > need.Pw:
        return need
    status = OK
    for corner in range(corners):
        status = max(status, samples.status[cell.nodes[corner], scenario, upper if share > 1 else lower])
    is_sliding = h_above / h > u_above / u if by_u == by_h else by_h < by_u
    return Need(Pw, status if status != OK else SLIDING if is_sliding else DISPLACEMENT, scenario)


@kernel
def search_points(
    samples: Samples, gaps: Gaps, points: Points, cell: Cell, search: Search, flat_gap: np.ndarray, Pw: np.ndarray,
    codes: np.ndarray,
) -> None:  # fmt: skip
    """Fill each point's `Pw` (ours, the published one, and by the safety map or NaN) and `codes` (cause, scenario).

    `flat_gap` is `search.gap` as one row.
    """
    least, corners = Need(max(search.Pw[0], MIN_PW), MINIMUM, 0), 0
    for point in range(len(points.places)):
        places, is_new_cell = points.places[point], point == 0
        for axis in range(AXIS_COUNT):
            is_new_cell |= places[axis] != points.places[point - 1, axis]
        if is_new_cell:
            corners = bound_cell(samples, places, cell)
            if len(gaps.at_nodes):
                _interpolate_gap(gaps, places, flat_gap)
            _take_floors(cell, search)
        weigh(places, points.shares[point], search.weights)

        ours = published = general = least
        for case in range(_SCENARIOS + _OURS * points.is_mapped[point]):
            so_far = ours if case < _OURS else published if case == _B_PUBLISHED else general
            need = _raised(so_far, samples, cell, corners, search, case, points.demands[point])
            if case == _A:  # the first, and one of every set
                ours = published = general = need
            elif case < _OURS:
                ours = general = need
            elif case == _B_PUBLISHED:
                published = need
            else:
                general = need
        Pw[point, 0], Pw[point, 1] = ours.Pw, published.Pw
        Pw[point, 2] = general.Pw if points.is_mapped[point] else np.nan
        codes[point, 0], codes[point, 1] = ours.cause, ours.scenario
