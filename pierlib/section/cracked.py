"""Elastic stresses in a section under N and both moments, whole and cracked. Units are m, MN and MPa.

The stress in concrete is a plane, p0 + p1·x + p2·y, with compression positive. Bars carry the modular ratio times it.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel

_MAX_ITERATIONS = 60
_WHOLE = np.array([1.0, 0.0, 0.0])  # a plane that compresses everything


class Stresses(NamedTuple):
    """Each is over the sections, and NaN where no equilibrium was found."""

    concrete: np.ndarray  # the largest compression
    face: np.ndarray  # the largest tension at a face; once cracked, that which its strain would give
    steel: np.ndarray  # the largest tension in a bar
    slope_x: np.ndarray  # p1 and p2
    slope_y: np.ndarray


@kernel
def _add_point(moments: np.ndarray, x: float, y: float, area: float) -> None:
    """Add to the matrix of ∫(1, x, y)ᵀ·(1, x, y) dA."""
    at = (1.0, x, y)
    for i in range(3):
        for j in range(3):
            moments[i, j] += area * at[i] * at[j]


@kernel
def add_compressed(moments: np.ndarray, edges: np.ndarray, plane: np.ndarray) -> None:
    """Add the concrete on which the plane is positive, as triangles from a point on the neutral axis to each edge."""
    px = py = 0.0
    is_cut = False
    for i in range(len(edges)):
        start = plane[0] + plane[1] * edges[i, 0] + plane[2] * edges[i, 1]
        end = plane[0] + plane[1] * edges[i, 2] + plane[2] * edges[i, 3]
        if (start > 0) != (end > 0) and not is_cut:
            share, is_cut = start / (start - end), True
            px, py = (
                edges[i, 0] + share * (edges[i, 2] - edges[i, 0]),
                edges[i, 1] + share * (edges[i, 3] - edges[i, 1]),
            )
    for i in range(len(edges)):
        x0, y0, x1, y1 = edges[i, 0], edges[i, 1], edges[i, 2], edges[i, 3]
        start, end = plane[0] + plane[1] * x0 + plane[2] * y0, plane[0] + plane[1] * x1 + plane[2] * y1
        if start <= 0 and end <= 0:
            continue
        if start < 0 or end < 0:
            share = start / (start - end)
            cut_x, cut_y = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
            x0, y0, x1, y1 = (cut_x, cut_y, x1, y1) if start < 0 else (x0, y0, cut_x, cut_y)
        third = ((x0 - px) * (y1 - py) - (x1 - px) * (y0 - py)) / 6  # the middles of its sides integrate it exactly
        _add_point(moments, (x0 + x1) / 2, (y0 + y1) / 2, third)
        _add_point(moments, (x0 + px) / 2, (y0 + py) / 2, third)
        _add_point(moments, (x1 + px) / 2, (y1 + py) / 2, third)


@kernel
def _solve(m: np.ndarray, forces: np.ndarray, plane: np.ndarray) -> float:
    """Put into `plane` the solution of m·plane = forces. Return how far it moved, in the measure of its energy."""
    x, y = m[0, 1] / m[0, 0], m[0, 2] / m[0, 0]
    xx, xy, yy = m[1, 1] - x * m[0, 1], m[1, 2] - x * m[0, 2], m[2, 2] - y * m[0, 2]
    about_y, about_x = forces[1] - x * forces[0], forces[2] - y * forces[0]
    p1 = (about_y * yy - about_x * xy) / (xx * yy - xy * xy)
    p2 = (about_x * xx - about_y * xy) / (xx * yy - xy * xy)
    p0 = forces[0] / m[0, 0] - x * p1 - y * p2
    step, moved = (p0 - plane[0], p1 - plane[1], p2 - plane[2]), 0.0
    for i in range(3):
        for j in range(3):
            moved += step[i] * m[i, j] * step[j]
    plane[0], plane[1], plane[2] = p0, p1, p2
    return moved / (p0 * forces[0] + p1 * forces[1] + p2 * forces[2] + 1e-30)


@kernel
def _extremes(lines: np.ndarray, plane: np.ndarray) -> tuple[float, float]:
    """The least and the greatest of the plane at the ends of (x0, y0, x1, y1) rows."""
    least, greatest = np.inf, -np.inf
    for i in range(len(lines)):
        for end in (0, 2):
            stress = plane[0] + plane[1] * lines[i, end] + plane[2] * lines[i, end + 1]
            least, greatest = min(least, stress), max(greatest, stress)
    return least, greatest


@compiled
def _stresses(
    edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray, steel_areas: np.ndarray, actions: np.ndarray,
    Ec: float, Es: float, Ep: float,
) -> np.ndarray:  # fmt: skip
    found = np.full((2, 5, len(actions)), np.nan)
    steel, moments, forces, plane = np.empty((3, 3)), np.empty((3, 3)), np.empty(3), np.empty(3)
    for k in range(len(actions)):
        g = min(k, len(edges) - 1)
        for i in range(3):
            forces[i], plane[i] = actions[k, i], _WHOLE[i]
            steel[i, 0] = steel[i, 1] = steel[i, 2] = 0.0
        for i in range(bars.shape[1]):
            x0, y0, x1, y1 = bars[g, i, 0], bars[g, i, 1], bars[g, i, 2], bars[g, i, 3]
            for s, weight in ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6)):
                area = weight * bars[g, i, 4] * steel_areas[k]
                _add_point(steel, x0 + s * (x1 - x0), y0 + s * (y1 - y0), area * Es / Ec)
        for i in range(tendons.shape[1]):
            x, y, area = tendons[g, i, 0], tendons[g, i, 1], tendons[g, i, 2]
            _add_point(steel, x, y, area * Ep / Ec)
            prestress = -Ep * tendons[g, i, 3] * area
            forces[0], forces[1], forces[2] = (
                forces[0] + prestress,
                forces[1] + prestress * x,
                forces[2] + prestress * y,
            )

        # Newton's method: each round drops the concrete that the last one left in tension. The first drops none.
        for round_ in range(_MAX_ITERATIONS):
            for i in range(3):
                for j in range(3):
                    moments[i, j] = steel[i, j]
            add_compressed(moments, edges[g], plane)
            is_settled = _solve(moments, forces, plane) < 1e-14
            if round_ == 0 or is_settled:
                out, (least, greatest) = found[min(round_, 1)], _extremes(edges[g], plane)
                out[0, k], out[1, k], out[2, k] = greatest, -least, -Es / Ec * _extremes(bars[g], plane)[0]
                out[3, k], out[4, k] = plane[1], plane[2]
            if round_ > 0 and is_settled:
                break
    return found


class Sections(NamedTuple):
    """The `edges`, `bars` and `tendons` of several `Geometry` of one outline, stacked; or of one that serves all."""

    edges: np.ndarray
    bars: np.ndarray
    tendons: np.ndarray


def elastic_stresses(
    sections: Sections, steel_areas: np.ndarray, actions: np.ndarray, Ec: float, Es: float, Ep: float
) -> tuple[Stresses, Stresses]:
    """Those of the whole sections, and those with no tension in the concrete.

    `actions` has a row for each section: N, and the moments that compress positive x and positive y.
    """
    whole, cracked = _stresses(*sections, steel_areas, actions, Ec, Es, Ep)
    return Stresses(*whole), Stresses(*cracked)


def area_within(edges: np.ndarray, plane: np.ndarray) -> float:
    """Of the concrete on which a plane is positive."""
    moments = np.zeros((3, 3))
    add_compressed(moments, edges, plane)
    return float(moments[0, 0])
