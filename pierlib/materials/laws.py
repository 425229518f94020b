"""Stress-strain laws as tables of piecewise quadratics, with their first three antiderivatives.

The antiderivatives let the section kernel integrate any law exactly. Compression is positive.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

# The columns of `Laws.table`, which has one row for each segment of a law.
# Between the strains LO and HI, the stress in kPa is C0 + C1·d + C2·d², where d = strain - ORIGIN.
# S1, S2 and S3 are the successive antiderivatives of the stress at ORIGIN. They are all zero at zero strain.
LO, HI, ORIGIN, C0, C1, C2, S1, S2, S3 = range(9)
# The rows of `Laws.bounds`, one for each law. STIFFENED is the concrete with tension stiffening.
# The material of a strip is called its role, and is one of the first three.
CONCRETE, STEEL, TENDON, STIFFENED = range(4)
# The columns of `Laws.bounds`: the table row that starts at zero strain; the strain limits in tension and compression;
# the strain at which the stress peaks; and the strain limit in uniform compression (EN 1992-1-1 6.1(5)).
START, LOWER, UPPER, PEAK, UNIFORM = range(5)

KPA_PER_MPA = 1000.0
_SEGMENTS = 24  # a curved law is then within 2e-5 of its peak stress

# A parabolic segment of a law: the strain at its far end, then the stress in MPa at its near end, middle and far end.
# The near end is the one closer to zero strain.
Piece = tuple[float, float, float, float]


class Law(NamedTuple):
    """One material's stress-strain law: two branches that run outward from zero strain, and the strain limits.

    Beyond the end of a branch the stress stays constant.
    """

    compression: Sequence[Piece]
    tension: Sequence[Piece]
    lower: float = -np.inf  # the strain limit in tension, which is negative
    upper: float = np.inf  # the strain limit in compression
    uniform: float = np.inf  # the strain limit in uniform compression


class Laws(NamedTuple):
    """The stress-strain laws of one section, packed into the two arrays that the compiled kernel reads."""

    table: np.ndarray
    bounds: np.ndarray


def straight(points: Sequence[tuple[float, float]]) -> list[Piece]:
    """Return a branch of a stress-strain law that runs in straight lines from the origin through the given points.

    The points are (strain, stress in MPa). Two points at the same strain make a jump in the stress.
    """
    pieces = []
    for (near, near_stress), (far, far_stress) in pairwise([(0.0, 0.0), *points]):
        if far != near:
            pieces.append((far, near_stress, (near_stress + far_stress) / 2, far_stress))
    return pieces


def _curved(stress: Callable[[np.ndarray], np.ndarray], knots: np.ndarray) -> list[Piece]:
    """Return a branch of parabolas that approximates a curved stress-strain law, so the kernel can integrate it.

    Each parabola meets the curve `stress` at two neighbouring strains of `knots`, and halfway between them.
    """
    near, far = knots[:-1], knots[1:]
    return list(zip(far, stress(near), stress((near + far) / 2), stress(far), strict=True))


def sargin_factor(fc: float, Ec: float, eps_c1: float) -> float:
    """Return k = 1.05·Ec·εc1/fc, which sets the shape of the concrete's non-linear law (EN 1992-1-1 eq. 3.14)."""
    return 1.05 * Ec * eps_c1 / fc


def sargin(fc: float, Ec: float, eps_c1: float, eps_cu1: float) -> Law:
    """Return the concrete's non-linear law (EN 1992-1-1 eq. 3.14), with a peak of fc MPa and no tension."""
    k = sargin_factor(fc, Ec, eps_c1)

    def stress(strain: np.ndarray) -> np.ndarray:
        eta = strain / eps_c1
        return fc * (k * eta - eta**2) / (1 + (k - 2) * eta)

    knots = eps_cu1 * np.linspace(0, 1, _SEGMENTS + 1) ** 1.3  # closer near zero, where the curve bends most
    return Law(_curved(stress, knots), [], upper=eps_cu1)


def parabola_rectangle(fcd: float, eps_c2: float, eps_cu2: float, n: float) -> Law:
    """Return the concrete's parabola-rectangle law (EN 1992-1-1 eq. 3.17 and 3.18), up to fcd MPa, with no tension."""
    segments = 1 if n == 2 else _SEGMENTS  # a true parabola is one piece
    knots = eps_c2 * (1 - np.linspace(1, 0, segments + 1) ** 2)
    return Law(_curved(lambda strain: fcd * (1 - (1 - strain / eps_c2) ** n), knots), [], upper=eps_cu2)


def symmetric(points: Sequence[tuple[float, float]], limit: float) -> Law:
    """Return a steel's stress-strain law that is the same in tension and compression, with the strain limits ±`limit`.

    The law runs in straight lines through `points`, which are positive (strain, stress in MPa) pairs.
    """
    return Law(straight(points), straight([(-e, -s) for e, s in points]), -limit, limit)


def tension_stiffening(Ec: float, fctm: float, extent: float) -> list[Piece]:
    """Return the concrete's branch in tension, which represents the stiffness of the concrete between cracks.

    The branch is elastic up to fctm, and then falls linearly to zero stress at `extent` times the cracking strain.
    It is empty if fctm or `extent` is zero. Ec and fctm are in MPa.
    """
    if fctm <= 0 or extent <= 0:
        return []
    return straight([(-fctm / Ec, -fctm), (-extent * fctm / Ec, 0.0)])


