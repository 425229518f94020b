"""The first-order forces that a list of loads causes at a pier's base. Units are m and kN."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pierlib.pier.columns.transverse import Load


class Resultant(NamedTuple):
    """The axial force N, and the horizontal force H and the moment M in each direction, in kN and kNm."""

    N: float
    H_longitudinal: float
    M_longitudinal: float
    H_transverse: float
    M_transverse: float


def _force_and_moment(force: float, moment: float, wind: float, level: float) -> tuple[float, float]:
    """Return the first-order shear force (kN) and moment (kNm) at a cantilever's base, in one direction.

    `force` and `moment` act at the height `level`, in m. `wind`, in kN/m, acts from the base up to that height.
    """
    return force + wind * level, moment + force * level + wind * level**2 / 2


def base_resultant(loads: Iterable[Load], height: float) -> Resultant:
    """Return the first-order forces and moments at the base from all the loads, without the pier's self-weight.

    A load that has no level of its own acts at the top, `height` m above the base.
    """
    total = np.zeros(len(Resultant._fields))
    for load in loads:
        level = load.level_m or height
        along = load.longitudinal_force_kN, load.longitudinal_moment_kNm, load.longitudinal_wind_kN_m
        across = load.transverse_force_kN, load.transverse_moment_kNm, load.transverse_wind_kN_m
        total += (load.axial_load_kN, *_force_and_moment(*along, level), *_force_and_moment(*across, level))
    return Resultant(*total.tolist())
