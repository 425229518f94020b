"""The section kernel for biaxial bending: the resultants of any plane strain field, and the skew resistance.

Seen along its neutral axis, a section is again a set of strips, so the exact integrals of kernel.py serve here too.
The transverse moment is Mx = Σσ·x·dA and the longitudinal moment is My = Σσ·y·dA.
Each moment is positive where it compresses the positive side. Units are m and kN.
"""

import numpy as np

from pierlib.compiled import inlined, kernel, variable
from pierlib.materials.laws import C0, CONCRETE, HI, LOWER, START, STEEL, TENDON, UPPER
from pierlib.section import geometry as strip
from pierlib.section.failure import failure_point
from pierlib.section.geometry import Geometry
from pierlib.section.kernel import Section, integrals, locate, pivot_utilisation, prepare, stress_at
from pierlib.status import OK

# The columns of a part. A part is an edge of the concrete, a line of smeared bars, a single bar or a tendon.
ROLE, X0, Y0, X1, Y1, AREA, PRESTRAIN = range(7)

_ALIGNED = 1e-6  # how far, in radians, a resistance may point from the direction asked for


def parts_of(geometry: Geometry) -> np.ndarray:
    """Return a section as the one array that the compiled biaxial code reads, with a row for each part.

    The concrete's edges come first, then the bars, then the tendons; the compiled code relies on this order.
    A bar's area is its share of the total reinforcement, and a tendon's area is in m².
    """
    edges, bars = len(geometry.edges), len(geometry.bars)
    parts = np.zeros((edges + bars + len(geometry.tendons), 7))
    parts[:edges, ROLE], parts[:edges, X0:AREA] = CONCRETE, geometry.edges
    parts[edges : edges + bars, ROLE], parts[edges : edges + bars, X0:PRESTRAIN] = STEEL, geometry.bars
    parts[edges + bars :, ROLE], parts[edges + bars :, X0:] = TENDON, geometry.tendons[:, [0, 1, 0, 1, 2, 3]]
    return parts


