"""The choice of vertical bars that provide a required reinforcement and can be built, and their position.

Diameters, spacings and depths are in mm unless a name or a docstring says otherwise.
Ω is the vertical reinforcement in cm² per metre of the section's midline.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple, Self

from pierlib.caching import cached
from pierlib.pier.detailing import bar_rules, horizontal_bars
from pierlib.pier.detailing.bar_rules import MM_PER_M, WIDEST_SPACING, area_per_metre
from pierlib.pier.detailing.shaft import Shaft, shaft_of
from pierlib.pier.model import Pier

DIAMETERS = (12, 16, 20, 25, 32, 40)
USUAL_WIDEST = 300  # the widest spacing, unless the user gives the diameter
MIN_IN_A_RING = 6  # bars in a round section
_USUAL_CLOSEST = 100  # bars lie closer only where no thicker ones fit
_SPACING_STEP = 5
_MAX_LAYERS = 8
_TRANSITION_START = 2 / 3  # of the Ω at which the bars get thicker
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Bars:
    """The vertical bars on each face: on both faces of a hollow section's walls, or round a solid section.

    Where `outer_share` is not a half, these are the bars of the face that has more.

    Attributes:
        diameter_mm: The bars' diameter, in mm.
        spacing_mm: The maximum spacing, in mm. The real one may be less, since each side takes a whole number of bars.
        layers: The number of layers on a face.
        reinforcement_cm2_m: The reinforcement provided by all faces together, in cm² per metre of the midline.
    """

    diameter_mm: float
    spacing_mm: int
    layers: int
    reinforcement_cm2_m: float

    def __str__(self) -> str:
        """Return the bars as a drawing names them: "Ø25/200", or "2 × Ø32/200" for two layers."""
        layers = f"{self.layers} × " if self.layers > 1 else ""
        return f"{layers}Ø{self.diameter_mm:g}/{self.spacing_mm}"


class BarSize(NamedTuple):
    """The diameter of a face's vertical bars, in mm, and their number of layers."""

    diameter: float
    layers: int


