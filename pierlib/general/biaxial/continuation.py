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


class PathLimits(NamedTuple):
    """The values at which the solver stops raising a pier's loads or pushing its top. The first one reached ends it."""

    progress: float  # the load factor, or the displacement of a pushed top
    force: float  # of the bearing, along the deck
    moment: float  # along the deck, at the base
    utilisation: float  # the share of a section's resistance
    watched_force: float  # peaks of the force under this are not located exactly


class PathEnd(NamedTuple):
    """How a pier's path of equilibria ended, at a limit or by failure. The largest values are of its stable states."""

    event: int
    node: int  # of the section that is nearest to its resistance
    utilisation: float  # of that section
    largest_progress: float
    largest_force: float
    points: int


@inlined
def _progress_column(control: Control) -> int:
    """Return the column, in the solver's row for the pier's top, of the value that drives the analysis.

    That value is the displacement if the deck pushes the top, and else the load factor.
    With this index, one solver follows the pier's equilibrium in both kinds of analysis.
    """
    return ALONG if control.kind == PUSHED else FACTOR


@kernel
def _work_on(pier: Cantilever, weights: np.ndarray, change: np.ndarray) -> float:
    """Return the work, in kNm, that the section forces in `weights` do on the strains and curvatures in `change`.

    The solver measures its steps from one equilibrium of the pier to the next by this work, summed over all nodes.
    The work keeps growing even where the load or the displacement has a peak, so the solver can pass such a peak.
    """
    total = 0.0
    for i in range(len(pier.levels)):
        total += (
            weights[i, STRAIN] * change[i, STRAIN] + weights[i, KX] * change[i, KX] + weights[i, KY] * change[i, KY]
        )
    return total


@kernel
def _set_weights(pier: Cantilever, loads: Loads, work: Workspace, step: float) -> None:
    """Set `work.weights` to the section forces by whose work the solver measures its step to the next equilibrium.

    Work is the measure because it keeps growing where the load or the displacement has a peak.
    The forces are the moments expected at the step's end and the change of axial load, each times its node's length.
    Their work must be positive in the step's predicted direction. If it is not, only the moments' changes are taken.
    """
    state, tangent, weights = work.state, work.tangent, work.weights
    for present in (1.0, 0.0):  # the factor on the present moments
        for i in range(len(pier.levels)):
            length, axial = tributary_length(pier, i), loads.rising[i, 0] + loads.prestress[i, 0]
            weights[i, STRAIN] = length * step * tangent[TOP, FACTOR] * axial
            weights[i, KX] = length * (present * state[i, MX] + step * tangent[i, MX])
            weights[i, KY] = length * (present * state[i, MY] + step * tangent[i, MY])
        if _work_on(pier, weights, tangent) > 0:
            return


@inlined
def _shortened(step: float, event: int, distance: float, rate: float, limit_event: int) -> tuple[float, int]:
    """Return a step of load or displacement and its `event`, or a shorter one and `limit_event` if it meets a limit.

    So the analysis ends on a limit, such as the bearing's sliding force, and not beyond it.
    An event is the code for what ends the step.
    The limited value is `distance` under its limit, and rises at `rate` for each unit of the step.
    """
    return (distance / rate, limit_event) if rate > 0 and distance < step * rate else (step, event)


