"""The sheets of an XLSX workbook, which is a zip archive of XML files.

The XML is read here, and openpyxl only lends its functions for dates, number formats and cell addresses.
Its `load_workbook` does not serve. It reads every sheet whole before it gives a cell, so a huge file would be refused
only after minutes. Its read-only mode does not tell which rows are hidden, or which formulas were never calculated.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS, XLSM, XLSX, XLTM, XLTX

from pierlib.readers.formats import grid
from pierlib.readers.formats.grid import MAX_COLUMNS, Row, Sheet, Span

_ROW, _VALUE, _FORMULA, _INLINE_STRING, _SHARED_STRING, _RUN, _RUN_FONT, _TEXT = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "v", "f", "is", "si", "r", "rPr", "t")
)
_STYLES_FILE = "xl/styles.xml"
_ROW_END = re.compile(rb"[/:]row>")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_COLUMN = re.compile(rb"[<:]col ([^>]*)>")
_ATTRIBUTE = re.compile(r"""(\w+)=["']([^"']*)""")


def xlsx_sheets(data: bytes, path: Path) -> Iterator[Sheet]:
    """Yield each worksheet of an XLSX file's bytes. A sheet's rows are parsed only when they are asked for.

    The rows are first counted in the raw XML, so that a visible sheet with too many is refused at once.
    """
    workbook = _Workbook(ZipFile(io.BytesIO(data)))
    for name, is_hidden, xml in workbook.worksheets():
        place = grid.sheet_place(path, name)
        row_count = sum(b"v>" in row or b"is>" in row for row in _ROW_END.split(xml)[:-1])
        sheet = Sheet(place, workbook.rows(xml, place), name, row_count, is_hidden=is_hidden)
        sheet.hidden_columns, sheet.merged = _hidden_columns(xml), _merged_cells(xml)
        if workbook.has_rule_that_strikes_out and b"conditionalFormatting" in xml:
            sheet.unreadable_notes.append(grid.STRUCK_BY_RULE)
        if b"legacyDrawing " in xml:
            sheet.unreadable_notes.append(grid.CELL_COMMENTS)
        if not is_hidden and row_count > grid.MAX_ROWS + grid.MAX_ROWS_ABOVE:  # wherever its header may be
            raise grid.too_long(place)
        yield sheet


def _is_hidden(attributes: dict[str, str], size_attribute: str) -> bool:
    """Return whether a row or a column is hidden: by its flag, or by a height or width too small to show anything."""
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size_attribute, 1)) < 0.5


def _hidden_columns(xml: bytes) -> set[int]:
    """Return the hidden columns of a worksheet's XML, counted from 0."""
    hidden: set[int] = set()
    for text in _COLUMN.findall(xml, 0, xml.find(b"sheetData")):
        column = dict(_ATTRIBUTE.findall(text.decode()))
        if _is_hidden(column, "width"):
            hidden.update(range(int(column["min"]) - 1, min(int(column["max"]), MAX_COLUMNS)))
    return hidden


def _merged_cells(xml: bytes) -> list[Span]:
    """Return the ranges of merged cells in a worksheet's XML."""
    corners = (range_boundaries(reference.decode()) for reference in _MERGED.findall(xml))
    return [Span(top, left - 1, bottom, right - 1) for left, top, right, bottom in corners]


def _is_true(flag: str) -> bool:
    """Return the meaning of a boolean XML attribute."""
    return flag not in ("", "0", "false", "f")


def _strikes_out(font: Element | None) -> bool:
    """Return whether a font draws a line through its text, which is how engineers cancel a value."""
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and _is_true(strike.get("val", "1"))


def _text_and_strike(string: Element) -> tuple[str, bool]:
    """Return the text of an XML string, and whether any part of it is struck out. Each part may have its own font."""
    runs = string.findall(_RUN)
    text = "".join(part.findtext(_TEXT, "") for part in (string, *runs))
    return text, any(_strikes_out(run.find(_RUN_FONT)) for run in runs)


def _row_number(row: Element, previous: int) -> int:
    """Return a row's number, from 1. Some programs leave the number out, or write it as 7.0."""
    number = float(row.get("r", previous + 1))
    if not number.is_integer():
        raise ValueError(f"{row.get('r')} is not a valid row number")
    return int(number)


class _Style(NamedTuple):
    """What a cell's style says about the meaning of its value."""

    is_struck_out: bool = False
    is_percentage: bool = False
    is_date: bool = False
    is_duration: bool = False


def _cell_styles(stylesheet: Element) -> dict[int, _Style]:
    """Return the styles of a workbook, by the numbers with which its cells refer to them."""
    formats = dict(BUILTIN_FORMATS)
    for custom in stylesheet.iterfind("{*}numFmts/{*}numFmt"):
        formats[int(custom.attrib["numFmtId"])] = custom.attrib["formatCode"]
    fonts = stylesheet.findall("{*}fonts/*")
    styles = {}
    for number, style in enumerate(stylesheet.iterfind("{*}cellXfs/{*}xf")):
        number_format = formats.get(int(style.get("numFmtId", 0)), "")
        styles[number] = _Style(
            _strikes_out(fonts[int(style.get("fontId", 0))]),
            grid.is_percent_format(number_format),
            is_date_format(number_format),
            is_timedelta_format(number_format),
        )
    return styles


