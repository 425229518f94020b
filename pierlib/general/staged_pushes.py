"""The scenarios of the general method, as sequences of pushes."""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel, variable
from pierlib.general.member import Column, Member, leaning, loaded
from pierlib.general.pushover import (
    DISPLACEMENT,
    FORCE,
    LONG_STRIDE,
    LOST,
    PATH_FORCE,
    PATH_POINTS,
    STRENGTH,
    UNSTABLE,
    Limits,
    Path,
    Point,
    drive,
    largest_force,
    rest,
    settle,
)
from pierlib.status import OK, UNCONVERGED

LOSS_OF_EQUILIBRIUM = 4  # a failure mode, after those of a section
STATUS, MODE, LEVEL, U_ULS, H_ULS, H_MAX, POINTS = range(7)  # the columns of a scenario's result
COLUMNS = 7
_NOT_SOUGHT = 0.0  # a quick push that shows one way of being safe claims nothing for the other


class Demand(NamedTuple):
    """What a pier is asked to stand, in m and kN. Displacements and forces carry every factor.

    A push stops once it has `enough` times the displacement demanded, and then reports lower bounds: that is all a
    verdict needs. With `enough` infinite it runs to failure.
    """

    g: float  # the pier's creep
    R: float  # the slow share of the displacement
    friction: float
    short_term: float
    long_term: float
    enough: float
    stride: float
    force: float = 0.0  # along the deck: the deflection that it causes adds to the sudden displacement
    guide: float = 0.0  # what the pier meets as the bearing slides, beside μ·N


class Pushed(NamedTuple):
    """The end of a sudden push. `largest` is its largest force, or minus infinity if the push never began."""

    event: int
    level: float
    u: float
    force: float
    largest: float
    points: int


@kernel
def upright(member: Member, gain: float) -> Point:
    """The pier before the deck has moved."""
    for i in range(len(member.crept)):
        member.crept[i, 0] = member.crept[i, 1] = 0.0
    return rest(member, gain, 0.0, 0.0)


@kernel
def crept_like(member: Member, permanent: Member, share: float) -> Point:
    """The pier almost free of moment, once `permanent`'s creep and `share` of its last curvature are part of it."""
    slope = sway = 0.0
    for i in range(len(member.crept)):
        for j in range(2):
            member.crept[i, j] = permanent.crept[i, j] + share * permanent.bent[i, j]
        length = member.height * (member.nodes[i + 1] - member.nodes[i])
        sway += length * (slope + length * (member.crept[i, 0] - member.crept[i, 1]))
        slope += length * member.crept[i, 0]
    return rest(member, 1.0, sway, 0.0)


@kernel
def deflection_under(member: Member, force: float, spare: Path) -> float:
    """How far a force moves the top, or how far it gets before it fails."""
    if force == 0:
        return 0.0
    end = drive(member, 1.0, upright(member, 1.0), 1.0, Limits(1.0, force, np.inf), spare, variable(0))[1]
    return max(end.u, 0.0)


@kernel
def with_added(demand: Demand, added: float) -> Demand:
    """The demand with more sudden displacement."""
    short_term = demand.short_term + added
    R = min(demand.R, demand.long_term / (demand.long_term + short_term)) if added > 0 else demand.R
    return Demand(demand.g, R, demand.friction, short_term, *demand[4:])


@kernel
def _to_failure(demand: Demand) -> Demand:
    """A push that nothing stops early."""
    return Demand(demand.g, demand.R, np.inf, 0.0, 0.0, np.inf, demand.stride, 0.0, 0.0)


@kernel
def _sliding_force(member: Member, demand: Demand) -> float:
    return demand.friction * member.top_load + demand.guide


