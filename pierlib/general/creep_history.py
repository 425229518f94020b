"""Scenario B in steps of time: years of deck movement, while the pier creeps and the bearing sticks and slips.

Units are m and kN.
"""

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.general.member import Column, loaded_member
from pierlib.general.pushover import (
    DISPLACEMENT,
    FORCE,
    LONG_STRIDE,
    PATH_POINTS,
    UNSTABLE,
    Equilibrium,
    PushLimits,
    PushPath,
    push_to_limit,
    starting_equilibrium,
)
from pierlib.general.single_pushes import (
    DeckDemand,
    PushEnd,
    deflection_under,
    equilibrium_after_creep,
    short_term_push,
    undisplaced_equilibrium,
    with_added_displacement,
)
from pierlib.general.staged_pushes import COLUMNS, STATUS, fill_result
from pierlib.status import OK

_MAX_SLIPS = 12  # that are recorded in one step; further whole cycles of stick and slip are alike, and are skipped
STEP, DECK, TOP, TOP_FORCE = range(4)  # the columns of a history


@kernel
def _record(history: np.ndarray, count: int, step: float, deck: float, point: Equilibrium) -> int:
    """Add a row to a pier's history over the bridge's life, which has `count` rows so far, and return the new count.

    The row holds the time in steps, the deck's and the top's displacements in m, and the force at the top in kN.
    The calculation sheet draws these rows, to show how the bearing sticks and slips.
    """
    history[count, STEP], history[count, DECK] = step, deck
    history[count, TOP], history[count, TOP_FORCE] = point.u, point.force
    return count + 1


@kernel
def _superpose_creep(creep_curvature: np.ndarray, past: np.ndarray, creep: np.ndarray, step: int) -> None:
    """Fill `creep_curvature`, in 1/m, for one time step, by adding up the creep of every earlier change of curvature.

    Concrete creeps by less the later it is loaded, so each change needs its own creep coefficient φ.
    `past[j]` is the curvature χ that the moments caused at the start of step j.
    `creep[j]` is κ·φ today for what step j added, where κ allows for the bars' restraint of creep.
    The creep curvature is Σ κ·φ·Δχ. One term is left out: `creep[step]` times χ at the end of this step.
    That χ is not known yet, so the solver adds the term, by multiplying χ by 1 + `creep[step]`.
    """
    for i in range(len(creep_curvature)):
        creep_curvature[i] = 0.0
    for j in range(step + 1):
        weight = (creep[j - 1] if j else 0.0) - creep[j]
        for i in range(len(creep_curvature)):
            creep_curvature[i] += weight * past[j, i]


