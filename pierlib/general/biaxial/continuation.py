"""A cantilever followed along its path of equilibria in three dimensions, to a limit or to failure.

Either loads rise, or the deck pushes the top. The path's *progress* is then the load factor, or the displacement.
A step is measured by the work of the sections' forces. That keeps growing where the progress has a peak, so a pier
that snaps through as it cracks is followed to its next stable state. Only stable states count in the results.

Failure is declared only where a section has reached its resistance, or where a very short step has failed.
So a result is always a state that the pier really reaches. Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.general.biaxial.equilibrium import CRUSHED, PUSHED, Control, linearise
from pierlib.general.biaxial.model import (
    ACROSS,
    ALONG,
    FACTOR,
    FORCE,
    KX,
    KY,
    MX,
    MY,
    STRAIN,
    TOP,
    Cantilever,
    Loads,
    Workspace,
    add,
    largest_strain,
    strain_at,
    tributary_length,
)
from pierlib.general.biaxial.sections import has_tension, share_of_resistance, strain_utilisation, worst_section

# Why a path ended. The first three are limits that were asked for.
AT_PROGRESS, AT_FORCE, AT_MOMENT, AT_STRENGTH, CRUSHING, INSTABILITY, LOST = range(7)
_ON_THE_WAY = -1

PATH_POINTS = 400
STRIDE, FINE_STRIDE = 1.0, 0.08  # the growth of the largest strain in a step: usually, and for a curve to draw
_SMALL_STRAIN = 3e-4
_NO_BENDING = 1e-13  # a strain for each unit of progress, as in a weightless pier that is held on its imperfection
_ROUGH, _EXACT = 2e-2, 3e-3  # Newton's last correction, over the strains: on the way, and at the end of a path
_FEW_ITERATIONS, _MANY_ITERATIONS = 10, 60  # for a step that can be shortened, and for one that is short already
_FIRST_RADIUS = 1.5  # the largest correction, over the strains
_CLOSE = 2e-5  # how near to a section's resistance a path ends
_PEAK = 3e-4  # how near to a peak the path comes, as a share of it
_SHORT_STEP = 3e-4  # as a share of the largest strain
_COLLAPSED = 0.8  # an unstable pier whose progress has fallen to this share of its peak will not recover


class Limits(NamedTuple):
    """A path ends at the first of these. Peaks of the force under `watched_force` are not located exactly."""

    progress: float
    force: float
    moment: float  # along the deck, at the base
    used: float  # the share of a section's resistance
    watched_force: float


class End(NamedTuple):
    """How a path ended. The largest values are those of its stable states."""

    event: int
    node: int  # of the section that is nearest to its resistance
    used: float
    largest_progress: float
    largest_force: float
    points: int


@inlined
def _progress_column(control: Control) -> int:
    return ALONG if control.kind == PUSHED else FACTOR


@kernel
def _work_on(pier: Cantilever, weights: np.ndarray, change: np.ndarray) -> float:
    total = 0.0
    for i in range(len(pier.levels)):
        total += (
            weights[i, STRAIN] * change[i, STRAIN] + weights[i, KX] * change[i, KX] + weights[i, KY] * change[i, KY]
        )
    return total


@kernel
def _weigh(pier: Cantilever, loads: Loads, work: Workspace, step: float) -> None:
    """Take the forces that are expected at the end of a step as the weights in the measure of its length."""
    state, tangent, weights = work.state, work.tangent, work.weights
    for present in (1.0, 0.0):  # where the present moments would fall, their change alone serves
        for i in range(len(pier.levels)):
            length, axial = tributary_length(pier, i), loads.rising[i, 0] + loads.prestress[i, 0]
            weights[i, STRAIN] = length * step * tangent[TOP, FACTOR] * axial
            weights[i, KX] = length * (present * state[i, MX] + step * tangent[i, MX])
            weights[i, KY] = length * (present * state[i, MY] + step * tangent[i, MY])
        if _work_on(pier, weights, tangent) > 0:
            return


@inlined
def _nearer(step: float, event: int, room: float, rate: float, other: int) -> tuple[float, int]:
    """The step and its event; or a shorter step, if a value that rises at `rate` has less `room` than that."""
    return (room / rate, other) if rate > 0 and room < step * rate else (step, event)


@kernel
def _first_limit(
    pier: Cantilever, column: int, limits: Limits, work: Workspace, state: np.ndarray, rate: np.ndarray, step: float
) -> tuple[float, int]:
    """Shorten a step from `state` in the direction `rate`, so that it ends at the first limit on its way."""
    step, event = _nearer(step, _ON_THE_WAY, limits.progress - state[TOP, column], rate[TOP, column], AT_PROGRESS)
    step, event = _nearer(step, event, limits.force - state[TOP, FORCE], rate[TOP, FORCE], AT_FORCE)
    step, event = _nearer(step, event, limits.moment - state[0, MY], rate[0, MY], AT_MOMENT)
    for i in range(len(pier.levels)):
        used = share_of_resistance(work, i, state[i, MX], state[i, MY])
        rise = share_of_resistance(work, i, rate[i, MX], rate[i, MY])
        if used > 0.3:
            step, event = _nearer(step, event, limits.used - _CLOSE / 2 - used, rise, AT_STRENGTH)
    size, i = largest_strain(pier, state)
    if size > 3 * _SMALL_STRAIN:
        nudge = 1e-4 * size / (strain_at(pier, rate, i) + 1e-30)
        strain, kx, ky = state[i, STRAIN], state[i, KX], state[i, KY]
        used = strain_utilisation(pier, i, strain, kx, ky)[0]
        strain, kx, ky = strain + nudge * rate[i, STRAIN], kx + nudge * rate[i, KX], ky + nudge * rate[i, KY]
        rise = (strain_utilisation(pier, i, strain, kx, ky)[0] - used) / nudge
        step, event = _nearer(step, event, limits.used - _CLOSE / 2 - used, rise, AT_STRENGTH)
    return step, event


@kernel
def _largest_change(pier: Cantilever, state: np.ndarray, change: np.ndarray) -> float:
    """The largest change of any section's strains, as a share of them."""
    small, largest = min(_SMALL_STRAIN, largest_strain(pier, state)[0] + largest_strain(pier, change)[0]), 0.0
    for i in range(len(pier.levels)):
        largest = max(largest, strain_at(pier, change, i) / (strain_at(pier, state, i) + small))
    return largest


