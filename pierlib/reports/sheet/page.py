"""The calculation sheet: one HTML file that needs nothing else. This lays out what `sizing.calculation` hands it."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from pierlib.bridge.results import Optimum, Trial, choice_in_words
from pierlib.bridge.solution import Solution
from pierlib.checks.displacement import SCENARIO_WORDS
from pierlib.checks.finding import Finding
from pierlib.checks.working import Block, Step
from pierlib.readers.job import Job
from pierlib.reports import summary
from pierlib.reports.pages import render
from pierlib.reports.sheet import drawings, inputs, printed_numbers
from pierlib.reports.sheet.drawings import Part

_WORTH_A_REFERENCE = 5  # steps that an earlier check has printed already
_CAUSES = {"longitudinal_force": "force along the deck", "maximum": "too much steel", "detailing": "no room for bars"}
DECK = "Deck"  # whom the viaduct's own notes are for


class Source(NamedTuple):
    """The file that the sheet is made from."""

    name: str
    job: Job
    notes: Sequence[str]  # on how it was read


class Printed(NamedTuple):
    """A block of working. It starts with the steps of check number `after`, if any, which are not printed again."""

    title: str
    after: int | None
    steps: list[Step]


def _shared(first: list[Step], second: list[Step]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


def in_working_order(findings: Sequence[Finding], governing: Finding) -> list[tuple[Finding, list[Printed]]]:
    """The governing check first, then any other that fails, then the rest as they are listed."""
    earlier: list[tuple[int, Block]] = []
    laid_out = []
    for number, finding in enumerate(sorted(findings, key=lambda each: (each is not governing, each.passes)), 1):
        blocks = []
        for block in finding.working:
            alike = [(_shared(old.steps, block.steps), at) for at, old in earlier if old.title == block.title]
            count, after = max(alike, key=lambda pair: pair[0], default=(0, 0))
            is_repeated = count >= _WORTH_A_REFERENCE
            blocks.append(Printed(block.title, after if is_repeated else None, block.steps[count * is_repeated :]))
        earlier += [(number, block) for block in finding.working]
        laid_out.append((finding, blocks))
    return laid_out


def _cause_in_words(key: re.Match[str]) -> str:
    return _CAUSES.get(key[0], key[0].replace("_", " "))


def _by_reason(optimum: Optimum) -> dict[str, list[Trial]]:
    found: dict[str, list[Trial]] = {}
    for trial in optimum.ruled_out:
        reason = re.sub(r"(?<=\()\w+(?=\)$)", _cause_in_words, trial.reason or "")
        found.setdefault(reason, []).append(trial)
    return found


def _render(template: str, source: Source, parts: Sequence[Part], notes: list[tuple[str, str]], **more: Any) -> str:
    notes += [(part.pier.name, note) for part in parts for note in part.result.notes]
    return render(
        template,
        source=source.name,
        job=source.job,
        reading=source.notes,
        piers=parts,
        names=[part.pier.name for part in parts],
        notes=summary.gathered(notes),
        defaults=inputs.defaults_for([part.pier for part in parts]),
        scenario_words=SCENARIO_WORDS,
        in_working_order=in_working_order,
        summary=summary,
        drawings=drawings,
        inputs=inputs,
        printed=printed_numbers,
        **more,
    )


def piers_page(source: Source, parts: Sequence[Part]) -> str:
    """Of `design`, `check` or `diagram`."""
    results = [part.result for part in parts]
    kind, is_safe = type(results[0]).__name__.lower(), not any(map(summary.has_failed, results))
    return _render(
        f"{kind}.html",
        source,
        parts,
        [],
        verdict=summary.verdict_line(results),
        coverage=summary.coverage_lines(results),
        is_safe=is_safe,
    )


def viaduct_page(source: Source, solution: Solution, parts: Sequence[Part]) -> str:
    result = solution.result
    notes = [(DECK, note) for note in result.notes]
    notes += [(each.name, note) for each in result.supports if each.name not in solution.piers for note in each.notes]
    every_note = [*result.notes, *(note for support in result.supports for note in support.notes)]
    return _render(
        "viaduct.html",
        source,
        parts,
        notes,
        verdict=result.verdict + summary.warnings_in(every_note),
        coverage=summary.coverage_lines([part.result for part in parts], result.not_checked),
        is_safe=result.safe,
        solution=solution,
        ruled_out=_by_reason(result.optimum) if result.optimum else {},
        in_words=choice_in_words,
    )
