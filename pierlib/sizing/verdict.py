"""Every check of a pier with a given amount of reinforcement."""

from dataclasses import dataclass
from typing import Self

from pierlib.checks.catalogue import verify_all, worst_of_each
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.verdict import notes_on_combinations
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import finite
from pierlib.sizing.notes import failure_in_words, pier_notes, sliding_notes
from pierlib.sizing.results import Rating


@dataclass(frozen=True)
class Verdict:
    """The outcome of every check. `findings` holds the worst of each name, in the order of the list of checks."""

    reinforced: Reinforced
    findings: list[Finding]
    notes: list[str]

    @classmethod
    def of(cls, pier: Pier, steel: Steel, steel_for_bending: Steel | None, keeps_working: bool = False) -> Self:
        """Return the verdict of every check, made in full, on a pier with this vertical reinforcement.

        Its notes start with the failures, the worst first. `keeps_working` records the steps, for a calculation sheet.
        `steel_for_bending` is the reinforcement that bending along the deck alone requires.
        Only a simplified method across the deck uses it, to cap the moment that the deck's displacement causes.
        """
        reinforced = Reinforced(pier, steel, steel_for_bending=steel_for_bending, keeps_working=keeps_working)
        findings, notes_of_checks = verify_all(reinforced)
        worst = worst_of_each(findings)
        failures = sorted((finding for finding in worst if not finding.passes), key=lambda each: -each.utilisation)
        notes = [f"unsafe: {failure_in_words(finding)}" for finding in failures]
        notes += [*pier_notes(pier), *notes_on_combinations(reinforced), *sliding_notes(reinforced), *notes_of_checks]
        return cls(reinforced, worst, notes)

    @property
    def safe(self) -> bool:
        """Whether the pier passes every check."""
        return all(finding.passes for finding in self.findings)

    @property
    def worst(self) -> Finding:
        """The finding with the highest utilisation, which governs the verdict."""
        return max(self.findings, key=lambda finding: finding.utilisation)

    @property
    def ratings(self) -> list[Rating]:
        """The findings in the form that users get, under `checks` in the results."""
        return [rating_of(finding) for finding in self.findings]


def reported_utilisation(finding: Finding) -> float | None:
    """Return a finding's utilisation as the results give it: None if it is infinite, since JSON has no such number.

    A finding that passes may be over 1 by a rounding error. It is then given as 1, so that it does not look unsafe.
    """
    return finite(min(finding.utilisation, 1.0) if finding.passes else finding.utilisation)


def rating_of(finding: Finding) -> Rating:
    """Return a check's result as users get it, under `checks`: its clause, demand, resistance and utilisation.

    A value that is not finite becomes None, since the results are also written as JSON, which has no such number.
    """
    return Rating(
        name=finding.name,
        clause=finding.clause,
        demand=finite(finding.demand),
        resistance=finite(finding.resistance),
        unit=finding.unit,
        utilisation=reported_utilisation(finding),
    )
