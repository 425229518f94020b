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
    They are the push's length in m, the force in kN that ends it, and the force under which peaks are not located.
    `push` is the length that meets the displacement `u_needed` exactly, and `force_to_slide` slides the bearing.
    They err safely, because an early stop or a missed peak can only understate what the pier resists.
    """
    longer_push = push + (QUICK_MARGIN - 1) * max(u_needed, 1e-6)
    return longer_push, QUICK_MARGIN * force_to_slide, _MAY_DECIDE * force_to_slide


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
    `width` is the range as a share of a wide one. A narrower range needs a smaller margin.
    """
    bulge = _BULGE * width**2
    return all(
        _highest_between(one.displacement, other.displacement, bulge) < 1
        or _highest_between(one.sliding, other.sliding, bulge) < 1
        for one, other in zip(ones, others, strict=True)
    )


def may_skip_loads_between(lightest: Sequence[Utilisations], heaviest: Sequence[Utilisations]) -> bool:
    """Return whether the search for reinforcement may skip the axial loads between the two extreme ones.

    Each argument holds scenarios A (short-term displacement) and B (long-term with creep, then short-term).
    Both must be safe with a margin, and in the same way under both loads: by displacement, or by sliding.
    The loads are not skipped if the pier withstands B's displacement only under the heaviest load.
    It may then rely on sliding under the design load, which calls for an analysis in steps of time.
    """
    (_, light_B), (_, heavy_B) = lightest, heaviest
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
    pierlib assumes that this matters only if the sliding utilisation is near to 1 in one of `scenarios_B`.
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

    `so_far` is the result with the imperfection across the deck.
    An imperfection along the deck only lowers the force between the bearing and the pier.
    That matters only if the bearing may have to slide, or is an elastomeric spring, or if loads act along the deck.
    """
    return so_far.displacement < _MAY_DECIDE and not is_elastomeric and not has_loads_along


@kernel
def scenario_B_as_demanded(permanent: Member, member: Member, demand: DeckDemand, path: PushPath) -> PushEnd:
    """Return the end of a quick scenario B: creep under the long-term displacement demanded, then a short-term push.

    If that push passes the demand by its margin, the pier is safe, which is all that the search for reinforcement asks.
    That spares the iteration for the displacement at failure. No horizontal resistance is claimed.
    The caller knows that the long-term displacement neither slides the bearing nor yields the base.
    `permanent` is the pier under its permanent load, and `member` the pier under its final load.
    """
    after_creep = long_term_push(permanent, demand.g, PushLimits(1.0, np.inf, demand.long_term), path)[1]
    start = equilibrium_after_creep(member, permanent, demand.g)
    without_sliding = DeckDemand(
        demand.g, demand.R, np.inf, demand.short_term, demand.long_term, LONG_STRIDE, 0.0, 0.0, demand.stops_early,
        demand.stop_factor,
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
