"""The pier is stable as an unbraced cantilever, along the deck and across it (EN 1992-1-1 5.8.6).

The friction of a bearing may push a pier, but is not relied on to hold it up (EN 1337-1 6.2). Units are m and kN.
"""

from collections.abc import Callable, Iterator

import numpy as np

from pierlib.checks import screening
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.general import unbraced
from pierlib.general.combinations import LoadCombination, effective_creep, imperfections_along, initial_slope, movements
from pierlib.general.pier_model import AMPLIFIED, DESIGN, AxialLoad
from pierlib.general.states import PierState
from pierlib.pier.actions import load_amplification
from pierlib.pier.model import Pier

HELD_BY_DECK_NOTE = (
    "the pier is taken as held by the deck: something else must hold the deck, "
    "also against the force from this pier's geometric imperfection"
)
_PRECISION = 1.01  # of the load at which the pier loses its stability; the error is on the safe side
_HELD_GAIN = (2 / 0.7) ** 2  # on the buckling load, where the top is held


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify that the pier does not buckle: neither upright (EN 1992-1-1 5.8.6), nor where the deck has displaced it.

    A bearing may have very little friction, so friction is not relied on to hold the pier's top (EN 1337-1 6.2).
    The first finding compares axial loads in kN. Any further ones compare the deck's displacement, in m, with that at
    which the pier stops resisting it. Beyond that, the axial load would push the pier over.
    """
    # `along` and `across` are the largest factors on the axial load under which the pier is stable in each direction.
    # It is stable under a load if `imperfection_reserve`, the multiple of its imperfection that it bears, is 1 or more.
    along = across = _largest_load_factor(lambda factor: imperfection_reserve(reinforced, factor, is_across=False))
    # Only the smaller factor matters. So `across` is sought only if the pier buckles that way under the factor `along`.
    if may_buckle_across(reinforced) and along > 0 and imperfection_reserve(reinforced, along, is_across=True) < 1:
        across = _largest_load_factor(lambda factor: imperfection_reserve(reinforced, factor, is_across=True))
    return [cantilever_finding(reinforced, along, across), *verify_horizontal_resistance(reinforced)]


def may_buckle_across(reinforced: Reinforced) -> bool:
    """Return whether the check of stability must analyse buckling across the deck, as well as along it.

    That analysis is spared if a simplified method covers that direction, or if the pier is far stiffer that way.
    """
    return reinforced.analysis.sways_across and not screening.is_far_stiffer_across(reinforced.pier)


def imperfection_reserve(reinforced: Reinforced, load_factor: float, is_across: bool, up_to: float = 1.0) -> float:
    """Return the largest factor on the geometric imperfection with which the pier is still stable, with creep.

    This is how stability is tested under one axial load: a result of 1 or more means that the pier is stable.
    That load is `load_factor` times the amplified design load γRd·γO·Nd.
    The imperfection is along the deck or across it. To save time, it is raised no further than by the factor `up_to`.
    """
    amplified = reinforced.model.load(AMPLIFIED)
    load = AxialLoad(load_factor * amplified.top, load_factor * amplified.weight_factor)
    return 1 / unbraced.under_axial_load(reinforced.analysis, load, is_across, up_to).utilisation


def _largest_load_factor(reserve: Callable[[float], float]) -> float:
    """Return the largest factor on the axial load under which the pier is stable, which gives its buckling resistance.

    It is found by bisection, to 1 % on the safe side. `reserve(factor)` is 1 or more where the pier is stable.
    The first factor tried is 1, the load to be verified. So the precision of the search can never change the verdict.
    """
    stable, unstable, trial = 0.0, np.inf, 1.0
    while unstable > _PRECISION * stable and unstable > 0.01:
        if reserve(trial) >= 1:
            stable = trial
        else:
            unstable = trial
        if unstable == np.inf:
            trial = 3 * stable
        elif stable == 0:
            trial = unstable / 2
        else:
            trial = np.sqrt(stable * unstable)
    return float(stable)


def cantilever_finding(reinforced: Reinforced, factor_along: float, factor_across: float) -> Finding:
    """Return the finding on buckling: the amplified design load γRd·γO·Nd against the largest stable load, in kN.

    The two factors on that load are the largest with which the pier is stable, along the deck and across it.
    The smaller one decides, and the finding names its direction, so that the engineer knows which size to enlarge.
    """
    pier, model, actions = reinforced.pier, reinforced.model, reinforced.case.actions
    load = model.load(AMPLIFIED)
    resistance = load.top * min(factor_along, factor_across)
    fails_alike = factor_across == factor_along < 1
    is_across = factor_across < factor_along or (fails_alike and _is_weaker_across(pier))
    support = "with its top held" if pier.held_by_deck and not is_across else "as an unbraced cantilever"
    support += " across the deck" if is_across else ""

    w = reinforced.working(Np=actions.Np, Nd=actions.Nd, φ=actions.ageing.creep_coefficient)
    w.known |= {"N,max": pier.design_load_kN, "γRd·γO": load_amplification(pier)}
    w.add("NEd", "{γRd·γO}·{N,max}" if load_amplification(pier) > 1 else "{N,max}", load.top, "kN", "EN 1992-2 5.7")
    if reinforced.keeps_working:
        w.add("φef", "{φ}·{Np}/{Nd}", effective_creep(model, model.load(DESIGN)), "", "EN 1992-1-1 5.8.4")
    w.add("θ", "the geometric imperfection, with the foundation's factored tilt", initial_slope(model), "rad")
    w.add("NRd", "the largest load at the top under which the pier is stable", resistance, "kN", "general method")
    load_name = "amplified design load" if load_amplification(pier) > 1 else "design load"
    return Finding(
        name="stability",
        title="Stability",
        clause="EN 1992-1-1 5.8.6",
        demand=load.top,
        resistance=resistance,
        unit="kN",
        failing=f"the pier is not stable {support} under its {load_name} of {load.top:.0f} kN",
        remedy=_remedy(pier, is_across),
        method="general",
        notes=list(_notes(pier)),
        working=[Block(f"The pier {support}, with the concrete's strains times 1 + φef", w.take())],
    )


def _is_weaker_across(pier: Pier) -> bool:
    """Return whether the pier's uncracked buckling load is lower across the deck than along it.

    A pier that buckles even with no imperfection fails alike in the analyses of both directions.
    This comparison then tells whether to advise a larger width or a larger depth.
    It is False if a simplified method covers the direction across the deck, since this check then leaves that out.
    """
    geometry = pier.shape_at().geometry
    # A top that the deck holds shortens the buckling length along the deck from 2·L to 0.7·L: a gain of (2/0.7)².
    inertia_along = geometry.inertia * (_HELD_GAIN if pier.held_by_deck else 1.0)
    return not pier.uses_simplified_method and geometry.inertia_across < 0.999 * inertia_along


def _remedy(pier: Pier, is_across: bool = False) -> str:
    """Return the advice for a pier that no reinforcement makes stable: to stiffen it in the direction of buckling.

    Along the deck, holding the pier's top helps too, unless the deck holds it already.
    """
    if is_across:
        return "Enlarge its width"
    if pier.held_by_deck:
        return "Enlarge the section"
    return "Enlarge its depth, or fix it to a deck that an abutment holds (held_by_deck)"


def _notes(pier: Pier) -> Iterator[str]:
    """Yield a note for each support at the top that stability relies on, since the engineer must ensure it."""
    if pier.relieving_friction and not pier.held_by_deck:
        yield (
            f"WARNING: a friction of {pier.relieving_friction:g} is relied on to hold the pier up. EN 1337-1 6.2 "
            "allows none from four bearings or fewer, and a good bearing may have very little"
        )
    if pier.held_by_deck:
        yield HELD_BY_DECK_NOTE


def verify_horizontal_resistance(reinforced: Reinforced, clear_force_ratio: float = np.inf) -> Iterator[Finding]:
    """Verify in each combination that a pier on a sliding bearing still resists the deck's displacement.

    Otherwise its axial load would push it further over, and only friction would hold it up (EN 1337-1 6.2).
    The pier is pushed on until it fails. The search for reinforcement saves time by stopping sooner, once the pier
    resists with a reserve of `clear_force_ratio` times the axial load.
    """
    pier = reinforced.pier
    if pier.bearing == "sliding" and (pier.distance_m > 0 or pier.extra_displacement_m > 0):
        for combination in (reinforced.without_wind, *reinforced.analysed_combinations):
            if combination.given_moment is None:  # A given moment replaces the deck's displacement.
                yield from _verify_displaced(reinforced, combination, clear_force_ratio)


def _end_of_resistance(state: PierState, min_force: float) -> float | None:
    """Return the largest displacement, in m, at which the pier still resists with at least `min_force` kN.

    A negative force means that the axial load pushes the pier further over, and the bearing must hold it back.
    So `min_force` is zero, or minus any friction that the user relies on, and the result is the limit of stability.
    It is interpolated on the force-displacement curve that goes on from `state`, the pier at its design displacement.
    It is zero if the force is too low all along that curve, and None if it is still large enough at the curve's end.
    """
    u, spare_force = state.further_path[:, 0], state.further_path[:, 1] - min_force
    resisting = np.flatnonzero(spare_force >= 0)
    if not len(resisting):
        return 0.0
    last = resisting[-1]
    if last == len(u) - 1:
        return None
    return float(u[last] + (u[last + 1] - u[last]) * spare_force[last] / (spare_force[last] - spare_force[last + 1]))


def _verify_displaced(
    reinforced: Reinforced, combination: LoadCombination, clear_force_ratio: float
) -> Iterator[Finding]:
    """Yield findings that compare the top's design displacement with that at which the pier loses its resistance, in m.

    Beyond the latter, the pier would slide on under its own axial load, with only friction to hold it (EN 1337-1 6.2).
    The deck's whole displacement is taken: scenario B (any long-term displacement with creep, then the short-term one).
    There is no finding where a section fails first, since the check of the displacement covers that.
    """
    pier, model, load = reinforced.pier, reinforced.model, combination.heavy
    *_, movement = movements(model, combination).values()
    # The resistance must not fall below zero, unless the user chooses to rely on some friction, and is warned of it.
    min_force = -pier.relieving_friction * load.top
    is_without_wind = not combination.is_given
    if is_without_wind and screening.resists_in_plane(reinforced, min_force):
        return  # The analysis of bending along the deck, which has no wind, has already shown enough resistance.
    # The push goes on past the design displacement until the pier fails, or resists with `last_force`.
    # That is a reserve of `clear_force_ratio` times the axial load, at which a search may stop to save time.
    last_force = min_force + clear_force_ratio * abs(load.top) if clear_force_ratio < np.inf else np.inf
    imperfections = imperfections_along(pier, model.tilt)
    for state in reinforced.analysis.displaced(load, movement, imperfections, further_force=last_force):
        limit = _end_of_resistance(state, min_force) if state.is_reached else None
        if limit is None:  # A section fails first, or the pier still resists where the push ends.
            continue
        w = reinforced.working()
        w.add("u", "the top's largest displacement, at the design load", state.u, "m", "scenario B")
        w.add("H", "the pier's horizontal resistance there", state.force, "kN", "general method")
        if limit:  # Zero means that the resistance is already lost at the design displacement, and the check fails.
            w.add("u0", "the displacement at which that resistance is lost", limit, "m", "general method")
        in_combination = f", in {combination.name}" if combination.is_given else ""
        yield Finding(
            name="stability",
            title="Stability",
            clause="EN 1337-1 6.2",
            demand=state.u,
            resistance=limit,
            unit="m",
            failing=(
                f"at the deck's displacement{in_combination}, the pier has no horizontal resistance left, "
                "and only friction holds it up"
            ),
            remedy=_remedy(pier),
            method="general",
            scenario="B",
            working=[Block(f"Horizontal resistance at the deck's displacement{in_combination}", w.take())],
        )
