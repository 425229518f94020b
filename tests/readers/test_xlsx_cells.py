"""Our reader of XLSX gives each cell the value that openpyxl does, also in the forms that few programs write."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from pierlib.readers.formats.xlsx import xlsx_sheets

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
STYLES = f"""<styleSheet {MAIN}>
<numFmts><numFmt numFmtId="170" formatCode="dd/mm/yyyy"/><numFmt numFmtId="171" formatCode="0.0%"/></numFmts>
<fonts><font><strike val="0"/></font><font><strike/></font></fonts>
<cellXfs><xf/><xf numFmtId="170"/><xf numFmtId="46"/><xf numFmtId="171"/><xf numFmtId="9"/><xf fontId="1"/></cellXfs>
</styleSheet>"""
STRINGS = f"""<sst {MAIN}>
<si><t>a_x005F_b</t></si><si><r><t>P</t></r><r><rPr><b/></rPr><t>9</t></r><rPh sb="0" eb="1"><t>sound</t></rPh></si>
<si><r><rPr><strike/></rPr><t>19 </t></r><r><t>200</t></r></si><si/>
</sst>"""


def workbook(rows, properties="", target="sheets/one.xml"):
    files = {
        "[Content_Types].xml": (
            f'<Types><Override PartName="/xl/book.xml" ContentType="{TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/texts.xml" ContentType="{TYPE}.sharedStrings+xml"/></Types>'
        ),
        "xl/book.xml": (
            f'<workbook {MAIN} xmlns:r="{LINK}"><workbookPr {properties}/>'
            '<sheets><sheet name="Piers" sheetId="1" r:id="a"/></sheets></workbook>'
        ),
        "xl/_rels/book.xml.rels": (
            f'<Relationships><Relationship Id="a" Type="{LINK}/worksheet" Target="{target}"/></Relationships>'
        ),
        "xl/styles.xml": STYLES,
        "xl/texts.xml": STRINGS,
        "xl/sheets/one.xml": f"<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>",
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


def rows_of(data):
    (sheet,) = xlsx_sheets(data, Path("piers.xlsx"))
    return list(sheet.rows)


@pytest.mark.filterwarnings("ignore::UserWarning")  # openpyxl's, of the missing default style and the impossible date
@pytest.mark.parametrize("properties", ["", 'date1904="true"', 'date1904="0"'])
@pytest.mark.parametrize("target", ["sheets/one.xml", "/xl/sheets/one.xml", "../xl/sheets/one.xml"])
def test_values_are_those_of_openpyxl(properties, target):
    data = workbook(
        '<row><c><v>7</v></c><c><v>1.5</v></c><c r="E1"><v>1E-3</v></c><c t="b"><v>0</v></c></row>'
        '<row r="4.0"><c s="1"><v>45000</v></c><c s="2"><v>1.5</v></c><c s="1"><v>1e12</v></c></row>'
        '<row><c t="d"><v>2025-03-31T12:00:00</v></c><c t="e"><v>#N/A</v></c><c t="str"><f>A1</f><v>x</v></c></row>'
        '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>3</v></c></row>'
        '<row><c t="inlineStr"><is><t>P</t></is></c><c><v/></c><c t="inlineStr"><is><r><t>Q</t></r></is></c></row>',
        properties,
        target,
    )
    ours = {
        (row.number, at + 1): cell for row in rows_of(data) for at, cell in enumerate(row.cells) if cell is not None
    }
    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).active
    theirs = {(cell.row, cell.column): cell.value for row in sheet for cell in row if cell.value not in (None, "")}
    assert repr(ours) == repr(theirs)
    assert len(ours) == 15


def test_what_openpyxl_does_not_tell():
    (row,) = rows_of(
        workbook(
            '<row><c s="3"><v>0.05</v></c><c s="4"><v>1</v></c><c s="5"><v>3</v></c><c t="s"><v>2</v></c>'
            '<c t="s"><v>1</v></c><c t="str"><f>""</f><v/></c><c><f>2*3</f></c></row>'
        )
    )
    assert row.cells == ["5.000000000000e+00%", "1.000000000000e+02%", 3, "19 200", "P9", None, "=2*3"]
    assert row.struck == {2, 3}


def test_xml_that_defines_entities_is_refused():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("[Content_Types].xml", '<!DOCTYPE Types [<!ENTITY a "b">]><Types>&a;</Types>')
    with pytest.raises(ValueError, match="EntitiesForbidden"):
        rows_of(data.getvalue())
