"""The largest unfactored tilt of its foundation with which a pier still passes every check. Tilts are in rad.

The answer is one of a few round tilts, and every check is made at it or at a larger one. Trials are dear, so estimates
say where to try, and the tilt next above the answer may go untried.
"""

import math
from bisect import bisect_right

from pierlib.checks import combinations, displacement, stability
from pierlib.checks.catalogue import CHECKS, Check
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear.provided import horizontal_steel
from pierlib.checks.transverse.verdict import needs_longitudinal
from pierlib.sizing.ladder import MAX_UTILISATION
from pierlib.sizing.search import Search
from pierlib.sizing.verdict import Verdict

# 0.02 is the limit of THALIS-NTUA report D8a (2015).
TILTS = (
    0.0, 0.0001, 0.0002, 0.0003, 0.0005, 0.00075, 0.001, 0.00125, 0.0015, 0.002, 0.0025, 0.003, 0.0035, 0.004, 0.005,
    0.006, 0.007, 0.008, 0.009, 0.01, 0.012, 0.014, 0.016, 0.018, 0.02,
)  # fmt: skip
_CAUTION = 0.9  # on an estimate, so that the first trial usually passes


def _step_under(tilt: float) -> int:
    return max(bisect_right(TILTS, tilt) - 1, 0)


def _estimate(reinforced: Reinforced) -> float:
    """From the scenarios' reserves: a tilt θ takes θ·N off the pier's force, or else adds θ·L to the displacement.

    So it cannot undo a scenario that is safe in both ways.
    """
    pier, least = reinforced.pier, math.inf
    if pier.foundation_tilt:  # each scenario then shows the worse way alone
        return least
    for name, result in reinforced.scenarios.items():
        if result.displacement > 1:
            least = min(least, (result.H_max - result.sliding_force) / result.load)
        elif result.sliding > 1:
            short_term = reinforced.scenarios.get(name.replace("B", "A"), result)  # a tilt brings no creep with it
            least = min(least, *((each.u_uls - each.u_needed) / pier.height_m for each in (result, short_term)))
    return _CAUTION * least / pier.gamma_g


class _Trials:
    def __init__(self, verdict: Verdict) -> None:
        self.verdict, self.given = verdict, abs(verdict.reinforced.pier.foundation_tilt)
        self._trials: dict[tuple[int, float], Reinforced] = {}
        self._horizontal = horizontal_steel(verdict.reinforced)

    def _tilted(self, step: int, horizontal: float) -> Reinforced:
        """With the horizontal bars that it has: a trial would otherwise take the heaviest that can be built."""
        if (step, horizontal) not in self._trials:
            untilted = self.verdict.reinforced
            pier = untilted.given.model_copy(update={"foundation_tilt": TILTS[step], "horizontal_cm2_m": horizontal})
            self._trials[step, horizontal] = Reinforced(pier, untilted.steel, is_quick=True)
        return self._trials[step, horizontal]

    def _findings(self, check: Check, step: int) -> list[Finding]:
        at_base, least = float(self._horizontal[0]), float(self._horizontal.min())
        tilted = self._tilted(step, at_base)
        found = list(check.verify(tilted))
        if least < at_base and any(map(_is_shear, found)):  # they are lighter above a hinge
            found += filter(_is_shear, check.verify(self._tilted(step, least)))
        if any(each.name == "transverse" and not _is_clear(each) for each in found) and needs_longitudinal(
            tilted.given
        ):
            # So far all its steel bounded the moment along the deck, which is on the safe side and needs no search.
            return list(check.verify(tilted.knowing(Search(tilted.given).for_bending())))
        return found

    def highest_passing(self, check: Check, step: int, passing: int) -> int:
        """From `step` down to `passing`, which is known to pass, or is −1: by secants, or else by halving."""
        failing, failure, safe = step + 1, None, self.verdict.findings
        while failing - passing > 1:
            found = self._findings(check, step)
            if failures := [each for each in found if not _is_clear(each)]:
                failing, failure = step, max(failures, key=lambda each: each.utilisation)
            else:
                passing, safe = step, found
            step = (passing + failing) // 2
            if failure and passing >= 0:
                under = max((each.utilisation for each in safe if each.name == failure.name), default=0.0)
                if 0 < under < failure.utilisation < math.inf:
                    share = (1 - under) / (failure.utilisation - under)
                    step = max(_step_under(TILTS[passing] + share * (TILTS[failing] - TILTS[passing])), passing + 1)
                    step = min(step, failing - 1)
        return passing


def _is_shear(found: Finding) -> bool:
    return found.name.startswith("shear")


def _is_clear(found: Finding) -> bool:
    """With the margin that a quick trial of the solvers needs."""
    return found.utilisation <= MAX_UTILISATION if found.method else found.passes


def permissible_tilt(verdict: Verdict) -> float | None:
    """None if the pier is unsafe on a level foundation too."""
    trials = _Trials(verdict)
    if verdict.safe:
        passing = _step_under(trials.given)
        step = max(_step_under(_estimate(verdict.reinforced)), passing)
    else:
        passing, step = -1, _step_under(trials.given) if trials.given else -1
    # The dearest checks come last, so that they are seldom made twice. The estimate is the displacement's own.
    last = [displacement.verify, stability.verify, combinations.verify]
    for check in sorted(CHECKS, key=lambda check: last.index(check.verify) if check.verify in last else -1):
        if check.heeds_tilt or not verdict.safe:
            step = trials.highest_passing(check, step, passing)
    if verdict.safe:
        return min(max(TILTS[step], trials.given), TILTS[-1])
    return TILTS[step] if step >= 0 else None
