"""The command `pierlib lookup`, which reads a preliminary Pw from a study's design curves."""

import argparse
import math
import re
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from pierlib.cli.output import add_json_flag, compiling_notice, number, print_json, print_notes, print_table, printable
from pierlib.cli.piers import PIERS_HELP, add_reading_flags, print_reading, read, reading_json
from pierlib.errors import InputError

if TYPE_CHECKING:
    from pierlib.lookup.readings import Reading

# flag: (its name in Python, whether it may carry a %, its help)
_FLAGS = {
    "pn": ("PN", False, "Np/(Ac·fcd), for the permanent load"),
    "pt": ("Pt", False, "depth over wall thickness; not needed for a solid section"),
    "pb": ("Pb", False, "width over depth; not needed for a round section"),
    "xi": ("xi", True, "the slenderness Np·(0.7L)²/(π²·Ec·I), as 0.0075 or 0.75%%"),
    "ua": ("ua", True, "the short-term design displacement over the height, as 0.008 or 0.8%%"),
    "ub": ("ub", True, "the total (short-term plus long-term) design displacement over the height"),
}
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(%?)")
_UNLIKELY = {"xi": 0.05, "ua": 0.1, "ub": 0.25}  # over these, a bare number was surely meant as a percentage
_OWN_READING = "Each pier is also solved in closed form with its own data. Pw is the larger of the two results."
_PRELIMINARY = "These figures are preliminary: `pierlib design` gives the reinforcement to provide."
_RESULT_HEADINGS = ("Pw", "published", "general", "governs")
_FAILURES = {"no_answer": "NO FEASIBLE DESIGN", "outside_grid": "OUTSIDE GRID"}  # shown for a status other than ok


def _number_parser(takes_percent: bool) -> Callable[[str], float]:
    """Return a function that parses a flag's number, which may have a decimal comma and, if allowed, a % sign."""

    def parse(text: str) -> float:
        match = _NUMBER.fullmatch(text.strip())
        if not match or not math.isfinite(value := float(match[1].replace(",", "."))):
            raise argparse.ArgumentTypeError(f"{text!r} is not a number")
        if match[2] and not takes_percent:
            raise argparse.ArgumentTypeError(f"{text!r}: give it as a plain ratio, without %")
        return float(f"{value / 100:.14g}") if match[2] else value

    return parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `pierlib lookup` to its parser."""
    parser.add_argument("piers", metavar="PIERS", type=Path, nargs="?", help=PIERS_HELP)
    add_reading_flags(parser)
    point = parser.add_argument_group("one point, in place of PIERS")
    for flag, (_, takes_percent, meaning) in _FLAGS.items():
        point.add_argument(f"--{flag}", metavar="X", type=_number_parser(takes_percent), help=meaning)
    parser.add_argument("--material", metavar="NAME", help="the grid to read, where the study has several")
    parser.add_argument("--results", metavar="DIR", type=Path, default="results", help="the study's folder (results)")
    add_json_flag(parser)
    parser.epilog = "Example: pierlib lookup --pn 0.2 --pt 8 --pb 2.7 --xi 0.75% --ua 0.8% --ub 2.3%"


def _result_cells(reading: "Reading") -> list[str]:
    """Return the last cells of a reading's table row: its three values of Pw, rounded up, and what governs."""
    numbers = (reading.Pw, reading.Pw_published, reading.Pw_general)
    governs = f"{reading.governs} ({reading.scenario})" if reading.scenario else reading.governs
    return [*(number(Pw, ".3f", up=True) for Pw in numbers), _FAILURES.get(reading.status, governs)]


def _look_up_point(arguments: argparse.Namespace, given: dict[str, float]) -> int:
    """Look up the one point that the flags give, and print the reading. Return 0 if it has a Pw, and otherwise 1."""
    from pierlib.compiled import interpreted
    from pierlib.lookup.lookup import Lookup

    missing = [flag for flag, (name, *_) in _FLAGS.items() if name not in given]
    if not given or set(missing) - {"pt", "pb"}:
        lacking = f"; {', '.join(f'--{flag}' for flag in missing)} not given" if given else ""
        raise InputError(f"give a table of piers, or --pn, --pt, --pb, --xi, --ua and --ub{lacking}")
    hints = [
        f"--{name} {given[name]:g} is {100 * given[name]:g} %: for {given[name]:g} %, write --{name} {given[name]:g}%"
        for name, limit in _UNLIKELY.items()
        if given[name] > limit
    ]
    lookup = Lookup(arguments.results, arguments.material)
    try:
        with interpreted():
            reading = lookup(**given)
    except InputError as error:
        raise InputError([*error.faults, *hints]) from error
    notes = hints + reading.notes
    if arguments.json:
        print_json(asdict(reading) | {"notes": notes, "material": lookup.material})
    else:
        print_table(("material", *_RESULT_HEADINGS), [[lookup.material, *_result_cells(reading)]])
        if notes:
            print("", *map(printable, notes), sep="\n")
        print(f"\n{reading.caution}\n{_PRELIMINARY}")
    return int(reading.status != "ok")


def _look_up_piers(arguments: argparse.Namespace) -> int:
    """Look up every pier of the user's file, and print the readings. Return 0 if all have a Pw, and otherwise 1."""
    from pierlib.lookup.nearest_material import read_from_nearest

    schedule = read(arguments)
    with compiling_notice():
        readings = read_from_nearest(arguments.results, arguments.material, schedule.rows)
    if arguments.json:
        print_json(
            {"piers": [{"name": reading.name} | asdict(reading) for reading in readings]} | reading_json(schedule)
        )
    else:
        header = ("pier", "material", "PN", "Pt", "Pb", "xi", "ua", "ub", "cm²/m", *_RESULT_HEADINGS)
        rows = (
            [
                r.name, r.material, number(r.PN, ".3f"), number(r.Pt, ".1f"), number(r.Pb, ".2f"),
                *(number(share, ".2%") for share in (r.xi, r.ua, r.ub)),
                number(r.reinforcement_cm2_m, ".1f", up=True), *_result_cells(r),
            ]
            for r in readings
        )  # fmt: skip
        print_reading(schedule)
        print_table(header, rows)
        notes = ((reading.name, note) for reading in readings for note in reading.notes)
        print_notes(notes, [reading.name for reading in readings])
        cautions = {reading.material: reading.caution for reading in readings}
        print_notes(cautions.items())
        print(f"{_OWN_READING}\n{_PRELIMINARY}")
    return int(any(reading.status != "ok" for reading in readings))


def run(arguments: argparse.Namespace) -> int:
    """Run `pierlib lookup` on a table of piers or on one point, and return the exit code."""
    given = {name: value for flag, (name, *_) in _FLAGS.items() if (value := getattr(arguments, flag)) is not None}
    if arguments.piers is None and (arguments.sheet or arguments.column):
        raise InputError("--sheet and --column are for a table of piers, and none is given")
    if arguments.piers is None:
        return _look_up_point(arguments, given)
    if str(arguments.piers) == "%":
        raise InputError("write a % straight after its number, as in --xi 0.75%")
    if given:
        raise InputError(f"give a table of piers ({arguments.piers}) or the flags of one point, not both")
    return _look_up_piers(arguments)
