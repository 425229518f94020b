"""Stores and machine code are keyed by what the code does, and not by the words that explain it."""

import ast
import re

import pytest

from pierlib import caching, digests
from pierlib.sweep import blocks
from tests.support import ROOT

SOURCES = sorted(path for package in ("pierlib", "charts") for path in (ROOT / package).rglob("*.py"))
SAMPLE = '''"""A module."""


def area(width):  # in m²
    """Return the area (of a square]."""
    unit = "m # 2"
    return scaled(
        """square""",
        width**2,
    )


class Wall:
    width: float = field(Description("The width", symbol="b"), ge=0.2)
    """In m."""
'''


def is_same_code(source, edited):
    assert edited != source
    return list(digests.statements(source)) == list(digests.statements(edited))


@pytest.mark.parametrize("words", ["A module", "in m²", "Return the", "The width", "In m."])
def test_a_change_of_words_is_no_change_of_code(words):
    assert is_same_code(SAMPLE, SAMPLE.replace(words, "Other (words"))


def test_new_comments_and_blank_lines_are_no_change_of_code():
    assert is_same_code(SAMPLE, SAMPLE.replace("\n", "  # why\n\n# and 'why\n"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("**2", "**3"),
        ("# 2", "# 3"),
        ('"square"', '"circle"'),
        ("0.2", "0.3"),
        ("    return", "return"),
        ('"b"', "f()"),
    ],
)
def test_a_change_of_code_is_seen(old, new):
    assert not is_same_code(SAMPLE, SAMPLE.replace(old, new))


class WithoutWords(ast.NodeTransformer):
    """Python's own parser, as the peer: it drops each string that stands alone, and each `Description`'s texts."""

    def visit_Expr(self, node):
        is_text = isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)
        return None if is_text else self.generic_visit(node)

    def visit_Pass(self, node):
        return None

    def visit_Call(self, node):
        is_description = isinstance(node.func, ast.Name) and node.func.id == "Description"
        return ast.Name("Description") if is_description else self.generic_visit(node)


def test_nothing_but_words_is_dropped_from_any_of_our_files():
    for path in SOURCES:
        source = path.read_text(encoding="utf-8")
        lines = list(digests.statements(source))
        # A block that held only a docstring needs a statement again.
        for i, (line, following) in enumerate(zip(lines, [*lines[1:], ""], strict=False)):
            if line.endswith(":") and len(following) - len(following.lstrip()) <= len(line) - len(line.lstrip()):
                lines[i] += " pass"
        decoded = re.sub(r'"(\w*)"', lambda text: bytes.fromhex(text[1]).decode(), "\n".join(lines))
        ours, theirs = (ast.dump(WithoutWords().visit(ast.parse(text))) for text in (decoded, source))
        assert ours == theirs, path


@pytest.fixture
def changed_stores(tmp_path, monkeypatch):
    """Tells for the section tables, the curves and the safety map whether a line added to a module changes the key."""
    real_path = digests.source_path

    def keys():
        caching.forget()
        return [blocks.solver_of(store) for store in ("sections", "curves", "safety")]

    def changed(module, line):
        before, edited = keys(), tmp_path / "edited.py"
        edited.write_text(real_path(module).read_text(encoding="utf-8") + line, encoding="utf-8")
        with monkeypatch.context() as patch:
            patch.setattr(digests, "source_path", lambda name: edited if name == module else real_path(name))
            return [a != b for a, b in zip(before, keys(), strict=True)]

    yield changed
    caching.forget()


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("section.kernel", [True, True, True]),
        ("materials.en1992", [True, True, True]),
        ("closed_form.formulas", [False, True, True]),
        ("general.pushover", [False, False, True]),
        ("charts.design", [False, False, False]),
    ],
)
def test_a_store_is_keyed_by_the_code_that_computes_it(changed_stores, module, expected):
    assert changed_stores(f"pierlib.{module}", "EDITED = 1") == expected
    assert not any(changed_stores(f"pierlib.{module}", '"""Edited."""  # and again'))
