"""What we write, we read: the template once it is filled in, and a design's table of results."""

import json

import openpyxl
import pytest

from pierlib import Pier, design, read_piers
from pierlib.cli import main
from pierlib.readers.job import Job
from pierlib.readers.piers import read_pier_schedule
from pierlib.readers.words.fields import specs_of
from pierlib.reports.results_table import write_results
from pierlib.sizing.results import Design
from tests.readers.saving import P4, P8, Page, dumped, expected, read, refusal, table
from tests.support import ROOT

COLUMNS = [spec.name for spec in specs_of(Pier) if not spec.model]


def run(capsys, *words):
    status = main([*map(str, words), "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_the_template_has_every_column_and_is_read_once_filled_in(tmp_path, capsys):
    path = tmp_path / "new.xlsx"
    assert run(capsys, "template", path) == (0, {"file": str(path)})
    assert "it holds no piers" in refusal(path)
    book = openpyxl.load_workbook(path)
    page, rules = book["Piers"], book["Piers"].data_validations.dataValidation
    names = [row[0].value for row in book["Notes"].iter_rows(min_row=6)]
    assert sorted(names) == sorted(COLUMNS)
    assert len(rules) == len(names)
    assert all(row[4].value.endswith(".") for row in book["Notes"].iter_rows(min_row=6)), "every column is explained"
    assert "sliding,fixed" in rules[names.index("bearing")].formula1
    assert all(len(rule.formula1 or "") <= 255 and len(rule.prompt) < 255 for rule in rules)

    for pier in (P4, P8):  # the default imperfection can have 17 digits, and a workbook is written with 16
        defaults = Pier(**pier, lean=0.002).model_dump(exclude={"concrete"})
        page.append([defaults.get(name) for name in names])
    values = {"Job name": "River viaduct", "Checker": "CD", "concrete": "C40/50", "friction": 0.08}
    for label, value, _ in book["Settings"].iter_rows(min_row=2):
        value.value = values.get(label.value)
    book.save(path)
    piers, notes = read(path)
    assert piers == expected(concrete="C40/50", friction=0.08, lean=0.002)
    assert [note.partition(":")[0] for note in notes.splitlines()] == ["Left out", "Settings for all the piers"]
    assert read_pier_schedule(path).job == Job("River viaduct", checker="CD")


def test_the_template_overwrites_nothing(as_xlsx, capsys):
    path = as_xlsx(table())
    assert (main(["template", str(path)]), main(["template", str(path.with_suffix(".csv"))])) == (2, 2)
    assert read(path)[0] == expected()


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_check_reads_what_design_writes(as_xlsx, tmp_path, capsys, ending):
    rows = [["Project", "River viaduct"], ["Friction", 0.04], *table(without=["wall_m"], Skin=0.3)]
    source, report = as_xlsx(Page(table(), "A"), Page(rows, "B")), tmp_path / f"out.{ending}"
    status, designed = run(capsys, "design", source, "--sheet=B", "--column", "Skin=wall_m", "--report", report)
    assert (status, designed["sheet"], designed["job"]["name"]) == (0, "B", "River viaduct")
    assert any("friction = 0.04" in note for note in designed["notes"])

    status, checked = run(capsys, "check", report, "--report", tmp_path / f"again.{ending}")
    assert (status, checked["job"]["name"]) == (0, "River viaduct" if ending == "xlsx" else None)
    keys = ("reinforcement_cm2_m", "top_reinforcement_cm2_m", "horizontal_cm2_m")
    steel = {key: [pier[key] for pier in designed["piers"]] for key in keys}
    for path in (report, tmp_path / f"again.{ending}"):
        piers, notes = read(path)
        for key, amounts in steel.items():
            assert [pier[key] for pier in piers] == pytest.approx(amounts, rel=1e-14)
        assert [pier | dict.fromkeys(steel) for pier in piers] == expected(friction=0.04)
        assert "Left out, as results: " in notes
        assert "not used by pierlib" not in notes


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("example", ["tall-pier.yaml", "polygon-pier.yaml", "alberche.yaml", "ages-and-shapes.yaml"])
def test_a_table_of_results_keeps_inputs_that_have_parts(tmp_path, example, ending):
    piers = read_piers(ROOT / "examples" / example)
    steel = {"reinforcement_cm2_m": 1.875, "top_reinforcement_cm2_m": 1.125}  # neither is over a thousand
    write_results(tmp_path / f"out.{ending}", piers, [Design(name=pier.name, status="ok", **steel) for pier in piers])
    assert dumped(read_piers(tmp_path / f"out.{ending}")) == dumped(pier.model_copy(update=steel) for pier in piers)


@pytest.mark.parametrize("example", ["alberche.yaml", "aashto-pier.yaml"])
def test_a_checks_table_gives_the_same_verdict_again(tmp_path, capsys, example):
    first = run(capsys, "check", ROOT / "examples" / example, "--report", tmp_path / "out.csv")
    assert run(capsys, "check", tmp_path / "out.csv")[1]["piers"] == first[1]["piers"]


def test_the_output_for_people_has_the_reading_between_the_verdict_and_the_table(as_xlsx, capsys):
    main(["design", str(as_xlsx(Page(table(), "Rev B", hidden_rows={3})))])
    verdict, _, rest = capsys.readouterr().out.partition("\n\n")
    assert verdict.startswith("Designed")
    assert rest.startswith("Read the sheet 'Rev B'.\nLeft out, as hidden: row 3, 'P8'.\n\npier")


def test_lookup_takes_the_same_flags(as_xlsx, capsys):
    path = as_xlsx(Page(table(), "A"), Page(table(Wind=3), "B"))
    flags = ["--sheet", "B", "--column", "Wind=ignore", "--results", ROOT / "tests/store/format-1"]
    found = run(capsys, "lookup", path, *flags)[1]
    assert (found["sheet"], len(found["piers"])) == ("B", 2)
    assert main(["lookup", str(path), "--column", "Wind"]) == 2


def test_a_transverse_load_of_zero_is_none(as_csv):
    columns = ["transverse_force_kN", "transverse_moment_kNm", "transverse_wind_kN_m", "permanent_moment_kNm"]
    columns += ["longitudinal_moment_kNm", "concurrent_load_kN"]
    zeros = [{name: 0} for name in columns] + [dict.fromkeys(columns[:5], 0)]
    blank = design(Pier(**P8))
    for given in zeros:
        assert design(read_piers(as_csv(table(P8, **given)))) == [blank], given
