"""A reinforced pier, followed in three dimensions to the state in which its loads and the deck leave it.

Every ultimate check, the shear, the stresses at the serviceability limit state and the foundation's loads take their
forces from here. Units are m, kN and rad.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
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
    Plan,
    StagesOutcome,
    follow_stages,
)
from pierlib.general.combinations import Imperfection, Movement, initial_slope, remaining_tension_stiffening
from pierlib.general.long_term_stage import LongTermStage, long_term_stage
from pierlib.general.pier_model import PERMANENT, AxialLoad, PierModel
from pierlib.general.staged_pushes import LOSS_OF_EQUILIBRIUM
from pierlib.materials.laws import KPA_PER_MPA, Laws
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.failure import MOMENT_PEAK
from pierlib.status import OK, OVERLOADED, UNCONVERGED

MIN_LOAD = 0.05  # the long-term stage of a pier under uplift is followed under this share of its permanent load
# Two plans that apply the loads in full, and do not push: with the top free, and with the deck holding it in place.
FREE_TOP = Plan(
    held_at=np.nan,
    u_creep=0.0,
    imperfection_factor=1.0,
    load_factor=1.0,
    push=0.0,
    sliding_force=np.inf,
    base_moment=np.inf,
    further_push=0.0,
    further_force=np.inf,
    watched_force=np.inf,
    stride=continuation.STRIDE,
)
HELD_TOP = FREE_TOP._replace(held_at=0.0)
_STEP_BACK = 0.03  # after sliding, a push starts back by this share of the long-term displacement's elastic part
_NEARLY_ALL = 0.99  # a pier that keeps a larger share of its tension stiffening is taken to keep all of it
_SHORT_STRIDE = 0.3  # for a path that is interpolated between its points


@dataclass(frozen=True, eq=False)
class PierState:
    """A pier at the end of an analysis in three dimensions. If the pier failed on the way, this is its last state.

    Arrays have a value for each node, from the base up.
    """

    outcome: StagesOutcome
    levels: np.ndarray  # the nodes' relative heights
    imperfection: Imperfection
    orientation: Orientation
    long_term: LongTermStage | None = None  # the stage that came before, in scenario B

    @property
    def _long_term_status(self) -> int:
        """Return the status of the analysis of the deck's long-term displacement, or OK if none came before this state.

        This state starts from the shape that the pier crept into then, so it is valid only if that analysis is.
        """
        return self.long_term.status if self.long_term else OK

    @property
    def status(self) -> int:
        """Return OK if the analysis is valid, even where it ends in the pier's failure.

        Otherwise return OVERLOADED if the axial load alone crushes the pier, or UNCONVERGED if the solver failed.
        """
        if self._long_term_status != OK:
            return self._long_term_status
        end = self.outcome.end
        if end.event == continuation.CRUSHING and self.outcome.stage == stages.IMPERFECTION and not end.points:
            return OVERLOADED
        return UNCONVERGED if end.event == continuation.LOST else OK

    @property
    def is_reached(self) -> bool:
        """Return whether the pier has come through every planned stage of loads and displacement without failing.

        If not, this state's forces are those at which the analysis stopped, and not those of the full loads.
        """
        return self.outcome.stage == FINISHED and self._long_term_status == OK

    @property
    def slides(self) -> bool:
        """Return whether the bearing has slid, under the deck's long-term displacement or under its short-term one.

        If so, friction sets the force on the pier, and not the size of the deck's displacement.
        """
        return self.outcome.slides or (self.long_term is not None and self.long_term.slides)

    @property
    def axial(self) -> np.ndarray:
        """Return the axial load at each analysed level, from the base up, in kN. Compression is positive."""
        return self.outcome.forces[:, AXIAL]

    @property
    def top_load(self) -> float:
        """Return the axial load at the pier's top in this analysis, in kN, which goes with the state's other forces."""
        return float(self.axial[-1])

    @property
    def slope_across(self) -> np.ndarray:
        """Return the slope of the pier's axis across the deck at each analysed level, in rad, with its initial shape.

        The axial load times this slope is the second-order shear.
        """
        return self.outcome.forces[:, SLOPE_ACROSS]

    @property
    def slope_along(self) -> np.ndarray:
        """Return the slope of the pier's axis along the deck at each analysed level, in rad, with its initial shape.

        It gives the second-order shear, and at the top the rotation of an elastomeric bearing.
        """
        return self.outcome.forces[:, SLOPE_ALONG]

    @property
    def moment_across(self) -> np.ndarray:
        """Return the second-order moment across the deck at each analysed level, base first, in kNm.

        The checks of sections, shear and stresses, and the foundation's loads, take their moments from here.
        """
        return self.outcome.forces[:, MOMENT_ACROSS]

    @property
    def moment(self) -> np.ndarray:
        """Return the second-order moment along the deck at each analysed level, base first, in kNm.

        The checks of sections, shear and stresses, and the foundation's loads, take their moments from here.
        """
        return self.outcome.forces[:, MOMENT_ALONG]

    @property
    def force(self) -> float:
        """Return the force along the deck that the bearing puts on the pier's top, in kN.

        It is the pier's resistance to the deck's displacement. It loads the shaft, the pads and the foundation.
        """
        return self.outcome.top.item(FORCE)

    @property
    def largest_force(self) -> float:
        """Return the largest force along the deck that the bearing has put on the pier up to this state, in kN.

        A slender pier's force may peak and then fall as the deck moves on, so the shear and the bearing need that peak.
        """
        return max(self.outcome.largest_force, self.force)

    @property
    def u(self) -> float:
        """Return the displacement along the deck, in m: that of the pier's top, plus that of an elastomeric bearing.

        It is compared with the displacement that the deck imposes.
        """
        return self.outcome.top.item(ALONG)

    @property
    def u_across(self) -> float:
        """Return the deflection of the pier's top across the deck, in m, for the calculation sheet."""
        return self.outcome.top.item(ACROSS)

    @property
    def factor(self) -> float:
        """Return the largest load factor that the pier carried, which measures its reserve as an unbraced cantilever.

        The analysis applies the geometric imperfection, and then raises the horizontal loads until the pier fails.
        The result is the factor on those loads.
        If there are none, or the pier fails before they act, it is the factor on the imperfection.
        In both cases a factor under 1 means failure, and the utilisation is 1 over the factor.
        A pier that carries nothing has the factor 0, and so an infinite utilisation.
        """
        return max(self.outcome.factor, 0.0)

    @property
    def failure_mode(self) -> int:
        """Return the code for how the pier failed: a material's strain limit, a moment's peak, or lost equilibrium."""
        event = self.outcome.end.event
        if event == continuation.AT_STRENGTH:
            return self.outcome.role
        return MOMENT_PEAK if event == continuation.CRUSHING else LOSS_OF_EQUILIBRIUM

    @property
    def failure_level(self) -> float:
        """Return the relative height (0 at the base, 1 at the top) of the section with the highest utilisation.

        The results report it as the place where the pier fails.
        """
        return float(self.levels[self.outcome.end.node])

    @property
    def further_path(self) -> np.ndarray:
        """Return a further push from this state toward failure, as rows of displacement (m) and force (kN).

        The check of stability reads from it how much further the top can move before the pier stops resisting.
        It is empty unless the analysis was asked for that push.
        """
        return self.outcome.path[:, [ALONG, FORCE]]


