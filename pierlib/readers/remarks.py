"""What a reading has to say: its faults, and its notes on what was read and what was left out."""

from collections.abc import Iterable
from dataclasses import dataclass, field

MAX_FAULTS = 1000  # that are listed
_MAX_NAMED = 100  # in one note


@dataclass
class Findings:
    """`unusable` names the fields whose column or setting is at fault, so that no row is blamed for lacking them."""

    faults: list[str] = field(default_factory=list)
    unusable: set[str] = field(default_factory=set)
    sentences: list[str] = field(default_factory=list)
    _lists: dict[str, dict[str, None]] = field(default_factory=dict)

    def name(self, opening: str, item: str) -> None:
        """Add an item to the note that opens with these words: many hidden rows make one note."""
        self._lists.setdefault(opening, {})[item] = None

    @property
    def notes(self) -> list[str]:
        return [*self.sentences, *(f"{opening}: {_listed(items)}." for opening, items in self._lists.items())]


def _listed(items: Iterable[str]) -> str:
    names = list(items)
    more = f"; and {len(names) - _MAX_NAMED} more" if len(names) > _MAX_NAMED else ""
    return "; ".join(names[:_MAX_NAMED]) + more
