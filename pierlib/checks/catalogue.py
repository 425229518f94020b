"""The one list of checks. The search for reinforcement, the verdict, the JSON and the sheet all go through it."""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from pierlib.checks import (
    axial,
    combinations,
    detailing,
    displacement,
    longitudinal_force,
    pads,
    stability,
    steel_limits,
    uplift,
)
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service import cracking, stress_limits
from pierlib.checks.shear import verdict as shear
from pierlib.checks.transverse import verdict as transverse


class Stage(Enum):
    """The stage at which the search for reinforcement takes a check into account."""

    DISPLACEMENT = auto()  # More reinforcement may do harm here, so the whole range of amounts is scanned first.
    BENDING = auto()  # The other checks of bending and stability come next.
    PROVIDED = auto()  # The rest are checked once the reinforcement for bending is known.


class CheckDefinition(NamedTuple):
    """One entry in the list of checks."""

    verify: Callable[[Reinforced], Iterable[Finding]]  # It returns no finding where the check does not apply.
    stage: Stage
    depends_on_tilt: bool = True  # If it does not, the search for the foundation's permissible tilt skips it.
    notes: Callable[[Reinforced], Iterable[str]] | None = None  # What to tell the engineer beside the findings.


# If several checks rule out every amount of reinforcement, the result names the first of them.
CHECKS = (
    CheckDefinition(axial.verify, Stage.BENDING, depends_on_tilt=False),
    CheckDefinition(stability.verify, Stage.BENDING),
    CheckDefinition(longitudinal_force.verify, Stage.BENDING),
    CheckDefinition(displacement.verify, Stage.DISPLACEMENT),
    CheckDefinition(steel_limits.verify, Stage.BENDING, depends_on_tilt=False),
    CheckDefinition(combinations.verify, Stage.BENDING),
    CheckDefinition(transverse.verify, Stage.PROVIDED),
    CheckDefinition(shear.verify, Stage.PROVIDED),
    CheckDefinition(detailing.verify, Stage.PROVIDED, notes=detailing.notes),
    CheckDefinition(cracking.verify, Stage.PROVIDED, notes=cracking.notes),
    CheckDefinition(stress_limits.verify, Stage.PROVIDED),
    CheckDefinition(pads.verify, Stage.PROVIDED),
    CheckDefinition(uplift.verify, Stage.PROVIDED, depends_on_tilt=False),
)


def verify_all(reinforced: Reinforced) -> tuple[list[Finding], list[str]]:
    """Run every check on a reinforced pier, for the verdict on whether it is safe.

    Return the findings (each a demand and its resistance) in the order of `CHECKS`, and each note to the engineer once.
    One check may give several findings of the same name, such as one for each height.
    """
    findings: list[Finding] = []
    notes: list[str] = []
    for check in CHECKS:
        for finding in check.verify(reinforced):
            findings.append(finding)
            notes += finding.notes
        if check.notes:
            notes += check.notes(reinforced)
    return findings, list(dict.fromkeys(notes))


def worst_of_each(findings: Iterable[Finding]) -> list[Finding]:
    """Return the finding with the highest utilisation for each check's name, since results have one line a check."""
    worst: dict[str, Finding] = {}
    for finding in findings:
        if finding.name not in worst or finding.utilisation > worst[finding.name].utilisation:
            worst[finding.name] = finding
    return list(worst.values())