@compiled
def stepwise(
    column: Column, loads: np.ndarray, demand: DeckDemand, deck: np.ndarray, creep: np.ndarray, dynamic_ratio: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Follow scenario B in steps of time: the deck's long-term displacement, and then a short-term push to failure.

    Steps are needed because a pier creeps more than the age-adjusted modulus says, under a force that sliding holds
    steady. More creep lowers the force that the pier resists, so its bearing may no longer slide before it fails.

    Return the row of results (see `fill_result`), the history as rows of (step, deck's displacement, top's
    displacement, force), the short-term push's path, and each segment's creep curvature. Units are m and kN.

    The long-term stage is under the first row of `loads`, and the short-term push under the last row.
    `deck[k]` is the deck's displacement at the end of step k.
    `creep[k, j]` is the creep coefficient then, reduced for the bars' restraint, for the curvature that step j added.
    `dynamic_ratio` is the dynamic friction over the static friction. Under 1, the bearing sticks and slips in turn.
    With a ratio of 1 it slides steadily at the static friction, which is the envelope of every such saw-tooth.
    """
    result, path = np.full(COLUMNS, np.nan), PushPath(np.empty((PATH_POINTS, 4)), LONG_STRIDE)
    history, count = np.zeros(((2 * _MAX_SLIPS + 3) * len(deck) + 1, 4)), 1
    permanent_status, permanent_modes, permanent = loaded_member(column, loads[0, 0], loads[0, 1])
    status, modes, member = loaded_member(column, loads[-1, 0], loads[-1, 1])
    if permanent_status != OK or status != OK:
        result[STATUS] = permanent_status if status == OK else status
        return result, history[:0], path.rows, permanent.creep_curvature
    point, static_force = undisplaced_equilibrium(permanent, 1.0), demand.friction * permanent.top_load
    slip, creep_factor = 0.0, 1.0  # `slip` is how far the bearing has slid
    history[0, TOP_FORCE] = point.force
    # These two are flat views, so writing to `creep_curvature` changes the member.
    size = permanent.mechanical_curvature.size
    mechanical_curvature = permanent.mechanical_curvature.reshape(size)
    creep_curvature = permanent.creep_curvature.reshape(size)
    past = np.zeros((len(deck) + 1, size))

    for k in range(len(deck)):
        creep_factor = 1 + creep[k, k]
        deck_before = deck[k - 1] if k else 0.0
        _superpose_creep(creep_curvature, past, creep[k], k)
        event = UNSTABLE
        if point.converged:
            point = starting_equilibrium(permanent, creep_factor, point.sway, point.moment)
        for slips in range(_MAX_SLIPS + 2):
            # The bearing sticks, and the top follows the deck until the force reaches the static friction.
            sign = 1.0 if deck[k] - slip >= point.u else -1.0
            # The limits are on M/Mu, the force and the displacement. The bearing is taken to slide only forward, as the
            # deck moves, so a move back has no limit on its force.
            limits = PushLimits(1.0, static_force if sign > 0 else -np.inf, deck[k] - slip)
            event, point, _ = push_to_limit(permanent, creep_factor, point, sign, limits, path)
            if event != FORCE:
                break
            if dynamic_ratio == 1:  # steady sliding takes up the rest of this step's displacement
                slip, event = deck[k] - point.u, DISPLACEMENT
                break
            # The bearing slips, and the top springs back until the force has fallen to the dynamic friction.
            before_slip, deck_at_slip = point, point.u + slip
            limits = PushLimits(1.0, dynamic_ratio * static_force, -np.inf)
            event, point, _ = push_to_limit(permanent, creep_factor, point, -1.0, limits, path)
            if event != FORCE:
                break
            share_of_step = 1.0
            if deck[k] > deck_before:
                share_of_step = min(max((deck_at_slip - deck_before) / (deck[k] - deck_before), 0.0), 1.0)
            count = _record(history, count, k + share_of_step, deck_at_slip, before_slip)
            count = _record(history, count, k + share_of_step, deck_at_slip, point)
            slip_of_cycle = before_slip.u - point.u
            # The cycles within a step are alike. Once _MAX_SLIPS are recorded, the other whole ones are added at once.
            skipped_cycles = np.floor((deck[k] - deck_at_slip) / slip_of_cycle) if slips >= _MAX_SLIPS - 1 else 0.0
            slip += slip_of_cycle * (1 + skipped_cycles)
        count = _record(history, count, k + 1.0, point.u + slip, point)
        if event != DISPLACEMENT:  # the pier has failed before the end of this step
            failure = PushEnd(event, point.level, point.u, point.force, -np.inf, 0)
            fill_result(result, column, permanent_modes, failure, point.u + slip)
            return result, history[:count], path.rows, permanent.creep_curvature
        for i in range(size):
            past[k + 1, i] = mechanical_curvature[i]

    path = PushPath(path.rows, demand.stride)
    # The short-term push follows. A force along the deck, such as braking, deflects the top by `by_force`.
    # The push must cover that too, and it is taken off the result, to leave what the deck itself may impose.
    by_force = deflection_under(member, demand.force, path)
    with_force = with_added_displacement(demand, by_force)
    start = equilibrium_after_creep(member, permanent, creep_factor - 1)
    push = short_term_push(member, start, point.u, point.u + with_force.short_term, with_force, path)
    fill_result(result, column, modes, push, push.u + slip - by_force)
    return result, history[:count], path.rows, member.creep_curvature
