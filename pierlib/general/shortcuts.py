"""The shortcuts of a quick trial. They save time, and are no part of the method itself.

The search for reinforcement analyses a pier many times, and needs to know only whether each amount is safe.
Such a quick trial stops each push early, and skips the loads, directions and scenarios that will not decide.
The margins here are pierlib's own. A pier is safe in a scenario in either of two ways: it takes the displacement,
or its bearing slides first. Each way has its utilisation. Units are m and kN.
"""

from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np

from pierlib.compiled import kernel
from pierlib.general.member import Member
from pierlib.general.pushover import LONG_STRIDE, PushLimits, PushPath
from pierlib.general.single_pushes import (
    DeckDemand,
    PushEnd,
    equilibrium_after_creep,
    long_term_push,
    short_term_push,
    sliding_force,
)

QUICK_MARGIN = 1.25  # a quick trial stops a push once the pier has resisted this many times the demand
NOT_SOUGHT = 0.0  # a quick trial that shows one way of being safe claims no resistance for the other way
# How far a utilisation is assumed to rise over its chord, across the whole range of axial load or a wide range of
# reinforcement. A test scans the reinforcement finely on random piers, and a verdict always tries the middle load.
_BULGE = 0.18
_SLIDES_EASILY = 0.6  # in the plane of the deck, a sliding utilisation under this needs no history in steps
_MAY_DECIDE = 0.9  # in three dimensions, a utilisation over this gets the further analyses that could raise it


class Utilisations(Protocol):
    """What the shortcuts read of a scenario's result."""

    @property
    def displacement(self) -> float:
        """Return the displacement demanded over the displacement at failure.

        Under 1, the pier is safe, because it withstands the deck's displacement.
        """

    @property
    def sliding(self) -> float:
        """Return the force that slides the bearing over the largest that the pier resists.

        Under 1, the pier is safe, because the bearing slides before the pier fails.
        """


def quick_demand(demand: DeckDemand) -> DeckDemand:
    """Return the deck's demand on a pier, with pushes that take long steps and stop at QUICK_MARGIN times that demand.

    The search for reinforcement tries many amounts, and needs to know only whether each is safe, so this saves time.
    It errs safely, because a push that stops early can only understate what the pier resists.
    """
    return demand._replace(stops_early=True, stop_factor=QUICK_MARGIN, stride=LONG_STRIDE)


def quick_push_limits(push: float, u_needed: float, force_to_slide: float) -> tuple[float, float, float]:
    """Return the limits that stop a push in three dimensions early, once the pier is shown to be safe with a margin.

    They save time where only the verdict is needed, as in the search for reinforcement.
    They err safely, because an early stop or a missed peak of the force can only understate what the pier resists.
    `u_needed` is the displacement to be withstood, in m, which may include a long-term part that came before the push.
    `push` is how far the top must still move to meet it. `force_to_slide` slides the bearing, in kN.
    """
    longer_push = push + (QUICK_MARGIN - 1) * max(u_needed, 1e-6)
    stop_force = QUICK_MARGIN * force_to_slide
    # The force may peak between two steps, and the solver then goes back to find how high. It is spared that for
    # peaks under this force, which are too low to slide the bearing.
    watched_force = _MAY_DECIDE * force_to_slide
    return longer_push, stop_force, watched_force


def _highest_between(one: float, other: float, bulge: float) -> float:
    """Return an estimate of the highest utilisation within a range, from the utilisations at its two ends.

    The range is one of axial load or of reinforcement. If the estimate is under 1, its inside need not be analysed.
    By pierlib's own rule, the utilisation is a parabola, which at the middle of the range lies `bulge` over the chord.
    """
    rise = 4 * bulge - abs(one - other)
    return max(one, other) + (rise**2 / (16 * bulge) if rise > 0 else 0.0)


def is_safe_between(ones: Iterable[Utilisations], others: Iterable[Utilisations], width: float = 1.0) -> bool:
    """Return whether a pier is so safe at both ends of a range that the time to analyse its inside can be saved.

    The range is one of axial load or of reinforcement.
    `ones` and `others` hold the results at its two ends, for the same scenarios (histories of the deck's displacement).
    Each must be safe in the same way at both ends: the pier withstands the displacement, or the bearing slides first.
    Its utilisation must also stay under 1 if it bulges between the ends, by a margin that is pierlib's own.
    `width` is 1 for the whole range of axial load, or for amounts of reinforcement that differ by a factor of 2.8.
    """
    bulge = _BULGE * width**2  # the utilisation's rise at mid-range; as in a parabola, half the width has a quarter
    return all(
        _highest_between(one.displacement, other.displacement, bulge) < 1
        or _highest_between(one.sliding, other.sliding, bulge) < 1
        for one, other in zip(ones, others, strict=True)
    )


