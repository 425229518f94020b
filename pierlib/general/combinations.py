"""A pier's combinations at the ultimate limit state: what acts together in each. Units are m, kN and rad."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.pier_model import DESIGN, PERMANENT, AxialLoad, PierModel, load_between
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import bearing
from pierlib.pier.actions import WEIGHT_SHARE, load_amplification
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier

_FULLY_CRACKED = 0.98  # of fctm; from this bending stress on, no tension stiffening is left
WITHOUT_WIND = "without wind"
MIN_IMPERFECTION = 1e-4  # rad; a perfectly upright pier would seem to be stable under any load


class LoadCombination(NamedTuple):
    """The loads that act together at the ultimate limit state. They carry their partial factors, but not γRd·γO.

    The axial load may lie anywhere between `light` and `heavy`.
    """

    name: str
    light: AxialLoad
    heavy: AxialLoad
    horizontal: HorizontalLoads
    guide_friction: float = 0.0  # kN along the deck, from the transverse force on the bearing's guides
    temperature_share: float = 1.0  # of the deck's thermal strain
    permanent_moment: float = 0.0  # across the deck; it causes creep
    given_moment: float | None = None  # along the deck at the base, in place of the one that the deck causes
    is_given: bool = True  # False for the combination without wind, which every pier has

    def load(self, pier: Pier, place: float) -> AxialLoad:
        """Return the combination's axial load (kN at the top, and a factor on the weight) at a place from 0 to 2.

        Any load in this range may be the worst for the pier, so the checks try several places.
        Place 0 (PERMANENT) is the light load, 1 (DESIGN) the heavy load, and 2 (AMPLIFIED) the heavy load times γRd·γO.
        The load is linear in between. An uplift is worse with γRd·γO and the lighter weight, so place 0 gives it both.
        """
        light = self.light
        if light.top < 0 and place == PERMANENT:
            light = light._replace(top=load_amplification(pier) * light.top)
        return load_between(light, self.heavy, place, load_amplification(pier))

    @property
    def design_loads(self) -> dict[str, AxialLoad]:
        """Return the heaviest and the lightest axial load of the combination by name, without γRd·γO.

        The shear and the foundation's loads are found under both, since either may be the worse.
        """
        return {"heavy": self.heavy, "light": self.light}


class Imperfection(NamedTuple):
    """A pier's initial slopes across and along the deck, in rad, from its imperfection θi and its foundation's tilt."""

    across: float
    along: float
    tilt_offset: float = 0.0  # m; how far a tilt of the foundation has moved the top against the push


class Movement(NamedTuple):
    """The displacement that the deck imposes on a pier's top, and the loads that act meanwhile, with all factors."""

    long_term: float
    short_term: float
    g: float  # the pier's creep: the long-term stage multiplies each curvature by 1 + g
    friction: float  # infinite for a bearing that never slides
    guide: float = 0.0  # the force that the pier must resist beside μ·N, as the bearing slides
    horizontal: HorizontalLoads = HorizontalLoads()
    permanent_moment: float = 0.0  # across the deck; it causes creep
    is_stepwise: bool = False  # the long-term part is followed in steps of time, and not by the factor 1 + g


def without_wind(model: PierModel) -> LoadCombination:
    """Return the combination that every pier has: its axial load, the deck's displacement, and any force along it.

    It ensures that a pier is checked for displacement and stability even if the user gives no combination.
    A transverse force causes friction in the bearing's guides, which the pier must resist as the bearing slides.
    If the transverse loads are given one by one (`live_loads`), or are verified by a simplified method, no other
    combination brings that friction. This combination then takes its largest value.
    """
    pier = model.pier
    takes_guide_friction = pier.live_loads or pier.uses_simplified_method
    guides = bearing.guide_friction(pier, pier.largest_transverse_force) if takes_guide_friction else 0.0
    horizontal = HorizontalLoads(force_along=abs(pier.longitudinal_force_kN))
    return LoadCombination(WITHOUT_WIND, model.load(PERMANENT), model.load(DESIGN), horizontal, guides, is_given=False)


