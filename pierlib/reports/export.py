"""The writing of tables as CSV or XLSX, so that a spreadsheet never runs a user's text as a formula."""

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pierlib.atomic import atomic, write_file
from pierlib.errors import InputError

PAGES = (".html", ".htm")
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r", "\n")
_HARMLESS = re.compile(r"-|[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_EXCEL_ROWS, _EXCEL_NAME = 1_048_576, 31
_NARROWEST, _WIDEST = 12, 60  # a column's width, in characters


class Sheet(NamedTuple):
    """A table to write as one worksheet.

    `notes` are lines above the header. `formats` holds Excel's number format for each column, such as "0.000".
    """

    name: str
    header: Sequence[Any]
    rows: Iterable[Sequence[Any]]
    notes: Sequence[str] = ()
    formats: Sequence[str | None] = ()


def check_report(path: Path, source: Path) -> None:
    """Raise an InputError if the --report file has an unknown ending, is a folder, or is the input file `source`.

    Commands call this first, so that a mistake in the name does not waste a long calculation.
    """
    if path.suffix.lower() not in (*PAGES, ".xlsx", ".csv"):
        hint = ". For a PDF, print the .html page from a browser" if path.suffix.lower() == ".pdf" else ""
        raise InputError(f"--report {path}: the name must end in .html, .xlsx or .csv{hint}")
    if path.is_dir():
        raise InputError(f"--report {path}: it is a folder")
    if path.exists() and path.samefile(source):
        raise InputError(f"--report {path}: that would overwrite the input; choose another name")


def write_table(path: str | os.PathLike[str], header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """Write a table as CSV or XLSX, according to the file's ending. None and NaN become empty cells."""
    ending = Path(path).suffix.lower()
    if ending == ".xlsx":
        write_workbook(path, [Sheet(Path(path).stem, header, rows)])
    elif ending == ".csv":
        buffer = io.StringIO()
        csv.writer(buffer).writerows(map(_csv_cell, row) for part in ([header], rows) for row in part)
        text = buffer.getvalue()
        write_file(path, text if text.isascii() else "\ufeff" + text)  # without the mark, Excel assumes a code page
    else:
        raise InputError(f"{path}: a table's name must end in .csv or .xlsx")


def write_workbook(path: str | os.PathLike[str], sheets: Iterable[Sheet]) -> None:
    """Write tables as the worksheets of an XLSX file. Their names are shortened and cleaned as Excel demands."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for sheet in sheets:
        rows = [[_cell_value(value) for value in row] for row in (sheet.header, *sheet.rows)]
        if len(rows) + len(sheet.notes) >= _EXCEL_ROWS:
            raise InputError(f"{path}: {len(rows)} rows are more than a sheet can hold; write CSV")
        _fill(book.create_sheet(_sheet_name(sheet.name, book.sheetnames)), sheet, rows)
    save_workbook(path, book)


def save_workbook(path: str | os.PathLike[str], book: Any) -> None:
    """Save an openpyxl workbook so that a failure never leaves a partly written file."""
    book.properties.creator = "pierlib"
    buffer = io.BytesIO()
    with atomic(path) as temporary:
        book.save(buffer)
        temporary.write_bytes(buffer.getvalue())


def _cell_value(value: Any) -> str | int | float | None:
    """Return a value in a form that a cell can hold: a plain number, text, "yes" or "no", or None if not finite."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def _csv_cell(value: Any) -> str | int | float | None:
    """Return a value for a CSV cell, with a space before any text that a spreadsheet would run as a formula.

    CSV has no other way to mark a cell as text.
    """
    value = _cell_value(value)
    if isinstance(value, str) and value.startswith(_FORMULA_START) and not _HARMLESS.fullmatch(value):
        return " " + value
    return value


def _sheet_name(wanted: str, taken: Sequence[str]) -> str:
    """Return the worksheet name nearest to `wanted` that Excel allows and that is not in `taken`."""
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "-", wanted)[:_EXCEL_NAME].strip("' ") or "Sheet"
    reserved = {name.casefold() for name in taken} | {"history"}  # Excel keeps that one for itself
    numbered = (f"{base[: _EXCEL_NAME - len(str(n)) - 1]} {n}" for n in range(2, len(reserved) + 2))
    return next(name for name in (base, *numbered) if name.casefold() not in reserved)


def _put_text(page: Any, row: int, column: int, text: str) -> None:
    """Write text into a worksheet's cell so that no spreadsheet runs it as a formula.

    Characters that XML cannot hold are written as Excel's escapes.
    """
    cell = page.cell(row, column, _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
    cell.data_type = "s"
    if text.startswith(_FORMULA_START):
        cell.quotePrefix = True  # it stays text when edited, too


def _fill(page: Any, sheet: Sheet, rows: list[list[Any]]) -> None:
    """Fill a worksheet with a table's notes, an empty row if there are any, and then `rows`, the header first."""
    for number, note in enumerate(sheet.notes, 1):
        _put_text(page, number, 1, note)
    header_row = len(sheet.notes) + 2 if sheet.notes else 1
    formats = dict(enumerate(sheet.formats, 1))
    for number, row in enumerate(rows, header_row):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                _put_text(page, number, column, value)
            elif value is not None:
                cell = page.cell(number, column, value)
                if number > header_row and formats.get(column):
                    cell.number_format = formats[column]
    _lay_out(page, header_row, rows)


def _lay_out(page: Any, header_row: int, rows: list[list[Any]]) -> None:
    """Format a worksheet for reading and printing.

    The header is bold, stays in view and heads each printed page. Each column is as wide as its text, within limits.
    """
    from openpyxl.styles import Border, Font, Side
    from openpyxl.utils import get_column_letter

    for index in range(len(rows[0])):
        heading = page.cell(header_row, index + 1)
        heading.font = Font(name="Calibri", size=11, bold=True)
        heading.border = Border(bottom=Side(style="thin"))
        lengths = (len(row[index]) for row in rows if index < len(row) and isinstance(row[index], str))
        width = max(lengths, default=0) + 3
        page.column_dimensions[get_column_letter(index + 1)].width = min(max(width, _NARROWEST), _WIDEST)
    page.freeze_panes = f"A{header_row + 1}"
    page.print_title_rows = f"{header_row}:{header_row}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
