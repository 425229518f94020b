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
        """Return the displacement demanded over the displacement at failure."""

    @property
    def sliding(self) -> float:
        """Return the force at which the bearing slides over the largest force that the pier resists."""


def quick_demand(demand: DeckDemand) -> DeckDemand:
    """Return the same demand for a quick trial, whose pushes take long steps and stop at QUICK_MARGIN times the demand.

    That is safe, because a push that stops early can only understate what the pier resists.
    """
    return demand._replace(stops_early=True, stop_factor=QUICK_MARGIN, stride=LONG_STRIDE)


def quick_push_limits(push: float, u_needed: float, force_to_slide: float) -> tuple[float, float, float]:
    """Return the limits that stop a push in three dimensions early, once the pier is shown to be safe with a margin.

    They are the push's length in m, the force in kN that ends it, and the force under which peaks are not located.
    `push` is the length that meets the demand `u_needed` exactly.
    That is safe, because an early stop or a missed peak can only understate what the pier resists.
    """
    longer_push = push + (QUICK_MARGIN - 1) * max(u_needed, 1e-6)
    return longer_push, QUICK_MARGIN * force_to_slide, _MAY_DECIDE * force_to_slide


def _highest_between(one: float, other: float, bulge: float) -> float:
    """Return an estimate of the highest utilisation within a range, from the utilisations at its two ends.

    The utilisation is taken as a parabola, which at the middle of the range lies `bulge` over the chord.
    """
    rise = 4 * bulge - abs(one - other)
    return max(one, other) + (rise**2 / (16 * bulge) if rise > 0 else 0.0)


def is_safe_between(ones: Iterable[Utilisations], others: Iterable[Utilisations], width: float = 1.0) -> bool:
    """Return whether the scenarios at the two ends of a range are so safe that the range between needs no analysis.

    The range is one of axial load or of reinforcement. `ones` and `others` hold the same scenarios, at its two ends.
    Each scenario must be safe in the same way at both ends: by taking the displacement, or by sliding.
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
    """Return whether a quick trial may skip the axial loads between the lightest and the heaviest.

    Each argument holds scenarios A and B under that load. Both must be safe with a margin, in one way at both ends.
    The loads are not skipped if B takes the displacement only under the heaviest load.
    B may then rely on sliding under the design load, which calls for the history in steps of time.
    """
    (_, light_B), (_, heavy_B) = lightest, heaviest
    may_need_stepwise = heavy_B.displacement < 1 <= light_B.displacement
    return not may_need_stepwise and is_safe_between(lightest, heaviest)


def may_skip_stepwise_in_plane(scenarios_B: Iterable[Utilisations]) -> bool:
    """Return whether a quick trial in the plane of the deck may skip following scenario B in steps of time.

    The steps give more creep, which lowers the pier's horizontal resistance.
    pierlib assumes that this cannot stop a bearing which slides at well under that resistance in all of `scenarios_B`.
    """
    return all(result.sliding < _SLIDES_EASILY for result in scenarios_B)


def may_skip_stepwise_in_three_dimensions(scenarios_B: Iterable[Utilisations]) -> bool:
    """Return whether a quick trial in three dimensions may skip following scenario B in steps of time.

    The steps give more creep, which lowers the pier's horizontal resistance.
    pierlib assumes that this matters only if the sliding utilisation is near to 1 in one of `scenarios_B`.
    """
    return all(result.sliding < _MAY_DECIDE for result in scenarios_B)


def may_skip_tilt_against_push(with_the_push: Iterable[Utilisations]) -> bool:
    """Return whether a quick trial may skip the foundation's tilt against the push, given the results with the push.

    It may if the bearing slides in every scenario. A tilt against the push leaves the pier more horizontal resistance,
    so the bearing still slides.
    """
    return all(result.sliding < 1 for result in with_the_push)


def may_skip_imperfection_along(so_far: Utilisations, is_elastomeric: bool, has_loads_along: bool) -> bool:
    """Return whether a quick trial may skip the imperfection along the deck, given the result with it across the deck.

    An imperfection along the deck only lowers the force between the bearing and the pier.
    That matters only if the bearing may have to slide, or is an elastomeric spring, or if loads act along the deck.
    """
    return so_far.displacement < _MAY_DECIDE and not is_elastomeric and not has_loads_along


@kernel
def scenario_B_as_demanded(permanent: Member, member: Member, demand: DeckDemand, scratch: PushPath) -> PushEnd:
    """Return the end of a quick scenario B, in which the pier creeps under just the long-term displacement demanded.

    The caller knows that this displacement neither slides the bearing nor yields the base.
    If the short-term push then reaches its early stop, the pier takes the deck's real history with a margin.
    That spares the iteration for the displacement at failure. No horizontal resistance is claimed, and no path.
    `permanent` is the pier under its permanent load, and `member` the pier under its final load.
    """
    after_creep = long_term_push(permanent, demand.g, PushLimits(1.0, np.inf, demand.long_term), scratch)[1]
    start = equilibrium_after_creep(member, permanent, demand.g)
    without_sliding = DeckDemand(
        demand.g, demand.R, np.inf, demand.short_term, demand.long_term, LONG_STRIDE, 0.0, 0.0, demand.stops_early,
        demand.stop_factor,
    )  # fmt: skip
    u_needed = demand.long_term + demand.short_term
    end = short_term_push(member, start, after_creep.u, u_needed, without_sliding, scratch)
    return PushEnd(end.event, end.level, end.u, end.force, NOT_SOUGHT, 0)


@kernel
def may_skip_displacement_at_failure(member: Member, demand: DeckDemand, push: PushEnd) -> bool:
    """Return whether a quick trial may skip the iteration for scenario B's displacement at failure.

    It may if the push has resisted the sliding force with a margin, since the pier is then safe at any displacement.
    """
    return push.largest_force >= demand.stop_factor * sliding_force(member, demand)