def moments_across(horizontal: HorizontalLoads, height: float) -> np.ndarray:
    """Return the first-order moments across the deck, in kNm, at 21 equally spaced levels from the base to the top.

    The largest moment need not be at the base, because the moment at the top may oppose the horizontal force.
    """
    arm = np.linspace(height, 0.0, 21)
    return horizontal.moment_across + arm * (horizontal.force_across + horizontal.wind_across * arm / 2)


def first_order_moments(horizontal: HorizontalLoads, height: float) -> tuple[float, float]:
    """Return the largest first-order moments that horizontal loads cause in a cantilever, across and along the deck.

    They are in kNm. Across the deck the largest may lie above the base, if the moment at the top opposes the force.
    They give M0Ed for the effective creep ratio, and show how far the loads alone crack the concrete.
    """
    across = float(np.abs(moments_across(horizontal, height)).max()) if any(horizontal.across) else 0.0
    return across, height * (horizontal.force_along + horizontal.wind_along * height / 2)


def load_combination(model: PierModel, given: Combination, number: int) -> LoadCombination:
    """Return a combination that the user gave, as loads for the general method. `number` gives it a default name.

    Loads across the deck may act in either sense, so they are reversed if need be, to give a positive base moment.
    A force along the deck adds to the pier's own. It acts with the deck's push, as does the wind along the deck.
    A moment along the deck is no load: it is the base's whole moment, and replaces the deck's displacement and force.
    Unless the user states the permanent moment, which causes creep, the whole moment at the top is taken as permanent.
    """
    pier, no_wind = model.pier, without_wind(model)
    light, heavy = no_wind.light, no_wind.heavy  # the axial load may lie anywhere from the permanent to the design load
    if (top_load := given.concurrent_load_kN) is not None:
        # The user gave the one load at the top that acts in this combination, so only the weight's factor still varies.
        light, heavy = light._replace(top=top_load), heavy._replace(top=top_load)
    across = given.transverse_force_kN or 0.0, given.transverse_moment_kNm or 0.0, given.transverse_wind_kN_m or 0.0
    horizontal = HorizontalLoads(*across)
    if moments_across(horizontal, pier.height_m)[0] < 0:
        horizontal = horizontal.times(-1)
    permanent = abs(horizontal.moment_across) if given.permanent_moment_kNm is None else given.permanent_moment_kNm
    return LoadCombination(
        name=given.name or f"combination {number}",
        light=light,
        heavy=heavy,
        horizontal=horizontal._replace(
            force_along=no_wind.horizontal.force_along + abs(given.longitudinal_force_kN or 0.0),
            wind_along=abs(given.longitudinal_wind_kN_m or 0.0),
        ),
        guide_friction=bearing.guide_friction(pier, horizontal.force_across),
        temperature_share=1.0 if given.temperature_share is None else given.temperature_share,
        permanent_moment=-permanent if horizontal.moment_across < 0 else permanent,
        given_moment=None if given.longitudinal_moment_kNm is None else abs(given.longitudinal_moment_kNm),
    )


def given_combinations(model: PierModel) -> list[LoadCombination]:
    """Return the load combinations that the user gave for this pier, in their order, as loads for the general method.

    The pier must be verified in each. The combination without wind, which every pier also has, is not among them.
    """
    return [load_combination(model, given, n) for n, given in enumerate(model.pier.transverse_combinations, 1)]


def along_the_deck_alone(combination: LoadCombination) -> LoadCombination:
    """Return a combination without its loads across the deck.

    A simplified method verifies those loads itself, and leaves only this part to the general method.
    """
    horizontal = combination.horizontal._replace(force_across=0.0, moment_across=0.0, wind_across=0.0)
    return combination._replace(horizontal=horizontal, permanent_moment=0.0)


