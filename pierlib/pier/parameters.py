"""The five dimensionless parameters, and the piers that stand for a point of the grid."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA
from pierlib.materials.material import Material
from pierlib.section.geometry import Geometry
from pierlib.section.moment_curvature import bilinear

Number = TypeVar("Number", float, np.ndarray)


class SectionTable(NamedTuple):
    """Two-line diagrams as χ·c and M/(N·c), under the names that they are stored by."""

    status: np.ndarray
    chi_y_c: np.ndarray
    e_y_c: np.ndarray
    chi_u_c: np.ndarray
    e_u_c: np.ndarray


def load_at_unit_PN(geometry: Geometry, material: Material) -> float:
    """Ac·fcd, in kN."""
    return geometry.area * material.fcd * KPA_PER_MPA


def steel_at_unit_Pw(geometry: Geometry, material: Material) -> float:
    """Ac·fcd/fyd, in m²."""
    return geometry.area * material.fcd / material.fyd


def slenderness(geometry: Geometry, material: Material, load: Number, length: float) -> Number:
    """A load over Euler's load for an effective length: ξ for Np and 0.7L, z0 for Nd and 2L."""
    return load * length**2 / (np.pi**2 * material.Ec * KPA_PER_MPA * geometry.inertia)


def xi_of(geometry: Geometry, material: Material, permanent_load: Number, height: float) -> Number:
    return slenderness(geometry, material, permanent_load, 0.7 * height)


def height_of(geometry: Geometry, material: Material, PN: ArrayLike, xi: ArrayLike) -> np.ndarray:
    """The height at which a section under PN has slenderness ξ."""
    load = np.multiply(PN, load_at_unit_PN(geometry, material))
    return np.sqrt(np.divide(xi, xi_of(geometry, material, load, 1.0)))


def section_table(geometry: Geometry, material: Material, PN: ArrayLike, Pw: ArrayLike) -> SectionTable:
    """Appendix A for one shape of any size; PN and Pw broadcast."""
    load, c = np.multiply(PN, load_at_unit_PN(geometry, material)), geometry.depth
    d = bilinear(geometry, material.packed(), np.multiply(Pw, steel_at_unit_Pw(geometry, material)), load)
    return SectionTable(
        d.status,
        d.yield_curvature * c,
        d.yield_moment / (load * c),
        d.failure_curvature * c,
        d.failure_moment / (load * c),
    )
