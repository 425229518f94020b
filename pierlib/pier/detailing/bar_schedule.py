"""Every bar of a pier's shaft, lift by lift, for a detailer to start from. Lengths are in m, and diameters in mm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import bar_space_of, size_of
from pierlib.pier.detailing.cage import Lift, Splice, bond
from pierlib.pier.detailing.horizontal_bars import Horizontal
from pierlib.pier.detailing.shaft import Sizes
from pierlib.pier.model import Pier
from pierlib.section.codes.aashto_shear import HINGE_DEPTHS

_STOCK_LENGTH = 12.0
_HOOK = 12  # diameters at each end of a cross-tie: its bend, and the 5 or 10 beyond it of 8.5
_THINNEST_TIE = 8


@dataclass(frozen=True, slots=True)
class BarMark:
    """Bars that are alike. `level_m` is that of their lower end, or of the lowest of them, above the base."""

    mark: str
    description: str
    diameter_mm: float
    count: int
    length_m: float
    level_m: float
    weight_kg: float


class Links(NamedTuple):
    """A pier's horizontal bars. Only AASHTO's rules give it a plastic hinge, which has its own."""

    shaft: Horizontal
    hinge: Horizontal | None = None

    @property
    def at_base(self) -> Horizontal:
        return self.hinge or self.shaft


class _Row(NamedTuple):
    description: str
    diameter: float
    number: int
    length: float
    level: float


class _Zone(NamedTuple):
    """A stretch of a lift with one spacing of horizontal bars."""

    bottom: float
    top: float
    bars: Horizontal
    tie_pitch: float | None  # in mm along a face, at every level of bars; None for the few ties that any wall has

    @property
    def levels(self) -> int:
        return math.ceil(MM_PER_M * (self.top - self.bottom) / self.bars.spacing_mm - 1e-9)


def hinge_height(pier: Pier) -> float:
    """The higher of the plastic hinges along and across the deck."""
    base = bar_space_of(pier).shaft.base
    return HINGE_DEPTHS * max(base.width, base.depth)


def _vertical(pier: Pier, lift: Lift, above: Lift | None, kind: str = "vertical") -> Iterator[_Row]:
    """Each bar runs through its lift, and on through the lap with the next."""
    end = above.splice if above else Splice(0.0)
    top = lift.top + end.lap if above else pier.height_m - pier.cover_mm / MM_PER_M
    for face, count in zip(lift.faces, lift.counts, strict=True):
        layers = f"{face.layers} layers " if face.layers > 1 else ""
        words = f"{kind}, {_face_words(lift, face.is_inner)}{layers}at {face.spacing:.0f}"
        words += ", coupled" if above and not end.lap else ""
        words += ", size assumed" if pier.section else ""
        staggered = count // 2 if lift.splice.stagger or end.stagger else 0
        yield _Row(words, face.diameter, count - staggered, top - lift.bottom, lift.bottom)
        if staggered:
            bottom = lift.bottom + lift.splice.stagger
            yield _Row(f"{words}, staggered", face.diameter, staggered, top + end.stagger - bottom, bottom)


def _face_words(lift: Lift, is_inner: bool) -> str:
    return "" if len(lift.faces) == 1 else "inner face, " if is_inner else "outer face, "


def _vertical_rows(pier: Pier, lifts: list[Lift]) -> Iterator[_Row]:
    """Starter bars are anchored in the foundation. In a pier too low for a lap, they run to the top."""
    first, diameter = lifts[0], lifts[0].bars.diameter_mm
    anchorage = math.ceil(bar_rules.anchorage_length(diameter, *bond(pier, diameter)) / 50) * 50 / MM_PER_M
    starters = first._replace(bottom=-anchorage, top=0.0, splice=Splice(0.0))
    if len(lifts) == 1 and first.splice.reach > pier.height_m - pier.cover_mm / MM_PER_M:
        yield from _vertical(pier, starters, None, "starter")
        return
    yield from _vertical(pier, starters, first, "starter")
    for lift, above in zip(lifts, [*lifts[1:], None], strict=True):
        yield from _vertical(pier, lift, above)


def _zones(pier: Pier, lift: Lift, below: Lift, links: Links) -> list[_Zone]:
    """Horizontal bars are closer at laps, at the pier's ends (9.5.3(4)) and in a plastic hinge."""
    room = bar_space_of(pier)
    sizes = room.shaft.at(lift.bottom / pier.height_m)
    end = max(sizes.width, sizes.depth)
    lapped, hinge = lift.bottom + lift.splice.reach, hinge_height(pier) if links.hinge else 0.0
    thickest = below.bars.diameter_mm
    widest = bar_rules.widest_link_spacing(lift.bars.diameter_mm, MM_PER_M * min(sizes.width, sizes.depth))
    closer = bar_rules.CLOSER_LINKS * widest
    is_column = not room.shaft.is_hollow or lift.area > bar_rules.LINKED_WALL_RATIO * sizes.area
    pitch = bar_rules.tie_pitch(lift.bars.spacing_mm)

    zones: list[_Zone] = []
    edges = sorted({lift.top, *(x for x in (lapped, hinge, end, pier.height_m - end) if lift.bottom < x < lift.top)})
    for bottom, top in zip([lift.bottom, *edges], edges, strict=False):
        middle = (bottom + top) / 2
        bars = links.at_base if middle < hinge else links.shaft
        spacing, is_tied = min(bars.spacing_mm, widest), is_column
        if not end < middle < pier.height_m - end or (middle < lapped and thickest > 14):
            spacing = min(spacing, closer)
        if middle < lapped and thickest >= 20:
            link = bars.diameter_mm * math.sqrt(bars.bundled)
            spacing = min(spacing, bar_rules.link_spacing_at_lap(thickest, link, MM_PER_M * lift.splice.lap))
            is_tied = True  # 8.7.4.1(3)
        bars = bars._replace(spacing_mm=5 * math.floor(spacing / 5))
        zone = _Zone(bottom, top, bars, lift.bars.spacing_mm if middle < hinge else pitch if is_tied else None)
        if zones and zones[-1][2:] == zone[2:]:
            zone = zone._replace(bottom=zones.pop().bottom)
        zones.append(zone)
    return zones


