"""The command `pierlib section`, which gives a single section's resistances and curves."""

import argparse
from pathlib import Path

from pierlib.cli.output import add_json_flag, compiling_notice, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `pierlib section` to its parser."""
    parser.add_argument("file", metavar="FILE", type=Path, help="the YAML file that describes the section")
    parser.add_argument(
        "--report", metavar="FILE", type=Path, help="write tables and plots (.html), every table (.xlsx) or the "
        "resistances (.csv)",
    )  # fmt: skip
    add_json_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    """Analyse the section in a file, print the results, write any report, and return the exit status.

    The status is 0 if the section carries every axial load, and 1 otherwise.
    """
    from pierlib.readers.sections import read_section
    from pierlib.reports.export import check_report
    from pierlib.reports.section import write_report
    from pierlib.reports.section.json_data import json_data
    from pierlib.reports.section.tables import UNITS, tables
    from pierlib.section.analysis import analyse

    with compiling_notice():
        file, section = read_section(arguments.file)
        if arguments.report:
            check_report(arguments.report, arguments.file)
        results = analyse(section, moment_unit=UNITS[file.units]["_kNm"])
    data = json_data(results)
    if not arguments.json:
        for number, table in enumerate(tables(data, file.units)):
            print(f"\n{table.title}" if number else table.title)
            print_table(table.header, table.text())
        if results.notes:
            print("", *(note.text for note in results.notes), sep="\n")
    if arguments.report:
        write_report(arguments.report, arguments.file.name, file, results)
    if arguments.json:  # last, so that a program never reads results from a run that then fails
        print_json(data)
    return 0 if all(row.is_carried for row in results.resistances) else 1
