"""Converts one value of a user's file to the type and the unit of its field. A bad value raises a ValueError."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from pierlib.readers.faults import shown
from pierlib.readers.formats.grid import text_of
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key, Spec
from pierlib.readers.words.numbers import Typed, parse, parse_chainage, parse_range, scaled
from pierlib.readers.words.units import choices, size_of, squeezed, symbol

GUIDED = "a guided bearing was read as one that slides along the deck"
_BLANKS = frozenset(("", "-", "–", "—", "n/a", "null"))
_YES = ("yes", "y", "true", "1", "sí", "si", "verdadero", "ja", "wahr", "oui", "vrai")
_NO = ("no", "n", "false", "0", "falso", "nein", "falsch", "non", "faux")
_FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
# A pier is the same on either side of the fixed point, and the deck's strains are all added as shortenings.
_SIGN_IS_CONVENTION = ("distance_m", "eps_temperature", "eps_shrinkage", "eps_creep", "temperature_range_C")
_CHAINAGES = ("chainage_m", "fixed_point_m", "distance_m")
_SIZES_OF_SOME_SHAPES = ("width_m", "depth_m", "wall_m", "diameter_m")


class Marks(NamedTuple):
    """The decimal marks that a file certainly uses, and those that one of its columns certainly uses.

    They decide whether a number such as 19.870 has decimals or grouped thousands.
    """

    in_file: frozenset[str] = frozenset(".")
    in_column: frozenset[str] = frozenset(".")


def is_blank(value: Any) -> bool:
    """Return whether a cell is empty, or holds only a sign for no value, such as a dash or "n/a"."""
    return value is None or (isinstance(value, str) and value.strip().casefold() in _BLANKS)


def is_number(cell: Any) -> bool:
    """Return whether a cell holds a number, with or without a unit."""
    return _typed(cell) is not None


def is_unused_size(given: Any, key: Key) -> bool:
    """Return whether a value is a section's size of 0, which is how a table says that a shape has no such size."""
    return key.spec.name in _SIZES_OF_SOME_SHAPES and _typed(given, key.spec) == Typed(0.0)


def _typed(given: Any, spec: Spec | None = None) -> Typed | None:
    """Return a cell as a number with its unit, or None if it is not a number.

    If the field `spec` allows it, the cell may also be a chainage (12+345) or a temperature range (-10 to 40).
    """
    if not isinstance(given, str):
        return Typed(float(given)) if type(given) in (int, float) else None
    name = spec.name if spec else None
    if name in _CHAINAGES and (chainage := parse_chainage(given)):
        return chainage
    if name == "temperature_range_C" and (width := parse_range(given)):
        return width
    typed = parse(given)
    return Typed(0.0) if typed and typed.value == 0 and not typed.unit else typed


def _unit_factor(typed: Typed, key: Key) -> float:
    """Return the factor that converts a number to its field's unit. A unit in the cell overrides that of the heading.

    Raise a ValueError if the unit is missing or does not suit the field.
    """
    ending = key.spec.ending
    size = size_of(typed.unit, ending) if typed.unit else key.size
    if size is None:
        cause = f"{shown(typed.unit)} is not a unit for it" if typed.unit else f"give its unit, as in {key.spec.name}"
        raise ValueError(f"{cause}; its units are {choices(ending)}")
    return size


def lacks_unit(given: Any, key: Key) -> bool:
    """Return whether a value is a number that needs a unit, and neither its cell nor its heading gives one."""
    typed = _typed(given, key.spec)
    return key.size is None and typed is not None and not typed.unit


def _is_within_limits(value: float, spec: Spec) -> bool:
    """Return whether a value is within its field's limits. The sign is ignored where it is only a convention."""
    return spec.least <= (abs(value) if spec.name in _SIGN_IS_CONVENTION else value) <= spec.most