class BarSpace(NamedTuple):
    """The geometry and the user's choices that decide which vertical bars fit in a pier."""

    shaft: Shaft
    cover: float  # to the horizontal bars
    aggregate: float  # the maximum size
    lift: float  # the height that is cast at a time, in m
    outer_share: float  # of a hollow section's reinforcement, on its outer face
    axis: float | None  # from a face to the centroid of its bars, if the user gives it
    diameter: float | None  # of the vertical bars, if the user gives it
    horizontal: float | None  # the diameter of the horizontal bars, if the user gives it
    horizontal_for_forces: float  # the diameter of horizontal bars that shear and confinement are estimated to need

    def horizontal_diameter(self, size: BarSize) -> float:
        """Return the diameter of the horizontal bars round vertical bars of this size, in mm.

        Unless the user gives it, it is the larger of what the forces need and what the vertical bars need.
        """
        by_bars = horizontal_bars.diameter_for_bars(self.shaft, *size)
        return self.horizontal or max(self.horizontal_for_forces, by_bars)

    def layer_pitch(self, diameter: float) -> float:
        """Return the distance between two layers of bars from centre to centre, in mm, at the minimum clear spacing."""
        return diameter + bar_rules.clear_spacing(diameter, self.aggregate)

    def half_band(self, size: BarSize) -> float:
        """Return the distance from the centroid of a face's bars to the outer edge of their first layer, in mm."""
        return (size.diameter + (size.layers - 1) * self.layer_pitch(size.diameter)) / 2

    def axis_from_cover(self, size: BarSize) -> float:
        """Return the distance from a face to the centroid of its vertical bars, in mm, with the specified cover."""
        return self.cover + self.horizontal_diameter(size) + self.half_band(size)

    def axis_of(self, size: BarSize) -> float:
        """Return the distance from a face to the centroid of its vertical bars, in mm: as given, or from the cover."""
        return self.axis or self.axis_from_cover(size)

    def actual_cover(self, size: BarSize) -> float:
        """Return the actual cover to the horizontal bars, in mm.

        It differs from the specified cover only where the user gives the position of the vertical bars.
        """
        return self.cover + self.axis_of(size) - self.axis_from_cover(size)

    def thickness_needed(self, size: BarSize) -> float:
        """Return the thickness, in mm, that holds the bars of two opposite faces with the clear spacing between."""
        gap = bar_rules.clear_spacing(size.diameter, self.aggregate)
        return 2 * (self.axis_of(size) + self.half_band(size)) + gap

    def closest_spacing(self, size: BarSize) -> float:
        """Return the minimum nominal spacing of bars of this size, in mm, or infinity if they do not fit.

        Every layer on every side must have space for its laps, once the side has its whole number of bars.
        """
        shaft, axis = self.shaft, self.axis_of(size) / MM_PER_M
        pitch = bar_rules.min_pitch(size.diameter, self.aggregate) / MM_PER_M
        inward = (self.half_band(size) - size.diameter / 2) / MM_PER_M
        at_base, at_top = (
            shaft.sides(sizes, axis) + (shaft.sides(sizes, sizes.wall - axis) if sizes.wall else ())
            for sizes in (shaft.base, shaft.top)
        )
        sides = zip(at_base, at_top, strict=True)
        return MM_PER_M * max(self._closest_spacing_on_side(min(ends), max(ends), inward, pitch) for ends in sides)

    def _closest_spacing_on_side(self, short: float, long: float, inward: float, pitch: float) -> float:
        """Return the minimum nominal spacing of bars on one side, or round one ring; infinity if too few fit.

        The side tapers between the lengths `short` and `long`, and its innermost layer lies `inward` of it.
        `pitch` is the minimum distance between the centres of bars. All lengths, and the result, are in m.
        """
        if self.shaft.is_round:
            diameter = short / math.pi - 2 * inward
            max_gaps = math.pi / math.asin(pitch / diameter) if diameter > pitch else 0.0
        else:
            max_gaps = (short - 2 * inward) / pitch
        if max_gaps < (MIN_IN_A_RING if self.shaft.is_round else 1):
            return math.inf
        if long == short:
            return short / math.floor(max_gaps)
        # A bar runs through two lifts at most, and its lift's count is that of the wider end.
        narrowing = (long - short) * min(2 * self.lift / self.shaft.height, 1.0)
        return (short + narrowing) / (max_gaps - 1) if max_gaps > 1 else math.inf

    def fits(self, size: BarSize) -> bool:
        """Return whether bars of this size fit in the thinnest part of the pier, with any cover at all.

        There must be space for the bars of the opposite face, and the links must be thick enough for the bars.
        """
        return (
            self.thickness_needed(size) <= MM_PER_M * self.shaft.thinnest + _ROUNDING
            and self.actual_cover(size) > 0
            and self.horizontal_diameter(size) >= bar_rules.min_link_diameter(size.diameter)
        )

    def fits_with_full_cover(self, size: BarSize) -> bool:
        """Return whether bars of this size fit and keep the specified cover, to within 0.5 mm."""
        return self.fits(size) and self.actual_cover(size) >= self.cover - 0.5

    def sizes(self) -> list[BarSize]:
        """Return the diameters and numbers of layers that fit, in the order in which a design tries them.

        The thinnest come first. Two layers that can be lapped are preferred to one that needs couplers, if they fit.
        A diameter that the user gives is the thickest, and takes more layers as needed.
        """
        if self.diameter:
            thinner = [BarSize(diameter, 1) for diameter in DIAMETERS if diameter < self.diameter]
            candidates = thinner + [BarSize(self.diameter, layers) for layers in range(1, _MAX_LAYERS + 1)]
        else:
            *lapped, thickest = DIAMETERS
            doubled = BarSize(lapped[-1], 2)
            is_doubled = self.fits_with_full_cover(doubled) and self.closest_spacing(doubled) <= 2 * _USUAL_CLOSEST
            candidates = [BarSize(diameter, 1) for diameter in lapped] + [
                doubled if is_doubled else BarSize(thickest, 1)
            ]
            candidates += [BarSize(thickest, layers) for layers in range(2, _MAX_LAYERS + 1)]
        return [size for size in candidates if self.fits(size)]

    @property
    def faces(self) -> float:
        """Return the ratio of the total vertical reinforcement Ω to that per metre of the face that has more.

        It is 1 for a solid section, and 2 for a hollow one with equal faces.
        """
        if not self.shaft.is_hollow:
            return 1.0
        if self.outer_share >= 0.5:
            return 1 / self.outer_share
        ends = (self.shaft.base, self.shaft.top)
        # The share by which the inner face is shorter than the midline.
        shorter = max(1 - 2 * sizes.perimeters[1] / sum(sizes.perimeters) for sizes in ends)
        return (1 - (1 - 2 * self.outer_share) * shorter) / (1 - self.outer_share)

    def unbounded(self) -> Self:
        """Return a copy whose section is so large that any bars fit, to find the bars that Ω would need."""
        sizes = self.shaft.base._replace(width=100.0, depth=100.0, wall=10.0 if self.shaft.is_hollow else 0.0)
        return self._replace(shaft=self.shaft._replace(base=sizes, middle=sizes, top=sizes), axis=None)


