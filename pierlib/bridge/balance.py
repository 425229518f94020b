"""A deck in balance on supports of known stiffness, and what it then asks of each. Units are m and kN."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from pierlib.bridge import friction, holding
from pierlib.bridge.braking import braking_on
from pierlib.bridge.deck import Strains
from pierlib.bridge.model import LONGEST_DECK, Viaduct
from pierlib.bridge.no_movement import point_of_no_movement
from pierlib.bridge.stiffness import ProvidedReinforcement
from pierlib.checks.finding import Finding
from pierlib.pier import bearing
from pierlib.pier.actions import GAMMA_G, GAMMA_Q

MAX_SWAY = 5.0  # m, as a pier's extra_displacement_m


class Demand(NamedTuple):
    """What the deck asks of a support, under the names of a pier's columns."""

    distance_m: float = 0.0
    extra_displacement_m: float = 0.0
    longitudinal_force_kN: float = 0.0
    permanent_force_kN: float = 0.0
    held_by_deck: bool = False
    service_distance_m: float | None = None

    @property
    def is_only_moved(self) -> bool:
        """Of a pier that the deck holds, and that is given no share of its force."""
        return self.held_by_deck and not self.longitudinal_force_kN


def _up(value: float, decimals: int) -> float:
    return math.ceil(value * 10**decimals - 1e-6) / 10**decimals + 0.0


