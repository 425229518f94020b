"""Where a count of equal bars may lie, along the lines on which a section's steel would otherwise be smeared.

Every corner gets a bar (EN 1992-1-1 9.5.2(4)), and the rest are spread as evenly as whole numbers allow. That may leave
a choice: which of two like sides gets one more, or how a round cage is turned. Each choice is a layout.
"""

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from pierlib.section.edge_loops import directions_of, rings_of
from pierlib.section.geometry import Geometry

MAX_PLACED = 400  # more bars than this resist as smeared steel does, within 0.5 %
_CORNER = np.cos(np.radians(31))  # a gentler bend is part of a curve
_MAX_LAYOUTS = 16


class _Side(NamedTuple):
    """A run of lines (x0, y0, x1, y1, share) from one corner to the next, or a whole ring that has no corners."""

    lines: np.ndarray
    is_ring: bool

    @property
    def share(self) -> float:
        return float(self.lines[:, 4].sum())

    def places(self, count: int, turn: float) -> np.ndarray:
        """Evenly spaced points. The first is at the start, or on a ring `turn` spacings from it."""
        corners = np.concatenate([self.lines[:1, :2], self.lines[:, 2:4]])
        distances = np.concatenate([[0.0], np.linalg.norm(np.diff(corners, axis=0), axis=1).cumsum()])
        wanted = (np.arange(count) + turn * self.is_ring) / count * distances[-1]
        return np.column_stack([np.interp(wanted, distances, corners[:, axis]) for axis in (0, 1)])


def bar_layouts(geometry: Geometry, count: int) -> list[Geometry]:
    """The section with `count` bars in place of its smeared steel, in each way that they may lie."""
    if count > MAX_PLACED:
        return [geometry]
    is_single = (geometry.bars[:, :2] == geometry.bars[:, 2:4]).all(axis=1)
    lines = geometry.bars[~is_single & (geometry.bars[:, 4] > 0)]
    rings = rings_of(lines)
    sides = [side for ring in rings for side in _sides(ring)]
    if len(sides) > count:  # too few bars for the corners: they may lie anywhere round each ring
        sides = [_Side(ring, is_ring=True) for ring in rings[:count]]

    layouts = []
    for counts in _counts(sides, count):
        for outer_turn, inner_turn in _turns(sides, counts):
            turns = [outer_turn] + [inner_turn] * (len(sides) - 1)
            points = np.concatenate([side.places(n, turn) for side, n, turn in zip(sides, counts, turns, strict=True)])
            placed = np.column_stack([points, points, np.full(count, lines[:, 4].sum() / count)])
            layouts.append(
                Geometry(geometry.edges, np.concatenate([geometry.bars[is_single], placed]), geometry.tendons)
            )
    return layouts


def _sides(ring: np.ndarray) -> list[_Side]:
    directions = directions_of(ring)
    corners = np.flatnonzero((directions * np.roll(directions, 1, axis=0)).sum(axis=1) < _CORNER)
    if not len(corners):
        return [_Side(ring, is_ring=True)]
    from_a_corner = np.roll(ring, -corners[0], axis=0)
    return [_Side(lines, is_ring=False) for lines in np.split(from_a_corner, corners[1:] - corners[0])]


def _counts(sides: list[_Side], count: int) -> Iterator[np.ndarray]:
    """Each side's number of bars, with that of the corner that starts it. The widest spacing gets the next bar."""
    shares = np.array([side.share for side in sides])
    counts = np.ones(len(sides), int)
    while left := count - int(counts.sum()):
        spacings = shares / counts
        widest = np.flatnonzero(spacings > (1 - 1e-4) * spacings.max())
        if len(widest) > left:
            for chosen in _choices(widest.tolist(), left):
                yield counts + np.isin(np.arange(len(sides)), chosen)
            return
        counts[widest] += 1
    yield counts


def _choices(like_sides: list[int], left: int) -> list[tuple[int, ...]]:
    """Every choice of sides for the last bars; or, if those are many, the most lopsided: neighbours all together."""
    every = list(islice(combinations(like_sides, left), _MAX_LAYOUTS + 1))
    if len(every) <= _MAX_LAYOUTS:
        return every
    return [tuple(np.roll(like_sides, shift)[:left]) for shift in range(len(like_sides))]


def _turns(sides: list[_Side], counts: np.ndarray) -> Iterator[tuple[float, float]]:
    """The turns to try for the outer cage and the inner ones, in spacings. Close bars need fewer."""
    outer = int(counts[0]) if sides[0].is_ring else 0
    inner = min((int(n) for side, n in zip(sides[1:], counts[1:], strict=True) if side.is_ring), default=0)
    most = _MAX_LAYOUTS // 4 if outer and inner else _MAX_LAYOUTS

    def steps(bars: int) -> list[float]:
        number = min(most, 16 if bars < 12 else 8 if bars < 24 else 4 if bars < 48 else 2) if bars else 1
        return [step / number for step in range(number)]

    return product(steps(outer), steps(inner))
