"""A sheet of cells as its user sees it, whatever the format that it was saved in."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, NamedTuple

from pierlib.errors import InputError
from pierlib.readers.faults import label

MAX_ROWS, MAX_COLUMNS, MAX_SHEETS = 100_000, 200, 500
MAX_ROWS_ABOVE = 250  # a header is sought in so many rows that are not empty
STRUCK_BY_RULE = "Cells that conditional formatting strikes out cannot be told from others, and are read as any other."
CELL_COMMENTS = "The comments attached to cells are not read."


class Row(NamedTuple):
    """`number` is as a spreadsheet counts. A cell is stripped text, a number, a date or None."""

    number: int
    cells: list[Any]
    is_hidden: bool = False
    struck: frozenset[int] = frozenset()  # the indices of the cells that are struck out

    def at(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell is not None]

    @property
    def quoted(self) -> str:
        """The row's first cells, to name it by."""
        return f"'{label(', '.join(map(text_of, self.filled)))}'"


class Span(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """A worksheet or a CSV file. Its rows are read only as they are asked for, and empty ones are skipped."""

    place: str  # the file and the sheet, for messages
    rows: Iterator[Row]
    name: str | None = None
    row_count: int = 0  # of rows that are not empty, where that is known beforehand
    is_hidden: bool = False
    hidden_columns: Collection[int] = ()
    merged: Sequence[Span] = ()
    unseen: list[str] = field(default_factory=list)  # notes on what it holds that cannot be read


def sheet_place(path: object, name: str) -> str:
    return f"{path}, sheet '{label(name)}'"


def tidy_row(
    place: str, number: int, cells: Iterable[Any], is_hidden: bool = False, struck: Iterable[int] = ()
) -> Row | None:
    """A row with its text stripped and its empty end cut off; None if nothing is left."""
    kept = [cell.replace("\u200b", "").strip() or None if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] is None:
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise too_wide(place, number, len(kept))
    struck_and_filled = frozenset(at for at in struck if at < len(kept) and kept[at] is not None)
    return Row(number, kept, is_hidden, struck_and_filled) if kept else None


def too_wide(place: str, number: int, column: int) -> InputError:
    return InputError(f"{place}, row {number}: column {column} holds a value, and the limit is {MAX_COLUMNS} columns")


def too_long(place: str) -> InputError:
    return InputError(f"{place}: the table has over {MAX_ROWS} rows, which is the limit")


def is_percent_format(number_format: str) -> bool:
    """Whether Excel shows a hundred times the value. A quoted % is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def percent_text(value: float) -> str:
    """A cell that shows 5% holds 0.05, whatever unit its header names."""
    return f"{100 * value:.12e}%"


def text_of(cell: Any) -> str:
    """A cell as text: 7 for 7.0, and a date as 2025-03-31."""
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()


def column_letters(index: int) -> str:
    """A for 0, and AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
