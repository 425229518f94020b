"""Short keys that stand for everything that a result depends on: its settings, and the code that computes it."""

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pierlib.caching import cached
from pierlib.charts import FOLDER as CHARTS

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*from (pierlib[\w.]*|\.\w+) import (.*)", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(
    "|".join(
        [rf"{quote * 3}(?:[^\\{quote}]++|\\.|{quote}(?!{quote * 2}))*+{quote * 3}" for quote in "\"'"]
        + [rf"{quote}(?:[^\\{quote}\n]++|\\.)*+{quote}" for quote in "\"'"]
        + [r"#[^\n]*"]
    ),
    re.DOTALL,
)
_DOCSTRING = re.compile(r'\s*r?"\w*"')
_DESCRIPTION = re.compile(r'\bDescription\((?:\w+=|"\w*"|[ ,])*+\)')


def key_of(*parts: Any) -> str:
    """Return a key for values that JSON can hold. The order of a dictionary's items does not change it."""
    return digest(json.dumps(parts, sort_keys=True).encode())[:24]


def digest(content: bytes) -> str:
    """Return the SHA-256 checksum of the bytes, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def source_path(module: str) -> Path:
    """Return the file of one of our modules. Only the charts import each other by relative names."""
    if module.startswith((".", "pierlib.charts.")):
        return CHARTS / f"{module.rpartition('.')[2]}.py"
    return _ROOT.joinpath(*module.split(".")).with_suffix(".py")


def _encoded(string_or_comment: re.Match[str]) -> str:
    """Drop a comment. Write a string in hexadecimal, so that no bracket or line break in it is taken for code."""
    text = string_or_comment[0]
    return "" if text.startswith("#") else f'"{text.encode().hex()}"'


def statements(source: str) -> Iterator[str]:
    """Yield each statement of Python source on one line, without the words that are only there to be read.

    Those words are the comments, the docstrings, and the texts in the `Description` of an input.
    The `ast` module is not used: its trees differ between versions of Python, and it would slow every command's start.
    """
    statement, open_brackets = "", 0
    for line in _STRING_OR_COMMENT.sub(_encoded, source).splitlines():
        statement += f" {line.strip()}" if statement else line
        statement = statement.rstrip()
        open_brackets += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        if open_brackets == 0:
            if statement and not _DOCSTRING.fullmatch(statement):
                yield _DESCRIPTION.sub("Description()", statement) if "Description(" in statement else statement
            statement = ""


@cached
def _code(module: str) -> tuple[str, tuple[str, ...]]:
    """Return a module's statements as one text, and the names of those of our modules that it imports."""
    code = "\n".join(statements(source_path(module).read_text(encoding="utf-8")))
    imported = []
    for package, members in _IMPORT.findall(code):
        is_module = source_path(package).is_file()
        imported += [package] if is_module else [f"{package}.{member}" for member in re.findall(r"\w+", members)]
    return code, tuple(name for name in imported if source_path(name).is_file())


@cached
def fingerprint(*modules: str) -> str:
    """Return a key for the code of these modules, and of every module of ours that they import, however indirectly.

    A change to a comment, a docstring or an input's description leaves the key as it is.
    """
    seen, waiting = set(), list(modules)
    while waiting:
        module = waiting.pop()
        if module not in seen:
            seen.add(module)
            waiting += _code(module)[1]
    return digest("\n".join(_code(module)[0] for module in sorted(seen)).encode())[:16]
