"""The result of one check."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pierlib.checks.working import Block
from pierlib.pier.safety_criterion import utilisation

PASS_LIMIT = 1 + 1e-9  # on a utilisation; the minimum reinforcement meets its own limit exactly, but for rounding


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A demand and the resistance to it, in one unit. If a check returns several of one name, the worst counts."""

    name: str  # The check's key in the results.
    title: str  # The check's name in words, for the sheet and the notes.
    clause: str
    demand: float
    resistance: float  # It is zero or NaN where there is no resistance.
    unit: str
    failing: str  # What it means if the check fails, such as "the pier cannot …".
    remedy: str = "Enlarge the section"  # What to change if no amount of reinforcement passes.
    steel_helps: bool = True  # Whether more vertical reinforcement could make the check pass.
    governs: str | None = None  # A more exact cause than the name, for the results' `governs`.
    method: str | None = None  # "general" or "transverse" for an analysis; None for a rule of the code.
    scenario: str | None = None  # The scenario or the combination that decides.
    notes: Sequence[str] = ()
    working: Sequence[Block] = ()

    @property
    def utilisation(self) -> float:
        """The demand over the resistance. It is infinite if an analysis gave no demand, so that the check fails."""
        return math.inf if math.isnan(self.demand) else utilisation(self.demand, self.resistance)

    @property
    def passes(self) -> bool:
        """Whether the check is met: the demand is no more than the resistance.

        A tiny excess is allowed, so that rounding cannot fail a pier that has exactly the minimum reinforcement.
        """
        return self.utilisation <= PASS_LIMIT

    @property
    def cause(self) -> str:
        """The word by which the results tell the engineer what decides the design (`governs`), if this check does.

        It is the check's name, unless the check knows a more exact cause, such as "sliding".
        """
        return self.governs or self.name
