"""Scenarios A and B of the general method in the plane of the deck, as sequences of pushes. Units are m and kN.

Scenario A is one short-term push. In scenario B, a long-term stage under the permanent load comes before that push.
"""

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.general.member import Column, Member, loaded_member, with_own_curvatures
from pierlib.general.pushover import (
    DISPLACEMENT,
    FORCE,
    LOST,
    PATH_POINTS,
    STRENGTH,
    UNSTABLE,
    Equilibrium,
    PushLimits,
    PushPath,
    equilibrium_at_sway,
)
from pierlib.general.shortcuts import NOT_SOUGHT, may_skip_displacement_at_failure, scenario_B_as_demanded
from pierlib.general.single_pushes import (
    DeckDemand,
    PushEnd,
    deflection_under,
    equilibrium_after_creep,
    long_term_push,
    short_term_push,
    undisplaced_equilibrium,
    with_added_displacement,
)
from pierlib.status import OK, UNCONVERGED

LOSS_OF_EQUILIBRIUM = 4  # a failure mode of the whole pier; it is numbered after those of a section
# The columns of a scenario's row of results: the status; the mode of failure and its relative height; the deck's
# displacement and the force at failure; the largest force; and the number of points in the short-term push's path.
STATUS, MODE, LEVEL, U_ULS, H_ULS, H_MAX, POINTS = range(7)
COLUMNS = 7


@kernel
def _to_failure(demand: DeckDemand) -> DeckDemand:
    """Return `demand` (what the deck imposes on a pier) without all that could stop a push before the pier fails.

    To save time, a push may stop once the pier has withstood somewhat more than the deck's displacement.
    But the iteration for the displacement at failure after creep needs the true failure.
    """
    return DeckDemand(
        demand.g, demand.R,  # the pier's creep, and the long-term share of the displacement
        np.inf,  # the friction: the bearing never slides
        0.0, 0.0,  # no short-term or long-term displacement to stop at
        demand.stride,  # the length of the push's steps
        0.0, 0.0,  # no force along the deck, and no friction in the guides
        False, 1.0,  # no early stop, and so no margin for one
    )  # fmt: skip


@kernel
def fill_result(row: np.ndarray, column: Column, modes: np.ndarray, push: PushEnd, u_uls: float) -> None:
    """Fill a row of results from the end of a push, and from the deck's displacement at failure `u_uls`, in m.

    The row tells what the pier resists, to be compared with the deck's demand. Compiled code returns it as an array:
    the status, the mode and relative height of failure, `u_uls`, the last and largest forces in kN, and the number
    of points in the push's path.
    If a section failed, the mode is that of the nearest analysed section in `modes`. Otherwise equilibrium was lost.
    A pier that failed before its push began gets no horizontal resistance.
    """
    nearest = 0
    for k in range(len(modes)):
        if abs(column.stations[k] - push.level) < abs(column.stations[nearest] - push.level):
            nearest = k
    row[STATUS] = UNCONVERGED if push.event == LOST or np.isnan(u_uls) else OK
    row[MODE] = modes[nearest] if push.event == STRENGTH else LOSS_OF_EQUILIBRIUM
    row[LEVEL], row[U_ULS], row[H_ULS], row[POINTS] = push.level, max(u_uls, 0.0), push.force, push.points
    row[H_MAX] = push.largest_force if push.points else min(push.force, 0.0)


