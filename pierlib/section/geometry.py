"""A section's plane geometry, and its reduction to the strips that the kernel integrates.

x runs across the deck and y along it, both from the centroid of the concrete. Positive curvature compresses positive y.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from pierlib.compiled import compiled, variable
from pierlib.materials.laws import CONCRETE, STEEL, TENDON

# Columns of a strip. It runs from Y0 to Y1 as s runs from 0 to 1, with an area of (A0 + A1·s)·ds, which is negative for
# a void, and a bar at each end. Steel areas are shares of the whole reinforcement.
ROLE, Y0, Y1, A0, A1, BAR0, BAR1, PRESTRAIN = range(8)


def loop(corners: np.ndarray) -> np.ndarray:
    """The edges (x0, y0, x1, y1) that join corners in a closed loop."""
    return np.hstack([corners, np.concatenate([corners[1:], corners[:1]])])


def smeared(lines: np.ndarray, density: np.ndarray | float = 1.0) -> np.ndarray:
    """Bars (x0, y0, x1, y1, share) that spread the reinforcement along lines, at a relative area per metre on each."""
    areas = density * np.hypot(lines[:, 2] - lines[:, 0], lines[:, 3] - lines[:, 1])
    return np.column_stack([lines, areas / areas.sum()])


class Geometry:
    """Concrete, bars and tendons, in any coordinates; they are moved to the concrete's centroid.

    edges: (x0, y0, x1, y1) rows, anticlockwise round the outline and clockwise round each void.
    bars: (x0, y0, x1, y1, share) rows; a single bar has both ends alike. The shares sum to 1.
    tendons: (x, y, area, prestrain) rows; the prestrain is the tendon's strain less the concrete's, so negative.
    """

    def __init__(
        self, edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray | Sequence[Sequence[float]] = ()
    ) -> None:
        self.edges, self.bars = np.array(edges, dtype=float), np.array(bars, dtype=float).reshape(-1, 5)
        self.tendons = np.array(tendons, dtype=float).reshape(-1, 4)
        self.area, self.inertia, self.steel_inertia, self.depth, x, y = _centre(self.edges, self.bars, self.tendons)
        self.centroid = (x, y)  # in the coordinates given; `steel_inertia` is for a unit area of reinforcement

    def turned(self, angle: float) -> Self:
        """The section turned anticlockwise: a quarter turn brings +x to +y, for bending across the deck."""
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]).round(15)
        edges, bars, tendons = self.edges.copy(), self.bars.copy(), self.tendons.copy()
        for points in (edges[:, :2], edges[:, 2:], bars[:, :2], bars[:, 2:4], tendons[:, :2]):
            points[:] = points @ turn
        return type(self)(edges, bars, tendons)

    @cached_property
    def inertia_across(self) -> float:
        """The gross inertia for bending across the deck."""
        x0, y0, x1, y1 = self.edges.T
        return float(((x0 * x0 + x0 * x1 + x1 * x1) * (x0 * y1 - x1 * y0)).sum() / 12)

    @cached_property
    def strips(self) -> np.ndarray:
        """The fewest strips that give this section's resultants in bending about x."""
        return _strips(self.edges, self.bars, self.tendons, 1e-12 * self.depth)

    @cached_property
    def senses(self) -> tuple["Geometry", ...]:
        """The section, and its half turn too unless it bends alike both ways."""
        return (self,) if _is_symmetric(self.strips, self.depth) else (self, self.turned(np.pi))


