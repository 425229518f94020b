"""A pier's combinations at the ultimate limit state: what acts together in each. Units are m, kN and rad."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.general.analysis import DESIGN, PERMANENT, Load, PierModel, load_between
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import bearing
from pierlib.pier.actions import WEIGHT_SHARE, strength_factor
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier

_NEARLY_ALL = 0.98  # less tension than what is then left is taken as none
WITHOUT_WIND = "without wind"
MIN_IMPERFECTION = 1e-4  # a perfectly upright pier would seem to stand at any load


class LoadCombination(NamedTuple):
    """The loads carry their partial factors, but not γRd·γO. The axial load lies between `light` and `heavy`."""

    name: str
    light: Load
    heavy: Load
    horizontal: HorizontalLoads
    guide_friction: float = 0.0
    temperature_share: float = 1.0
    permanent_moment: float = 0.0  # across the deck; it causes creep
    given_moment: float | None = None  # along the deck at the base, in place of the one that the deck causes
    is_given: bool = True  # False for the combination without wind, which every pier has

    def load(self, pier: Pier, place: float) -> Load:
        """The axial load at a place on the scale from PERMANENT through DESIGN to FACTORED.

        A tension is worse with γRd·γO and with the lighter weight, so the light end takes both.
        """
        light = self.light
        if light.top < 0 and place == PERMANENT:
            light = light._replace(top=strength_factor(pier) * light.top)
        return load_between(light, self.heavy, place, strength_factor(pier))

    @property
    def design_loads(self) -> dict[str, Load]:
        """The two ends of the range of axial load, without γRd·γO."""
        return {"heavy": self.heavy, "light": self.light}


class Imperfection(NamedTuple):
    """The pier's initial slopes. `tilted` is how far a tilt of the foundation has carried its top against the push."""

    across: float
    along: float
    tilted: float = 0.0


class Movement(NamedTuple):
    """What the deck does to a pier's top, and the loads that act meanwhile. Each value has all its factors."""

    long_term: float
    short_term: float
    g: float  # the pier's creep under the slow part
    friction: float  # infinite for a bearing that never slides
    guide: float = 0.0  # what the pier meets as the bearing slides, beside μ·N
    horizontal: HorizontalLoads = HorizontalLoads()
    permanent_moment: float = 0.0
    is_stepwise: bool = False  # the slow part is followed in steps of time, and not by the factor 1 + g


def without_wind(model: PierModel) -> LoadCombination:
    """The pier's axial load, the deck's whole displacement, and any force along the deck.

    It takes the guides' largest friction too, unless a combination in three dimensions brings that.
    """
    pier = model.pier
    is_elsewhere = pier.live_loads or pier.uses_simplified_method
    guides = bearing.guide_friction(pier, pier.largest_transverse_force) if is_elsewhere else 0.0
    horizontal = HorizontalLoads(force_along=abs(pier.longitudinal_force_kN))
    return LoadCombination(WITHOUT_WIND, model.load(PERMANENT), model.load(DESIGN), horizontal, guides, is_given=False)


def moments_across(horizontal: HorizontalLoads, height: float) -> np.ndarray:
    """The first-order moments across the deck at 21 levels, from the base up."""
    arm = np.linspace(height, 0.0, 21)
    return horizontal.moment_across + arm * (horizontal.force_across + horizontal.wind_across * arm / 2)


def first_order_moments(horizontal: HorizontalLoads, height: float) -> tuple[float, float]:
    """The largest first-order moments of the loads, across the deck and along it."""
    across = float(np.abs(moments_across(horizontal, height)).max()) if any(horizontal.across) else 0.0
    return across, height * (horizontal.force_along + horizontal.wind_along * height / 2)


def load_combination(model: PierModel, given: Combination, number: int) -> LoadCombination:
    """Loads across the deck may act in either sense, so they are turned to give a positive moment at the base."""
    pier, calm, concurrent = model.pier, without_wind(model), given.concurrent_load_kN
    across = given.transverse_force_kN or 0.0, given.transverse_moment_kNm or 0.0, given.transverse_wind_kN_m or 0.0
    horizontal = HorizontalLoads(*across)
    if moments_across(horizontal, pier.height_m)[0] < 0:
        horizontal = horizontal.times(-1)
    lasting = abs(horizontal.moment_across) if given.permanent_moment_kNm is None else given.permanent_moment_kNm
    return LoadCombination(
        name=given.name or f"combination {number}",
        light=calm.light if concurrent is None else calm.light._replace(top=concurrent),
        heavy=calm.heavy if concurrent is None else calm.heavy._replace(top=concurrent),
        horizontal=horizontal._replace(
            force_along=calm.horizontal.force_along + abs(given.longitudinal_force_kN or 0.0),
            wind_along=abs(given.longitudinal_wind_kN_m or 0.0),
        ),
        guide_friction=bearing.guide_friction(pier, horizontal.force_across),
        temperature_share=1.0 if given.temperature_share is None else given.temperature_share,
        permanent_moment=-lasting if horizontal.moment_across < 0 else lasting,
        given_moment=None if given.longitudinal_moment_kNm is None else abs(given.longitudinal_moment_kNm),
    )


def given_combinations(model: PierModel) -> list[LoadCombination]:
    """Those of the pier's own columns, in their order."""
    return [load_combination(model, given, n) for n, given in enumerate(model.pier.transverse_combinations, 1)]


