"""Stress-strain laws as data: piecewise quadratics with their first three antiderivatives. Compression is positive."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

# Columns of a law's table, one row a segment. Between LO and HI, with d = strain - ORIGIN, the stress in kPa is
# C0 + C1·d + C2·d², and S1, S2, S3 are its successive antiderivatives at ORIGIN, all zero at zero strain.
LO, HI, ORIGIN, C0, C1, C2, S1, S2, S3 = range(9)
# Rows of `Laws.bounds`. A strip's role is one of the first three; STIFFENED is the concrete with tension stiffening.
CONCRETE, STEEL, TENDON, STIFFENED = range(4)
# Its columns: the table row that starts at zero strain; the strain limits; the strain at which the stress peaks; and
# the limit on uniform compression (EN 1992-1-1 6.1(5)).
START, LOWER, UPPER, PEAK, UNIFORM = range(5)

KPA_PER_MPA = 1000.0
_SEGMENTS = 24  # a curved law is then within 2e-5 of its peak stress

Piece = tuple[float, float, float, float]  # far strain, then the stress in MPa at the near end, middle and far end


class Law(NamedTuple):
    """Two branches that run outward from zero strain, and the strain limits. Past a branch the stress stays level."""

    compression: Sequence[Piece]
    tension: Sequence[Piece]
    lower: float = -np.inf
    upper: float = np.inf
    uniform: float = np.inf


class Laws(NamedTuple):
    """The laws of one section, packed for the kernel."""

    table: np.ndarray
    bounds: np.ndarray


def straight(points: Sequence[tuple[float, float]]) -> list[Piece]:
    """A branch from the origin through (strain, stress) points. Two points at one strain make a jump."""
    pieces = []
    for (near, near_stress), (far, far_stress) in pairwise([(0.0, 0.0), *points]):
        if far != near:
            pieces.append((far, near_stress, (near_stress + far_stress) / 2, far_stress))
    return pieces


def _curved(stress: Callable[[np.ndarray], np.ndarray], knots: np.ndarray) -> list[Piece]:
    """A branch of parabolas that meet a curve at each knot and halfway between."""
    near, far = knots[:-1], knots[1:]
    return list(zip(far, stress(near), stress((near + far) / 2), stress(far), strict=True))


def sargin_factor(fc: float, Ec: float, eps_c1: float) -> float:
    """k of EN 1992-1-1 eq. 3.14."""
    return 1.05 * Ec * eps_c1 / fc


def sargin(fc: float, Ec: float, eps_c1: float, eps_cu1: float) -> Law:
    """EN 1992-1-1 eq. 3.14 with a peak stress of fc, and no tension."""
    k = sargin_factor(fc, Ec, eps_c1)

    def stress(strain: np.ndarray) -> np.ndarray:
        eta = strain / eps_c1
        return fc * (k * eta - eta**2) / (1 + (k - 2) * eta)

    knots = eps_cu1 * np.linspace(0, 1, _SEGMENTS + 1) ** 1.3  # closer near zero, where the curve bends most
    return Law(_curved(stress, knots), [], upper=eps_cu1)


def parabola_rectangle(fcd: float, eps_c2: float, eps_cu2: float, n: float) -> Law:
    """EN 1992-1-1 eq. 3.17 and 3.18, with no tension."""
    segments = 1 if n == 2 else _SEGMENTS  # a true parabola is one piece
    knots = eps_c2 * (1 - np.linspace(1, 0, segments + 1) ** 2)
    return Law(_curved(lambda strain: fcd * (1 - (1 - strain / eps_c2) ** n), knots), [], upper=eps_cu2)


def symmetric(points: Sequence[tuple[float, float]], limit: float) -> Law:
    """A steel, alike in tension and compression, through points of positive strain and stress."""
    return Law(straight(points), straight([(-e, -s) for e, s in points]), -limit, limit)


def tension_stiffening(Ec: float, fctm: float, extent: float) -> list[Piece]:
    """Elastic up to fctm, then straight to zero stress at `extent` times the cracking strain."""
    if fctm <= 0 or extent <= 0:
        return []
    return straight([(-fctm / Ec, -fctm), (-extent * fctm / Ec, 0.0)])


def _rows(branch: Sequence[Piece], outward: float) -> list[list[float]]:
    """A branch's rows of the table, from zero strain outward. The last is level, and runs on to `outward`, ±∞."""
    rows = []
    near = s1 = s2 = s3 = level = 0.0
    for far, *stresses in branch:
        c0, middle, level = (KPA_PER_MPA * stress for stress in stresses)
        d = far - near
        c1, c2 = (4 * middle - 3 * c0 - level) / d, 2 * (c0 - 2 * middle + level) / d**2
        rows.append([min(near, far), max(near, far), near, c0, c1, c2, s1, s2, s3])
        s3 += d * (s2 + d * (s1 / 2 + d * (c0 / 6 + d * (c1 / 24 + d * c2 / 60))))
        s2 += d * (s1 + d * (c0 / 2 + d * (c1 / 6 + d * c2 / 12)))
        s1 += d * (c0 + d * (c1 / 2 + d * c2 / 3))
        near = far
    return [*rows, [min(near, outward), max(near, outward), near, level, 0.0, 0.0, s1, s2, s3]]


def _peak_strain(branch: Sequence[Piece]) -> float:
    """Where the stress starts to fall, or else the end of the branch."""
    peak = 0.0
    for far, near_stress, _, far_stress in branch:
        if far_stress < near_stress:
            break
        peak = far
    return peak


def with_less_tension(laws: Laws, share: float) -> Laws:
    """The same laws, in which the concrete's tensile strength is only a share of what it was. Its modulus stays."""
    table, bounds = laws.table.copy(), laws.bounds.copy()
    first, start = np.flatnonzero(table[:, LO] == -np.inf)[STIFFENED], int(bounds[STIFFENED, START])
    if share > 0:
        table[first:start] *= share ** np.array([1.0, 1, 1, 1, 0, -1, 2, 3, 4])  # the powers of LO, HI, …, S3
        return Laws(table, bounds)
    bounds[STIFFENED, START] = first + 1
    return Laws(np.concatenate([table[:first], table[:1], table[start:]]), bounds)


def with_tension_stiffening(laws: Laws) -> Laws:
    """The same laws, in which the concrete's own law is the one with tension stiffening."""
    _, steel, _, stiffened = np.flatnonzero(laws.table[:, LO] == -np.inf)  # the first row of each law
    bounds = laws.bounds.copy()
    bounds[[STEEL, TENDON], START] += len(laws.table) - stiffened - steel
    bounds[STIFFENED, START] -= stiffened
    bounds[CONCRETE] = bounds[STIFFENED]
    return Laws(np.concatenate([laws.table[stiffened:], laws.table[steel:stiffened]]), bounds)


def pack(concrete: Law, steel: Law, stiffening: Sequence[Piece] = (), tendon: Law | None = None) -> Laws:
    """Put a section's laws in one table. `stiffening` is the tension branch that adds stiffness but never strength."""
    table: list[list[float]] = []
    bounds = []
    for law in (concrete, steel, tendon or steel, concrete._replace(tension=stiffening)):
        table += _rows(law.tension, -np.inf)[::-1]
        start = len(table)
        table += _rows(law.compression, np.inf)
        bounds.append([start, law.lower, law.upper, _peak_strain(law.compression), law.uniform])
    return Laws(np.array(table), np.array(bounds))
