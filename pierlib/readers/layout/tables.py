"""Finds the table in a file: its sheet, its header, and whether each record is a row or a column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from pierlib.errors import InputError
from pierlib.readers.faults import label, unknown
from pierlib.readers.formats import grid
from pierlib.readers.formats.grid import Row, Sheet, Span, column_letters, text_of
from pierlib.readers.formats.sheets import open_sheets
from pierlib.readers.layout.header import Title, header_rows, titles
from pierlib.readers.layout.left_out import is_commented
from pierlib.readers.remarks import Findings
from pierlib.readers.words import vocabulary
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.values import is_number

_LABEL_COLUMNS = 5  # a transposed table's headings are sought in this many columns from the left


@dataclass
class Table:
    """A table with one record in each row.

    If the sheet has one record in each column, the table `is_transposed`, and its `rows` are the sheet's columns.
    """

    sheet: Sheet
    titles: list[Title]
    header_number: int
    rows: list[Row]
    outside: list[Row]  # the sheet's other rows
    hidden_columns: set[int]
    is_transposed: bool = False
    line_numbers: list[int] = field(default_factory=list)  # if transposed: the sheet's row for each column

    def row_name(self, number: int) -> str:
        """Return a record's place as the user sees it: "row 5", or "column E" in a transposed table."""
        return f"column {column_letters(number - 1)}" if self.is_transposed else f"row {number}"

    def column_name(self, title: str) -> str:
        """Return a heading's place as the user sees it: "column Height", or "row Height" in a transposed table."""
        return f"{'row' if self.is_transposed else 'column'} {label(title)}"

    def unnamed_column(self, at: int) -> str:
        """Return the place of a column that has no heading: its letters, or its row in a transposed table."""
        return f"row {self.line_numbers[at]}" if self.is_transposed else f"column {column_letters(at)}"


class Survey(NamedTuple):
    """A sheet's first rows, and a candidate for the table's header among them."""

    sheet: Sheet
    top: list[Row]
    fields: frozenset[str] = frozenset()  # the fields that the header names; empty if there is no header
    at: int = 0  # the index of the header's row; in a transposed table, of the row of names
    label_column: int | None = None  # the column of headings, if the table is transposed

    @property
    def has_many(self) -> bool:
        """Return whether the sheet is laid out for several named records.

        A transposed table of one record does not count, because it looks just like a sheet of settings.
        """
        is_single = self.label_column is not None and len(_record_names(self.top[self.at], self.label_column)) == 1
        return "name" in self.fields and not is_single

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """Return a sort key that is highest for the likeliest header: by many records, names, and count of fields."""
        return self.has_many, "name" in self.fields, len(self.fields)


def _record_names(row: Row, label_column: int) -> list[Any]:
    """Return the records' names in a transposed table's first row, without cells such as "Unit" and "Notes"."""
    cells = (cell for cell in row.cells[label_column + 1 :] if cell is not None)
    return [cell for cell in cells if not any(vocabulary.is_listed(cell, kind) for kind in ("labels", "remarks"))]


def _header_row_candidates(sheet: Sheet, top: list[Row], headings: Headings) -> Iterator[Survey]:
    """Yield a Survey for each of the `top` rows that may be the header, because it names several fields.

    Rows that are comments, hidden or struck out come last, so that they lose a tie.
    """
    for at, row in sorted(enumerate(top), key=lambda pair: is_commented(pair[1]) or _is_withdrawn(pair[1])):
        numbers = sum(map(is_number, row.cells))
        if 2 * numbers >= len(row.filled):
            continue
        fields = headings.fields_named(row.cells)
        has_value = any(re.search(r"\d", text_of(cell)) and not headings.keys(cell) for cell in row.filled)
        if len(fields) > max(2 if has_value else 1, 2 * numbers):
            above = headings.fields_named(top[at - 1].cells) & {"name"} if at and row.cells[0] is None else set()
            yield Survey(sheet, top, frozenset(fields | above), at)


def _is_withdrawn(row: Row) -> bool:
    """Return whether a row is hidden, or is struck out in every cell."""
    return row.is_hidden or len(row.struck) == len(row.filled)


def _header_column_candidates(sheet: Sheet, top: list[Row], headings: Headings) -> Iterator[Survey]:
    """Yield a Survey for each column that may hold the headings of a transposed table (one record in each column).

    The records' names are in a row that is headed as names, or whose heading is blank or a word such as "Item".
    """
    for column in range(_LABEL_COLUMNS):
        if len(headings.fields_named(row.at(column) for row in top)) < 3:
            continue
        named = [at for at, row in enumerate(top) if headings.fields_named([row.at(column)]) == {"name"}]
        corners = [at for at, row in enumerate(top) if vocabulary.is_listed(row.at(column) or "item", "labels")]
        at = max(named + corners, key=lambda at: len(_record_names(top[at], column)), default=None)
        if at is not None and _record_names(top[at], column):
            fields = headings.fields_named(row.at(column) for row in top[at:]) | {"name"}
            yield Survey(sheet, top, frozenset(fields), at, column)


