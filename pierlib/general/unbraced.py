"""A pier as an unbraced cantilever under a combination's loads, in three dimensions (EN 1992-1-1 5.8.6).

Friction may push a pier, but it is not trusted to hold it up. So the top is free, with three exceptions along the deck:
the deck holds it (`held_by_deck`), the user relies on some friction, or the base's moment is given.
Creep is by the effective creep ratio φef (5.8.4). The concrete has only the tension stiffening that the loads leave.
Units are m, kN and rad.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pierlib.general.analysis import DESIGN, FACTORED, PERMANENT, Load
from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.biaxial.stages import LOADING, HorizontalLoads, Plan
from pierlib.general.combinations import (
    Imperfection,
    LoadCombination,
    effective_creep,
    imperfections_across,
    movements,
    slope_of,
)
from pierlib.general.states import FREE_TOP, HELD_TOP, Analysis, State
from pierlib.pier.actions import strength_factor
from pierlib.pier.safety_criterion import utilisation
from pierlib.section.resistance import section_laws

_JUST_FAILS = 1.002  # the least utilisation of a pier that does not reach what is asked


class Unbraced(NamedTuple):
    """One analysis of the unbraced pier. `state` is where it ended."""

    utilisation: float
    load: Load
    effective_creep: float
    state: State
    node: int = 0  # of the worst section, in the check on the design laws


class _Cantilever(NamedTuple):
    """The pier under one axial load, with one imperfection. `factor` is that on the horizontal loads."""

    analysis: Analysis
    combination: LoadCombination
    load: Load
    factor: float
    creep: float
    imperfection: Imperfection
    orientation: Orientation

    def follow(self, plan: Plan) -> State:
        horizontal = self.combination.horizontal.times(self.factor)
        if self.combination.given_moment is not None:  # it holds the force's moment already
            horizontal = horizontal._replace(force_along=0.0)
        return self.analysis.follow(self.load, horizontal, self.imperfection, self.orientation, plan, self.creep)

    @property
    def plans(self) -> list[Plan]:
        """How the top is supported along the deck. If there are two ways, either is enough."""
        pier, given = self.analysis.pier, self.combination.given_moment
        if given is not None:
            return [HELD_TOP._replace(push=np.inf, base_moment=self.factor * given)]
        if self.combination.horizontal.force_along:
            return [FREE_TOP]
        if pier.held_by_deck:  # perhaps as far over as it leans; a squat pier cannot bend so far, but needs no holding
            return [HELD_TOP._replace(held_at=self.imperfection.along * pier.height_m), FREE_TOP]
        if pier.relieving_friction:  # it sways until that friction is enough
            holding = -pier.relieving_friction * max(self.load.top, 0.0)
            return [HELD_TOP._replace(push=np.inf, sliding_force=holding, watched_force=holding)]
        return [FREE_TOP]

    def at_rest(self) -> State:
        """Under the loads as they are."""
        states = []
        for plan in self.plans:
            states.append(self.follow(plan))
            if states[-1].is_reached:
                return states[-1]
        return states[0]

    def _raised(self, plan: Plan, enough: float) -> tuple[float, State]:
        """The utilisation, from the factor by which the loads can rise. Without loads, the imperfection rises."""
        rising = "load_factor" if any(self.combination.horizontal) else "imperfection_factor"
        state = self.follow(plan._replace(push=0.0, **{rising: enough}))
        is_loaded = state.is_reached or state.outcome.stage == LOADING or rising == "imperfection_factor"
        used = utilisation(1.0, state.factor) if is_loaded else np.inf
        if plan.push and used <= 1:
            state = self.follow(plan)
            if plan.base_moment < np.inf:
                reached = utilisation(plan.base_moment, state.moment[0])
                used = max(used, state.outcome.end.used if state.is_reached else max(reached, _JUST_FAILS))
            elif not state.is_reached:
                used = np.inf
        return used, state

    def _after_displacement(self) -> tuple[float, State] | None:
        """A pier that holds the deck must still carry its force once the deck has moved. None if it does."""
        model, force = self.analysis.model, self.factor * self.combination.horizontal.force_along
        imposed = movements(model, self.combination, is_raised=True)["A"].short_term
        if not (force and imposed) or model.pier.bearing == "sliding" or self.combination.given_moment is not None:
            return None
        state = self.follow(FREE_TOP._replace(push=imposed))
        if state.is_reached and state.force >= 0:
            return None
        return max(utilisation(force, force + state.force), _JUST_FAILS), state

    def result(self, enough: float) -> Unbraced:
        used, state = min((self._raised(plan, enough) for plan in self.plans), key=lambda found: found[0])
        if used <= 1:
            used, state = self._after_displacement() or (used, state)
        return Unbraced(used, self.load, self.creep, state)


def _cantilevers(
    analysis: Analysis, combination: LoadCombination, load: Load, design_load: Load, factor: float
) -> Iterator[_Cantilever]:
    """With the imperfection along the deck, and then across it. `design_load` is `load` without γRd·γO."""
    analysis = analysis.weakened_by(combination.horizontal)
    model, imperfections = analysis.model, [Imperfection(0.0, slope_of(analysis.model))]
    if analysis.sways_across:
        across = imperfections_across(model.pier, model.tilt, combination.horizontal)
        imperfections += [imperfection for imperfection in across if not imperfection.tilted]
    for imperfection in imperfections:
        creep = effective_creep(
            model, design_load, combination.horizontal, combination.permanent_moment, bool(imperfection.across)
        )
        for orientation in analysis.orientations:
            yield _Cantilever(analysis, combination, load, factor, creep, imperfection, orientation)


def _worst(found: Iterator[Unbraced]) -> Unbraced:
    return max(found, key=lambda each: each.utilisation)


def under_raised_loads(analysis: Analysis, combination: LoadCombination, enough: float = np.inf) -> Unbraced:
    """The worst case with γRd·γO on the horizontal loads. The axial load is tried with that factor and without it.

    The loads rise no further than to `enough` times their value.
    """
    pier = analysis.pier
    ends = (combination.light, PERMANENT), (combination.heavy, FACTORED)
    return _worst(
        cantilever.result(enough)
        for design_load, place in ends
        for cantilever in _cantilevers(
            analysis, combination, combination.load(pier, place), design_load, strength_factor(pier)
        )
    )


def standing(analysis: Analysis, load: Load, is_across: bool, enough: float) -> Unbraced:
    """The pier under an axial load and its imperfection alone. φef is that of the design load."""
    design_load = analysis.model.load(DESIGN)
    nothing = LoadCombination("", load, load, HorizontalLoads())
    cantilevers = _cantilevers(analysis, nothing, load, design_load, 1.0)
    return _worst(each.result(enough) for each in cantilevers if bool(each.imperfection.across) == is_across)


def at_design_loads(analysis: Analysis, combination: LoadCombination, load: Load) -> list[Unbraced]:
    """The states without γRd·γO, for each imperfection and orientation. They have no utilisation yet."""
    cantilevers = _cantilevers(analysis, combination, load, load, 1.0)
    return [Unbraced(np.nan, load, each.creep, each.at_rest()) for each in cantilevers]


def on_design_laws(analysis: Analysis, combination: LoadCombination) -> Unbraced | None:
    """The worst ratio of the moments that the design loads cause to a section's resistance on the design laws.

    There is none if the analysis itself takes those laws, or if a stress-strain table stands in their place.
    Nor is there one for a pier that fails under the design loads already, which the other checks report.
    """
    pier = analysis.pier
    if pier.laws == "design" or pier.concrete_table or pier.steel_table:
        return None
    laws, found = section_laws(analysis.model.case.material, pier.shape_at(), "design"), []
    for load in dict.fromkeys(
        (combination.heavy, combination.light) if any(combination.horizontal) else (combination.heavy,)
    ):
        for each in at_design_loads(analysis, combination, load):
            if not each.state.is_reached:
                return None
            used, node = analysis.on_other_laws(each.state, laws)
            found.append(each._replace(utilisation=used, node=node))
    return _worst(iter(found))
