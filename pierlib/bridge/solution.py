"""The design of a whole viaduct: its results, its verdict and its notes, and what the calculation sheet needs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from pierlib.bridge import abutments, braking_movement, cost, settlement, travel
from pierlib.bridge.balance import MAX_SWAY, Balance, SupportActions
from pierlib.bridge.braking import braking_notes
from pierlib.bridge.deck import strain_notes
from pierlib.bridge.iteration import MAX_ROUNDS, Iteration
from pierlib.bridge.model import NOTHING_FIXED, Viaduct
from pierlib.bridge.results import PierResult, SupportResult, ViaductDesign
from pierlib.bridge.stiffness import SupportMember
from pierlib.bridge.support import Support
from pierlib.bridge.working import deck_working
from pierlib.checks.finding import Finding
from pierlib.checks.stability import HELD_BY_DECK_NOTE
from pierlib.checks.working import Block
from pierlib.errors import InputError
from pierlib.pier import bearing
from pierlib.pier.actions import GAMMA_G
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.sizing.advice import what_would_help
from pierlib.sizing.design import design_pier
from pierlib.sizing.parallel import solve_each
from pierlib.sizing.results import Design, governs_in_words
from pierlib.sizing.verdict import rating_of

Progress = Callable[[int, int], None]  # receives the number of designs done, and the total that is known so far
_STIFFNESS_MISMATCH = 2.0  # a given stiffness that differs from the analysed one by this factor gets a note


@dataclass(frozen=True)
class Solution:
    """A viaduct's results, together with what the calculation sheet and the workbook need in addition."""

    viaduct: Viaduct  # the one that was designed: if an optimum was found, this has its sections and bearings
    result: ViaductDesign
    piers: dict[str, Pier]  # by name, with the deck's actions in their columns: `design` of each repeats its result
    designs: dict[str, Design]  # the designs of those piers
    working: list[Block]  # the steps of the deck's calculation
    findings: list[Finding]  # the checks of the viaduct as a whole, with their steps


class _Designer:
    """A function that designs the piers of one viaduct in parallel, and reports its progress."""

    def __init__(self, progress: Progress | None) -> None:
        """Start an empty cache of pier designs, so that a viaduct's iteration never designs the same pier twice.

        A key is a pier with all its actions, so a pier whose actions have changed is designed anew.
        `progress`, if given, is called after each design, so that a long run can show how far it is.
        """
        self.designs: dict[Pier, Design] = {}
        self.progress = progress

    def __call__(self, piers: Sequence[Pier]) -> list[Design]:
        """Return the design of each pier. Identical piers are designed only once, even in different rounds."""
        new_piers = [pier for pier in dict.fromkeys(piers) if pier not in self.designs]
        total = len(self.designs) + len(new_piers)
        for pier, design in zip(new_piers, solve_each(design_pier, new_piers), strict=True):
            self.designs[pier] = design
            if self.progress:
                self.progress(len(self.designs), total)
        return [self.designs[pier] for pier in piers]


def _is_locked(viaduct: Viaduct) -> bool:
    """Return whether a deck of simply supported spans has fixed bearings at more than one support.

    pierlib models every deck as one piece along its length, so those bearings restrain its shortening.
    If such a viaduct fails, the verdict names this as the cause, since the real deck may have joints.
    """
    return not viaduct.deck.continuous_deck and sum(support.bearing == "fixed" for support in viaduct.supports) > 1


def _reported_stiffness(balance: Balance, member: SupportMember) -> tuple[float | None, list[str]]:
    """Return a support's stiffness along the deck for the results, in kN/m, and any note on it for the user.

    An abutment has None if it has neither a given stiffness nor elastomeric bearings, as it is then taken as rigid.
    A pier has the given stiffness, or else its secant stiffness as the deck shortens.
    The note says that a given stiffness is far from the analysed one, which may be a mistake in the input.
    """
    support, given = member.support, member.given_stiffness
    if not support.is_pier:
        is_rigid = support.stiffness_kN_m is None and support.bearing != "elastomeric"
        return (None if is_rigid else given), []
    displacement = balance.strains.total * abs(support.chainage_m - balance.point)
    analysed = member.secant_stiffness(member.analysed_curve, displacement)
    if given is None or 1 / _STIFFNESS_MISMATCH < analysed / given < _STIFFNESS_MISMATCH:
        return given or analysed, []
    return given, [f"the given stiffness of {given:.0f} kN/m is used, but the analysis finds {analysed:.0f} kN/m"]


