"""Represents a sheet of cells as its user sees it, whatever the format in which it was saved."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, NamedTuple

from pierlib.errors import InputError
from pierlib.readers.faults import label

MAX_ROWS, MAX_COLUMNS, MAX_SHEETS = 100_000, 200, 500
MAX_ROWS_ABOVE = 250  # the number of non-empty rows in which a header is sought
STRUCK_BY_RULE = "Cells that conditional formatting strikes out cannot be told from others, and are read as any other."
CELL_COMMENTS = "The comments attached to cells are not read."


class Row(NamedTuple):
    """One row of a sheet. `number` counts from 1, as in a spreadsheet. A cell is text, a number, a date or None."""

    number: int
    cells: list[Any]
    is_hidden: bool = False
    struck: frozenset[int] = frozenset()  # the indices of the cells that are struck out

    def at(self, column: int) -> Any:
        """Return the cell in a column (counted from 0), or None if the row ends before that column."""
        return self.cells[column] if column < len(self.cells) else None

    @property
    def filled(self) -> list[Any]:
        """Return the row's cells that are not empty."""
        return [cell for cell in self.cells if cell is not None]

    @property
    def quoted(self) -> str:
        """Return the start of the row's contents in quotes, to identify the row in a note."""
        return f"'{label(', '.join(map(text_of, self.filled)))}'"


class Span(NamedTuple):
    """A block of merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """A worksheet or a CSV file. Its rows are read only when they are asked for, and empty rows are skipped."""

    place: str  # the file and the sheet, for messages
    rows: Iterator[Row]
    name: str | None = None
    row_count: int = 0  # the number of non-empty rows, if it is known before they are read
    is_hidden: bool = False
    hidden_columns: Collection[int] = ()
    merged: Sequence[Span] = ()
    unreadable_notes: list[str] = field(default_factory=list)  # notes on contents of the sheet that cannot be read


def sheet_place(path: object, name: str) -> str:
    """Return the file and the sheet's name, as they start a message."""
    return f"{path}, sheet '{label(name)}'"


def tidy_row(
    place: str, number: int, cells: Iterable[Any], is_hidden: bool = False, struck: Iterable[int] = ()
) -> Row | None:
    """Return a Row with its text stripped and its trailing empty cells removed, or None if the row is empty.

    `struck` holds the indices of struck-out cells. Raise an InputError, at `place`, if the row is too wide.
    """
    kept = [cell.replace("\u200b", "").strip() or None if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] is None:
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise too_wide(place, number, len(kept))
    struck_and_filled = frozenset(at for at in struck if at < len(kept) and kept[at] is not None)
    return Row(number, kept, is_hidden, struck_and_filled) if kept else None


def too_wide(place: str, number: int, column: int) -> InputError:
    """Return the error for the row `number`, which has a value beyond the limit of MAX_COLUMNS."""
    return InputError(f"{place}, row {number}: column {column} holds a value, and the limit is {MAX_COLUMNS} columns")


def too_long(place: str) -> InputError:
    """Return the error for a table that has more than MAX_ROWS rows."""
    return InputError(f"{place}: the table has over {MAX_ROWS} rows, which is the limit")


def is_percent_format(number_format: str) -> bool:
    """Return whether an Excel number format shows the value as a percentage. A % in quotes is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def percent_text(value: float) -> str:
    """Return the value of a cell formatted as a percentage as text with a % sign.

    A cell that shows 5% holds 0.05. Keeping the sign makes it read correctly, whatever unit its header names.
    """
    return f"{100 * value:.12e}%"


def text_of(cell: Any) -> str:
    """Return a cell as text. A whole number has no decimals (7 for 7.0), and a date is written as 2025-03-31."""
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()


def column_letters(index: int) -> str:
    """Return a spreadsheet's letters for a column index: A for 0, and AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
