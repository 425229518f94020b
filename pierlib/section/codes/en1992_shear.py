"""The shear resistance of EN 1992-1-1:2004 6.2, with one function for each clause.

Units are m, kN and MPa, and compression is positive. The arguments broadcast.
`links` is the shear reinforcement Asw/s, in m² per metre of height.
"""

import numpy as np

from pierlib.materials.laws import KPA_PER_MPA

Values = float | np.ndarray
LEVER_ARM = 0.9  # z/d, 6.2.3(1)
AXIAL_GAIN = 0.15  # k1, 6.2.2(1)


def size_factor(depth: Values) -> np.ndarray:
    """Return the size factor k = 1 + √(0.2/d) ≤ 2 of VRd,c, for an effective depth d in m (EN 1992-1-1 6.2.2(1))."""
    return np.minimum(1 + np.sqrt(0.2 / depth), 2.0)


def steel_ratio(tension_steel: Values, width: Values, depth: Values) -> np.ndarray:
    """Return the ratio of tension reinforcement that counts in VRd,c, ρl = Asl/(bw·d) ≤ 0.02 (EN 1992-1-1 6.2.2(1))."""
    return np.minimum(tension_steel / (width * depth), 0.02)


def axial_stress(load: Values, area: Values, fcd: float) -> np.ndarray:
    """Return the axial stress that counts in VRd,c, σcp = NEd/Ac ≤ 0.2·fcd, in MPa (EN 1992-1-1 6.2.2(1))."""
    return np.minimum(load / (KPA_PER_MPA * area), 0.2 * fcd)


def concrete_stress(coefficient: float, k: Values, ratio: Values, fck: float, stress: Values) -> np.ndarray:
    """Return VRd,c/(bw·d) in MPa: the shear stress that is resisted without shear reinforcement.

    The formulas are EN 1992-1-1 (6.2.a), (6.2.b) and (6.3N). `coefficient` is CRd,c, `ratio` is ρl and `stress` is σcp.
    A large axial tension brings the result down to zero.
    """
    by_steel = coefficient * k * np.cbrt(100 * ratio * fck)
    v_min = 0.035 * k**1.5 * np.sqrt(fck)
    return np.maximum(np.maximum(by_steel, v_min) + AXIAL_GAIN * stress, 0.0)


def strength_reduction(fck: float) -> float:
    """Return ν, the factor on the strength of concrete that is cracked in shear (EN 1992-1-1 (6.6N)). fck is in MPa."""
    return 0.6 * (1 - fck / 250)


def unreinforced_limit(width: Values, depth: Values, strut_strength: Values) -> Values:
    """Return the upper limit on the shear in a member without shear reinforcement, in kN (EN 1992-1-1 (6.5)).

    `width` is bw and `depth` is d, in m. `strut_strength` is ν·fcd, in MPa.
    """
    return 0.5 * KPA_PER_MPA * width * depth * strut_strength


def prestress_factor(stress: Values, fcd: float) -> np.ndarray:
    """Return αcw of EN 1992-1-1 (6.11.cN), which lowers the struts' strength under a high mean compressive stress.

    The result is at most 1: the increase that 6.2.3(3) allows at lower stresses is not taken.
    """
    return np.clip(2.5 * (1 - stress / fcd), 1e-9, 1.0)


def link_resistance(links: Values, lever_arm: Values, fyd: float, cot_theta: Values) -> Values:
    """Return VRd,s in kN, the shear at which the links yield (EN 1992-1-1 (6.8)). `links` is Asw/s, in m²/m."""
    return KPA_PER_MPA * links * lever_arm * fyd * cot_theta


def strut_resistance(width: Values, lever_arm: Values, strut_strength: Values, cot_theta: Values) -> Values:
    """Return VRd,max in kN, the shear at which the concrete struts crush (EN 1992-1-1 (6.9)).

    `width` is bw and `lever_arm` is z, in m. `strut_strength` is αcw·ν·fcd, in MPa.
    """
    return KPA_PER_MPA * width * lever_arm * strut_strength / (cot_theta + 1 / cot_theta)


def best_cot_theta(
    links: Values, width: Values, fyd: float, strut_strength: Values, max_cot_theta: float
) -> np.ndarray:
    """Return the cot θ of the struts that gives the highest shear resistance with the given links, Asw/s in m²/m.

    At that angle VRd,s of EN 1992-1-1 (6.8) equals VRd,max of (6.9). The result is kept within the limits of (6.7N).
    `strut_strength` is αcw·ν·fcd, in MPa.
    """
    return np.sqrt(np.clip(width * strut_strength / (links * fyd) - 1, 1.0, max_cot_theta**2))


def required_links(
    shear: Values, width: Values, lever_arm: Values, fyd: float, strut_strength: Values, max_cot_theta: float
) -> np.ndarray:
    """Return the shear reinforcement Asw/s that a shear in kN requires, in m²/m (EN 1992-1-1 6.2.3).

    The flattest strut that does not crush is taken, because it needs the fewest links.
    If the struts crush at every angle, the result is the amount for VRd,max at 45°, beyond which links do not help.
    `strut_strength` is αcw·ν·fcd, in MPa.
    """
    max_shear = strut_resistance(width, lever_arm, strut_strength, 1.0)
    carried = np.clip(shear, 1e-9 * max_shear, max_shear)
    reserve = max_shear / carried
    cot_theta = np.minimum(reserve + np.sqrt(reserve**2 - 1), max_cot_theta)
    return carried / link_resistance(1.0, lever_arm, fyd, cot_theta)


def min_link_ratio(fck: float, fyk: float) -> float:
    """Return the minimum ratio of shear reinforcement, ρw,min (EN 1992-1-1 (9.5N)). The strengths are in MPa."""
    return float(0.08 * np.sqrt(fck) / fyk)
