"""A section's failure point under a constant axial load: a strain limit or the peak moment, whichever comes first.

The curvature is raised in long steps until a state has failed.
The failure point then lies between a safe state and a failed state.
Each further trial is aimed at the limit that the failed state has passed.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.materials.laws import CONCRETE, HI, LO, UPPER
from pierlib.section.geometry import BAR0, PRESTRAIN, ROLE, Y0
from pierlib.section.kernel import Section, State, balance, locate, resultants, utilisation
from pierlib.status import OK, OVERLOADED, UNCONVERGED

MOMENT_PEAK = 3  # a failure mode; the other modes are CONCRETE, STEEL and TENDON, for their strain limits
MODES = ("concrete strain limit", "steel strain limit", "tendon strain limit", "moment peak")

_PRECISION = 1e-8  # how near to the failure point the search ends, always on its safe side
_EXACT, _ROUGH = 1e-9, 1e-4  # tolerances on equilibrium: for the result, and for the long steps toward it
_STRAIN_NOISE = 1e-10  # the error in a strain that the tolerance _EXACT can leave
_TARGET_RATIO = 1 - _PRECISION / 2  # the ratio of a strain to its limit that the search aims at


class _Trial(NamedTuple):
    """One state that the search for the failure point has tried."""

    state: State
    strain_ratio: float  # the highest ratio of a strain to its limit
    mode: int  # the material that has this ratio: CONCRETE, STEEL or TENDON
    is_exact: bool  # whether equilibrium was solved to the fine tolerance


@inlined
def _zero_of_line(x0: float, y0: float, x1: float, y1: float) -> float:
    """Return the x at which the line through (x0, y0) and (x1, y1) has y = 0: one step of the secant method."""
    return x1 - y1 * (x1 - x0) / (y1 - y0)


@kernel
def _curvature_at_bar_yield(section: Section, safe: State, failed: State) -> float:
    """Return a curvature between two states at which a bar passes a corner of its stress-strain law, or else NaN.

    The section's stiffness jumps when a bar yields, so the moment often has its peak there.
    If there are several such curvatures, the one nearest to the middle of the two states is returned.
    """
    table, strips = section.table, section.strips
    middle, nearest = (safe.curvature + failed.curvature) / 2, np.nan
    for i in range(len(strips)):
        for end in range(2):
            if strips[i, ROLE] == CONCRETE or strips[i, BAR0 + end] == 0:
                continue
            y = strips[i, Y0 + end]
            before = safe.strain + strips[i, PRESTRAIN] + safe.curvature * y
            after = failed.strain + strips[i, PRESTRAIN] + failed.curvature * y
            row = locate(table, section.rows[i, end], (before + after) / 2)
            for corner in (table[row, LO], table[row, HI]):
                if corner == 0 or abs(corner - (before + after) / 2) > abs(after - before) / 2 + _STRAIN_NOISE:
                    continue
                nearer, strain = (safe, before) if abs(corner - before) < abs(corner - after) else (failed, after)
                curvature = nearer.curvature + (corner - strain) / (nearer.strain_rate + y)
                if not abs(curvature - middle) >= abs(nearest - middle):
                    nearest = curvature
    return nearest


@inlined
def unbent_state(section: Section, load: float) -> State:
    """Return the section's state of equilibrium under the axial load alone, with no curvature."""
    return balance(section, load, 0.0, 0.0, _EXACT)


@inlined
def failure_point(section: Section, load: float) -> tuple[int, int, State]:
    """Return the status, the failure mode and the state at failure, as the curvature rises under an axial load in kN.

    Failure is the first of a strain limit and the peak of the moment. The state lies just on the safe side of it.
    The mode is an index of MODES. The status is OK, OVERLOADED or UNCONVERGED.
    """
    return failure_from(section, load, unbent_state(section, load))


@inlined
def _aim_at_limit(safe: _Trial, failed: _Trial, older: _Trial, last: _Trial) -> float:
    """Return an estimate of the curvature at which a strain reaches its limit, for the search to try next.

    The estimate is the secant through the two latest trials, `older` and `last`.
    If that lies outside the bracket from `safe` to `failed`, the secant through the bracket's ends is taken.
    """
    low, high = safe.state.curvature, failed.state.curvature
    aim = _zero_of_line(
        older.state.curvature,
        older.strain_ratio - _TARGET_RATIO,
        last.state.curvature,
        last.strain_ratio - _TARGET_RATIO,
    )
    if low < aim < high:
        return aim
    return _zero_of_line(low, safe.strain_ratio - _TARGET_RATIO, high, failed.strain_ratio - _TARGET_RATIO)


