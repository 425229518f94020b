"""Each format of workbook is read as it is seen, within its limits."""

import random
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from pierlib import InputError
from pierlib.readers.formats import grid, xlsx
from pierlib.readers.formats import sheets as formats
from pierlib.readers.piers import read_pier_schedule
from pierlib.readers.stress_strain import read_stress_strain
from tests.readers.saving import P4, Page, expected, read, refusal, table, write_ods, write_xlsx

# One workbook, as LibreOffice 7.4 saves it in each format.
OFFICE = [Path(__file__).with_name(f"office.{ending}") for ending in ("xlsx", "xls", "ods")]


@pytest.mark.parametrize("path", OFFICE, ids=lambda path: path.suffix)
def test_an_office_workbook(path):
    """It has a title, a date, a per cent format, merged cells, formulas, a hidden column and all that is left out."""
    piers, notes = read(path, sheet="Rev B")
    assert piers == expected(friction=0.04, concrete="C35/45", steel="B400")
    assert read_pier_schedule(path, "Rev B").job.date == "2025-03-31"
    for words in (
        "hidden: sheet 'Old'; row 8, 'P9 old'",
        "struck out: row 9, 'P10 deleted'; row 10, 'P11'",
        "summaries: row 11, 'Max'",
        "though hidden: column 'Friction [%]'",
        "comments attached to cells",
        "sheet 'Rev A'",
    ):
        assert words in notes


@pytest.mark.parametrize("path", OFFICE, ids=lambda path: path.suffix)
def test_a_formulas_error_is_no_blank(path):
    assert "row 2 (P4), column friction: '#DIV/0!' is not a number" in refusal(path, sheet="Rev A")


@pytest.mark.parametrize("path", OFFICE, ids=lambda path: path.suffix)
def test_a_damaged_workbook_is_read_or_refused_and_never_crashes(path, tmp_path):
    chance, whole, refused = random.Random(1), path.read_bytes(), 0
    for _ in range(15):
        at = chance.randrange(len(whole))
        (tmp_path / path.name).write_bytes(whole[:at] + chance.randbytes(4) + whole[at + chance.choice([4, 9]) :])
        try:
            read(tmp_path / path.name, sheet="Rev B")
        except InputError:
            refused += 1
    assert refused


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book.active)
    book.save(path)
    return path


def test_what_an_xlsx_cell_may_hide(as_xlsx):
    def changed(change):
        return edited(as_xlsx(table(friction=0.08)), change)

    revised = CellRichText(TextBlock(InlineFont(strike=True), "19 "), "200")
    assert "it is struck out" in refusal(changed(lambda sheet: sheet.cell(2, 6, revised)))
    assert "2025-03-31" in refusal(changed(lambda sheet: sheet.cell(2, 12, date(2025, 3, 31))))
    assert "a formula needs the value" in refusal(changed(lambda sheet: sheet.cell(2, 12, "=2*0.04")))
    assert "hidden: row 3" in read(changed(lambda sheet: setattr(sheet.row_dimensions[3], "height", 0.1)))[1]
    assert "comments" in read(changed(lambda sheet: setattr(sheet["L2"], "comment", Comment("or 0.1", "AB"))))[1]
    rule = FormulaRule(formula=["$B2<30"], font=Font(strike=True))
    assert "conditional formatting" in read(changed(lambda sheet: sheet.conditional_formatting.add("A2:L3", rule)))[1]


@pytest.mark.parametrize("write", [write_xlsx, write_ods])
@pytest.mark.parametrize("column", [grid.MAX_COLUMNS, grid.MAX_COLUMNS + 1, 250])
def test_nothing_past_the_last_column_is_dropped(tmp_path, write, column):
    rows = [[*row[:-1], *[None] * (column - len(row)), row[-1]] for row in table(friction=0.08)]
    path = write(tmp_path / "piers", Page(rows))
    if column <= grid.MAX_COLUMNS:
        assert read(path)[0] == expected(friction=0.08)
    else:
        assert f"column {column} holds a value, and the limit is 200 columns" in refusal(path)


def test_a_long_sheet_is_refused_before_its_rows_are_read(as_xlsx, monkeypatch):
    read_rows, tidy_row = [], grid.tidy_row
    monkeypatch.setattr(grid, "MAX_ROWS", 300)
    monkeypatch.setattr(xlsx.grid, "tidy_row", lambda *row: read_rows.append(row) or tidy_row(*row))
    piers = [P4 | {"name": f"P{number}"} for number in range(301)]
    assert "over 300 rows" in refusal(as_xlsx(table(*piers)))
    assert len(read_rows) <= grid.MAX_ROWS_ABOVE
    assert len(read(as_xlsx(table(*piers[:300])))[0]) == 300


def test_limits_on_a_workbook(as_xlsx, monkeypatch):
    path = as_xlsx(table(), Page([["a"]], "A"), Page([["b"]], "B"))
    monkeypatch.setattr(formats, "MAX_SHEETS", 2)
    assert "over 2 sheets" in refusal(path)
    monkeypatch.setattr(formats, "MAX_UNPACKED", 1000)
    assert "unpacked, the workbook is over the limit" in refusal(path)


def test_an_ods_cell_that_is_repeated_to_the_end_of_the_sheet_is_refused(tmp_path):
    with zipfile.ZipFile(write_ods(tmp_path / "piers.ods", Page(table()))) as archive:
        xml = archive.read("content.xml").decode()
    before, _, after = xml.rpartition("<table:table-row>")
    with zipfile.ZipFile(tmp_path / "long.ods", "w") as archive:
        archive.writestr("content.xml", f'{before}<table:table-row table:number-rows-repeated="1048000">{after}')
    assert "which is the limit" in refusal(tmp_path / "long.ods")


def test_a_stress_strain_table_names_what_it_leaves_out(as_xlsx):
    rows = [["Factor", 0.85], ["strain", "stress_MPa", "Test"], [0.002, 400, "a"], [0.01, 900, "b"], [0.02, 550, "c"]]
    notes = []
    assert read_stress_strain(as_xlsx(Page(rows, hidden_rows={4})), "steel", notes) == ((0.002, 400), (0.02, 550))
    assert all(words in " ".join(notes) for words in ("hidden: row 4", "Factor, 0.85", "column 'Test'"))
