import itertools
import random
import re
from pathlib import Path

import openpyxl
import pytest
import yaml

from pierlib import InputError, read_piers
from pierlib.readers.formats import grid, text
from pierlib.readers.piers import read_pier_schedule
from pierlib.readers.stress_strain import read_stress_strain

EXAMPLES = Path(__file__).parents[2] / "examples"
CLEAN = (EXAMPLES / "viaduct.csv").read_text()
ROWS = [line.split(",") for line in CLEAN.splitlines()]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the notes have tests of their own
PIERS = read_piers(EXAMPLES / "viaduct.csv")


@pytest.fixture
def read(tmp_path):
    def run(content, name="piers.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_piers(tmp_path / name)

    return run


def faults_of(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return caught.value.faults


def changed(column, title, values):
    at = ROWS[0].index(column) if column in ROWS[0] else len(ROWS[0])
    return "\n".join(
        ",".join([*row[:at], new, *row[at + 1 :]]) for row, new in zip(ROWS, [title, *values], strict=True)
    )


def test_the_table_as_a_spreadsheet_saved_it_is_the_clean_one():
    saved = read_piers(EXAMPLES / "viaduct-as-saved.csv")
    assert [pier.name for pier in saved] == ["Pila nº 1", "Pila nº 4", "Pila nº 9"]
    assert [pier.model_dump(exclude={"name"}) for pier in saved] == [p.model_dump(exclude={"name"}) for p in PIERS]


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", " ; ").replace("18000", "18 000"),
        CLEAN.replace(",", ";").replace(".", ",").replace("19000", "19.000").replace("38000", "38.000,00"),
        CLEAN.replace("19000", '"19,000"').replace("2.40", "2.400"),
        "Viaduct, stage 2\n\n" + CLEAN.replace("\n", ",,\n,,,\n") + "# checked, twice\n",
        CLEAN.upper().replace("_", " "),
        *(CLEAN.replace("distance_m", f"distance_m{unit}") for unit in (" [m]", "(m)", " m")),
        CLEAN.replace("C30/37", "ha-30").replace("B500", "B 500 SD"),
        CLEAN + CLEAN.splitlines()[0],
        changed("Notes", "Notes", ["see drawing", "", "x"]),
        changed("wall_m", "wall", ["300 mm", "30cm", "0.3 m"]),
        changed("wall_m", "Wall (mm)", ["300"] * 3),
        changed("eps_creep", "ε creep [‰]", ["0.3"] * 3),
        changed("eps_creep", "eps_creep", ["0.3 ‰", "0.03%", "300 µε"]),
        changed("Ec_MPa", "Ec [N/mm²]", ["3e4"] * 3),
        changed("outer_share", "outer share", ["1/2", "-", "50%"]),
        changed("laws", "Laws", ["Non-linear", "", "NONLINEAR"]),
        CLEAN.replace("_m,", ",").replace("\n", "\n,m,m,m,m,,,[m]\n", 1),
    ],
    ids=itertools.count(),
)
def test_other_ways_to_save_it_give_the_same_piers(read, content):
    assert [pier.model_dump() for pier in read(content)] == [pier.model_dump() for pier in PIERS]


@pytest.mark.parametrize(
    ("column", "title", "value", "expected"),
    [
        ("height_m", "height [ft]", "100", 30.48),
        ("permanent_load_kN", "permanent load (tonnes)", "1000", 9806.65),
        ("permanent_load_kN", "permanent_load_kip", "1000", 4448.2216),
        ("Ec_MPa", "Ec ksi", "3605", 24855.6),
        ("reinforcement_cm2_m", "reinforcement [in²/ft]", "1", 21.16667),
        ("reinforcement_cm2_m", "reinforcement [mm2/m]", "6900", 69),
    ],
)
def test_units(read, column, title, value, expected):
    assert getattr(read(changed(column, title, [value] * 3))[0], column) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("permanent_load_kN", "19.870", "ambiguous: is it 19.87 or 19870"),
        ("distance_m", "1.200", "ambiguous"),
        ("wall_m", "300", "300 m is over the maximum allowed"),
        ("wall_m", "1.3", "half the depth"),
        ("eps_creep", "0.3", "write % or ‰"),
        ("permanent_load_kN", "-600", "cannot be a tension"),
        ("eps_creep", "", "0 if there is none"),
        ("design_load_kN", "1000", "under the permanent one"),
        ("name", "P1", "repeated; it is in row 2"),
        ("height_m", "", "missing"),
        ("height_m", "30 kN", "not a unit for it"),
        ("concrete", "C33", "no concrete class"),
        *(("height_m", word, "not a number") for word in ("nan", "inf", "1e999", "#REF!", "3.0.0", "30?")),
    ],
)
def test_a_fault_is_named_once_by_row_column_and_cause(read, column, value, cause):
    at = ROWS[0].index(column)
    (fault,) = faults_of(read, changed(column, column, [ROWS[1][at], value, ROWS[3][at]]))
    assert all(part in fault for part in ("piers.csv, row 3", f"column {column}", cause))


