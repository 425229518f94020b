"""The sections of a cantilever in three dimensions: their stiffness, and their resistance. Units are m and kN.

The search for the pier's second-order equilibrium needs the stiffness in each iteration.
The resistance then shows whether a section has failed in that equilibrium.
Concrete between cracks adds stiffness, but never strength. Two rules follow, as in the analysis in one plane.

- A section fails when its moment reaches its resistance without concrete tension.
- With little reinforcement, a section's moment has a peak as it cracks. It then falls, and rises again with the bars.
  A section that passes this peak keeps its moment: it follows a plateau until the bars have taken over.

A *ray* is the direction of the moment (Mx, My). Each section stores two limits on a ray: that peak and its resistance.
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

CRACKING_PEAK, RESISTANCE = range(2)  # the two limits that are stored for each section
# A stored limit is a row of the workspace: the direction of its ray, its SkewState, and the curvature at which a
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
    """Return the strain at which the concrete reaches its tensile strength and cracks. It is negative.

    Beyond this strain a section's moment may fall for a while, which the solver must not mistake for failure.
    A concrete that takes no tension has none to lose, so there is no such fall. The result is then −∞, for never.
    """
    # The table has a row for each segment of a law, by rising strain, and START is the row that begins at zero strain.
    # So the row before it is the elastic segment in tension, and LO is its far end. Without tension it runs to −∞.
    return pier.table[int(pier.bounds[CONCRETE, START]) - 1, LO]


@inlined
def has_tension(pier: Cantilever) -> bool:
    """Return whether the concrete takes tension in the stress-strain laws that give the pier's stiffness.

    Such a pier may become unstable as it cracks and then recover, so the solver follows it beyond that point.
    """
    return _cracking_strain(pier) > -np.inf


@inlined
def _min_strain(pier: Cantilever, state: np.ndarray, node: int) -> float:
    """Return a lower bound on the concrete's strain in a node's section. Tension is negative.

    With this cheap test, the solver skips the slow searches for the cracking moment of a section that is uncracked,
    and for the resistance of a section that is wholly in compression.
    """
    return state[node, STRAIN] - pier.reach_across * abs(state[node, KX]) - pier.reach_along * abs(state[node, KY])


@inlined
def _angle_to_limit(pier: Cantilever, stored: np.ndarray, mx: float, my: float) -> float:
    """Return about the angle, in rad, between the moment (mx, my) and the direction for which `stored` was found.

    `stored` is a section's peak moment at cracking, or its resistance. Both depend on the direction of bending.
    They are slow to find, so the solver seeks them again only once this angle is large.
    The result is infinite from a right angle on, or if nothing is stored yet.
    """
    # A section resists more in its longer direction. To even that out, compare mx / reach_across with my / reach_along:
    # each moment over the section's size in the direction in which it bends the pier (x is across the deck).
    # Both are multiplied here by reach_across·reach_along, which leaves the angle as it is.
    x, y = mx * pier.reach_along, my * pier.reach_across
    kept_x, kept_y = stored[_RAY_X] * pier.reach_along, stored[_RAY_Y] * pier.reach_across
    along = x * kept_x + y * kept_y
    return abs(x * kept_y - y * kept_x) / along if along > 0 else np.inf


@inlined
def _plateau_rise(pier: Cantilever, node: int) -> float:
    """Return how much a section's moment is taken to rise just after cracking, as a share of its peak at cracking.

    With few bars, the moment-curvature curve dips after that peak, and the solver would take the fall for failure.
    So, by pierlib's own rule, a gently rising line (the plateau) bridges the dip. This is that line's whole rise.
    A node stands for a length of the pier, and the sections in that length crack one after the other.
    Meanwhile the moment at the node rises by about that length over the pier's height.
    """
    return tributary_length(pier, node) / pier.levels[-1]


@inlined
def _start_of_search(pier: Cantilever, work: Workspace, kind: int, node: int, mx: float, my: float) -> SkewState:
    """Return the strains from which to seek a section's peak moment at cracking or its resistance, as `kind` says.

    These searches are repeated as the pier is loaded, and a near start saves iterations.
    The start is the last result for this section, or else for the section below.
    If there is none in about the direction of the moment (mx, my), the search starts from the unstrained section.
    """
    stored = work.limits[kind, node if work.limits[kind, node, _FOUND] else max(node - 1, 0)]
    if stored[_FOUND] and _angle_to_limit(pier, stored, mx, my) < _NEAR:
        return SkewState(True, stored[3], stored[4], stored[5], stored[6], stored[7], stored[8], stored[9], stored[10])
    return UNSTRAINED


@kernel
def _seek_limit(
    pier: Cantilever, work: Workspace, kind: int, node: int, load: float, mx: float, my: float, near: SkewState,
    tension_limit: float,
) -> None:  # fmt: skip
    """Find a section's peak moment at cracking or its resistance, as `kind` says, and store it in `work.limits`.

    The solver needs the resistance to detect failure. It needs the peak because, with few bars, the moment dips after
    cracking. A gently rising line from the peak, the plateau, bridges that dip until the bars have taken over.
    Each is for the axial `load`, in kN, and the direction of the moment (mx, my). The search starts from `near`.
    The search for the peak ends at the latest where the concrete's strain reaches `tension_limit`.
    """
    size = np.sqrt(mx * mx + my * my)
    ray = Ray(load, mx / size, my / size) if size > 0 else Ray(load, 0.0, 1.0)
    table, bounds, rise = pier.resistance_table, pier.resistance_bounds, 0.0
    if kind == CRACKING_PEAK:
        # `rise` is how much the plateau rises over its whole length, as a share of the peak's moment.
        table, bounds, rise = pier.table, work.cracking_bounds, _plateau_rise(pier, node)
        bounds[CONCRETE, LOWER] = tension_limit
    section = SkewSection(
        table,
        bounds,
        pier.parts[node],
        work.rows[kind, node],
        pier.steel_area[node],
        pier.reach_across,
        pier.reach_along,
    )
    # The search ends at a strain limit, or where the curve's slope has fallen to the share rise / _PLATEAU of its
    # secant's. That is the slope of a plateau of usual length. For the resistance it is 0: the curve's very top.
    limit, stored = limit_on_ray(section, ray, rise / _PLATEAU, near), work.limits[kind, node]
    guess = stored[_PLATEAU_END] if stored[_FOUND] else work.limits[kind, max(node - 1, 0), _PLATEAU_END]
    stored[_RAY_X], stored[_RAY_Y], stored[_FOUND] = ray.x, ray.y, limit.found
    # The moment (kNm), the curve's slope (kNm²), the strain, the two curvatures (1/m), and the rates of the last three.
    stored[3], stored[4], stored[5], stored[6], stored[7], stored[8], stored[9], stored[10] = limit[1:]
    if kind == CRACKING_PEAK and limit.found:
        bounds[CONCRETE, LOWER] = -np.inf
        guess = guess if near.found else 0.0
        # The plateau ends at the curvature at which the section's own curve has climbed back to the plateau's top.
        stored[_PLATEAU_END] = curvature_at_moment(section, ray, (1 + rise) * limit.moment, limit, guess)


@inlined
def share_of_resistance(work: Workspace, node: int, mx: float, my: float) -> float:
    """Return a cheap estimate of a section's moment (mx, my) over its resistance, or 0 if no resistance is stored yet.

    The section's Mx–My interaction curve is replaced by its tangent, at the point where the resistance was last found.
    The estimate is linear in the moments, so the solver also applies it to their rates of change.
    That predicts how much further the loads or the displacement can rise before the section fails.
    """
    stored = work.limits[RESISTANCE, node]
    return (stored[_NORMAL_X] * mx + stored[_NORMAL_Y] * my) / stored[_MOMENT] if stored[_MOMENT] > 0 else 0.0


@inlined
def section_utilisation(pier: Cantilever, work: Workspace, node: int, load: float, mx: float, my: float) -> float:
    """Return the moment (mx, my), in kNm, over a section's resistance in that direction, under the axial `load` in kN.

    The section fails in bending where this reaches 1. The result is infinite if the section has no resistance.
    The resistance is slow to find, so the stored one is used again unless the moment has turned away from it.
    """
    stored = work.limits[RESISTANCE, node]
    reserve = max(1 - share_of_resistance(work, node, mx, my), 0.0)
    # Far from failure, the direction need not be followed closely.
    if not stored[_FOUND] or _angle_to_limit(pier, stored, mx, my) > 1e-3 + 0.5 * reserve:
        near = _start_of_search(pier, work, RESISTANCE, node, mx, my)
        _seek_limit(pier, work, variable(RESISTANCE), node, load, mx, my, near, -np.inf)
    return share_of_resistance(work, node, mx, my) if stored[_MOMENT] > 0 else np.inf


@inlined
def strain_utilisation(pier: Cantilever, node: int, strain: float, kx: float, ky: float) -> tuple[float, int]:
    """Return a section's highest ratio of a strain to its limit, and the material: CONCRETE, STEEL or TENDON.

    The section fails where this ratio reaches 1, and the material names the mode of failure in the results.
    `strain` is that at the centroid, and `kx` and `ky` are the curvatures, in 1/m.
    """
    return skew_utilisation(pier.bounds, pier.parts[node], pier.steel_area[node], strain, kx, ky)


@kernel
def worst_section(pier: Cantilever, loads: np.ndarray, work: Workspace, state: np.ndarray) -> tuple[float, int]:
    """Return the highest utilisation of any section under the strains and moments in `state`, and that section's node.

    The solver checks each equilibrium that it finds with this, since the pier fails where the utilisation reaches 1.
    A section in tension is judged by its moment over its resistance, since tension stiffening must add no strength.
    The strain limits are checked too: at the base, and wherever the strains are large.
    If the pier has no stress-strain laws for its resistance, the strain limits alone decide.
    `loads` has the axial load at each node in its first column, in kN.
    """
    min_limit = min(pier.bounds[CONCRETE, UPPER], pier.bounds[CONCRETE, UNIFORM], pier.bounds[STEEL, UPPER])
    worst, worst_node = 0.0, 0
    for i in range(len(pier.levels)):
        utilisation = 0.0
        if len(pier.resistance_table) and _min_strain(pier, state, i) < 0:
            utilisation = section_utilisation(pier, work, i, loads[i, 0], state[i, MX], state[i, MY])
        if not len(pier.resistance_table) or i == 0 or strain_at(pier, state, i) > min_limit / 2:
            utilisation = max(utilisation, strain_utilisation(pier, i, state[i, STRAIN], state[i, KX], state[i, KY])[0])
        if utilisation > worst * (1 + 1e-9):
            worst, worst_node = utilisation, i
    return worst, worst_node


@kernel
def guess_axial_strain(pier: Cantilever, axial: np.ndarray, work: Workspace) -> None:
    """Write into `work.state` a first guess at each section's strain under the `axial` loads, in kN.

    Newton's method needs a start near the pier's first equilibrium, in which the whole axial load already acts.
    The base's strain is found roughly, and every section is taken to be as stiff as the base.
    A pier with no compression at its top is left unstrained.
    """
    strain = work.state[0, STRAIN]
    if not axial[-1] > 0:
        return
    for _ in range(3):
        n, _, _, k = resultants(pier.table, pier.parts[0], work.rows[0, 0], pier.steel_area[0], strain, 0.0, 0.0)[:4]
        strain = min(strain + (axial[0] - n) / k, pier.bounds[CONCRETE, PEAK] / 2)
    for i in range(len(axial)):
        work.state[i, STRAIN] = strain * axial[i] / axial[0]


@inlined
def _with_plateau(peak: np.ndarray, rise: float, kx: float, ky: float, bending: Bending) -> Bending:
    """Return a section's moments (kNm) and tangent stiffness (kNm²), with the dip of its moment after cracking bridged.

    With few bars, the moment-curvature curve falls after a peak at cracking. The solver would take that for failure.
    So a gently rising line, the plateau, holds the moment up until the bars have taken over.
    `bending` comes from the stress-strain laws at the curvatures kx and ky, and is kept if it lies above the plateau.
    `peak` is the stored peak, and `rise` is the plateau's whole rise, as a share of the peak's moment.
    """
    mx, my, kxx, kxy, kyx, kyy = bending
    # The ray (x, y) is the direction of (Mx, My) for which the peak was found. Curvatures are measured along it.
    # The peaks for all directions form a contour in the Mx–My plane, and `normal` is at right angles to that contour.
    x, y, normal_x, normal_y = peak[_RAY_X], peak[_RAY_Y], peak[_NORMAL_X], peak[_NORMAL_Y]
    at_peak, curvature, end = x * peak[_KX] + y * peak[_KY], x * kx + y * ky, peak[_PLATEAU_END]
    # If the curve is flat there, the peak is a true one. Its curvature is known only roughly, so start a little early.
    # A curve that is still steep has no peak, and was only cut off where the concrete's tension ends.
    start = at_peak * (_EARLY if peak[_STIFFNESS] * at_peak < _FLAT * peak[_MOMENT] else 1.0)
    # The line that leads up to the plateau begins a little earlier again. Before that, nothing is changed.
    if not (peak[_MOMENT] > 0 and 0 < _EARLY * start < min(curvature, end)):
        return bending
    # The line has three parts: a steep one that leads up to the plateau, the plateau, and a flatter one beyond it.
    slope = rise * peak[_MOMENT] / (end - start)
    plateau = peak[_MOMENT] + slope * (min(curvature, end) - start + _BEYOND * max(curvature - end, 0.0))
    slope *= _BEYOND if curvature > end else 1.0
    if curvature < start:
        plateau, slope = peak[_MOMENT] * curvature / start, peak[_MOMENT] / start
    # normal·M is the moment on the ray that lies on the same contour as (mx, my), so it compares with the plateau.
    # Since normal·ray = 1, adding the shortfall along the ray brings it exactly up to the plateau.
    shortfall = plateau - (normal_x * mx + normal_y * my)
    if shortfall <= 0:
        return bending
    # The shortfall's derivatives by the two curvatures, which add to the tangent stiffness.
    by_kx, by_ky = slope * x - (normal_x * kxx + normal_y * kyx), slope * y - (normal_x * kxy + normal_y * kyy)
    return mx + shortfall * x, my + shortfall * y, kxx + x * by_kx, kxy + x * by_ky, kyx + y * by_kx, kyy + y * by_ky


@inlined
def _is_rising(bending: Bending) -> bool:
    """Return whether a section's moment still rises with its curvature, so that the section has not passed a peak.

    That is so if the trace and the determinant of its 2×2 tangent stiffness are both positive.
    The solver accepts an equilibrium of the pier only if this holds in every section.
    """
    _, _, kxx, kxy, kyx, kyy = bending
    return kxx + kyy > 0 and kxx * kyy > kxy * kyx


@inlined
def _bending_once_cracked(pier: Cantilever, work: Workspace, node: int, load: float, bending: Bending) -> Bending:
    """Return a cracked section's moments (kNm) and tangent stiffness (kNm²), for an iteration toward equilibrium.

    With few bars, the moment dips after a peak at cracking, and the solver would take that for failure.
    So a gently rising line, the plateau, holds the moment up. It rises in all by the share `rise` of the peak's moment.
    `bending` is what the stress-strain laws give at the guessed strains (`work.trial`), under the axial `load` in kN.
    """
    row = work.trial[node]
    strain, kx, ky, mx, my = row[STRAIN], row[KX], row[KY], row[MX], row[MY]
    peak, rise = work.limits[CRACKING_PEAK, node], _plateau_rise(pier, node)
    # The peak depends on the direction of (Mx, My). Seek it if none is stored, or if that direction has changed.
    if _angle_to_limit(pier, peak, mx, my) > _TURN:
        near = _start_of_search(pier, work, CRACKING_PEAK, node, mx, my)
        # The first peak comes before the concrete's tension has fallen to zero, at the strain table[0, HI].
        _seek_limit(pier, work, variable(CRACKING_PEAK), node, load, mx, my, near, pier.table[0, HI])
    raised = _with_plateau(peak, rise, kx, ky, bending)
    # 2·strain − the least strain bounds the largest compression. Under PEAK, the concrete's stress is still rising.
    if not _is_rising(raised) and 2 * strain - _min_strain(pier, work.trial, node) < pier.bounds[CONCRETE, PEAK]:
        # The moment falls, though the concrete is not crushing. So the curve has a second peak, just before this state.
        # Seek it from these strains, with no limit (−∞) on the tensile strain.
        here = SkewState(True, 0.0, 0.0, strain, kx, ky, 0.0, 0.0, 0.0)
        _seek_limit(pier, work, variable(CRACKING_PEAK), node, load, mx, my, here, -np.inf)
        raised = _with_plateau(peak, rise, kx, ky, bending)
    return raised


@inlined
def linearise_section(pier: Cantilever, work: Workspace, node: int, load: float, own_second_order: float) -> bool:
    """Store a section's forces out of balance and its tangent flexibility, at the guessed strains in `work.trial`.

    The forces out of balance are those that act on the section, less those that it resists at these strains.
    From both, Newton's method finds the change of strains that brings the pier nearer to its second-order equilibrium.
    Return False if the section has no axial stiffness left, or is past the peak of its moment. Both count as crushing.
    `load` is the axial load N, in kN. `own_second_order` is N·Δz²/6, in kNm², for the segment Δz below the node.
    """
    trial = work.trial
    n, mx, my, k, k_x, k_y, kxx, kxy, kyy = resultants(
        pier.table, pier.parts[node], work.rows[0, node], pier.steel_area[node], trial[node, STRAIN], trial[node, KX],
        trial[node, KY],
    )  # fmt: skip
    if not k > 0:
        return False
    # From here on, the moments and the bending stiffness are those at the right axial load.
    k_x, k_y = k_x / k, k_y / k
    kxy -= k * k_x * k_y
    bending = mx + k_x * (load - n), my + k_y * (load - n), kxx - k * k_x * k_x, kxy, kxy, kyy - k * k_y * k_y
    if _min_strain(pier, trial, node) < _cracking_strain(pier):
        # With few bars the moment dips just after cracking. That is no failure, so the moment is held up there.
        bending = _bending_once_cracked(pier, work, node, load, bending)
    if not _is_rising(bending):
        return False

    mx, my, kxx, kxy, kyx, kyy = bending
    # The solver works up from a given moment at the base. A curvature κ at this node moves it by κ·Δz²/6 toward the
    # load's line, which lowers the moment on it by `own_second_order`·κ. In the equation for κ, that acts as stiffness.
    if pier.sways_across:
        kxx += own_second_order
    kyy += own_second_order
    inverse_determinant, out = 1 / (kxx * kyy - kxy * kyx), work.flexibility[node]
    out[0], out[1], out[2] = 1 / k, k_x, k_y
    out[3], out[4], out[5], out[6] = (
        kyy * inverse_determinant,
        -kxy * inverse_determinant,
        -kyx * inverse_determinant,
        kxx * inverse_determinant,
    )
    unbalanced = work.unbalanced[node]
    unbalanced[0], unbalanced[1], unbalanced[2] = load - n, trial[node, MX] - mx, trial[node, MY] - my
    return True
