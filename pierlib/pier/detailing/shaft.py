"""A pier's concrete, as bars and formwork meet it. Lengths are in m."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.pier.detailing.bar_rules import WALL_PROPORTION
from pierlib.pier.model import Pier
from pierlib.section.edge_loops import rings_of


class Sizes(NamedTuple):
    """At one level. A polygon has the width and depth that it spans, and its mean wall."""

    width: float
    depth: float
    wall: float  # 0 if solid
    area: float
    perimeters: tuple[float, ...]  # of the outline, and of each void

    @property
    def thickness(self) -> float:
        """Between two faces that have bars."""
        return self.wall or min(self.width, self.depth)


class Shaft(NamedTuple):
    is_round: bool
    height: float
    base: Sizes
    middle: Sizes
    top: Sizes

    def at(self, level: float) -> Sizes:
        """At a share of the height. Lengths vary linearly, and so the area as a parabola."""
        base, top = self.base, self.top
        if base == top:
            return base
        width, depth, wall = (low + level * (high - low) for low, high in zip(base[:3], top[:3], strict=True))
        perimeters = (low + level * (high - low) for low, high in zip(base.perimeters, top.perimeters, strict=True))
        bow = 4 * self.middle.area - 2 * (base.area + top.area)
        area = base.area + level * (top.area - base.area) + bow * level * (1 - level)
        return Sizes(width, depth, wall, area, tuple(perimeters))

    def sides(self, sizes: Sizes, inset: float) -> tuple[float, ...]:
        """The ring that lies `inset` inside the outline: its length if round, or else its width and its depth."""
        if self.is_round:
            return (math.pi * (sizes.width - 2 * inset),)
        return sizes.width - 2 * inset, sizes.depth - 2 * inset

    @property
    def is_hollow(self) -> bool:
        return self.base.wall > 0

    @property
    def has_walls(self) -> bool:
        """Whether EN 1992-1-1 9.6 applies, beside 9.5."""
        return self.is_hollow or max(self.base.width, self.base.depth) >= WALL_PROPORTION * self.base.thickness

    @property
    def thinnest(self) -> float:
        return min(self.base.thickness, self.top.thickness)

    @property
    def concrete(self) -> float:
        """In m³. Simpson's rule is exact for a parabola."""
        return self.height * (self.base.area + 4 * self.middle.area + self.top.area) / 6

    @property
    def formwork(self) -> float:
        """Of the outer and the inner faces, in m², as they are seen in elevation."""
        return self.height * sum(self.middle.perimeters)


def _sizes(pier: Pier, level: float) -> Sizes:
    def size(column: str) -> float:
        base = getattr(pier, column) or 0.0
        return float(base + level * ((getattr(pier, f"top_{column}") or base) - base))

    if pier.section:
        return _polygon_sizes(pier, level)
    wall = size("wall_m")
    width, depth = (size("diameter_m"),) * 2 if pier.diameter_m else (size("width_m"), size("depth_m"))
    rings = [(width, depth), (width - 2 * wall, depth - 2 * wall)] if wall else [(width, depth)]
    fullness = math.pi / 4 if pier.diameter_m else 1.0  # a circle's area and perimeter, over its square's
    areas = [fullness * across * along for across, along in rings]
    perimeters = tuple(fullness * 2 * (across + along) for across, along in rings)
    return Sizes(width, depth, wall, areas[0] - sum(areas[1:]), perimeters)


def _polygon_sizes(pier: Pier, level: float) -> Sizes:
    geometry = pier.shape_at(level).geometry
    rings = rings_of(geometry.edges)
    perimeters = tuple(float(np.hypot(*(ring[:, 2:] - ring[:, :2]).T).sum()) for ring in rings)
    wall = 2 * geometry.area / sum(perimeters) if len(rings) > 1 else 0.0
    return Sizes(float(np.ptp(geometry.edges[:, 0])), geometry.depth, wall, geometry.area, perimeters)


@cached
def shaft_of(pier: Pier) -> Shaft:
    return Shaft(bool(pier.diameter_m), pier.height_m, _sizes(pier, 0.0), _sizes(pier, 0.5), _sizes(pier, 1.0))