def first_rows(bounds: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Return the work array `rows` of `resultants`, set to the row of each stress-strain law at zero strain.

    The array remembers the table row that was last used at each end of each part, so the next look-up is short.
    """
    return bounds[parts[:, ROLE].astype(int), START].astype(np.uint64).repeat(2).reshape(-1, 2)


# N, Mx and My, then the tangent stiffness: Σσ'·dA times 1, x, y, x², xy and y².
Resultants = tuple[float, float, float, float, float, float, float, float, float]


@inlined
def _concrete(
    table: np.ndarray, parts: np.ndarray, rows: np.ndarray, strain: float, kx: float, ky: float
) -> tuple[Resultants, int]:
    """Return the concrete's `Resultants` under the strain `strain + kx·x + ky·y`, and the number of its edges.

    By Green's theorem, the integral over the area is a sum over the edges.
    The axes are rotated so that the strain depends on v alone. Each edge then bounds a strip that reaches to u = 0.
    The number of edges tells the caller where the bars start in `parts`.
    """
    curvature = np.sqrt(kx * kx + ky * ky)
    c, s = (kx / curvature, ky / curvature) if curvature > 0 else (0.0, 1.0)
    n = mu = mv = k = ku = kv = kuu = kuv = kvv = 0.0  # v runs up the strain's slope, and u along the neutral axis
    # The table's first row is the concrete in large tension. An edge that lies wholly there may carry no stress.
    edges, zero_stress_strain = 0, table[0, HI] if table[0, C0] == 0 else -np.inf
    for i in range(len(parts)):
        if parts[i, ROLE] != CONCRETE:
            break
        edges += 1
        v, far_v = c * parts[i, X0] + s * parts[i, Y0], c * parts[i, X1] + s * parts[i, Y1]
        e0, e1 = strain + curvature * v, strain + curvature * far_v
        if max(e0, e1) < zero_stress_strain:
            continue
        row0, row1 = locate(table, rows[i, 0], e0), locate(table, rows[i, 1], e1)
        rows[i, 0], rows[i, 1] = row0, row1
        i0, i1, i2, j0, j1, j2, j3 = integrals(table, row0, row1, e0, e1)
        u = s * parts[i, X0] - c * parts[i, Y0]
        du, dv = s * parts[i, X1] - c * parts[i, Y1] - u, far_v - v
        a0, a1 = u * dv, du * dv  # the strip's area is (a0 + a1·s)·ds, and its middle lies at u/2
        f0, f1 = a0 * i0 + a1 * i1, a0 * i1 + a1 * i2
        t0, t1, t2 = a0 * j0 + a1 * j1, a0 * j1 + a1 * j2, a0 * j2 + a1 * j3
        tu0, tu1, tv0, tv1 = u * t0 + du * t1, u * t1 + du * t2, v * t0 + dv * t1, v * t1 + dv * t2
        n, mu, mv = n + f0, mu + u * f0 + du * f1, mv + v * f0 + dv * f1
        k, ku, kv = k + t0, ku + tu0, kv + tv0
        kuu, kuv, kvv = kuu + u * tu0 + du * tu1, kuv + v * tu0 + dv * tu1, kvv + v * tv0 + dv * tv1
    mu, ku, kuv, kuu = mu / 2, ku / 2, kuv / 2, kuu / 3
    return (
        n, s * mu + c * mv, s * mv - c * mu,
        k, s * ku + c * kv, s * kv - c * ku,
        s * s * kuu + 2 * s * c * kuv + c * c * kvv,
        s * c * (kvv - kuu) + (s * s - c * c) * kuv,
        c * c * kuu - 2 * s * c * kuv + s * s * kvv,
    ), edges  # fmt: skip


@inlined
def _end_strains(parts: np.ndarray, i: int, strain: float, kx: float, ky: float) -> tuple[float, float]:
    """Return the strains at the two ends of part i under `strain + kx·x + ky·y`, with a tendon's prestrain added."""
    with_prestrain = strain + parts[i, PRESTRAIN]
    return with_prestrain + kx * parts[i, X0] + ky * parts[i, Y0], with_prestrain + kx * parts[i, X1] + ky * parts[
        i, Y1
    ]


@kernel
def resultants(
    table: np.ndarray, parts: np.ndarray, rows: np.ndarray, steel_area: float, strain: float, kx: float, ky: float
) -> Resultants:
    """Return N, Mx and My in kN and kNm under the strain `strain + kx·x + ky·y`, then the tangent stiffness.

    The six stiffness terms are Σσ'·dA times 1, x, y, x², xy and y², which Newton's method needs.
    `table` holds the stress-strain laws, `parts` is from `parts_of`, and `rows` is the work array of `first_rows`.
    `steel_area` is the total area of the bars, in m².
    """
    (n, mx, my, k, k_x, k_y, kxx, kxy, kyy), edges = _concrete(table, parts, rows, strain, kx, ky)
    for i in range(edges, len(parts)):
        e0, e1 = _end_strains(parts, i, strain, kx, ky)
        row0, row1 = locate(table, rows[i, 0], e0), locate(table, rows[i, 1], e1)
        rows[i, 0], rows[i, 1] = row0, row1
        area = parts[i, AREA] * (steel_area if parts[i, ROLE] == STEEL else 1.0)
        x, y = parts[i, X0], parts[i, Y0]
        dx, dy = parts[i, X1] - x, parts[i, Y1] - y
        if dx == 0 and dy == 0:  # a single bar, or a tendon
            stress, modulus = stress_at(table, row0, e0)
            f0, t0 = area * stress, area * modulus
            n, mx, my = n + f0, mx + x * f0, my + y * f0
            k, k_x, k_y = k + t0, k_x + x * t0, k_y + y * t0
            kxx, kxy, kyy = kxx + x * x * t0, kxy + x * y * t0, kyy + y * y * t0
            continue
        i0, i1, _, j0, j1, j2, _ = integrals(table, row0, row1, e0, e1)
        f0, f1, t0, t1, t2 = area * i0, area * i1, area * j0, area * j1, area * j2
        tx0, tx1, ty0, ty1 = x * t0 + dx * t1, x * t1 + dx * t2, y * t0 + dy * t1, y * t1 + dy * t2
        n, mx, my = n + f0, mx + x * f0 + dx * f1, my + y * f0 + dy * f1
        k, k_x, k_y = k + t0, k_x + tx0, k_y + ty0
        kxx, kxy, kyy = kxx + x * tx0 + dx * tx1, kxy + y * tx0 + dy * tx1, kyy + y * ty0 + dy * ty1
    return n, mx, my, k, k_x, k_y, kxx, kxy, kyy


@inlined
def skew_utilisation(
    bounds: np.ndarray, parts: np.ndarray, steel_area: float, strain: float, kx: float, ky: float
) -> tuple[float, int]:
    """Return the highest ratio of a strain to its limit, and the material (CONCRETE, STEEL or TENDON) that has it.

    The strain field is `strain + kx·x + ky·y`. The section fails when the ratio reaches 1.
    The limits in `bounds` include that on uniform compression, at point C of EN 1992-1-1 Figure 6.1.
    """
    highest, governing_role, i = 0.0, CONCRETE, 0
    for role in range(TENDON + 1):
        max_strain, min_strain = -np.inf, np.inf
        while i < len(parts) and parts[i, ROLE] == role:
            e0, e1 = _end_strains(parts, i, strain, kx, ky)
            max_strain, min_strain, i = max(max_strain, max(e0, e1)), min(min_strain, min(e0, e1)), i + 1
        if max_strain < min_strain or (role == STEEL and steel_area <= 0):
            continue
        ratio = max(min_strain / bounds[role, LOWER], max_strain / bounds[role, UPPER])
        if role == CONCRETE:
            ratio = max(ratio, pivot_utilisation(bounds, max_strain, min_strain))
        if ratio > highest:
            highest, governing_role = ratio, role
    return highest, governing_role


@kernel
def facing(
    table: np.ndarray, bounds: np.ndarray, parts: np.ndarray, steel_area: float, angle: float, strips: np.ndarray,
    rows: np.ndarray,
) -> Section:  # fmt: skip
    """Return the section as the uniaxial kernel takes it, for a curvature that compresses the side at `angle`.

    The angle is in radians, anticlockwise from +x. This lets the uniaxial solver work at any skew neutral axis.
    `strips` and `rows` are work arrays with a row for each part, and are overwritten.
    """
    c, s = np.cos(angle), np.sin(angle)
    for i in range(len(parts)):
        v0, v1 = c * parts[i, X0] + s * parts[i, Y0], c * parts[i, X1] + s * parts[i, Y1]
        a0 = a1 = parts[i, AREA]
        bar = 0.0
        if parts[i, ROLE] == CONCRETE:
            a0, a1 = (
                (s * parts[i, X0] - c * parts[i, Y0]) * (v1 - v0),
                (s * parts[i, X1] - c * parts[i, Y1]) * (v1 - v0),
            )
        if abs(v1 - v0) < 1e-12:
            v1, bar, a0, a1 = v0, parts[i, AREA], 0.0, 0.0
        elif v1 < v0:
            v0, v1, a0, a1 = v1, v0, a1, a0
        strips[i, strip.ROLE], strips[i, strip.Y0], strips[i, strip.Y1] = parts[i, ROLE], v0, v1
        strips[i, strip.A0], strips[i, strip.A1], strips[i, strip.BAR0], strips[i, strip.BAR1] = a0, a1 - a0, bar, 0.0
        strips[i, strip.PRESTRAIN] = parts[i, PRESTRAIN]
    return prepare(table, bounds, strips, rows, steel_area, variable(CONCRETE))


@kernel
def _resistance(
    table: np.ndarray, bounds: np.ndarray, parts: np.ndarray, steel_area: float, load: float, direction: float,
    strips: np.ndarray, rows: np.ndarray,
) -> float:  # fmt: skip
    """Return the failure moment in `direction` under an axial load, in kNm, or NaN if the search finds none.

    Under skew bending the moment is not at right angles to the neutral axis.
    So the neutral axis is rotated until the failure moment has no component across `direction`.
    The solution lies within a quarter turn of the first trial, and is found by regula falsi with the Illinois rule.
    """
    angle, latest, latest_across, opposite, opposite_across = direction, 0.0, 0.0, 0.0, 0.0
    for attempt in range(100):
        section = facing(table, bounds, parts, steel_area, angle, strips, rows)
        status, _, state = failure_point(section, load)
        if status != OK:
            return np.nan
        kx, ky = state.curvature * np.cos(angle), state.curvature * np.sin(angle)
        mx, my = resultants(table, parts, rows, steel_area, state.strain, kx, ky)[1:3]
        along = mx * np.cos(direction) + my * np.sin(direction)
        across = my * np.cos(direction) - mx * np.sin(direction)
        if abs(across) <= _ALIGNED * abs(along) or (attempt > 1 and abs(latest - opposite) < 1e-10):
            return along if abs(across) <= 1e-3 * abs(along) else np.nan
        if attempt == 0:
            latest, latest_across, angle = angle, across, angle - np.sign(across) * np.pi / 2
            continue
        if across * latest_across < 0:
            opposite, opposite_across = latest, latest_across
        elif attempt == 1:  # the failure contour lies wholly to one side: the load cannot act at the centroid
            return np.nan
        else:
            opposite_across /= 2  # the Illinois rule
        latest, latest_across = angle, across
        angle = latest + (opposite - latest) * latest_across / (latest_across - opposite_across)
    return np.nan


def resistances(
    table: np.ndarray, bounds: np.ndarray, parts: np.ndarray, steel_area: float, loads: np.ndarray,
    directions: np.ndarray,
) -> np.ndarray:  # fmt: skip
    """Return the failure moment in kNm for each pair of an axial load and a direction, or NaN where none is found.

    A direction is that of the compressed side, in radians anticlockwise from +x.
    Near the axial limits of an unsymmetric section the moment may be negative.
    The section then carries the load only together with a moment in the opposite direction.
    """
    strips, rows = np.empty((len(parts), 8)), np.empty((len(parts), 2), np.uint64)
    section, cases = (table, bounds, parts, float(steel_area)), zip(loads.tolist(), directions.tolist(), strict=True)
    return np.array([_resistance(*section, *case, strips, rows) for case in cases], float)
