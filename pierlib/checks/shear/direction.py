"""A pier's shear forces in each direction, set against its code's rules. Units are m and kN."""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import forces
from pierlib.checks.shear.aashto import AashtoShear
from pierlib.checks.shear.en1992 import En1992Shear
from pierlib.checks.shear.forces import Shear
from pierlib.checks.shear.web import web_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel


def rules_of(pier: Pier, steel: Steel, is_across: bool, axial: np.ndarray) -> En1992Shear | AashtoShear:
    code = AashtoShear if pier.transverse_code == "aashto_1994" else En1992Shear
    return code(pier, steel, web_of(pier, is_across), axial)


class Direction:
    """Arrays are over (cases, LEVELS). `beside` is a shear at right angles that the same hoops carry."""

    def __init__(
        self, reinforced: Reinforced, is_across: bool, cases: list[Shear], beside: np.ndarray | None = None
    ) -> None:
        self.is_across, self.cases, self.beside = is_across, cases, beside
        axial, first_order, second_order, moment = np.array([case[2:] for case in cases]).swapaxes(0, 1)
        self.rules = rules_of(reinforced.pier, reinforced.steel, is_across, axial)
        web = self.rules.web
        # Chords that open toward the top add to the shear. Those that close in carry a part, which is not counted.
        self.flare = max(web.lever_arm[-1] - web.lever_arm[0], 0.0) / reinforced.pier.height_m
        self.shear = first_order + second_order + self.flare * moment / web.lever_arm
        if beside is not None:
            self.shear = np.hypot(self.shear, beside)

    def needed(self, margin: float) -> np.ndarray:
        """The horizontal steel at each level, in cm²/m, for the forces times a margin."""
        return np.asarray(self.rules.needed(np.nan_to_num(margin * self.shear)).max(axis=0))


@cached_on_object
def directions(reinforced: Reinforced) -> list[Direction]:
    """Along the deck, and across it if there are transverse loads."""
    found = []
    if along := list(forces.along_the_deck(reinforced)):
        found.append(Direction(reinforced, False, along))
    if across := list(forces.across_the_deck(reinforced)):
        beside = found[0].shear.max(axis=0) if found and reinforced.pier.diameter_m else None
        found.append(Direction(reinforced, True, across, beside))
    return found
