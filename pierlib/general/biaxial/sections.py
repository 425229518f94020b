"""The sections of a cantilever in three dimensions: their stiffness, and their resistance. Units are m and kN.

Concrete between cracks adds stiffness, but never strength. Two rules follow, as in the analysis in one plane.

- A section fails when its moment reaches its resistance without concrete tension.
- With little steel, a section's moment has a peak as it cracks. It then falls, and rises again with the steel.
  A section that passes this peak keeps its moment: it follows a plateau until the steel has taken over.
"""

import numpy as np

from pierlib.compiled import inlined, kernel, variable
from pierlib.general.biaxial.model import (
    KX,
    KY,
    MX,
    MY,
    STRAIN,
    Cantilever,
    Workspace,
    strain_at,
    tributary_length,
)
from pierlib.materials.laws import CONCRETE, HI, LO, LOWER, PEAK, START, STEEL, UNIFORM, UPPER
from pierlib.section.biaxial import resultants, skew_utilisation
from pierlib.section.skew_limit import UNSTRAINED, Ray, SkewSection, SkewState, curvature_at_moment, limit_on_ray

CRACKING_PEAK, RESISTANCE = range(2)  # the two limits that are kept for each section
# A kept limit is a row of the workspace: the direction of its ray, its SkewState, and the curvature at which a
# plateau ends. The state's rates of curvature are the normal to the limit's contour.
_RAY_X, _RAY_Y, _FOUND, _MOMENT, _STIFFNESS = range(5)
_KX, _KY, _NORMAL_X, _NORMAL_Y, _PLATEAU_END = 6, 7, 9, 10, 11

_PLATEAU = 1.5  # the length of a usual plateau, over the curvature at its start
_FLAT = 0.1  # of the secant stiffness; a curve that is still steeper where its tension ends has no peak
_EARLY = 0.95  # a plateau starts at this share of the peak's curvature, as that is known only roughly
_BEYOND = 0.1  # the slope with which a plateau goes on past its end, as a share of its own
_TURN = 0.03  # rad; a cracking peak is sought again once the moment has turned so far
_NEAR = 0.5  # rad; a search starts from a limit whose ray is within this angle

Bending = tuple[float, float, float, float, float, float]  # Mx and My, and then their tangent: xx, xy, yx and yy


@inlined
def _cracking_strain(pier: Cantilever) -> float:
    """It is negative; and it is minus infinity for a concrete without tension."""
    return pier.table[int(pier.bounds[CONCRETE, START]) - 1, LO]


@inlined
def has_tension(pier: Cantilever) -> bool:
    return _cracking_strain(pier) > -np.inf


@inlined
def _min_strain(pier: Cantilever, state: np.ndarray, node: int) -> float:
    """A bound on the concrete's largest tensile strain, which is negative."""
    return state[node, STRAIN] - pier.reach_across * abs(state[node, KX]) - pier.reach_along * abs(state[node, KY])


@inlined
def _turn(pier: Cantilever, kept: np.ndarray, mx: float, my: float) -> float:
    """About the angle between two moments and the ray of a kept limit, with each part over the section's size."""
    x, y = mx * pier.reach_along, my * pier.reach_across
    kept_x, kept_y = kept[_RAY_X] * pier.reach_along, kept[_RAY_Y] * pier.reach_across
    along = x * kept_x + y * kept_y
    return abs(x * kept_y - y * kept_x) / along if along > 0 else np.inf


@inlined
def _rise(pier: Cantilever, node: int) -> float:
    """The share by which a node's moment rises along its plateau.

    A node stands for a length of the pier, and the sections in that length pass their peaks one after the other.
    Meanwhile the moment at the node rises by about that length over the height.
    """
    return tributary_length(pier, node) / pier.levels[-1]


@inlined
def _last_limit(pier: Cantilever, work: Workspace, kind: int, node: int, mx: float, my: float) -> SkewState:
    """Where a search for a limit may start: at the section's last one, or else at that of the section below."""
    kept = work.limits[kind, node if work.limits[kind, node, _FOUND] else max(node - 1, 0)]
    if kept[_FOUND] and _turn(pier, kept, mx, my) < _NEAR:
        return SkewState(True, kept[3], kept[4], kept[5], kept[6], kept[7], kept[8], kept[9], kept[10])
    return UNSTRAINED


