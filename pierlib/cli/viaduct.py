"""`pierlib viaduct`."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierlib.bridge.results import Optimum, PierResult, SupportResult, Trial, ViaductDesign, choice_in_words
from pierlib.cli import piers
from pierlib.cli.compiling import compiling_notice
from pierlib.cli.output import add_json_flag, number, print_json, print_notes, print_table, printable, with_progress
from pierlib.errors import InputError
from pierlib.reports.summary import coverage_lines, optimum_caution, warnings_in
from pierlib.sizing.results import governing

if TYPE_CHECKING:
    from pierlib.bridge.solution import Progress, Solution
    from pierlib.readers.schedule import Schedule

_MM_PER_M = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a deck and its supports: YAML, or a table")
    parser.add_argument(
        "--optimise", "--optimize", action="store_true", help="find the cheapest of the file's options that passes"
    )
    piers.add_reading_flags(parser)
    parser.add_argument(
        "--report", metavar="FILE", type=Path, help="write a calculation sheet (.html), or the results (.xlsx, .csv)"
    )
    add_json_flag(parser)


def _say(*lines: str) -> None:
    print("", *map(printable, lines), sep="\n")


def _mm(length: float | None) -> str:
    return number(None if length is None else _MM_PER_M * length, ".0f", up=True)


def _pier_row(pier: PierResult) -> list[str]:
    if pier.status != "ok":
        return [pier.name, "-", "-", "-", "NO ANSWER", "-"]
    worst = max(pier.checks, key=lambda check: check.utilisation or 0.0)
    steel = number(pier.reinforcement_cm2_m, ".1f", up=True)
    used = f"{number(worst.utilisation, '.2f', up=True)} {worst.name}"
    return [pier.name, steel, str(pier.bars or "-"), pier.horizontal_bars or "-", governing(pier), used]


def _support_row(support: SupportResult) -> list[str]:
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


def _deck_lines(result: ViaductDesign) -> Iterator[str]:
    lowest, highest = result.point_of_no_movement_range_m
    scatter = f", and from {lowest:.1f} to {highest:.1f} m as friction varies" if highest - lowest > 0.05 else ""
    yield f"Point of no movement: chainage {result.point_of_no_movement_m:.1f} m{scatter}."
    sway = f"; they sway by {_mm(result.sway_m)} mm" if result.sway_m else ""
    yield f"Factored braking and friction on the fixed supports: {result.longitudinal_force_kN:.0f} kN{sway}."
    joints = (
        f"at {joint.name} opens {_mm(joint.travel.shortening_m)} and closes {_mm(joint.travel.lengthening_m)} mm"
        for joint in result.joints
    )
    yield f"The joint {'; that '.join(joints)}."
    for check in result.checks:
        yield f"{check.name.replace('_', ' ').capitalize()}: utilisation {number(check.utilisation, '.2f', up=True)}."
    if result.concrete_m3 and result.steel_t and result.formwork_m2:
        cost = "" if result.cost is None else f", and cost {result.cost:.0f}"
        yield (
            f"The piers take {result.concrete_m3:.0f} m³ of concrete, {result.steel_t:.1f} t of steel and "
            f"{result.formwork_m2:.0f} m² of formwork{cost}."
        )


def _optimum_line(optimum: Optimum) -> str:
    if optimum.choice is None or optimum.cost is None:
        return f"None of the {optimum.tried} options passes; below is the viaduct as given, or else the first option."
    saving = ""
    if optimum.given_cost:
        share = 1 - optimum.cost / optimum.given_cost
        saving = f", {abs(share):.1%} {'less' if share >= 0 else 'more'} than as given ({optimum.given_cost:.0f})"
    choice = choice_in_words(optimum.choice)
    return f"The cheapest of {optimum.tried} options: {choice}. It costs {optimum.cost:.0f}{saving}."


def _ruled_out_rows(trials: list[Trial]) -> Iterator[list[str]]:
    """One row a cause, with the cheapest option that it rules out."""
    by_reason: dict[str, list[Trial]] = {}
    for trial in trials:
        by_reason.setdefault(trial.reason or "", []).append(trial)
    for reason, same in by_reason.items():
        yield [reason, str(len(same)), choice_in_words(same[0].choice)]


def _print_optimum(optimum: Optimum) -> None:
    if optimum.runners_up and optimum.cost:
        print()
        rows = (
            [choice_in_words(trial.choice), number(trial.cost, ".0f"), f"{(trial.cost or 0) / optimum.cost - 1:+.1%}"]
            for trial in optimum.runners_up
        )
        print_table(("runner-up", "cost", "more"), rows)
    if optimum.ruled_out:
        print()
        print_table(("what rules out the cheaper ones", "options", "such as"), _ruled_out_rows(optimum.ruled_out))
    if optimum.foundations:
        _say("Foundations are not priced. Their largest ultimate loads along the deck, as given and at the optimum:")
        loads = list(optimum.foundations[0].given)
        changes = (
            [change.name, *(number(side[load], ".0f") for load in loads for side in (change.given, change.optimum))]
            for change in optimum.foundations
        )
        print_table(("support", "N kN", "optimum", "H kN", "optimum", "M kNm", "optimum"), changes)


def _print(result: ViaductDesign, schedule: "Schedule[Any]") -> None:
    notes = [("deck", note) for note in result.notes]
    notes += [(support.name, note) for support in result.supports for note in support.notes]
    first = [result.verdict + warnings_in(note for _, note in notes)]
    if result.optimum:
        first.insert(
            result.optimum.choice is not None, _optimum_line(result.optimum) + optimum_caution(result.not_checked)
        )
    designed = [support for support in result.supports if isinstance(support, PierResult)]
    print(*map(printable, (*first, *coverage_lines(designed, result.not_checked))), "", sep="\n")
    piers.print_reading(schedule)
    if designed:
        print_table(("pier", "base cm²/m", "base bars", "horizontal", "governs", "most used"), map(_pier_row, designed))
        print()
    header = ("support", "bearing", "chainage m", "distance m", "force kN", "shortens mm", "lengthens mm")
    print_table(header, map(_support_row, result.supports))
    _say(*_deck_lines(result))
    if result.optimum:
        _print_optimum(result.optimum)
    print_notes(notes, everyone=[pier.name for pier in designed])


@contextmanager
def _progress(unit: str) -> Iterator["Progress"]:
    """A bar on a terminal, once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(unit=unit, delay=1, leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show


def _write_report(path: Path, source: Path, solution: "Solution", schedule: "Schedule[Any]") -> None:
    from pierlib.reports import sheet
    from pierlib.reports.export import PAGES
    from pierlib.reports.viaduct_tables import write_viaduct_tables

    if path.suffix.lower() in PAGES:
        sheet.write_viaduct_sheet(path, source.name, solution, schedule.job, schedule.notes, with_progress)
    else:
        write_viaduct_tables(path, solution, schedule.job)


def run(arguments: argparse.Namespace) -> int:
    from pierlib.bridge.optimum import cheapest
    from pierlib.bridge.solution import solve
    from pierlib.readers.viaduct import read_viaduct_schedule
    from pierlib.reports.export import check_report

    schedule = read_viaduct_schedule(arguments.file, arguments.sheet, piers.column_names(arguments))
    if arguments.report:
        check_report(arguments.report, arguments.file)
    try:
        with compiling_notice(), _progress("option" if arguments.optimise else "pier") as progress:
            solution = (cheapest if arguments.optimise else solve)(schedule.whole, progress)
    except InputError as error:
        raise InputError(f"{arguments.file}: {fault}" for fault in error.faults) from None
    result = solution.result
    if not arguments.json:
        _print(result, schedule)
    if arguments.report:
        _write_report(arguments.report, arguments.file, solution, schedule)
    if arguments.json:  # last, so that a program never reads results from a run that then fails
        print_json(asdict(result) | {"reading": piers.reading_json(schedule)})
    return int(not result.safe or (result.optimum is not None and result.optimum.choice is None))
