"""The amounts of steel that a design may give, and how the step at which a pier starts to pass is found among them.

The amounts are fixed in advance, so an answer does not depend on the trials that led to it: a longer deck can then
never get less steel through the scatter of a search.
"""

import math
from collections.abc import Callable

STEP = 1.004  # from one amount to the next
MAX_UTILISATION = 0.999  # the margin under 1 is far above the solvers' own scatter


class Ladder:
    """Ω in cm²/m on each rung: the powers of STEP, between an exact `least` on the first and `most` on the last."""

    def __init__(self, least: float, most: float) -> None:
        self.least, self.most = least, max(most, least)
        self.first = math.floor(math.log(self.least, STEP))
        self.last = math.ceil(math.log(self.most, STEP))

    def amount(self, rung: int) -> float:
        return min(max(STEP**rung, self.least), self.most)

    def rung_under(self, omega: float) -> int:
        """The highest whose amount is no more than Ω."""
        return min(math.floor(math.log(omega, STEP)), self.last)


def first_passing(utilisation: Callable[[int], float], failing: int, passing: int) -> int:
    """A rung that passes just above one that fails, between two such: by secants, and halving where they are slow."""
    slow_steps = 0
    while passing - failing > 1:
        width = passing - failing
        short, spare = utilisation(failing), utilisation(passing)
        share = 0.5
        if slow_steps < 2 and math.isfinite(short) and spare > 0:
            share = math.log(short / MAX_UTILISATION) / math.log(short / spare)
        trial = min(max(failing + round(share * width), failing + 1), passing - 1)
        failing, passing = (failing, trial) if utilisation(trial) <= MAX_UTILISATION else (trial, passing)
        slow_steps = slow_steps + 1 if passing - failing > width / 2 + 1 else 0
    return passing
