"""Numbers as a sheet prints them. No rounding shows less provided than needed, or a failing check as 1.00."""

import math

from pierlib.checks.finding import Finding
from pierlib.rounding import number, significant
from pierlib.sizing.calculation import Calculation

_DIGITS, _MAX_DIGITS = 5, 12


def share(utilisation: float | None) -> str:
    """Rounded up to two decimals. None, as in the results, means that nothing resists."""
    if utilisation is None or not math.isfinite(utilisation):
        return "∞"
    text = number(utilisation, ".2f", up=True)
    return "1.01" if utilisation > 1 and text == "1.00" else text


def used(finding: Finding) -> str:
    """Its utilisation."""
    return share(min(finding.utilisation, 1.0) if finding.passes else finding.utilisation)


def sides(finding: Finding) -> tuple[str, str]:
    """Its demand and its resistance, with the digits that it takes to show that one fails."""
    demand = min(finding.demand, finding.resistance) if finding.passes else finding.demand
    for digits in range(_DIGITS, _MAX_DIGITS):
        texts = significant(demand, digits), significant(finding.resistance, digits)
        if finding.passes or texts[0] != texts[1]:
            break
    return texts[0] if texts[0] != "-" else "none", texts[1] if texts[1] != "-" else "none"


def down(value: float | None, decimals: int = 1) -> str:
    """For what is provided, or permitted."""
    if value is None or not math.isfinite(value):
        return "-"
    return f"{math.floor(value * 10**decimals + 1e-6) / 10**decimals:.{decimals}f}"


def amounts(needed: float, provided: float) -> tuple[str, str]:
    """Rounded up and down, with the fewest decimals that still show enough."""
    for decimals in range(1, 5):
        texts = number(needed, f".{decimals}f", up=True), down(provided, decimals)
        if float(texts[0]) <= float(texts[1]):
            return texts
    return f"{needed:.3f}", f"{provided:.3f}"


def at_the_base(part: Calculation) -> tuple[str, str]:
    """The steel that a design needs, and that of its bars. A polygon's are its user's to choose."""
    needed = part.result.reinforcement_cm2_m
    return amounts(needed, part.steel.base) if needed and part.bars else (number(needed, ".1f", up=True), "-")


def force(value: float | None) -> str:
    """A whole number, rounded away from zero."""
    if value is None:
        return "-"
    size = math.ceil(abs(value) - 1e-3)
    return f"{'−' if value < 0 and size else ''}{size}"