def movements(model: PierModel, combination: LoadCombination, is_amplified: bool = False) -> dict[str, Movement]:
    """Return the displacements, in m, that the deck imposes on the pier in a combination, with the loads that act too.

    The pier must withstand each scenario (history of displacement), and the keys are their names.
    "A" has the short-term displacement alone. "B" has a long-term displacement with creep, and then the short-term one.
    There is no "B" if the deck has no long-term displacement.
    `is_amplified` applies the global safety factor γRd·γO (EN 1992-2 5.7) to displacements and horizontal loads.
    """
    pier, actions = model.pier, model.case.actions
    on_displacements, on_forces = (pier.resistance_factor, load_amplification(pier)) if is_amplified else (1.0, 1.0)
    # Only the combination's share of the thermal displacement acts. The user's extra displacement, such as the deck's
    # sway on its fixed pier, acts in full.
    thermal = actions.u_short_term - pier.extra_displacement_m
    thermal_left_out = (1 - combination.temperature_share) * thermal
    # A pier is safe if its bearing slides first, or if it withstands the displacement. A force along the deck counts
    # once in each test: here it adds to the friction μ·N, and in `horizontal` its deflection adds to the displacement.
    force_beside_friction = combination.guide_friction + combination.horizontal.force_along
    short_term = Movement(
        long_term=0.0,
        short_term=on_displacements * (actions.u_short_term - thermal_left_out),
        g=actions.g,  # the pier's creep multiplies each long-term curvature by 1 + g
        friction=actions.friction,
        guide=on_forces * force_beside_friction,
        horizontal=combination.horizontal.times(on_forces),
        permanent_moment=combination.permanent_moment,
    )
    if not actions.u_long_term:
        return {"A": short_term}
    return {"A": short_term, "B": short_term._replace(long_term=on_displacements * actions.u_long_term)}


def _with_tilt_against(pier: Pier, imperfection: Imperfection, tilt: float) -> list[Imperfection]:
    """Return the extra case to try, in which a foundation's `tilt`, in rad, has moved the top against the deck's push.

    The deck must bring the top back, so such a tilt adds to the displacement that the pier must withstand.
    The result is a list of `imperfection` with that offset. It is empty if there is no tilt.
    It is also empty for a pier that is the fixed point, which takes the deck along as it tilts and is not bent back.
    """
    return [imperfection._replace(tilt_offset=tilt * pier.height_m)] if tilt and not pier.is_fixed_point else []


def imperfections_along(pier: Pier, tilt: float) -> list[Imperfection]:
    """Return the initial slopes to try, in rad, with the imperfection θi along the deck and in the sense of its push.

    The foundation's `tilt`, in rad, may have either sense, and each does its own harm, so each is a case.
    With the push, it lowers the force that the pier resists. Against the push, it adds to the displacement.
    """
    return [Imperfection(0.0, pier.lean + tilt), *_with_tilt_against(pier, Imperfection(0.0, pier.lean), tilt)]


def imperfections_against_push(pier: Pier, tilt: float) -> list[Imperfection]:
    """Return the initial slopes to try, in rad, with the imperfection θi along the deck and against the deck's push.

    The pier then bends much the same, but resists with a larger force, which matters to its bearing and foundation.
    The first case is θi (`pier.lean`) alone, since the foundation may not tilt at all.
    The second adds the foundation's `tilt`, in rad, against the push too, so that the deck must bring the top back.
    It is left out if there is no tilt, or if the pier is the deck's fixed point and so takes the deck along.
    """
    if not pier.lean + tilt:  # an upright pier has nothing to reverse
        return []
    untilted = Imperfection(across=0.0, along=-pier.lean)
    tilted = Imperfection(across=0.0, along=-pier.lean - tilt)
    return [untilted, *_with_tilt_against(pier, tilted, tilt)]


def imperfections_across(pier: Pier, tilt: float, horizontal: HorizontalLoads) -> list[Imperfection]:
    """Return the initial slopes to try, in rad, with the imperfection θi across the deck (EN 1992-1-1 5.8.9(2)).

    θi (`pier.lean`) does harm where it adds to the loads' bending, so it is tried in each sense of that bending.
    The foundation's `tilt`, in rad, gives two cases. Across the deck, it adds to θi.
    Against the deck's push, it adds to the displacement. A tilt with the push is left to `imperfections_along`.
    """
    # The loads are signed so that their moment at the base is positive.
    # A negative force or moment at the top thus opposes the other loads, and may bend the upper part the other way.
    senses = (1, -1) if horizontal.moment_across < 0 or horizontal.force_across < 0 else (1,)
    imperfections = []
    for sense in senses:
        # This first case also tests an unbraced pier's stability, and a perfectly upright pier would never buckle.
        imperfections.append(Imperfection(across=sense * max(pier.lean + tilt, MIN_IMPERFECTION), along=0.0))
        imperfections += _with_tilt_against(pier, Imperfection(across=sense * pier.lean, along=0.0), tilt)
    return imperfections


