"""The part of a section that carries shear in one direction, up the pier's height. Lengths are in m."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.pier.detailing.shaft import Sizes, shaft_of
from pierlib.pier.model import Pier
from pierlib.section.codes.en1992_shear import LEVER_ARM
from pierlib.section.geometry import Geometry

ROUND_RULE = "AASHTO LRFD C5.8.2.9"
_WIDEST_TIE_PITCH = 0.45  # by EN 1992-1-1 9.5.3(6), at any spacing of the vertical bars
_FLANGE = 2.5  # a cut this many times as wide as the least is through a flange, whose legs do not count
_PIECES = 16  # of a line of smeared steel, to find the part of it in tension


class Web(NamedTuple):
    """Each field is over LEVELS."""

    size: np.ndarray  # h, in the direction of the shear
    width: np.ndarray  # bw, of all the walls that lie along it
    depth: np.ndarray  # d
    tension_length: np.ndarray  # times Ω, it is Asl
    legs: np.ndarray  # of the horizontal bars, each times its efficiency
    width_a_leg: np.ndarray  # of the web, with the cross-ties as legs too; for the least ratio of links alone
    ring: np.ndarray  # a round section's diameter at its bars, or in the middle of its wall; else 0
    area: np.ndarray

    @property
    def lever_arm(self) -> np.ndarray:
        return LEVER_ARM * self.depth


def _rectangular(pier: Pier, sizes: Sizes, is_across: bool) -> tuple[float, ...]:
    """The tension steel is that of the one face, or the one wall, that lies across the shear."""
    size, breadth = (sizes.width, sizes.depth) if is_across else (sizes.depth, sizes.width)
    axis, wall = pier.bar_axis_m or 0.0, sizes.wall
    if not wall:
        return size, breadth, size - axis, breadth - 2 * axis, 2, min(breadth / 2, _WIDEST_TIE_PITCH), 0
    to_steel = pier.outer_share * axis + (1 - pier.outer_share) * (wall - axis)
    return size, 2 * wall, size - to_steel, breadth - wall, 4, wall / 2, 0


def _round(pier: Pier, sizes: Sizes) -> tuple[float, ...]:
    """Half of the steel is in tension, at its centroid. Hoops count π/4 of straight legs, as in ATC-32."""
    diameter, wall = sizes.width, sizes.wall
    ring = diameter - (wall or 2 * (pier.bar_axis_m or 0.0))
    width = 2 * wall or math.sqrt(diameter**2 - (2 * ring / math.pi) ** 2)  # through the tension chord
    legs = 4 if wall else 2
    return diameter, width, diameter / 2 + ring / math.pi, math.pi * ring / 2, legs * math.pi / 4, width / legs, ring


def _one_sense(geometry: Geometry) -> tuple[float, float, float, float]:
    """bw, d, the share of the steel that is in tension, and the legs, with the tension at negative y."""
    x0, y0, x1, y1 = geometry.edges.T
    along = (np.arange(_PIECES) + 0.5) / _PIECES
    bars = geometry.bars
    ys = (bars[:, 1, None] + along * (bars[:, 3] - bars[:, 1])[:, None]).ravel()
    shares = np.repeat(bars[:, 4] / _PIECES, _PIECES) * (ys < 0)
    chord = float(shares @ ys / shares.sum()) if shares.any() else 0.0
    depth = float(y0.max()) - chord

    # The width is straight between corners, so it is least beside one of them, or at a chord.
    near, upper = 1e-7 * geometry.depth, chord + LEVER_ARM * depth
    cuts = np.unique(np.clip(np.concatenate([y0 - near, y0 + near]), chord + near, upper))
    widths, legs = list[float](), list[float]()
    for some in np.array_split(cuts[:, None], math.ceil(len(cuts) / 256)):
        is_cut = (y0 > some) != (y1 > some)
        x = x0 + (some - y0) * (x1 - x0) / np.where(y1 == y0, 1.0, y1 - y0)
        widths.extend((is_cut * x * np.sign(y1 - y0)).sum(axis=1))
        legs.extend((is_cut * np.abs(y1 - y0) / np.hypot(x1 - x0, y1 - y0)).sum(axis=1))
    least = float(min(widths))
    in_the_web = (count for count, width in zip(legs, widths, strict=True) if width <= _FLANGE * least)
    return least, depth, float(shares.sum()), float(min(in_the_web))


def _polygon(pier: Pier, level: float, is_across: bool) -> tuple[float, ...]:
    """The web is the least width between the chords. Each figure is that of the worse sense."""
    shape = pier.shape_at(level)
    geometry = shape.geometry.turned(np.pi / 2) if is_across else shape.geometry
    width, depth, share, legs = map(min, _one_sense(geometry), _one_sense(geometry.turned(np.pi)))
    width_a_leg = width / legs if shape.faces == 2 else min(width / legs, _WIDEST_TIE_PITCH)
    return geometry.depth, width, depth, share * shape.midline, legs, width_a_leg, 0


@cached
def web_of(pier: Pier, is_across: bool) -> Web:
    """The pier has its bars' axis."""
    shaft = shaft_of(pier)

    def at(level: float) -> np.ndarray:
        if pier.section:
            return np.array(_polygon(pier, level, is_across))
        sizes = shaft.at(level)
        return np.array(_round(pier, sizes) if shaft.is_round else _rectangular(pier, sizes, is_across))

    base = at(0.0)
    top = base if shaft.base == shaft.top else at(1.0)
    area = np.array([shaft.at(level).area for level in LEVELS.tolist()])
    return Web._make([*(base[:, None] + (top - base)[:, None] * LEVELS), area])
