import csv
import html
import math
import pickle
import random
import re
import subprocess
import sys

import openpyxl
import pypdf
import pytest

from pierlib import check, design, diagram
from pierlib.checks import catalogue
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Step
from pierlib.cli import main
from pierlib.readers.job import Job
from pierlib.readers.piers import read_pier_schedule
from pierlib.reports.sheet import inputs, printed_numbers, write_report
from pierlib.sizing.calculation import calculation_of
from pierlib.sizing.verdict import rating_of
from tests.support import ROOT

NAMES = ["<b>P1</b>", "=1+1", "$x^$"]
PRICES = "prices: {concrete_m3: 130, steel_t: 1300, formwork_m2: 55}\n"
TEN_PIERS = ROOT / "examples/ten-piers.csv"


@pytest.fixture
def printed(browser, tmp_path):
    """Return a function that prints an HTML file with Chromium, and gives the PDF's pages."""

    def pages_of(path):
        browser(path, f"--print-to-pdf={tmp_path / 'sheet.pdf'}", "--no-pdf-header-footer")
        return pypdf.PdfReader(tmp_path / "sheet.pdf").pages

    return pages_of


def text_of(page):
    return " ".join(page.extract_text().split())


def finding(demand, resistance, **more):
    words = {"name": "new", "title": "A new check", "clause": "Clause 9", "unit": "kN", "failing": "it breaks"}
    return Finding(demand=demand, resistance=resistance, **words | more)


def test_the_first_page_answers_and_users_text_stays_text(make_pier, printed, tmp_path):
    piers = [make_pier(name=NAMES[0]), make_pier(name=NAMES[1], height_m=8, distance_m=0, bearing="fixed")]
    piers.append(make_pier(name=NAMES[2], design_load_kN=4e5))
    job = Job(name='"; } </style><script>x</script>', author="<i>A</i>", checker="C\u202e", date="1 May")
    results = design(piers)
    write_report(tmp_path / "sheet.html", "<i>a</i>.csv", piers, results, job, ["Left out: <u>x</u>."])
    page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert [html.unescape(name) for name in re.findall(r'<a class="name"[^>]*>(.*?)</a>', page)] == NAMES
    assert not re.search(r'<b>P1|<i>[aA]|<u>|(src|href)="[^#]|<script|\bnan\b|\bNone\b|\u202e', page)
    assert page.count("</style>") == 1
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))

    first, *others = map(text_of, printed(tmp_path / "sheet.html")[:3])
    for words in (
        *NAMES,
        job.name,
        job.author,
        "1 May",
        "NO FEASIBLE DESIGN for $x^$",
        "NO BRAKING",
        str(results[0].bars),
    ):
        assert words in first
    assert all(job.name in page for page in others)
    for words in ("Inspection limit", "Faulty bearing", "seized", "Loads on the foundation", "Left out: <u>x</u>."):
        assert words in " ".join(others)
    assert page.count("Not covered") == 1


def test_ten_piers_print_in_35_pages(printed, tmp_path):
    assert main(["design", str(TEN_PIERS), "--report", str(tmp_path / "sheet.html")]) == 0
    pages = printed(tmp_path / "sheet.html")
    assert len(pages) <= 35
    first = text_of(pages[0])
    assert all(f"P{number} " in first for number in range(1, 11))


