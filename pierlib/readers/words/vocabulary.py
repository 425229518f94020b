"""The words of vocabulary.toml, and the one form in which a user's words are compared with them."""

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
    return tomllib.loads(files("pierlib.readers.words").joinpath("vocabulary.toml").read_text("utf-8"))


def _phrases(text: str) -> list[str]:
    return [phrase.strip() for phrase in text.split(",")]


def listed(name: str) -> list[str]:
    """One of the vocabulary's lists."""
    return _phrases(_data()[name])


@cached
def section(name: str) -> dict[str, list[str]]:
    """One of the vocabulary's sections: our names, each with what it may be called."""
    return {ours: _phrases(theirs) for ours, theirs in _data()[name].items()}


@cached
def words_of(text: str) -> Words:
    """Without letter case, accents and punctuation. Höhe and Hoehe come out alike."""
    plain = unicodedata.normalize("NFKD", text.replace("∆", "Δ").replace("⌀", "Ø").replace("º", "°"))
    words = WORD.findall("".join(letter for letter in plain if not unicodedata.combining(letter)))
    if len(words) == 1 and len(words[0]) == 1 and words[0].isascii():
        return (words[0],)  # E is a modulus, and e a thickness
    return tuple(re.sub(r"(?<=[aou])e", "", word.casefold()).replace("ε", "eps") for word in words)


@cached
def word_set(name: str) -> frozenset[str]:
    """A list of single words, as `words_of` writes them."""
    return frozenset(word for phrase in listed(name) for word in words_of(phrase))


@cached
def forms(text: str) -> tuple[str, str]:
    """A phrase without its fillers: run together, and with its words sorted."""
    words = words_of(text)
    kept = [word for word in words if word not in word_set("fillers")] or words
    return "".join(kept), " ".join(sorted(kept))


@cached
def _form_set(name: str) -> frozenset[str]:
    return frozenset(form for phrase in listed(name) for form in forms(phrase))


def is_listed(text: object, name: str) -> bool:
    """Whether the whole text is a phrase of that list."""
    return isinstance(text, str) and not _form_set(name).isdisjoint(forms(text))


def holds_listed(text: str, name: str) -> bool:
    """Whether one or two neighbouring words of the text are a phrase of that list."""
    words = [word for word in words_of(text) if word not in word_set("fillers")]
    runs = ("".join(words[at : at + count]) for at in range(len(words)) for count in (1, 2))
    return not _form_set(name).isdisjoint(runs)


@cached
def _meanings(name: str) -> dict[str, str]:
    return {form: ours for ours, theirs in section(name).items() for phrase in theirs for form in forms(phrase)}


def meaning_in(name: str, text: str) -> str | None:
    """Our name for a phrase, in a section whose phrases each have one meaning."""
    return next((_meanings(name)[form] for form in forms(text) if form in _meanings(name)), None)


def is_summary(text: str) -> bool:
    """Whether it names a row of totals or extremes: "Max" and "Total, all piers" do, and "P4 max" does not."""
    words = set(words_of(text)) - word_set("fillers") - word_set("with_summaries")
    return bool(words) and words <= word_set("summaries")
