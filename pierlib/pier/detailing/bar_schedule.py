"""The bar schedule of a pier's shaft, lift by lift, for a detailer to start from.

Lengths are in m, and diameters in mm. Clauses are those of EN 1992-1-1.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import bar_space_of, size_of
from pierlib.pier.detailing.cage import Lift, Splice, bond_strengths
from pierlib.pier.detailing.horizontal_bars import Horizontal
from pierlib.pier.detailing.shaft import Sizes
from pierlib.pier.model import Pier
from pierlib.section.codes.aashto_shear import HINGE_DEPTHS

_STOCK_LENGTH = 12.0
_HOOK = 12  # diameters at each end of a cross-tie: the bend, and the 5 or 10 beyond it (EN 1992-1-1 8.5)
_THINNEST_TIE = 8


@dataclass(frozen=True, slots=True)
class BarMark:
    """One line of a bar schedule: a group of identical bars.

    Attributes:
        mark: V for vertical bars, H for horizontal bars or T for cross-ties, and a number.
        description: The kind of bar, its face, and its spacing in mm.
        diameter_mm: The bars' diameter, in mm.
        count: The number of bars.
        length_m: The length of one bar, in m, with its laps and hooks.
        level_m: The height above the base of the bars' lower end, or of the lowest horizontal bar or tie, in m.
        weight_kg: The mass of all these bars, in kg.
    """

    mark: str
    description: str
    diameter_mm: float
    count: int
    length_m: float
    level_m: float
    weight_kg: float


class Links(NamedTuple):
    """A pier's horizontal bars: those of the shaft, and under AASHTO's rules those of the plastic hinge."""

    shaft: Horizontal
    hinge: Horizontal | None = None

    @property
    def at_base(self) -> Horizontal:
        """Return the horizontal bars at the base: the plastic hinge's if there is one, and otherwise the shaft's."""
        return self.hinge or self.shaft


class _Row(NamedTuple):
    """A group of identical bars before it gets its mark. The fields are those of `BarMark`."""

    description: str
    diameter: float
    number: int
    length: float
    level: float


class _Zone(NamedTuple):
    """A part of a lift's height in which the horizontal bars and the cross-ties have one spacing."""

    bottom: float
    top: float
    bars: Horizontal
    tie_pitch: float | None  # in mm along a face, at every level of bars; None for the few ties that any wall has

    @property
    def levels(self) -> int:
        """Return the number of levels of horizontal bars in the zone."""
        return math.ceil(MM_PER_M * (self.top - self.bottom) / self.bars.spacing_mm - 1e-9)


def hinge_height(pier: Pier) -> float:
    """Return the height of AASHTO's plastic hinge at the base, in m: the larger of the two directions' values."""
    base = bar_space_of(pier).shaft.base
    return HINGE_DEPTHS * max(base.width, base.depth)


def _rows_of_lift(pier: Pier, lift: Lift, above: Lift | None, kind: str = "vertical") -> Iterator[_Row]:
    """Yield the schedule's rows for the vertical bars of one lift, face by face.

    Each bar runs through its lift and on through the lap with the lift `above`. In the top lift it ends at the cover.
    Where laps are staggered, half of the bars get a row of their own.
    """
    upper_splice = above.splice if above else Splice(0.0)
    top = lift.top + upper_splice.lap if above else pier.height_m - pier.cover_mm / MM_PER_M
    for face, count in zip(lift.faces, lift.counts, strict=True):
        layers = f"{face.layers} layers " if face.layers > 1 else ""
        words = f"{kind}, {_face_words(len(lift.faces) > 1, face.is_inner)}{layers}at {face.spacing:.0f}"
        words += ", coupled" if above and not upper_splice.lap else ""
        words += ", size assumed" if pier.section else ""
        staggered = count // 2 if lift.splice.stagger or upper_splice.stagger else 0
        yield _Row(words, face.diameter, count - staggered, top - lift.bottom, lift.bottom)
        if staggered:
            bottom = lift.bottom + lift.splice.stagger
            yield _Row(f"{words}, staggered", face.diameter, staggered, top + upper_splice.stagger - bottom, bottom)


def _face_words(has_two_faces: bool, is_inner: bool) -> str:
    """Return the words that name a bar's face in the schedule. A solid section has one face, which needs no name."""
    if not has_two_faces:
        return ""
    return "inner face, " if is_inner else "outer face, "


