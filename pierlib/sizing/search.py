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

_SCAN_STEPS = 260  # the most indices between the amounts that the scan starts with: a factor of 2.8
_NARROWEST_GAP = 3  # in indices; an unsafe range that is narrower than this may go unseen
_NEAR_STEPS = 30  # So many indices above a design, thicker bars may still lose more by depth than they gain in area.
_CURTAILMENT_STEPS = 4  # the most by which the base's index rises so that the top may have the minimum amount
_TOP_STEPS = 4  # The top's amount is tried in quarters of the way from its minimum up to the base's.
_BENDING = [check for check in CHECKS if check.stage != Stage.PROVIDED]
_DISPLACEMENT = [check for check in CHECKS if check.stage == Stage.DISPLACEMENT]
_SERVICEABILITY = [check for check in CHECKS if check.verify in (cracking.verify, stress_limits.verify)]
_SERVICEABILITY_NAMES = ("cracking", "steel_stress")

Checks = list[CheckDefinition]


class RequiredReinforcement(NamedTuple):
    """The amount of reinforcement that the base requires, and the check that decides it."""

    omega: float | None  # in cm²/m; None if no amount passes
    cause: Finding | None  # None at the minimum; with no `omega`, the check that rules out every amount


def _trial_utilisation(finding: Finding) -> float:
    """Return a check's utilisation as the search for reinforcement counts it, against a limit a little under 1.

    That limit, MAX_UTILISATION, leaves a margin for the scatter of the solvers.
    A rule of the code is exact and needs no margin, so its utilisation is lowered to that limit if it passes.
    """
    if finding.method is None and finding.passes:
        return min(finding.utilisation, MAX_UTILISATION)
    return finding.utilisation


def _minimum_at(trial: Trial, level: float) -> float:
    """Return the lowest amount of vertical reinforcement that a design may give at a `level`, from 0 (base) to 1 (top).

    It is in cm² per metre of the section's midline. It is the larger of the minimum of EN 1992-1-1 9.5.2(2),
    and the amount at which the mechanical reinforcement ratio Pw = As·fyd/(Ac·fcd) is 0.04.
    The second is pierlib's own rule, and no code's. Its simplified formulas and design charts have the same floor.
    """
    at_min_Pw = MIN_PW * trial.case.omega_at_unit_Pw(trial.pier.shape_at(level))
    return max(steel_limits.minimum_reinforcement(trial.pier, level), at_min_Pw)


