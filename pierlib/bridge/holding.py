"""The fixed and elastomeric supports, which share the force along the deck by moving together. Units are m and kN."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pierlib.bridge.deck import Strains
from pierlib.bridge.stiffness import Curve, ProvidedReinforcement, force_at_top, spring
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.general.analysis import DESIGN, FACTORED, PERMANENT
from pierlib.general.combinations import effective_creep, slope_of
from pierlib.pier.actions import strength_factor

_LOADS = {PERMANENT: "the permanent load", FACTORED: "the factored design load"}


class Pushed(NamedTuple):
    """Supports that have moved together until they carry a force, or as much of it as they can."""

    sway: float
    forces: list[float]
    most: float  # the largest force that they carry together before one of them fails


def push_together(curves: Sequence[Curve], force: float, offsets: Sequence[float] | None = None) -> Pushed:
    """`offsets` are the displacements that the supports have before the deck sways."""
    pairs = list(zip(curves, offsets or [0.0] * len(curves), strict=True))
    end = min(curve.u[-1] - offset for curve, offset in pairs)
    corners = [corner - offset for curve, offset in pairs for corner in (curve.u, 2 * curve.u[0] - curve.u)]
    sways = np.unique(np.clip(np.concatenate([[0.0], *corners]), 0.0, max(end, 0.0)))
    totals = np.sum([curve.at(sways + offset) for curve, offset in pairs], axis=0)
    if totals.max() < force:
        sway = sways[totals.argmax()]
    else:
        past = int(np.argmax(totals >= force))
        around = slice(max(past - 1, 0), past + 1)
        sway = np.interp(force, totals[around], sways[around])
    most = float(totals.max()) if end >= 0 else -np.inf
    return Pushed(float(sway), [float(curve.at(sway + offset)) for curve, offset in pairs], most)


def _own_curves(built: ProvidedReinforcement, place: float, creeps: str) -> list[Curve]:
    """`creeps` is "no", "with force", or "without force" for the larger creep under the lean alone."""
    if built.reinforced is None:
        return [spring(built.given_stiffness or 0.0)]
    if creeps == "without force":
        model = built.reinforced.model
        return built.analysed(place, effective_creep(model, model.load(DESIGN)))
    return built.analysed(place, 0.0 if creeps == "no" else built.creep_under_force(place))


def _each_way(curves: Sequence[list[Curve]]) -> Iterator[list[Curve]]:
    """One curve a support: all pushed the same way, and all on their softest foundation or all on their stiffest."""
    for way in range(max(map(len, curves))):
        yield [own[way * len(own) // max(map(len, curves))] for own in curves]


def _factor(holders: Sequence[ProvidedReinforcement]) -> float:
    """γRd·γO, where the piers are on the non-linear laws."""
    return max((strength_factor(built.reinforced.pier) for built in holders if built.reinforced), default=1.0)


class Sharing(NamedTuple):
    sway: float  # of the deck, under the design force
    forces: list[float]  # each support's largest share of the design force
    leaning: list[bool]  # whether it takes nothing under some load, and the others hold it up


def share(holders: Sequence[ProvidedReinforcement], force: float) -> Sharing:
    """Shares shift as piers crack, so each takes its largest: light or heavy, young or old, and near failure."""
    raised = _factor(holders) * force
    cases = [(PERMANENT, [force]), (DESIGN, [force])]
    if len(holders) > 1:
        cases = [(PERMANENT, [force, raised]), (DESIGN, [force]), (FACTORED, [raised])]
    sway, shares, leaning = 0.0, np.zeros(len(holders)), np.zeros(len(holders), bool)
    for place, forces in cases:
        for creeps in ("with force", "no")[: len(holders)]:
            curves = [[b.curve] if b.given_stiffness else _own_curves(b, place, creeps) for b in holders]
            for way, asked in ((way, asked) for way in _each_way(curves) for asked in forces):
                pushed = push_together(way, asked)
                carried = np.array(pushed.forces)
                if asked == force and place != FACTORED:
                    sway = max(sway, pushed.sway)
                if pushed.most >= asked > 0:
                    shares = np.maximum(shares, carried / asked)
                elif (carried > 0).any():  # they are too weak as yet: those that carry anything must carry it all
                    shares = np.maximum(shares, carried / carried[carried > 0].sum())
                leaning |= (carried < 0) & (asked == raised) & (carried > 0).any()
    if len(holders) == 1 or leaning.all() or not shares.any():
        return Sharing(sway, [force / len(holders)] * len(holders), [False] * len(holders))
    return Sharing(sway, (force * shares).tolist(), leaning.tolist())


def _in_service(holders: Sequence[ProvidedReinforcement], has_crept: bool) -> Iterator[list[Curve]]:
    """One curve for each support: under the permanent load and under the service load, and pushed each way."""
    for is_loaded in (False, True):
        curves = []
        for built in holders:
            place = built.service_place if is_loaded else PERMANENT
            curves.append(
                [built.curve]
                if built.given_stiffness
                else _own_curves(built, place, "with force" if has_crept else "no")
            )
        yield from _each_way(curves)


def characteristic_sway(holders: Sequence[ProvidedReinforcement], force: float) -> float:
    """How far an unfactored force moves the deck at the end of its life, with the piers' imperfection."""
    return max(push_together(curves, force).sway for curves in _in_service(holders, has_crept=True))


