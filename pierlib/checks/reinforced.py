"""A pier with its steel in place, as every check takes it."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, Self, TypeVar

from pierlib.caching import cached
from pierlib.checks.working import DiscardedWorking, Working
from pierlib.general import combinations, unbraced
from pierlib.general.analysis import Load, PierModel
from pierlib.general.combinations import LoadCombination
from pierlib.general.imposed_displacement import Result, demand_of, scenario_results
from pierlib.general.states import Analysis, State
from pierlib.pier.case import Case
from pierlib.pier.detailing.bars import bar_axis, bars_for
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel

T = TypeVar("T")


@cached
def _analysis(pier: Pier, axis: float | None) -> PierModel:
    return PierModel(Case(pier if axis == pier.bar_axis_m else pier.model_copy(update={"bar_axis_m": axis})))


class Reinforced:
    """Each analysis is made once, when a check first asks for it.

    `given` is the pier as the user gave it, and `pier` the same with `bar_axis_m` where its bars really lie.
    A search sets `is_quick`: a check may then return any utilisation that is on the right side of 1, and need find no
    notes. A sheet sets `is_written`, to get the working. `longitudinal` is the steel that the pier needs along the deck
    alone, which bounds the moment that a simplified method adds to a transverse combination.
    """

    def __init__(self, given: Pier, steel: Steel, *, is_quick: bool = False, keeps_working: bool = False) -> None:
        self.given, self.steel, self.longitudinal = given, steel, steel
        self.is_quick, self.keeps_working = is_quick, keeps_working
        self.bars = bars_for(given, steel.base)
        self.model = _analysis(given, bar_axis(given, self.bars))
        self.case, self.pier = self.model.case, self.model.pier
        self.analysis = Analysis(self.model, steel, sways_across=not self.pier.uses_simplified_method)
        self._found: dict[tuple[Any, ...], Any] = {}

    def knowing(self, longitudinal: Steel | None) -> Self:
        """Itself, told the steel that it needs along the deck alone, if any will do."""
        along = longitudinal or self.steel
        self.longitudinal = Steel(min(along.base, self.steel.base), min(along.top, self.steel.top))
        return self

    def working(self, **known: float) -> Working:
        """Somewhere to write a check's steps. It drops them unless a sheet wants them."""
        return Working(**known) if self.keeps_working else DiscardedWorking(**known)

    @property
    def has_whole_bars(self) -> bool:
        """Whether the steel at the base is exactly that of a set of bars, and not just an amount."""
        return self.bars is not None and math.isclose(self.bars.reinforcement_cm2_m, self.steel.base, rel_tol=1e-9)

    @property
    def Pw(self) -> float:
        """At the base."""
        return self.steel.base / self.case.omega_at_unit_Pw(self.case.base)

    @cached_property
    def scenarios(self) -> dict[str, Result]:
        """The general method's in the plane of the deck, with every factor."""
        return scenario_results(self.model, self.steel, demand_of(self.model, is_quick=self.is_quick))

    def once(self, compute: Callable[..., T], *arguments: Any) -> T:
        """`compute(self, *arguments)`, which is kept for the other checks."""
        if (compute, *arguments) not in self._found:
            self._found[compute, *arguments] = compute(self, *arguments)
        return self._found[compute, *arguments]

    @cached_property
    def without_wind(self) -> LoadCombination:
        return combinations.without_wind(self.model)

    @cached_property
    def combinations(self) -> list[LoadCombination]:
        """Those that are given. A simplified method takes their loads across the deck, and leaves the rest."""
        given = combinations.given_combinations(self.model)
        return list(map(combinations.along_the_deck_alone, given)) if self.pier.uses_simplified_method else given

    @property
    def with_loads_along(self) -> list[LoadCombination]:
        """The combination without wind, and then those that add wind or a force along the deck."""
        calm = self.without_wind
        return [calm, *(each for each in self.combinations if each.horizontal.along != calm.horizontal.along)]

    def displaced(
        self, load: Load, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool = False
    ) -> list[State]:
        """Where a combination's design loads and displacement leave the pier, without γRd·γO.

        The imperfection is with the push; and across the deck too if any load is. Or else it is against the push.
        """
        return self.once(_displaced, load, scenario, combination, is_imperfection_reversed)

    def design_states(self, load: Load, combination: LoadCombination | None = None) -> dict[str, list[State]]:
        """`displaced` in each scenario. The combination is that without wind, unless one is given."""
        combination = combination or self.without_wind
        return {
            name: self.displaced(load, name, combination) for name in combinations.movements(self.model, combination)
        }

    def unbraced_states(self, load: Load, combination: LoadCombination) -> list[State]:
        """The crept cantilever under a combination's design loads, without γRd·γO."""
        return self.once(_unbraced, load, combination)

    def every_state(self, load: Load, combination: LoadCombination) -> list[State]:
        """The unbraced states, and the displaced ones unless a given moment stands in their place."""
        displaced = self.design_states(load, combination).values() if combination.given_moment is None else ()
        return [*self.unbraced_states(load, combination), *(state for states in displaced for state in states)]


def _displaced(
    reinforced: Reinforced, load: Load, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool
) -> list[State]:
    pier, model = reinforced.pier, reinforced.model
    imperfections = (
        combinations.imperfections_against_push if is_imperfection_reversed else combinations.imperfections_along
    )(pier, model.tilt)
    if any(combination.horizontal.across) and not is_imperfection_reversed:
        imperfections += combinations.imperfections_across(pier, model.tilt, combination.horizontal)
    return reinforced.analysis.displaced(load, combinations.movements(model, combination)[scenario], imperfections)


def _unbraced(reinforced: Reinforced, load: Load, combination: LoadCombination) -> list[State]:
    return [found.state for found in unbraced.at_design_loads(reinforced.analysis, combination, load)]
