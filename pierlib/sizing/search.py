"""The search for the least vertical reinforcement that passes every check.

The amounts that it tries come from a fixed series, a `ReinforcementSeries`, and each is named by its index there.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from pierlib.checks import steel_limits
from pierlib.checks.catalogue import CHECKS, CheckDefinition, Stage
from pierlib.checks.finding import Finding
from pierlib.checks.service import cracking, stress_limits
from pierlib.checks.transverse.verdict import needs_steel_for_bending
from pierlib.general.shortcuts import is_safe_between
from pierlib.pier.detailing.bars import size_changes
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.pier.safety_criterion import MIN_PW
from pierlib.sizing.series import MAX_UTILISATION, ReinforcementSeries, first_passing
from pierlib.sizing.shortcuts import Trial, quick_findings

_SCAN_STEPS = 260  # at most, between the amounts that the scan starts with: a factor of 2.8
_NARROWEST_GAP = 3  # steps; an unsafe range that is narrower than this may go unseen
_NEAR_STEPS = 30  # This far above a design, thicker bars may still lose more by their depth than they gain in area.
_CURTAILMENT_STEPS = 4  # the most that is added at the base so that the top may have the minimum reinforcement
_TOP_STEPS = 4  # The top's reinforcement is tried in quarters of the way from its minimum up to the base's.
_BENDING = [check for check in CHECKS if check.stage != Stage.PROVIDED]
_DISPLACEMENT = [check for check in CHECKS if check.stage == Stage.DISPLACEMENT]
_SERVICEABILITY = [check for check in CHECKS if check.verify in (cracking.verify, stress_limits.verify)]
_SERVICEABILITY_NAMES = ("cracking", "steel_stress")

Checks = list[CheckDefinition]


class RequiredReinforcement(NamedTuple):
    """The reinforcement that the base requires, and the check that decides it."""

    omega: float | None  # in cm²/m; None if no amount passes
    cause: Finding | None  # None at the minimum; with no `omega`, the check that rules out every amount


def _trial_utilisation(finding: Finding) -> float:
    """Return a finding's utilisation, for the search to compare with MAX_UTILISATION, which is a little under 1.

    That margin covers the scatter of the solvers. A rule of the code is exact, so it needs none, and passes up to 1.
    """
    if finding.method is None and finding.passes:
        return min(finding.utilisation, MAX_UTILISATION)
    return finding.utilisation


def _minimum_at(trial: Trial, level: float) -> float:
    """Return the lowest vertical reinforcement in cm²/m that a design may give at a relative height.

    It is the larger of the code's minimum and the lowest Pw that the design charts cover.
    """
    by_charts = MIN_PW * trial.case.omega_at_unit_Pw(trial.pier.shape_at(level))
    return max(steel_limits.minimum_reinforcement(trial.pier, level), by_charts)


class Search:
    """The search for one pier's vertical reinforcement. It remembers its trials, so no check is made twice."""

    def __init__(self, pier: Pier) -> None:
        self.pier = pier
        self.steel_for_bending: Steel | None = None  # It is set once bending and stability have been designed for.
        self._trials: dict[tuple[Steel, Steel | None], Trial] = {}
        self._findings: dict[tuple[Trial, CheckDefinition], list[Finding]] = {}
        self._is_simplified = needs_steel_for_bending(pier)
        levels = steel_limits.levels_of(pier)
        minimum = self._converged(lambda trial: max(_minimum_at(trial, level) for level in levels), max)
        maximum = self._converged(
            lambda trial: min(steel_limits.maximum_reinforcement(trial.pier, level) for level in levels), min
        )
        self.series = ReinforcementSeries(minimum, maximum)
        self.given_up_at = self.series.maximum  # If no design is feasible, this amount in cm²/m shows why.
        changes = (self.series.index_under(omega) for omega in size_changes(pier))
        self._size_changes = [index for index in changes if self.series.first < index < self.series.last]

    def _converged(self, limit: Callable[[Trial], float], safer: Callable[[Iterable[float]], float]) -> float:
        """Return the minimum or the maximum reinforcement in cm²/m, as `limit` computes it for a trial.

        In a solid section that limit depends a little on where its own bars lie, so it is iterated three times.
        `safer` then chooses between the last two values.
        """
        amounts = [limit(self._trial(Steel(1.0, 1.0)))]
        for _ in range(0 if self.pier.wall_m or self.pier.section else 3):
            amounts.append(limit(self._trial(Steel(amounts[-1], amounts[-1]))))
        return safer(amounts[-2:])

    def _trial(self, steel: Steel) -> Trial:
        """Return the pier with this reinforcement, ready for quick checks. A repeated trial keeps its analyses.

        A simplified transverse method also takes the reinforcement for bending, once that is known.
        """
        for_bending = self.steel_for_bending if self._is_simplified else None
        if (steel, for_bending) not in self._trials:
            self._trials[steel, for_bending] = Trial(self.pier, steel, steel_for_bending=for_bending)
        return self._trials[steel, for_bending]

    def _uniform(self, index: int) -> Steel:
        """Return the reinforcement of one step of the series of amounts, the same from the base to the top."""
        return Steel(self.series.amount(index), self.series.amount(index))

    def _findings_of(self, steel: Steel, check: CheckDefinition) -> list[Finding]:
        """Return the findings of one check's quick form on this reinforcement. They are computed only once."""
        trial = self._trial(steel)
        if (trial, check) not in self._findings:
            self._findings[trial, check] = quick_findings(check, trial)
        return self._findings[trial, check]

    def _worst(self, steel: Steel, checks: Checks) -> Finding | None:
        """Return the finding with the highest utilisation of these checks on this reinforcement, or None."""
        findings = (finding for check in checks for finding in self._findings_of(steel, check))
        return max(findings, key=_trial_utilisation, default=None)

    def _highest_utilisation(self, steel: Steel, checks: Checks) -> float:
        """Return the highest utilisation of these checks on this reinforcement. It is zero if none of them applies."""
        worst = self._worst(steel, checks)
        return _trial_utilisation(worst) if worst else 0.0

    def _utilisation(self, index: int, checks: Checks) -> float:
        """Return the highest utilisation of these checks with uniform reinforcement, at one step of the series."""
        return self._highest_utilisation(self._uniform(index), checks)

    def _failing(self, index: int, checks: Checks) -> Checks:
        """Return those of the checks that fail with uniform reinforcement, at one step of the series of amounts."""
        return [check for check in checks if self._utilisation(index, [check]) > MAX_UTILISATION]

    def _passes(self, steel: Steel, checks: Checks) -> bool:
        """Return whether this reinforcement passes all the checks. It stops at the first that fails.

        That check is moved to the front of the list `checks`, since it is the most likely to fail the next trial too.
        """
        for check in checks:
            if self._highest_utilisation(steel, [check]) > MAX_UTILISATION:
                checks.remove(check)
                checks.insert(0, check)
                return False
        return True

    def _is_safe_between(self, low: int, high: int) -> bool:
        """Return whether every amount between two steps of the series takes the displacement, judged by those two.

        A scenario is safe if the pier takes the displacement, or if its bearing slides first.
        Between an amount that is safe in the one way and an amount that is safe in the other, a pier may be unsafe.
        So each scenario must be safe in the same way at both steps, with a reserve that grows with their distance.
        """
        at_low, at_high = (self._trial(self._uniform(index)).scenarios for index in (low, high))
        names = at_low.keys() & at_high.keys()
        return is_safe_between(
            [at_low[name] for name in names], [at_high[name] for name in names], (high - low) / _SCAN_STEPS
        )

    def _lowest_safe_between(self, low: int, high: int) -> int:
        """Return the lowest step, from `low` on, above which every amount up to `high` takes the displacement.

        The step `high` is known to be safe. A range that may hide an unsafe amount is halved, upper half first.
        """
        if self._failing(low, _DISPLACEMENT):
            low = first_passing(partial(self._utilisation, checks=_DISPLACEMENT), low, high)
        if high - low <= _NARROWEST_GAP or self._is_safe_between(low, high):
            return low
        middle = (low + high) // 2
        upper = self._lowest_safe_between(middle, high)
        return upper if upper > middle else self._lowest_safe_between(low, middle)

    def _scan(self) -> int:
        """Return the lowest step of the series from which every larger amount takes the deck's displacement.

        More reinforcement can make a pier fail this check, so a first amount that passes would not be a safe answer.
        The scan goes down from the maximum, which is known to pass, in a few wide ranges.
        """
        first, high = self.series.first, self.series.last
        ranges = math.ceil((high - first) / _SCAN_STEPS)
        for remaining in reversed(range(ranges)):
            low = first + (self.series.last - first) * remaining // ranges
            high = self._lowest_safe_between(low, high)
            if high > low:
                break
        return high

    def _minimum_at_top(self, base: float) -> float:
        """Return the lowest reinforcement in cm²/m that the top may have. It is at most the base's."""
        return min(_minimum_at(self._trial(Steel(base, base)), 1.0), base)

    def _raised_for_curtailment(self, index: int, checks: Checks) -> int:
        """Return this step or one just above it, so that the checks still pass with the minimum at the top.

        Less reinforcement near the top softens a pier a little, and a little more at the base often makes up for that.
        At most _CURTAILMENT_STEPS steps are added, even if they are not enough.
        """

        def curtailed_utilisation(trial_index: int) -> float:
            base = self.series.amount(trial_index)
            return self._highest_utilisation(Steel(base, self._minimum_at_top(base)), checks)

        highest = min(index + _CURTAILMENT_STEPS, self.series.last)
        if curtailed_utilisation(index) <= MAX_UTILISATION:
            return index
        if curtailed_utilisation(highest) > MAX_UTILISATION:
            return highest
        return first_passing(curtailed_utilisation, index, highest)

    def _bracket_by_bar_size(self, index: int, failing: Checks) -> tuple[int, int | None]:
        """Return two steps of the series between which these checks start to pass, going up from the failing `index`.

        Among bars of one size, more reinforcement only helps. So each size is tried at its closest spacing alone.
        The second step is None if no size passes, or if more reinforcement cannot help the worst check.
        """
        for end in [*(end for end in self._size_changes if end > index), self.series.last]:
            worst = self._worst(self._uniform(index), failing)
            if worst and not worst.steel_helps:
                break
            if not self._failing(end, failing):
                return index, end
            index = end
        return index, None

    def _raised(self, index: int, checks: Checks) -> tuple[int | None, Finding | None]:
        """Return the first step of the series, from `index` up, that passes these checks, and the check that governs it.

        The check is None if `index` itself passes. The step is None if no amount passes; the check then says why.
        """
        cause = None
        while failing := self._failing(index, checks):
            too_low, passing = self._bracket_by_bar_size(index, failing)
            if passing is None:
                self.given_up_at = self.series.amount(too_low)
                return None, self._worst(self._uniform(too_low), failing)
            index = first_passing(partial(self._utilisation, checks=failing), too_low, passing)
            cause = self._worst(self._uniform(index - 1), failing)
        return index, cause

    def _raised_for_bending(self, start: int) -> tuple[int | None, Finding | None]:
        """Return the first step from `start` up that passes in bending and stability, and the check that governs it.

        Thicker bars lie deeper in the section, so a little more reinforcement can be a little weaker.
        If the next size of bar begins just above the step and fails there, the search goes on from that size.
        """
        index, cause = self._raised(start, _BENDING)
        thicker = [end + 1 for end in self._size_changes if index is not None and 0 <= end - index < _NEAR_STEPS]
        if thicker and self._failing(thicker[0], _BENDING):
            return self._raised_for_bending(thicker[0])
        return index, cause

    def _index_for_bending(self) -> tuple[int | None, Finding | None]:
        """Return the step of the series that bending and stability require, and the check that governs it.

        The step is None if no amount passes. Otherwise its reinforcement is kept as `steel_for_bending`.
        """
        last = self.series.last
        if self._failing(last, _DISPLACEMENT):
            return None, self._worst(self._uniform(last), self._failing(last, _BENDING)[:1])
        start = self._scan()
        cause = self._worst(self._uniform(start - 1), _DISPLACEMENT) if start > self.series.first else None
        index, raised_by = self._raised_for_bending(start)
        cause = raised_by or cause
        if index is not None and cause and cause.method:
            index, raised_by = self._raised_for_bending(self._raised_for_curtailment(index, _BENDING))
            cause = raised_by or cause
        if index is not None:
            self.steel_for_bending = self._uniform(index)
        return index, cause

    def for_bending(self) -> Steel | None:
        """Return the uniform reinforcement that bending and stability require, or None if no amount passes."""
        self._index_for_bending()
        return self.steel_for_bending

    def base(self) -> RequiredReinforcement:
        """Return the reinforcement that the base requires, taken as uniform up the pier, and the check that governs it.

        The amount for bending and stability is found first. It is then raised until every other check passes too.
        """
        index, cause = self._index_for_bending()
        if index is not None:
            index, raised_by = self._raised(index, list(CHECKS))
            cause = raised_by or cause
            if index is not None and raised_by and raised_by.name in _SERVICEABILITY_NAMES:
                index, _ = self._raised(self._raised_for_curtailment(index, _SERVICEABILITY), list(CHECKS))
        return RequiredReinforcement(None if index is None else self.series.amount(index), cause)

    def top(self, base: float) -> float:
        """Return the reinforcement in cm²/m that the top requires, when the base has `base` cm²/m.

        It is the minimum, or the fewest quarters of the way from there up to the base's amount that pass every check.
        """
        minimum = self._minimum_at_top(base)

        def amount(quarters: int) -> float:
            return minimum + (base - minimum) * quarters / _TOP_STEPS

        checks = list(dict.fromkeys([*_DISPLACEMENT, *CHECKS]))
        if minimum == base or self._passes(Steel(base, minimum), checks):
            return minimum
        failing, passing = 0, _TOP_STEPS
        while passing - failing > 1:
            middle = (failing + passing) // 2
            if self._passes(Steel(base, amount(middle)), checks):
                passing = middle
            else:
                failing = middle
        return base if passing == _TOP_STEPS else amount(passing)
