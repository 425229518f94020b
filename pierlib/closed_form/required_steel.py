"""The required Pw: the least one from which every larger Pw up to 1 is safe."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from pierlib.pier.safety_criterion import is_safe
from pierlib.pier.scenarios import MAX_PW, MIN_PW

# Closest where u_ULS rises steeply, as the cracked strength overtakes the cracking moment.
SCAN = np.array([MIN_PW, 0.06, 0.08, 0.1, 0.12, 0.15, 0.18, 0.22, 0.27, 0.33, 0.4, 0.5, 0.6, 0.72, 0.85, MAX_PW])
PRECISION = 4e-4
_NARROWEST_GAP = 2e-3  # an unsafe stretch of Pw narrower than this may pass unseen

Utilisations = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


class Required(NamedTuple):
    """`Pw` is None where even the largest is unsafe. `row` is the scenario that sets it, or None at the least Pw."""

    Pw: float | None
    row: int | None
    by_sliding: bool
    void_Pw: float | None  # the largest Pw found unsafe, if that scenario has no number there


def _doubtful(utilisation: np.ndarray) -> np.ndarray:
    """Where a criterion cannot be trusted between two Pw: it fails at either, or has a crest near its limit."""
    inner = utilisation[:, 1:-1]
    weak = utilisation >= 1
    weak[:, 1:-1] |= (inner > 0.9) & (inner > utilisation[:, :-2]) & (inner > utilisation[:, 2:])
    return weak[:, :-1] | weak[:, 1:]


def _answer(Pw: np.ndarray, displacement: np.ndarray, sliding: np.ndarray, last_unsafe: int) -> Required:
    """From the trials so far. The utilisations are over (scenario, Pw)."""
    if last_unsafe < 0:
        return Required(float(Pw[0]), None, False, None)
    used = np.minimum(displacement, sliding)[:, last_unsafe]
    row = int(used.argmax())
    above = min(last_unsafe + 1, len(Pw) - 1)
    return Required(
        Pw=float(Pw[above]) if above > last_unsafe else None,
        row=row,
        by_sliding=bool(sliding[row, above] < displacement[row, above]),
        void_Pw=float(Pw[last_unsafe]) if used[row] == np.inf else None,
    )


def _closing_in(low: float, high: float, unsafe: float, safe: float, halves: bool) -> set[float]:
    """Trials between an unsafe Pw and a safe one, given their utilisations: one to each side of the secant's root."""
    width = high - low
    if width <= PRECISION:
        return set()
    capacity_low, capacity_high = 1 / unsafe, 1 / max(safe, 1e-9)
    root = (1 - capacity_low) / (capacity_high - capacity_low) if capacity_high > capacity_low > 0 else 0.5
    spread = max(0.04, 0.45 * PRECISION / width)
    shares = [root - spread, root + spread, *([0.5] if halves else [])]
    return {low + width * share for share in shares if 0 < share < 1}


def required_Pw(utilisations: Utilisations, sets: Sequence[Sequence[int]], scan: np.ndarray = SCAN) -> list[Required]:
    """One answer for each set of scenarios. `utilisations(Pw)` is (displacement, sliding), each (scenarios, Pw).

    h is not monotonic in Pw, so the whole range is scanned, and more finely wherever safety could lapse unseen.
    """
    Pw = scan
    displacement, sliding = utilisations(scan)
    for attempt in range(60):
        is_unsafe = ~is_safe(displacement, sliding)
        is_doubtful = _doubtful(displacement) & _doubtful(sliding) & (np.diff(Pw) > _NARROWEST_GAP)
        answers, trials = [], set()
        for rows in map(list, sets):
            unsafe = np.flatnonzero(is_unsafe[rows].any(axis=0))
            last = int(unsafe[-1]) if len(unsafe) else -1
            trials |= {(Pw[i] + Pw[i + 1]) / 2 for i in np.flatnonzero(is_doubtful[rows].any(axis=0)) if i > last}
            found = _answer(Pw, displacement[rows], sliding[rows], last)
            answers.append(found if found.row is None else found._replace(row=rows[found.row]))
            if found.Pw and found.row is not None:
                used = np.minimum(displacement, sliding)[rows[found.row]]
                trials |= _closing_in(Pw[last], Pw[last + 1], used[last], used[last + 1], halves=attempt > 1)
        if not trials:
            return answers

        new = np.array(sorted(trials))
        new_displacement, new_sliding = utilisations(new)
        order = np.argsort(np.concatenate([Pw, new]))
        Pw = np.concatenate([Pw, new])[order]
        displacement = np.concatenate([displacement, new_displacement], axis=1)[:, order]
        sliding = np.concatenate([sliding, new_sliding], axis=1)[:, order]
    raise ArithmeticError("the search for Pw did not converge")  # each attempt halves every open interval
