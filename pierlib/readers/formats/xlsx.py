"""The sheets of an XLSX workbook.

openpyxl's parser is used below its workbook: that one reads every sheet whole before it gives a cell, and its read-only
form does not tell which rows are hidden.
"""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl.cell.rich_text import CellRichText
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, WorkSheetParser
from openpyxl.xml.functions import iterparse

from pierlib.readers.formats import grid
from pierlib.readers.formats.grid import MAX_COLUMNS, Row, Sheet, Span

_ROW_END = re.compile(rb"[/:]row>")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_COLUMN = re.compile(rb"[<:]col ([^>]*)>")
_ATTRIBUTE = re.compile(r"""(\w+)=["']([^"']*)""")


def xlsx_sheets(data: bytes, path: Path) -> Iterator[Sheet]:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    book = _Book(reader)
    for entry, link in reader.parser.find_sheets():
        if "chartsheet" in link.Type:
            continue
        xml, place = reader.archive.read(link.target), grid.sheet_place(path, entry.name)
        row_count = sum(b"v>" in row or b"is>" in row for row in _ROW_END.split(xml)[:-1])
        sheet = Sheet(place, book.rows(xml, place), entry.name, row_count, is_hidden=entry.state != "visible")
        sheet.hidden_columns, sheet.merged = _hidden_columns(xml), _merged(xml)
        if book.strikes_by_rule and b"conditionalFormatting" in xml:
            sheet.unseen.append(grid.STRUCK_BY_RULE)
        if b"legacyDrawing " in xml:
            sheet.unseen.append(grid.CELL_COMMENTS)
        if not sheet.is_hidden and row_count > grid.MAX_ROWS + grid.MAX_ROWS_ABOVE:  # wherever its header may be
            raise grid.too_long(place)
        yield sheet


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    """A row or a column is hidden by its flag, or by a size too small to show anything."""
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) < 0.5


def _hidden_columns(xml: bytes) -> set[int]:
    hidden: set[int] = set()
    for text in _COLUMN.findall(xml, 0, xml.find(b"sheetData")):
        column = dict(_ATTRIBUTE.findall(text.decode()))
        if _is_hidden(column, "width"):
            hidden.update(range(int(column["min"]) - 1, min(int(column["max"]), MAX_COLUMNS)))
    return hidden


def _merged(xml: bytes) -> list[Span]:
    corners = (range_boundaries(reference.decode()) for reference in _MERGED.findall(xml))
    return [Span(top, left - 1, bottom, right - 1) for left, top, right, bottom in corners]


class _Book:
    """What a workbook's sheets share: its styles and its strings."""

    def __init__(self, reader: ExcelReader) -> None:
        self.reader, book = reader, reader.wb
        apply_stylesheet(reader.archive, book)
        formats = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        styles = list(enumerate(book._cell_styles))
        self.percent_styles = {n for n, style in styles if grid.is_percent_format(formats.get(style.numFmtId, ""))}
        self.struck_styles = {n for n, style in styles if book._fonts[style.fontId].strike}
        self.strikes_by_rule = any(style.font and style.font.strike for style in book._differential_styles.styles)
        self.has_strings = False

    def _strings(self) -> list[Any]:
        """They are read with their fonts only if one is struck out, since that is slow."""
        if not self.has_strings:
            names = [name for name in self.reader.valid_files if "sharedstrings" in name.lower()]
            self.reader.rich_text = any(b"strike" in self.reader.archive.read(name) for name in names)
            self.reader.read_strings()
            self.has_strings = True
        return self.reader.shared_strings

    def rows(self, xml: bytes, place: str) -> Iterator[Row]:
        book = self.reader.wb
        dates = book.epoch, book._date_formats, book._timedelta_formats
        parser = WorkSheetParser(None, self._strings(), True, *dates, rich_text=b"strike" in xml)
        for _, element in iterparse(io.BytesIO(xml)):
            if element.tag != ROW_TAG:
                continue
            number, parsed = parser.parse_row(element)
            cells, struck = list[Any](), []
            for cell, source in zip(parsed, element, strict=True):
                value = self._seen(cell, source)
                if value is not None:
                    cells += [None] * (cell["column"] - len(cells))
                    cells[cell["column"] - 1] = value
                    if self._is_struck(cell):
                        struck.append(cell["column"] - 1)
            row = grid.tidy_row(place, number, cells, _is_hidden(element.attrib, "ht"), struck)
            element.clear()
            if row:
                yield row

    def _seen(self, cell: dict[str, Any], source: Any) -> Any:
        """A formula that was never calculated gives its own text, so that it is not taken for a blank."""
        value = cell["value"]
        if value is None:
            formula = source.find(FORMULA_TAG)
            return None if formula is None or cell["data_type"] == "str" else f"={formula.text or ''}"
        if type(value) in (int, float) and cell["style_id"] in self.percent_styles:
            return grid.percent_text(value)
        return str(value) if isinstance(value, CellRichText) else value

    def _is_struck(self, cell: dict[str, Any]) -> bool:
        """Wholly or in part."""
        runs = cell["value"] if isinstance(cell["value"], CellRichText) else ()
        return cell["style_id"] in self.struck_styles or any(hasattr(run, "font") and run.font.strike for run in runs)