class PlannedPush(NamedTuple):
    """A short-term push that is ready to be followed, with the shape into which the pier has crept before it."""

    slopes: np.ndarray  # of the crept shape, across and along the deck at each node
    plan: Plan  # it ends where the deck leaves the top
    long_term: LongTermStage | None
    by_force: float  # the part of the push that the loads along the deck cause
    failed: PierState | None = None  # the last state of a pier that has already failed, by creep across the deck


@dataclass(frozen=True, eq=False)
class Analysis:
    """The analyses in three dimensions of one pier with one amount of reinforcement.

    What several combinations share is computed once.
    """

    model: PierModel
    steel: Steel
    sways_across: bool  # False leaves out the second order across the deck
    creep_gain: float = 1.0  # multiplies the creep coefficient

    @property
    def pier(self) -> Pier:
        """Return the pier that is analysed."""
        return self.model.pier

    @property
    def creep(self) -> float:
        """Return the pier's creep coefficient φ, times this analysis's factor for non-linear creep.

        That factor exceeds 1 only at the SLS, under a compression over 0.45·fck (EN 1992-1-1 3.1.4(4)).
        """
        return self.creep_gain * self.model.case.actions.ageing.creep_coefficient

    @property
    def orientations(self) -> list[Orientation]:
        """Return the mirror images of the section, and the foundation springs, with which the pier must be tried.

        The loads may act in either sense and the soil's stiffness is uncertain, so any of them may be the worst.
        """
        return self.model.shaft.orientations

    def weakened_by(self, horizontal: HorizontalLoads) -> "Analysis":
        """Return the analysis of the same pier with only the tension stiffening that these design loads leave.

        Repeated horizontal loads crack the concrete. If they leave nearly all of the stiffening, this analysis serves.
        """
        share = remaining_tension_stiffening(self.model, horizontal)
        return self if share > _NEARLY_ALL else self._with_tension_share(share)

    @cached_on_object
    def _with_tension_share(self, share: float) -> "Analysis":
        """Return the analysis of the same pier, whose concrete keeps only this share of its tensile strength.

        It represents a pier that repeated horizontal loads have cracked, and that has thus lost tension stiffening.
        """
        return replace(self, model=self.model.with_tension_share(share))

    @cached_on_object
    def _cantilever(self, orientation: Orientation, creep: float, is_cracked: bool) -> Cantilever:
        """Return the reinforced pier in one orientation, as the arrays that the compiled solver takes.

        For the stiffness, the concrete's strains are times 1 + `creep` (EN 1992-1-1 5.8.6(4)), and a cracked pier has
        no tension stiffening. The resistance does not creep.
        """
        model = self.model
        stiffness_laws = model.stiffness_laws(creep, is_cracked)
        return model.shaft.cantilever(self.steel, stiffness_laws, model.laws, orientation, self.sways_across)

    def follow(
        self,
        load: AxialLoad,
        horizontal: HorizontalLoads,
        imperfection: Imperfection,
        orientation: Orientation,
        plan: Plan,
        creep: float = 0.0,
        slopes: np.ndarray | None = None,
        long_term: LongTermStage | None = None,
    ) -> PierState:
        """Apply the axial load, then the horizontal loads, then the deck's push, and return the pier's final state.

        The state holds the deflected shape and the second-order section forces, from which the checks are made.
        `plan` tells how the top is supported and how far each stage goes.
        `orientation` chooses the foundation's spring, and mirrors an unsymmetric section for loads in the other sense.
        `creep` is the effective creep ratio φef, which stretches the concrete's strains.
        A pier that has crept beforehand starts with the shape `slopes`, and `long_term` is the stage that led there.
        """
        shaft = self.model.shaft
        initial_slopes = np.zeros((len(shaft.nodes), 2)) if slopes is None else slopes.copy()
        initial_slopes[:, 0] += imperfection.across
        initial_slopes[:, 1] += imperfection.along
        # A large uplift may crack a section right through, and the pier then gets no tension stiffening.
        is_cracked = load.top < 0 and -load.top > self._cracking_uplift
        axial = load.top + load.weight_factor * shaft.weight
        cantilever = self._cantilever(orientation, creep, is_cracked)
        outcome = follow_stages(cantilever, axial, initial_slopes, horizontal, plan)
        return PierState(outcome, shaft.nodes, imperfection, orientation, long_term)

    @cached_property
    def _cracking_uplift(self) -> float:
        """Return the uplift, in kN, over which a section may crack right through, so that no tension stiffening counts.

        By pierlib's own rule, this is half of fctm on the smaller of the two end sections.
        """
        area = min(self.pier.shape_at(level).geometry.area for level in (0.0, 1.0))
        return area * KPA_PER_MPA * self.model.case.material.properties.fctm_MPa / 2

    def _long_term_stage(
        self, load: AxialLoad, movement: Movement, slope: float, orientation: Orientation
    ) -> LongTermStage:
        """Return the top's displacement (m) and the crept shape in which the deck's long-term shortening leaves a pier.

        The deck's short-term push starts from that shape. `slope` is the pier's initial inclination, in rad.
        The pier creeps under its permanent load, even if the combination's own axial `load` is larger.
        Under an uplift or a very light load, the stage is followed under the share MIN_LOAD of the permanent load.
        """
        permanent = self.pier.permanent_load_kN
        # By pierlib's own rule, a combination that is lighter than the permanent load keeps its load in this stage too.
        top_load = min(permanent, max(load.top, MIN_LOAD * permanent))
        # Only what this stage depends on is passed on, so that other combinations share it. g is the pier's creep.
        long_term = Movement(movement.long_term, 0.0, movement.g, movement.friction, is_stepwise=movement.is_stepwise)
        return self._shared_long_term_stage(top_load, long_term, slope, orientation.spring, orientation.along < 0)

    @cached_on_object
    def _shared_long_term_stage(
        self, top_load: float, movement: Movement, slope: float, spring: int, is_reversed: bool
    ) -> LongTermStage:
        """Return where the deck's long-term displacement leaves the pier, and the shape into which it has crept.

        No wind acts over those years, so the result is kept for the other combinations.
        `top_load` is in kN and the initial `slope` in rad.
        `spring` chooses the foundation's spring, and `is_reversed` the sense of the push.
        """
        column = self.model.column(self.steel, slope, spring, is_reversed)
        return long_term_stage(self.model, column, top_load, movement)

    @cached_on_object
    def _crept_across(self, slope: float, permanent_moment: float, orientation: Orientation) -> PierState:
        """Return the pier's state at the end of its life, under its permanent load and a permanent transverse moment.

        This gives the shape into which it creeps across the deck, from the initial `slope` in that direction, in rad.
        That shape adds to the second-order moments when the wind and the deck's short-term displacement come.
        """
        horizontal, load = HorizontalLoads(moment_across=permanent_moment), self.model.load(PERMANENT)
        inclined_across = Imperfection(across=slope, along=0.0)
        # HELD_TOP holds the top only along the deck, where creep is followed separately. Across the deck it is free.
        return self.follow(load, horizontal, inclined_across, orientation, HELD_TOP, self.creep)

    def _deflection_by_force(
        self, load: AxialLoad, horizontal: HorizontalLoads, orientation: Orientation, slope: float
    ) -> float:
        """Return how far the loads along the deck move the pier's top and the deck with it, in m.

        This adds to the deck's own displacement. Wind on the shaft moves the deck only if nothing else holds the deck.
        `slope` is the pier's initial slope along the deck, in rad.
        """
        pier = self.pier
        if pier.bearing == "sliding" or pier.held_by_deck:
            horizontal = horizontal._replace(wind_along=0.0)
        if not (horizontal.force_along or horizontal.wind_along):
            return 0.0
        state = self.follow(load, horizontal, Imperfection(0.0, slope), orientation, FREE_TOP)
        bearing_flexibility = self._cantilever(orientation, 0.0, False).bearing_flexibility
        return max(state.u + horizontal.force_along * bearing_flexibility, 0.0)

    def plan_push(
        self, load: AxialLoad, movement: Movement, imperfection: Imperfection, orientation: Orientation
    ) -> PlannedPush:
        """Let the pier creep along and across the deck, and return the short-term push that must then be followed.

        The push is planned apart from its analysis, so that a check can first lengthen it, for example to failure.
        The push covers the deck's short-term displacement, any tilt against it, and the deflection under loads along
        the deck. It ends sooner if the bearing slides.
        The long-term stage ends early if the bearing slides. If the base yields first, the rest is added to the push.
        """
        slopes, plan, long_term = np.zeros((len(self.model.shaft.nodes), 2)), HELD_TOP, None
        # This slope along the deck serves only for the loads' deflection and the long-term stage. Both keep the full
        # imperfection even if it lies across the deck, which gives more deflection, and more creep before sliding.
        slope = initial_slope(self.model) if imperfection.across else imperfection.along
        by_force = self._deflection_by_force(load, movement.horizontal, orientation, slope)
        push, failed = movement.short_term + imperfection.tilt_offset + by_force, None
        if movement.long_term > 0:
            long_term = self._long_term_stage(load, movement, slope, orientation)
            slopes[:, 1] = long_term.slopes
            if long_term.slides:
                # At `long_term.u` the force may already be a little over the friction, and a push would end at once.
                # From a little further back, the force rises to the friction, and the push ends exactly there.
                step_back = _STEP_BACK * max(long_term.u - long_term.u_creep, 0.0)
                held_at, push = long_term.u - step_back, push + step_back
            else:
                held_at, push = long_term.u, push + max(movement.long_term - long_term.u, 0.0)
            plan = plan._replace(held_at=held_at, u_creep=long_term.u_creep)  # u_creep is the crept part of held_at
        if (imperfection.across or movement.permanent_moment) and (creep := self.creep):
            aged = self._crept_across(imperfection.across, movement.permanent_moment, orientation)
            # Of the bending at the end of the pier's life, the share φ/(1 + φ) is creep.
            slopes[:, 0] = (aged.slope_across - aged.slope_across[0]) * creep / (1 + creep)
            failed = None if aged.is_reached else aged  # the last state of a pier that this creep alone breaks
        sliding_force = movement.friction * abs(load.top) + movement.guide if movement.friction < np.inf else np.inf
        # The solver finds the exact height of each peak of the force over `watched_force`: here, of every peak.
        plan = plan._replace(push=push, sliding_force=sliding_force, watched_force=-np.inf)
        return PlannedPush(slopes, plan, long_term, by_force, failed)

    def follow_push(
        self,
        load: AxialLoad,
        movement: Movement,
        imperfection: Imperfection,
        orientation: Orientation,
        push: PlannedPush,
    ) -> PierState:
        """Return the crept pier's deflected shape and section forces after the deck's short-term push.

        The checks read from them whether the pier survives the displacement, and with what forces.
        `push` holds what came before: the shape into which the pier has crept (`slopes`), and the result of the deck's
        long-term displacement (`long_term`). Its `plan` says where the push starts and ends.
        The movement's horizontal loads act too, except a force along the deck.
        That force comes through the bearing, and its deflection is already part of the push.
        """
        if push.failed is not None:  # creep across the deck has already broken the pier, and this is its last state
            return push.failed
        horizontal = movement.horizontal._replace(force_along=0.0)
        return self.follow(
            load, horizontal, imperfection, orientation, push.plan, slopes=push.slopes, long_term=push.long_term
        )

    def displaced(
        self,
        load: AxialLoad,
        movement: Movement,
        imperfections: Iterable[Imperfection],
        further_force: float | None = None,
    ) -> list[PierState]:
        """Return the pier's deflected shapes and section forces once the deck has moved, as one state for each case.

        The shear, the stresses at the SLS, the bearings and the foundation take their forces from these states.
        The cases are each imperfection with each mirror image of the section and each foundation spring.
        In each, the top has followed the deck all the way, or the bearing slides, or the pier has failed.
        With `further_force`, the push goes on until the bearing's force reaches so many kN, or the pier fails.
        That gives each state's `further_path`, for the check of stability, and leaves its section forces as they were.
        """
        states = []
        for imperfection in imperfections:
            for orientation in self.orientations:
                push = self.plan_push(load, movement, imperfection, orientation)
                if further_force is not None:
                    further = push.plan._replace(further_push=np.inf, further_force=further_force, stride=_SHORT_STRIDE)
                    push = push._replace(plan=further)
                states.append(self.follow_push(load, movement, imperfection, orientation, push))
        return states

    def utilisation_on_laws(self, state: PierState, laws: Laws) -> tuple[float, int]:
        """Return the highest ratio of a state's moments to a section's resistance, and that section's index.

        The resistance is computed with the stress-strain `laws`.
        The moments of the non-linear analysis can thus be verified against the design resistance (EN 1992-1-1 6.1).
        """
        cantilever = self._cantilever(state.orientation, 0.0, False)._replace(
            resistance_table=laws.table, resistance_bounds=laws.bounds
        )
        return stages.worst_on_resistance(cantilever, state.outcome.forces)
