"""The table in a file: which sheet holds it, where its header is, and whether it has a record a row or a column."""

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

_LABEL_COLUMNS = 5  # in which the headings of a table with a record a column are sought


@dataclass
class Table:
    """A table with a record a row. One that has a record a column `is_turned`: its `rows` are the sheet's columns."""

    sheet: Sheet
    titles: list[Title]
    header_number: int
    rows: list[Row]
    outside: list[Row]  # the sheet's other rows
    hidden_columns: set[int]
    is_turned: bool = False
    line_numbers: list[int] = field(default_factory=list)  # of a turned table: the sheet's row of each column

    def row_name(self, number: int) -> str:
        return f"column {column_letters(number - 1)}" if self.is_turned else f"row {number}"

    def column_name(self, title: str) -> str:
        return f"{'row' if self.is_turned else 'column'} {label(title)}"

    def unnamed_column(self, at: int) -> str:
        return f"row {self.line_numbers[at]}" if self.is_turned else f"column {column_letters(at)}"


class Survey(NamedTuple):
    """A sheet's first rows, and the best header among them."""

    sheet: Sheet
    top: list[Row]
    fields: frozenset[str] = frozenset()  # those that the header names; none if there is no header
    at: int = 0  # the index of the header's row; in a turned table, of the row of names
    label_column: int | None = None  # of a turned table

    @property
    def has_many(self) -> bool:
        """Whether it is laid out for many named records. A turned table of one looks just like a sheet of settings."""
        is_single = self.label_column is not None and len(_record_names(self.top[self.at], self.label_column)) == 1
        return "name" in self.fields and not is_single

    @property
    def rank(self) -> tuple[bool, bool, int]:
        return self.has_many, "name" in self.fields, len(self.fields)


def _record_names(row: Row, label_column: int) -> list[Any]:
    """In a turned table's first row: the cells after its label, without those such as "Unit" and "Notes"."""
    cells = (cell for cell in row.cells[label_column + 1 :] if cell is not None)
    return [cell for cell in cells if not any(vocabulary.is_listed(cell, kind) for kind in ("labels", "remarks"))]


def _across(sheet: Sheet, top: list[Row], headings: Headings) -> Iterator[Survey]:
    """The rows that may be the header; first those that are not commented, hidden or struck out."""
    for at, row in sorted(enumerate(top), key=lambda pair: is_commented(pair[1]) or _is_withdrawn(pair[1])):
        numbers = sum(map(is_number, row.cells))
        if 2 * numbers >= len(row.filled):
            continue
        fields = headings.count(row.cells)
        has_value = any(re.search(r"\d", text_of(cell)) and not headings.keys(cell) for cell in row.filled)
        if len(fields) > max(2 if has_value else 1, 2 * numbers):
            above = headings.count(top[at - 1].cells) & {"name"} if at and row.cells[0] is None else set()
            yield Survey(sheet, top, frozenset(fields | above), at)


def _is_withdrawn(row: Row) -> bool:
    return row.is_hidden or len(row.struck) == len(row.filled)


def _down(sheet: Sheet, top: list[Row], headings: Headings) -> Iterator[Survey]:
    """The columns that may hold the headings. The names are in a row headed so, or else in one with a blank corner."""
    for column in range(_LABEL_COLUMNS):
        if len(headings.count(row.at(column) for row in top)) < 3:
            continue
        named = [at for at, row in enumerate(top) if headings.count([row.at(column)]) == {"name"}]
        corners = [at for at, row in enumerate(top) if vocabulary.is_listed(row.at(column) or "item", "labels")]
        at = max(named + corners, key=lambda at: len(_record_names(top[at], column)), default=None)
        if at is not None and _record_names(top[at], column):
            fields = headings.count(row.at(column) for row in top[at:]) | {"name"}
            yield Survey(sheet, top, frozenset(fields), at, column)


def survey(sheet: Sheet, headings: Headings) -> Survey:
    """A table is taken as turned only if no row is a header with a column of names."""
    top = list(islice(sheet.rows, grid.MAX_ROWS_ABOVE))
    best = max(_across(sheet, top, headings), key=lambda found: found.rank, default=Survey(sheet, top))
    if "name" in best.fields or "name" not in headings.specs:
        return best
    turned = (found for found in _down(sheet, top, headings) if len(found.fields) > max(len(best.fields), 2))
    return max(turned, key=lambda found: found.rank, default=best)