class Search:
    """The search for one pier's vertical reinforcement. It remembers its trials, so no check is made twice."""

    def __init__(self, pier: Pier) -> None:
        """Set up the series of amounts that the search may try, from the pier's minimum to its maximum reinforcement.

        It also notes each index of that series after which the bars get thicker, since a check may get worse there.
        """
        self.pier = pier
        self.steel_for_bending: Steel | None = None  # It is set once bending and stability have been designed for.
        self._trials: dict[tuple[Steel, Steel | None], Trial] = {}
        self._findings: dict[tuple[Trial, CheckDefinition], list[Finding]] = {}
        # Only a simplified method across the deck needs `steel_for_bending`, to cap the moment along the deck.
        self._needs_steel_for_bending = needs_steel_for_bending(pier)
        levels = steel_limits.levels_of(pier)
        # The limits are per metre of the section's midline. In a solid section that line runs through the bars,
        # so it moves with their size, and each limit is found by iteration.
        minimum = self._converged(lambda trial: max(_minimum_at(trial, level) for level in levels), safer=max)
        maximum = self._converged(
            lambda trial: min(steel_limits.maximum_reinforcement(trial.pier, level) for level in levels), safer=min
        )
        self.series = ReinforcementSeries(minimum, maximum)
        self.given_up_at = self.series.maximum  # If no design is feasible, this amount in cm²/m shows why.
        changes = (self.series.index_under(omega) for omega in size_changes(pier))
        self._size_changes = [index for index in changes if self.series.first < index < self.series.last]

    def _converged(self, limit: Callable[[Trial], float], safer: Callable[[Iterable[float]], float]) -> float:
        """Return the minimum or the maximum amount of reinforcement, in cm²/m, which bounds the search.

        `limit` computes it for the pier with a trial amount, per metre of the section's midline.
        In a solid section that midline runs through the bars, so it moves with their size, and three iterations follow.
        `safer` then chooses between the last two amounts.
        """
        amounts = [limit(self._trial(Steel(1.0, 1.0)))]
        for _ in range(0 if self.pier.wall_m or self.pier.is_polygon else 3):
            amounts.append(limit(self._trial(Steel(amounts[-1], amounts[-1]))))
        return safer(amounts[-2:])

    def _trial(self, steel: Steel) -> Trial:
        """Return the pier with this reinforcement as a trial, on which the search makes its quick checks.

        Trials are remembered with their costly analyses, since the search often comes back to the same amount.
        A simplified method across the deck also gets the amount that bending along the deck requires, if it is known.
        It needs that amount to cap the moment that the deck's displacement causes.
        """
        for_bending = self.steel_for_bending if self._needs_steel_for_bending else None
        if (steel, for_bending) not in self._trials:
            self._trials[steel, for_bending] = Trial(self.pier, steel, steel_for_bending=for_bending)
        return self._trials[steel, for_bending]

    def _uniform(self, index: int) -> Steel:
        """Return the reinforcement that has, from the base to the top, the amount at an index of the search's series.

        The base's amount is sought with such uniform reinforcement, in cm²/m. The top's is reduced afterwards.
        """
        return Steel(self.series.amount(index), self.series.amount(index))

    def _findings_of(self, steel: Steel, check: CheckDefinition) -> list[Finding]:
        """Return one check's results on this reinforcement, by a quick form that only tells a pass from a failure.

        They are remembered, since the search asks for them many times and each may need a costly analysis.
        """
        trial = self._trial(steel)
        if (trial, check) not in self._findings:
            self._findings[trial, check] = quick_findings(check, trial)
        return self._findings[trial, check]

    def _worst(self, steel: Steel, checks: Checks) -> Finding | None:
        """Return these checks' result with the highest utilisation on this reinforcement, or None if none applies.

        It tells the search whether the reinforcement passes, and which check to name as governing the design.
        """
        findings = (finding for check in checks for finding in self._findings_of(steel, check))
        return max(findings, key=_trial_utilisation, default=None)

    def _highest_utilisation(self, steel: Steel, checks: Checks) -> float:
        """Return the highest utilisation of these checks on this reinforcement. It is zero if none of them applies.

        The search accepts the reinforcement if this is at most MAX_UTILISATION, which is a little under 1.
        """
        worst = self._worst(steel, checks)
        return _trial_utilisation(worst) if worst else 0.0

    def _utilisation(self, index: int, checks: Checks) -> float:
        """Return the highest utilisation of these checks, with the amount at `index` from the base to the top.

        The index is a position in the series of reinforcement amounts that a design may give.
        The search interpolates on this utilisation to find the least amount that passes.
        """
        return self._highest_utilisation(self._uniform(index), checks)

    def _failing(self, index: int, checks: Checks) -> Checks:
        """Return those of the checks that fail with the amount at `index` from the base to the top.

        The index is a position in the series of reinforcement amounts that a design may give.
        The search then raises the amount for these checks alone, which spares the analyses of the others.
        """
        return [check for check in checks if self._utilisation(index, [check]) > MAX_UTILISATION]

    def _passes(self, steel: Steel, checks: Checks) -> bool:
        """Return whether this reinforcement passes all the checks, for the search for the least amount at the top.

        It stops at the first check that fails, to save analyses.
        That check is moved to the front of the list `checks`, since it is the most likely to fail the next amount too.
        """
        for check in checks:
            if self._highest_utilisation(steel, [check]) > MAX_UTILISATION:
                checks.remove(check)
                checks.insert(0, check)
                return False
        return True

    def _is_safe_between(self, low: int, high: int) -> bool:
        """Return whether all reinforcement amounts between two indices of the series pass the check of displacement.

        Only the amounts at `low` and `high` are analysed, which spares the search the analysis of those between.
        A pier passes if it withstands the deck's displacement, or if its bearing slides first.
        Between an amount that is safe in the one way and an amount that is safe in the other, a pier may be unsafe.
        So each scenario (a history of displacement and load) must be safe in the same way at both indices,
        with a reserve that grows with their distance. False means only that the range needs a closer look.
        """
        at_low, at_high = (self._trial(self._uniform(index)).scenarios for index in (low, high))
        names = at_low.keys() & at_high.keys()
        return is_safe_between(
            [at_low[name] for name in names], [at_high[name] for name in names], (high - low) / _SCAN_STEPS
        )

    def _lowest_safe_between(self, low: int, high: int) -> int:
        """Return the lowest index, at least `low`, from which all amounts up to `high` pass the displacement check.

        An index is a position in the series of reinforcement amounts. The amount at `high` is known to pass.
        An amount between two that pass may fail, if the pier withstands the displacement with one, and relies on
        its bearing sliding with the other. So a range that may hide such an amount is halved, upper half first.
        """
        if self._failing(low, _DISPLACEMENT):
            low = first_passing(partial(self._utilisation, checks=_DISPLACEMENT), low, high)
        if high - low <= _NARROWEST_GAP or self._is_safe_between(low, high):
            return low
        middle = (low + high) // 2
        upper = self._lowest_safe_between(middle, high)
        return upper if upper > middle else self._lowest_safe_between(low, middle)

    def _scan(self) -> int:
        """Return the lowest index from which every larger amount of reinforcement passes the displacement check.

        An index is a position in the series of amounts that a design may give.
        More reinforcement can make a pier fail it: in a slender pier, for one, the horizontal resistance that makes the
        bearing slide does not always rise with the amount.
        Bars are rounded up, so the first amount that passes would not be a safe answer.
        The scan goes down from the maximum amount, which is known to pass, in a few wide ranges.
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
        """Return the lowest amount of reinforcement that the top may have, in cm²/m. It is at most the amount `base`.

        The moment falls toward the top, so a design curtails its bars to this amount if the checks allow it.
        """
        return min(_minimum_at(self._trial(Steel(base, base)), 1.0), base)

    def _raised_for_curtailment(self, index: int, checks: Checks) -> int:
        """Return the base's index in the series of amounts, raised a little so that the top may have the minimum.

        Less reinforcement near the top softens a pier a little, and a little more at the base often makes up for that.
        The index rises until the checks pass, but by no more than _CURTAILMENT_STEPS, even if that is not enough.
        """

        def curtailed_utilisation(trial_index: int) -> float:
            """Return the highest utilisation with the amount at this index at the base, and the minimum at the top."""
            base = self.series.amount(trial_index)
            return self._highest_utilisation(Steel(base, self._minimum_at_top(base)), checks)

        highest = min(index + _CURTAILMENT_STEPS, self.series.last)
        if curtailed_utilisation(index) <= MAX_UTILISATION:
            return index
        if curtailed_utilisation(highest) > MAX_UTILISATION:
            return highest
        return first_passing(curtailed_utilisation, index, highest)

    def _bracket_by_bar_size(self, index: int, failing: Checks) -> tuple[int, int | None]:
        """Return two indices of the series of reinforcement amounts, between which the `failing` checks start to pass.

        The search goes up from `index`, which fails, and afterwards looks for the least amount between the two.
        A check may get worse where the bars get thicker, since they lie deeper and give wider cracks.
        Among bars of one size, a larger amount only helps. So each size is tried at its closest spacing alone.
        The second index is None if no size passes, or if more reinforcement cannot help the worst check.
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
        """Return the first index, from `index` up, whose amount passes these checks, and the check that governs it.

        An index is a position in the series of reinforcement amounts, so this gives the least amount that they require.
        The governing check is the worst one at the index just below. It is None if `index` itself passes.
        The index is None if no amount passes. The check then says why, and `given_up_at` keeps an amount that shows it.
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
        """Return the first index from `start` up whose amount passes in bending and stability, and the governing check.

        An index is a position in the series of reinforcement amounts. It is None if no amount passes.
        Thicker bars lie deeper in the section, so a slightly larger amount can be a little weaker.
        Rounding up could reach the next size of bar if it begins just above the index.
        So, if that size fails where it begins, the search goes on from there.
        """
        index, cause = self._raised(start, _BENDING)
        thicker = [end + 1 for end in self._size_changes if index is not None and 0 <= end - index < _NEAR_STEPS]
        if thicker and self._failing(thicker[0], _BENDING):
            return self._raised_for_bending(thicker[0])
        return index, cause

    def _index_for_bending(self) -> tuple[int | None, Finding | None]:
        """Return the index of the amount of reinforcement that bending and stability require, and the governing check.

        This is the first stage of a design. Shear, cracks and the other checks can only raise the amount afterwards.
        The deck's displacement comes first, since a larger amount can fail that check where a smaller one passes.
        Bars are rounded up, so an amount counts only if every larger one, up to the maximum, passes that check too.
        The index is None if no amount of the series does. Otherwise its amount is kept as `steel_for_bending`.
        """
        last = self.series.last
        if self._failing(last, _DISPLACEMENT):  # The maximum fails, so no smaller amount counts either.
            return None, self._worst(self._uniform(last), self._failing(last, _BENDING)[:1])
        start = self._scan()  # the lowest index from which every amount passes the check of the displacement
        cause = self._worst(self._uniform(start - 1), _DISPLACEMENT) if start > self.series.first else None
        index, raised_by = self._raised_for_bending(start)
        cause = raised_by or cause
        is_set_by_analysis = cause and cause.method  # and not by the minimum or another rule of the code
        if index is not None and is_set_by_analysis:
            # Less steel at the top softens the pier. Up to 1.6 % more at the base may let the top have the minimum.
            index, raised_by = self._raised_for_bending(self._raised_for_curtailment(index, _BENDING))
            cause = raised_by or cause
        if index is not None:
            self.steel_for_bending = self._uniform(index)
        return index, cause

    def for_bending(self) -> Steel | None:
        """Return the uniform reinforcement in cm²/m that bending and stability require, or None if no amount passes.

        A simplified method across the deck needs it, since its biaxial check takes the moment along the deck.
        A section yields under the deck's displacement, and this amount is shown to withstand that displacement.
        So that moment is capped at the section's resistance with this amount, even if the pier has more bars.
        """
        self._index_for_bending()  # It sets `steel_for_bending`.
        return self.steel_for_bending

    def base(self) -> RequiredReinforcement:
        """Return the amount of reinforcement that the base requires to pass every check, and the check that governs it.

        The amount is in cm² per metre of the section's midline. It is None if none passes, and the check says why.
        The amount for bending and stability is found first. It is then raised until every other check passes too.
        The checks take it as uniform up the pier. But the bars are curtailed later, so it may end a little above the
        least that passes, to help the top to have the minimum.
        """
        index, cause = self._index_for_bending()
        if index is not None:
            index, raised_by = self._raised(index, list(CHECKS))
            cause = raised_by or cause
            if index is not None and raised_by and raised_by.name in _SERVICEABILITY_NAMES:
                # Cracks or the steel's stress govern. Up to 1.6 % more may let them pass with the minimum at the top.
                # The new amount may need thicker bars, so every check is made again.
                index, _ = self._raised(self._raised_for_curtailment(index, _SERVICEABILITY), list(CHECKS))
        return RequiredReinforcement(None if index is None else self.series.amount(index), cause)

    def top(self, base: float) -> float:
        """Return the amount of reinforcement that the top requires when the base has the amount `base`, both in cm²/m.

        The moment falls toward the top, so curtailing the bars saves steel.
        The amount is the minimum, or the fewest quarters of the way from there up to `base` that pass every check.
        """
        minimum = self._minimum_at_top(base)

        def amount(quarters: int) -> float:
            """Return the amount in cm²/m that lies so many quarters of the way from the top's minimum up to `base`."""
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
