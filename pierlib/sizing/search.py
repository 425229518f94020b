"""The search for the least steel that passes every check."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from pierlib.checks import steel_limits
from pierlib.checks.catalogue import CHECKS, Check, Stage
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service import cracking, stress_limits
from pierlib.general.imposed_displacement import is_clear
from pierlib.pier.detailing.bars import size_changes
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.pier.scenarios import MIN_PW
from pierlib.sizing.ladder import MAX_UTILISATION, Ladder, first_passing

_SCAN_RUNGS = 260  # at most, between the amounts that the scan starts with: a factor of 2.8
_NARROWEST_GAP = 3  # rungs; an unsafe stretch narrower than this may pass unseen
_NEAR_RUNGS = 30  # this far above a design, thicker bars may still undo what their area gains
_FALLING_RUNGS = 4  # the most that is added at the base so that the steel may fall to its minimum at the top
_TOP_SHARES = 4  # the top's steel is tried in quarters of the way from its minimum up to the base's
_BENDING = [check for check in CHECKS if check.stage != Stage.PROVIDED]
_IN_SERVICE = ("cracking", "steel_stress")
_SERVICE = [check for check in CHECKS if check.verify in (cracking.verify, stress_limits.verify)]
_DISPLACEMENT = [check for check in CHECKS if check.stage == Stage.DISPLACEMENT]


class Found(NamedTuple):
    """Constant steel and the check that sets it (None at the minimum); or no steel, and the check that bars any."""

    omega: float | None
    cause: Finding | None


def _used(finding: Finding) -> float:
    """A rule of the code is exact, and needs no margin for a solver's scatter."""
    if finding.method is None and finding.passes:
        return min(finding.utilisation, MAX_UTILISATION)
    return finding.utilisation


