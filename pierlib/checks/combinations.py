"""Each combination of loads, with the deck's displacement, in three dimensions (EN 1992-2 5.7, EN 1992-1-1 5.8.6).

A combination must pass three analyses:
- the pier takes the deck's displacement under those loads, or its bearing slides first;
- the pier carries those loads as an unbraced cantilever that has crept;
- its sections resist the moments of those loads on the design laws too.

Every pier has a combination without wind. Its findings keep the names of the checks in the plane of the deck.
Units are m and kN.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pierlib.checks import combination_working, displacement
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.general import unbraced
from pierlib.general.analysis import FACTORED
from pierlib.general.biaxial.stages import LOADING
from pierlib.general.combinations import LoadCombination, slope_of
from pierlib.general.combined_displacement import combined_scenarios
from pierlib.general.imposed_displacement import QUICK_MARGIN, Result
from pierlib.general.staged_pushes import LOSS_OF_EQUILIBRIUM
from pierlib.general.unbraced import Unbraced
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import foundation
from pierlib.pier.actions import design_axial_load, strength_factor
from pierlib.status import OK, OVERLOADED

CLAUSE = "EN 1992-2 5.7"
_SURE, _CORNER = 0.9, 3.0  # of `_sure_to_pass_under`; a test holds them against the whole analysis
_SURE_TO_SLIDE = 0.97  # likewise for sliding, which the third dimension hardly changes
_STOCKY = 0.1  # of the uncracked buckling load across the deck
_LIGHTLY_LOADED = 0.6  # of Ac·fcd


class Verified(NamedTuple):
    """A combination's three analyses, each at its worst. One that does not apply is None."""

    combination: LoadCombination
    scenario: str | None
    displaced: Result | None
    unbraced: Unbraced | None
    on_design_laws: Unbraced | None
    relies_on_sliding: bool = False  # in any scenario

    @property
    def analyses(self) -> list[Result | Unbraced]:
        """Those that apply, the worst first."""
        every: list[Result | Unbraced | None] = [self.displaced, self.unbraced, self.on_design_laws]
        return sorted((each for each in every if each), key=lambda each: -each.utilisation)

    @property
    def worst(self) -> Result | Unbraced:
        return self.analyses[0]

    @property
    def governs(self) -> str:
        """The kind of failure, as the results name it: overloaded, stability or transverse."""
        state = self.worst.state
        if state is None or state.status != OK:
            return "overloaded" if state and state.status == OVERLOADED else "transverse"
        buckles = self.worst is self.unbraced and state.failure_mode == LOSS_OF_EQUILIBRIUM
        return "stability" if buckles and not state.is_reached else "transverse"

    @property
    def task(self) -> str:
        """What the pier must do in the worst of the three analyses."""
        state = self.worst.state
        if state and state.status == OVERLOADED:
            return "carry the axial load"
        if self.worst is self.displaced and state and state.outcome.stage == LOADING:
            return "carry these loads in bending"
        if self.worst is self.displaced:
            return "take the deck's displacement under these loads, or make its bearing slide first"
        if self.worst is self.on_design_laws:
            return "resist the moments of these loads on the design laws"
        if self.combination.given_moment is not None:
            return "carry these loads with the given moment along the deck"
        return "carry these loads as an unbraced cantilever"


def _worst_scenario(scenarios: dict[str, Result]) -> tuple[str | None, Result | None]:
    return max(scenarios.items(), key=lambda item: item[1].utilisation) if scenarios else (None, None)


def _sure_to_pass_under(reinforced: Reinforced) -> float:
    """A utilisation in the plane of the deck under which a scenario without wind passes in three dimensions too.

    It is zero unless the third dimension adds little: no force acts, and the pier is stocky across the deck.
    The imperfection across the deck then takes a little off the displacement at failure, as it loads one corner more.
    """
    pier, model = reinforced.pier, reinforced.model
    if pier.section or pier.longitudinal_force_kN or foundation.stiffness(pier, across=True) < np.inf:
        return 0.0
    inertia = min(pier.shape_at(level).geometry.inertia_across for level in (0.0, 1.0))
    buckling = np.pi**2 * KPA_PER_MPA * pier.material.Ec * inertia / (2 * pier.height_m) ** 2
    load = model.load(FACTORED)
    if load.top + load.weight_factor * model.weight[0] > _STOCKY * buckling:
        return 0.0
    # A tilt across the deck does less harm than the same tilt against the push, which that analysis has tried.
    actions, width = model.case.actions, model.shaft.width
    is_tilt_covered = (
        not pier.is_fixed_point
        and _CORNER * pier.resistance_factor * (actions.u_long_term + actions.u_short_term) < width
    )
    sure = _SURE / (1 + _CORNER * (pier.lean if is_tilt_covered else slope_of(model)) * pier.height_m / width)
    return sure if sure > 1.01 / QUICK_MARGIN else 0.0  # a quick push shows nothing under that


def scenarios_spared(reinforced: Reinforced) -> list[str]:
    """The scenarios without wind that have so much reserve in the plane of the deck that they need no more analysis."""
    sure = reinforced.once(_sure_to_pass_under)
    if not sure:
        return []
    return [
        name
        for name, each in reinforced.scenarios.items()
        if each.displacement <= sure or each.sliding <= _SURE_TO_SLIDE
    ]


