"""A railway's deck may move only a little under braking and traction (EN 1991-2 6.5.4.5.2). Units are mm and kN."""

from collections.abc import Iterator

from pierlib.bridge import holding
from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import Deck
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.pier.detailing.bar_rules import MM_PER_M

CLAUSE = "EN 1991-2 6.5.4.5.2"


def verify(deck: Deck, balance: Balance) -> Finding | None:
    """None for a road, and for a deck that a rigid abutment holds. The track and the sliding bearings give no help."""
    if deck.traffic != "rail" or balance.is_rigid:
        return None
    movement = MM_PER_M * holding.short_term_sway(balance.holders, balance.braking.force, balance.permanent_force)
    w = Working()
    w.add("Qlk", "the characteristic braking and traction", balance.braking.force, "kN")
    w.add("δB", "how far they move the fixed supports, cracked and in second order", movement, "mm", "general method")
    w.add(
        "δB,max",
        "5 mm, or 30 mm with rail expansion devices at both ends",
        deck.braking_movement_limit_mm,
        "mm",
        CLAUSE,
    )
    return Finding(
        name="braking_movement",
        title="Movement of the deck under braking",
        clause=CLAUSE,
        demand=movement,
        resistance=deck.braking_movement_limit_mm,
        unit="mm",
        failing=f"braking and traction move the deck by over {deck.braking_movement_limit_mm:g} mm",
        remedy=(
            "Fix the deck at an abutment, or stiffen its fixed supports. With rail expansion devices at both ends, "
            "braking_movement_limit_mm may be 30"
        ),
        steel_helps=False,
        working=[Block("The deck's movement under braking", w.take())],
    )


def notes(deck: Deck, balance: Balance) -> Iterator[str]:
    if deck.traffic == "rail" and balance.is_rigid:
        yield (
            "the fixed abutment is taken as rigid, so the movement under braking is not checked: "
            "give its stiffness_kN_m"
        )
    if deck.traffic is None and deck.braking_kN:
        yield (
            "no traffic is named, so it is taken as a road's. "
            "A railway has a larger factor, and a limit on its movement"
        )
