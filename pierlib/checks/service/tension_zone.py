"""The bars and the concrete that control a crack (EN 1992-1-1 7.3.2(3) and Figure 7.1). Units are mm."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import LEVELS, Stressed
from pierlib.checks.working import Working
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import bar_space_of, bars_or_likely, on_the_way_to_thicker_bars, size_of
from pierlib.section.cracked import area_within

CLAUSE = "EN 1992-1-1 7.3.2(3)"
_MM2_PER_MM = 0.1  # in a cm²/m
_SMEARED_SPACING, _MIN_DIAMETER = 150.0, 12.0  # of the bars that a polygon's smeared steel stands for


class Zone(NamedTuple):
    diameter: float
    spacing: float
    cover: float  # to these bars
    ratio: float  # ρp,eff
    wall: float  # infinite for a solid section


def tension_zone(reinforced: Reinforced, stressed: Stressed, level: int, depth: float, w: Working) -> Zone:
    """At one of LEVELS, where h − x is `depth`."""
    zone = (
        _of_polygon(reinforced, stressed, level, w)
        if reinforced.pier.section
        else _of_face(reinforced, level, depth, w)
    )
    w.add("Ø", "the bars' diameter", zone.diameter, "mm")
    w.add("s", "their spacing", zone.spacing, "mm")
    w.add("c", "their cover", zone.cover, "mm")
    return zone


def _of_face(reinforced: Reinforced, level: int, depth: float, w: Working) -> Zone:
    """A strip of the outer face, with its own bars."""
    pier, at = reinforced.pier, float(LEVELS[level])
    shape, omega = pier.shape_at(at), float(reinforced.steel.at(at))
    bars = bars_or_likely(reinforced.given, omega)
    wall = MM_PER_M * getattr(shape, "wall", math.inf)
    axis, size = MM_PER_M * (pier.bar_axis_m or 0.0), min(wall, MM_PER_M * shape.geometry.depth)
    on_axis = bars if reinforced.given.bar_axis_m else reinforced.bars or bars  # unless given, it is that of the base's
    room, diameter, spacing = bar_space_of(reinforced.given), bars.diameter_mm, float(bars.spacing_mm)
    cover = max(axis - room.half_band(size_of(on_axis)), 0.0)
    way, thicker = (0.0, None) if reinforced.has_whole_bars else on_the_way_to_thicker_bars(reinforced.given, omega)
    if way and thicker:  # otherwise the steel that cracks need would jump where the bars get thicker
        w.add("f", f"how far the steel has come toward the thicker bars {thicker}", way, "", "on the safe side")
        diameter += way * (thicker.diameter_mm - diameter)
        if level == 0 and not reinforced.given.bar_axis_m:
            axis += way * (room.covered_axis(size_of(thicker)) - axis)
            cover += way * (room.cover + room.horizontal_diameter(size_of(thicker)) - cover)
    share = pier.outer_share if shape.faces == 2 else 1.0
    steel = _MM2_PER_MM * omega * share
    height = min(2.5 * axis, depth / 3, size / 2)
    ratio = steel / height
    w.add("a", "from the face to its bars' centres", axis, "mm")
    w.add("t", "the wall's thickness" if shape.faces == 2 else "the section's depth", size, "mm")
    w.add("hc", "min(2.5·{a}, {ht}/3, {t}/2)", height, "mm", CLAUSE)
    w.add("as", "the steel on the outer face", steel, "mm²/mm")
    w.add("ρ", "{as}/{hc}", ratio, "", "EN 1992-1-1 (7.10)")
    return Zone(diameter, spacing * max(share, 1 - share) / share if share else math.inf, cover, ratio, wall)


def _of_polygon(reinforced: Reinforced, stressed: Stressed, level: int, w: Working) -> Zone:
    """The band along the neutral axis that holds the most stretched bars, and is 2.5 times as deep as they lie."""
    polygon, shape = reinforced.pier.section, reinforced.pier.shape_at(float(LEVELS[level]))
    assert polygon is not None
    edges, bars, _ = (part[min(level, len(part) - 1)] for part in stressed.sections)
    inward = np.array([stressed.cracked.slope_x[level], stressed.cracked.slope_y[level]])
    inward /= np.hypot(*inward)
    face = (edges[:, :2] @ inward).min()
    near, far = np.sort([bars[:, :2] @ inward - face, bars[:, 2:4] @ inward - face], axis=0)
    height = 2.5 * near.min()
    inside = np.clip((height - near) / (far - near + 1e-12), 0, 1)
    areas = stressed.steel_areas[level] * bars[:, 4]
    ratio = float(inside @ areas) / area_within(edges, np.array([face + height, *-inward]))
    w.add("hc", "2.5 times the depth of the most stretched bar", MM_PER_M * height, "mm", CLAUSE)
    w.add("ρ", "the steel over the concrete within hc", ratio, "", "EN 1992-1-1 (7.10)")

    per_length = MM_PER_M * ratio * height  # mm²/mm
    is_single = (bars[:, :2] == bars[:, 2:4]).all(axis=1) & (inside > 0)
    area = MM_PER_M**2 * areas[is_single].max() if is_single.any() else per_length * _SMEARED_SPACING
    diameter = math.sqrt(4 * area / math.pi)
    diameter = diameter if is_single.any() else max(diameter, _MIN_DIAMETER)
    wall = MM_PER_M * shape.geometry.area / shape.midline if shape.faces == 2 else math.inf
    if shape.faces == 2:
        w.add("t", "the walls' mean thickness", wall, "mm")
    return Zone(diameter, area / per_length, max(MM_PER_M * near.min() - diameter / 2, 0.0), ratio, wall)
