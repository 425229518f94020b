"""A column's shear resistance by ATC-32, which chapter 27 of the Bridge Engineering Handbook takes for AASHTO piers.

Units are m, kN and MPa, and compression is positive. The arguments broadcast.
The constants are those of ATC-32, converted from psi: 2·√f'c, 2000, 500 and 8·√f'c. The handbook misprints them.
"""

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA

CLAUSE = "ATC-32"
PHI_SHEAR = 0.85
HINGE_DEPTHS = 1.5  # the plastic hinge reaches this many section depths from the base
_COMPRESSION_STRESS, _TENSION_STRESS = 13.8, 3.45  # MPa; the b of `concrete_shear`


def is_in_hinge(height: ArrayLike, depth: ArrayLike) -> np.ndarray:
    """Return whether a height in m above the base lies in the plastic hinge, where the concrete resists less shear.

    `depth` is the section's depth in the direction of the shear, in m.
    """
    return np.less_equal(height, np.multiply(HINGE_DEPTHS, depth))


def solid_shear_area(gross_area: ArrayLike) -> np.ndarray:
    """Return the effective shear area of a solid section, Ae = 0.8·Ag, in m² (ATC-32)."""
    return np.multiply(0.8, gross_area)


def hollow_shear_area(web_width: ArrayLike, effective_depth: ArrayLike) -> np.ndarray:
    """Return the effective shear area of a hollow section, Ae = bw·d, in m².

    `web_width` is the total thickness of the walls that lie along the shear.
    """
    return np.multiply(web_width, effective_depth)


def concrete_shear(
    fc: ArrayLike, load: ArrayLike, gross_area: ArrayLike, shear_area: ArrayLike, in_hinge: ArrayLike
) -> np.ndarray:
    """Return the concrete's shear resistance Vc = 0.165·(a + σ/b)·√f'c·Ae ≥ 0, in kN (ATC-32).

    σ = Nu/Ag is the mean axial stress, with compression positive.
    a is 1, or 0.5 in a plastic hinge. b is 13.8 MPa in compression and 3.45 MPa in tension.
    """
    stress = np.divide(load, gross_area) / KPA_PER_MPA
    a = np.where(in_hinge, 0.5, 1.0)
    b = np.where(stress >= 0, _COMPRESSION_STRESS, _TENSION_STRESS)
    strength = 0.165 * np.maximum(a + stress / b, 0.0) * np.sqrt(fc)
    return KPA_PER_MPA * np.multiply(strength, shear_area)


def tie_shear(leg_area: ArrayLike, fyh: ArrayLike, effective_depth: ArrayLike, spacing: ArrayLike) -> np.ndarray:
    """Return the shear resistance of ties, Vs = Av·fyh·d/s, in kN (ATC-32).

    `leg_area` is Av in m²: the area of all the legs of one set of ties that lie along the shear.
    """
    return KPA_PER_MPA * np.multiply(leg_area, fyh) * np.divide(effective_depth, spacing)


def spiral_shear(bar_area: ArrayLike, fyh: ArrayLike, spiral_diameter: ArrayLike, pitch: ArrayLike) -> np.ndarray:
    """Return the shear resistance of a spiral or of round hoops, Vs = π·Ah·fyh·D′/(2·s), in kN (ATC-32).

    `bar_area` is Ah, the area of one bar in m². `spiral_diameter` is D′, measured to the centre of that bar.
    """
    return KPA_PER_MPA * np.pi / 2 * np.multiply(bar_area, fyh) * np.divide(spiral_diameter, pitch)


def max_steel_shear(fc: ArrayLike, shear_area: ArrayLike) -> np.ndarray:
    """Return the upper limit on the reinforcement's shear resistance Vs, 0.66·√f'c·Ae, in kN (ATC-32).

    Beyond this limit the concrete struts crush, so more reinforcement does not help.
    """
    return KPA_PER_MPA * 0.66 * np.multiply(np.sqrt(fc), shear_area)


def shear_resistance(concrete: ArrayLike, steel: ArrayLike, fc: ArrayLike, shear_area: ArrayLike) -> np.ndarray:
    """Return the factored shear resistance φ·(Vc + Vs) in kN, with Vs limited to `max_steel_shear` (ATC-32).

    `concrete` is Vc and `steel` is Vs, both in kN.
    """
    return PHI_SHEAR * (concrete + np.minimum(steel, max_steel_shear(fc, shear_area)))


def required_steel_shear(shear: ArrayLike, concrete: ArrayLike) -> np.ndarray:
    """Return the shear that the reinforcement must resist, Vs = Vu/φ − Vc ≥ 0, in kN (ATC-32).

    `shear` is the factored shear Vu and `concrete` is Vc. The result may exceed `max_steel_shear`.
    """
    return np.maximum(np.subtract(np.abs(shear) / PHI_SHEAR, concrete), 0.0)
