"""What the commands print: tables, notes and notices for people, or one JSON object for programs."""

import argparse
import json
import math
import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import groupby, zip_longest
from typing import Any, TypeVar, cast

from pierlib.rounding import number as number

Item = TypeVar("Item")

PROGRESS_DELAY = 1.0  # seconds
_NARROWEST, _WIDEST = 40, 110  # the limits on the width of wrapped text, in characters


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    """Add the flag --json to a command's parser."""
    parser.add_argument("--json", action="store_true", help="print one JSON object, for programs")


def _for_json(value: Any) -> Any:
    """Return a value as JSON can hold it: arrays become lists, and NaN and infinity become None, at any depth."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(result: Mapping[str, Any]) -> None:
    """Print a result as one JSON object. A number that is not finite is printed as null."""
    print(json.dumps(_for_json(result), indent=2, allow_nan=False))


def printable(text: str) -> str:
    """Return a user's text with its control characters spelt out, so that it cannot control the terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else repr(c)[1:-1] for c in text)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table with columns of numbers aligned right, and others left. A heading may have several lines."""
    body = [[printable(cell) for cell in row] for row in rows]
    heading_rows = list(zip_longest(*(heading.split("\n") for heading in header), fillvalue=""))
    widths = [max(len(row[i]) for row in (*heading_rows, *body)) for i in range(len(header))]
    numeric = [i > 0 and all(set(row[i]) <= set("0123456789.-+e% ") for row in body) for i in range(len(header))]
    for row in (*heading_rows, ["-" * width for width in widths], *body):
        cells = (cell.rjust(w) if right else cell.ljust(w) for cell, w, right in zip(row, widths, numeric, strict=True))
        print("  ".join(cells).rstrip())


def wrapped(text: str, indent: str = "") -> str:
    """Return text broken into lines that fit the terminal. Each line after the first starts with `indent`."""
    width = min(max(shutil.get_terminal_size((_WIDEST, 0)).columns - 1, _NARROWEST), _WIDEST)
    return textwrap.fill(text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def print_notes(notes: Iterable[tuple[str, str]], everyone: Sequence[str] = ()) -> None:
    """Print (pier name, note) pairs: each note once with its piers, and failures and warnings first.

    `everyone` names all the piers, so that a note for all of them can say "Every pier".
    """
    from pierlib.reports.summary import gathered

    for _, group in groupby(gathered(notes), key=lambda note: note.is_urgent):
        print()
        for note in group:
            subject = "Every pier" if note.is_for(everyone) else ", ".join(note.names)
            print(wrapped(printable(f"{subject}: {note.text}"), indent="    "))


def with_progress(items: Iterable[Item], total: int, doing: str = "sheet") -> Iterable[Item]:
    """Return the same items, with a progress bar on standard error if that is a terminal and they take a second."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return cast(Iterable[Item], tqdm(items, doing, total, leave=False, unit="pier", delay=PROGRESS_DELAY))


def compiling_notice() -> AbstractContextManager[Any]:
    """Return a context in which numba's first compilation prints a notice, if standard error is a terminal."""
    from numba.core import event

    class Notice(event.Listener):
        is_due = sys.stderr.isatty()

        def on_start(self, event: Any) -> None:
            if self.is_due:
                print("pierlib: compiling the solvers, on first use only; this takes up to a minute", file=sys.stderr)
            self.is_due = False

        def on_end(self, event: Any) -> None:
            pass

    notice: AbstractContextManager[Any] = event.install_listener("numba:compile", Notice())
    return notice
