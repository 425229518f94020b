"""Vertical bars that give an amount of steel and can be built, and where they lie inside their cover.

Diameters, spacings and depths are in mm unless a name or a docstring says otherwise.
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
USUAL_WIDEST = 300
MIN_IN_A_RING = 6
_USUAL_CLOSEST = 100  # bars lie closer only where no thicker ones fit
_STEP = 5
_MAX_LAYERS = 8
_START_OF_THE_WAY = 2 / 3
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Bars:
    """Vertical bars on each face: both faces of a hollow section's walls, or round a solid one.

    The spacing is the widest allowed, since each side takes a whole number. Where `outer_share` is not a half, they are
    the bars of the face that has more.
    """

    diameter_mm: float
    spacing_mm: int
    layers: int
    reinforcement_cm2_m: float

    def __str__(self) -> str:
        layers = f"{self.layers} × " if self.layers > 1 else ""
        return f"{layers}Ø{self.diameter_mm:g}/{self.spacing_mm}"


class Size(NamedTuple):
    diameter: float
    layers: int


class BarSpace(NamedTuple):
    """All that decides which bars a pier can hold."""

    shaft: Shaft
    cover: float
    aggregate: float
    lift: float  # m
    outer_share: float
    axis: float | None  # as given; likewise the two diameters
    diameter: float | None
    horizontal: float | None
    horizontal_for_forces: float

    def horizontal_diameter(self, size: Size) -> float:
        by_bars = horizontal_bars.diameter_for_bars(self.shaft, *size)
        return self.horizontal or max(self.horizontal_for_forces, by_bars)

    def layer_pitch(self, diameter: float) -> float:
        return diameter + bar_rules.clear_spacing(diameter, self.aggregate)

    def half_band(self, size: Size) -> float:
        """From the centroid of a face's bars to the edge of its first or its last layer."""
        return (size.diameter + (size.layers - 1) * self.layer_pitch(size.diameter)) / 2

    def covered_axis(self, size: Size) -> float:
        """From a face to the centroid of its bars, where the cover puts them."""
        return self.cover + self.horizontal_diameter(size) + self.half_band(size)

    def axis_of(self, size: Size) -> float:
        return self.axis or self.covered_axis(size)

    def cover_left(self, size: Size) -> float:
        """Over the horizontal bars. It differs from `cover` only where the axis is given."""
        return self.cover + self.axis_of(size) - self.covered_axis(size)

    def thickness_needed(self, size: Size) -> float:
        """For the bars of two faces, with the clear spacing between them."""
        gap = bar_rules.clear_spacing(size.diameter, self.aggregate)
        return 2 * (self.axis_of(size) + self.half_band(size)) + gap

    def closest_spacing(self, size: Size) -> float:
        """The least that leaves room at laps in every layer, once each side has its whole number of bars."""
        shaft, axis = self.shaft, self.axis_of(size) / MM_PER_M
        pitch = bar_rules.min_pitch(size.diameter, self.aggregate) / MM_PER_M
        inward = (self.half_band(size) - size.diameter / 2) / MM_PER_M
        at_base, at_top = (
            shaft.sides(sizes, axis) + (shaft.sides(sizes, sizes.wall - axis) if sizes.wall else ())
            for sizes in (shaft.base, shaft.top)
        )
        sides = zip(at_base, at_top, strict=True)
        return MM_PER_M * max(self._closest_on(min(ends), max(ends), inward, pitch) for ends in sides)

    def _closest_on(self, short: float, long: float, inward: float, pitch: float) -> float:
        """On a side that tapers between two lengths, and whose innermost layer lies `inward` of it. All are in m."""
        if self.shaft.is_round:
            diameter = short / math.pi - 2 * inward
            most = math.pi / math.asin(pitch / diameter) if diameter > pitch else 0.0
        else:
            most = (short - 2 * inward) / pitch
        if most < (MIN_IN_A_RING if self.shaft.is_round else 1):
            return math.inf
        if long == short:
            return short / math.floor(most)
        # A bar runs through two lifts at most, and its lift's count is that of the wider end.
        narrowing = (long - short) * min(2 * self.lift / self.shaft.height, 1.0)
        return (short + narrowing) / (most - 1) if most > 1 else math.inf

    def holds(self, size: Size) -> bool:
        """Whether such bars lie in the concrete, with room for those of the other face, and inside their links."""
        return (
            self.thickness_needed(size) <= MM_PER_M * self.shaft.thinnest + _ROUNDING
            and self.cover_left(size) > 0
            and self.horizontal_diameter(size) >= bar_rules.min_link_diameter(size.diameter)
        )

    def covers(self, size: Size) -> bool:
        return self.holds(size) and self.cover_left(size) >= self.cover - 0.5

    def sizes(self) -> list[Size]:
        """From the thinnest up. A second layer comes before bars that are too thick to lap, if there is room for it."""
        if self.diameter:
            thinner = [Size(diameter, 1) for diameter in DIAMETERS if diameter < self.diameter]
            wanted = thinner + [Size(self.diameter, layers) for layers in range(1, _MAX_LAYERS + 1)]
        else:
            *lapped, thickest = DIAMETERS
            doubled = Size(lapped[-1], 2)
            is_doubled = self.covers(doubled) and self.closest_spacing(doubled) <= 2 * _USUAL_CLOSEST
            wanted = [Size(diameter, 1) for diameter in lapped] + [doubled if is_doubled else Size(thickest, 1)]
            wanted += [Size(thickest, layers) for layers in range(2, _MAX_LAYERS + 1)]
        return [size for size in wanted if self.holds(size)]

    @property
    def faces(self) -> float:
        """Ω, over the steel on a metre of the face that has more."""
        if not self.shaft.is_hollow:
            return 1.0
        if self.outer_share >= 0.5:
            return 1 / self.outer_share
        ends = (self.shaft.base, self.shaft.top)
        shorter = max(1 - 2 * sizes.perimeters[1] / sum(sizes.perimeters) for sizes in ends)  # than the midline
        return (1 - (1 - 2 * self.outer_share) * shorter) / (1 - self.outer_share)

    def unbounded(self) -> Self:
        """With the same shares and diameters, in a section so large that any bars fit."""
        sizes = self.shaft.base._replace(width=100.0, depth=100.0, wall=10.0 * self.shaft.is_hollow)
        return self._replace(shaft=self.shaft._replace(base=sizes, middle=sizes, top=sizes), axis=None)


