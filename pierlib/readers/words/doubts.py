"""Decides whether an unknown heading may be one of pierlib's columns, misspelt or reworded.

Such a heading is refused, because leaving its column out could change a result without the user noticing.
"""

import difflib
from collections.abc import Sequence
from typing import Any

from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Spec
from pierlib.readers.words.phrases import Phrases, bracketed, splits
from pierlib.readers.words.units import choices, size_of, split_name, squeezed
from pierlib.readers.words.vocabulary import forms

_SURE_MISSPELLING, _LIKELY_MISSPELLING = 0.9, 0.78  # thresholds on difflib's similarity of two names
_LOAD_UNITS = ("kN", "kNm", "kN_m", "kNm_rad")


def doubt(text: str, values: Sequence[Any], phrases: Phrases) -> str:
    """Return the reason to refuse an unknown heading, or "" if it is clearly not one of pierlib's columns.

    `values` are the cells under the heading. They, or a unit of force, can also show that the column matters.
    """
    names = [name for name, unit in splits(text) if bracketed(unit) == unit.strip()]  # with and without a unit
    known = [phrases.specs[field] for name in names for field in sorted(phrases.fields(name))]
    if vocabulary.is_listed(text, "remarks"):
        return ""
    if vocabulary.holds_listed(text, "foreign"):
        misspelt = set() if known else _spelt_like(names, phrases, _SURE_MISSPELLING)
        return _did_you_mean(
            _not_of_other_parts(phrases.within(text) | _one_letter_off(names, phrases), phrases) or misspelt
        )
    if known and known[0].kind == "number":
        return f"{wrong_unit(known[0])}."
    before_short_unit = [name for name, unit in splits(text) if len(squeezed(unit)) <= 3]
    likely = _one_letter_off(names, phrases) or _spelt_like([*names, *before_short_unit], phrases, _LIKELY_MISSPELLING)
    likely = likely or phrases.within(text) or _fields_accepting(values, phrases)
    units = (unit for _, unit in splits(text) if len(squeezed(unit)) > 1)
    if not likely and any(size_of(unit, ending) for unit in units for ending in _LOAD_UNITS):
        return "unknown column; it holds a load, so is it one of pierlib's columns?"
    return _did_you_mean(likely)


def wrong_unit(spec: Spec) -> str:
    """Return the error message for a heading that names a known field with an unknown unit."""
    return f"unknown unit; did you mean {spec.name}? Its units are {choices(spec.ending)}"


def _did_you_mean(names: set[str]) -> str:
    """Return the error message that suggests these fields for an unknown column, or "" if there are none."""
    return f"unknown column; did you mean {' or '.join(sorted(names))}?" if names else ""


def _not_of_other_parts(names: set[str], phrases: Phrases) -> set[str]:
    """Return those fields that could still be meant by a heading that mentions another part of the bridge.

    They are the dimensionless numbers, and the fields whose own name mentions such a part.
    A pile cap has a width of its own, but it has no friction and no footing_width_m.
    """
    ratios = {name for name in names if phrases.specs[name].kind == "number" and not phrases.specs[name].ending}
    return ratios | {name for name in names if vocabulary.holds_listed(name, "foreign")}


def _without_one_letter(text: str) -> set[str]:
    """Return a text and every version of it with one letter removed.

    Two words that differ by one added, lost, changed or swapped letter have one of these versions in common.
    """
    return {text, *(text[:at] + text[at + 1 :] for at in range(len(text)))}


def _one_letter_off(names: Sequence[str], phrases: Phrases) -> set[str]:
    """Return the fields whose own name differs by one letter from one of `names`.

    A measure of similarity misses such errors in short names, so they are checked separately.
    """
    typed = set[str]().union(*(_without_one_letter(squeezed(name)) for name in names))
    own = ((field, squeezed(text)) for field in phrases.specs for text in (field, split_name(field)[0]))
    return {field for field, text in own if len(text) > 3 and typed & _without_one_letter(text)} - {"name"}


def _spelt_like(names: Sequence[str], phrases: Phrases, likeness: float) -> set[str]:
    """Return the fields that have a phrase spelt nearly like one of `names`. `likeness` is the minimum similarity."""
    for name in dict.fromkeys(names):
        if near := difflib.get_close_matches(forms(name)[0], phrases.spellings, 1, likeness):
            return phrases.by_form[near[0]]
    return set()


def _fields_accepting(values: Sequence[Any], phrases: Phrases) -> set[str]:
    """Return the fields that accept all these values as words, as the bearing accepts "fixed" and "free"."""
    given = {vocabulary.meaning_in("words", str(value)) or squeezed(str(value)) for value in values}
    given = {"sliding" if word == "guided" else word for word in given}
    if not given - {"none"} or max(map(len, given)) <= 2:
        return set()
    return {spec.name for spec in phrases.specs.values() if given <= set(spec.words)}
