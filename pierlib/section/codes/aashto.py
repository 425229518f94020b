"""A section's factored resistance by the AASHTO LRFD specifications of 1994. Later editions changed φ.

Units are m, kN and MPa.
"""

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
AXIAL_CAP = {"ties": 0.80, "spiral": 0.85}  # the largest nominal axial load, as a share of the squash load Po
BLOCK_STRESS = 0.85  # the stress of the rectangular block, as a share of f'c
STRONGEST_CONCRETE = 105.0  # MPa: 15 ksi, where later editions end
STRONGEST_UNTESTED = 70.0  # MPa: 10 ksi; over it, this edition asks for tests of the concrete

_MPA_PER_KSI = 6.894757293168361
_EDGE_STRAIN = 0.003  # the concrete's strain at the compressed edge at failure
_RAMP = 1e-6  # the block's jump is spread over this strain each side, so that every axial load has an equilibrium
_PRECISION = 1e-5  # the relative precision of `load_at`
_PEAK_STRAIN, _STEEL_LIMIT = 0.002, 0.05  # strains of the stress-strain laws for moment-curvature curves


class Strengths(NamedTuple):
    """The material properties that AASHTO needs, in MPa: f'c (`fck`), fy (`fyk`) and the moduli.

    A `Material` has the same attributes, and may be used instead.
    """

    fck: float
    fyk: float
    Es: float
    Ec_MPa: float | None = None


def block_depth_factor(fc: float) -> float:
    """Return β1, the depth of the stress block over that of the neutral axis, for a strength f'c in MPa.

    β1 is 0.85 up to 4 ksi, falls by 0.05 for each ksi beyond, and is at least 0.65.
    """
    return float(np.clip(0.85 - 0.05 * (fc / _MPA_PER_KSI - 4), 0.65, 0.85))


def concrete_modulus(material: Material | Strengths) -> float:
    """Return the concrete's modulus Ec in MPa: as given, or else 57 000·√f'c in psi, for normal-weight concrete."""
    return material.Ec_MPa or 57 * math.sqrt(1000 * material.fck * _MPA_PER_KSI)


@cached
def block_laws(material: Material | Strengths) -> Laws:
    """Return AASHTO's rectangular stress block and elastic-plastic bars as stress-strain laws, for the resistance.

    The concrete carries 0.85·f'c wherever its strain exceeds (1 − β1)·0.003, and nothing elsewhere.
    Bars within the block displace concrete, so their stress is lowered there by the block's stress.
    """
    block, fy, Es = BLOCK_STRESS * material.fck, material.fyk, material.Es
    start = (1 - block_depth_factor(material.fck)) * _EDGE_STRAIN
    concrete = Law(straight([(start - _RAMP, 0.0), (start + _RAMP, block)]), [], upper=_EDGE_STRAIN)
    # The bars' law must not fall, or be horizontal before yield. So it rises by 2 % while the block is subtracted.
    plateau = min(Es * start, 0.999 * (fy - block))
    compression = straight(
        [(0.98 * plateau / Es, 0.98 * plateau), ((plateau + block) / Es, plateau), (fy / Es, fy - block)]
    )
    tension = straight([(-fy / Es, -fy)])
    return pack(concrete, Law(compression, tension))


def curve_laws(material: Material | Strengths) -> Laws:
    """Return unfactored stress-strain laws for the moment-curvature curves of an AASHTO section.

    A stress block describes failure only. So the concrete follows a parabola-rectangle at 0.85·f'c instead.
    The steel is elastic-plastic.
    """
    concrete = parabola_rectangle(BLOCK_STRESS * material.fck, _PEAK_STRAIN, _EDGE_STRAIN, 2)
    return pack(concrete, symmetric([(material.fyk / material.Es, material.fyk)], _STEEL_LIMIT))


