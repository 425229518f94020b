"""The one section kernel: the exact resultants of a plane strain field, and axial equilibrium. Units are m and kN.

There are no fibres. The table of a stress-strain law holds the law's antiderivatives.
So the force, moment and stiffness of a strip follow from the strains at the strip's two edges.
Every law is such a table and every section is a set of strips, so no material or shape needs a solver of its own.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.materials.laws import (
    C0,
    C1,
    C2,
    CONCRETE,
    HI,
    LO,
    LOWER,
    ORIGIN,
    PEAK,
    S1,
    S2,
    S3,
    START,
    STEEL,
    UNIFORM,
    UPPER,
)  # fmt: skip
from pierlib.section.geometry import A0, A1, BAR0, BAR1, PRESTRAIN, ROLE, Y0, Y1

_GAUSS = ((0.1127016653792583, 5 / 18), (0.5, 8 / 18), (0.8872983346207417, 5 / 18))  # (point, weight) on [0, 1]
# If a strip's edge strains differ by less than this share, the differences of antiderivatives lose too many digits.
_NARROW = 0.004


class Section(NamedTuple):
    """A section in uniaxial bending with its stress-strain laws, as the compiled kernel takes it."""

    table: np.ndarray  # the two arrays of `Laws`
    bounds: np.ndarray
    strips: np.ndarray
    rows: np.ndarray  # the table row last used at each edge of each strip, where the next look-up starts
    steel_area: float  # m²
    top: float  # the y of the concrete's most compressed edge
    depth: float


class State(NamedTuple):
    """A section in axial equilibrium at one curvature. The numbers are valid only if `converged` is true."""

    converged: bool
    curvature: float
    strain: float  # at the centroid
    moment: float
    strain_rate: float  # dε/dχ at constant axial load
    stiffness: float  # dM/dχ at constant axial load


@kernel
def prepare(
    table: np.ndarray, bounds: np.ndarray, strips: np.ndarray, rows: np.ndarray, steel_area: float, concrete: int
) -> Section:
    """Return the `Section` that the kernel solves, with its look-ups in the stress-strain laws set to zero strain.

    `concrete` chooses the concrete's law: CONCRETE has no tension, and STIFFENED has tension stiffening.
    `rows` is a uint64 work array of shape (strips, 2), and is overwritten.
    """
    top, bottom = -np.inf, np.inf
    for i in range(len(strips)):
        role = int(strips[i, ROLE])
        rows[i, 0] = rows[i, 1] = np.uint64(bounds[concrete if role == CONCRETE else role, START])
        if role == CONCRETE:
            top, bottom = max(top, strips[i, Y1]), min(bottom, strips[i, Y0])
    return Section(table, bounds, strips, rows, steel_area, top, top - bottom)


@inlined
def locate(table: np.ndarray, row: np.uint64, strain: float) -> np.uint64:
    """Return the row of the table of stress-strain laws whose range holds a strain.

    The search walks from `row`, which may be any row of the same law. The row that was last used is usually near.
    """
    while strain < table[row, LO]:
        row -= np.uint64(1)
    while strain > table[row, HI]:
        row += np.uint64(1)
    return row


@inlined
def stress_at(table: np.ndarray, row: np.uint64, strain: float) -> tuple[float, float]:
    """Return the stress and the tangent modulus at a strain, in kPa. `row` is the table row that holds the strain."""
    d, c1, c2 = strain - table[row, ORIGIN], table[row, C1], table[row, C2]
    return table[row, C0] + d * (c1 + d * c2), c1 + 2 * d * c2


@inlined
def _antiderivatives(table: np.ndarray, row: np.uint64, strain: float) -> tuple[float, float, float]:
    """Return the first three antiderivatives of the stress with respect to the strain, at a strain within `row`.

    Their differences between a strip's two edges give the strip's force and moment exactly.
    """
    d, c0, c1, c2 = strain - table[row, ORIGIN], table[row, C0], table[row, C1], table[row, C2]
    s1, s2 = table[row, S1], table[row, S2]
    return (
        s1 + d * (c0 + d * (c1 / 2 + d * (c2 / 3))),
        s2 + d * (s1 + d * (c0 / 2 + d * (c1 / 6 + d * (c2 / 12)))),
        table[row, S3] + d * (s2 + d * (s1 / 2 + d * (c0 / 6 + d * (c1 / 24 + d * (c2 / 60))))),
    )


Integrals = tuple[float, float, float, float, float, float, float]


@inlined
def _integrals_in_one_row(table: np.ndarray, row: np.uint64, e0: float, e1: float) -> Integrals:
    """Return the seven `integrals` of a strip whose strains, e0 to e1, all lie in one segment of the law.

    The stress along the strip is then σ = a + b·s + c·s², and the tangent modulus is σ' = modulus + change·s.
    Both are integrated directly over s from 0 to 1.
    """
    a, modulus = stress_at(table, row, e0)
    change = 2 * table[row, C2] * (e1 - e0)
    b, c = modulus * (e1 - e0), change * (e1 - e0) / 2
    return (
        a + b / 2 + c / 3, a / 2 + b / 3 + c / 4, a / 3 + b / 4 + c / 5,
        modulus + change / 2, modulus / 2 + change / 3, modulus / 3 + change / 4, modulus / 4 + change / 5,
    )  # fmt: skip


@kernel
def _narrow_integrals(table: np.ndarray, row0: np.uint64, row1: np.uint64, e0: float, e1: float) -> Integrals:
    """Return the seven `integrals` of a strip whose edge strains e0 and e1 are close, but in different table rows.

    Differences of antiderivatives would lose their digits here.
    So Gauss's three-point rule is used on each segment of the stress-strain law, which is exact too.
    """
    i0 = i1 = i2 = j0 = j1 = j2 = j3 = 0.0
    for row in range(min(row0, row1), max(row0, row1) + np.uint64(1)):
        a, b = (table[row, LO] - e0) / (e1 - e0), (table[row, HI] - e0) / (e1 - e0)
        start, end = max(min(a, b), 0.0), min(max(a, b), 1.0)
        for point, weight in _GAUSS:
            s, w = start + point * (end - start), weight * (end - start)
            stress, modulus = stress_at(table, np.uint64(row), e0 + s * (e1 - e0))
            stress, modulus = w * stress, w * modulus
            i0, i1, i2 = i0 + stress, i1 + stress * s, i2 + stress * s * s
            j0, j1, j2, j3 = j0 + modulus, j1 + modulus * s, j2 + modulus * s * s, j3 + modulus * s * s * s
    return i0, i1, i2, j0, j1, j2, j3


@inlined
def integrals(table: np.ndarray, row0: np.uint64, row1: np.uint64, e0: float, e1: float) -> Integrals:
    """Return the exact integrals of the stress σ and the tangent modulus σ' over a strip, in kPa.

    They are ∫σ·sⁿ ds for n = 0 to 2, then ∫σ'·sⁿ ds for n = 0 to 3. They give the strip's force, moment and stiffness.
    The strain runs linearly from e0 to e1 as s runs from 0 to 1. `row0` and `row1` are the table rows of e0 and e1.
    """
    if row0 == row1 or e0 == e1:
        return _integrals_in_one_row(table, row0, e0, e1)
    if abs(e1 - e0) <= _NARROW * abs(e0) + 1e-30:
        return _narrow_integrals(table, row0, row1, e0, e1)
    inverse = 1 / (e1 - e0)
    a1, a2, a3 = _antiderivatives(table, row0, e0)
    b1, b2, b3 = _antiderivatives(table, row1, e1)
    stress0, stress1 = stress_at(table, row0, e0)[0], stress_at(table, row1, e1)[0]
    i0 = (b1 - a1) * inverse
    i1 = (b1 - (b2 - a2) * inverse) * inverse
    i2 = (b1 - 2 * (b2 - (b3 - a3) * inverse) * inverse) * inverse
    return (
        i0,
        i1,
        i2,
        (stress1 - stress0) * inverse,
        (stress1 - i0) * inverse,
        (stress1 - 2 * i1) * inverse,
        (stress1 - 3 * i2) * inverse,
    )


@inlined
def resultants(section: Section, strain: float, curvature: float) -> tuple[float, float, float, float, float]:
    """Return N in kN and M in kNm under the strain field `strain + curvature·y`, then the tangent stiffness.

    The three stiffness terms are dN/dε, dN/dχ = dM/dε, and dM/dχ, which Newton's method needs.
    """
    table, strips, rows = section.table, section.strips, section.rows
    n = m = k0 = k1 = k2 = 0.0
    for i in range(len(strips)):
        y0, y1 = strips[i, Y0], strips[i, Y1]
        e0 = strain + strips[i, PRESTRAIN] + curvature * y0
        e1 = strain + strips[i, PRESTRAIN] + curvature * y1
        row0, row1 = locate(table, rows[i, 0], e0), locate(table, rows[i, 1], e1)
        rows[i, 0], rows[i, 1] = row0, row1
        # Force and stiffness, times the powers of s: first of the area, and then of the bars at its ends.
        f0 = f1 = t0 = t1 = t2 = 0.0
        a0, a1 = strips[i, A0], strips[i, A1]
        if a1 != 0:
            i0, i1, i2, j0, j1, j2, j3 = integrals(table, row0, row1, e0, e1)
            f0, f1 = a0 * i0 + a1 * i1, a0 * i1 + a1 * i2
            t0, t1, t2 = a0 * j0 + a1 * j1, a0 * j1 + a1 * j2, a0 * j2 + a1 * j3
        elif a0 != 0:  # most strips have a constant width; the compiler then leaves out the highest integrals
            i0, i1, _, j0, j1, j2, _ = integrals(table, row0, row1, e0, e1)
            f0, f1, t0, t1, t2 = a0 * i0, a0 * i1, a0 * j0, a0 * j1, a0 * j2
        if strips[i, ROLE] != CONCRETE:
            stress0, modulus0 = stress_at(table, row0, e0)
            stress1, modulus1 = stress_at(table, row1, e1)
            force, stiffness = strips[i, BAR1] * stress1, strips[i, BAR1] * modulus1
            f0, f1 = f0 + strips[i, BAR0] * stress0 + force, f1 + force
            t0, t1, t2 = t0 + strips[i, BAR0] * modulus0 + stiffness, t1 + stiffness, t2 + stiffness
        scale, d = section.steel_area if strips[i, ROLE] == STEEL else 1.0, y1 - y0
        n += scale * f0
        m += scale * (y0 * f0 + d * f1)
        k0 += scale * t0
        k1 += scale * (y0 * t0 + d * t1)
        k2 += scale * (y0 * (y0 * t0 + 2 * d * t1) + d * d * t2)
    return n, m, k0, k1, k2


@kernel
def balance(section: Section, load: float, curvature: float, strain: float, tolerance: float) -> State:
    """Return the state in which the section carries an axial load in kN at a given curvature of zero or more.

    The unknown is the strain at the centroid, and `strain` is a first guess at it.
    The axial force stops rising with the strain once the concrete softens, and only the rising branch is valid.
    So Newton's method is kept within a bracket. The state has not `converged` if the load is above the force's peak.
    The last correction is at most `tolerance` times the size of the strains, and is applied to the moment too.
    """
    limit, peak = section.bounds[CONCRETE, UPPER], section.bounds[CONCRETE, PEAK]
    low, high = -np.inf, np.inf
    max_step, is_past_peak, shortfall, slope = 0.1 * limit, False, 0.0, np.inf
    for _ in range(200):
        n, m, k0, k1, k2 = resultants(section, strain, curvature)
        step = (load - n) / k0 if k0 > 0 else np.nan
        size = abs(strain) + curvature * section.depth + 1e-6 * limit
        if abs(step) <= tolerance * size:
            return State(True, curvature, strain + step, m + k1 * step, -k1 / k0, k2 - k1 * k1 / k0)
        edge_strain = strain + curvature * section.top
        if n > load:
            high, is_past_peak = strain, False
        elif edge_strain > peak and (k0 <= 0 or edge_strain > 1.5 * limit):
            high, is_past_peak = strain, True
        else:
            low, shortfall, slope = strain, load - n, k0
        if high - low <= 1e-14 * size or (
            is_past_peak and high - low < 0.02 * size and 4 * slope * (high - low) < shortfall
        ):
            break
        trial = strain + step
        if not (low < trial < high and abs(step) <= max_step):
            if high - low < np.inf:
                trial = (low + high) / 2
            else:
                trial = strain + max_step if high == np.inf else strain - max_step
                max_step *= 2
        strain = trial
    return State(False, curvature, strain, 0.0, 0.0, 0.0)


@inlined
def pivot_utilisation(bounds: np.ndarray, max_strain: float, min_strain: float) -> float:
    """Return the strain at point C of EN 1992-1-1 Figure 6.1 over its limit, or 0 if the laws have no such limit.

    Point C limits the strain of a section that is compressed all over (6.1(5)).
    `max_strain` and `min_strain` are the strains at the two faces of the concrete, with compression positive.
    """
    limit, uniform = bounds[CONCRETE, UPPER], bounds[CONCRETE, UNIFORM]
    return (max_strain - (1 - uniform / limit) * (max_strain - min_strain)) / uniform if uniform < limit else 0.0


@kernel
def utilisation(section: Section, state: State) -> tuple[float, int]:
    """Return the highest ratio of a strain to its limit, and the material (CONCRETE, STEEL or TENDON) that has it.

    The section fails when the ratio reaches 1. Bars are ignored if their area is zero.
    """
    strips, bounds = section.strips, section.bounds
    edge_strain = state.strain + state.curvature * section.top
    highest = pivot_utilisation(bounds, edge_strain, edge_strain - state.curvature * section.depth)
    governing_role = CONCRETE
    for i in range(len(strips)):
        role, strain = int(strips[i, ROLE]), state.strain + strips[i, PRESTRAIN]
        in_tension = (strain + state.curvature * strips[i, Y0]) / bounds[role, LOWER]
        in_compression = (strain + state.curvature * strips[i, Y1]) / bounds[role, UPPER]
        if max(in_tension, in_compression) > highest and (role != STEEL or section.steel_area > 0):
            highest, governing_role = max(in_tension, in_compression), role
    return highest, governing_role
