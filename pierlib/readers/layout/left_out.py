"""Decides which rows of a table are not meant to be read, such as hidden rows, comments and totals."""

import re
from collections.abc import Iterator, Sequence

from pierlib.readers.formats.grid import Row, text_of
from pierlib.readers.words import vocabulary

FEW_CELLS = 4  # a row with this many cells or fewer is more likely a remark than a record
_COMMENT = re.compile(r"//|#(?!N/A|[A-Z/0]+[!?])")  # #N/A and #REF! are a spreadsheet's errors
_NUMBERED = re.compile(r"#\d+\w?")


def is_commented(row: Row) -> bool:
    """Return whether a row is a comment, which starts with # or //."""
    return bool(_COMMENT.match(text_of(row.filled[0])))


def reasons_to_leave_out(rows: Sequence[Row], name_at: int | None) -> Iterator[tuple[Row, str | None]]:
    """Yield each row with the reason to leave it out, or with None if it is to be read.

    A reason completes the phrase "Left out, as". `name_at` is the index of the column of names.
    The short rows that follow a row that says "Notes" are taken as those notes.
    """
    is_numbered, are_notes = _are_numbered(rows), False
    for row in rows:
        is_short = len(row.filled) <= FEW_CELLS
        are_notes = is_short and (are_notes or vocabulary.is_listed(row.filled[0], "remarks"))
        yield row, _reason(row, name_at, is_numbered) or ("remarks" if are_notes else None)


def _are_numbered(rows: Sequence[Row]) -> bool:
    """Return whether a table's rows are named #1, #2 and so on. A # before a number then does not mark a comment."""
    firsts = [text_of(row.filled[0]) for row in rows if len(row.filled) > 1]
    return all(_COMMENT.match(first) for first in firsts) and any(map(_NUMBERED.fullmatch, firsts))


def _reason(row: Row, name_at: int | None, is_numbered: bool) -> str | None:
    """Return why one row is left out (hidden, struck out, a comment, a total or a remark), or None if it is read.

    `name_at` is the index of the column of names, and `is_numbered` is whether the rows are named #1, #2 and so on.
    """
    filled = row.filled
    first = text_of(filled[0])
    name = first if name_at is None or row.at(name_at) is None else text_of(row.at(name_at))
    if row.is_hidden:
        return "hidden"
    if name_at in row.struck or 2 * len(row.struck) > len(filled):
        return "struck out"
    if any(_COMMENT.match(text) and not (is_numbered and _NUMBERED.fullmatch(text)) for text in (first, name)):
        return "comments"
    if name_at is None:
        return None
    if vocabulary.is_summary(name):
        return "totals or summaries"
    return "remarks" if len(filled) == 1 or vocabulary.is_listed(name, "remarks") else None
