"""What the terminal and the sheet both say first: the verdict in one line, and each note once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pierlib.rounding import number
from pierlib.sizing.results import Check, Design, Diagram

_FAILURES = ("unsafe", "no answer")
_ADVICE = "it has an answer with"  # belongs straight after the failure that it mends
_WARNING = "WARNING"
_ACTIONS = {"wind": "wind across the deck", "wind_along": "wind along the deck", "braking": "braking"}
ALWAYS_THE_ENGINEERS = "Earthquake, fatigue, impact, construction stages and the foundations are never checked here."
_MAX_NAMED = 6  # piers in the verdict's one line


class Note(NamedTuple):
    """A note, and the piers that it is for."""

    text: str
    names: list[str]

    @property
    def is_warning(self) -> bool:
        return self.text.startswith((*_FAILURES, _WARNING))

    @property
    def is_urgent(self) -> bool:
        return self.is_warning or self.text.startswith(_ADVICE)

    def is_for(self, everyone: Sequence[str]) -> bool:
        """Whether "every pier" says it better than their names."""
        return len(everyone) > 2 and set(self.names) == set(everyone)


def gathered(notes: Iterable[tuple[str, str]]) -> list[Note]:
    """Each note once, from (pier name, note) pairs: failures first, then warnings, then the rest."""
    names: dict[str, dict[str, None]] = {}
    for name, text in notes:
        names.setdefault(text, {})[name] = None
    found = [Note(text, list(whose)) for text, whose in names.items()]
    return sorted(found, key=lambda note: (not note.is_urgent, note.text.startswith(_WARNING)))


def notes_of(name: str, notes: Iterable[str]) -> list[Note]:
    """One pier's, in the same order."""
    return gathered((name, note) for note in notes)


def _named(names: Sequence[str]) -> str:
    if len(names) > _MAX_NAMED:
        return f"{', '.join(names[:_MAX_NAMED])} and {len(names) - _MAX_NAMED} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def has_failed(result: Design | Check | Diagram) -> bool:
    return not result.safe if isinstance(result, Check) else result.status != "ok"


def warnings_in(notes: Iterable[str]) -> str:
    """A sentence to follow a verdict, so that nobody stops reading there; empty if there is no warning."""
    count = len({note for note in notes if note.startswith(_WARNING)})
    return f" Read the {'WARNING' if count == 1 else f'{count} WARNINGS'} below." if count else ""


def _not_checked_line(left_out: Mapping[str, Sequence[str]], everyone: Sequence[str]) -> str:
    """What the input leaves out, in a sentence to stand beside a verdict; empty if it leaves out nothing.

    `left_out` holds, for each action, the piers that lack it. They are named unless they are `everyone`.
    """
    parts = [
        _ACTIONS[action] + ("" if set(names) >= set(everyone) or not names else f" on {_named(names)}")
        for action in _ACTIONS
        if (names := left_out.get(action)) is not None
    ]
    return f"NOT CHECKED, as none is given: {'; '.join(parts)}." if parts else ""


def not_checked_of(results: Sequence[Design | Check | Diagram], whole: Sequence[str] = ()) -> str:
    """What the input of some piers leaves out, in a sentence.

    `whole` is what their viaduct leaves out, if they have one.
    """
    left_out: dict[str, list[str]] = {}
    for result in results:
        for action in getattr(result, "not_checked", ()):
            left_out.setdefault(action, []).append(result.name)
    if "braking" in whole:
        left_out["braking"] = []
    return _not_checked_line(left_out, [result.name for result in results])


def coverage_lines(results: Sequence[Design | Check | Diagram], whole: Sequence[str] = ()) -> list[str]:
    """What a verdict does not cover: what the input leaves out, and then what is always the engineer's."""
    if results and isinstance(results[0], Diagram):
        return []
    return list(filter(None, (not_checked_of(results, whole), ALWAYS_THE_ENGINEERS)))


def optimum_caution(not_checked: Sequence[str]) -> str:
    """A sentence to follow the optimum, since an action that is left out makes it choose piers that are too slender."""
    lacking = _named([_ACTIONS[action] for action in not_checked]) if not_checked else ""
    return f" It is chosen without {lacking}, which may need larger piers." if lacking else ""


def verdict_line(results: Sequence[Design | Check | Diagram]) -> str:
    """The results are all of one kind."""
    failed, count = [result.name for result in results if has_failed(result)], len(results)
    who = "the pier passes" if count == 1 else "both piers pass" if count == 2 else f"all {count} piers pass"
    checks = [result for result in results if isinstance(result, Check)]
    if failed:
        share = f" ({len(failed)} of {count} piers)" if count > 1 else ""
        line = f"{'UNSAFE:' if checks else 'NO ANSWER for'} {_named(failed)}{share}."
    elif checks:
        worst = max(checks, key=lambda check: check.utilisation or 0.0)
        used = number(worst.utilisation, ".3f", up=True)
        line = f"Safe: {who} every check. The largest utilisation is {used}, in {worst.name}."
    elif isinstance(results[0], Design):
        line = f"Designed: {who} every check with the steel below."
    else:
        line = f"Diagrams of {count} pier{'s' * (count > 1)}: under N* the bearing slides before the pier fails."
    return line + warnings_in(note for result in results for note in result.notes)
