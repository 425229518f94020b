"""The single pushes of which the scenarios in the plane of the deck are made. Units are m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import kernel
from pierlib.general.member import Member
from pierlib.general.pushover import (
    DISPLACEMENT,
    LONG_STRIDE,
    PATH_FORCE,
    Equilibrium,
    PushLimits,
    PushPath,
    peak_force,
    push_to_limit,
    starting_equilibrium,
)


class DeckDemand(NamedTuple):
    """What the deck imposes on a pier, and how far a push is followed. Displacements and forces carry every factor.

    A push normally runs to failure. One that `stops_early` ends at `stop_factor` times the displacement demanded.
    It then gives lower bounds on what the pier resists, which are enough to show that the pier is safe.
    """

    g: float  # the pier's creep: the long-term stage multiplies each curvature by 1 + g
    R: float  # the long-term share of the displacement
    friction: float  # μ; infinite for a bearing that never slides
    short_term: float  # the two parts of the deck's displacement
    long_term: float
    stride: float  # the rise in M/Mu that a step aims at
    force: float = 0.0  # along the deck; the deflection that it causes adds to the short-term displacement
    guide: float = 0.0  # the force that the pier must resist beside μ·N, as the bearing slides
    stops_early: bool = False
    stop_factor: float = 1.0


class PushEnd(NamedTuple):
    """How and where a short-term push ended."""

    event: int
    level: float  # the relative height of the largest M/Mu
    u: float
    force: float
    largest_force: float  # on the way; minus infinity if the pier failed before the push began
    points: int  # the number that were recorded in the path


@kernel
def undisplaced_equilibrium(member: Member, creep_factor: float) -> Equilibrium:
    """Clear a pier's creep curvature, and return its equilibrium before the deck has moved. A push starts from there.

    `creep_factor` multiplies every mechanical curvature, and is 1 in the short term.
    """
    for i in range(len(member.creep_curvature)):
        member.creep_curvature[i, 0] = member.creep_curvature[i, 1] = 0.0
    return starting_equilibrium(member, creep_factor, 0.0, 0.0)


@kernel
def equilibrium_after_creep(member: Member, permanent: Member, creep: float) -> Equilibrium:
    """Give `member` the shape into which the pier has crept, and return its equilibrium with almost no moment.

    `permanent` is the same pier under its permanent load, at the end of the long-term stage.
    The shape is the creep curvature of `permanent`, plus `creep` times the curvature that its moments cause.
    If that stage was one step, there is no such creep curvature yet, and `creep` is the coefficient for the whole life.
    After steps of time, `creep` is the last step's own coefficient, and the creep curvature holds the rest.
    That shape stays when the axial load changes, so the deck's short-term push after the years of creep starts from it.
    """
    curvature, slope, sway = member.creep_curvature, 0.0, 0.0
    for i in range(len(curvature)):
        for j in range(2):
            curvature[i, j] = permanent.creep_curvature[i, j] + creep * permanent.mechanical_curvature[i, j]
        length = member.height * (member.nodes[i + 1] - member.nodes[i])
        # With s from 0 to 1 up the segment, the columns are ∫χ ds and ∫χ·s ds. The first turns the segment's top.
        # Their difference is ∫χ·(1 − s) ds, the curvature's moment about that top, which deflects it.
        sway += length * (slope + length * (curvature[i, 0] - curvature[i, 1]))
        slope += length * curvature[i, 0]
    return starting_equilibrium(member, 1.0, sway, 0.0)  # no further creep (a factor of 1), and a guessed moment of 0


@kernel
def deflection_under(member: Member, force: float, scratch: PushPath) -> float:
    """Return the short-term displacement, in m, that a horizontal force in kN causes at a pier's top.

    A force such as braking uses up some of the displacement that the pier withstands, so this adds to the deck's own.
    If the pier fails first, this is the displacement at failure.
    """
    if force == 0:
        return 0.0
    start = undisplaced_equilibrium(member, 1.0)
    end = push_to_limit(member, 1.0, start, 1.0, PushLimits(1.0, force, np.inf), scratch)[1]
    return max(end.u, 0.0)


@kernel
def with_added_displacement(demand: DeckDemand, added: float) -> DeckDemand:
    """Return the deck's demand on a pier with `added` metres more of short-term displacement.

    This adds the deflection under a force along the deck, such as braking, which the pier must withstand too.
    R, the long-term share of the whole displacement, falls accordingly.
    """
    short_term = demand.short_term + added
    R = min(demand.R, demand.long_term / (demand.long_term + short_term)) if added > 0 else demand.R
    return DeckDemand(demand.g, R, demand.friction, short_term, *demand[4:])


@kernel
def sliding_force(member: Member, demand: DeckDemand) -> float:
    """Return the horizontal force on the pier at which its bearing slides, in kN.

    It is the friction μ·N plus `demand.guide`, which holds the guides' friction and any given force along the deck.
    A sliding bearing cannot pass that given force on to the deck, so the pier must resist it as well as the friction.
    A pier that resists this force is safe at any displacement of the deck.
    """
    return demand.friction * member.top_load + demand.guide


@kernel
def short_term_push(
    member: Member, start: Equilibrium, held_at: float, u_needed: float, demand: DeckDemand, path: PushPath
) -> PushEnd:
    """Push a pier's top to failure, with no further creep and no sliding, and return how the push ended.

    The displacement at failure (m) and the largest force (kN) show whether the pier withstands the deck's displacement,
    or else whether its bearing would slide first.
    `start` is the pier, upright or crept, with almost no moment. The deck holds its top at the displacement `held_at`.
    If the demand `stops_early`, the push ends once it has passed the displacement `u_needed` by the demand's margin.
    Such a push refines its largest force only if that force may decide whether the pier is safe.
    """
    # `start` was found without regard to the deck, so first move the top forward or back to it. `path` starts there.
    sign = 1.0 if held_at >= start.u else -1.0
    to_deck = PushLimits(1.0, sign * np.inf, held_at)
    event, point, _ = push_to_limit(member, 1.0, start, sign, to_deck, PushPath(path.rows, LONG_STRIDE))
    if event != DISPLACEMENT:
        # The pier failed before the push began. It resists no force, and gets no credit for lying beyond the deck.
        return PushEnd(event, point.level, min(point.u, held_at), point.force, -np.inf, 0)

    u_stop = np.inf
    if demand.stops_early:
        u_stop = u_needed + (demand.stop_factor - 1) * (demand.short_term + demand.long_term) + 1e-5 * member.height
    event, point, count = push_to_limit(member, 1.0, point, 1.0, PushLimits(1.0, np.inf, u_stop), path)

    largest_force = -np.inf
    for i in range(count):
        largest_force = max(largest_force, path.rows[i, PATH_FORCE])
    may_decide = event != DISPLACEMENT and largest_force < demand.stop_factor * sliding_force(member, demand)
    if may_decide or not demand.stops_early:
        largest_force = peak_force(member, 1.0, path, count, point.flexibility)
    return PushEnd(event, point.level, point.u, point.force, largest_force, count)


@kernel
def long_term_push(member: Member, g: float, limits: PushLimits, scratch: PushPath) -> tuple[int, Equilibrium]:
    """Push a pier's top while its concrete creeps, and return the event that ended the push and the last equilibrium.

    This represents the years in which the deck shortens by shrinkage and creep. The push ends at the first of `limits`.
    Creep is taken by the age-adjusted modulus: every curvature is 1 + g times that which the moment alone causes.
    """
    start = undisplaced_equilibrium(member, 1 + g)
    return push_to_limit(member, 1 + g, start, 1.0, limits, PushPath(scratch.rows, LONG_STRIDE))[:2]
