"""One combination of transverse loads, checked at every level by a simplified method. Units are m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.aashto import Aashto
from pierlib.checks.transverse.en1992 import En1992
from pierlib.checks.transverse.first_order import BOW, LEVELS, Action, Beyond, actions_of, profile_of
from pierlib.checks.transverse.flexible_base import write_length
from pierlib.checks.working import DiscardedWorking, Step, Working
from pierlib.general.analysis import Load
from pierlib.general.combinations import LoadCombination, along_the_deck_alone, first_order_moments, load_combination
from pierlib.general.states import MIN_LOAD
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE

Rules = En1992 | Aashto
BOTH_DIRECTIONS = np.array([TRANSVERSE, LONGITUDINAL])


class Rating(NamedTuple):
    """A combination at its most used section; NaN stands for what has no number. The fields are keys of the JSON."""

    utilisation: float
    governs: str
    reason: str
    level_m: float
    N_kN: float
    MEd_transverse_kNm: float = np.nan
    MEd_longitudinal_kNm: float = np.nan
    MRd_transverse_kNm: float = np.nan
    MRd_longitudinal_kNm: float = np.nan
    biaxial_sum: float = np.nan


def rules_for(pier: Pier, steel: Steel) -> Rules:
    return (Aashto if pier.transverse_code == "aashto_1994" else En1992)(pier, profile_of(pier).steel_area(steel))


@cached
def _longitudinal_resistances(pier: Pier, longitudinal: Steel, loads: tuple[float, ...]) -> np.ndarray:
    """In the stronger sense; and, for that steel may not carry the load, not under the load times depth/30."""
    rules, found = rules_for(pier, longitudinal), []
    resistance = rules.unreduced_resistance if isinstance(rules, Aashto) else rules.resistance
    for level, load in enumerate(loads):
        section = resistance(level, rules.steel_area[level])
        both = section.boundary(load, (LONGITUDINAL, -LONGITUDINAL))
        found.append(np.fmax.reduce([*both, load * section.geometry.depth / 30]))
    return np.array(found)


def longitudinal_moments(reinforced: Reinforced, action: Action) -> np.ndarray:
    """As given at the base; or else what the deck really causes under this axial load. It falls as a cosine.

    A section relieves itself of an imposed displacement by yielding, so that part need be no more than the resistance
    of the longitudinal design, which is shown to take the displacement. A force's moment has no such bound.
    """
    given = action.combination.longitudinal_moment_kNm
    if given is not None:
        return abs(given) * BOW
    pier = reinforced.pier
    load = Load(max(action.top_load, MIN_LOAD * pier.permanent_load_kN), action.weight_factor)
    resistances = _longitudinal_resistances(pier, reinforced.longitudinal, tuple(action.load.tolist()))
    bound = np.minimum(resistances, resistances[0] * BOW)
    along = along_the_deck_alone(load_combination(reinforced.model, action.combination, 0))
    caused, by_forces, is_reached = caused_moments(reinforced, along, load)
    return np.maximum(
        np.minimum(np.where(BOW > 0, caused if is_reached else np.inf, 0.0) * BOW, bound), by_forces * BOW
    )


def caused_moments(reinforced: Reinforced, combination: LoadCombination, load: Load) -> tuple[float, float, bool]:
    """The largest design moments along the deck: with the deck's displacement, and under the forces alone.

    The third value says whether the pier takes that displacement. If not, the moment is the last that it reaches.
    """
    states = [state for ways in reinforced.design_states(load, combination).values() for state in ways]
    caused, by_forces = max(float(np.abs(state.moment).max()) for state in states), 0.0
    if any(combination.horizontal.along):
        first_order = first_order_moments(combination.horizontal, reinforced.pier.height_m)[1]
        by_forces = max(
            first_order, *(float(state.moment.max()) for state in reinforced.unbraced_states(load, combination))
        )
    return caused, by_forces, all(state.is_reached for state in states)


def _write_action(rules: Rules, action: Action, w: Working) -> None:
    pier, p, given = rules.pier, rules.profile, action.combination
    w.known |= {"L": pier.height_m, "W": p.weight[0], "Ac": p.area[0]}
    w.add("N,top", "the axial load at the top", action.top_load, "kN")
    w.add("γG", "the factor on the pier's weight", action.weight_factor)
    w.add("M,top", "the moment across the deck, at the top", action.moment[-1], "kNm")
    w.add("H", "the force across the deck, at the top", given.transverse_force_kN or 0, "kN")
    w.add("w", "the wind on the shaft", given.transverse_wind_kN_m or 0, "kN/m")
    w.add("b", "the section's size across the deck", p.width[0], "m", "at the base")
    w.add("I", "the gross inertia, for bending across the deck", p.inertia[0], "m⁴", "at the base")
    w.add("As", "the vertical steel", rules.steel_area[0], "m²", "at the base")
    w.add("is", "the bars' radius of gyration across the deck", np.sqrt(p.steel_inertia[0]), "m", "at the base")
    write_length(pier, rules.length, w)
    w.add("N0", "{N,top} + {γG}·{W}", action.load[0], "kN", "at the base")
    at_base = action.largest == abs(action.moment[0])
    formula = "|{M,top} + {H}·{L} + {w}·{L}²/2|" if at_base else "the largest up the height"
    w.add("M0", formula, action.largest, "kNm", "first order")
    is_given = given.permanent_moment_kNm is not None
    w.add("M,perm", "as given" if is_given else "|{M,top}|", action.lasting, "kNm", "taken as lasting")


def _verify_level(rules: Rules, action: Action, level: int, added: float, along: float, w: Working) -> Rating:
    pier, load, height = rules.pier, float(action.load[level]), float(LEVELS[level] * rules.pier.height_m)
    is_given = action.combination.longitudinal_moment_kNm is not None
    section = rules.resistance(level, rules.steel_area[level])
    w.add("x", f"the most used of {len(LEVELS)} levels", height, "m", "above the base")
    w.add("W(x)", "the weight above it", rules.profile.weight[level], "kN")
    w.add("As(x)", "the vertical steel there", section.steel_area, "m²")
    w.add("N", "{N,top} + {γG}·{W(x)}", load, "kN")
    w.add("M0(x)", "|{M,top} + {H}·({L} − {x}) + {w}·({L} − {x})²/2|", abs(action.moment[level]), "kNm", "first order")
    across = rules.design_moment(action, level, added, w)
    source = "as given" if is_given else "what the displacement, the friction and the force cause at the base"
    w.add("MEd,l", source + (", falling as cos(πx/2L)" if level else ""), along, "kNm", "along the deck")
    moments, resistances = np.array([across, along]), section.either_way(load, BOTH_DIRECTIONS)
    if np.isnan(resistances).any():
        reason = f"the section at {height:.1f} m cannot carry the axial load of {load:.0f} kN"
        return Rating(np.inf, "overloaded", reason, height, load, across, along)
    w.add("MRd,t", "the section's resistance under N, across the deck", resistances[0], "kNm", "plane sections")
    w.add("MRd,l", "the same along the deck", resistances[1], "kNm", "plane sections")

    # A longitudinal moment that was not given comes from the checks along the deck, which answer for it alone.
    used = {"{MEd,t}/{MRd,t}": (across / resistances[0], "bending across the deck")}
    if is_given:
        used["{MEd,l}/{MRd,l}"] = (along / resistances[1], "bending along the deck")
    total = np.nan
    if not rules.is_separate(level, across, along, w):
        total = rules.interaction(level, section, load, moments, resistances, w)
        used["{Σ}"] = (total, "biaxial bending")
        if across and along and not pier.diameter_m:  # a code's formula is a fit, and may lie outside the true contour
            angle = np.arctan2(along, across)
            skew = np.nan_to_num(
                section.either_way(load, (angle, -angle) if pier.section else (angle,)).min(), nan=1e-9
            )
            w.add("MRd", "the resistance in the direction of both moments together", skew, "kNm", "plane sections")
            used["√({MEd,t}² + {MEd,l}²)/{MRd}"] = (np.hypot(across, along) / skew, "biaxial bending")
    utilisation, what = max(used.values())
    w.add("η", f"max({', '.join(used)})" if len(used) > 1 else next(iter(used)), utilisation, "", "safe up to 1")
    reason = f"{what} uses {utilisation:.1%} of the section at {height:.1f} m"
    found = resistances.tolist()
    return Rating(float(utilisation), "transverse", reason, height, load, across, along, found[0], found[1], total)


def _verify_action(rules: Rules, action: Action, reinforced: Reinforced, w: Working) -> Rating:
    _write_action(rules, action, w)
    try:
        added = rules.added_moments(action, w)
    except Beyond as beyond:
        return Rating(np.inf, beyond.governs, str(beyond), 0.0, float(action.load[0]))
    along, quiet = longitudinal_moments(reinforced, action).tolist(), DiscardedWorking()
    ratings = [_verify_level(rules, action, level, added[level], along[level], quiet) for level in range(len(LEVELS))]
    level = int(np.argmax([rating.utilisation for rating in ratings]))
    return _verify_level(rules, action, level, added[level], along[level], w)


def utilisation_under(rules: Rules, combination: Combination, reinforced: Reinforced) -> float:
    actions = actions_of(rules.pier, combination)
    return max(_verify_action(rules, action, reinforced, DiscardedWorking()).utilisation for action in actions)


def verify_combination(rules: Rules, combination: Combination, reinforced: Reinforced) -> tuple[Rating, list[Step]]:
    """Under the worse axial load, with the steps that lead there."""
    found = []
    for action in actions_of(rules.pier, combination):
        w = Working()
        found.append((_verify_action(rules, action, reinforced, w), w.take()))
    return max(found, key=lambda pair: pair[0].utilisation)
