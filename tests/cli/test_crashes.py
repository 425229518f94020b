"""Exit status 1 says that a pier is unsafe, so no crash may give it."""

import io
import sys

import pytest

from pierlib.cli import design, main

CRASHES = [RuntimeError("x"), MemoryError(), RecursionError(), ImportError("x"), SystemExit(1), SystemExit("x")]


def raising(error):
    def crash(*_):
        raise error

    return crash


@pytest.mark.parametrize("error", CRASHES, ids=repr)
@pytest.mark.parametrize("step", ["add_arguments", "run"])
def test_a_crash_has_a_status_of_its_own(monkeypatch, capsys, error, step):
    monkeypatch.setattr(design, step, raising(error))
    assert main(["design", "piers.csv"]) == 3
    assert f"the program failed with {type(error).__name__}" in capsys.readouterr().err


@pytest.mark.parametrize(("error", "status"), [(RuntimeError("x"), 3), (OSError("x"), 2)], ids=repr)
def test_a_closed_standard_error_changes_no_status(monkeypatch, error, status):
    monkeypatch.setattr(design, "run", raising(error))
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    sys.stderr.close()
    assert main(["design", "piers.csv"]) == status
