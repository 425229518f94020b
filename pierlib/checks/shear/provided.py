"""The horizontal bars that a pier is given, or else those that it needs. Amounts are in cm²/m, for both faces."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import confinement
from pierlib.checks.shear.direction import Direction, directions
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import DiscardedWorking
from pierlib.pier.columns.reinforcement import THICKEST_HORIZONTAL
from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bar_rules import MM_PER_M, area_per_metre
from pierlib.pier.detailing.bar_schedule import Links, hinge_height
from pierlib.pier.detailing.bars import Bars, bar_space_of, bars_or_likely, size_of
from pierlib.pier.detailing.cage import Lift, lifts_of, scheduled_steel
from pierlib.pier.detailing.horizontal_bars import Horizontal, lightest
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import number
from pierlib.section.codes.aashto_confinement import MAX_TIE_SPACING

_MARGIN = 1.05  # on what the bars are sized for
_NEAR = 1.2  # bars that would not do for this much more shear are tried with less and with more vertical steel
_SPIRAL_PITCH = 150  # mm, at most


@cached_on_object
def lifts(reinforced: Reinforced) -> list[Lift]:
    return lifts_of(reinforced.given, reinforced.steel)


def _base_bars(reinforced: Reinforced) -> Bars:
    return reinforced.bars or bars_or_likely(reinforced.given, reinforced.steel.base)


def widest_spacing(reinforced: Reinforced) -> float:
    """In mm, by EN 1992-1-1 9.5.3(3), and within the 0.75·d of 9.2.2(6)."""
    shaft = bar_space_of(reinforced.given).shaft
    min_size = MM_PER_M * min(shaft.base.width, shaft.base.depth, shaft.top.width, shaft.top.depth)
    return 5 * math.floor(bar_rules.widest_link_spacing(_base_bars(reinforced).diameter_mm, min_size / 2) / 5)


def min_horizontal_reinforcement(reinforced: Reinforced, omega: float) -> float:
    """By EN 1992-1-1 9.5.3, and in walls by 9.6.3, with Ω of vertical steel."""
    pier, shaft = reinforced.given, bar_space_of(reinforced.given).shaft
    thinnest = bar_rules.min_link_diameter(_base_bars(reinforced).diameter_mm)
    as_column = 2 * area_per_metre(thinnest, widest_spacing(reinforced))
    if not shaft.has_walls:
        return as_column
    both_faces = omega if shaft.is_hollow else 2 * omega
    thickness = MM_PER_M * max(shaft.base.thickness, shaft.top.thickness)
    return max(as_column, bar_rules.min_horizontal_steel(both_faces, thickness, pier.min_horizontal_share))


def _bars(reinforced: Reinforced, amount: float, widest: float = math.inf) -> Horizontal:
    room = bar_space_of(reinforced.given)
    diameter = room.horizontal_diameter(size_of(_base_bars(reinforced)))
    return lightest(diameter, amount, min(widest, widest_spacing(reinforced)), room.aggregate)


def _in_hinge(reinforced: Reinforced) -> np.ndarray:
    pier = reinforced.given
    return (LEVELS * pier.height_m <= hinge_height(pier)) & (pier.transverse_code == "aashto_1994")


def _for_shear(found: list[Direction], margin: float) -> np.ndarray:
    return np.max([0 * LEVELS, *(direction.needed(margin) for direction in found)], axis=0)


def _links_for(reinforced: Reinforced, by_shear: np.ndarray, least: float) -> Links:
    pier = reinforced.pier
    if pier.transverse_code != "aashto_1994":
        return Links(_bars(reinforced, max(by_shear.max(), least)))
    least = max(least, confinement.above_the_hinge(reinforced))
    above = max(by_shear[~_in_hinge(reinforced)].max(initial=0.0), least)
    in_hinge = max(by_shear.max(), least, _MARGIN * confinement.in_the_hinge(reinforced, DiscardedWorking()))
    pitch = _SPIRAL_PITCH if pier.confinement == "spiral" else math.inf
    return Links(_bars(reinforced, above, pitch), _bars(reinforced, in_hinge, MM_PER_M * MAX_TIE_SPACING))


def _over_levels(reinforced: Reinforced, links: Links) -> np.ndarray:
    return np.where(_in_hinge(reinforced), links.at_base.cm2_m, links.shaft.cm2_m)


@cached_on_object
def designed_links(reinforced: Reinforced) -> Links:
    """The lightest that will do, or the heaviest that can be built.

    The vertical steel that is built is a little more than is needed, and the shear changes with it. They do for both.
    """
    steel, found = reinforced.steel, directions(reinforced)
    scheduled = max(scheduled_steel(reinforced.pier, lifts(reinforced)).base, steel.base)
    least = _MARGIN * min_horizontal_reinforcement(reinforced, scheduled)
    by_shear = _for_shear(found, _MARGIN)
    links = _links_for(reinforced, by_shear, least)
    if (_for_shear(found, _NEAR) <= _over_levels(reinforced, links)).all():
        return links
    for other in (Steel(0.9 * steel.base, 0.8 * steel.top), Steel(scheduled, scheduled)):
        by_shear = np.maximum(by_shear, _for_shear(directions(Reinforced(reinforced.given, other)), 1.01))
    return _links_for(reinforced, by_shear, least)


def heaviest_horizontal_steel(reinforced: Reinforced) -> np.ndarray:
    """Return the most horizontal reinforcement that the pier can have, in cm²/m over LEVELS.

    It is the given amount, or else that of the heaviest bars that can be built.
    """
    return np.full(len(LEVELS), reinforced.pier.horizontal_cm2_m or _bars(reinforced, math.inf).cm2_m)


def horizontal_steel(reinforced: Reinforced) -> np.ndarray:
    """Return the pier's horizontal reinforcement in cm²/m over LEVELS: the given amount, or else the designed bars."""
    if given := reinforced.pier.horizontal_cm2_m:
        return np.full(len(LEVELS), given)
    return _over_levels(reinforced, designed_links(reinforced))


def assumed(reinforced: Reinforced) -> Iterator[str]:
    """What `check` says where it is given no horizontal bars."""
    if not reinforced.given.horizontal_cm2_m:
        bars = designed_links(reinforced).at_base
        amount = number(bars.cm2_m, ".1f", up=True)
        yield f"horizontal_cm2_m is not given, so it is taken as design would provide: {amount} ({bars})"


def with_remedy(finding: Finding) -> Finding:
    """A finding that fails says in its notes what would help, so that `check` says it too."""
    if finding.passes:
        return finding
    return replace(finding, notes=[f"{finding.name}: {finding.remedy[0].lower()}{finding.remedy[1:]}", *finding.notes])


def remedy(reinforced: Reinforced, amount: float) -> str:
    """Where the horizontal steel is under an amount."""
    if reinforced.pier.horizontal_cm2_m:
        return f"Raise horizontal_cm2_m to {number(amount, '.1f', up=True)}"
    heaviest = _bars(reinforced, math.inf)
    diameter = math.ceil(heaviest.diameter_mm * math.sqrt(amount / heaviest.cm2_m))
    how = f"give horizontal_bar_mm of {diameter} or more" if diameter <= THICKEST_HORIZONTAL else "enlarge the section"
    return f"It needs {amount:.0f} cm²/m of horizontal bars: {how}"
