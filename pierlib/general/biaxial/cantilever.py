"""A pier's shaft as the analysis in three dimensions takes it. Units are m and kN."""

from dataclasses import dataclass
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
    """Return the relative heights of a mesh's nodes. They lie closest together at the base, where the bars yield."""
    return np.linspace(0, 1, segments + 1) ** 2


class Orientation(NamedTuple):
    """One mirror image of a pier's section, on one of its foundation's springs.

    Loads and displacements may act in either sense. The solver takes one sense, so an unsymmetric section is mirrored.
    A foundation whose springs are computed from the soil is tried with each of them.
    """

    across: int = 1  # −1 mirrors x
    along: int = 1  # −1 mirrors y
    spring: int = 0  # the index in `foundation.springs`


@dataclass(frozen=True, eq=False)
class ShaftMesh:
    """A pier's sections at the nodes of the analysis in three dimensions, for any amount of reinforcement."""

    pier: Pier
    nodes: np.ndarray  # relative heights: 0 at the base and 1 at the top

    @cached_property
    def levels(self) -> np.ndarray:
        """Return the height of each node above the base, in m."""
        return self.nodes * self.pier.height_m

    @cached_property
    def weight(self) -> np.ndarray:
        """Return the pier's unfactored weight above each node, in kN."""
        return np.asarray(weight_above(self.pier, self.nodes))

    @cached_property
    def width(self) -> float:
        """Return the size of the base's section across the deck, in m."""
        return float(np.ptp(self.pier.shape_at(0.0).geometry.edges[:, 0]))

    @cached_property
    def depth(self) -> float:
        """Return the size of the base's section along the deck, in m."""
        return self.pier.shape_at(0.0).geometry.depth

    @cached_property
    def _parts(self) -> np.ndarray:
        """Return the concrete edges, bars and tendons of the section at each node, over (nodes, parts, 7).

        A pier's dimensions vary linearly with its height, so the parts are interpolated between the base and the top.
        """
        base, top = (parts_of(self.pier.shape_at(level).geometry) for level in (0.0, 1.0))
        return base + self.nodes[:, None, None] * (top - base)

    @cached_property
    def _reaches(self) -> tuple[float, float]:
        """Return the largest distances from the pier's axis to its concrete, across and along the deck, in m.

        The solver multiplies curvatures by them to estimate the largest strain.
        """
        across, along = np.abs(self._parts[..., X0:X1]).max(axis=(0, 1)).tolist()
        return across, along

    @cached_property
    def _area_per_omega(self) -> np.ndarray:
        """Return the bars' area at each node, in m², for 1 cm² of reinforcement per metre of the section's midline."""
        base, top = self.pier.shape_at(0.0), self.pier.shape_at(1.0)
        return M2_PER_CM2 * (base.midline + self.nodes * (top.midline - base.midline))

    @cached_property
    def _springs(self) -> list[tuple[float, float]]:
        """Return each pair of the foundation's rotational stiffnesses to try, across and along the deck, in kNm/rad."""
        return list(zip(foundation.springs(self.pier, across=True), foundation.springs(self.pier), strict=True))

    @cached_property
    def orientations(self) -> list[Orientation]:
        """Return the section's mirror images that differ from each other, on each of the foundation's springs.

        The pier must be analysed in each, since loads may act in either sense. The standard shapes need no mirroring.
        """
        mirrors = [(1, 1)]
        if self.pier.section:
            geometry = self.pier.shape_at().geometry
            if not is_unchanged(geometry, -1, 1):
                mirrors.append((-1, 1))
            if not (is_unchanged(geometry, 1, -1) or is_point_symmetric(geometry)):
                mirrors += [(across, -1) for across, _ in mirrors]
        return [Orientation(*mirror, spring) for spring in range(len(self._springs)) for mirror in mirrors]

    def cantilever(
        self, steel: Steel, laws: Laws, resistance: Laws | None, orientation: Orientation, sways_across: bool = True
    ) -> Cantilever:
        """Return the reinforced pier in one orientation, as the arrays that the compiled solver takes.

        `laws` give the sections' stiffness, and `resistance` are the stress-strain laws that give their resistance.
        Without the latter, a section fails at the strain limits of `laws`.
        If `sways_across` is False, the second order across the deck is left out.
        """
        across, along = self._springs[orientation.spring]
        return Cantilever(
            *laws,
            *(resistance or (laws.table[:0], laws.bounds)),
            _mirrored(self._parts, orientation),
            steel.at(self.nodes) * self._area_per_omega,
            self.levels,
            *self._reaches,
            1 / across,
            1 / along,
            1 / bearing.stiffness(self.pier),
            sways_across,
        )


def _mirrored(parts: np.ndarray, orientation: Orientation) -> np.ndarray:
    """Return the sections' parts with x or y reversed as the orientation says, in place of reversing the loads."""
    x, y, _ = orientation
    if x == y == 1:
        return parts
    mirrored = parts * (1, x, y, x, y, 1, 1)
    if x != y:  # the concrete's edges must still run anticlockwise
        edges = mirrored[:, parts[0, :, ROLE] == CONCRETE]
        mirrored[:, : edges.shape[1], X0:AREA] = np.roll(edges[..., X0:AREA], X1 - X0, axis=-1)
    return mirrored
