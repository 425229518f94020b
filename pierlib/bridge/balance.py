"""The equilibrium of the deck along its length, and the actions that the deck imposes on each support.

Units are m and kN.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pierlib.bridge import force_sharing, friction, standing_together
from pierlib.bridge.braking import Braking, braking_on
from pierlib.bridge.deck import Strains
from pierlib.bridge.model import LONGEST_DECK, Viaduct
from pierlib.bridge.no_movement import point_of_no_movement
from pierlib.bridge.stiffness import SupportMember
from pierlib.checks.finding import Finding
from pierlib.pier import bearing
from pierlib.pier.actions import GAMMA_G, GAMMA_Q

MAX_SWAY = 5.0  # m; the largest value that a pier's column extra_displacement_m accepts


class SupportActions(NamedTuple):
    """The displacements and forces that the deck imposes on one support. The fields are columns of a pier."""

    distance_m: float = 0.0
    extra_displacement_m: float = 0.0
    longitudinal_force_kN: float = 0.0
    permanent_force_kN: float = 0.0
    held_by_deck: bool = False
    service_distance_m: float | None = None

    @property
    def is_braced(self) -> bool:
        """Return whether the deck holds and displaces the pier, but gives it no share of the force along the deck.

        Such a pier leans on the other supports, so it need not be stable as an unbraced cantilever.
        """
        return self.held_by_deck and not self.longitudinal_force_kN


def _round_up(value: float, decimals: int) -> float:
    """Return a displacement or a force on a pier, rounded up to a number of decimals.

    The viaduct is designed in rounds. With rounded actions, a tiny change needs no new design, and up is the safe side.
    An excess that is only floating-point error is not rounded up. Adding 0.0 avoids a negative zero.
    """
    return math.ceil(value * 10**decimals - 1e-6) / 10**decimals + 0.0


@dataclass(frozen=True, eq=False)
class Balance:
    """The equilibrium of a deck along its length, on supports whose reinforcement, and so stiffness, is known.

    `supports` are in the order of their chainages. Each result is computed when it is first needed, and then kept.
    """

    viaduct: Viaduct
    strains: Strains
    supports: Sequence[SupportMember]

    def __post_init__(self) -> None:
        """Copy the supports into a tuple, so that a change to the caller's list cannot outdate the cached results."""
        object.__setattr__(self, "supports", tuple(self.supports))

    @cached_property
    def braking(self) -> Braking:
        """Return the braking force of the traffic on the whole deck, in kN, with its partial factor.

        The supports with fixed or elastomeric bearings must carry it between them.
        """
        return braking_on(self.viaduct.deck, self.viaduct.length)

    @property
    def fixed_supports(self) -> list[SupportMember]:
        """Return the fixed supports: those that hold the deck along its length, by fixed or elastomeric bearings."""
        return [member for member in self.supports if not member.support.slides]

    @cached_property
    def is_rigid(self) -> bool:
        """Return whether a rigid abutment holds the deck. That abutment takes the whole force, and there is no sway."""
        return any(member.support.is_rigid for member in self.supports)

    @cached_property
    def point(self) -> float:
        """Return the chainage, in m, of the point of no movement, toward which the deck shortens.

        The shortening displaces each support in proportion to its distance from this point.
        Here the sliding bearings on both sides have their full design friction.
        """
        return point_of_no_movement(self.supports, self.strains.total)

    @cached_property
    def point_range(self) -> tuple[float, float]:
        """Return the lowest and the highest chainage, in m, of the point that stays still as the deck shortens.

        Friction is uncertain, so each side of the deck is tried as the one with the higher friction (EN 1337-1 6.2).
        Each pier is then designed for its largest distance from the point.
        """
        points = [point_of_no_movement(self.supports, self.strains.total, side) for side in friction.SIDES]
        return min(self.point, *points), max(self.point, *points)

    @cached_property
    def centre(self) -> float:
        """Return the chainage, in m, of the point that would stay still if the sliding bearings had no friction.

        Only the supports with fixed or elastomeric bearings set this point as the deck shortens.
        To find their force, friction is taken as adverse on one side of this point, and as relieving on the other.
        """
        return point_of_no_movement(self.fixed_supports, self.strains.total)

    @cached_property
    def friction_forces(self) -> friction.FrictionForces:
        """Return the design forces, in kN, that the bearings' friction brings to the supports that hold the deck.

        The friction on the two sides of those supports acts in opposite directions, so they take the difference.
        Friction is uncertain, so each side is tried with the higher one. The larger resultant counts (EN 1337-1 6.2).
        """
        cases = (friction.friction_forces(self.supports, self.centre, side, self.strains) for side in friction.SIDES)
        return max(cases, key=lambda forces: forces.resultant)

    @property
    def force(self) -> float:
        """Return the design force along the deck, in kN: braking plus the friction of the sliding bearings.

        The supports with fixed or elastomeric bearings must carry this force together.
        """
        return self.braking.factored + self.friction_forces.resultant

    @property
    def permanent_force(self) -> float:
        """Return the permanent part of the force along the deck, in kN, without its partial factor.

        This part is the friction of the sliding bearings, and it makes the piers that hold the deck creep.
        Braking and the friction of the guides are short-term, so they are left out.
        """
        return max(self.friction_forces.resultant - self.friction_forces.guides, 0.0) / bearing.LOAD_FACTOR

    def permanent_part(self, share: float) -> float:
        """Return the unfactored permanent force, in kN, on a support that takes `share` kN of the force along the deck.

        The permanent force is the friction of the sliding bearings, and a pier's creep depends on it.
        It is divided among the supports in the same proportions as the design force.
        With no braking and no friction, a share can come only from wind on another pier, and is not permanent.
        """
        return self.permanent_force * share / self.force if share and self.force else 0.0

    @cached_property
    def sharing(self) -> force_sharing.ForceSharing:
        """Return each support's share of the design force along the deck, in kN, and the deck's sway under it, in m.

        Only the supports with fixed or elastomeric bearings take a share, and each pier is designed for its own.
        Wind along the deck on such a pier moves the deck too, so the wind is shared together with the design force.
        A pier's own analysis already has the wind on that pier, so that wind is subtracted from the pier's share.
        But the share never falls below the pier's part of the braking and friction.
        """
        wind_forces = [member.own_longitudinal_force for member in self.fixed_supports]
        total_force = self.force + sum(wind_forces)
        with_wind = force_sharing.share_force(self.fixed_supports, total_force)
        if not any(wind_forces):
            return with_wind
        forces = tuple(
            max(share - own_wind, share * self.force / total_force)
            for share, own_wind in zip(with_wind.forces, wind_forces, strict=True)
        )
        return with_wind._replace(forces=forces)

    @property
    def sway(self) -> float:
        """Return how far the design braking, friction and wind move the whole deck along its length, in m.

        This sway displaces the piers in addition to the deck's shortening.
        It is limited to MAX_SWAY, and a viaduct that reaches that limit is reported as not safe.
        """
        return 0.0 if self.is_rigid else min(self.sharing.sway, MAX_SWAY)

    def _tilt_shift(self, fixed_supports: Iterable[SupportMember]) -> float:
        """Return the largest design displacement of the deck, in m, from a foundation tilt of one of these supports.

        A tilting pier with fixed or elastomeric bearings carries the deck along, and so displaces the other piers.
        The result is zero if a rigid abutment holds the deck.
        """
        if self.is_rigid:
            return 0.0
        piers = [member.support for member in fixed_supports if member.support.is_pier]
        return max((pier.gamma_g * abs(pier.foundation_tilt) * pier.height_m for pier in piers), default=0.0)

    @property
    def design_movement(self) -> float:
        """Return the design displacement of the whole deck in either direction, in m, apart from its shortening.

        It is the sway under the force along the deck, plus the shift if a pier that holds the deck tilts.
        A pier that only follows the deck is designed for it as an extra short-term displacement.
        """
        return self.sway + self._tilt_shift(self.fixed_supports)

    @cached_property
    def characteristic_movement(self) -> float:
        """Return the characteristic displacement of the whole deck in either direction, in m, for the bearings' travel.

        It is the sway under braking, friction and wind, plus the shift if a pier that holds the deck tilts.
        No action has a partial factor.
        """
        if self.is_rigid:
            return 0.0
        friction_of_bearings = self.permanent_force  # this is unfactored already
        design_wind = sum(member.own_longitudinal_force for member in self.fixed_supports)
        # The user gives wind already factored, and it also sets the guides' friction. pierlib's rule is to divide
        # such forces by γG. As γG is below the wind's own factor γQ, the result is on the safe side.
        guides_and_wind = (self.friction_forces.guides + design_wind) / GAMMA_G
        force = self.braking.force + friction_of_bearings + guides_and_wind
        # The cap hides no failure: a viaduct whose design sway reaches MAX_SWAY is reported as not safe.
        sway = min(force_sharing.characteristic_sway(self.fixed_supports, force), MAX_SWAY)
        piers = [member.support for member in self.fixed_supports if member.support.is_pier]
        tilt_shift = max((abs(pier.foundation_tilt) * pier.height_m for pier in piers), default=0.0)
        return sway + tilt_shift

    def _displacement_from_tilts(self, member: SupportMember, is_at_centre: bool) -> float:
        """Return the displacement, in m, that foundation tilts impose on a pier with fixed or elastomeric bearings.

        A tilt of another such pier moves the deck, which bends this pier.
        A tilt of this pier bends it too, because the other supports hold its top back through the deck.
        `is_at_centre` says that the pier stands at the deck's point of no movement.
        """
        others = [other for other in self.fixed_supports if other is not member]
        displacement = self._tilt_shift(others)
        # A pier's own analysis normally includes its own tilt. But at a distance of zero, that analysis assumes that
        # the pier alone holds the deck, and takes it along without bending. If others hold the deck too, it does bend.
        if others and is_at_centre:
            displacement += self._tilt_shift([member])
        return displacement

    @cached_property
    def combined_stability(self) -> Finding | None:
        """Verify that the supports with fixed or elastomeric bearings together carry the force and wind along the deck.

        Piers that each carry their share may still fail together, as they reach their shares at different sways.
        Return None where this check is not needed: if a rigid abutment holds the deck, or if only abutments do.
        A single pier that holds the deck does not need it either, because its own checks cover the whole force.
        """
        if (
            self.is_rigid
            or len(self.fixed_supports) == 1
            or not any(member.reinforced for member in self.fixed_supports)
        ):
            return None
        force = self.force + sum(member.own_longitudinal_force for member in self.fixed_supports)
        return standing_together.verify(self.fixed_supports, force, self.centre, self.strains)

    def distance(self, member: SupportMember, margin: float = 0.0) -> float:
        """Return a support's largest distance from the deck's point of no movement, in m, as the friction varies.

        The deck's shortening displaces the support in proportion to this distance, so its pier is designed for it.
        That point depends on the piers' stiffness, and so on their design. The viaduct is therefore designed in rounds.
        If friction can shift the point, the distance is rounded up to 0.1 m, so that tiny changes need no new round.
        For the same reason `margin` adds that fraction of half the point's range. No distance exceeds the longest deck.
        """
        lowest, highest = self.point_range
        distance = max(abs(member.support.chainage_m - lowest), abs(member.support.chainage_m - highest))
        if lowest == highest:
            return round(distance, 6)
        return min(_round_up(distance + margin * (highest - lowest) / 2, decimals=1), LONGEST_DECK)

    def actions_on_pier(self, member: SupportMember, margin: float = 0.0, is_braced: bool = False) -> SupportActions:
        """Return the displacements, in m, and the forces, in kN, from the deck for which a pier must be designed.

        A pier that slides, or that other supports brace through the deck, is displaced by the sway of the whole deck.
        Any other pier gets its share of the braking and friction instead, and deflects under it in its own analysis.
        Its extra displacement is then only that from the tilts of foundations.
        `margin` is a fraction added to the sway and to the shift of the point of no movement, to save iterations.
        `is_braced` makes the other supports brace this pier, whatever share it could take.
        """
        distance = self.distance(member, margin)
        movement = min(_round_up((1 + margin) * self.design_movement, 3), MAX_SWAY)
        if member.support.slides:
            return SupportActions(distance_m=distance, extra_displacement_m=movement)
        index = self.fixed_supports.index(member)
        if self.is_rigid or is_braced or self.sharing.is_braced[index]:
            return SupportActions(distance_m=distance, extra_displacement_m=movement, held_by_deck=True)

        share = self.sharing.forces[index]
        # `centre` is the point of no movement without friction. Friction shifts it by deflecting the fixed piers.
        # But friction is in `share` too. So the distance in service omits the shift, or its moment would count twice.
        service_distance = min(_round_up(abs(member.support.chainage_m - self.centre), 1), distance) if share else None
        # At a distance of zero, the pier's own analysis leaves out the bending from its own tilt, so that is added.
        is_at_centre = (distance if service_distance is None else service_distance) == 0
        # A fixed abutment here is flexible, so the pier takes a share. The abutment still holds it against buckling.
        has_fixed_abutment = any(other.support.is_fixed_abutment for other in self.fixed_supports)
        return SupportActions(
            distance_m=distance,
            extra_displacement_m=min(_round_up(self._displacement_from_tilts(member, is_at_centre), 3), MAX_SWAY),
            longitudinal_force_kN=_round_up(share, 1),
            permanent_force_kN=min(_round_up(self.permanent_part(share), 1), _round_up(share, 1)),
            held_by_deck=has_fixed_abutment,
            service_distance_m=service_distance,
        )

    def _restraint_force(self, member: SupportMember) -> float:
        """Return the design force, in kN, with which a support that does not slide resists the deck's shortening.

        An abutment carries its own such force. A rigid fixed abutment carries those of all the other supports.
        A pier's force comes from its analysis. An abutment's is its stiffness times the design shortening there.
        """
        if member.reinforced:
            return force_sharing.pier_restraint_force(member)
        strain = GAMMA_Q * self.strains.temperature + GAMMA_G * self.strains.long_term
        return (member.given_stiffness or 0.0) * strain * abs(member.support.chainage_m - self.centre)

    def forces_on_abutment(self, member: SupportMember) -> tuple[float, float]:
        """Return an abutment's share of the design force along the deck, and its restraint force, both in kN.

        The abutment and its bearings must be designed for the sum. A sliding abutment has neither force.
        The share comes from braking and friction, and the restraint force from resisting the deck's shortening.
        A rigid abutment takes the whole design force, and the restraint forces of all others that do not slide.
        Those include the effect of the piers' geometric imperfections.
        """
        if member.support.slides:
            return 0.0, 0.0
        if member.support.is_rigid:
            return self.force, sum(self._restraint_force(other) for other in self.fixed_supports if other is not member)
        share = 0.0 if self.is_rigid else self.sharing.forces[self.fixed_supports.index(member)]
        return share, self._restraint_force(member)
