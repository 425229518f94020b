"""Every check of a pier with a given amount of steel."""

from dataclasses import dataclass
from typing import Self

from pierlib.checks.catalogue import findings, worst_of_each
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.verdict import notes_on_combinations
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import finite
from pierlib.sizing.notes import failing, pier_notes, sliding_notes
from pierlib.sizing.results import Rating


@dataclass(frozen=True)
class Verdict:
    """`findings` holds the worst of each name, in the order of the list of checks."""

    reinforced: Reinforced
    findings: list[Finding]
    notes: list[str]

    @classmethod
    def of(cls, pier: Pier, steel: Steel, longitudinal: Steel | None, keeps_working: bool = False) -> Self:
        reinforced = Reinforced(pier, steel, keeps_working=keeps_working).knowing(longitudinal)
        every = findings(reinforced)
        worst = worst_of_each(every)
        unmet = sorted((found for found in worst if not found.passes), key=lambda found: -found.utilisation)
        notes = [f"unsafe: {failing(found)}" for found in unmet]
        notes += [*pier_notes(pier), *notes_on_combinations(reinforced), *sliding_notes(reinforced)]
        notes += dict.fromkeys(note for found in every for note in found.notes)
        return cls(reinforced, worst, notes)

    @property
    def safe(self) -> bool:
        return all(found.passes for found in self.findings)

    @property
    def worst(self) -> Finding:
        return max(self.findings, key=lambda found: found.utilisation)

    @property
    def ratings(self) -> list[Rating]:
        return [rating_of(found) for found in self.findings]


def rating_of(found: Finding) -> Rating:
    """A finding as the results give it."""
    return Rating(
        name=found.name,
        clause=found.clause,
        demand=finite(found.demand),
        resistance=finite(found.resistance),
        unit=found.unit,
        utilisation=finite(min(found.utilisation, 1.0) if found.passes else found.utilisation),
    )
