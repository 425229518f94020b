"""A viaduct designed whole: its results, and what a calculation sheet needs beside them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from pierlib.bridge import abutments, braking_movement, cost, settlement, travel
from pierlib.bridge.balance import MAX_SWAY, Demand
from pierlib.bridge.braking import braking_notes, braking_on
from pierlib.bridge.deck import strain_notes
from pierlib.bridge.iteration import MAX_ROUNDS, Iteration
from pierlib.bridge.model import NOTHING_FIXED, Viaduct
from pierlib.bridge.results import PierResult, SupportResult, ViaductDesign
from pierlib.bridge.stiffness import ProvidedReinforcement
from pierlib.bridge.working import deck_working
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block
from pierlib.errors import InputError
from pierlib.pier import bearing
from pierlib.pier.actions import GAMMA_G
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.advice import what_would_help
from pierlib.sizing.design import design_pier
from pierlib.sizing.parallel import each
from pierlib.sizing.results import Design
from pierlib.sizing.verdict import rating_of

Progress = Callable[[int, int], None]  # told how many are done, and of how many so far as is known
_UNLIKE = 2.0  # a stiffness given that is so many times the analysis's, or so many times less, gets a note
_HELD_NOTE = "it is taken as held by the deck"  # a lone pier's caution, which the viaduct's own checks answer


@dataclass(frozen=True)
class Solution:
    """`viaduct` is the one designed: with the optimum's choice in place, if one was sought and found."""

    viaduct: Viaduct
    result: ViaductDesign
    piers: dict[str, Pier]  # by name, as designed: `design` of each gives its result again
    designs: dict[str, Design]  # of those piers
    working: list[Block]  # of the deck
    findings: list[Finding]  # the checks of the viaduct as a whole, with their working


class _Designer:
    """Designs piers on every core, and equal ones once."""

    def __init__(self, progress: Progress | None) -> None:
        self.known: dict[Pier, Design] = {}
        self.progress = progress

    def __call__(self, piers: Sequence[Pier]) -> list[Design]:
        new = [pier for pier in dict.fromkeys(piers) if pier not in self.known]
        total = len(self.known) + len(new)
        for pier, design in zip(new, each(design_pier, new), strict=True):
            self.known[pier] = design
            if self.progress:
                self.progress(len(self.known), total)
        return [self.known[pier] for pier in piers]


def _is_locked(viaduct: Viaduct) -> bool:
    """Whether simple spans each have a fixed bearing. Taken as one piece, such a deck cannot shorten."""
    return not viaduct.deck.continuous_deck and sum(support.bearing == "fixed" for support in viaduct.supports) > 1


def _stiffness(state: Iteration, built: ProvidedReinforcement) -> tuple[float | None, list[str]]:
    """In kN/m, and a note if the one given is unlike the pier's own."""
    support, balance = built.support, state.balance
    if not support.is_pier:
        is_rigid = support.stiffness_kN_m is None and support.bearing != "elastomeric"
        return None if is_rigid else built.given_stiffness, []
    own = built.secant(built.own_curve, balance.strains.total * abs(support.chainage_m - balance.point))
    given = built.given_stiffness
    if given is None or 1 / _UNLIKE < own / given < _UNLIKE:
        return given or own, []
    return given, [f"its stiffness is taken as given, {given:.0f} kN/m, but the analysis finds {own:.0f} kN/m"]


def _abutment_demand(state: Iteration, built: ProvidedReinforcement) -> Demand:
    balance = state.balance
    share, restraint = balance.on_abutment(built)
    lasting = balance.permanent_force * share / balance.force if share else 0.0
    lasting += restraint / GAMMA_G  # on the safe side: the temperature's part of it does not last
    return Demand(balance.distance(built), 0.0 if share else balance.movement, share + restraint, lasting)


def _support_notes(state: Iteration, built: ProvidedReinforcement) -> Iterator[str]:
    support = built.support
    if support.is_pier and state.asked[support.name].held_by_deck:
        by = "the fixed abutment" if any(s.is_fixed_abutment for s in state.viaduct.supports) else "the other supports"
        yield f"it need not stand free: the deck holds it, and brings its lean to {by}"
    if not support.is_pier:
        yield from abutments.notes(support)
    is_windy = any(pier.largest_transverse_force for pier in state.piers.values())
    if not support.is_pier and support.slides and is_windy and not support.transverse_force_kN:
        yield "no force across the deck is given for it, so its guide adds no friction: give transverse_force_kN"
    if not support.is_pier and not support.slides:
        yield "an abutment is not designed here: design it and its bearings for its force along the deck"
    if not support.is_pier and support.slides and not (support.friction or support.bearing_pressure_MPa):
        theirs = {bearing.friction(pier) for pier in state.viaduct.piers if pier.slides}
        if theirs and bearing.friction(support) not in theirs:
            yield f"its friction is {bearing.friction(support):g}, unlike the piers'; give its own if that is wrong"


