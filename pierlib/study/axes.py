"""An axis of a grid: a list of values, a range, or a list of both."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from pierlib.readers.faults import shown
from pierlib.readers.words.numbers import parse
from pierlib.readers.words.units import size_of

Axes = dict[str, tuple[float, ...]]
MAX_VALUES = 1000
_NUMBER = {"type": ["number", "string"]}
_RANGE = {"type": "object", "properties": dict.fromkeys(("from", "to", "step"), _NUMBER), "additionalProperties": False}
_SCHEMA = {"anyOf": [_NUMBER, _RANGE, {"type": "array", "items": {"anyOf": [_NUMBER, _RANGE]}}]}


def merged(*groups: Iterable[float]) -> tuple[float, ...]:
    """Rising, each once, and rounded so that `.sel(PN=0.3)` finds three tenths."""
    return tuple(sorted({round(value, 10) for group in groups for value in group}))


def _number(given: Any) -> float:
    typed = parse(str(given))
    size = size_of(typed.unit, "") if typed else None
    if not typed or not size or not math.isfinite(typed.value):
        raise ValueError(f"{shown(given)} is not a number")
    return typed.value * size


def _range(given: dict[str, Any]) -> Iterator[float]:
    if set(given) != {"from", "to", "step"}:
        raise ValueError(f"a range has the keys from, to and step, not {shown(', '.join(map(str, given)))}")
    first, last, step = (_number(given[key]) for key in ("from", "to", "step"))
    if step <= 0 or last < first:
        raise ValueError("a range needs a step over 0, and `to` no less than `from`")
    if (count := (last - first) / step) >= MAX_VALUES:
        raise ValueError(f"the range has {count + 1:.3g} values, over the limit of {MAX_VALUES} to an axis")
    yield from (first + step * i for i in range(math.floor(count + 1e-6) + 1))
    yield last


def _axis(least: float, most: float, given: Any) -> tuple[float, ...]:
    items = given if isinstance(given, list | tuple) else [given]
    values = merged(*(_range(item) if isinstance(item, dict) else [_number(item)] for item in items))
    if not 0 < len(values) <= MAX_VALUES:
        raise ValueError(f"it has {len(values)} values; an axis takes 1 to {MAX_VALUES}")
    for value in (values[0], values[-1]):
        if not least <= value <= most:
            hint = "; for per cent, write %" if most < 0.1 and value > most else ""
            raise ValueError(f"{value:g} is outside {least:g} to {most:g}{hint}")
    return values


def _checked(least: float, most: float) -> PlainValidator:
    return PlainValidator(partial(_axis, least, most))


_Values = Annotated[tuple[float, ...], WithJsonSchema(_SCHEMA)]
_LISTED = PlainSerializer(list)
LoadAxis = Annotated[_Values, _checked(0.005, 5), _LISTED]
SteelAxis = Annotated[_Values, _checked(0.005, 2), _LISTED]
WallAxis = Annotated[_Values, _checked(2.1, 60), _LISTED]
WidthAxis = Annotated[_Values, _checked(0.1, 20), _LISTED]
SlendernessAxis = Annotated[_Values, _checked(1e-6, 0.099), _LISTED]
