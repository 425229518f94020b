"""`pierlib viaduct`, and the files that it reads and writes."""

import csv
import json
from dataclasses import asdict

import openpyxl
import pytest

import pierlib
from pierlib.cli import main
from tests.support import ROOT

WHOLE, FIRST = (ROOT / "examples" / f"{name}-viaduct.yaml" for name in ("whole", "first"))
TABLE = """\
Job,Rio Seco
eps_temperature,0.0003
eps_shrinkage,0.00025
eps_creep,0.0003
traffic,road
width_m,6.0
depth_m,2.4
wall_m,0.3
design_load_kN,26000
transverse_force_kN,900
transverse_wind_kN_m,7
longitudinal_wind_kN_m,4

name,kind,chainage_m,height_m,bearing,permanent_load_kN,transverse_force_kN
A1,abutment,0+000,,,6000,400
P1,,0+050,18,,14000,
P2,,0+110,24,fixed,14000,
P3,,0+170,30,,14000,
A2,abutment,0+220,,,6000,400
"""


def changed(tmp_path, old, new, source=FIRST):
    text = source.read_text("utf-8")
    assert old in text
    (tmp_path / "v.yaml").write_text(text.replace(old, new, 1), encoding="utf-8")
    return tmp_path / "v.yaml"


def test_the_json_is_the_python_result(capsys):
    assert main(["viaduct", str(WHOLE), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed.pop("reading")["notes"] == []
    assert printed == json.loads(json.dumps(asdict(pierlib.viaduct(WHOLE))))
    assert printed["supports"][0]["longitudinal_force_kN"] == pytest.approx(5077.5)


def test_the_first_example_passes_and_the_verdict_comes_first(capsys):
    assert main(["viaduct", str(FIRST)]) == 0
    assert capsys.readouterr().out.startswith("Safe")


def test_a_pier_with_no_feasible_design_gives_status_1(tmp_path, capsys):
    assert main(["viaduct", str(changed(tmp_path, "height_m: 30", "height_m: 90"))]) == 1
    assert capsys.readouterr().out.startswith("NOT SAFE: P3 has no feasible design")


def test_a_table_is_the_same_viaduct(tmp_path):
    (tmp_path / "v.csv").write_text(TABLE, encoding="utf-8")
    with pytest.warns(UserWarning, match="Settings for all"):
        assert pierlib.read_viaduct(tmp_path / "v.csv") == pierlib.read_viaduct(FIRST)


def test_the_deck_may_have_a_sheet_of_its_own(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Deck"
    supports = book.create_sheet("Supports")
    for page, text in zip((book.active, supports), TABLE.split("\n\n"), strict=True):
        for row in csv.reader(text.splitlines()):
            page.append([cell or None for cell in row])
    book.save(tmp_path / "v.xlsx")
    with pytest.warns(UserWarning, match="Settings for all"):
        assert pierlib.read_viaduct(tmp_path / "v.xlsx") == pierlib.read_viaduct(FIRST)


def test_an_abutment_takes_no_load_from_the_settings(tmp_path):
    table = TABLE.replace("traffic,", "permanent_load_kN,14000\ntraffic,").replace("0+220,,,6000", "0+220,,,")
    (tmp_path / "v.csv").write_text(table, encoding="utf-8")
    with pytest.raises(pierlib.InputError, match=r"A2.*an abutment that slides needs it"):
        pierlib.read_viaduct(tmp_path / "v.csv")


def test_what_every_pier_has_is_not_an_abutments(tmp_path):
    result = pierlib.read_viaduct(changed(tmp_path, "{width_m", "{bearing: fixed, width_m"))
    assert [support.bearing for support in result.supports] == ["sliding", "fixed", "fixed", "fixed", "sliding"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (", bearing: fixed", "", "v.yaml: nothing holds the deck"),
        ("chainage_m: 50", "chainage_m: 110", "v.yaml: P1 and P2 stand at one chainage"),
        ("traffic: road", "trafic_x: road", "line 2, deck.trafic_x: unknown key; did you mean traffic?"),
        ("traffic: road", "traffic: boat", "line 2, deck.traffic: 'boat' is not one of"),
        ("traffic: road", "wall_m: 0.3", "it belongs to a support"),
        ("eps_temperature: 0.0003, ", "", "eps_temperature: give it"),
        ("wall_m: 0.3", "wall_m: 1.3", "line 5, wall_m: a wall of 1.3 m is half the depth"),
        ("wall_m: 0.3", "wall_m: 0.3, eps_creep: 0", "it belongs under deck"),
        ("height_m: 18", "height_m: 18, eps_creep: 0", "(P1), eps_creep: it applies to the whole deck"),
        ("height_m: 18", "height_m: 18, longitudinal_force_kN: 60", "pierlib finds this itself"),
        ("kind: abutment, ", "", "a pier needs it; an abutment needs kind: abutment"),
        ("supports:", "suports:", "in a list under `supports:`"),
        ("supports:", "optons: {}\nsupports:", "did you mean options?"),
        ("supports:", "options: {depth_m: [2, -2]}\nsupports:", "options.depth_m[2]"),
        ("supports:", "prices: {concrete_m3: cheap, steel_t: 1, formwork_m2: 1}\nsupports:", "concrete_m3"),
    ],
)
def test_bad_input_is_named(tmp_path, capsys, old, new, message):
    assert main(["viaduct", str(changed(tmp_path, old, new))]) == 2
    assert message in capsys.readouterr().err


def test_the_optimum_and_its_workbook(tmp_path, capsys):
    more = "options: {depth_m: [0.5, 1.2, 2.2, 2.4]}\nprices: {concrete_m3: 130, steel_t: 1300, formwork_m2: 55}\n"
    path, report = changed(tmp_path, "supports:", more + "supports:"), tmp_path / "out.xlsx"
    assert main(["viaduct", str(path), "--optimise", "--report", str(report)]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("The cheapest of 4 options", "a wall of 0.3 m is half", "P2 has no"))
    book = openpyxl.load_workbook(report)
    assert {"viaduct", "supports", "bar_schedule", "foundation_loads", "joints", "options"} <= set(book.sheetnames)
    assert book["options"].max_row == 5
    assert main(["check", str(report), "--sheet", "piers"]) == 0


def test_the_csv_has_one_row_for_each_support_and_keeps_text_as_text(tmp_path):
    path = changed(tmp_path, "name: P1", 'name: "=1+1"')
    assert main(["viaduct", str(path), "--report", str(tmp_path / "out.csv")]) == 0
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == ["A1", " =1+1", "P2", "P3", "A2"]
    assert float(rows[2]["longitudinal_force_kN"]) > 1215
    assert rows[2]["bars"].startswith("Ø")
    assert " × Ø" in rows[2]["bar_schedule"]