def remaining_tension_stiffening(model: PierModel, horizontal: HorizontalLoads) -> float:
    """Return the share of the tension stiffening that may be relied on, after these design loads have acted repeatedly.

    Tension stiffening helps a pier against a force, but repeated loads crack the concrete. By pierlib's own rule, the
    share falls linearly from 1 to 0 as the loads' own bending stress at the base rises to fctm.
    So a very small load changes almost nothing. The last 2 %, from 0.98·fctm (_FULLY_CRACKED) on, is taken as none.
    """
    case, shaft, height = model.case, model.shaft, model.pier.height_m
    if not (any(horizontal) and case.material.stiffening()):
        return 1.0
    across, along = first_order_moments(horizontal, height)
    geometry = case.base.geometry
    stress = across * shaft.width / (2 * geometry.inertia_across) + along * shaft.depth / (2 * geometry.inertia)
    fctm = KPA_PER_MPA * case.material.properties.fctm_MPa
    return 1 - stress / fctm if stress < _FULLY_CRACKED * fctm else 0.0


def initial_slope(model: PierModel) -> float:
    """Return the pier's initial slope, in rad: its geometric imperfection θi plus its foundation's factored tilt.

    The slope is never quite zero, because a perfectly upright pier would seem to be stable under any load.
    """
    return max(model.pier.lean + model.tilt, MIN_IMPERFECTION)


def effective_creep(
    model: PierModel,
    load: AxialLoad,
    horizontal: HorizontalLoads = HorizontalLoads(),  # noqa: B008
    permanent_moment: float = 0.0,
    is_inclined_across: bool = False,
) -> float:
    """Return the effective creep ratio φef = φ·M0Eqp/M0Ed (EN 1992-1-1 5.8.4), which is at most φ.

    Only the permanent part of the moment causes creep, so the analysis of an unbraced pier takes φef in place of φ.
    M0Ed comes from `load` on the inclined pier, and from `horizontal`.
    Those must be design loads without γRd·γO, because that factor raises the actions and does not lessen the creep.
    M0Eqp comes from their permanent parts, and from the `permanent_moment` across the deck, in kNm.
    """
    pier, actions, height = model.pier, model.case.actions, model.pier.height_m
    top_offset, shaft = initial_slope(model) * height, model.shaft
    # WEIGHT_SHARE (0.36) of the pier's weight, placed at the top, has the second-order effect of all of it.
    design_axial = max(load.top + load.weight_factor * WEIGHT_SHARE * actions.weight, 0.0)
    permanent_axial = actions.Np  # it already holds that share of the weight
    # The permanent force is a part of the force along the deck, so a case without that force has neither.
    permanent_along = abs(pier.permanent_force_kN) * height if horizontal.force_along else 0.0

    def relative_moment(axial: float, across: float, along: float) -> float:
        """Return one measure, in kN, of the moments in both directions, so that M0Eqp and M0Ed can be compared.

        The `axial` load, in kN, adds its moment on the inclined pier to the moments `across` and `along`, in kNm.
        Each moment is divided by the section's size in its direction, and the two directions are added as vectors.
        """
        across, along = (
            (across + top_offset * axial, along) if is_inclined_across else (across, along + top_offset * axial)
        )
        return math.hypot(across / shaft.width, along / shaft.depth)

    M0Eqp = relative_moment(permanent_axial, abs(permanent_moment), permanent_along)
    M0Ed = relative_moment(design_axial, *first_order_moments(horizontal, height))
    return actions.ageing.creep_coefficient * (M0Eqp / M0Ed if M0Eqp < M0Ed else 1.0)
