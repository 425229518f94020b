"""The command `pierlib check`, which verifies piers with given reinforcement."""

import argparse

from pierlib.cli import piers
from pierlib.cli.output import number
from pierlib.sizing.results import Check, governing, largest_utilisation

add_arguments = piers.add_arguments
_HEADER = (
    "pier", "As,prov\ncm²/m", "Pw", "displacement,\nclosed form", "displacement,\ngeneral", "highest\nutilisation",
    "verdict", "governing check",
)  # fmt: skip
_LEGEND = (
    "As,prov is the vertical reinforcement at the base per metre of the section's midline; Pw is its mechanical ratio. "
    "The displacement columns are utilisations without wind. The closed form is for comparison only."
)


def _rows(check: Check) -> list[list[str]]:
    """Return the one row of the terminal's table for a checked pier. Utilisations are rounded up."""
    return [
        [
            check.name,
            number(check.reinforcement_cm2_m, ".1f"),
            number(check.Pw, ".3f"),
            number(largest_utilisation(check.closed_form), ".3f", up=True),
            number(largest_utilisation(check.general), ".3f", up=True),
            number(check.utilisation, ".3f", up=True),
            "safe" if check.safe else "UNSAFE",
            governing(check),
        ]
    ]


def run(arguments: argparse.Namespace) -> int:
    """Verify each pier of the file, print the results, and return the exit status: 1 if any pier is unsafe."""
    from pierlib.sizing.check import check_pier

    return piers.solve(arguments, check_pier, _HEADER, _rows, _LEGEND, needs_steel=True)
