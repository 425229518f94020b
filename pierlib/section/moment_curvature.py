"""The moment-curvature curve to failure, and the two-line diagram that stands for it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.compiled import inlined, kernel, variable
from pierlib.materials.laws import CONCRETE, STIFFENED, UPPER, Laws
from pierlib.section.bilinear_diagram import yield_point
from pierlib.section.failure import failure_from, unbent_state
from pierlib.section.geometry import Geometry
from pierlib.section.kernel import Section, State, balance, prepare
from pierlib.status import OK, OVERLOADED, UNCONVERGED

TOLERANCE = 1e-3  # how far the traced curve may lie from the true one, as a share of the moment
CAPACITY = 4096  # corners of a traced curve
_CHORDS = 4  # each step is drawn as this many chords of a cubic
_BALANCED = 0.3  # Newton's last correction over the curve's tolerance; the error left is of its square


class Diagram(NamedTuple):
    """Two-line diagrams. Where `status` is not OK the numbers are NaN."""

    status: np.ndarray
    mode: np.ndarray
    yield_curvature: np.ndarray
    yield_moment: np.ndarray
    failure_curvature: np.ndarray
    failure_moment: np.ndarray


class Curve(NamedTuple):
    """Moment-curvature curves at evenly spaced curvatures, along the last axis, with their two-line diagrams."""

    curvature: np.ndarray
    moment: np.ndarray
    diagram: Diagram


@inlined
def _extend(line: np.ndarray, count: int, x0: float, m0: float, x1: float, m1: float, cap: float) -> int:
    """Add a chord of the raw curve to `line`, its running maximum capped at `cap`. A level run adds no corner."""
    level = line[count - 1, 1]
    if m1 <= level or level >= cap:
        return count
    if m0 < level:
        line[count, 0], line[count, 1] = x0 + (x1 - x0) * (level - m0) / (m1 - m0), level
        count += 1
    if m1 > cap:
        x1, m1 = x0 + (x1 - x0) * (cap - m0) / (m1 - m0), cap
    line[count, 0], line[count, 1] = x1, m1
    return count + 1


@inlined
def _draw_step(
    line: np.ndarray, count: int, start: State, stop: State, lead: float, lag: float, chords: int, cap: float
) -> int:
    """Add the cubic between two states to `line`, as so many chords. Return the new count of corners."""
    step, rise = stop.curvature - start.curvature, stop.moment - start.moment
    x0, m0, share = start.curvature, start.moment, 1 / chords
    for chord in range(1, chords + 1):
        t = chord * share
        x1, m1 = start.curvature + t * step, start.moment + t * (rise + (1 - t) * (lead + t * (lag - lead)))
        count = _extend(line, count, x0, m0, x1, m1, cap)
        x0, m0 = x1, m1
    return count


@kernel
def _trace(section: Section, load: float, strain: float, end: State, tolerance: float, line: np.ndarray) -> int:
    """Fill `line` with the curve's corners, from a guess at the strain with no curvature. Return their count, or 0.

    A step is short enough when the tangents at its two ends stay close to its chord.
    """
    last = balance(section, load, 0.0, strain, 1e-9)
    if not last.found:
        return 0
    line[0, 0], line[0, 1], count = 0.0, min(last.moment, end.moment), variable(1)
    span, crushing = end.moment - last.moment, section.bounds[CONCRETE, UPPER] * (1 + 1e-6)
    size, bend = 0.03 * end.curvature, 0.0  # of the next step; half the strain's second derivative
    ahead = last  # the end of a step that was too long, which is used once it is in reach
    while last.curvature < end.curvature and line[count - 1, 1] < end.moment:
        if count + 2 * _CHORDS + 2 > len(line):
            return 0
        least = 1e-3 * last.curvature + 1e-7 * end.curvature
        if last.curvature < ahead.curvature <= last.curvature + 1.2 * size:
            state = ahead
        else:
            curvature = end.curvature if last.curvature + 1.01 * size >= end.curvature else last.curvature + size
            step = curvature - last.curvature
            guess = last.strain + step * (last.strain_rate + step * bend)
            state = balance(section, load, curvature, guess, _BALANCED * tolerance)
        step = state.curvature - last.curvature

        edge = state.strain + state.curvature * section.top
        if not state.found or edge > crushing:
            # Tension stiffening adds to the compression, so the concrete may give out just short of the failure point.
            edge_before = last.strain + last.curvature * section.top
            to_crushing = step * (crushing - edge_before) / (edge - edge_before) if state.found else step
            if to_crushing <= least:
                if end.moment - line[count - 1, 1] > 0.1 * span:
                    return 0
                break
            size, ahead = min(to_crushing - least / 2, 0.8 * step if state.found else step / 3), last
            continue

        rise = state.moment - last.moment
        lead, lag = step * last.stiffness - rise, rise - step * state.stiffness  # each tangent's gap from the chord
        allowed = 4 * tolerance * max(state.moment - line[0, 1], 0.1 * span)
        error = max(abs(lead), abs(lag)) / allowed
        if error > 1 and step > least:
            size, ahead = step * max(0.8 / np.sqrt(error), 0.2), state
            continue
        chords = 1 if error < 1 / _CHORDS**2 or error > 1 else _CHORDS
        count = _draw_step(line, count, last, state, lead, lag, chords, end.moment)
        size = max(step * min(0.85 / np.sqrt(error + 1e-9), 2.5), 5e-4 * state.curvature)
        bend = (state.strain_rate - last.strain_rate) / (2 * step)
        last = state

    if line[count - 1, 1] < end.moment and line[count - 1, 0] < last.curvature:
        line[count, 0], line[count, 1] = last.curvature, line[count - 1, 1]
        count += 1
    line[count, 0], line[count, 1] = max(end.curvature, line[count - 1, 0]), end.moment
    return count + 1


@kernel
def trace(
    table: np.ndarray, bounds: np.ndarray, strips: np.ndarray, rows: np.ndarray, steel_area: float, load: float,
    tolerance: float, line: np.ndarray,
) -> tuple[int, int, int]:  # fmt: skip
    """Fill `line` with the (curvature, moment) corners of a section's curve. Return status, failure mode and count.

    The failure point is found with no concrete tension. The curve is the running maximum of the tension-stiffened
    moment, capped at the failure moment: concrete between cracks adds stiffness, never strength.
    """
    section = prepare(table, bounds, strips, rows, steel_area, variable(CONCRETE))
    unbent = unbent_state(section, load)
    status, mode, end = failure_from(section, load, unbent)
    if status != OK:
        return status, mode, 0
    section = prepare(table, bounds, strips, rows, steel_area, variable(STIFFENED))
    if not (end.curvature > 0 and end.moment > 1e-6 * abs(load) * section.depth):  # the squash load, to rounding
        return OVERLOADED, mode, 0
    count = _trace(section, load, unbent.strain, end, tolerance, line)
    return OK if count else UNCONVERGED, mode, count


@inlined
def _sample(line: np.ndarray, count: int, curvatures: np.ndarray, moments: np.ndarray) -> None:
    """Read a curve's corners at evenly spaced curvatures from zero to failure. A single point is the start."""
    last = len(moments) - 1
    spacing = line[count - 1, 0] / max(last, 1)
    # Each point first gets the number of the chord that it lies on; searching for it takes three times as long.
    for point in range(last + 1):
        moments[point] = 0
    for corner in range(1, count - 1):
        moments[min(int(line[corner, 0] / spacing) + 1, last)] = corner
    chord = 0
    for point in range(last):
        chord = max(chord, int(moments[point]))
        x0, m0, x1, m1 = line[chord, 0], line[chord, 1], line[chord + 1, 0], line[chord + 1, 1]
        curvatures[point] = point * spacing
        moments[point] = min(m0 + (m1 - m0) * max(point * spacing - x0, 0.0) / (x1 - x0 + 1e-300), m1)
    corner = count - 1 if last else 0
    curvatures[last], moments[last] = line[corner, 0], line[corner, 1]


