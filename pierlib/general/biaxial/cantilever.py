"""A pier's shaft as the analysis in three dimensions takes it. Units are m and kN."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.general.biaxial.model import Cantilever
from pierlib.materials.laws import CONCRETE, Laws
from pierlib.pier import bearing, foundation
from pierlib.pier.actions import weight_above
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.biaxial import AREA, ROLE, X0, X1, parts_of
from pierlib.section.symmetry import is_point_symmetric, is_unchanged


def graded_nodes(segments: int) -> np.ndarray:
    """Nodes as shares of the height. They lie closest at the base, where the steel yields."""
    return np.linspace(0, 1, segments + 1) ** 2


class Orientation(NamedTuple):
    """One way in which the pier may stand under its loads.

    Loads and displacements may act in either sense, so a section that is not symmetric is mirrored too.
    A foundation whose springs are computed from the soil is tried with each of them.
    """

    across: int = 1  # −1 mirrors x
    along: int = 1  # −1 mirrors y
    spring: int = 0  # the place in `foundation.springs`


class Shaft:
    """A pier's sections at its nodes. Its dimensions vary linearly with the height, and so do its corners."""

    def __init__(self, pier: Pier, nodes: np.ndarray) -> None:
        base, top = pier.shape_at(0.0), pier.shape_at(1.0)
        low, high = parts_of(base.geometry), parts_of(top.geometry)
        self.pier, self.nodes, self.levels = pier, nodes, nodes * pier.height_m
        self.weight = np.asarray(weight_above(pier, nodes))
        self.width, self.depth = float(np.ptp(base.geometry.edges[:, 0])), base.geometry.depth
        self._parts = low + nodes[:, None, None] * (high - low)
        self._reach_across, self._reach_along = np.abs(self._parts[..., X0:X1]).max(axis=(0, 1)).tolist()
        self._area_per_omega = M2_PER_CM2 * (base.midline + nodes * (top.midline - base.midline))
        self._springs = list(zip(foundation.springs(pier, across=True), foundation.springs(pier), strict=True))

    @cached_property
    def orientations(self) -> list[Orientation]:
        """All that differ from each other."""
        mirrors = [(1, 1)]
        if self.pier.section:
            geometry = self.pier.shape_at().geometry
            mirrors += [(-1, 1)] * (not is_unchanged(geometry, -1, 1))
            if not (is_unchanged(geometry, 1, -1) or is_point_symmetric(geometry)):
                mirrors += [(across, -1) for across, _ in mirrors]
        return [Orientation(*mirror, spring) for spring in range(len(self._springs)) for mirror in mirrors]

    def cantilever(
        self, steel: Steel, laws: Laws, resistance: Laws | None, orientation: Orientation, sways_across: bool = True
    ) -> Cantilever:
        """The pier with its steel. Without laws for its `resistance`, it fails at the strain limits of `laws`."""
        across, along = self._springs[orientation.spring]
        return Cantilever(
            *laws,
            *(resistance or (laws.table[:0], laws.bounds)),
            _mirrored(self._parts, orientation),
            steel.at(self.nodes) * self._area_per_omega,
            self.levels,
            self._reach_across,
            self._reach_along,
            1 / across,
            1 / along,
            1 / bearing.stiffness(self.pier),
            sways_across,
        )


def _mirrored(parts: np.ndarray, orientation: Orientation) -> np.ndarray:
    x, y, _ = orientation
    if x == y == 1:
        return parts
    mirrored = parts * (1, x, y, x, y, 1, 1)
    if x != y:  # the concrete's edges must still run anticlockwise
        edges = mirrored[:, parts[0, :, ROLE] == CONCRETE]
        mirrored[:, : edges.shape[1], X0:AREA] = np.roll(edges[..., X0:AREA], X1 - X0, axis=-1)
    return mirrored
