"""What the piers cost. Foundations, abutments and bearings are not priced."""

from pierlib.bridge.model import Prices
from pierlib.checks.steel_limits import levels_of, minimum_reinforcement
from pierlib.pier.detailing.bar_rules import STEEL_DENSITY
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.sizing.results import Design

_KG_PER_T = 1000
_SURELY_PROVIDED = 0.9  # of the least steel's area: in a solid section its ring is shorter with thick bars


def _priced(concrete: str, volume: float, steel: float, formwork: float, prices: Prices) -> float:
    return prices.of_concrete(concrete) * volume + prices.steel_t * steel + prices.formwork_m2 * formwork


def cost_of(design: Design, concrete: str, prices: Prices | None) -> float | None:
    """None without prices, and for a pier with no answer."""
    if prices is None or design.concrete_m3 is None or design.steel_t is None or design.formwork_m2 is None:
        return None
    return _priced(concrete, design.concrete_m3, design.steel_t, design.formwork_m2, prices)


def least_cost(pier: Pier, prices: Prices) -> float:
    """Less than any design of the pier costs: its concrete and formwork, and the code's least vertical steel."""
    area = min(
        minimum_reinforcement(pier, level) * M2_PER_CM2 * pier.shape_at(level).midline for level in levels_of(pier)
    )
    steel, shaft = _SURELY_PROVIDED * area * pier.height_m * STEEL_DENSITY / _KG_PER_T, shaft_of(pier)
    return _priced(pier.concrete, shaft.concrete, steel, shaft.formwork, prices)
