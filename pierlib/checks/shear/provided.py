"""The horizontal reinforcement that a pier is verified with: the given amount, or else the bars designed here.

Amounts are in cm² per metre of height, for both faces together.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import confinement
from pierlib.checks.shear.design_shear import DesignShear, design_shears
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

_MARGIN = 1.05  # The bars are sized for this factor on the shear, the minimum amount and the hinge's confinement.
_CLEAR_MARGIN = 1.2  # Bars that carry this factor on the shear need no trial with other vertical reinforcement.
_TRIAL_MARGIN = 1.01  # This is the factor on the shear in such a trial.
_MAX_SPIRAL_PITCH = 150  # mm


@cached_on_object
def lifts(reinforced: Reinforced) -> list[Lift]:
    """Return the pier's lifts from the base up, each with its vertical bars. A lift is the height cast at one time.

    The bar schedule and the calculation sheet list these bars, and the horizontal bars are sized to suit them.
    """
    return lifts_of(reinforced.given, reinforced.steel)


def _vertical_bars_at_base(reinforced: Reinforced) -> Bars:
    """Return the vertical bars at the base, on whose diameter the size and spacing of the horizontal bars depend.

    For a polygon, or where no bars fit, these are the bars that would give the reinforcement if there were space.
    """
    return reinforced.bars or bars_or_likely(reinforced.given, reinforced.steel.base)


def _max_spacing(reinforced: Reinforced) -> float:
    """Return the maximum spacing of the horizontal bars in mm, rounded down to 5 mm (EN 1992-1-1 9.5.3(3)).

    That clause allows the section's smallest size. Half of it is taken, to stay within the 0.75·d of 9.2.2(6) too.
    """
    shaft = bar_space_of(reinforced.given).shaft
    min_size = MM_PER_M * min(shaft.base.width, shaft.base.depth, shaft.top.width, shaft.top.depth)
    spacing = bar_rules.widest_link_spacing(_vertical_bars_at_base(reinforced).diameter_mm, min_size / 2)
    return 5 * math.floor(spacing / 5)


def min_horizontal_reinforcement(reinforced: Reinforced, omega: float) -> float:
    """Return the minimum horizontal reinforcement in cm²/m, for both faces together.

    Those are the two faces of a wall, or two opposite sides of a solid section.
    Every pier needs a column's links: the thinnest allowed, at the maximum spacing (EN 1992-1-1 9.5.3).
    A hollow or wall-like section must also meet the rule for walls (9.6.3), which grows with the vertical bars.
    `omega` is the vertical reinforcement Ω, in cm² per metre of the section's midline.
    """
    pier = reinforced.given  # as the user gave it, before pierlib has placed its bars
    shaft = bar_space_of(pier).shaft
    min_diameter = bar_rules.min_link_diameter(_vertical_bars_at_base(reinforced).diameter_mm)
    as_column = 2 * area_per_metre(min_diameter, _max_spacing(reinforced))
    if not shaft.has_walls:
        return as_column
    # A hollow section's midline runs in mid-wall, so Ω holds both faces. A solid one's is its ring of bars: one face.
    vertical_on_both_faces = omega if shaft.is_hollow else 2 * omega
    thickness = MM_PER_M * max(shaft.base.thickness, shaft.top.thickness)
    return max(as_column, bar_rules.min_horizontal_steel(vertical_on_both_faces, thickness, pier.min_horizontal_share))


def _lightest_bars(reinforced: Reinforced, required: float, max_spacing: float = math.inf) -> Horizontal:
    """Return the lightest horizontal bars that give `required` cm²/m, or the heaviest that can be built if none do.

    This turns a required amount into a diameter and a spacing that can be built.
    `max_spacing`, in mm, is a further limit on their spacing, beside that of EN 1992-1-1.
    """
    bar_space = bar_space_of(reinforced.given)
    diameter = bar_space.horizontal_diameter(size_of(_vertical_bars_at_base(reinforced)))
    return lightest(diameter, required, min(max_spacing, _max_spacing(reinforced)), bar_space.aggregate)


def _is_in_hinge(reinforced: Reinforced) -> np.ndarray:
    """Return whether each checked height lies in the plastic hinge at the base, which has its own horizontal bars.

    Those bars lie closer together, to confine the concrete, so they also carry more shear.
    Only AASHTO's rules give a pier such a hinge. By EN 1992 the result is false at every height.
    """
    pier = reinforced.given
    return (LEVELS * pier.height_m <= hinge_height(pier)) & (pier.transverse_code == "aashto_1994")


def _required_for_shear(shears: Iterable[DesignShear], margin: float) -> np.ndarray:
    """Return the horizontal reinforcement in cm²/m that shear requires at each checked height, in the worse direction.

    The same bars carry the shear along the deck and across it, so they are sized for the larger amount.
    The shear forces are first multiplied by `margin`, to give the bars a reserve.
    """
    return np.max([np.zeros_like(LEVELS), *(shear.required_reinforcement(margin) for shear in shears)], axis=0)


def _choose_links(reinforced: Reinforced, for_shear: np.ndarray, minimum: float) -> Links:
    """Return the lightest horizontal bars that give what shear requires at each height, and at least `minimum`.

    Both amounts are in cm²/m. By EN 1992, one set of bars serves the whole height.
    By AASHTO, the bars must also confine the concrete, and the plastic hinge at the base has its own, closer set.
    """
    pier = reinforced.pier
    if pier.transverse_code != "aashto_1994":
        return Links(_lightest_bars(reinforced, max(for_shear.max(), minimum)))
    minimum = max(minimum, confinement.required_above_hinge(reinforced))
    above_hinge = max(for_shear[~_is_in_hinge(reinforced)].max(initial=0.0), minimum)
    in_hinge = max(for_shear.max(), minimum, _MARGIN * confinement.required_in_hinge(reinforced, DiscardedWorking()))
    max_pitch = _MAX_SPIRAL_PITCH if pier.confinement == "spiral" else math.inf
    return Links(
        shaft=_lightest_bars(reinforced, above_hinge, max_pitch),
        hinge=_lightest_bars(reinforced, in_hinge, MM_PER_M * MAX_TIE_SPACING),
    )


def _amount_at_each_height(reinforced: Reinforced, links: Links) -> np.ndarray:
    """Return the reinforcement in cm²/m that these horizontal bars give at each height where shear is checked.

    The shear resistance is computed from it. It can vary, since a plastic hinge at the base has its own, closer bars.
    """
    return np.where(_is_in_hinge(reinforced), links.at_base.cm2_m, links.shaft.cm2_m)


@cached_on_object
def designed_links(reinforced: Reinforced) -> Links:
    """Return the lightest horizontal bars that meet the rules on shear, minimum reinforcement and confinement.

    If no bars meet them, the result is the heaviest that can be built, and a check then fails.
    The vertical reinforcement changes the pier's stiffness and so its shear, and the concrete's shear resistance too.
    A design rounds it up from the required amount to a bar size and spacing, and then to whole numbers of bars.
    The horizontal bars should suit all of these amounts. The margins that allow for this are pierlib's own.
    """
    steel, shears = reinforced.steel, design_shears(reinforced)
    scheduled = max(scheduled_steel(reinforced.pier, lifts(reinforced)).base, steel.base)
    minimum = _MARGIN * min_horizontal_reinforcement(reinforced, scheduled)
    for_shear = _required_for_shear(shears, _MARGIN)  # the usual reserve, of 5 %
    links = _choose_links(reinforced, for_shear, minimum)
    if (_required_for_shear(shears, _CLEAR_MARGIN) <= _amount_at_each_height(reinforced, links)).all():
        return links  # They happen to carry 20 % more shear, which is taken to cover the other amounts.
    # Otherwise the shear is analysed for an amount on each side, and the bars must carry 1 % more than that too.
    less_steel = Steel(0.9 * steel.base, 0.8 * steel.top)  # In a design, `steel` is already rounded up to bars.
    more_steel = Steel(scheduled, scheduled)  # the base's whole number of bars, over the full height
    for trial_steel in (less_steel, more_steel):
        trial_shears = design_shears(Reinforced(reinforced.given, trial_steel))
        for_shear = np.maximum(for_shear, _required_for_shear(trial_shears, _TRIAL_MARGIN))
    return _choose_links(reinforced, for_shear, minimum)


def heaviest_horizontal_steel(reinforced: Reinforced) -> np.ndarray:
    """Return the largest horizontal reinforcement that the pier can have, in cm²/m at each checked height.

    It is the given amount, or else that of the heaviest bars that can be built.
    The search for the vertical reinforcement uses it to learn whether any horizontal bars would pass.
    That saves designing them for every amount that it tries.
    """
    return np.full(len(LEVELS), reinforced.pier.horizontal_cm2_m or _lightest_bars(reinforced, math.inf).cm2_m)


def horizontal_steel(reinforced: Reinforced) -> np.ndarray:
    """Return the horizontal reinforcement with which shear and detailing are verified, in cm²/m at each checked height.

    It is the amount that the user gave, or else that of the bars that pierlib designs.
    """
    if given := reinforced.pier.horizontal_cm2_m:
        return np.full(len(LEVELS), given)
    return _amount_at_each_height(reinforced, designed_links(reinforced))


def note_on_assumed_bars(reinforced: Reinforced) -> Iterator[str]:
    """Yield a note that names the horizontal bars that `check` has assumed, if the user gave none.

    The verdict on shear holds only with those bars, so the engineer must compare them with the real ones.
    """
    if not reinforced.given.horizontal_cm2_m:
        bars = designed_links(reinforced).at_base
        amount = number(bars.cm2_m, ".1f", up=True)
        yield (
            "the horizontal reinforcement (horizontal_cm2_m) is not given, "
            f"so it is taken as design would provide: {amount} cm²/m ({bars})"
        )


def with_remedy(finding: Finding) -> Finding:
    """Return a check's result, with its advice on what to change (the remedy) added as the first note if it fails.

    The command `design` reports a remedy anyway, but `check` does not. As a note, it reaches the user of both.
    """
    if finding.passes:
        return finding
    title, advice = (text[0].lower() + text[1:] for text in (finding.title, finding.remedy))
    return replace(finding, notes=[f"{title}: {advice}", *finding.notes])


def remedy(reinforced: Reinforced, required: float) -> str:
    """Return the advice for a pier whose horizontal reinforcement is less than the `required` cm²/m.

    If the user gave the amount, the advice is to raise it.
    Otherwise even the heaviest bars are too light, so the advice is a thicker bar, or else a larger section.
    """
    if reinforced.pier.horizontal_cm2_m:
        return f"Raise the horizontal reinforcement (horizontal_cm2_m) to {number(required, '.1f', up=True)} cm²/m"
    heaviest = _lightest_bars(reinforced, math.inf)
    diameter = math.ceil(heaviest.diameter_mm * math.sqrt(required / heaviest.cm2_m))
    advice = "enlarge the section"
    if diameter <= THICKEST_HORIZONTAL:
        advice = f"give a bar size (horizontal_bar_mm) of {diameter} mm or more"
    return f"The pier requires {required:.0f} cm²/m of horizontal reinforcement: {advice}"
