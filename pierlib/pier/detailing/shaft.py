"""The dimensions of a pier's shaft that detailing and quantities need. Lengths are in m."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.pier.detailing.bar_rules import WALL_PROPORTION
from pierlib.pier.model import Pier
from pierlib.section.geometry import rings_of


class Sizes(NamedTuple):
    """The dimensions of the section at one height, in m and m².

    A polygon has its overall width and depth, and its mean wall thickness.
    """

    width: float
    depth: float
    wall: float  # 0 if solid
    area: float
    perimeters: tuple[float, ...]  # of the outline, and of each void

    @property
    def thickness(self) -> float:
        """Return the distance between two opposite reinforced faces, in m: the wall, or a solid's smaller size."""
        return self.wall or min(self.width, self.depth)


class Shaft(NamedTuple):
    """A pier's concrete shaft: its height in m, and its dimensions at the base, at mid-height and at the top."""

    is_round: bool
    height: float
    base: Sizes
    middle: Sizes
    top: Sizes

    def at(self, level: float) -> Sizes:
        """Return the section's dimensions at a relative height (0 at the base, 1 at the top).

        Lengths vary linearly with height, and so the area varies as a parabola.
        """
        base, top = self.base, self.top
        if base == top:
            return base
        width, depth, wall = (low + level * (high - low) for low, high in zip(base[:3], top[:3], strict=True))
        perimeters = (low + level * (high - low) for low, high in zip(base.perimeters, top.perimeters, strict=True))
        quadratic = 4 * self.middle.area - 2 * (base.area + top.area)
        area = base.area + level * (top.area - base.area) + quadratic * level * (1 - level)
        return Sizes(width, depth, wall, area, tuple(perimeters))

    def sides(self, sizes: Sizes, inset: float) -> tuple[float, ...]:
        """Return the lengths of the sides of a ring of bars that lies `inset` m inside the outline, in m.

        A round section gives one length, the circumference. Any other gives the ring's width and depth.
        """
        if self.is_round:
            return (math.pi * (sizes.width - 2 * inset),)
        return sizes.width - 2 * inset, sizes.depth - 2 * inset

    @property
    def is_hollow(self) -> bool:
        """Return whether the section has a void."""
        return self.base.wall > 0

    @property
    def has_walls(self) -> bool:
        """Return whether the rules for walls (EN 1992-1-1 9.6) apply, in addition to those for columns (9.5)."""
        return self.is_hollow or max(self.base.width, self.base.depth) >= WALL_PROPORTION * self.base.thickness

    @property
    def thinnest(self) -> float:
        """Return the minimum thickness over the height, in m: of the wall, or of a solid section."""
        return min(self.base.thickness, self.top.thickness)

    @property
    def concrete(self) -> float:
        """Return the volume of concrete, in m³. The area is a parabola in height, so Simpson's rule is exact."""
        return self.height * (self.base.area + 4 * self.middle.area + self.top.area) / 6

    @property
    def formwork(self) -> float:
        """Return the area of formwork on the outer and the inner faces, in m², measured in elevation."""
        return self.height * sum(self.middle.perimeters)


def _sizes(pier: Pier, level: float) -> Sizes:
    """Return the dimensions of a pier's section at a relative height (0 at the base, 1 at the top)."""

    def size(column: str) -> float:
        base = getattr(pier, column) or 0.0
        return float(base + level * ((getattr(pier, f"top_{column}") or base) - base))

    if pier.section:
        return _polygon_sizes(pier, level)
    wall = size("wall_m")
    width, depth = (size("diameter_m"),) * 2 if pier.diameter_m else (size("width_m"), size("depth_m"))
    rings = [(width, depth), (width - 2 * wall, depth - 2 * wall)] if wall else [(width, depth)]
    circle_factor = math.pi / 4 if pier.diameter_m else 1.0  # a circle has π/4 of its square's area and perimeter
    areas = [circle_factor * across * along for across, along in rings]
    perimeters = tuple(circle_factor * 2 * (across + along) for across, along in rings)
    return Sizes(width, depth, wall, areas[0] - sum(areas[1:]), perimeters)


def _polygon_sizes(pier: Pier, level: float) -> Sizes:
    """Return the dimensions of a polygonal section at a relative height (0 at the base, 1 at the top).

    A hollow polygon's wall is its mean thickness: the area divided by half the sum of the perimeters.
    """
    geometry = pier.shape_at(level).geometry
    rings = rings_of(geometry.edges)
    perimeters = tuple(float(np.hypot(*(ring[:, 2:] - ring[:, :2]).T).sum()) for ring in rings)
    wall = 2 * geometry.area / sum(perimeters) if len(rings) > 1 else 0.0
    return Sizes(float(np.ptp(geometry.edges[:, 0])), geometry.depth, wall, geometry.area, perimeters)


@cached
def shaft_of(pier: Pier) -> Shaft:
    """Return the dimensions of a pier's shaft, in the form that detailing and quantities use."""
    return Shaft(bool(pier.diameter_m), pier.height_m, _sizes(pier, 0.0), _sizes(pier, 0.5), _sizes(pier, 1.0))
