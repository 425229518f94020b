"""The command `pierlib viaduct`, which designs all the piers of a deck together and can find their cheapest option."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierlib.bridge.results import Optimum, PierResult, SupportResult, Trial, choice_in_words
from pierlib.cli import piers
from pierlib.cli.output import (
    add_json_flag,
    compiling_notice,
    number,
    print_json,
    print_notes,
    print_table,
    printable,
    with_progress,
)
from pierlib.errors import InputError
from pierlib.reports.summary import coverage_lines, optimum_caution, warnings_in
from pierlib.sizing.results import governing, governs_in_words

if TYPE_CHECKING:
    from pierlib.bridge.solution import Progress, Solution
    from pierlib.readers.schedule import Schedule

_MM_PER_M = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments and flags of `pierlib viaduct` to its parser."""
    parser.add_argument("file", metavar="FILE", type=Path, help="a deck and its supports, as YAML or as a table")
    parser.add_argument(
        "--optimise", "--optimize", action="store_true", help="find the file's cheapest option that passes every check"
    )
    piers.add_reading_flags(parser)
    parser.add_argument(
        "--report", metavar="FILE", type=Path, help="write a calculation sheet (.html), or the results (.xlsx, .csv)"
    )
    add_json_flag(parser)


def _print_paragraph(*lines: str) -> None:
    """Print lines of text after a blank line, with any control characters from the user's file made harmless."""
    print("", *map(printable, lines), sep="\n")


def _mm(length: float | None) -> str:
    """Return a length in m as text in whole millimetres, rounded up to be on the safe side. None gives a dash."""
    return number(None if length is None else _MM_PER_M * length, ".0f", up=True)


def _pier_row(pier: PierResult) -> list[str]:
    """Return a pier's row in the terminal's table: its reinforcement, what governs it, and its highest utilisation."""
    if pier.status != "ok":
        return [pier.name, "-", "-", "-", "NO FEASIBLE DESIGN", "-"]
    worst = max(pier.checks, key=lambda check: check.utilisation or 0.0)
    reinforcement = number(pier.reinforcement_cm2_m, ".1f", up=True)
    utilisation = f"{number(worst.utilisation, '.2f', up=True)} {governs_in_words(worst.name)}"
    return [pier.name, reinforcement, str(pier.bars or "-"), pier.horizontal_bars or "-", governing(pier), utilisation]


def _support_row(support: SupportResult) -> list[str]:
    """Return a support's row in the terminal's table: its position, its design force and its bearing's travel."""
    travel = support.travel
    return [
        support.name,
        support.bearing,
        number(support.chainage_m, ".1f"),
        number(support.distance_m, ".1f"),
        number(support.longitudinal_force_kN or None, ".0f", up=True),
        _mm(travel.shortening_m if travel else None),
        _mm(travel.lengthening_m if travel else None),
    ]


def _deck_lines(solution: "Solution") -> Iterator[str]:
    """Yield the terminal's sentences on the viaduct as a whole: its movement, force, joints, checks and quantities."""
    result = solution.result
    lowest, highest = result.point_of_no_movement_range_m
    scatter = f", and from {lowest:.1f} to {highest:.1f} m as friction varies" if highest - lowest > 0.05 else ""
    yield f"Point of no movement: chainage {result.point_of_no_movement_m:.1f} m{scatter}."
    sway = f"; the deck sways by {_mm(result.sway_m)} mm" if result.sway_m else ""
    yield f"Design force on the fixed supports, from braking and friction: {result.longitudinal_force_kN:.0f} kN{sway}."
    for joint in result.joints:
        opening, closing = _mm(joint.travel.shortening_m), _mm(joint.travel.lengthening_m)
        yield f"The expansion joint at {joint.name} opens by {opening} mm and closes by {closing} mm."
    for finding, check in zip(solution.findings, result.checks, strict=True):
        yield f"{finding.title}: utilisation {number(check.utilisation, '.2f', up=True)}."
    if result.concrete_m3 and result.steel_t and result.formwork_m2:
        cost = "" if result.cost is None else f", and cost {result.cost:.0f}"
        yield (
            f"The piers need {result.concrete_m3:.0f} m³ of concrete, {result.steel_t:.1f} t of reinforcement and "
            f"{result.formwork_m2:.0f} m² of formwork{cost}."
        )


def _optimum_line(optimum: Optimum) -> str:
    """Return the sentences that name the cheapest option and its saving, or that say that no option passes."""
    if optimum.choice is None or optimum.cost is None:
        return (
            f"None of the {optimum.tried} options passes. "
            "The results below are for the viaduct as given, or for the first option if no support was fixed."
        )
    saving = ""
    if optimum.given_cost:
        fraction_saved = 1 - optimum.cost / optimum.given_cost
        less_or_more = "less" if fraction_saved >= 0 else "more"
        saving = f", {abs(fraction_saved):.1%} {less_or_more} than the viaduct as given ({optimum.given_cost:.0f})"
    choice = choice_in_words(optimum.choice)
    return f"The cheapest of {optimum.tried} options: {choice}. It costs {optimum.cost:.0f}{saving}."


