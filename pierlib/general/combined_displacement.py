"""Whether a pier under a combination's loads takes the deck's displacement, or its bearing slides first.

The analysis is in three dimensions. Its scenarios and axial loads are those of `imposed_displacement`.
The horizontal loads and the displacements are always amplified by γRd·γO (EN 1992-2 5.7). Units are m and kN.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from pierlib.general import shortcuts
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
from pierlib.general.imposed_displacement import (
    ResultsByLoad,
    ScenarioResult,
    by_scenario,
    heaviest_place,
    over_the_loads,
    where_B_must_slide,
)
from pierlib.general.pier_model import AxialLoad
from pierlib.general.states import Analysis
from pierlib.pier.safety_criterion import utilisation
from pierlib.status import OK


def pushed_to_failure(
    analysis: Analysis,
    load: AxialLoad,
    movement: Movement,
    imperfection: Imperfection,
    orientation: Orientation,
    stops_early: bool = False,
) -> ScenarioResult:
    """Return the result of pushing a pier's top to failure in three dimensions, under the movement's horizontal loads.

    A pier is safe if it withstands the deck's displacement, or if its bearing slides first. Each way has a utilisation:
    the displacement demanded over that at failure, and the force that slides the bearing over the largest one resisted.
    The bearing is not allowed to slide in the short-term push, so that one push gives both.
    A push that `stops_early` saves time: it ends once either is met with a margin, and gives upper bounds on both.
    """
    push = analysis.plan_push(load, movement, imperfection, orientation)
    plan, sliding_force = push.plan, push.plan.sliding_force
    # Demand and resistance are both measured from `origin`: the part of the top's displacement that does not grow with
    # the deck's movement. That is the deflection under loads along the deck, the way back from a foundation's tilt,
    # and the long-term displacement if the bearing's sliding has ended it.
    u_at_sliding = push.long_term.u if push.long_term and push.long_term.slides else 0.0
    origin = push.by_force + imperfection.tilt_offset + u_at_sliding
    u_at_end = plan.held_at + plan.push  # where the short-term push starts, plus its length
    needed = u_at_end - origin
    # By default only failure ends the push, and every peak of the force (over `watched_force`) is located exactly.
    length, stop_force, watched_force = np.inf, np.inf, -np.inf
    if stops_early:
        length, stop_force, watched_force = shortcuts.quick_push_limits(plan.push, needed, sliding_force)
    plan = plan._replace(push=length, sliding_force=stop_force, watched_force=watched_force)
    state = analysis.follow_push(load, movement, imperfection, orientation, push._replace(plan=plan))

    u_needed, status, outcome = movement.long_term + movement.short_term, state.status, state.outcome
    u_design = u_needed / analysis.pier.resistance_factor  # for the results: without the global safety factor γRd·γO
    demanded = load.top, u_design, u_needed, sliding_force
    if status != OK:
        return ScenarioResult(
            status, *demanded, np.nan, np.nan, np.nan, 0, np.nan, state.further_path, np.inf, np.inf, state=state
        )
    displacement = sliding = np.inf  # the two utilisations, of a pier that fails before the push begins
    if outcome.stage >= PUSHING and outcome.end.points:
        u_at_failure = outcome.end.largest_progress + plan.u_creep  # the solver measures from the crept shape
        displacement = utilisation(needed, u_at_failure - origin)
        sliding = utilisation(sliding_force, outcome.largest_force)
    # The results give the deck's whole displacement at failure, so it is scaled to have the same utilisation.
    u_uls = u_needed / displacement if displacement else max(state.u - origin, 0.0)
    failure = state.failure_mode, state.failure_level
    H_max = outcome.largest_force if sliding < np.inf else min(state.force, 0.0)
    return ScenarioResult(
        OK, *demanded, u_uls, state.force, H_max, *failure, state.further_path, displacement, sliding, state=state
    )


def _envelope(one: ScenarioResult, other: ScenarioResult) -> ScenarioResult:
    """Return the envelope of two results of the same push to failure, for two directions of the geometric imperfection.

    The imperfection may lie in any direction, so the utilisations for displacement and for sliding each take their
    worse case. If either analysis gave no valid result, that one is returned.
    """
    if one.status != OK or other.status != OK:
        return one if one.status != OK else other
    by_displacement = max(one, other, key=lambda result: result.displacement)
    by_force = max(one, other, key=lambda result: result.sliding)
    # The pier is safe if it withstands the displacement, or if its bearing slides first. One is enough, so the lower of
    # the two utilisations decides, and its case gives the other fields, such as the mode of failure.
    decisive = by_force if by_force.sliding < by_displacement.displacement else by_displacement
    return decisive._replace(
        u_uls=by_displacement.u_uls,
        displacement=by_displacement.displacement,
        H_max=by_force.H_max,
        sliding=by_force.sliding,
    )


class _SpatialScenarios(NamedTuple):
    """The scenarios of one combination in three dimensions, for one orientation and one sense of the tilt."""

    analysis: Analysis
    combination: LoadCombination
    movements: dict[str, Movement]  # of scenario A, and of B if there is one; amplified by γRd·γO
    imperfections: list[Imperfection]  # the one along the deck comes last
    orientation: Orientation
    is_quick: bool

    def _result(self, place: float, movement: Movement) -> ScenarioResult:
        """Return the result of pushing the pier to failure under one movement of the deck and one axial load.

        The imperfection may lie in any direction, so the result is the envelope of one push for each direction.
        `place` chooses the combination's axial load: 0 is its lightest, 1 its heaviest, and 2 that times γRd·γO.
        A quick trial asks only whether the pier is safe, so it skips a direction that will not change that answer.
        """
        pier = self.analysis.pier
        load = self.combination.load(pier, place)
        is_elastomeric, has_loads_along = pier.bearing == "elastomeric", any(movement.horizontal.along)
        first, *others = self.imperfections
        worst = pushed_to_failure(self.analysis, load, movement, first, self.orientation, self.is_quick)
        for imperfection in others:
            # An imperfection along the deck only lowers the force at the top. That does not matter to a pier which
            # easily withstands the displacement, unless an elastomeric bearing deforms under that force, or loads act
            # along the deck.
            may_skip = self.is_quick and shortcuts.may_skip_imperfection_along(worst, is_elastomeric, has_loads_along)
            if imperfection.along and may_skip:
                break  # this one is the last: those across the deck come before it
            result = pushed_to_failure(self.analysis, load, movement, imperfection, self.orientation, self.is_quick)
            worst = _envelope(worst, result)
        return worst

    def under_loads(self, places: list[float]) -> ResultsByLoad:
        """Return the results of scenarios A and B under several axial loads, since any of those loads may be the worst.

        A is the deck's short-term displacement. B is its long-term one with creep, then the short-term one.
        Each place chooses a load: 0 is the combination's lightest, 1 its heaviest, and 2 that times γRd·γO.
        If the deck has no long-term displacement, B is the same as A.
        """
        by_load = {}
        for place in places:
            A = self._result(place, self.movements["A"])
            B = self._result(place, self.movements["B"]) if "B" in self.movements else A
            by_load[place] = [A, B]
        return by_load

    def repeated(self, in_plane: dict[str, ScenarioResult]) -> dict[str, ScenarioResult]:
        """Return the results in three dimensions of the cases `in_plane`, which were analysed in the plane of the deck.

        For a pier that is stocky across the deck, the caller saves time by passing only the cases near to failure.
        Each keeps its name and its axial load. The name's first letter gives the scenario:
        A (short-term displacement) or B (long-term displacement with creep, then short-term).
        """
        results = {}
        for name, result in in_plane.items():
            movement = self.movements.get(name[0], self.movements["A"])  # with no long-term displacement, B is as A
            is_stepwise = name == "B_stepwise"  # this case follows creep in steps of time, and not in one step
            place_of_load = result.place  # on the scale from the lightest axial load to the heaviest
            results[name] = self._result(place_of_load, movement._replace(is_stepwise=is_stepwise))
        return results

    def results(self) -> dict[str, ScenarioResult]:
        """Return the named results that show if the pier withstands the deck's displacement or its bearing slides.

        Scenarios A (short-term displacement) and B (long-term with creep, then short-term) are tried over the range of
        axial load. If the pier survives B only by sliding, B is repeated in steps of time, as "B_stepwise".
        That is because a pier creeps more than the age-adjusted modulus says, under a force that sliding holds steady.
        A quick trial, which asks only whether the pier is safe, skips that repeat if the bearing slides with a margin.
        """
        pier = self.analysis.pier
        # A place names an axial load: 0 is the lightest, 1 the design load, and 2 that times the safety factor γRd·γO.
        by_load = over_the_loads(self.under_loads, heaviest_place(pier), self.is_quick)
        results, must_slide = by_scenario(by_load), where_B_must_slide(by_load)
        if self.is_quick and shortcuts.may_skip_stepwise_in_three_dimensions(must_slide.values()):
            return results
        if must_slide and "B" in self.movements and pier.bearing == "sliding":
            place = max(must_slide)  # the keys are places, so this is the heaviest load under which it must slide
            results["B_stepwise"] = self._result(place, self.movements["B"]._replace(is_stepwise=True))
        return results


def combined_scenarios(
    analysis: Analysis, combination: LoadCombination, is_quick: bool, only: dict[str, ScenarioResult] | None = None
) -> dict[str, ScenarioResult]:
    """Return the results in three dimensions of the deck's displacement under a combination's loads, by scenario.

    They show whether the pier withstands the displacement, or its bearing slides first.
    A scenario is A (short-term displacement) or B (long-term with creep, then short-term) under one axial load.
    Each has its worst result over the imperfections, the senses of the foundation's tilt, the section's mirror images
    and the foundation's springs.
    `is_quick` saves time: each push stops once the pier has some reserve, and gives an upper bound on the utilisation.
    `only` holds the scenarios of the analysis in one plane that are to be tried, if the others need not be.
    """
    model, pier = analysis.model, analysis.pier
    amplified = movements(model, combination, is_amplified=True)  # displacements and horizontal loads, times γRd·γO
    # The first has the foundation's tilt with the push. A second, if any, has it against the push, which moves the top
    # by `tilt_offset`. The deck must bring the top back, so that bends the pier even if the deck does not move.
    imperfections = imperfections_along(pier, model.tilt)
    deck_moves = any(movement.long_term or movement.short_term for movement in amplified.values())
    if combination.given_moment is not None or not (deck_moves or imperfections[-1].tilt_offset):
        return {}  # the user's moment along the deck replaces the displacement, or nothing is imposed
    if analysis.sways_across:  # False if a simplified method covers the second order across the deck
        # The imperfection is then tried across the deck too, and the tilt against the push only in those cases.
        imperfections = [*imperfections_across(pier, model.tilt, combination.horizontal), imperfections[0]]
    worst: dict[str, ScenarioResult] = {}
    # Tension stiffening harms a pier under a displacement, and helps it against a force.
    # So the pier is tried with all of it, and with what the horizontal loads leave of it.
    analyses = dict.fromkeys((analysis, analysis.weakened_by(combination.horizontal)))
    tilt_offsets = dict.fromkeys(imperfection.tilt_offset for imperfection in imperfections)
    for variant, tilt_offset, orientation in product(analyses, tilt_offsets, analysis.orientations):
        with_this_tilt = [imperfection for imperfection in imperfections if imperfection.tilt_offset == tilt_offset]
        scenarios = _SpatialScenarios(variant, combination, amplified, with_this_tilt, orientation, is_quick)
        for name, result in (scenarios.results() if only is None else scenarios.repeated(only)).items():
            if name not in worst or result.utilisation > worst[name].utilisation:
                worst[name] = result
    return worst
