"""Elastic stresses in a section under N and both moments, uncracked and cracked. Units are m, MN and MPa.

The stress in the concrete is a plane, p0 + p1·x + p2·y, with compression positive.
The stress in a bar is the modular ratio Es/Ec times the value of that plane.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel

_MAX_ITERATIONS = 60
_UNCRACKED = np.array([1.0, 0.0, 0.0])  # a stress plane that compresses the entire section


class Stresses(NamedTuple):
    """The extreme elastic stresses in MPa, with one value for each section. NaN means that no equilibrium was found."""

    concrete: np.ndarray  # the largest compression
    face: np.ndarray  # the largest tension at a face; in a cracked section, Ec times the tensile strain there
    steel: np.ndarray  # the largest tension in a bar
    slope_x: np.ndarray  # p1, the gradient of the concrete's stress in x, in MPa/m
    slope_y: np.ndarray  # p2, the same in y


@kernel
def _add_point(moments: np.ndarray, x: float, y: float, area: float) -> None:
    """Add an area at the point (x, y) to `moments`, the 3 × 3 matrix ∫(1, x, y)ᵀ·(1, x, y) dA.

    That matrix holds the area and its first and second moments, and so turns a stress plane into N, Mx and My.
    """
    terms = (1.0, x, y)
    for i in range(3):
        for j in range(3):
            moments[i, j] += area * terms[i] * terms[j]


@kernel
def add_compressed(moments: np.ndarray, edges: np.ndarray, plane: np.ndarray) -> None:
    """Add the compressed concrete's area and its first and second moments of area to the 3 × 3 matrix `moments`.

    The compressed concrete is the part within `edges` on which p0 + p1·x + p2·y of `plane` is positive.
    That part is summed as triangles from one point on the neutral axis to the compressed length of each edge.
    The neutral axis itself then adds no triangle.
    """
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
        # A third of the triangle's area at the middle of each side gives its moments of area exactly.
        third = ((x0 - px) * (y1 - py) - (x1 - px) * (y0 - py)) / 6
        _add_point(moments, (x0 + x1) / 2, (y0 + y1) / 2, third)
        _add_point(moments, (x0 + px) / 2, (y0 + py) / 2, third)
        _add_point(moments, (x1 + px) / 2, (y1 + py) / 2, third)


@kernel
def _solve_plane(m: np.ndarray, forces: np.ndarray, plane: np.ndarray) -> float:
    """Overwrite `plane` with the stress plane that carries `forces`, and return how much the plane has changed.

    The equations are m·plane = forces, where `m` holds the moments of area and `forces` is N, Mx and My.
    The change is the strain energy of the difference over that of the new plane. The caller stops when it is tiny.
    """
    x, y = m[0, 1] / m[0, 0], m[0, 2] / m[0, 0]
    xx, xy, yy = m[1, 1] - x * m[0, 1], m[1, 2] - x * m[0, 2], m[2, 2] - y * m[0, 2]
    about_y, about_x = forces[1] - x * forces[0], forces[2] - y * forces[0]
    p1 = (about_y * yy - about_x * xy) / (xx * yy - xy * xy)
    p2 = (about_x * xx - about_y * xy) / (xx * yy - xy * xy)
    p0 = forces[0] / m[0, 0] - x * p1 - y * p2
    step, change = (p0 - plane[0], p1 - plane[1], p2 - plane[2]), 0.0
    for i in range(3):
        for j in range(3):
            change += step[i] * m[i, j] * step[j]
    plane[0], plane[1], plane[2] = p0, p1, p2
    return change / (p0 * forces[0] + p1 * forces[1] + p2 * forces[2] + 1e-30)


@kernel
def _extremes(lines: np.ndarray, plane: np.ndarray) -> tuple[float, float]:
    """Return the minimum and the maximum of the stress p0 + p1·x + p2·y at the ends of (x0, y0, x1, y1) lines.

    The stress is linear, so its extremes over the concrete or the bars lie at such ends.
    """
    minimum, maximum = np.inf, -np.inf
    for i in range(len(lines)):
        for end in (0, 2):
            stress = plane[0] + plane[1] * lines[i, end] + plane[2] * lines[i, end + 1]
            minimum, maximum = min(minimum, stress), max(maximum, stress)
    return minimum, maximum


@compiled
def _stresses(
    edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray, steel_areas: np.ndarray, actions: np.ndarray,
    Ec: float, Es: float, Ep: float,
) -> np.ndarray:  # fmt: skip
    """Return the elastic stresses in MPa, indexed by (uncracked or cracked, field of `Stresses`, section).

    This is the compiled part of `elastic_stresses`. A value stays NaN where the iteration finds no equilibrium.
    Bars and tendons count as concrete times their modular ratios, and the prestress is added to the actions.
    """
    stresses = np.full((2, 5, len(actions)), np.nan)
    steel, moments, forces, plane = np.empty((3, 3)), np.empty((3, 3)), np.empty(3), np.empty(3)
    for k in range(len(actions)):
        g = min(k, len(edges) - 1)  # a single geometry serves all the sections
        for i in range(3):
            forces[i], plane[i] = actions[k, i], _UNCRACKED[i]
            steel[i, 0] = steel[i, 1] = steel[i, 2] = 0.0
        for i in range(bars.shape[1]):
            x0, y0, x1, y1 = bars[g, i, 0], bars[g, i, 1], bars[g, i, 2], bars[g, i, 3]
            for s, weight in ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6)):  # Simpson's rule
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

        # Newton's method: each iteration leaves out the concrete that was in tension after the previous one.
        # The first iteration leaves out nothing, and so gives the uncracked stresses.
        for iteration in range(_MAX_ITERATIONS):
            for i in range(3):
                for j in range(3):
                    moments[i, j] = steel[i, j]
            add_compressed(moments, edges[g], plane)
            has_converged = _solve_plane(moments, forces, plane) < 1e-14
            if iteration == 0 or has_converged:
                out, (minimum, maximum) = stresses[min(iteration, 1)], _extremes(edges[g], plane)
                out[0, k], out[1, k], out[2, k] = maximum, -minimum, -Es / Ec * _extremes(bars[g], plane)[0]
                out[3, k], out[4, k] = plane[1], plane[2]
            if iteration > 0 and has_converged:
                break
    return stresses


class Sections(NamedTuple):
    """The `edges`, `bars` and `tendons` of several `Geometry` objects with the same outline, stacked on a first axis.

    If that axis has length 1, the one geometry serves every section.
    """

    edges: np.ndarray
    bars: np.ndarray
    tendons: np.ndarray


def elastic_stresses(
    sections: Sections, steel_areas: np.ndarray, actions: np.ndarray, Ec: float, Es: float, Ep: float
) -> tuple[Stresses, Stresses]:
    """Return the elastic stresses of the uncracked sections, and those of the cracked sections, in MPa.

    A cracked section has no tension in its concrete. The serviceability checks use both results.
    `actions` has a row for each section: N in MN, and the moments in MNm that compress positive x and positive y.
    `steel_areas` are in m², and the moduli of the concrete, the bars and the tendons are in MPa.
    """
    uncracked, cracked = _stresses(*sections, steel_areas, actions, Ec, Es, Ep)
    return Stresses(*uncracked), Stresses(*cracked)


def area_within(edges: np.ndarray, plane: np.ndarray) -> float:
    """Return the area in m² of the concrete within `edges` on which p0 + p1·x + p2·y of `plane` is positive.

    The crack width check uses this to cut out the effective tension area.
    """
    moments = np.zeros((3, 3))
    add_compressed(moments, edges, plane)
    return float(moments[0, 0])