def _scenarios_without_wind(reinforced: Reinforced) -> dict[str, Result]:
    """Where the third dimension adds little, it is tried only in the scenarios that may decide."""
    analysis, combination, is_quick = reinforced.analysis, reinforced.without_wind, reinforced.is_quick
    sure = reinforced.once(_sure_to_pass_under)
    if not sure:
        return combined_scenarios(analysis, combination, is_quick)
    spared = scenarios_spared(reinforced)
    near = {name: each for name, each in reinforced.scenarios.items() if name not in spared}
    if not near or (is_quick and any(each.utilisation > 1 for each in near.values())):  # or it fails already
        return {}
    found = combined_scenarios(analysis, combination, True, near)
    return {name: result for name, result in found.items() if result.utilisation > sure}


def _verify_without_wind(reinforced: Reinforced) -> Verified:
    analysis, combination, pier = reinforced.analysis, reinforced.without_wind, reinforced.pier
    is_quick, has_force = reinforced.is_quick, any(combination.horizontal)
    on_design_laws = carried = None
    scenario, displaced = _worst_scenario(_scenarios_without_wind(reinforced))
    if has_force:
        carried = unbraced.under_raised_loads(analysis, combination, QUICK_MARGIN if is_quick else np.inf)
    squash = (
        KPA_PER_MPA * pier.material.design_strength * min(pier.shape_at(level).geometry.area for level in (0.0, 1.0))
    )
    if has_force or not is_quick or design_axial_load(pier, 0.0) > _LIGHTLY_LOADED * squash:
        on_design_laws = unbraced.on_design_laws(analysis, combination)
    return Verified(combination, scenario, displaced, carried, on_design_laws)


def _verify(reinforced: Reinforced, combination: LoadCombination) -> Verified:
    analysis, is_quick = reinforced.analysis, reinforced.is_quick
    scenarios = combined_scenarios(analysis, combination, is_quick)
    return Verified(
        combination,
        *_worst_scenario(scenarios),
        unbraced.under_raised_loads(analysis, combination, QUICK_MARGIN if is_quick else np.inf),
        unbraced.on_design_laws(analysis, combination),
        any(result.relies_on_sliding and result.sliding <= 1 for result in scenarios.values()),
    )


def _verify_all(reinforced: Reinforced) -> list[Verified]:
    if reinforced.pier.uses_simplified_method:
        return [_verify(reinforced, each) for each in reinforced.with_loads_along[1:]]
    return [_verify_without_wind(reinforced), *(_verify(reinforced, each) for each in reinforced.combinations)]


def verified(reinforced: Reinforced) -> list[Verified]:
    """Every combination. A simplified method leaves only those that have loads of their own along the deck."""
    return reinforced.once(_verify_all)


def _blocks(reinforced: Reinforced, found: Verified, part: Result | Unbraced) -> list[Block]:
    if not reinforced.keeps_working:
        return []
    combination = found.combination
    if isinstance(part, Result):
        return [combination_working.displaced(reinforced, combination, found.scenario or "", part)]
    write = combination_working.on_design_laws if part is found.on_design_laws else combination_working.unbraced
    return [write(reinforced, combination, part)]


def _without_wind(reinforced: Reinforced, found: Verified) -> Iterator[Finding]:
    if found.displaced and found.scenario:
        finding = displacement.finding_of(reinforced, found.scenario, found.displaced)
        yield replace(finding, working=_blocks(reinforced, found, found.displaced))
    if found.unbraced:
        force = strength_factor(reinforced.pier) * found.combination.horizontal.force_along
        yield Finding(
            name="longitudinal_force",
            title="Force along the deck",
            clause=CLAUSE,
            demand=force,
            resistance=force / found.unbraced.utilisation,
            unit="kN",
            failing="the pier cannot carry its force along the deck",
            remedy="Enlarge the section, or share the force with more fixed piers",
            method="general",
            scenario="permanent" if found.unbraced.load == found.combination.light else "factored",
            working=_blocks(reinforced, found, found.unbraced),
        )
    if found.on_design_laws:
        moment = combination_working.resultant_moment(found.on_design_laws)
        yield Finding(
            name="design_resistance",
            title="Resistance on the design laws",
            clause="EN 1992-1-1 6.1",
            demand=moment,
            resistance=moment / found.on_design_laws.utilisation,
            unit="kNm",
            failing="a section does not resist the moments of the design loads, on the design laws",
            remedy="Enlarge the section, or use a stronger concrete",
            working=_blocks(reinforced, found, found.on_design_laws),
        )


def _with_loads(reinforced: Reinforced, found: Verified) -> Finding:
    """Three analyses may govern, each in its own unit, so the demand is the worst of their utilisations."""
    return Finding(
        name="transverse",
        title="Combination of loads",
        clause=CLAUSE,
        demand=found.worst.utilisation,
        resistance=1.0,
        unit="",
        failing=f"the pier cannot {found.task}",
        method="transverse",
        scenario=found.combination.name,
        working=[block for part in found.analyses for block in _blocks(reinforced, found, part)],
    )


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    for found in verified(reinforced):
        if found.combination.is_given:
            yield _with_loads(reinforced, found)
        else:
            yield from _without_wind(reinforced, found)
