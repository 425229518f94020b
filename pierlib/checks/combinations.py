"""Each combination of loads, with the deck's displacement, in three dimensions (EN 1992-2 5.7, EN 1992-1-1 5.8.6).

A combination must pass three analyses:
- the pier withstands the deck's displacement under those loads, or its bearing slides first;
- the pier carries those loads as an unbraced cantilever, with creep;
- its sections resist the moments of those loads on the design stress-strain laws too.

Every pier has a combination without wind. Its findings keep the names of the checks in the plane of the deck.
Units are m and kN.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks import combination_working, displacement, screening
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.general import unbraced
from pierlib.general.biaxial.stages import LOADING
from pierlib.general.combinations import LoadCombination
from pierlib.general.combined_displacement import combined_scenarios
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.general.staged_pushes import LOSS_OF_EQUILIBRIUM
from pierlib.general.unbraced import UnbracedResult
from pierlib.pier.actions import load_amplification
from pierlib.status import OK, OVERLOADED

CLAUSE = "EN 1992-2 5.7"


class AnalysedCombination(NamedTuple):
    """The worst result of each analysis that a pier must pass under one combination of loads.

    The three analyses are the deck's displacement, the unbraced cantilever, and the sections' design resistance.
    One that does not apply is None.
    """

    combination: LoadCombination
    scenario: str | None  # The name of the worst scenario of the deck's displacement.
    displaced: ScenarioResult | None  # The result of that scenario.
    unbraced: UnbracedResult | None
    on_design_laws: UnbracedResult | None
    relies_on_sliding: bool = False  # Whether any scenario is safe only because the bearing slides first.

    @property
    def analyses(self) -> list[ScenarioResult | UnbracedResult]:
        """The results of this combination's analyses, from the highest utilisation down, since the highest decides.

        There are up to three: the deck's displacement, the unbraced cantilever, and the sections' design resistance.
        """
        results: list[ScenarioResult | UnbracedResult | None] = [self.displaced, self.unbraced, self.on_design_laws]
        return sorted((result for result in results if result), key=lambda result: -result.utilisation)

    @property
    def worst(self) -> ScenarioResult | UnbracedResult:
        """The result of the analysis that has the highest utilisation, and so decides this combination."""
        return self.analyses[0]

    @property
    def governs(self) -> str:
        """The word by which the results tell the engineer what kind of failure decides this combination of loads.

        It is "overloaded" if the axial load alone is too large, and "stability" if the unbraced cantilever buckles.
        In every other case it is "transverse", which is the name of the check of the combinations.
        """
        state = self.worst.state
        if state is None or state.status != OK:
            return "overloaded" if state and state.status == OVERLOADED else "transverse"
        buckles = self.worst is self.unbraced and state.failure_mode == LOSS_OF_EQUILIBRIUM
        return "stability" if buckles and not state.is_reached else "transverse"

    @property
    def task(self) -> str:
        """What the pier must do in this combination's worst analysis, in words that complete "the pier cannot …".

        The results use these words to tell the engineer why the combination fails, or what limits it.
        """
        state = self.worst.state
        if state and state.status == OVERLOADED:
            return "carry the axial load"
        if self.worst is self.displaced and state and state.outcome.stage == LOADING:
            return "carry these loads in bending"
        if self.worst is self.displaced:
            return "take the deck's displacement under these loads, or make its bearing slide first"
        if self.worst is self.on_design_laws:
            return "resist the moments of these loads on the design stress-strain laws"
        if self.combination.given_moment is not None:
            return "carry these loads with the given moment along the deck"
        return "carry these loads as an unbraced cantilever"


def worst_scenario(scenarios: dict[str, ScenarioResult]) -> tuple[str | None, ScenarioResult | None]:
    """Return the name and the result of the scenario with the highest utilisation. Both are None if there is none.

    A scenario is one history of the deck's displacement and the axial load.
    The pier must be safe in all of them, so the worst one decides.
    """
    return max(scenarios.items(), key=lambda item: item[1].utilisation) if scenarios else (None, None)


def scenarios_without_wind(reinforced: Reinforced) -> dict[str, ScenarioResult]:
    """Return by name the result in three dimensions of each scenario (history of displacement and load), with no wind.

    Even with no wind, an imperfection across the deck may make the pier fail sooner than the plane analysis shows.
    That effect is small in a pier that is stocky across the deck, so only its scenarios near to failure are returned.
    To save more time, the analysis of those stops once it shows a clear reserve: see general/shortcuts.py.
    """
    analysis, combination = reinforced.analysis, reinforced.without_wind
    limit = screening.safe_plane_utilisation(reinforced)
    if not limit:  # The pier is not stocky enough, or for another reason the plane analysis cannot vouch for it.
        return combined_scenarios(analysis, combination, is_quick=False)
    near_failure = screening.scenarios_near_failure(reinforced)
    if not near_failure:
        return {}
    results = combined_scenarios(analysis, combination, is_quick=True, only=near_failure)
    # An analysis that stopped early only bounds the utilisation, and its bound is under `limit`, which is under 1.
    # So results up to `limit` pass but may be overstated. They are dropped, and the plane results stand for them.
    return {name: result for name, result in results.items() if result.utilisation > limit}


def analyse(
    reinforced: Reinforced,
    combination: LoadCombination,
    scenarios: dict[str, ScenarioResult],
    max_factor: float = np.inf,
) -> AnalysedCombination:
    """Return the worst result of each of the three analyses that a pier must pass under a combination of loads.

    The first is the deck's displacement, whose results are passed in as `scenarios`. The other two are made here.
    In the second, the horizontal loads on the unbraced cantilever rise until it fails, or by `max_factor` at most.
    It is skipped for the combination without wind if that has no force, as the check of stability then covers it.
    The third compares the second-order moments with the sections' design resistance (EN 1992-1-1 6.1).
    The result also says if the pier is safe only because its bearing slides first, since the user gets a note on that.
    """
    analysis, cantilever = reinforced.analysis, None
    if combination.is_given or any(combination.horizontal):  # `is_given`: the user gave this combination.
        cantilever = unbraced.under_amplified_loads(analysis, combination, max_factor)
    # A sliding utilisation up to 1 means that the bearing does slide before the pier fails.
    # For the combination without wind, the note is taken from the plane analysis instead.
    relies_on_sliding = combination.is_given and any(
        result.relies_on_sliding and result.sliding <= 1 for result in scenarios.values()
    )
    on_design_laws = unbraced.on_design_laws(analysis, combination)
    return AnalysedCombination(combination, *worst_scenario(scenarios), cantilever, on_design_laws, relies_on_sliding)


@cached_on_object
def analyse_combinations(reinforced: Reinforced) -> list[AnalysedCombination]:
    """Return the non-linear analyses of each of the pier's combinations of loads, with that without wind first.

    They are costly, so they are kept for the verdict, the notes and the results to share.
    If the user chose a simplified method across the deck, only combinations with their own loads along it are analysed.
    """
    results = []
    if not reinforced.pier.uses_simplified_method:
        results.append(analyse(reinforced, reinforced.without_wind, scenarios_without_wind(reinforced)))
    for combination in reinforced.analysed_combinations:
        scenarios = combined_scenarios(reinforced.analysis, combination, is_quick=False)
        results.append(analyse(reinforced, combination, scenarios))
    return results


def _working(
    reinforced: Reinforced, results: AnalysedCombination, result: ScenarioResult | UnbracedResult
) -> list[Block]:
    """Return the steps by which a checker follows one analysis of a load combination on the calculation sheet.

    `result` is that of the deck's displacement, of the unbraced cantilever, or of the sections' design resistance.
    Each of these has its own steps. To save time, the list is empty if no calculation sheet is being written.
    """
    if not reinforced.keeps_working:
        return []
    combination = results.combination
    if isinstance(result, ScenarioResult):
        return [combination_working.displaced(reinforced, combination, results.scenario or "", result)]
    write = combination_working.on_design_laws if result is results.on_design_laws else combination_working.unbraced
    return [write(reinforced, combination, result)]


def _findings_without_wind(reinforced: Reinforced, results: AnalysedCombination) -> Iterator[Finding]:
    """Yield a finding (a demand and its resistance) for each analysis of the combination without wind, for the verdict.

    They are on the deck's displacement (m or kN), the force along the deck (kN) and the design resistance (kNm).
    The first two repeat in three dimensions the checks made in the plane of the deck.
    They bear the names of those checks, so that the results show only the worse of each pair.
    """
    if results.displaced and results.scenario:
        finding = displacement.finding_of(reinforced, results.scenario, results.displaced)
        yield replace(finding, working=_working(reinforced, results, results.displaced))
    if results.unbraced:
        force = load_amplification(reinforced.pier) * results.combination.horizontal.force_along
        yield Finding(
            name="longitudinal_force",
            title="Force along the deck",
            clause=CLAUSE,
            demand=force,
            resistance=force / results.unbraced.utilisation,
            unit="kN",
            failing="the pier cannot carry its force along the deck",
            remedy="Enlarge the section, or share the force with more fixed piers",
            method="general",
            scenario="permanent" if results.unbraced.load == results.combination.light else "factored",
            working=_working(reinforced, results, results.unbraced),
        )
    if results.on_design_laws:
        moment = combination_working.resultant_moment(results.on_design_laws)
        yield Finding(
            name="design_resistance",
            title="Design resistance in bending",
            clause="EN 1992-1-1 6.1",
            demand=moment,
            resistance=moment / results.on_design_laws.utilisation,
            unit="kNm",
            failing="a section does not resist the moments of the design loads, on the design stress-strain laws",
            remedy="Enlarge the section, or use a stronger concrete",
            working=_working(reinforced, results, results.on_design_laws),
        )


def _finding_of_given(reinforced: Reinforced, results: AnalysedCombination) -> Finding:
    """Return the one finding by which a load combination that the user gave enters the verdict on the pier.

    Its analyses (the deck's displacement, the unbraced cantilever, the design resistance) have different units.
    So the demand is their highest utilisation, and the resistance is 1.
    """
    return Finding(
        name="transverse",
        title="Combination of loads",
        clause=CLAUSE,
        demand=results.worst.utilisation,
        resistance=1.0,
        unit="",
        failing=f"the pier cannot {results.task}",
        method="transverse",
        scenario=results.combination.name,
        working=[block for result in results.analyses for block in _working(reinforced, results, result)],
    )


def findings_of(reinforced: Reinforced, combinations: Iterable[AnalysedCombination]) -> Iterator[Finding]:
    """Yield the findings (each a demand and its resistance) by which analysed load combinations enter the verdict.

    A combination that the user gave has one finding, for its worst analysis.
    The combination without wind has one for each of its analyses, as the results list those as separate checks.
    """
    for results in combinations:
        if results.combination.is_given:
            yield _finding_of_given(reinforced, results)
        else:
            yield from _findings_without_wind(reinforced, results)


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    """Verify the pier under each combination of loads, by a non-linear analysis in three dimensions (EN 1992-2 5.7).

    Wind bends the pier across the deck while the deck's displacement bends it along, so the two must act together.
    """
    return findings_of(reinforced, analyse_combinations(reinforced))