def survey(sheet: Sheet, headings: Headings) -> Survey:
    """Return a sheet's first rows with the likeliest header among them.

    The table is taken as transposed only if the best header row has no column of names.
    """
    top = list(islice(sheet.rows, grid.MAX_ROWS_ABOVE))
    best = max(
        _header_row_candidates(sheet, top, headings), key=lambda candidate: candidate.rank, default=Survey(sheet, top)
    )
    if "name" in best.fields or "name" not in headings.specs:
        return best
    transposed = (
        candidate
        for candidate in _header_column_candidates(sheet, top, headings)
        if len(candidate.fields) > max(len(best.fields), 2)
    )
    return max(transposed, key=lambda candidate: candidate.rank, default=best)


def _chosen_sheet(sheets: list[Sheet], sheet_name: str | None, path: Path) -> Sheet | None:
    """Return the sheet that --sheet names, in any letter case, or None if it was not given.

    An unknown one is an error.
    """
    if sheet_name is None:
        return None
    if not sheets or sheets[0].name is None:
        raise InputError(f"{path}: --sheet is for a workbook, and this file has no sheets")
    by_name = {str(sheet.name).strip().casefold(): sheet for sheet in sheets}
    if sheet_name.strip().casefold() not in by_name:
        raise InputError(
            f"{path}, --sheet {label(sheet_name)}: {unknown('sheet', sheet_name, (str(s.name) for s in sheets))}"
        )
    return by_name[sheet_name.strip().casefold()]


def find_table(
    path: Path, headings: Headings, wanted: str, findings: Findings, sheet_name: str | None = None
) -> tuple[Table, list[Survey]]:
    """Return a file's table, and surveys of the workbook's other sheets, which may hold settings.

    Raise an InputError if no sheet holds a table, or if several do and `sheet_name` does not choose one.
    `wanted` describes the expected header, for the error when there is none.
    """
    sheets = open_sheets(path, findings.sentences)
    chosen, surveys, refusals = _chosen_sheet(sheets, sheet_name, path), [], []
    for sheet in sheets:
        if sheet.is_hidden and sheet is not chosen:
            findings.name("Left out, as hidden", f"sheet '{label(str(sheet.name))}'")
            continue
        try:
            surveys.append(survey(sheet, headings))
        except InputError as error:
            if sheet.name is not None and (chosen is None or chosen is sheet):
                raise
            refusals.append(error)  # it may be only the wrong delimiter, or a sheet that was not asked for
            if sheet.name is not None:
                findings.name("Left out, as unreadable", str(error))
    tables = [candidate for candidate in surveys if candidate.fields and (chosen is None or candidate.sheet is chosen)]
    if not tables:
        if refusals and not chosen:
            raise refusals[0]
        raise InputError([f"{chosen.place if chosen else path}: no row is a header with {wanted}", *findings.notes])
    best = max(tables, key=lambda candidate: candidate.rank)
    if best.sheet.name is None:
        return _table(best, headings), []
    rivals = [t.sheet.name for t in tables if t.rank[:2] == best.rank[:2] and 2 * len(t.fields) > len(best.fields)]
    if len(rivals) > 1:
        names = ", ".join(f"'{label(str(name))}'" for name in rivals[:10]) + (" and others" if len(rivals) > 10 else "")
        choice = f'choose one, as in --sheet "{label(str(rivals[-1]))}"'
        raise InputError(f"{path}: the sheets {names} each hold such a table; {choice}")
    return _table(best, headings), [candidate for candidate in surveys if candidate is not best]


def _table(surveyed: Survey, headings: Headings) -> Table:
    """Return the complete table whose header a survey has found, reading the rest of the sheet's rows.

    Repeats of the header are dropped. Raise an InputError if the table has too many rows.
    """
    sheet = surveyed.sheet
    if surveyed.label_column is not None:
        return _transposed_table(surveyed, surveyed.label_column, headings)
    block = header_rows(surveyed.top, surveyed.at, headings)
    if sheet.row_count - block.stop > grid.MAX_ROWS:
        raise grid.too_long(sheet.place)
    header, names = surveyed.top[block.start : block.stop], surveyed.top[surveyed.at]
    repeats = [row.cells for row in header]  # as at the top of each printed page
    below = (row for row in chain(surveyed.top[block.stop :], sheet.rows) if row.cells not in repeats)
    rows = list(islice(below, grid.MAX_ROWS + 1))
    if len(rows) > grid.MAX_ROWS:
        raise grid.too_long(sheet.place)
    columns = titles(header, names, sheet.merged, headings)
    above = surveyed.top[: block.start]
    return Table(sheet, columns, names.number, _unmerged(rows, sheet.merged), above, set(sheet.hidden_columns))


