"""A section's resistance: its axial limits, and the moment in any direction under an axial load.

Units are m and kN.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pierlib.caching import cached
from pierlib.errors import InputError
from pierlib.materials.laws import CONCRETE, LOWER, PEAK, STEEL, TENDON, UNIFORM, UPPER, Laws, crept, pack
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
_LARGE_TENSILE_STRAIN = -0.05  # the tensile strain that is used for a steel without a strain limit


def section_laws(material: Material, shape: Shape, law_set: LawSet, creep: float = 0.0) -> Laws:
    """Return the design or the non-linear stress-strain laws of a section's concrete, bars and tendons.

    `creep` is φef: the concrete's strains are multiplied by 1 + φef (EN 1992-1-1 5.8.6(4)).
    The design laws limit uniform compression to εc2 (6.1(5)).
    An InputError is raised if the material cannot give that set of laws.
    """
    tendons = shape.prestressing_steel if isinstance(shape, Polygon) and shape.tendons else None
    try:
        return _laws(material, tendons, law_set, creep)
    except ValueError as error:
        raise InputError(str(error)) from None


@cached
def _laws(material: Material, tendons: PrestressingSteel | None, law_set: LawSet, creep: float) -> Laws:
    """Return the packed stress-strain laws for `section_laws`, cached by the tendons' steel rather than by the shape.

    A user's table for the concrete gets no limit on uniform compression.
    Tension stiffening is included only in the set of laws that the material is analysed with.
    """
    uniform_limit = material.properties.eps_c2 if law_set == "design" and not material.concrete_table else np.inf
    concrete = material.concrete_law(law_set)._replace(uniform=uniform_limit)
    stiffening = material.stiffening() if law_set == material.laws else []
    tendon = tendons.law(law_set, material.gamma_s) if tendons else None
    return crept(pack(concrete, material.steel_law(law_set), stiffening, tendon), creep)


@dataclass(frozen=True, eq=False)
class Resistance:
    """The resistance of a section that has `steel_area` m² of bars, in kN and kNm.

    Moments are about the concrete's centroid, and compression is positive.
    A direction is that of the compressed side, in radians anticlockwise from +x (across the deck).
    """

    geometry: Geometry
    laws: Laws
    steel_area: float

    @cached_property
    def _parts(self) -> np.ndarray:
        """Return the section as the array that the compiled biaxial code reads."""
        return parts_of(self.geometry)

    def axial_limits(self) -> tuple[float, float]:
        """Return the axial resistances under uniform strain, in kN: in tension (negative), and in compression."""
        table, bounds = self.laws
        rows = first_rows(bounds, self._parts)

        def load_at(strain: float) -> float:
            return resultants(table, self._parts, rows, self.steel_area, strain, 0.0, 0.0)[0]

        tension_limits = [bounds[TENDON, LOWER] - prestrain for prestrain in self.geometry.tendons[:, 3]]
        compression_limits = [bounds[CONCRETE, UPPER], bounds[CONCRETE, UNIFORM]]
        if self.steel_area > 0:
            tension_limits.append(bounds[STEEL, LOWER])
            compression_limits.append(bounds[STEEL, UPPER])
        tensile_strain, compressive_strain = max(tension_limits, default=-np.inf), min(compression_limits)
        # Past its peak the concrete may soften while the steel's stress still rises, so search for the largest load.
        strains = np.linspace(min(bounds[CONCRETE, PEAK], compressive_strain), compressive_strain, 60)
        return load_at(tensile_strain if np.isfinite(tensile_strain) else _LARGE_TENSILE_STRAIN), max(
            map(load_at, np.unique(strains))
        )

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the largest moment in a direction that is carried with an axial load, in kNm, or NaN if there is none.

        The moment has no component across the direction, so the neutral axis may be skew. The arguments broadcast.
        The result is negative where the load can be carried only together with a moment in the opposite direction.
        The quick search can miss the result for an unsymmetric section, so a slower search repeats those cases.
        """
        shape = np.broadcast(load, direction).shape
        inputs = np.empty((2, *shape))
        inputs[0], inputs[1] = load, direction
        loads, directions = inputs[0].ravel(), inputs[1].ravel()
        moments = resistances(*self.laws, self._parts, self.steel_area, loads, directions)
        is_missed = np.isnan(moments)
        if is_missed.any() and not is_point_symmetric(self.geometry):
            for missed_load in np.unique(loads[is_missed & np.isfinite(loads)]).tolist():
                to_repeat = is_missed & (loads == missed_load)
                moments[to_repeat] = swept_resistances(
                    self.laws, self._parts, self.steel_area, missed_load, directions[to_repeat]
                )
        return moments.reshape(shape)

    def moment(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the moment resistance in a direction under an axial load, in kNm.

        Every moment from zero up to the result is carried. The result is NaN if the load cannot act at the centroid.
        """
        positive, negative = self.in_both_senses(load, direction)
        return np.where((positive > 0) & (negative > 0), positive, np.nan)

    def in_weaker_sense(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the lower of the moment resistances in a direction and in the opposite direction, in kNm.

        This serves a moment that may have either sign. The result is NaN if the load cannot act at the centroid.
        """
        lower = np.minimum(*self.in_both_senses(load, direction))
        return np.where(lower > 0, lower, np.nan)

    def in_both_senses(self, load: ArrayLike, direction: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Return the largest moments (`boundary`) in a direction and in the opposite direction, in kNm.

        With the axial load, the section carries every moment from minus the second result up to the first.
        """
        positive = self.boundary(load, direction)
        return positive, positive if self.is_same_in_both_senses else self.boundary(load, np.add(direction, np.pi))

    @property
    def is_same_in_both_senses(self) -> bool:
        """Return whether the resistance is the same in opposite directions, so that only one needs to be computed."""
        return is_point_symmetric(self.geometry)

    @property
    def layouts(self) -> tuple[Geometry, ...]:
        """Return the section once for each possible layout of its bars. Here the bars have only one layout."""
        return (self.geometry,)


@dataclass(frozen=True, eq=False)
class WorstLayout(Resistance):
    """The resistance of a section whose bars may lie in several layouts: the lowest of those in `choices`.

    The lowest is taken anew for each axial load and each direction. `geometry` has the reinforcement smeared.
    """

    choices: tuple[Resistance, ...]

    def axial_limits(self) -> tuple[float, float]:
        """Return the axial resistances in tension and compression, in kN, which are the same for every layout."""
        return self.choices[0].axial_limits()

    def boundary(self, load: ArrayLike, direction: ArrayLike) -> np.ndarray:
        """Return the lowest of the layouts' failure moments in a direction, in kNm, or NaN if any layout has none."""
        return np.min([choice.boundary(load, direction) for choice in self.choices], axis=0)

    @property
    def is_same_in_both_senses(self) -> bool:
        """Return whether every layout of the bars has the same resistance in opposite directions."""
        return all(choice.is_same_in_both_senses for choice in self.choices)

    @property
    def layouts(self) -> tuple[Geometry, ...]:
        """Return the section once for each possible layout of its bars."""
        return tuple(choice.geometry for choice in self.choices)
