"""The standard shapes of section. Lengths are in any one unit, and the depth lies along the deck.

Every shape has a `geometry` and a `midline`.
The vertical reinforcement Ω is an area per metre of that midline, so Ω times the midline is the total area.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from pierlib.section.geometry import Geometry, loop, smeared

# The distance from each face to its bars' centres. The closed form takes these two values, and not the cover.
BAR_AXIS_RATIO = 1 / 6  # in a hollow section, as a share of the wall's thickness
SOLID_BAR_AXIS = 0.06  # in a solid section, in m
OUTER_SHARE = 0.5  # the outer face's share of Ω; each ring of bars has its share on every metre of its own length
_CORNERS = np.array([[0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]])
_CIRCLE_SIDES = 48


class Shape(Protocol):
    """What the solvers need of any shape of section."""

    @property
    def geometry(self) -> Geometry:
        """Return the concrete, bars and tendons, about the concrete's centroid."""

    @property
    def midline(self) -> float:
        """Return the length that turns Ω, the reinforcement per metre, into the total area of reinforcement."""

    @property
    def faces(self) -> int:
        """Return how many faces share the reinforcement Ω: 2 for a hollow section, and 1 for a solid section."""


def _rectangle(width: float, depth: float, inset: float) -> np.ndarray:
    """Return the corners, anticlockwise, of the rectangle that lies `inset` inside a width × depth rectangle."""
    return _CORNERS * (width - 2 * inset, depth - 2 * inset)


def _circle(diameter: float, inset: float) -> np.ndarray:
    """Return the corners of a regular polygon that replaces the circle `inset` inside a circle of this diameter.

    The kernel needs straight edges. The polygon has the circle's area, and so its inertia too, within 4e-6.
    """
    step = 2 * np.pi / _CIRCLE_SIDES
    angles = step * np.arange(_CIRCLE_SIDES)
    return (diameter / 2 - inset) * np.sqrt(step / np.sin(step)) * np.column_stack([np.cos(angles), np.sin(angles)])


def _hollow(rings: list[np.ndarray], outer_share: float) -> Geometry:
    """Return a hollow section with its reinforcement smeared round an outer and an inner ring.

    `rings` holds the corners of the outer face, the outer bars, the inner bars and the inner face, in that order.
    `outer_share` is the outer ring's share of the reinforcement per metre.
    """
    edges = np.concatenate([loop(rings[0]), loop(rings[3][::-1])])
    lines = np.concatenate([loop(rings[1]), loop(rings[2])])
    return Geometry(edges, smeared(lines, np.repeat([outer_share, 1 - outer_share], len(rings[1]))))


@dataclass(frozen=True)
class Box:
    """A hollow rectangle. Each face's reinforcement is smeared round a ring that lies `bar_axis` inside that face."""

    width: float
    depth: float
    wall: float
    bar_axis: float
    outer_share: float = OUTER_SHARE
    faces = 2

    @cached_property
    def geometry(self) -> Geometry:
        """Return the box's concrete with its outer and inner rings of smeared reinforcement."""
        insets = (0, self.bar_axis, self.wall - self.bar_axis, self.wall)
        return _hollow([_rectangle(self.width, self.depth, inset) for inset in insets], self.outer_share)

    @property
    def midline(self) -> float:
        """Return the length of the wall's centre line. The reinforcement Ω is given per metre of this length."""
        return 2 * (self.width + self.depth - 2 * self.wall)


@dataclass(frozen=True)
class Tube:
    """A hollow circle. Each face's reinforcement is smeared round a ring that lies `bar_axis` inside that face."""

    diameter: float
    wall: float
    bar_axis: float
    outer_share: float = OUTER_SHARE
    faces = 2

    @cached_property
    def geometry(self) -> Geometry:
        """Return the tube's concrete with its outer and inner rings of smeared reinforcement."""
        insets = (0, self.bar_axis, self.wall - self.bar_axis, self.wall)
        return _hollow([_circle(self.diameter, inset) for inset in insets], self.outer_share)

    @property
    def midline(self) -> float:
        """Return the length of the wall's centre line. The reinforcement Ω is given per metre of this length."""
        return np.pi * (self.diameter - self.wall)


@dataclass(frozen=True)
class Rectangle:
    """A solid rectangle with one ring of smeared reinforcement, `bar_axis` inside its faces."""

    width: float
    depth: float
    bar_axis: float
    faces = 1

    @cached_property
    def geometry(self) -> Geometry:
        """Return the rectangle's concrete with its ring of smeared reinforcement."""
        ring = _rectangle(self.width, self.depth, self.bar_axis)
        return Geometry(loop(_rectangle(self.width, self.depth, 0)), smeared(loop(ring)))

    @property
    def midline(self) -> float:
        """Return the length of the ring of bars. The reinforcement Ω is given per metre of this length."""
        return 2 * (self.width + self.depth - 4 * self.bar_axis)


@dataclass(frozen=True)
class Circle:
    """A solid circle with one ring of smeared reinforcement, `bar_axis` inside its face."""

    diameter: float
    bar_axis: float
    faces = 1

    @cached_property
    def geometry(self) -> Geometry:
        """Return the circle's concrete with its ring of smeared reinforcement."""
        return Geometry(loop(_circle(self.diameter, 0)), smeared(loop(_circle(self.diameter, self.bar_axis))))

    @property
    def midline(self) -> float:
        """Return the length of the ring of bars. The reinforcement Ω is given per metre of this length."""
        return np.pi * (self.diameter - 2 * self.bar_axis)