@kernel
def _failure_in_proportion(
    permanent: Member,
    member: Member,
    demand: DeckDemand,
    u_uls_without_creep: float,
    max_long_term: float,
    u_uls_at_max: float,
    scratch: PushPath,
) -> tuple[PushEnd, float]:
    """Return the push to failure after creep, and the displacement at failure in m, of which a share R is long-term.

    The utilisation compares this with the displacement demanded, so both must have the same long-term share.
    But the displacement at failure u_ULS depends on how far the pier has crept.
    So the long-term part u must solve u = R·u_ULS(u). Regula falsi with the Illinois rule finds it, or else gives NaN.
    u_ULS is known at both ends of the range: `u_uls_without_creep` at u = 0, and `u_uls_at_max` at `max_long_term`.
    `permanent` is the pier under its permanent load, and `member` the pier under its final load.
    """
    R, to_failure = demand.R, _to_failure(demand)
    low, low_residual = 0.0, -R * u_uls_without_creep  # a long-term part u, and u − R·u_ULS there
    high, high_residual = max_long_term, max_long_term - R * u_uls_at_max
    side = 0  # of the root, on which the last trial fell
    for _ in range(60):
        u = (low * high_residual - high * low_residual) / (high_residual - low_residual)
        long_term_push(permanent, demand.g, PushLimits(1.0, np.inf, u), scratch)
        start = equilibrium_after_creep(member, permanent, demand.g)
        push = short_term_push(member, start, u, u, to_failure, scratch)
        residual = u - R * push.u
        if abs(residual) <= 2e-4 * u or high - low <= 2e-4 * max_long_term:
            return push, min(u / R, push.u)
        if residual > 0:
            low_residual = low_residual / 2 if side > 0 else low_residual
            high, high_residual, side = u, residual, 1
        else:
            high_residual = high_residual / 2 if side < 0 else high_residual
            low, low_residual, side = u, residual, -1
    return push, np.nan


@kernel
def _scenario_B(
    permanent: Member,
    member: Member,
    demand: DeckDemand,
    stage_event: int,
    stage_end: Equilibrium,
    u_uls_of_A: float,
    path: PushPath,
    scratch: PushPath,
) -> tuple[PushEnd, float]:
    """Return the short-term push after years of creep (scenario B), and the deck's displacement at failure in m.

    They show whether the crept pier withstands the deck's displacement, or whether its bearing slides first.
    `permanent` is the pier under its permanent load, and `member` the pier under its final load.
    `stage_end` is the furthest that the long-term stage can go, and `stage_event` is why: sliding, yield or buckling.
    `u_uls_of_A` is the displacement at failure with no creep (scenario A).
    The displacement returned is that of a deck whose long-term share is the demand's R.
    It is NaN if the solver failed, and NOT_SOUGHT if a quick trial has shown that the bearing slides first.
    """
    g, R, total = demand.g, demand.R, demand.long_term + demand.short_term
    slides = stage_event == FORCE
    # Sliding takes up the rest of the long-term displacement. Past yield, that rest is taken as short-term instead.
    u_needed = stage_end.u + demand.short_term if slides else total
    if 0 < demand.long_term < stage_end.u:  # the deck stops before the stage's end, so a push from there shows nothing
        u_needed = np.inf  # unless it runs to failure
        if demand.stops_early:
            push = scenario_B_as_demanded(permanent, member, demand, path)
            if push.event == DISPLACEMENT:
                return push, push.u

    # Solve the stage's end again, to put its curvature back into `permanent`.
    equilibrium_at_sway(permanent, 1 + g, stage_end.sway, stage_end.moment, stage_end.flexibility, 0.0)
    start = equilibrium_after_creep(member, permanent, g)
    # Creep lowers the force that the pier resists, so that force is taken after the most creep that there can be.
    # A bearing that slides even then does so however far the deck moves: at any distance from the fixed point.
    after_max_creep = short_term_push(member, start, stage_end.u, u_needed, demand, path)
    # If the stage ends short of its share R of the displacement at failure, this push is the one that gives that
    # displacement. Otherwise the pier fails after less creep, and an iteration must find how much.
    ends_before_its_share = stage_end.u <= R * after_max_creep.u
    if stage_event == LOST:  # the long-term stage did not converge
        return after_max_creep, np.nan
    if stage_event == UNSTABLE and ends_before_its_share:  # creep alone makes the pier buckle
        return PushEnd(UNSTABLE, stage_end.level, stage_end.u, stage_end.force, -np.inf, 0), stage_end.u / R
    if after_max_creep.event == DISPLACEMENT:  # the push stopped early, beyond the demand
        return after_max_creep, total + after_max_creep.u - u_needed
    if ends_before_its_share and slides:  # the short-term part alone decides, and is the share 1 − R of the total
        return after_max_creep, (after_max_creep.u - stage_end.u) / (1 - R)
    if ends_before_its_share:  # the base has yielded; the rest counts as short-term, so the top goes all the way
        return after_max_creep, after_max_creep.u

    if demand.stops_early:
        if may_skip_displacement_at_failure(member, demand, after_max_creep):
            return after_max_creep, NOT_SOUGHT
        start = undisplaced_equilibrium(member, 1.0)  # scenario A may have stopped early, and its failure is needed
        u_uls_of_A = short_term_push(member, start, 0.0, 0.0, _to_failure(demand), scratch).u
    push, u_uls = _failure_in_proportion(permanent, member, demand, u_uls_of_A, stage_end.u, after_max_creep.u, scratch)
    largest_force, points = after_max_creep.largest_force, after_max_creep.points
    return PushEnd(push.event, push.level, push.u, push.force, largest_force, points), u_uls


