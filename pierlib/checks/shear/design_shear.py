"""A pier's design shear along the deck and across it, each with the rules for its resistance. Units are m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import forces
from pierlib.checks.shear.aashto import AashtoShear
from pierlib.checks.shear.en1992 import En1992Shear
from pierlib.checks.shear.forces import ShearCase
from pierlib.checks.shear.web import web_of
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel


def shear_rules_for(pier: Pier, steel: Steel, is_across: bool, axial_load: np.ndarray) -> En1992Shear | AashtoShear:
    """Return the rules that give a pier's shear resistance across the deck or along it: ATC-32 or EN 1992-1-1 6.2.

    Both codes' rules offer the same methods, so the check of shear and the design of links work with either.
    The pier's `transverse_code` chooses the code for both directions. `steel` is the vertical reinforcement.
    `axial_load` is in kN, with a row for each load case and a column for each relative height of `LEVELS`.
    """
    web = web_of(pier, is_across)
    if pier.transverse_code == "aashto_1994":
        return AashtoShear(pier, web, axial_load)
    return En1992Shear(pier, steel, web, axial_load)


class DesignShear(NamedTuple):
    """A pier's design shear along the deck or across it, in every load case, with the rules for its resistance."""

    is_across: bool
    cases: tuple[ShearCase, ...]
    rules: En1992Shear | AashtoShear
    VEd: np.ndarray  # It is in kN, with a row for each load case and a column for each relative height of `LEVELS`.
    chord_slope: float  # How much the lever arm z grows per metre of height. It is zero unless the pier widens upward.
    perpendicular_shear: np.ndarray | None  # The shear at right angles that the same hoops carry; VEd includes it.

    def required_reinforcement(self, margin: float) -> np.ndarray:
        """Return the horizontal reinforcement in cm²/m that this shear requires at each height, in the worst load case.

        The horizontal bars are sized from it. The shear is first multiplied by `margin`, to give them a reserve.
        A load case whose analysis did not converge requires nothing here, since the check of shear fails for it.
        """
        return np.asarray(self.rules.required_reinforcement(np.nan_to_num(margin * self.VEd)).max(axis=0))


def _design_shear(
    reinforced: Reinforced, is_across: bool, cases: tuple[ShearCase, ...], perpendicular_shear: np.ndarray | None = None
) -> DesignShear:
    """Return the design shear VEd in kN of these load cases in one direction, with the rules for its resistance.

    VEd adds the shear of the horizontal loads, that of the axial load on the sloping pier, and that of inclined chords.
    The chords are the tension and the compression zone, which are inclined in a tapered pier (EN 1992-1-1 6.2.1(2)).
    Chords that diverge toward the top add to the shear. Those that converge would carry some of it, but get no credit.
    `perpendicular_shear`, in kN at each height, is added as a vector, since a round section's hoops carry both.
    """
    axial_load = np.array([case.axial_load for case in cases])
    rules = shear_rules_for(reinforced.pier, reinforced.steel, is_across, axial_load)
    lever_arm = rules.web.lever_arm
    chord_slope = max(lever_arm[-1] - lever_arm[0], 0.0) / reinforced.pier.height_m
    VEd = np.array([case.first_order + case.second_order + chord_slope * case.moment / lever_arm for case in cases])
    if perpendicular_shear is not None:
        VEd = np.hypot(VEd, perpendicular_shear)
    return DesignShear(is_across, cases, rules, VEd, chord_slope, perpendicular_shear)


@cached_on_object
def design_shears(reinforced: Reinforced) -> tuple[DesignShear, ...]:
    """Return the pier's design shear in kN along the deck, and then across it, in every load case and at each height.

    The horizontal bars are sized for these shears and verified against them. A direction with no load case is left out.
    The hoops of a round section carry both shears, so the largest shear along the deck is combined with that across it.
    """
    shears = []
    if cases_along := tuple(forces.along_the_deck(reinforced)):
        shears.append(_design_shear(reinforced, False, cases_along))
    if cases_across := tuple(forces.across_the_deck(reinforced)):
        largest_along = shears[0].VEd.max(axis=0) if cases_along and reinforced.pier.diameter_m else None
        shears.append(_design_shear(reinforced, True, cases_across, largest_along))
    return tuple(shears)