def _vertical_rows(pier: Pier, lifts: list[Lift]) -> Iterator[_Row]:
    """Yield the schedule's rows for all the vertical bars: the starter bars, and then those of each lift.

    Starter bars are anchored in the foundation. In a pier that is too low for a lap, they run to the top.
    """
    first, diameter = lifts[0], lifts[0].bars.diameter_mm
    anchorage = math.ceil(bar_rules.anchorage_length(diameter, *bond_strengths(pier, diameter)) / 50) * 50 / MM_PER_M
    starters = first._replace(bottom=-anchorage, top=0.0, splice=Splice(0.0))
    if len(lifts) == 1 and first.splice.reach > pier.height_m - pier.cover_mm / MM_PER_M:
        yield from _rows_of_lift(pier, starters, None, "starter")
        return
    yield from _rows_of_lift(pier, starters, first, "starter")
    for lift, above in zip(lifts, [*lifts[1:], None], strict=True):
        yield from _rows_of_lift(pier, lift, above)


def _zones(pier: Pier, lift: Lift, below: Lift, links: Links) -> list[_Zone]:
    """Divide a lift into zones, each with one spacing of horizontal bars and cross-ties, from the bottom up.

    The bars are closer at the laps with the lift `below`, at the pier's ends (EN 1992-1-1 9.5.3(4)),
    and in a plastic hinge.
    """
    space = bar_space_of(pier)
    sizes = space.shaft.at(lift.bottom / pier.height_m)
    end_zone = max(sizes.width, sizes.depth)
    top_of_laps, top_of_hinge = lift.bottom + lift.splice.reach, hinge_height(pier) if links.hinge else 0.0
    lapped_diameter = below.bars.diameter_mm
    widest = bar_rules.widest_link_spacing(lift.bars.diameter_mm, MM_PER_M * min(sizes.width, sizes.depth))
    closer = bar_rules.CLOSER_LINKS * widest
    is_column = not space.shaft.is_hollow or lift.area > bar_rules.LINKED_WALL_RATIO * sizes.area
    pitch = bar_rules.tie_pitch(lift.bars.spacing_mm)

    zones: list[_Zone] = []
    changes = (top_of_laps, top_of_hinge, end_zone, pier.height_m - end_zone)
    limits = sorted({lift.top, *(height for height in changes if lift.bottom < height < lift.top)})
    for bottom, top in zip([lift.bottom, *limits], limits, strict=False):
        middle = (bottom + top) / 2
        bars = links.at_base if middle < top_of_hinge else links.shaft
        spacing, is_tied = min(bars.spacing_mm, widest), is_column
        if not end_zone < middle < pier.height_m - end_zone or (middle < top_of_laps and lapped_diameter > 14):
            spacing = min(spacing, closer)
        if middle < top_of_laps and lapped_diameter >= 20:
            link = bars.diameter_mm * math.sqrt(bars.bundled)
            spacing = min(spacing, bar_rules.link_spacing_at_lap(lapped_diameter, link, MM_PER_M * lift.splice.lap))
            is_tied = True  # 8.7.4.1(3)
        bars = bars._replace(spacing_mm=5 * math.floor(spacing / 5))
        tie_pitch = pitch if is_tied else None
        if middle < top_of_hinge:
            tie_pitch = lift.bars.spacing_mm  # every vertical bar is tied
        zone = _Zone(bottom, top, bars, tie_pitch)
        if zones and (zones[-1].bars, zones[-1].tie_pitch) == (bars, tie_pitch):
            zone = zone._replace(bottom=zones.pop().bottom)
        zones.append(zone)
    return zones


def _hoop_pieces(pier: Pier, sizes: Sizes, diameter: float, cover: float) -> Iterator[tuple[str, int, float]]:
    """Yield the description, the number and the length in m of the horizontal bars at one level, side by side.

    A bar turns an outer corner and laps with the next. At an inner corner both bars run on, and are anchored.
    A bar longer than the stock length is divided into lapped pieces. `diameter` and `cover` are in mm.
    """
    shaft, depth = bar_space_of(pier).shaft, (cover + diameter / 2) / MM_PER_M
    strengths = bond_strengths(pier, diameter, is_vertical=False)
    lap = bar_rules.lap_length(diameter, *strengths) / MM_PER_M
    anchorage = bar_rules.anchorage_length(diameter, *strengths) / MM_PER_M
    for index, perimeter in enumerate(sizes.perimeters):
        is_inner = index > 0
        face = _face_words(shaft.is_hollow, is_inner)
        sides = (perimeter,) if pier.section else shaft.sides(sizes, sizes.wall - depth if is_inner else depth)
        ends = 2 * anchorage if is_inner and len(sides) == 2 else lap
        for words, side in zip(("",) if len(sides) == 1 else ("across, ", "along, "), sides, strict=True):
            pieces = max(math.ceil((side + ends - lap) / max(_STOCK_LENGTH - lap, 1.0)), 1)
            yield face + words, len(sides) * pieces, (side + ends - lap) / pieces + lap


