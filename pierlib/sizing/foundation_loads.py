"""The loads that a pier's base puts on its foundation, and the other results for the foundation. Units are m and kN.

The loads include the second-order effects, the geometric imperfection and the foundation's tilt.
"""

import math
from collections.abc import Iterator
from typing import TypedDict

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import service_stresses
from pierlib.checks.transverse.combination import longitudinal_moments, simplified_method_for
from pierlib.checks.transverse.first_order import NoDesignMoment, first_order_actions
from pierlib.checks.transverse.verdict import check_transverse
from pierlib.checks.working import DiscardedWorking
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import LoadCombination, imperfections_against_push
from pierlib.general.pier_model import DESIGN, PERMANENT, AxialLoad
from pierlib.general.states import PierState
from pierlib.general.unbraced import at_design_loads
from pierlib.pier.actions import weight_above
from pierlib.pier.base_resultant import base_resultant
from pierlib.pier.columns.transverse import Load as ListedLoad
from pierlib.pier.foundation import settlement_with
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.permissible_tilt import permissible_tilt
from pierlib.sizing.results import FoundationLoad
from pierlib.sizing.verdict import Verdict
from pierlib.status import OK

_ForceAndMoment = tuple[float, float]  # at the base, in one direction, in kN and kNm


def _row(name: str, limit_state: str, load: float, along: _ForceAndMoment, across: _ForceAndMoment) -> FoundationLoad:
    """Return one row of the table of foundation loads, from the axial load and each direction's (force, moment).

    The engineer designs the foundation for these rows. Forces are in kN, and moments in kNm.
    A force or a moment that is NaN, because the pier fails before it reaches these loads, becomes None.
    """
    return FoundationLoad(
        combination=name,
        limit_state=limit_state,
        N_kN=float(load),
        H_longitudinal_kN=finite(along[0]),
        M_longitudinal_kNm=finite(along[1]),
        H_transverse_kN=finite(across[0]),
        M_transverse_kNm=finite(across[1]),
    )


def _longitudinal_forces(
    pier: Pier, loads: HorizontalLoads, displaced: list[PierState], unbraced: list[PierState]
) -> list[_ForceAndMoment]:
    """Return the force (kN) and the moment (kNm) along the deck that the pier puts on its foundation, for each state.

    A state is the pier at the end of one second-order analysis.
    In a `displaced` state the deck imposes the top's displacement, and the bearing's force includes any given force.
    In an `unbraced` state the top is free, so the given force is added. The wind on the shaft is added to both.
    If the pier fails in any state, the result is a single pair of NaN.
    """
    if not all(state.status == OK and state.is_reached for state in (*displaced, *unbraced)):
        return [(math.nan, math.nan)]
    wind = loads.wind_along * pier.height_m
    pairs = [(state.force + wind, float(state.moment[0])) for state in displaced]
    return pairs + [(state.force + loads.force_along + wind, float(state.moment[0])) for state in unbraced]


def _transverse_forces(pier: Pier, loads: HorizontalLoads, states: list[PierState]) -> _ForceAndMoment:
    """Return the force (kN) and the largest moment (kNm) across the deck that the pier puts on its foundation.

    Each of the `states` is the pier at the end of one second-order analysis under `loads`.
    Both results are zero if no load acts across the deck. The moment is NaN if the pier fails in any state.
    """
    if not any(loads.across):
        return 0.0, 0.0
    moments = [float(state.moment_across[0]) if state.is_reached else math.nan for state in states]
    return loads.force_across + loads.wind_across * pier.height_m, float(np.max(moments))


def _extreme_rows(
    name: str, limit_state: str, load: float, longitudinal: list[_ForceAndMoment], across: _ForceAndMoment
) -> Iterator[FoundationLoad]:
    """Yield the one or two rows of loads for which the foundation must be designed in one combination.

    `longitudinal` holds the force (kN) and the moment (kNm) along the deck from each analysis of that combination.
    The first row has the largest moment. If another analysis has a force over 0.1 % larger, it gets a second row.
    The two are not merged, so that the force and the moment of a row act at the same time.
    """
    with_max_moment = max(longitudinal, key=lambda forces: abs(forces[1]))
    with_max_force = max(longitudinal, key=lambda forces: abs(forces[0]))
    yield _row(name, limit_state, load, with_max_moment, across)
    if abs(with_max_force[0]) > 1.001 * abs(with_max_moment[0]):
        yield _row(f"{name}, largest force", limit_state, load, with_max_force, across)


