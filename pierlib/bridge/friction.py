"""The force that the friction of the sliding bearings brings to the fixed supports (EN 1337-1 6.2).

As the deck shortens, the friction on the two sides of the fixed supports acts on the deck in opposite directions:

                            adverse side      fixed supports      relieving side
    the deck moves              -->                  |                 <--
    friction on the deck     <------                 |                 -->

The fixed supports take the difference. Friction is uncertain, so it is taken high on one side and low on the other.
Forces are in kN.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pierlib.bridge.deck import Strains
from pierlib.bridge.stiffness import SupportMember
from pierlib.bridge.support import Support
from pierlib.pier import bearing

CLAUSE = "EN 1337-1 6.2"
SIDES = (-1, 1)  # the side of the lower chainages, and the side of the higher chainages
_CHAINAGE_TOLERANCE = 1e-6  # m; a bearing this close to the point of no movement counts as lying on that point


class FrictionScatter(NamedTuple):
    """The factors on the design friction of a deck's sliding bearings, where it is adverse and where it relieves.

    The more bearings there are, the less likely it is that they all have an extreme friction (EN 1337-1 6.2).
    """

    bearing_count: int

    @property
    def a(self) -> float:
        """Return the factor a of EN 1337-1 6.2, which sets how far the adverse and the relieving friction differ.

        The factor is 1 with four sliding bearings or fewer, and 0.5 with ten or more.
        """
        return min(max((16 - self.bearing_count) / 12, 0.5), 1.0)

    @property
    def adverse(self) -> float:
        """Return the factor on a sliding bearing's design friction where it adds to the force along the deck.

        Friction is uncertain, so it is taken high on this side of the deck, and low on the other (EN 1337-1 6.2).
        """
        return (1 + self.a) / 2

    @property
    def relieving(self) -> float:
        """Return the factor on a sliding bearing's design friction where it lessens the force along the deck.

        Friction is uncertain, so it is taken low on this side of the deck, and high on the other (EN 1337-1 6.2).
        """
        return (1 - self.a) / 2


def scatter_of(supports: Iterable[Support]) -> FrictionScatter:
    """Return the factors on the friction of these supports' sliding bearings, where it is adverse or relieving.

    The factors depend on the number of bearings, as many are unlikely to be all extreme at once (EN 1337-1 6.2).
    """
    return FrictionScatter(sum(support.bearing_count for support in supports if support.slides))


class FrictionForces(NamedTuple):
    """The design forces that the sliding bearings bring to the fixed supports, in kN, with one side adverse."""

    side: int  # the adverse side: −1 for the lower chainages, and 1 for the higher
    adverse: float  # the sum of μ·N on the adverse side, before the factor for scatter
    guides: float  # the friction of the guides on the adverse side
    relieving: dict[str, float]  # the force of each support on the other side, by name
    slopes: float  # the thrust of all the sloping bearings, taken in one direction
    resultant: float


def _slope_thrust(member: SupportMember) -> float:
    """Return the design horizontal force, in kN, that the permanent load causes on a bearing's sloping sliding surface.

    The force at which the bearing slides includes this thrust.
    It is kept apart from the friction, because it is not uncertain like friction, and is never taken as relieving.
    """
    return bearing.LOAD_FACTOR * member.support.bearing_slope * member.support.permanent_load_kN


def _guide_friction(member: SupportMember) -> float:
    """Return the friction along the deck in a sliding bearing's guides, in kN (EN 1337-2 6.7).

    The guides are pressed by the support's largest design force across the deck.
    Their friction adds to the force on the supports that hold the deck along its length.
    """
    if member.reinforced:
        return bearing.guide_friction(member.support, member.reinforced.pier.largest_transverse_force or 0.0)
    return bearing.guide_friction(member.support, member.support.transverse_force_kN or 0.0)


def _relieving_force(member: SupportMember, distance: float, strains: Strains, scatter: FrictionScatter) -> float:
    r"""Return the force, in kN, by which a sliding support lessens the force on the supports that hold the deck.

    Those are the fixed supports. As the deck shortens, friction loads them from one side and relieves from the other.
    The relief is at most the bearing's relieving friction. A flexible pier may follow the deck without sliding.
    The relief is then only the pier's horizontal resistance, with the geometric imperfection in the adverse direction:

        fixed supports    <-- the deck shortens
             X==========================o
                                         \    The pier is inclined toward the fixed supports,
                                          \   so its axial load helps the deck to move it.

    The lower resistance of two ages counts: after the first winter, and at the end of the design life.
    A slender pier may even push the deck along. The result is then negative, down to the adverse friction.
    `distance` is the support's distance, in m, from the point toward which the deck shortens.
    """
    # A deck that never cools below its closing temperature has no such winter. Its whole strain is tried instead.
    early_strain = strains.cooling or strains.total
    final_strain = strains.cooling + strains.long_term
    resistance = min(float(member.curve.force_at(strain * distance)) for strain in (early_strain, final_strain))
    resistance -= member.own_longitudinal_force  # wind along the deck may push the pier in the same direction
    # The sliding force includes the thrust of a sloping bearing. That never relieves, and the caller adds it apart.
    friction = member.sliding_force - _slope_thrust(member)
    return max(min(resistance, scatter.relieving * friction), -scatter.adverse * friction)


def friction_forces(
    supports: Sequence[SupportMember], centre: float, adverse_side: int, strains: Strains
) -> FrictionForces:
    """Return the design forces, in kN, that the sliding bearings bring to the supports that hold the deck.

    As the deck shortens toward the chainage `centre`, the friction on its two sides acts in opposite directions.
    It is taken high (adverse) on one side and low (relieving) on the other, as it is uncertain (EN 1337-1 6.2).
    `adverse_side` is −1 for the lower chainages and 1 for the higher. A bearing exactly at `centre` counts as adverse.
    The resultant also has the friction of the bearings' guides, and the thrust of the load on sloping sliding surfaces.
    """
    scatter = scatter_of(member.support for member in supports)
    sliding_supports = [member for member in supports if member.support.slides]
    adverse, guides, relieving = 0.0, 0.0, {}
    for member in sliding_supports:
        offset = adverse_side * (member.support.chainage_m - centre)  # positive on the adverse side
        if offset > -_CHAINAGE_TOLERANCE:
            adverse += member.sliding_force - _slope_thrust(member)  # the friction alone, since only that scatters
            # On the safe side, the guides' friction counts in full here, and not at all where it would relieve.
            guides += _guide_friction(member)
        else:
            relieving[member.support.name] = _relieving_force(member, -offset, strains, scatter)
    # A slope pushes the same way however the deck moves. So the thrusts of both sides are added, all as adverse.
    slopes = sum(_slope_thrust(member) for member in sliding_supports)
    resultant = scatter.adverse * adverse + guides + slopes - sum(relieving.values())
    return FrictionForces(adverse_side, adverse, guides, relieving, slopes, resultant)