def _support_result(state: Iteration, built: ProvidedReinforcement) -> SupportResult:
    support, viaduct = built.support, state.viaduct
    demand = state.asked[support.name] if support.is_pier else _abutment_demand(state, built)
    stiffness, notes = _stiffness(state, built)
    moves = travel.travel_at(viaduct.deck, state.balance, demand.distance_m)
    found: dict[str, Any] = demand._asdict() | {
        "name": support.name,
        "kind": support.kind,
        "chainage_m": support.chainage_m,
        "bearing": support.bearing,
        "friction_kN": finite(built.sliding_force),
        "stiffness_kN_m": stiffness,
        "travel": None if support.bearing == "fixed" else moves,
        "notes": [*notes, *_support_notes(state, built)],
    }
    if not support.is_pier:
        return SupportResult(**found)
    design = state.designs[support.name]
    found["notes"] = [note for note in design.notes if not note.startswith(_HELD_NOTE)] + found["notes"]
    if (
        design.status != "ok"
        and not _is_locked(state.viaduct)
        and (advice := what_would_help(state.piers[support.name], design.governs))
    ):
        found["notes"].insert(1, f"for the same distance and forces, {advice}")
    designed = {field.name: getattr(design, field.name) for field in fields(design)}
    if not support.slides and not state.balance.braking.force:  # the force that it is given is friction alone
        designed["not_checked"] = list(dict.fromkeys([*design.not_checked, "braking"]))
    return PierResult(**(designed | found), cost=cost.cost_of(design, support.concrete, viaduct.prices))


def deck_findings(state: Iteration) -> list[Finding]:
    """The checks of the viaduct as a whole."""
    balance, viaduct = state.balance, state.viaduct
    every = balance.together, settlement.verify(viaduct), braking_movement.verify(viaduct.deck, balance)
    return [*filter(None, every), *abutments.verify(balance)]


def failures(state: Iteration) -> Iterator[str]:
    """Why the viaduct is not safe, in a few words each; nothing if it is."""
    for name in state.failed:
        cause = state.designs[name].governs
        yield f"{name} has no answer ({'more steel than is allowed' if cause == 'maximum' else cause})"
    if state.failed and not state.is_settled:
        return
    yield from (found.failing for found in deck_findings(state) if not found.passes)
    if state.balance.sway >= MAX_SWAY:
        yield f"the supports that hold the deck are so soft that it sways by over {MAX_SWAY:g} m"
    if not state.is_settled:
        yield f"the piers' steel and their forces do not come to agree in {MAX_ROUNDS} rounds"


def _notes(state: Iteration, findings: list[Finding]) -> Iterator[str]:
    viaduct = state.viaduct
    yield from (f"unsafe: {found.failing}. {found.remedy}" for found in findings if not found.passes)
    if not state.is_settled and not state.balance.is_rigid:
        yield "WARNING: the deck is not safely held, so the other piers' bars and all the travels are only a guide"
    if not viaduct.deck.continuous_deck:
        yield (
            "WARNING: the deck is taken as one piece along its length. continuous_deck only sets the settlement that "
            "it can take. Where its spans have joints, give each length between two joints as a viaduct of its own"
        )
    yield from braking_notes(viaduct.deck)
    yield from braking_movement.notes(viaduct.deck, state.balance)
    yield from strain_notes(viaduct.deck)
    yield from settlement.notes(viaduct)
    ends = [support.name for support in (viaduct.supports[0], viaduct.supports[-1]) if support.is_pier]
    if ends:
        yield f"the deck is taken to end at {' and at '.join(ends)}; if it runs on to an abutment, list that too"


def _not_checked(viaduct: Viaduct, piers: list[PierResult]) -> list[str]:
    """The wind that any pier lacks, and the deck's braking."""
    wind = [action for action in ("wind", "wind_along") if any(action in pier.not_checked for pier in piers)]
    return wind + ["braking"] * (not braking_on(viaduct.deck, viaduct.length).force)


def _verdict(viaduct: Viaduct, unmet: list[str]) -> str:
    if unmet:
        locked = (
            "the deck is taken as one piece, so its row of fixed bearings locks it; " if _is_locked(viaduct) else ""
        )
        return f"NOT SAFE: {locked}{'; '.join(unmet)}."
    caution = "" if viaduct.deck.has_braking else ", but NO BRAKING FORCE IS GIVEN"
    return f"Safe: every check passes with the bars given{caution}."


def _total(values: Iterable[float | None]) -> float | None:
    listed = list(values)
    return None if None in listed else float(sum(filter(None, listed)))


def solve(viaduct: Viaduct, progress: Progress | None = None) -> Solution:
    """Design every pier for what the deck asks of it with the bars finally given."""
    if all(support.slides for support in viaduct.supports):
        raise InputError(f"{NOTHING_FIXED}; or optimise, to choose from fixed_at")
    state = Iteration(viaduct, _Designer(progress)).run()
    balance, findings, unmet = state.balance, deck_findings(state), list(failures(state))
    supports = [_support_result(state, built) for built in balance.supports]
    piers = [support for support in supports if isinstance(support, PierResult)]
    result = ViaductDesign(
        safe=not unmet,
        verdict=_verdict(viaduct, unmet),
        point_of_no_movement_m=balance.point,
        point_of_no_movement_range_m=list(balance.extremes),
        eps_temperature=state.strains.temperature,
        eps_shrinkage=state.strains.shrinkage,
        eps_creep=state.strains.creep,
        braking_kN=balance.braking.force,
        longitudinal_force_kN=balance.force,
        sway_m=balance.sway,
        supports=supports,
        joints=travel.joints(viaduct, balance),
        spans=settlement.spans(viaduct),
        checks=[rating_of(found) for found in findings],
        concrete_m3=_total(pier.concrete_m3 for pier in piers),
        steel_t=_total(pier.steel_t for pier in piers),
        formwork_m2=_total(pier.formwork_m2 for pier in piers),
        cost=_total(pier.cost for pier in piers) if viaduct.prices else None,
        notes=list(_notes(state, findings)),
        not_checked=_not_checked(viaduct, piers),
    )
    designed = {pier.name: state.piers[pier.name] for pier in piers}
    designs = {name: state.designs[name] for name in designed}
    return Solution(viaduct, result, designed, designs, deck_working(viaduct, balance), findings)
