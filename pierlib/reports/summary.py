"""The summary with which both the terminal's output and the sheet start: the verdict, and each note once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pierlib.rounding import number
from pierlib.sizing.results import Check, Design, Diagram

# A note's first words decide its place in the list.
_FAILURES = ("unsafe", "no feasible design", "no diagram")
_ADVICE = "a design is feasible with"  # such a note must follow the failure for which it gives a remedy
_WARNING = "WARNING"
_ACTIONS = {"wind": "wind across the deck", "wind_along": "wind along the deck", "braking": "braking"}
_NEVER_CHECKED = "Earthquake, fatigue, impact, construction stages and the foundations are never checked here."
_MAX_NAMED = 6  # piers that the verdict names


class Note(NamedTuple):
    """A note's text, and the names of the piers to which it applies."""

    text: str
    names: list[str]

    @property
    def is_warning(self) -> bool:
        """Return whether the note reports a failure or a warning, which the sheet prints in red."""
        return self.text.startswith((*_FAILURES, _WARNING))

    @property
    def is_urgent(self) -> bool:
        """Return whether the note goes before the others: a failure, the advice on how to mend one, or a warning."""
        return self.is_warning or self.text.startswith(_ADVICE)

    def is_for(self, everyone: Sequence[str]) -> bool:
        """Return whether the note applies to all of three or more piers, so that "Every pier" replaces their names."""
        return len(everyone) > 2 and set(self.names) == set(everyone)


def gathered(notes: Iterable[tuple[str, str]]) -> list[Note]:
    """Return each distinct note once with its piers, from (pier name, note) pairs.

    Failures come first, with their advice, then warnings, and then the rest.
    """
    names: dict[str, dict[str, None]] = {}
    for name, text in notes:
        names.setdefault(text, {})[name] = None
    merged = [Note(text, list(piers)) for text, piers in names.items()]
    return sorted(merged, key=lambda note: (not note.is_urgent, note.text.startswith(_WARNING)))


def notes_of(name: str, notes: Iterable[str]) -> list[Note]:
    """Return one pier's notes in the order in which they are printed: failures, warnings, and then the rest."""
    return gathered((name, note) for note in notes)


def _named(names: Sequence[str]) -> str:
    """Return names as a list in prose, such as "P1, P2 and P3". A long list ends with "and 4 more"."""
    if len(names) > _MAX_NAMED:
        return f"{', '.join(names[:_MAX_NAMED])} and {len(names) - _MAX_NAMED} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def has_failed(result: Design | Check | Diagram) -> bool:
    """Return whether a result is a failure: an unsafe pier, no feasible design, or no diagram."""
    return not result.safe if isinstance(result, Check) else result.status != "ok"


def warnings_in(notes: Iterable[str]) -> str:
    """Return a sentence that points from a verdict to the warnings among the notes, or "" if there are none.

    It follows the verdict so that nobody stops reading at the word "Safe".
    """
    count = len({note for note in notes if note.startswith(_WARNING)})
    return f" Read the {'WARNING' if count == 1 else f'{count} WARNINGS'} below." if count else ""


def _not_checked_line(left_out: Mapping[str, Sequence[str]], everyone: Sequence[str]) -> str:
    """Return a sentence that names the actions which the input leaves out, or "" if it leaves out none.

    `left_out` maps each action to the piers that lack it. They are named, unless they are `everyone`.
    """
    parts = [
        _ACTIONS[action] + ("" if set(names) >= set(everyone) or not names else f" on {_named(names)}")
        for action in _ACTIONS
        if (names := left_out.get(action)) is not None
    ]
    return f"NOT CHECKED, because the input gives none: {'; '.join(parts)}." if parts else ""


def not_checked_of(results: Sequence[Design | Check | Diagram], of_viaduct: Sequence[str] = ()) -> str:
    """Return a sentence that names the actions which are missing from the piers' input, or "" if none is.

    `of_viaduct` lists the actions that are missing from their viaduct's input, if they belong to one.
    """
    left_out: dict[str, list[str]] = {}
    for result in results:
        for action in getattr(result, "not_checked", ()):
            left_out.setdefault(action, []).append(result.name)
    if "braking" in of_viaduct:
        left_out["braking"] = []
    return _not_checked_line(left_out, [result.name for result in results])


def coverage_lines(results: Sequence[Design | Check | Diagram], of_viaduct: Sequence[str] = ()) -> list[str]:
    """Return the lines under a verdict that say what it does not cover.

    The first names any actions that the input leaves out. The last names what pierlib never checks.
    Diagrams are no verdict, and get no lines.
    """
    if results and isinstance(results[0], Diagram):
        return []
    return list(filter(None, (not_checked_of(results, of_viaduct), _NEVER_CHECKED)))


def optimum_caution(not_checked: Sequence[str]) -> str:
    """Return a caution to follow a viaduct's optimum if the input leaves out any action, and otherwise "".

    Without wind or braking, the cheapest option may have piers that are too slender.
    """
    lacking = _named([_ACTIONS[action] for action in not_checked]) if not_checked else ""
    return f" This optimum is chosen without {lacking}, which may require larger piers." if lacking else ""


def verdict_line(results: Sequence[Design | Check | Diagram]) -> str:
    """Return the overall verdict, which is the first line of the terminal's output and of the sheet.

    The line names the piers that fail, and points to any warnings. The results must all be of one kind.
    """
    failed, count = [result.name for result in results if has_failed(result)], len(results)
    all_pass = {1: "the pier passes", 2: "both piers pass"}.get(count, f"all {count} piers pass")
    checks = [result for result in results if isinstance(result, Check)]
    if failed:
        how_many = f" ({len(failed)} of {count} piers)" if count > 1 else ""
        failure = "NO FEASIBLE DESIGN for" if isinstance(results[0], Design) else "NO DIAGRAM for"
        line = f"{'UNSAFE:' if checks else failure} {_named(failed)}{how_many}."
    elif checks:
        worst = max(checks, key=lambda check: check.utilisation or 0.0)
        utilisation = number(worst.utilisation, ".3f", up=True)
        line = f"Safe: {all_pass} every check. The highest utilisation is {utilisation}, in {worst.name}."
    elif isinstance(results[0], Design):
        line = f"Designed: {all_pass} every check with the reinforcement below."
    else:
        piers = "1 pier" if count == 1 else f"{count} piers"
        line = f"Interaction diagrams of {piers}. Below the axial load N*, the bearing slides before the pier fails."
    return line + warnings_in(note for result in results for note in result.notes)
