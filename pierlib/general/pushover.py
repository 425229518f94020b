"""Follow a pier's equilibrium as its top is pushed in the plane of the deck, to failure or to a given limit.

Throughout, `creep_factor` multiplies every mechanical curvature. It is 1 in the short term. Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import kernel, variable
from pierlib.general.member import Member, integrate_upward

# The events that end a push: the limit on M/Mu, on the force or on the displacement is reached; no stable equilibrium
# lies further on; or the solver has not converged.
STRENGTH, FORCE, DISPLACEMENT, UNSTABLE, LOST = range(5)

PATH_POINTS = 400
PATH_U, PATH_FORCE, PATH_SWAY, PATH_MOMENT = range(4)  # the columns of a path
STRIDE = 0.15  # the rise in M/Mu that a step aims at
LONG_STRIDE = 0.3  # the same, where only the end of a push matters
_EQUILIBRIUM_TOLERANCE = 1e-7  # as a share of the displacement
_LIMIT_TOLERANCE = 3e-6  # on reaching a limit


class Equilibrium(NamedTuple):
    """A state of equilibrium of a pushed pier. It is valid only if `converged`.

    A push is controlled by the sway, which is the base's second-order moment over the mean axial load.
    The sway equals the top's displacement in a weightless pier, and rises with that displacement in any other.
    Once the sway is given, the only unknown is the base moment.
    """

    converged: bool
    sway: float
    moment: float  # at the base
    force: float  # horizontal, at the top
    u: float  # the deck's displacement: that of the top, plus that of an elastomeric bearing
    utilisation: float  # the largest M/Mu
    level: float  # the relative height of the largest M/Mu
    flexibility: float  # the sway for a unit of base moment, while the shape of the loading stays the same


class PushLimits(NamedTuple):
    """The limits of a push, which ends at the first that it reaches."""

    utilisation: float  # the largest M/Mu
    force: float
    u: float


class PushPath(NamedTuple):
    """The array in which a push records its points, and the length of its steps."""

    rows: np.ndarray  # of (u, force, sway, base moment)
    stride: float  # the rise in M/Mu that a step aims at


@kernel
def elastic_flexibility(member: Member, creep_factor: float) -> float:
    """Return the top's displacement for a unit of base moment, in m/kNm, in first order and before cracking.

    This is L²/(3·EI) plus the foundation's part. The solver takes it as a first guess, and as a scale for its steps.
    """
    return creep_factor * member.section_flexibility * member.height**2 / 3 + member.base_flexibility * member.height


@kernel
def equilibrium_at_sway(
    member: Member, creep_factor: float, sway: float, moment: float, flexibility: float, max_change: float
) -> Equilibrium:
    """Return a pier's stable equilibrium at a given sway, by finding the base moment that leaves no moment at the top.

    The sway, in m, is the base's second-order moment over the mean axial load: about the top's displacement.
    Each step of a push sets the sway and not the force, so that the push can go on past the peak of the force.
    `moment` is a guess at the base moment, and `flexibility` a guess at the sway for a unit of that moment.
    The secant method is used, with bisection as a safeguard once the root is bracketed.
    Until then the moment stays within `max_change` of the guess, so that it cannot jump to a distant equilibrium.
    """
    tolerance = _EQUILIBRIUM_TOLERANCE * (
        abs(sway) + 0.01 * elastic_flexibility(member, creep_factor) / member.inverse_Mu[0]
    )
    guess, low, high, step, last_residual = moment, -np.inf, np.inf, 0.0, 0.0
    for attempt in range(60):
        force = (moment - member.mean_load * sway) / member.height - member.mean_load * member.inclination
        top_moment, deflection, utilisation, level = integrate_upward(member, creep_factor, moment, force)
        u = deflection + member.bearing_flexibility * force
        residual = top_moment / member.mean_load
        secant = (last_residual - residual) / step if attempt else flexibility
        flexibility = secant if secant > 0 else flexibility
        if abs(residual) <= tolerance or (high - low) * member.inverse_Mu[0] < 1e-11:
            converged = abs(residual) <= 1e3 * tolerance
            return Equilibrium(converged, sway, moment, force, u, utilisation, level, flexibility)
        low, high = (moment, high) if residual > 0 else (low, moment)
        trial = moment + (residual / flexibility if secant > 0 else 2 * step)
        if high - low == np.inf:
            trial = min(max(trial, guess - max_change), guess + max_change)
        elif not low < trial < high or (attempt > 6 and attempt % 2):
            trial = (low + high) / 2
        if trial == moment or np.isnan(trial):
            break
        step, last_residual, moment = trial - moment, residual, trial
    return Equilibrium(False, sway, moment, 0.0, 0.0, 0.0, 0.0, flexibility)


@kernel
def starting_equilibrium(member: Member, creep_factor: float, sway: float, moment: float) -> Equilibrium:
    """Return the equilibrium from which a push of the pier's top starts, for a given sway and a guessed moment.

    The sway, in m, is the base's second-order moment over the mean axial load: in a weightless pier, the top's
    displacement. `moment` is that at the base, in kNm.
    `creep_factor` multiplies the curvatures, and so divides EI. It is 1 in the short term, and over 1 with creep.
    Far above the buckling load, a higher buckling mode could be mistaken for a stable state.
    So no equilibrium is accepted once ∫√(N/EI) dx reaches 2π, where even a column with two fixed ends buckles.
    """
    flexibility = elastic_flexibility(member, creep_factor)
    # The guess may be poor, so the search may stray from it by twice the base's resistance Mu.
    point = equilibrium_at_sway(member, creep_factor, sway, moment, flexibility, 2 / member.inverse_Mu[0])
    return Equilibrium(point.converged and member.buckling_parameter * np.sqrt(creep_factor) < 2 * np.pi, *point[1:])


@kernel
def _record(path: PushPath, count: int, point: Equilibrium) -> int:
    """Add an equilibrium to the path of a push, which has `count` points so far, and return the new count.

    The path is the pier's force-displacement curve, from which its largest force is found.
    The array cannot grow, so a full path has its last point replaced.
    """
    row = path.rows[min(count, len(path.rows) - 1)]
    row[PATH_U], row[PATH_FORCE] = point.u, point.force
    row[PATH_SWAY], row[PATH_MOMENT] = point.sway, point.moment
    return min(count + 1, len(path.rows))


@kernel
def _excess(member: Member, u_scale: float, sign: float, limits: PushLimits, point: Equilibrium) -> tuple[float, int]:
    """Return by how much a point of a push exceeds its nearest limit, and that limit: STRENGTH, FORCE or DISPLACEMENT.

    The excess is negative while the point is within all limits, so the push ends where the excess is zero.
    The three limits are compared without units: the force over Mu/L, and the displacement over `u_scale`.
    `sign` is 1 for a push forward and −1 for a push back.
    """
    excess, event = point.utilisation - limits.utilisation, STRENGTH
    force_excess = sign * (point.force - limits.force) * member.height * member.inverse_Mu[0]
    u_excess = sign * (point.u - limits.u) / u_scale
    if force_excess > excess:
        excess, event = force_excess, FORCE
    return (u_excess, DISPLACEMENT) if u_excess > excess else (excess, event)


@kernel
def push_to_limit(
    member: Member, creep_factor: float, point: Equilibrium, sign: float, limits: PushLimits, path: PushPath
) -> tuple[int, Equilibrium, int]:
    """Push a pier's top from the equilibrium `point` until it reaches a limit or has no stable equilibrium further on.

    This is how the general method finds the displacement that a pier withstands, and the force with which it resists.
    Return the event that ended the push, the last equilibrium, and the number of points recorded in `path`.
    The event is STRENGTH, FORCE or DISPLACEMENT at the limit on M/Mu, on the top's force or on the deck's displacement
    `u`. Otherwise it is UNSTABLE, or LOST if the solver has not converged.
    `sign` is 1 to push forward and −1 to push back. The member's `mechanical_curvature` is left at the last point.
    """
    # Each step sets the sway: the base's second-order moment over the mean axial load. That equals `u` only in a
    # weightless pier with no elastomeric bearing. A step is sized so that M/Mu rises by about `path.stride`.
    Mu, flexibility = 1 / member.inverse_Mu[0], elastic_flexibility(member, creep_factor)
    u_scale = flexibility * Mu
    count = _record(path, variable(0), point)
    if not point.converged:
        return UNSTABLE, point, count
    excess, event = _excess(member, u_scale, sign, limits, point)
    step_size = min(path.stride * u_scale, 1.05 * abs(limits.u - point.u))
    stiffness = 1 / point.flexibility  # the base moment for a unit of sway
    sway_beyond, excess_beyond = np.nan, 0.0  # a sway that is known to lie past a limit, and by how much
    weight, side = 1.0, 0  # the Illinois rule's weight on `excess_beyond`, and the side of the limit last tried
    for _ in range(2000):
        if excess >= -_LIMIT_TOLERANCE:
            return event, point, count
        step = sign * step_size
        if not np.isnan(sway_beyond):  # a limit lies between this point and `sway_beyond`: find it by regula falsi
            here, there = excess + _LIMIT_TOLERANCE / 2, excess_beyond + _LIMIT_TOLERANCE / 2
            share = here / (here - weight * there)
            step = sign * min(step_size, share * abs(sway_beyond - point.sway))
        max_change = min(0.01 * Mu + abs(step) * (abs(stiffness) + 2 / flexibility), 0.4 * Mu)
        trial = equilibrium_at_sway(
            member, creep_factor, point.sway + step, point.moment + step * stiffness, point.flexibility, max_change
        )
        min_step = 1e-4 * (abs(point.sway) + 0.01 * u_scale)
        # The deck moves only onward, so it cannot lead the pier to an equilibrium at which `u` has gone back.
        # Such a step is shortened, like one that finds no equilibrium. Only a very short one shows instability.
        if not trial.converged or (sign * (trial.u - point.u) < 0 and abs(step) > min_step / 2):
            if abs(step) < min_step:  # solve the last point again, to put its curvature back into the member
                equilibrium_at_sway(member, creep_factor, point.sway, point.moment, point.flexibility, max_change)
                return UNSTABLE, point, count
            step_size = abs(step) / 3
            continue
        trial_excess, trial_event = _excess(member, u_scale, sign, limits, trial)
        stiffness = (trial.moment - point.moment) / step
        if trial_excess > 0 and abs(step) > 1e-5 * min_step:
            sway_beyond, excess_beyond = trial.sway, trial_excess
            weight = 2 * weight if side > 0 else 1.0
            side = 1
            continue
        rise = max(abs(trial.utilisation - point.utilisation), abs(trial.moment - point.moment) / Mu)
        if np.isnan(sway_beyond) or abs(step) == step_size:
            growth = min(path.stride / (rise + 1e-9), 2.5)
            step_size = min(abs(step) * growth, path.stride * (u_scale + 2 * abs(trial.sway)))
        weight = weight / 2 if side < 0 else 1.0
        side = -1 if side else 0
        point, excess, event = trial, trial_excess, trial_event
        count = _record(path, count, point)
    return LOST, point, count


@kernel
def peak_force(member: Member, creep_factor: float, path: PushPath, count: int, flexibility: float) -> float:
    """Return the largest horizontal force, in kN, on the first `count` points of a push that moves the top onward.

    That force decides whether the bearing slides before the pier fails, and it may lie between two recorded points.
    So a golden-section search refines it. Every trial is a state of equilibrium, so the result is never too high.
    `flexibility` is a guess at the sway (about the top's displacement) for a unit of base moment, in m/kNm.
    `creep_factor` multiplies the curvatures, and is 1 in the short term.
    """
    rows, best = path.rows, 0
    for i in range(count):
        best = i if rows[i, PATH_FORCE] > rows[best, PATH_FORCE] else best
    before, after = max(best - 1, 0), min(best + 1, count - 1)
    # Points crowd together where a push nears its end, so reach back by 2 % of the sway to get a range worth searching.
    while before > 0 and rows[best, PATH_SWAY] - rows[before, PATH_SWAY] < 0.02 * abs(rows[best, PATH_SWAY]):
        before -= 1
    # The search keeps three sways w and their forces h, of which the middle one is the highest.
    w0, w1, w2 = rows[before, PATH_SWAY], rows[best, PATH_SWAY], rows[after, PATH_SWAY]
    h0, h1, h2 = rows[before, PATH_FORCE], rows[best, PATH_FORCE], rows[after, PATH_FORCE]
    for _ in range(12):
        left, right = w1 - w0, w2 - w1
        if left > 0 and right > 0:  # a concave curve stays under the extensions of its chords
            max_rise = max((h1 - h0) * right / left, (h1 - h2) * left / right)
            if max_rise * member.height * member.inverse_Mu[0] < 2e-4:
                break
        elif left + right < 0.005 * abs(w1):
            break
        # A side has no width if the highest point is the path's first or last. Then try close to that point, to see
        # whether the force rises away from it. Otherwise take the golden section of the wider side.
        share = 0.382 if left > 0 and right > 0 else 0.1
        if left > right:
            sway, force = w1 - share * left, h1 + share * (h0 - h1)
        else:
            sway, force = w1 + share * right, h1 + share * (h2 - h1)
        guess = (force + member.mean_load * member.inclination) * member.height + member.mean_load * sway
        # The base moment may stray from this guess by a tenth of Mu, so that no distant equilibrium is found.
        trial = equilibrium_at_sway(member, creep_factor, sway, guess, flexibility, 0.1 / member.inverse_Mu[0])
        if not (trial.converged and trial.utilisation <= 1):
            break
        if trial.force > h1:
            w0, h0, w2, h2 = (w0, h0, w1, h1) if sway < w1 else (w1, h1, w2, h2)
            w1, h1 = sway, trial.force
        elif sway < w1:
            w0, h0 = sway, trial.force
        else:
            w2, h2 = sway, trial.force
    return h1