def along_the_deck_alone(combination: LoadCombination) -> LoadCombination:
    """The part of a combination that a simplified method leaves to the general one."""
    horizontal = combination.horizontal._replace(force_across=0.0, moment_across=0.0, wind_across=0.0)
    return combination._replace(horizontal=horizontal, permanent_moment=0.0)


def movements(model: PierModel, combination: LoadCombination, is_raised: bool = False) -> dict[str, Movement]:
    """Scenario A, and scenario B if any of the displacement is slow. `is_raised` adds γRd·γO (EN 1992-2 5.7)."""
    pier, actions = model.pier, model.case.actions
    on_displacements, on_forces = (pier.resistance_factor, strength_factor(pier)) if is_raised else (1.0, 1.0)
    left_out = (1 - combination.temperature_share) * (actions.u_short_term - pier.extra_displacement_m)
    short_term = Movement(
        long_term=0.0,
        short_term=on_displacements * (actions.u_short_term - left_out),
        g=actions.g,
        friction=actions.friction,
        guide=on_forces * (combination.guide_friction + combination.horizontal.force_along),
        horizontal=combination.horizontal.times(on_forces),
        permanent_moment=combination.permanent_moment,
    )
    return (
        {"A": short_term, "B": short_term._replace(long_term=on_displacements * actions.u_long_term)}
        if actions.u_long_term
        else {"A": short_term}
    )


def _with_tilt_against(pier: Pier, imperfection: Imperfection, tilt: float) -> list[Imperfection]:
    """A pier that is the fixed point takes the deck along as it tilts, and is not bent back."""
    return [imperfection._replace(tilted=tilt * pier.height_m)] if tilt and not pier.is_fixed_point else []


def imperfections_along(pier: Pier, tilt: float) -> list[Imperfection]:
    """The imperfection in the sense of the push. The foundation's tilt is with the push, and then against it."""
    return [Imperfection(0.0, pier.lean + tilt), *_with_tilt_against(pier, Imperfection(0.0, pier.lean), tilt)]


def imperfections_against_push(pier: Pier, tilt: float) -> list[Imperfection]:
    """The imperfection against the push. The pier then bends much the same, but pushes back harder."""
    if not pier.lean + tilt:
        return []
    return [Imperfection(0.0, -pier.lean), *_with_tilt_against(pier, Imperfection(0.0, -pier.lean - tilt), tilt)]


def imperfections_across(pier: Pier, tilt: float, horizontal: HorizontalLoads) -> list[Imperfection]:
    """The imperfection across the deck, in each sense in which the loads bend the pier (EN 1992-1-1 5.8.9(2))."""
    senses = (1, -1) if horizontal.moment_across < 0 or horizontal.force_across < 0 else (1,)
    return [
        imperfection
        for sense in senses
        for imperfection in (
            Imperfection(sense * max(pier.lean + tilt, MIN_IMPERFECTION), 0.0),
            *_with_tilt_against(pier, Imperfection(sense * pier.lean, 0.0), tilt),
        )
    ]


def tension_that_is_left(model: PierModel, horizontal: HorizontalLoads) -> float:
    """The share of the tension stiffening that may be relied on, once these design loads have acted again and again.

    Tension stiffening helps a pier against a force. It is taken as lost where the loads' own bending stress at the base
    reaches fctm, and as falling linearly until then. So a very small load changes nothing.
    """
    case, shaft, height = model.case, model.shaft, model.pier.height_m
    if not (any(horizontal) and case.material.stiffening()):
        return 1.0
    across, along = first_order_moments(horizontal, height)
    geometry = case.base.geometry
    stress = across * shaft.width / (2 * geometry.inertia_across) + along * shaft.depth / (2 * geometry.inertia)
    strength = KPA_PER_MPA * case.material.properties.fctm_MPa
    return 1 - stress / strength if stress < _NEARLY_ALL * strength else 0.0


def slope_of(model: PierModel) -> float:
    """The imperfection and the foundation's factored tilt together."""
    return max(model.pier.lean + model.tilt, MIN_IMPERFECTION)


def effective_creep(
    model: PierModel,
    load: Load,
    horizontal: HorizontalLoads = HorizontalLoads(),  # noqa: B008
    permanent_moment: float = 0.0,
    leans_across: bool = False,
) -> float:
    """φef = φ·M0Eqp/M0Ed (EN 1992-1-1 5.8.4). The imperfection, the permanent force and `lasting_moment` last.

    The loads are those of the design combination: γRd·γO raises the actions, and does not lessen the creep.
    Each moment is taken over the section's size in its direction, and the two directions are added as vectors.
    With no horizontal load this is φ·Np/Nd, where each load has its share of the weight.
    """
    pier, actions, height = model.pier, model.case.actions, model.pier.height_m
    lever, shaft = slope_of(model) * height, model.shaft
    on_lean = max(load.top + load.weight_factor * WEIGHT_SHARE * actions.weight, 0.0)
    permanent_along = abs(pier.permanent_force_kN) * height if horizontal.force_along else 0.0

    def size(axial: float, across: float, along: float) -> float:
        across, along = (across + lever * axial, along) if leans_across else (across, along + lever * axial)
        return math.hypot(across / shaft.width, along / shaft.depth)

    lasting = size(actions.Np, abs(permanent_moment), permanent_along)
    whole = size(on_lean, *first_order_moments(horizontal, height))
    return actions.ageing.creep_coefficient * (lasting / whole if lasting < whole else 1.0)