@kernel
def _first_limit(
    pier: Cantilever, column: int, limits: PathLimits, work: Workspace, state: np.ndarray, rate: np.ndarray, step: float
) -> tuple[float, int]:
    """Return a step of load factor or displacement, shortened to end at the first limit, and the code of that limit.

    So the solver finds the equilibrium at which the bearing slides or a section fails, and does not jump over it.
    The limits are on the load factor or displacement (in `column`), the bearing's force, the base moment, the sections'
    resistance and their strains. Each value is extrapolated linearly from `state`, with its rate of change in `rate`.
    If no limit is reached, the step stays and the code is _ON_THE_WAY.
    """
    step, event = _shortened(step, _ON_THE_WAY, limits.progress - state[TOP, column], rate[TOP, column], AT_PROGRESS)
    step, event = _shortened(step, event, limits.force - state[TOP, FORCE], rate[TOP, FORCE], AT_FORCE)
    step, event = _shortened(step, event, limits.moment - state[0, MY], rate[0, MY], AT_MOMENT)
    for i in range(len(pier.levels)):
        utilisation = share_of_resistance(work, i, state[i, MX], state[i, MY])
        rise = share_of_resistance(work, i, rate[i, MX], rate[i, MY])
        if utilisation > 0.3:
            step, event = _shortened(step, event, limits.utilisation - _CLOSE / 2 - utilisation, rise, AT_STRENGTH)
    size, i = largest_strain(pier, state)
    if size > 3 * _SMALL_STRAIN:
        nudge = 1e-4 * size / (strain_at(pier, rate, i) + 1e-30)
        strain, kx, ky = state[i, STRAIN], state[i, KX], state[i, KY]
        utilisation = strain_utilisation(pier, i, strain, kx, ky)[0]
        strain, kx, ky = strain + nudge * rate[i, STRAIN], kx + nudge * rate[i, KX], ky + nudge * rate[i, KY]
        rise = (strain_utilisation(pier, i, strain, kx, ky)[0] - utilisation) / nudge
        step, event = _shortened(step, event, limits.utilisation - _CLOSE / 2 - utilisation, rise, AT_STRENGTH)
    return step, event


@kernel
def _largest_change(pier: Cantilever, state: np.ndarray, change: np.ndarray) -> float:
    """Return the largest change of any section's strains, relative to that section's strains in `state`.

    Newton's method has found the pier's equilibrium once its correction, `change`, is small by this measure.
    A small strain is added to the divisor, so that an unstrained section does not prevent convergence.
    """
    small, largest = min(_SMALL_STRAIN, largest_strain(pier, state)[0] + largest_strain(pier, change)[0]), 0.0
    for i in range(len(pier.levels)):
        largest = max(largest, strain_at(pier, change, i) / (strain_at(pier, state, i) + small))
    return largest


@kernel
def _has_turned(pier: Cantilever, work: Workspace) -> bool:
    """Return whether the latest correction to the pier's curvatures, by Newton's method, points against the one before.

    The iteration is then jumping to and fro over the equilibrium, so the solver shortens its corrections.
    """
    now, last, product = work.correction, work.last_correction, 0.0
    for i in range(len(pier.levels)):
        product += pier.reach_across**2 * now[i, KX] * last[i, KX] + pier.reach_along**2 * now[i, KY] * last[i, KY]
    return product < 0


@kernel
def _correct(
    pier: Cantilever, loads: Loads, control: Control, limits: PathLimits, work: Workspace, goal: float, iterations: int
) -> tuple[int, int, float, int]:
    """Correct `work.trial`, a predicted shape of the pier, by Newton's method until it is in second-order equilibrium.

    This completes one step of load or displacement. The step ends where the work of the section forces in
    `work.weights` equals `goal`, or at an earlier limit. Work, unlike the load, keeps growing beyond a peak.
    Return the code for what ended the step, the number of buckling modes, and the worst section's utilisation and node.
    The code is CRUSHING or LOST if no equilibrium is found. `work.rate` is left as the direction for the next step.
    """
    trial, correction, rate, column = work.trial, work.correction, work.rate, _progress_column(control)
    radius = taken = _FIRST_RADIUS
    for attempt in range(iterations):
        modes = linearise(pier, loads, control, work)
        if modes == CRUSHED:
            return CRUSHING, 0, 0.0, 0
        work_rate = _work_on(pier, work.weights, rate)
        if work_rate < 0:
            add(rate, -2.0, rate, rate)  # reverse it, to point onward
        add(trial, 1.0, correction, correction)  # it is now the corrected state
        step = (goal - _work_on(pier, work.weights, correction)) / abs(work_rate) if abs(work_rate) > 0 else np.inf
        step, event = _first_limit(pier, column, limits, work, correction, rate, step)
        add(correction, step if abs(step) < np.inf else 0.0, rate, correction)
        add(correction, -1.0, trial, correction)  # it is a change of state again

        # A law with a steep part between two flat ones sends Newton's method to and fro. Each turn halves its step.
        proposed, has_turned = _largest_change(pier, trial, correction), attempt > 0 and _has_turned(pier, work)
        radius = taken / 2 if has_turned and proposed > taken / 2 else min(1.3 * radius, _FIRST_RADIUS)
        taken = min(proposed, radius)
        add(trial, taken / proposed if proposed > radius else 1.0, correction, trial)
        add(correction, 0.0, correction, work.last_correction)
        tolerance = _ROUGH if event == _ON_THE_WAY else _EXACT
        if proposed <= tolerance or (has_turned and radius < _EXACT / 10):
            utilisation, node = worst_section(pier, loads.constant, work, trial)
            if utilisation <= limits.utilisation and (
                event != AT_STRENGTH or utilisation >= limits.utilisation - _CLOSE
            ):
                return event, modes, utilisation, node
            if utilisation == np.inf:
                return CRUSHING, 0, utilisation, node
            radius = taken = _FIRST_RADIUS
    return LOST, 0, 0.0, 0


