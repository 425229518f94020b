"""Collects what the reading of a file reports: its faults, and its notes on what was read and what was left out."""

from collections.abc import Iterable
from dataclasses import dataclass, field

MAX_FAULTS = 1000  # the most faults that an error lists
_MAX_NAMED = 100  # the most items that one note lists


@dataclass
class Findings:
    """The faults and notes that are collected while one file is read.

    `unusable` names the fields whose column or setting is faulty, so that no row is blamed for lacking them.
    """

    faults: list[str] = field(default_factory=list)
    unusable: set[str] = field(default_factory=set)
    sentences: list[str] = field(default_factory=list)
    _lists: dict[str, dict[str, None]] = field(default_factory=dict)

    def name(self, opening: str, item: str) -> None:
        """Add an item to the note that starts with `opening`.

        Many hidden rows, for example, then make only one note.
        """
        self._lists.setdefault(opening, {})[item] = None

    @property
    def notes(self) -> list[str]:
        """Return all the notes as sentences: first the single sentences, and then the lists of items."""
        return [*self.sentences, *(f"{opening}: {_listed(items)}." for opening, items in self._lists.items())]


def _listed(items: Iterable[str]) -> str:
    """Return items joined by semicolons. Those beyond _MAX_NAMED are only counted."""
    names = list(items)
    more = f"; and {len(names) - _MAX_NAMED} more" if len(names) > _MAX_NAMED else ""
    return "; ".join(names[:_MAX_NAMED]) + more
