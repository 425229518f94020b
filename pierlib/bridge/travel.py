"""The travel of the bearings and the expansion joints, which the engineer needs to specify them. Lengths are in m."""

from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import Deck
from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import Joint, Travel
from pierlib.checks.working import Block, Working

CLAUSE = "EN 1991-1-5 6.1.3.3(3)"


def travel_strains(deck: Deck, balance: Balance) -> tuple[float, float]:
    """Return the deck's characteristic strains of shortening and of lengthening, for the travel of bearings and joints.

    The deck is shortest at the end of its life, after shrinkage and creep. It is longest before it has shrunk.
    Both strains include an allowance for the unknown temperature when the bearings are set (EN 1991-1-5 6.1.3.3(3)).
    """
    allowance, strains = deck.expansion * deck.travel_allowance_C, balance.strains
    return strains.cooling + allowance + strains.long_term, strains.warming + allowance


def travel_at(deck: Deck, balance: Balance, distance: float) -> Travel:
    """Return the travel, in m, for which a bearing or a joint must be specified, as the deck shortens and lengthens.

    `distance` is its distance from the deck's point of no movement, in m.
    The travel in each direction is the deck's change of length, plus the characteristic sway of the whole deck.
    A pier that bends with the deck would lessen the travel of its bearing. That is ignored, which is on the safe side.
    """
    shortening, lengthening = (
        strain * distance + balance.characteristic_movement for strain in travel_strains(deck, balance)
    )
    return Travel(shortening_m=shortening, lengthening_m=lengthening, total_m=shortening + lengthening)


def joints(viaduct: Viaduct, balance: Balance) -> list[Joint]:
    """Return the expansion joints at the two ends of the deck, with the travel in m for which they must be specified.

    The deck may extend beyond its end supports. The input does not say at which end, so each end gets that length.
    """
    first, last = balance.supports[0], balance.supports[-1]
    overhang = max(viaduct.length - (last.support.chainage_m - first.support.chainage_m), 0.0)
    return [
        Joint(
            name=end.support.name,
            chainage_m=end.support.chainage_m,
            travel=travel_at(viaduct.deck, balance, balance.distance(end) + overhang),
        )
        for end in (first, last)
    ]


def travel_working(deck: Deck, balance: Balance) -> Block:
    """Return the calculation sheet's steps for the strains and the sway that set the travel of bearings and joints."""
    strains = balance.strains
    w = Working(εcs=strains.shrinkage, εcc=strains.creep)
    shortening, lengthening = travel_strains(deck, balance)
    w.add("εcon", "thermal contraction after closing", strains.cooling)
    w.add("εexp", "thermal expansion after closing", strains.warming)
    w.add("αT", "coefficient of thermal expansion", deck.expansion, "1/°C")
    w.add("ΔT0", "allowance for the unknown temperature at setting", deck.travel_allowance_C, "°C", CLAUSE)
    w.add("εs", "{εcon} + {αT}·{ΔT0} + {εcs} + {εcc}", shortening, "", "shortening")
    w.add("εl", "{εexp} + {αT}·{ΔT0}", lengthening, "", "lengthening")
    w.add("Δ", "characteristic sway, plus any shift from a fixed pier's tilt", balance.characteristic_movement, "m")
    return Block("Travel of the bearings and joints", w.take())
