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
        It is always free if the pier must carry a force along the deck.
        If the base's moment is given, the top is instead pushed until that moment is reached.
        A deck that holds the top may do so as far over as the pier is inclined. A squat pier cannot bend so far,
        but needs no holding, so a free top is tried too.
        If the user relies on some friction, the top sways until that friction is enough to hold it.
        """
        pier, given = self.analysis.pier, self.combination.given_moment
        if given is not None:
            return [HELD_TOP._replace(push=np.inf, base_moment=self.factor * given)]
        if self.combination.horizontal.force_along:
            return [FREE_TOP]
        if pier.held_by_deck:
            return [HELD_TOP._replace(held_at=self.imperfection.along * pier.height_m), FREE_TOP]
        if pier.relieving_friction:
            holding_force = -pier.relieving_friction * max(self.load.top, 0.0)
            return [HELD_TOP._replace(push=np.inf, sliding_force=holding_force, watched_force=holding_force)]
        return [FREE_TOP]

    def final_state(self) -> PierState:
        """Return the pier's deflected shape and section forces under this case's loads, without raising them.

        Other checks take their second-order forces from it.
        It is for the first way of supporting the top in which the pier carries the loads, or else the first failure.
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
        If it has a push, to a given base moment or until friction holds the top, the pier must survive that too.
        """
        if any(self.combination.horizontal):
            state = self.follow(plan._replace(push=0.0, load_factor=stop_factor))
            has_begun_to_rise = state.is_reached or state.outcome.stage == LOADING
            highest = utilisation(1.0, state.factor) if has_begun_to_rise else np.inf
        else:
            state = self.follow(plan._replace(push=0.0, imperfection_factor=stop_factor))
            highest = utilisation(1.0, state.factor)
        if plan.push and highest <= 1:
            state = self.follow(plan)
            if plan.base_moment < np.inf and state.is_reached:
                highest = max(highest, state.outcome.end.utilisation)
            elif plan.base_moment < np.inf:
                highest = max(highest, max(utilisation(plan.base_moment, state.moment[0]), _JUST_FAILS))
            elif not state.is_reached:
                highest = np.inf
        return highest, state

    def _after_displacement(self) -> tuple[float, PierState] | None:
        """Return the utilisation and state if the pier cannot carry its force once the deck has moved; else None.

        A pier that holds the deck must still carry its force along the deck after the deck's short-term displacement.
        It does so if the deck needs no negative force to hold the top there.
        This does not apply to a sliding bearing, or where the base's moment is given.
        """
        model, force = self.analysis.model, self.factor * self.combination.horizontal.force_along
        imposed = movements(model, self.combination, is_amplified=True)["A"].short_term
        if not (force and imposed) or model.pier.bearing == "sliding" or self.combination.given_moment is not None:
            return None
        state = self.follow(FREE_TOP._replace(push=imposed))
        if state.is_reached and state.force >= 0:
            return None
        return max(utilisation(force, force + state.force), _JUST_FAILS), state

    def result(self, stop_factor: float) -> UnbracedResult:
        """Return the utilisation and last state of the unbraced pier in this case, by raising its loads to failure.

        The pier need pass in only one of the ways in which its top may be supported, so the best of them counts.
        The loads rise by no more than `stop_factor`, which saves time where only the verdict is needed.
        A pier that passes must also carry any force along the deck after the deck has moved.
        """
        highest, state = min((self._raise_loads(plan, stop_factor) for plan in self.plans), key=lambda pair: pair[0])
        if highest <= 1:
            highest, state = self._after_displacement() or (highest, state)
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
    if analysis.sways_across:
        across = imperfections_across(model.pier, model.tilt, combination.horizontal)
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
    The effective creep ratio φef is that of the design load, whatever `load` is.
    """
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
    loads = (combination.heavy, combination.light) if any(combination.horizontal) else (combination.heavy,)
    for load in dict.fromkeys(loads):
        for result in at_design_loads(analysis, combination, load):
            if not result.state.is_reached:
                return None
            ratio, node = analysis.utilisation_on_laws(result.state, laws)
            results.append(result._replace(utilisation=ratio, node=node))
    return _worst(results)