@kernel
def _seek_limit(
    pier: Cantilever, work: Workspace, kind: int, node: int, load: float, mx: float, my: float, near: SkewState,
    tension_limit: float,
) -> None:  # fmt: skip
    """Find a section's limit in the direction of two moments, and keep it.

    The search for a cracking peak ends where the concrete's strain reaches `tension_limit`.
    """
    size = np.sqrt(mx * mx + my * my)
    ray = Ray(load, mx / size, my / size) if size > 0 else Ray(load, 0.0, 1.0)
    table, bounds, rise = pier.resistance_table, pier.resistance_bounds, 0.0
    if kind == CRACKING_PEAK:
        table, bounds, rise = pier.table, work.cracking_bounds, _rise(pier, node)
        bounds[CONCRETE, LOWER] = tension_limit
    section = SkewSection(
        table, bounds, pier.parts[node], work.rows[kind, node], pier.steel[node], pier.reach_across, pier.reach_along
    )
    found, kept = limit_on_ray(section, ray, rise / _PLATEAU, near), work.limits[kind, node]
    guess = kept[_PLATEAU_END] if kept[_FOUND] else work.limits[kind, max(node - 1, 0), _PLATEAU_END]
    kept[_RAY_X], kept[_RAY_Y], kept[_FOUND] = ray.x, ray.y, found.found
    kept[3], kept[4], kept[5], kept[6], kept[7], kept[8], kept[9], kept[10] = found[1:]
    if kind == CRACKING_PEAK and found.found:
        bounds[CONCRETE, LOWER] = -np.inf
        kept[_PLATEAU_END] = curvature_at_moment(section, ray, (1 + rise) * found.moment, found, guess * near.found)


@inlined
def share_of_resistance(work: Workspace, node: int, mx: float, my: float) -> float:
    """Two moments over a section's resistance, on the tangent to its contour where that was last found."""
    kept = work.limits[RESISTANCE, node]
    return (kept[_NORMAL_X] * mx + kept[_NORMAL_Y] * my) / kept[_MOMENT] if kept[_MOMENT] > 0 else 0.0


@inlined
def section_utilisation(pier: Cantilever, work: Workspace, node: int, load: float, mx: float, my: float) -> float:
    """Two moments over the section's resistance in their direction. It is infinite if the section has none."""
    kept = work.limits[RESISTANCE, node]
    reserve = max(1 - share_of_resistance(work, node, mx, my), 0.0)
    # Far from failure, the direction need not be followed closely.
    if not kept[_FOUND] or _turn(pier, kept, mx, my) > 1e-3 + 0.5 * reserve:
        near = _last_limit(pier, work, RESISTANCE, node, mx, my)
        _seek_limit(pier, work, variable(RESISTANCE), node, load, mx, my, near, -np.inf)
    return share_of_resistance(work, node, mx, my) if kept[_MOMENT] > 0 else np.inf


@inlined
def strain_utilisation(pier: Cantilever, node: int, strain: float, kx: float, ky: float) -> tuple[float, int]:
    """A section's largest ratio of a strain to its limit, and the role of the material in which it occurs."""
    return skew_utilisation(pier.bounds, pier.parts[node], pier.steel[node], strain, kx, ky)


@kernel
def worst_section(pier: Cantilever, loads: np.ndarray, work: Workspace, state: np.ndarray) -> tuple[float, int]:
    """The largest share of any section's resistance that a state uses, and that section's node.

    A section without tension, or without laws for its resistance, is judged by its strains.
    `loads` has the axial load at each node in its first column.
    """
    min_limit = min(pier.bounds[CONCRETE, UPPER], pier.bounds[CONCRETE, UNIFORM], pier.bounds[STEEL, UPPER])
    worst, where = 0.0, 0
    for i in range(len(pier.levels)):
        used = 0.0
        if len(pier.resistance_table) and _min_strain(pier, state, i) < 0:
            used = section_utilisation(pier, work, i, loads[i, 0], state[i, MX], state[i, MY])
        if not len(pier.resistance_table) or i == 0 or strain_at(pier, state, i) > min_limit / 2:
            used = max(used, strain_utilisation(pier, i, state[i, STRAIN], state[i, KX], state[i, KY])[0])
        if used > worst * (1 + 1e-9):
            worst, where = used, i
    return worst, where


@kernel
def guess_axial_strain(pier: Cantilever, axial: np.ndarray, work: Workspace) -> None:
    """Start the state at the strains that the axial loads would cause if every section were as stiff as the base."""
    strain = work.state[0, STRAIN]
    for _ in range(3 if axial[-1] > 0 else 0):
        n, _, _, k = resultants(pier.table, pier.parts[0], work.rows[0, 0], pier.steel[0], strain, 0.0, 0.0)[:4]
        strain = min(strain + (axial[0] - n) / k, pier.bounds[CONCRETE, PEAK] / 2)
    for i in range(len(axial) if axial[-1] > 0 else 0):
        work.state[i, STRAIN] = strain * axial[i] / axial[0]


