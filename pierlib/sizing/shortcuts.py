"""Quicker forms of the checks, for the many trials of a search.

A trial only needs to know whether a check passes. So its utilisation may be inexact, if it is on the right side of 1.
A check that has no shortcut here is made in full. The bars that a search chooses get the full checks afterwards.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pierlib.caching import cached, cached_on_object
from pierlib.checks import axial, combinations, detailing, screening, stability
from pierlib.checks.catalogue import CheckDefinition
from pierlib.checks.combinations import AnalysedCombination
from pierlib.checks.finding import PASS_LIMIT, Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service import stress_limits
from pierlib.checks.shear import provided
from pierlib.checks.shear import verdict as shear
from pierlib.checks.shear.design_shear import shear_rules_for
from pierlib.checks.shear.forces import TOP_SLOPE
from pierlib.checks.transverse import verdict as transverse
from pierlib.checks.transverse.combination import combination_utilisation, simplified_method_for
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.general.biaxial.collapse import collapse_utilisation
from pierlib.general.combined_displacement import combined_scenarios
from pierlib.general.imposed_displacement import ScenarioResult, demand_of, scenario_results
from pierlib.general.shortcuts import QUICK_MARGIN
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.actions import design_axial_load
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.resistance import Resistance

_CLEAR_FORCE_RATIO = 1e-4  # of the axial load: a push stops once the pier resists with so much force
_MAX_IMPERFECTION_FACTOR = 2.0
_LIGHT_LOAD_RATIO = 0.6  # of Ac·fcd


@dataclass(frozen=True, eq=False)
class Trial(Reinforced):
    """A pier with an amount of reinforcement that a search tries."""

    @property
    @cached_on_object
    def scenarios(self) -> dict[str, ScenarioResult]:
        """The result of each scenario of the deck's displacement, in the plane of the deck, by the scenario's name.

        The search for reinforcement only needs to know whether the pier passes.
        So, to save time, the top is pushed only until the pier shows a clear reserve, and not to failure.
        """
        return scenario_results(self.model, self.steel, demand_of(self.model, is_quick=True))


def quick_findings(check: CheckDefinition, trial: Trial) -> list[Finding]:
    """Return a check's results on a trial (a pier with reinforcement that a search tries), by a shortcut if it has one.

    A search makes each check many times, and only needs to know whether it passes.
    So the results pass or fail as the full check's would, but their utilisations may be inexact.
    """
    return list(_SHORTCUTS.get(check.verify, check.verify)(trial))


def _axial(trial: Reinforced) -> Iterable[Finding]:
    """Return the results of the check of axial load, in a quick form for the search for reinforcement.

    The full check iterates for NRd, the axial resistance at the load's eccentricity e.
    This form uses MRd(NEd)/e in its place, which needs no iteration. Both exceed the design load NEd, or neither does.
    """

    def load_at_moment_resistance(section: Resistance, eccentricity: float, direction: float, load: float) -> float:
        """Return the force in kN whose moment at `eccentricity` equals the moment resistance under `load`."""
        return axial.moment_resistance(section, load, direction) / eccentricity

    return axial.verify(trial, load_at_moment_resistance)


def _stability(trial: Reinforced) -> Iterator[Finding]:
    """Yield the results of the checks of stability, in a quick form for the search for reinforcement.

    The full check iterates for the largest factor on the axial load with which the pier is stable.
    Here the factor on the geometric imperfection takes its place, which needs only one analysis in each direction.
    Either factor is under 1 just when the pier is unstable under its given load, so the verdict is the same.
    A pier on a sliding bearing is also checked for still resisting the deck's push at the design displacement.
    """
    along = stability.imperfection_reserve(trial, load_factor=1.0, is_across=False, up_to=_MAX_IMPERFECTION_FACTOR)
    across = np.inf
    if stability.may_buckle_across(trial):  # not if it is far stiffer that way, or a simplified method covers that
        across = stability.imperfection_reserve(trial, load_factor=1.0, is_across=True, up_to=_MAX_IMPERFECTION_FACTOR)
    yield stability.cantilever_finding(trial, along, across)
    # To save time, the push stops once the pier resists with this small share of its axial load to spare.
    yield from stability.verify_horizontal_resistance(trial, _CLEAR_FORCE_RATIO)


def _is_lightly_loaded(pier: Pier) -> bool:
    """Return whether the design axial load at the base is at most 0.6·Ac·fcd, for the smaller of the end sections.

    If such a pier has no horizontal force, the search for reinforcement skips the check of its sections
    with the design stress-strain laws.
    The limit is pierlib's own rule to save time. The bars that are finally chosen get that check in any case.
    """
    area = min(pier.shape_at(level).geometry.area for level in (0.0, 1.0))
    return design_axial_load(pier, 0.0) <= _LIGHT_LOAD_RATIO * (KPA_PER_MPA * pier.material.design_strength * area)


def _without_wind(trial: Reinforced) -> AnalysedCombination:
    """Return the analyses of the load combination without wind, for a pier with reinforcement that a search tries.

    There are up to three, all in three dimensions: under the deck's displacement, as an unbraced cantilever,
    and of the sections' design resistance. To save time, only those that can decide whether the pier passes are made.
    """
    combination = trial.without_wind
    # The analysis in the plane of the deck can show that a pier is safe in three dimensions too, if it is a plain
    # pier that is stocky across the deck. For any other, the utilisation up to which it shows this is zero.
    plane_analysis_may_suffice = screening.safe_plane_utilisation(trial) != 0
    if not plane_analysis_may_suffice:
        scenarios = combined_scenarios(trial.analysis, combination, is_quick=True)
    elif any(result.utilisation > 1 for result in screening.scenarios_near_failure(trial).values()):
        scenarios = {}  # The pier already fails in that plane, and the check of the displacement says so.
    else:
        scenarios = combinations.scenarios_without_wind(trial)
    if not any(combination.horizontal) and _is_lightly_loaded(trial.pier):
        # The check of stability covers the unbraced cantilever. By pierlib's own rule, the design resistance is taken
        # not to govern such a pier. The bars that are finally chosen are verified for it in any case.
        return AnalysedCombination(
            combination, *combinations.worst_scenario(scenarios), unbraced=None, on_design_laws=None
        )
    return combinations.analyse(trial, combination, scenarios, QUICK_MARGIN)


def _combinations(trial: Reinforced) -> Iterable[Finding]:
    """Return the results of the check of the load combinations, in a quick form for the search for reinforcement.

    The search only needs a pass or a failure, so each analysis in three dimensions stops once it shows a clear reserve.
    """
    # As in the full check, a pier with a simplified method across the deck skips the combination without wind.
    # That method covers the direction across the deck, and the checks in the deck's plane cover the other.
    results = [] if trial.pier.uses_simplified_method else [_without_wind(trial)]
    for combination in trial.analysed_combinations:
        scenarios = combined_scenarios(trial.analysis, combination, is_quick=True)
        results.append(combinations.analyse(trial, combination, scenarios, max_factor=QUICK_MARGIN))
    return combinations.findings_of(trial, results)


def _transverse(trial: Reinforced) -> Iterator[Finding]:
    """Yield the worst result of a simplified method across the deck, and of the user's listed dead and live loads.

    This is the quick form for the search for reinforcement, which needs only the utilisation.
    It leaves out the working and the curves that a calculation sheet shows. It yields nothing if neither applies.
    """
    pier = trial.pier
    if transverse.applies_to(pier):
        utilisations = [collapse_utilisation(pier, trial.steel)]
        if pier.simplified_combinations:
            rules = simplified_method_for(pier, trial.steel)
            utilisations += [combination_utilisation(rules, given, trial) for given in pier.simplified_combinations]
        yield transverse.finding_of(trial, max(utilisations))


def shear_upper_bound(trial: Reinforced) -> float:
    """Return a generous upper bound in kN on the shear along the deck, which needs no analysis.

    The search for reinforcement skips the costly analysis for shear if the pier resists even this force.
    It is the bearing's friction force plus the axial load times an overestimated slope of the pier.
    It is infinite unless a sliding bearing limits the force on a prismatic standard shape with no other loads.
    """
    pier, actions = trial.pier, trial.case.actions
    is_plain = not (pier.longitudinal_force_kN or pier.has_transverse_loads or pier.is_tapered or pier.is_polygon)
    if pier.bearing != "sliding" or not is_plain:
        return np.inf
    inclination = pier.lean + 5 * trial.model.tilt
    slope = inclination + 2 * TOP_SLOPE * (actions.u_long_term + actions.u_short_term) / pier.height_m
    return actions.friction * pier.design_load_kN + (pier.design_load_kN + pier.gamma_g * actions.weight) * slope


@cached
def _shear_resistance_lower_bound(pier: Pier, horizontal: float) -> float:
    """Return a lower bound in kN on the shear resistance along the deck, with `horizontal` cm²/m of horizontal bars.

    The search for reinforcement skips the costly analysis for shear if the shear cannot exceed this bound.
    It counts no help from the axial load or the vertical bars, so it holds for every amount that the search tries.
    """
    return float(shear_rules_for(pier, Steel(0.0, 0.0), False, 0 * LEVELS).resistance(horizontal).min())


def _shear(trial: Reinforced) -> Iterable[Finding]:
    """Return the results of the checks of shear, in a quick form for the search for the vertical reinforcement.

    The horizontal bars are designed later. So, unless they are given, the heaviest that can be built are assumed.
    If an upper bound on the shear is under a lower bound on the resistance, only the confinement is verified.
    """
    horizontal, bound = provided.heaviest_horizontal_steel(trial), shear_upper_bound(trial)
    if bound < math.inf and bound <= _shear_resistance_lower_bound(trial.pier, float(horizontal[0])):
        return shear.verify_confinement(trial, horizontal)
    return shear.verify(trial, horizontal)


def _detailing(trial: Reinforced) -> Iterable[Finding]:
    """Return the results of the check of detailing, in a quick form for the search for the vertical reinforcement.

    The search only asks whether any horizontal bars would do. So, unless they are given, the heaviest are assumed.
    """
    return detailing.verify(trial, provided.heaviest_horizontal_steel(trial))


def _stress_limits(trial: Reinforced) -> Iterable[Finding]:
    """Return the results of the checks of stress at the SLS, in a quick form for the search for reinforcement.

    The full check may make a second analysis, which can only lower a utilisation.
    The search only needs a pass or a failure, so that analysis is skipped where the first one passes.
    """
    return stress_limits.verify(trial, refine_above=PASS_LIMIT)


_SHORTCUTS: dict[object, Callable[[Reinforced], Iterable[Finding]]] = {
    axial.verify: _axial,
    stability.verify: _stability,
    combinations.verify: _combinations,
    transverse.verify: _transverse,
    shear.verify: _shear,
    detailing.verify: _detailing,
    stress_limits.verify: _stress_limits,
}
