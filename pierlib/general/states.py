"""A pier with its steel, followed in three dimensions to the state in which its loads and the deck leave it.

Every ultimate check, the shear, the stresses in service and the foundation's loads take their forces from here.
Units are m, kN and rad.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.general.analysis import PERMANENT, Load, PierModel
from pierlib.general.biaxial import continuation, stages
from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.biaxial.model import ACROSS, ALONG, FORCE, Cantilever
from pierlib.general.biaxial.stages import (
    AXIAL,
    FINISHED,
    MOMENT_ACROSS,
    MOMENT_ALONG,
    SLOPE_ACROSS,
    SLOPE_ALONG,
    HorizontalLoads,
    Outcome,
    Plan,
    analyse,
)
from pierlib.general.combinations import Imperfection, Movement, slope_of, tension_that_is_left
from pierlib.general.long_term_stage import LongTermStage, long_term_stage
from pierlib.general.staged_pushes import LOSS_OF_EQUILIBRIUM
from pierlib.materials.laws import KPA_PER_MPA, Laws, with_less_tension
from pierlib.pier.reinforcement import Steel
from pierlib.section.failure import MOMENT_PEAK
from pierlib.status import OK, OVERLOADED, UNCONVERGED

MIN_LOAD = 0.05  # of the permanent one: the slow stage of a pier that is lifted is followed under so little
FREE_TOP = Plan(np.nan, 0.0, 1.0, 1.0, 0.0, np.inf, np.inf, 0.0, np.inf, np.inf, continuation.STRIDE)
HELD_TOP = FREE_TOP._replace(held_at=0.0)
_EARLY = 0.03  # of the elastic part of the slow displacement
_NEARLY_ALL = 0.99
_SHORT_STRIDE = 0.3  # of a path that is read between its points


class State:
    """A pier at the end of an analysis. If it failed on the way, this is its last state. Arrays run up its height."""

    def __init__(
        self, outcome: Outcome, levels: np.ndarray, imperfection: Imperfection, orientation: Orientation
    ) -> None:
        self.outcome, self.imperfection, self.orientation = outcome, imperfection, orientation
        self.levels = levels  # as shares of the height
        self.slides = outcome.slides  # in the slow stage, or in the sudden one
        self.is_reached = outcome.stage == FINISHED
        self.status = UNCONVERGED if outcome.end.event == continuation.LOST else OK
        if (
            outcome.end.event == continuation.CRUSHING
            and outcome.stage == stages.IMPERFECTION
            and not outcome.end.points
        ):
            self.status = OVERLOADED
        forces, top = outcome.forces, outcome.top.tolist()
        self.axial, self.slope_across, self.slope_along = (
            forces[:, AXIAL],
            forces[:, SLOPE_ACROSS],
            forces[:, SLOPE_ALONG],
        )
        self.moment_across, self.moment = forces[:, MOMENT_ACROSS], forces[:, MOMENT_ALONG]
        # The bearing's force and the deck's displacement, both along the deck, and the top's deflection across it.
        self.force, self.u, self.u_across = top[FORCE], top[ALONG], top[ACROSS]
        self.largest_force = max(outcome.largest_force, self.force)  # met on the way

    @property
    def top_load(self) -> float:
        return float(self.axial[-1])

    @property
    def factor(self) -> float:
        """The largest factor on the horizontal loads, or on the imperfection if there are none or it alone fails."""
        return max(self.outcome.factor, 0.0)

    @property
    def failure_mode(self) -> int:
        event = self.outcome.end.event
        if event == continuation.AT_STRENGTH:
            return self.outcome.role
        return MOMENT_PEAK if event == continuation.CRUSHING else LOSS_OF_EQUILIBRIUM

    @property
    def failure_level(self) -> float:
        """That of the section which is nearest to its resistance, as a share of the height."""
        return float(self.levels[self.outcome.end.node])

    @property
    def beyond(self) -> np.ndarray:
        """Rows of (u, H) from this state to failure, if they were asked for."""
        return self.outcome.path[:, [ALONG, FORCE]]


class Push(NamedTuple):
    """A push that is ready to be followed: the initial shape, and the plan that ends where the deck leaves the top."""

    slopes: np.ndarray
    plan: Plan
    long_term: LongTermStage | None
    by_force: float  # the part of the push that a force along the deck causes
    failed: State | None = None  # the state in which creep across the deck has brought the pier down


class Analysis:
    """One pier with one amount of steel. What several combinations share is computed once.

    `creep_gain` multiplies the creep coefficient. Without `sways_across` there is no second order across the deck.
    """

    def __init__(self, model: PierModel, steel: Steel, sways_across: bool, creep_gain: float = 1.0) -> None:
        self.model, self.pier, self.steel, self.sways_across = model, model.pier, steel, sways_across
        self.creep = creep_gain * model.case.actions.ageing.creep_coefficient
        self.creep_gain, self._weakened = creep_gain, dict[float, Analysis]()
        self.orientations = model.shaft.orientations
        self._cantilevers: dict[tuple[Orientation, float, bool], Cantilever] = {}
        self._long_term_stages: dict[tuple[object, ...], LongTermStage] = {}
        self._crept_across: dict[tuple[Orientation, float, float], State] = {}

    def weakened_by(self, horizontal: HorizontalLoads) -> "Analysis":
        """The same pier with the tension stiffening that these design loads leave; itself if they leave nearly all."""
        share = tension_that_is_left(self.model, horizontal)
        if share > _NEARLY_ALL:
            return self
        if share not in self._weakened:
            model = self.model.with_laws(with_less_tension(self.model.case.laws, share))
            self._weakened[share] = Analysis(model, self.steel, self.sways_across, self.creep_gain)
        return self._weakened[share]

    def cantilever(self, orientation: Orientation, creep: float = 0.0, is_cracked: bool = False) -> Cantilever:
        """The concrete's strains are times 1 + `creep` (EN 1992-1-1 5.8.6(4)). The resistance does not creep."""
        if (orientation, creep, is_cracked) not in self._cantilevers:
            laws = self.model.stiffness_laws(creep, is_cracked), self.model.case.laws
            made = self.model.shaft.cantilever(self.steel, *laws, orientation, self.sways_across)
            self._cantilevers[orientation, creep, is_cracked] = made
        return self._cantilevers[orientation, creep, is_cracked]

    def follow(
        self,
        load: Load,
        horizontal: HorizontalLoads,
        imperfection: Imperfection,
        orientation: Orientation,
        plan: Plan,
        creep: float = 0.0,
        slopes: np.ndarray | None = None,
    ) -> State:
        """Follow the stages of `plan`. `slopes` is the shape into which the pier has crept, if it has."""
        shaft = self.model.shaft
        initial = np.zeros((len(shaft.nodes), 2)) if slopes is None else slopes.copy()
        initial[:, 0] += imperfection.across
        initial[:, 1] += imperfection.along
        cantilever = self.cantilever(orientation, creep, is_cracked=load.top < 0 and -load.top > self._cracking_tension)
        axial = load.top + load.weight_factor * shaft.weight
        outcome = analyse(cantilever, axial, initial, horizontal, plan)
        return State(outcome, shaft.nodes, imperfection, orientation)

    @cached_property
    def _cracking_tension(self) -> float:
        """An uplift over this may crack a section right through, so the concrete's tension is then left out."""
        area = min(self.pier.shape_at(level).geometry.area for level in (0.0, 1.0))
        return area * KPA_PER_MPA * self.model.case.material.properties.fctm_MPa / 2

    def _long_term_stage(self, load: Load, movement: Movement, slope: float, orientation: Orientation) -> LongTermStage:
        permanent = self.pier.permanent_load_kN
        top = min(permanent, max(load.top, MIN_LOAD * permanent))
        key = top, slope, orientation[1:], movement.long_term, movement.g, movement.friction, movement.is_stepwise
        if key not in self._long_term_stages:
            column = self.model.column(self.steel, slope, orientation.spring, is_turned=orientation.along < 0)
            self._long_term_stages[key] = long_term_stage(self.model, column, top, movement)
        return self._long_term_stages[key]

    def _creep_across(self, slope: float, permanent_moment: float, orientation: Orientation) -> State:
        """The pier at the end of its life, under its permanent load and what lasts across the deck."""
        if (orientation, slope, permanent_moment) not in self._crept_across:
            lasting, load = HorizontalLoads(moment_across=permanent_moment), self.model.load(PERMANENT)
            aged = self.follow(load, lasting, Imperfection(slope, 0.0), orientation, HELD_TOP, self.creep)
            self._crept_across[orientation, slope, permanent_moment] = aged
        return self._crept_across[orientation, slope, permanent_moment]

    def _deflection_by_force(
        self, load: Load, horizontal: HorizontalLoads, orientation: Orientation, slope: float
    ) -> float:
        """How far the loads along the deck carry the top, and the deck with it.

        Wind on the shaft does so only if nothing else holds the deck.
        """
        pier = self.pier
        if pier.bearing == "sliding" or pier.held_by_deck:
            horizontal = horizontal._replace(wind_along=0.0)
        if not (horizontal.force_along or horizontal.wind_along):
            return 0.0
        state = self.follow(load, horizontal, Imperfection(0.0, slope), orientation, FREE_TOP)
        return max(state.u + horizontal.force_along * self.cantilever(orientation).bearing_flexibility, 0.0)

    def prepare(self, load: Load, movement: Movement, imperfection: Imperfection, orientation: Orientation) -> Push:
        """Follow the slow stage, and plan the rest.

        The slow stage ends early if the bearing slides. If the base yields first, the rest is taken as sudden.
        """
        slopes, plan, long_term = np.zeros((len(self.model.shaft.nodes), 2)), HELD_TOP, None
        slope = slope_of(self.model) if imperfection.across else imperfection.along
        by_force = self._deflection_by_force(load, movement.horizontal, orientation, slope)
        push, failed = movement.short_term + imperfection.tilted + by_force, None
        if movement.long_term > 0:
            long_term = self._long_term_stage(load, movement, slope, orientation)
            slopes[:, 1] = long_term.slopes
            # The push starts a little early, so that a bearing which still slides is found at exactly its friction.
            early = _EARLY * max(long_term.u - long_term.crept, 0.0) * long_term.slides
            plan = plan._replace(held_at=long_term.u - early, crept=long_term.crept)
            push += early if long_term.slides else max(movement.long_term - long_term.u, 0.0)
        if self.creep and (imperfection.across or movement.permanent_moment):
            aged = self._creep_across(imperfection.across, movement.permanent_moment, orientation)
            slopes[:, 0] = (aged.slope_across - aged.slope_across[0]) * self.creep / (1 + self.creep)
            failed = None if aged.is_reached else aged
        sliding_force = movement.friction * abs(load.top) + movement.guide if movement.friction < np.inf else np.inf
        plan = plan._replace(push=push, sliding_force=sliding_force, watched_force=-np.inf)
        return Push(slopes, plan, long_term, by_force, failed)

    def pushed(
        self, load: Load, movement: Movement, imperfection: Imperfection, orientation: Orientation, push: Push
    ) -> State:
        """Follow a push that has been prepared. A force along the deck comes through the bearing, as a part of it."""
        if push.failed:
            return push.failed
        horizontal = movement.horizontal._replace(force_along=0.0)
        state = self.follow(load, horizontal, imperfection, orientation, push.plan, slopes=push.slopes)
        if push.long_term:
            state.slides |= push.long_term.slides
            if push.long_term.status != OK:
                state.status, state.is_reached = push.long_term.status, False
        return state

    def displaced(
        self, load: Load, movement: Movement, imperfections: Iterable[Imperfection], beyond_to: float | None = None
    ) -> list[State]:
        """Where the deck leaves the pier, for each imperfection and orientation: it has moved, or its bearing slides.

        With `beyond_to`, the push then goes on until the bearing's force is so large, or until the pier fails.
        """
        states = []
        for imperfection in imperfections:
            for orientation in self.orientations:
                push = self.prepare(load, movement, imperfection, orientation)
                if beyond_to is not None:
                    further = push.plan._replace(further_push=np.inf, further_force=beyond_to, stride=_SHORT_STRIDE)
                    push = push._replace(plan=further)
                states.append(self.pushed(load, movement, imperfection, orientation, push))
        return states

    def on_other_laws(self, state: State, laws: Laws) -> tuple[float, int]:
        """The largest ratio of a state's moments to the sections' resistance on these laws, and that section's node."""
        cantilever = self.cantilever(state.orientation)._replace(
            resistance_table=laws.table, resistance_bounds=laws.bounds
        )
        return stages.worst_on_resistance(cantilever, state.outcome.forces)
