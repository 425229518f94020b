"""The one list of checks. The search for steel, the verdict, the JSON and the sheet all walk it."""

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
    """When the search for steel meets a check."""

    DISPLACEMENT = auto()  # more steel may do harm, so the whole range is scanned first
    BENDING = auto()  # the rest of bending and stability, by the general method
    PROVIDED = auto()  # whatever is checked once that steel is known


class Check(NamedTuple):
    """`rate` returns no finding where the check does not apply."""

    verify: Callable[[Reinforced], Iterable[Finding]]
    stage: Stage
    heeds_tilt: bool = True  # else the search for the permissible tilt passes it over


# Where several fail for want of any answer, the first is named.
CHECKS = (
    Check(axial.verify, Stage.BENDING, heeds_tilt=False),
    Check(stability.verify, Stage.BENDING),
    Check(longitudinal_force.verify, Stage.BENDING),
    Check(displacement.verify, Stage.DISPLACEMENT),
    Check(steel_limits.verify, Stage.BENDING, heeds_tilt=False),
    Check(combinations.verify, Stage.BENDING),
    Check(transverse.verify, Stage.PROVIDED),
    Check(shear.verify, Stage.PROVIDED),
    Check(detailing.verify, Stage.PROVIDED),
    Check(cracking.verify, Stage.PROVIDED),
    Check(stress_limits.verify, Stage.PROVIDED),
    Check(pads.verify, Stage.PROVIDED),
    Check(uplift.verify, Stage.PROVIDED, heeds_tilt=False),
)


def findings(pier: Reinforced) -> list[Finding]:
    """Of every check, in the list's order. A name may occur more than once."""
    return [finding for check in CHECKS for finding in check.verify(pier)]


def worst_of_each(found: Iterable[Finding]) -> list[Finding]:
    worst: dict[str, Finding] = {}
    for finding in found:
        if finding.name not in worst or finding.utilisation > worst[finding.name].utilisation:
            worst[finding.name] = finding
    return list(worst.values())
