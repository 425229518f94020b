"""A section's plane geometry, and its reduction to the strips that the kernel integrates.

x runs across the deck and y along the deck, both from the centroid of the concrete.
A positive curvature compresses the side of positive y.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from pierlib.compiled import compiled, variable
from pierlib.materials.laws import CONCRETE, STEEL, TENDON

# The columns of a strip. ROLE is its material. A strip runs from Y0 to Y1 as s runs from 0 to 1.
# Its area is (A0 + A1·s)·ds, which is negative for a void. BAR0 and BAR1 are the areas of a bar at each end.
# The areas of reinforcing steel are shares of the total reinforcement.
ROLE, Y0, Y1, A0, A1, BAR0, BAR1, PRESTRAIN = range(8)


def loop(corners: np.ndarray) -> np.ndarray:
    """Return the edges (x0, y0, x1, y1) that join (x, y) corners into a closed ring."""
    return np.hstack([corners, np.concatenate([corners[1:], corners[:1]])])


def smeared(lines: np.ndarray, density: np.ndarray | float = 1.0) -> np.ndarray:
    """Return bar rows (x0, y0, x1, y1, share) that spread the reinforcement along lines. The shares sum to 1.

    `density` is the relative area per metre on each line.
    """
    areas = density * np.hypot(lines[:, 2] - lines[:, 0], lines[:, 3] - lines[:, 1])
    return np.column_stack([lines, areas / areas.sum()])


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Geometry:
    """A section's concrete, bars and tendons. They are given in any coordinates, and moved to the concrete's centroid.

    edges: (x0, y0, x1, y1) rows, anticlockwise round the outline and clockwise round each void.
    bars: (x0, y0, x1, y1, share) rows; the two ends of a single bar coincide. The shares of the reinforcement sum to 1.
    tendons: (x, y, area, prestrain) rows; the prestrain is the tendon's strain minus the concrete's, so it is negative.

    Results are cached by geometry, so the attributes are frozen, and nobody may write into the arrays.
    The arrays are not flagged as read-only, because numba would then compile each solver once more for that type.
    """

    edges: np.ndarray
    bars: np.ndarray
    tendons: np.ndarray
    area: float  # of the gross concrete
    inertia: float  # of the gross concrete, for bending along the deck
    steel_inertia: float  # of a unit area of reinforcement, for bending along the deck
    depth: float  # of the concrete, along the deck
    centroid: tuple[float, float]  # in the coordinates that were given

    def __init__(
        self, edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray | Sequence[Sequence[float]] = ()
    ) -> None:
        edges, bars = np.array(edges, dtype=float), np.array(bars, dtype=float).reshape(-1, 5)  # these are copies
        tendons = np.array(tendons, dtype=float).reshape(-1, 4)
        area, inertia, steel_inertia, depth, x, y = _move_to_centroid(edges, bars, tendons)
        # A frozen class refuses assignment, so the fields are set through its dictionary.
        vars(self).update(edges=edges, bars=bars, tendons=tendons, centroid=(x, y))
        vars(self).update(area=area, inertia=inertia, steel_inertia=steel_inertia, depth=depth)

    def turned(self, angle: float) -> Self:
        """Return the section rotated anticlockwise by an angle in radians.

        The uniaxial solver bends a section in y. A quarter turn brings +x to +y, and so gives bending across the deck.
        """
        rotation = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]).round(15)
        edges, bars, tendons = self.edges.copy(), self.bars.copy(), self.tendons.copy()
        for points in (edges[:, :2], edges[:, 2:], bars[:, :2], bars[:, 2:4], tendons[:, :2]):
            points[:] = points @ rotation
        return type(self)(edges, bars, tendons)

    @cached_property
    def inertia_across(self) -> float:
        """Return the gross concrete's second moment of area for bending across the deck, in m⁴."""
        x0, y0, x1, y1 = self.edges.T
        return float(((x0 * x0 + x0 * x1 + x1 * x1) * (x0 * y1 - x1 * y0)).sum() / 12)

    @cached_property
    def strips(self) -> np.ndarray:
        """Return the section as the fewest strips that give its exact resultants in bending along the deck."""
        return _strips(self.edges, self.bars, self.tendons, 1e-12 * self.depth)

    @cached_property
    def senses(self) -> tuple["Geometry", ...]:
        """Return the section once for each sense of bending along the deck that must be analysed.

        A symmetric section bends alike in both senses. An unsymmetric section is also returned rotated by 180°.
        """
        return (self,) if _is_symmetric(self.strips, self.depth) else (self, self.turned(np.pi))


