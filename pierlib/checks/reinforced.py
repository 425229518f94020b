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
    """Return the pier's model for the non-linear analysis, with the bars' centroid `axis` metres inside the face.

    The model does not depend on the amount of reinforcement, so all amounts with the same bar axis share it, for speed.
    `given_columns` is only part of the cache's key. Two piers with equal values may differ in which values were given,
    and the closed-form method treats a given imperfection in another way than a default one.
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
        """The lightest vertical bars that give the base's reinforcement, or None for a polygon or if no bars fit.

        Their size sets how deep the reinforcement lies in the analysis, and the detailing is verified for them.
        """
        return bars_for(self.given, self.steel.base)

    @cached_property
    def model(self) -> PierModel:
        """The pier's model for the non-linear analysis, with the bars at the depth that their size and cover give.

        Thicker bars lie further from the face and have a smaller lever arm, so the model depends on the bars chosen.
        """
        pier = self.given
        return _model_with_bar_axis(pier, bar_axis(pier, self.bars), COMPUTED_DEFAULTS & pier.model_fields_set)

    @cached_property
    def case(self) -> Case:
        """The pier's material, sections and design actions, which are derived from its input for all the checks."""
        return self.model.case

    @cached_property
    def pier(self) -> Pier:
        """The pier as it is analysed: the given one, with `bar_axis_m` set to where its bars really lie."""
        return self.model.pier

    @cached_property
    def analysis(self) -> Analysis:
        """The pier's second-order analysis in three dimensions, from which the checks take their forces.

        If the user chose a simplified method across the deck, that method covers the second order in that direction.
        This analysis then leaves it out.
        """
        return Analysis(self.model, self.steel, sways_across=not self.pier.uses_simplified_method)

    @property
    def longitudinal(self) -> Steel:
        """The reinforcement whose resistance caps the moment along the deck, in a simplified check across the deck.

        It is what bending along the deck alone requires, at most what the pier has, in cm² per metre of midline.
        A section sheds the moment of an imposed displacement by yielding, and this amount withstands the displacement.
        So by pierlib's own rule, further bars do not raise the cap, although they do raise the real resistance.
        The moment of a force is never capped. If the requirement is not known, all the bars count, which is safer.
        """
        required = self.steel_for_bending or self.steel
        return Steel(min(required.base, self.steel.base), min(required.top, self.steel.top))

    def working(self, **known: float) -> Working:
        """Return a record in which a check writes its steps for the calculation sheet.

        `known` gives the values of the symbols that its formulas may name.
        If no calculation sheet is being written, the record discards the steps, to save time.
        """
        return Working(**known) if self.keeps_working else DiscardedWorking(**known)

    @property
    def has_whole_bars(self) -> bool:
        """Whether the reinforcement at the base is exactly the area of its bars, and not an amount between two sets.

        The crack width needs this: it takes real bars as they are, but interpolates the bar size for any other amount.
        """
        return self.bars is not None and math.isclose(self.bars.reinforcement_cm2_m, self.steel.base, rel_tol=1e-9)

    @property
    def Pw(self) -> float:
        """The mechanical reinforcement ratio Pw = As·fyd/(Ac·fcd) of the section at the base, which has no unit.

        The design charts give reinforcement in this form, so the results report it for comparison.
        """
        return self.steel.base / self.case.omega_at_unit_Pw(self.case.base)

    @property
    @cached_on_object
    def scenarios(self) -> dict[str, ScenarioResult]:
        """The result of each scenario (history of the deck's displacement and the axial load), by the scenario's name.

        Each tells whether the pier withstands the displacement, or its bearing slides first.
        They come from the non-linear analysis in the plane of the deck, and are kept because several checks need them.
        """
        return scenario_results(self.model, self.steel, demand_of(self.model))

    @cached_property
    def without_wind(self) -> LoadCombination:
        """The load combination that every pier has: its axial loads and its force along the deck, with no wind.

        It ensures that a pier is verified in three dimensions even if the user gives no combination.
        """
        return combinations.without_wind(self.model)

    @cached_property
    def combinations(self) -> list[LoadCombination]:
        """The load combinations that the user gave, in the form that the non-linear analysis needs.

        If a simplified method verifies the loads across the deck, only the loads along the deck are left here.
        """
        given = combinations.given_combinations(self.model)
        return list(map(combinations.along_the_deck_alone, given)) if self.pier.uses_simplified_method else given

    @property
    def with_loads_along(self) -> list[LoadCombination]:
        """The load combination without wind, followed by each of the user's that has other loads along the deck.

        Whatever needs only the forces along the deck, such as the check of the pads, can skip the other combinations.
        """
        basic = self.without_wind
        return [basic, *(given for given in self.combinations if given.horizontal.along != basic.horizontal.along)]

    @property
    def analysed_combinations(self) -> list[LoadCombination]:
        """Those of the user's load combinations that need a non-linear analysis. Normally that is all of them.

        A simplified method, if the user chose one, verifies the loads across the deck itself.
        Only the combinations with loads of their own along the deck are then left to analyse.
        """
        if not self.pier.uses_simplified_method:
            return self.combinations
        _without_wind, *given_by_user = self.with_loads_along
        return given_by_user

    def displaced(
        self, load: AxialLoad, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool = False
    ) -> list[PierState]:
        """Return the pier's states (deflections and forces) after the deck's design displacement, under a combination.

        They give the design forces for shear, pads and foundation, so the safety factor γRd·γO is not applied.
        `scenario` is "A" (short-term displacement) or "B" (long-term displacement with creep, then short-term).
        There is one state for each imperfection and each sense of the loads.
        The pier is inclined with the deck's push, and in further states across the deck, if any load acts that way.
        `is_imperfection_reversed` inclines it against the push instead, which gives a larger force on the bearing.
        """
        return self._displaced(load, scenario, combination, is_imperfection_reversed)

    @cached_on_object
    def _displaced(
        self, load: AxialLoad, scenario: str, combination: LoadCombination, is_imperfection_reversed: bool, /
    ) -> list[PierState]:
        """Return the pier's states (deflections and forces) after the deck's design displacement, as a list.

        They give the design forces for shear, pads and foundation, and are cached because those share them.
        `scenario` is "A" (short-term displacement) or "B" (long-term displacement with creep, then short-term).
        The pier is inclined with the deck's push, and in further states across the deck, if any load acts that way.
        `is_imperfection_reversed` inclines it against the push instead, which gives a larger force on the bearing.
        """
        pier, tilt = self.pier, self.model.tilt
        if is_imperfection_reversed:
            imperfections = combinations.imperfections_against_push(pier, tilt)
        else:
            imperfections = combinations.imperfections_along(pier, tilt)
            if any(combination.horizontal.across):
                imperfections += combinations.imperfections_across(pier, tilt, combination.horizontal)
        return self.analysis.displaced(load, combinations.movements(self.model, combination)[scenario], imperfections)

    def design_states(self, load: AxialLoad, combination: LoadCombination | None = None) -> dict[str, list[PierState]]:
        """Return the pier's states (deflections and forces) after the deck's design displacement, by scenario.

        Scenario "A" is the short-term displacement. "B" is any long-term displacement with creep, then the short-term.
        Either may give the larger design forces for a check such as shear.
        The default combination is that without wind.
        """
        combination = combination or self.without_wind
        scenarios = combinations.movements(self.model, combination)
        return {scenario: self.displaced(load, scenario, combination) for scenario in scenarios}

    @cached_on_object
    def unbraced_states(self, load: AxialLoad, combination: LoadCombination, /) -> list[PierState]:
        """Return the pier's states (deflections and forces) with its top free, under a combination's loads, with creep.

        They give the design forces for shear and for the foundation, so the safety factor γRd·γO is not applied.
        There is one state for each imperfection and each sense of the loads.
        """
        return [result.state for result in unbraced.at_design_loads(self.analysis, combination, load)]

    def every_state(self, load: AxialLoad, combination: LoadCombination) -> list[PierState]:
        """Return all the pier's states (deflections and forces) under a combination's design loads and one axial load.

        A check such as shear takes the worst of them, since the top may be either free or pushed by the deck.
        If the user gives the moment along the deck, it replaces the deck's push, and the pushed states are left out.
        """
        displaced = self.design_states(load, combination).values() if combination.given_moment is None else ()
        return [*self.unbraced_states(load, combination), *(state for states in displaced for state in states)]
