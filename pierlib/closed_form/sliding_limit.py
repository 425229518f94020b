"""Pw* and u* of sampled design curves."""

import numpy as np

from pierlib.pier.scenarios import MAX_PW, MIN_PW
from pierlib.status import NO_SLIDING, OK


def least_Pw(Pw: np.ndarray, values: np.ndarray, limit: float) -> np.ndarray:
    """Along the last axis, the least Pw from which every larger one reaches the limit; NaN if the largest does not.

    A crossing is interpolated between two nodes, and lies on the upper one if the lower has no number.
    """
    fails = ~(values >= limit)
    upper = np.where(fails.any(axis=-1), len(Pw) - fails[..., ::-1].argmax(axis=-1), 0)
    high, low = np.minimum(upper, len(Pw) - 1), np.maximum(upper - 1, 0)
    above, below = (np.take_along_axis(values, at[..., None], -1)[..., 0].astype(float) for at in (high, low))
    with np.errstate(divide="ignore", invalid="ignore"):
        back = np.nan_to_num((above - limit) / (above - below), nan=0, posinf=0, neginf=0)
    return np.where(upper < len(Pw), np.maximum(Pw[high] - back * (Pw[high] - Pw[low]), MIN_PW), np.nan)


def shield(Pw: np.ndarray, u: np.ndarray, h: np.ndarray, status: np.ndarray, friction: float) -> tuple[np.ndarray, ...]:
    """Pw*, u* and their status, from curves whose last axis is Pw."""
    count = max(int(np.searchsorted(Pw, MAX_PW, "right")), 1)
    star = least_Pw(Pw[:count], h[..., :count], friction)
    high = np.minimum(np.searchsorted(Pw, star), count - 1)
    low = np.maximum(high - 1, 0)
    above, below = (np.take_along_axis(u, at[..., None], -1)[..., 0] for at in (high, low))
    back = (Pw[high] - star) / np.maximum(Pw[high] - Pw[low], 1e-12)
    u_star = np.where(back == 0, above, above + back * (below - above))
    last = status[..., count - 1]
    return star, u_star, np.where(np.isnan(star), np.where(last == OK, NO_SLIDING, last), OK)
