"""Factored resistance by the AASHTO LRFD specifications of 1994; later editions changed φ. Units are m, kN and MPa."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.caching import cached
from pierlib.materials.laws import KPA_PER_MPA, Law, Laws, pack, parabola_rectangle, straight, symmetric
from pierlib.materials.material import Material
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.geometry import Geometry
from pierlib.section.resistance import Resistance

EDITION = "AASHTO LRFD 1994"
PHI_COMPRESSION, PHI_FLEXURE = 0.75, 0.90
Confinement = Literal["ties", "spiral"]
AXIAL_CAP = {"ties": 0.80, "spiral": 0.85}  # of Po
BLOCK_STRESS = 0.85  # of f'c
STRONGEST_CONCRETE = 105.0  # MPa: 15 ksi, where later editions end
STRONGEST_UNTESTED = 70.0  # MPa: 10 ksi; over it, this edition asks for tests of the concrete

_MPA_PER_KSI = 6.894757293168361
_EDGE_STRAIN = 0.003
_RAMP = 1e-6  # the block's jump is spread over this strain each side, so that every axial load has an equilibrium
_CLOSE = 1e-5
_PEAK_STRAIN, _STEEL_LIMIT = 0.002, 0.05  # of the laws for moment-curvature


class Strengths(NamedTuple):
    """All that AASHTO asks of the materials, in MPa: f'c, fy and the moduli. A `Material` serves as well."""

    fck: float
    fyk: float
    Es: float
    Ec_MPa: float | None = None


def block_depth_factor(fc: float) -> float:
    """β1: 0.85 up to 4 ksi, less 0.05 for each ksi beyond, and not under 0.65."""
    return float(np.clip(0.85 - 0.05 * (fc / _MPA_PER_KSI - 4), 0.65, 0.85))


def concrete_modulus(material: Material | Strengths) -> float:
    """In MPa: as given, or else 57 000·√f'c in psi, for normal-weight concrete."""
    return material.Ec_MPa or 57 * math.sqrt(1000 * material.fck * _MPA_PER_KSI)


@cached
def block_laws(material: Material | Strengths) -> Laws:
    """The stress block as a law. Bars within it displace concrete, so their law is lowered by the block's stress."""
    block, fy, Es = BLOCK_STRESS * material.fck, material.fyk, material.Es
    start = (1 - block_depth_factor(material.fck)) * _EDGE_STRAIN
    concrete = Law(straight([(start - _RAMP, 0.0), (start + _RAMP, block)]), [], upper=_EDGE_STRAIN)
    # The law must never fall, nor stand level before it yields: so it rises just a little while the block comes off.
    held = min(Es * start, 0.999 * (fy - block))
    compression = straight([(0.98 * held / Es, 0.98 * held), ((held + block) / Es, held), (fy / Es, fy - block)])
    tension = straight([(-fy / Es, -fy)])
    return pack(concrete, Law(compression, tension))


def curve_laws(material: Material | Strengths) -> Laws:
    """Unfactored laws for moment-curvature, of which a stress block says nothing: a parabola-rectangle at 0.85·f'c."""
    concrete = parabola_rectangle(BLOCK_STRESS * material.fck, _PEAK_STRAIN, _EDGE_STRAIN, 2)
    return pack(concrete, symmetric([(material.fyk / material.Es, material.fyk)], _STEEL_LIMIT))


@dataclass(frozen=True, eq=False)
class AashtoResistance(Resistance):
    """φw·φ·Pn and φw·φ·Mn, under factored loads. φw, for a hollow section's slender walls, scales the whole diagram."""

    material: Material | Strengths
    confinement: Confinement
    wall_factor: float

    @classmethod
    def of(
        cls, geometry: Geometry, material: Material | Strengths, steel_area: float, confinement: Confinement | None
    ) -> "AashtoResistance":
        """A ValueError if a wall is too slender to have a resistance."""
        phi_w = wall_factor(wall_slenderness(geometry))
        return cls(geometry, block_laws(material), steel_area, material, confinement or "ties", phi_w)

    @property
    def squash_load(self) -> float:
        """Po = 0.85·f'c·(Ag − As) + As·fy."""
        concrete = BLOCK_STRESS * self.material.fck * (self.geometry.area - self.steel_area)
        return KPA_PER_MPA * (concrete + self.steel_area * self.material.fyk)

    @property
    def centric_resistance(self) -> float:
        """φw·φ·Po, without the cap on the axial load."""
        return self.wall_factor * PHI_COMPRESSION * self.squash_load

    @property
    def light_load(self) -> float:
        """0.10·f'c·Ag, under which φ rises."""
        return 0.10 * KPA_PER_MPA * self.material.fck * self.geometry.area

    def phi(self, load: ArrayLike) -> np.ndarray:
        """0.75, rising to 0.90 as φ·Pn falls from the light load to zero; 0.90 in tension."""
        return np.asarray(np.interp(np.asarray(load), (0, self.light_load), (PHI_FLEXURE, PHI_COMPRESSION)))

    def axial_limits(self) -> tuple[float, float]:
        tension, compression = super().axial_limits()
        capped = min(AXIAL_CAP[self.confinement] * self.squash_load, compression)
        return self.wall_factor * PHI_FLEXURE * tension, self.wall_factor * PHI_COMPRESSION * capped

    def uncapped(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """`boundary` without the cap on the axial load, as the reciprocal-load formula needs it."""
        factor = self.wall_factor * self.phi(np.divide(load, self.wall_factor))
        return factor * super().boundary(np.divide(load, factor), direction)

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        is_over = np.greater(load, AXIAL_CAP[self.confinement] * self.centric_resistance)
        return np.where(is_over, np.nan, self.uncapped(load, direction))

    def load_at(self, eccentricity: float, direction: float) -> float:
        """The factored axial resistance, without the cap, at an eccentricity to either side in a direction.

        It is found by regula falsi with the Illinois rule, which ends on a load that is carried.
        """
        directions = (direction,) if self.is_alike_both_ways else (direction, direction + np.pi)

        def spare_moment(load: float) -> float:
            moment = float(self.uncapped(load, directions).min())
            return (0.0 if math.isnan(moment) else moment) - load * eccentricity

        carried, too_much = 0.0, self.centric_resistance
        spare, lack = spare_moment(carried), too_much * eccentricity
        was_carried = None
        for _ in range(100):
            if too_much - carried <= _CLOSE * too_much or spare <= 0:
                break
            margin = _CLOSE * too_much / 2
            trial = carried + (too_much - carried) * spare / (spare + lack)
            trial = min(max(trial, carried + margin), too_much - margin)
            found = spare_moment(trial)
            is_carried = found > 0
            weight = 0.5 if is_carried == was_carried else 1.0  # of the end that stays where it is
            if is_carried:
                carried, spare, lack = trial, found, weight * lack
            else:
                too_much, lack, spare = trial, -found, weight * spare
            was_carried = is_carried
        return carried
