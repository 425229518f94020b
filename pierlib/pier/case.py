"""A pier together with the values that every analysis derives from its inputs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierlib.materials.laws import Laws
from pierlib.materials.material import Material
from pierlib.pier.actions import Actions, actions
from pierlib.pier.model import Pier
from pierlib.pier.parameters import steel_at_unit_Pw
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.shapes import Shape


@dataclass(frozen=True, eq=False)
class Case:
    """A pier with its material, sections, stress-strain laws and actions, each of which is computed once.

    A case is immutable, because many analyses share one through the caches.
    """

    pier: Pier

    @cached_property
    def material(self) -> Material:
        """Return the pier's concrete and reinforcing steel."""
        return self.pier.material

    @cached_property
    def level(self) -> float:
        """Return the relative height of the closed form's section, `shape`. It is 0 unless the pier is tapered."""
        return level_of(self.pier)

    @cached_property
    def base(self) -> Shape:
        """Return the section at the pier's base."""
        return self.pier.shape_at(0.0)

    @cached_property
    def shape(self) -> Shape:
        """Return the constant section that the closed form takes: for a tapered pier, the equivalent section."""
        return self.pier.shape_at(self.level)

    @cached_property
    def laws(self) -> Laws:
        """Return the stress-strain laws of the concrete, the bars and any tendons, packed for the compiled solvers."""
        pier = self.pier
        tendon = pier.section.tendon_law(pier.laws, pier.gamma_s) if pier.section else None
        return self.material.packed(tendon)

    @cached_property
    def actions(self) -> Actions:
        """Return the design loads and imposed displacements, with z0 from the closed form's section."""
        return actions(self.pier, self.shape.geometry)

    def omega_at_unit_Pw(self, shape: Shape) -> float:
        """Return the vertical reinforcement Ω, in cm² per metre of midline, that gives a section Pw = 1.

        Dividing any Ω by this value gives its mechanical reinforcement ratio Pw.
        """
        return steel_at_unit_Pw(shape.geometry, self.material) / shape.midline / M2_PER_CM2

    def Pw(self, steel: Steel) -> float:
        """Return the mechanical reinforcement ratio Pw = As·fyd/(Ac·fcd) at the closed form's section."""
        return float(steel.at(self.level)) / self.omega_at_unit_Pw(self.shape)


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