@cached
def bar_space_of(pier: Pier) -> BarSpace:
    shaft = shaft_of(pier)
    share = 0.5 if pier.section else pier.outer_share
    axis = pier.bar_axis_m and MM_PER_M * pier.bar_axis_m
    given = axis, pier.vertical_bar_mm, pier.horizontal_bar_mm
    by_forces = horizontal_bars.diameter_for_forces(pier, shaft)
    return BarSpace(shaft, pier.cover_mm, pier.aggregate_mm, pier.lift_m, share, *given, by_forces)


@cached
def _every_spacing(size: Size, faces: float, widest: int) -> list[Bars]:
    diameter = int(size.diameter) if size.diameter == int(size.diameter) else size.diameter
    return [
        Bars(diameter, spacing, size.layers, faces * size.layers * area_per_metre(diameter, spacing))
        for spacing in range(widest, 0, -_STEP)
    ]


_omega = attrgetter("reinforcement_cm2_m")


@cached
def choices_in(room: BarSpace) -> tuple[Bars, ...]:
    sizes, faces = room.sizes(), room.faces
    crowded = sizes[-1:]
    if room.axis:  # so that a design's own axis leads to the same bars
        crowded += filter(room.covers, room._replace(axis=None).sizes()[-1:])
    found: list[Bars] = []
    for size in sizes:
        is_given = size.diameter == room.diameter
        widest = WIDEST_SPACING if is_given else USUAL_WIDEST
        closest = max(room.closest_spacing(size), 0 if is_given or size in crowded else _USUAL_CLOSEST)
        if closest > widest:
            continue
        every = _every_spacing(size, faces, widest)[: int((widest - closest + _ROUNDING) // _STEP) + 1]
        if is_given and size.layers == 1:  # thinner bars serve only where these would lie too far apart
            found = found[: bisect_left(found, _omega(every[0]) * (1 - _ROUNDING), key=_omega)]
        lightest = bisect_left(every, _omega(found[-1]) * (1 + _ROUNDING), key=_omega) if found else 0
        found += every[lightest:]
    return tuple(found)


@cached
def choices(pier: Pier) -> tuple[Bars, ...]:
    """The bars that the pier can hold, by rising area. The thinnest that will do are used, as they crack least.

    A polygon places its own, and has none.
    """
    return () if pier.section else choices_in(bar_space_of(pier))


def lightest_of(possible: tuple[Bars, ...], omega: float) -> Bars | None:
    """The first that give at least Ω in cm²/m."""
    place = bisect_left(possible, omega * (1 - 1e-9), key=_omega)
    return possible[place] if place < len(possible) else None


def bars_for(pier: Pier, omega: float) -> Bars | None:
    """The lightest that give at least Ω in cm²/m; None if none that fit do."""
    return lightest_of(choices(pier), omega)


def bars_or_likely(pier: Pier, omega: float) -> Bars:
    """`bars_for`; or for a polygon, or steel that does not fit, those that would give Ω if there were room."""
    if bars := bars_for(pier, omega):
        return bars
    possible = choices_in(bar_space_of(pier).unbounded())
    return lightest_of(possible, omega) or possible[-1]


def size_of(bars: Bars) -> Size:
    return Size(bars.diameter_mm, bars.layers)


@cached
def size_changes(pier: Pier) -> list[float]:
    """Each Ω just above which the bars get thicker or take another layer, and so lie deeper and crack more."""
    return [
        bars.reinforcement_cm2_m
        for bars, after in pairwise(choices(pier))
        if bars.diameter_mm != after.diameter_mm or bars.layers != after.layers
    ]


def on_the_way_to_thicker_bars(pier: Pier, omega: float) -> tuple[float, Bars | None]:
    """How far Ω has come toward the amount at which the bars get thicker, from 0 to 1; and those thicker bars.

    The way starts at two thirds of that amount, or where the present size starts. A given diameter has no such way.
    """
    start = 0.0
    for end in () if pier.vertical_bar_mm else size_changes(pier):
        if omega <= end * (1 + _ROUNDING):
            start = max(start, end * _START_OF_THE_WAY)
            return max(math.log(omega / start) / math.log(end / start), 0.0), bars_for(pier, end * (1 + 2 * _ROUNDING))
        start = end
    return 0.0, None


def bar_axis(pier: Pier, bars: Bars | None) -> float | None:
    """From a face to the centroid of its bars, in m: as given, or else where the cover puts them.

    For steel that does not fit, it is that of the heaviest bars that do.
    """
    if pier.bar_axis_m or pier.section:
        return pier.bar_axis_m
    room = bar_space_of(pier)
    bars = bars or next(reversed(choices_in(room)), None)
    axis = room.covered_axis(size_of(bars) if bars else Size(DIAMETERS[0], 1)) / MM_PER_M
    return axis if bars else min(axis, 0.45 * room.shaft.thinnest)
