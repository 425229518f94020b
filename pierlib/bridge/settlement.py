"""The check of the differential settlement between neighbouring supports. Lengths are in m."""

from itertools import pairwise

from pierlib.bridge.model import Viaduct
from pierlib.bridge.results import Span
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Working
from pierlib.pier import foundation


def _permissible_distortion(viaduct: Viaduct) -> float:
    """Return the deck's permissible angular distortion: the differential settlement of a span, over its length.

    It is the limit in the check of settlement, since supports that settle unequally strain the deck.
    The user's value is used first. Otherwise the limit is that of Moulton and others, for the type of deck.
    """
    return viaduct.deck.permissible_distortion or foundation.permissible_distortion(viaduct.deck.continuous_deck)


def spans(viaduct: Viaduct) -> list[Span]:
    """Return every span with the differential settlement of its two supports and the permissible value, both in m.

    The results list these spans, and the check of settlement takes the worst one.
    If any support has a given settlement, the supports without one are assumed not to settle.
    If no support has one, the spans have only the permissible value.
    """
    supports, limit = viaduct.supports, _permissible_distortion(viaduct)
    is_given = any(support.settlement_m is not None for support in supports)
    settlements = [support.settlement_m or 0.0 for support in supports]
    distortions = foundation.distortions([support.chainage_m for support in supports], settlements)
    results = []
    for (start, end), distortion in zip(pairwise(supports), distortions, strict=True):
        length = end.chainage_m - start.chainage_m
        results.append(
            Span(
                start=start.name,
                end=end.name,
                length_m=length,
                difference_m=distortion * length if is_given else None,
                permissible_difference_m=limit * length,
                utilisation=distortion / limit if is_given else None,
            )
        )
    return results


def verify(viaduct: Viaduct) -> Finding | None:
    """Verify that no two neighbouring supports differ in settlement by more than the deck can withstand.

    Return the check of the span with the highest utilisation, in m, or None if the user gave no settlement.
    """
    worst = max(spans(viaduct), key=lambda span: span.utilisation or 0.0)
    if worst.difference_m is None:
        return None
    clause = "as given" if viaduct.deck.permissible_distortion else "Moulton and others"
    w = Working()
    w.add("l", "length of the span", worst.length_m, "m")
    w.add("β", "permissible angular distortion of the deck", _permissible_distortion(viaduct))
    w.add("Δs", "differential settlement of the two supports", worst.difference_m, "m")
    w.add("Δs,max", "{β}·{l}", worst.permissible_difference_m, "m", clause)
    return Finding(
        name="differential_settlement",
        title="Differential settlement",
        clause=clause,
        demand=worst.difference_m,
        resistance=worst.permissible_difference_m,
        unit="m",
        failing=f"the differential settlement between {worst.start} and {worst.end} is too large for the deck",
        remedy="Stiffen the foundation that settles more",
        working=[Block(f"Settlement of the span from {worst.start} to {worst.end}", w.take())],
    )


def notes(viaduct: Viaduct) -> list[str]:
    """Return a note that names the supports assumed not to settle, if only some supports have a given settlement."""
    names = [support.name for support in viaduct.supports if support.settlement_m is None]
    if 0 < len(names) < len(viaduct.supports):
        return [f"supports with no given settlement (settlement_m) are assumed not to settle: {', '.join(names)}"]
    return []