@kernel
def _solve(
    table: np.ndarray, bounds: np.ndarray, strips: np.ndarray, rows: np.ndarray, line: np.ndarray, inputs: np.ndarray,
    tolerance: float, codes: np.ndarray, diagrams: np.ndarray, points: np.ndarray,
) -> None:  # fmt: skip
    """For each steel area and load in `inputs`, fill its `codes`, and if it is OK, its diagram and its points."""
    for i in range(inputs.shape[1]):
        status, mode, count = trace(table, bounds, strips, rows, inputs[0, i], inputs[1, i], tolerance, line)
        codes[0, i], codes[1, i] = status, mode
        if status == OK:
            diagrams[0, i], diagrams[1, i] = yield_point(line, count)
            diagrams[2, i], diagrams[3, i] = line[count - 1, 0], line[count - 1, 1]
            if points.shape[2]:
                _sample(line, count, points[0, i], points[1, i])


def moment_curvature(
    geometry: Geometry,
    laws: Laws,
    steel_area: ArrayLike,
    load: ArrayLike,
    points: int = 100,
    tolerance: float = TOLERANCE,
) -> Curve:
    """Curves to failure for steel areas in m² and axial loads in kN, which broadcast."""
    shape = np.broadcast(steel_area, load).shape
    inputs = np.empty((2, *shape))
    inputs[0], inputs[1] = steel_area, load
    count, strips = inputs[0].size, geometry.strips
    codes, diagrams = np.empty((2, count), np.uint8), np.full((4, count), np.nan)
    sampled = np.empty((2, count, points))
    rows, line = np.empty((len(strips), 2), np.uint64), np.empty((CAPACITY, 2))
    _solve(*laws, strips, rows, line, inputs.reshape(2, count), tolerance, codes, diagrams, sampled)
    if points:
        sampled[:, codes[0] != OK] = np.nan
    curvatures, moments = sampled.reshape(2, *shape, points)
    return Curve(curvatures, moments, Diagram(*codes.reshape(2, *shape), *diagrams.reshape(4, *shape)))


def bilinear(geometry: Geometry, laws: Laws, steel_area: ArrayLike, load: ArrayLike) -> Diagram:
    """The two-line diagrams alone."""
    return moment_curvature(geometry, laws, steel_area, load, points=0).diagram