class _Workbook:
    """An XLSX archive, with the styles and the strings that its sheets share."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._content_types = self._parsed("[Content_Types].xml")
        self._main_file = self._file_of_type(XLTM, XLTX, XLSM, XLSX) or "xl/workbook.xml"
        self._main = self._parsed(self._main_file)
        counts_from_1904 = any(_is_true(pr.get("date1904", "")) for pr in self._main.iterfind("{*}workbookPr"))
        self._epoch = MAC_EPOCH if counts_from_1904 else WINDOWS_EPOCH
        stylesheet = self._parsed(_STYLES_FILE) if _STYLES_FILE in archive.namelist() else Element("styleSheet")
        self._styles = _cell_styles(stylesheet)
        self.has_rule_that_strikes_out = any(map(_strikes_out, stylesheet.iterfind("{*}dxfs/*/{*}font")))

    def _parsed(self, file: str) -> Element:
        """Return the root element of one of the archive's XML files."""
        root: Element = fromstring(self._archive.read(file))
        return root

    def _file_of_type(self, *content_types: str) -> str | None:
        """Return the name of the archive's file that has one of these content types, or None if there is none."""
        for content_type in content_types:
            for entry in self._content_types.iterfind("{*}Override"):
                if entry.get("ContentType") == content_type:
                    return entry.attrib["PartName"][1:]
        return None

    def worksheets(self) -> Iterator[tuple[str, bool, bytes]]:
        """Yield each worksheet's name, whether it is hidden, and its XML. A sheet that is only a chart is skipped."""
        folder, file = posixpath.split(self._main_file)
        links = {link.get("Id"): link.attrib for link in self._parsed(posixpath.join(folder, "_rels", f"{file}.rels"))}
        for sheet in self._main.iterfind("{*}sheets/*"):
            link_id = sheet.get(f"{{{REL_NS}}}id")
            if link_id and "chartsheet" not in links[link_id]["Type"]:
                target = posixpath.normpath(posixpath.join(folder, links[link_id]["Target"])).removeprefix("/")
                yield sheet.attrib["name"], sheet.get("state", "visible") != "visible", self._archive.read(target)

    @cached_property
    def _shared_strings(self) -> list[tuple[str, bool]]:
        """The texts that cells refer to by number, each with whether any part of it is struck out."""
        file = self._file_of_type(SHARED_STRINGS)
        if file is None:
            return []
        strings = []
        for _, element in iterparse(io.BytesIO(self._archive.read(file))):
            if element.tag == _SHARED_STRING:
                text, is_struck_out = _text_and_strike(element)
                strings.append((text.replace("x005F_", ""), is_struck_out))  # "_x005F_" stands for an underscore
                element.clear()
        return strings

    def rows(self, xml: bytes, place: str) -> Iterator[Row]:
        """Yield the rows of a worksheet's XML that are not empty. `place` names the sheet in an error."""
        number = 0
        for _, element in iterparse(io.BytesIO(xml)):
            if element.tag == _ROW:
                number = _row_number(element, number)
                cells, struck_columns = self._cells(element)
                row = grid.tidy_row(place, number, cells, _is_hidden(element.attrib, "ht"), struck_columns)
                element.clear()
                if row:
                    yield row

    def _cells(self, row: Element) -> tuple[list[Any], list[int]]:
        """Return a row's values by column, and the columns (from 0) whose values are struck out, wholly or in part."""
        values: list[Any] = []
        struck_columns, column, plain = [], -1, _Style()
        for cell in row:
            address = cell.get("r")
            column = coordinate_to_tuple(address)[1] - 1 if address else column + 1
            style = self._styles.get(int(cell.get("s") or 0), plain)
            value, has_struck_text = self._value(cell, style)
            if value is not None:
                values += [None] * (column + 1 - len(values))
                values[column] = value
                if style.is_struck_out or has_struck_text:
                    struck_columns.append(column)
        return values, struck_columns

    def _value(self, cell: Element, style: _Style) -> tuple[Any, bool]:
        """Return a cell's value, or None for a blank, and whether a font within its text strikes any of it out.

        A formula that was never calculated gives its own text, so that it is not taken for a blank.
        """
        kind, text = cell.get("t", "n"), cell.findtext(_VALUE)
        if kind == "inlineStr" and (string := cell.find(_INLINE_STRING)) is not None:
            return _text_and_strike(string)
        if kind == "inlineStr" or not text:
            formula = cell.find(_FORMULA)
            is_blank = formula is None or kind == "str"  # "str" is a formula whose result is a text, here an empty one
            return None if is_blank else f"={cell.findtext(_FORMULA)}", False
        if kind == "s":
            return self._shared_strings[int(text)]
        if kind == "n":
            return self._number(text, style), False
        if kind == "b":
            return bool(int(text)), False
        if kind == "d":
            return from_ISO8601(text), False
        return text, False  # a formula's text, or an error such as #DIV/0!

    def _number(self, text: str, style: _Style) -> Any:
        """Return a stored number as its cell shows it: as a number, a date, or a text that ends in %."""
        number = float(text) if "." in text or "e" in text.lower() else int(text)
        if style.is_date:
            try:
                return from_excel(number, self._epoch, timedelta=style.is_duration)
            except (OverflowError, ValueError):
                return "#VALUE!"
        return grid.percent_text(number) if style.is_percentage else number
