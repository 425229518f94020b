"""Decides what a heading in a user's table means: a column of pierlib, a likely typing error, or something else."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from pierlib.errors import InputError
from pierlib.readers.faults import label, unknown
from pierlib.readers.words import vocabulary
from pierlib.readers.words.doubts import doubt, wrong_unit
from pierlib.readers.words.fields import Key, key_in
from pierlib.readers.words.numbers import Typed, parse
from pierlib.readers.words.phrases import bracketed, phrases_of, splits
from pierlib.readers.words.units import size_of, squeezed

IGNORE = "ignore"  # --column "Heading=ignore" leaves a column out
_LONGEST = 120  # the most characters in a heading


class Meaning(NamedTuple):
    """What to do with a heading: read it as the field `key`, refuse it with `fault`, or, with neither, leave it out."""

    key: Key | None = None
    fault: str = ""


class Headings:
    """Matches users' headings to the fields of some pydantic models, for the reading of one file.

    `renames` maps the user's own headings to field names, or to "ignore", as --column does.
    """

    def __init__(self, models: Sequence[type[BaseModel]], renames: Mapping[str, str] | None = None) -> None:
        self.phrases = phrases_of(tuple(models))
        self.specs = self.phrases.specs
        self._keys_by_heading: dict[str, list[Key]] = {}
        self._renames: dict[str, Key | None] = {}
        self._unused: dict[str, str] = {}
        for heading, field_name in (renames or {}).items():
            key = self.phrases.own_key(field_name)
            if key is None and field_name != IGNORE:
                raise InputError(
                    f'--column "{label(heading)}={label(field_name)}": {unknown("column", field_name, self.specs)}'
                )
            self._renames[_match_form(heading)], self._unused[_match_form(heading)] = key, heading

    def _renamed(self, text: str) -> tuple[Key | None, str] | None:
        """Return (field, unit in brackets) for a heading that --column maps, or None for any other heading.

        The field is None if the heading is to be ignored. The mapping is marked as used.
        """
        for name, unit in [(text, ""), *splits(text)] if self._renames else ():
            if _match_form(name) in self._renames and bracketed(unit) == unit.strip():
                self._unused.pop(_match_form(name), None)
                return self._renames[_match_form(name)], bracketed(text)
        return None

    def is_renamed(self, text: str) -> bool:
        """Return whether the user has mapped this heading with --column."""
        return self._renamed(text) is not None

    def unused_renames(self) -> list[str]:
        """Return the headings given with --column that have matched nothing in the file so far."""
        return list(self._unused.values())

    def is_own(self, text: str, name: str) -> bool:
        """Return whether a heading is the model's own name for the field `name`, and not a synonym of it."""
        own = self.phrases.own_key(text)
        return own is not None and own.spec.name == name

    def keys(self, text: object) -> list[Key]:
        """Return every field that a heading may mean, each with the heading's unit. An unknown heading gives none."""
        if not isinstance(text, str) or len(text) > _LONGEST:
            return []
        if text not in self._keys_by_heading:
            renamed = self._renamed(text)
            self._keys_by_heading[text] = _renamed_keys(*renamed) if renamed else self._keys(text)
        return self._keys_by_heading[text]

    def _keys(self, text: str) -> list[Key]:
        """Return the fields that a heading may mean, apart from any mapping by --column.

        The model's own name comes first. Otherwise the heading is split into a known phrase and a unit, preferring the
        longest phrase whose unit is given or not needed.
        """
        own = self.phrases.own_key(text)
        if own and own.size:
            return [own]
        readings = [matches for name, unit in splits(text) if (matches := self._in_unit(name, unit))]
        if readings:
            return next((keys for keys in readings if any(key.size for key in keys)), readings[0])
        if "name" in self.specs and vocabulary.is_listed(text, "numbering"):
            return [Key(self.specs["name"], 1.0)]
        return [own] if own else []

    def _in_unit(self, name: str, unit: str) -> list[Key]:
        """Return the fields that the phrase `name` may mean and that can be given in this unit."""
        keys = (key_in(self.specs[field], unit) for field in sorted(self.phrases.fields(name)))
        return [key for key in keys if key]

    def meaning(self, text: str, values: Sequence[Any] = ()) -> Meaning:
        """Return the one field that a heading means, or the reason to refuse it, or neither if it is to be left out.

        `values` are the cells under the heading. They can decide between several meanings.
        """
        keys = self.keys(text)
        if len(keys) > 1:
            keys = _suited(keys, values)
        if len(keys) == 1:
            return Meaning(keys[0])
        if keys:
            return Meaning(fault=which_of([key.spec.name for key in keys], text))
        if renamed := self._renamed(text):
            return Meaning(fault=wrong_unit(renamed[0].spec) if renamed[0] else "")
        cause = doubt(text[:_LONGEST], values, self.phrases)
        return Meaning(fault=cause and f'{cause} If it is not, give --column "{label(text)}={IGNORE}"')

    def fields_named(self, cells: Iterable[Any]) -> set[str]:
        """Return the names of the fields that these cells are headings of.

        A single letter does not count, because it may be a pier's name.
        """
        named = (self.keys(cell) for cell in cells if isinstance(cell, str) and len(cell) > 1)
        return {keys[0].spec.name for keys in named if keys}


def which_of(names: Sequence[str], text: str) -> str:
    """Return the error message for a heading that may mean several fields. It shows how to choose with --column."""
    return f'it may mean {" or ".join(names)}; say which, as in --column "{label(text)}={names[0]}"'


def _match_form(text: str) -> str:
    """Return the form of a heading in which --column matches it: without punctuation and letter case.

    A first word of one letter keeps its case, because symbols such as h and H differ.
    """
    words = vocabulary.WORD.findall(text)
    symbol = words[0] if words and len(words[0]) == 1 else ""
    return symbol + (squeezed(text) or text)


def _renamed_keys(key: Key | None, brackets: str) -> list[Key]:
    """Return the field for a heading that --column maps, as a list that is empty if it is ignored or its unit is wrong.

    A unit in the heading's `brackets` overrides the unit in the field's name.
    Brackets with more than six characters that are not a unit are taken as mere words.
    """
    if key and key.spec.kind == "number" and squeezed(brackets):
        key = key_in(key.spec, brackets) or (None if len(squeezed(brackets)) <= 6 else key)
    return [key] if key else []


def _suited(keys: list[Key], values: Sequence[Any]) -> list[Key]:
    """Return those of a heading's possible fields that suit the values under it, by their type, unit and size.

    A test that would rule out every field is skipped.
    """
    typed = [parse(str(value)) for value in values]
    numbers = [number for number in typed if number]
    tests: list[Callable[[Key], Any]] = [
        lambda key: (key.spec.kind == "number") == (bool(numbers) and len(numbers) == len(typed)),
        lambda key: all(size_of(number.unit, key.spec.ending) for number in numbers if number.unit),
        lambda key: key.size or all(number.unit for number in numbers),
        lambda key: key.spec.name.startswith("eps_") and _are_strains(key, numbers),
    ]
    for test in tests:
        keys = [key for key in keys if test(key)] or keys
    return keys


def _are_strains(key: Key, numbers: Sequence[Typed]) -> bool:
    """Return whether numbers must be strains: they have a unit such as ‰ or με, or are small enough for the field."""
    return key.size != 1 or all(number.unit or abs(number.value) <= key.spec.most for number in numbers)