def short_term_sway(holders: Sequence[ProvidedReinforcement], force: float, lasting: float) -> float:
    """How far an unfactored force moves the deck at once. It is infinite if the supports cannot carry the force.

    A lasting force may have cracked the piers already, so the force is tried on top of that too.
    """
    largest = 0.0
    for curves in _in_service(holders, has_crept=False):
        upright = [curve.upright_and_rising() for curve in curves]
        for before in (0.0, lasting):
            start, end = push_together(upright, before), push_together(upright, before + force)
            largest = max(largest, end.sway - start.sway if end.most >= before + force else np.inf)
    return largest


def _shortened(
    built: ProvidedReinforcement, curve: Curve, short_term: float, long_term: float, place: float
) -> tuple[Curve, float]:
    """A support's curve and its displacement once the deck has moved there.

    What a pier has crept by bends it no more, but its load then stands that much further over.
    """
    if built.reinforced is None or built.support.bearing != "fixed":
        return curve, short_term + long_term
    g = built.reinforced.case.actions.g
    crept = long_term * g / (1 + g)
    overturning = built.reinforced.model.load(place).top * crept / built.support.height_m
    return Curve(curve.u, curve.force - overturning), short_term + long_term - crept


def _carried(
    holders: Sequence[ProvidedReinforcement], curves: Sequence[Curve], centre: float, strains: Strains, place: float
) -> float:
    """The most that they carry together: before the deck has shortened, and after, pushed toward either end."""
    piers = [built.reinforced.pier for built in holders if built.reinforced]
    short_term = max(pier.resistance_factor * pier.gamma_q for pier in piers) * strains.temperature
    long_term = max(pier.resistance_factor * pier.gamma_g for pier in piers) * strains.long_term
    carried = []
    for sense in (0, 1, -1):
        moved = []
        for built, curve in zip(holders, curves, strict=True):
            away = sense * (centre - built.support.chainage_m)
            moved.append(_shortened(built, curve, short_term * away, long_term * away, place))
        carried.append(push_together([curve for curve, _ in moved], np.inf, [offset for _, offset in moved]).most)
    return min(carried)


def standing_together(
    holders: Sequence[ProvidedReinforcement], force: float, centre: float, strains: Strains
) -> Finding:
    """All lean one way, and carry the force in second order. Each pier is analysed, whatever stiffness was given."""
    found = []
    cases = [(place, creeps) for place in _LOADS for creeps in ("with force", "no")] + [(FACTORED, "without force")]
    for place, creeps in cases:
        ways = _each_way([_own_curves(built, place, creeps) for built in holders])
        carried = min(_carried(holders, curves, centre, strains, place) for curves in ways)
        leaning = sum(built.imperfection_force(place) for built in holders)
        acting = 0.0 if creeps == "without force" else force
        demand, resistance = _factor(holders) * acting + leaning, max(carried + leaning, 0.0)

        w = Working()
        w.add("F", "the factored force on the deck, in this case", acting, "kN")
        w.add("γRd·γO", "the global factor; 1 with the design laws", _factor(holders))
        w.add("Fθ", "the piers' loads times their lean, all one way", leaning, "kN", "EN 1992-1-1 5.2")
        w.add("FEd", "{γRd·γO}·{F} + {Fθ}", demand, "kN", "EN 1992-2 5.7")
        w.add("FRd", "the most that they carry together before any fails", resistance, "kN", "general method")
        age = "without creep" if creeps == "no" else "with creep"
        found.append(
            Finding(
                name="standing_together",
                title="The fixed supports together",
                clause="EN 1992-2 5.7",
                demand=demand,
                resistance=resistance,
                unit="kN",
                failing=f"the supports that hold the deck cannot carry its force together under {_LOADS[place]}",
                remedy="Enlarge their depth, or fix the deck at an abutment",
                method="general",
                working=[Block(f"Standing together under {_LOADS[place]}, {age}", w.take())],
            )
        )
    return max(found, key=lambda finding: finding.utilisation)


def restraint(built: ProvidedReinforcement) -> float:
    """The largest factored force between the deck and a pier that it holds, which may lean either way."""
    assert built.reinforced is not None
    model, largest = built.reinforced.model, 0.0
    for place in (PERMANENT, DESIGN):
        turned = 2 * built.imperfection_force(place) * model.pier.lean / slope_of(model)
        for combination in built.reinforced.with_loads_along:
            # Wind along the deck goes with the push in the analysis, and would add as much in the other sense.
            added = turned + 2 * force_at_top(combination.horizontal.wind_along, model.pier.height_m)
            for states in built.reinforced.design_states(model.load(place), combination).values():
                largest = max(largest, *(max(state.largest_force + added, -state.force) for state in states))
    return largest