@dataclass(frozen=True, eq=False)
class AashtoResistance(Resistance):
    """A section's factored resistances φw·φ·Pn and φw·φ·Mn by AASHTO LRFD 1994, to compare with factored loads.

    `wall_factor` is φw, for a hollow section's slender walls. It scales the entire interaction diagram.
    """

    material: Material | Strengths
    confinement: Confinement
    wall_factor: float

    @classmethod
    def of(
        cls, geometry: Geometry, material: Material | Strengths, steel_area: float, confinement: Confinement | None
    ) -> "AashtoResistance":
        """Return the AASHTO resistance of a section with `steel_area` m² of bars, with ties unless a spiral is given.

        A ValueError is raised if a wall is too slender to have a resistance.
        """
        phi_w = wall_factor(wall_slenderness(geometry))
        return cls(geometry, block_laws(material), steel_area, material, confinement or "ties", phi_w)

    @property
    def squash_load(self) -> float:
        """Return the nominal resistance to centric compression, Po = 0.85·f'c·(Ag − As) + As·fy, in kN."""
        concrete = BLOCK_STRESS * self.material.fck * (self.geometry.area - self.steel_area)
        return KPA_PER_MPA * (concrete + self.steel_area * self.material.fyk)

    @property
    def centric_resistance(self) -> float:
        """Return the factored resistance to centric compression, φw·φ·Po in kN, without the cap of 0.80 or 0.85."""
        return self.wall_factor * PHI_COMPRESSION * self.squash_load

    @property
    def phi_transition_load(self) -> float:
        """Return 0.10·f'c·Ag in kN: the axial load below which φ rises from its value for compression."""
        return 0.10 * KPA_PER_MPA * self.material.fck * self.geometry.area

    def phi(self, load: ArrayLike) -> np.ndarray:
        """Return the resistance factor φ at a factored axial load φ·Pn in kN.

        φ is 0.75 from 0.10·f'c·Ag upward, rises linearly to 0.90 as the load falls to zero, and is 0.90 in tension.
        """
        return np.asarray(np.interp(np.asarray(load), (0, self.phi_transition_load), (PHI_FLEXURE, PHI_COMPRESSION)))

    def axial_limits(self) -> tuple[float, float]:
        """Return the factored axial resistances in kN: in tension (negative), and in compression.

        The nominal resistance in compression is capped at 0.80·Po with ties, and at 0.85·Po with a spiral.
        """
        tension, compression = super().axial_limits()
        capped = min(AXIAL_CAP[self.confinement] * self.squash_load, compression)
        return self.wall_factor * PHI_FLEXURE * tension, self.wall_factor * PHI_COMPRESSION * capped

    def uncapped(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the factored moment resistance φw·φ·Mn in kNm under a factored axial load, even over its cap.

        The reciprocal-load formula for biaxial bending needs the interaction diagram without the cap.
        """
        factor = self.wall_factor * self.phi(np.divide(load, self.wall_factor))
        return factor * super().boundary(np.divide(load, factor), direction)

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the factored moment resistance in a direction, in kNm, or NaN if the axial load is over its cap."""
        is_over = np.greater(load, AXIAL_CAP[self.confinement] * self.centric_resistance)
        return np.where(is_over, np.nan, self.uncapped(load, direction))

    def load_at(self, eccentricity: float, direction: float) -> float:
        """Return the factored axial resistance in kN at an eccentricity in m, without the cap on the axial load.

        The eccentricity lies in `direction` or opposite to it, whichever is worse.
        The reciprocal-load formula for biaxial bending needs this resistance.
        The load is found by regula falsi with the Illinois rule, and the search ends on a load that is carried.
        """
        directions = (direction,) if self.is_same_in_both_senses else (direction, direction + np.pi)

        def moment_surplus(load: float) -> float:
            moment = float(self.uncapped(load, directions).min())
            return (0.0 if math.isnan(moment) else moment) - load * eccentricity

        carried, not_carried = 0.0, self.centric_resistance
        surplus, deficit = moment_surplus(carried), not_carried * eccentricity
        was_carried = None
        for _ in range(100):
            if not_carried - carried <= _PRECISION * not_carried or surplus <= 0:
                break
            margin = _PRECISION * not_carried / 2
            trial = carried + (not_carried - carried) * surplus / (surplus + deficit)
            trial = min(max(trial, carried + margin), not_carried - margin)
            trial_surplus = moment_surplus(trial)
            is_carried = trial_surplus > 0
            weight = 0.5 if is_carried == was_carried else 1.0  # of the end that stays where it is
            if is_carried:
                carried, surplus, deficit = trial, trial_surplus, weight * deficit
            else:
                not_carried, deficit, surplus = trial, -trial_surplus, weight * surplus
            was_carried = is_carried
        return carried
