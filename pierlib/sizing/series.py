"""The amounts of reinforcement that a design may give, and the search among them for the first that passes.

The amounts are fixed in advance, so a result does not depend on the trials that led to it.
A longer deck can then never get less reinforcement through the scatter of a search.
"""

import math
from collections.abc import Callable

RATIO = 1.004  # the ratio of each amount to the one before
MAX_UTILISATION = 0.999  # The margin under 1 is far larger than the solvers' own scatter.


class ReinforcementSeries:
    """A geometric series of amounts of vertical reinforcement Ω, in cm² per metre of the section's midline.

    The index n has the amount RATIO**n. The index `first` has exactly the `minimum`, and `last` has the `maximum`.
    """

    def __init__(self, minimum: float, maximum: float) -> None:
        self.minimum, self.maximum = minimum, max(maximum, minimum)
        self.first = math.floor(math.log(self.minimum, RATIO))
        self.last = math.ceil(math.log(self.maximum, RATIO))

    def amount(self, index: int) -> float:
        """Return the vertical reinforcement Ω in cm²/m at one step of the series, within the minimum and maximum."""
        return min(max(RATIO**index, self.minimum), self.maximum)

    def index_under(self, omega: float) -> int:
        """Return the highest step of the series whose reinforcement is no more than `omega` cm²/m."""
        return min(math.floor(math.log(omega, RATIO)), self.last)


def first_passing(utilisation: Callable[[int], float], failing: int, passing: int) -> int:
    """Return a step of the series of reinforcement amounts that passes, and lies just above one that fails.

    The search starts between a `failing` step and a higher `passing` one. `utilisation` gives that of any step.
    It interpolates the logarithm of the utilisation, and halves the interval if two such trials have gained little.
    """
    poor_steps = 0
    while passing - failing > 1:
        width = passing - failing
        failing_utilisation, passing_utilisation = utilisation(failing), utilisation(passing)
        share = 0.5
        if poor_steps < 2 and math.isfinite(failing_utilisation) and passing_utilisation > 0:
            share = math.log(failing_utilisation / MAX_UTILISATION) / math.log(
                failing_utilisation / passing_utilisation
            )
        trial = min(max(failing + round(share * width), failing + 1), passing - 1)
        failing, passing = (failing, trial) if utilisation(trial) <= MAX_UTILISATION else (trial, passing)
        poor_steps = poor_steps + 1 if passing - failing > width / 2 + 1 else 0
    return passing
