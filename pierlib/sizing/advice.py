"""Advice for a pier with no feasible design: the smallest change of size, strength or bars that gives it one."""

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
_SMALLER = (0.9, 0.8, 0.65, 0.5)  # a thinner pier withstands more displacement
_STRONGER = (5, 10, 20, 40)  # MPa
_ROUND_TO = 0.05  # m

Change = dict[str, Any]  # new values for some of a pier's columns


def _resized(pier: Pier, column: str, factor: float) -> Change:
    """Return the change that multiplies one size of the pier by `factor`, at the base and at the top if given there.

    Such a change is tried on a pier with no feasible design, so that a note can say which size would give one.
    The sizes are rounded to 0.05 m, away from the old ones. The change is empty if the pier has no such size.
    """
    rounded = math.ceil if factor > 1 else math.floor
    sizes = {name: getattr(pier, name) for name in (column, f"top_{column}")}
    return {name: round(_ROUND_TO * rounded(factor * size / _ROUND_TO), 2) for name, size in sizes.items() if size}


def _stronger(pier: Pier, gain: float) -> Change:
    """Return the change to the first concrete class whose fck is at least `gain` MPa higher.

    Such a change is tried on a pier with no feasible design, so that a note can say which concrete would give one.
    It is empty if there is no such class, or if the user described the concrete by its own strength or table.
    """
    if pier.fck_MPa or pier.concrete_table:
        return {}
    fck = next((strength for strength in CLASSES if strength >= pier.material.fck + gain), None)
    return {"concrete": f"C{fck}/{CLASSES[fck]}"} if fck else {}


def _changes(pier: Pier, step: int) -> Iterator[Change]:
    """Yield the single changes of input that may give a pier a feasible design, to be tried for a note of advice.

    They are a larger size or a stronger concrete. A higher `step`, from 0 to 3, makes each of them larger.
    If the bearing does not slide, a thinner pier is tried too, since it can follow a larger displacement of the deck.
    """
    for column in ("depth_m", "diameter_m", "wall_m", "width_m"):
        yield _resized(pier, column, _LARGER[step])
    yield _stronger(pier, _STRONGER[step])
    if pier.bearing != "sliding":
        for column in ("depth_m", "diameter_m"):
            yield _resized(pier, column, _SMALLER[step])


def _is_feasible(pier: Pier, change: Change) -> bool:
    """Return whether some amount of reinforcement passes every check, once `change` is made to the pier's input.

    The advice for a pier with no feasible design names only changes that pass this test.
    """
    try:
        changed = Pier(**pier.model_dump(exclude_unset=True) | change)
    except ValueError:  # such as a wall that no longer fits
        return False
    return Search(changed).base().omega is not None


def _thinner_bars(pier: Pier) -> list[Change]:
    """Return the change to the thickest bar size that gives a feasible design, as a list of one, or else an empty list.

    This is the advice where the crack width prevents a design, since thinner bars of the same area crack less.
    Each standard size is tried, from the thickest down. None is compared with the pier's present bars.
    """
    under_40_mm = DIAMETERS[:-1]  # The thickest standard size, 40 mm, cannot be thinner than the standard bars in use.
    changes = ({"vertical_bar_mm": diameter} for diameter in reversed(under_40_mm))
    return list(islice((change for change in changes if _is_feasible(pier, change)), 1))


def _change_in_words(change: Change) -> str:
    """Return a change of a pier's input as words, such as "a top depth of 1.2 m (top_depth_m)".

    They go into the note that tells the engineer what would make a design feasible.
    """
    parts = []
    for column, value in change.items():
        *words, unit = column.split("_")
        parts.append(f"a {' '.join(words)} of {value} {unit} ({column})" if words else f"{column} {value}")
    return " and ".join(parts)


def what_would_help(pier: Pier, governs: str | None) -> str | None:
    """Return a note that names changes of input which, each alone, give the pier a feasible design, or else None.

    Sizes and the concrete's strength are changed in four growing steps. The first step with any success is reported.
    `governs` is the check that prevents a design. If that is the crack width, thinner bars are tried too.
    """
    # `_thinner_bars` returns only a feasible change. A polygon places its own bars, so it is not tried there.
    by_bars = _thinner_bars(pier) if governs == "cracking" and not pier.is_polygon else []
    for step in range(len(_LARGER)):  # from 10 % on a size or 5 MPa on fck, up to twice the size or 40 MPa
        helping = by_bars + [change for change in _changes(pier, step) if change and _is_feasible(pier, change)]
        if helping:
            return f"a design is feasible with {', or with '.join(map(_change_in_words, helping))}"
    return None


def design_with_advice(pier: Pier) -> Design:
    """Return a pier's design. If none is feasible, a second note names the changes that would give one."""
    design = design_pier(pier)
    advice = what_would_help(pier, design.governs) if design.status != "ok" else None
    return replace(design, notes=[design.notes[0], advice, *design.notes[1:]]) if advice else design