def _may_sway_further(pier: Pier, displaced: list[PierState]) -> bool:
    """Return whether the pier may sway beyond the displacement that the deck imposes on it.

    `displaced` holds the pier at the end of each analysis of that displacement.
    A negative force at the top means that the bearing is holding the pier back. Friction is not relied on for that.
    So, unless the deck holds the pier, its foundation must also withstand the loads of the unbraced cantilever.
    """
    return not pier.held_by_deck and any(state.force < 0 for state in displaced)


def _ultimate_forces(
    reinforced: Reinforced, combination: LoadCombination, load: AxialLoad
) -> tuple[list[_ForceAndMoment], _ForceAndMoment]:
    """Return the forces on the foundation in one ultimate combination under one axial load, without the factor γRd·γO.

    The first result lists the (force in kN, moment in kNm) along the deck of each analysis.
    The second is the one such pair across the deck.
    The pier is analysed as the deck displaces it, and as an unbraced cantilever, since either may load the base more.
    """
    pier, loads, displaced = reinforced.pier, combination.horizontal, list[PierState]()
    if combination.given_moment is None:
        # A short-term displacement alone (scenario A) may give more force than it does after years of creep (B).
        for scenario, states in reinforced.design_states(load, combination).items():
            displaced += states
            # An imperfection against the push raises the force, unless the bearing slides and friction limits it.
            if not all(state.slides for state in states):
                displaced += reinforced.displaced(load, scenario, combination, is_imperfection_reversed=True)
    else:  # The user's moment along the deck replaces both the deck's displacement and the force at the top.
        loads = loads._replace(force_along=0.0)
    # A displaced pier may sway further if its axial load pulls it on, so that the bearing's friction holds it back.
    # That friction is not relied on, so the foundation must also withstand the pier with its top free.
    is_unbraced = any(loads) or not displaced or _may_sway_further(pier, displaced)
    unbraced = reinforced.unbraced_states(load, combination) if is_unbraced else []
    return _longitudinal_forces(pier, loads, displaced, unbraced), _transverse_forces(pier, loads, displaced + unbraced)


