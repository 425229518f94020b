"""The cost of the piers. Foundations, abutments and bearings are not priced."""

from pierlib.bridge.model import Prices
from pierlib.checks.steel_limits import levels_of, minimum_reinforcement
from pierlib.pier.detailing.bar_rules import STEEL_DENSITY
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.sizing.results import Design

_KG_PER_T = 1000
_MIN_PROVIDED_FRACTION = 0.9  # every design has at least this fraction of the minimum reinforcement's area


def _price(concrete_class: str, concrete_m3: float, steel_t: float, formwork_m2: float, prices: Prices) -> float:
    """Return the cost of a pier's concrete, reinforcement and formwork, in the currency of the prices."""
    concrete_cost = prices.of_concrete(concrete_class) * concrete_m3
    return concrete_cost + prices.steel_t * steel_t + prices.formwork_m2 * formwork_m2


def cost_of(design: Design, concrete_class: str, prices: Prices | None) -> float | None:
    """Return the cost of a designed pier's concrete, reinforcement and formwork, in the currency of the prices.

    The search for the cheapest viaduct compares its options by this cost.
    Return None if there are no prices, or if the pier has no feasible design.
    """
    if prices is None or design.concrete_m3 is None or design.steel_t is None or design.formwork_m2 is None:
        return None
    return _price(concrete_class, design.concrete_m3, design.steel_t, design.formwork_m2, prices)


def cost_lower_bound(pier: Pier, prices: Prices) -> float:
    """Return a cost below that of every design of the pier: concrete, formwork and minimum vertical reinforcement.

    The bound needs no analysis. The search for the optimum uses it to skip options that cannot be the cheapest.
    """
    steel_area = min(
        minimum_reinforcement(pier, level) * M2_PER_CM2 * pier.shape_at(level).midline for level in levels_of(pier)
    )
    # The minimum is given per metre of the section's midline. In a solid section, thick bars lie on a shorter ring.
    # A design may thus hold a little less steel than `steel_area`, and the bound is lowered to stay below it.
    steel_t = _MIN_PROVIDED_FRACTION * steel_area * pier.height_m * STEEL_DENSITY / _KG_PER_T
    shaft = shaft_of(pier)
    return _price(pier.concrete, shaft.concrete, steel_t, shaft.formwork, prices)
