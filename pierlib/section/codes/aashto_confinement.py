"""A column's minimum confining reinforcement by AASHTO LRFD 1994 and ATC-32 (Bridge Engineering Handbook, ch. 27).

Units are m, kN and MPa, and compression is positive. The arguments broadcast.
A core is measured to the outside of its spiral or ties. fyh is the yield strength of the spiral or ties.
A spiral's volumetric ratio, ρs = 4·Ah/(Dc·s), is its volume over that of the core.
"""

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA

MAX_TIE_SPACING = 0.1  # m, in a plastic hinge


def min_spiral_ratio(gross_area: ArrayLike, core_area: ArrayLike, fc: ArrayLike, fyh: ArrayLike) -> np.ndarray:
    """Return AASHTO's minimum volumetric ratio of a spiral at any height of a column, ρs = 0.45·(Ag/Ac − 1)·f'c/fyh.

    With this ratio, the confined core makes up for the cover once the cover has spalled.
    """
    return 0.45 * (np.divide(gross_area, core_area) - 1) * np.divide(fc, fyh)


def axial_load_factor(load: ArrayLike, gross_area: ArrayLike, fc: ArrayLike) -> np.ndarray:
    """Return p = 0.5 + 1.25·Pu/(Ag·f'c) ≥ 1, by which a high axial load in kN raises a plastic hinge's confinement."""
    stress = np.divide(load, gross_area) / KPA_PER_MPA
    return np.maximum(0.5 + 1.25 * np.divide(stress, fc), 1.0)


def min_hinge_spiral_ratio(
    gross_area: ArrayLike, core_area: ArrayLike, fc: ArrayLike, fyh: ArrayLike, load: ArrayLike, steel_ratio: ArrayLike
) -> np.ndarray:
    """Return the minimum volumetric ratio of a spiral in a plastic hinge, ρs = 0.16·p·f'c/fyh + 0.13·(ρl − 0.01).

    p is `axial_load_factor`. `steel_ratio` is ρl, the ratio of the vertical bars, and its term counts only over 1 %.
    The result is never less than `min_spiral_ratio`, which applies at any height.
    """
    for_concrete = 0.16 * axial_load_factor(load, gross_area, fc) * np.divide(fc, fyh)
    for_bars = 0.13 * np.maximum(np.subtract(steel_ratio, 0.01), 0.0)
    return np.maximum(for_concrete + for_bars, min_spiral_ratio(gross_area, core_area, fc, fyh))


def min_hinge_tie_area(
    spacing: ArrayLike,
    core_width: ArrayLike,
    gross_area: ArrayLike,
    core_area: ArrayLike,
    fc: ArrayLike,
    fyh: ArrayLike,
    load: ArrayLike,
) -> np.ndarray:
    """Return the minimum area of ties in a plastic hinge, Ash = a·hc·(f'c/fyh)·max(0.30·(Ag/Ac − 1), 0.12·p), in m².

    Ash is the area of all the legs of one set of ties that cross the core's width hc. p is `axial_load_factor`.
    The vertical spacing a of the sets may be at most MAX_TIE_SPACING.
    """
    for_cover = 0.30 * (np.divide(gross_area, core_area) - 1)
    for_load = 0.12 * axial_load_factor(load, gross_area, fc)
    return np.multiply(spacing, core_width) * np.divide(fc, fyh) * np.maximum(for_cover, for_load)
