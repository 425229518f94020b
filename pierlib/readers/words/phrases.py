"""Lists the phrases by which users may call a model's fields: the fields' own names, and those in the vocabulary."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pydantic import BaseModel

from pierlib.caching import cached
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key, Spec, find_key, specs_of
from pierlib.readers.words.units import split_name, squeezed
from pierlib.readers.words.vocabulary import WORD, forms


@dataclass(frozen=True)
class Phrases:
    """An index from the phrases that users may type to the fields of some pydantic models."""

    models: tuple[type[BaseModel], ...]

    @cached_property
    def specs(self) -> dict[str, Spec]:
        """Return the models' fields by name. If two models share a name, the first model's field is kept."""
        return {spec.name: spec for model in reversed(self.models) for spec in specs_of(model)}

    @cached_property
    def by_form(self) -> dict[str, set[str]]:
        """Return the names of the fields that each phrase may mean, keyed by the phrase's normalised forms."""
        names: dict[str, set[str]] = defaultdict(set)
        for name in self.specs:
            for form in (form for phrase in self._phrases_of(name) for form in forms(phrase)):
                names[form].add(name)
        return dict(names)

    @cached_property
    def spellings(self) -> set[str]:
        """Return the normalised phrases that are words rather than symbols, and so can be misspelt."""
        phrases = (phrase for name in self.specs if name != "name" for phrase in self._phrases_of(name))
        return {forms(phrase)[0] for phrase in phrases if len(phrase) > 3 and len(phrase.split()[0]) > 1}

    def _phrases_of(self, name: str) -> list[str]:
        """Return all the phrases for one field: its name without the unit, and its synonyms in the vocabulary.

        A size that can taper also has these phrases joined with a word for "base", or for "top" if it is the top's
        size.
        """
        stem = name.removeprefix("top_") if name.removeprefix("top_") in self.specs else name
        plain = [split_name(stem)[0], *vocabulary.section("columns").get(stem, ())]
        if f"top_{stem}" not in self.specs:
            return plain
        ends = vocabulary.listed("base" if stem == name else "top")
        qualified = [f"{phrase} {end}" for phrase in plain for end in ends]
        return qualified + (plain if stem == name else [split_name(name)[0]])

    def own_key(self, text: str) -> Key | None:
        """Return the field and unit that a text gives by the model's own field name, or None if it gives none."""
        return next((key for model in self.models if (key := find_key(text, model))), None)

    def exactly(self, phrase: str) -> set[str]:
        """Return the names of the fields that are called by exactly this phrase, apart from case and punctuation."""
        return next((self.by_form[form] for form in forms(phrase) if form in self.by_form), set())

    def fields(self, phrase: str) -> set[str]:
        """Return the names of the fields that a phrase may mean. It may be words and a symbol: "Permanent load Np"."""
        halves = (self.exactly(left) & self.exactly(right) for left, right in splits(phrase) if right)
        return self.exactly(phrase) or next(filter(None, halves), set())

    def within(self, text: str) -> set[str]:
        """Return the names of the fields that a part of a text mentions, as "Friction, max" mentions the friction.

        The longest known run of up to three words decides.
        """
        words = WORD.findall(text.strip().removesuffix(bracketed(text)))
        runs = (" ".join(words[at : at + count]) for count in (3, 2, 1) for at in range(len(words)))
        named = (self.exactly(run) - {"name"} for run in runs if len(run) > 1 or not run.isascii())
        return next(filter(None, named), set())


@cached
def phrases_of(models: tuple[type[BaseModel], ...]) -> Phrases:
    """Return the index of phrases for these models. It is cached, so that it is built once and not for every file."""
    return Phrases(models)


def splits(text: str) -> Iterator[tuple[str, str]]:
    """Yield (name, rest) for each way to split a heading between its words, the longest name first.

    The rest may be the heading's unit. A word such as "in" before the unit is also tried without being part of either.
    """
    words = list(WORD.finditer(text))
    for at in reversed(range(len(words))):
        name, rest = text[: words[at].end()], text[words[at].end() :]
        yield name, rest
        if at and squeezed(rest) and vocabulary.is_listed(words[at][0], "before_a_unit"):
            yield text[: words[at - 1].end()], rest


def bracketed(text: str) -> str:
    """Return the brackets that end a text, with their contents, such as "(kN)". Return "" if there are none."""
    start = max(text.rfind("("), text.rfind("["))
    return text[start:].strip() if start >= 0 and text.rstrip().endswith((")", "]")) else ""
