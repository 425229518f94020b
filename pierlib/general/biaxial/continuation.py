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

    Each force in `weights` is already multiplied by its node's length of pier, so the sum is over the whole height.
    The solver measures its steps from one equilibrium of the pier to the next by this work.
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
    An axial load that stays constant is thus left out. The weights only size the step, and change no equilibrium.
    `step` is a change of the load factor, or of a pushed top's displacement in m. `work.tangent` is for a unit of it.
    """
    state, tangent, weights = work.state, work.tangent, work.weights
    # The work must be positive in the step's direction. If it is not, the second pass takes only the moments' changes.
    # Their work is positive as long as the sections' stiffness is, so no third pass is needed.
    for present in (1.0, 0.0):  # the factor on the present moments
        for i in range(len(pier.levels)):
            # The section's axial force per unit of load factor. That factor also raises the force of unbonded tendons.
            length, axial = tributary_length(pier, i), loads.rising[i, 0] + loads.prestress[i, 0]
            # tangent[TOP, FACTOR] is the rate of the load factor, which is 0 while the top is pushed.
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
    # A section's failure is extrapolated only once it is not far off. That cannot hide a failure, since `_correct`
    # checks the sections in every equilibrium, and accepts none that is over the limit.
    # It accepts a failure up to _CLOSE under the limit, so the step aims at the middle of that band.
    for i in range(len(pier.levels)):
        utilisation = share_of_resistance(work, i, state[i, MX], state[i, MY])
        rise = share_of_resistance(work, i, rate[i, MX], rate[i, MY])
        if utilisation > 0.3:
            step, event = _shortened(step, event, limits.utilisation - _CLOSE / 2 - utilisation, rise, AT_STRENGTH)
    size, i = largest_strain(pier, state)
    if size > 3 * _SMALL_STRAIN:  # 0.9 ‰; a smaller strain is far from the materials' limits
        nudge = 1e-4 * size / (strain_at(pier, rate, i) + 1e-30)  # a tiny step, to find `rise` by a difference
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
    # In a barely strained pier, a fixed addition would dwarf the strains, and any correction would pass as small.
    # So it is at most the pier's largest strain plus the largest change. The latter keeps it over 0 without strains.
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
    `work.weights` equals `goal`. Work, unlike the load, keeps growing beyond a peak.
    It ends sooner at one of the `limits`: on the load or displacement, the bearing's force, a moment or a resistance.
    Return the code for what ended the step, the number of buckling modes, and the worst section's utilisation and node.
    The code is CRUSHING if a section has no stiffness or resistance left, and LOST if the `iterations` run out.
    `work.rate` is left as the direction for the next step.
    """
    trial, correction, rate, column = work.trial, work.correction, work.rate, _progress_column(control)
    # The largest correction that is allowed, and the last that was made. Both are shares of the present strains.
    radius = taken = _FIRST_RADIUS
    for attempt in range(iterations):
        modes = linearise(pier, loads, control, work)
        if modes == CRUSHED:  # in place of a number of modes: a section has no stiffness left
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
        tolerance = _ROUGH if event == _ON_THE_WAY else _EXACT  # tighter at a limit, where the results are read
        # Corrections that still turn within a tiny radius have the equilibrium between them, so that counts as found.
        if proposed <= tolerance or (has_turned and radius < _EXACT / 10):
            utilisation, node = worst_section(pier, loads.constant, work, trial)
            # No section may be over its limit, and a step that ends at a section's failure must be within _CLOSE of it.
            if utilisation <= limits.utilisation and (
                event != AT_STRENGTH or utilisation >= limits.utilisation - _CLOSE
            ):
                return event, modes, utilisation, node
            if utilisation == np.inf:
                return CRUSHING, 0, utilisation, node
            # The state has missed the limit. `worst_section` has updated the resistances, so aim at the limit again,
            # with corrections of full size.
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

    The path ends at one of the `limits`, or where the pier crushes or loses its stability.
    A pier whose concrete takes tension is followed on after cracking, since it may become stable again.
    The event is LOST if the solver runs out of steps. A pier that fails at the start has no points.
    So the result shows whether the pier withstands its loads and the deck's displacement, and else how far it gets.
    Its *progress* is the load factor, or the displacement of a pushed top.
    It starts from `work.state`, which need only be near to equilibrium, and leaves the last equilibrium there.
    Each row of `path` gets the load factor, the bearing's force (kN) and the top's two displacements (m).
    """
    state, tangent, trial, column = work.state, work.tangent, work.trial, _progress_column(control)
    # First find the equilibrium at the present progress. `modes` counts its buckling modes, so 0 means stable.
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
            # A pier whose concrete takes tension may snap through cracking and recover, so it is followed further,
            # until its progress has fallen too far. Any other pier has failed once it is unstable.
            if modes and (not has_tension(pier) or state[TOP, column] < _COLLAPSED * best_progress):
                event = INSTABILITY
            elif event != _ON_THE_WAY and (modes or is_falling):
                # The pier has not regained its peak. If a section fails now, that peak was the pier's failure.
                # Any other limit does not count here, because a real pier jumps over these states.
                event = INSTABILITY if event == AT_STRENGTH else _ON_THE_WAY
            if event != _ON_THE_WAY:
                return PathEnd(event, node, utilisation, best_progress, best_force, count)

        # Predict the next point along the tangent, so that the largest strain grows by up to the share `stride`.
        # Then correct it. The step's length is held as the work of the section forces in `work.weights`,
        # because that work keeps growing where the progress has a peak.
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

        # Decide whether the step must be tried again, shortened to the share `cut`.
        # The events from CRUSHING on (also INSTABILITY and LOST) mark a step that has failed.
        cut, work_done = 1.0, _work_on(pier, work.weights, trial) - start_work
        if event >= CRUSHING:  # no equilibrium was found
            cut = 0.4 * limited_step / step
        elif modes > 1 or (modes == 1 and work.rate[TOP, column] > 0):  # the pier has buckled out of its path
            cut, event = 0.4 * min(work_done / (step * work_rate), 1.0), INSTABILITY
        elif event == _ON_THE_WAY and (trial[TOP, FORCE] > limits.force or trial[TOP, column] > limits.progress):
            # The step is beyond a limit without having met it, as when it jumps over a peak. Mark it as failed.
            cut, event = 0.5, INSTABILITY
        elif work_done > 0:  # the step is sound, but may have jumped over a peak of the progress or of the force
            start_scale, end_scale = work_done / work_rate, work_done / _work_on(pier, work.weights, work.rate)
            for watched in (column, FORCE):
                peak, share = _missed_peak(
                    state[TOP, watched], trial[TOP, watched], start_scale * tangent[TOP, watched],
                    end_scale * work.rate[TOP, watched],
                )  # fmt: skip
                best = max(best_progress if watched == column else best_force, trial[TOP, watched])
                scale = abs(best) if watched == column else abs(trial[0, MY]) / pier.levels[-1]
                # To save time, a peak of the force is located only in a push, and only from `watched_force` up.
                is_watched = watched == column or (control.kind == PUSHED and peak >= limits.watched_force)
                if is_watched and peak > best + _PEAK * scale and limited_step * strain_rate > _SHORT_STEP * strain:
                    cut = min(cut, share * work_done / (step * work_rate))
        # Only a very short step that fails is the pier's failure. The result is then the last equilibrium before it.
        if cut < 1 and event >= CRUSHING and limited_step * strain_rate <= _SHORT_STEP * strain:
            event = CRUSHING if event == CRUSHING and state_modes == 0 else INSTABILITY
            return PathEnd(event, state_node, state_utilisation, best_progress, best_force, count)
        if cut < 1:
            size = size * cut
        elif not was_cut:
            size = min(2.5 * size, stride)
        was_cut = cut < 1
    return PathEnd(LOST, state_node, state_utilisation, best_progress, best_force, count)
