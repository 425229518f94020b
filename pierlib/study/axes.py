"""An axis of a grid: a list of values, a range, or a list of both."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Any, NamedTuple

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from pierlib.readers.faults import shown
from pierlib.readers.words.numbers import parse
from pierlib.readers.words.units import size_of

Axes = dict[str, tuple[float, ...]]  # the rising values of each axis, by its name
MAX_VALUES = 1000


class _Limits(NamedTuple):
    """The minimum and the maximum of an axis's values, under pydantic's names so that the manual can show them."""

    ge: float
    le: float


def merged(*groups: Iterable[float]) -> tuple[float, ...]:
    """Return the values of all groups as one axis: rising, and with each value once.

    The values are rounded, so that selecting PN = 0.3 in a store finds the value that was computed as 3 × 0.1.
    """
    return tuple(sorted({round(value, 10) for group in groups for value in group}))


def _number(given: Any) -> float:
    """Return a number that the user typed, which may carry a % or ‰. Raise a ValueError if it is no finite number."""
    typed = parse(str(given))
    size = size_of(typed.unit, "") if typed else None
    if not typed or not size or not math.isfinite(typed.value):
        raise ValueError(f"{shown(given)} is not a number")
    return typed.value * size


def _range(given: dict[str, Any]) -> Iterator[float]:
    """Yield the values of a range that is given by `from`, `to` and `step`. Both ends are always among them."""
    if set(given) != {"from", "to", "step"}:
        raise ValueError(f"a range has the keys from, to and step, not {shown(', '.join(map(str, given)))}")
    first, last, step = (_number(given[key]) for key in ("from", "to", "step"))
    if step <= 0 or last < first:
        raise ValueError("a range needs a step over 0, and `to` no less than `from`")
    if (count := (last - first) / step) >= MAX_VALUES:
        raise ValueError(f"the range has {count + 1:.3g} values, over the limit of {MAX_VALUES} to an axis")
    yield from (first + step * i for i in range(math.floor(count + 1e-6) + 1))
    yield last


def _axis(minimum: float, maximum: float, given: Any) -> tuple[float, ...]:
    """Return the values of an axis that is given as a number, a range, or a list of numbers and ranges.

    Raise a ValueError if there are no values, or too many, or if any lies outside the limits.
    """
    items = given if isinstance(given, list | tuple) else [given]
    values = merged(*(_range(item) if isinstance(item, dict) else [_number(item)] for item in items))
    if not 0 < len(values) <= MAX_VALUES:
        raise ValueError(f"it has {len(values)} values; an axis takes 1 to {MAX_VALUES}")
    for value in (values[0], values[-1]):
        if not minimum <= value <= maximum:
            hint = "; for per cent, write %" if maximum < 0.1 and value > maximum else ""
            raise ValueError(f"{value:g} is outside {minimum:g} to {maximum:g}{hint}")
    return values


def _rules(minimum: float, maximum: float) -> tuple[Any, ...]:
    """Return the pydantic annotations of an axis with these limits: how it is read, written and shown to an editor."""
    number = {"type": ["number", "string"], "minimum": minimum, "maximum": maximum}
    ends_and_step = {"from": number, "to": number, "step": {"type": ["number", "string"], "exclusiveMinimum": 0}}
    steps = {"type": "object", "properties": ends_and_step, "required": [*ends_and_step], "additionalProperties": False}
    schema = {"anyOf": [number, steps, {"type": "array", "items": {"anyOf": [number, steps]}}]}
    validator = PlainValidator(partial(_axis, minimum, maximum))
    return _Limits(minimum, maximum), validator, PlainSerializer(list), WithJsonSchema(schema)


LoadAxis = Annotated[tuple[float, ...], *_rules(0.005, 5)]  # PN
SteelAxis = Annotated[tuple[float, ...], *_rules(0.005, 2)]  # Pw
WallAxis = Annotated[tuple[float, ...], *_rules(2.1, 60)]  # Pt
WidthAxis = Annotated[tuple[float, ...], *_rules(0.1, 20)]  # Pb
SlendernessAxis = Annotated[tuple[float, ...], *_rules(1e-6, 0.099)]  # xi
