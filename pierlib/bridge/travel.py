"""How far the bearings and the end joints move, which is what one orders them by. Units are m."""

from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import Deck
from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import Joint, Travel
from pierlib.checks.working import Block, Working

CLAUSE = "EN 1991-1-5 6.1.3.3(3)"


def travel_strains(deck: Deck, balance: Balance) -> tuple[float, float]:
    """The deck's shortening at the end of its life, and its lengthening before it has shrunk; both unfactored."""
    allowance, strains = deck.expansion * deck.travel_allowance_C, balance.strains
    return strains.cooling + allowance + strains.long_term, strains.warming + allowance


def travel_at(deck: Deck, balance: Balance, distance: float) -> Travel:
    """The deck's own movement, with its characteristic sway either way.

    No credit is taken for a pier that bends along with the deck.
    """
    shortening, lengthening = (
        strain * distance + balance.characteristic_movement for strain in travel_strains(deck, balance)
    )
    return Travel(shortening_m=shortening, lengthening_m=lengthening, total_m=shortening + lengthening)


def joints(viaduct: Viaduct, balance: Balance) -> list[Joint]:
    """Any length of deck beyond the supports is taken at each end, as it is not known at which it lies."""
    ends = balance.supports[0], balance.supports[-1]
    beyond = max(viaduct.length - (ends[1].support.chainage_m - ends[0].support.chainage_m), 0.0)
    return [
        Joint(
            name=end.support.name,
            chainage_m=end.support.chainage_m,
            travel=travel_at(viaduct.deck, balance, balance.distance(end) + beyond),
        )
        for end in ends
    ]


def travel_working(deck: Deck, balance: Balance) -> Block:
    strains = balance.strains
    w = Working(εcs=strains.shrinkage, εcc=strains.creep)
    shortening, lengthening = travel_strains(deck, balance)
    w.add("εcon", "the deck's cooling from closing", strains.cooling)
    w.add("εexp", "the deck's warming from closing", strains.warming)
    w.add("αT", "the deck's expansion", deck.expansion, "1/°C")
    w.add("ΔT0", "for the unknown temperature at setting", deck.travel_allowance_C, "°C", CLAUSE)
    w.add("εs", "{εcon} + {αT}·{ΔT0} + {εcs} + {εcc}", shortening, "", "shortening")
    w.add("εl", "{εexp} + {αT}·{ΔT0}", lengthening, "", "lengthening")
    w.add(
        "Δ",
        "the deck's sway under the unfactored force, with any shift by a fixed pier's tilt",
        balance.characteristic_movement,
        "m",
    )
    return Block("Travel of the bearings and joints", w.take())
