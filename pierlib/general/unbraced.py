"""A pier as an unbraced cantilever under a combination's loads, in three dimensions (EN 1992-1-1 5.8.6).

Friction may push a pier, but it is not trusted to hold the pier up. So the top is free, with three exceptions along the
deck: the deck holds the top (`held_by_deck`), the user relies on some friction, or the base's moment is given.
Creep is by the effective creep ratio φef (5.8.4). The concrete has only the tension stiffening that the loads leave.
Units are m, kN and rad.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.biaxial.stages import LOADING, HorizontalLoads, Plan
from pierlib.general.combinations import (
    Imperfection,
    LoadCombination,
    effective_creep,
    imperfections_across,
    initial_slope,
    movements,
)
from pierlib.general.pier_model import AMPLIFIED, DESIGN, PERMANENT, AxialLoad
from pierlib.general.states import FREE_TOP, HELD_TOP, Analysis, PierState
from pierlib.pier.actions import load_amplification
from pierlib.pier.safety_criterion import utilisation
from pierlib.section.resistance import section_laws

_JUST_FAILS = 1.002  # the lowest utilisation that is given to a pier which does not meet a demand


class UnbracedResult(NamedTuple):
    """The result of one analysis of a pier as an unbraced cantilever. `state` is where that analysis ended."""

    utilisation: float
    load: AxialLoad
    effective_creep: float
    state: PierState
    node: int = 0  # of the worst section, in the check on the design stress-strain laws


class _UnbracedCase(NamedTuple):
    """An unbraced pier under one axial load, with one imperfection and in one orientation."""

    analysis: Analysis
    combination: LoadCombination
    load: AxialLoad
    factor: float  # on the horizontal loads
    creep: float  # φef
    imperfection: Imperfection
    orientation: Orientation

    def follow(self, plan: Plan) -> PierState:
        """Return the pier's deflected shape and section forces under this case's loads, in second order and with creep.

        `plan` says how the top is supported, and how far the loads rise. If the pier fails, its last state is returned.
        A given base moment along the deck already includes the force along the deck, so that force is then left out.
        """
        horizontal = self.combination.horizontal.times(self.factor)
        if self.combination.given_moment is not None:
            horizontal = horizontal._replace(force_along=0.0)
        return self.analysis.follow(self.load, horizontal, self.imperfection, self.orientation, plan, self.creep)

    @property
    def plans(self) -> list[Plan]:
        """Return the ways in which the pier's top may be supported along the deck. The pier must pass in one of them.

        The top is normally free, since friction is not trusted to hold a pier up.
        A plan with an infinite `push` moves the top on until the plan's moment or force is reached, or the pier fails.
        """
        pier, given = self.analysis.pier, self.combination.given_moment
        if given is not None:  # the user's base moment replaces the deck's action; `factor` is γRd·γO or 1
            return [HELD_TOP._replace(push=np.inf, base_moment=self.factor * given)]
        if self.combination.horizontal.force_along:  # the pier must carry this force with no help from the deck
            return [FREE_TOP]
        if pier.held_by_deck:
            # The deck may hold the top out of place, and so bend the pier, by as much again as its imperfection θi·L.
            # A squat pier cannot bend so far, but needs no holding, so a free top is tried too.
            return [HELD_TOP._replace(held_at=self.imperfection.along * pier.height_m), FREE_TOP]
        if pier.relieving_friction:
            # The user relies on some friction, so the top sways until that is enough to hold it back (a force under 0).
            # The solver must not step over a peak of the force that reaches this value, so it watches for those.
            holding_force = -pier.relieving_friction * max(self.load.top, 0.0)
            return [HELD_TOP._replace(push=np.inf, sliding_force=holding_force, watched_force=holding_force)]
        return [FREE_TOP]

    def final_state(self) -> PierState:
        """Return the pier's deflected shape and section forces (kN, kNm) with this case's loads at their given value.

        The checks of shear and of the sections, and the foundation's loads, take their second-order forces from it.
        `plans` lists the ways in which the top may be supported. The pier needs to carry the loads in only one of them.
        There are two only if the deck holds the pier. The deck then first holds the top a little out of plumb.
        A very stiff pier may fail under that offset, but is also stable with a free top, so a free top is tried next.
        If every way fails, the result is the last state that the first way reached.
        """
        states = []
        for plan in self.plans:
            states.append(self.follow(plan))
            if states[-1].is_reached:
                return states[-1]
        return states[0]

    def _raise_loads(self, plan: Plan, stop_factor: float) -> tuple[float, PierState]:
        """Raise the loads on the unbraced pier to find its reserve, and return its utilisation and its last state.

        The utilisation is 1 over the factor by which the horizontal loads can rise, up to `stop_factor`.
        With no horizontal loads, the imperfection rises instead, as it is then what bends the pier.
        `plan` says how the top is supported.
        It may also move the top along the deck (`push`), and the pier must survive that too: either until the base has
        a moment that the user gave, or until the friction that the user relies on can hold the top.
        """
        if any(self.combination.horizontal):
            state = self.follow(plan._replace(push=0.0, load_factor=stop_factor))
            # A pier that fails under its axial load alone carries no horizontal load at all.
            carries_axial_load = state.is_reached or state.outcome.stage == LOADING
            highest = utilisation(1.0, state.factor) if carries_axial_load else np.inf
        else:
            state = self.follow(plan._replace(push=0.0, imperfection_factor=stop_factor))
            highest = utilisation(1.0, state.factor)
        if plan.push and highest <= 1:
            state = self.follow(plan)
            has_given_moment = plan.base_moment < np.inf
            if has_given_moment and state.is_reached:  # the worst section's M/Mu under that moment counts too
                highest = max(highest, state.outcome.end.utilisation)
            elif has_given_moment:  # the pier failed first: the given moment over that reached, but always over 1
                highest = max(highest, max(utilisation(plan.base_moment, state.moment[0]), _JUST_FAILS))
            elif not state.is_reached:  # the pier failed before the friction could hold it
                highest = np.inf
        return highest, state

    def _after_displacement(self) -> tuple[float, PierState] | None:
        """Return the utilisation and state if the pier cannot carry its force once the deck has moved; else None.

        A pier that holds the deck must still carry its force along the deck after the deck's short-term displacement.
        A pier on a sliding bearing does not hold the deck, and a given base moment replaces both the force and the
        displacement. So neither case is checked here.
        """
        # `factor` amplifies the horizontal loads by γRd·γO. Scenario A is the short-term displacement alone.
        model, force = self.analysis.model, self.factor * self.combination.horizontal.force_along
        imposed = movements(model, self.combination, is_amplified=True)["A"].short_term
        if not (force and imposed) or model.pier.bearing == "sliding" or self.combination.given_moment is not None:
            return None
        state = self.follow(FREE_TOP._replace(push=imposed))  # `force` acts first, and then the deck moves the top on
        added_by_deck = state.force  # negative if the deck must hold the pier back, since it resists less than `force`
        if state.is_reached and added_by_deck >= 0:
            return None
        resistance = force + added_by_deck
        return max(utilisation(force, resistance), _JUST_FAILS), state

    def result(self, stop_factor: float) -> UnbracedResult:
        """Return the utilisation and last state of the unbraced pier in this case, by raising its loads to failure.

        `plans` normally has one way to support the top. A pier that the deck holds has two: held, and free.
        The better one counts, because a pier that stands with a free top needs no holding.
        The loads rise by no more than `stop_factor`, which saves time where only the verdict is needed.
        """
        highest, state = min((self._raise_loads(plan, stop_factor) for plan in self.plans), key=lambda pair: pair[0])
        # A pier that passes must also carry any force along the deck after the deck has moved.
        if highest <= 1 and (failure := self._after_displacement()) is not None:
            highest, state = failure  # its utilisation is always over 1
        return UnbracedResult(highest, self.load, self.creep, state)


def _cases(
    analysis: Analysis, combination: LoadCombination, load: AxialLoad, design_load: AxialLoad, factor: float
) -> Iterator[_UnbracedCase]:
    """Yield the cases in which an unbraced pier must be verified under one axial load, each with its creep ratio.

    The imperfection lies along the deck and then across it, in one direction at a time (EN 1992-1-1 5.8.9(2)).
    Each is tried with every mirror image of the section and every foundation spring, since any may be the worst.
    The concrete keeps only the tension stiffening that repeated horizontal loads leave.
    `factor` multiplies the horizontal loads. `design_load` is `load` without γRd·γO, and sets the creep.
    """
    analysis = analysis.weakened_by(combination.horizontal)
    model, imperfections = analysis.model, [Imperfection(0.0, initial_slope(analysis.model))]
    if analysis.sways_across:  # otherwise a simplified method verifies the pier across the deck
        across = imperfections_across(model.pier, model.tilt, combination.horizontal)
        # The foundation's tilt is already in the slopes, along the deck and across it. A case with a `tilt_offset`
        # has the tilt against the deck's push instead, which belongs to the check of the deck's displacement.
        imperfections += [imperfection for imperfection in across if not imperfection.tilt_offset]
    for imperfection in imperfections:
        creep = effective_creep(
            model, design_load, combination.horizontal, combination.permanent_moment, bool(imperfection.across)
        )
        for orientation in analysis.orientations:
            yield _UnbracedCase(analysis, combination, load, factor, creep, imperfection, orientation)


def _worst(results: Iterable[UnbracedResult]) -> UnbracedResult:
    """Return the result with the highest utilisation. It decides, because the pier must pass in every case."""
    return max(results, key=lambda result: result.utilisation)


def under_amplified_loads(
    analysis: Analysis, combination: LoadCombination, stop_factor: float = np.inf
) -> UnbracedResult:
    """Return the worst result of a pier as an unbraced cantilever, with a combination's horizontal loads times γRd·γO.

    Friction is not trusted to hold a pier up, so the pier must carry loads such as wind without that help.
    The axial load is tried at its lightest, and at its heaviest times γRd·γO (EN 1992-2 5.7).
    The utilisation is found by raising the horizontal loads to failure, but by no more than `stop_factor`.
    """
    pier = analysis.pier
    ends = (combination.light, PERMANENT), (combination.heavy, AMPLIFIED)
    return _worst(
        case.result(stop_factor)
        for design_load, place in ends
        for case in _cases(analysis, combination, combination.load(pier, place), design_load, load_amplification(pier))
    )


def under_axial_load(analysis: Analysis, load: AxialLoad, is_across: bool, stop_factor: float) -> UnbracedResult:
    """Return the worst result of a pier as an unbraced cantilever under only an axial load and its imperfection.

    This shows whether the pier is stable without help from the bearing's friction.
    The imperfection lies across the deck if `is_across`, and else along it.
    The utilisation is 1 over the factor by which the imperfection can rise, up to `stop_factor`.
    The load itself does not rise: the caller asks only if the pier stands, and finds the buckling load by bisection.
    """
    # The creep ratio φef is always that of the design load. A trial load over that must not lessen the creep.
    design_load = analysis.model.load(DESIGN)
    axial_only = LoadCombination("", load, load, HorizontalLoads())
    cases = _cases(analysis, axial_only, load, design_load, 1.0)
    return _worst(case.result(stop_factor) for case in cases if bool(case.imperfection.across) == is_across)


def at_design_loads(analysis: Analysis, combination: LoadCombination, load: AxialLoad) -> list[UnbracedResult]:
    """Return the unbraced pier's deflected shapes and section forces under the design loads, without γRd·γO.

    The shear, the sections' design resistance and the foundation's loads need these second-order forces.
    There is one result for each imperfection, mirror image of the section and foundation spring.
    The loads are not raised to failure, so the utilisations are NaN.
    """
    cases = _cases(analysis, combination, load, load, 1.0)
    return [UnbracedResult(np.nan, load, case.creep, case.final_state()) for case in cases]


def on_design_laws(analysis: Analysis, combination: LoadCombination) -> UnbracedResult | None:
    """Return the result with the highest ratio of an unbraced pier's moment to its design resistance (EN 1992-1-1 6.1).

    The non-linear analysis takes stronger materials than the design stress-strain laws (parabola-rectangle at fcd, and
    steel at fyd), so the sections are verified with those laws too.
    The moments are those of the design loads, with second order but without γRd·γO.
    The result is None if the analysis itself takes those laws, or if a user's stress-strain table replaces them.
    It is also None for a pier that fails under the design loads already, which the other checks report.
    """
    pier = analysis.pier
    if pier.laws == "design" or pier.concrete_table or pier.steel_table:
        return None
    laws, results = section_laws(analysis.model.case.material, pier.shape_at(), "design"), []
    # `heavy` and `light` are the largest and the least axial load. Less compression may lower a section's resistance to
    # the moment of horizontal loads. Without those, the axial load causes all the moment, so only the largest is tried.
    loads = (combination.heavy, combination.light) if any(combination.horizontal) else (combination.heavy,)
    for load in dict.fromkeys(loads):
        for result in at_design_loads(analysis, combination, load):
            if not result.state.is_reached:
                return None
            ratio, node = analysis.utilisation_on_laws(result.state, laws)
            results.append(result._replace(utilisation=ratio, node=node))
    return _worst(results)
