"""A steel tube filled with concrete, by AASHTO LRFD 1994 (Bridge Engineering Handbook, chapter 27).

Units are m, kN and MPa; compression is positive. Depth lies along the deck.
"""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA

PHI_AXIAL = 0.9
# The formula has steel and concrete reach their strengths together, which stronger ones do not. Pr counts no more.
MAX_STEEL_STRENGTH, MAX_CONCRETE_STRENGTH = 420.0, 55.2  # 60 ksi and 8 ksi
INELASTIC_SLENDERNESS = 2.25  # λ; beyond it the tube buckles elastically
KNEE = 0.2  # the Pu/Pr at which the interaction line bends
_LAYERS = 4000


@dataclass(frozen=True)
class FilledTube:
    """A round tube, whose width and depth are its diameter, or a rectangular one. Bars count in Pr alone."""

    is_round: bool
    width: float
    depth: float
    wall: float
    buckling_length: float  # KL
    fy: float
    E: float
    fc: float
    Ec: float
    bar_area: float = 0.0
    bar_fy: float = 0.0

    @property
    def core_area(self) -> float:
        return self._area(self.wall)

    @property
    def steel_area(self) -> float:
        """As, of the tube."""
        return self._area(0.0) - self.core_area

    @property
    def concrete_area(self) -> float:
        """Ac, without the bars."""
        return self.core_area - self.bar_area

    @property
    def wall_ratio(self) -> float:
        """D/t, or b/t of the wider wall, over its corners."""
        return max(self.width, self.depth) / self.wall

    @property
    def max_wall_ratio(self) -> float:
        """2.8·√(E/Fy) for a round tube, and 1.7·√(E/Fy) for a rectangular one."""
        return (2.8 if self.is_round else 1.7) * sqrt(self.E / self.fy)

    @property
    def is_compact(self) -> bool:
        """Whether the wall lets the steel reach its plastic moment: D/t < 2·√(E/Fy)."""
        return self.wall_ratio < 2 * sqrt(self.E / self.fy)

    @property
    def counted_strengths(self) -> tuple[float, float, float]:
        """Fy, Fyr and f'c, as far as they count in compression."""
        fy, bar_fy = min(self.fy, MAX_STEEL_STRENGTH), min(self.bar_fy, MAX_STEEL_STRENGTH)
        return fy, bar_fy, min(self.fc, MAX_CONCRETE_STRENGTH)

    @property
    def equivalent_strength(self) -> float:
        """Fe = Fy + Fyr·Ar/As + 0.85·f'c·Ac/As."""
        fy, bar_fy, fc = self.counted_strengths
        return fy + (bar_fy * self.bar_area + 0.85 * fc * self.concrete_area) / self.steel_area

    @property
    def equivalent_modulus(self) -> float:
        """Ee = E·(1 + 0.40·(Ec/E)·Ac/As)."""
        return self.E + 0.40 * self.Ec * self.concrete_area / self.steel_area

    @property
    def radius_of_gyration(self) -> float:
        """rs: the steel's about its weaker axis, and at least 0.3 of the width."""
        thin, wide = sorted((self.width, self.depth))
        hollow = (wide - 2 * self.wall) * (thin - 2 * self.wall) ** 3
        inertia = (pi / 64 if self.is_round else 1 / 12) * (wide * thin**3 - hollow)
        return max(sqrt(inertia / self.steel_area), 0.3 * thin)

    @property
    def slenderness(self) -> float:
        """λ = (KL/(π·rs))²·Fe/Ee."""
        ratio = self.buckling_length / (pi * self.radius_of_gyration)
        return ratio**2 * self.equivalent_strength / self.equivalent_modulus

    @property
    def axial_resistance(self) -> float:
        """Pr = 0.9·0.66^λ·Fe·As up to λ = 2.25, and then 0.9·0.88·Fe·As/λ."""
        slenderness = self.slenderness
        share = 0.66**slenderness if slenderness <= INELASTIC_SLENDERNESS else 0.88 / slenderness
        return PHI_AXIAL * share * KPA_PER_MPA * self.equivalent_strength * self.steel_area

    @property
    def tension_resistance(self) -> float:
        """0.9·Fy·As, of the tube alone."""
        return PHI_AXIAL * KPA_PER_MPA * self.fy * self.steel_area

    def plastic_modulus(self, along_deck: bool) -> float:
        """Z of the steel, in m³."""
        breadth, height = (self.width, self.depth) if along_deck else (self.depth, self.width)
        hollow = (breadth - 2 * self.wall) * (height - 2 * self.wall) ** 2
        return (breadth * height**2 - hollow) / (6 if self.is_round else 4)

    def bending_resistance(self, along_deck: bool) -> float:
        """Mr: the steel's plastic moment if the wall is compact; else the yield moment, and never more."""
        plastic = KPA_PER_MPA * self.fy * self.plastic_modulus(along_deck)
        return plastic if self.is_compact else min(self.yield_moment(), plastic)

    def moment_share(self, load: ArrayLike) -> np.ndarray:
        """The ΣMu/Mr that an axial load leaves; NaN beyond the axial resistances.

        Pu/(2·Pr) + ΣMu/Mr ≤ 1 under Pu/Pr = 0.2, and Pu/Pr + (8/9)·ΣMu/Mr ≤ 1 from there. Tension is taken likewise.
        """
        used = np.maximum(np.divide(load, self.axial_resistance), np.divide(load, -self.tension_resistance))
        share = np.where(used < KNEE, 1 - used / 2, 9 / 8 * (1 - used))
        return np.where(used <= 1, share, np.nan)

    def yield_moment(self) -> float:
        """The moment at which a round tube's steel first yields, on cracked concrete, elastic up to 0.85·f'c."""
        radius = self.depth / 2
        thickness = self.depth / _LAYERS
        y = np.linspace(thickness / 2 - radius, radius - thickness / 2, _LAYERS)
        concrete = 2 * thickness * np.sqrt(np.maximum((radius - self.wall) ** 2 - y**2, 0.0))
        steel = 2 * thickness * np.sqrt(radius**2 - y**2) - concrete

        low, high = 0.0, radius  # the neutral axis lies between these levels
        for _ in range(40):
            neutral_axis = (low + high) / 2
            strain = self.fy / self.E * (y - neutral_axis) / (radius + neutral_axis)
            forces = steel * self.E * strain + concrete * np.clip(self.Ec * strain, 0.0, 0.85 * self.fc)
            low, high = (neutral_axis, high) if forces.sum() > 0 else (low, neutral_axis)
        return KPA_PER_MPA * float(forces @ y)

    def _area(self, inset: float) -> float:
        return (pi / 4 if self.is_round else 1.0) * (self.width - 2 * inset) * (self.depth - 2 * inset)
