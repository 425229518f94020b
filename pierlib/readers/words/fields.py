"""Which field of a model a user's column or key means, and how its values are read."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_origin

from pydantic import BaseModel, PlainValidator
from pydantic.fields import FieldInfo

from pierlib.caching import cached
from pierlib.input_text import InputText, choices_of, describe, parts_of
from pierlib.readers.faults import models_in, unknown
from pierlib.readers.words.units import IMPLIED, choices, size_of, split_name, squeezed, symbol

_NAME_AND_UNIT = re.compile(r"(.*[^\s,([])[\s,([]+([^\s,()[\]]+)[\s)\]]*")
_ALIASES = {"name": ("pier", "pier name"), "concrete": ("concrete class",), "steel": ("steel grade",)}

Kind = Literal["number", "flag", "word", "table", "model", "models_by_name", "other"]


@dataclass(frozen=True)
class Spec:
    """What a reader must know about one field of a model: its kind of value, its unit and its limits."""

    name: str
    kind: Kind
    ending: str = ""  # the end of a number's name, which is its unit, such as kN
    least: float = -math.inf  # the minimum and the maximum of a number
    most: float = math.inf
    words: tuple[Any, ...] = ()  # the values that a word may take
    model: type[BaseModel] | None = None  # the model of a value that has keys of its own


class Key(NamedTuple):
    """The field that a user's heading or key means, and the unit in which the user gives its values.

    `size` is the factor from the user's unit to the field's unit. It is None if a unit is needed and none is given.
    """

    spec: Spec
    size: float | None


def _limit(field: FieldInfo, names: tuple[str, str], default: float) -> float:
    """Return a field's lower or upper limit, or `default` if it has none. `names` are pydantic's, such as ge and gt."""
    bounds = (getattr(rule, name) for rule in field.metadata for name in names if hasattr(rule, name))
    return next(bounds, default)


def _spec(name: str, field: FieldInfo) -> Spec:
    """Return how the values of a pydantic field are to be read, judged by the field's type and name."""
    parts = parts_of(field.annotation)
    if any(isinstance(rule, PlainValidator) for rule in (*field.metadata, *parts)):
        return Spec(name, "other")
    if name.endswith("_table"):
        return Spec(name, "table")
    if models := models_in(field.annotation):
        return Spec(name, "models_by_name" if get_origin(field.annotation) is dict else "model", model=models[0])
    if words := choices_of(field):
        return Spec(name, "word", words=tuple(words))
    if bool in parts:
        return Spec(name, "flag")
    if float in parts or int in parts:
        minimum, maximum = _limit(field, ("ge", "gt"), -math.inf), _limit(field, ("le", "lt"), math.inf)
        return Spec(name, "number", split_name(name)[1], minimum, maximum)
    return Spec(name, "other")


@cached
def specs_of(model: type[BaseModel]) -> list[Spec]:
    """Return how each field of a model is to be read, under the name that a user types for it."""
    return [_spec(field.alias or name, field) for name, field in model.model_fields.items()]


def text_with_unit(name: str, field: FieldInfo) -> InputText:
    """Return the text about an input, with the unit filled in from the end of its name where it states none."""
    text = describe(name, field)
    return text._replace(unit=text.unit or symbol(split_name(name)[1]))


def key_in(spec: Spec, unit: str) -> Key | None:
    """Return a field together with the unit that a heading gives it, or None if that unit does not suit the field.

    `unit` is the heading's text after the name, and may be empty.
    """
    if not squeezed(unit):
        return Key(spec, 1.0 if spec.ending in IMPLIED else None)
    size = size_of(unit, spec.ending) if spec.kind == "number" else None
    parts = _NAME_AND_UNIT.fullmatch(unit)
    if parts and spec.ending and squeezed(parts[2]) and (first := size_of(parts[1], spec.ending)):
        size = first if first == size_of(parts[2], spec.ending) else None  # a unit that is given twice must agree
    return Key(spec, size) if size else None


@cached
def _stems(model: type[BaseModel]) -> list[tuple[str, Spec]]:
    """Return each field's name without its unit and punctuation, and any other name for it, with the field.

    The longest names come first, so that a heading is not taken for a field whose name is only the start of it.
    """
    specs = specs_of(model)
    stems = [(split_name(spec.name)[0] if spec.ending else spec.name, spec) for spec in specs]
    stems += [(alias, spec) for spec in specs for alias in _ALIASES.get(spec.name, ())]
    return sorted(((squeezed(stem), spec) for stem, spec in stems), key=lambda pair: -len(pair[0]))


def find_key(text: str, model: type[BaseModel]) -> Key | None:
    """Return the field that a text names by the model's own name, or None if it names no field.

    The text may have any letter case and punctuation, and any unit that suits the field.
    """
    plain_text, stroke = squeezed(text), "/" if "/" in text else ""
    parts = _NAME_AND_UNIT.fullmatch(text)
    for stem, spec in _stems(model):
        if parts and spec.ending and squeezed(parts[1]) == squeezed(spec.name):  # "distance_m [m]" is not in mm
            return key_in(spec, f"{spec.ending} {parts[2]}")
        if plain_text.startswith(stem) and (key := key_in(spec, plain_text.removeprefix(stem) + stroke)):
            return key
    return None


def why_unknown(what: str, text: str, model: type[BaseModel]) -> str:
    """Return the error message for a column or key that `find_key` does not know, with the likely name if any.

    `what` is the word for it in the message: column or key.
    """
    plain_text = squeezed(text)
    for stem, spec in _stems(model):
        if spec.ending and plain_text.startswith(stem) and len(plain_text) - len(stem) <= 5:
            return f"unknown {what} or unit; did you mean {spec.name}? Its units are {choices(spec.ending)}"
    names = [field.alias or name for name, field in model.model_fields.items()]
    return unknown(what, "_".join(text.split()), names)
