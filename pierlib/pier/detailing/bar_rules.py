"""The rules of EN 1992-1-1:2004 on bars, one function a clause. Lengths are in mm and stresses in MPa."""

import math

from pierlib.materials.en1992 import concrete_2004

MM_PER_M = 1000.0
LARGEST_LAPPED = 32  # 8.8: thicker bars are joined by couplers
WIDEST_SPACING = 400  # of a wall's bars either way, 9.6.2(3) and 9.6.3(2)
STAGGER = 1.3  # lap lengths from one lap's start to its neighbour's, 8.7.2(3)
CLOSER_LINKS = 0.6  # on their spacing, at a column's ends and laps, 9.5.3(4)
WALL_PROPORTION = 4  # a section this many times as long as it is thick is a wall, 9.6.1
LINKED_WALL_RATIO = 0.02  # with more vertical steel, a wall has a column's links, 9.6.4(1)
WALL_TIES_PER_M2 = 4  # 9.6.4(2)
_COUPLER = 1.5  # its diameter over its bar's
STEEL_DENSITY = 7850.0  # kg/m³


def area_per_metre(diameter: float, spacing: float) -> float:
    """Of a row of bars, in cm²/m."""
    return 10 * math.pi / 4 * diameter**2 / spacing


def mass_per_metre(diameter: float) -> float:
    """Of one bar, in kg/m."""
    return STEEL_DENSITY * math.pi / 4 * (diameter / MM_PER_M) ** 2


def clear_spacing(diameter: float, aggregate: float) -> float:
    """The least gap between bars, and between layers: 8.2(2)."""
    return max(diameter, aggregate + 5, 20)


def min_pitch(diameter: float, aggregate: float) -> float:
    """From centre to centre, so that there is room where the bars are joined.

    Lapped bars lie side by side, with the gap of 8.2(2) and of 8.7.2(3) to the next pair.
    """
    gap = clear_spacing(diameter, aggregate)
    if diameter > LARGEST_LAPPED:
        return _COUPLER * diameter + gap
    return 2 * diameter + max(2 * diameter, gap)


def bond_strength(diameter: float, fck: float, gamma_c: float, is_good: bool = True) -> float:
    """fbd of 8.4.2(2). Bond is good for vertical bars, and poor for horizontal ones in a deep pour."""
    fctd = 0.7 * concrete_2004(min(fck, 60)).fctm_MPa / gamma_c
    eta_1 = 1.0 if is_good else 0.7
    eta_2 = min((132 - diameter) / 100, 1.0)
    return 2.25 * eta_1 * eta_2 * fctd


def anchorage_length(diameter: float, fyd: float, fbd: float) -> float:
    """lbd of 8.4.3 and 8.4.4, for a straight bar at fyd, with no credit for cover or links."""
    return max(diameter / 4 * fyd / fbd, 10 * diameter, 100)


def lap_length(diameter: float, fyd: float, fbd: float, lapped_share: float = 1.0) -> float:
    """l0 of 8.7.3(1), where this share of the bars is lapped at one level."""
    alpha_6 = min(max(math.sqrt(lapped_share / 0.25), 1.0), 1.5)
    return max(alpha_6 * anchorage_length(diameter, fyd, fbd), 15 * diameter, 200)


def link_spacing_at_lap(diameter: float, link_diameter: float, lap: float) -> float:
    """8.7.4.1(3): from Ø20, links of one lapped bar's area lie in the lap's outer thirds."""
    return 2 / 3 * lap * (link_diameter / diameter) ** 2 if diameter >= 20 else math.inf


def min_link_diameter(diameter: float) -> float:
    """9.5.3(1), round vertical bars of this diameter."""
    return max(6, diameter / 4)


def widest_link_spacing(diameter: float, min_size: float) -> float:
    """9.5.3(3), round vertical bars of this diameter in a column of this least size."""
    return min(20 * diameter, min_size, WIDEST_SPACING)


def tie_pitch(spacing: float) -> float:
    """9.5.3(6): from one cross-tie to the next along a face, so that no bar is over 150 mm from a tied one."""
    return (2 * math.floor(150 / spacing) + 1) * spacing


def min_horizontal_steel(vertical: float, thickness: float, share: float) -> float:
    """9.6.3(1), in cm²/m on both faces of a wall, whose vertical steel is in the same unit."""
    return max(share * vertical, 0.001 * 10 * thickness)


def shift(lever_arm: float, cot_theta: float) -> float:
    """al of 9.2.1.3(2): z·cot θ/2, and no less than the d of a member without shear reinforcement."""
    return max(lever_arm * cot_theta / 2, lever_arm / 0.9)