def _hoop_pieces(pier: Pier, sizes: Sizes, diameter: float, cover: float) -> Iterator[tuple[str, int, float]]:
    """(words, number, length) of the bars at one level.

    A bar turns an outer corner and laps with the next. At an inner corner both run on, and are anchored.
    """
    shaft, depth = bar_space_of(pier).shaft, (cover + diameter / 2) / MM_PER_M
    strengths = bond(pier, diameter, is_vertical=False)
    lap = bar_rules.lap_length(diameter, *strengths) / MM_PER_M
    anchorage = bar_rules.anchorage_length(diameter, *strengths) / MM_PER_M
    for number, perimeter in enumerate(sizes.perimeters):
        face = "" if not shaft.is_hollow else "inner face, " if number else "outer face, "
        sides = (perimeter,) if pier.section else shaft.sides(sizes, sizes.wall - depth if number else depth)
        ends = 2 * anchorage if number and len(sides) == 2 else lap
        for words, side in zip(("",) if len(sides) == 1 else ("across, ", "along, "), sides, strict=True):
            pieces = max(math.ceil((side + ends - lap) / max(_STOCK_LENGTH - lap, 1.0)), 1)
            yield face + words, len(sides) * pieces, (side + ends - lap) / pieces + lap


def _ties(pier: Pier, lift: Lift, zone: _Zone, sizes: Sizes, cover: float, is_hinge: bool) -> Iterator[_Row]:
    """Through a wall, or both ways through a solid section. A round hoop holds its bars without any."""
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
    """The horizontal bars and the cross-ties. In a taper, their lengths are those at the middle of their stretch."""
    room, hoops, ties = bar_space_of(pier), list[_Row](), list[_Row]()
    cover = pier.cover_mm if pier.section else room.cover_left(size_of(lifts[0].bars))
    pieces: dict[Sizes, list[tuple[str, int, float]]] = {}
    for below, lift in zip([lifts[0], *lifts], lifts, strict=False):
        for zone in _zones(pier, lift, below, links):
            bars, middle = zone.bars, (zone.bottom + zone.top) / 2
            sizes = room.shaft.at(middle / pier.height_m)
            if sizes not in pieces:
                pieces[sizes] = list(_hoop_pieces(pier, sizes, bars.diameter_mm, cover))
            spaced = f"{'in pairs ' if bars.bundled > 1 else ''}at {bars.spacing_mm:.0f}"
            for words, number, length in pieces[sizes]:
                count = number * bars.bundled * zone.levels
                hoops.append(_Row(f"horizontal, {words}{spaced}", bars.diameter_mm, count, length, zone.bottom))
            ties += _ties(pier, lift, zone, sizes, cover, bool(links.hinge) and middle < hinge_height(pier))
    return hoops, ties


def bar_schedule(pier: Pier, lifts: list[Lift], links: Links) -> list[BarMark]:
    """Marks V are vertical bars, H horizontal ones and T cross-ties. Lengths are rounded up to 10 mm."""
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
