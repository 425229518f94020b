"""The layout of the calculation sheet, one self-contained HTML file, from the data of `sizing.calculation`."""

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
from pierlib.sizing.results import governs_in_words

_MIN_REPEATED_STEPS = 5  # from this many, steps that an earlier check has printed are replaced by a reference
DECK = "Deck"  # the name under which the viaduct's own notes are listed


class Source(NamedTuple):
    """The input file from which a sheet is made: its name, the job's details, and notes on how it was read."""

    name: str
    job: Job
    notes: Sequence[str]


class Printed(NamedTuple):
    """A block of working as the sheet prints it.

    If `after` is not None, the block continues from the steps of the check with that number, which are not repeated.
    """

    title: str
    after: int | None
    steps: list[Step]


def _count_common_steps(first: list[Step], second: list[Step]) -> int:
    """Return the number of steps at the start of two blocks of working that are identical."""
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


def in_working_order(findings: Sequence[Finding], governing: Finding) -> list[tuple[Finding, list[Printed]]]:
    """Return the checks in the order in which the sheet prints their working, each with its blocks.

    The governing check comes first, then any other that fails, and then the rest in their own order.
    A block that starts with the same steps as an earlier one refers to that check, to keep the sheet short.
    """
    earlier: list[tuple[int, Block]] = []
    laid_out = []
    for number, finding in enumerate(
        sorted(findings, key=lambda finding: (finding is not governing, finding.passes)), 1
    ):
        blocks = []
        for block in finding.working:
            alike = [
                (_count_common_steps(old.steps, block.steps), check_number)
                for check_number, old in earlier
                if old.title == block.title
            ]
            count, after = max(alike, key=lambda pair: pair[0], default=(0, 0))
            if count >= _MIN_REPEATED_STEPS:
                blocks.append(Printed(block.title, after, block.steps[count:]))
            else:
                blocks.append(Printed(block.title, None, block.steps))
        earlier += [(number, block) for block in finding.working]
        laid_out.append((finding, blocks))
    return laid_out


def _by_reason(optimum: Optimum) -> dict[str, list[Trial]]:
    """Return a viaduct's rejected options, grouped by the reason."""
    by_reason: dict[str, list[Trial]] = {}
    for trial in optimum.ruled_out:
        by_reason.setdefault(trial.reason or "", []).append(trial)
    return by_reason


def _render(template: str, source: Source, parts: Sequence[Part], notes: list[tuple[str, str]], **more: Any) -> str:
    """Return the HTML of a sheet, with the values and helpers that all its templates use.

    `notes` are (name, note) pairs in addition to the piers' own notes.
    """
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
        governs_in_words=governs_in_words,
        in_working_order=in_working_order,
        summary=summary,
        drawings=drawings,
        inputs=inputs,
        printed=printed_numbers,
        **more,
    )


def piers_page(source: Source, parts: Sequence[Part]) -> str:
    """Return the HTML of the sheet for `design`, `check` or `diagram`, according to the kind of the results."""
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
    """Return the HTML of a viaduct's sheet: the deck and its supports, any optimum, and then each pier."""
    result = solution.result
    notes = [(DECK, note) for note in result.notes]
    notes += [
        (support.name, note)
        for support in result.supports
        if support.name not in solution.piers
        for note in support.notes
    ]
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
