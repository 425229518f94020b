"""The command `pierlib design`, which finds the reinforcement to provide."""

import argparse

from pierlib.cli import piers
from pierlib.cli.output import number
from pierlib.sizing.results import Design, governing

add_arguments = piers.add_arguments
_HEADER = (
    "pier", "Pw", "As,req base\ncm²/m", "bars at\nthe base", "As,req top\ncm²/m", "horizontal\nbars",
    "Pw closed\nform", "Pw as\npublished", "governed by",
)  # fmt: skip
_LEGEND = (
    "As,req is the required vertical reinforcement per metre of the section's midline; Pw is its mechanical ratio. "
    "Bars are Ø/spacing in mm, on each face. The closed form's and the published Pw are for comparison only."
)


def _rows(design: Design) -> list[list[str]]:
    """Return the one row of the terminal's table for a designed pier. The required reinforcement is rounded up."""
    return [
        [
            design.name,
            number(design.Pw, ".3f", up=True),
            number(design.reinforcement_cm2_m, ".1f", up=True),
            str(design.bars or "-"),
            number(design.top_reinforcement_cm2_m, ".1f", up=True),
            design.horizontal_bars or "-",
            number(design.Pw_closed_form, ".3f"),
            number(design.Pw_published, ".3f"),
            governing(design) if design.status == "ok" else "NO FEASIBLE DESIGN",
        ]
    ]


def run(arguments: argparse.Namespace) -> int:
    """Design each pier of the file, print the results, and return the exit status: 1 if any has no feasible design."""
    from pierlib.sizing.advice import design_with_advice

    return piers.solve(arguments, design_with_advice, _HEADER, _rows, _LEGEND)
