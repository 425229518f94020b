"""Loads that the user lists level by level, and a pier's second-order equilibrium as they rise to collapse.

Units are m and kN.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled
from pierlib.general.biaxial.continuation import AT_PROGRESS, AT_STRENGTH, LOST, PATH_POINTS, STRIDE, PathLimits, follow
from pierlib.general.biaxial.equilibrium import FREE, Control
from pierlib.general.biaxial.model import ACROSS, ALONG, FACTOR, KX, KY, STRAIN, TOP, Cantilever, Loads, workspace
from pierlib.general.biaxial.sections import strain_utilisation
from pierlib.general.member import mesh
from pierlib.materials.laws import START, TENDON
from pierlib.pier.actions import weight_above
from pierlib.pier.columns.transverse import Load
from pierlib.pier.model import Pier
from pierlib.section.biaxial import AREA, PRESTRAIN, ROLE, X0, Y0
from pierlib.section.failure import MODES
from pierlib.section.kernel import locate, stress_at

SEGMENTS = 48
REACHED, INSTABILITY, UNCONVERGED = "reached", "instability", "unconverged"  # ends of a path, beside a section's


class Loading(NamedTuple):
    """A set of loads with their partial factors: those listed at levels, and the pier's weight times a factor."""

    points: Sequence[Load] = ()
    weight_factor: float = 0.0


class LoadPath(NamedTuple):
    """A pier's deflections as its live loads rise. If the dead loads alone cause collapse, the path has no points."""

    end: str  # how it ended
    level: float  # of the most strained section, in m above the base
    points: np.ndarray  # rows of the load factor and the top's deflections across and along the deck

    @property
    def factor(self) -> float:
        """Return the largest factor on the live loads: 0 if the dead loads alone cause collapse, and NaN if unknown."""
        return np.nan if self.end == UNCONVERGED else float(self.points[:, 0].max(initial=0.0))


def nodes_for(height: float, loadings: Sequence[Loading]) -> np.ndarray:
    """Return the relative heights (0 to 1) at which sections are computed, for a pier with loads listed by level.

    These nodes lie closest together at the base, where the bars yield.
    The section forces jump at a load, so each loaded level has two nodes: one under the load, and one over it.
    """
    levels = (load.level_m for loading in loadings for load in loading.points)
    loaded = {level / height for level in levels if level and level < height}
    return np.sort([*(set(mesh(SEGMENTS, 1).nodes) - loaded), *loaded, *loaded])


def first_order(pier: Pier, nodes: np.ndarray, loading: Loading) -> np.ndarray:
    """Return the section forces that listed loads cause on the straight pier, at each relative height in `nodes`.

    The second-order analysis and the shear check start from these, and add the effect of the deflections.
    A row holds N in kN, and the moments across and along the deck in kNm. A load's wind acts up to that load's level.
    """
    height, forces = pier.height_m, np.zeros((len(nodes), 3))
    forces[:, 0] = loading.weight_factor * weight_above(pier, nodes)
    for load in loading.points:
        level = load.level_m or height
        under = slice(int(np.searchsorted(nodes, level / height)) + 1)
        arm = level - height * nodes[under]
        forces[under, 0] += load.axial_load_kN
        across = load.transverse_force_kN + load.transverse_wind_kN_m * arm / 2
        along = load.longitudinal_force_kN + load.longitudinal_wind_kN_m * arm / 2
        forces[under, 1] += load.transverse_moment_kNm + across * arm
        forces[under, 2] += load.longitudinal_moment_kNm + along * arm
    return forces


def with_imperfection(forces: np.ndarray, levels: np.ndarray, slope: Sequence[float]) -> np.ndarray:
    """Return first-order section forces with the moments added that the axial load causes on an inclined pier.

    The second-order solver takes the pier as straight, so its geometric imperfection must enter as these moments.
    `forces` holds N (kN) and the two moments (kNm) at each of the `levels` (m).
    Each moment grows by its `slope`, across or along the deck in rad, times ∫N dz over the height above the section.
    """
    pieces = (forces[1:, 0] + forces[:-1, 0]) / 2 * np.diff(levels)
    moment_per_slope = np.append(np.cumsum(pieces[::-1])[::-1], 0.0)
    return forces + np.outer(moment_per_slope, (0.0, *slope))


