"""The rounding of numbers on a sheet. It never shows less provided than required, or a failing check as 1.00."""

import math

from pierlib.checks.finding import Finding
from pierlib.rounding import number, significant
from pierlib.sizing.calculation import Calculation

_DIGITS, _MAX_DIGITS = 5, 12


def share(utilisation: float | None) -> str:
    """Return a utilisation as text, rounded up to two decimals. None means that there is no resistance, and gives ∞."""
    if utilisation is None or not math.isfinite(utilisation):
        return "∞"
    text = number(utilisation, ".2f", up=True)
    return "1.01" if utilisation > 1 and text == "1.00" else text


def used(finding: Finding) -> str:
    """Return a check's utilisation as text, so that it reads over 1.00 if and only if the check fails."""
    return share(min(finding.utilisation, 1.0) if finding.passes else finding.utilisation)


def sides(finding: Finding) -> tuple[str, str]:
    """Return a check's demand and resistance as text, with enough digits for them to differ if the check fails."""
    demand = min(finding.demand, finding.resistance) if finding.passes else finding.demand
    for digits in range(_DIGITS, _MAX_DIGITS):
        texts = significant(demand, digits), significant(finding.resistance, digits)
        if finding.passes or texts[0] != texts[1]:
            break
    return texts[0] if texts[0] != "-" else "none", texts[1] if texts[1] != "-" else "none"


def down(value: float | None, decimals: int = 1) -> str:
    """Return a provided or permitted value as text, rounded down so that it is never overstated; "-" if it has none."""
    if value is None or not math.isfinite(value):
        return "-"
    return f"{math.floor(value * 10**decimals + 1e-6) / 10**decimals:.{decimals}f}"


def amounts(required: float, provided: float) -> tuple[str, str]:
    """Return the required reinforcement rounded up and the provided one rounded down, as text.

    They get the fewest decimals at which the provided one still reads as enough.
    """
    for decimals in range(1, 5):
        texts = number(required, f".{decimals}f", up=True), down(provided, decimals)
        if float(texts[0]) <= float(texts[1]):
            return texts
    return f"{required:.3f}", f"{provided:.3f}"


def at_the_base(part: Calculation) -> tuple[str, str]:
    """Return a design's required and provided reinforcement at the base as text, in cm²/m.

    The provided one is "-" for a polygon, whose bars the user chooses.
    """
    required = part.result.reinforcement_cm2_m
    return amounts(required, part.steel.base) if required and part.bars else (number(required, ".1f", up=True), "-")


def force(value: float | None) -> str:
    """Return a force or a moment as text, rounded away from zero to a whole number; "-" if it has no value."""
    if value is None:
        return "-"
    size = math.ceil(abs(value) - 1e-3)
    return f"{'−' if value < 0 and size else ''}{size}"
