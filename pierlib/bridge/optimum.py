"""The cheapest of a viaduct's options that passes every check.

Options are designed in the order of their least possible cost, until that is over the cost of the last runner-up. So
the answer is that of designing every one.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from pierlib.bridge import cost, settlement
from pierlib.bridge.choices import Choice, Fixed, Offer, cheapest_first, offers_by_group
from pierlib.bridge.iteration import Iteration
from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import FoundationChange, Optimum, PierResult, SupportResult, Trial, choice_in_words
from pierlib.bridge.solution import Progress, Solution, failures, solve
from pierlib.caching import cached
from pierlib.errors import InputError
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.design import design_pier
from pierlib.sizing.parallel import each
from pierlib.sizing.results import Design

RUNNERS_UP = 3
MAX_OPTIONS = 100_000  # in which the piers bear on each other; under a fixed abutment there may be any number
_MAX_LISTED = 2000  # of the options that were not designed
_MIN_WAVE, _MAX_WAVE = 8, 32  # options designed side by side
_FOUNDATION_LOADS = ("N_kN", "H_longitudinal_kN", "M_longitudinal_kNm")


class Outcome(NamedTuple):
    """A cost, or why there is none."""

    cost: float | None
    reason: str | None = None


@cached
def _design(pier: Pier) -> Design:
    return design_pier(pier, for_cost_alone=True)


def outcome_of(viaduct: Viaduct) -> Outcome:
    """That of `solve`, with less work."""
    rigid = [support.name for support in viaduct.supports if support.is_rigid]
    if len(rigid) > 1:
        return Outcome(None, f"the deck could not shorten between {' and '.join(rigid)}")
    state = Iteration(viaduct, partial(map, _design), stops_at_failure=True).run()
    if reason := next(failures(state), None):
        return Outcome(None, reason)
    costs = (cost.cost_of(state.designs[pier.name], pier.concrete, viaduct.prices) for pier in viaduct.piers)
    return Outcome(sum(filter(None, costs)))


class _Search:
    def __init__(self, viaduct: Viaduct, progress: Progress | None) -> None:
        options, prices = viaduct.options, viaduct.prices
        if options is None or not any(vars(options).values()) or prices is None or not viaduct.piers:
            raise InputError(
                "to optimise, a viaduct needs piers, their options, as in `options: {depth_m: [2.1, 2.4]}`, and "
                "prices, as in `prices: {concrete_m3: 130, steel_t: 1300, formwork_m2: 55}`"
            )
        self.viaduct, self.progress = viaduct, progress
        self.fixings: Sequence[Fixed] = options.fixed_at or [()]
        self.groups = offers_by_group(viaduct, options, prices)
        sections = math.prod(map(len, self.groups))
        self.count = sections * len(self.fixings)
        self.trials: list[Trial] = []
        self.passing: list[tuple[float, int, Choice, Trial]] = []
        self.designed = 0
        for offers in self.groups:
            if all(offer.fault for offer in offers):
                faults = (f"{choice_in_words(offer.section)} cannot be built: {offer.fault}" for offer in offers[:5])
                raise InputError(f"options: {fault}" for fault in faults)
        if sections * sum(not self._is_separate(fixed) for fixed in self.fixings) > MAX_OPTIONS:
            raise InputError(
                f"options: they make {self.count} viaducts, over the limit of {MAX_OPTIONS}; give fewer values or "
                "fewer groups, or fix the deck at an abutment alone"
            )

    def _is_separate(self, fixed: Fixed) -> bool:
        """Under a rigid abutment no pier bears on another, so each group can be designed by itself."""
        abutments = Choice(fixed, ()).applied_to(self.viaduct).supports
        return len(self.groups) > 1 and any(support.is_rigid for support in abutments)

    def _record(self, choice: Choice, status: str, outcome: Outcome) -> Trial:
        """A choice for one group alone stands for all those with that section, at the least cost of any."""
        missing = [offers for offers in self.groups if offers[0].group not in {o.group for o in choice.offers}]
        least = choice.least_cost + sum(min(offer.least_cost for offer in offers) for offers in missing)
        described = choice.described(len(self.groups) > 1)
        self.trials.append(
            Trial(choice=described, status=status, cost=outcome.cost, least_cost=finite(least), reason=outcome.reason)
        )
        return self.trials[-1]

    def _outcomes(self, choices: Sequence[Choice], still_to_come: int) -> Iterator[tuple[Choice, Outcome]]:
        viaducts = [choice.applied_to(self.viaduct) for choice in choices]
        total = self.designed + len(choices) + still_to_come
        work = min(self.count, MAX_OPTIONS) * len(self.viaduct.piers) // 2  # about half are never designed
        for pair in zip(choices, each(outcome_of, viaducts, piers_in_all=work), strict=True):
            self.designed += 1
            if self.progress:
                self.progress(self.designed, total)
            yield pair

    def _offers(self, fixed: Fixed) -> list[list[Offer]]:
        """Those that can be built; and where groups are separate, those that pass, at their true cost."""
        for offer in (offer for offer in chain(*self.groups) if offer.fault):
            self._record(Choice(fixed, (offer,)), "cannot_be_built", Outcome(None, offer.fault))
        groups = [[offer for offer in offers if not offer.fault] for offers in self.groups]
        if not self._is_separate(fixed):
            return groups
        priced: dict[str, list[Offer]] = {offers[0].group: [] for offers in groups}
        for choice, outcome in self._outcomes([Choice(fixed, (offer,)) for offer in chain(*groups)], 0):
            if outcome.cost is None:
                self._record(choice, "fails", outcome)
            else:
                priced[choice.offers[0].group].append(choice.offers[0]._replace(least_cost=outcome.cost))
        return list(priced.values())

    @property
    def _bar(self) -> float:
        """The cost that an option must be able to beat, to be a runner-up."""
        return self.passing[RUNNERS_UP][0] if len(self.passing) > RUNNERS_UP else math.inf

    def run(self) -> None:
        each_fixing = [cheapest_first(fixed, self._offers(fixed)) for fixed in self.fixings]
        queue = heapq.merge(*each_fixing, key=lambda choice: choice.least_cost)
        waiting = list(islice(queue, _MAX_LISTED))
        while hopeful := [choice for choice in waiting if choice.least_cost < self._bar]:
            wave = hopeful[: min(max(self.designed, _MIN_WAVE), _MAX_WAVE)]
            waiting = [*waiting[len(wave) :], *islice(queue, len(wave))]
            for choice, outcome in self._outcomes(wave, len(hopeful) - len(wave)):
                trial = self._record(choice, "fails" if outcome.cost is None else "ok", outcome)
                if outcome.cost is not None:
                    self.passing.append((outcome.cost, self.designed, choice, trial))
            self.passing.sort(key=lambda passed: passed[:2])
        for choice in waiting:
            self._record(choice, "dearer", Outcome(None))
        self.trials.sort(key=lambda trial: math.inf if trial.least_cost is None else trial.least_cost)

    def first(self) -> Viaduct:
        """The first option that can be built."""
        offers = tuple(next(offer for offer in offers if not offer.fault) for offers in self.groups)
        return Choice(self.fixings[0], offers).applied_to(self.viaduct)


def _largest_loads(support: SupportResult) -> dict[str, float | None]:
    """Each at its largest, so not concurrent. Of an abutment only the force along the deck is known."""
    if not isinstance(support, PierResult):
        return dict.fromkeys(_FOUNDATION_LOADS) | {
            "H_longitudinal_kN": support.friction_kN or support.longitudinal_force_kN
        }
    ultimate = [vars(load) for load in support.foundation_loads if load.limit_state == "ultimate"]
    by_name = {name: [load[name] for load in ultimate] for name in _FOUNDATION_LOADS}
    return {name: None if None in loads else max(map(abs, loads), default=None) for name, loads in by_name.items()}


def _foundations(given: Solution | None, best: Solution | None) -> list[FoundationChange]:
    if given is None or best is None:
        return []
    return [
        FoundationChange(name=after.name, given=_largest_loads(before), optimum=_largest_loads(after))
        for before, after in zip(given.result.supports, best.result.supports, strict=True)
    ]


def cheapest(viaduct: Viaduct, progress: Progress | None = None) -> Solution:
    """The best choice designed in full. If no option passes: the viaduct as given, or else the first option."""
    search = _Search(viaduct, progress)
    settling = settlement.verify(viaduct)
    if settling is None or settling.passes:  # else no choice of piers can mend it
        search.run()
    given = None if all(support.slides for support in viaduct.supports) else solve(viaduct)
    least, _, choice, trial = search.passing[0] if search.passing else (math.inf, 0, None, None)
    best = solve(choice.applied_to(viaduct)) if choice else None
    unfit = [trial for trial in search.trials if trial.reason]
    optimum = Optimum(
        cost=best.result.cost if best else None,
        choice=trial.choice if trial else None,
        tried=search.count,
        designed=search.designed,
        given_cost=given.result.cost if given and given.result.safe else None,
        runners_up=[passed[-1] for passed in search.passing[1 : 1 + RUNNERS_UP]],
        ruled_out=[trial for trial in unfit if trial.least_cost is None or trial.least_cost < least],
        trials=search.trials,
        foundations=_foundations(given, best),
    )
    shown = best or given or solve(search.first())
    return replace(shown, result=replace(shown.result, optimum=optimum))
