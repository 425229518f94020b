"""The resistance in a direction, found by rotating the neutral axis through a full turn. Units are m and kN.

Near an axial limit, the contour of an unsymmetric section's failure moments does not enclose zero.
The quick search of `biaxial.resistances` may then miss the contour, and this slower search takes over.
"""

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.materials.laws import Laws
from pierlib.section.biaxial import facing, resultants
from pierlib.section.failure import failure_point
from pierlib.status import OK

_ANGLES = 72  # steps of the neutral axis in a full turn
_SUBDIVISIONS, _REFINEMENTS = 4, 5  # the step that holds the result is split into 4, and this is done 5 times


@kernel
def _failure_moment(
    table: np.ndarray, bounds: np.ndarray, parts: np.ndarray, steel_area: float, load: float, angle: float,
    strips: np.ndarray, rows: np.ndarray,
) -> tuple[float, float]:  # fmt: skip
    """Return the transverse and longitudinal failure moments in kNm, when the side at `angle` is compressed.

    This is one point of the section's biaxial contour under the axial load. Both are NaN if there is no failure point.
    `strips` and `rows` are work arrays.
    """
    status, _, state = failure_point(facing(table, bounds, parts, steel_area, angle, strips, rows), load)
    if status != OK:
        return np.nan, np.nan
    kx, ky = state.curvature * np.cos(angle), state.curvature * np.sin(angle)
    return resultants(table, parts, rows, steel_area, state.strain, kx, ky)[1:3]


@compiled
def _failure_moments(
    table: np.ndarray, bounds: np.ndarray, parts: np.ndarray, steel_area: float, load: float, angles: np.ndarray
) -> np.ndarray:
    """Return a (transverse, longitudinal) row of failure moments in kNm for each angle of the compressed side.

    The rows are points of the section's biaxial contour under the axial load, and are NaN where there is none.
    """
    strips, rows = np.empty((len(parts), 8)), np.empty((len(parts), 2), np.uint64)
    moments = np.empty((len(angles), 2))
    for i in range(len(angles)):
        moments[i, 0], moments[i, 1] = _failure_moment(table, bounds, parts, steel_area, load, angles[i], strips, rows)
    return moments


def swept_resistances(
    laws: Laws, parts: np.ndarray, steel_area: float, load: float, directions: np.ndarray
) -> np.ndarray:
    """Return the largest failure moment in each direction under one axial load, in kNm, or NaN if there is none.

    The complete contour of failure moments is computed, and then refined where it crosses the line of each direction.
    This is slow, but it also finds a contour that does not enclose zero. Directions are in radians.
    """
    full_turn = np.linspace(0, 2 * np.pi, _ANGLES + 1)
    contour = _failure_moments(*laws, parts, steel_area, load, full_turn)
    resistances = np.full(len(directions), np.nan)
    for i, direction in enumerate(directions):
        angles, moments = full_turn, contour
        for _ in range(_REFINEMENTS):
            if (crossing := _last_crossing(moments, direction)) is None:
                break
            chord, resistances[i] = crossing
            angles = np.linspace(angles[chord], angles[chord + 1], _SUBDIVISIONS + 1)
            moments = _failure_moments(*laws, parts, steel_area, load, angles)
    return resistances


def _last_crossing(moments: np.ndarray, direction: float) -> tuple[int, float] | None:
    """Return the chord of a contour that crosses a direction's line farthest out, and the moment at that crossing.

    `moments` holds the contour's points, and the chord is given by the index of its first point.
    A chord lies inside a convex contour, so the moment is on the safe side. The result is None if no chord crosses.
    """
    along = moments @ (np.cos(direction), np.sin(direction))
    across = moments @ (-np.sin(direction), np.cos(direction))
    chords = np.flatnonzero(across[:-1] * across[1:] < 0)
    if not len(chords):
        return None
    share = across[chords] / (across[chords] - across[chords + 1])
    crossings = along[chords] + share * (along[chords + 1] - along[chords])
    return int(chords[crossings.argmax()]), float(crossings.max())
