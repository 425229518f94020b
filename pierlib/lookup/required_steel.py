"""The search for the required Pw on the lower-bound curves: the smallest Pw from which every larger one is safe.

An interval of Pw is safe if the displacement criterion holds at both its ends, or if the sliding criterion does.
The search runs down from the largest Pw to the first interval that is not safe.
To save time it skips the intervals that the cell's floor (a bound for the whole cell) already shows to be safe.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel, variable
from pierlib.lookup.lower_bound import AXIS_COUNT, CORNERS, Cell, Samples, bound_at, bound_cell, weigh
from pierlib.lookup.safety_map import Corrections
from pierlib.pier.safety_criterion import CORRECTED, MAX_PW, MIN_PW, SCENARIOS, is_short_term
from pierlib.status import OK

MINIMUM, DISPLACEMENT, SLIDING = 10, 11, 12  # codes for what governs; a failed status may govern too
# The search numbers its "cases". First come the scenarios in closed form, in the order of SCENARIOS.
# Then come pierlib's four design scenarios (OURS) again, corrected to the general method by the safety map.
_SCENARIOS, _OURS = len(SCENARIOS), len(CORRECTED)
_A, _B_PUBLISHED = SCENARIOS.index("A"), SCENARIOS.index("B_published")
_IS_SHORT_TERM = tuple(is_short_term(name) for name in SCENARIOS)
_RUN = 8  # the number of intervals of Pw that one comparison with the floor can show to be safe


class Points(NamedTuple):
    """The points at which the curves are read. They are sorted by cell, so that each cell's bound is computed once."""

    places: np.ndarray  # over (point, axis): 2i on node i, and 2i + 1 between node i and the next
    shares: np.ndarray  # over (point, axis): the fraction of the way across the cell
    demands: np.ndarray  # over (point, ·): what the scaled curves must exceed: u in A, u in B, and h
    is_mapped: np.ndarray  # whether the safety map covers the point


class Search(NamedTuple):
    """The working arrays of the search for Pw in one cell. Criterion 0 is displacement, and criterion 1 is sliding."""

    Pw: np.ndarray
    correction: np.ndarray  # over (criterion, design scenario, Pw): the safety map's factor on u, and term added to h
    floor: np.ndarray  # over (case, criterion, Pw): a lower bound of the curves anywhere in the cell
    run_floor: np.ndarray  # the minimum of the floor over the _RUN intervals under each Pw
    weights: np.ndarray  # the interpolation weights of the current point


class Requirement(NamedTuple):
    """A required Pw, with the code of what governs it and its scenario. Pw is infinite if the largest Pw is unsafe."""

    Pw: float
    cause: int
    scenario: int


def empty_search(Pw: np.ndarray) -> Search:
    """Return zeroed working arrays for a search over these nodes of Pw."""
    floor, run_floor = np.zeros((2, _SCENARIOS + _OURS, 2, len(Pw)), np.float32)
    correction = np.zeros((2, _OURS, len(Pw)), np.float32)
    return Search(Pw, correction, floor, run_floor, np.zeros(CORNERS + AXIS_COUNT, np.float32))


@inlined
def _entry(search: Search, criterion: int, scenario: int, node: int) -> int:
    """Return the index, in a row of the samples, of one criterion's curve in one scenario at one node of Pw.

    The curves lie end to end in a row, each with a NaN before and after it.
    """
    return (criterion * _SCENARIOS + scenario) * (len(search.Pw) + 2) + node + 1


@kernel
def _interpolate_correction(corrections: Corrections, places: np.ndarray, correction: np.ndarray) -> None:
    """Fill `correction` with the safety map's correction at the centre of one cell of the curves' grid.

    The correction is interpolated linearly between the map's nodes. `places` identifies the cell.
    """
    for i in range(len(correction)):
        correction[i] = 0
    for corner in range(CORNERS):
        weight, node = 1.0, 0
        for axis in range(AXIS_COUNT):
            position, is_upper = corrections.positions[axis, places[axis]], corner >> axis & 1
            share = position - int(position)
            weight *= share if is_upper else 1 - share
            node += (int(position) + is_upper) * corrections.strides[axis]
        if weight > 0:
            row = corrections.at_nodes[node]
            for i in range(len(correction)):
                correction[i] += np.float32(weight) * row[i]


