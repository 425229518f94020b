import json
import unicodedata

import pytest

from pierlib import InputError
from pierlib.study.model import Study
from pierlib.study.reading import read_study
from tests.support import ROOT


def read(tmp_path, text):
    (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
    return read_study([tmp_path / "s.yaml"])


def test_the_default_file_shows_the_defaults():
    assert read_study().model_dump() == Study().model_dump()


def test_the_default_grid_holds_every_printed_value_and_covers_real_piers():
    study = read_study()
    assert study.chart_axes("C30-B500") == {
        "PN": (0.1, 0.2, 0.3), "Pt": (6, 8, 10), "Pb": (2.4, 2.7, 3), "xi": (0.0002, 0.0025, 0.005, 0.0075, 0.01),
    }  # fmt: skip
    assert {tenths / 10 for tenths in range(1, 11)} <= set(study.axes("C30-B500", "sections")["PN"])
    assert [(axis[0], axis[-1]) for _, axis in study.grid] == [(0.05, 0.4), (0.04, 1), (6, 16), (1.5, 3), (2e-4, 0.015)]


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("*.yaml")), ids=lambda path: path.name)
def test_the_example_studies_are_valid_and_listed(path):
    assert read_study([path]).cells("curves") > 0
    assert f"`{path.name}`" in (ROOT / "config/README.md").read_text(encoding="utf-8")


def test_a_file_needs_only_what_differs_and_its_materials_replace_the_default(tmp_path):
    study = read(tmp_path, "materials: {mine: {concrete: c45}}\ngrid: {xi: [0.5%, 1e-2]}")
    assert list(study.materials) == ["mine"]
    assert (study.materials["mine"].fck, study.grid.xi, study.grid.Pt) == (45, (0.005, 0.01), Study().grid.Pt)
    assert read(tmp_path, "") == Study()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("gird: {}", "gird"),
        ("grid: {PN: [0.1, abc]}", "PN.*not a number"),
        ("grid: {PN: []}", "PN"),
        ("grid: {PN: [.nan]}", "PN"),
        ("grid: {xi: [0.75]}", "xi.*write %"),
        ("grid: {Pt: [2]}", "Pt.*outside"),
        ("grid: {Pt: [3], Pb: [0.5]}", "walls are half the width"),
        ("grid: {Pw: {from: 0.1, to: 1, step: 0}}", "Pw.*step"),
        ("grid: {Pw: {from: 0.1, to: 1, step: 1e-12}}", "Pw.*limit"),
        ("charts: {Pt: [7]}", "charts.Pt.*not in the grid"),
        ("assumptions: {R: 1.5}", "R"),
        ("materials: {}", "materials"),
        ("materials: {a: {concrete: C31x}}", "concrete"),
        ("materials: {a: {Ec: 30}}", "Ec"),
        ("materials: {a: {concrete_table: lost.csv}}", "lost.csv"),
        ("materials: {a: {steel_table: [[0.002, 500], [0.001, 550]]}}", "point 2.*must rise"),
        ("materials: {a: {concrete_table: [[0.001, 30], [0.002, -40]]}}", "point 2.*same sign"),
        ("materials: {a: {}, A: {}}", "letter case"),
        ("grid: {PN: [0.1]}\ngrid: {PN: [0.2]}", "grid"),
        ("cluster: {kind: scheduler}", "address"),
        ("cluster: {queue: short}", "queue would have no effect"),
        ("cluster: {kind: slurm, queue: 'a; rm x'}", "queue"),
        ("cluster: {kind: slurm, tls: {ca_file: a, cert_file: b, key_file: c}}", "ca_file: there is no file"),
        ("- a list", "expected"),
    ],
)
def test_a_fault_is_refused_by_name(tmp_path, text, words):
    with pytest.raises(InputError, match=rf"s\.yaml.*{words}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "name", ["../x", "/etc", "a/b", "a\\b", "..", ".pierlib", "$(id)", "a;b", "{a}", "nul", "-c", ""]
)
def test_a_name_cannot_lead_out_of_the_folder_or_into_a_shell(tmp_path, name):
    with pytest.raises(InputError, match="cannot name a folder"):
        read(tmp_path, json.dumps({"materials": {name: {}}}))


def test_a_name_may_have_spaces_and_accents(tmp_path):
    study = read(tmp_path, f"materials: {{{unicodedata.normalize('NFD', 'hormigón 30')}: }}")
    assert list(study.materials) == ["hormigón 30"]


def test_a_study_past_the_limit_is_refused_with_its_size(tmp_path):
    with pytest.raises(InputError, match=r"curves stores would hold 9.84e\+09 cells, about \d+ GB"):
        read(tmp_path, "grid: {PN: {from: 0.05, to: 0.5, step: 0.0005}, xi: {from: 0.001, to: 0.01, step: 0.00001}}")


def test_a_table_is_read_as_people_save_it(tmp_path):
    (tmp_path / "é law.csv").write_text("My concrete\n\nStrain [‰];STRESS (N/mm²)\n0;0\n1,5;45\n3,5;50\n", "utf-16")
    saved = read(tmp_path, "materials: {a: {concrete_table: é law.csv}}").materials["a"]
    assert [*map(list, saved.concrete_table)] == [pytest.approx([0.0015, 45]), pytest.approx([0.0035, 50])]
    assert saved.Ec == pytest.approx(30_000)
