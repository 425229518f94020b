"""The positions of a given number of equal bars, on the lines where the reinforcement would otherwise be smeared.

Every corner gets a bar (EN 1992-1-1 9.5.2(4)), and the other bars are spread as evenly as whole numbers allow.
That may leave a choice: which of two equal sides gets one more bar, or how a round cage is rotated.
Each such choice is a layout.
"""

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from pierlib.section.geometry import Geometry, directions_of, rings_of

MAX_PLACED = 400  # more bars than this have the resistance of smeared reinforcement, within 0.5 %
_CORNER = np.cos(np.radians(31))  # a bend of less than 31° is part of a curve, and not a corner
_MAX_LAYOUTS = 16
_ROTATIONS = ((12, 16), (24, 8), (48, 4), (np.inf, 2))  # (a ring has fewer bars than this, rotations to try)


class _Side(NamedTuple):
    """The lines of reinforcement from one corner to the next, or a complete ring that has no corners.

    Each row of `lines` is (x0, y0, x1, y1, share of the total reinforcement).
    """

    lines: np.ndarray
    is_ring: bool

    @property
    def share(self) -> float:
        """Return this side's share of the section's total reinforcement."""
        return float(self.lines[:, 4].sum())

    def bar_positions(self, count: int, rotation: float) -> np.ndarray:
        """Return the (x, y) positions of `count` bars that are evenly spaced along this side.

        The first bar lies at the corner that starts the side.
        A ring has no corner, so there the first bar is moved on by `rotation`, a fraction of the bar spacing.
        """
        corners = np.concatenate([self.lines[:1, :2], self.lines[:, 2:4]])
        distances = np.concatenate([[0.0], np.linalg.norm(np.diff(corners, axis=0), axis=1).cumsum()])
        offset = rotation if self.is_ring else 0.0
        bar_distances = (np.arange(count) + offset) / count * distances[-1]
        return np.column_stack([np.interp(bar_distances, distances, corners[:, axis]) for axis in (0, 1)])


def bar_layouts(geometry: Geometry, count: int) -> list[Geometry]:
    """Return the section with `count` equal bars in place of its smeared reinforcement, once for each layout.

    A number of bars does not fix their positions, so the caller takes the lowest resistance of these layouts.
    Bars that were given one by one keep their positions. More than MAX_PLACED bars stay smeared.
    """
    if count > MAX_PLACED:
        return [geometry]
    is_single = (geometry.bars[:, :2] == geometry.bars[:, 2:4]).all(axis=1)
    lines = geometry.bars[~is_single & (geometry.bars[:, 4] > 0)]
    rings = rings_of(lines)
    sides = [side for ring in rings for side in _sides(ring)]
    if len(sides) > count:  # too few bars for the corners: they may lie anywhere round each ring
        sides = [_Side(ring, is_ring=True) for ring in rings[:count]]

    layouts = []
    for counts in _bars_per_side(sides, count):
        for outer_rotation, inner_rotation in _cage_rotations(sides, counts):
            rotations = [outer_rotation] + [inner_rotation] * (len(sides) - 1)
            points = np.concatenate(
                [side.bar_positions(n, rotation) for side, n, rotation in zip(sides, counts, rotations, strict=True)]
            )
            placed_bars = np.column_stack([points, points, np.full(count, lines[:, 4].sum() / count)])
            layouts.append(
                Geometry(geometry.edges, np.concatenate([geometry.bars[is_single], placed_bars]), geometry.tendons)
            )
    return layouts


def _sides(ring: np.ndarray) -> list[_Side]:
    """Return a closed ring of reinforcement lines split at its corners, because each corner must get a bar."""
    directions = directions_of(ring)
    corners = np.flatnonzero((directions * np.roll(directions, 1, axis=0)).sum(axis=1) < _CORNER)
    if not len(corners):
        return [_Side(ring, is_ring=True)]
    from_a_corner = np.roll(ring, -corners[0], axis=0)
    return [_Side(lines, is_ring=False) for lines in np.split(from_a_corner, corners[1:] - corners[0])]


def _bars_per_side(sides: list[_Side], count: int) -> Iterator[np.ndarray]:
    """Yield the number of bars on each side, once for each way to share out `count` bars evenly.

    A side's number includes the bar in the corner that starts the side.
    The side with the widest spacing gets the next bar.
    There is more than one result if the last bars are too few for all the sides that have the widest spacing.
    """
    shares = np.array([side.share for side in sides])
    counts = np.ones(len(sides), int)
    while remaining := count - int(counts.sum()):
        spacings = shares / counts
        widest = np.flatnonzero(spacings > (1 - 1e-4) * spacings.max())
        if len(widest) > remaining:
            for chosen in _sides_for_last_bars(widest.tolist(), remaining):
                yield counts + np.isin(np.arange(len(sides)), chosen)
            return
        counts[widest] += 1
    yield counts


def _sides_for_last_bars(equal_sides: list[int], remaining: int) -> list[tuple[int, ...]]:
    """Return the groups of sides that may get the last `remaining` bars, when the sides have equal bar spacings.

    If there are more than _MAX_LAYOUTS groups, only groups of neighbouring sides are returned.
    Those give the most unsymmetric layouts.
    """
    groups = list(islice(combinations(equal_sides, remaining), _MAX_LAYOUTS + 1))
    if len(groups) <= _MAX_LAYOUTS:
        return groups
    return [tuple(np.roll(equal_sides, shift)[:remaining]) for shift in range(len(equal_sides))]


def _cage_rotations(sides: list[_Side], counts: np.ndarray) -> Iterator[tuple[float, float]]:
    """Return the (outer, inner) rotations to try for round cages of bars, as fractions of the bar spacing.

    The resistance of a round cage depends on how the cage is rotated, and less so when the bars are many.
    A cage with corners is not rotated.
    """
    outer_bars = int(counts[0]) if sides[0].is_ring else 0
    inner_bars = min((int(n) for side, n in zip(sides[1:], counts[1:], strict=True) if side.is_ring), default=0)
    max_rotations = _MAX_LAYOUTS // 4 if outer_bars and inner_bars else _MAX_LAYOUTS

    def steps(bars: int) -> list[float]:
        if not bars:
            return [0.0]
        number = min(max_rotations, next(rotations for under, rotations in _ROTATIONS if bars < under))
        return [step / number for step in range(number)]

    return product(steps(outer_bars), steps(inner_bars))
