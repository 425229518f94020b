"""The vertical bars of each lift: how many on each side, where they lie, and how they join those below.

Levels and lengths are in m; diameters and spacings are in mm.
"""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import (
    DIAMETERS,
    MIN_IN_A_RING,
    USUAL_WIDEST,
    Bars,
    BarSpace,
    bar_space_of,
    bars_or_likely,
    size_of,
)
from pierlib.pier.detailing.shaft import Sizes
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.bars_and_tendons import bar_area
from pierlib.section.edge_loops import rings_of
from pierlib.section.geometry import loop

_ROUND_SIDES = 96  # of a hoop, as it is drawn


class Face(NamedTuple):
    """The bars along the outer or the inner face."""

    is_inner: bool
    diameter: float
    spacing: float
    layers: int

    def inset(self, sizes: Sizes, axis: float) -> float:
        """From the outline to what lies `axis` inside this face."""
        return sizes.wall - axis if self.is_inner else axis


class Splice(NamedTuple):
    """How a lift's bars join those below: by a lap, or by couplers if it is 0. Half the laps are `stagger` higher."""

    lap: float
    stagger: float = 0.0

    @property
    def reach(self) -> float:
        return self.lap + self.stagger


class Lift(NamedTuple):
    """The bars that start at a construction joint. `gaps` has, for each face, the spaces between bars on each side."""

    bottom: float
    top: float
    bars: Bars
    splice: Splice
    faces: tuple[Face, ...]
    gaps: tuple[tuple[int, ...], ...]

    @property
    def counts(self) -> list[int]:
        """Of the bars on each face. A rectangle has each of its two sides twice, and a bar in each corner."""
        return [face.layers * len(gaps) * sum(gaps) for face, gaps in zip(self.faces, self.gaps, strict=True)]

    @property
    def area(self) -> float:
        """In m²."""
        return sum(count * bar_area(face.diameter) for face, count in zip(self.faces, self.counts, strict=True))


def faces_of(room: BarSpace, bars: Bars) -> tuple[Face, ...]:
    """The outer one first. The face with less of the steel has its bars farther apart, or thinner."""
    share = room.outer_share
    heavier = Face(room.shaft.is_hollow and share < 0.5, bars.diameter_mm, bars.spacing_mm, bars.layers)
    if not room.shaft.is_hollow:
        return (heavier,)
    layers_worth = bars.layers * min(share, 1 - share) / max(share, 1 - share)
    layers, widest = max(math.ceil(layers_worth - 1e-9), 1), max(USUAL_WIDEST, bars.spacing_mm)
    lighter = Face(not heavier.is_inner, bars.diameter_mm, widest, layers)
    for diameter in (bars.diameter_mm, *(d for d in reversed(DIAMETERS) if d < bars.diameter_mm)):
        spacing = bars.spacing_mm * (diameter / bars.diameter_mm) ** 2 * layers / max(layers_worth, 1e-9)
        if spacing < bars.spacing_mm - 1e-6:
            break
        lighter = lighter._replace(diameter=diameter, spacing=min(spacing, widest))
        if spacing <= widest + 1e-6:
            break
    return (lighter, heavier) if heavier.is_inner else (heavier, lighter)


@cached
def bond(pier: Pier, diameter: float, is_vertical: bool = True) -> tuple[float, float]:
    """fyd and fbd in MPa, as the rules for anchorages and laps take them."""
    material = pier.material
    return material.fyd, bar_rules.bond_strength(diameter, material.fck, material.gamma_c, is_good=is_vertical)


def splice(pier: Pier, below: Bars, above: Bars) -> Splice:
    """One layer is lapped all at one level, and several by halves (8.7.2(4)), or else with couplers (8.8(4)).

    Where the spacing changes, bars do not meet in pairs, and the lap grows by the gap between them (8.7.2(3)).
    """
    if above.diameter_mm > bar_rules.LARGEST_LAPPED:
        return Splice(0.0)
    shaft = bar_space_of(pier).shaft
    diameter = max(min(below.diameter_mm, bar_rules.LARGEST_LAPPED), above.diameter_mm)
    lap = bar_rules.lap_length(diameter, *bond(pier, diameter), lapped_share=1.0 if above.layers == 1 else 0.5)
    if below.spacing_mm != above.spacing_mm or shaft.base != shaft.top:
        lap += below.spacing_mm / 2
    lap = math.ceil(lap / 50) * 50 / MM_PER_M
    if above.layers == 1:
        return Splice(lap)
    return Splice(lap, bar_rules.STAGGER * lap) if 2 * bar_rules.STAGGER * lap <= pier.lift_m else Splice(0.0)


def shift_of(pier: Pier) -> float:
    """How far the bars run past where bending needs them, with d as the whole of the section's size."""
    shaft = bar_space_of(pier).shaft
    sizes = [shaft.base.depth, shaft.top.depth] + [shaft.base.width, shaft.top.width] * pier.has_transverse_loads
    return bar_rules.shift(0.9 * max(sizes), pier.max_cot_theta)


def _room_with(pier: Pier, base: Bars) -> BarSpace:
    """The horizontal bars keep the diameter that they have at the base."""
    room = bar_space_of(pier)
    return room._replace(horizontal=room.horizontal_diameter(size_of(base)))


