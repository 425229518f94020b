"""The command `pierlib template`, which writes an empty workbook of piers to fill in."""

import argparse
from pathlib import Path

from pierlib.cli.output import add_json_flag, print_json, printable
from pierlib.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `pierlib template` to its parser."""
    parser.add_argument("file", metavar="FILE", type=Path, help="the workbook to write (.xlsx); it must be new")
    add_json_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write the workbook and return the exit status. An existing file is refused, as it may hold the user's piers."""
    from pierlib.reports.template import write_template

    path = arguments.file
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the name must end in .xlsx")
    if path.exists():
        raise InputError(f"{path}: it exists, and may hold your piers; choose another name")
    write_template(path)
    if arguments.json:
        print_json({"file": str(path)})
    else:
        print(printable(f"Wrote {path}. Fill it in, and give it to `pierlib design`."))
    return 0