@inlined
def _missed_peak(start: float, end: float, rise: float, fall: float) -> tuple[float, float]:
    """Return an estimate of a peak that the solver may have passed in one step, and the share of the step to retry.

    A peak of the load, displacement or bearing's force may be the most that the pier withstands, so it must be found.
    `start` and `end` are that value at the step's two ends. The peak is −∞ if the step shows no sign of one.
    `rise` and `fall` are the changes that the tangents at those two ends would give over the whole step.
    The peak is taken where the two tangents meet, or else at 0.4 of the step.
    """
    if rise <= 0 or (fall >= 0 and end >= start):
        return -np.inf, 1.0
    share = min(max((end - fall - start) / (rise - fall), 0.0), 1.0) if fall < min(end - start, 0.0) else 0.4
    return start + share * rise, min(max(share, 0.1), 0.9)


@inlined
def _record(path: np.ndarray, count: int, state: np.ndarray) -> int:
    """Add one equilibrium to the pier's load-deflection curve `path`, which has `count` points. Return the new count.

    A point holds the load factor, the bearing's force (kN) and the top's two displacements (m).
    The array cannot grow, so a full one has its last point replaced. The curve then still ends at the last equilibrium.
    """
    for column in (FACTOR, FORCE, ALONG, ACROSS):
        path[min(count, len(path) - 1), column] = state[TOP, column]
    return min(count + 1, len(path))


