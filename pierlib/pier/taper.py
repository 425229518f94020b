"""The equivalent section: the constant section that replaces a tapered pier in the closed form."""

from collections.abc import Callable

import numpy as np

from pierlib.pier.model import Pier

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def equivalent_level(inertia: Callable[[float], float]) -> float:
    """Return the relative height (0 at the base, 1 at the top) of a tapered cantilever's equivalent section.

    A cantilever with that section throughout deflects as much as the tapered one under a force at the top.
    `inertia` gives the second moment of area at a relative height. The deflection is integrated by Gauss's rule.
    If several heights have the equivalent inertia, the lowest is returned. If none has, the base is.
    """
    levels = (1 + _POINTS) / 2
    inertias = np.array([inertia(float(level)) for level in levels])
    equivalent_inertia = 1 / np.sum(1.5 * _WEIGHTS * (1 - levels) ** 2 / inertias)
    roots = (np.polynomial.Legendre.fit(levels, inertias, 7, domain=(0, 1)) - equivalent_inertia).roots()
    inside = [root.real for root in roots if abs(root.imag) < 1e-9 and 0 <= root.real <= 1]
    return float(min(inside, default=0.0))


def level_of(pier: Pier) -> float:
    """Return the relative height of the section that the closed form takes for the whole pier.

    That is the equivalent section of a tapered pier, and the base (0) of any other.
    """
    return equivalent_level(lambda level: pier.shape_at(level).geometry.inertia) if pier.is_tapered else 0.0
