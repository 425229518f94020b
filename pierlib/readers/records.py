"""Converts users' keys and values to the data of a pydantic model, and validates it. Each fault keeps its location."""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from pierlib.errors import InputError
from pierlib.readers.faults import Location, causes, placed
from pierlib.readers.formats.documents import Document
from pierlib.readers.formats.text import tell
from pierlib.readers.stress_strain import Point, read_stress_strain
from pierlib.readers.words.fields import Key, find_key, specs_of, why_unknown
from pierlib.readers.words.values import Marks, is_blank, is_unused_size, remark, scalar

Model = TypeVar("Model", bound=BaseModel)
Fault = tuple[Location, str]
_POINT = [Key(spec, 1.0) for spec in specs_of(Point)]


class Folder:
    """The folder of a user's file, from which the stress-strain tables that the file names are read.

    `read(name, kind)` reads each table only once, so that its notes are added to `notes` only once.
    """

    def __init__(self, path: Path, notes: list[str] | None = None) -> None:
        self.read = cache(lambda name, kind: read_stress_strain(path / name, kind, notes))


class Record:
    """Converts and validates one record, and collects its faults and notes.

    Locations use the model's field names. `as_typed` translates them to the user's own keys.
    """

    def __init__(self, folder: Folder) -> None:
        self.faults: list[Fault] = []
        self.remarks: list[Fault] = []  # notes on values that were not taken exactly as typed
        self.typed: dict[Location, str] = {}  # the user's own key for each location
        self._folder = folder

    def as_typed(self, location: Location) -> Location:
        """Return a location with each field name replaced by the key that the user typed, for an error message."""
        return tuple(self.typed.get(location[: n + 1], step) for n, step in enumerate(location))

    def mapping(self, given: Any, model: type[BaseModel], at: Location = ()) -> Any:
        """Return a user's mapping with its keys and values converted to the field names and units of `model`.

        Unknown and repeated keys are recorded as faults. Anything but a mapping is returned for the model to judge.
        """
        if not isinstance(given, dict):
            return given
        data: dict[str, Any] = {}
        for text, value in given.items():
            key = find_key(text, model)
            if key is None:
                self.faults.append(((*at, text), why_unknown("key", text, model)))
            elif key.spec.name in data and value is not None:
                self.faults.append(((*at, text), f"it repeats {self.typed[*at, key.spec.name]}"))
            elif value is not None:
                self.typed[*at, key.spec.name] = text
                self.put(data, key, value, Marks(), at)
        return data

    def put(self, data: dict[str, Any], key: Key, value: Any, marks: Marks, at: Location = ()) -> None:
        """Convert a value and add it to `data` under its field's name, unless the value is blank or faulty."""
        name, before = key.spec.name, len(self.faults)
        if value is None or (is_blank(value) and name != "name") or is_unused_size(value, key):
            return
        converted = self._value(value, key, marks, (*at, name))
        if len(self.faults) == before or key.spec.model:
            data[name] = converted

    def _value(self, value: Any, key: Key, marks: Marks, at: Location) -> Any:
        """Return a user's value in the type and unit of its field, or None after recording a fault at `at`.

        Lists and mappings are converted item by item.
        """
        spec = key.spec
        if (spec.kind == "table" or spec.model) and isinstance(value, str) and value.startswith(("[", "{")):
            try:
                value = json.loads(value)  # a table of results holds nested values as JSON text
            except (ValueError, RecursionError):
                self.faults.append((at, "it is cut short or damaged; give this pier in a YAML file"))
                return None
        if spec.kind == "table":
            return self._table(value, spec.name, at)
        if isinstance(value, list):
            return [self._value(item, key, marks, (*at, i)) for i, item in enumerate(value)]
        if spec.kind == "models_by_name" and spec.model and isinstance(value, dict):
            return {name: self.mapping(item or {}, spec.model, (*at, name)) for name, item in value.items()}
        if spec.model:
            return self.mapping(value, spec.model, at)
        if value is None or isinstance(value, dict):
            return value
        if note := remark(value, key):
            self.remarks.append((at, note))
        try:
            return scalar(value, key, marks)
        except ValueError as error:
            self.faults.append((at, str(error)))
            return None

    def _table(self, value: Any, name: str, at: Location) -> Any:
        """Return the points of a stress-strain table, given as a list of [strain, stress] or as the name of a file.

        If that file cannot be read, record its faults and return None.
        """
        if isinstance(value, list):
            return [self._point(point, (*at, i)) for i, point in enumerate(value)]
        if not isinstance(value, str):
            return value
        try:
            return self._folder.read(value, name.removesuffix("_table"))
        except InputError as error:
            self.faults += [(at, fault) for fault in error.faults]
            return None

    def _point(self, point: Any, at: Location) -> Any:
        """Return a [strain, stress] pair as numbers. Anything else is returned unchanged, for the model to refuse."""
        if not isinstance(point, list) or len(point) != len(_POINT):
            return point
        return [self._value(value, key, Marks(), at) for value, key in zip(point, _POINT, strict=True)]

    def new_causes(self, error: ValidationError) -> Iterator[Fault]:
        """Yield the model's validation faults, except those that only follow from a fault that is already recorded.

        A faulty value is left out of the data, so the model would otherwise also report it as missing.
        """
        known = [location for location, _ in self.faults]
        for location, cause in causes(error):
            if not any(other[: len(location)] == location for other in known):
                yield location, cause

    def validated(self, model: type[Model], data: Any) -> Model | None:
        """Return `data` as an instance of `model`, or None if the record has any fault. New faults are recorded."""
        try:
            instance = model.model_validate(data)
        except ValidationError as error:
            self.faults += list(self.new_causes(error))
            return None
        return None if self.faults else instance


def validated(model: type[Model], document: Document, notes: list[str] | None = None) -> Model:
    """Return a whole YAML file as an instance of `model`, or raise an InputError that lists every fault.

    Notes on how its values were read go to `notes`.
    """
    record = Record(Folder(document.path.parent, notes))
    instance = record.validated(model, record.mapping({} if document.data is None else document.data, model))
    if instance is None:
        raise InputError(placed(document, record.as_typed(location), cause) for location, cause in record.faults)
    for location, note in record.remarks:
        tell(f"{placed(document, record.as_typed(location), note)}.", notes)
    return instance
