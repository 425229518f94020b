"""Numbers as users get them: rounded for print, and None where there is no value."""

import math
from typing import Any


def finite(value: Any) -> float | None:
    """Return the value as a float, or None if it is NaN or infinite. Results and JSON use None for "no value"."""
    return float(value) if math.isfinite(value) else None


def number(value: float | None, form: str, up: bool = False) -> str:
    """Return a number as text in the format `form`, such as ".1f", or a dash if it is None, NaN or infinite.

    With `up`, the number is rounded up, so that a printed reinforcement is never less than the required one.
    `form` must then end in a digit and "f". An excess of under a millionth of the last digit is ignored as noise.
    """
    if value is None or not math.isfinite(value):
        return "-"
    if up:
        scale = 10 ** int(form[-2])
        value = math.ceil(value * scale - 1e-6) / scale
    return format(value, form)


def significant(value: float, digits: int = 5) -> str:
    """Return a number as text with `digits` significant digits, with no exponent and no trailing zeros.

    No digit before the decimal point is lost. Infinity gives "∞", and NaN or minus infinity gives a dash.
    """
    if not math.isfinite(value):
        return "∞" if value == math.inf else "-"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    text = f"{value:.{min(decimals, 12)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