@compiled
def scenarios(column: Column, loads: np.ndarray, demand: DeckDemand, first_row: int) -> tuple[np.ndarray, np.ndarray]:
    """Return what a pier resists in scenarios A and B under each of several axial loads, and the paths of the pushes.

    A is a short-term push of the top. In B the pier first creeps under a long-term displacement and its permanent load.
    The displacement at failure (m) and the largest force (kN) show whether the pier withstands the deck's displacement,
    or whether its bearing slides first.

    Each row of `loads` holds a load at the top, in kN, and a factor on the weight. The first is the permanent load.
    Loads before `first_row` get no results, so 1 skips the permanent load.
    """
    # For each load and scenario, `results` has a row: the status, the mode and level of failure, the displacement and
    # force at failure, the largest force, and the path's length. A path has rows of (u, force, sway, base moment).
    results, paths = np.full((len(loads), 2, COLUMNS), np.nan), np.empty((len(loads), 2, PATH_POINTS, 4))
    scratch = PushPath(np.empty((PATH_POINTS, 4)), demand.stride)
    permanent_status, permanent_modes, permanent = loaded_member(column, loads[0, 0], loads[0, 1])
    stage_event, stage_end = LOST, Equilibrium(False, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if permanent_status == OK and demand.R > 0:  # R is the long-term share of the deck's displacement
        # In the long-term stage, creep multiplies each curvature by 1 + g.
        # The stage ends at sliding or at yield, since steel that has yielded does not creep.
        limits = PushLimits(min(permanent.yield_ratio, 0.999), demand.friction * permanent.top_load, np.inf)
        stage_event, stage_end = long_term_push(permanent, demand.g, limits, scratch)

    for i in range(first_row, len(loads)):
        status, modes, member = permanent_status, permanent_modes, with_own_curvatures(permanent)
        if i > 0:
            status, modes, member = loaded_member(column, loads[i, 0], loads[i, 1])
        if status != OK or permanent_status != OK:
            results[i, 0, STATUS] = results[i, 1, STATUS] = permanent_status if status == OK else status
            continue
        # The top must withstand the deflection under a force along the deck too, so the pushes include it.
        by_force = deflection_under(member, demand.force, scratch)
        with_force = with_added_displacement(demand, by_force)
        u_uls_of_A = 0.0
        for scenario in range(2):
            path = PushPath(paths[i, scenario], demand.stride)
            if scenario == 0 or demand.R == 0:  # with no long-term displacement, B is the same as A
                start = undisplaced_equilibrium(member, 1.0)
                push = short_term_push(member, start, 0.0, with_force.short_term, with_force, path)
                u_uls_of_A = u_uls = push.u
            else:
                push, u_uls = _scenario_B(
                    permanent, member, with_force, stage_event, stage_end, u_uls_of_A, path, scratch
                )
            # The caller compares the result with the deck's displacement alone, so that deflection comes off again.
            fill_result(results[i, scenario], column, modes, push, u_uls - by_force)
    return results, paths
