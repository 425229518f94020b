"""What the commands on a table of piers share: the table in, and a table, JSON or a report out."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierlib.cli.compiling import compiling_notice
from pierlib.cli.output import add_json_flag, print_json, print_notes, print_table, printable, with_progress
from pierlib.errors import InputError

if TYPE_CHECKING:
    from pierlib.pier.model import Pier
    from pierlib.readers.schedule import Schedule

PIERS_HELP = "a table of piers: CSV, XLSX, XLS, ODS or YAML"


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sheet", metavar="NAME", help="the worksheet to read, where several hold a table")
    parser.add_argument(
        "--column",
        metavar="THEIRS=OURS",
        action="append",
        default=[],
        help='what a heading means, as in "Shaft (m)=height_m", or "Wind=ignore"; it may be repeated',
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("piers", metavar="PIERS", type=Path, help=PIERS_HELP)
    add_reading_flags(parser)
    parser.add_argument(
        "--report", metavar="FILE", type=Path, help="write a calculation sheet (.html), or the results (.xlsx, .csv)"
    )
    add_json_flag(parser)


def column_names(arguments: argparse.Namespace) -> dict[str, str]:
    """The user's headings and ours, from --column."""
    names: dict[str, str] = {}
    for flag in arguments.column:
        theirs, _, ours = (part.strip() for part in flag.rpartition("="))
        if not theirs or not ours:
            raise InputError(f'--column {flag!r}: write the heading, = and our name, as in "Shaft (m)=height_m"')
        if names.setdefault(theirs, ours) != ours:
            raise InputError(f"--column gives {theirs!r} as both {names[theirs]} and {ours}")
    return names


def read(arguments: argparse.Namespace, needs_steel: bool = False) -> "Schedule[Pier]":
    from pierlib.readers.piers import read_pier_schedule

    return read_pier_schedule(arguments.piers, arguments.sheet, column_names(arguments), needs_steel)


def print_reading(schedule: "Schedule[Any]") -> None:
    """Which sheet was read and what was left out, above the results."""
    lines = [f"Read the sheet '{schedule.sheet}'."] * (schedule.sheet is not None) + schedule.notes
    if lines:
        print(*map(printable, lines), "", sep="\n")


def reading_json(schedule: "Schedule[Any]") -> dict[str, Any]:
    """The same for programs, with the job's details."""
    return {"sheet": schedule.sheet, "job": asdict(schedule.job), "notes": schedule.notes}


def solve(
    arguments: argparse.Namespace,
    solver: Callable[["Pier"], Any],
    header: Sequence[str],
    rows: Callable[[Any], Sequence[Sequence[str]]],
    needs_steel: bool = False,
) -> int:
    """Read, solve each pier, print and report; return the exit status. `rows` gives a result's lines of the table."""
    from pierlib.reports import sheet
    from pierlib.reports.summary import coverage_lines, has_failed, verdict_line
    from pierlib.sizing.parallel import each

    schedule = read(arguments, needs_steel)
    piers = schedule.rows
    if arguments.report:
        sheet.check_target(arguments.report, arguments.piers, len(piers))
    with compiling_notice():
        results = list(with_progress(each(solver, piers), len(piers), arguments.command))
        if not arguments.json:
            print(*map(printable, (verdict_line(results), *coverage_lines(results))), "", sep="\n")
            print_reading(schedule)
            print_table(header, (row for result in results for row in rows(result)))
            notes = [(result.name, note) for result in results for note in result.notes]
            print_notes(notes, everyone=[pier.name for pier in piers])
        if arguments.report:
            source = arguments.piers.name
            sheet.write_report(arguments.report, source, piers, results, schedule.job, schedule.notes, with_progress)
    if arguments.json:  # last, so that a program never reads results from a run that then fails
        print_json({"piers": [asdict(result) for result in results]} | reading_json(schedule))
    return int(any(map(has_failed, results)))
