"""The force with which traffic brakes on a deck, or starts (EN 1991-2). Units are m and kN."""

from typing import NamedTuple

from pierlib.bridge.deck import Deck
from pierlib.checks.working import Block, Working

GAMMA_ROAD, GAMMA_RAIL = 1.35, 1.45  # EN 1990 Table A2.4(B)
_SW2_LENGTH = 50.0  # m; load model SW/2 is two lengths of 25 m, and brakes on those alone
_ROAD, _RAIL = "EN 1991-2 4.4.1", "EN 1991-2 6.5.3"


class Braking(NamedTuple):
    force: float  # unfactored
    factor: float  # γQ
    working: Block

    @property
    def factored(self) -> float:
        return self.factor * self.force


def _road(deck: Deck, length: float, w: Working) -> float:
    """Load Model 1 on a lane 3 m wide. The force is always over the clause's least, 180·αQ."""
    force = min(360 * deck.alpha_tandem + 2.7 * deck.alpha_udl * length, 900.0)
    w.add("αQ", "the adjustment of the tandem", deck.alpha_tandem)
    w.add("αq", "and of the lane load", deck.alpha_udl)
    w.add("Qlk", "min(360·{αQ} + 2.7·{αq}·{Ld}, 900)", force, "kN", _ROAD)
    return force


def _rail(deck: Deck, length: float, w: Working) -> float:
    """With two tracks or more, one train brakes while another starts."""
    w.add("α", "the classification factor", deck.alpha_rail)
    braking, formula = deck.alpha_rail * min(20 * length, 6000.0), "{α}·min(20·{Ld}, 6000)"
    if deck.load_model_sw2:
        braking, formula = max(braking, 35 * min(length, _SW2_LENGTH)), f"max({formula}, 35·min({{Ld}}, 50))"
    w.add("Qlbk", formula, braking, "kN", f"{_RAIL}, braking")
    traction = deck.alpha_rail * min(33 * length, 1000.0)
    w.add("Qlak", "{α}·min(33·{Ld}, 1000)", traction, "kN", f"{_RAIL}, traction")
    force = braking + traction if deck.tracks > 1 else max(braking, traction)
    w.add("Qlk", "{Qlbk} + {Qlak}" if deck.tracks > 1 else "max({Qlbk}, {Qlak})", force, "kN", _RAIL)
    return force


def braking_on(deck: Deck, length: float) -> Braking:
    """As given, or from the traffic over the deck's length."""
    factor = deck.gamma_traffic or (GAMMA_RAIL if deck.traffic == "rail" else GAMMA_ROAD)
    w = Working()
    if deck.braking_kN is None and deck.traffic:
        w.add("Ld", "the deck's length", length, "m")
        force = (_road if deck.traffic == "road" else _rail)(deck, length, w)
    else:
        force = deck.braking_kN or 0.0
        w.add("Qlk", "none is given" if deck.braking_kN is None else "as given", force, "kN")
    w.add("γQ", "the factor on traffic", factor)
    w.add("Qld", "{γQ}·{Qlk}", factor * force, "kN", "EN 1990 Table A2.4(B)")
    return Braking(force, factor, Block("Braking", w.take()))


def braking_notes(deck: Deck) -> list[str]:
    if not deck.has_braking:
        return ["WARNING: NO BRAKING FORCE IS GIVEN. Give the deck's traffic (road or rail), or braking_kN"]
    if deck.braking_kN is not None and deck.traffic:
        return [f"braking_kN is taken as given; traffic: {deck.traffic} only sets its load factor"]
    return []
