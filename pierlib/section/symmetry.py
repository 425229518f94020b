"""Tests of whether a section, with its bars and tendons, is unchanged when rotated or mirrored about its centroid."""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.section.biaxial import AREA, ROLE, X0, X1, parts_of
from pierlib.section.geometry import Geometry


@cached_on_object
def is_point_symmetric(geometry: Geometry) -> bool:
    """Return whether a rotation by 180° leaves the section unchanged, so that opposite moments are resisted alike."""
    return is_unchanged(geometry, -1, -1)


def is_mirror_symmetric(geometry: Geometry) -> bool:
    """Return whether the section, with its bars and tendons, is symmetric about both the x axis and the y axis."""
    return is_unchanged(geometry, -1, 1) and is_unchanged(geometry, 1, -1)


def is_unchanged(geometry: Geometry, x: int, y: int) -> bool:
    """Return whether the section stays the same when its x and y coordinates are multiplied by these signs (±1)."""
    parts = parts_of(geometry)
    mirrored = parts * (1, x, y, x, y, 1, 1)
    return bool(np.allclose(_in_order(parts), _in_order(mirrored), rtol=0, atol=1e-8))


def _in_order(parts: np.ndarray) -> np.ndarray:
    """Return a section's parts as sorted rows, so that two sections can be compared row by row.

    A part's row is the same whichever end of the part comes first, because mirroring reverses the edges.
    """
    start, end = parts[:, X0:X1], parts[:, X1:AREA]
    run = end - start
    rows = np.column_stack([parts[:, ROLE], start + end, run**2, run.prod(axis=1), parts[:, AREA:]])
    keys = (rows + np.pi * 1e-8).round(7)  # the shift keeps round figures away from the rounding's ties
    return rows[np.lexsort(keys.T)]
