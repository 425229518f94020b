"""The check of a railway deck's displacement under braking and traction (EN 1991-2 6.5.4.5.2). Units are mm and kN."""

from collections.abc import Iterator

from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import Deck
from pierlib.bridge.force_sharing import short_term_sway
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.pier.detailing.bar_rules import MM_PER_M

CLAUSE = "EN 1991-2 6.5.4.5.2"


def verify(deck: Deck, balance: Balance) -> Finding | None:
    """Verify how far the characteristic braking and traction move a railway deck, in mm (EN 1991-2 6.5.4.5.2).

    The limit protects the track, and may demand stiffer piers than their strength does.
    The supports with fixed or elastomeric bearings take the whole force, with no help from track or sliding bearings.
    Return None if the deck carries no railway, or if a rigid abutment holds it so that it cannot move.
    """
    if deck.traffic != "rail" or balance.is_rigid:
        return None
    movement = MM_PER_M * short_term_sway(balance.fixed_supports, balance.braking.force, balance.permanent_force)
    limit = deck.braking_movement_limit_mm
    w = Working()
    w.add("Qlk", "characteristic braking and traction", balance.braking.force, "kN")
    w.add("δB", "sway of the fixed supports, cracked and in second order", movement, "mm", "general method")
    w.add("δB,max", "5 mm, or 30 mm with rail expansion devices at both ends", limit, "mm", CLAUSE)
    return Finding(
        name="braking_movement",
        title="Movement of the deck under braking",
        clause=CLAUSE,
        demand=movement,
        resistance=limit,
        unit="mm",
        failing=f"braking and traction move the deck by more than {limit:g} mm",
        remedy=(
            "Fix the deck at an abutment, or stiffen the fixed supports. With rail expansion devices at both ends, "
            "the limit may be 30 mm (braking_movement_limit_mm)"
        ),
        steel_helps=False,
        working=[Block("The deck's movement under braking", w.take())],
    )


def notes(deck: Deck, balance: Balance) -> Iterator[str]:
    """Yield a note for the user if a railway's limit on movement under braking may apply, but cannot be checked.

    That is so if the fixed abutment has no given stiffness, or if a braking force is given with no type of traffic.
    """
    if deck.traffic == "rail" and balance.is_rigid:
        yield (
            "the fixed abutment is taken as rigid, so the movement under braking is not checked. "
            "Give the abutment's stiffness (stiffness_kN_m)"
        )
    if deck.traffic is None and deck.braking_kN:
        yield (
            "the type of traffic is not given (traffic), so road traffic is assumed. "
            "A railway has a larger partial factor, and a limit on the deck's movement"
        )