@kernel
def follow(
    pier: Cantilever,
    loads: Loads,
    control: Control,
    limits: PathLimits,
    stride: float,
    work: Workspace,
    path: np.ndarray,
) -> PathEnd:
    """Follow a pier's second-order equilibrium as its loads rise or its top is pushed. Return how that path ended.

    This path of equilibria ends at one of the `limits`, or where the pier crushes or loses its stability.
    So it shows whether the pier withstands its loads and the deck's displacement, and else how far it gets.
    It starts from `work.state`, which need only be near to equilibrium, and leaves the last equilibrium there.
    Each row of `path` gets the load factor, the bearing's force (kN) and the top's two displacements (m).

    Each step is predicted along the tangent, so that the largest strain grows by up to the share `stride`.
    Newton's method then corrects it. A step that fails, or that may have jumped over a peak, is cut and tried again.
    Failure is declared only once a very short step has failed, so every result is a state that the pier reaches.
    An unstable pier whose concrete takes tension is followed further, as it may snap through cracking and recover.
    """
    state, tangent, trial, column = work.state, work.tangent, work.trial, _progress_column(control)
    add(state, 0.0, state, trial)  # copy
    add(state, -1.0, state, work.weights)  # set to zero
    at_start = PathLimits(state[TOP, column], np.inf, np.inf, np.inf, np.inf)
    event, modes, utilisation, node = _correct(pier, loads, control, at_start, work, 0.0, _MANY_ITERATIONS)
    if event != AT_PROGRESS or utilisation > limits.utilisation or modes > 0:
        event = AT_STRENGTH if event == AT_PROGRESS else CRUSHING
        if modes:
            event = INSTABILITY
        return PathEnd(event, node, utilisation, -np.inf, -np.inf, 0)

    event, count, size, was_cut = _ON_THE_WAY, 0, stride, False
    best_progress = best_force = -np.inf
    state_modes, state_utilisation, state_node = modes, utilisation, node
    for _ in range(2 * PATH_POINTS):
        if not was_cut:  # the trial state is the path's next point
            add(trial, 0.0, trial, state)
            # Onward, the progress rises where the pier is stable, and falls where it is not. Else reverse the rate.
            points_onward = (work.rate[TOP, column] > 0) == (modes == 0)
            add(work.rate, 0.0 if points_onward else -2.0, work.rate, tangent)
            if modes == 0 or state_modes == 0:  # a pier that has just passed a peak has reached at least this much
                best_progress = max(best_progress, state[TOP, column])
            if modes == 0:
                best_force = max(best_force, state[TOP, FORCE])
            count, state_modes, state_utilisation, state_node = _record(path, count, state), modes, utilisation, node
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
                return PathEnd(event, node, utilisation, best_progress, best_force, count)

        # Predict the next point along the tangent, and correct it.
        strain, strain_rate = largest_strain(pier, state)[0], largest_strain(pier, tangent)[0]
        step = size * (strain + _SMALL_STRAIN) / strain_rate
        _set_weights(pier, loads, work, _first_limit(pier, column, limits, work, state, tangent, step)[0])
        if strain_rate < _NO_BENDING:  # the work is then rounding error, and the progress alone measures the step
            add(state, -1.0, state, work.weights)
        start_work, work_rate = _work_on(pier, work.weights, state), _work_on(pier, work.weights, tangent)
        limited_step = _first_limit(pier, column, limits, work, state, tangent, step)[0]
        add(state, limited_step, tangent, trial)
        iterations = _FEW_ITERATIONS if limited_step * strain_rate > 0.05 * strain else _MANY_ITERATIONS
        event, modes, utilisation, node = _correct(
            pier, loads, control, limits, work, start_work + step * work_rate, iterations
        )

        # Decide whether the step must be cut and tried again.
        cut, work_done = 1.0, _work_on(pier, work.weights, trial) - start_work
        if event >= CRUSHING:
            cut = 0.4 * limited_step / step
        elif modes > 1 or (modes == 1 and work.rate[TOP, column] > 0):  # the pier has buckled out of its path
            cut, event = 0.4 * min(work_done / (step * work_rate), 1.0), INSTABILITY
        elif event == _ON_THE_WAY and (trial[TOP, FORCE] > limits.force or trial[TOP, column] > limits.progress):
            cut, event = 0.5, INSTABILITY
        elif work_done > 0:
            start_scale, end_scale = work_done / work_rate, work_done / _work_on(pier, work.weights, work.rate)
            for watched in (column, FORCE):
                peak, share = _missed_peak(
                    state[TOP, watched], trial[TOP, watched], start_scale * tangent[TOP, watched],
                    end_scale * work.rate[TOP, watched],
                )  # fmt: skip
                best = max(best_progress if watched == column else best_force, trial[TOP, watched])
                scale = abs(best) if watched == column else abs(trial[0, MY]) / pier.levels[-1]
                is_watched = watched == column or (control.kind == PUSHED and peak >= limits.watched_force)
                if is_watched and peak > best + _PEAK * scale and limited_step * strain_rate > _SHORT_STEP * strain:
                    cut = min(cut, share * work_done / (step * work_rate))
        if cut < 1 and event >= CRUSHING and limited_step * strain_rate <= _SHORT_STEP * strain:
            event = CRUSHING if event == CRUSHING and state_modes == 0 else INSTABILITY
            return PathEnd(event, state_node, state_utilisation, best_progress, best_force, count)
        if cut < 1:
            size = size * cut
        elif not was_cut:
            size = min(2.5 * size, stride)
        was_cut = cut < 1
    return PathEnd(LOST, state_node, state_utilisation, best_progress, best_force, count)