def _is_footnote(row: Row) -> bool:
    """Return whether a row is a footnote: a single text that is long, has a digit, or is a word such as "Notes"."""
    text = text_of(row.filled[0])
    is_sentence = len(text.split()) > 4 or any(letter.isdigit() for letter in text)
    return len(row.filled) == 1 and (is_sentence or vocabulary.is_listed(text, "remarks"))


def _headed_rows(rows: Iterator[Row], outside: list[Row]) -> Iterator[tuple[Row, Any]]:
    """Yield a transposed table's rows of values, each with its group's title. Other rows are added to `outside`."""
    title, previous = None, 0
    for row in rows:
        if row.number > previous + 1:
            title = None  # an empty row ends a group
        previous = row.number
        if _is_footnote(row) or is_commented(row):
            outside.append(row)
        elif len(row.filled) == 1:
            title = row
            outside.append(row)
        else:
            if outside and outside[-1] is title:
                outside.pop()  # it has rows under it, so it is a title and no remark
            yield row, title and title.filled[0]


def _transposed_table(surveyed: Survey, label_column: int, headings: Headings) -> Table:
    """Return a transposed table (one record in each column) as a Table with one record in each row.

    `label_column` is the index of the sheet's column that holds the headings.
    """
    sheet, outside, names = surveyed.sheet, surveyed.top[: surveyed.at], surveyed.top[surveyed.at]
    names.cells[label_column] = "name"
    headed = list(islice(_headed_rows(chain(surveyed.top[surveyed.at :], sheet.rows), outside), grid.MAX_COLUMNS + 1))
    if len(headed) > grid.MAX_COLUMNS:
        raise InputError(f"{sheet.place}: the table has over {grid.MAX_COLUMNS} headings, which is the limit")
    lines = [row for row, _ in headed]
    groups = [None if row.at(label_column) is None else group for row, group in headed]
    index_of = {row.number: at for at, row in enumerate(lines)}
    merged = [
        Span(span.left + 1, index_of[span.top], span.right + 1, index_of.get(span.bottom, index_of[span.top]))
        for span in sheet.merged
        if span.top in index_of
    ]
    columns = list(_columns_as_rows(lines, sheet))
    at = next(at for at, column in enumerate(columns) if column.number == label_column + 1)
    last = header_rows(columns, at, headings).stop
    header = [Row(0, groups), *columns[:last]]
    heads = titles(header, columns[at], [*merged, Span(0, 0, 0, 0)], headings)  # so that no group spreads further
    heads += [Title(())] * (len(lines) - len(heads))
    hidden = {at for at, row in enumerate(lines) if row.is_hidden}
    rows = _unmerged(columns[last:], merged)
    return Table(sheet, heads, label_column + 1, rows, outside, hidden, True, list(index_of))


def _columns_as_rows(lines: Sequence[Row], sheet: Sheet) -> Iterator[Row]:
    """Yield each non-empty column of a transposed table as a Row, keeping what is hidden or struck out."""
    for column in range(max(len(row.cells) for row in lines)):
        cells = [row.at(column) for row in lines]
        struck = [at for at, row in enumerate(lines) if column in row.struck]
        if row := grid.tidy_row(sheet.place, column + 1, cells, column in sheet.hidden_columns, struck):
            yield row


def _unmerged(rows: list[Row], merged: Sequence[Span]) -> list[Row]:
    """Return the rows with each merged cell's value copied to every row that it spans.

    A number is also copied to every column that it spans.
    """
    by_number = {row.number: row for row in rows}
    for span in merged:
        origin = by_number.get(span.top)
        if origin is None or (value := origin.at(span.left)) is None:
            continue
        columns = range(span.left, min(span.right + 1, grid.MAX_COLUMNS) if is_number(value) else span.left + 1)
        for number in range(span.top, min(span.bottom, rows[-1].number) + 1):
            if row := by_number.get(number):
                row.cells.extend([None] * (columns.stop - len(row.cells)))
                row.cells[columns.start : columns.stop] = [value] * len(columns)
                if span.left in origin.struck:
                    by_number[number] = row._replace(struck=row.struck | set(columns))
    return list(by_number.values())
