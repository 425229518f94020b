"""The check that the fixed supports together are stable under the force along the deck (EN 1992-2 5.7).

Piers that each carry their own share may still fail together, because they reach their shares at different sways.
Units are m and kN.
"""

from collections.abc import Sequence

import numpy as np

from pierlib.bridge.deck import Strains
from pierlib.bridge.force_sharing import (
    Creep,
    amplification_factor,
    analysed_curves,
    push_together,
    simultaneous_curves,
)
from pierlib.bridge.stiffness import Curve, SupportMember
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.general.pier_model import AMPLIFIED, PERMANENT

CLAUSE = "EN 1992-2 5.7"
_LOAD_NAMES = {PERMANENT: "the permanent load", AMPLIFIED: "the amplified design load"}
_CASES = (
    (PERMANENT, Creep.UNDER_FORCE),
    (PERMANENT, Creep.NONE),
    (AMPLIFIED, Creep.UNDER_FORCE),
    (AMPLIFIED, Creep.NONE),
    (AMPLIFIED, Creep.UNDER_IMPERFECTION),  # no force along the deck acts in this case
)


def _after_shortening(
    member: SupportMember, curve: Curve, u_short_term: float, u_long_term: float, load_position: float
) -> tuple[Curve, float]:
    """Return a support's force-displacement curve after the deck has shortened, and its displacement on it, in m.

    A force along the deck then pushes the support on from there, so it has less or more room before it fails.
    The shortening moves the support by `u_short_term` plus `u_long_term`, in m.
    In a pier with a fixed bearing, g/(1 + g) of the long-term displacement is creep, where g is its creep factor.
    That part causes no resisting force, so it is subtracted from the displacement.
    But it adds to the eccentricity of the axial load N, so the whole curve is lowered by N·u_creep/height.
    `load_position` selects N: 0 is the permanent load, and 2 the amplified design load.
    """
    # An abutment does not creep. On elastomeric pads, the pads take a part of the displacement, so the pier's creep
    # is not g/(1 + g) of it. The whole displacement is then taken as elastic.
    if member.reinforced is None or member.support.bearing != "fixed":
        return curve, u_short_term + u_long_term
    g = member.reinforced.case.actions.g
    u_creep = u_long_term * g / (1 + g)
    overturning_force = member.reinforced.model.load(load_position).top * u_creep / member.support.height_m
    return Curve(curve.u, curve.force - overturning_force), u_short_term + u_long_term - u_creep


def _combined_resistance(
    fixed_supports: Sequence[SupportMember],
    curves: Sequence[Curve],
    centre: float,
    strains: Strains,
    load_position: float,
) -> float:
    """Return the largest force along the deck, in kN, that these supports carry together before one of them fails.

    It is the resistance in the check of the combined stability of the supports with fixed or elastomeric bearings.
    The deck's shortening toward the chainage `centre` uses up a part of each support's displacement capacity.
    So the lowest of three results is taken: before the shortening, and after it with the force toward either end.
    The shortening has its partial factors, and is amplified by the global safety factor γRd·γO.
    `load_position` names the piers' axial load, for which `curves` were found: 0 is permanent, 2 amplified design load.
    """
    piers = [member.reinforced.pier for member in fixed_supports if member.reinforced]
    short_term = max(pier.resistance_factor * pier.gamma_q for pier in piers) * strains.temperature
    long_term = max(pier.resistance_factor * pier.gamma_g for pier in piers) * strains.long_term
    resistances = []
    for direction in (0, 1, -1):  # no shortening; the force toward the higher chainages; and toward the lower
        shortened_curves, offsets = [], []
        for member, curve in zip(fixed_supports, curves, strict=True):
            # The distance is positive where the shortening moves the support in the direction of the force.
            distance = direction * (centre - member.support.chainage_m)
            shortened, offset = _after_shortening(
                member, curve, short_term * distance, long_term * distance, load_position
            )
            shortened_curves.append(shortened)
            offsets.append(offset)
        resistances.append(push_together(shortened_curves, np.inf, offsets).resistance)
    return min(resistances)


def _verify_case(
    fixed_supports: Sequence[SupportMember],
    force: float,
    centre: float,
    strains: Strains,
    load_position: float,
    creep: Creep,
) -> Finding:
    """Verify that the supports that hold the deck carry a `force` in kN together, for one case of load and creep.

    `load_position` selects the piers' axial load: 0 is the permanent load, and 2 the amplified design load.
    The deck shortens by `strains` toward the chainage `centre`, which uses up some of the piers' displacement capacity.
    """
    curves_by_support = [analysed_curves(member, load_position, creep) for member in fixed_supports]
    net_resistance = min(
        _combined_resistance(fixed_supports, curves, centre, strains, load_position)
        for curves in simultaneous_curves(fixed_supports, curves_by_support)
    )
    # This force is proportional to the axial load, so it holds γRd·γO already if that load is amplified.
    imperfection_force = sum(member.imperfection_force(load_position) for member in fixed_supports)
    acting_force = 0.0 if creep is Creep.UNDER_IMPERFECTION else force  # that case tests buckling, with no force
    # γRd·γO raises the force in every case. The permanent load is the case in which axial load helps, so it stays low.
    factor = amplification_factor(fixed_supports)
    # The curves have the imperfection as a loss of resistance. It is added to both sides, to show it as an action.
    demand, resistance = factor * acting_force + imperfection_force, max(net_resistance + imperfection_force, 0.0)

    w = Working()
    w.add("F", "design force along the deck in this case", acting_force, "kN")
    w.add("γRd·γO", "global safety factor; 1 with the design stress-strain laws", factor)
    w.add("Fθ", "axial loads times inclinations, all in one direction", imperfection_force, "kN", "EN 1992-1-1 5.2")
    w.add("FEd", "{γRd·γO}·{F} + {Fθ}", demand, "kN", CLAUSE)
    w.add("FRd", "combined resistance when the first support fails", resistance, "kN", "general method")
    load_name = _LOAD_NAMES[load_position]
    age = "without creep" if creep is Creep.NONE else "with creep"
    return Finding(
        name="standing_together",
        title="Combined stability of the fixed supports",
        clause=CLAUSE,
        demand=demand,
        resistance=resistance,
        unit="kN",
        failing=f"the fixed supports together cannot carry the force along the deck under {load_name}",
        remedy="Increase the depth of the fixed piers, or fix the deck at an abutment",
        method="general",
        working=[Block(f"Under {load_name}, {age}", w.take())],
    )


def verify(fixed_supports: Sequence[SupportMember], force: float, centre: float, strains: Strains) -> Finding:
    """Verify that the supports with fixed or elastomeric bearings together carry the design `force` along the deck.

    Piers that each carry their share may still fail together, because they reach their shares at different sways.
    All the piers are inclined in the direction of the force, and are analysed in second order (EN 1992-2 5.7).
    A pier is analysed even if the user gave its stiffness, since a stiffness says nothing of its strength.
    The worst case of axial load and creep is returned, in kN. `centre` is the chainage toward which the deck shortens.
    """
    findings = (_verify_case(fixed_supports, force, centre, strains, position, creep) for position, creep in _CASES)
    return max(findings, key=lambda finding: finding.utilisation)
