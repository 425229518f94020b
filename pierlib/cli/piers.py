"""The steps that all commands on a table of piers share: reading the file, and printing or writing the results."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierlib.cli.output import (
    add_json_flag,
    compiling_notice,
    print_json,
    print_notes,
    print_table,
    printable,
    with_progress,
    wrapped,
)
from pierlib.errors import InputError

if TYPE_CHECKING:
    from pierlib.pier.model import Pier
    from pierlib.readers.schedule import Schedule

PIERS_HELP = "a table of piers: CSV, XLSX, XLS, ODS or YAML"


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags --sheet and --column, which say how to read a user's table."""
    parser.add_argument("--sheet", metavar="NAME", help="the worksheet to read, if several hold a table")
    parser.add_argument(
        "--column",
        metavar="THEIRS=OURS",
        action="append",
        default=[],
        help='what one of your headings means, as in "Shaft (m)=height_m" or "Wind=ignore"; the flag may be repeated',
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `design`, `check` and `diagram`: the file of piers, how to read it, and the outputs."""
    parser.add_argument("piers", metavar="PIERS", type=Path, help=PIERS_HELP)
    add_reading_flags(parser)
    parser.add_argument(
        "--report", metavar="FILE", type=Path, help="write a calculation sheet (.html), or the results (.xlsx, .csv)"
    )
    add_json_flag(parser)


def column_names(arguments: argparse.Namespace) -> dict[str, str]:
    """Return the mapping from the user's headings to pierlib's columns that the --column flags give."""
    names: dict[str, str] = {}
    for flag in arguments.column:
        theirs, _, ours = (part.strip() for part in flag.rpartition("="))
        if not theirs or not ours:
            example = '"Shaft (m)=height_m"'
            raise InputError(f"--column {flag!r}: write your heading, then = and pierlib's column, as in {example}")
        if names.setdefault(theirs, ours) != ours:
            raise InputError(f"--column gives {theirs!r} as both {names[theirs]} and {ours}")
    return names


def read(arguments: argparse.Namespace, needs_steel: bool = False) -> "Schedule[Pier]":
    """Return the piers of the file that the command line names. With `needs_steel`, each must have reinforcement."""
    from pierlib.readers.piers import read_pier_schedule

    return read_pier_schedule(arguments.piers, arguments.sheet, column_names(arguments), needs_steel)


def print_reading(schedule: "Schedule[Any]") -> None:
    """Print which worksheet was read and what was left out of it, if there is anything to say."""
    lines = list(schedule.notes)
    if schedule.sheet is not None:
        lines.insert(0, f"Read the sheet '{schedule.sheet}'.")
    if lines:
        print(*map(printable, lines), "", sep="\n")


def reading_json(schedule: "Schedule[Any]") -> dict[str, Any]:
    """Return the JSON keys that say how the file was read: the worksheet, the job's details and the notes."""
    return {"sheet": schedule.sheet, "job": asdict(schedule.job), "notes": schedule.notes}


def solve(
    arguments: argparse.Namespace,
    solver: Callable[["Pier"], Any],
    header: Sequence[str],
    rows: Callable[[Any], Sequence[Sequence[str]]],
    legend: str,
    needs_steel: bool = False,
) -> int:
    """Read the piers, apply `solver` to each, print the results and write any report. Return the exit status.

    `rows` gives one result's rows of the terminal's table. `header` is printed above them, and `legend` below.
    The status is 1 if any pier fails, and otherwise 0.
    """
    from pierlib.reports import sheet
    from pierlib.reports.summary import coverage_lines, has_failed, verdict_line
    from pierlib.sizing.parallel import solve_each

    schedule = read(arguments, needs_steel)
    piers = schedule.rows
    if arguments.report:
        sheet.check_target(arguments.report, arguments.piers, len(piers))
    with compiling_notice():
        results = list(with_progress(solve_each(solver, piers), len(piers), arguments.command))
        if not arguments.json:
            print(*map(printable, (verdict_line(results), *coverage_lines(results))), "", sep="\n")
            print_reading(schedule)
            print_table(header, (row for result in results for row in rows(result)))
            print(wrapped(legend))
            notes = [(result.name, note) for result in results for note in result.notes]
            print_notes(notes, everyone=[pier.name for pier in piers])
        if arguments.report:
            source = arguments.piers.name
            sheet.write_report(arguments.report, source, piers, results, schedule.job, schedule.notes, with_progress)
    if arguments.json:  # last, so that a program never reads results from a run that then fails
        print_json({"piers": [asdict(result) for result in results]} | reading_json(schedule))
    return int(any(map(has_failed, results)))
