"""The check of bending across the deck by a simplified method, and the check of listed loads raised to collapse.

Listed loads are the user's `dead_loads` and `live_loads`. Unlike a combination's loads, they may act at any height.
This module also gathers the results' summary across the deck, which includes the general method's combinations.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.axial import law_set_for_sections
from pierlib.checks.combinations import AnalysedCombination, analyse_combinations
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.combination import (
    BOTH_DIRECTIONS,
    CombinationResult,
    analyse_moments_along,
    simplified_method_for,
    verify_combination,
)
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Block, Working
from pierlib.general.biaxial.collapse import Collapse, collapses
from pierlib.general.combinations import moments_across
from pierlib.general.unbraced import UnbracedResult
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.section.codes.aashto import EDITION
from pierlib.section.resistance import Resistance, section_laws
from pierlib.section.symmetry import is_mirror_symmetric

# Each simplified method has a title for the sheet. The part before the comma is its clause.
_METHOD_TITLES = {
    "nominal_curvature": "EN 1992-1-1 5.8.8, nominal curvature",
    "nominal_stiffness": "EN 1992-1-1 5.8.7, nominal stiffness",
    "fip_1996": "FIP 1996",
    "moment_magnification": f"{EDITION}, moment magnification",
}


class NamedResult(NamedTuple):
    """A combination's name, and its result in the worst section."""

    name: str
    result: CombinationResult


class CaseVerdict(NamedTuple):
    """The verdict on one load case: a combination, or the listed live loads with one set of dead loads."""

    name: str  # The name of the combination, or of the set of dead loads.
    utilisation: float
    governs: str  # The kind of failure, in the results' own word.
    reason: str  # The verdict in words, for the user.


@dataclass(frozen=True)
class TransverseCheck:
    """A pier's results in all its given combinations and under its listed loads.

    The first four fields are those of the load case with the highest utilisation, by any method.
    """

    utilisation: float
    governs: str
    combination: str  # The name of that combination, or of that set of dead loads.
    reason: str
    method: str | None  # The method by which the combinations are verified. It is None if there are none.
    ratings: list[NamedResult]  # The result of each combination by that method.
    collapses: list[Collapse]  # The collapse under the listed live loads, for each set of dead loads.
    steps: list[Block]  # The sheet's steps for the simplified method and for the listed loads.
    notes: list[str]
    worst_simplified_or_listed: CaseVerdict | None  # It leaves out the general method, which has a check of its own.

    @property
    def safe(self) -> bool:
        """Whether the pier withstands all the user's combinations and listed live loads: no utilisation is over 1."""
        return self.utilisation <= 1

    def summary(self) -> dict[str, Any]:
        """Return the `transverse` entry of a pier's results, as plain values for JSON.

        It begins with the worst load case: `combination` is its name, and `governs` its kind of failure.
        `combinations` has the result of each of the user's load combinations.
        `collapses` is for loads that the user listed one by one (`live_loads`), which rise until the pier fails.
        It has a result for each set of dead loads, and `load_factor` is the lowest factor on the live loads reached.
        A number that is not finite becomes None, since JSON has no NaN or infinity.
        """
        load_factors = [collapse.load_factor for collapse in self.collapses]
        return {
            "safe": self.safe,
            "utilisation": finite(self.utilisation),
            "governs": self.governs,
            "combination": self.combination,
            "reason": self.reason,
            "method": self.method,
            "load_factor": finite(np.min(load_factors)) if load_factors else None,
            "combinations": [_combination_summary(name, result) for name, result in self.ratings],
            "collapses": [collapse.summary() for collapse in self.collapses],
        }


def _combination_summary(name: str, result: CombinationResult) -> dict[str, Any]:
    """Return a combination's name, utilisation, forces and resistances as plain values, for the results in JSON.

    A number that is not finite becomes None, since JSON has no NaN or infinity.
    """
    fields = {key: value if isinstance(value, str) else finite(value) for key, value in result._asdict().items()}
    return {"name": name} | fields


def needs_steel_for_bending(pier: Pier) -> bool:
    """Return whether the check across the deck needs to know the reinforcement that longitudinal bending requires.

    It does if a simplified method has a combination with no given moment along the deck.
    A section yields under the deck's displacement, so that reinforcement's resistance then caps this moment.
    The caller must then design for bending along the deck first.
    """
    return any(combination.longitudinal_moment_kNm is None for combination in pier.simplified_combinations)