@kernel
def _has_turned(pier: Cantilever, work: Workspace) -> bool:
    """Whether Newton's correction points against the last one."""
    now, last, product = work.correction, work.last_correction, 0.0
    for i in range(len(pier.levels)):
        product += pier.reach_across**2 * now[i, KX] * last[i, KX] + pier.reach_along**2 * now[i, KY] * last[i, KY]
    return product < 0


@kernel
def _settle(
    pier: Cantilever, loads: Loads, control: Control, limits: Limits, work: Workspace, goal: float, iterations: int
) -> tuple[int, int, float, int]:
    """Bring the trial state to the equilibrium whose work is `goal`, or to an earlier limit (Newton's method).

    Return the event, the number of buckling modes, and the worst section's utilisation and node.
    The event is CRUSHING or LOST if no equilibrium is found. The workspace's `rate` is left pointing onward.
    """
    trial, correction, rate, column = work.trial, work.correction, work.rate, _progress_column(control)
    radius = taken = _FIRST_RADIUS
    for attempt in range(iterations):
        modes = linearise(pier, loads, control, work)
        if modes == CRUSHED:
            return CRUSHING, 0, 0.0, 0
        working = _work_on(pier, work.weights, rate)
        if working < 0:
            add(rate, -2.0, rate, rate)
        add(trial, 1.0, correction, correction)  # it is now the corrected state
        step = (goal - _work_on(pier, work.weights, correction)) / abs(working) if abs(working) > 0 else np.inf
        step, event = _first_limit(pier, column, limits, work, correction, rate, step)
        add(correction, step if abs(step) < np.inf else 0.0, rate, correction)
        add(correction, -1.0, trial, correction)

        # A law with a steep part between two flat ones sends Newton's method to and fro. Each turn halves its reach.
        moved, has_turned = _largest_change(pier, trial, correction), attempt > 0 and _has_turned(pier, work)
        radius = taken / 2 if has_turned and moved > taken / 2 else min(1.3 * radius, _FIRST_RADIUS)
        taken = min(moved, radius)
        add(trial, taken / moved if moved > radius else 1.0, correction, trial)
        add(correction, 0.0, correction, work.last_correction)
        tolerance = _ROUGH if event == _ON_THE_WAY else _EXACT
        if moved <= tolerance or (has_turned and radius < _EXACT / 10):
            used, node = worst_section(pier, loads.constant, work, trial)
            if used <= limits.used and (event != AT_STRENGTH or used >= limits.used - _CLOSE):
                return event, modes, used, node
            if used == np.inf:
                return CRUSHING, 0, used, node
            radius = taken = _FIRST_RADIUS
    return LOST, 0, 0.0, 0


@inlined
def _missed_peak(start: float, end: float, rise: float, fall: float) -> tuple[float, float]:
    """The highest that a value can have risen within a step, and at what share of the step.

    `rise` and `fall` are the changes that the tangents at the start and at the end would give over the whole step.
    """
    if rise <= 0 or (fall >= 0 and end >= start):
        return -np.inf, 1.0
    share = min(max((end - fall - start) / (rise - fall), 0.0), 1.0) if fall < min(end - start, 0.0) else 0.4
    return start + share * rise, min(max(share, 0.1), 0.9)


@inlined
def _record(path: np.ndarray, count: int, state: np.ndarray) -> int:
    for column in (FACTOR, FORCE, ALONG, ACROSS):
        path[min(count, len(path) - 1), column] = state[TOP, column]
    return min(count + 1, len(path))


