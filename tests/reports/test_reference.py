"""Every input is described on its field, and the manual, the schemas and `help()` follow from that."""

import json
import pydoc
import re

import jsonschema
import pytest
import yaml

from pierlib import Pier, Viaduct, read_viaduct
from pierlib.digests import statements
from pierlib.input_text import describe
from pierlib.pier.model import TOPICS
from pierlib.readers.faults import models_in
from pierlib.readers.job import Job, job_fields
from pierlib.readers.section_keys import SectionFile
from pierlib.readers.sections import read_section
from pierlib.readers.viaduct import read_viaduct_schedule
from pierlib.readers.words.fields import find_key
from pierlib.reports.reference.__main__ import generated_files
from pierlib.reports.reference.schemas import job_keys
from pierlib.study.model import Study
from tests.support import ROOT

MODELS = {"viaduct": Viaduct, "section": SectionFile, "study": Study}
SCHEMAS = {kind: json.loads((ROOT / f"workflow/{kind}.schema.json").read_bytes()) for kind in MODELS}
EXAMPLES = {
    "viaduct": sorted(ROOT.glob("examples/*viaduct.yaml")),
    "section": sorted(ROOT.glob("examples/sections/*.yaml")),
    "study": sorted(ROOT.glob("config/*.yaml")),
}
FILES = {
    "viaduct": "examples/whole-viaduct.yaml",
    "section": "examples/sections/polygon.yaml",
    "study": "config/config.yaml",
}


def models_within(model):
    """The model, and every model that its fields hold."""
    inner = (part for field in model.model_fields.values() for part in models_in(field.annotation))
    return {model}.union(*map(models_within, inner))


def fields_within(*models):
    within = set().union(*map(models_within, models))
    return [item for model in within for item in model.model_fields.items()]


def schema_errors(kind, text):
    return [error.message for error in jsonschema.Draft202012Validator(SCHEMAS[kind]).iter_errors(yaml.safe_load(text))]


def edited(kind, old, new):
    text = (ROOT / FILES[kind]).read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new, 1)


def test_every_input_has_a_short_label_and_a_meaning_in_sentences():
    for name, field in [*fields_within(Pier, *MODELS.values()), *job_fields().items()]:
        assert field.title, f"{name} needs a Description"
        assert len(field.title) <= 31, f"the label of {name} is too long for the calculation sheet"
        assert re.fullmatch(r"[A-Z][^|]*\.", field.description), name


def test_a_description_names_only_keys_that_exist():
    fields = fields_within(Pier, *MODELS.values())
    texts = [describe(name, field) for name, field in fields]
    known = {text.key for text in texts} | {word for text in texts for word in text.allowed.split(", ")}
    named = {key for text in texts for key in re.findall(r"`(\w+_\w+)`", text.meaning + text.default)}
    assert named - known == {"A_factored", "B_factored"}  # these are scenarios


def test_rewording_a_description_cannot_change_the_fingerprint_of_the_solvers():
    """It could if an argument were no plain string, or if the formatter joined the call's line to those around it."""
    for path in (ROOT / "pierlib").rglob("*.py"):
        for statement in statements(path.read_text(encoding="utf-8")):
            if "Description(" in statement and not statement.startswith("def "):
                assert re.search(r"Description\(\)(, \]|$)", statement), (path, statement[:60])


def test_each_column_of_a_pier_is_under_one_topic():
    assert sorted(name for topic in TOPICS for name in topic.fields) == sorted(Pier.model_fields)


def test_the_generated_files_are_up_to_date():
    stale = [path for path, text in generated_files().items() if (ROOT / path).read_text(encoding="utf-8") != text]
    assert not stale, "run `make reference`"


def test_the_manual_explains_every_input():
    page = (ROOT / "docs/inputs.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| (.*)", page, re.MULTILINE)
    for name, field in fields_within(Pier, *MODELS.values()):
        assert any(key == (field.alias or name) and field.description in row for key, row in rows), name


@pytest.mark.parametrize("model", [Pier, Viaduct])
def test_help_lists_every_input(model):
    text = pydoc.plain(pydoc.render_doc(model)).replace("\n |  ", "\n")
    assert {name for name, _ in fields_within(model)} <= set(text.splitlines())
    assert "height_m\n    Height (L). The height of the pier" in text


def test_a_description_reaches_the_json_schema_also_where_only_the_default_differs():
    pier, study = Pier.model_json_schema()["properties"], Study.model_json_schema()["$defs"]["StudyMaterial"]
    assert (pier["alpha_cc"]["title"], pier["alpha_cc"]["maximum"]) == ("Long-term strength factor", 1)
    assert pier["alpha_cc"] == study["properties"]["alpha_cc"] | {"default": 0.85}