def _notes_on_method(pier: Pier) -> Iterator[str]:
    """Yield a note on each limitation of the way in which this pier is checked across the deck.

    They concern a simplified second-order method, and listed live loads that lack the bearing's friction.
    A passing result does not show these limitations, so the engineer must be told of them.
    """
    if pier.simplified_combinations and pier.transverse_code == "aashto_1994":
        yield (
            f"the pier is checked across the deck by {EDITION}. Later editions changed φ, "
            "and the code's limits on reinforcement are not applied"
        )
    if pier.simplified_combinations and pier.is_polygon and not is_mirror_symmetric(pier.shape_at().geometry):
        yield (
            "the section is not symmetric about both axes, so the code's second-order moment is only an estimate: "
            "the general method takes such a section as it is"
        )
    if pier.simplified_combinations and not pier.transverse_method and pier.transverse_code == "en1992":
        yield (
            "the pier is checked across the deck by nominal curvature, since the general method cannot use a given "
            "effective length (transverse_length_factor) or exponent for biaxial bending (biaxial_exponent)"
        )
    listed_loads = (*(pier.dead_loads or ()), *(pier.live_loads or ()))
    if listed_loads and not any(load.longitudinal_force_kN or load.longitudinal_moment_kNm for load in listed_loads):
        yield (
            "WARNING: the listed live loads (live_loads) act without the deck's displacement, and no load stands for "
            "the bearing's friction. Give them as a combination, which includes both"
        )


def _collapse_reason(collapse: Collapse) -> str:
    """Return in words, for the user, at what factor on the listed live loads the pier collapses, and how and where.

    The live loads are raised together until the pier fails, so that factor shows how much reserve it has.
    Where safety is judged with all loads amplified by γRd·γO (EN 1992-2 5.7), the factor for that is given too.
    """
    if np.isnan([collapse.load_factor, collapse.design_load_factor]).any():
        return "the general biaxial method did not converge"
    if collapse.load_factor == 0:
        return f"the dead loads alone cause collapse ({collapse.mode})"
    reason = (
        f"the pier collapses at {collapse.load_factor:.2f} times the live loads "
        f"({collapse.mode}, at {collapse.level_m:.1f} m)"
    )
    if collapse.resistance_factor == 1:
        return reason
    return f"{reason}, and at {collapse.design_load_factor:.2f} times them if all loads are amplified by γRd·γO"


def _collapse_verdict(collapse: Collapse) -> CaseVerdict:
    """Return the utilisation and the kind of failure under the user's listed live loads, with one set of dead loads.

    `collapse` is the result of raising those live loads until the pier buckles or a section fails.
    The verdict has the same form as a combination's, so that the worst of all load cases can be chosen.
    """
    governs = "stability" if collapse.mode == "instability" else "transverse"
    return CaseVerdict(collapse.name, collapse.utilisation, governs, _collapse_reason(collapse))


def _collapse_working(collapse: Collapse) -> Block:
    """Return the calculation sheet's steps for the user's listed live loads, which are raised until the pier collapses.

    They show a checker how the utilisation follows: it is 1 over the design factor on the live loads at collapse.
    """
    w, clause = Working(), "EN 1992-1-1 5.8.6"
    w.add("φef", "φ times the dead loads' share of the moment, or 0 if worse", collapse.effective_creep, "", clause)
    w.add("λ", f"the factor on the live loads at collapse: {collapse.mode}", collapse.load_factor, "", clause)
    description = "γRd·γO with the non-linear stress-strain laws; 1 with the design ones"
    w.add("γ", description, collapse.resistance_factor, "", "EN 1992-2 5.7")
    w.add("λd", "the factor at collapse, with dead and live loads amplified by γ", collapse.design_load_factor)
    w.add("η", "1/{λd}", collapse.utilisation, "", "safe up to 1")
    return Block(f"The general biaxial method, under the {collapse.name}", w.take())


