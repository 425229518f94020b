"""Finds labels and their values in a row of cells, such as "Friction, μ, 8, %" and "Checked by: AB"."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from pierlib.readers.formats.grid import Row, text_of
from pierlib.readers.layout.header import LONGEST_SYMBOL, is_figure, is_unit, with_unit
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.phrases import splits
from pierlib.readers.words.units import size_of, squeezed

_IN_ONE_CELL = re.compile(r"([^:=]+?)\s*[:=]\s*(.+)", re.DOTALL)  # "Friction = 0.08"
_CLASS = re.compile(r"[A-Za-z]{1,3}[- ]?\d\S*(?: [A-Z]{1,2})?")  # C35/45, HA-30, B 500 SD
_LONGEST_LABEL = 5  # the most words in a text that may be a mistyped label


class Pair(NamedTuple):
    """One item found in a row outside the table.

    It is a setting (label and value), a job's `detail`, a label with a `fault`, or any other cell (with an empty
    label).
    """

    label: str
    value: Any = None
    detail: str | None = None
    fault: str = ""


class Pairs:
    """Splits the rows outside a table into labels and values. `headings` says which labels are known."""

    def __init__(self, headings: Headings) -> None:
        self._headings = headings

    def is_setting(self, cell: Any) -> bool:
        """Return whether a cell names a field that can be set for all records. A name or a nested model cannot."""
        return any(key.spec.name != "name" and not key.spec.model for key in self._headings.keys(cell))

    def is_label(self, cell: Any) -> bool:
        """Return whether a cell is the label of a setting or of a job's detail.

        A setting's symbol of one or two letters does not count, because it may be someone's initials.
        """
        return _detail(cell) is not None or (self.is_setting(cell) and len(cell) > 2)

    def are_labels(self, cells: list[Any]) -> bool:
        """Return whether cells are mostly labels side by side, as in a row of labels with their values underneath.

        A word that is a valid value of the label before it is not counted, such as "Steel" after "Bearing surface".
        """
        is_value = [False, *(_is_word_of(self._headings.keys(left), right) for left, right in pairwise(cells))]
        count = sum(self.is_label(cell) and not skip for cell, skip in zip(cells, is_value, strict=True))
        return count > 1 and 2 * count > len(cells) and not any(map(is_figure, cells))

    def cells(self, row: Row) -> list[Any]:
        """Return a row's cells that are filled and not struck out.

        A label and its value in one cell are split in two.
        """
        cells: list[Any] = []
        for at, cell in enumerate(row.cells):
            if cell is not None and at not in row.struck and cell not in (":", "="):
                is_value = cells and self.is_label(cells[-1])
                cells += [cell] if is_value or not isinstance(cell, str) else self._split_label_and_value(cell)
        return cells

    def _split_label_and_value(self, text: str) -> list[str]:
        """Return [label, value] if a text holds both, as "Friction = 0.08" and "Concrete C35" do, or else [text]."""
        if pair := _IN_ONE_CELL.fullmatch(text):
            may_be_mistyped = len(pair[1].split()) < 3 and self._headings.meaning(pair[1]).fault
            if self.is_label(pair[1]) or self.is_setting(pair[1]) or may_be_mistyped:
                return list(pair.groups())
        for name, rest in splits(text) if len(text) < 80 and not self.is_label(text) else ():
            is_value = rest.startswith(" ") and (is_figure(rest.strip()) or _CLASS.fullmatch(rest.strip()))
            if is_value and len(name) > 2 and self.is_setting(name):
                return [name, rest.strip()]
        return [text]

    def of(self, cells: list[Any], group: str = "") -> Iterator[Pair]:
        """Yield the Pairs in a row's cells, from left to right. `group` is the title above the row, such as "Deck"."""
        cells, before = list(cells), None
        while cells:
            cell = cells.pop(0)
            if detail := _detail(cell):
                if cells and not _detail(cells[0]) and not (detail == "name" and self.is_label(cells[0])):
                    yield Pair(cell, cells.pop(0), detail)
            elif label := self._label(cell, cells, before if isinstance(before, str) else group):
                yield from self._setting(label, cells)
            elif not vocabulary.is_listed(cell, "labels"):
                yield self._unrecognised(cell, cells, is_first=before is None)
                before = cell
                continue
            before = None

    def _label(self, cell: Any, following: list[Any], group: str) -> str | None:
        """Return a cell as a setting's label, joined to its `group` if that makes a known label. Otherwise return None.

        "Concrete" under "Deck" is the deck's concrete, and under "Footings" it is not a setting.
        A short symbol counts as a label only if the `following` cells start with a number or a unit.
        """
        has_figure = bool(following) and (is_figure(following[0]) or is_unit(following[0]))
        if not self.is_setting(cell) or not (self.is_label(cell) or has_figure):
            return None
        full_label = f"{group} {cell}".strip()
        if self.is_setting(full_label):
            return full_label
        is_of_another_part = vocabulary.is_listed(group, "foreign") or vocabulary.is_listed(full_label, "foreign")
        return None if is_of_another_part else cell

    def _unrecognised(self, cell: Any, following: list[Any], is_first: bool) -> Pair:
        """Return the Pair for a cell that is not a known label.

        It has a fault if the cell is the first of its row, has a value after it, and looks like a mistyped label.
        """
        has_value = following and not self.is_label(following[0])
        is_unknown = isinstance(cell, str) and not self._headings.keys(cell) and len(cell.split()) <= _LONGEST_LABEL
        if is_first and has_value and is_unknown and (fault := self._headings.meaning(cell, following[:1]).fault):
            return Pair(cell, fault=fault.replace("unknown column", "unknown setting"))
        return Pair("", cell)

    def _take_unit(self, keys: list[Key], cells: list[Any]) -> str:
        """Return the unit that stands between a label and its value, or "", and remove it and any symbol from `cells`.

        `keys` are the fields that the label may mean.
        """
        unit, names = "", {key.spec.name for key in keys}
        takes_number = any(key.spec.kind == "number" for key in keys)
        while cells and not is_figure(cells[0]):
            cell, following = text_of(cells[0]), cells[1] if len(cells) > 1 else None
            is_own_symbol = following is not None and any(key.spec.name in names for key in self._headings.keys(cell))
            is_short = len(cell) <= LONGEST_SYMBOL and not _CLASS.fullmatch(cell)
            is_other_symbol = takes_number and is_short and (is_figure(following) or is_unit(following))
            if takes_number and is_unit(cell) and not is_unit(following):
                unit = cell
            elif not (is_own_symbol or is_other_symbol or (cell == "-" and following is not None)):
                break
            del cells[0]
        return unit

    def _setting(self, label: str, cells: list[Any]) -> Iterator[Pair]:
        """Yield the Pair for a setting, removing its symbol, unit and value from the front of `cells`.

        A label without a value yields nothing, and a label with several values yields a fault.
        """
        keys = self._headings.keys(label)
        unit = self._take_unit(keys, cells)
        if not cells or (self.is_label(cells[0]) and not _is_word_of(keys, cells[0])):
            return
        value = cells.pop(0)
        if cells and is_figure(value) and not squeezed(unit) and is_unit(cells[0]):
            unit = cells.pop(0)
        if cells and (is_figure(cells[0]) or _are_classes(value, cells[0]) or _is_word_of(keys, cells[0], False)):
            cause = "it has more than one value. Has a decimal comma split it, or does it belong in the table?"
            yield Pair(label, fault=cause)
        elif not squeezed(unit) or all(key.size == (size_of(unit, key.spec.ending) or 0) for key in keys):
            yield Pair(label, value)
        else:
            yield Pair(with_unit(label, unit.strip("[]()")), value)


def _detail(cell: Any) -> str | None:
    """Return which of the job's details (name, author and so on) a cell is the label of, or None."""
    return vocabulary.meaning_in("job", cell) if isinstance(cell, str) else None


def _is_word_of(keys: list[Key], cell: Any, may_be_label: bool = True) -> bool:
    """Return whether a cell is one of the words that a setting accepts as its value. `keys` are the setting's fields.

    "Steel" is both a bearing's surface and a label. It counts as a value only if `may_be_label`.
    """
    word = vocabulary.meaning_in("words", text_of(cell)) or squeezed(text_of(cell))
    return any(word in key.spec.words for key in keys) and (may_be_label or word != "steel")


def _are_classes(first: Any, second: Any) -> bool:
    """Return whether two cells are both classes of the same material, as C35/45 and C40/50 are."""
    texts = text_of(first), text_of(second)
    return all(map(_CLASS.fullmatch, texts)) and texts[0][0] == texts[1][0]
