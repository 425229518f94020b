"""What a section resists: axial limits, and the moment in any direction under an axial load. Units are m and kN."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pierlib.caching import cached
from pierlib.errors import InputError
from pierlib.materials.crept_laws import crept
from pierlib.materials.laws import CONCRETE, LOWER, PEAK, STEEL, TENDON, UNIFORM, UPPER, Laws, pack
from pierlib.materials.material import LawSet, Material
from pierlib.section.bars_and_tendons import PrestressingSteel
from pierlib.section.biaxial import first_rows, parts_of, resistances, resultants
from pierlib.section.contour import swept_resistances
from pierlib.section.geometry import Geometry
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import Shape
from pierlib.section.symmetry import is_point_symmetric

# A moment's direction is that of the side it compresses, anticlockwise from +x, which lies across the deck.
TRANSVERSE, LONGITUDINAL = 0.0, np.pi / 2
_ENDLESS = -0.05  # stands for the strain limit of a steel that has none


def section_laws(material: Material, shape: Shape, law_set: LawSet, creep: float = 0.0) -> Laws:
    """A law set with the shape's tendons, its concrete strains times 1 + `creep` (EN 1992-1-1 5.8.6(4)).

    The design set limits uniform compression to εc2 (6.1(5)).
    """
    tendons = shape.prestressing_steel if isinstance(shape, Polygon) and shape.tendons else None
    try:
        return _laws(material, tendons, law_set, creep)
    except ValueError as error:
        raise InputError(str(error)) from None


@cached
def _laws(material: Material, tendons: PrestressingSteel | None, law_set: LawSet, creep: float) -> Laws:
    uniform_limit = material.properties.eps_c2 if law_set == "design" and not material.concrete_table else np.inf
    concrete = material.concrete_law(law_set)._replace(uniform=uniform_limit)
    stiffening = material.stiffening() if law_set == material.laws else []
    tendon = tendons.law(law_set, material.gamma_s) if tendons else None
    return crept(pack(concrete, material.steel_law(law_set), stiffening, tendon), creep)


@dataclass(frozen=True, eq=False)
class Resistance:
    """A section with `steel_area` m² of bars. Moments are about the concrete's centroid; compression is positive."""

    geometry: Geometry
    laws: Laws
    steel_area: float

    @cached_property
    def _parts(self) -> np.ndarray:
        return parts_of(self.geometry)

    def axial_limits(self) -> tuple[float, float]:
        """The least axial load, which is a tension, and the greatest, under uniform strain."""
        table, bounds = self.laws
        rows = first_rows(bounds, self._parts)

        def load_at(strain: float) -> float:
            return resultants(table, self._parts, rows, self.steel_area, strain, 0.0, 0.0)[0]

        tension_limits = [bounds[TENDON, LOWER] - prestrain for prestrain in self.geometry.tendons[:, 3]]
        compression_limits = [bounds[CONCRETE, UPPER], bounds[CONCRETE, UNIFORM]]
        if self.steel_area > 0:
            tension_limits.append(bounds[STEEL, LOWER])
            compression_limits.append(bounds[STEEL, UPPER])
        stretched, squeezed = max(tension_limits, default=-np.inf), min(compression_limits)
        # Past its peak the concrete may soften while the steel still gains, so the greatest load is sought.
        strains = np.linspace(min(bounds[CONCRETE, PEAK], squeezed), squeezed, 60)
        return load_at(stretched if np.isfinite(stretched) else _ENDLESS), max(map(load_at, np.unique(strains)))

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """The largest moment in a direction, with no part across it; NaN where there is none. The arguments broadcast.

        The neutral axis may be skew. The moment is negative where the load can be carried only off the centroid.
        """
        shape = np.broadcast(load, direction).shape
        inputs = np.empty((2, *shape))
        inputs[0], inputs[1] = load, direction
        loads, directions = inputs[0].ravel(), inputs[1].ravel()
        moments = resistances(*self.laws, self._parts, self.steel_area, loads, directions)
        is_missed = np.isnan(moments)
        if is_missed.any() and not is_point_symmetric(self.geometry):
            for missed_load in np.unique(loads[is_missed & np.isfinite(loads)]).tolist():
                again = is_missed & (loads == missed_load)
                moments[again] = swept_resistances(
                    self.laws, self._parts, self.steel_area, missed_load, directions[again]
                )
        return moments.reshape(shape)

    def moment(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """The resistance: every moment from zero up to it is carried. NaN if the load cannot act at the centroid."""
        ahead, behind = self.both_ways(load, direction)
        return np.where((ahead > 0) & (behind > 0), ahead, np.nan)

    def either_way(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """The lesser of the resistances in a direction and against it. NaN if the load cannot act at the centroid."""
        least = np.minimum(*self.both_ways(load, direction))
        return np.where(least > 0, least, np.nan)

    def both_ways(self, load: ArrayLike, direction: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """`boundary` in a direction and against it. Moments from minus the second to the first are carried."""
        ahead = self.boundary(load, direction)
        return ahead, ahead if self.is_alike_both_ways else self.boundary(load, np.add(direction, np.pi))

    @property
    def is_alike_both_ways(self) -> bool:
        return is_point_symmetric(self.geometry)

    @property
    def layouts(self) -> tuple[Geometry, ...]:
        """The section, with its bars in each way that they may lie."""
        return (self.geometry,)


@dataclass(frozen=True, eq=False)
class WorstLayout(Resistance):
    """What a section resists however its bars lie: under each load and in each direction, the least of `choices`.

    `geometry` has the steel smeared.
    """

    choices: tuple[Resistance, ...]

    def axial_limits(self) -> tuple[float, float]:
        return self.choices[0].axial_limits()

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        return np.min([choice.boundary(load, direction) for choice in self.choices], axis=0)

    @property
    def is_alike_both_ways(self) -> bool:
        return all(choice.is_alike_both_ways for choice in self.choices)

    @property
    def layouts(self) -> tuple[Geometry, ...]:
        return tuple(choice.geometry for choice in self.choices)