@kernel
def follow(
    pier: Cantilever, loads: Loads, control: Control, limits: Limits, stride: float, work: Workspace, path: np.ndarray
) -> End:
    """Follow the path from the workspace's state, which need only be near to equilibrium. It is left at the last state.

    Each row of `path` gets the first four columns of a state's row TOP.
    """
    state, tangent, trial, column = work.state, work.tangent, work.trial, _progress_column(control)
    add(state, 0.0, state, trial)
    add(state, -1.0, state, work.weights)
    at_start = Limits(state[TOP, column], np.inf, np.inf, np.inf, np.inf)
    event, modes, used, node = _settle(pier, loads, control, at_start, work, 0.0, _MANY_ITERATIONS)
    if event != AT_PROGRESS or used > limits.used or modes > 0:
        event = INSTABILITY if modes else AT_STRENGTH if event == AT_PROGRESS else CRUSHING
        return End(event, node, used, -np.inf, -np.inf, 0)

    event, count, size, was_cut = _ON_THE_WAY, 0, stride, False
    best_progress = best_force = -np.inf
    state_modes, state_used, state_node = modes, used, node
    for _ in range(2 * PATH_POINTS):
        if not was_cut:  # the trial state is the path's next point
            add(trial, 0.0, trial, state)
            add(work.rate, 0.0 if (work.rate[TOP, column] > 0) == (modes == 0) else -2.0, work.rate, tangent)
            if modes == 0 or state_modes == 0:  # a pier that has just passed a peak has reached at least this much
                best_progress = max(best_progress, state[TOP, column])
            if modes == 0:
                best_force = max(best_force, state[TOP, FORCE])
            count, state_modes, state_used, state_node = _record(path, count, state), modes, used, node
            if event == _ON_THE_WAY and modes == 0:
                event = AT_PROGRESS if state[TOP, column] >= limits.progress else event
                event = AT_FORCE if state[TOP, FORCE] >= limits.force else event
                event = AT_MOMENT if state[0, MY] >= limits.moment else event
            is_falling = state[TOP, column] < best_progress - 2 * _PEAK * abs(best_progress)
            if modes and (not has_tension(pier) or state[TOP, column] < _COLLAPSED * best_progress):
                event = INSTABILITY
            elif event != _ON_THE_WAY and (modes or is_falling):
                event = INSTABILITY if event == AT_STRENGTH else _ON_THE_WAY
            if event != _ON_THE_WAY:
                return End(event, node, used, best_progress, best_force, count)

        strain, speed = largest_strain(pier, state)[0], largest_strain(pier, tangent)[0]
        step = size * (strain + _SMALL_STRAIN) / speed
        _weigh(pier, loads, work, _first_limit(pier, column, limits, work, state, tangent, step)[0])
        if speed < _NO_BENDING:  # the work is then rounding error, and the progress alone measures the step
            add(state, -1.0, state, work.weights)
        start, working = _work_on(pier, work.weights, state), _work_on(pier, work.weights, tangent)
        first = _first_limit(pier, column, limits, work, state, tangent, step)[0]
        add(state, first, tangent, trial)
        iterations = _FEW_ITERATIONS if first * speed > 0.05 * strain else _MANY_ITERATIONS
        event, modes, used, node = _settle(pier, loads, control, limits, work, start + step * working, iterations)

        cut, done = 1.0, _work_on(pier, work.weights, trial) - start
        if event >= CRUSHING:
            cut = 0.4 * first / step
        elif modes > 1 or (modes == 1 and work.rate[TOP, column] > 0):  # the pier has buckled out of its path
            cut, event = 0.4 * min(done / (step * working), 1.0), INSTABILITY
        elif event == _ON_THE_WAY and (trial[TOP, FORCE] > limits.force or trial[TOP, column] > limits.progress):
            cut, event = 0.5, INSTABILITY
        elif done > 0:
            at_first, at_last = done / working, done / _work_on(pier, work.weights, work.rate)
            for watched in (column, FORCE):
                peak, share = _missed_peak(
                    state[TOP, watched], trial[TOP, watched], at_first * tangent[TOP, watched],
                    at_last * work.rate[TOP, watched],
                )  # fmt: skip
                best = max(best_progress if watched == column else best_force, trial[TOP, watched])
                scale = abs(best) if watched == column else abs(trial[0, MY]) / pier.levels[-1]
                is_watched = watched == column or (control.kind == PUSHED and peak >= limits.watched_force)
                if is_watched and peak > best + _PEAK * scale and first * speed > _SHORT_STEP * strain:
                    cut = min(cut, share * done / (step * working))
        if cut < 1 and event >= CRUSHING and first * speed <= _SHORT_STEP * strain:
            event = CRUSHING if event == CRUSHING and state_modes == 0 else INSTABILITY
            return End(event, state_node, state_used, best_progress, best_force, count)
        size = size * cut if cut < 1 else size if was_cut else min(2.5 * size, stride)
        was_cut = cut < 1
    return End(LOST, state_node, state_used, best_progress, best_force, count)
