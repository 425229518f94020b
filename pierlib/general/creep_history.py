"""Scenario B step by step: years of deck movement with the pier's creep and the bearing's stick and slip."""

import numpy as np

from pierlib.compiled import compiled, kernel, variable
from pierlib.general.member import Column, loaded
from pierlib.general.pushover import (
    DISPLACEMENT,
    FORCE,
    LONG_STRIDE,
    PATH_POINTS,
    UNSTABLE,
    Limits,
    Path,
    Point,
    drive,
    rest,
)
from pierlib.general.staged_pushes import (
    COLUMNS,
    STATUS,
    Demand,
    Pushed,
    crept_like,
    deflection_under,
    report,
    short_term_push,
    upright,
    with_added,
)
from pierlib.status import OK

_MAX_SLIPS = 12  # recorded in one step; further whole cycles of stick and slip are passed over, being alike
STEP, DECK, TOP, TOP_FORCE = range(4)  # the columns of a history


@kernel
def _note(record: np.ndarray, count: int, step: float, deck: float, point: Point) -> int:
    record[count, STEP], record[count, DECK] = step, deck
    record[count, TOP], record[count, TOP_FORCE] = point.u, point.force
    return count + 1


@kernel
def _superpose(crept: np.ndarray, past: np.ndarray, creep: np.ndarray, step: int) -> None:
    """Fill `crept` with Σ κφ·Δχ over the steps so far, less this step's own, which the gain carries.

    `past[j]` is the mechanical curvature at the start of step j, and `creep[j]` is κφ now for what that step added.
    """
    for i in range(len(crept)):
        crept[i] = 0.0
    for j in range(step + 1):
        weight = (creep[j - 1] if j else 0.0) - creep[j]
        for i in range(len(crept)):
            crept[i] += weight * past[j, i]


@compiled
def stepwise(
    column: Column, loads: np.ndarray, demand: Demand, deck: np.ndarray, creep: np.ndarray, dynamic_ratio: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The slow history under the first row of `loads`, the step to the last row, and the sudden push.

    `deck[k]` is the deck's displacement at the end of step k, and `creep[k, j]` is κ·φ then for curvature added in
    step j. With a `dynamic_ratio` of 1 the bearing slides at the static friction, which envelops every saw-tooth.
    Return the scenario's result, the history as (step, deck, pier top, H) rows, the sudden push's path, and the
    curvature by which the pier has crept, as a member holds it.
    """
    out, path = np.full(COLUMNS, np.nan), Path(np.empty((PATH_POINTS, 4)), LONG_STRIDE)
    record, count = np.zeros(((2 * _MAX_SLIPS + 3) * len(deck) + 1, 4)), 1
    first, long_term_modes, pier = loaded(column, loads[0, 0], loads[0, 1])
    status, modes, member = loaded(column, loads[-1, 0], loads[-1, 1])
    if first != OK or status != OK:
        out[STATUS] = first if status == OK else status
        return out, record[:0], path.rows, pier.crept
    point, slip, static, gain = upright(pier, 1.0), 0.0, demand.friction * pier.top_load, 1.0
    record[0, TOP_FORCE] = point.force
    size = pier.bent.size
    bent, crept = pier.bent.reshape(size), pier.crept.reshape(size)  # flat views: to write `crept` changes the pier
    past = np.zeros((len(deck) + 1, size))

    for k in range(len(deck)):
        gain, before = 1 + creep[k, k], deck[k - 1] if k else 0.0
        _superpose(crept, past, creep[k], k)
        event = UNSTABLE
        if point.found:
            point = rest(pier, gain, point.sway, point.moment)
        for slips in range(_MAX_SLIPS + 2):
            sign = 1.0 if deck[k] - slip >= point.u else -1.0
            limits = Limits(1.0, static if sign > 0 else -np.inf, deck[k] - slip)
            event, point, _ = drive(pier, gain, point, sign, limits, path, variable(0))
            if event != FORCE:
                break
            if dynamic_ratio == 1:
                slip, event = deck[k] - point.u, DISPLACEMENT
                break
            stuck, reached = point, point.u + slip
            event, point, _ = drive(
                pier, gain, point, -1.0, Limits(1.0, dynamic_ratio * static, -np.inf), path, variable(0)
            )
            if event != FORCE:
                break
            share = min(max((reached - before) / (deck[k] - before), 0.0), 1.0) if deck[k] > before else 1.0
            count = _note(record, count, k + share, reached, stuck)
            count = _note(record, count, k + share, reached, point)
            cycle = stuck.u - point.u
            passed_over = np.floor((deck[k] - reached) / cycle) if slips >= _MAX_SLIPS - 1 else 0.0
            slip += cycle * (1 + passed_over)
        count = _note(record, count, k + 1.0, point.u + slip, point)
        if event != DISPLACEMENT:
            failed = Pushed(event, point.level, point.u, point.force, -np.inf, 0)
            report(out, column, long_term_modes, failed, point.u + slip)
            return out, record[:count], path.rows, pier.crept
        for i in range(size):
            past[k + 1, i] = bent[i]

    path = Path(path.rows, demand.stride)
    added = deflection_under(member, demand.force, path)
    own = with_added(demand, added)
    pushed = short_term_push(member, crept_like(member, pier, gain - 1), point.u, point.u + own.short_term, own, path)
    report(out, column, modes, pushed, pushed.u + slip - added)
    return out, record[:count], path.rows, member.crept