def _chosen(sheets: list[Sheet], wish: str | None, path: Path) -> Sheet | None:
    """The sheet that --sheet names, in any letter case."""
    if wish is None:
        return None
    if not sheets or sheets[0].name is None:
        raise InputError(f"{path}: --sheet is for a workbook, and this file has no sheets")
    by_name = {str(sheet.name).strip().casefold(): sheet for sheet in sheets}
    if wish.strip().casefold() not in by_name:
        raise InputError(f"{path}, --sheet {label(wish)}: {unknown('sheet', wish, (str(s.name) for s in sheets))}")
    return by_name[wish.strip().casefold()]


def find_table(
    path: Path, headings: Headings, wanted: str, findings: Findings, wish: str | None = None
) -> tuple[Table, list[Survey]]:
    """A file's table, and a workbook's other sheets. `wanted` describes the header, for when there is none."""
    sheets = open_sheets(path, findings.sentences)
    chosen, surveys, refusals = _chosen(sheets, wish, path), [], []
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
    tables = [found for found in surveys if found.fields and (chosen is None or found.sheet is chosen)]
    if not tables:
        if refusals and not chosen:
            raise refusals[0]
        raise InputError([f"{chosen.place if chosen else path}: no row is a header with {wanted}", *findings.notes])
    best = max(tables, key=lambda found: found.rank)
    if best.sheet.name is None:
        return _table(best, headings), []
    rivals = [t.sheet.name for t in tables if t.rank[:2] == best.rank[:2] and 2 * len(t.fields) > len(best.fields)]
    if len(rivals) > 1:
        names = ", ".join(f"'{label(str(name))}'" for name in rivals[:10]) + " and others" * (len(rivals) > 10)
        choice = f'choose one, as in --sheet "{label(str(rivals[-1]))}"'
        raise InputError(f"{path}: the sheets {names} each hold such a table; {choice}")
    return _table(best, headings), [found for found in surveys if found is not best]


def _table(found: Survey, headings: Headings) -> Table:
    """The whole table, of which the survey saw the top."""
    sheet = found.sheet
    if found.label_column is not None:
        return _turned_table(found, found.label_column, headings)
    block = header_rows(found.top, found.at, headings)
    if sheet.row_count - block.stop > grid.MAX_ROWS:
        raise grid.too_long(sheet.place)
    header, names = found.top[block.start : block.stop], found.top[found.at]
    repeats = [row.cells for row in header]  # as at the top of each printed page
    below = (row for row in chain(found.top[block.stop :], sheet.rows) if row.cells not in repeats)
    rows = list(islice(below, grid.MAX_ROWS + 1))
    if len(rows) > grid.MAX_ROWS:
        raise grid.too_long(sheet.place)
    columns = titles(header, names, sheet.merged, headings)
    above = found.top[: block.start]
    return Table(sheet, columns, names.number, _unmerged(rows, sheet.merged), above, set(sheet.hidden_columns))


def _is_footnote(row: Row) -> bool:
    """A lone text that is too long for the title of a group, or has a figure in it."""
    text = text_of(row.filled[0])
    is_sentence = len(text.split()) > 4 or any(letter.isdigit() for letter in text)
    return len(row.filled) == 1 and (is_sentence or vocabulary.is_listed(text, "remarks"))


def _headed_rows(rows: Iterator[Row], outside: list[Row]) -> Iterator[tuple[Row, Any]]:
    """A turned table's rows of values, each with the title of its group. Other rows are added to `outside`."""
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


def _turned_table(found: Survey, label_column: int, headings: Headings) -> Table:
    """A table with a record a column, as one with a record a row."""
    sheet, outside, names = found.sheet, found.top[: found.at], found.top[found.at]
    names.cells[label_column] = "name"
    headed = list(islice(_headed_rows(chain(found.top[found.at :], sheet.rows), outside), grid.MAX_COLUMNS + 1))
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
    for column in range(max(len(row.cells) for row in lines)):
        cells = [row.at(column) for row in lines]
        struck = [at for at, row in enumerate(lines) if column in row.struck]
        if row := grid.tidy_row(sheet.place, column + 1, cells, column in sheet.hidden_columns, struck):
            yield row


def _unmerged(rows: list[Row], merged: Sequence[Span]) -> list[Row]:
    """A merged cell serves each row that it spans and, if it is a number, each column."""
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
