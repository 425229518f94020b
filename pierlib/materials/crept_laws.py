"""Creep, taken into account by stretching the concrete's stress-strain law (EN 1992-1-1 5.8.6(4))."""

import numpy as np

from pierlib.materials.laws import CONCRETE, LO, PEAK, STIFFENED, UNIFORM, UPPER, Laws

# The power of the stretch by which each column of the table is multiplied: LO, HI, ORIGIN, C0, C1, C2, S1, S2, S3.
_POWERS = np.array([1, 1, 1, 0, -1, -2, 1, 2, 3])


def crept(laws: Laws, effective_creep: float) -> Laws:
    """Return the stress-strain laws with every strain of the concrete multiplied by 1 + φef (EN 1992-1-1 5.8.6(4)).

    This allows for creep. The tensile strains and the strain limits are stretched too, and the steel is unchanged.
    """
    stretch = 1 + effective_creep
    table, bounds = laws.table.copy(), laws.bounds.copy()
    law_of_row = np.cumsum(table[:, LO] == -np.inf) - 1
    table[(law_of_row == CONCRETE) | (law_of_row == STIFFENED)] *= stretch ** _POWERS.astype(float)
    for law in (CONCRETE, STIFFENED):
        bounds[law, [UPPER, PEAK, UNIFORM]] *= stretch
    return Laws(table, bounds)
