"""A pier's shaft, divided into the nodes at which its second-order equilibrium is solved. Units are m and kN."""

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
    """Return the relative heights (0 at the base, 1 at the top) at which the second-order analysis computes sections.

    They lie closest together at the base, where the bars yield and the curvature changes fastest.
    """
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
        """Return the height above the base of each node, in m. The analysis solves the sections at the nodes."""
        return self.nodes * self.pier.height_m

    @cached_property
    def weight(self) -> np.ndarray:
        """Return the pier's unfactored weight above each node, in kN. With its factor, it adds to the axial load."""
        return np.asarray(weight_above(self.pier, self.nodes))

    @cached_property
    def width(self) -> float:
        """Return the outer size across the deck of the pier's lowest section, where the moments are largest, in m.

        It turns a moment across the deck into a bending stress, or into a relative eccentricity.
        """
        return float(np.ptp(self.pier.shape_at(0.0).geometry.edges[:, 0]))

    @cached_property
    def depth(self) -> float:
        """Return the outer size along the deck of the pier's lowest section, where the moments are largest, in m.

        It turns a moment along the deck into a bending stress, or into a relative eccentricity.
        """
        return self.pier.shape_at(0.0).geometry.depth

    @cached_property
    def _parts(self) -> np.ndarray:
        """Return the concrete edges, bars and tendons of the section at each node, as an array (nodes, parts, 7).

        The solver sums the stresses over these parts, to find the forces that a section resists at given strains.
        A pier's dimensions vary linearly with its height, so the parts are interpolated between the base and the top.
        """
        base, top = (parts_of(self.pier.shape_at(level).geometry) for level in (0.0, 1.0))
        return base + self.nodes[:, None, None] * (top - base)

    @cached_property
    def _reaches(self) -> tuple[float, float]:
        """Return the largest distances from the pier's axis to its concrete, across and along the deck, in m.

        The solver multiplies curvatures by them to estimate the largest strain, by which it sizes its steps.
        """
        across, along = np.abs(self._parts[..., X0:X1]).max(axis=(0, 1)).tolist()
        return across, along

    @cached_property
    def _area_per_omega(self) -> np.ndarray:
        """Return the bars' area at each node, in m², for a reinforcement Ω of 1 cm² per metre of the section's midline.

        The design tries many amounts Ω on one pier, and each then needs only a multiplication by this.
        """
        base, top = self.pier.shape_at(0.0), self.pier.shape_at(1.0)
        return M2_PER_CM2 * (base.midline + self.nodes * (top.midline - base.midline))

    @cached_property
    def _springs(self) -> list[tuple[float, float]]:
        """Return each pair of the foundation's rotational stiffnesses to try, across and along the deck, in kNm/rad.

        A given stiffness makes one pair. One computed from the soil is uncertain, so it makes a soft and a stiff pair.
        """
        return list(zip(foundation.springs(self.pier, across=True), foundation.springs(self.pier), strict=True))

    @cached_property
    def orientations(self) -> list[Orientation]:
        """Return the section's mirror images that differ from each other, on each foundation stiffness that is tried.

        Loads may act in either sense, but the solver applies them in one. So the pier is analysed in each mirror image.
        The standard shapes are symmetric, and need no mirroring.
        """
        mirrors = [(1, 1)]
        if self.pier.is_polygon:
            geometry = self.pier.shape_at().geometry
            if not is_unchanged(geometry, -1, 1):
                mirrors.append((-1, 1))
            if not (is_unchanged(geometry, 1, -1) or is_point_symmetric(geometry)):
                mirrors += [(across, -1) for across, _ in mirrors]
        return [Orientation(*mirror, spring) for spring in range(len(self._springs)) for mirror in mirrors]

    def cantilever(
        self, steel: Steel, laws: Laws, resistance: Laws | None, orientation: Orientation, sways_across: bool = True
    ) -> Cantilever:
        """Return the reinforced pier as the arrays from which the compiled solver finds its second-order equilibrium.

        The solver applies the loads in one sense only, so `orientation` may mirror an unsymmetric section to check the
        other sense. It also chooses among the foundation's stiffnesses, where the soil leaves them uncertain.
        The stress-strain laws `laws` give the sections' stiffness. Those in `resistance` give their resistance, to
        which concrete tension must not add. Without the latter, a section fails at the strain limits of `laws`.
        `sways_across` is False where a code's simplified method covers the second order across the deck instead.
        """
        spring_across, spring_along = self._springs[orientation.spring]  # the foundation's, in kNm/rad
        reach_across, reach_along = self._reaches  # from the axis to the farthest concrete, in m
        resistance = resistance or Laws(laws.table[:0], laws.bounds)  # an empty table stands for no laws
        return Cantilever(
            table=laws.table,
            bounds=laws.bounds,
            resistance_table=resistance.table,
            resistance_bounds=resistance.bounds,
            parts=_mirrored(self._parts, orientation),  # each section's concrete edges, bars and tendons
            steel_area=steel.at(self.nodes) * self._area_per_omega,
            levels=self.levels,
            reach_across=reach_across,
            reach_along=reach_along,
            flexibility_across=1 / spring_across,
            flexibility_along=1 / spring_along,
            # Elastomeric pads take up a part of the deck's displacement. Any other bearing is rigid, and gives 0 here.
            # Sliding is no flexibility: the solver ends its push once the force reaches the bearing's friction.
            bearing_flexibility=1 / bearing.stiffness(self.pier),
            sways_across=sways_across,
        )


def _mirrored(parts: np.ndarray, orientation: Orientation) -> np.ndarray:
    """Return the sections' concrete edges, bars and tendons, with x or y reversed as the orientation says.

    The solver applies the loads in one sense only. Mirroring an unsymmetric section checks it for the other sense.
    """
    x, y, _ = orientation
    if x == y == 1:
        return parts
    mirrored = parts * (1, x, y, x, y, 1, 1)
    if x != y:  # the concrete's edges must still run anticlockwise
        edges = mirrored[:, parts[0, :, ROLE] == CONCRETE]
        mirrored[:, : edges.shape[1], X0:AREA] = np.roll(edges[..., X0:AREA], X1 - X0, axis=-1)
    return mirrored