def _general_result(reinforced: Reinforced, analyses: AnalysedCombination) -> CombinationResult:
    """Return a combination's result by the general method, which is the non-linear analysis in three dimensions.

    It gets the form of a simplified method's result, so that the user sees the same table for every method.
    The utilisation and the section are those of the combination's worst analysis.
    The moments and resistances there, in kNm, are only for the user's information.
    The moments are not amplified by the safety factor γRd·γO. The resistances use the design strengths fcd and fyd.
    """
    pier, combination, worst = reinforced.pier, analyses.combination, analyses.worst
    assert worst.state is not None
    if isinstance(worst, UnbracedResult) and worst is analyses.on_design_laws:
        node = worst.node  # This analysis compares each section with its design resistance, and names the worst.
    else:
        node = worst.state.outcome.end.node  # The others load the pier to failure: this is the worst section by then.
    level, weight = float(worst.state.levels[node]), reinforced.case.actions.weight

    # The worst analysis may have had another axial load, so take the design load that is nearest to it.
    load_at_base = float(worst.state.axial[0])
    design_loads = combination.design_loads.values()
    nearest_load = min(design_loads, key=lambda load: abs(load.top + load.weight_factor * weight - load_at_base))
    # These have the top free or pushed by the deck, with each imperfection. Their largest moments are shown.
    states = reinforced.every_state(nearest_load, combination)
    second_order = [abs(state.moment_across[node]) for state in states if state.is_reached]
    first_order = abs(np.interp(level, LEVELS, moments_across(combination.horizontal, pier.height_m)))
    MEd_across = float(max([*second_order, first_order]))  # If the pier fails in every state, only first order is left.
    MEd_along = float(max(abs(state.moment[node]) for state in states))
    if combination.given_moment is not None and node == 0:
        MEd_along = float(combination.given_moment)  # The user gave the design moment at the base, which is node 0.

    shape, N = pier.shape_at(level), float(states[0].axial[node])
    laws = section_laws(reinforced.case.material, shape, law_set_for_sections(pier))
    section = Resistance(shape.geometry, laws, reinforced.steel.area(shape, level))
    MRd_across, MRd_along = section.in_weaker_sense(N, BOTH_DIRECTIONS).tolist()
    reason = f"the pier cannot {analyses.task}"
    if worst.utilisation < np.inf:
        reason = f"the pier must {analyses.task}: the utilisation is {worst.utilisation:.1%}"
    height = level * pier.height_m
    return CombinationResult(
        worst.utilisation, analyses.governs, reason, height, N, MEd_across, MEd_along, MRd_across, MRd_along
    )


def _warnings_on_given_moments(reinforced: Reinforced) -> Iterator[str]:
    """Yield a warning for each combination whose given moment along the deck is less than the deck really causes.

    The given moment is still used, so the design may be unsafe. A shortfall of up to 1 % gets no warning.
    """
    for combination in reinforced.combinations:
        if combination.given_moment is None:
            continue
        without_given_moment = combination._replace(given_moment=None)
        loads = dict.fromkeys(combination.design_loads.values())
        analysed = [analyse_moments_along(reinforced, without_given_moment, load) for load in loads]
        largest = max(max(moments.with_displacement, moments.from_forces) for moments in analysed)
        if combination.given_moment < 0.99 * largest:
            at_least = "" if all(moments.takes_displacement for moments in analysed) else "at least "
            yield (
                f"WARNING: in {combination.name}, the moment along the deck (longitudinal_moment_kNm) is taken as "
                f"given, {combination.given_moment:.0f} kNm, but the deck causes {at_least}{largest:.0f} kNm. "
                "Leave it out to design for the larger moment"
            )


def _simplified_results(reinforced: Reinforced) -> tuple[list[NamedResult], list[Block]]:
    """Verify each combination across the deck by the pier's simplified method, a code's formula for second order.

    Return each combination's result, from which the worst is chosen, and its steps for the calculation sheet.
    Both lists are empty for a pier that uses the general method, the non-linear analysis in three dimensions.
    """
    results, working = [], []
    for number, combination in enumerate(reinforced.pier.simplified_combinations, 1):
        rules, name = (
            simplified_method_for(reinforced.pier, reinforced.steel),
            combination.name or f"combination {number}",
        )
        result, steps = verify_combination(rules, combination, reinforced)
        results.append(NamedResult(name, result))
        working.append(Block(f"{combination.name or name.capitalize()}: {_METHOD_TITLES[rules.method]}", steps))
    return results, working


def _verdicts_on(results: list[NamedResult]) -> list[CaseVerdict]:
    """Return each combination's name, utilisation, kind of failure and reason, without its forces.

    The user's listed live loads give a verdict of the same form, so the worst of all load cases can be chosen.
    """
    return [CaseVerdict(name, result.utilisation, result.governs, result.reason) for name, result in results]


def _simplified_method_name(reinforced: Reinforced) -> str | None:
    """Return the name of the pier's simplified second-order method across the deck, such as "nominal_curvature".

    The results report it, and it selects the clause that the check cites. It is None if the pier uses no such method.
    """
    return (
        simplified_method_for(reinforced.pier, reinforced.steel).method
        if reinforced.pier.simplified_combinations
        else None
    )