@kernel
def short_term_push(member: Member, start: Point, u: float, needed: float, demand: Demand, path: Path) -> Pushed:
    """Bring the pier to the displacement u at which the deck holds it, then push it through `needed` toward failure."""
    sign = 1.0 if u >= start.u else -1.0
    held = Limits(1.0, sign * np.inf, u)
    event, point, _ = drive(member, 1.0, start, sign, held, Path(path.rows, LONG_STRIDE), variable(0))
    if event != DISPLACEMENT:
        return Pushed(event, point.level, min(point.u, u), point.force, -np.inf, 0)

    is_quick, far = demand.enough < np.inf, np.inf
    if is_quick:
        far = needed + (demand.enough - 1) * (demand.short_term + demand.long_term) + 1e-5 * member.height
    event, point, count = drive(member, 1.0, point, 1.0, Limits(1.0, np.inf, far), path, variable(0))

    largest = -np.inf
    for i in range(count):
        largest = max(largest, path.rows[i, PATH_FORCE])
    may_decide = event != DISPLACEMENT and largest < demand.enough * _sliding_force(member, demand)
    if may_decide or not is_quick:
        largest = largest_force(member, 1.0, path, count, point.give)
    return Pushed(event, point.level, point.u, point.force, largest, count)


@kernel
def long_term_push(member: Member, g: float, limits: Limits, path: Path) -> tuple[int, Point]:
    """Stage I by the age-adjusted modulus: every curvature is 1 + g times the mechanical one."""
    return drive(member, 1 + g, upright(member, 1 + g), 1.0, limits, Path(path.rows, LONG_STRIDE), variable(0))[:2]


@kernel
def report(out: np.ndarray, column: Column, modes: np.ndarray, pushed: Pushed, u_uls: float) -> None:
    """Fill a scenario's row of results."""
    nearest = 0
    for k in range(len(modes)):
        if abs(column.stations[k] - pushed.level) < abs(column.stations[nearest] - pushed.level):
            nearest = k
    out[STATUS] = UNCONVERGED if pushed.event == LOST or np.isnan(u_uls) else OK
    out[MODE], out[LEVEL] = modes[nearest] if pushed.event == STRENGTH else LOSS_OF_EQUILIBRIUM, pushed.level
    out[U_ULS], out[H_ULS], out[POINTS] = max(u_uls, 0.0), pushed.force, pushed.points
    out[H_MAX] = pushed.largest if pushed.points else min(pushed.force, 0.0)


@kernel
def _in_proportion(
    permanent: Member, member: Member, demand: Demand, u_short_term: float, end: float, u_end: float, spare: Path
) -> tuple[Pushed, float]:
    """The failure of which the share R is slow, between a slow part of 0 and one of `end`: regula falsi."""
    R, whole = demand.R, _to_failure(demand)
    low, below = 0.0, -R * u_short_term  # a slow part, and by how much it misses its share
    high, above = end, end - R * u_end
    side = 0
    for _ in range(60):
        u = (low * above - high * below) / (above - below)
        long_term_push(permanent, demand.g, Limits(1.0, np.inf, u), spare)
        last = short_term_push(member, crept_like(member, permanent, demand.g), u, u, whole, spare)
        miss = u - R * last.u
        if abs(miss) <= 2e-4 * u or high - low <= 2e-4 * end:
            return last, min(u / R, last.u)
        if miss > 0:
            high, above, below, side = u, miss, below / 2 if side > 0 else below, 1
        else:
            low, below, above, side = u, miss, above / 2 if side < 0 else above, -1
    return last, np.nan


@kernel
def _as_demanded(permanent: Member, member: Member, demand: Demand, spare: Path) -> Pushed:
    """Scenario B with just the slow displacement that is asked for, which neither slides the bearing nor yields."""
    crept = long_term_push(permanent, demand.g, Limits(1.0, np.inf, demand.long_term), spare)[1]
    start = crept_like(member, permanent, demand.g)
    brief = Demand(
        demand.g, demand.R, np.inf, demand.short_term, demand.long_term, demand.enough, LONG_STRIDE, 0.0, 0.0
    )
    end = short_term_push(member, start, crept.u, demand.long_term + demand.short_term, brief, spare)
    return Pushed(end.event, end.level, end.u, end.force, _NOT_SOUGHT, end.points)


