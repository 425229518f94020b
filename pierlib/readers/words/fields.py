"""Which field of a model a user's column or key means, and how its values are read."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel, PlainValidator
from pydantic.fields import FieldInfo

from pierlib.caching import cached
from pierlib.readers.faults import models_in, unknown
from pierlib.readers.words.units import IMPLIED, choices, size_of, split_name, squeezed

_NAME_AND_UNIT = re.compile(r"(.*[^\s,([])[\s,([]+([^\s,()[\]]+)[\s)\]]*")
_ALIASES = {"name": ("pier", "pier name"), "concrete": ("concrete class",), "steel": ("steel grade",)}

Kind = Literal["number", "flag", "word", "table", "model", "models_by_name", "other"]


@dataclass(frozen=True)
class Spec:
    """A field of a model, as far as reading it goes."""

    name: str
    kind: Kind
    ending: str = ""  # of a number's name: its unit
    least: float = -math.inf
    most: float = math.inf
    words: tuple[Any, ...] = ()
    model: type[BaseModel] | None = None


class Key(NamedTuple):
    """`size` is that of the unit in the user's key; None where it needs one and has none."""

    spec: Spec
    size: float | None


def _leaves(annotation: Any) -> list[Any]:
    """The plain types inside a type: float and None, of `float | None`."""
    parts = () if get_origin(annotation) is Literal else get_args(annotation)
    return [leaf for part in parts for leaf in _leaves(part)] if parts else [annotation]


def _limit(field: FieldInfo, names: tuple[str, str], default: float) -> float:
    """A field's bound, by pydantic's names for it."""
    bounds = (getattr(rule, name) for rule in field.metadata for name in names if hasattr(rule, name))
    return next(bounds, default)


def _spec(name: str, field: FieldInfo) -> Spec:
    leaves = _leaves(field.annotation)
    if any(isinstance(rule, PlainValidator) for rule in (*field.metadata, *leaves)):
        return Spec(name, "other")
    if name.endswith("_table"):
        return Spec(name, "table")
    if models := models_in(field.annotation):
        return Spec(name, "models_by_name" if get_origin(field.annotation) is dict else "model", model=models[0])
    if words := [word for leaf in leaves if get_origin(leaf) is Literal for word in get_args(leaf)]:
        return Spec(name, "word", words=tuple(words))
    if bool in leaves:
        return Spec(name, "flag")
    if float in leaves or int in leaves:
        least, most = _limit(field, ("ge", "gt"), -math.inf), _limit(field, ("le", "lt"), math.inf)
        return Spec(name, "number", split_name(name)[1], least, most)
    return Spec(name, "other")


@cached
def specs_of(model: type[BaseModel]) -> list[Spec]:
    return [_spec(field.alias or name, field) for name, field in model.model_fields.items()]


def key_in(spec: Spec, unit: str) -> Key | None:
    """The field in the unit that a heading gives it, which may be none; None if that unit does not suit it."""
    if not squeezed(unit):
        return Key(spec, 1.0 if spec.ending in IMPLIED else None)
    size = size_of(unit, spec.ending) if spec.kind == "number" else None
    parts = _NAME_AND_UNIT.fullmatch(unit)
    if parts and spec.ending and squeezed(parts[2]) and (first := size_of(parts[1], spec.ending)):
        size = first if first == size_of(parts[2], spec.ending) else None  # a unit that is given twice must agree
    return Key(spec, size) if size else None


@cached
def _stems(model: type[BaseModel]) -> list[tuple[str, Spec]]:
    """The fields' names without their units, the longest first."""
    specs = specs_of(model)
    stems = [(split_name(spec.name)[0] if spec.ending else spec.name, spec) for spec in specs]
    stems += [(alias, spec) for spec in specs for alias in _ALIASES.get(spec.name, ())]
    return sorted(((squeezed(stem), spec) for stem, spec in stems), key=lambda pair: -len(pair[0]))


def find_key(text: str, model: type[BaseModel]) -> Key | None:
    """The field that a text names as the model does, in any unit, letter case and punctuation."""
    whole, stroke = squeezed(text), "/" if "/" in text else ""
    parts = _NAME_AND_UNIT.fullmatch(text)
    for stem, spec in _stems(model):
        if parts and spec.ending and squeezed(parts[1]) == squeezed(spec.name):  # "distance_m [m]" is not in mm
            return key_in(spec, f"{spec.ending} {parts[2]}")
        if whole.startswith(stem) and (key := key_in(spec, whole.removeprefix(stem) + stroke)):
            return key
    return None


def why_unknown(what: str, text: str, model: type[BaseModel]) -> str:
    """The cause for a column or key that `find_key` does not know."""
    whole = squeezed(text)
    for stem, spec in _stems(model):
        if spec.ending and whole.startswith(stem) and len(whole) - len(stem) <= 5:
            return f"unknown {what} or unit; did you mean {spec.name}? Its units are {choices(spec.ending)}"
    names = [field.alias or name for name, field in model.model_fields.items()]
    return unknown(what, "_".join(text.split()), names)