def _actions_on_abutment(balance: Balance, member: SupportMember) -> SupportActions:
    """Return the displacements, in m, and forces, in kN, that the deck imposes on an abutment, for the user's design.

    Its force is its share of the braking and friction, plus the force with which it restrains the deck's shortening.
    That force and the extra displacement are design values. The permanent part of the force is unfactored.
    """
    share, restraint = balance.forces_on_abutment(member)  # both are design values
    # All the restraint counts as permanent. That is on the safe side, as the part from temperature is short-term.
    unfactored_restraint = restraint / GAMMA_G
    return SupportActions(
        distance_m=balance.distance(member),  # from the deck's point of no movement
        # An abutment with a share sways by deflecting under that share, so the sway is not imposed on it again.
        extra_displacement_m=0.0 if share else balance.design_movement,
        longitudinal_force_kN=share + restraint,
        permanent_force_kN=balance.permanent_part(share) + unfactored_restraint,
    )


def _abutment_notes(state: Iteration, abutment: Support) -> Iterator[str]:
    """Yield the user's notes on an abutment: what is not verified, and which input may have been forgotten."""
    yield from abutments.notes(abutment)
    if not abutment.slides:
        yield "pierlib does not design abutments: design this abutment and its bearings for its force along the deck"
        return
    piers_have_transverse_force = any(pier.largest_transverse_force for pier in state.piers.values())
    if piers_have_transverse_force and not abutment.transverse_force_kN:
        yield (
            "the guides of this abutment add no friction, because it has no force across the deck. "
            "Give that force (transverse_force_kN)"
        )
    if not (abutment.friction or abutment.bearing_pressure_MPa):
        friction = bearing.friction(abutment)
        pier_frictions = {bearing.friction(pier) for pier in state.viaduct.piers if pier.slides}
        if pier_frictions and friction not in pier_frictions:
            yield (
                f"the friction coefficient of this abutment is {friction:g}, which differs from that of the piers. "
                "If that is wrong, give the abutment's own coefficient (friction)"
            )


def _bracing_notes(state: Iteration, pier: Support) -> Iterator[str]:
    """Yield a note for the user if the deck braces a pier, which names the supports that take the bracing force.

    The pier's design relies on that bracing, so the user must know of it.
    """
    if state.designed_for[pier.name].held_by_deck:
        has_fixed_abutment = any(support.is_fixed_abutment for support in state.viaduct.supports)
        bracing = "the fixed abutment" if has_fixed_abutment else "the other fixed supports"
        yield (
            "the pier need not be stable as an unbraced cantilever: the deck holds its top, "
            f"and transfers the force of its geometric imperfection to {bracing}"
        )


def _pier_result(state: Iteration, support: Support, support_fields: dict[str, Any]) -> PierResult:
    """Return a pier's result within a viaduct: its design and its cost, joined to the fields that every support has.

    A single pier's note that something must hold the deck is dropped, because the viaduct's checks verify that.
    A pier with no feasible design gets advice on what to change. Missing braking is listed as not checked.
    """
    design = state.designs[support.name]
    notes = [note for note in design.notes if note != HELD_BY_DECK_NOTE] + support_fields["notes"]
    # Simply supported spans with several fixed supports are "locked": pierlib models them as one piece, which cannot
    # shorten freely. The verdict names that as the cause of the failure, so no change to the pier is advised.
    if design.status != "ok" and not _is_locked(state.viaduct):
        advice = what_would_help(state.piers[support.name], design.governs)
        if advice:
            notes.insert(1, f"for the same distance and forces, {advice}")  # directly after the note of the failure
    design_fields = {field.name: getattr(design, field.name) for field in fields(design)}
    # A pier's own design takes any force along the deck to include braking, but here that force may be only friction.
    # A sliding pier carries no braking, so it lacks nothing.
    if not support.slides and not state.balance.braking.force:
        design_fields["not_checked"] = list(dict.fromkeys([*design.not_checked, "braking"]))
    pier_cost = cost.cost_of(design, support.concrete, state.viaduct.prices)
    return PierResult(**(design_fields | support_fields | {"notes": notes}), cost=pier_cost)


