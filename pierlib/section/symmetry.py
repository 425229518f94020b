"""Whether a section, with its bars and tendons, is the same when turned or mirrored about its centroid."""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.section.biaxial import AREA, ROLE, X0, X1, parts_of
from pierlib.section.geometry import Geometry


@cached_on_object
def is_point_symmetric(geometry: Geometry) -> bool:
    """Whether half a turn leaves it as it was, so that it resists alike in opposite senses."""
    return is_unchanged(geometry, -1, -1)


def is_mirror_symmetric(geometry: Geometry) -> bool:
    """About both axes."""
    return is_unchanged(geometry, -1, 1) and is_unchanged(geometry, 1, -1)


def is_unchanged(geometry: Geometry, x: int, y: int) -> bool:
    """Whether multiplying the coordinates by these signs brings every part onto its like."""
    parts = parts_of(geometry)
    mirrored = parts * (1, x, y, x, y, 1, 1)
    return bool(np.allclose(_in_order(parts), _in_order(mirrored), rtol=0, atol=1e-8))


def _in_order(parts: np.ndarray) -> np.ndarray:
    """A sorted row for each part, which is the same whichever end of the part comes first."""
    start, end = parts[:, X0:X1], parts[:, X1:AREA]
    run = end - start
    rows = np.column_stack([parts[:, ROLE], start + end, run**2, run.prod(axis=1), parts[:, AREA:]])
    keys = (rows + np.pi * 1e-8).round(7)  # the shift keeps round figures off the steps of the rounding
    return rows[np.lexsort(keys.T)]
