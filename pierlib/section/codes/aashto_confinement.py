"""The least confining steel of a column, by AASHTO LRFD 1994 and ATC-32 (Bridge Engineering Handbook, chapter 27).

Units are m, kN and MPa; compression is positive. The arguments broadcast. A core is measured to the outside of its
spiral or ties.
"""

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA

MAX_TIE_SPACING = 0.1  # m, in a plastic hinge


def spiral_ratio(bar_area: ArrayLike, core_diameter: ArrayLike, pitch: ArrayLike) -> np.ndarray:
    """ρs = 4·Ah/(Dc·s): the volume of a spiral over that of its core."""
    return np.multiply(4, bar_area) / np.multiply(core_diameter, pitch)


def min_spiral_ratio(gross_area: ArrayLike, core_area: ArrayLike, fc: ArrayLike, fyh: ArrayLike) -> np.ndarray:
    """ρs ≥ 0.45·(Ag/Ac − 1)·f'c/fyh, at any level: the spiral makes up for the cover once that has spalled."""
    return 0.45 * (np.divide(gross_area, core_area) - 1) * np.divide(fc, fyh)


def axial_load_factor(load: ArrayLike, gross_area: ArrayLike, fc: ArrayLike) -> np.ndarray:
    """p = 0.5 + 1.25·Pu/(Ag·f'c) ≥ 1."""
    stress = np.divide(load, gross_area) / KPA_PER_MPA
    return np.maximum(0.5 + 1.25 * np.divide(stress, fc), 1.0)


def min_hinge_spiral_ratio(
    gross_area: ArrayLike, core_area: ArrayLike, fc: ArrayLike, fyh: ArrayLike, load: ArrayLike, steel_ratio: ArrayLike
) -> np.ndarray:
    """In a plastic hinge: ρs ≥ 0.16·p·f'c/fyh + 0.13·(ρl − 0.01), and not under `min_spiral_ratio`.

    `steel_ratio` is ρl, of the vertical bars. Its term counts only over 1 %.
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
    """In a plastic hinge: Ash ≥ a·hc·(f'c/fyh)·max(0.30·(Ag/Ac − 1), 0.12·p), in m².

    Ash is all the legs of one set that cross the core's width hc. The spacing a is at most MAX_TIE_SPACING.
    """
    for_cover = 0.30 * (np.divide(gross_area, core_area) - 1)
    for_load = 0.12 * axial_load_factor(load, gross_area, fc)
    return np.multiply(spacing, core_width) * np.divide(fc, fyh) * np.maximum(for_cover, for_load)
