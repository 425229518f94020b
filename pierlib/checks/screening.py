"""Rules that show from a cheap analysis, or from the pier's shape, that a costly analysis cannot govern.

They are pierlib's own rules. A verdict relies on them, so each keeps a margin, which the constants below state.
"""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.reinforced import Reinforced
from pierlib.general.combinations import initial_slope
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.general.pier_model import AMPLIFIED
from pierlib.general.shortcuts import QUICK_MARGIN
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import foundation
from pierlib.pier.model import Pier

# A test holds these three values against the whole analysis in three dimensions.
_SAFE_UTILISATION = 0.9  # by displacement, of a pier with no imperfection across the deck
_CORNER_EFFECT = 3.0  # the loss of displacement at failure, for each unit of (eccentricity across the deck)/width
_SAFE_SLIDING_UTILISATION = 0.97  # The third dimension hardly changes the force at which the bearing slides.

_STOCKY_LOAD_RATIO = 0.1  # of the uncracked buckling load across the deck
_CLEAR_FORCE_RATIO = 0.002  # of the axial load


@cached_on_object
def safe_plane_utilisation(reinforced: Reinforced) -> float:
    """Return the utilisation by displacement, in the deck's plane, below which a pier passes in three dimensions too.

    This rule is pierlib's own, and spares the costly analysis in three dimensions where there is no wind.
    It holds only for a standard shape that is stocky across the deck, has a rigid base that way, and has no force along
    the deck. An imperfection across the deck then only loads one corner a little more.
    That takes a small part off the displacement at failure. The part grows with the eccentricity over the width.
    Zero means that there is no such limit, so that the analysis in three dimensions is always needed.
    """
    pier, model = reinforced.pier, reinforced.model
    if pier.is_polygon or pier.longitudinal_force_kN or foundation.stiffness(pier, across=True) < np.inf:
        return 0.0
    inertia = min(pier.shape_at(level).geometry.inertia_across for level in (0.0, 1.0))
    buckling_load = np.pi**2 * KPA_PER_MPA * pier.material.Ec * inertia / (2 * pier.height_m) ** 2
    load = model.load(AMPLIFIED)
    if load.top + load.weight_factor * model.weight[0] > _STOCKY_LOAD_RATIO * buckling_load:
        return 0.0
    # Let the foundation's tilt move the top by e. Across the deck, that costs the share _CORNER_EFFECT·e/width of the
    # displacement at failure. Against the push, it adds the share e/u to the deck's factored displacement u.
    # The plane analysis has tried the latter, so the tilt is covered if that share is the larger.
    actions, width = model.case.actions, model.shaft.width
    is_tilt_covered = (
        not pier.is_fixed_point  # The deck follows such a pier, so no tilt against the push was tried.
        and _CORNER_EFFECT * pier.resistance_factor * (actions.u_long_term + actions.u_short_term) < width
    )
    slope = pier.lean if is_tilt_covered else initial_slope(model)
    limit = _SAFE_UTILISATION / (1 + _CORNER_EFFECT * slope * pier.height_m / width)
    # A quick analysis stops at QUICK_MARGIN times the deck's displacement, so it never shows a utilisation under
    # 1/QUICK_MARGIN. A limit is of use only if it lies clearly, by 1 %, above that.
    return limit if limit > 1.01 / QUICK_MARGIN else 0.0


def scenarios_near_failure(reinforced: Reinforced) -> dict[str, ScenarioResult]:
    """Return by name the plane results of those scenarios that must be analysed again in three dimensions.

    A scenario is one history of the deck's displacement and the axial load.
    To save time, it is left out if its reserve covers what an imperfection across the deck could take away.
    That reserve may be one of displacement, or of force to make the bearing slide. The margins are pierlib's own.
    """
    # The limit is zero for a pier that the plane analysis cannot vouch for, such as one that is slender across the
    # deck. Neither reserve is trusted then, so every scenario is kept.
    limit = safe_plane_utilisation(reinforced)
    return {
        name: result
        for name, result in reinforced.scenarios.items()
        if not (limit and (result.displacement <= limit or result.sliding <= _SAFE_SLIDING_UTILISATION))
    }


def is_far_stiffer_across(pier: Pier) -> bool:
    """Return whether a pier that is stable along the deck is sure to be stable across it, which spares an analysis.

    By pierlib's own rule, that holds if it has over twice the inertia across the deck, at its base and at its top.
    Nothing may favour the direction along the deck: no support at the top, and no foundation spring across the deck.
    A polygon may be unsymmetric, so it is always analysed.
    """
    if (
        pier.is_polygon
        or pier.held_by_deck
        or pier.relieving_friction
        or foundation.stiffness(pier, across=True) < np.inf
    ):
        return False
    ends = (pier.shape_at(level).geometry for level in (0.0, 1.0))
    return all(geometry.inertia_across > 2 * geometry.inertia for geometry in ends)


def resists_in_plane(reinforced: Reinforced, min_force: float) -> bool:
    """Return whether the plane analysis (of bending along the deck) already shows a resistance over `min_force` kN.

    `min_force` is the lowest horizontal resistance allowed: zero, or minus any friction that may hold the pier up.
    If it is shown, the check of stability is spared an analysis of the displaced pier in three dimensions.
    The plane analysis pushes past the design displacement of scenario B (long-term with creep, then short-term),
    under an axial load that is no smaller. A pier that clearly resists at the end resists at that displacement too.
    A polygon may be unsymmetric, so it is never spared.
    """
    scenarios = reinforced.scenarios
    # "B" is under the design load. A quick trial may have skipped it, and has it under that load times γRd·γO only.
    result = scenarios.get("B") or scenarios["B_factored"]
    has_clear_force = result.H_uls > min_force + _CLEAR_FORCE_RATIO * result.load
    return not reinforced.pier.is_polygon and result.displacement < 1 and has_clear_force
