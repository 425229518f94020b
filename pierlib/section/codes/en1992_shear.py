"""Shear by EN 1992-1-1:2004 6.2, one function a clause.

Units are m, kN and MPa; compression is positive. The arguments broadcast. `links` is Asw/s, in m² on a metre.
"""

import numpy as np

from pierlib.materials.laws import KPA_PER_MPA

Values = float | np.ndarray
LEVER_ARM = 0.9  # z/d, 6.2.3(1)
AXIAL_GAIN = 0.15  # k1, 6.2.2(1)


def size_factor(depth: Values) -> np.ndarray:
    """k of 6.2.2(1), from the effective depth."""
    return np.minimum(1 + np.sqrt(0.2 / depth), 2.0)


def steel_ratio(tension_steel: Values, width: Values, depth: Values) -> np.ndarray:
    """ρl of 6.2.2(1)."""
    return np.minimum(tension_steel / (width * depth), 0.02)


def axial_stress(load: Values, area: Values, fcd: float) -> np.ndarray:
    """σcp of 6.2.2(1)."""
    return np.minimum(load / (KPA_PER_MPA * area), 0.2 * fcd)


def concrete_stress(coefficient: float, k: Values, ratio: Values, fck: float, stress: Values) -> np.ndarray:
    """VRd,c/(bw·d) of (6.2.a), (6.2.b) and (6.3N). `coefficient` is CRd,c. Enough tension leaves none."""
    by_steel = coefficient * k * np.cbrt(100 * ratio * fck)
    least = 0.035 * k**1.5 * np.sqrt(fck)
    return np.maximum(np.maximum(by_steel, least) + AXIAL_GAIN * stress, 0.0)


def strength_reduction(fck: float) -> float:
    """ν of (6.6N), for concrete that is cracked in shear."""
    return 0.6 * (1 - fck / 250)


def unreinforced_limit(width: Values, depth: Values, strut_strength: Values) -> Values:
    """(6.5): the most that a member without shear reinforcement carries. `strut_strength` is ν·fcd."""
    return 0.5 * KPA_PER_MPA * width * depth * strut_strength


def prestress_factor(stress: Values, fcd: float) -> np.ndarray:
    """αcw of (6.11.cN), under a high mean stress. The gain that 6.2.3(3) gives at lower ones is not taken."""
    return np.clip(2.5 * (1 - stress / fcd), 1e-9, 1.0)


def link_resistance(links: Values, lever_arm: Values, fyd: float, cot_theta: Values) -> Values:
    """VRd,s of (6.8)."""
    return KPA_PER_MPA * links * lever_arm * fyd * cot_theta


def strut_resistance(width: Values, lever_arm: Values, strut_strength: Values, cot_theta: Values) -> Values:
    """VRd,max of (6.9). `strut_strength` is αcw·ν·fcd."""
    return KPA_PER_MPA * width * lever_arm * strut_strength / (cot_theta + 1 / cot_theta)


def best_cot_theta(links: Values, width: Values, fyd: float, strut_strength: Values, flattest: float) -> np.ndarray:
    """That at which (6.8) and (6.9) are equal, within the limits of (6.7N)."""
    return np.sqrt(np.clip(width * strut_strength / (links * fyd) - 1, 1.0, flattest**2))


def needed_links(
    shear: Values, width: Values, lever_arm: Values, fyd: float, strut_strength: Values, flattest: float
) -> np.ndarray:
    """The least, with the flattest strut that does not crush. If every strut does, the most that are of use."""
    steepest = strut_resistance(width, lever_arm, strut_strength, 1.0)
    carried = np.clip(shear, 1e-9 * steepest, steepest)
    reserve = steepest / carried
    cot_theta = np.minimum(reserve + np.sqrt(reserve**2 - 1), flattest)
    return carried / link_resistance(1.0, lever_arm, fyd, cot_theta)


def min_link_ratio(fck: float, fyk: float) -> float:
    """ρw,min of (9.5N)."""
    return float(0.08 * np.sqrt(fck) / fyk)
