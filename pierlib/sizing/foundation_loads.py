"""What a pier's base brings to its foundation, with second order, the imperfection and the tilt. Units are m and kN."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import service_of
from pierlib.checks.transverse.combination import longitudinal_moments, rules_for
from pierlib.checks.transverse.first_order import Beyond, actions_of
from pierlib.checks.transverse.verdict import check_transverse
from pierlib.checks.working import DiscardedWorking
from pierlib.general.analysis import DESIGN, PERMANENT, Load
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import LoadCombination, imperfections_against_push, movements
from pierlib.general.states import State
from pierlib.general.unbraced import at_design_loads
from pierlib.pier.actions import weight_above
from pierlib.pier.base_resultant import base_resultant
from pierlib.pier.columns.transverse import Load as ListedLoad
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.results import FoundationLoad
from pierlib.status import OK

_Pair = tuple[float, float]  # a force and a moment


def _row(name: str, limit_state: str, load: float, along: _Pair, across: _Pair) -> FoundationLoad:
    return FoundationLoad(
        combination=name,
        limit_state=limit_state,
        N_kN=float(load),
        H_longitudinal_kN=finite(along[0]),
        M_longitudinal_kNm=finite(along[1]),
        H_transverse_kN=finite(across[0]),
        M_transverse_kNm=finite(across[1]),
    )


def _along(pier: Pier, loads: HorizontalLoads, displaced: list[State], unbraced: list[State]) -> list[_Pair]:
    """Each state's force and moment along the deck. In a displaced state the bearing's force holds the given one."""
    if not all(state.status == OK and state.is_reached for state in (*displaced, *unbraced)):
        return [(math.nan, math.nan)]
    wind = loads.wind_along * pier.height_m
    pairs = [(state.force + wind, float(state.moment[0])) for state in displaced]
    return pairs + [(state.force + loads.force_along + wind, float(state.moment[0])) for state in unbraced]


def _across(pier: Pier, loads: HorizontalLoads, states: list[State]) -> _Pair:
    """The force across the deck, and the largest moment of any state. Both are zero if no load acts that way."""
    if not any(loads.across):
        return 0.0, 0.0
    moments = [float(state.moment_across[0]) if state.is_reached else math.nan for state in states]
    return loads.force_across + loads.wind_across * pier.height_m, float(np.max(moments))


def _extremes(name: str, limit_state: str, load: float, ways: list[_Pair], across: _Pair) -> Iterator[FoundationLoad]:
    """The way with the largest moment along the deck, and that with the largest force if it is another."""
    bending, pushing = (max(ways, key=lambda way: abs(way[part])) for part in (1, 0))
    yield _row(name, limit_state, load, bending, across)
    if abs(pushing[0]) > 1.001 * abs(bending[0]):
        yield _row(f"{name}, largest force", limit_state, load, pushing, across)


def _may_sway_on(pier: Pier, displaced: list[State]) -> bool:
    """Friction is not trusted to hold a pier upright, so one that leans on its bearing may sway further."""
    return not pier.held_by_deck and any(state.force < 0 for state in displaced)


def _ultimate(reinforced: Reinforced, combination: LoadCombination, load: Load) -> tuple[list[_Pair], _Pair]:
    """Every way along the deck, and the forces across it: after the whole design displacement, and unbraced."""
    pier, loads, displaced = reinforced.pier, combination.horizontal, list[State]()
    if combination.given_moment is None:
        *_, scenario = movements(reinforced.model, combination)
        displaced += reinforced.displaced(load, scenario, combination)
        if not all(state.slides for state in displaced):  # otherwise friction caps the force, however the pier leans
            displaced += reinforced.displaced(load, scenario, combination, is_imperfection_reversed=True)
    else:
        loads = loads._replace(force_along=0.0)
    is_unbraced = any(loads) or not displaced or _may_sway_on(pier, displaced)
    unbraced = reinforced.unbraced_states(load, combination) if is_unbraced else []
    return _along(pier, loads, displaced, unbraced), _across(pier, loads, displaced + unbraced)


def _general_combinations(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """The combination without wind under the design and the permanent load, and each other under its two ends."""
    calm, weight = reinforced.without_wind, reinforced.case.actions.weight
    rows = [("design load", calm, calm.heavy), ("permanent load", calm, calm.light)]
    for each in () if reinforced.pier.uses_simplified_method else reinforced.combinations:
        rows += [(f"{each.name}, {words}", each, load) for words, load in each.design_loads.items()]
    for name, combination, load in rows:
        yield from _extremes(
            name, "ultimate", load.top + load.weight_factor * weight, *_ultimate(reinforced, combination, load)
        )


def _in_service(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    every, pier = service_of(reinforced).every, reinforced.pier
    service = every[0].service
    for combination in dict.fromkeys(each.combination for each in every):
        load, loads = combination.load, combination.horizontal
        displaced, unbraced = [each.state for each in every if each.combination == combination], list[State]()
        if not all(state.slides for state in displaced):
            displaced += service.analysis.displaced(
                load, service.movement(combination), imperfections_against_push(pier, service.tilt)
            )
        if _may_sway_on(pier, displaced):
            acting = LoadCombination(combination.name, load, load, loads)
            unbraced = [found.state for found in at_design_loads(service.analysis, acting, load)]
        ways, across = _along(pier, loads, displaced, unbraced), _across(pier, loads, displaced + unbraced)
        yield from _extremes(combination.name, "service", displaced[0].axial[0], ways, across)


def _simplified_combinations(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Each under its heaviest and its lightest load, with the design moments of the simplified method."""
    pier = reinforced.pier
    rules = rules_for(pier, reinforced.steel)
    for given, combination in zip(pier.transverse_combinations, reinforced.combinations, strict=True):
        force = (given.transverse_force_kN or 0.0) + (given.transverse_wind_kN_m or 0.0) * pier.height_m
        for action, words in zip(actions_of(pier, given), ("heavy", "light"), strict=False):
            try:
                added = float(rules.added_moments(action, DiscardedWorking())[0])
            except Beyond:
                added = math.nan
            first = float(action.moment[0])
            across = force, math.copysign(abs(first) + added, first)
            moment = float(longitudinal_moments(reinforced, action)[0])
            along = moment / pier.height_m, moment
            if given.longitudinal_moment_kNm is None and action.top_load > 0:
                ways, _ = _ultimate(reinforced, combination, Load(action.top_load, action.weight_factor))
                along = tuple(np.abs([*ways, (0.0, moment)]).max(axis=0))
            yield _row(f"{combination.name}, {words}", "ultimate", action.load[0], along, across)


