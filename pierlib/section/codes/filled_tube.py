"""The resistance of a concrete-filled steel tube by AASHTO LRFD 1994 (Bridge Engineering Handbook, chapter 27).

Units are m, kN and MPa, and compression is positive. The depth lies along the deck.
"""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA

PHI_AXIAL = 0.9
# The formula for Pr assumes that the steel and the concrete reach their strengths together.
# Stronger materials do not, so Pr counts no strength above these limits.
MAX_STEEL_STRENGTH, MAX_CONCRETE_STRENGTH = 420.0, 55.2  # 60 ksi and 8 ksi
INELASTIC_SLENDERNESS = 2.25  # λ; beyond it the tube buckles elastically
KNEE = 0.2  # the Pu/Pr at which the interaction line bends
_LAYERS = 4000  # over the depth, for the yield moment


@dataclass(frozen=True)
class FilledTube:
    """A round or rectangular steel tube filled with concrete. A round tube has its diameter as width and depth.

    Bars in the concrete count only in the resistance to compression, Pr.
    """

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
        """Return the area inside the steel wall, in m²."""
        return self._area(self.wall)

    @property
    def steel_area(self) -> float:
        """Return As, the area of the steel wall, in m²."""
        return self._area(0.0) - self.core_area

    @property
    def concrete_area(self) -> float:
        """Return Ac, the area of the concrete core without its bars, in m²."""
        return self.core_area - self.bar_area

    @property
    def wall_ratio(self) -> float:
        """Return the wall's slenderness: D/t, or b/t of the wider wall, with b measured over the corners."""
        return max(self.width, self.depth) / self.wall

    @property
    def max_wall_ratio(self) -> float:
        """Return AASHTO's limit on D/t or b/t, beyond which the wall buckles before it yields.

        The limit is 2.8·√(E/Fy) for a round tube, and 1.7·√(E/Fy) for a rectangular tube.
        """
        return self._wall_coefficient * sqrt(self.E / self.fy)

    @property
    def _wall_coefficient(self) -> float:
        """Return the factor on √(E/Fy) in AASHTO's limit on the wall's slenderness."""
        return 2.8 if self.is_round else 1.7

    def check_wall(self) -> None:
        """Raise a ValueError if the wall is more slender than AASHTO allows, because no formula here then holds."""
        if self.wall_ratio > self.max_wall_ratio:
            raise ValueError(
                f"{'D/t' if self.is_round else 'b/t'} is {self.wall_ratio:.1f}, "
                f"over {self._wall_coefficient}·√(E/Fy) = {self.max_wall_ratio:.1f}: "
                "the wall would buckle before it yields; make the wall thicker"
            )

    @property
    def is_compact(self) -> bool:
        """Return whether the wall is thick enough for the steel to reach its plastic moment: D/t < 2·√(E/Fy)."""
        return self.wall_ratio < 2 * sqrt(self.E / self.fy)

    @property
    def counted_strengths(self) -> tuple[float, float, float]:
        """Return the strengths of the tube (Fy), the bars (Fyr) and the concrete (f'c) that count in Pr, in MPa.

        They are capped, because stronger materials do not reach their strengths together, as the formula assumes.
        """
        fy, bar_fy = min(self.fy, MAX_STEEL_STRENGTH), min(self.bar_fy, MAX_STEEL_STRENGTH)
        return fy, bar_fy, min(self.fc, MAX_CONCRETE_STRENGTH)

    @property
    def equivalent_strength(self) -> float:
        """Return Fe = Fy + Fyr·Ar/As + 0.85·f'c·Ac/As, in MPa.

        AASHTO treats the filled tube as a steel column of area As with this yield strength.
        """
        fy, bar_fy, fc = self.counted_strengths
        return fy + (bar_fy * self.bar_area + 0.85 * fc * self.concrete_area) / self.steel_area

    @property
    def equivalent_modulus(self) -> float:
        """Return Ee = E·(1 + 0.40·(Ec/E)·Ac/As), in MPa.

        AASHTO treats the filled tube as a steel column of area As with this modulus.
        """
        return self.E + 0.40 * self.Ec * self.concrete_area / self.steel_area

    @property
    def radius_of_gyration(self) -> float:
        """Return rs in m: the steel's radius of gyration about its weaker axis, at least 0.3 of the smaller width."""
        short_side, long_side = sorted((self.width, self.depth))
        core = (long_side - 2 * self.wall) * (short_side - 2 * self.wall) ** 3
        inertia = (pi / 64 if self.is_round else 1 / 12) * (long_side * short_side**3 - core)
        return max(sqrt(inertia / self.steel_area), 0.3 * short_side)

    @property
    def slenderness(self) -> float:
        """Return AASHTO's column slenderness λ = (KL/(π·rs))²·Fe/Ee, which is the squash load over the Euler load."""
        ratio = self.buckling_length / (pi * self.radius_of_gyration)
        return ratio**2 * self.equivalent_strength / self.equivalent_modulus

    @property
    def axial_resistance(self) -> float:
        """Return Pr in kN, the factored resistance to compression with buckling (AASHTO LRFD 1994).

        Pr is 0.9·0.66^λ·Fe·As up to a slenderness of λ = 2.25, and 0.9·0.88·Fe·As/λ beyond.
        """
        slenderness = self.slenderness
        buckling_factor = 0.66**slenderness if slenderness <= INELASTIC_SLENDERNESS else 0.88 / slenderness
        return PHI_AXIAL * buckling_factor * KPA_PER_MPA * self.equivalent_strength * self.steel_area

    @property
    def tension_resistance(self) -> float:
        """Return the steel tube's factored resistance to tension, 0.9·Fy·As in kN, as a positive number."""
        return PHI_AXIAL * KPA_PER_MPA * self.fy * self.steel_area

    def plastic_modulus(self, along_deck: bool) -> float:
        """Return the steel tube's plastic section modulus Z in m³, for bending along or across the deck."""
        breadth, height = (self.width, self.depth) if along_deck else (self.depth, self.width)
        core = (breadth - 2 * self.wall) * (height - 2 * self.wall) ** 2
        return (breadth * height**2 - core) / (6 if self.is_round else 4)

    def bending_resistance(self, along_deck: bool) -> float:
        """Return Mr in kNm, the resistance to bending along or across the deck with no axial load.

        A compact wall reaches the steel's plastic moment.
        A more slender wall has the yield moment of the composite section, but never more than that plastic moment.
        """
        plastic = KPA_PER_MPA * self.fy * self.plastic_modulus(along_deck)
        return plastic if self.is_compact else min(self.yield_moment(), plastic)

    def skew_bending_resistance(self, directions: np.ndarray) -> np.ndarray:
        """Return the resistance to bending in each direction with no axial load, in kNm.

        AASHTO adds the ratios Mu/Mr of the two axes linearly. Directions are in radians from +x, across the deck.
        """
        across = np.abs(np.cos(directions)) / self.bending_resistance(along_deck=False)
        along = np.abs(np.sin(directions)) / self.bending_resistance(along_deck=True)
        return 1 / (across + along)

    @property
    def corner_loads(self) -> np.ndarray:
        """Return the five axial loads in kN at which the N–M diagram has a corner. Between them it is straight."""
        tension, compression = -self.tension_resistance, self.axial_resistance
        return np.array([tension, KNEE * tension, 0.0, KNEE * compression, compression])

    def moment_share(self, load: ArrayLike) -> np.ndarray:
        """Return the largest ΣMu/Mr that is allowed with an axial load in kN, or NaN beyond the axial resistances.

        AASHTO requires Pu/(2·Pr) + ΣMu/Mr ≤ 1 below Pu/Pr = 0.2, and Pu/Pr + (8/9)·ΣMu/Mr ≤ 1 from there on.
        Tension is treated in the same way, with the resistance to tension in place of Pr.
        """
        axial_ratio = np.maximum(np.divide(load, self.axial_resistance), np.divide(load, -self.tension_resistance))
        share = np.where(axial_ratio < KNEE, 1 - axial_ratio / 2, 9 / 8 * (1 - axial_ratio))
        return np.where(axial_ratio <= 1, share, np.nan)

    def yield_moment(self) -> float:
        """Return the moment in kNm at which a round tube's steel first yields, with no axial load.

        The concrete takes no tension, and is elastic up to 0.85·f'c.
        The section is cut into thin layers, and the neutral axis is found by bisection.
        """
        radius = self.depth / 2
        thickness = self.depth / _LAYERS
        y = np.linspace(thickness / 2 - radius, radius - thickness / 2, _LAYERS)
        concrete = 2 * thickness * np.sqrt(np.maximum((radius - self.wall) ** 2 - y**2, 0.0))
        steel = 2 * thickness * np.sqrt(radius**2 - y**2) - concrete

        low, high = 0.0, radius  # the neutral axis lies between these values of y
        for _ in range(40):
            neutral_axis = (low + high) / 2
            strain = self.fy / self.E * (y - neutral_axis) / (radius + neutral_axis)
            forces = steel * self.E * strain + concrete * np.clip(self.Ec * strain, 0.0, 0.85 * self.fc)
            low, high = (neutral_axis, high) if forces.sum() > 0 else (low, neutral_axis)
        return KPA_PER_MPA * float(forces @ y)

    def _area(self, inset: float) -> float:
        """Return the area in m² that is enclosed by a line `inset` m inside the tube's outer face."""
        return (pi / 4 if self.is_round else 1.0) * (self.width - 2 * inset) * (self.depth - 2 * inset)