@kernel
def _staged(
    permanent: Member,
    member: Member,
    demand: Demand,
    event: int,
    end: Point,
    u_short_term: float,
    path: Path,
    spare: Path,
) -> tuple[Pushed, float]:
    """Scenario B, given where stage I ends at the furthest, and why. Return the push and the deck's u_ULS.

    The largest force is taken after the most creep there can be, so that it shields at any distance.
    """
    g, R, total = demand.g, demand.R, demand.long_term + demand.short_term
    is_quick = demand.enough < np.inf
    needed = end.u + demand.short_term if event == FORCE else total  # slow displacement past yield is taken as sudden
    if 0 < demand.long_term < end.u:  # the deck stops short of that end
        needed = np.inf
        if is_quick:
            pushed = _as_demanded(permanent, member, demand, spare)
            if pushed.event == DISPLACEMENT:
                return pushed, pushed.u

    settle(permanent, 1 + g, end.sway, end.moment, end.give, 0.0)
    furthest = short_term_push(member, crept_like(member, permanent, g), end.u, needed, demand, path)
    is_long_term_share_unmet = end.u <= R * furthest.u
    if event == LOST:  # stage I did not converge
        return furthest, np.nan
    if event == UNSTABLE and is_long_term_share_unmet:  # creep alone brings the pier down
        return Pushed(UNSTABLE, end.level, end.u, end.force, -np.inf, 0), end.u / R
    if furthest.event == DISPLACEMENT:  # a quick push, with room to spare
        return furthest, total + furthest.u - needed
    if is_long_term_share_unmet:  # the bearing slides through the rest of the slow part, or that is taken as sudden
        return furthest, (furthest.u - end.u) / (1 - R) if event == FORCE else furthest.u
    if is_quick and furthest.largest >= demand.enough * _sliding_force(member, demand):
        return furthest, _NOT_SOUGHT
    if is_quick:  # only a failure needs the displacement in proportion, and so scenario A's own
        u_short_term = short_term_push(member, upright(member, 1.0), 0.0, 0.0, _to_failure(demand), spare).u
    last, u_uls = _in_proportion(permanent, member, demand, u_short_term, end.u, furthest.u, spare)
    return Pushed(last.event, last.level, last.u, last.force, furthest.largest, furthest.points), u_uls


@compiled
def scenarios(column: Column, loads: np.ndarray, demand: Demand, first_row: int) -> tuple[np.ndarray, np.ndarray]:
    """A and B under each (top load, weight factor) row of `loads`, the first of which is the permanent one.

    Return the results, (loads, 2, COLUMNS), and the sudden pushes' paths. Rows before `first_row` get none.
    """
    out, paths = np.full((len(loads), 2, COLUMNS), np.nan), np.empty((len(loads), 2, PATH_POINTS, 4))
    spare = Path(np.empty((PATH_POINTS, 4)), demand.stride)
    first, first_modes, permanent = loaded(column, loads[0, 0], loads[0, 1])
    event, end = LOST, Point(False, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if first == OK and demand.R > 0:  # stage I ends at sliding or at yield: steel that has yielded does not creep
        limits = Limits(min(permanent.yield_level, 0.999), demand.friction * permanent.top_load, np.inf)
        event, end = long_term_push(permanent, demand.g, limits, spare)

    for i in range(first_row, len(loads)):
        status, modes, member = first, first_modes, leaning(permanent, column.lean)
        if i > 0:
            status, modes, member = loaded(column, loads[i, 0], loads[i, 1])
        if status != OK or first != OK:
            out[i, 0, STATUS] = out[i, 1, STATUS] = first if status == OK else status
            continue
        added = deflection_under(member, demand.force, spare)
        own = with_added(demand, added)
        u_short_term = 0.0
        for j in range(2):
            path = Path(paths[i, j], demand.stride)
            if j == 0 or demand.R == 0:
                pushed = short_term_push(member, upright(member, 1.0), 0.0, own.short_term, own, path)
                u_short_term = u_uls = pushed.u
            else:
                pushed, u_uls = _staged(permanent, member, own, event, end, u_short_term, path, spare)
            report(out[i, j], column, modes, pushed, u_uls - added)
    return out, paths