@inlined
def _with_plateau(peak: np.ndarray, rise: float, kx: float, ky: float, bending: Bending) -> Bending:
    """The section's moments and their tangent, raised to its plateau where they lie under it."""
    mx, my, kxx, kxy, kyx, kyy = bending
    x, y, normal_x, normal_y = peak[_RAY_X], peak[_RAY_Y], peak[_NORMAL_X], peak[_NORMAL_Y]
    at_peak, curvature, end = x * peak[_KX] + y * peak[_KY], x * kx + y * ky, peak[_PLATEAU_END]
    start = at_peak * (_EARLY if peak[_STIFFNESS] * at_peak < _FLAT * peak[_MOMENT] else 1.0)
    if not (peak[_MOMENT] > 0 and 0 < _EARLY * start < min(curvature, end)):
        return bending
    # The line has three parts: a steep one that leads up to the plateau, the plateau, and a flatter one beyond it.
    slope = rise * peak[_MOMENT] / (end - start)
    plateau = peak[_MOMENT] + slope * (min(curvature, end) - start + _BEYOND * max(curvature - end, 0.0))
    slope *= _BEYOND if curvature > end else 1.0
    if curvature < start:
        plateau, slope = peak[_MOMENT] * curvature / start, peak[_MOMENT] / start
    lacking = plateau - (normal_x * mx + normal_y * my)
    if lacking <= 0:
        return bending
    by_kx, by_ky = slope * x - (normal_x * kxx + normal_y * kyx), slope * y - (normal_x * kxy + normal_y * kyy)
    return mx + lacking * x, my + lacking * y, kxx + x * by_kx, kxy + x * by_ky, kyx + y * by_kx, kyy + y * by_ky


@inlined
def _is_rising(bending: Bending) -> bool:
    _, _, kxx, kxy, kyx, kyy = bending
    return kxx + kyy > 0 and kxx * kyy > kxy * kyx


@inlined
def _once_cracked(pier: Cantilever, work: Workspace, node: int, load: float, bending: Bending) -> Bending:
    """`bending` with the plateau of a section that has cracked, at the trial state."""
    row = work.trial[node]
    strain, kx, ky, mx, my = row[STRAIN], row[KX], row[KY], row[MX], row[MY]
    peak, rise = work.limits[CRACKING_PEAK, node], _rise(pier, node)
    if _turn(pier, peak, mx, my) > _TURN:  # the first peak comes before the concrete's tension has ended
        near = _last_limit(pier, work, CRACKING_PEAK, node, mx, my)
        _seek_limit(pier, work, variable(CRACKING_PEAK), node, load, mx, my, near, pier.table[0, HI])
    raised = _with_plateau(peak, rise, kx, ky, bending)
    if not _is_rising(raised) and 2 * strain - _min_strain(pier, work.trial, node) < pier.bounds[CONCRETE, PEAK]:
        # The moment falls, though the concrete is not crushing. So the curve has a second peak, just before this state.
        here = SkewState(True, 0.0, 0.0, strain, kx, ky, 0.0, 0.0, 0.0)
        _seek_limit(pier, work, variable(CRACKING_PEAK), node, load, mx, my, here, -np.inf)
        raised = _with_plateau(peak, rise, kx, ky, bending)
    return raised


@inlined
def linearise_section(pier: Cantilever, work: Workspace, node: int, load: float, own: float) -> bool:
    """Fill a node's forces out of balance and its flexibility, at the trial state. Return False if it has crushed.

    `own` is the second-order moment that a unit of the node's own curvature takes off it.
    """
    trial = work.trial
    n, mx, my, k, k_x, k_y, kxx, kxy, kyy = resultants(
        pier.table, pier.parts[node], work.rows[0, node], pier.steel[node], trial[node, STRAIN], trial[node, KX],
        trial[node, KY],
    )  # fmt: skip
    if not k > 0:
        return False
    # From here on, the moments and the bending stiffness are those at the right axial load.
    k_x, k_y = k_x / k, k_y / k
    kxy -= k * k_x * k_y
    bending = mx + k_x * (load - n), my + k_y * (load - n), kxx - k * k_x * k_x, kxy, kxy, kyy - k * k_y * k_y
    if _min_strain(pier, trial, node) < _cracking_strain(pier):
        bending = _once_cracked(pier, work, node, load, bending)
    if not _is_rising(bending):
        return False

    mx, my, kxx, kxy, kyx, kyy = bending
    kxx, kyy = kxx + own * pier.sways_across, kyy + own
    per, out = 1 / (kxx * kyy - kxy * kyx), work.flexibility[node]
    out[0], out[1], out[2] = 1 / k, k_x, k_y
    out[3], out[4], out[5], out[6] = kyy * per, -kxy * per, -kyx * per, kxx * per
    unbalanced = work.unbalanced[node]
    unbalanced[0], unbalanced[1], unbalanced[2] = load - n, trial[node, MX] - mx, trial[node, MY] - my
    return True
