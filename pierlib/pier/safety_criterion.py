"""The scenarios of the deck's displacement (docs/method.md), and the criterion of safety in each.

A scenario is safe if the pier takes γRd·γO times the displacement, or if its bearing slides first.
"""

import numpy as np
from numpy.typing import ArrayLike

GAMMA_RD, GAMMA_O = 1.06, 1.20  # EN 1992-2 5.7 and Annex PP
RESISTANCE_FACTOR = GAMMA_RD * GAMMA_O


def utilisation(demand: float, resistance: float) -> float:
    """Return the demand divided by the resistance. A resistance that is not positive, or is NaN, gives infinity."""
    return demand / resistance if resistance > 0 else np.inf


def utilisations(u_uls: ArrayLike, h: ArrayLike, u: ArrayLike, friction: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the closed form's two utilisations: γRd·γO·u/u_ULS for the displacement, and μ/h for sliding.

    `u` is the imposed displacement, and `u_uls` the displacement at which the pier fails.
    `h` is the largest ratio H/N that the pier reaches before it fails, and `friction` is μ.
    A resistance that is not positive, or is NaN, gives infinity.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        displacement = np.where(np.greater(u_uls, 0), RESISTANCE_FACTOR * np.divide(u, u_uls), np.inf)
        sliding = np.where(np.greater(h, 0), np.divide(friction, h), np.inf)
    return displacement, sliding


def is_safe(displacement: ArrayLike, sliding: ArrayLike) -> np.ndarray:
    """Return whether a scenario is safe, from its utilisations for the displacement and for sliding.

    Either is enough: the pier takes the whole displacement, or its bearing slides before the pier fails.
    """
    return np.less(displacement, 1) | np.less_equal(sliding, 1)


SCENARIOS = ("A", "B", "A_permanent", "B_permanent", "B_published")
CORRECTED = ("A", "B", "A_permanent", "B_permanent")  # the scenarios that pierlib's own Pw satisfies
PUBLISHED = ("A", "B_published")  # the scenarios that the thesis's published Pw satisfies

MIN_PW, MAX_PW = 0.04, 1.0


def is_short_term(scenario: str) -> bool:
    """Return whether a scenario imposes only the short-term displacement uA, and not the total displacement uB."""
    return scenario.startswith("A")