@kernel
def _take_floors(cell: Cell, search: Search) -> None:
    """Fill `search.floor` and `search.run_floor` from the cell's floor, for every case and both criteria.

    A floor bounds a curve from below anywhere in the cell, so the search can skip the Pw that it shows to be safe.
    The cases of the general method get the safety map's correction: a factor on u, and a term added to h.
    """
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
                correction = search.correction[criterion, scenario]
                for i in range(len(floor)):
                    floor[i] = floor[i] + correction[i] if criterion else floor[i] * correction[i]
            run_floor = search.run_floor[case, criterion, _RUN:]
            for i in range(len(run_floor)):
                minimum = floor[i]
                for j in range(1, _RUN + 1):
                    minimum = floor[i + j] if floor[i + j] < minimum else minimum
                run_floor[i] = minimum


@inlined
def _capacities(cell: Cell, corners: int, search: Search, case: int, node: int) -> tuple[float, float]:
    """Return lower bounds of the scaled u_ULS and h of the current point, for one case at one node of Pw.

    The cases of the general method get the safety map's correction. `corners` is the cell's number of corners.
    """
    scenario = case % _SCENARIOS
    u = bound_at(cell, corners, search.weights, _entry(search, variable(0), scenario, node))
    h = bound_at(cell, corners, search.weights, _entry(search, variable(1), scenario, node))
    if case >= _SCENARIOS:
        return u * search.correction[0, scenario, node], h + search.correction[1, scenario, node]
    return u, h


@inlined
def _crossing(cell: Cell, search: Search, entry: int, lower: int, below: float, above: float, demand: float) -> float:
    """Return the fraction of an interval of Pw from which a curve exceeds its demand, on the safe side.

    The result is infinite if the curve does not exceed the demand at the interval's upper end.
    `below` and `above` are the curve's values at the nodes `lower` and `lower + 1`.
    The whole sag is subtracted, and not the quarter that bounds a convex curve, because the steep rise of u_ULS may
    start and end within one interval.
    In the first and the last interval that rise could be hidden altogether, so there the result is 1.
    """
    if not above > demand:
        return np.inf
    share = (demand - below + cell.Pw_sag[entry]) / (above - below)
    return share if share < 1 and 0 < lower < len(search.Pw) - 2 else 1.0


@inlined
def _last_unsafe(
    cell: Cell, corners: int, search: Search, case: int, u: float, h: float, minimum_Pw: float
) -> tuple[int, float, float, float, float]:
    """Find the highest interval of Pw in which neither the displacement nor the sliding criterion holds.

    Return the index of its upper node, then the capacities u and h at that node, then u and h at its lower node.
    The index is 0 if every interval that reaches `minimum_Pw` is safe. The arguments `u` and `h` are the demands.
    """
    floor, run_floor, upper = search.floor[case], search.run_floor[case], len(search.Pw) - 1
    computed_node, u_below, h_below = -1, u, h  # the node at which the capacities were last computed
    while upper > 0 and search.Pw[upper] >= minimum_Pw:
        at, under = np.uint64(upper), np.uint64(upper - 1)
        if upper >= _RUN and (run_floor[0, at] > u) | (run_floor[1, at] > h):
            upper -= _RUN
            continue
        if not ((floor[0, at] > u) & (floor[0, under] > u) | (floor[1, at] > h) & (floor[1, under] > h)):
            u_above, h_above = (
                (u_below, h_below) if computed_node == upper else _capacities(cell, corners, search, case, upper)
            )
            computed_node = upper - 1
            u_below, h_below = _capacities(cell, corners, search, case, computed_node)
            if not ((u_above > u) & (u_below > u) | (h_above > h) & (h_below > h)):
                return upper, u_above, h_above, u_below, h_below
        upper -= 1
    return 0, u, h, u, h