def test_a_viaduct_of_ten_piers_and_its_optimum_print_in_35_pages(printed, tmp_path):
    heights = [pier.height_m for pier in read_pier_schedule(TEN_PIERS).rows]
    supports = "".join(f"- {{name: P{i}, chainage_m: {60 * i}, height_m: {h}}}\n" for i, h in enumerate(heights, 1))
    (tmp_path / "ten.yaml").write_text(
        "deck: {eps_temperature: 0.0003, eps_shrinkage: 0.00025, eps_creep: 0.0003, traffic: road}\n"
        "piers: {width_m: 6.48, depth_m: 2.4, wall_m: 0.3, permanent_load_kN: 19000, design_load_kN: 37000}\n"
        f"options: {{depth_m: [1.2, 2.4, 2.7]}}\n{PRICES}"
        f"supports:\n- {{name: A1, kind: abutment, chainage_m: 0, bearing: fixed}}\n{supports}"
        "- {name: A2, kind: abutment, chainage_m: 660, permanent_load_kN: 8000}\n"
    )
    assert main(["viaduct", str(tmp_path / "ten.yaml"), "--optimise", "--report", str(tmp_path / "sheet.html")]) == 0
    pages = printed(tmp_path / "sheet.html")
    assert len(pages) <= 35
    first, optimum = text_of(pages[0]), text_of(pages[2]) + text_of(pages[3])
    assert all(words in first for words in ("Safe", "cheapest of 3 options", "point of no movement", "P10", "A2"))
    assert all(words in optimum for words in ("cost of the piers", "Runners-up", "What rules out", "depth 1.2 m"))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"height_m": 27, "distance_m": 690, "top_depth_m": 2.0, "reinforcement_cm2_m": 3, "horizontal_cm2_m": 1},
        {"transverse_force_kN": 1500, "transverse_wind_kN_m": 10},
        {"design_load_kN": 4e5},
        {"bearing": "fixed"},
    ],
)
def test_a_designs_sheet_has_the_checks_of_its_results(make_pier, changes):
    pier = make_pier(**changes)
    result = design(pier)
    part = calculation_of(pier, result)
    assert [rating_of(found) for found in part.findings] == result.checks
    assert all(found.working for found in part.findings)
    assert part.governing.passes == (result.status == "ok") == bool(part.stretches)
    if part.stretches:
        assert (part.stretches[0].bottom, part.stretches[-1].top) == (0, pier.height_m)
        assert len(part.outline.bars) == part.stretches[0].number
        assert all(stretch.required <= stretch.bars.reinforcement_cm2_m for stretch in part.stretches)


def test_the_minimum_reinforcement_at_the_top_does_not_govern_a_design_whose_base_requires_more(make_pier):
    pier = make_pier(min_steel_ratio=0.00251)
    part = calculation_of(pier, design(pier))
    assert max(part.findings, key=lambda found: found.utilisation).name == "minimum_steel"
    assert part.governing.name == part.set_by.name != "minimum_steel"
    assert pickle.loads(pickle.dumps(part)).steel == part.steel  # many piers are calculated in other processes


@pytest.mark.parametrize(
    ("more", "flags", "words"),
    [
        (", settlement_m: 0.5}", [], ["NOT SAFE", "these bars are not final", "Differential settlement (governs)"]),
        ("}", [], ["NO BRAKING", "Read the WARNING on the deck"]),
        ("}\noptions: {wall_m: [0.08]}\n" + PRICES, ["--optimise"], ["None of the", "What rules out the options"]),
    ],
)
def test_what_is_wrong_with_a_viaduct_is_on_its_sheet(tmp_path, more, flags, words):
    (tmp_path / "v.yaml").write_text(
        "deck: {eps_temperature: 0.0003, eps_shrinkage: 0, eps_creep: 0}\n"
        "piers: {width_m: 6, depth_m: 2.4, wall_m: 0.3, permanent_load_kN: 19000, design_load_kN: 37000}\n"
        "supports:\n- {name: <u>A, kind: abutment, chainage_m: 0, bearing: fixed}\n"
        f"- {{name: <u>P, chainage_m: 50, height_m: 20{more}"
    )
    main(["viaduct", str(tmp_path / "v.yaml"), *flags, "--report", str(tmp_path / "sheet.html")])
    page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert [each for each in words if each not in page] == []
    assert not re.search(r"<u>|\bnan\b|\bNone\b(?! of)", page)