def _listed_loads(reinforced: Reinforced) -> Iterator[FoundationLoad]:
    """Those of the general biaxial method. Every axial load is taken to sway as far as the top does."""
    pier = reinforced.pier
    slope = pier.lean + reinforced.model.tilt
    for collapse, place in zip(check_transverse(reinforced).collapses, (DESIGN, PERMANENT), strict=False):
        top, weight_factor = reinforced.model.load(place)
        loads = (*(pier.dead_loads or [ListedLoad(axial_load_kN=top)]), *(pier.live_loads or ()))
        first = base_resultant(loads, pier.height_m)
        load = first.N + weight_factor * weight_above(pier, 0.0)
        pairs = []
        for force, moment, curve in (
            (first.H_longitudinal, first.M_longitudinal, collapse.longitudinal_m),
            (first.H_transverse, first.M_transverse, collapse.transverse_m),
        ):
            sway = abs(np.interp(1.0, collapse.factors, curve)) if collapse.load_factor >= 1 else math.nan
            pairs.append((force, moment + math.copysign(max(load, 0.0) * (sway + slope * pier.height_m), moment)))
        yield _row(f"{collapse.name} and live loads", "ultimate", load, *pairs)


def foundation_loads(reinforced: Reinforced) -> list[FoundationLoad]:
    """The ultimate combinations carry their load factors, but not γRd·γO."""
    rows = list(_general_combinations(reinforced))
    if reinforced.pier.uses_simplified_method:
        rows += _simplified_combinations(reinforced)
    if reinforced.pier.live_loads:
        rows += _listed_loads(reinforced)
    return [*rows, *_in_service(reinforced)]
