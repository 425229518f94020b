"""Reads the sheets of an OpenDocument workbook.

The library calamine gives the values. Hidden, struck-out and merged cells are found in the workbook's XML.
"""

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
    """The names of a workbook's styles that strike text out, and of those that hide a sheet."""

    def __init__(self) -> None:
        self.struck: set[str | None] = set()
        self.hidden: set[str | None] = set()

    def add(self, style: Element) -> None:
        """Record whether an XML style strikes text out (itself or by its parent), and whether it hides a sheet."""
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
class _RowFormat:
    """The formatting of one row: whether it is hidden, and which cells are struck out, percentages or errors."""

    is_hidden: bool
    struck: list[int] = field(default_factory=list)
    percents: list[int] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)


class _Layout:
    """The hidden, struck-out and merged cells of one sheet, collected while its XML is parsed."""

    def __init__(self, place: str, styles: _Styles) -> None:
        self.place, self.styles = place, styles
        self.column_styles: list[str | None] = []
        self.hidden_columns: set[int] = set()
        self.rows: dict[int, _RowFormat] = {}  # the non-empty rows, by number
        self.merged: list[Span] = []
        self.unreadable_notes: set[str] = set()
        self.next_row = 1

    def add_column(self, column: Element) -> None:
        """Record the default style and the visibility of an XML column, which may stand for several columns."""
        first, count = len(self.column_styles), min(_repeats(column, "columns"), MAX_COLUMNS)
        self.column_styles += [column.get(f"{_TABLE}default-cell-style-name")] * count
        if _is_hidden(column):
            self.hidden_columns.update(range(first, first + count))

    def add_row(self, row: Element) -> None:
        """Record the formatting of an XML row, which may stand for several rows.

        Raise an InputError beyond the limits.
        """
        row_format, first, is_filled = _RowFormat(_is_hidden(row)), 0, False
        for cell in row:
            columns = range(first, first + _repeats(cell, "columns"))
            first = columns.stop
            if len(cell) or f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib:
                if columns.stop > MAX_COLUMNS:
                    raise grid.too_wide(self.place, self.next_row, columns.stop)
                self._add_cell(cell, columns, row_format)
                is_filled = True
        numbers = range(self.next_row, self.next_row + _repeats(row, "rows"))
        self.next_row = numbers.stop
        if is_filled:
            if numbers.stop > _LAST_ROW:
                raise grid.too_long(self.place)
            self.rows |= dict.fromkeys(numbers, row_format)

    def _add_cell(self, cell: Element, columns: range, row_format: _RowFormat) -> None:
        """Record whether a filled cell, repeated over `columns`, is struck out, a percentage, an error or merged.

        A formula without a saved value counts as an error. A comment on the cell adds a note that comments are not
        read.
        """
        if self.styles.struck:
            row_format.struck += [at for at in columns if self._is_struck(cell, at)]
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if kind == "percentage":
            row_format.percents += columns
        if cell.get(_SHOWN_TYPE) == "error" or (formula and not kind and not len(cell)):
            row_format.errors |= dict.fromkeys(columns, "".join(cell.itertext()) or "=")
        down, across = (int(cell.get(f"{_TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if down > 1 or across > 1:
            self.merged.append(Span(self.next_row, columns.start, self.next_row + down - 1, columns.start + across - 1))
        if cell.find(f"{_OFFICE}annotation") is not None:
            self.unreadable_notes.add(grid.CELL_COMMENTS)

    def _is_struck(self, cell: Element, column: int) -> bool:
        """Return whether all or part of a cell's text is struck out.

        A cell without a style takes its column's style.
        """
        inherited = self.column_styles[column] if column < len(self.column_styles) else None
        style_names = [cell.get(f"{_TABLE}style-name", inherited)]
        style_names += [span.get(f"{_TEXT}style-name") for span in cell.iter(f"{_TEXT}span")]
        return not self.styles.struck.isdisjoint(style_names)


def _repeats(element: Element, what: str) -> int:
    """Return how many "rows" or "columns" an XML element stands for. OpenDocument stores equal neighbours only once."""
    return int(element.get(f"{_TABLE}number-{what}-repeated", 1))


def _is_hidden(element: Element) -> bool:
    """Return whether an XML row or column is hidden or filtered out."""
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def ods_sheets(data: bytes, archive: zipfile.ZipFile, path: Path) -> Iterator[Sheet]:
    """Yield the sheets of an OpenDocument workbook.

    `data` is the file's bytes, and `archive` the same file as a zip.
    """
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
            sheet.unreadable_notes = [*layout.unreadable_notes] + (
                [grid.STRUCK_BY_RULE] if rule_styles & styles.struck else []
            )
            yield sheet
            layout = _Layout(str(path), styles)


def _rows(open_book: Any, name: str, layout: _Layout) -> Iterator[Row]:
    """Yield a sheet's non-empty rows, combining calamine's values with the formatting in `layout`.

    `open_book` returns the workbook. It is called only here, so that values are loaded only if a row is needed.
    """
    values = open_book().get_sheet_by_name(name).to_python(skip_empty_area=False)
    for number, row_format in layout.rows.items():
        cells = list(values[number - 1]) if number <= len(values) else []
        for column in row_format.percents:
            cells[column] = grid.percent_text(cells[column])
        for column, error in row_format.errors.items():
            cells += [None] * (column + 1 - len(cells))
            cells[column] = error
        if row := grid.tidy_row(layout.place, number, cells, row_format.is_hidden, row_format.struck):
            yield row