def test_all_faults_come_at_once(read):
    content = CLEAN.replace("steel", "stel").replace("P1,14", "P1,x").replace("38000,900", "100,9e9")
    found = faults_of(read, content)
    causes = ("did you mean steel?", "'x' is not a number", "over the maximum", "under the permanent")
    assert [cause in fault for cause, fault in zip(causes, found, strict=True)] == [True] * 4


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (CLEAN.splitlines()[0], "no piers"),
        ("a,b\n1,2", "no row is a header"),
        (b"\x89PNG\r\n\x00\x00\xff", "not a text file"),
        (b"PK\x03\x04broken", "damaged"),
        (CLEAN.replace("6.48", "6,48"), "decimal comma"),
        (CLEAN.replace("height_m", "height"), "give its unit"),
        (CLEAN.replace("height_m", "height [yd]"), "Its units are m, cm"),
        (CLEAN.replace("Ec_MPa", "Height [mm]"), "two cells disagree: it gives height_m as 30, and height_m as 14"),
        (CLEAN.replace("P4", '"P4'), "not closed"),
    ],
    ids=itertools.count(),
)
def test_files_that_cannot_be_read(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 2)
    assert "over 2 rows" in faults_of(read, CLEAN)[0]
    assert "limit of 20 MB" in faults_of(read, b" " * (text.MAX_BYTES + 1))[0]


def test_a_check_needs_the_reinforcement():
    assert len(faults_of(read_pier_schedule, EXAMPLES / "viaduct.csv", None, None, True)) == 3


def workbook(path, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["A title sheet"])
    sheet = book.create_sheet("piers")
    for row in (["Viaduct"], [], ROWS[0], *([float(c) if c[0].isdigit() else c for c in row] for row in ROWS[1:])):
        sheet.append(row)
    change(sheet)
    book.save(path / "piers.xlsx")
    return path / "piers.xlsx"


def test_a_workbook_is_read_as_it_is_seen(tmp_path):
    def change(sheet):
        sheet["L4"], sheet["A4"], sheet["A5"], sheet["O3"], sheet["O4"] = "C40/50", "=1+1", 7, "friction [%]", 0.04
        sheet["O4"].number_format = "0%"
        sheet.merge_cells("L4:L6")

    assert read_piers(workbook(tmp_path)) == PIERS
    piers = read_piers(workbook(tmp_path, change))
    assert [(p.name, p.concrete, p.friction) for p in piers] == [
        ("=1+1", "C40/50", 0.04), ("7", "C40/50", None), ("P9", "C40/50", None),
    ]  # fmt: skip


def test_a_formula_without_a_value_and_a_second_table_are_refused(tmp_path):
    assert "'=3*10000' is not" in faults_of(read_piers, workbook(tmp_path, lambda s: s.cell(5, 14, "=3*10000")))[0]
    assert "each hold" in faults_of(read_piers, workbook(tmp_path, lambda s: s.parent.copy_worksheet(s)))[0]


def test_yaml(read):
    listed = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
    assert read(yaml.dump(listed), "a.yaml") == read(yaml.dump({"piers": listed}), "b.yml") == PIERS
    one = "".join(f"{key}: {value}\n" for key, value in listed[0].items())
    assert read(one.replace("P1", "NO").replace("0.0003", "3e-4"), "c.yaml")[0].name == "NO"
    found = faults_of(read, one + "combinations:\n  - {transverse_force_MN: 9e9}\nbering: fixed\n", "d.yaml")
    assert "line 16 (P1), combinations[1].transverse_force_MN: " in found[0]
    assert "line 17 (P1), bering: unknown key; did you mean bearing?" in found[1]


def test_a_stress_strain_table_is_read_as_tolerantly(tmp_path):
    path = tmp_path / "law.csv"
    path.write_text("Stainless\nStress [GPa];Strain [‰]\n0;0\n0,4;2\n0,55;20\n", encoding="cp1252")
    assert read_stress_strain(path, "steel") == ((0.002, 400), (0.02, 550))
    path.write_text("strain,stress_MPa\n0.002,400\n0.001,500\n")
    assert "law.csv: point 2" in faults_of(read_stress_strain, path, "steel")[0]


@pytest.mark.parametrize("name", ["viaduct-as-saved.csv", "tall-pier.yaml", "polygon-pier.yaml"])
def test_a_damaged_file_is_read_or_refused_and_never_crashes(read, name):
    chance, whole, refused = random.Random(1), (EXAMPLES / name).read_bytes(), 0
    for _ in range(150):
        at = chance.randrange(len(whole))
        try:
            read(whole[:at] + chance.choice([b"", *map(str.encode, '[]{}:;,"-0e\n*')]) + whole[at + 2 :], name)
        except InputError:
            refused += 1
    assert 20 < refused < 150


@pytest.mark.parametrize("heading", ["distance_m [mm]", "transverse_wind_kN_m (m)", "wall_m [km]"])
def test_a_second_unit_that_contradicts_the_name_is_refused(read, heading):
    """The two must not be run together into a third, such as kN/mm."""
    with pytest.raises(InputError, match=re.escape(heading)):
        read(changed(heading.split()[0], heading, ["0.5"] * 3))


def test_the_imperfection_may_be_a_fraction_or_a_percentage_or_left_to_the_height(read):
    fraction, default, percentage = read(changed("lean", "lean", ["1/200", "-", "0.5%"]))
    assert (fraction.lean, percentage.lean) == pytest.approx((0.005, 0.005))
    assert default.lean == pytest.approx(0.005 * 2 / default.height_m**0.5)
