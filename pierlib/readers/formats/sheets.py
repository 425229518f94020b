"""Opens a user's file as sheets of cells. The format is recognised by the file's content, not by its name."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from pierlib.errors import InputError
from pierlib.readers.formats.grid import MAX_SHEETS, Row, Sheet, tidy_row
from pierlib.readers.formats.text import decode, read_bytes

MAX_UNPACKED = 200_000_000  # bytes
_DELIMITERS = ",;\t|"
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_sheets(path: Path, notes: list[str] | None = None) -> list[Sheet]:
    """Return the sheets of a workbook or of a CSV file.

    A CSV file gives one unnamed sheet for each possible delimiter. The caller picks the one with the best header.
    """
    data = read_bytes(path)
    if data.startswith((_ZIP, _COMPOUND_FILE)):
        return _workbook(data, path)
    text = decode(data, path, notes)
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return [Sheet(str(path), _csv_rows(text, delimiter, path)) for delimiter in _DELIMITERS]


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    """Yield the non-empty rows of CSV text, split at one delimiter. Excel's first line "sep=;" is skipped."""
    number = 0
    try:
        for number, cells in enumerate(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1):
            if any(cell.count(delimiter) > 3 and "\n" in cell for cell in cells):
                raise csv.Error("a quotation mark is opened and not closed")
            is_delimiter_hint = number == 1 and text.lower().startswith(f"sep={delimiter}\n")
            if not is_delimiter_hint and (row := tidy_row(str(path), number, cells)):
                yield row
    except csv.Error as error:
        raise InputError(f"{path}, row {number or 1}: this is not valid CSV: {error}") from None


def _workbook(data: bytes, path: Path) -> list[Sheet]:
    """Return the sheets of an XLSX, XLS or ODS workbook.

    Raise an InputError if it is damaged or has too many sheets.
    """
    sheets: list[Sheet] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern styles and extensions, which are not read
            for sheet in _sheets_of(data, path):
                if len(sheets) == MAX_SHEETS:
                    raise InputError(f"{path}: the workbook has over {MAX_SHEETS} sheets, which is the limit")
                sheet.rows = _guarded(sheet.rows, path)
                sheets.append(sheet)
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        cause = "this is no .xlsx, .xls or .ods workbook, or it is damaged or has a password"
        raise InputError(f"{path}: {cause} ({error})") from None
    return sheets


def _sheets_of(data: bytes, path: Path) -> Iterator[Sheet]:
    """Return a workbook's sheets from the reader for its format. Each reader is imported only when it is needed."""
    if data.startswith(_COMPOUND_FILE):
        from pierlib.readers.formats.xls import xls_sheets

        return xls_sheets(data, path)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise InputError(f"{path}: unpacked, the workbook is over the limit of {MAX_UNPACKED // 10**6} MB")
    if "content.xml" in archive.namelist():
        from pierlib.readers.formats.ods import ods_sheets

        return ods_sheets(data, archive, path)
    from pierlib.readers.formats.xlsx import xlsx_sheets

    return xlsx_sheets(data, path)


def _guarded(rows: Iterator[Row], path: Path) -> Iterator[Row]:
    """Yield a sheet's rows. An exception from the workbook's library becomes an InputError that names the file."""
    try:
        yield from rows
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        raise InputError(f"{path}: the workbook is damaged ({error})") from None
