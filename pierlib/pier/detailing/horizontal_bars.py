"""The choice of horizontal bars: first their diameter, and then the spacing that provides a required area.

An area is in cm² per metre of height, for both faces of a wall, or for both legs of a solid section's hoop.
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
_PREFERRED_CLOSEST = 100  # mm; the diameter is chosen so that the estimated forces need no closer bars
_USUAL_TIE_PITCH = 0.15  # m


class Horizontal(NamedTuple):
    """The horizontal bars on each face. Where single bars would lie too close, `bundled` is 2: one on another."""

    diameter_mm: float
    spacing_mm: float
    bundled: int = 1

    @property
    def cm2_m(self) -> float:
        """Return the area provided on both faces together, in cm² per metre of height."""
        return 2 * self.bundled * area_per_metre(self.diameter_mm, self.spacing_mm)

    def __str__(self) -> str:
        """Return the bars as a drawing names them: "Ø12/200", or "pairs of Ø16/100"."""
        return f"{'pairs of ' if self.bundled > 1 else ''}Ø{self.diameter_mm:g}/{self.spacing_mm:.0f}"


@cached
def _choices(diameter: float, widest: float, aggregate: float) -> dict[float, Horizontal]:
    """Return the arrangements of horizontal bars of one diameter, keyed by their area in cm²/m, which rises.

    Single bars come first, and then pairs. All keep the minimum clear spacing, and are at most `widest` mm apart.
    """
    gap = bar_rules.clear_spacing(diameter, aggregate)
    first = Horizontal(diameter, min(_SPACINGS[0], widest))
    by_area = {first.cm2_m: first}
    for bundled in (1, 2):
        for spacing in _SPACINGS:
            bars = Horizontal(diameter, spacing, bundled)
            if bundled * diameter + gap <= spacing <= widest and bars.cm2_m > max(by_area):
                by_area[bars.cm2_m] = bars
    return by_area


def lightest(diameter: float, amount: float, widest: float, aggregate: float) -> Horizontal:
    """Return the lightest horizontal bars of this diameter that provide `amount` cm²/m, at most `widest` mm apart.

    If none provide so much, return the heaviest that can be built.
    """
    by_area = _choices(diameter, widest, aggregate)
    return by_area[next((provided for provided in by_area if provided >= amount), max(by_area))]


def core_area(shaft: Shaft, sizes: Sizes, cover: float) -> float:
    """Return the area of the confined core, measured to the outside of the horizontal bars, in m².

    The cover is in m. The result is at least 1 % of the gross area, so that it stays positive.
    """
    corners = 0.0 if shaft.is_hollow else (math.pi if shaft.is_round else 4) * cover**2
    return max(sizes.area - cover * sum(sizes.perimeters) + corners, 0.01 * sizes.area)


def _estimate_for_shear(pier: Pier, shaft: Shaft) -> float:
    """Return a rough estimate of the horizontal reinforcement that shear needs, in cm²/m.

    The shear is that known before any analysis: friction, braking and wind. The truss has z = 0.7·h and cot θ = 2.
    The estimate serves only to choose the bars' diameter.
    """
    friction = bearing.friction(pier) * pier.design_load_kN if pier.bearing == "sliding" else 0.0
    along = max(friction, abs(pier.longitudinal_force_kN)) / shaft.top.depth
    across = pier.largest_transverse_force / shaft.top.width
    walls = 2 if shaft.is_hollow else 1
    return max(along, across) / (walls * 0.7 * 2 * KPA_PER_MPA * pier.material.fyd * M2_PER_CM2)


def _estimate_for_confinement(pier: Pier, shaft: Shaft) -> float:
    """Return a rough estimate of the horizontal reinforcement that confines AASHTO's plastic hinge, in cm²/m.

    A solid circle takes the rule for spirals, and any other section the rule for ties.
    The estimate serves only to choose the bars' diameter.
    """
    base, material = shaft.base, pier.material
    areas = base.area, core_area(shaft, base, pier.cover_mm / MM_PER_M)
    strengths_and_load = material.fck, material.fyk, pier.design_load_kN
    if shaft.is_round and not shaft.is_hollow:
        ratio = aashto_confinement.min_hinge_spiral_ratio(*areas, *strengths_and_load, 0.01)
        return float(ratio) * (base.width - 2 * pier.cover_mm / MM_PER_M) / 2 / M2_PER_CM2
    return (
        2
        * float(aashto_confinement.min_hinge_tie_area(1.0, _USUAL_TIE_PITCH, *areas, *strengths_and_load))
        / M2_PER_CM2
    )


def diameter_for_forces(pier: Pier, shaft: Shaft) -> float:
    """Return the diameter of horizontal bars, in mm, for the estimated shear and confinement.

    It is settled before any analysis, since it decides where the vertical bars lie.
    Above Ø12 it is kept within a fifteenth of the thickness, unless a given horizontal reinforcement needs more.
    """
    amount = _estimate_for_shear(pier, shaft)
    if pier.transverse_code == "aashto_1994":
        amount = max(amount, _estimate_for_confinement(pier, shaft))
    thin_enough = [d for d in _DIAMETERS if d <= max(MM_PER_M * shaft.thinnest / 15, _DIAMETERS[0])]
    estimated = next((d for d in thin_enough if Horizontal(d, _PREFERRED_CLOSEST).cm2_m >= amount), thin_enough[-1])
    given = pier.horizontal_cm2_m or 0.0
    thick_enough = (d for d in _DIAMETERS if d >= estimated and Horizontal(d, _SPACINGS[-1], 2).cm2_m >= given - 0.1)
    return next(thick_enough, _DIAMETERS[-1])


def diameter_for_bars(shaft: Shaft, vertical_diameter: float, layers: int) -> float:
    """Return the diameter of horizontal bars, in mm, that the vertical bars call for.

    It is enough for links (EN 1992-1-1 9.5.3(1)), and in a wall for the share of the vertical reinforcement (9.6.3).
    """
    if shaft.has_walls and layers > 1:
        return 20 if layers == 2 else 25
    return 12 if vertical_diameter <= 26 else 16
