"""Parses numbers as people type them: with a decimal point or comma, with grouped digits, and perhaps with a unit."""

import re
import unicodedata
from typing import NamedTuple

from pierlib.caching import cached

_NUMBER = re.compile(r"([-+]?) ?([0-9.,]?[0-9][0-9.,]*(?:[ '_][0-9][0-9.,]*)*)(?:[eE]([-+]?[0-9]{1,3}))? *(\D.*)?")
_FRACTION = re.compile(r"1 ?[/:] ?([1-9][0-9]{0,5})")
_POWER = re.compile(r"(?<=[0-9]) ?[x×·*] ?10(?:\^|(?=[-+]))")  # as in 3×10⁻⁴
_CHAINAGE = re.compile(r"(?i)(?:p\.? ?k|ch|km|sta)?[.:]? ?(-?)([0-9]{1,4}) ?\+ ?([0-9]{3}(?:[.,][0-9]+)?)")
_RANGE = re.compile(r"([-+]?[0-9.,]+) ?(?:°C)? ?(?:to|a|à|bis|/|\.\.\.?) ?([-+]?[0-9.,]+)(.*)")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_PLAIN = re.compile(r"[0-9]*([.,]?)[0-9]*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ '_.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_OTHER = {".": ",", ",": "."}
_LONGEST = 60


class Typed(NamedTuple):
    """A number as it was typed, with its unit. `mark` is the decimal mark that the text shows or implies.

    If the number `is_ambiguous`, as 19.870 is, that mark may group thousands instead. It is then 1000 times `value`.
    """

    value: float
    unit: str = ""
    mark: str = ""
    is_ambiguous: bool = False


def _plain(text: str) -> str:
    """Return a text with typographic dashes, apostrophes and superscripts made plain, and no leading apostrophe."""
    return re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text)).replace("’", "'").strip().removeprefix("'")


@cached
def parse(text: str) -> Typed | None:
    """Return the number and the unit in a text, or None if it is not a number. A fraction such as 1/200 is accepted."""
    if len(text) > _LONGEST:
        return None
    text = _POWER.sub("e", _plain(text))
    if fraction := _FRACTION.fullmatch(text):
        return Typed(1 / int(fraction[1]))
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    sign, digits, exponent, unit = match.groups("")
    is_ambiguous = bool(_EITHER.fullmatch(digits)) and not exponent
    if plain := _PLAIN.fullmatch(digits):
        mark = plain[1]
    elif grouped := _GROUPED.fullmatch(digits):
        digits, mark = digits.replace(grouped[1], ""), grouped[2] or _OTHER.get(grouped[1], "")
    else:
        return None
    return Typed(float(f"{sign}{digits.replace(',', '.')}e{exponent or 0}"), unit, mark, is_ambiguous)


def parse_chainage(text: str) -> Typed | None:
    """Return a chainage in m, such as 12 345.6 for "12+345.6", or None if the text is not a chainage."""
    if not (match := _CHAINAGE.fullmatch(_plain(text))):
        return None
    sign, kilometres, metres = match.groups()
    return Typed(float(f"{sign}{kilometres}{metres.replace(',', '.')}"), "m")


def parse_range(text: str) -> Typed | None:
    """Return the full width of a range, such as 50 for "-10 to +40" and 40 for "±20", or None if it is not a range."""
    text = _plain(text).replace("+/-", "±")
    if text.startswith("±") and (half := parse(text[1:])):
        return Typed(2 * half.value, half.unit)
    match = _RANGE.fullmatch(text)
    if match and (low := parse(match[1])) and (high := parse(match[2])):
        is_one_side = low.value * high.value > 0 and "/" in text  # 20/25 is a fall and a rise, not from 20 to 25
        return None if is_one_side else Typed(abs(high.value - low.value), match[3].strip())
    return None


def scaled(value: float, size: float) -> float:
    """Return a value times the size of its unit, rounded to 14 digits so that 240 cm is exactly 2.4 m."""
    return value if size == 1 else float(f"{value * size:.14g}")
