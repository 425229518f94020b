"""The load cases for the check of shear. Each has its shear and its concurrent axial load. Units are m and kN."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.combination import simplified_method_for
from pierlib.checks.transverse.first_order import (
    COSINE_SHAPE,
    LEVELS,
    FirstOrderActions,
    NoDesignMoment,
    first_order_actions,
)
from pierlib.checks.working import DiscardedWorking
from pierlib.general.biaxial.collapse import design_deflections
from pierlib.general.biaxial.listed_loads import Loading, first_order
from pierlib.general.combinations import LoadCombination
from pierlib.general.states import PierState
from pierlib.pier.model import Pier
from pierlib.status import OK, UNCONVERGED

TOP_SLOPE = 2  # A cantilever of constant curvature has a slope of 2·u/L at its top, where u is the deflection there.


class ShearCase(NamedTuple):
    """One load case for the check of shear in one direction. Each array has a value for each height of `LEVELS`."""

    scenario: str  # The name of the scenario or of the combination, for the results.
    description: str  # The load case in words, for the sheet.
    axial_load: np.ndarray  # It is in kN, and acts together with this shear.
    first_order: np.ndarray  # The shear of the horizontal loads, in kN.
    second_order: np.ndarray  # The axial load times the pier's slope, in kN. It is NaN if no analysis converged.
    moment: np.ndarray  # Its absolute value, in kNm, from which the shear of inclined chords follows.


def _case_from_state(
    scenario: str,
    description: str,
    state: PierState,
    first_order_shear: np.ndarray,
    slope: np.ndarray,
    moment: np.ndarray,
) -> ShearCase:
    """Return one load case for the check of shear, from a `state`: the pier's deflected shape and internal forces.

    The second-order analysis has its own heights, so its values are interpolated to those where shear is checked.
    `first_order_shear` is that of the horizontal loads, in kN.
    `slope`, in rad, and `moment`, in kNm, are the state's own, in the direction of the shear.
    The axial load has a component N·slope across the inclined pier. That is the second-order shear.
    It is NaN if the analysis did not converge, so that the check fails.
    """
    second_order = np.abs(state.axial * slope) if state.status == OK else np.full_like(slope, np.nan)
    return ShearCase(
        scenario,
        description,
        axial_load=np.interp(LEVELS, state.levels, state.axial),
        first_order=first_order_shear,
        second_order=np.interp(LEVELS, state.levels, second_order),
        moment=np.abs(np.interp(LEVELS, state.levels, moment)),
    )


def _case_along(
    scenario: str, description: str, state: PierState, combination: LoadCombination, height: float
) -> ShearCase:
    """Return one load case for the check of shear along the deck, from a `state`: the deflected pier and its forces.

    The first-order shear, in kN, is the force at the top plus all the wind on the shaft above each height.
    That force may peak before the deck's displacement ends, so the largest on the way counts.
    It is at least the combination's own force. `height` is the pier's, in m.
    """
    force, wind = combination.horizontal.along
    first_order_shear = max(state.largest_force, force, 0.0) + wind * height * (1 - LEVELS)
    return _case_from_state(scenario, description, state, first_order_shear, state.slope_along, state.moment)


def _counts_for_shear(state: PierState) -> bool:
    """Return whether a `state`, the result of one second-order analysis of the pier, is to be checked in shear.

    It is not if the pier cannot carry the axial load at all, since other checks report that.
    An analysis that did not converge does count, so that the check of shear fails and does not pass unverified.
    """
    return state.status in (OK, UNCONVERGED)


def along_the_deck(reinforced: Reinforced) -> Iterator[ShearCase]:
    """Yield every load case for the check of shear along the deck, each with its shear and axial load in kN.

    First comes the deck's displacement without wind, in scenario A (short-term) and B (long-term, then short-term).
    Each is taken under the permanent and the design load, since less compression lowers the shear resistance.
    Then come the user's combinations, the base moments that the user gave to a simplified second-order method,
    and the live loads that the user listed (`live_loads`).
    """
    without_wind, height = reinforced.without_wind, reinforced.pier.height_m
    loads = ((without_wind.light, "_permanent", "the permanent load"), (without_wind.heavy, "", "the design load"))
    for load, suffix, load_name in loads:
        for scenario, states in reinforced.design_states(load).items():
            description = f"scenario {scenario}, under {load_name}"
            for state in filter(_counts_for_shear, states):
                yield _case_along(scenario + suffix, description, state, without_wind, height)
    for combination, description, state in _states_of_given_combinations(reinforced):
        yield _case_along(combination.name, description, state, combination, height)
    yield from _cases_of_given_moments(reinforced)
    yield from _cases_of_live_loads(reinforced, is_across=False)


def _states_of_given_combinations(reinforced: Reinforced) -> Iterator[tuple[LoadCombination, str, PierState]]:
    """Yield the analysed states of the pier from which the shear in each of the user's combinations is taken.

    A state is the pier's deflected shape and forces. It is yielded as (combination, description in words, state).
    Both the heaviest and the lightest axial load are taken, since compression raises the shear resistance too.
    A state in which the pier cannot carry its axial load at all is left out, since other checks report that.
    """
    without_wind = reinforced.without_wind
    # If a simplified method checks the pier across the deck, these combinations come without their loads across it.
    # What is left of one may then be the same as the combination without wind, whose shear is checked anyway.
    for combination in reinforced.combinations:
        has_usual_axial_load = without_wind.light.top <= combination.light.top <= without_wind.heavy.top
        is_covered = has_usual_axial_load and combination.horizontal == without_wind.horizontal
        if reinforced.pier.uses_simplified_method and is_covered:
            continue
        for load in dict.fromkeys(combination.design_loads.values()):
            for state in filter(_counts_for_shear, reinforced.every_state(load, combination)):
                yield combination, f"{combination.name}, with {load.top:.0f} kN at the top", state


def _simplified_actions(pier: Pier) -> Iterator[tuple[str, str, FirstOrderActions]]:
    """Yield the first-order axial load and moment of each combination that a simplified second-order method checks.

    The load cases for shear in those combinations are built from them, one for each axial load that may act.
    Each is yielded as (the combination's name, a description for the calculation sheet, the actions).
    """
    for number, combination in enumerate(pier.simplified_combinations, 1):
        name = combination.name or f"combination {number}"
        for actions in first_order_actions(pier, combination):
            yield name, f"{name}, with {actions.top_load:.0f} kN at the top", actions


def _cases_of_given_moments(reinforced: Reinforced) -> Iterator[ShearCase]:
    """Yield a load case for shear along the deck for each base moment M that the user gave to a simplified method.

    The user gives no force with that moment (`longitudinal_moment_kNm`), so its shear, in kN, must be derived.
    The moment is taken to fall as M·cos(πx/2L) up the height L, and the shear is the slope of that diagram.
    The mean slope M/L counts everywhere, as the first-order shear. Any excess over it counts as second order.
    """
    pier = reinforced.pier
    for name, description, actions in _simplified_actions(pier):
        if moment := abs(actions.combination.longitudinal_moment_kNm or 0.0):
            mean_shear = np.full(len(LEVELS), moment / pier.height_m)
            sine_shape = COSINE_SHAPE[::-1]
            excess_shear = mean_shear * np.maximum(np.pi / 2 * sine_shape - 1, 0.0)
            yield ShearCase(name, description, actions.load, mean_shear, excess_shear, moment * COSINE_SHAPE)


def across_the_deck(reinforced: Reinforced) -> Iterator[ShearCase]:
    """Yield every load case for the check of shear across the deck, each with its shear and axial load in kN.

    The user's combinations, such as wind, come from the general second-order analysis or from a simplified method.
    The live loads that the user listed (`live_loads`) follow. Any of these cases may govern, so all are verified.
    """
    height = reinforced.pier.height_m
    for combination, description, state in _states_of_given_combinations(reinforced):
        loads = combination.horizontal
        if any(loads.across):
            shear = np.abs(loads.force_across + loads.wind_across * (height - LEVELS * height))
            yield _case_from_state(combination.name, description, state, shear, state.slope_across, state.moment_across)
    yield from _cases_of_simplified_method(reinforced)
    yield from _cases_of_live_loads(reinforced, is_across=True)


def _cases_of_simplified_method(reinforced: Reinforced) -> Iterator[ShearCase]:
    """Yield a load case for shear across the deck, in kN, for each combination of a simplified second-order method.

    Such a method gives no deflected shape, but only a moment M that it adds for the imperfection and second order.
    So the second-order shear is taken as the slope of that moment's diagram up the height.
    If the pier's top is held, that slope is π·M/l0, the steepest of a half sine wave over the effective length l0.
    """
    pier = reinforced.pier
    heights = LEVELS * pier.height_m
    for name, description, actions in _simplified_actions(pier):
        rules = simplified_method_for(pier, reinforced.steel)
        wind = (actions.combination.transverse_wind_kN_m or 0.0) * (pier.height_m - heights)
        shear = np.abs((actions.combination.transverse_force_kN or 0.0) + wind)
        added_moments = np.zeros_like(LEVELS)
        with suppress(NoDesignMoment):  # If the method gives no moment, the check of bending across the deck fails.
            added_moments = rules.added_moments(actions, DiscardedWorking())
        if pier.is_cantilever_across:
            second_order = np.abs(np.gradient(added_moments, heights))
        else:
            second_order = np.pi * added_moments / rules.effective_length
        yield ShearCase(name, description, actions.load, shear, second_order, np.abs(actions.moment) + added_moments)


def _shear_of_listed_loads(pier: Pier, loading: Loading, is_across: bool) -> np.ndarray:
    """Return the first-order shear in kN at each checked height, across the deck or along it, from listed loads.

    These are the user's `dead_loads` and `live_loads`, which may act at any level. The check of shear needs their sum.
    The loads of each sense are summed apart, and the larger sum counts. So an opposing load gives no relief.
    """
    heights, shears = LEVELS * pier.height_m, []
    for load in loading.points:
        distance_below_load = (load.level_m or pier.height_m) - heights
        force = load.transverse_force_kN if is_across else load.longitudinal_force_kN
        wind = load.transverse_wind_kN_m if is_across else load.longitudinal_wind_kN_m
        shears += [np.where(distance_below_load >= 0, force, 0.0), wind * np.maximum(distance_below_load, 0.0)]
    positive, negative = (np.maximum(sense * np.array(shears), 0.0).sum(axis=0) for sense in (1, -1))
    return np.asarray(np.maximum(positive, negative))


def _cases_of_live_loads(reinforced: Reinforced, is_across: bool) -> Iterator[ShearCase]:
    """Yield the load cases that check shear in one direction under the live loads that the user listed, in kN.

    There is one for each set of dead loads, heavy and light, since compression also raises the shear resistance.
    The second-order shear is the axial compression times the pier's slope, with the top's slope used at every height.
    That slope is the imperfection and the foundation's tilt, plus 2·u/L, as for a constant curvature.
    The top's deflection u comes from a second-order analysis under the same loads.
    """
    pier, axis = reinforced.pier, 0 if is_across else 1
    if not pier.live_loads:
        return
    for name, dead_loads, deflections in design_deflections(pier, reinforced.steel):
        loading = Loading([*dead_loads.points, *pier.live_loads], dead_loads.weight_factor)
        axial_load, *moments = first_order(pier, LEVELS, loading).T
        inclination, deflection = pier.lean + reinforced.model.tilt, abs(deflections[axis])
        top_offset = inclination * pier.height_m + deflection
        top_slope = inclination + TOP_SLOPE * deflection / pier.height_m
        compression = np.maximum(axial_load, 0.0)
        yield ShearCase(
            name,
            f"the live loads, with the {name}",
            axial_load,
            first_order=_shear_of_listed_loads(pier, loading, is_across),
            second_order=compression * top_slope,
            moment=np.abs(moments[axis]) + compression * top_offset * COSINE_SHAPE,
        )
