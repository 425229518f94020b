"""The bars and the concrete that control a crack (EN 1992-1-1 7.3.2(3) and Figure 7.1). Results are in mm."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import LEVELS, StressCase
from pierlib.checks.working import Working
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import bar_space_of, bars_or_likely, size_of, transition_to_thicker_bars
from pierlib.section.cracked import area_within

CLAUSE = "EN 1992-1-1 7.3.2(3)"
_MM2_PER_MM = 0.1  # 1 cm²/m is so many mm²/mm.
_SMEARED_SPACING, _MIN_DIAMETER = 150.0, 12.0  # A polygon's smeared reinforcement is taken as such bars, in mm.


class TensionZone(NamedTuple):
    """The effective area of concrete in tension and its bars, as the crack width needs them. Lengths are in mm."""

    bar_diameter: float
    bar_spacing: float
    cover: float  # It is measured to the vertical bars.
    rho_eff: float  # The effective reinforcement ratio ρp,eff of EN 1992-1-1 eq. 7.10.
    wall_thickness: float  # It is infinite for a solid section.


def tension_zone(reinforced: Reinforced, case: StressCase, level: int, tension_depth: float, w: Working) -> TensionZone:
    """Return the bars that control the cracks of one section, and their ratio ρp,eff (EN 1992-1-1 7.3.4(2)).

    The crack width is computed from that ratio, and from the bars' diameter, spacing and cover in mm.
    The ratio is their area over Ac,eff, the concrete round them that is effective in tension (7.3.2(3)).
    `level` is the height's index into `LEVELS`. `w` records the calculation sheet's steps.
    """
    if reinforced.pier.is_polygon:
        # Ac,eff is a band parallel to the neutral axis, which comes from `case`, the stresses in one combination.
        zone = _zone_of_polygon(reinforced, case, level, w)
    else:
        # Ac,eff is a strip along the pier's outside. `tension_depth`, which is h − x in mm, limits its depth.
        zone = _zone_of_outer_face(reinforced, level, tension_depth, w)
    w.add("Ø", "the bar diameter", zone.bar_diameter, "mm")
    w.add("s", "the bar spacing", zone.bar_spacing, "mm")
    w.add("c", "the cover to the vertical bars", zone.cover, "mm")
    return zone


def _bars_for_cracking(reinforced: Reinforced, level: int, w: Working) -> tuple[float, float, float, float]:
    """Return the vertical bars' diameter, spacing, axis distance and cover, in mm, from which a crack's width follows.

    The bars are those that `design` would give for the reinforcement at `level`, which is an index into `LEVELS`.
    Thicker bars give wider cracks, so the crack width would jump wherever more reinforcement needs the next size.
    An amount that is not exactly a set of bars therefore gets a diameter that grows gradually toward that size.
    At the base, the axis distance and the cover move toward those of that size too.
    This is pierlib's own rule, and is on the safe side.
    """
    given, bar_space = reinforced.given, bar_space_of(reinforced.given)
    omega = float(reinforced.steel.at(float(LEVELS[level])))
    bars = bars_or_likely(given, omega)
    diameter, axis = float(bars.diameter_mm), MM_PER_M * (reinforced.pier.bar_axis_m or 0.0)
    bars_on_axis = bars if given.bar_axis_m else reinforced.bars or bars  # Unless it is given, the base's bars set it.
    centroid_to_outer_edge = bar_space.half_band(size_of(bars_on_axis))  # It is Ø/2 for one layer of bars.
    cover = max(axis - centroid_to_outer_edge, 0.0)
    fraction, thicker = (0.0, None) if reinforced.has_whole_bars else transition_to_thicker_bars(given, omega)
    if fraction and thicker:
        w.add("f", f"the interpolation toward the next bar size, {thicker}", fraction, "", "on the safe side")
        diameter += fraction * (thicker.diameter_mm - diameter)
        if level == 0 and not given.bar_axis_m:  # Only a change of the base's bars moves the axis, if it is not given.
            axis += fraction * (bar_space.axis_from_cover(size_of(thicker)) - axis)
            cover += fraction * (bar_space.cover + bar_space.horizontal_diameter(size_of(thicker)) - cover)
    return diameter, float(bars.spacing_mm), axis, cover


def _zone_of_outer_face(reinforced: Reinforced, level: int, tension_depth: float, w: Working) -> TensionZone:
    """Return the bars and the reinforcement ratio that set the crack width of a rectangle, box, circle or tube.

    Only the bars near a face control its cracks. So the ratio is the outer face's bars over a strip of that face.
    The strip's depth is hc,ef of EN 1992-1-1 7.3.2(3). Lengths are in mm. `w` records the calculation sheet's steps.
    `level` is the height's index into `LEVELS`, and `tension_depth` is the depth in tension there, h − x.
    """
    pier, relative_height = reinforced.pier, float(LEVELS[level])
    shape, omega = pier.shape_at(relative_height), float(reinforced.steel.at(relative_height))
    diameter, spacing, axis, cover = _bars_for_cracking(reinforced, level, w)
    is_hollow, wall = shape.faces == 2, MM_PER_M * getattr(shape, "wall", math.inf)
    thickness = min(wall, MM_PER_M * shape.geometry.depth)
    outer_share = pier.outer_share if is_hollow else 1.0
    outer_reinforcement = _MM2_PER_MM * omega * outer_share
    zone_depth = min(2.5 * axis, tension_depth / 3, thickness / 2)
    rho_eff = outer_reinforcement / zone_depth
    w.add("a", "from the face to the centres of its bars", axis, "mm")
    w.add("t", "the wall's thickness" if is_hollow else "the section's depth", thickness, "mm")
    w.add("hc", "min(2.5·{a}, {ht}/3, {t}/2)", zone_depth, "mm", CLAUSE)
    w.add("as", "the reinforcement of the outer face", outer_reinforcement, "mm²/mm")
    w.add("ρ", "{as}/{hc}", rho_eff, "", "EN 1992-1-1 (7.10)")
    # The spacing is that of the face with more bars. If that is the inner face, the outer bars lie further apart.
    outer_spacing = spacing * max(outer_share, 1 - outer_share) / outer_share if outer_share else math.inf
    return TensionZone(diameter, outer_spacing, cover, rho_eff, wall)


def _zone_of_polygon(reinforced: Reinforced, case: StressCase, level: int, w: Working) -> TensionZone:
    """Return the bars, in mm, and the reinforcement ratio that set a polygon's crack width (EN 1992-1-1 7.3.2(3)).

    A polygon may have no flat face in tension, so the bars that count lie in a band parallel to the neutral axis.
    The band starts at the corner with the largest tension, and is 2.5 times as deep as the nearest bar lies below it.
    The diameter is that of the thickest single bar in the band.
    If the band has only reinforcement that is spread along lines, that is taken as bars at 150 mm, of 12 mm or more.
    `level` is the height's index into `LEVELS`. `w` records the calculation sheet's steps.
    """
    shape = reinforced.pier.shape_at(float(LEVELS[level]))
    section = level if reinforced.pier.is_tapered else 0
    edges, bars = case.sections.edges[section], case.sections.bars[section]

    # Each row of `bars` is a line from one point to another. Depths are in m, at right angles to the neutral axis.
    inward = np.array([case.cracked.slope_x[level], case.cracked.slope_y[level]])
    inward /= np.hypot(*inward)
    tension_face = (edges[:, :2] @ inward).min()
    near_end, far_end = np.sort([bars[:, :2] @ inward - tension_face, bars[:, 2:4] @ inward - tension_face], axis=0)
    zone_depth = 2.5 * near_end.min()
    share_in_zone = np.clip((zone_depth - near_end) / (far_end - near_end + 1e-12), 0, 1)
    areas = case.steel_areas[level] * bars[:, 4]
    rho_eff = float(share_in_zone @ areas) / area_within(edges, np.array([tension_face + zone_depth, *-inward]))
    w.add("hc", "2.5 times the depth of the bar with the largest tension", MM_PER_M * zone_depth, "mm", CLAUSE)
    w.add("ρ", "the reinforcement ratio within hc", rho_eff, "", "EN 1992-1-1 (7.10)")

    area_per_mm = MM_PER_M * rho_eff * zone_depth  # mm²/mm
    is_single_bar_in_zone = (bars[:, :2] == bars[:, 2:4]).all(axis=1) & (share_in_zone > 0)
    if is_single_bar_in_zone.any():
        bar_area = MM_PER_M**2 * areas[is_single_bar_in_zone].max()
        diameter = math.sqrt(4 * bar_area / math.pi)
    else:
        bar_area = area_per_mm * _SMEARED_SPACING
        diameter = max(math.sqrt(4 * bar_area / math.pi), _MIN_DIAMETER)
    wall = math.inf
    if shape.faces == 2:  # The section is hollow.
        wall = MM_PER_M * shape.geometry.area / shape.midline
        w.add("t", "the walls' mean thickness", wall, "mm")
    cover = max(MM_PER_M * near_end.min() - diameter / 2, 0.0)
    return TensionZone(diameter, bar_area / area_per_mm, cover, rho_eff, wall)