class Search:
    """One pier's trials. Each check is made once for each amount of steel."""

    def __init__(self, pier: Pier) -> None:
        self.pier = pier
        self._trials: dict[Steel, Reinforced] = {}
        self._findings: dict[tuple[Steel, Check], list[Finding]] = {}
        self.longitudinal: Steel | None = None  # once it is known
        levels = steel_limits.levels_of(pier)
        least = self._settled(lambda trial: max(_min_at(trial, level) for level in levels), max)
        most = self._settled(
            lambda trial: min(steel_limits.maximum_reinforcement(trial.pier, level) for level in levels), min
        )
        self.ladder = Ladder(least, most)
        self.given_up_at = self.ladder.most  # where there is no answer, the steel that shows why
        changes = (self.ladder.rung_under(omega) for omega in size_changes(pier))
        self._size_changes = [rung for rung in changes if self.ladder.first < rung < self.ladder.last]

    def _settled(self, limit: Callable[[Reinforced], float], safer: Callable[[Iterable[float]], float]) -> float:
        """A limit on Ω. In a solid section it depends a little on where its own bars lie."""
        amounts = [limit(self._trial(Steel(1.0, 1.0)))]
        for _ in range(0 if self.pier.wall_m or self.pier.section else 3):
            amounts.append(limit(self._trial(Steel(amounts[-1], amounts[-1]))))
        return safer(amounts[-2:])

    def _trial(self, steel: Steel) -> Reinforced:
        if steel not in self._trials:
            self._trials[steel] = Reinforced(self.pier, steel, is_quick=True)
        return self._trials[steel].knowing(self.longitudinal)

    def _constant(self, rung: int) -> Steel:
        return Steel(self.ladder.amount(rung), self.ladder.amount(rung))

    def _found(self, steel: Steel, check: Check) -> list[Finding]:
        if (steel, check) not in self._findings:
            self._findings[steel, check] = list(check.verify(self._trial(steel)))
        return self._findings[steel, check]

    def _worst(self, steel: Steel, checks: Iterable[Check]) -> Finding | None:
        return max((finding for check in checks for finding in self._found(steel, check)), key=_used, default=None)

    def _utilisation(self, rung: int, checks: Iterable[Check]) -> float:
        worst = self._worst(self._constant(rung), checks)
        return _used(worst) if worst else 0.0

    def _failing(self, rung: int, checks: Iterable[Check]) -> list[Check]:
        return [check for check in checks if self._utilisation(rung, [check]) > MAX_UTILISATION]

    def _passes(self, steel: Steel, likely: list[Check]) -> bool:
        """A check that fails moves to the front of `likely`, to be tried first the next time."""
        for check in likely:
            if any(_used(finding) > MAX_UTILISATION for finding in self._found(steel, check)):
                likely.remove(check)
                likely.insert(0, check)
                return False
        return True

    def _is_trusted(self, low: int, high: int) -> bool:
        """Whether in each scenario one and the same way of being safe holds at both amounts, and so between them."""
        under, over = (self._trial(self._constant(rung)).scenarios for rung in (low, high))
        names = under.keys() & over.keys()
        return is_clear([under[name] for name in names], [over[name] for name in names], (high - low) / _SCAN_RUNGS)

    def _lowest_safe_between(self, low: int, high: int) -> int:
        """The lowest rung from which the displacement is safe all the way up to `high`, where it is safe."""
        if self._failing(low, _DISPLACEMENT):
            low = first_passing(lambda rung: self._utilisation(rung, _DISPLACEMENT), low, high)
        if high - low <= _NARROWEST_GAP or self._is_trusted(low, high):
            return low
        middle = (low + high) // 2
        upper = self._lowest_safe_between(middle, high)
        return upper if upper > middle else self._lowest_safe_between(low, middle)

    def _scan(self) -> int:
        """The lowest rung from which every higher one takes the displacement, given that the last does."""
        first, high = self.ladder.first, self.ladder.last
        stretches = math.ceil((high - first) / _SCAN_RUNGS)
        for remaining in reversed(range(stretches)):
            low = first + (self.ladder.last - first) * remaining // stretches
            high = self._lowest_safe_between(low, high)
            if high > low:
                break
        return high

    def _min_top(self, base: float) -> float:
        return min(_min_at(self._trial(Steel(base, base)), 1.0), base)

    def _with_room_to_fall(self, rung: int, checks: list[Check]) -> int:
        """Falling steel softens a pier a little, and a trifle more at the base often makes up for it."""

        def falling(trial: int) -> float:
            base = self.ladder.amount(trial)
            worst = self._worst(Steel(base, self._min_top(base)), checks)
            return _used(worst) if worst else 0.0

        highest = min(rung + _FALLING_RUNGS, self.ladder.last)
        if falling(rung) <= MAX_UTILISATION:
            return rung
        return highest if falling(highest) > MAX_UTILISATION else first_passing(falling, rung, highest)

    def _first_passing_size(self, rung: int, failing: list[Check]) -> tuple[int, int | None]:
        """The last rung that fails these checks, and the closest spacing of the first size of bar that passes.

        Among bars of one size more steel only helps, so each size is tried at its closest spacing.
        """
        for end in [*(end for end in self._size_changes if end > rung), self.ladder.last]:
            worst = self._worst(self._constant(rung), failing)
            if worst and not worst.steel_helps:
                break
            if not self._failing(end, failing):
                return rung, end
            rung = end
        return rung, None

    def _raised(self, rung: int, checks: list[Check]) -> tuple[int | None, Finding | None]:
        """The first rung from this one up that passes the checks, and the last that had to be met on the way."""
        cause = None
        while failing := self._failing(rung, checks):
            short, enough = self._first_passing_size(rung, failing)
            if enough is None:
                self.given_up_at = self.ladder.amount(short)
                return None, self._worst(self._constant(short), failing)
            rung = first_passing(partial(self._utilisation, checks=failing), short, enough)
            cause = self._worst(self._constant(rung - 1), failing)
        return rung, cause

    def _raised_for_good(self, start: int) -> tuple[int | None, Finding | None]:
        """As `_raised`, in bending. Thicker bars lie deeper, so a little more steel can be a little weaker."""
        rung, cause = self._raised(start, _BENDING)
        thicker = [end + 1 for end in self._size_changes if rung is not None and 0 <= end - rung < _NEAR_RUNGS]
        if thicker and self._failing(thicker[0], _BENDING):
            return self._raised_for_good(thicker[0])
        return rung, cause

    def _bending_rung(self) -> tuple[int | None, Finding | None]:
        """The rung that bending and stability need by the general method, and why. It is kept as `longitudinal`."""
        last = self.ladder.last
        if self._failing(last, _DISPLACEMENT):
            return None, self._worst(self._constant(last), self._failing(last, _BENDING)[:1])
        rung = self._scan()
        cause = self._worst(self._constant(rung - 1), _DISPLACEMENT) if rung > self.ladder.first else None
        found, raised_by = self._raised_for_good(rung)
        cause = raised_by or cause
        if found is not None and cause and cause.method:
            found, raised_by = self._raised_for_good(self._with_room_to_fall(found, _BENDING))
            cause = raised_by or cause
        if found is not None:
            self.longitudinal = self._constant(found)
        return found, cause

    def for_bending(self) -> Steel | None:
        """The least constant steel that passes in bending and stability by the general method."""
        self._bending_rung()
        return self.longitudinal

    def base(self) -> Found:
        """The least constant steel from that amount up that passes every check."""
        rung, cause = self._bending_rung()
        if rung is not None:
            rung, raised_by = self._raised(rung, list(CHECKS))
            cause = raised_by or cause
            if rung is not None and raised_by and raised_by.name in _IN_SERVICE:
                rung, _ = self._raised(self._with_room_to_fall(rung, _SERVICE), list(CHECKS))
        return Found(None if rung is None else self.ladder.amount(rung), cause)

    def top(self, base: float) -> float:
        """The least steel at the top to which that at the base may fall."""
        least = self._min_top(base)

        def amount(quarters: int) -> float:
            return least + (base - least) * quarters / _TOP_SHARES

        checks = list(dict.fromkeys([*_DISPLACEMENT, *CHECKS]))
        if least == base or self._passes(Steel(base, least), checks):
            return least
        failing, passing = 0, _TOP_SHARES
        while passing - failing > 1:
            middle = (failing + passing) // 2
            is_enough = self._passes(Steel(base, amount(middle)), checks)
            failing, passing = (failing, middle) if is_enough else (middle, passing)
        return base if passing == _TOP_SHARES else amount(passing)


def _min_at(trial: Reinforced, level: float) -> float:
    """The code's minimum, and the least Pw of the method."""
    by_method = MIN_PW * trial.case.omega_at_unit_Pw(trial.pier.shape_at(level))
    return max(steel_limits.minimum_reinforcement(trial.pier, level), by_method)