def _ruled_out_rows(trials: list[Trial]) -> Iterator[list[str]]:
    """Yield a table row for each reason why options are rejected: the reason, how many, and the cheapest of them.

    The trials must be in rising order of cost.
    """
    by_reason: dict[str, list[Trial]] = {}
    for trial in trials:
        by_reason.setdefault(trial.reason or "", []).append(trial)
    for reason, rejected in by_reason.items():
        yield [reason, str(len(rejected)), choice_in_words(rejected[0].choice)]


def _print_optimum(optimum: Optimum) -> None:
    """Print the tables of an optimisation: the runners-up, the rejected options, and the loads on the foundations."""
    if optimum.runners_up and optimum.cost:
        print()
        rows = (
            [choice_in_words(trial.choice), number(trial.cost, ".0f"), f"{(trial.cost or 0) / optimum.cost - 1:+.1%}"]
            for trial in optimum.runners_up
        )
        print_table(("runner-up", "cost", "extra cost"), rows)
    if optimum.ruled_out:
        print()
        print_table(("why cheaper options are ruled out", "options", "example"), _ruled_out_rows(optimum.ruled_out))
    if optimum.foundations:
        _print_paragraph(
            "Foundations are not priced. Their largest ULS loads along the deck, as given and at the optimum, are:"
        )
        loads = list(optimum.foundations[0].given)
        changes = (
            [change.name, *(number(case[load], ".0f") for load in loads for case in (change.given, change.optimum))]
            for change in optimum.foundations
        )
        print_table(("support", "N kN", "optimum", "H kN", "optimum", "M kNm", "optimum"), changes)


def _print_results(solution: "Solution", schedule: "Schedule[Any]") -> None:
    """Print a viaduct's results for a person to read: the verdict first, then the tables, and then the notes.

    If no option of an optimisation passes, that comes before the verdict, which is then about another viaduct.
    """
    result = solution.result
    notes = [("deck", note) for note in result.notes]
    notes += [(support.name, note) for support in result.supports for note in support.notes]
    verdict = result.verdict + warnings_in(note for _, note in notes)
    headlines = [verdict]
    if result.optimum:
        optimum_line = _optimum_line(result.optimum) + optimum_caution(result.not_checked)
        headlines = [optimum_line, verdict] if result.optimum.choice is None else [verdict, optimum_line]
    designed = [support for support in result.supports if isinstance(support, PierResult)]
    print(*map(printable, (*headlines, *coverage_lines(designed, result.not_checked))), "", sep="\n")
    piers.print_reading(schedule)
    if designed:
        pier_header = ("pier", "base cm²/m", "base bars", "horizontal bars", "governed by", "highest utilisation")
        print_table(pier_header, map(_pier_row, designed))
        print()
    header = ("support", "bearing", "chainage m", "distance m", "design force kN", "shortening mm", "lengthening mm")
    print_table(header, map(_support_row, result.supports))
    print("The distance is from the point of no movement. Shortening and lengthening are the bearing's travel.")
    _print_paragraph(*_deck_lines(solution))
    if result.optimum:
        _print_optimum(result.optimum)
    print_notes(notes, everyone=[pier.name for pier in designed])


@contextmanager
def _progress(unit: str) -> Iterator["Progress"]:
    """Provide a function that updates a progress bar. The bar appears only on a terminal, and after one second."""
    from tqdm import tqdm

    with tqdm(unit=unit, delay=1, leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            """Update the progress bar. The total may change, as it is not known when the design starts."""
            bar.total = total
            bar.update(done - bar.n)

        yield show


def _write_report(path: Path, source: Path, solution: "Solution", schedule: "Schedule[Any]") -> None:
    """Write the file that --report names: a calculation sheet or a table of results, according to its ending."""
    from pierlib.reports import sheet
    from pierlib.reports.export import PAGES
    from pierlib.reports.viaduct_tables import write_viaduct_tables

    if path.suffix.lower() in PAGES:
        sheet.write_viaduct_sheet(path, source.name, solution, schedule.job, schedule.notes, with_progress)
    else:
        write_viaduct_tables(path, solution, schedule.job)


def run(arguments: argparse.Namespace) -> int:
    """Read, design and report a viaduct, and return the command's exit status.

    The status is 1 if the viaduct is not safe or if no option of an optimisation passes, and otherwise 0.
    """
    from pierlib.bridge.optimum import cheapest
    from pierlib.bridge.solution import solve
    from pierlib.readers.viaduct import read_viaduct_schedule
    from pierlib.reports.export import check_report

    schedule = read_viaduct_schedule(arguments.file, arguments.sheet, piers.column_names(arguments))
    if arguments.report:
        check_report(arguments.report, arguments.file)
    try:
        with compiling_notice(), _progress("option" if arguments.optimise else "pier") as progress:
            solution = cheapest(schedule.whole, progress) if arguments.optimise else solve(schedule.whole, progress)
    except InputError as error:
        raise InputError(f"{arguments.file}: {fault}" for fault in error.faults) from None
    result = solution.result
    if not arguments.json:
        _print_results(solution, schedule)
    if arguments.report:
        _write_report(arguments.report, arguments.file, solution, schedule)
    if arguments.json:  # the JSON comes last, so that a program never reads results from a run that then fails
        print_json(asdict(result) | {"reading": piers.reading_json(schedule)})
    no_option_passes = result.optimum is not None and result.optimum.choice is None
    return 1 if not result.safe or no_option_passes else 0