def _rows(branch: Sequence[Piece], outward: float) -> list[list[float]]:
    """Return the rows of the kernel's table for one branch of a stress-strain law, from zero strain outward.

    Each piece becomes a quadratic in kPa, with the antiderivatives summed up to its start.
    A last row of constant stress runs on to `outward`, which is ±∞, so that every strain has a row.
    """
    rows = []
    near = s1 = s2 = s3 = far_stress = 0.0
    for far, *stresses in branch:
        c0, middle, far_stress = (KPA_PER_MPA * stress for stress in stresses)
        d = far - near
        c1, c2 = (4 * middle - 3 * c0 - far_stress) / d, 2 * (c0 - 2 * middle + far_stress) / d**2
        rows.append([min(near, far), max(near, far), near, c0, c1, c2, s1, s2, s3])
        s3 += d * (s2 + d * (s1 / 2 + d * (c0 / 6 + d * (c1 / 24 + d * c2 / 60))))
        s2 += d * (s1 + d * (c0 / 2 + d * (c1 / 6 + d * c2 / 12)))
        s1 += d * (c0 + d * (c1 / 2 + d * c2 / 3))
        near = far
    return [*rows, [min(near, outward), max(near, outward), near, far_stress, 0.0, 0.0, s1, s2, s3]]


def _peak_strain(branch: Sequence[Piece]) -> float:
    """Return the strain at which a branch's stress starts to fall, or the branch's last strain if it never falls."""
    peak = 0.0
    for far, near_stress, _, far_stress in branch:
        if far_stress < near_stress:
            break
        peak = far
    return peak


def with_less_tension(laws: Laws, share: float) -> Laws:
    """Return the stress-strain laws with the tensile strength of the tension stiffening multiplied by `share`.

    The strains of that branch are scaled too, so the concrete's modulus is unchanged. A share of 0 removes the branch.
    """
    table, bounds = laws.table.copy(), laws.bounds.copy()
    first, start = np.flatnonzero(table[:, LO] == -np.inf)[STIFFENED], int(bounds[STIFFENED, START])
    if share > 0:
        table[first:start] *= share ** np.array([1.0, 1, 1, 1, 0, -1, 2, 3, 4])  # the powers of LO, HI, …, S3
        return Laws(table, bounds)
    bounds[STIFFENED, START] = first + 1
    return Laws(np.concatenate([table[:first], table[:1], table[start:]]), bounds)


def with_tension_stiffening(laws: Laws) -> Laws:
    """Return the stress-strain laws with the tension-stiffened concrete in the place of the concrete without tension.

    The biaxial solver always reads the law CONCRETE, so this is how it is given tension stiffening.
    """
    _, steel, _, stiffened = np.flatnonzero(laws.table[:, LO] == -np.inf)  # the first row of each law
    bounds = laws.bounds.copy()
    bounds[[STEEL, TENDON], START] += len(laws.table) - stiffened - steel
    bounds[STIFFENED, START] -= stiffened
    bounds[CONCRETE] = bounds[STIFFENED]
    return Laws(np.concatenate([laws.table[stiffened:], laws.table[steel:stiffened]]), bounds)


def pack(concrete: Law, steel: Law, stiffening: Sequence[Piece] = (), tendon: Law | None = None) -> Laws:
    """Return a section's stress-strain laws packed into one table for the compiled kernel.

    The concrete is stored twice: as given, for the resistance, and with the tension branch `stiffening`.
    That branch adds stiffness but never strength. If there are no tendons, the steel's law fills their place.
    """
    table: list[list[float]] = []
    bounds = []
    for law in (concrete, steel, tendon or steel, concrete._replace(tension=stiffening)):
        table += _rows(law.tension, -np.inf)[::-1]
        start = len(table)
        table += _rows(law.compression, np.inf)
        bounds.append([start, law.lower, law.upper, _peak_strain(law.compression), law.uniform])
    return Laws(np.array(table), np.array(bounds))


# The power of the stretch by which each column of the table is multiplied: LO, HI, ORIGIN, C0, C1, C2, S1, S2, S3.
_POWERS = np.array([1, 1, 1, 0, -1, -2, 1, 2, 3])


def crept(laws: Laws, effective_creep: float) -> Laws:
    """Return the stress-strain laws with every strain of the concrete multiplied by 1 + φef (EN 1992-1-1 5.8.6(4)).

    This allows for creep. The tensile strains and the strain limits are stretched too, and the steel is unchanged.
    """
    stretch = 1 + effective_creep
    table, bounds = laws.table.copy(), laws.bounds.copy()
    law_of_row = np.cumsum(table[:, LO] == -np.inf) - 1
    table[(law_of_row == CONCRETE) | (law_of_row == STIFFENED)] *= stretch ** _POWERS.astype(float)
    for law in (CONCRETE, STIFFENED):
        bounds[law, [UPPER, PEAK, UNIFORM]] *= stretch
    return Laws(table, bounds)
