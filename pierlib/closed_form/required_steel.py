"""The search for the required reinforcement ratio Pw: the lowest Pw from which every larger Pw up to 1 is safe."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from pierlib.pier.safety_criterion import MAX_PW, MIN_PW, is_safe

# The first values of Pw to try. They are closest where u_ULS rises steeply, which is where the resistance of the
# cracked section overtakes the cracking moment.
SCAN = np.array([MIN_PW, 0.06, 0.08, 0.1, 0.12, 0.15, 0.18, 0.22, 0.27, 0.33, 0.4, 0.5, 0.6, 0.72, 0.85, MAX_PW])
PRECISION = 4e-4  # of the required Pw
_NARROWEST_GAP = 2e-3  # an unsafe range of Pw that is narrower than this may be missed

Utilisations = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


class Required(NamedTuple):
    """The required reinforcement ratio Pw, and what governs it."""

    Pw: float | None  # None if even the largest Pw is unsafe
    row: int | None  # the index of the governing scenario; None if the minimum Pw is safe
    by_sliding: bool  # whether that scenario has a lower utilisation in sliding than in displacement
    unsolved_Pw: float | None  # the largest unsafe Pw, if the governing scenario has no number there


def _doubtful_intervals(utilisation: np.ndarray) -> np.ndarray:
    """Return, for each interval between two neighbouring trials of Pw, whether a criterion might fail inside it.

    That is so if the criterion fails at either end, or if an end is a local maximum with a utilisation over 0.9.
    `utilisation` is indexed by (scenario, Pw).
    """
    inner = utilisation[:, 1:-1]
    is_critical = utilisation >= 1
    is_critical[:, 1:-1] |= (inner > 0.9) & (inner > utilisation[:, :-2]) & (inner > utilisation[:, 2:])
    return is_critical[:, :-1] | is_critical[:, 1:]


def _required_so_far(Pw: np.ndarray, displacement: np.ndarray, sliding: np.ndarray, last_unsafe: int) -> Required:
    """Return the required Pw as the trials so far show it: the next Pw above the largest unsafe one.

    `last_unsafe` is the index of that unsafe Pw, or −1 if all are safe. The utilisations are indexed by (scenario, Pw).
    A scenario is safe by either criterion, so its utilisation is the lower of the two.
    """
    if last_unsafe < 0:
        return Required(float(Pw[0]), None, False, None)
    utilisation = np.minimum(displacement, sliding)[:, last_unsafe]
    row = int(utilisation.argmax())
    above = min(last_unsafe + 1, len(Pw) - 1)
    return Required(
        Pw=float(Pw[above]) if above > last_unsafe else None,
        row=row,
        by_sliding=bool(sliding[row, above] < displacement[row, above]),
        unsolved_Pw=float(Pw[last_unsafe]) if utilisation[row] == np.inf else None,
    )


def _next_trials(low: float, high: float, unsafe: float, safe: float, bisect: bool) -> set[float]:
    """Return the values of Pw to try next between an unsafe Pw, `low`, and a safe Pw, `high`.

    One trial lies on each side of the secant's estimate of the limit, so that both ends of the interval move in.
    `unsafe` and `safe` are the utilisations at the two ends. `bisect` adds the midpoint, which ensures progress.
    The set is empty once the interval is within PRECISION.
    """
    width = high - low
    if width <= PRECISION:
        return set()
    capacity_low, capacity_high = 1 / unsafe, 1 / max(safe, 1e-9)
    root = (1 - capacity_low) / (capacity_high - capacity_low) if capacity_high > capacity_low > 0 else 0.5
    spread = max(0.04, 0.45 * PRECISION / width)
    shares = [root - spread, root + spread, *([0.5] if bisect else [])]
    return {low + width * share for share in shares if 0 < share < 1}


def required_Pw(utilisations: Utilisations, sets: Sequence[Sequence[int]], scan: np.ndarray = SCAN) -> list[Required]:
    """Return, for each set of scenarios, the lowest reinforcement ratio Pw from which every larger Pw is safe.

    `utilisations(Pw)` returns the utilisations in displacement and in sliding, each indexed by (scenario, Pw).
    `sets` holds indices of those scenarios.
    The force ratio h is not monotonic in Pw, so a safe Pw may lie below an unsafe one.
    Therefore the entire range is scanned, and more finely wherever an unsafe part could be missed.
    """
    Pw = scan
    displacement, sliding = utilisations(scan)
    for attempt in range(60):
        is_unsafe = ~is_safe(displacement, sliding)
        is_doubtful = _doubtful_intervals(displacement) & _doubtful_intervals(sliding) & (np.diff(Pw) > _NARROWEST_GAP)
        results, trials = [], set()
        for rows in map(list, sets):
            unsafe = np.flatnonzero(is_unsafe[rows].any(axis=0))
            last = int(unsafe[-1]) if len(unsafe) else -1
            trials |= {(Pw[i] + Pw[i + 1]) / 2 for i in np.flatnonzero(is_doubtful[rows].any(axis=0)) if i > last}
            required = _required_so_far(Pw, displacement[rows], sliding[rows], last)
            results.append(required if required.row is None else required._replace(row=rows[required.row]))
            if required.Pw and required.row is not None:
                utilisation = np.minimum(displacement, sliding)[rows[required.row]]
                trials |= _next_trials(
                    Pw[last], Pw[last + 1], utilisation[last], utilisation[last + 1], bisect=attempt > 1
                )
        if not trials:
            return results

        new_Pw = np.array(sorted(trials))
        new_displacement, new_sliding = utilisations(new_Pw)
        order = np.argsort(np.concatenate([Pw, new_Pw]))
        Pw = np.concatenate([Pw, new_Pw])[order]
        displacement = np.concatenate([displacement, new_displacement], axis=1)[:, order]
        sliding = np.concatenate([sliding, new_sliding], axis=1)[:, order]
    raise ArithmeticError("the search for Pw did not converge")  # each attempt halves every open interval
