"""The vertical bars of each lift: their number on each side, their positions, and their splices with the lift below.

A lift is the height that is cast at a time. Heights and lengths are in m; diameters and spacings are in mm.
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
from pierlib.section.geometry import loop, rings_of

_ROUND_SIDES = 96  # of a hoop, as it is drawn


class Face(NamedTuple):
    """The vertical bars along the outer or the inner face. The diameter and the spacing are in mm."""

    is_inner: bool
    diameter: float
    spacing: float
    layers: int

    def inset(self, sizes: Sizes, axis: float) -> float:
        """Return the distance from the section's outline to a line that lies `axis` m inside this face, in m."""
        return sizes.wall - axis if self.is_inner else axis


class Splice(NamedTuple):
    """The joint between a lift's bars and those below.

    `lap` is the lap length in m, or 0 for couplers. Half of the laps start `stagger` m higher than the others.
    """

    lap: float
    stagger: float = 0.0

    @property
    def reach(self) -> float:
        """Return the height above the construction joint at which the last lap ends, in m."""
        return self.lap + self.stagger


class Lift(NamedTuple):
    """The vertical bars that start at one construction joint.

    `bottom` and `top` are heights above the base, in m.
    `gaps` holds, for each face, the number of spaces between bars on each side, or round a ring.
    """

    bottom: float
    top: float
    bars: Bars
    splice: Splice
    faces: tuple[Face, ...]
    gaps: tuple[tuple[int, ...], ...]

    @property
    def counts(self) -> list[int]:
        """Return the number of bars on each face. A rectangle has each of its two sides twice, with corner bars."""
        return [face.layers * len(gaps) * sum(gaps) for face, gaps in zip(self.faces, self.gaps, strict=True)]

    @property
    def area(self) -> float:
        """Return the total area of the lift's vertical bars, in m²."""
        return sum(count * bar_area(face.diameter) for face, count in zip(self.faces, self.counts, strict=True))


def faces_of(space: BarSpace, bars: Bars) -> tuple[Face, ...]:
    """Return the vertical bars on each face of the section, the outer face first.

    `bars` are those of the face with more reinforcement. The other face of a hollow section gets its smaller share
    from a wider spacing, and then from thinner bars where that spacing would be too wide.
    """
    share = space.outer_share
    heavier = Face(space.shaft.is_hollow and share < 0.5, bars.diameter_mm, bars.spacing_mm, bars.layers)
    if not space.shaft.is_hollow:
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
def bond_strengths(pier: Pier, diameter: float, is_vertical: bool = True) -> tuple[float, float]:
    """Return the design yield strength fyd and the bond strength fbd, in MPa, for the anchorage and laps of a bar.

    Vertical bars have good bond conditions, and horizontal bars poor ones.
    """
    material = pier.material
    return material.fyd, bar_rules.bond_strength(diameter, material.fck, material.gamma_c, is_good=is_vertical)


def splice(pier: Pier, below: Bars, above: Bars) -> Splice:
    """Return the splice between the vertical bars of two lifts, with the lap length rounded up to 50 mm.

    One layer is lapped all at one level. Several layers are lapped by halves (EN 1992-1-1 8.7.2(4)).
    Bars that are too thick to lap (8.8(4)), and staggered laps that do not fit in a lift, take couplers.
    Where the spacing changes, bars do not meet in pairs, and the lap grows by the gap between them (8.7.2(3)).
    """
    if above.diameter_mm > bar_rules.LARGEST_LAPPED:
        return Splice(0.0)
    shaft = bar_space_of(pier).shaft
    diameter = max(min(below.diameter_mm, bar_rules.LARGEST_LAPPED), above.diameter_mm)
    lap = bar_rules.lap_length(
        diameter, *bond_strengths(pier, diameter), lapped_share=1.0 if above.layers == 1 else 0.5
    )
    if below.spacing_mm != above.spacing_mm or shaft.base != shaft.top:
        lap += below.spacing_mm / 2
    lap = math.ceil(lap / 50) * 50 / MM_PER_M
    if above.layers == 1:
        return Splice(lap)
    return Splice(lap, bar_rules.STAGGER * lap) if 2 * bar_rules.STAGGER * lap <= pier.lift_m else Splice(0.0)


