"""The point of no movement: the point toward which the deck shortens, where the supports' forces on it balance.

Units are m and kN.
"""

from collections.abc import Sequence

from scipy.optimize import brentq

from pierlib.bridge.friction import scatter_of
from pierlib.bridge.stiffness import SupportMember

_MIN_STRAIN = 1e-9
_CHAINAGE_TOLERANCE = 1e-7  # m


def forces_about(supports: Sequence[SupportMember], point: float, strain: float, adverse_side: int = 0) -> list[float]:
    """Return each support's force, in kN, on a deck that shortens by `strain` toward the chainage `point`.

    The deck's point of no movement is found as the `point` for which these forces sum to zero.
    A force is positive toward the higher chainages. With `adverse_side` 0, all bearings have their design friction.
    With −1 (the lower chainages) or 1 (the higher), that side has the high friction of EN 1337-1 6.2.
    The other side then has the low friction.
    """
    scatter, forces = scatter_of(member.support for member in supports), []
    for member in supports:
        offset = member.support.chainage_m - point
        friction_factor = 1.0
        if adverse_side and member.support.slides:
            friction_factor = scatter.adverse if adverse_side * offset > 0 else scatter.relieving
        forces.append(member.resisting_force(strain * offset, friction_factor))
    return forces


def point_of_no_movement(supports: Sequence[SupportMember], strain: float, adverse_side: int = 0) -> float:
    """Return the chainage, in m, of the point of the deck that stays still as the deck shortens by `strain`.

    The deck displaces each pier in proportion to the pier's distance from this point.
    The point is where the supports' forces on the deck sum to zero, or at a rigid fixed abutment if there is one.
    With linear supports and no sliding, the result is Σk·x/Σk, for stiffnesses k at chainages x.
    `adverse_side` is the side with the higher friction: −1 for the lower chainages, 1 for the higher, 0 for neither.
    """
    for member in supports:
        if member.support.is_rigid:
            return member.support.chainage_m
    first, last = supports[0].support.chainage_m, supports[-1].support.chainage_m
    nonzero_strain = max(strain, _MIN_STRAIN)  # with no strain there is no force, and every point would balance

    def resultant(point: float) -> float:
        """Return the sum of the supports' forces, in kN, on a deck that shortens toward this chainage.

        The sum is zero at the point of no movement.
        """
        return sum(forces_about(supports, point, nonzero_strain, adverse_side))

    # The sum normally falls from positive at the first support to negative at the last, with its root between them.
    # It is zero at both if there is only one support, or if none has any stiffness. The middle is then taken.
    if resultant(first) <= 0 and resultant(last) >= 0:
        return (first + last) / 2
    return round(float(brentq(resultant, first, last, xtol=_CHAINAGE_TOLERANCE, maxiter=500)), 6)
