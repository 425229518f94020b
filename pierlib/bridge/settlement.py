"""The difference in settlement that the deck takes between its supports. Units are m."""

from itertools import pairwise

from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import Span
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.pier import foundation


def _limit(viaduct: Viaduct) -> float:
    return viaduct.deck.permissible_distortion or foundation.permissible_distortion(viaduct.deck.continuous_deck)


def spans(viaduct: Viaduct) -> list[Span]:
    """Once any support has a settlement, one without is taken not to settle."""
    supports, limit = viaduct.supports, _limit(viaduct)
    is_given = any(support.settlement_m is not None for support in supports)
    settlements = [support.settlement_m or 0.0 for support in supports]
    distortions = foundation.distortions([support.chainage_m for support in supports], settlements)
    found = []
    for (start, end), distortion in zip(pairwise(supports), distortions, strict=True):
        length = end.chainage_m - start.chainage_m
        found.append(
            Span(
                start=start.name,
                end=end.name,
                length_m=length,
                difference_m=distortion * length if is_given else None,
                permissible_difference_m=limit * length,
                utilisation=distortion / limit if is_given else None,
            )
        )
    return found


def verify(viaduct: Viaduct) -> Finding | None:
    """The worst span; None where no settlement is given."""
    worst = max(spans(viaduct), key=lambda span: span.utilisation or 0.0)
    if worst.difference_m is None:
        return None
    clause = "as given" if viaduct.deck.permissible_distortion else "Moulton and others"
    w = Working()
    w.add("l", "the span", worst.length_m, "m")
    w.add("β", "the distortion that the deck can take", _limit(viaduct))
    w.add("Δs", "the difference between the two settlements", worst.difference_m, "m")
    w.add("Δs,max", "{β}·{l}", worst.permissible_difference_m, "m", clause)
    return Finding(
        name="differential_settlement",
        title="Differential settlement",
        clause=clause,
        demand=worst.difference_m,
        resistance=worst.permissible_difference_m,
        unit="m",
        failing=f"{worst.start} and {worst.end} settle too differently for the deck between them",
        remedy="Stiffen the foundation that settles more",
        working=[Block(f"Settlement of the span from {worst.start} to {worst.end}", w.take())],
    )


def notes(viaduct: Viaduct) -> list[str]:
    without = [support.name for support in viaduct.supports if support.settlement_m is None]
    if 0 < len(without) < len(viaduct.supports):
        return [f"with no settlement_m, these are taken not to settle: {', '.join(without)}"]
    return []