def _general_method_rows(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Yield the foundation loads at the ultimate limit state, from the general method (the non-linear analysis).

    The combination without wind has rows under the design load and under the permanent load.
    Each of the user's has rows under its maximum and its minimum axial load, unless a simplified method verifies it.
    Both extremes are given, since a foundation may be governed by either the heaviest or the lightest axial load.
    """
    without_wind, weight = reinforced.without_wind, reinforced.case.actions.weight
    cases = [("design load", without_wind, without_wind.heavy), ("permanent load", without_wind, without_wind.light)]
    if not reinforced.pier.uses_simplified_method:
        for combination in reinforced.combinations:
            cases += [
                (f"{combination.name}, {words}", combination, load) for words, load in combination.design_loads.items()
            ]
    for name, combination, load in cases:
        longitudinal, across = _ultimate_forces(reinforced, combination, load)
        yield from _extreme_rows(name, "ultimate", load.top + load.weight_factor * weight, longitudinal, across)


def _service_rows(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Yield the foundation loads for each combination at the serviceability limit state.

    They come from the analyses that the checks of stresses and cracks use.
    Unless the bearing slides, the imperfection is also tried against the deck's push, which raises the force.
    If only friction would keep the pier from swaying further, it is also analysed as an unbraced cantilever.
    """
    service_states, pier = service_stresses(reinforced).every, reinforced.pier
    service = service_states[0].service
    for combination in dict.fromkeys(stressed.combination for stressed in service_states):
        load, loads = combination.load, combination.horizontal
        displaced = [stressed.state for stressed in service_states if stressed.combination == combination]
        unbraced = list[PierState]()
        if not all(state.slides for state in displaced):
            displaced += service.analysis.displaced(
                load, service.movement(combination), imperfections_against_push(pier, service.tilt)
            )
        if _may_sway_further(pier, displaced):
            acting = LoadCombination(combination.name, load, load, loads)
            unbraced = [result.state for result in at_design_loads(service.analysis, acting, load)]
        longitudinal = _longitudinal_forces(pier, loads, displaced, unbraced)
        across = _transverse_forces(pier, loads, displaced + unbraced)
        yield from _extreme_rows(combination.name, "service", displaced[0].axial[0], longitudinal, across)


def _simplified_method_rows(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Yield the foundation loads at the ultimate limit state, where the user chose a simplified method across the deck.

    Such a method, as nominal curvature, adds a code's second-order moment to the first-order one.
    Each combination has a row under its maximum and its minimum axial load.
    Across the deck, the moment is the method's design moment, or NaN if the pier is outside the method's range.
    Along the deck, an analysis of the imposed displacement may raise the values, unless the user gives the moment.
    """
    pier = reinforced.pier
    rules = simplified_method_for(pier, reinforced.steel)
    for given, combination in zip(pier.transverse_combinations, reinforced.combinations, strict=True):
        force = (given.transverse_force_kN or 0.0) + (given.transverse_wind_kN_m or 0.0) * pier.height_m
        for action, words in zip(first_order_actions(pier, given), ("heavy", "light"), strict=False):
            try:
                second_order = float(rules.added_moments(action, DiscardedWorking())[0])
            except NoDesignMoment:
                second_order = math.nan
            first_order = float(action.moment[0])
            across = force, math.copysign(abs(first_order) + second_order, first_order)
            moment = float(longitudinal_moments(reinforced, action)[0])
            along = moment / pier.height_m, moment
            if given.longitudinal_moment_kNm is None and action.top_load > 0:
                longitudinal, _ = _ultimate_forces(
                    reinforced, combination, AxialLoad(action.top_load, action.weight_factor)
                )
                along = tuple(np.abs([*longitudinal, (0.0, moment)]).max(axis=0))
            yield _row(f"{combination.name}, {words}", "ultimate", action.load[0], along, across)


def _listed_load_rows(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Yield the foundation loads at the ultimate limit state under the user's lists of factored dead and live loads.

    The live loads have been raised to collapse under heavy and under light dead loads, or once if those are the same.
    Each of these analyses gives one row, read where the live loads have their given value.
    The second-order moment is the axial load times the sway under the given loads, with the imperfection and the tilt.
    Every axial load is taken to sway as far as the top does. The moments are NaN if the pier collapses earlier.
    """
    pier = reinforced.pier
    slope = pier.lean + reinforced.model.tilt
    heavy_then_light = (DESIGN, PERMANENT)
    for collapse, load_case in zip(check_transverse(reinforced).collapses, heavy_then_light, strict=False):
        top, weight_factor = reinforced.model.load(load_case)
        # If no dead loads are listed, the pier's design or permanent load at the top takes their place.
        loads = (*(pier.dead_loads or [ListedLoad(axial_load_kN=top)]), *(pier.live_loads or ()))
        first_order = base_resultant(loads, pier.height_m)
        load = first_order.N + weight_factor * weight_above(pier, 0.0)
        both_directions = []
        for force, moment, curve in (
            (first_order.H_longitudinal, first_order.M_longitudinal, collapse.longitudinal_m),
            (first_order.H_transverse, first_order.M_transverse, collapse.transverse_m),
        ):
            sway = abs(np.interp(1.0, collapse.factors, curve)) if collapse.load_factor >= 1 else math.nan
            second_order = max(load, 0.0) * (sway + slope * pier.height_m)
            both_directions.append((force, moment + math.copysign(second_order, moment)))
        yield _row(f"{collapse.name} and live loads", "ultimate", load, *both_directions)


def foundation_loads(reinforced: Reinforced) -> list[FoundationLoad]:
    """Return the loads for which a pier's foundation must be designed: the ultimate rows, then the service rows.

    The ultimate combinations include their load factors, but not γRd·γO, the safety factor of the non-linear analysis.
    Forces are in kN and moments in kNm, at the pier's base.
    """
    rows = list(_general_method_rows(reinforced))
    if reinforced.pier.uses_simplified_method:
        rows += _simplified_method_rows(reinforced)
    if reinforced.pier.live_loads:
        rows += _listed_load_rows(reinforced)
    return [*rows, *_service_rows(reinforced)]


class FoundationResults(TypedDict):
    """The fields of a `Design` or a `Check` that concern the foundation. Those classes describe them."""

    foundation_loads: list[FoundationLoad]
    permissible_tilt: float | None
    permissible_settlement_m: float | None


def foundation_results(verdict: Verdict) -> FoundationResults:
    """Return what the foundation's designer needs: its loads, its permissible tilt in rad, and a settlement in m.

    The permissible tilt is the largest with which every check still passes.
    On liquefiable ground a footing tilts as it settles, by 0.05° for each cm (THALIS-NTUA report D8a, 2015).
    So that tilt also limits the settlement there. The ground is not an input, so every pier gets this limit,
    but it means nothing on other ground. Both limits are None if the pier fails without any tilt.
    """
    tilt = permissible_tilt(verdict)
    return {
        "foundation_loads": foundation_loads(verdict.reinforced),
        "permissible_tilt": tilt,
        "permissible_settlement_m": None if tilt is None else settlement_with(tilt),
    }