def may_skip_loads_between(lightest: Sequence[Utilisations], heaviest: Sequence[Utilisations]) -> bool:
    """Return whether the search for reinforcement may skip the axial loads between the two extreme ones.

    Each argument holds scenarios A (short-term displacement) and B (long-term with creep, then short-term).
    Both must be safe with a margin, and in the same way under both loads: by displacement, or by sliding.
    """
    (_, light_B), (_, heavy_B) = lightest, heaviest
    # A pier that relies on sliding creeps more than B assumes, so B is then repeated in steps of time. The results
    # under the design load and the heaviest load decide that. If the pier withstands the displacement under the
    # heaviest load but not under the lightest, the design load in between may go either way.
    # It must then be analysed, even if the bearing slides with a margin at both ends.
    may_need_stepwise = heavy_B.displacement < 1 <= light_B.displacement
    return not may_need_stepwise and is_safe_between(lightest, heaviest)


def may_skip_stepwise_in_plane(scenarios_B: Iterable[Utilisations]) -> bool:
    """Return whether the search for reinforcement may skip the steps of time, in the plane of the deck.

    Those steps repeat scenario B (long-term displacement with creep, then short-term) slowly and more exactly.
    They give more creep, which lowers the force that the pier resists.
    pierlib assumes that this cannot stop a bearing which slides at well under that resistance in all of `scenarios_B`.
    """
    return all(result.sliding < _SLIDES_EASILY for result in scenarios_B)


def may_skip_stepwise_in_three_dimensions(scenarios_B: Iterable[Utilisations]) -> bool:
    """Return whether the search for reinforcement may skip the steps of time, in three dimensions.

    Those steps repeat scenario B (long-term displacement with creep, then short-term) slowly and more exactly.
    They give more creep, which lowers the force that the pier resists.
    `sliding` is the force that slides the bearing over the largest force resisted, so the steps raise it.
    pierlib assumes that they cannot raise it to 1 if it is under 0.9 in all of `scenarios_B`.
    """
    return all(result.sliding < _MAY_DECIDE for result in scenarios_B)


def may_skip_tilt_against_push(with_the_push: Iterable[Utilisations]) -> bool:
    """Return whether the search for reinforcement may skip a foundation's tilt against the deck's push.

    It may if the bearing slides before the pier fails in every result with the tilt in the sense of the push.
    A tilt against the push lets the pier resist a larger force, so the bearing still slides.
    """
    return all(result.sliding < 1 for result in with_the_push)


def may_skip_imperfection_along(so_far: Utilisations, is_elastomeric: bool, has_loads_along: bool) -> bool:
    """Return whether a quick analysis, which asks only if the pier is safe, may skip the imperfection along the deck.

    `so_far` holds the utilisations with the imperfection across the deck.
    Along the deck, the deck sets where the top is, so an inclined pier bends as an upright one does.
    The axial load on the inclination then does a part of the pushing, and only lowers the bearing's force.
    That matters only if the bearing may have to slide, or is an elastomeric spring, or if loads act along the deck.
    """
    need_not_slide = so_far.displacement < _MAY_DECIDE  # the pier withstands the displacement with a margin
    return need_not_slide and not is_elastomeric and not has_loads_along


@kernel
def scenario_B_as_demanded(permanent: Member, member: Member, demand: DeckDemand, path: PushPath) -> PushEnd:
    """Return the end of a quick scenario B: creep under the long-term displacement demanded, then a short-term push.

    The push stops at `demand.stop_factor` times the whole displacement. If it gets there, its event is DISPLACEMENT.
    The pier is then safe, which is all that the search for reinforcement asks.
    That spares the iteration for the displacement at failure. No horizontal resistance is claimed.
    The caller knows that the long-term displacement neither slides the bearing nor yields the base.
    `permanent` is the pier under its permanent load, and `member` the pier under its final load.
    """
    # Creep multiplies the curvatures by 1 + g. The limits are M/Mu = 1, none on the force, and the displacement.
    after_creep = long_term_push(permanent, demand.g, PushLimits(1.0, np.inf, demand.long_term), path)[1]
    start = equilibrium_after_creep(member, permanent, demand.g)
    without_sliding = DeckDemand(
        demand.g, demand.R,
        np.inf,  # the friction
        demand.short_term, demand.long_term,
        LONG_STRIDE,  # long steps, since only the push's end matters
        0.0, 0.0,  # no force along the deck, and no friction in the guides
        demand.stops_early, demand.stop_factor,
    )  # fmt: skip
    u_needed = demand.long_term + demand.short_term
    end = short_term_push(member, start, after_creep.u, u_needed, without_sliding, path)
    return PushEnd(end.event, end.level, end.u, end.force, NOT_SOUGHT, end.points)


@kernel
def may_skip_displacement_at_failure(member: Member, demand: DeckDemand, push: PushEnd) -> bool:
    """Return whether the search for reinforcement may skip finding the displacement at failure after creep.

    That displacement needs a slow iteration. It is not needed if the push has resisted the force that slides the
    bearing with a margin, since the pier is then safe at any displacement.
    """
    return push.largest_force >= demand.stop_factor * sliding_force(member, demand)