@compiled
def _raise_loads(
    pier: Cantilever, loads: Loads, limit: float, stride: float, state: np.ndarray
) -> tuple[int, int, int, np.ndarray]:
    """Raise a pier's loads in second-order equilibrium, its top free, until it collapses or the load factor is `limit`.

    Return the code for why it ended, the worst node, the material nearest to its strain limit there, and the
    load-deflection curve. This compiled function gives only numbers, from which `_path` names the mode of collapse.
    `state` holds the strains and curvatures from which to start. It is overwritten with the last ones,
    so that the live loads can start from where the dead loads have left the pier.
    """
    work, path = workspace(pier), np.empty((PATH_POINTS, 4))
    for i in range(len(state)):
        for j in range(3):
            work.state[i, j] += state[i, j]
    work.state[TOP, FACTOR] = 0.0
    end = follow(
        pier, loads, Control(FREE, 0.0, 0.0), PathLimits(limit, np.inf, np.inf, 1.0, np.inf), stride, work, path
    )
    for i in range(len(state)):
        for j in range(3):
            state[i, j] = work.state[i, j]
    role = strain_utilisation(pier, end.node, state[end.node, STRAIN], state[end.node, KX], state[end.node, KY])[1]
    return end.event, end.node, role, path[: end.points]


def _path(pier: Cantilever, loads: Loads, limit: float, stride: float, state: np.ndarray) -> LoadPath:
    """Return a pier's second-order load-deflection curve as its loads rise, to collapse or to the load factor `limit`.

    The curve is cut at its highest load factor, which is the most that the pier carries. Its end is named in words.
    `stride` is the share by which the pier's largest strain may grow from one point of the curve to the next.
    `state` holds the strains and curvatures from which to start. It is overwritten with the last ones,
    so that the live loads can start from where the dead loads have left the pier.
    """
    event, worst_node, material, rows = _raise_loads(pier, loads, limit, stride, state)
    section_failure = MODES[material]  # named after the concrete, bars or tendons: the nearest to its strain limit
    end = {AT_PROGRESS: REACHED, AT_STRENGTH: section_failure, LOST: UNCONVERGED}.get(event, INSTABILITY)
    up_to_peak = rows[: int(rows[:, FACTOR].argmax()) + 1] if len(rows) else rows
    return LoadPath(
        end=end,
        level=float(pier.levels[worst_node]),  # of the section with the highest utilisation, in m above the base
        points=up_to_peak[:, [FACTOR, ACROSS, ALONG]],  # the load factor, and the top's two deflections in m
    )


def _tendon_stress(pier: Cantilever, prestrain: float) -> float:
    """Return a tendon's stress at its prestrain, in kPa, from the tendons' stress-strain law. Tension is negative.

    It gives the prestressing force, which acts on the pier as an external load until the tendon is bonded.
    """
    row = locate(pier.table, np.uint64(pier.bounds[TENDON, START]), prestrain)
    return stress_at(pier.table, np.uint64(row), prestrain)[0]


def to_collapse(
    pier: Cantilever, dead: np.ndarray, live: np.ndarray, limit: float = np.inf, stride: float = STRIDE
) -> LoadPath:
    """Return a pier's second-order load-deflection curve as its live loads rise to collapse, while its dead loads stay.

    The curve's highest load factor shows whether the pier carries the live loads. It ends early at the factor `limit`.
    `dead` and `live` hold N (kN) and the two first-order moments (kNm) at each node.
    The dead loads are applied first, with any tendons as external forces. The tendons are then bonded at that state,
    so they gain strain only from the live loads.
    """
    first_tendon = int(np.searchsorted(pier.parts[0, :, ROLE], TENDON))
    tendons, no_loads = pier.parts[:, first_tendon:], np.zeros_like(dead)
    lever_arms = np.ones((*tendons.shape[:2], 3))  # 1, x and y: what turns a node's strains into a tendon's
    lever_arms[..., 1:] = tendons[..., X0 : Y0 + 1]
    tendon_forces = -tendons[..., AREA] * [_tendon_stress(pier, prestrain) for prestrain in tendons[0, :, PRESTRAIN]]
    prestress = np.einsum("nt,ntk->nk", tendon_forces, lever_arms, order="C")
    unbonded, state = pier._replace(parts=pier.parts[:, :first_tendon].copy()), np.zeros((len(dead) + 2, 3))
    path = _path(unbonded, Loads(no_loads, dead, prestress), 1.0, STRIDE, state)
    if path.end != REACHED:
        return path._replace(points=path.points[:0])

    parts = pier.parts.copy()
    parts[:, first_tendon:, PRESTRAIN] -= np.einsum("nk,ntk->nt", state[: len(dead)], lever_arms)
    return _path(pier._replace(parts=parts), Loads(dead, live, no_loads), limit, stride, state)