def _support_result(state: Iteration, member: SupportMember) -> SupportResult:
    """Return what a viaduct's results report for one support: its actions, stiffness, bearing travel and notes.

    A pier's result has its design and its cost too. `state` is the viaduct's design after its last iteration.
    """
    support, balance = member.support, state.balance
    stiffness, notes = _reported_stiffness(balance, member)
    if support.is_pier:
        actions = state.designed_for[support.name]
        notes += _bracing_notes(state, support)
    else:
        actions = _actions_on_abutment(balance, member)
        notes += _abutment_notes(state, support)
    bearing_travel = travel.travel_at(state.viaduct.deck, balance, actions.distance_m)
    support_fields: dict[str, Any] = actions._asdict() | {
        "name": support.name,
        "kind": support.kind,
        "chainage_m": support.chainage_m,
        "bearing": support.bearing,
        "friction_kN": finite(member.sliding_force),
        "stiffness_kN_m": stiffness,
        "travel": None if support.bearing == "fixed" else bearing_travel,
        "notes": notes,
    }
    return _pier_result(state, support, support_fields) if support.is_pier else SupportResult(**support_fields)


def deck_findings(state: Iteration) -> list[Finding]:
    """Return the results of the checks that belong to no single pier. A safe viaduct must pass these too.

    They are the combined stability of the supports that hold the deck, and the differential settlement.
    They also cover a railway's movement under braking, and the abutments' bearings. Only those that apply are listed.
    """
    balance, viaduct = state.balance, state.viaduct
    findings = balance.combined_stability, settlement.verify(viaduct), braking_movement.verify(viaduct.deck, balance)
    return [*filter(None, findings), *abutments.verify(balance)]


def failures(state: Iteration) -> Iterator[str]:
    """Yield each reason why the viaduct is not safe, in a few words for the verdict. A safe viaduct yields nothing.

    `state` is the viaduct's design after the piers' bars and the deck's forces have been iterated.
    If a pier has failed and the iteration has not converged, only the piers are named, as the forces are not final.
    """
    for name in state.failed_piers:
        cause = governs_in_words(str(state.designs[name].governs))
        yield f"{name} has no feasible design ({cause})"
    if state.failed_piers and not state.has_converged:
        return
    yield from (finding.failing for finding in deck_findings(state) if not finding.passes)
    if state.balance.sway >= MAX_SWAY:
        yield f"the fixed supports are so flexible that the deck sways by more than {MAX_SWAY:g} m"
    if not state.has_converged:
        yield f"the piers' reinforcement and their forces do not converge in {MAX_ROUNDS} iterations"


def _deck_notes(state: Iteration, findings: list[Finding]) -> Iterator[str]:
    """Yield the user's notes on the viaduct as a whole: failed checks with their remedies, warnings and assumptions."""
    viaduct = state.viaduct
    yield from (f"unsafe: {finding.failing}. {finding.remedy}" for finding in findings if not finding.passes)
    # The iteration ends unconverged if a pier that holds the deck fails, or if the piers' actions never stop rising.
    # The sway and the point of no movement are then not final, unless a rigid abutment sets them whatever the piers do.
    if not state.has_converged and not state.balance.is_rigid:
        yield (
            "WARNING: the fixed supports do not hold the deck safely, so the bars of the other piers and the travel of "
            "all bearings and joints are only a guide"
        )
    if not viaduct.deck.continuous_deck:
        yield (
            "WARNING: the deck is modelled as one piece along its length. Declaring simply supported spans "
            "(continuous_deck) changes only the permissible settlement. If the deck has expansion joints, give each "
            "length between two joints as a separate viaduct"
        )
    yield from braking_notes(viaduct.deck)
    yield from braking_movement.notes(viaduct.deck, state.balance)
    yield from strain_notes(viaduct.deck)
    yield from settlement.notes(viaduct)
    end_piers = [support.name for support in (viaduct.supports[0], viaduct.supports[-1]) if support.is_pier]
    if end_piers:
        yield (
            f"the deck is assumed to end at {' and at '.join(end_piers)}. "
            "If it continues to an abutment, add that abutment to the supports"
        )


