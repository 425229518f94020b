"""The command `pierlib diagram`, which computes interaction diagrams."""

import argparse

from pierlib.cli import piers
from pierlib.cli.output import number
from pierlib.sizing.results import Diagram

add_arguments = piers.add_arguments
_HEADER = (
    "pier", "As,prov\ncm²/m", "scenario", "closed form\nN* kN", "closed form\nu* m", "general\nN* kN", "general\nu* m",
)  # fmt: skip
_LEGEND = (
    "u* is the displacement at failure under N*. "
    "Scenario A is a short-term displacement; B is a long-term one with creep, and then a short-term one."
)


def _rows(diagram: Diagram) -> list[list[str]]:
    """Return a pier's rows of the terminal's table: N* and u* by both methods, for scenarios A and B."""
    return [
        [diagram.name, number(diagram.reinforcement_cm2_m, ".1f"), name]
        + [
            cell
            for curve in (getattr(diagram, name), diagram.general[name])
            for cell in (number(curve.N_star_kN, ".0f"), number(curve.u_star_m, ".3f"))
        ]
        for name in "AB"
    ]


def run(arguments: argparse.Namespace) -> int:
    """Compute each pier's diagrams, print N* and u*, and return the exit status: 1 if any pier has no diagram."""
    from pierlib.sizing.diagram import diagram_pier

    return piers.solve(arguments, diagram_pier, _HEADER, _rows, _LEGEND, needs_steel=True)
