"""How the fixed and elastomeric supports share the force along the deck.

The deck is rigid along its length, so it moves all these supports by the same displacement, which is called the sway.
Units are m and kN.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import product
from typing import NamedTuple

import numpy as np

from pierlib.bridge.stiffness import Curve, SupportMember, linear_spring, wind_force_at_top
from pierlib.general.combinations import effective_creep, initial_slope
from pierlib.general.pier_model import AMPLIFIED, DESIGN, PERMANENT
from pierlib.pier import foundation
from pierlib.pier.actions import load_amplification


class Creep(Enum):
    """The effective creep ratio φef with which the fixed piers are analysed (EN 1992-1-1 5.8.4)."""

    NONE = auto()  # the piers are young
    UNDER_FORCE = auto()  # φef while each pier carries its share of the force along the deck
    UNDER_IMPERFECTION = auto()  # the larger φef under the geometric imperfection alone


class SwayState(NamedTuple):
    """The state of supports that have swayed together until they carry a force, or as much of it as they can."""

    sway: float  # m
    forces: list[float]  # kN, on each support
    resistance: float  # kN; the largest force that the supports carry together before one of them fails


def push_together(curves: Sequence[Curve], force: float, offsets: Sequence[float] | None = None) -> SwayState:
    """Return the common displacement (sway), in m, at which supports carry a `force` in kN, and the force on each.

    The deck moves all its supports alike, so this is how they share a force along the deck, such as braking.
    Their force-displacement `curves` are added until the first support fails. The largest sum is their resistance.
    If the sum never reaches `force`, the sway and the forces at the largest sum are returned.
    `offsets` are the displacements, in m, that the supports already have before the deck sways.
    The resistance is −∞ if an offset alone makes a support fail.
    """
    supports = list(zip(curves, offsets or [0.0] * len(curves), strict=True))
    sway_at_failure = min(curve.u[-1] - offset for curve, offset in supports)
    # The sum is linear between the corners of the curves, which include those of each curve's backward branch.
    corners = [u - offset for curve, offset in supports for u in (curve.u, 2 * curve.u[0] - curve.u)]
    sways = np.unique(np.clip(np.concatenate([[0.0], *corners]), 0.0, max(sway_at_failure, 0.0)))
    totals = np.sum([curve.force_at(sways + offset) for curve, offset in supports], axis=0)
    if totals.max() < force:
        sway = sways[totals.argmax()]
    else:
        first_above = int(np.argmax(totals >= force))
        segment = slice(max(first_above - 1, 0), first_above + 1)
        sway = np.interp(force, totals[segment], sways[segment])
    resistance = float(totals.max()) if sway_at_failure >= 0 else -np.inf
    return SwayState(float(sway), [float(curve.force_at(sway + offset)) for curve, offset in supports], resistance)


def analysed_curves(member: SupportMember, load_position: float, creep: Creep) -> list[Curve]:
    """Return a support's force-displacement curves: one for each direction of push and each foundation stiffness.

    They show how much of the force along the deck the support takes, in kN against m, and when it fails.
    So a pier is analysed even if the user gave its stiffness. An abutment has one curve, which is linear.
    `load_position` selects the axial load: 0 is the permanent load, 1 the design load, and 2 the amplified design load.
    `creep` selects the effective creep ratio φef, which softens the pier's concrete (EN 1992-1-1 5.8.4).
    """
    if member.reinforced is None:
        return [linear_spring(member.given_stiffness or 0.0)]
    if creep is Creep.NONE:  # a young pier
        creep_ratio = 0.0
    elif creep is Creep.UNDER_FORCE:  # an old pier under its share of the force, of which only friction is permanent
        creep_ratio = member.creep_under_force(load_position)
    else:  # an old pier with no force along the deck, so that only its geometric imperfection bends it
        # This case is used with the amplified load. φef is still that of the design load, as γRd·γO must not lessen it.
        model = member.reinforced.model
        creep_ratio = effective_creep(model, model.load(DESIGN))
    return member.pushover_curves(load_position, creep_ratio)


def _given_or_analysed_curves(member: SupportMember, load_position: float, creep: Creep) -> list[Curve]:
    """Return the force-displacement curves, in kN against m, that set a support's share of the force along the deck.

    A stiffness that the user gave takes the place of the pier's analysis, and gives a single linear curve.
    `load_position` selects the axial load: 0 is the permanent load, 1 the design load, and 2 the amplified design load.
    """
    return [member.curve] if member.given_stiffness else analysed_curves(member, load_position, creep)


def simultaneous_curves(
    fixed_supports: Sequence[SupportMember], curves_by_support: Sequence[list[Curve]]
) -> Iterator[list[Curve]]:
    """Yield the sets of force-displacement curves that act at the same time, with one curve for each support.

    Each set is one case in which the supports with fixed or elastomeric bearings share the braking and friction.
    Each support lists one curve for each foundation stiffness, and within that for each direction of push.
    The deck joins the supports, so in one set all are pushed in the same direction.
    All stand on their softest soil, or all on their stiffest. It is pierlib's own rule not to try mixed cases.
    A support with only one stiffness, or only one direction, uses that one in every set.
    """
    tables = []  # For each support, a row of curves for each stiffness.
    for member, curves in zip(fixed_supports, curves_by_support, strict=True):
        has_two_springs = len(curves) > 1 and member.reinforced and len(foundation.springs(member.reinforced.pier)) > 1
        tables.append([curves[: len(curves) // 2], curves[len(curves) // 2 :]] if has_two_springs else [curves])
    springs, directions = max(map(len, tables)), max(len(table[0]) for table in tables)
    for spring, direction in product(range(springs), range(directions)):
        yield [table[spring % len(table)][direction % len(table[0])] for table in tables]


def amplification_factor(fixed_supports: Sequence[SupportMember]) -> float:
    """Return the global safety factor γRd·γO on the force along the deck that these supports must carry together.

    A pier that is analysed with the non-linear stress-strain laws needs this factor (EN 1992-2 5.7).
    The design stress-strain laws already hold their partial factors, so a pier with those has the factor 1.
    The largest factor of any pier is taken, or 1 if only abutments hold the deck.
    """
    factors = (load_amplification(member.reinforced.pier) for member in fixed_supports if member.reinforced)
    return max(factors, default=1.0)


class ForceSharing(NamedTuple):
    """How the fixed supports share the design force along the deck. Each tuple has one item for each support."""

    sway: float  # m; the deck's displacement under the design force
    forces: tuple[float, ...]  # kN; the support's largest share of the design force
    is_braced: tuple[bool, ...]  # whether the support resists nothing in some case, so that the others must hold it


def _sharing_cases(
    fixed_supports: Sequence[SupportMember], force: float, amplified_force: float
) -> Iterator[tuple[float, float, list[Curve]]]:
    """Yield each case that may give a support its largest share of the force along the deck, or the largest sway.

    A case is an axial load (0 permanent, 1 design, 2 amplified), a force in kN, and the supports' curves.
    Each support has one force-displacement curve in a case.
    The shares change with the supports' stiffness, so they are tried young and after creep, and also near failure.
    Near failure the force is `amplified_force`, which is the design `force` times γRd·γO.
    """
    if len(fixed_supports) > 1:
        # Each force is tried with the lightest and the heaviest axial load that can act with it.
        # The lightest is always the permanent load. The heaviest is amplified only if the force is.
        loadings = [(PERMANENT, [force, amplified_force]), (DESIGN, [force]), (AMPLIFIED, [amplified_force])]
        creep_cases = [Creep.UNDER_FORCE, Creep.NONE]  # after creep under the permanent part of the force; and young
    else:
        # A single support takes the whole force. Only its design sway is needed, which is largest after creep.
        loadings = [(PERMANENT, [force]), (DESIGN, [force])]
        creep_cases = [Creep.UNDER_FORCE]
    for (load_position, forces), creep in product(loadings, creep_cases):
        curves_by_support = [_given_or_analysed_curves(member, load_position, creep) for member in fixed_supports]
        # A support has a curve for each direction of push and each soil, soft or stiff. Like is combined with like.
        for curves, applied_force in product(simultaneous_curves(fixed_supports, curves_by_support), forces):
            yield load_position, applied_force, curves


def share_force(fixed_supports: Sequence[SupportMember], force: float) -> ForceSharing:
    """Return each support's share of a design force along the deck, in kN, and how far the deck sways under it, in m.

    The supports are those with fixed or elastomeric bearings, and each pier is designed for its share.
    The shares change as the piers crack and creep, and with the axial load, so each support gets its largest share.
    The shares may therefore add up to more than the force.
    The result also marks each pier that is so slender that the others must hold it (a braced pier).
    """
    count = len(fixed_supports)
    amplified_force = amplification_factor(fixed_supports) * force  # times γRd·γO, to find the shares near failure
    sway, fractions, is_braced = 0.0, np.zeros(count), np.zeros(count, bool)
    for load_position, applied_force, curves in _sharing_cases(fixed_supports, force, amplified_force):
        state = push_together(curves, applied_force)
        forces = np.array(state.forces)
        is_resisting = forces > 0
        # The sway is a design value, so it comes from the cases in which neither force nor axial load is amplified.
        if applied_force == force and load_position != AMPLIFIED:
            sway = max(sway, state.sway)
        if state.resistance >= applied_force > 0:
            fractions = np.maximum(fractions, forces / applied_force)
        elif is_resisting.any():
            # The reinforcement is not sufficient yet. The supports that resist at all must carry the whole force.
            fractions = np.maximum(fractions, forces / forces[is_resisting].sum())
        if applied_force == amplified_force and is_resisting.any():
            is_braced |= forces < 0  # near failure, such a pier leans on the deck and does not resist it
    # If every support needs bracing, none is left to give it. If none ever resists, there are no shares to go by.
    # The force is then divided equally, and each pier's own design shows whether it can carry that.
    if count == 1 or is_braced.all() or not fractions.any():
        return ForceSharing(sway, forces=(force / count,) * count, is_braced=(False,) * count)
    return ForceSharing(sway, tuple((force * fractions).tolist()), tuple(is_braced.tolist()))


def _service_curves(fixed_supports: Sequence[SupportMember], creep: Creep) -> Iterator[list[Curve]]:
    """Yield the sets of force-displacement curves at the serviceability limit state, with one curve for each support.

    Each set is one case for the deck's sway, which the bearings' travel and a railway's limit on movement need.
    The piers carry their permanent load first, and then their service load, since either may give the larger sway.
    Under each load there is a set for each direction of push, and for the softest and the stiffest soil.
    Within one set, all the supports are pushed in the same direction, and all have their soft soil or all their stiff.
    """
    permanent_loads = [PERMANENT] * len(fixed_supports)
    service_loads = [member.service_load_position for member in fixed_supports]
    for load_positions in (permanent_loads, service_loads):
        curves_by_support = [
            _given_or_analysed_curves(member, load_position, creep)
            for member, load_position in zip(fixed_supports, load_positions, strict=True)
        ]
        yield from simultaneous_curves(fixed_supports, curves_by_support)


def characteristic_sway(fixed_supports: Sequence[SupportMember], force: float) -> float:
    """Return how far, in m, a characteristic `force` in kN moves the deck along its length at the end of its life.

    The bearings and joints must allow for this sway. The piers have crept, and have their geometric imperfection.
    """
    return max(push_together(curves, force).sway for curves in _service_curves(fixed_supports, Creep.UNDER_FORCE))


def short_term_sway(fixed_supports: Sequence[SupportMember], force: float, permanent_force: float) -> float:
    """Return how far, in m, a short-term characteristic `force` in kN moves the deck along its length.

    A railway limits this movement under braking (EN 1991-2 6.5.4.5.2).
    Creep and the geometric imperfection are left out, since only the movement caused by this force is wanted.
    The permanent force may have cracked the piers already, so the force is tried both alone and on top of that one.
    The sway is infinite if the supports cannot carry the force.
    """
    largest_sway = 0.0
    for curves in _service_curves(fixed_supports, Creep.NONE):
        rising = [curve.rising_without_imperfection() for curve in curves]
        for preload in (0.0, permanent_force):
            before, after = push_together(rising, preload), push_together(rising, preload + force)
            sway = after.sway - before.sway if after.resistance >= preload + force else np.inf
            largest_sway = max(largest_sway, sway)
    return largest_sway


def pier_restraint_force(member: SupportMember) -> float:
    """Return the largest design force, in kN, between the deck and a pier whose top the deck holds and displaces.

    A rigid fixed abutment must take this force, in addition to braking and friction.
    The pier's analysis has the geometric imperfection and the wind along the deck in the direction of the displacement.
    There they lessen the force. They may also act the other way, so twice their effect is added.
    A slender pier may pull on the deck and not resist it, so the force in that direction counts too.
    """
    assert member.reinforced is not None
    model, largest_force = member.reinforced.model, 0.0
    for load_position in (PERMANENT, DESIGN):
        # Only the imperfection is reversed, and not the foundation's tilt.
        reversed_imperfection = 2 * member.imperfection_force(load_position) * model.pier.lean / initial_slope(model)
        for combination in member.reinforced.with_loads_along:
            reversed_wind = 2 * wind_force_at_top(combination.horizontal.wind_along, model.pier.height_m)
            reversal = reversed_imperfection + reversed_wind
            for states in member.reinforced.design_states(model.load(load_position), combination).values():
                forces = (max(state.largest_force + reversal, -state.force) for state in states)
                largest_force = max(largest_force, *forces)
    return largest_force
