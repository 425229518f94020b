"""Creep and shrinkage of concrete by EN 1992-1-1:2004 3.1.4 and Annex B. Ages are in days, and broadcast."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.en1992 import mean_strength

_CEMENT_POWER = {"S": -1, "N": 0, "R": 1}  # α of eq. B.9, by the class of cement
_CEMENT_DRYING = {"S": (3, 0.13), "N": (4, 0.12), "R": (6, 0.11)}  # αds1 and αds2 of eq. B.11
_SIZE_FACTOR = ((100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70))  # h0 in mm and kh, of Table 3.3


class Exposure(NamedTuple):
    """The properties of a concrete member and of its climate that decide its creep and shrinkage."""

    fck: float  # MPa
    humidity: float  # per cent
    notional_size: float  # h0 = 2·Ac/u, in mm
    cement: str = "N"  # the class of cement: S, N or R


def creep_coefficient(member: Exposure, age: ArrayLike, loaded: ArrayLike) -> np.ndarray:
    """Return the creep coefficient φ(t, t0) by EN 1992-1-1 eq. B.1 to B.9. It is zero before loading.

    `age` is t, and `loaded` is the age t0 at loading, both in days.
    """
    fcm, h0, t0 = mean_strength(member.fck), member.notional_size, np.asarray(loaded, dtype=float)
    strength_ratio = min(35 / fcm, 1.0)
    phi_RH = (1 + (1 - member.humidity / 100) / (0.1 * h0 ** (1 / 3)) * strength_ratio**0.7) * strength_ratio**0.2
    adjusted_t0 = np.maximum(t0 * (9 / (2 + t0**1.2) + 1) ** _CEMENT_POWER[member.cement], 0.5)
    beta_H = min(
        1.5 * (1 + (0.012 * member.humidity) ** 18) * h0 + 250 * strength_ratio**0.5, 1500 * strength_ratio**0.5
    )
    duration = np.maximum(age - t0, 0.0)
    return phi_RH * 16.8 / np.sqrt(fcm) / (0.1 + adjusted_t0**0.2) * (duration / (beta_H + duration)) ** 0.3


def shrinkage(member: Exposure, age: ArrayLike, cured: float) -> np.ndarray:
    """Return the total shrinkage strain εcs at an age in days, with shortening positive.

    It is the drying shrinkage from the age `cured` on, plus the autogenous shrinkage.
    The formulas are EN 1992-1-1 eq. 3.8 to 3.13, B.11 and B.12.
    """
    alpha_ds1, alpha_ds2 = _CEMENT_DRYING[member.cement]
    beta_RH = 1.55 * (1 - (member.humidity / 100) ** 3)
    basic = 0.85e-6 * (220 + 110 * alpha_ds1) * np.exp(-alpha_ds2 * mean_strength(member.fck) / 10) * beta_RH
    drying_days = np.maximum(np.subtract(age, cured), 0.0)
    beta_ds = drying_days / (drying_days + 0.04 * member.notional_size**1.5)
    autogenous = 2.5e-6 * (member.fck - 10) * (1 - np.exp(-0.2 * np.sqrt(age)))
    return beta_ds * np.interp(member.notional_size, *_SIZE_FACTOR) * basic + autogenous


def ageing_coefficient(member: Exposure, ages: np.ndarray, history: np.ndarray) -> float:
    """Return the ageing coefficient Ce: the creep under a gradually growing stress over that under a constant stress.

    Ce = ∫φ(t, τ)·ds / φ(t, t0) at constant Ec, where s is the share of the final stress that is reached at the age τ.
    The stress grows in proportion to `history` over `ages`, which run from t0 to t in days.
    """
    creep = creep_coefficient(member, ages[-1], ages)
    return float(np.trapezoid(creep, history) / (history[-1] - history[0]) / creep[0])
