"""Horizontal bars: the diameter that the vertical ones leave room for, and the spacing that gives an amount.

An amount is in cm² on a metre of the height, for both faces of a wall, or both legs of a solid section's hoop.
"""

import math
from typing import NamedTuple

from pierlib.caching import cached
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import bearing
from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bar_rules import MM_PER_M, area_per_metre
from pierlib.pier.detailing.shaft import Shaft, Sizes
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.codes import aashto_confinement

_DIAMETERS = (12, 16, 20, 25, 32)
_SPACINGS = (300, 275, 250, 225, 200, 175, 150, 125, 110, 100, 90, 80, 75)
_EASY_SPACING = 100  # mm; the diameter is chosen so that the forces which are known in advance need no closer bars
_USUAL_TIE_PITCH = 0.15  # m


class Horizontal(NamedTuple):
    """On each face. Where single bars would lie too close, two are bundled, one on top of the other."""

    diameter_mm: float
    spacing_mm: float
    bundled: int = 1

    @property
    def cm2_m(self) -> float:
        return 2 * self.bundled * area_per_metre(self.diameter_mm, self.spacing_mm)

    def __str__(self) -> str:
        return f"{'pairs of ' if self.bundled > 1 else ''}Ø{self.diameter_mm:g}/{self.spacing_mm:.0f}"


@cached
def _choices(diameter: float, widest: float, aggregate: float) -> dict[float, Horizontal]:
    """By their rising amount."""
    gap = bar_rules.clear_spacing(diameter, aggregate)
    first = Horizontal(diameter, min(_SPACINGS[0], widest))
    found = {first.cm2_m: first}
    for bundled in (1, 2):
        for spacing in _SPACINGS:
            bars = Horizontal(diameter, spacing, bundled)
            if bundled * diameter + gap <= spacing <= widest and bars.cm2_m > max(found):
                found[bars.cm2_m] = bars
    return found


def lightest(diameter: float, amount: float, widest: float, aggregate: float) -> Horizontal:
    """Those that give an amount, no more than `widest` mm apart; or the most that can be built, if none do."""
    possible = _choices(diameter, widest, aggregate)
    return possible[next((given for given in possible if given >= amount), max(possible))]


def core_area(shaft: Shaft, sizes: Sizes, cover: float) -> float:
    """To the outside of the horizontal bars, in m². The cover is in m."""
    corners = 0.0 if shaft.is_hollow else (math.pi if shaft.is_round else 4) * cover**2
    return max(sizes.area - cover * sum(sizes.perimeters) + corners, 0.01 * sizes.area)


def _for_known_shear(pier: Pier, shaft: Shaft) -> float:
    """A rough amount, from friction, braking and wind, with z = 0.7·h and cot θ = 2."""
    friction = bearing.friction(pier) * pier.design_load_kN if pier.bearing == "sliding" else 0.0
    along = max(friction, abs(pier.longitudinal_force_kN)) / shaft.top.depth
    across = pier.largest_transverse_force / shaft.top.width
    walls = 2 if shaft.is_hollow else 1
    return max(along, across) / (walls * 0.7 * 2 * KPA_PER_MPA * pier.material.fyd * M2_PER_CM2)


def _for_confinement(pier: Pier, shaft: Shaft) -> float:
    """A rough amount for AASHTO's plastic hinge."""
    base, material = shaft.base, pier.material
    areas = base.area, core_area(shaft, base, pier.cover_mm / MM_PER_M)
    rest = material.fck, material.fyk, pier.design_load_kN
    if shaft.is_round and not shaft.is_hollow:
        ratio = aashto_confinement.min_hinge_spiral_ratio(*areas, *rest, 0.01)
        return float(ratio) * (base.width - 2 * pier.cover_mm / MM_PER_M) / 2 / M2_PER_CM2
    return 2 * float(aashto_confinement.min_hinge_tie_area(1.0, _USUAL_TIE_PITCH, *areas, *rest)) / M2_PER_CM2


def diameter_for_forces(pier: Pier, shaft: Shaft) -> float:
    """In mm. It is settled before any analysis, since it decides where the vertical bars lie."""
    amount = _for_known_shear(pier, shaft)
    if pier.transverse_code == "aashto_1994":
        amount = max(amount, _for_confinement(pier, shaft))
    slim = [d for d in _DIAMETERS if d <= max(MM_PER_M * shaft.thinnest / 15, _DIAMETERS[0])]
    estimated = next((d for d in slim if Horizontal(d, _EASY_SPACING).cm2_m >= amount), slim[-1])
    given = pier.horizontal_cm2_m or 0.0
    holding = (d for d in _DIAMETERS if d >= estimated and Horizontal(d, _SPACINGS[-1], 2).cm2_m >= given - 0.1)
    return next(holding, _DIAMETERS[-1])


def diameter_for_bars(shaft: Shaft, vertical_diameter: float, layers: int) -> float:
    """In mm: enough for 9.5.3(1), and in a wall for its share of the vertical steel (9.6.3)."""
    if shaft.has_walls and layers > 1:
        return 20 if layers == 2 else 25
    return 12 if vertical_diameter <= 26 else 16