@cached_on_object
def check_transverse(reinforced: Reinforced) -> TransverseCheck:
    """Return the pier's utilisation in each of the user's combinations and under any `live_loads`, and the worst.

    A combination's loads act together with the deck's displacement. `live_loads` are single loads at any height, and
    act without it. They rise in a second-order analysis until the pier collapses, once for each set of dead loads.
    Their utilisation is 1 over the factor that they reach, with all loads times any safety factor γRd·γO.
    The check of bending across the deck, the results' `transverse` entry and the calculation sheet all draw on this.
    The pier must have a combination or live loads, or else use a simplified second-order method.
    """
    pier = reinforced.pier
    simplified, working = _simplified_results(reinforced)
    listed = collapses(pier, reinforced.steel)
    general = [
        NamedResult(analyses.combination.name, _general_result(reinforced, analyses))
        for analyses in analyse_combinations(reinforced)
        if analyses.combination.is_given
    ]

    on_simplified, on_listed = _verdicts_on(simplified), [_collapse_verdict(collapse) for collapse in listed]
    worst_simplified_or_listed = max(on_simplified + on_listed, key=lambda case: case.utilisation, default=None)
    worst = max(on_simplified + on_listed + _verdicts_on(general), key=lambda case: case.utilisation)
    # Every collapse gets a note, and so does a simplified method's combination that fails or is the worst of these.
    # Combinations of the general method (the analysis in 3D) get no notes or steps here: they have their own check.
    notable = [case for case in on_simplified if case is worst_simplified_or_listed or case.utilisation > 1]
    return TransverseCheck(
        utilisation=worst.utilisation,
        governs=worst.governs,
        combination=worst.name,
        reason=worst.reason,
        method=_simplified_method_name(reinforced) or ("general" if pier.transverse_combinations else None),
        ratings=simplified or general,
        collapses=listed,
        steps=[*working, *map(_collapse_working, listed)],
        notes=[f"across the deck, {case.name}: {case.reason}" for case in notable + on_listed],
        worst_simplified_or_listed=worst_simplified_or_listed,
    )


def notes_on_combinations(reinforced: Reinforced) -> list[str]:
    """Return the warnings and notes that tell the user how the pier's combinations and listed loads are treated.

    They are shown with the verdict, since they name what may make it unsafe, such as a given moment that is too small.
    """
    return [*_warnings_on_given_moments(reinforced), *_notes_on_method(reinforced.pier)]


def applies_to(pier: Pier) -> bool:
    """Return whether the pier needs the check "Bending across the deck", beside the check of its load combinations.

    That other check is the general method: a non-linear analysis in 3D, with the deck's displacement.
    It leaves out two things. One is the loads across the deck, if the user chose a simplified method for them.
    The other is the user's `live_loads`: single loads at any height, which belong to no combination.
    Those are verified by raising them, on top of the dead loads, until the pier collapses.
    """
    return bool(pier.simplified_combinations or pier.live_loads)


def finding_of(reinforced: Reinforced, utilisation: float) -> Finding:
    """Return a `utilisation` in bending across the deck as a finding: a check's demand, resistance and clause.

    The full check and the quick search for reinforcement both report in this form.
    Several formulas may govern, so the demand is the utilisation itself, with no unit, and the resistance is 1.
    """
    method = _simplified_method_name(reinforced)
    return Finding(
        name="transverse",
        title="Bending across the deck",
        clause=_METHOD_TITLES[method].partition(",")[0] if method else "EN 1992-1-1 5.8.6",
        demand=utilisation,
        resistance=1.0,
        unit="",
        failing="the pier cannot carry the transverse loads",
        method="transverse",
    )


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify bending across the deck by the pier's simplified second-order method, and under any `live_loads`.

    Those are single loads at any height, which belong to no combination and act without the deck's displacement.
    A non-linear second-order analysis raises them until the pier collapses, which must not be below their full value.
    The list has one finding, with the utilisation of the worst load case, since that case decides the design.
    It is empty if the pier has neither, since the general method's combinations have a check of their own.
    """
    if not applies_to(reinforced.pier):
        return []
    results = check_transverse(reinforced)
    worst = results.worst_simplified_or_listed
    assert worst is not None
    finding = finding_of(reinforced, worst.utilisation)
    return [replace(finding, scenario=worst.name, notes=results.notes, working=results.steps)]