@cached
def bar_space_of(pier: Pier) -> BarSpace:
    """Return the geometry and the user's choices that decide which vertical bars fit in this pier."""
    shaft = shaft_of(pier)
    outer_share = 0.5 if pier.section else pier.outer_share
    axis = pier.bar_axis_m and MM_PER_M * pier.bar_axis_m
    given = axis, pier.vertical_bar_mm, pier.horizontal_bar_mm
    by_forces = horizontal_bars.diameter_for_forces(pier, shaft)
    return BarSpace(shaft, pier.cover_mm, pier.aggregate_mm, pier.lift_m, outer_share, *given, by_forces)


@cached
def _every_spacing(size: BarSize, faces: float, widest: int) -> list[Bars]:
    """Return bars of one size at every spacing from `widest` mm down, in steps of 5 mm, and so by rising area.

    `faces` is the ratio of the total reinforcement to that of one face.
    """
    diameter = int(size.diameter) if size.diameter == int(size.diameter) else size.diameter
    return [
        Bars(diameter, spacing, size.layers, faces * size.layers * area_per_metre(diameter, spacing))
        for spacing in range(widest, 0, -_SPACING_STEP)
    ]


_omega = attrgetter("reinforcement_cm2_m")


@cached
def choices_in(space: BarSpace) -> tuple[Bars, ...]:
    """Return all the arrangements of vertical bars that a design may choose from, by rising area.

    Each size is used down to its closest spacing, and the next size takes over from there.
    Only the last size, or a diameter that the user gives, may lie closer than the usual 100 mm.
    """
    sizes, faces = space.sizes(), space.faces
    may_lie_closer = sizes[-1:]
    if space.axis:  # so that a design's own axis leads to the same bars
        may_lie_closer += filter(space.fits_with_full_cover, space._replace(axis=None).sizes()[-1:])
    rising: list[Bars] = []
    for size in sizes:
        is_given = size.diameter == space.diameter
        widest = WIDEST_SPACING if is_given else USUAL_WIDEST
        closest = max(space.closest_spacing(size), 0 if is_given or size in may_lie_closer else _USUAL_CLOSEST)
        if closest > widest:
            continue
        candidates = _every_spacing(size, faces, widest)[: int((widest - closest + _ROUNDING) // _SPACING_STEP) + 1]
        if is_given and size.layers == 1:  # thinner bars serve only where these would lie too far apart
            rising = rising[: bisect_left(rising, _omega(candidates[0]) * (1 - _ROUNDING), key=_omega)]
        first_heavier = bisect_left(candidates, _omega(rising[-1]) * (1 + _ROUNDING), key=_omega) if rising else 0
        rising += candidates[first_heavier:]
    return tuple(rising)


@cached
def choices(pier: Pier) -> tuple[Bars, ...]:
    """Return the arrangements of vertical bars that fit in the pier, by rising area.

    Each area is provided by the thinnest bars that can do so, because thin bars give the narrowest cracks.
    A polygonal section places its own bars, so it has no choices.
    """
    return () if pier.section else choices_in(bar_space_of(pier))


def lightest_of(possible: tuple[Bars, ...], omega: float) -> Bars | None:
    """Return the lightest bars that provide at least `omega` cm²/m, or None. `possible` is sorted by rising area."""
    index = bisect_left(possible, omega * (1 - 1e-9), key=_omega)
    return possible[index] if index < len(possible) else None


def bars_for(pier: Pier, omega: float) -> Bars | None:
    """Return the lightest vertical bars that fit in the pier and provide at least `omega` cm²/m, or None."""
    return lightest_of(choices(pier), omega)


def bars_or_likely(pier: Pier, omega: float) -> Bars:
    """Return the lightest vertical bars that provide `omega` cm²/m, even if they do not fit in the pier.

    A polygon, or a pier with too much reinforcement, gets the bars that a very large section would have.
    The checks that need a diameter and a spacing can then still be made.
    """
    if bars := bars_for(pier, omega):
        return bars
    possible = choices_in(bar_space_of(pier).unbounded())
    return lightest_of(possible, omega) or possible[-1]


def size_of(bars: Bars) -> BarSize:
    """Return the diameter and the number of layers of these bars, without their spacing."""
    return BarSize(bars.diameter_mm, bars.layers)


@cached
def size_changes(pier: Pier) -> list[float]:
    """Return each reinforcement Ω, in cm²/m, just above which the bars get thicker or take another layer.

    The bars then lie deeper and give wider cracks, so a check may get worse there although Ω rises.
    """
    return [
        bars.reinforcement_cm2_m
        for bars, after in pairwise(choices(pier))
        if bars.diameter_mm != after.diameter_mm or bars.layers != after.layers
    ]


def transition_to_thicker_bars(pier: Pier, omega: float) -> tuple[float, Bars | None]:
    """Return how near the reinforcement Ω is to needing thicker bars, from 0 to 1, and those thicker bars.

    The check of cracks interpolates with this, so that its result does not jump where the diameter changes.
    The transition starts at two thirds of the Ω of that change, or where the present size starts if that is later.
    The result is (0, None) if the user gives the diameter, or if there are no thicker bars.
    """
    if pier.vertical_bar_mm:
        return 0.0, None
    start = 0.0
    for end in size_changes(pier):
        if omega <= end * (1 + _ROUNDING):
            start = max(start, end * _TRANSITION_START)
            return max(math.log(omega / start) / math.log(end / start), 0.0), bars_for(pier, end * (1 + 2 * _ROUNDING))
        start = end
    return 0.0, None


def bar_axis(pier: Pier, bars: Bars | None) -> float | None:
    """Return the distance from a face to the centroid of its vertical bars, in m: as given, or from the cover.

    `bars` is None where the reinforcement does not fit. The heaviest bars that do fit are then taken.
    A polygonal section places its own bars, and gives None.
    """
    if pier.bar_axis_m or pier.section:
        return pier.bar_axis_m
    space = bar_space_of(pier)
    bars = bars or next(reversed(choices_in(space)), None)
    axis = space.axis_from_cover(size_of(bars) if bars else BarSize(DIAMETERS[0], 1)) / MM_PER_M
    return axis if bars else min(axis, 0.45 * space.shaft.thinnest)