def shift_of(pier: Pier) -> float:
    """Return how far the vertical bars must run past the height where bending needs them, in m.

    This is the shift rule of EN 1992-1-1 9.2.1.3(2), with d taken as the section's whole depth.
    Under transverse loads, the width is taken if it is larger.
    """
    shaft = bar_space_of(pier).shaft
    sizes = [shaft.base.depth, shaft.top.depth]
    if pier.has_transverse_loads:
        sizes += [shaft.base.width, shaft.top.width]
    return bar_rules.shift(0.9 * max(sizes), pier.max_cot_theta)


def _space_for_base_bars(pier: Pier, base: Bars) -> BarSpace:
    """Return the pier's `BarSpace`, with the horizontal bars' diameter fixed at that needed for the bars at the base.

    The horizontal bars keep that one diameter over the whole height.
    """
    space = bar_space_of(pier)
    return space._replace(horizontal=space.horizontal_diameter(size_of(base)))


def _gaps(pier: Pier, space: BarSpace, bars: Bars, face: Face, ends: tuple[float, float]) -> tuple[int, ...]:
    """Return the number of spaces between a face's bars on each side, so that none exceeds the face's spacing.

    `ends` are the relative heights of the lift's bottom and top, and the wider of the two sections decides.
    A round section has one number. So has a polygon, for the whole of its midline.
    """
    shaft, spacing = space.shaft, face.spacing / MM_PER_M
    if pier.section:
        return (math.ceil(max(pier.shape_at(level).midline for level in ends) / spacing),)
    axis = space.axis_of(size_of(bars)) / MM_PER_M
    sides = [shaft.sides(sizes, face.inset(sizes, axis)) for sizes in set(map(shaft.at, ends))]
    min_gaps = MIN_IN_A_RING if shaft.is_round else 1
    return tuple(max(math.ceil(max(side) / spacing - 1e-9), min_gaps) for side in zip(*sides, strict=True))


def lifts_of(pier: Pier, steel: Steel) -> list[Lift]:
    """Return the pier's lifts from the base up, each with the bars that provide the reinforcement `steel`.

    A lift's bars provide the most that is required over two lifts from its bottom, extended by the shift rule.
    A last lift that is too short for its lap is joined to the one below.
    """
    height, shift = pier.height_m, shift_of(pier)
    joints: list[tuple[float, Bars, Splice]] = []
    for number in range(math.ceil(height / pier.lift_m)):
        bottom = number * pier.lift_m
        served_heights = (max(bottom - shift, 0.0), min(bottom + 2 * pier.lift_m + shift, height))
        bars = bars_or_likely(pier, max(float(steel.at(level / height)) for level in served_heights))
        joint = splice(pier, joints[-1][1] if joints else bars, bars)
        if joints and bottom + max(joint.reach, 1.0) > height - pier.cover_mm / MM_PER_M:
            break
        joints.append((bottom, bars, joint))

    space, lifts = _space_for_base_bars(pier, joints[0][1]), []
    tops = [bottom for bottom, _, _ in joints[1:]] + [height]
    for (bottom, bars, joint), top in zip(joints, tops, strict=True):
        faces = faces_of(space, bars)
        gaps = tuple(_gaps(pier, space, bars, face, (bottom / height, top / height)) for face in faces)
        lifts.append(Lift(bottom, top, bars, joint, faces, gaps))
    return lifts


