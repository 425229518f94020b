"""For a pier with no answer: the least change of size, strength or bars with which it has one."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from pierlib.materials.en1992 import CLASSES
from pierlib.pier.detailing.bars import DIAMETERS
from pierlib.pier.model import Pier
from pierlib.sizing.design import design_pier
from pierlib.sizing.results import Design
from pierlib.sizing.search import Search

_LARGER = (1.1, 1.25, 1.5, 2.0)
_SMALLER = (0.9, 0.8, 0.65, 0.5)  # a thinner pier takes more displacement
_STRONGER = (5, 10, 20, 40)  # MPa
_ROUND_TO = 0.05  # m

Change = dict[str, Any]


def _resized(pier: Pier, column: str, factor: float) -> Change:
    """A size at the base and, if it is given there too, at the top."""
    rounded = math.ceil if factor > 1 else math.floor
    sizes = {name: getattr(pier, name) for name in (column, f"top_{column}")}
    return {name: round(_ROUND_TO * rounded(factor * size / _ROUND_TO), 2) for name, size in sizes.items() if size}


def _stronger(pier: Pier, gain: float) -> Change:
    """Only where the class alone describes the concrete."""
    if pier.fck_MPa or pier.concrete_table:
        return {}
    fck = next((each for each in CLASSES if each >= pier.material.fck + gain), None)
    return {"concrete": f"C{fck}/{CLASSES[fck]}"} if fck else {}


def _changes(pier: Pier, step: int) -> Iterator[Change]:
    for column in ("depth_m", "diameter_m", "wall_m", "width_m"):
        yield _resized(pier, column, _LARGER[step])
    yield _stronger(pier, _STRONGER[step])
    if pier.bearing != "sliding":
        for column in ("depth_m", "diameter_m"):
            yield _resized(pier, column, _SMALLER[step])


def _has_an_answer(pier: Pier, change: Change) -> bool:
    try:
        changed = Pier(**pier.model_dump(exclude_unset=True) | change)
    except ValueError:  # such as a wall that no longer fits
        return False
    return Search(changed).base().omega is not None


def _thinner_bars(pier: Pier) -> list[Change]:
    """The thickest bars with which the cracks are narrow enough, if there are any."""
    changes = ({"vertical_bar_mm": diameter} for diameter in reversed(DIAMETERS[:-1]))
    return list(islice((change for change in changes if _has_an_answer(pier, change)), 1))


def what_would_help(pier: Pier, governs: str | None) -> str | None:
    """Each of the smallest changes, made alone, with which some steel passes every check."""
    by_bars = _thinner_bars(pier) if governs == "cracking" and not pier.section else []
    for step in range(len(_LARGER)):
        helping = by_bars + [change for change in _changes(pier, step) if change and _has_an_answer(pier, change)]
        if helping:
            ways = (" and ".join(f"{column} {value}" for column, value in change.items()) for change in helping)
            return f"it has an answer with {', or with '.join(ways)}"
    return None


def design_with_advice(pier: Pier) -> Design:
    found = design_pier(pier)
    advice = what_would_help(pier, found.governs) if found.status != "ok" else None
    return replace(found, notes=[found.notes[0], advice, *found.notes[1:]]) if advice else found
