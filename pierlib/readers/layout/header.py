"""Reads a header of several rows: the row of names, with group titles above it, and symbols and units under it."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from pierlib.readers.formats.grid import Row, Span, text_of
from pierlib.readers.layout.left_out import is_commented
from pierlib.readers.words import vocabulary
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.units import UNITS, size_of, squeezed
from pierlib.readers.words.values import is_number

_MAX_ROWS = 3  # the most header rows above the row of names, and the most under it
LONGEST_SYMBOL = 5
_UNIT_WITH_DIGITS = re.compile(r"1/\D|10\^?[-−⁻]")  # 1/m, 10⁻⁶


class Title(NamedTuple):
    """The heading of one column: its texts from the top row of the header down, and its unit."""

    parts: tuple[str, ...]
    unit: str = ""
    is_struck: bool = False

    @property
    def text(self) -> str:
        """Return the heading as one text, with its unit in square brackets."""
        return with_unit(" ".join(self.parts), self.unit)

    def shortenings(self) -> list[str]:
        """Return the forms of the heading to try when looking for its meaning, in order.

        The whole heading comes first, then the heading without the group titles above it, then the same without a
        symbol under it.
        """
        variants = [self.parts]
        if len(self.parts) > 1 and len(self.parts[-1]) <= LONGEST_SYMBOL:
            variants.append(self.parts[:-1])
        return [" ".join(parts[first:]) for parts in variants for first in range(len(parts))]


def with_unit(name: str, unit: str) -> str:
    """Return a name followed by its unit in square brackets, if it has a unit."""
    return f"{name} [{unit}]".strip() if unit else name


def is_unit(cell: Any) -> bool:
    """Return whether a cell holds a unit: a known one, or any text in brackets."""
    if not isinstance(cell, str) or (is_number(cell) and not _UNIT_WITH_DIGITS.match(cell)):
        return False
    is_bracketed = cell.startswith(("(", "[")) and cell.endswith((")", "]"))
    return is_bracketed or any(size_of(cell, ending) for ending in UNITS)


def is_figure(cell: Any) -> bool:
    """Return whether a cell holds a number, and not a unit that starts with a digit, such as 1/m."""
    return is_number(cell) and not is_unit(cell)


def _has_numbers(row: Row) -> bool:
    """Return whether any cell of a row holds a number."""
    return any(map(is_figure, row.cells))


def _continues_header(row: Row, names: Row, headings: Headings) -> bool:
    """Return whether a row under the row of `names` is part of the header, with units, symbols or further words.

    Such a row has no numbers and no record's name, and at least half of its cells fit the names above them.
    """
    fitting, above = 0, ""
    for at, cell in enumerate(row.cells):
        above = names.at(at) or above
        if cell is None:
            continue
        if is_unit(cell) or headings.keys(cell) or headings.keys(f"{above} {cell}"):
            fitting += 1
        elif headings.fields_named([names.at(at)]) == {"name"} and not vocabulary.is_listed(cell, "labels"):
            return False
    return not _has_numbers(row) and 2 * fitting >= len(row.filled)


def _starts_header(row: Row, names: Row, headings: Headings) -> bool:
    """Return whether a row above the row of `names` is part of the header, with group titles or the names' first words.

    The sheet's title and a setting are not part of the header.
    """
    if _has_numbers(row) or is_commented(row):
        return False
    filled = [at for at, cell in enumerate(row.cells) if cell is not None]
    fitting = 0
    for at in filled:
        cell, below = text_of(row.cells[at]), names.at(at)
        is_group = any(vocabulary.is_listed(cell, kind) for kind in ("groups", "top", "base"))
        is_other_group = at > 0 and vocabulary.is_listed(cell, "foreign")
        fitting += bool(is_group or is_other_group or headings.keys(f"{cell} {below or ''}"))
    is_spaced = len(filled) > 1 and all(right - left > 1 for left, right in pairwise(filled))
    first = text_of(row.filled[0])
    is_setting = headings.keys(first) or vocabulary.meaning_in("job", first)
    return 2 * fitting > len(filled) or (is_spaced and not is_setting)


def header_rows(rows: Sequence[Row], at: int, headings: Headings) -> range:
    """Return the indices of all the header's rows. `at` is the index of the row that holds the columns' names."""
    first, last = at, at
    while first > max(at - _MAX_ROWS, 0) and rows[first - 1].number == rows[first].number - 1:
        if not _starts_header(rows[first - 1], rows[at], headings):
            break
        first -= 1
    while last < min(at + _MAX_ROWS, len(rows) - 1) and _continues_header(rows[last + 1], rows[at], headings):
        last += 1
    return range(first, last + 1)


def _is_unit_row(row: Row, headings: Headings) -> bool:
    """Return whether a header row holds units rather than symbols. A count decides, because t and N can be either."""
    units = sum(map(is_unit, row.filled))
    return units > 0 and units >= sum(bool(headings.keys(cell)) and not is_unit(cell) for cell in row.filled)


def _spread(row: Row, below: Sequence[Row], merged: Sequence[Span], width: int) -> list[str | None]:
    """Return the text of a header row that applies to each column, so that a group's title covers all its columns.

    A text covers the columns that it is merged across. If the row has no merged cells, it covers those up to the next
    text.
    It spreads only to columns that have a heading in the rows `below`.
    """
    ends = {span.left: span.right for span in merged if span.top == row.number}
    words: list[str | None] = []
    word, end = None, -1
    for at in range(width):
        has_words_below = any(lower.at(at) is not None for lower in below)
        if row.at(at) is not None:
            word = " ".join(text_of(row.at(at)).split())
            end = ends.get(at, at if ends or not has_words_below else width)
        words.append(word if row.at(at) is not None or (at <= end and has_words_below) else None)
    return words


def titles(header: Sequence[Row], names: Row, merged: Sequence[Span], headings: Headings) -> list[Title]:
    """Return the Title of each column of a header. `names` is the header's row that names the most columns."""
    under = [row for row in header if row.number > names.number and _is_unit_row(row, headings)]
    units = under[-1] if under else Row(0, [])
    worded = [row for row in header if row is not units]
    width = max(len(row.cells) for row in header)
    layers = [_spread(row, worded[index + 1 :], merged, width) for index, row in enumerate(worded)]
    column_titles = []
    for at in range(width):
        parts = list(dict.fromkeys(word for layer in layers if (word := layer[at])))
        parts = parts[:1] + [part for part in parts[1:] if not vocabulary.is_listed(part, "labels")]
        unit = text_of(units.at(at) or "").strip("[]()")
        unit = "" if not squeezed(unit) or vocabulary.is_listed(unit, "labels") else unit
        column_titles.append(Title(tuple(parts), unit, at in names.struck))
    return column_titles
