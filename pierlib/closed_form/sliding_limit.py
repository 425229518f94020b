"""The sliding limit Pw* of sampled design curves, and the displacement u* that belongs to it."""

import numpy as np

from pierlib.pier.safety_criterion import MAX_PW, MIN_PW
from pierlib.status import NO_SLIDING, OK


def lowest_Pw(Pw: np.ndarray, values: np.ndarray, limit: float) -> np.ndarray:
    """Return the lowest Pw from which a curve stays at or above `limit`, or NaN if it ends below the limit.

    `values` holds the curves, with the reinforcement ratio Pw as the last axis. The result is at least MIN_PW.
    A crossing is interpolated between two nodes. If the lower node has no number, the upper node is taken.
    """
    fails = ~(values >= limit)
    upper = np.where(fails.any(axis=-1), len(Pw) - fails[..., ::-1].argmax(axis=-1), 0)
    high, low = np.minimum(upper, len(Pw) - 1), np.maximum(upper - 1, 0)
    above, below = (np.take_along_axis(values, index[..., None], -1)[..., 0].astype(float) for index in (high, low))
    with np.errstate(divide="ignore", invalid="ignore"):
        fraction_below = np.nan_to_num((above - limit) / (above - below), nan=0, posinf=0, neginf=0)
    return np.where(upper < len(Pw), np.maximum(Pw[high] - fraction_below * (Pw[high] - Pw[low]), MIN_PW), np.nan)


def sliding_limit(
    Pw: np.ndarray, u: np.ndarray, h: np.ndarray, status: np.ndarray, friction: float
) -> tuple[np.ndarray, ...]:
    """Return the sliding limit Pw*, the displacement at failure u* there, and their status.

    From Pw* upward the pier's force ratio h reaches the friction coefficient, so the bearing slides before failure.
    Such a pier is safe at any distance from the fixed point. `u`, `h` and `status` have Pw as their last axis.
    Where there is no Pw* up to MAX_PW, the status is NO_SLIDING, or else the reason why the curve has no number there.
    """
    count = max(int(np.searchsorted(Pw, MAX_PW, "right")), 1)
    Pw_star = lowest_Pw(Pw[:count], h[..., :count], friction)
    high = np.minimum(np.searchsorted(Pw, Pw_star), count - 1)
    low = np.maximum(high - 1, 0)
    above, below = (np.take_along_axis(u, index[..., None], -1)[..., 0] for index in (high, low))
    fraction_below = (Pw[high] - Pw_star) / np.maximum(Pw[high] - Pw[low], 1e-12)
    u_star = np.where(fraction_below == 0, above, above + fraction_below * (below - above))
    last_status = status[..., count - 1]
    status_without_limit = np.where(last_status == OK, NO_SLIDING, last_status)
    return Pw_star, u_star, np.where(np.isnan(Pw_star), status_without_limit, OK)