def _gaps(pier: Pier, room: BarSpace, bars: Bars, face: Face, ends: tuple[float, float]) -> tuple[int, ...]:
    """Enough for the wider of two levels, which are shares of the height. A polygon's are round all of its midline."""
    shaft, spacing = room.shaft, face.spacing / MM_PER_M
    if pier.section:
        return (math.ceil(max(pier.shape_at(level).midline for level in ends) / spacing),)
    axis = room.axis_of(size_of(bars)) / MM_PER_M
    sides = [shaft.sides(sizes, face.inset(sizes, axis)) for sizes in set(map(shaft.at, ends))]
    least = MIN_IN_A_RING if shaft.is_round else 1
    return tuple(max(math.ceil(max(side) / spacing - 1e-9), least) for side in zip(*sides, strict=True))


def lifts_of(pier: Pier, steel: Steel) -> list[Lift]:
    """From the base up. A last lift that is too short for its lap takes the bars of the one below."""
    height, shift = pier.height_m, shift_of(pier)
    joints: list[tuple[float, Bars, Splice]] = []
    for number in range(math.ceil(height / pier.lift_m)):
        bottom = number * pier.lift_m
        served = (max(bottom - shift, 0.0), min(bottom + 2 * pier.lift_m + shift, height))
        bars = bars_or_likely(pier, max(float(steel.at(level / height)) for level in served))
        joint = splice(pier, joints[-1][1] if joints else bars, bars)
        if joints and bottom + max(joint.reach, 1.0) > height - pier.cover_mm / MM_PER_M:
            break
        joints.append((bottom, bars, joint))

    room, lifts = _room_with(pier, joints[0][1]), []
    tops = [bottom for bottom, _, _ in joints[1:]] + [height]
    for (bottom, bars, joint), top in zip(joints, tops, strict=True):
        faces = faces_of(room, bars)
        gaps = tuple(_gaps(pier, room, bars, face, (bottom / height, top / height)) for face in faces)
        lifts.append(Lift(bottom, top, bars, joint, faces, gaps))
    return lifts


def scheduled_steel(pier: Pier, lifts: list[Lift]) -> Steel:
    """Ω of the whole numbers of bars in the first lift and in the last. The pier has its bars' axis."""
    base, top = (lifts[at].area / pier.shape_at(level).midline / M2_PER_CM2 for at, level in ((0, 0.0), (-1, 1.0)))
    return Steel(base, top)


def _ring(is_round: bool, sides: tuple[float, ...], gaps: tuple[int, ...]) -> np.ndarray:
    """Evenly spaced points (x, y), anticlockwise, with one in each corner."""
    if is_round:
        angles = 2 * np.pi * np.arange(gaps[0]) / gaps[0]
        return sides[0] / (2 * np.pi) * np.column_stack([np.cos(angles), np.sin(angles)])
    corners = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]]) * sides
    return np.concatenate([np.linspace(corners[i], corners[i + 1], gaps[i % 2], endpoint=False) for i in range(4)])


def _lift_at(pier: Pier, steel: Steel, level: float) -> tuple[BarSpace, Lift]:
    lifts = lifts_of(pier, steel)
    started = [lift for lift in lifts if lift.bottom <= level * pier.height_m + 1e-9]
    return _room_with(pier, lifts[0].bars), started[-1]


def vertical_bars_at(pier: Pier, steel: Steel, level: float = 0.0) -> np.ndarray:
    """Rows of (x, y, diameter) at a share of the height, all in m, from the centroid: x across the deck, y along it.

    A polygon gives its single bars, at the size that Ω makes them, and none for steel that is smeared.
    """
    if pier.section:
        shape = pier.shape_at(level)
        single = shape.geometry.bars[: len(pier.section.bars)]
        return np.column_stack([single[:, :2], np.sqrt(4 / np.pi * single[:, 4] * steel.area(shape, level))])
    room, lift = _lift_at(pier, steel, level)
    sizes, rows = room.shaft.at(level), []
    for face, gaps in zip(lift.faces, lift.gaps, strict=True):
        for layer in range(face.layers):
            from_centroid = (layer - (face.layers - 1) / 2) * room.layer_pitch(face.diameter)
            inset = face.inset(sizes, (room.axis_of(size_of(lift.bars)) + from_centroid) / MM_PER_M)
            points = _ring(room.shaft.is_round, room.shaft.sides(sizes, inset), gaps)
            rows.append(np.column_stack([points, np.full(len(points), face.diameter / MM_PER_M)]))
    return np.concatenate(rows)


def horizontal_bars_at(pier: Pier, steel: Steel, level: float = 0.0) -> np.ndarray:
    """The centre lines of the horizontal bars at a share of the height, as rows of (x0, y0, x1, y1) in m.

    There are none for a polygon that is too thin to give them their cover.
    """
    room, lift = _lift_at(pier, steel, level)
    size = size_of(lift.bars)
    depth = (room.cover_left(size) + room.horizontal_diameter(size) / 2) / MM_PER_M
    if pier.section:
        from pierlib.section.outline import bar_lines  # here, so that only a polygon loads shapely

        try:
            return bar_lines([ring[:, :2] for ring in rings_of(pier.shape_at(level).geometry.edges)], depth)
        except ValueError:
            return np.empty((0, 4))
    shaft, sizes = room.shaft, room.shaft.at(level)
    gaps = (_ROUND_SIDES,) if shaft.is_round else (1, 1)
    rings = (_ring(shaft.is_round, shaft.sides(sizes, face.inset(sizes, depth)), gaps) for face in lift.faces)
    return np.concatenate([loop(ring) for ring in rings])