@inlined
def _larger_requirement(
    requirement: Requirement, samples: Samples, cell: Cell, corners: int, search: Search, case: int, demands: np.ndarray
) -> Requirement:
    """Return the larger of two required Pw: the `requirement` so far, and that of this case at the current point.

    The case's Pw is where the first of the two criteria starts to hold, in the highest unsafe interval.
    If a corner of the cell has a failed status there, that status is returned as the cause.
    """
    scenario = case % _SCENARIOS
    u, h = demands[0 if _IS_SHORT_TERM[scenario] else 1], demands[2]
    upper, u_above, h_above, u_below, h_below = _last_unsafe(cell, corners, search, case, u, h, requirement.Pw)
    if upper == 0:
        return requirement
    lower = upper - 1
    by_u = _crossing(cell, search, _entry(search, variable(0), scenario, lower), lower, u_below, u_above, u)
    by_h = _crossing(cell, search, _entry(search, variable(1), scenario, lower), lower, h_below, h_above, h)
    share = min(by_u, by_h)
    Pw = search.Pw[upper] if share == 1 else search.Pw[lower] + share * (search.Pw[upper] - search.Pw[lower])
    Pw = Pw if Pw <= MAX_PW else np.inf
    if not Pw > requirement.Pw:
        return requirement
    status = OK
    for corner in range(corners):
        status = max(status, samples.status[cell.nodes[corner], scenario, upper if share > 1 else lower])
    is_sliding = h_above / h > u_above / u if by_u == by_h else by_h < by_u
    criterion = SLIDING if is_sliding else DISPLACEMENT
    return Requirement(Pw, criterion if status == OK else status, scenario)


@kernel
def search_points(
    samples: Samples, corrections: Corrections, points: Points, cell: Cell, search: Search, flat_correction: np.ndarray,
    Pw: np.ndarray, codes: np.ndarray,
) -> None:  # fmt: skip
    """Find the required Pw at every point, and write the results into `Pw` and `codes`.

    A row of `Pw` gets three values: by pierlib's closed form, by the published formulas, and by the general method.
    The third is NaN where the safety map does not cover the point.
    A row of `codes` gets the cause and the scenario that govern the first value.
    `flat_correction` is a view of `search.correction` as one row.
    """
    minimum, corners = Requirement(max(search.Pw[0], MIN_PW), MINIMUM, 0), 0
    for point in range(len(points.places)):
        places, is_new_cell = points.places[point], point == 0
        for axis in range(AXIS_COUNT):
            is_new_cell |= places[axis] != points.places[point - 1, axis]
        if is_new_cell:
            corners = bound_cell(samples, places, cell)
            if len(corrections.at_nodes):
                _interpolate_correction(corrections, places, flat_correction)
            _take_floors(cell, search)
        weigh(places, points.shares[point], search.weights)

        closed_form = published = general = minimum
        case_count = _SCENARIOS + _OURS if points.is_mapped[point] else _SCENARIOS
        for case in range(case_count):
            if case < _OURS:
                so_far = closed_form
            elif case == _B_PUBLISHED:
                so_far = published
            else:
                so_far = general
            requirement = _larger_requirement(so_far, samples, cell, corners, search, case, points.demands[point])
            if case == _A:  # scenario A comes first, and counts toward all three results
                closed_form = published = general = requirement
            elif case < _OURS:
                closed_form = general = requirement
            elif case == _B_PUBLISHED:
                published = requirement
            else:
                general = requirement
        Pw[point, 0], Pw[point, 1] = closed_form.Pw, published.Pw
        Pw[point, 2] = general.Pw if points.is_mapped[point] else np.nan
        codes[point, 0], codes[point, 1] = closed_form.cause, closed_form.scenario
