"""A lower bound on the stored curves, at any point in one cell of their grid.

Linear interpolation overestimates a function only where the function is convex.
At a fraction t of an interval, a convex function lies under its chord by at most t·(1 − t)·sag.
The "sag" is the interval's width times the rise in slope from the interval before to the interval after.
That holds at a kink too, so the bound subtracts this amount along every axis.
A "valley" is a minimum inside an interval, where the function is lower than at both ends.
A "row" holds all the curves at one node, end to end, each with a NaN before and after it. An "entry" is one value of a
row. NaN also stands for a value whose status is not OK.
Single precision and long plain loops let the processor work on many entries at once.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from pierlib.compiled import inlined, kernel

_single = cast(Callable[[float], float], np.float32)
_ZERO, _QUARTER, _INFINITE = _single(0), _single(0.25), _single(np.inf)
_ONE_SIDED = _single(4)  # where the slope is known on one side only, its rise there counts this many times
CORNERS, AXIS_COUNT = 16, 4


class Samples(NamedTuple):
    """The scaled curves u_ULS and h at the nodes of a grid, laid out in rows for the compiled search."""

    rows: np.ndarray  # one for each node, and a last one of NaN that stands for a node off the grid
    status: np.ndarray  # over (node, scenario, Pw)
    sizes: np.ndarray  # the count of nodes on each axis
    strides: np.ndarray  # on each axis, the number of rows from one node to the next
    widths: np.ndarray  # over (axis, interval), with a dummy interval at each end
    Pw_widths: np.ndarray  # the width of the interval of Pw after each entry of a row


class Cell(NamedTuple):
    """The working arrays that define the lower bound of the curves in one cell of the grid.

    The bound is the linear interpolation of the corners, minus t·(1 − t)·sag for each axis, minus `dip`.
    It is never under `floor`, which holds for the whole cell.
    """

    nodes: np.ndarray  # the index of the node at each corner
    corners: np.ndarray  # the rows of those nodes
    sags: np.ndarray  # over (axis, entry)
    dip: np.ndarray  # how far the curve may fall under an entry, in a valley of Pw on either side of that entry
    floor: np.ndarray  # a bound on each entry anywhere in the cell; 0 where a corner has no value
    Pw_sag: np.ndarray  # the sag in the interval of Pw after each entry
    valley: np.ndarray  # temporary storage


def empty_cell(entries: int) -> Cell:
    """Return a Cell of zeros for rows of this length. One Cell is allocated, and refilled for each cell of the grid."""
    shapes = (CORNERS, entries), (AXIS_COUNT, entries), entries, entries, entries, entries
    return Cell(np.zeros(CORNERS, np.int64), *(np.zeros(shape, np.float32) for shape in shapes))


@inlined
def _larger(known: float, new: float) -> float:
    """Return the larger of two numbers. If either is NaN, return `known`, so that a NaN in `new` is ignored."""
    return new if new > known else known


@inlined
def _lower(first: float, second: float) -> float:
    """Return the smaller of two numbers, or NaN if either is NaN, so that a missing value is never hidden."""
    return second if second < first or second != second else first


@inlined
def _sag_and_valley(before: float, own: float, after: float, width: float) -> tuple[float, float]:
    """Return two bounds on how far a curve can fall under its linear interpolation in one interval.

    The first is the sag: the interval's width times the rise in slope across it.
    The second is the depth to which a valley may reach under both ends of the interval.
    `before`, `own` and `after` are the slopes of three successive intervals, and `width` is that of the middle one.
    A slope is NaN where it is not known. The sag is then estimated from the other slopes, with a margin.
    """
    first, second = own - before, after - own
    has_first, has_second = first == first, second == second
    sag = _larger(_ZERO, first) + _larger(_ZERO, second)
    known_rise = sag if has_first | has_second else abs(own)
    sag = sag if has_first & has_second else _ONE_SIDED * known_rise
    is_monotonic = (before >= _ZERO) & (own >= _ZERO) | (after <= _ZERO) & (own <= _ZERO)
    valley = _ZERO if is_monotonic else _larger(_ZERO, sag - abs(own))
    return sag * width, valley * width * _QUARTER


@kernel
def _fill(row: np.ndarray, value: float) -> None:
    """Set every entry of a row to one value."""
    for i in range(len(row)):
        row[i] = value


@kernel
def _take_corners(samples: Samples, places: np.ndarray, cell: Cell) -> int:
    """Copy the rows at the corners of a grid cell into `cell`, and return the number of corners.

    `places` has, for each axis, 2i for a point on node i, and 2i + 1 for a point between node i and the next.
    Each axis on which the point lies between nodes doubles the number of corners.
    """
    count, cell.nodes[0] = 1, 0
    for axis in range(AXIS_COUNT):
        cell.nodes[0] += places[axis] // 2 * samples.strides[axis]
    for axis in range(AXIS_COUNT):
        if places[axis] % 2:
            for corner in range(count):
                cell.nodes[count + corner] = cell.nodes[corner] + samples.strides[axis]
            count *= 2
    for corner in range(count):
        row, source = cell.corners[corner], samples.rows[cell.nodes[corner]]
        for i in range(len(row)):
            row[i] = source[i]
    return count


@kernel
def _level_off(cell: Cell, count: int, bit: int) -> None:
    """Give both corners of each edge along one axis the lower of their two values.

    This is for an axis with only two nodes, which say nothing about the curve's shape between them.
    `count` is the number of corners, and `bit` is the bit of a corner's index that is set at the axis's upper node.
    """
    for corner in range(count):
        if not corner & bit:
            low, high = cell.corners[corner], cell.corners[corner + bit]
            for i in range(len(low)):
                low[i] = high[i] = _lower(low[i], high[i])


@kernel
def _bend_along_axis(samples: Samples, cell: Cell, count: int, bit: int, axis: int, interval: int) -> None:
    """Store the largest sag and valley depth of the cell's edges along one axis, in `cell.sags` and `cell.valley`.

    They bound the error of linear interpolation along that axis, in which the cell spans the given `interval`.
    `count` is the number of corners, and `bit` is the bit of a corner's index that is set at the axis's upper node.
    """
    sags, valleys, stride, off_grid = cell.sags[axis], cell.valley, samples.strides[axis], len(samples.rows) - 1
    widths = samples.widths[axis]
    before_width, width, after_width = widths[interval], widths[interval + 1], widths[interval + 2]
    for corner in range(count):
        if corner & bit:
            continue
        node = cell.nodes[corner]
        before = samples.rows[node - stride if interval else off_grid]
        after = samples.rows[node + 2 * stride if interval + 2 < samples.sizes[axis] else off_grid]
        low, high = samples.rows[node], samples.rows[node + stride]
        for i in range(len(low)):
            slopes = (low[i] - before[i]) / before_width, (high[i] - low[i]) / width, (after[i] - high[i]) / after_width
            sag, valley = _sag_and_valley(slopes[0], slopes[1], slopes[2], width)
            sags[i], valleys[i] = _larger(sags[i], sag), _larger(valleys[i], valley)


@kernel
def _bend_along_Pw(samples: Samples, cell: Cell, count: int) -> None:
    """Store the bounds on the error of linear interpolation in Pw, as the worst over the cell's `count` corners.

    `cell.Pw_sag` gets the sag of each interval of Pw, and `cell.dip` the deeper of the valleys beside each entry.
    """
    sags, valleys, slopes, widths = cell.Pw_sag[1:], cell.valley[1:], cell.dip, samples.Pw_widths
    for corner in range(count):
        row = cell.corners[corner]
        for i in range(len(row) - 1):
            slopes[i] = (row[i + 1] - row[i]) / widths[i]
        for i in range(len(row) - 3):
            sag, valley = _sag_and_valley(slopes[i], slopes[i + 1], slopes[i + 2], widths[i + 1])
            sags[i] = _larger(sags[i], sag if sag == sag else _INFINITE)
            valleys[i] = _larger(valleys[i], valley)
    for i in range(len(valleys)):
        cell.dip[i + 1] = _larger(cell.valley[i], valleys[i])


@kernel
def bound_cell(samples: Samples, places: np.ndarray, cell: Cell) -> int:
    """Fill `cell` with the lower bound of the curves in one cell of the grid, and return its number of corners.

    `places` has, for each axis, 2i for a point on node i, and 2i + 1 for a point between node i and the next.
    """
    count, bit, floor = _take_corners(samples, places, cell), 1, cell.floor
    _fill(floor, _ZERO)  # the floor first collects minus the valley depths along the four axes
    for axis in range(AXIS_COUNT):
        _fill(cell.sags[axis], _ZERO)
        if places[axis] % 2 and samples.sizes[axis] == 2:
            _level_off(cell, count, bit)
        elif places[axis] % 2:
            _fill(cell.valley, _ZERO)
            _bend_along_axis(samples, cell, count, bit, axis, places[axis] // 2)
            for i in range(len(floor)):
                floor[i] -= cell.valley[i]
        if places[axis] % 2:
            bit *= 2
    _fill(cell.valley, _ZERO)
    _fill(cell.Pw_sag, _ZERO)
    _bend_along_Pw(samples, cell, count)

    lowest = cell.valley
    _fill(lowest, _INFINITE)
    for corner in range(count):
        row = cell.corners[corner]
        for i in range(len(row)):
            lowest[i] = _lower(lowest[i], row[i])
    for i in range(len(floor)):
        floor[i] = floor[i] + lowest[i] - cell.dip[i] if lowest[i] == lowest[i] else _ZERO
    return count


@inlined
def weigh(places: np.ndarray, shares: np.ndarray, weights: np.ndarray) -> None:
    """Fill `weights` for one point, whose fractions t of the way across its cell are `shares`.

    The first entries are the corners' weights in linear interpolation.
    From the index CORNERS on come the factors t·(1 − t) on the sag of each axis.
    """
    count, weights[0] = 1, 1.0
    for axis in range(AXIS_COUNT):
        t = shares[axis]
        weights[CORNERS + axis] = t * (1 - t)
        if places[axis] % 2:
            for corner in range(count):
                weights[corner], weights[count + corner] = weights[corner] * (1 - t), weights[corner] * t
            count *= 2


@inlined
def bound_at(cell: Cell, count: int, weights: np.ndarray, entry: int) -> float:
    """Return the lower bound of one entry of the curves, at the point for which `weigh` filled `weights`.

    The bound is the linear interpolation of the cell's `count` corners, minus the most that the curve can sag.
    """
    at, value = np.uint64(entry), _ZERO
    for corner in range(count):
        value += weights[corner] * cell.corners[corner, at]
    sag = cell.dip[at]
    for axis in range(AXIS_COUNT):
        sag += weights[CORNERS + axis] * cell.sags[axis, at]
    return _larger(cell.floor[at], value - sag)
