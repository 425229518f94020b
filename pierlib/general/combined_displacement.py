"""Whether a pier under a combination's loads takes the deck's displacement, or its bearing slides first.

The analysis is in three dimensions. Its scenarios and axial loads are those of `imposed_displacement`.
The horizontal loads and the displacements always carry γRd·γO (EN 1992-2 5.7). Units are m and kN.
"""

from itertools import product

import numpy as np

from pierlib.general.analysis import DESIGN, FACTORED, Load
from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.biaxial.stages import PUSHING
from pierlib.general.combinations import (
    Imperfection,
    LoadCombination,
    Movement,
    imperfections_across,
    imperfections_along,
    movements,
)
from pierlib.general.imposed_displacement import QUICK_MARGIN, Result, by_scenario, heaviest_place, over_the_loads
from pierlib.general.states import Analysis
from pierlib.pier.safety_criterion import utilisation
from pierlib.status import OK

_NEAR = 0.9  # a utilisation over this may decide, so a quick trial makes the analyses that could raise it


def pushed_to_failure(
    analysis: Analysis,
    load: Load,
    movement: Movement,
    imperfection: Imperfection,
    orientation: Orientation,
    enough: float = np.inf,
) -> Result:
    """One push, on a bearing that does not slide. It stops at `enough` times the displacement or the sliding force."""
    push = analysis.prepare(load, movement, imperfection, orientation)
    plan, sliding_force = push.plan, push.plan.sliding_force
    # Once the bearing has slid, the deck's displacement at failure grows in proportion to the sudden part alone.
    origin = (
        push.by_force + imperfection.tilted + (push.long_term.u if push.long_term and push.long_term.slides else 0.0)
    )
    needed = plan.held_at + plan.push - origin
    plan = plan._replace(
        push=plan.push + (enough - 1) * max(needed, 1e-6),
        sliding_force=enough * sliding_force if enough < np.inf else np.inf,
        watched_force=_NEAR * sliding_force if enough < np.inf else -np.inf,
    )
    state = analysis.pushed(load, movement, imperfection, orientation, push._replace(plan=plan))

    u_needed = movement.long_term + movement.short_term
    asked = load.top, u_needed / analysis.pier.resistance_factor, u_needed, sliding_force
    if state.status != OK:
        return Result(
            state.status, *asked, np.nan, np.nan, np.nan, 0, np.nan, state.beyond, np.inf, np.inf, state=state
        )
    displacement = sliding = np.inf
    if state.outcome.stage >= PUSHING and state.outcome.end.points:
        displacement = utilisation(needed, state.outcome.end.largest_progress + plan.crept - origin)
        sliding = utilisation(sliding_force, state.outcome.largest_force)
    u_uls = u_needed / displacement if displacement else max(state.u - origin, 0.0)
    failure = state.failure_mode, state.failure_level
    largest = state.outcome.largest_force if sliding < np.inf else min(state.force, 0.0)
    return Result(OK, *asked, u_uls, state.force, largest, *failure, state.beyond, displacement, sliding, state=state)


def _worse_in_each_way(one: Result, other: Result) -> Result:
    """The imperfection may lie in any direction, so the displacement and the force each take their worse case."""
    if one.status != OK or other.status != OK:
        return one if one.status != OK else other
    by_displacement = max(one, other, key=lambda result: result.displacement)
    by_force = max(one, other, key=lambda result: result.sliding)
    decisive = by_force if by_force.sliding < by_displacement.displacement else by_displacement
    return decisive._replace(
        u_uls=by_displacement.u_uls,
        displacement=by_displacement.displacement,
        H_max=by_force.H_max,
        sliding=by_force.sliding,
    )


