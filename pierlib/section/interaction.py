"""A section's interaction diagrams and moment-curvature curves. Units are m and kN."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pierlib.materials.laws import Laws
from pierlib.section.failure import MODES
from pierlib.section.geometry import Geometry
from pierlib.section.moment_curvature import moment_curvature
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE, Resistance
from pierlib.status import NAMES, OK

DIRECTIONS = {"longitudinal": LONGITUDINAL, "transverse": TRANSVERSE}
_LOADS, _ANGLES, _POINTS = 81, 72, 60  # the points of an N–M diagram, a biaxial contour and a moment-curvature curve


class Bending(NamedTuple):
    """A moment-curvature curve, with the yield point (y) and the failure point (u) of its bilinear diagram.

    Curvatures and moments are negative for bending in the negative sense. The field names are JSON keys.
    """

    N_kN: float
    direction: str
    status: str
    failure: str | None
    chi_y_per_m: float
    M_y_kNm: float
    chi_u_per_m: float
    M_u_kNm: float
    chi_per_m: np.ndarray
    M_kNm: np.ndarray


def interaction(section: Resistance) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Return the N–M interaction diagrams: the axial loads in kN, and for each direction the failure moments in kNm.

    The loads run from the resistance in tension to that in compression.
    Each direction has a row of maximum moments and a row of minimum moments, which are NaN where there is none.
    """
    tension, compression = section.axial_limits()
    # The loads are closer together toward the ends. They stop just inside the limits, where no curvature is possible.
    shares = np.clip((1 - np.cos(np.linspace(0, np.pi, _LOADS))) / 2, 1e-5, 1 - 1e-5)
    loads = tension + shares * (compression - tension)
    moments = {}
    for name, direction in DIRECTIONS.items():
        positive, negative = section.in_both_senses(loads, direction)
        moments[name] = np.array([positive, -negative])
    return loads, moments


def contour(section: Resistance, load: float) -> np.ndarray:
    """Return the biaxial interaction diagram under an axial load in kN, as a closed curve of failure moments in kNm.

    The first row holds the transverse moments and the second row the longitudinal moments.
    A point is NaN if, in its direction, the section carries the load only together with a moment, or not at all.
    """
    positive, negative = section.in_both_senses(load, (TRANSVERSE, LONGITUDINAL))
    across, along = np.nan_to_num(positive + negative, nan=1.0)
    even_angles = np.linspace(0, np.pi, _ANGLES // 2, endpoint=False)
    angles = np.arctan2(
        along * np.sin(even_angles), across * np.cos(even_angles)
    )  # spreads the points evenly on an elongated contour
    positive, negative = section.in_both_senses(load, angles)
    is_carried = (positive > 0) & (negative > 0)
    unit_vectors = np.where(is_carried, np.array([np.cos(angles), np.sin(angles)]).round(15), np.nan)
    return np.hstack([positive * unit_vectors, -negative * unit_vectors, (positive * unit_vectors)[:, :1]]) + 0.0


def bending(layouts: Sequence[Geometry], laws: Laws, steel_area: float, load: float) -> list[Bending]:
    """Return the longitudinal and the transverse moment-curvature curves under an axial load in kN.

    The neutral axis is held at right angles to each direction. Each curve is that of the weakest layout of the bars.
    The curve in the negative sense is included only where it ends at another point than the positive curve.
    """
    curves = []
    for name in DIRECTIONS:
        positive, negative = (_curve_of_weakest_layout(layouts, laws, steel_area, load, name, sign) for sign in (1, -1))
        ends = [(curve.chi_u_per_m, curve.M_u_kNm) for curve in (positive, negative)]
        is_alike = np.allclose(ends[0], np.negative(ends[1]), rtol=1e-5, atol=0, equal_nan=True)
        curves += [positive] if is_alike else [positive, negative]
    return curves


def _curve_of_weakest_layout(
    layouts: Sequence[Geometry], laws: Laws, steel_area: float, load: float, name: str, sign: int
) -> Bending:
    """Return the moment-curvature curve of the layout of bars that has the lowest failure moment, or has no curve.

    `name` is a key of DIRECTIONS, and `sign` is 1 or −1 for the sense of bending.
    The section is rotated so that the compressed side faces +y, as the uniaxial solver needs.
    """
    rotation = LONGITUDINAL - DIRECTIONS[name] + (0.0 if sign > 0 else np.pi)
    curves = [moment_curvature(layout.turned(rotation), laws, steel_area, load, _POINTS) for layout in layouts]
    curvatures, moments, diagram = curves[int(np.argmin([curve.diagram.failure_moment for curve in curves]))]
    status = NAMES[int(diagram.status)]
    if diagram.status != OK:
        return Bending(load, name, status, None, np.nan, np.nan, np.nan, np.nan, np.empty(0), np.empty(0))
    return Bending(
        N_kN=load,
        direction=name,
        status=status,
        failure=MODES[int(diagram.mode)],
        chi_y_per_m=sign * float(diagram.yield_curvature),
        M_y_kNm=sign * float(diagram.yield_moment),
        chi_u_per_m=sign * float(diagram.failure_curvature),
        M_u_kNm=sign * float(diagram.failure_moment),
        chi_per_m=sign * curvatures,
        M_kNm=sign * moments,
    )