@pytest.mark.parametrize("kind", MODELS)
def test_the_examples_name_their_schema_and_meet_it(kind):
    jsonschema.Draft202012Validator.check_schema(SCHEMAS[kind])
    assert len(EXAMPLES[kind]) > 1
    for path in EXAMPLES[kind]:
        text = path.read_text(encoding="utf-8")
        named = re.match(r"# yaml-language-server: \$schema=(.*)", text)[1]
        assert (path.parent / named).resolve() == (ROOT / f"workflow/{kind}.schema.json").resolve()
        assert not schema_errors(kind, text), path


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("viaduct", "traffic: road", "trafic: road"),
        ("viaduct", "traffic: road", "traffic: rood"),
        ("viaduct", "traffic: road", "height_m: 14"),
        ("viaduct", "wall_m: 0.3", "wall_m: 300"),
        ("viaduct", "wall_m: 0.3", "wall_m: thin"),
        ("viaduct", "wall_m: 0.3", "wall_kN: 0.3"),
        ("viaduct", "wall_m: 0.3", "name: P"),
        ("viaduct", "wall_m: 0.3", "self_weight: maybe"),
        ("viaduct", "height_m: 14", "hieght_m: 14"),
        ("viaduct", "height_m: 14", "height_m: 1400"),
        ("viaduct", "height_m: 14", "combinations: [{temperature_share: 2}]"),
        ("viaduct", "chainage_m: 60, ", ""),
        ("viaduct", "[0.3, 0.35]", "[0.3, 35]"),
        ("viaduct", "steel_t: 1300", "steel_t: -1"),
        ("viaduct", "options:", "optoins:"),
        ("section", "kind: polygon", "kind: hexagon"),
        ("section", "concrete: C40/50", "concrete: {clas: C40/50}"),
        ("section", "concrete: C40/50", "concrete: {fck_MPa: 4000}"),
        ("section", "diameter_mm: 32", "diameter_mm: 0.032"),
        ("section", "[4.0, 0]", "[4.0]"),
        ("section", "[30, 135]", "[30, 1350]"),
        ("study", "load_ratio: 2", "load_ratio: 20"),
        ("study", "Pt: [6,", "Pt: [1,"),
        ("study", "dpi:", "dip:"),
    ],
)
def test_a_schema_flags_a_mistake(kind, old, new):
    assert schema_errors(kind, edited(kind, old, new))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("viaduct", "wall_m: 0.3", "wall_mm: 300"),
        ("viaduct", "wall_m: 0.3", "wall_m: 300 mm\n  lean: 1/200\n  self_weight: 'no'\n  friction:\n  guide:"),
        ("viaduct", "chainage_m: 60", "chainage_km: 0.06"),
        ("viaduct", "chainage_m: 60", "chainage_m: 0+060"),
        ("viaduct", "name: P1", "name: 1"),
        ("viaduct", "[0.3, 0.35]", "0.3"),
        ("viaduct", "[A1, P2, P3]", "[A1, [P2, P3]]"),
        ("viaduct", "deck:", "job: River viaduct\nauthor: AB\ndeck:"),
        ("section", "[[0, 0], [4.0, 0], [3.2, 2.2], [0, 2.2]]", "[[0, 0, 5], [4, 0, 5], [3.2, 2.2, 5], [0, 2.2, 5]]"),
        ("section", "[30, 135]", "30"),
        ("section", "steel: B500", "steel: {grade: B500, Es_GPa: 210}"),
    ],
)
def test_a_schema_allows_what_the_reader_takes(kind, old, new, tmp_path):
    path = tmp_path / "file.yaml"
    path.write_text(edited(kind, old, new), encoding="utf-8")
    assert (read_viaduct if kind == "viaduct" else read_section)(path)
    assert not schema_errors(kind, path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("kind", MODELS)
def test_the_reader_knows_every_key_in_another_unit_that_a_schema_allows(kind):
    for model in models_within(MODELS[kind]):
        for pattern in SCHEMAS[kind]["$defs"].get(model.__name__, SCHEMAS[kind]).get("patternProperties", ()):
            keys = [find_key(spelling, model) for spelling in pattern.strip("^()$").split("|")]
            assert all(key and key.size for key in keys), pattern
            assert len({key.spec.name for key in keys}) == 1, pattern


def test_the_reader_knows_every_detail_of_a_job_that_the_schema_allows(tmp_path):
    text = edited("viaduct", "deck:", f"job: {json.dumps({key: key for key in job_keys()})}\ndeck:")
    (tmp_path / "file.yaml").write_text(text, encoding="utf-8")
    assert not schema_errors("viaduct", text)
    assert read_viaduct_schedule(tmp_path / "file.yaml").job == Job(*job_keys())
