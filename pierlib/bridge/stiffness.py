"""The horizontal resistance of one support to the deck's movement, in series with its bearing and its foundation.

Units are m and kN.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.bridge.support import Support
from pierlib.checks.reinforced import Reinforced
from pierlib.general import free_cantilever
from pierlib.general.combinations import initial_slope
from pierlib.general.pier_model import DESIGN, PERMANENT
from pierlib.pier import bearing, foundation
from pierlib.pier.actions import WEIGHT_SHARE
from pierlib.pier.parameters import Number

_SPRING_RANGE = 100.0  # m; a linear spring's curve ends at this displacement, which no deck reaches
_RIGID_STIFFNESS = 1e14  # kN/m; the stiffness of an abutment for which none is given
_SMALL_DISPLACEMENT = 1e-4  # m; every support is still linear at this displacement


class Curve(NamedTuple):
    """The force-displacement curve of a support along the deck, from rest until the support fails.

    `u` is the deck's displacement at the support, in m. `force` is the deck's force on the support, in kN.
    A pier's geometric imperfection is in the direction of the displacement.
    At rest the deck must therefore hold the inclined pier back, and the first force is negative:

        force |        .-----x  the support fails
              |      /
            0 +----/------------ u
              |  /
              |/   force[0], from the imperfection
    """

    u: np.ndarray
    force: np.ndarray

    def force_at(self, u: Number) -> Number:
        """Return the force on the support, in kN, when the deck displaces it by `u` m, with the geometric imperfection.

        Supports that share a force along the deck are all read in this way at their common displacement.
        For a displacement backward from rest, the force-displacement curve is rotated by 180° about its first point.
        Beyond the end of the curve, the last force is returned.
        """
        increase = self.force_without_imperfection(u - self.u[0])
        return self.force[0] + increase

    def force_without_imperfection(self, u: Number) -> Number:
        """Return the force, in kN, that moves the support by `u` m from rest. The force has the sign of `u`.

        At rest, the force-displacement curve already has the force that holds back the imperfect, inclined pier.
        That force is no part of the support's stiffness, so it is subtracted.
        """
        return np.sign(u) * (np.interp(np.abs(u) + self.u[0], self.u, self.force) - self.force[0])

    def rising_without_imperfection(self) -> "Curve":
        """Return this force-displacement curve shifted to start at the origin, with a constant force after its peak.

        The shift removes the force of the geometric imperfection, and leaves only the support's response to movement.
        The point of no movement and the sway under braking are found on such curves.
        The force never falls, so the curve can also be read backward, from a force to a displacement.
        """
        return Curve(self.u - self.u[0], np.maximum.accumulate(self.force) - self.force[0])


def linear_spring(stiffness: float) -> Curve:
    """Return the force-displacement curve of a support that has a constant stiffness, in kN/m, and never fails.

    An abutment, or a pier with a given stiffness, can thus share the deck's forces with the analysed piers.
    """
    return Curve(np.array([0.0, _SPRING_RANGE]), np.array([0.0, stiffness * _SPRING_RANGE]))


def wind_force_at_top(wind: float, height: float) -> float:
    """Return the force at a pier's top, in kN, that is equivalent to a uniform wind on its shaft, in kN/m.

    The force is the reaction of a propped cantilever, so it is what the deck receives if it holds the top.
    The same force deflects a free top as much as the wind does.
    """
    return 3 / 8 * wind * height


@dataclass(frozen=True)
class SupportMember:
    """A support as a structural member: an abutment, or a pier with the reinforcement provided so far.

    A pier's stiffness depends on its reinforcement, so each round of the design creates a new one of these objects.
    `reinforced` is None for an abutment.
    """

    support: Support
    reinforced: Reinforced | None = None

    @cached_property
    def given_stiffness(self) -> float | None:
        """Return the support's linear stiffness along the deck, in kN/m, from the stiffness that the user gave.

        It sets the support's share of the force along the deck, and its resistance to the deck's shortening.
        The support, its bearing and a pier's rotating foundation are springs in series, so their flexibilities add.
        An abutment with no given stiffness is taken as rigid under its bearing.
        A pier with no given stiffness returns None, because its resistance comes from a non-linear analysis.
        """
        support = self.support
        if support.is_pier and support.stiffness_kN_m is None:
            return None
        flexibility = 1 / (support.stiffness_kN_m or _RIGID_STIFFNESS) + 1 / bearing.stiffness(support)
        if support.is_pier:
            flexibility += support.height_m**2 / foundation.stiffness(support)
        return 1 / flexibility

    @property
    def service_load_position(self) -> float:
        """Return where a pier's service load lies on a scale from its permanent load (0) to its design load (1).

        The pier's analysis takes its axial load as a number on this scale.
        The deck's sway at the serviceability limit state is computed with it. An abutment returns 0.
        """
        if self.reinforced is None:
            return PERMANENT
        pier = self.reinforced.pier
        return (pier.service_load - pier.permanent_load_kN) / (pier.design_load_kN - pier.permanent_load_kN or 1.0)

    def imperfection_force(self, load_position: float) -> float:
        """Return the horizontal force, in kN, that holds the top of an inclined pier still. An abutment returns 0.

        The supports that hold the deck must carry this force, in addition to braking and friction.
        It is the inclination (geometric imperfection and foundation tilt) times the axial load.
        That load includes the share of the pier's weight that has the same second-order effect as a load at the top.
        `load_position` selects the axial load: 0 is the permanent, 1 the design, and 2 the amplified design load.
        """
        if self.reinforced is None:
            return 0.0
        model = self.reinforced.model
        load = model.load(load_position)
        weight = load.weight_factor * WEIGHT_SHARE * model.case.actions.weight
        return initial_slope(model) * (load.top + weight)

    def pushover_curves(self, load_position: float, creep_ratio: float) -> list[Curve]:
        """Return a pier's force-displacement curves, in kN against m, as an unbraced cantilever in second order.

        They set the pier's resistance to the deck's shortening, and its share of the force along the deck.
        There is one curve for each foundation stiffness, and for each direction if the section is not symmetric.
        `load_position` selects the axial load: 0 is the permanent, 1 the design, and 2 the amplified design load.
        The concrete's strains are multiplied by 1 + `creep_ratio` (EN 1992-1-1 5.8.6(4)).
        A pier that cannot carry the axial load gets a curve of zero length, so it fails at any displacement.
        """
        assert self.reinforced is not None
        model, curves = self.reinforced.model, []
        for column in free_cantilever.crept_columns(model, self.reinforced.steel, creep_ratio):
            response = free_cantilever.force_curve(column, model.load(load_position))
            if len(response.u) > 1 and np.isfinite(response.largest):
                curves.append(Curve(np.maximum.accumulate(response.u), response.force))
            else:
                curves.append(Curve(np.zeros(2), np.full(2, -self.imperfection_force(load_position))))
        return curves

    def creep_under_force(self, load_position: float) -> float:
        """Return a pier's effective creep ratio φef under its share of the force along the deck (EN 1992-1-1 5.8.4).

        Creep softens the pier, which changes that share and increases the deck's sway.
        `load_position` selects the axial load: 0 is the permanent, 1 the design, and 2 the amplified design load.
        A load above the design load counts as the design load, because amplifying the loads must not lessen creep.
        """
        assert self.reinforced is not None
        model = self.reinforced.model
        return free_cantilever.creep_under_force(model, model.load(min(load_position, DESIGN)))

    @cached_property
    def analysed_curve(self) -> Curve:
        """Return the force-displacement curve with which a pier under its permanent load resists the deck's shortening.

        The point of no movement is where these resistances balance. The curve is in kN against m.
        Creep divides the force from the long-term shortening by 1 + g, where g is the pier's creep factor.
        Creep does not relax the force from the short-term shortening, which is that of the temperature.
        The analysis uses the one creep ratio that gives the same total relaxation.
        Of the pier's directions and foundation stiffnesses, the one with the lowest initial stiffness is taken.
        """
        assert self.reinforced is not None
        pier, actions = self.reinforced.pier, self.reinforced.case.actions
        long_term = actions.ageing.eps_shrinkage + actions.ageing.eps_creep
        elastic_strain = pier.eps_temperature + long_term / (1 + actions.g)
        creep_ratio = (pier.eps_temperature + long_term) / elastic_strain - 1 if long_term else 0.0
        curves = self.pushover_curves(PERMANENT, creep_ratio)
        return min(curves, key=lambda curve: float(curve.force_without_imperfection(_SMALL_DISPLACEMENT)))

    @cached_property
    def curve(self) -> Curve:
        """Return the force-displacement curve, in kN against m, with which the support resists the deck's shortening.

        The point of no movement is where these resistances balance.
        A stiffness that the user gave takes the place of the pier's analysis. An abutment is always a linear spring.
        """
        return self.analysed_curve if self.given_stiffness is None else linear_spring(self.given_stiffness)

    @cached_property
    def sliding_force(self) -> float:
        """Return the force at which the bearing slides, in kN: the design friction μ times the permanent load.

        The support cannot resist the deck's shortening with more than this force.
        The force is infinite for a fixed or elastomeric bearing, which never slides.
        """
        return bearing.friction(self.support) * self.support.permanent_load_kN if self.support.slides else np.inf

    @cached_property
    def own_longitudinal_force(self) -> float:
        """Return the largest design force along the deck that a pier's own load combinations bring to its top, in kN.

        The force is that given in a combination, plus the effect of the wind on the shaft.
        The deck connects the piers, so this force also reaches the other supports. An abutment returns 0.
        """
        if self.reinforced is None:
            return 0.0
        pier = self.reinforced.pier
        forces = (
            abs(combination.longitudinal_force_kN or 0.0)
            + wind_force_at_top(abs(combination.longitudinal_wind_kN_m or 0.0), pier.height_m)
            for combination in pier.transverse_combinations
        )
        return max(forces, default=0.0)

    @cached_property
    def _rising_curve(self) -> Curve:
        """Return the support's force-displacement curve, in kN against m, for the search for the point of no movement.

        That search balances the supports' forces as the deck shortens, so a support that is not moved must give none.
        The force of the geometric imperfection is therefore left out.
        The force is held level after its peak, since a falling force could give several points of balance.
        No strength is verified with this curve: the checks of the piers follow the real one.
        """
        return self.curve.rising_without_imperfection()

    def resisting_force(self, u: float, friction_factor: float = 1.0) -> float:
        """Return the force, in kN, with which the support resists a displacement of `u` m. It has the sign of `u`.

        The deck's point of no movement is where these forces of all the supports balance.
        The geometric imperfection is left out. A sliding bearing limits the force to its friction.
        `friction_factor` scales that friction, which is taken high on one side and low on the other (EN 1337-1 6.2).
        """
        force_if_stuck = float(np.interp(abs(u), *self._rising_curve))
        return math.copysign(min(force_if_stuck, friction_factor * self.sliding_force), u)

    def secant_stiffness(self, curve: Curve, u: float) -> float:
        """Return the secant stiffness, in kN/m, of a force-displacement curve when the deck has moved by `u` m.

        The results report this one number as the stiffness of a pier, whose real response is not linear.
        If the bearing slides before `u`, the support moves no further, so the stiffness is taken at that point.
        """
        rising = curve.rising_without_imperfection()
        u_at_sliding = np.interp(self.sliding_force, rising.force, rising.u)
        u_reached = max(min(u, float(u_at_sliding)), _SMALL_DISPLACEMENT)
        return float(curve.force_without_imperfection(u_reached)) / u_reached
