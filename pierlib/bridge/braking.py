"""The force along the deck from braking and accelerating traffic (EN 1991-2). Units are m and kN."""

from typing import NamedTuple

from pierlib.bridge.deck import Deck
from pierlib.checks.working import Block, Working

GAMMA_ROAD, GAMMA_RAIL = 1.35, 1.45  # the partial factors γQ on traffic, EN 1990 Table A2.4(B)
_SW2_LENGTH = 50.0  # m; load model SW/2 has two loaded lengths of 25 m, and only those cause braking
_ROAD_CLAUSE, _RAIL_CLAUSE = "EN 1991-2 4.4.1", "EN 1991-2 6.5.3"


class Braking(NamedTuple):
    """The braking force on the whole deck, with its partial factor and its steps for the calculation sheet."""

    force: float  # kN; the characteristic value Qlk
    factor: float  # γQ
    working: Block

    @property
    def factored(self) -> float:
        """Return the design braking force γQ·Qlk in kN, for which the supports that hold the deck are designed."""
        return self.factor * self.force


def _road_braking(deck: Deck, length: float, w: Working) -> float:
    """Return the characteristic braking force of road traffic on the whole deck, in kN (EN 1991-2 4.4.1).

    The formula is that of Load Model 1 on a lane 3 m wide. `length` is the deck's length, in m.
    The force always exceeds the clause's lower limit of 180·αQ, so that limit is not applied.
    The steps are written to `w`, for the calculation sheet.
    """
    force = min(360 * deck.alpha_tandem + 2.7 * deck.alpha_udl * length, 900.0)
    w.add("αQ", "adjustment factor of the tandem system", deck.alpha_tandem)
    w.add("αq", "adjustment factor of the distributed load", deck.alpha_udl)
    w.add("Qlk", "min(360·{αQ} + 2.7·{αq}·{Ld}, 900)", force, "kN", _ROAD_CLAUSE)
    return force


def _rail_braking(deck: Deck, length: float, w: Working) -> float:
    """Return the characteristic force of rail braking and traction on the whole deck, in kN (EN 1991-2 6.5.3).

    On one track, the larger of the two forces counts.
    With two tracks or more, one train brakes while another accelerates, so the forces are added.
    `length` is the deck's length, in m. The steps are written to `w`, for the calculation sheet.
    """
    w.add("α", "classification factor", deck.alpha_rail)
    braking, formula = deck.alpha_rail * min(20 * length, 6000.0), "{α}·min(20·{Ld}, 6000)"
    if deck.load_model_sw2:
        braking, formula = max(braking, 35 * min(length, _SW2_LENGTH)), f"max({formula}, 35·min({{Ld}}, 50))"
    w.add("Qlbk", formula, braking, "kN", f"{_RAIL_CLAUSE}, braking")
    traction = deck.alpha_rail * min(33 * length, 1000.0)
    w.add("Qlak", "{α}·min(33·{Ld}, 1000)", traction, "kN", f"{_RAIL_CLAUSE}, traction")
    force = braking + traction if deck.tracks > 1 else max(braking, traction)
    w.add("Qlk", "{Qlbk} + {Qlak}" if deck.tracks > 1 else "max({Qlbk}, {Qlak})", force, "kN", _RAIL_CLAUSE)
    return force


def braking_on(deck: Deck, length: float) -> Braking:
    """Return the braking force on a deck, in kN, with its partial factor and its steps for the calculation sheet.

    The supports with fixed or elastomeric bearings must carry this force. `length` is the deck's length, in m.
    A force that the user gave is used first. Otherwise the force follows from the type of traffic (EN 1991-2).
    If neither is given, the force is zero.
    """
    factor = deck.gamma_traffic or (GAMMA_RAIL if deck.traffic == "rail" else GAMMA_ROAD)
    w = Working()
    if deck.braking_kN is None and deck.traffic:
        w.add("Ld", "length of the deck", length, "m")
        force = _road_braking(deck, length, w) if deck.traffic == "road" else _rail_braking(deck, length, w)
    else:
        force = deck.braking_kN or 0.0
        w.add("Qlk", "no braking force is given" if deck.braking_kN is None else "as given", force, "kN")
    w.add("γQ", "partial factor for traffic", factor)
    w.add("Qld", "{γQ}·{Qlk}", factor * force, "kN", "EN 1990 Table A2.4(B)")
    return Braking(force, factor, Block("Braking", w.take()))


def braking_notes(deck: Deck) -> list[str]:
    """Return a warning if the deck has no braking force, or a note if a given force replaces that of the traffic.

    Without the warning, the user could miss that the supports were designed for no braking at all.
    """
    if not deck.has_braking:
        return [
            "WARNING: NO BRAKING FORCE IS GIVEN. "
            "Give the type of traffic (traffic: road or rail), or the characteristic braking force (braking_kN)"
        ]
    if deck.braking_kN is not None and deck.traffic:
        return [f"the given braking force is used; the {deck.traffic} traffic sets only that force's partial factor"]
    return []
