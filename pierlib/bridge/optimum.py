"""The search for the cheapest of a viaduct's options that passes every check.

Options are designed in rising order of a lower bound of their cost.
The search ends when that bound reaches the cost of the last runner-up.
The result is therefore the same as if every option had been designed.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from pierlib.bridge import cost, settlement
from pierlib.bridge.choices import Choice, FixedNames, GroupSection, cheapest_first, sections_by_group
from pierlib.bridge.iteration import Iteration
from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import FoundationChange, Optimum, PierResult, SupportResult, Trial, choice_in_words
from pierlib.bridge.solution import Progress, Solution, failures, solve
from pierlib.caching import cached
from pierlib.errors import InputError
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.design import design_pier
from pierlib.sizing.parallel import solve_each
from pierlib.sizing.results import Design

RUNNERS_UP = 3
MAX_OPTIONS = 100_000  # where the piers affect each other; with a rigid fixed abutment there may be any number
_MAX_LISTED = 2000  # the results list at most this many of the options that were not designed
_MIN_BATCH, _MAX_BATCH = 8, 32  # the number of options that are designed in parallel
_FOUNDATION_LOADS = ("N_kN", "H_longitudinal_kN", "M_longitudinal_kNm")


class Outcome(NamedTuple):
    """The result of designing one option: the cost of its piers if it passes, or else the reason why it fails."""

    cost: float | None
    reason: str | None = None


class _PassingOption(NamedTuple):
    """An option that was designed, and that passes every check."""

    cost: float
    choice: Choice
    trial: Trial


@cached
def _design_for_cost(pier: Pier) -> Design:
    """Return a pier's design without the results that do not affect its cost, to speed the search for the optimum.

    The design is cached because the same pier, with the same actions, occurs in many of the viaducts that are tried.
    """
    return design_pier(pier, for_cost_alone=True)


def outcome_of(viaduct: Viaduct) -> Outcome:
    """Design a viaduct, and return the cost of its piers or the first reason why it is not safe.

    The search for the cheapest viaduct calls this for each choice of sections and fixed supports that it tries.
    The cost and the verdict are those of `solve`. This is faster, as it stops at a failure and prepares no report.
    """
    rigid = [support.name for support in viaduct.supports if support.is_rigid]
    if len(rigid) > 1:
        return Outcome(None, f"the deck could not shorten between the rigid abutments {' and '.join(rigid)}")
    state = Iteration(viaduct, partial(map, _design_for_cost), stops_at_failure=True).run()
    if reason := next(failures(state), None):
        return Outcome(None, reason)
    costs = (cost.cost_of(state.designs[pier.name], pier.concrete, viaduct.prices) for pier in viaduct.piers)
    return Outcome(sum(filter(None, costs)))


class _Search:
    """The state of one search for the cheapest option. `run` fills `trials` and `passing`."""

    def __init__(self, viaduct: Viaduct, progress: Progress | None) -> None:
        """List the candidate sections of each group of piers, and count the options into which they combine.

        Raise an InputError if piers, options or prices are missing, or if no section of some group can be built.
        Do so too if there are too many options to search.
        """
        options, prices = viaduct.options, viaduct.prices
        if options is None or not any(vars(options).values()) or prices is None or not viaduct.piers:
            raise InputError(
                "to optimise, a viaduct needs piers, their options, as in `options: {depth_m: [2.1, 2.4]}`, and "
                "prices, as in `prices: {concrete_m3: 130, steel_t: 1300, formwork_m2: 55}`"
            )
        self.viaduct, self.progress = viaduct, progress
        # A layout names the supports to be fixed. The empty layout () leaves the bearings as the user gave them.
        self.bearing_layouts: Sequence[FixedNames] = options.fixed_at or [()]
        self.groups = sections_by_group(viaduct, options, prices)
        section_combinations = math.prod(map(len, self.groups))
        self.option_count = section_combinations * len(self.bearing_layouts)
        self.designed_count = 0
        self.trials: list[Trial] = []
        self.passing: list[_PassingOption] = []  # the cheapest first; at equal cost, the first that was designed
        for sections in self.groups:
            if all(section.fault for section in sections):
                raise InputError(
                    f"options: {choice_in_words(section.section)} cannot be built: {section.fault}"
                    for section in sections[:5]
                )
        # Under a rigid abutment no pier affects another, so several groups are each designed alone, and the number of
        # combinations does not matter. Only the other layouts count toward the limit. The message gives the total.
        coupled_layouts = [layout for layout in self.bearing_layouts if not self._has_independent_groups(layout)]
        if section_combinations * len(coupled_layouts) > MAX_OPTIONS:
            raise InputError(
                f"options: they combine into {self.option_count} viaducts, over the limit of {MAX_OPTIONS}; give fewer "
                "values or fewer groups, or fix the deck only at an abutment"
            )

    def _has_independent_groups(self, fixed_names: FixedNames) -> bool:
        """Return whether there are several groups of piers that can each be designed alone, with these supports fixed.

        That is so if a rigid abutment holds the deck, because no pier then affects the actions on another.
        The search for the cheapest viaduct then need not design every combination of the groups' sections.
        """
        abutments = Choice(fixed_names, ()).applied_to(self.viaduct).supports
        return len(self.groups) > 1 and any(support.is_rigid for support in abutments)

    def _record(self, choice: Choice, status: str, outcome: Outcome) -> Trial:
        """Record an option (a choice of sections and fixed supports) with its outcome, and return the record.

        The results list these records, so that the user sees why each option was or was not the cheapest.
        A choice with a section for only one group of piers stands for all the options that have that section.
        Its lower bound of cost then includes the cheapest section of each other group.
        """
        chosen_groups = {section.group for section in choice.sections}
        other_groups = [sections for sections in self.groups if sections[0].group not in chosen_groups]
        others_bound = sum(min(section.cost_lower_bound for section in sections) for sections in other_groups)
        trial = Trial(
            choice=choice.as_dict(has_groups=len(self.groups) > 1),
            status=status,
            cost=outcome.cost,
            least_cost=finite(choice.cost_lower_bound + others_bound),
            reason=outcome.reason,
        )
        self.trials.append(trial)
        return trial

    def _design_options(self, choices: Sequence[Choice], remaining_count: int) -> Iterator[tuple[Choice, Outcome]]:
        """Design the viaduct for several choices of sections and bearings, and yield each with its cost or its failure.

        The search for the cheapest viaduct passes a batch of choices, so that they can be designed in parallel.
        `remaining_count` is the number of choices that may follow these. It only sets the total of the progress bar.
        """
        viaducts = [choice.applied_to(self.viaduct) for choice in choices]
        total = self.designed_count + len(choices) + remaining_count
        # This estimate decides whether more processes are worth starting. About half the options are never designed.
        expected_piers = min(self.option_count, MAX_OPTIONS) * len(self.viaduct.piers) // 2
        for choice, outcome in zip(choices, solve_each(outcome_of, viaducts, piers_in_all=expected_piers), strict=True):
            self.designed_count += 1
            if self.progress:
                self.progress(self.designed_count, total)
            yield choice, outcome

    def _usable_sections(self, fixed_names: FixedNames) -> list[list[GroupSection]]:
        """Return the sections of each group of piers that may be part of the cheapest viaduct, and record the others.

        Dropping a section here saves the design of every combination that has it. One that cannot be built is dropped.
        If the groups do not affect each other, each section is designed here for its group alone.
        A section that fails is then dropped too, and the others get their true cost as their lower bound of cost.
        """
        for section in chain(*self.groups):
            if section.fault:
                self._record(Choice(fixed_names, (section,)), "cannot_be_built", Outcome(None, section.fault))
        buildable = [[section for section in sections if not section.fault] for sections in self.groups]
        if not self._has_independent_groups(fixed_names):
            return buildable
        passing: dict[str, list[GroupSection]] = {sections[0].group: [] for sections in buildable}
        single_groups = [Choice(fixed_names, (section,)) for section in chain(*buildable)]
        for choice, outcome in self._design_options(single_groups, 0):
            if outcome.cost is None:
                self._record(choice, "fails", outcome)
            else:
                (section,) = choice.sections
                passing[section.group].append(section._replace(cost_lower_bound=outcome.cost))
        return list(passing.values())

    @property
    def _cost_to_beat(self) -> float:
        """Return the cost that an option must beat to be reported as the cheapest viaduct or as one of its runners-up.

        An option whose lower bound of cost is not below this needs no design.
        The cost is infinite until an optimum and all its runners-up have been found.
        """
        return self.passing[RUNNERS_UP].cost if len(self.passing) > RUNNERS_UP else math.inf

    def run(self) -> None:
        """Search for the cheapest viaduct, and fill `passing` with the safe options and `trials` with all the outcomes.

        An option is a choice of sections and fixed supports. Each has a lower bound of its cost.
        They are designed in that order, so the search can stop when no other can be among the cheapest.
        The next options are then recorded as "dearer", without a design.
        """
        by_layout = [cheapest_first(layout, self._usable_sections(layout)) for layout in self.bearing_layouts]
        all_options = heapq.merge(*by_layout, key=lambda choice: choice.cost_lower_bound)
        waiting = list(islice(all_options, _MAX_LISTED))
        while candidates := [choice for choice in waiting if choice.cost_lower_bound < self._cost_to_beat]:
            batch_size = min(max(self.designed_count, _MIN_BATCH), _MAX_BATCH)
            batch = candidates[:batch_size]
            waiting = [*waiting[len(batch) :], *islice(all_options, len(batch))]
            for choice, outcome in self._design_options(batch, len(candidates) - len(batch)):
                trial = self._record(choice, "fails" if outcome.cost is None else "ok", outcome)
                if outcome.cost is not None:
                    self.passing.append(_PassingOption(outcome.cost, choice, trial))
            self.passing.sort(key=lambda option: option.cost)
        for choice in waiting:
            self._record(choice, "dearer", Outcome(None))
        self.trials.sort(key=lambda trial: math.inf if trial.least_cost is None else trial.least_cost)

    def first_buildable(self) -> Viaduct:
        """Return the viaduct with the first of the user's sections that can be built, and the first choice of bearings.

        The user is shown this viaduct if no option passes, and the viaduct as given has only sliding bearings.
        That one cannot be designed, since nothing holds its deck.
        """
        first_sections = tuple(next(section for section in sections if not section.fault) for sections in self.groups)
        return Choice(self.bearing_layouts[0], first_sections).applied_to(self.viaduct)


def _largest_foundation_loads(support: SupportResult) -> dict[str, float | None]:
    """Return the largest ultimate loads on a support's foundation: N and H in kN, and M in kNm, along the deck.

    Foundations are not priced, so the user compares these loads to judge whether cheaper piers really save money.
    Each value is its own maximum, so the three need not act together. A value that is not known is None.
    For an abutment only the horizontal force H is known.
    """
    largest: dict[str, float | None] = dict.fromkeys(_FOUNDATION_LOADS)
    if not isinstance(support, PierResult):
        return largest | {"H_longitudinal_kN": support.friction_kN or support.longitudinal_force_kN}
    ultimate_loads = [load for load in support.foundation_loads if load.limit_state == "ultimate"]
    for name in _FOUNDATION_LOADS:
        values = [getattr(load, name) for load in ultimate_loads]
        if values and None not in values:
            largest[name] = max(map(abs, values))
    return largest


def _foundation_changes(given: Solution | None, best: Solution | None) -> list[FoundationChange]:
    """Return each foundation's largest loads, in the viaduct as given and at the optimum; nothing if either is missing.

    Foundations are not priced, so the user needs these loads to judge whether the optimum really saves money.
    """
    if given is None or best is None:
        return []
    return [
        FoundationChange(
            name=after.name, given=_largest_foundation_loads(before), optimum=_largest_foundation_loads(after)
        )
        for before, after in zip(given.result.supports, best.result.supports, strict=True)
    ]


def cheapest(viaduct: Viaduct, progress: Progress | None = None) -> Solution:
    """Return the full design of the cheapest viaduct that passes every check, with the search's results in `optimum`.

    The search tries the sections, concretes and fixed supports that the user allows. Only the piers are priced.
    If no option passes, return the design of the viaduct as given.
    If that viaduct has only sliding bearings, return the design of the first option that can be built.
    """
    search = _Search(viaduct, progress)
    settlement_check = settlement.verify(viaduct)
    if settlement_check is None or settlement_check.passes:  # no choice of piers can mend a failure in settlement
        search.run()
    given = None if all(support.slides for support in viaduct.supports) else solve(viaduct)
    winner = search.passing[0] if search.passing else None
    best = solve(winner.choice.applied_to(viaduct)) if winner else None
    lowest_cost = winner.cost if winner else math.inf
    rejected = [trial for trial in search.trials if trial.reason]
    optimum = Optimum(
        cost=best.result.cost if best else None,
        choice=winner.trial.choice if winner else None,
        tried=search.option_count,
        designed=search.designed_count,
        given_cost=given.result.cost if given and given.result.safe else None,
        runners_up=[option.trial for option in search.passing[1 : 1 + RUNNERS_UP]],
        ruled_out=[trial for trial in rejected if trial.least_cost is None or trial.least_cost < lowest_cost],
        trials=search.trials,
        foundations=_foundation_changes(given, best),
    )
    solution = best or given or solve(search.first_buildable())
    return replace(solution, result=replace(solution.result, optimum=optimum))