def decimal_marks(cells: Iterable[Any], key: Key) -> frozenset[str]:
    """Return the decimal marks (point or comma) that a column's cells certainly use.

    6,48 certainly has a decimal comma. So has a depth of 2,400 m, because 2400 m is outside the field's limits.
    """
    marks, size = set(), key.size or 1.0
    for typed in (parse(cell) for cell in cells if isinstance(cell, str)):
        if typed and typed.mark:
            only_small_fits = _is_within_limits(typed.value * size, key.spec) and not _is_within_limits(
                1000 * typed.value * size, key.spec
            )
            if only_small_fits or not typed.is_ambiguous:
                marks.add(typed.mark)
    return frozenset(marks)


def number(given: Any, key: Key, marks: Marks) -> float:
    """Return a cell's number in the unit of its field. Raise a ValueError if it is invalid or outside the limits.

    A number such as 19.870 may have decimals or grouped thousands. The file's decimal `marks` and the field's limits
    decide which, and if they cannot, the number is refused.
    """
    spec, typed = key.spec, _typed(given, key.spec)
    if typed is None or not math.isfinite(typed.value) or (typed.unit and not squeezed(typed.unit)):
        is_formula = isinstance(given, str) and given.startswith("=")
        hint = "; a formula needs the value that a spreadsheet saves with it" if is_formula else ""
        raise ValueError(f"{shown(given)} is not a number{hint}")
    size = _unit_factor(typed, key)
    value, grouped = scaled(typed.value, size), round(1000 * typed.value) if typed.is_ambiguous else None
    if grouped and _is_within_limits(scaled(grouped, size), spec):
        if marks.in_file and typed.mark not in marks.in_file:
            value = scaled(grouped, size)
        elif typed.mark not in marks.in_column or not _is_within_limits(value, spec):
            choice = f"is it {typed.value:g} or {grouped}?"
            raise ValueError(f"{shown(given)} is ambiguous: {choice} Write it without grouping")
    if not _is_within_limits(value, spec):
        raise ValueError(_out_of_range_message(abs(value) if spec.name in _SIGN_IS_CONVENTION else value, spec))
    return abs(value) if spec.name in _SIGN_IS_CONVENTION else value


def _out_of_range_message(value: float, spec: Spec) -> str:
    """Return the error message for a value outside its field's limits, with a hint at the likely mistake.

    The hint never suggests dropping a sign, because a negative load may be an uplift.
    """
    unit = f" {symbol(spec.ending)}".rstrip()
    side, limit = ("under the minimum", spec.least) if value < spec.least else ("over the maximum", spec.most)
    if value < 0 <= spec.least:
        hint = "; compression is positive, and this load cannot be a tension" if spec.name.endswith("load_kN") else ""
    elif spec.ending:
        hint = "; is the unit right?"
    else:
        hint = "; for per cent or per mille, write % or ‰" if spec.most < 1 else ""
    return f"{value:.10g}{unit} is {side} allowed, {limit:g}{unit}{hint}"


def _word(text: str, spec: Spec) -> Any:
    """Return the field's own word for a user's text or its synonym, such as "sliding" for "guided".

    Unknown text is returned unchanged, for the model to refuse.
    """
    options = {squeezed(str(option)): option for option in spec.words}
    if squeezed(text) in options:
        return options[squeezed(text)]
    meaning = vocabulary.meaning_in("words", text)
    return options.get("sliding" if meaning == "guided" else meaning or "", text)


def scalar(given: Any, key: Key, marks: Marks) -> Any:
    """Return a single value as its field needs it: a number in the field's unit, a boolean, a known word, or text.

    An unknown word is returned unchanged, for the model to refuse.
    """
    if key.spec.kind == "number":
        return number(given, key, marks)
    text = text_of(given)
    if key.spec.kind == "flag":
        return _FLAGS.get(text.casefold(), text)
    return _word(text, key.spec) if key.spec.kind == "word" else text


def remark(given: Any, key: Key) -> str | None:
    """Return the note for a value that is not taken exactly as typed, or None.

    The cases are a negative sign that is dropped, and a guided bearing that is read as a sliding one.
    """
    spec = key.spec
    if spec.name in _SIGN_IS_CONVENTION and (typed := _typed(given, spec)) and typed.value < 0:
        return "a negative value was taken as positive, as its sign is only a convention"
    if "sliding" in spec.words and vocabulary.meaning_in("words", text_of(given)) == "guided":
        return GUIDED
    return None