class Balance:
    """Each part is found when it is first asked for."""

    def __init__(self, viaduct: Viaduct, strains: Strains, supports: Sequence[ProvidedReinforcement]) -> None:
        self.strains, self.supports = strains, supports
        self.braking = braking_on(viaduct.deck, viaduct.length)
        self.holders = [built for built in supports if not built.support.slides]
        self.is_rigid = any(built.support.is_rigid for built in supports)

    @cached_property
    def point(self) -> float:
        """The point of no movement, with the same friction on both sides."""
        return point_of_no_movement(self.supports, self.strains.total)

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest chainage of that point, with either side as the adverse one."""
        points = [self.point, *(point_of_no_movement(self.supports, self.strains.total, s) for s in friction.SIDES)]
        return min(points), max(points)

    @cached_property
    def centre(self) -> float:
        """The point of no movement of the fixed and elastomeric supports alone."""
        return point_of_no_movement(self.holders, self.strains.total)

    @cached_property
    def drag(self) -> friction.Drag:
        """With the worse side as the adverse one."""
        each_side = (friction.drag(self.supports, self.centre, side, self.strains) for side in friction.SIDES)
        return max(each_side, key=lambda drag: drag.force)

    @property
    def force(self) -> float:
        """Factored, on all the fixed supports together."""
        return self.braking.factored + self.drag.force

    @property
    def permanent_force(self) -> float:
        """The friction, unfactored. Braking and the guides' part come and go."""
        return max(self.drag.force - self.drag.guides, 0.0) / bearing.LOAD_FACTOR

    @cached_property
    def sharing(self) -> holding.Sharing:
        """Wind along the deck on the fixed piers' shafts moves the deck too, and passes from one to another.

        A pier's own analysis has its own wind, so its force leaves that out; but its wind never lessens its share.
        """
        own = [built.own_force_along for built in self.holders]
        whole = self.force + sum(own)
        shared = holding.share(self.holders, whole)
        if not any(own):
            return shared
        forces = [max(force - wind, force * self.force / whole) for force, wind in zip(shared.forces, own, strict=True)]
        return shared._replace(forces=forces)

    @property
    def sway(self) -> float:
        """How far the force moves the whole deck."""
        return 0.0 if self.is_rigid else min(self.sharing.sway, MAX_SWAY)

    def tilt_shift(self, holders: Iterable[ProvidedReinforcement]) -> float:
        """The most that the factored tilt of these fixed piers' foundations can carry the deck along."""
        piers = [built.support for built in holders if built.support.is_pier and not self.is_rigid]
        return max((pier.gamma_g * abs(pier.foundation_tilt) * pier.height_m for pier in piers), default=0.0)

    @property
    def movement(self) -> float:
        """Of the whole deck, either way: its sway, and the shift by a tilt."""
        return self.sway + self.tilt_shift(self.holders)

    @cached_property
    def characteristic_movement(self) -> float:
        """As `movement`, with no partial factor on braking, friction, wind or tilt."""
        if self.is_rigid:
            return 0.0
        factored = self.drag.guides + sum(built.own_force_along for built in self.holders)
        force = self.braking.force + self.permanent_force + factored / GAMMA_G
        piers = [built.support for built in self.holders if built.support.is_pier]
        shift = max((abs(pier.foundation_tilt) * pier.height_m for pier in piers), default=0.0)
        return min(holding.characteristic_sway(self.holders, force), MAX_SWAY) + shift

    def _moved_by_tilts(self, built: ProvidedReinforcement, is_at_centre: bool) -> float:
        """A fixed pier is bent by the others' tilt, and they hold it back against its own.

        Its own analysis takes the latter, unless it stands at the point of no movement.
        """
        others = [holder for holder in self.holders if holder is not built]
        return self.tilt_shift(others) + (self.tilt_shift([built]) if others and is_at_centre else 0.0)

    @cached_property
    def together(self) -> Finding | None:
        """None where an abutment holds the piers, and where one pier's own checks say it all."""
        if self.is_rigid or len(self.holders) == 1 or not any(built.reinforced for built in self.holders):
            return None
        force = self.force + sum(built.own_force_along for built in self.holders)
        return holding.standing_together(self.holders, force, self.centre, self.strains)

    def distance(self, built: ProvidedReinforcement, margin: float = 0.0) -> float:
        """The worst from the point of no movement. `margin` is a share of the part that friction adds."""
        chainage = built.support.chainage_m
        worst = max(abs(chainage - point) for point in self.extremes)
        if self.extremes[0] == self.extremes[1]:
            return round(worst, 6)
        return min(_up(worst + margin * (self.extremes[1] - self.extremes[0]) / 2, 1), LONGEST_DECK)

    def demand(self, built: ProvidedReinforcement, margin: float = 0.0, leans: bool = False) -> Demand:
        """On a pier. One that carries a force deflects under it in its own analysis; any other is moved by the sway.

        `margin` is a share of the sway, and `leans` says that the other fixed supports are to hold this one up.
        """
        moved = Demand(self.distance(built, margin), min(_up((1 + margin) * self.movement, 3), MAX_SWAY))
        if built.support.slides:
            return moved
        if self.is_rigid or leans or self.sharing.leaning[self.holders.index(built)]:
            return moved._replace(held_by_deck=True)
        force = self.sharing.forces[self.holders.index(built)]
        lasting = self.permanent_force * force / self.force if force else 0.0
        is_held = any(holder.support.is_fixed_abutment for holder in self.holders)
        # Friction moves the point of no movement by deflecting these very piers, and it is in their force already.
        # In service, where it would double the lasting moment, it is not counted again.
        in_service = min(_up(abs(built.support.chainage_m - self.centre), 1), moved.distance_m) if force else None
        is_at_centre = (moved.distance_m if in_service is None else in_service) == 0
        by_tilts = min(_up(self._moved_by_tilts(built, is_at_centre), 3), MAX_SWAY)
        return Demand(
            moved.distance_m, by_tilts, _up(force, 1), min(_up(lasting, 1), _up(force, 1)), is_held, in_service
        )

    def restraint(self, built: ProvidedReinforcement) -> float:
        """The factored force with which a fixed or elastomeric support resists the deck's shortening."""
        if built.reinforced:
            return holding.restraint(built)
        strain = GAMMA_Q * self.strains.temperature + GAMMA_G * self.strains.long_term
        return (built.given_stiffness or 0.0) * strain * abs(built.support.chainage_m - self.centre)

    def on_abutment(self, built: ProvidedReinforcement) -> tuple[float, float]:
        """Its share of the force, and what the deck's shortening and the lean of the piers that it holds add."""
        if built.support.slides:
            return 0.0, 0.0
        if built.support.is_rigid:
            return self.force, sum(self.restraint(other) for other in self.holders if other is not built)
        return 0.0 if self.is_rigid else self.sharing.forces[self.holders.index(built)], self.restraint(built)
