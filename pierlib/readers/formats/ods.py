"""The sheets of an OpenDocument workbook. calamine gives the values; what it does not tell is taken from the XML."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from python_calamine import CalamineWorkbook

from pierlib.readers.formats import grid
from pierlib.readers.formats.grid import MAX_COLUMNS, Row, Sheet, Span

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_SHOWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_LAST_ROW = 2 * grid.MAX_ROWS  # calamine holds every cell down to the last one that is filled


class _Styles:
    """The styles that strike text out, and those that hide a sheet."""

    def __init__(self) -> None:
        self.struck: set[str | None] = set()
        self.hidden: set[str | None] = set()

    def add(self, style: Element) -> None:
        name, is_struck = style.get(f"{_STYLE}name"), style.get(f"{_STYLE}parent-style-name") in self.struck
        for properties in style:
            lines = {properties.get(f"{_STYLE}text-line-through-{aspect}") for aspect in ("style", "type")} - {None}
            if lines:
                is_struck = "none" not in lines
            if properties.get(f"{_TABLE}display") == "false":
                self.hidden.add(name)
        if is_struck:
            self.struck.add(name)


@dataclass
class _Marks:
    """What a row shows beside its values, by the index of the cell."""

    is_hidden: bool
    struck: list[int] = field(default_factory=list)
    percents: list[int] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)


class _Layout:
    """One sheet's hidden, struck-out and merged cells, gathered as its XML goes by."""

    def __init__(self, place: str, styles: _Styles) -> None:
        self.place, self.styles = place, styles
        self.column_styles: list[str | None] = []
        self.hidden_columns: set[int] = set()
        self.rows: dict[int, _Marks] = {}  # those that are not empty, by number
        self.merged: list[Span] = []
        self.unseen: set[str] = set()
        self.next_row = 1

    def add_column(self, column: Element) -> None:
        first, count = len(self.column_styles), min(_repeats(column, "columns"), MAX_COLUMNS)
        self.column_styles += [column.get(f"{_TABLE}default-cell-style-name")] * count
        if _is_hidden(column):
            self.hidden_columns.update(range(first, first + count))

    def add_row(self, row: Element) -> None:
        marks, first, is_filled = _Marks(_is_hidden(row)), 0, False
        for cell in row:
            columns = range(first, first + _repeats(cell, "columns"))
            first = columns.stop
            if len(cell) or f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib:
                if columns.stop > MAX_COLUMNS:
                    raise grid.too_wide(self.place, self.next_row, columns.stop)
                self._add_cell(cell, columns, marks)
                is_filled = True
        numbers = range(self.next_row, self.next_row + _repeats(row, "rows"))
        self.next_row = numbers.stop
        if is_filled:
            if numbers.stop > _LAST_ROW:
                raise grid.too_long(self.place)
            self.rows |= dict.fromkeys(numbers, marks)

    def _add_cell(self, cell: Element, columns: range, marks: _Marks) -> None:
        if self.styles.struck:
            marks.struck += [at for at in columns if self._is_struck(cell, at)]
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if kind == "percentage":
            marks.percents += columns
        if cell.get(_SHOWN_TYPE) == "error" or (formula and not kind and not len(cell)):
            marks.errors |= dict.fromkeys(columns, "".join(cell.itertext()) or "=")
        down, across = (int(cell.get(f"{_TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if down > 1 or across > 1:
            self.merged.append(Span(self.next_row, columns.start, self.next_row + down - 1, columns.start + across - 1))
        if cell.find(f"{_OFFICE}annotation") is not None:
            self.unseen.add(grid.CELL_COMMENTS)

    def _is_struck(self, cell: Element, column: int) -> bool:
        """Wholly or in part. A cell without a style takes its column's."""
        inherited = self.column_styles[column] if column < len(self.column_styles) else None
        used = [cell.get(f"{_TABLE}style-name", inherited)]
        used += [span.get(f"{_TEXT}style-name") for span in cell.iter(f"{_TEXT}span")]
        return not self.styles.struck.isdisjoint(used)


def _repeats(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}-repeated", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def ods_sheets(data: bytes, archive: zipfile.ZipFile, path: Path) -> Iterator[Sheet]:
    xml, styles = archive.read("content.xml"), _Styles()
    for table in xml.split(b"</table:table>"):
        filled_rows = sum(b"value-type" in row for row in table.split(b"</table:table-row>"))
        if filled_rows > 1 + grid.MAX_ROWS:  # refused at once, since no row can be read before all are
            raise grid.too_long(str(path))
    if "styles.xml" in archive.namelist():
        for style in fromstring(archive.read("styles.xml")).iter(f"{_STYLE}style"):
            styles.add(style)
    rule_styles = {name.decode() for name in re.findall(rb'style:apply-style-name="([^"]*)', xml)}
    open_book = cache(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))
    layout = _Layout(str(path), styles)
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            layout.add_row(element)
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            layout.add_column(element)
        elif element.tag == f"{_STYLE}style":
            styles.add(element)
        elif element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            layout.place = grid.sheet_place(path, name)
            sheet = Sheet(layout.place, _rows(open_book, name, layout), name, len(layout.rows))
            sheet.is_hidden = element.get(f"{_TABLE}style-name") in styles.hidden
            sheet.hidden_columns, sheet.merged = layout.hidden_columns, layout.merged
            sheet.unseen = [*layout.unseen] + [grid.STRUCK_BY_RULE] * bool(rule_styles & styles.struck)
            yield sheet
            layout = _Layout(str(path), styles)


def _rows(open_book: Any, name: str, layout: _Layout) -> Iterator[Row]:
    values = open_book().get_sheet_by_name(name).to_python(skip_empty_area=False)
    for number, marks in layout.rows.items():
        cells = list(values[number - 1]) if number <= len(values) else []
        for column in marks.percents:
            cells[column] = grid.percent_text(cells[column])
        for column, error in marks.errors.items():
            cells += [None] * (column + 1 - len(cells))
            cells[column] = error
        if row := grid.tidy_row(layout.place, number, cells, marks.is_hidden, marks.struck):
            yield row