class _Scenarios:
    """Those of one combination, for one orientation and one sense of the foundation's tilt."""

    def __init__(
        self,
        analysis: Analysis,
        combination: LoadCombination,
        imperfections: list[Imperfection],
        orientation: Orientation,
        is_quick: bool,
    ) -> None:
        self.analysis, self.combination, self.imperfections = analysis, combination, imperfections
        self.orientation, self.is_quick = orientation, is_quick
        self.movements = movements(analysis.model, combination, is_raised=True)

    def _result(self, place: float, movement: Movement) -> Result:
        """The imperfection along the deck comes last, and a quick trial may pass over it.

        It only lowers the bearing's force. That matters if the bearing must slide, or is a spring, or brings a force.
        """
        pier = self.analysis.pier
        may_pass_over = self.is_quick and pier.bearing != "elastomeric" and not any(movement.horizontal.along)
        load, enough = self.combination.load(pier, place), QUICK_MARGIN if self.is_quick else np.inf
        found = None
        for imperfection in self.imperfections:
            if found and may_pass_over and imperfection.along and found.displacement < _NEAR:
                break
            result = pushed_to_failure(self.analysis, load, movement, imperfection, self.orientation, enough)
            found = _worse_in_each_way(found, result) if found else result
        assert found is not None
        return found

    def under(self, places: list[float]) -> dict[float, list[Result]]:
        """A and B under each of these loads. They are the same if nothing is slow."""
        found = {place: [self._result(place, movement) for movement in self.movements.values()] for place in places}
        return {place: [results[0], results[-1]] for place, results in found.items()}

    def again(self, scenarios: dict[str, Result]) -> dict[str, Result]:
        """Some scenarios of the analysis in one plane, each under the same axial load."""
        found = {}
        for name, in_plane in scenarios.items():
            movement = self.movements.get(name[0], self.movements["A"])._replace(is_stepwise=name == "B_stepwise")
            found[name] = self._result(in_plane.place, movement)
        return found

    def results(self) -> dict[str, Result]:
        found = over_the_loads(self.under, heaviest_place(self.analysis.pier), self.is_quick)
        results = by_scenario(found)
        # Under a force that sliding holds steady, the pier creeps by more than the age-adjusted modulus says.
        sliding = [place for place in (DESIGN, FACTORED) if place in found and found[place][1].displacement >= 1]
        is_ample = self.is_quick and all(found[place][1].sliding < _NEAR for place in sliding)
        if sliding and "B" in self.movements and self.analysis.pier.bearing == "sliding" and not is_ample:
            results["B_stepwise"] = self._result(sliding[-1], self.movements["B"]._replace(is_stepwise=True))
        return results


def combined_scenarios(
    analysis: Analysis, combination: LoadCombination, is_quick: bool, only: dict[str, Result] | None = None
) -> dict[str, Result]:
    """Every scenario, each at its worst. There are none if the deck imposes nothing, or if the moment is given.

    Tension stiffening harms under a displacement and helps against a force. So the pier is tried with all of it,
    and with what the horizontal loads leave of it.
    A quick trial stops each push once it has some reserve, and then returns an upper bound on the utilisation.
    `only` holds the scenarios of the analysis in one plane that are to be tried, if the others need not be.
    """
    model, pier = analysis.model, analysis.pier
    *_, movement = movements(model, combination).values()
    imperfections = imperfections_along(pier, model.tilt)
    if combination.given_moment is not None or not (
        movement.long_term or movement.short_term or imperfections[-1].tilted
    ):
        return {}
    if analysis.sways_across:
        imperfections = [*imperfections_across(pier, model.tilt, combination.horizontal), imperfections[0]]
    worst: dict[str, Result] = {}
    analyses = dict.fromkeys((analysis, analysis.weakened_by(combination.horizontal)))
    tilts = dict.fromkeys(imperfection.tilted for imperfection in imperfections)
    for each, tilted, orientation in product(analyses, tilts, analysis.orientations):
        alike = [imperfection for imperfection in imperfections if imperfection.tilted == tilted]
        scenarios = _Scenarios(each, combination, alike, orientation, is_quick)
        for name, result in (scenarios.results() if only is None else scenarios.again(only)).items():
            if name not in worst or result.utilisation > worst[name].utilisation:
                worst[name] = result
    return worst