def _cross_tie_rows(pier: Pier, lift: Lift, zone: _Zone, sizes: Sizes, cover: float, is_hinge: bool) -> Iterator[_Row]:
    """Yield the schedule's rows for the cross-ties of one zone. `cover` is in mm.

    The ties pass through a wall, or both ways through a solid section. A solid circle's hoops need none.
    """
    shaft, levels = bar_space_of(pier).shaft, zone.levels * (zone.bars.bundled if is_hinge else 1)
    if shaft.is_round and not shaft.is_hollow:
        return
    diameter = zone.bars.diameter_mm
    if shaft.is_hollow and not is_hinge:
        diameter = max(_THINNEST_TIE, 2 * math.ceil(bar_rules.min_link_diameter(lift.bars.diameter_mm) / 2))
    added = 2 * (_HOOK * diameter - cover) / MM_PER_M
    midline = sum(sizes.perimeters) / 2
    if zone.tie_pitch is None:
        count = math.ceil(bar_rules.WALL_TIES_PER_M2 * midline * (zone.top - zone.bottom))
        yield _Row(f"cross-tie, {bar_rules.WALL_TIES_PER_M2} a m²", diameter, count, sizes.wall + added, zone.bottom)
        return
    pitch, grid = zone.tie_pitch / MM_PER_M, f"at {zone.tie_pitch:.0f} by {zone.bars.spacing_mm:.0f}"
    if shaft.is_hollow:
        yield _Row(f"cross-tie, {grid}", diameter, levels * math.ceil(midline / pitch), sizes.wall + added, zone.bottom)
        return
    for words, side, length in (("along", sizes.width, sizes.depth), ("across", sizes.depth, sizes.width)):
        if count := max(math.ceil((side - 2 * cover / MM_PER_M) / pitch) - 1, 0):
            number = zone.levels * zone.bars.bundled * count
            yield _Row(f"cross-tie, {words}, {grid}", diameter, number, length + added, zone.bottom)


def _horizontal_rows(pier: Pier, lifts: list[Lift], links: Links) -> tuple[list[_Row], list[_Row]]:
    """Return the schedule's rows for the horizontal bars, and those for the cross-ties.

    In a tapered pier, the lengths are those at the middle of each zone.
    """
    space, hoops, ties = bar_space_of(pier), list[_Row](), list[_Row]()
    cover = pier.cover_mm if pier.section else space.actual_cover(size_of(lifts[0].bars))
    pieces: dict[Sizes, list[tuple[str, int, float]]] = {}
    for below, lift in zip([lifts[0], *lifts], lifts, strict=False):
        for zone in _zones(pier, lift, below, links):
            bars, middle = zone.bars, (zone.bottom + zone.top) / 2
            sizes = space.shaft.at(middle / pier.height_m)
            if sizes not in pieces:
                pieces[sizes] = list(_hoop_pieces(pier, sizes, bars.diameter_mm, cover))
            spaced = f"{'in pairs ' if bars.bundled > 1 else ''}at {bars.spacing_mm:.0f}"
            for words, number, length in pieces[sizes]:
                count = number * bars.bundled * zone.levels
                hoops.append(_Row(f"horizontal, {words}{spaced}", bars.diameter_mm, count, length, zone.bottom))
            ties += _cross_tie_rows(pier, lift, zone, sizes, cover, bool(links.hinge) and middle < hinge_height(pier))
    return hoops, ties


def bar_schedule(pier: Pier, lifts: list[Lift], links: Links) -> list[BarMark]:
    """Return the bar schedule of a pier's shaft, with lengths rounded up to 10 mm.

    Marks V are vertical bars, H horizontal bars and T cross-ties.
    """
    hoops, ties = _horizontal_rows(pier, lifts, links)
    marks = []
    for letter, rows in (("V", list(_vertical_rows(pier, lifts))), ("H", hoops), ("T", ties)):
        for number, row in enumerate(rows, 1):
            length = math.ceil(100 * row.length - 1e-6) / 100
            weight = round(row.number * length * bar_rules.mass_per_metre(row.diameter), 1)
            marks.append(
                BarMark(
                    f"{letter}{number}", row.description, row.diameter, row.number, length, round(row.level, 3), weight
                )
            )
    return marks
