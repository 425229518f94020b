"""The amounts of reinforcement that a design may give, and the search among them for the first that passes.

An amount is a vertical reinforcement, and its index is its position in the series.
The amounts are fixed in advance, so a result does not depend on the trials that led to it.
A longer deck can then never get less reinforcement through the scatter of a search.
"""

import math
from collections.abc import Callable

RATIO = 1.004  # the ratio of each amount to the one before
MAX_UTILISATION = 0.999  # The margin under 1 is far larger than the solvers' own scatter.


class ReinforcementSeries:
    """A geometric series of amounts of vertical reinforcement Ω, in cm² per metre of the section's midline.

    A design chooses among these amounts alone, so its result does not depend on the path of the search.
    The index n has the amount RATIO**n. The index `first` has exactly the `minimum`, and `last` has the `maximum`.
    """

    def __init__(self, minimum: float, maximum: float) -> None:
        """Set up the amounts of vertical reinforcement that a design may try, from `minimum` to `maximum` in cm²/m.

        They form the geometric series RATIO**index, and `first` and `last` are the indices at its two ends.
        The amounts are fixed in advance, so that a design does not depend on the path of the search.
        """
        # If the limits cross, the minimum alone is tried. It fails the check of the maximum, which the result reports.
        self.minimum, self.maximum = minimum, max(maximum, minimum)
        self.first = math.floor(math.log(self.minimum, RATIO))
        self.last = math.ceil(math.log(self.maximum, RATIO))

    def amount(self, index: int) -> float:
        """Return the amount of vertical reinforcement at an index, in cm² per metre of the section's midline.

        A design tries only the amounts of this series, so that its result does not depend on the path of the search.
        Each amount is 0.4 % above the one before, but is kept within the pier's minimum and maximum reinforcement.
        """
        return min(max(RATIO**index, self.minimum), self.maximum)

    def index_under(self, omega: float) -> int:
        """Return the index, in the series of amounts that a design tries, to which a reinforcement `omega` rounds down.

        `omega` is in cm² per metre of the section's midline. The index is at most `last`, but may be under `first`.
        The search uses it to find the last index before the bars get thicker, where a check may suddenly get worse.
        """
        return min(math.floor(math.log(omega, RATIO)), self.last)


def first_passing(utilisation: Callable[[int], float], failing: int, passing: int) -> int:
    """Return an index of the series of reinforcement amounts that passes, and lies just above one that fails.

    That is how a design finds the least amount that a check requires. `utilisation` gives the check's at any index.
    The search starts between a `failing` index and a higher `passing` one.
    Each trial is a costly analysis, so the next index is interpolated on the logarithm of the utilisation.
    If two such trials in a row have gained little, the interval is halved instead.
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
