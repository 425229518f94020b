"""One combination of transverse loads, verified up the pier's height by a simplified method. Units are m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.aashto import AashtoMethod
from pierlib.checks.transverse.en1992 import En1992Method
from pierlib.checks.transverse.first_order import (
    COSINE_SHAPE,
    LEVELS,
    FirstOrderActions,
    NoDesignMoment,
    first_order_actions,
    section_properties,
)
from pierlib.checks.transverse.flexible_base import write_effective_length
from pierlib.checks.working import DiscardedWorking, Step, Working
from pierlib.general.combinations import LoadCombination, along_the_deck_alone, first_order_moments, load_combination
from pierlib.general.pier_model import AxialLoad
from pierlib.general.states import MIN_LOAD
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE

SimplifiedMethod = En1992Method | AashtoMethod
BOTH_DIRECTIONS = np.array([TRANSVERSE, LONGITUDINAL])


class CombinationResult(NamedTuple):
    """A combination's result in the section with the highest utilisation. A value that does not exist is NaN.

    The fields are keys of the JSON results, so their names must not change.
    """

    utilisation: float
    governs: str  # The kind of failure: "transverse", "stability", "overloaded" or "out_of_range".
    reason: str  # The result in words, for the user.
    level_m: float  # The section's height above the base.
    N_kN: float
    MEd_transverse_kNm: float = np.nan
    MEd_longitudinal_kNm: float = np.nan
    MRd_transverse_kNm: float = np.nan
    MRd_longitudinal_kNm: float = np.nan
    biaxial_sum: float = np.nan  # The value of the code's formula for biaxial bending, if that was needed.


class MomentsAlong(NamedTuple):
    """The largest design moments along the deck that the general method finds in a pier, in kNm."""

    with_displacement: float  # After the deck's displacement, or the last that the pier reaches if it fails first.
    from_forces: float  # Under the horizontal loads along the deck alone, as an unbraced cantilever.
    takes_displacement: bool  # Whether the pier takes the deck's displacement without failing.


def simplified_method_for(pier: Pier, steel: Steel) -> SimplifiedMethod:
    """Return the simplified method that checks this pier across the deck, with the vertical reinforcement `steel`.

    Such a method estimates the second-order moment by a code's formula, in place of a non-linear analysis.
    It is AASHTO's moment magnification, or else a method of EN 1992-1-1 5.8 or FIP 1996. All offer the same calls.
    """
    steel_area = section_properties(pier).steel_area(steel)
    if pier.transverse_code == "aashto_1994":
        return AashtoMethod(pier, steel_area)
    return En1992Method(pier, steel_area)


@cached
def _longitudinal_resistances(pier: Pier, steel: Steel, axial_loads: tuple[float, ...]) -> np.ndarray:
    """Return the moment resistance along the deck in kNm at each checked height, under the axial load there, in kN.

    A section yields under the deck's displacement, so this resistance caps the moment that the displacement causes.
    It thus acts as a demand in the check of biaxial bending, and a large value is on the safe side.
    The stronger of the two senses therefore counts, and AASHTO's reduction for slender walls does not.
    """
    rules, resistances = simplified_method_for(pier, steel), []
    section_at = rules.unreduced_resistance if isinstance(rules, AashtoMethod) else rules.resistance
    for level, load in enumerate(axial_loads):
        section = section_at(level, rules.steel_area[level])
        in_both_senses = section.boundary(load, (LONGITUDINAL, -LONGITUDINAL))
        # `steel` may be less than the pier has, and too little for this load. The resistance is then NaN, which `fmax`
        # ignores. A moment remains all the same: that of the minimum eccentricity h/30 (EN 1992-1-1 6.1(4)).
        min_moment = load * section.geometry.depth / 30
        resistances.append(np.fmax.reduce([*in_both_senses, min_moment]))
    return np.array(resistances)


def longitudinal_moments(reinforced: Reinforced, actions: FirstOrderActions) -> np.ndarray:
    """Return the design moment along the deck in kNm at each checked height, for a simplified method's biaxial check.

    At the base it is the user's value, or else what a non-linear second-order analysis finds under the same axial load.
    It falls as cos(πx/2L) up the height.

    A section relieves itself of an imposed displacement by yielding. So the displacement's moment is capped at the
    resistance that the design for longitudinal bending gives, since that design is shown to withstand the displacement.
    If the pier fails during the displacement, the moment is the cap itself. The moment of a force has no such cap.
    """
    given = actions.combination.longitudinal_moment_kNm
    if given is not None:
        return abs(given) * COSINE_SHAPE
    pier = reinforced.pier
    load = AxialLoad(max(actions.top_load, MIN_LOAD * pier.permanent_load_kN), actions.weight_factor)
    resistances = _longitudinal_resistances(pier, reinforced.longitudinal, tuple(actions.load.tolist()))
    cap = np.minimum(resistances, resistances[0] * COSINE_SHAPE)
    loads_along = along_the_deck_alone(load_combination(reinforced.model, actions.combination, 0))
    moments = analyse_moments_along(reinforced, loads_along, load)
    with_displacement = cap
    if moments.takes_displacement:
        with_displacement = np.minimum(moments.with_displacement * COSINE_SHAPE, cap)
    return np.asarray(np.maximum(with_displacement, moments.from_forces * COSINE_SHAPE))


def analyse_moments_along(reinforced: Reinforced, combination: LoadCombination, load: AxialLoad) -> MomentsAlong:
    """Return a combination's two largest design moments along the deck, in kNm, by a non-linear second-order analysis.

    One follows the deck's displacement, in the worst of its scenarios (short-term, or long-term and then short-term).
    The other is that of the horizontal loads alone on the unbraced cantilever, but at least their first-order moment.
    They are kept apart because yielding relieves a displacement's moment, but not a force's.
    The result also says whether the pier withstands the displacement.
    A simplified method's biaxial check needs these moments, and so does the warning on a moment that the user gave.
    """
    displaced = [state for states in reinforced.design_states(load, combination).values() for state in states]
    with_displacement, from_forces = max(float(np.abs(state.moment).max()) for state in displaced), 0.0
    if any(combination.horizontal.along):
        _, first_order = first_order_moments(combination.horizontal, reinforced.pier.height_m)
        unbraced = reinforced.unbraced_states(load, combination)
        from_forces = max(first_order, *(float(state.moment.max()) for state in unbraced))
    return MomentsAlong(with_displacement, from_forces, all(state.is_reached for state in displaced))


def _write_first_order(rules: SimplifiedMethod, actions: FirstOrderActions, w: Working) -> None:
    """Record in `w` the values with which a simplified second-order method begins on the calculation sheet.

    They are the loads, the base's section, the effective length l0, and the first-order axial load N0 and moment M0.
    The method's later formulas name them, so a checker needs them first.
    """
    pier, sections, combination = rules.pier, rules.sections, actions.combination
    w.known |= {"L": pier.height_m, "W": sections.weight_above[0], "Ac": sections.area[0]}
    w.add("N,top", "the axial load at the top", actions.top_load, "kN")
    w.add("γG", "the factor on the pier's weight", actions.weight_factor)
    w.add("M,top", "the moment across the deck, at the top", actions.moment[-1], "kNm")
    w.add("H", "the force across the deck, at the top", combination.transverse_force_kN or 0, "kN")
    w.add("w", "the wind on the shaft", combination.transverse_wind_kN_m or 0, "kN/m")
    w.add("b", "the section's size across the deck", sections.width[0], "m", "at the base")
    w.add("I", "the gross inertia, for bending across the deck", sections.inertia[0], "m⁴", "at the base")
    w.add("As", "the vertical reinforcement", rules.steel_area[0], "m²", "at the base")
    w.add("is", "the bars' radius of gyration across the deck", np.sqrt(sections.steel_inertia[0]), "m", "at the base")
    write_effective_length(pier, rules.effective_length, w)
    w.add("N0", "{N,top} + {γG}·{W}", actions.load[0], "kN", "at the base")
    is_largest_at_base = actions.max_moment == abs(actions.moment[0])
    formula = "|{M,top} + {H}·{L} + {w}·{L}²/2|" if is_largest_at_base else "the largest up the height"
    w.add("M0", formula, actions.max_moment, "kNm", "first order")
    formula = "|{M,top}|" if combination.permanent_moment_kNm is None else "as given"
    w.add("M,perm", formula, actions.permanent_moment, "kNm", "taken as permanent")


def _verify_section(
    rules: SimplifiedMethod, actions: FirstOrderActions, level: int, added_moment: float, along: float, w: Working
) -> CombinationResult:
    """Verify the section at `LEVELS[level]` in bending across the deck and in biaxial bending.

    The result has the highest utilisation, which is safe up to 1, with the section's moments and resistances in kNm.
    `added_moment` is what the simplified method adds to the first-order moment across the deck there, in kNm.
    `along` is the design moment along the deck there, in kNm. `w` records the calculation sheet's steps.
    `along` is verified on its own only if the user gave it. Otherwise the checks along the deck cover it.
    A code's formula for biaxial bending is only a fit, and may lie outside the section's true resistance.
    So a section that is not round is also verified against its resistance in the direction of the resultant moment.
    """
    pier, load, height = rules.pier, float(actions.load[level]), float(LEVELS[level] * rules.pier.height_m)
    is_along_given = actions.combination.longitudinal_moment_kNm is not None
    section = rules.resistance(level, rules.steel_area[level])
    w.add("x", f"the height of the worst of {len(LEVELS)} sections", height, "m", "above the base")
    w.add("W(x)", "the pier's weight above that section", rules.sections.weight_above[level], "kN")
    w.add("As(x)", "the vertical reinforcement there", section.steel_area, "m²")
    w.add("N", "{N,top} + {γG}·{W(x)}", load, "kN")
    formula = "|{M,top} + {H}·({L} − {x}) + {w}·({L} − {x})²/2|"
    w.add("M0(x)", formula, abs(actions.moment[level]), "kNm", "first order")
    across = rules.design_moment(actions, level, added_moment, w)
    source = "as given" if is_along_given else "the base moment from the displacement, the friction and the force"
    w.add("MEd,l", source + (", falling as cos(πx/2L)" if level else ""), along, "kNm", "along the deck")
    moments, resistances = np.array([across, along]), section.in_weaker_sense(load, BOTH_DIRECTIONS)
    if np.isnan(resistances).any():
        reason = f"the section at {height:.1f} m cannot carry the axial load of {load:.0f} kN"
        return CombinationResult(np.inf, "overloaded", reason, height, load, across, along)
    MRd_across, MRd_along = resistances.tolist()
    w.add("MRd,t", "the section's resistance under N, across the deck", MRd_across, "kNm", "plane sections")
    w.add("MRd,l", "the same along the deck", MRd_along, "kNm", "plane sections")

    # Each criterion's formula for the sheet leads to its utilisation and its name.
    criteria = {"{MEd,t}/{MRd,t}": (across / MRd_across, "bending across the deck")}
    if is_along_given:
        criteria["{MEd,l}/{MRd,l}"] = (along / MRd_along, "bending along the deck")
    biaxial_sum = np.nan
    if not rules.allows_separate_checks(level, across, along, w):
        biaxial_sum = rules.biaxial_sum(level, section, load, moments, resistances, w)
        criteria["{Σ}"] = (biaxial_sum, "biaxial bending")
        if across and along and not pier.diameter_m:
            angle = np.arctan2(along, across)
            angles = (angle, -angle) if pier.is_polygon else (angle,)  # A polygon may have no symmetry.
            MRd_skew = np.nan_to_num(section.in_weaker_sense(load, angles).min(), nan=1e-9)
            w.add("MRd", "the resistance in the direction of the resultant moment", MRd_skew, "kNm", "plane sections")
            criteria["√({MEd,t}² + {MEd,l}²)/{MRd}"] = (np.hypot(across, along) / MRd_skew, "biaxial bending")
    utilisation, criterion = max(criteria.values())
    formulas = ", ".join(criteria)
    w.add("η", f"max({formulas})" if len(criteria) > 1 else formulas, utilisation, "", "safe up to 1")
    reason = f"the utilisation in {criterion} is {utilisation:.1%}, at {height:.1f} m above the base"
    return CombinationResult(
        float(utilisation), "transverse", reason, height, load, across, along, MRd_across, MRd_along, biaxial_sum
    )


def _verify_worst_section(
    rules: SimplifiedMethod, actions: FirstOrderActions, reinforced: Reinforced, w: Working
) -> CombinationResult:
    """Verify the sections up the height in one combination and under one axial load. Return the worst one's result.

    The base need not govern, since the section and its reinforcement may get smaller toward the top.
    The worst section is verified a second time, so that `w` records only its steps for the calculation sheet.
    The utilisation is infinite if the pier buckles, or lies outside the simplified method's scope.
    """
    _write_first_order(rules, actions, w)
    try:
        added = rules.added_moments(actions, w)
    except NoDesignMoment as error:
        return CombinationResult(np.inf, error.governs, str(error), 0.0, float(actions.load[0]))
    along, no_working = longitudinal_moments(reinforced, actions).tolist(), DiscardedWorking()
    utilisations = [
        _verify_section(rules, actions, level, added[level], along[level], no_working).utilisation
        for level in range(len(LEVELS))
    ]
    worst = int(np.argmax(utilisations))
    return _verify_section(rules, actions, worst, added[worst], along[worst], w)


def combination_utilisation(rules: SimplifiedMethod, combination: Combination, reinforced: Reinforced) -> float:
    """Return a combination's highest utilisation by a simplified method, in any section and under any axial load.

    The utilisation is that in bending across the deck or in biaxial bending, and is safe up to 1.
    The search for reinforcement needs only this number, so no steps are recorded for the calculation sheet.
    """
    return max(
        _verify_worst_section(rules, actions, reinforced, DiscardedWorking()).utilisation
        for actions in first_order_actions(rules.pier, combination)
    )


def verify_combination(
    rules: SimplifiedMethod, combination: Combination, reinforced: Reinforced
) -> tuple[CombinationResult, list[Step]]:
    """Verify a combination in bending across the deck and in biaxial bending, by a simplified second-order method.

    Each axial load that may act is tried, since compression adds second order but may also raise the resistance.
    Return the result with the highest utilisation, and its steps for the calculation sheet.
    """
    results_with_steps = []
    for actions in first_order_actions(rules.pier, combination):
        w = Working()
        results_with_steps.append((_verify_worst_section(rules, actions, reinforced, w), w.take()))
    return max(results_with_steps, key=lambda pair: pair[0].utilisation)
