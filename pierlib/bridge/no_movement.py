"""The point of a deck that does not move as it shortens: where the supports' forces balance. Units are m and kN."""

from collections.abc import Sequence

from scipy.optimize import brentq

from pierlib.bridge.friction import scatter_of
from pierlib.bridge.stiffness import ProvidedReinforcement

_MIN_STRAIN = 1e-9  # a deck with no strain has the point of one with very little
_PRECISION = 1e-7  # m


def forces_about(
    supports: Sequence[ProvidedReinforcement], point: float, strain: float, adverse_side: int = 0
) -> list[float]:
    """Each support's pull on a deck that shortens toward a point, positive toward the higher chainages.

    The bearings have their whole friction, unless a side (−1 or 1) is the adverse one.
    """
    scatter, forces = scatter_of(built.support for built in supports), []
    for built in supports:
        away = built.support.chainage_m - point
        share = 1.0
        if adverse_side and built.support.slides:
            share = scatter.adverse if adverse_side * away > 0 else scatter.relieving
        forces.append(built.pull(strain * away, share))
    return forces


def point_of_no_movement(supports: Sequence[ProvidedReinforcement], strain: float, adverse_side: int = 0) -> float:
    """Its chainage. With linear supports and no sliding it is Σk·x/Σk."""
    for built in supports:
        if built.support.is_rigid:
            return built.support.chainage_m
    first, last = supports[0].support.chainage_m, supports[-1].support.chainage_m

    def unbalanced(point: float) -> float:
        return sum(forces_about(supports, point, max(strain, _MIN_STRAIN), adverse_side))

    if unbalanced(first) <= 0 and unbalanced(last) >= 0:  # one support, or none with any stiffness
        return (first + last) / 2
    return round(float(brentq(unbalanced, first, last, xtol=_PRECISION, maxiter=500)), 6)
