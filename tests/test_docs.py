"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex

import pytest

from pierlib import read_viaduct
from pierlib.cli import main
from pierlib.study.model import Study
from pierlib.study.reading import read_study
from tests.support import ROOT

PAGES = {str(p.relative_to(ROOT)): p.read_text("utf-8") for p in [*ROOT.glob("*.md"), *sorted(ROOT.glob("[cd]*/*.md"))]}
COMMANDS = sorted({line for text in PAGES.values() for line in re.findall(r"^\$ pierlib (.*)", text, re.MULTILINE)})


@pytest.fixture
def clone(tmp_path, monkeypatch, request):
    """A folder with the examples; call it with True for the default study's results too."""

    def make(with_results):
        (tmp_path / "examples").symlink_to(ROOT / "examples")
        if with_results:
            (tmp_path / "results").symlink_to(request.getfixturevalue("default_results"))
        monkeypatch.chdir(tmp_path)

    return make


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_works(command, clone, capsys, tmp_path):
    clone(command.startswith("lookup"))
    words = shlex.split(command)
    assert main(words) == 0
    assert not re.search(r"\b(nan|inf|None)\b", capsys.readouterr().out)
    assert "--report" not in words or (tmp_path / words[-1]).stat().st_size > 10_000


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if ">>>" in text])
def test_the_python_examples_work(page, clone):
    clone('Lookup("results")' in PAGES[page])
    assert doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8").failed == 0


@pytest.mark.parametrize("text", [text for page in PAGES.values() for text in re.findall(r"```yaml\n([^`]*)", page)])
def test_a_study_is_valid_and_a_viaduct_is_the_example(text, tmp_path):
    (tmp_path / "file.yaml").write_text(text, encoding="utf-8")
    if "supports:" in text:
        assert read_viaduct(tmp_path / "file.yaml") == read_viaduct(ROOT / "examples/first-viaduct.yaml")
    else:
        assert read_study([tmp_path / "file.yaml"]) != Study()


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]