@inlined
def _aim_at_peak(
    section: Section, safe: State, failed: State, older: State, last: State, min_stiffness: float
) -> float:
    """Return an estimate of the curvature at the peak of the moment, for the search to try next.

    The peak is where the stiffness dM/dχ drops to `min_stiffness`, between the states `safe` and `failed`.
    The secant through the two latest trials, `older` and `last`, finds a smooth peak quickly.
    If those trials come no nearer, the peak is probably a corner, so the curvature at which a bar yields is tried.
    """
    low, high = safe.curvature, failed.curvature
    aim = _zero_of_line(
        older.curvature, older.stiffness - min_stiffness, last.curvature, last.stiffness - min_stiffness
    )
    if low < aim < high and abs(last.stiffness) <= 0.1 * abs(older.stiffness):
        return aim
    at_yield, slack = _curvature_at_bar_yield(section, safe, failed), 2 * _PRECISION * high
    if low - slack < at_yield < high + slack:
        return at_yield
    if low < aim < high:
        return aim
    return _zero_of_line(low, safe.stiffness - min_stiffness, high, failed.stiffness - min_stiffness)


@kernel
def _trial_at(section: Section, load: float, curvature: float, near: State, tolerance: float) -> _Trial:
    """Return the equilibrium at a curvature, with its highest ratio of a strain to its limit.

    The first guess at the strain is extrapolated from the nearby state `near`.
    """
    guess = near.strain + (curvature - near.curvature) * near.strain_rate
    state = balance(section, load, curvature, guess, tolerance)
    strain_ratio, mode = utilisation(section, state)
    return _Trial(state, strain_ratio, mode, tolerance == _EXACT)


@inlined
def _is_safe(trial: _Trial, min_stiffness: float) -> bool:
    """Return whether a trial lies before failure: in equilibrium, within every strain limit, and not past the peak."""
    return trial.state.converged and trial.strain_ratio <= 1 and trial.state.stiffness >= min_stiffness


@kernel
def failure_from(section: Section, load: float, unbent: State) -> tuple[int, int, State]:
    """Return the status, the failure mode and the state at failure, starting from the state with no curvature.

    This is `failure_point` for a caller that already has that state, `unbent`. The axial load is in kN.
    The curvature rises in long steps until a strain passes its limit or the moment falls.
    The bracket between the last safe trial and the first failed trial is then closed, and the safe end is returned.
    """
    strain_ratio, mode = utilisation(section, unbent)
    if not (unbent.converged and strain_ratio < 1 - _PRECISION):
        return OVERLOADED, mode, unbent
    first_step = 0.5 * (1 - strain_ratio) * section.bounds[CONCRETE, UPPER] / section.depth
    # A horizontal curve has not passed its peak, so the limit on the stiffness is slightly negative.
    # Its scale is dN/dε·depth², which is not zero even if only one bar at the centroid is stiff.
    min_stiffness = -1e-10 * abs(resultants(section, unbent.strain, 0.0)[2]) * section.depth**2
    start = safe = older = last = _Trial(unbent, strain_ratio, mode, True)
    no_failure_yet = failed = _Trial(State(False, np.inf, 0.0, 0.0, 0.0, 0.0), 0.0, mode, True)
    long_step_tolerance, older_move, last_move = _ROUGH, np.inf, np.inf

    for _ in range(300):
        low, high = safe.state.curvature, failed.state.curvature
        precision = _PRECISION * (low + first_step)
        if high == np.inf:
            aim, tolerance = low + first_step + 0.4 * low, long_step_tolerance
            older_move = last_move = np.inf
        else:
            aim, tolerance = np.inf, _EXACT
            if failed.state.converged and failed.strain_ratio > 1:
                aim = _aim_at_limit(safe, failed, older, last)
            if failed.state.converged and failed.state.stiffness < min_stiffness:
                aim = min(aim, _aim_at_peak(section, safe.state, failed.state, older.state, last.state, min_stiffness))
            if aim < np.inf:
                aim = min(max(aim, low + 0.45 * precision), high - 0.45 * precision)
            # As in Brent's method, bisection takes over when the estimates do not converge.
            if not abs(aim - last.state.curvature) < older_move / 2 + (precision if older_move > precision else 0.0):
                aim = (low + high) / 2
            older_move, last_move = last_move, abs(aim - last.state.curvature)

        nearer = failed if failed.state.converged and high - aim < aim - low else safe
        older, last = last, _trial_at(section, load, aim, nearer.state, tolerance)
        if _is_safe(last, min_stiffness):
            safe = last
        else:
            failed = last

        is_at_limit = safe.strain_ratio >= 1 - _PRECISION
        is_bracket_closed = failed.state.curvature - safe.state.curvature <= precision
        if (is_at_limit or is_bracket_closed) and not safe.is_exact:  # a long step ended right at failure: start again
            safe, failed, long_step_tolerance = start, no_failure_yet, _EXACT
        elif is_at_limit:
            return OK, safe.mode, safe.state
        elif is_bracket_closed:
            # A long step may have failed only because its first guess was poor. So try again from close by.
            just_beyond = _trial_at(section, load, failed.state.curvature + 10 * precision, safe.state, _EXACT)
            if not _is_safe(just_beyond, min_stiffness):
                return OK, safe.mode if safe.strain_ratio > 1 - 1e-5 else MOMENT_PEAK, safe.state
            failed = no_failure_yet
    return UNCONVERGED, safe.mode, safe.state
