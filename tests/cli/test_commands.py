import json
import subprocess
import sys

import pytest

from pierlib.cli import main, output
from tests.support import ROOT, pierlib

EXAMPLES = ROOT / "examples"
POINT = "--pn 0.2 --pt 8 --pb 2.7 --xi 0.75% --ua 0.8% --ub 2.3%"


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.chdir(EXAMPLES)

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("desing viaduct.csv", "invalid choice"),
        ("design lost.csv", "lost.csv"),
        ("design sections", "sections"),
        ("design sections/circle.yaml", "circle.yaml"),
        ("design viaduct.csv --report sheet.pdf", "print the .html"),
        ("design viaduct.csv --report viaduct.csv", "--report viaduct.csv"),
        ("check viaduct.csv", "reinforcement_cm2_m"),
        ("section viaduct.csv", "viaduct.csv"),
        ("section alberche.yaml", "alberche.yaml"),
        ("lookup --pn 0.2", "--xi"),
        (f"lookup {POINT}", "pierlib run"),
        (f"lookup {POINT} --pn nan", "not a number"),
        (f"lookup {POINT} viaduct.csv", "not both"),
        (f"lookup {POINT} --results ../tests/store/format-1 --material C40", "choose one of C30-B500"),
        ("run study.yaml", "--config study.yaml"),
        ("run --config lost.yaml", "lost.yaml"),
        ("run --config viaduct.csv", "viaduct.csv"),
        ("run --cores 0", "cores"),
    ],
)
def test_a_hurried_engineers_mistake_gets_a_message(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert words in err


def test_the_slurm_profile_refuses_a_python_that_its_jobs_could_not_start(run, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", "/my venv/bin/python")
    status, _, err = run("run --out", tmp_path, "--", "--profile", "slurm")
    assert (status, "has a space" in err) == (2, True)


def test_an_unsafe_pier_sets_the_status_and_the_others_are_reported(run, tmp_path):
    header, *rows = (EXAMPLES / "viaduct.csv").read_text().splitlines()
    (tmp_path / "light.csv").write_text("\n".join([f"{header},reinforcement_cm2_m", *(f"{row},28" for row in rows)]))
    status, out, _ = run("check --json", tmp_path / "light.csv")
    assert (status, [pier["safe"] for pier in json.loads(out)["piers"]]) == (1, [True, True, False])


def test_the_terminal_gives_the_verdict_then_the_table_then_each_note_once(run, tmp_path):
    header, *rows = (EXAMPLES / "viaduct.csv").read_text().splitlines()
    rows = [f"{row},28,{friction}" for row, friction in zip(rows, (0.01, 0.01, 0), strict=True)]
    (tmp_path / "light.csv").write_text("\n".join([f"{header},reinforcement_cm2_m,relieving_friction", *rows]))
    first, second, third = (row.split(",")[0] for row in rows)
    status, out, err = run("check", tmp_path / "light.csv")
    verdict, table, warnings, *_ = out.split("\n\n")
    assert (status, err) == (1, "")
    assert verdict.splitlines() == [
        f"UNSAFE: {third} (1 of 3 piers). Read the WARNING below.",
        "NOT CHECKED, because the input gives none: wind across the deck; wind along the deck.",
        "Earthquake, fatigue, impact, construction stages and the foundations are never checked here.",
    ]
    assert table.startswith("pier ")
    assert "displacement (scenario B, " in table
    assert "_" not in table, "the table shows words, not keys"
    assert warnings.startswith(f"{third}: unsafe")
    assert f"\n{first}, {second}: WARNING: a friction of 0.01" in warnings
    assert out.count("is relied on") == 1
    assert max(map(len, warnings.splitlines())) <= 110


def test_a_note_for_every_pier_says_so_and_names_cannot_steer_the_terminal(capsys):
    names = ["P1", "P2", "\x1b[2J"]
    output.print_notes([*((name, "inspect it") for name in names), (names[2], "WARNING: no braking")], names)
    assert capsys.readouterr().out == "\n\\x1b[2J: WARNING: no braking\n\nEvery pier: inspect it\n"


def test_progress_goes_to_a_terminals_standard_error_alone(run, monkeypatch):
    monkeypatch.setattr(output, "PROGRESS_DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = run("design viaduct.csv --json")
    assert (len(json.loads(out)["piers"]), "design:" in err, "0/3" in err) == (3, True, True)


def test_the_alberche_pier(run):
    (pier,) = json.loads(run("check alberche.yaml --json")[1])["piers"]
    sums = [combination["biaxial_sum"] for combination in pier["transverse"]["combinations"]]
    assert sums == pytest.approx([0.64, 0.80, 0.50], abs=0.01)


def test_the_tall_pier(run):
    piers = json.loads(run("check tall-pier.yaml --json")[1])["piers"]
    for pier in piers:
        assert pier["safe"]
        for collapse in pier["transverse"]["collapses"]:
            assert 1 < collapse["design_load_factor"] < collapse["load_factor"] == collapse["factors"][-1]
    assert [pier["transverse"]["load_factor"] for pier in piers] == pytest.approx([1.87, 1.96], abs=0.02)


@pytest.mark.parametrize("name", ["ages-and-shapes.yaml", "polygon-pier.yaml", "aashto-pier.yaml"])
def test_the_other_examples_are_designed(run, name):
    status, out, _ = run("design --json", name)
    assert (status, {pier["status"] for pier in json.loads(out)["piers"]}) == (0, {"ok"})


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_section_file(run, tmp_path, ending):
    status, out, _ = run("section sections/alberche.yaml --json --report", tmp_path / f"s.{ending}")
    found = {row["N_kN"]: (row["M_transverse_kNm"], row["M_longitudinal_kNm"]) for row in json.loads(out)["resistance"]}
    assert (status, found[14900]) == (0, pytest.approx((30000, 15210), rel=0.01))
    assert (tmp_path / f"s.{ending}").stat().st_size > 100


@pytest.mark.parametrize(
    ("outline", "bar", "words"),
    [("[0,0],[2,2],[2,0],[0,2]", "1.8", "crosses"), ("[0,0],[2,0],[2,2],[0,2]", "2.5", "outside")],
)
def test_an_impossible_polygon_is_refused_by_name(run, tmp_path, outline, bar, words):
    text = f"concrete: C30\nsteel: B500\nshape: {{kind: polygon, outline_m: [{outline}]}}\n"
    (tmp_path / "s.yaml").write_text(f"{text}reinforcement: {{bars: [{{x_m: {bar}, y_m: 1, area_mm2: 9000}}]}}")
    status, _, err = run("section", tmp_path / "s.yaml")
    assert (status, "s.yaml" in err, words in err) == (2, True, True)


def test_a_windows_code_page_does_not_stop_the_output(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert "P9" in pierlib("design", EXAMPLES / "viaduct.csv").stdout


def test_one_lookup_loads_no_workflow_and_no_plotting():
    words = ["lookup", *POINT.split(), "--results", str(ROOT / "tests/store/format-1")]
    long_term = {"distributed", "snakemake", "matplotlib"}
    code = f"import sys, pierlib.cli as c; c.main({words}); print({long_term} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith("set()\n")
