"""The web of a pier's section: the part that carries the shear in one direction. Lengths are in m."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.pier.detailing.shaft import Sizes, shaft_of
from pierlib.pier.model import Pier
from pierlib.section.codes.en1992_shear import LEVER_ARM
from pierlib.section.geometry import Geometry

ROUND_SECTION_CLAUSE = "AASHTO LRFD C5.8.2.9"  # It gives the effective depth of a round section.
_MAX_TIE_PITCH = 0.45  # EN 1992-1-1 9.5.3(6) lets no cross-ties lie further apart, at any spacing of the vertical bars.
_FLANGE_RATIO = 2.5  # A cut that is over so many times as wide as the web runs through a flange. Its legs do not count.
_PIECES = 16  # A line of smeared reinforcement is divided into so many pieces, to find the part that is in tension.
_CUTS_AT_ONCE = 256  # This limits the size of the arrays for a polygon with many corners.


class Web(NamedTuple):
    """The sizes of a pier's section that its shear resistance in one direction depends on.

    Each field has a value for each relative height of `LEVELS`.
    """

    overall_depth: np.ndarray  # h, in the direction of the shear.
    width: np.ndarray  # bw. In a hollow section, it is the sum of the walls that lie along the shear.
    effective_depth: np.ndarray  # d
    tension_length: np.ndarray  # The length of midline whose vertical bars are in tension. Asl is Ω times this length.
    legs: np.ndarray  # The number of the horizontal bars' legs that carry shear, each times its efficiency.
    width_per_leg: np.ndarray  # bw per leg, with cross-ties as legs too. Only the minimum ratio of links uses it.
    ring_diameter: np.ndarray  # Dr: a circle's diameter at its bars, or a tube's in mid-wall. Other shapes have 0.
    area: np.ndarray  # Ac of the whole section, in m².

    @property
    def lever_arm(self) -> np.ndarray:
        """The inner lever arm z = 0.9·d in m, at each height (EN 1992-1-1 6.2.3(1)).

        It is the distance between the tension and the compression chord of the truss that carries the shear.
        """
        return LEVER_ARM * self.effective_depth


class _SectionWeb(NamedTuple):
    """The web of one section. The fields mean the same as those of `Web`, and are in the same order."""

    overall_depth: float
    width: float
    effective_depth: float
    tension_length: float
    legs: float
    width_per_leg: float
    ring_diameter: float = 0.0


def _rectangular_web(pier: Pier, sizes: Sizes, is_across: bool) -> _SectionWeb:
    """Return the sizes in m that set the shear resistance of a solid rectangle or a box, across the deck or along it.

    The web is the concrete that carries the shear.
    A rectangle's web is its whole breadth, with the two legs of its link. A box's web is two walls, with two legs each.
    The tension reinforcement is that of the one face, or the one wall, that is perpendicular to the shear.
    """
    depth, breadth = (sizes.width, sizes.depth) if is_across else (sizes.depth, sizes.width)
    bar_axis, wall = pier.bar_axis_m or 0.0, sizes.wall
    if not wall:
        return _SectionWeb(
            overall_depth=depth,
            width=breadth,
            effective_depth=depth - bar_axis,
            tension_length=breadth - 2 * bar_axis,  # Times the vertical bars per metre, it gives their area Asl.
            legs=2,
            # This serves only the minimum ratio of links (EN 1992-1-1 9.2.2(5)). The cross-ties that a wide section
            # must have count toward that ratio, though not toward the resistance.
            width_per_leg=min(breadth / 2, _MAX_TIE_PITCH),
        )
    face_to_centroid = pier.outer_share * bar_axis + (1 - pier.outer_share) * (wall - bar_axis)  # of a wall's bars
    return _SectionWeb(
        overall_depth=depth,
        width=2 * wall,
        effective_depth=depth - face_to_centroid,
        tension_length=breadth - wall,
        legs=4,
        width_per_leg=wall / 2,
    )


def _round_web(pier: Pier, sizes: Sizes) -> _SectionWeb:
    """Return the sizes in m that set the shear resistance of a solid circle or a tube, in any direction.

    The formulas for shear need a web of width bw and effective depth d, so a round section gets equivalent values.
    Half of the ring of bars is in tension. Its centroid, the tension chord, gives d (AASHTO LRFD C5.8.2.9).
    A tube's web is two walls. A circle's web is its width at the tension chord.
    Each leg of a hoop counts as π/4 of a straight leg, as in ATC-32.
    """
    diameter, wall = sizes.width, sizes.wall
    if wall:
        ring_diameter, width, legs = diameter - wall, 2 * wall, 4
    else:
        ring_diameter, legs = diameter - 2 * (pier.bar_axis_m or 0.0), 2
        width = math.sqrt(diameter**2 - (2 * ring_diameter / math.pi) ** 2)
    return _SectionWeb(
        overall_depth=diameter,
        width=width,
        effective_depth=diameter / 2 + ring_diameter / math.pi,
        tension_length=math.pi * ring_diameter / 2,
        legs=legs * math.pi / 4,
        width_per_leg=width / legs,
        ring_diameter=ring_diameter,
    )


def _tension_chord(geometry: Geometry) -> tuple[float, float]:
    """Return the y of a polygon's tension chord in m, and the share of all its reinforcement that this chord holds.

    The shear resistance needs both: the chord sets the effective depth d, and its bars are the tension steel Asl.
    The chord is the centroid of the bars at negative y, where y is measured from the concrete's centroid.
    Reinforcement that is spread along a line may cross y = 0, so each line is divided into short pieces.
    """
    start_y, end_y, line_shares = geometry.bars[:, 1], geometry.bars[:, 3], geometry.bars[:, 4]
    midpoints = (np.arange(_PIECES) + 0.5) / _PIECES
    piece_y = (start_y[:, None] + midpoints * (end_y - start_y)[:, None]).ravel()
    shares = np.where(piece_y < 0, np.repeat(line_shares / _PIECES, _PIECES), 0.0)
    chord_y = float(shares @ piece_y / shares.sum()) if shares.any() else 0.0
    return chord_y, float(shares.sum())


def _polygon_web_in_one_sense(geometry: Geometry) -> tuple[float, float, float, float]:
    """Return the sizes that set a polygon's shear resistance, for a shear along y with the tension at negative y.

    They are the web's width bw and effective depth d in m, the share of the vertical bars that is in tension,
    and the number of the horizontal bars' legs. A polygon has no formula for its web, so it is cut at many values of y.
    bw is the smallest width of concrete between the tension and the compression chord (EN 1992-1-1 6.2.3(1)).
    Each face that a cut through the web meets is one leg, times the cosine of its angle to the shear.
    """
    x0, y0, x1, y1 = geometry.edges.T
    tension_chord, tension_share = _tension_chord(geometry)
    effective_depth = float(y0.max()) - tension_chord
    compression_chord = tension_chord + LEVER_ARM * effective_depth

    # The width varies linearly between corners. So it is smallest just beside a corner, or at a chord.
    offset = 1e-7 * geometry.depth
    cuts = np.unique(np.clip(np.concatenate([y0 - offset, y0 + offset]), tension_chord + offset, compression_chord))
    widths, legs = list[float](), list[float]()
    for cut_y in np.array_split(cuts[:, None], math.ceil(len(cuts) / _CUTS_AT_ONCE)):
        is_cut = (y0 > cut_y) != (y1 > cut_y)  # It has a row for each cut, and a column for each edge.
        cut_x = x0 + (cut_y - y0) * (x1 - x0) / np.where(y1 == y0, 1.0, y1 - y0)
        widths.extend(np.where(is_cut, cut_x * np.sign(y1 - y0), 0.0).sum(axis=1))
        legs.extend(np.where(is_cut, np.abs(y1 - y0) / np.hypot(x1 - x0, y1 - y0), 0.0).sum(axis=1))
    web_width = float(min(widths))
    # A much wider cut runs through a flange, such as a box's end wall. It may meet fewer faces than the web has,
    # but the shear stress is low there, so its legs do not count.
    legs_in_web = (count for count, width in zip(legs, widths, strict=True) if width <= _FLANGE_RATIO * web_width)
    return web_width, effective_depth, tension_share, float(min(legs_in_web))


def _polygon_web(pier: Pier, level: float, is_across: bool) -> _SectionWeb:
    """Return the sizes in m and the number of link legs that set a polygon's shear resistance in one direction.

    `level` is the relative height, 0 at the base and 1 at the top.
    The shear may act in either sense, so each size is the smaller of its values in the two senses.
    """
    shape = pier.shape_at(level)
    geometry = shape.geometry.turned(np.pi / 2) if is_across else shape.geometry
    one_sense, other_sense = _polygon_web_in_one_sense(geometry), _polygon_web_in_one_sense(geometry.turned(np.pi))
    width, effective_depth, tension_share, legs = map(min, one_sense, other_sense)
    is_hollow = shape.faces == 2  # Its walls have bars on an outer and an inner face. A solid section has one face.
    # The width per leg serves only the minimum ratio of links. A solid section's cross-ties count as legs for that,
    # and lie at most _MAX_TIE_PITCH apart. A wall's cross-ties run across its shear, so they do not count.
    width_per_leg = width / legs if is_hollow else min(width / legs, _MAX_TIE_PITCH)
    tension_length = tension_share * shape.midline  # Times the vertical bars per metre, it gives the area Asl.
    return _SectionWeb(geometry.depth, width, effective_depth, tension_length, legs, width_per_leg)


def _web_at(pier: Pier, level: float, is_across: bool) -> _SectionWeb:
    """Return the sizes in m of the web, the part of a section that carries the shear across the deck or along it.

    The shear resistance is computed from them. Each kind of shape has its own rule for the web.
    `level` is the relative height, 0 at the base and 1 at the top.
    """
    if pier.is_polygon:
        return _polygon_web(pier, level, is_across)
    shaft = shaft_of(pier)
    sizes = shaft.at(level)
    return _round_web(pier, sizes) if shaft.is_round else _rectangular_web(pier, sizes, is_across)


@cached
def web_of(pier: Pier, is_across: bool) -> Web:
    """Return the sizes that the pier's shear resistance depends on, across the deck or along it, at each height.

    They include the web's width bw and effective depth d, in m, and the number of the horizontal bars' legs.
    They are computed at the base and at the top, and interpolated linearly between them.
    The pier's `bar_axis_m` must already say where its bars lie, as that of `Reinforced.pier` does.
    """
    shaft = shaft_of(pier)
    base = np.array(_web_at(pier, 0.0, is_across))
    top = base if shaft.base == shaft.top else np.array(_web_at(pier, 1.0, is_across))
    area = np.array([shaft.at(level).area for level in LEVELS.tolist()])
    return Web._make([*(base[:, None] + (top - base)[:, None] * LEVELS), area])
