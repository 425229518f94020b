"""The detailing rules of EN 1992-1-1:2004, one function for each clause. Lengths are in mm and stresses in MPa."""

import math

from pierlib.materials.en1992 import concrete_2004

MM_PER_M = 1000.0
LARGEST_LAPPED = 32  # 8.8: thicker bars are joined by couplers
WIDEST_SPACING = 400  # of a wall's vertical and horizontal bars, 9.6.2(3) and 9.6.3(2)
STAGGER = 1.3  # lap lengths from one lap's start to its neighbour's, 8.7.2(3)
CLOSER_LINKS = 0.6  # the factor on the links' spacing at a column's ends and laps, 9.5.3(4)
WALL_PROPORTION = 4  # a section this many times as long as it is thick is a wall, 9.6.1
LINKED_WALL_RATIO = 0.02  # above this ratio of vertical reinforcement, a wall needs a column's links, 9.6.4(1)
WALL_TIES_PER_M2 = 4  # 9.6.4(2)
_COUPLER_DIAMETER_RATIO = 1.5  # a coupler's diameter divided by its bar's
STEEL_DENSITY = 7850.0  # kg/m³


def area_per_metre(diameter: float, spacing: float) -> float:
    """Return the area of a row of bars in cm²/m, from their diameter and spacing in mm."""
    return 10 * math.pi / 4 * diameter**2 / spacing


def mass_per_metre(diameter: float) -> float:
    """Return the mass of one bar in kg/m, from its diameter in mm."""
    return STEEL_DENSITY * math.pi / 4 * (diameter / MM_PER_M) ** 2


def clear_spacing(diameter: float, aggregate: float) -> float:
    """Return the minimum clear distance between bars, and between layers, in mm (EN 1992-1-1 8.2(2)).

    `aggregate` is the maximum size of the aggregate, in mm.
    """
    return max(diameter, aggregate + 5, 20)


def min_pitch(diameter: float, aggregate: float) -> float:
    """Return the minimum spacing of bars from centre to centre, in mm, that leaves space for their splices.

    Lapped bars lie side by side, with the clear distance of EN 1992-1-1 8.2(2) and 8.7.2(3) to the next pair.
    Bars that are too thick to lap need that of 8.2(2) between their couplers.
    """
    gap = clear_spacing(diameter, aggregate)
    if diameter > LARGEST_LAPPED:
        return _COUPLER_DIAMETER_RATIO * diameter + gap
    return 2 * diameter + max(2 * diameter, gap)


def bond_strength(diameter: float, fck: float, gamma_c: float, is_good: bool = True) -> float:
    """Return the design bond strength fbd, in MPa (EN 1992-1-1 8.4.2(2)).

    `is_good` is the bond condition: good for vertical bars, and poor for horizontal ones in a deep pour.
    """
    fctd = 0.7 * concrete_2004(min(fck, 60)).fctm_MPa / gamma_c
    eta_1 = 1.0 if is_good else 0.7
    eta_2 = min((132 - diameter) / 100, 1.0)
    return 2.25 * eta_1 * eta_2 * fctd


def anchorage_length(diameter: float, fyd: float, fbd: float) -> float:
    """Return the design anchorage length lbd of a straight bar at fyd, in mm (EN 1992-1-1 8.4.3 and 8.4.4).

    No reduction is taken for cover or links.
    """
    return max(diameter / 4 * fyd / fbd, 10 * diameter, 100)


def lap_length(diameter: float, fyd: float, fbd: float, lapped_share: float = 1.0) -> float:
    """Return the design lap length l0, in mm (EN 1992-1-1 8.7.3(1)).

    `lapped_share` is the share of the bars that is lapped at one level, from 0 to 1.
    """
    alpha_6 = min(max(math.sqrt(lapped_share / 0.25), 1.0), 1.5)
    return max(alpha_6 * anchorage_length(diameter, fyd, fbd), 15 * diameter, 200)


def link_spacing_at_lap(diameter: float, link_diameter: float, lap: float) -> float:
    """Return the maximum spacing of links along a lap of length `lap`, in mm (EN 1992-1-1 8.7.4.1(3)).

    From Ø20, the links in the lap's two outer thirds must have the area of one lapped bar. Thinner bars set no limit.
    """
    return 2 / 3 * lap * (link_diameter / diameter) ** 2 if diameter >= 20 else math.inf


def min_link_diameter(diameter: float) -> float:
    """Return the minimum diameter of links round vertical bars of this diameter, in mm (EN 1992-1-1 9.5.3(1))."""
    return max(6, diameter / 4)


def widest_link_spacing(diameter: float, min_size: float) -> float:
    """Return the maximum spacing of a column's links, in mm (EN 1992-1-1 9.5.3(3)).

    `diameter` is that of the vertical bars, and `min_size` is the column's smaller dimension.
    """
    return min(20 * diameter, min_size, WIDEST_SPACING)


def tie_pitch(spacing: float) -> float:
    """Return the distance between cross-ties along a face, in mm, for vertical bars at this spacing.

    No vertical bar may be more than 150 mm from a tied one (EN 1992-1-1 9.5.3(6)).
    """
    return (2 * math.floor(150 / spacing) + 1) * spacing


def min_horizontal_steel(vertical: float, thickness: float, share: float) -> float:
    """Return a wall's minimum horizontal reinforcement, in cm²/m for both faces (EN 1992-1-1 9.6.3(1)).

    It is `share` times the vertical reinforcement, also in cm²/m, and at least 0.001·Ac. The thickness is in mm.
    """
    return max(share * vertical, 0.001 * 10 * thickness)


def shift(lever_arm: float, cot_theta: float) -> float:
    """Return the shift al of the tensile force, in the unit of the lever arm z (EN 1992-1-1 9.2.1.3(2)).

    It is z·cot θ/2, and no less than d = z/0.9, which is the shift in a member without shear reinforcement.
    """
    return max(lever_arm * cot_theta / 2, lever_arm / 0.9)
