"""A pier together with its vertical reinforcement. Every check takes one of these."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from pierlib.caching import cached, cached_on_object
from pierlib.checks.working import DiscardedWorking, Working
from pierlib.general import combinations, unbraced
from pierlib.general.combinations import LoadCombination
from pierlib.general.imposed_displacement import ScenarioResult, demand_of, scenario_results
from pierlib.general.pier_model import AxialLoad, PierModel
from pierlib.general.states import Analysis, PierState
from pierlib.pier.case import Case
from pierlib.pier.detailing.bars import Bars, bar_axis, bars_for
from pierlib.pier.model import COMPUTED_DEFAULTS, Pier
from pierlib.pier.reinforcement import Steel


@cached
def _model_with_bar_axis(pier: Pier, axis: float | None, given_columns: frozenset[str]) -> PierModel:
    """Return the pier's analysis model with the bars' centroid at `axis`, in m, from the concrete's face.

    The model does not depend on the amount of reinforcement, so all amounts with the same bar axis share it.
    `given_columns` is only part of the cache's key. Two piers with equal values may differ in which values were given,
    and the closed form takes a given imperfection in another way than a default one.
    """
    return PierModel(Case(pier if axis == pier.bar_axis_m else pier.model_copy(update={"bar_axis_m": axis})))


@dataclass(frozen=True, eq=False)
class Reinforced:
    """A pier with its vertical reinforcement. Each analysis is made once, when a check first asks for it.

    `given` is the pier as the user gave it.
    `steel` is its vertical reinforcement.
    `steel_for_bending` is the reinforcement that longitudinal bending alone requires, if that is known.
    `keeps_working` makes the checks record their steps, for a calculation sheet.
    """

    given: Pier
    steel: Steel
    _: KW_ONLY
    steel_for_bending: Steel | None = None
    keeps_working: bool = False

    @cached_property
    def bars(self) -> Bars | None:
        """The lightest bars that give the reinforcement at the base. It is None for a polygon, or if no bars fit."""
        return bars_for(self.given, self.steel.base)

    @cached_property
    def model(self) -> PierModel:
        """The pier's model for the general method, with the bars at the depth that their size and cover give."""
        pier = self.given
        return _model_with_bar_axis(pier, bar_axis(pier, self.bars), COMPUTED_DEFAULTS & pier.model_fields_set)

    @cached_property
    def case(self) -> Case:
        """The pier's material, sections and design actions."""
        return self.model.case

    @cached_property
    def pier(self) -> Pier:
        """The pier as it is analysed: the given one, with `bar_axis_m` set to where its bars really lie."""
        return self.model.pier

    @cached_property
    def analysis(self) -> Analysis:
        """The second-order analysis in three dimensions. A simplified method replaces its part across the deck."""
        return Analysis(self.model, self.steel, sways_across=not self.pier.uses_simplified_method)

    @property
    def longitudinal(self) -> Steel:
        """The reinforcement whose resistance caps the longitudinal moment in a simplified transverse check.

        It is what longitudinal bending requires, but no more than the pier has.
        If that requirement is not known, all the reinforcement counts, which is on the safe side.
        """
        required = self.steel_for_bending or self.steel
        return Steel(min(required.base, self.steel.base), min(required.top, self.steel.top))

    def working(self, **known: float) -> Working:
        """Return a place for a check to write its steps, given the `known` symbols. Only a sheet keeps the steps."""
        return Working(**known) if self.keeps_working else DiscardedWorking(**known)

    @property
    def has_whole_bars(self) -> bool:
        """Whether the reinforcement at the base is exactly the area of its bars, and not an amount between two sets."""
        return self.bars is not None and math.isclose(self.bars.reinforcement_cm2_m, self.steel.base, rel_tol=1e-9)

    @property
    def Pw(self) -> float:
        """The dimensionless reinforcement Pw of the design charts, for the section at the base."""
        return self.steel.base / self.case.omega_at_unit_Pw(self.case.base)

    @property
    @cached_on_object
    def scenarios(self) -> dict[str, ScenarioResult]:
        """The result of each scenario of the deck's displacement, by the general method in the plane of the deck."""
        return scenario_results(self.model, self.steel, demand_of(self.model))

    @cached_property
    def without_wind(self) -> LoadCombination:
        """The combination that every pier has: its axial loads and its force along the deck, with no wind."""
        return combinations.without_wind(self.model)

    @cached_property
    def combinations(self) -> list[LoadCombination]:
        """The combinations that the user gave, as the general method analyses them.

        If a simplified method checks the loads across the deck, only the loads along the deck are left here.
        """
        given = combinations.given_combinations(self.model)
        return list(map(combinations.along_the_deck_alone, given)) if self.pier.uses_simplified_method else given

    @property
    def with_loads_along(self) -> list[LoadCombination]:
        """The combination without wind, followed by each given one that has other loads along the deck."""
        basic = self.without_wind
        return [basic, *(given for given in self.combinations if given.horizontal.along != basic.horizontal.along)]

    @property
    def analysed_combinations(self) -> list[LoadCombination]:
        """The given combinations that need an analysis by the general method.

        With a simplified method across the deck, only those with loads of their own along the deck need one.
        """
        return self.with_loads_along[1:] if self.pier.uses_simplified_method else self.combinations

    def displaced(
        self, load: AxialLoad, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool = False
    ) -> list[PierState]:
        """Return the pier's states after one scenario's design displacement, under a combination's design loads.

        Neither is amplified by γRd·γO. There is one state for each imperfection and each sense of the loads.
        The imperfection is in the sense of the push, and is also tried across the deck if any load acts that way.
        With `is_imperfection_reversed` it is against the push instead.
        """
        return self._displaced(load, scenario, combination, is_imperfection_reversed)

    @cached_on_object
    def _displaced(
        self, load: AxialLoad, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool, /
    ) -> list[PierState]:
        """Return the pier's states after a scenario's design displacement. Several checks share them."""
        pier, tilt = self.pier, self.model.tilt
        if is_imperfection_reversed:
            imperfections = combinations.imperfections_against_push(pier, tilt)
        else:
            imperfections = combinations.imperfections_along(pier, tilt)
            if any(combination.horizontal.across):
                imperfections += combinations.imperfections_across(pier, tilt, combination.horizontal)
        return self.analysis.displaced(load, combinations.movements(self.model, combination)[scenario], imperfections)

    def design_states(self, load: AxialLoad, combination: LoadCombination | None = None) -> dict[str, list[PierState]]:
        """Return the pier's states after the design displacement of each scenario, by the scenario's name.

        They give the design forces for other checks, such as shear. The default combination is that without wind.
        """
        combination = combination or self.without_wind
        scenarios = combinations.movements(self.model, combination)
        return {scenario: self.displaced(load, scenario, combination) for scenario in scenarios}

    @cached_on_object
    def unbraced_states(self, load: AxialLoad, combination: LoadCombination, /) -> list[PierState]:
        """Return the pier's states as an unbraced cantilever with creep, under a combination's design loads.

        The loads are not amplified by γRd·γO. There is one state for each imperfection and each sense of the loads.
        """
        return [result.state for result in unbraced.at_design_loads(self.analysis, combination, load)]

    def every_state(self, load: AxialLoad, combination: LoadCombination) -> list[PierState]:
        """Return every state from which a combination's design forces are taken, under one axial load.

        These are the states of the unbraced cantilever, and those after the deck's displacement.
        A moment that the user gives along the deck replaces the displacement, so the latter are then left out.
        """
        displaced = self.design_states(load, combination).values() if combination.given_moment is None else ()
        return [*self.unbraced_states(load, combination), *(state for states in displaced for state in states)]