def test_a_new_check_needs_no_change_in_the_sheet_and_comes_first_if_it_governs(make_pier, tmp_path, monkeypatch):
    new = finding(1000.001, 1000.0, working=[Block("Its case", [Step("Q", "its load", "", 1000.001, "kN")])])
    added = catalogue.CheckDefinition(lambda pier: [new], catalogue.Stage.PROVIDED)
    monkeypatch.setattr(catalogue, "CHECKS", (*catalogue.CHECKS, added))
    piers = [make_pier(distance_m=60, reinforcement_cm2_m=50)]
    write_report(tmp_path / "sheet.html", "a.csv", piers, check(piers))
    page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert re.findall(r"<h4[^>]*>(.*?)</h4>", page)[0] == "3.1 A new check (governs)"
    assert all(words in page for words in ("its load", "1000.001 / 1000 = <b>1.01</b>: FAILS", "UNSAFE: P9"))


def test_no_rounding_shows_a_failure_as_passing_or_less_provided_than_required():
    chance = random.Random(14)
    for _ in range(2000):
        resistance = 10 ** chance.uniform(-2, 5)
        found = finding(resistance * (1 + chance.choice((-1, 1)) * 10 ** chance.uniform(-11, -1)), resistance)
        shown = [float(text) for text in printed_numbers.sides(found)]
        assert (float(printed_numbers.used(found)) <= 1) == (shown[0] <= shown[1]) == found.passes
        assert float(printed_numbers.used(found)) >= found.utilisation - 1e-7
        needed, provided = map(float, printed_numbers.amounts(*sorted((found.demand, resistance))))
        assert needed <= provided
    assert printed_numbers.amounts(49.05, 49.087) == ("49.05", "49.08")
    assert printed_numbers.used(finding(math.nan, 1)) == printed_numbers.used(finding(1, 0)) == "∞"


def test_an_input_is_on_the_sheet_either_as_given_or_as_a_default(make_pier):
    pier = make_pier(gamma_q=1.35, lean=0, self_weight=False, crack_width_mm=0.2)
    own, defaults = (
        {row.words: row.value for row in rows} for rows in (inputs.inputs_of(pier), inputs.defaults_for([pier]))
    )
    assert (own["Factor, temperature"], own["Geometric imperfection"], own["Own weight counted"]) == ("1.35", "0", "no")
    assert (defaults["Factor, permanent actions"], own.keys() & defaults.keys()) == ("1.35", set())


@pytest.mark.parametrize("solve", [check, diagram])
def test_sheets_of_given_reinforcement(make_pier, tmp_path, solve):
    piers = [make_pier(name=NAMES[0], reinforcement_cm2_m=27)]
    piers.append(make_pier(name=NAMES[2], reinforcement_cm2_m=27, height_m=290, design_load_kN=4e5))
    piers.append(make_pier(name="crowded", reinforcement_cm2_m=900))
    write_report(tmp_path / "sheet.html", "a.csv", piers, solve(piers))
    page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;P1&lt;/b&gt;" in page
    assert ("UNSAFE with 27" if solve is check else "(u*, N*)") in page
    assert not re.search(r"\bnan\b|\bNone\b|\binf\b", page)


def test_a_designs_sheet_loads_no_plotting_library(tmp_path):
    words = ["design", str(ROOT / "examples/viaduct.csv"), "--report", str(tmp_path / "sheet.html")]
    code = f"import sys, pierlib.cli as c; c.main({words}); print({{'matplotlib', 'xarray'}} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith("set()\n")


@pytest.mark.parametrize("solve", [design, check, diagram])
def test_tables_hold_the_results_and_the_names_as_text(make_pier, tmp_path, solve):
    piers = [make_pier(name=name, reinforcement_cm2_m=50) for name in NAMES]
    results = solve(piers)
    for ending in ("xlsx", "csv"):
        write_report(tmp_path / f"out.{ending}", "a.csv", piers, results)
    header, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows()
    assert list(dict.fromkeys(row[0].value for row in rows)) == NAMES
    assert {row[0].data_type for row in rows} == {"s"}
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert list(first) == [cell.value for cell in header]
    column, value = ("N_star_kN", results[0].A.N_star_kN) if solve is diagram else ("Pw", results[0].Pw)
    assert float(first[column]) == pytest.approx(value)
