"""A clean table of piers, and functions that save it in the formats that an office would use."""

import csv
import io
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from pierlib import InputError, Pier
from pierlib.readers.piers import read_pier_schedule

P4 = {
    "name": "P4", "height_m": 30, "width_m": 6.48, "depth_m": 2.4, "wall_m": 0.3, "permanent_load_kN": 19000,
    "design_load_kN": 38000, "distance_m": 420, "eps_temperature": 3e-4, "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4,
}  # fmt: skip
P8 = P4 | {"name": "P8", "height_m": 27, "design_load_kN": 37000, "distance_m": 690}


def table(*piers, without=(), **columns):
    """Return a header and a row for each pier, by default P4 and P8.

    A further column is given as one value for each pier, or as one value for all.
    """
    piers = piers or (P4, P8)
    spread = {name: value if isinstance(value, list) else [value] * len(piers) for name, value in columns.items()}
    rows = [pier | {name: values[at] for name, values in spread.items()} for at, pier in enumerate(piers)]
    names = [name for name in rows[0] if name not in without]
    return [names, *([row[name] for name in names] for row in rows)]


def expected(*piers, **columns):
    header, *rows = table(*piers, **columns)
    return dumped(Pier(**{k: v for k, v in zip(header, row, strict=True) if v is not None}) for row in rows)


def dumped(piers):
    return [pier.model_dump() for pier in piers]


@dataclass
class Page:
    """A worksheet. Rows and columns count from 1."""

    rows: list
    name: str = "Piers"
    is_hidden: bool = False
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)
    struck: set = field(default_factory=set)  # of (row, column)
    merged: tuple = ()  # in XLSX alone


def write_csv(path, rows, delimiter=",", encoding="utf-8", decimal="."):
    text = io.StringIO()
    cells = ([str(c).replace(".", decimal) if isinstance(c, float) else c for c in row] for row in rows)
    csv.writer(text, delimiter=delimiter).writerows(cells)
    path.write_bytes(text.getvalue().encode(encoding))
    return path


def write_xlsx(path, *pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        sheet = book.create_sheet(page.name)
        sheet.sheet_state = "hidden" if page.is_hidden else "visible"
        for row in page.rows:
            sheet.append(row)
        for number in page.hidden_rows:
            sheet.row_dimensions[number].hidden = True
        for number in page.hidden_columns:
            sheet.column_dimensions[get_column_letter(number)].hidden = True
        for cell in page.struck:
            sheet.cell(*cell).font = Font(strike=True)
        for cells in page.merged:
            sheet.merge_cells(cells)
    book.save(path)
    return path


def _ods_cell(value, is_struck):
    style = ' table:style-name="struck"' * is_struck
    if value is None:
        return "<table:table-cell/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"<table:table-cell{style} office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def write_ods(path, *pages):
    collapsed, body = ' table:visibility="collapse"', ""
    for page in pages:
        body += f'<table:table table:name="{page.name}" table:style-name="{"hidden" if page.is_hidden else "shown"}">'
        for column in range(1, max(map(len, page.rows)) + 1):
            body += f"<table:table-column{collapsed * (column in page.hidden_columns)}/>"
        for number, row in enumerate(page.rows, 1):
            cells = "".join(_ods_cell(cell, (number, at) in page.struck) for at, cell in enumerate(row or [None], 1))
            body += f"<table:table-row{collapsed * (number in page.hidden_rows)}>{cells}</table:table-row>"
        body += "</table:table>"
    names = ("office", "style", "table", "text")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    styles = (
        '<style:style style:name="struck"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    )
    styles += '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def read(path, **flags):
    """Return the values of a file's piers, and its notes as one text."""
    schedule = read_pier_schedule(path, **flags)
    return dumped(schedule.rows), "\n".join(schedule.notes)


def refusal(path, **flags):
    with pytest.raises(InputError) as caught:
        read_pier_schedule(path, **flags)
    return str(caught.value)
