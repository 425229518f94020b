"""Reads the sheets of an Excel 97-2003 workbook."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from pierlib.readers.formats import grid
from pierlib.readers.formats.grid import Row, Sheet, Span

_STRUCK_BY_RULE_UNSEEN = "In an .xls file, what conditional formatting strikes out cannot be seen, and is read."


def xls_sheets(data: bytes, path: Path) -> Iterator[Sheet]:
    """Yield the sheets of an Excel 97-2003 workbook, from the file's bytes."""
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for page in book.sheets():
        place = grid.sheet_place(path, page.name)
        sheet = Sheet(place, _rows(page, place), page.name, is_hidden=page.visibility != 0)
        sheet.hidden_columns = {at for at, column in page.colinfo_map.items() if column.hidden or not column.width}
        sheet.merged = [Span(top + 1, left, end, right - 1) for top, end, left, right in page.merged_cells]
        sheet.unreadable_notes = [_STRUCK_BY_RULE_UNSEEN] + ([grid.CELL_COMMENTS] if page.cell_note_map else [])
        yield sheet


def _rows(page: Any, place: str) -> Iterator[Row]:
    """Yield the non-empty rows of an xlrd worksheet. A row of zero height counts as hidden."""
    for index in range(page.nrows):
        cells, layout = page.row(index), page.rowinfo_map.get(index)
        is_hidden = bool(layout and (layout.hidden or not layout.height))
        struck = [at for at in range(len(cells)) if _is_struck(page, index, at)]
        if row := grid.tidy_row(
            place, index + 1, [_displayed_value(cell, page.book) for cell in cells], is_hidden, struck
        ):
            yield row


def _is_struck(page: Any, row: int, column: int) -> bool:
    """Return whether all or part of a cell's text is struck out."""
    fonts = [page.book.xf_list[page.cell_xf_index(row, column)].font_index]
    fonts += [font for _, font in page.rich_text_runlist_map.get((row, column), ())]
    return any(page.book.font_list[font].struck_out for font in fonts)


def _displayed_value(cell: Any, book: Any) -> Any:
    """Return an xlrd cell's value as the user sees it, such as a date, an error's text, or a percentage with its %."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        return grid.percent_text(cell.value) if grid.is_percent_format(number_format or "") else cell.value
    return cell.value
