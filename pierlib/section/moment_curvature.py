"""A section's moment-curvature curve up to failure, and its equivalent bilinear diagram. Units are m and kN."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.compiled import inlined, kernel, variable
from pierlib.materials.laws import CONCRETE, STIFFENED, UPPER, Laws
from pierlib.section.failure import failure_from, unbent_state
from pierlib.section.geometry import Geometry
from pierlib.section.kernel import Section, State, balance, prepare
from pierlib.status import OK, OVERLOADED, UNCONVERGED

TOLERANCE = 1e-3  # how far the traced curve may lie from the true one, as a share of the moment
CAPACITY = 4096  # the largest number of points of a traced curve
_CHORDS = 4  # each step is drawn as this many chords of a cubic
_EQUILIBRIUM_SHARE = 0.3  # Newton's last correction over the curve's tolerance; the error left is about its square


class Diagram(NamedTuple):
    """Bilinear moment-curvature diagrams, in 1/m and kNm. Where `status` is not OK, the numbers are NaN."""

    status: np.ndarray
    mode: np.ndarray  # the failure mode, as an index of failure.MODES
    yield_curvature: np.ndarray
    yield_moment: np.ndarray
    failure_curvature: np.ndarray
    failure_moment: np.ndarray


class Curve(NamedTuple):
    """Moment-curvature curves at evenly spaced curvatures, along the last axis, with their bilinear diagrams."""

    curvature: np.ndarray
    moment: np.ndarray
    diagram: Diagram


@inlined
def _add_chord(line: np.ndarray, count: int, x0: float, m0: float, x1: float, m1: float, cap: float) -> int:
    """Add the chord from (x0, m0) to (x1, m1) to the first `count` points of `line`, and return the new count.

    `line` holds (curvature, moment) points. Its moment never falls, and never exceeds `cap`, the failure moment.
    So only that part of the chord is added which lies above the highest moment so far and below the cap.
    """
    highest = line[count - 1, 1]
    if m1 <= highest or highest >= cap:
        return count
    if m0 < highest:
        line[count, 0], line[count, 1] = x0 + (x1 - x0) * (highest - m0) / (m1 - m0), highest
        count += 1
    if m1 > cap:
        x1, m1 = x0 + (x1 - x0) * (cap - m0) / (m1 - m0), cap
    line[count, 0], line[count, 1] = x1, m1
    return count + 1


@inlined
def _add_step(
    line: np.ndarray, count: int, start: State, stop: State, start_gap: float, end_gap: float, chords: int, cap: float
) -> int:
    """Add the moment-curvature curve between two states to `line`, and return the new count of points.

    The curve is taken as the cubic that has both states' moments and stiffnesses, and is drawn as `chords` chords.
    `start_gap` and `end_gap` are the moments by which the tangents at the two ends depart from the straight line.
    `cap` is the failure moment.
    """
    step, rise = stop.curvature - start.curvature, stop.moment - start.moment
    x0, m0, share = start.curvature, start.moment, 1 / chords
    for chord in range(1, chords + 1):
        t = chord * share
        x1, m1 = (
            start.curvature + t * step,
            start.moment + t * (rise + (1 - t) * (start_gap + t * (end_gap - start_gap))),
        )
        count = _add_chord(line, count, x0, m0, x1, m1, cap)
        x0, m0 = x1, m1
    return count


@kernel
def _trace_to_failure(
    section: Section, load: float, strain: float, end: State, tolerance: float, line: np.ndarray
) -> int:
    """Fill `line` with the curve's (curvature, moment) points up to the failure state `end`, and return their count.

    The count is 0 if the curve cannot be traced. `strain` is a guess at the strain with no curvature.
    The steps adapt to the curve: a step is short enough when the tangents at its two ends stay close to its chord.
    `tolerance` is the error allowed, as a share of the moment.
    """
    last = balance(section, load, 0.0, strain, 1e-9)
    if not last.converged:
        return 0
    line[0, 0], line[0, 1], count = 0.0, min(last.moment, end.moment), variable(1)
    moment_range, crushing = end.moment - last.moment, section.bounds[CONCRETE, UPPER] * (1 + 1e-6)
    next_step = 0.03 * end.curvature
    bend = 0.0  # half of d²ε/dχ², which improves the guess at the next strain
    ahead = last  # the end of a step that was too long, which is used once it is in reach
    while last.curvature < end.curvature and line[count - 1, 1] < end.moment:
        if count + 2 * _CHORDS + 2 > len(line):
            return 0
        min_step = 1e-3 * last.curvature + 1e-7 * end.curvature
        if last.curvature < ahead.curvature <= last.curvature + 1.2 * next_step:
            state = ahead
        else:
            curvature = (
                end.curvature if last.curvature + 1.01 * next_step >= end.curvature else last.curvature + next_step
            )
            step = curvature - last.curvature
            guess = last.strain + step * (last.strain_rate + step * bend)
            state = balance(section, load, curvature, guess, _EQUILIBRIUM_SHARE * tolerance)
        step = state.curvature - last.curvature

        edge_strain = state.strain + state.curvature * section.top
        if not state.converged or edge_strain > crushing:
            # Tension stiffening adds to the compression, so the concrete may crush just before the failure point.
            edge_before = last.strain + last.curvature * section.top
            to_crushing = step * (crushing - edge_before) / (edge_strain - edge_before) if state.converged else step
            if to_crushing <= min_step:
                if end.moment - line[count - 1, 1] > 0.1 * moment_range:
                    return 0
                break
            next_step, ahead = min(to_crushing - min_step / 2, 0.8 * step if state.converged else step / 3), last
            continue

        rise = state.moment - last.moment
        # The gap between the chord and the tangent at each end measures the error of this step.
        start_gap, end_gap = step * last.stiffness - rise, rise - step * state.stiffness
        allowed = 4 * tolerance * max(state.moment - line[0, 1], 0.1 * moment_range)
        error = max(abs(start_gap), abs(end_gap)) / allowed
        if error > 1 and step > min_step:
            next_step, ahead = step * max(0.8 / np.sqrt(error), 0.2), state
            continue
        chords = 1 if error < 1 / _CHORDS**2 or error > 1 else _CHORDS
        count = _add_step(line, count, last, state, start_gap, end_gap, chords, end.moment)
        next_step = max(step * min(0.85 / np.sqrt(error + 1e-9), 2.5), 5e-4 * state.curvature)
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
    """Fill `line` with a section's (curvature, moment) points, and return the status, failure mode and point count.

    The failure point is found with no tension in the concrete.
    The curve is the running maximum of the moment with tension stiffening, capped at the failure moment.
    So the concrete between cracks adds stiffness, but never strength.
    `steel_area` is in m² and `load` in kN. `rows` is the work array of `prepare`.
    """
    section = prepare(table, bounds, strips, rows, steel_area, variable(CONCRETE))
    unbent = unbent_state(section, load)
    status, mode, end = failure_from(section, load, unbent)
    if status != OK:
        return status, mode, 0
    section = prepare(table, bounds, strips, rows, steel_area, variable(STIFFENED))
    if not (end.curvature > 0 and end.moment > 1e-6 * abs(load) * section.depth):  # the squash load, to rounding
        return OVERLOADED, mode, 0
    count = _trace_to_failure(section, load, unbent.strain, end, tolerance, line)
    return OK if count else UNCONVERGED, mode, count


@inlined
def _sample(line: np.ndarray, count: int, curvatures: np.ndarray, moments: np.ndarray) -> None:
    """Fill `curvatures` and `moments` with a curve's values at evenly spaced curvatures, from zero to failure.

    The curve is the first `count` points of `line`. If only one value is wanted, it is that at zero curvature.
    """
    last = len(moments) - 1
    spacing = line[count - 1, 0] / max(last, 1)
    # `moments` first holds the number of the chord that each point lies on. A search would take three times as long.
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
    """Trace the moment-curvature curve for each (steel area, axial load) column of `inputs`, in one compiled loop.

    `codes` gets the status and the failure mode.
    Where the status is OK, `diagrams` gets χy, My, χu and Mu, and `points` gets the sampled curvatures and moments.
    `rows` and `line` are work arrays.
    """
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
    """Return the moment-curvature curves up to failure for bending along the deck, with their bilinear diagrams.

    The steel areas in m² and the axial loads in kN broadcast. Each curve has `points` evenly spaced curvatures.
    `tolerance` is the error allowed in a curve, as a share of the moment.
    """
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
    """Return the bilinear moment-curvature diagrams for bending along the deck, without the points of the curves.

    The steel areas in m² and the axial loads in kN broadcast.
    """
    return moment_curvature(geometry, laws, steel_area, load, points=0).diagram


@kernel
def yield_point(line: np.ndarray, count: int) -> tuple[float, float]:
    """Return the yield curvature and yield moment of the bilinear diagram that is equivalent to a curve.

    The first `count` rows of `line` are the (curvature, moment) points of the curve, which ends at (χu, Mu).
    The bilinear diagram has the curve's end point, area and first moment of area. Its yield moment is at most Mu.
    """
    curvature, moment = line[count - 1, 0], line[count - 1, 1]
    area = first_moment = 0.0
    for i in range(count - 1):
        k0, k1, m0, m1 = line[i, 0], line[i + 1, 0], line[i, 1], line[i + 1, 1]
        area += (k1 - k0) * (m0 + m1) / 2
        first_moment += (k1 - k0) * (k0 * (2 * m0 + m1) + k1 * (m0 + 2 * m1)) / 6
    d = 2 * area / (curvature * moment) - 1  # My/Mu − χy/χu, which is zero for a straight curve
    yield_ratio = min((6 * first_moment / (curvature**2 * moment) - 2) / d - 1, 1 - d)
    if not (d > 1e-4 and yield_ratio > 0):
        # The curve is straight, or has no such yield point. Take an elastic-plastic diagram of equal area.
        d = max(d, 0.0)
        yield_ratio = 1 - d
    return yield_ratio * curvature, min(yield_ratio + d, 1.0) * moment