def scheduled_steel(pier: Pier, lifts: list[Lift]) -> Steel:
    """Return the reinforcement Ω, in cm²/m, that the whole numbers of bars provide in the first and the last lift.

    `pier` must have `bar_axis_m` where its bars lie, because a solid section's midline depends on it.
    """
    base = lifts[0].area / pier.shape_at(0.0).midline / M2_PER_CM2
    top = lifts[-1].area / pier.shape_at(1.0).midline / M2_PER_CM2
    return Steel(base, top)


def _points_on_ring(is_round: bool, sides: tuple[float, ...], gaps: tuple[int, ...]) -> np.ndarray:
    """Return evenly spaced points (x, y), in m, anticlockwise round a circle or a rectangle about the origin.

    `sides` is the circumference, or the width and the depth. `gaps` is the number of spaces on each.
    A rectangle has a point in each corner.
    """
    if is_round:
        angles = 2 * np.pi * np.arange(gaps[0]) / gaps[0]
        return sides[0] / (2 * np.pi) * np.column_stack([np.cos(angles), np.sin(angles)])
    corners = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]]) * sides
    return np.concatenate([np.linspace(corners[i], corners[i + 1], gaps[i % 2], endpoint=False) for i in range(4)])


def _lift_at(pier: Pier, steel: Steel, level: float) -> tuple[BarSpace, Lift]:
    """Return the pier's `BarSpace`, and the lift that contains a relative height (0 at the base, 1 at the top)."""
    lifts = lifts_of(pier, steel)
    started = [lift for lift in lifts if lift.bottom <= level * pier.height_m + 1e-9]
    return _space_for_base_bars(pier, lifts[0].bars), started[-1]


def vertical_bars_at(pier: Pier, steel: Steel, level: float = 0.0) -> np.ndarray:
    """Return the vertical bars at a relative height, as rows of (x, y, diameter) in m.

    The origin is the centroid, x runs across the deck, and y along it.
    A polygon gives its single bars, scaled to the reinforcement `steel`, and nothing for its smeared reinforcement.
    """
    if pier.section:
        shape = pier.shape_at(level)
        single = shape.geometry.bars[: len(pier.section.bars)]
        return np.column_stack([single[:, :2], np.sqrt(4 / np.pi * single[:, 4] * steel.area(shape, level))])
    space, lift = _lift_at(pier, steel, level)
    sizes, rows = space.shaft.at(level), []
    for face, gaps in zip(lift.faces, lift.gaps, strict=True):
        for layer in range(face.layers):
            from_centroid = (layer - (face.layers - 1) / 2) * space.layer_pitch(face.diameter)
            inset = face.inset(sizes, (space.axis_of(size_of(lift.bars)) + from_centroid) / MM_PER_M)
            points = _points_on_ring(space.shaft.is_round, space.shaft.sides(sizes, inset), gaps)
            rows.append(np.column_stack([points, np.full(len(points), face.diameter / MM_PER_M)]))
    return np.concatenate(rows)


def horizontal_bars_at(pier: Pier, steel: Steel, level: float = 0.0) -> np.ndarray:
    """Return the centre lines of the horizontal bars at a relative height, as rows of (x0, y0, x1, y1) in m.

    There are none for a polygon that is too thin to give them their cover.
    """
    space, lift = _lift_at(pier, steel, level)
    size = size_of(lift.bars)
    depth = (space.actual_cover(size) + space.horizontal_diameter(size) / 2) / MM_PER_M
    if pier.section:
        from pierlib.section.outline import bar_lines  # here, so that only a polygon loads shapely

        try:
            return bar_lines([ring[:, :2] for ring in rings_of(pier.shape_at(level).geometry.edges)], depth)
        except ValueError:
            return np.empty((0, 4))
    shaft, sizes = space.shaft, space.shaft.at(level)
    gaps = (_ROUND_SIDES,) if shaft.is_round else (1, 1)
    rings = (_points_on_ring(shaft.is_round, shaft.sides(sizes, face.inset(sizes, depth)), gaps) for face in lift.faces)
    return np.concatenate([loop(ring) for ring in rings])