def _not_checked(balance: Balance, piers: list[PierResult]) -> list[str]:
    """Return the actions that the input leaves out, so that the user sees what the verdict does not cover.

    Wind across or along the deck is listed if any pier lacks it. Braking is listed if its force is zero.
    """
    missing = [action for action in ("wind", "wind_along") if any(action in pier.not_checked for pier in piers)]
    if not balance.braking.force:
        missing.append("braking")
    return missing


def _verdict(viaduct: Viaduct, reasons: list[str]) -> str:
    """Return the sentence that tells the user whether the viaduct is safe. `reasons` are its failures, if any."""
    if not reasons:
        caution = "" if viaduct.deck.has_braking else ", but NO BRAKING FORCE IS GIVEN"
        return f"Safe: every check passes with the bars given{caution}."
    if _is_locked(viaduct):
        reasons = ["the deck is modelled as one piece, so its fixed bearings restrain its shortening", *reasons]
    return f"NOT SAFE: {'; '.join(reasons)}."


def _total(quantities: Iterable[float | None]) -> float | None:
    """Return the sum of a quantity over the piers, or None if any pier lacks it, as a partial sum would mislead."""
    values = list(quantities)
    return None if None in values else float(sum(filter(None, values)))


def solve(viaduct: Viaduct, progress: Progress | None = None) -> Solution:
    """Design all the piers of a viaduct together, verify the viaduct as a whole, and return the results.

    The piers cannot be designed one by one, because each pier's stiffness affects the deck's actions on the others.
    Each pier is designed for the actions that the deck imposes on it when all the piers have their final bars.
    Raise an InputError if every bearing slides, since nothing then holds the deck.
    """
    if all(support.slides for support in viaduct.supports):
        raise InputError(f"{NOTHING_FIXED}; or optimise, to choose the fixed support from the options (fixed_at)")
    state = Iteration(viaduct, _Designer(progress)).run()
    balance, findings, reasons = state.balance, deck_findings(state), list(failures(state))
    supports = [_support_result(state, member) for member in balance.supports]
    piers = [support for support in supports if isinstance(support, PierResult)]
    result = ViaductDesign(
        safe=not reasons,
        verdict=_verdict(viaduct, reasons),
        point_of_no_movement_m=balance.point,
        point_of_no_movement_range_m=list(balance.point_range),
        eps_temperature=state.strains.temperature,
        eps_shrinkage=state.strains.shrinkage,
        eps_creep=state.strains.creep,
        braking_kN=balance.braking.force,
        longitudinal_force_kN=balance.force,
        sway_m=balance.sway,
        supports=supports,
        joints=travel.joints(viaduct, balance),
        spans=settlement.spans(viaduct),
        checks=[rating_of(finding) for finding in findings],
        concrete_m3=_total(pier.concrete_m3 for pier in piers),
        steel_t=_total(pier.steel_t for pier in piers),
        formwork_m2=_total(pier.formwork_m2 for pier in piers),
        cost=_total(pier.cost for pier in piers) if viaduct.prices else None,
        notes=list(_deck_notes(state, findings)),
        not_checked=_not_checked(balance, piers),
    )
    designed_piers = {pier.name: state.piers[pier.name] for pier in piers}
    designs = {name: state.designs[name] for name in designed_piers}
    return Solution(viaduct, result, designed_piers, designs, deck_working(viaduct, balance), findings)