@compiled
def _move_to_centroid(
    edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray
) -> tuple[float, float, float, float, float, float]:
    """Shift the three arrays in place so that the concrete's centroid is the origin, and return the gross properties.

    The properties are the area, the inertia, the inertia of a unit area of bars, the depth, and the centroid's x and y
    before the shift. The inertias and the depth are for bending along the deck.
    """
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
def _add_strip(
    strips: np.ndarray, count: int, role: int, y0: float, y1: float, a0: float, a1: float, tolerance: float
) -> int:
    """Add a strip to the first `count` rows of `strips`, and return the new number of rows.

    The strip's area density runs from a0 at y0 to a1 at y1. If y0 and y1 coincide, the strip is a bar of area a0.
    The strip is merged into a row of the same material (`role`) and position, because fewer strips are faster to solve.
    """
    if y0 > y1:
        y0, y1, a0, a1 = y1, y0, a1, a0
    is_bar = y1 - y0 <= tolerance
    for i in range(count):
        at_start, at_end = abs(strips[i, Y0] - y0) <= tolerance, abs(strips[i, Y1] - y1) <= tolerance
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
def _strips(edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray, tolerance: float) -> np.ndarray:
    """Return the concrete, bars and tendons as the strips that the uniaxial kernel integrates.

    In bending about x the strain depends on y alone, so everything over the same range of y can share one strip.
    Values of y that differ by no more than `tolerance` are taken as equal.
    """
    strips = np.zeros((len(edges) + len(bars) + len(tendons), 8))
    count = variable(0)
    for i in range(len(edges)):  # Green's theorem: each edge bounds a strip that reaches to x = 0
        rise = edges[i, 3] - edges[i, 1]
        if abs(rise) > tolerance:
            a0, a1 = edges[i, 0] * rise, edges[i, 2] * rise
            count = _add_strip(strips, count, variable(CONCRETE), edges[i, 1], edges[i, 3], a0, a1, tolerance)
    for parallel_to_x in (False, True):  # bars at a constant y come last, to be merged into the ends of the others
        for i in range(len(bars)):
            if bars[i, 4] > 0 and (abs(bars[i, 3] - bars[i, 1]) <= tolerance) == parallel_to_x:
                count = _add_strip(
                    strips, count, variable(STEEL), bars[i, 1], bars[i, 3], bars[i, 4], bars[i, 4], tolerance
                )
    for i in range(len(tendons)):
        strips[count, ROLE], strips[count, Y0], strips[count, Y1] = TENDON, tendons[i, 1], tendons[i, 1]
        strips[count, BAR0], strips[count, PRESTRAIN] = tendons[i, 2], tendons[i, 3]
        count += 1
    return strips[:count]


@compiled
def _is_symmetric(strips: np.ndarray, depth: float) -> bool:
    """Return whether the strips bend alike under positive and negative curvature, so that one sense is enough.

    The test is that each material's first, third and fifth moments of area vanish, and those of the prestrain too.
    """
    for role in (CONCRETE, STEEL, TENDON):
        for power in (1, 3, 5):
            odd_moment = total_area = 0.0
            for i in range(len(strips)):
                if strips[i, ROLE] == role:
                    for s, weight in ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6)):
                        area = weight * (strips[i, A0] + strips[i, A1] * s)
                        if s == 0:
                            area += strips[i, BAR0]
                        elif s == 1:
                            area += strips[i, BAR1]
                        y = (strips[i, Y0] + s * (strips[i, Y1] - strips[i, Y0])) / depth
                        odd_moment += area * y**power * (1 + 100 * strips[i, PRESTRAIN])
                        total_area += abs(area)
            if abs(odd_moment) > 1e-9 * total_area:
                return False
    return True


def rings_of(lines: np.ndarray) -> list[np.ndarray]:
    """Return rows that start with (x0, y0, x1, y1) split into closed rings, such as the outline and each void.

    A new ring begins wherever a line does not start at the end of the line before.
    """
    gaps = np.abs(lines[1:, :2] - lines[:-1, 2:4]).max(axis=1, initial=0.0)
    return np.split(lines, np.flatnonzero(gaps > 1e-9) + 1)


def directions_of(lines: np.ndarray) -> np.ndarray:
    """Return the unit vector along each (x0, y0, x1, y1) line."""
    run = lines[:, 2:4] - lines[:, :2]
    return run / np.linalg.norm(run, axis=1, keepdims=True)
