"""The concrete and steel of EN 1992-1-1, from its formulas rather than its rounded tables. Stresses are in MPa."""

from math import log
from typing import NamedTuple

# The cube strength of each cylinder strength. C28/35 and C32/40 are those of BS 8500.
CLASSES = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75,
           70: 85, 80: 95, 90: 105, 100: 115}  # fmt: skip
STRONGEST = {2004: 90, 2023: 100}  # the highest fck that each edition covers
# Annex C, by ductility class: k = ft/fy, and the strain εuk at which it is reached.
DUCTILITY = {"A": (1.05, 0.025), "B": (1.08, 0.05), "C": (1.15, 0.075)}
USABLE_STRAIN = 0.9  # εud/εuk, 3.2.7(2)
MEAN_YIELD = 1.1  # EN 1992-2 5.7: the mean yield strength over the characteristic one


class Concrete(NamedTuple):
    """The properties that EN 1992-1-1 derives from a concrete's strength."""

    Ec_MPa: float
    fctm_MPa: float
    eps_c1: float  # the strain at the peak of the non-linear law
    eps_cu1: float  # the ultimate strain of the non-linear law
    eps_c2: float  # the strain at which the parabola-rectangle reaches its strength
    eps_cu2: float  # the ultimate strain of the parabola-rectangle
    n: float  # the exponent of the parabola
    eta_cc: float  # brittleness factor on the design strength


def mean_strength(fck: float) -> float:
    """Return the concrete's mean compressive strength fcm in MPa, which is the same in both editions of EN 1992-1-1."""
    return fck + 8


def concrete_2004(fck: float) -> Concrete:
    """Return the properties of a concrete of strength fck in MPa, by the formulas of EN 1992-1-1:2004 Table 3.1."""
    fcm = mean_strength(fck)
    is_high_strength = fck > 50
    strength_term = (max(90 - fck, 0) / 100) ** 4
    eps_cu2 = 2.6 + 35 * strength_term if is_high_strength else 3.5
    return Concrete(
        Ec_MPa=22_000 * (fcm / 10) ** 0.3,
        fctm_MPa=2.12 * log(1 + fcm / 10) if is_high_strength else 0.3 * fck ** (2 / 3),
        eps_c1=min(0.7 * fcm**0.31, 2.8) / 1000,
        eps_cu1=(2.8 + 27 * strength_term if fck >= 50 else 3.5) / 1000,
        eps_c2=min(2.0 + 0.085 * (fck - 50) ** 0.53 if is_high_strength else 2.0, eps_cu2) / 1000,
        eps_cu2=eps_cu2 / 1000,
        n=1.4 + 23.4 * strength_term if is_high_strength else 2.0,
        eta_cc=1.0,
    )


def concrete_2023(fck: float) -> Concrete:
    """Return the properties of a concrete of strength fck in MPa, by EN 1992-1-1:2023.

    The formulas are those of Table 5.1, 5.1.4 (for quartzite aggregate), 5.1.6 and 8.1.2.
    """
    fcm = mean_strength(fck)
    return Concrete(
        Ec_MPa=9500 * fcm ** (1 / 3),
        fctm_MPa=1.1 * fck ** (1 / 3) if fck > 50 else 0.3 * fck ** (2 / 3),
        eps_c1=min(0.7 * fcm ** (1 / 3), 2.8) / 1000,
        eps_cu1=min(2.8 + 14 * max(1 - fcm / 108, 0) ** 4, 3.5) / 1000,
        eps_c2=0.002,
        eps_cu2=0.0035,
        n=2.0,
        eta_cc=min((40 / fck) ** (1 / 3), 1.0),
    )
