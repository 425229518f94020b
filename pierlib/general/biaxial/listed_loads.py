"""Loads that are listed level by level, and a pier followed to collapse under them. Units are m and kN."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled
from pierlib.general.biaxial.continuation import AT_PROGRESS, AT_STRENGTH, LOST, PATH_POINTS, STRIDE, Limits, follow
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
REACHED, INSTABILITY, UNCONVERGED = "reached", "instability", "unconverged"  # beside a section's modes of failure


class Loading(NamedTuple):
    """A set of factored loads: at points, and the pier's weight times a factor."""

    points: Sequence[Load] = ()
    weight_factor: float = 0.0


class Path(NamedTuple):
    """A rise of the live loads. If the dead loads alone bring collapse, it has no points."""

    end: str  # how it ended
    level: float  # of the most strained section, in m above the base
    points: np.ndarray  # rows of the load factor and the top's deflections across and along the deck

    @property
    def factor(self) -> float:
        """The largest load factor: 0 if the dead loads alone bring collapse, and NaN if the end was not found."""
        return np.nan if self.end == UNCONVERGED else float(self.points[:, 0].max(initial=0.0))


def nodes_for(height: float, loadings: Sequence[Loading]) -> np.ndarray:
    """A graded mesh, as shares of the height. A loaded level has two nodes: one under the load, and one over it."""
    levels = (load.level_m for loading in loadings for load in loading.points)
    loaded = {level / height for level in levels if level and level < height}
    return np.sort([*(set(mesh(SEGMENTS, 1).nodes) - loaded), *loaded, *loaded])


def first_order(pier: Pier, nodes: np.ndarray, loading: Loading) -> np.ndarray:
    """N and the first-order transverse and longitudinal moments, at shares of the height."""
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
    """`first_order` on a pier that is inclined by `slope` across and along the deck, in rad."""
    pieces = (forces[1:, 0] + forces[:-1, 0]) / 2 * np.diff(levels)
    moment_per_slope = np.append(np.cumsum(pieces[::-1])[::-1], 0.0)
    return forces + np.outer(moment_per_slope, (0.0, *slope))


@compiled
def _raise_loads(
    pier: Cantilever, loads: Loads, limit: float, stride: float, state: np.ndarray
) -> tuple[int, int, int, np.ndarray]:
    """Raise the loads from `state`, and leave the last state there. Return the event, node, failing role and path."""
    work, path = workspace(pier), np.empty((PATH_POINTS, 4))
    for i in range(len(state)):
        for j in range(3):
            work.state[i, j] += state[i, j]
    work.state[TOP, FACTOR] = 0.0
    end = follow(pier, loads, Control(FREE, 0.0, 0.0), Limits(limit, np.inf, np.inf, 1.0, np.inf), stride, work, path)
    for i in range(len(state)):
        for j in range(3):
            state[i, j] = work.state[i, j]
    role = strain_utilisation(pier, end.node, state[end.node, STRAIN], state[end.node, KX], state[end.node, KY])[1]
    return end.event, end.node, role, path[: end.points]


def _path(pier: Cantilever, loads: Loads, limit: float, stride: float, state: np.ndarray) -> Path:
    event, node, role, rows = _raise_loads(pier, loads, limit, stride, state)
    end = {AT_PROGRESS: REACHED, AT_STRENGTH: MODES[role], LOST: UNCONVERGED}.get(event, INSTABILITY)
    rising = rows[: int(rows[:, FACTOR].argmax()) + 1] if len(rows) else rows
    return Path(end, float(pier.levels[node]), rising[:, [FACTOR, ACROSS, ALONG]])


def _tendon_stress(pier: Cantilever, prestrain: float) -> float:
    """In kPa; tension is negative."""
    row = locate(pier.table, np.uint64(pier.bounds[TENDON, START]), prestrain)
    return stress_at(pier.table, np.uint64(row), prestrain)[0]


def to_collapse(
    pier: Cantilever, dead: np.ndarray, live: np.ndarray, limit: float = np.inf, stride: float = STRIDE
) -> Path:
    """Apply the dead loads with the tendons as forces, bond the tendons, and raise the live loads to collapse.

    The loads are as `first_order` gives them. The path ends early where the factor on the live loads reaches `limit`.
    """
    first_tendon = int(np.searchsorted(pier.parts[0, :, ROLE], TENDON))
    tendons, nothing = pier.parts[:, first_tendon:], np.zeros_like(dead)
    places = np.ones((*tendons.shape[:2], 3))  # 1, x and y: what turns a node's strains into a tendon's
    places[..., 1:] = tendons[..., X0 : Y0 + 1]
    pulls = -tendons[..., AREA] * [_tendon_stress(pier, prestrain) for prestrain in tendons[0, :, PRESTRAIN]]
    prestress = np.einsum("nt,ntk->nk", pulls, places, order="C")
    unbonded, state = pier._replace(parts=pier.parts[:, :first_tendon].copy()), np.zeros((len(dead) + 2, 3))
    path = _path(unbonded, Loads(nothing, dead, prestress), 1.0, STRIDE, state)
    if path.end != REACHED:
        return path._replace(points=path.points[:0])

    parts = pier.parts.copy()
    parts[:, first_tendon:, PRESTRAIN] -= np.einsum("nk,ntk->nt", state[: len(dead)], places)
    return _path(pier._replace(parts=parts), Loads(dead, live, nothing), limit, stride, state)