@compiled
def _centre(
    edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray
) -> tuple[float, float, float, float, float, float]:
    """Move everything to the centroid. Return the area, inertia, steel inertia, depth and the centroid as it was."""
    px, py = edges[0, 0], edges[0, 1]  # sums about a corner keep their digits when the origin is far away
    area = cx = cy = 0.0
    for i in range(len(edges)):
        x0, y0, x1, y1 = edges[i, 0] - px, edges[i, 1] - py, edges[i, 2] - px, edges[i, 3] - py
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        cx += (x0 + x1) * cross / 6
        cy += (y0 + y1) * cross / 6
    cx, cy = px + cx / area, py + cy / area
    for rows, ends in ((edges, 2), (bars, 2), (tendons, 1)):
        for i in range(len(rows)):
            for end in range(ends):
                rows[i, 2 * end] -= cx
                rows[i, 2 * end + 1] -= cy
    inertia = steel_inertia = top = bottom = 0.0
    for i in range(len(edges)):
        x0, y0, x1, y1 = edges[i, 0], edges[i, 1], edges[i, 2], edges[i, 3]
        inertia += (y0 * y0 + y0 * y1 + y1 * y1) * (x0 * y1 - x1 * y0) / 12
        top, bottom = max(top, y0), min(bottom, y0)
    for i in range(len(bars)):
        steel_inertia += bars[i, 4] * (bars[i, 1] ** 2 + bars[i, 1] * bars[i, 3] + bars[i, 3] ** 2) / 3
    return area, inertia, steel_inertia, top - bottom, cx, cy


@compiled
def _add(strips: np.ndarray, count: int, role: int, y0: float, y1: float, a0: float, a1: float, near: float) -> int:
    """Add a strip whose area density runs from a0 at y0 to a1 at y1, or a bar of area a0; merge it where it can be."""
    if y0 > y1:
        y0, y1, a0, a1 = y1, y0, a1, a0
    is_bar = y1 - y0 <= near
    for i in range(count):
        at_start, at_end = abs(strips[i, Y0] - y0) <= near, abs(strips[i, Y1] - y1) <= near
        if strips[i, ROLE] == role and is_bar and (at_start or at_end):
            strips[i, BAR0 if at_start else BAR1] += a0
            return count
        if strips[i, ROLE] == role and at_start and at_end:
            strips[i, A0] += a0
            strips[i, A1] += a1 - a0
            return count
    strips[count, ROLE], strips[count, Y0], strips[count, Y1] = role, y0, y1
    strips[count, BAR0 if is_bar else A0], strips[count, A1] = a0, a1 - a0
    return count + 1


@compiled
def _strips(edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray, near: float) -> np.ndarray:
    strips = np.zeros((len(edges) + len(bars) + len(tendons), 8))
    count = variable(0)
    for i in range(len(edges)):  # Green's theorem: each edge bounds a strip that reaches to x = 0
        rise = edges[i, 3] - edges[i, 1]
        if abs(rise) > near:
            a0, a1 = edges[i, 0] * rise, edges[i, 2] * rise
            count = _add(strips, count, variable(CONCRETE), edges[i, 1], edges[i, 3], a0, a1, near)
    for level in (False, True):  # level bars last, to join the ends of the others
        for i in range(len(bars)):
            if bars[i, 4] > 0 and (abs(bars[i, 3] - bars[i, 1]) <= near) == level:
                count = _add(strips, count, variable(STEEL), bars[i, 1], bars[i, 3], bars[i, 4], bars[i, 4], near)
    for i in range(len(tendons)):
        strips[count, ROLE], strips[count, Y0], strips[count, Y1] = TENDON, tendons[i, 1], tendons[i, 1]
        strips[count, BAR0], strips[count, PRESTRAIN] = tendons[i, 2], tendons[i, 3]
        count += 1
    return strips[:count]


@compiled
def _is_symmetric(strips: np.ndarray, depth: float) -> bool:
    """Whether every material's odd moments of area vanish, up to the fifth, and those of the prestrain too."""
    for role in (CONCRETE, STEEL, TENDON):
        for power in (1, 3, 5):
            odd = size = 0.0
            for i in range(len(strips)):
                if strips[i, ROLE] == role:
                    for s, weight in ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6)):
                        area = weight * (strips[i, A0] + strips[i, A1] * s)
                        area += strips[i, BAR0] * (s == 0) + strips[i, BAR1] * (s == 1)
                        y = (strips[i, Y0] + s * (strips[i, Y1] - strips[i, Y0])) / depth
                        odd += area * y**power * (1 + 100 * strips[i, PRESTRAIN])
                        size += abs(area)
            if abs(odd) > 1e-9 * size:
                return False
    return True
