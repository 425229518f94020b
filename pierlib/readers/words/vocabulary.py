"""Loads the phrases of vocabulary.toml, and normalises a user's words so that they can be compared with those."""

import re
import tomllib
import unicodedata
from importlib.resources import files
from typing import Any

from pierlib.caching import cached

Words = tuple[str, ...]
WORD = re.compile(r"[^\W_]+|[#%‰°]")


@cached
def _data() -> dict[str, Any]:
    """Return the contents of vocabulary.toml."""
    return tomllib.loads(files("pierlib.readers.words").joinpath("vocabulary.toml").read_text("utf-8"))


def _phrases(text: str) -> list[str]:
    """Return the phrases in a comma-separated text of the vocabulary."""
    return [phrase.strip() for phrase in text.split(",")]


def listed(name: str) -> list[str]:
    """Return the phrases of one of the vocabulary's lists, such as "remarks"."""
    return _phrases(_data()[name])


@cached
def section(name: str) -> dict[str, list[str]]:
    """Return one of the vocabulary's sections, which maps each of pierlib's names to the phrases that mean it."""
    return {own_name: _phrases(synonyms) for own_name, synonyms in _data()[name].items()}


@cached
def words_of(text: str) -> Words:
    """Return a text's words without letter case, accents and punctuation, so that Höhe and Hoehe are equal.

    A text of one ASCII letter keeps its case.
    """
    plain = unicodedata.normalize("NFKD", text.replace("∆", "Δ").replace("⌀", "Ø").replace("º", "°"))
    words = WORD.findall("".join(letter for letter in plain if not unicodedata.combining(letter)))
    if len(words) == 1 and len(words[0]) == 1 and words[0].isascii():
        return (words[0],)  # E is a modulus, and e a thickness
    return tuple(re.sub(r"(?<=[aou])e", "", word.casefold()).replace("ε", "eps") for word in words)


@cached
def word_set(name: str) -> frozenset[str]:
    """Return all the words in one of the vocabulary's lists, normalised by `words_of`."""
    return frozenset(word for phrase in listed(name) for word in words_of(phrase))


@cached
def forms(text: str) -> tuple[str, str]:
    """Return the two normalised forms in which a phrase is compared: its words run together, and its words sorted.

    Filler words, such as "of", are dropped first. So neither spacing nor word order prevents a match.
    """
    words = words_of(text)
    kept = [word for word in words if word not in word_set("fillers")] or words
    return "".join(kept), " ".join(sorted(kept))


@cached
def _form_set(name: str) -> frozenset[str]:
    """Return the normalised forms of all the phrases in one of the vocabulary's lists."""
    return frozenset(form for phrase in listed(name) for form in forms(phrase))


def is_listed(text: object, name: str) -> bool:
    """Return whether the whole text is one of the phrases in the vocabulary's list `name`."""
    return isinstance(text, str) and not _form_set(name).isdisjoint(forms(text))


def holds_listed(text: str, name: str) -> bool:
    """Return whether one word of a text, or two neighbouring words, are a phrase in the vocabulary's list `name`."""
    words = [word for word in words_of(text) if word not in word_set("fillers")]
    runs = ("".join(words[at : at + count]) for at in range(len(words)) for count in (1, 2))
    return not _form_set(name).isdisjoint(runs)


@cached
def _meanings(name: str) -> dict[str, str]:
    """Return a section of the vocabulary as a map from each phrase's normalised forms to pierlib's name for it."""
    return {
        form: own_name for own_name, synonyms in section(name).items() for phrase in synonyms for form in forms(phrase)
    }


def meaning_in(name: str, text: str) -> str | None:
    """Return pierlib's name for a phrase, or None. `name` is a section whose phrases each have one meaning."""
    return next((_meanings(name)[form] for form in forms(text) if form in _meanings(name)), None)


def is_summary(text: str) -> bool:
    """Return whether a text names a row of totals or extremes. "Max" and "Total, all piers" do; "P4 max" does not."""
    words = set(words_of(text)) - word_set("fillers") - word_set("with_summaries")
    return bool(words) and words <= word_set("summaries")
