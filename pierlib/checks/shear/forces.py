"""The shear forces in a pier, each with its own axial load. Units are m and kN."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.combination import rules_for
from pierlib.checks.transverse.first_order import BOW, LEVELS, Action, Beyond, actions_of, spread
from pierlib.checks.working import DiscardedWorking
from pierlib.general.biaxial.collapse import design_deflections
from pierlib.general.biaxial.listed_loads import Loading, first_order
from pierlib.general.combinations import LoadCombination
from pierlib.general.states import State
from pierlib.pier.model import Pier
from pierlib.status import OK, UNCONVERGED

TOP_SLOPE = 2  # over the top's deflection ÷ the height, where the curvature is constant


class Shear(NamedTuple):
    """One case, over LEVELS."""

    scenario: str  # or the combination
    words: str
    axial: np.ndarray
    first_order: np.ndarray
    second_order: np.ndarray  # the axial load's part on the leaning, bent pier; NaN if the analysis did not converge
    moment: np.ndarray


def _shear(
    scenario: str, words: str, state: State, first_order: np.ndarray, slope: np.ndarray, moment: np.ndarray
) -> Shear:
    added = np.abs(state.axial * slope) if state.status == OK else np.nan * slope
    axial, added, moment = (np.interp(LEVELS, state.levels, values) for values in (state.axial, added, moment))
    return Shear(scenario, words, axial, first_order, added, np.abs(moment))


def _along(scenario: str, words: str, state: State, combination: LoadCombination, height: float) -> Shear:
    """With the largest top force that the pier meets on its way, and all the wind on the shaft above each level."""
    force, wind = combination.horizontal.along
    first = max(state.largest_force, force, 0.0) + wind * height * (1 - LEVELS)
    return _shear(scenario, words, state, first, state.slope_along, state.moment)


def _has_forces(state: State) -> bool:
    """A load that the pier cannot carry at all is the other checks' matter."""
    return state.status in (OK, UNCONVERGED)


def along_the_deck(reinforced: Reinforced) -> Iterator[Shear]:
    """Under the permanent and the design load, in each combination, and under the live loads."""
    calm, height = reinforced.without_wind, reinforced.pier.height_m
    for load, suffix, words in ((calm.light, "_permanent", "the permanent load"), (calm.heavy, "", "the design load")):
        for name, states in reinforced.design_states(load).items():
            for state in filter(_has_forces, states):
                yield _along(name + suffix, f"scenario {name}, under {words}", state, calm, height)
    for combination, words, state in _states_with_loads(reinforced):
        yield _along(combination.name, words, state, combination, height)
    yield from _of_given_moments(reinforced)
    yield from _under_live_loads(reinforced, is_across=False)


def _states_with_loads(reinforced: Reinforced) -> Iterator[tuple[LoadCombination, str, State]]:
    """The design states of each given combination under its heaviest and its lightest load, with words for them.

    A simplified method needs none where they would be those without wind.
    """
    calm = reinforced.without_wind
    for combination in reinforced.combinations:
        is_usual = calm.light.top <= combination.light.top <= calm.heavy.top
        if reinforced.pier.uses_simplified_method and is_usual and combination.horizontal == calm.horizontal:
            continue
        for load in dict.fromkeys(combination.design_loads.values()):
            for state in filter(_has_forces, reinforced.every_state(load, combination)):
                yield combination, f"{combination.name}, with {load.top:.0f} kN at the top", state


def _actions(pier: Pier) -> Iterator[tuple[str, str, Action]]:
    """Each combination's name, and its words and action under each axial load."""
    for number, combination in enumerate(pier.simplified_combinations, 1):
        name = combination.name or f"combination {number}"
        for action in actions_of(pier, combination):
            yield name, f"{name}, with {action.top_load:.0f} kN at the top", action


def _of_given_moments(reinforced: Reinforced) -> Iterator[Shear]:
    """The slope of a moment along the deck that is given to a simplified method. It falls as a cosine."""
    pier = reinforced.pier
    for name, words, action in _actions(pier):
        if given := abs(action.combination.longitudinal_moment_kNm or 0.0):
            mean = np.full(len(LEVELS), given / pier.height_m)
            beyond = mean * np.maximum(np.pi / 2 * BOW[::-1] - 1, 0.0)
            yield Shear(name, words, action.load, mean, beyond, given * BOW)


def across_the_deck(reinforced: Reinforced) -> Iterator[Shear]:
    """With a simplified method, the second-order part is the slope of the moment that the method adds."""
    pier = reinforced.pier
    heights = LEVELS * pier.height_m
    for combination, words, state in _states_with_loads(reinforced):
        if any(combination.horizontal.across):
            loads = combination.horizontal
            first = np.abs(loads.force_across + loads.wind_across * (pier.height_m - heights))
            yield _shear(combination.name, words, state, first, state.slope_across, state.moment_across)
    for name, words, action in _actions(pier):
        rules = rules_for(pier, reinforced.steel)
        wind = (action.combination.transverse_wind_kN_m or 0.0) * (pier.height_m - heights)
        force = np.abs((action.combination.transverse_force_kN or 0.0) + wind)
        added = np.zeros_like(LEVELS)
        with suppress(Beyond):  # the check of bending across the deck then fails
            added = rules.added_moments(action, DiscardedWorking())
        is_free = spread(pier, BOW) is BOW
        slope = np.abs(np.gradient(added, heights)) if is_free else np.pi * added / rules.length
        yield Shear(name, words, action.load, force, slope, np.abs(action.moment) + added)
    yield from _under_live_loads(reinforced, is_across=True)


def _under_live_loads(reinforced: Reinforced, is_across: bool) -> Iterator[Shear]:
    """The general biaxial method's loads. One that acts against the others gives no relief."""
    pier = reinforced.pier
    heights, way = LEVELS * pier.height_m, 0 if is_across else 1
    for name, held, deflections in design_deflections(pier, reinforced.steel) if pier.live_loads else ():
        loading = Loading([*held.points, *(pier.live_loads or ())], held.weight_factor)
        parts = []
        for load in loading.points:
            above = (load.level_m or pier.height_m) - heights
            force = (load.transverse_force_kN, load.longitudinal_force_kN)[way]
            wind = (load.transverse_wind_kN_m, load.longitudinal_wind_kN_m)[way]
            parts += [force * (above >= 0), wind * np.maximum(above, 0.0)]
        force_in_each_sense = [np.maximum(sense * np.array(parts), 0.0).sum(axis=0) for sense in (1, -1)]
        axial, *moments = first_order(pier, LEVELS, loading).T
        lean = pier.lean + reinforced.model.tilt
        sway = lean * pier.height_m + abs(deflections[way])
        slope = lean + TOP_SLOPE * abs(deflections[way]) / pier.height_m
        pressing = np.maximum(axial, 0.0)
        moment = np.abs(moments[way]) + pressing * sway * BOW
        yield Shear(
            name, f"the live loads, with the {name}", axial, np.maximum(*force_in_each_sense), pressing * slope, moment
        )
