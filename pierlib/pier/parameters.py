"""Conversions between a real pier and the dimensionless parameters of the design charts (docs/method.md)."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pierlib.materials.laws import KPA_PER_MPA
from pierlib.materials.material import Material
from pierlib.section.geometry import Geometry
from pierlib.section.moment_curvature import bilinear

Number = TypeVar("Number", float, np.ndarray)


class SectionTable(NamedTuple):
    """Bilinear moment-curvature diagrams in dimensionless form. The fields' names are those in a store.

    `chi_y_c` and `chi_u_c` are χ·c at yield and at failure, where c is the section's depth.
    `e_y_c` and `e_u_c` are the relative eccentricity M/(N·c) at the same two points.
    """

    status: np.ndarray
    chi_y_c: np.ndarray
    e_y_c: np.ndarray
    chi_u_c: np.ndarray
    e_u_c: np.ndarray


def load_at_unit_PN(geometry: Geometry, material: Material) -> float:
    """Return Ac·fcd, in kN. An axial load divided by this is the relative axial load PN."""
    return geometry.area * material.fcd * KPA_PER_MPA


def steel_at_unit_Pw(geometry: Geometry, material: Material) -> float:
    """Return Ac·fcd/fyd, in m². An area of bars divided by this is the mechanical reinforcement ratio Pw."""
    return geometry.area * material.fcd / material.fyd


def slenderness(geometry: Geometry, material: Material, load: Number, length: float) -> Number:
    """Return an axial load, in kN, divided by the uncracked member's Euler load for an effective length, in m.

    With the permanent load Np and 0.7·L this is ξ. With the design load Nd and 2·L it is z0.
    """
    return load * length**2 / (np.pi**2 * material.Ec * KPA_PER_MPA * geometry.inertia)


def xi_of(geometry: Geometry, material: Material, permanent_load: Number, height: float) -> Number:
    """Return the charts' slenderness ξ: the permanent load divided by the Euler load for a length of 0.7·L."""
    return slenderness(geometry, material, permanent_load, 0.7 * height)


def height_of(geometry: Geometry, material: Material, PN: ArrayLike, xi: ArrayLike) -> np.ndarray:
    """Return the height, in m, at which a pier of this section has the slenderness ξ under the relative load PN.

    This turns a point of the charts' dimensionless grid into a pier that can be analysed.
    """
    load = np.multiply(PN, load_at_unit_PN(geometry, material))
    return np.sqrt(np.divide(xi, xi_of(geometry, material, load, 1.0)))


def section_table(geometry: Geometry, material: Material, PN: ArrayLike, Pw: ArrayLike) -> SectionTable:
    """Return a section's dimensionless bilinear moment-curvature diagrams, as in the thesis's Appendix A.

    They hold for this shape at any size. The relative axial load PN and the reinforcement ratio Pw broadcast.
    """
    load, c = np.multiply(PN, load_at_unit_PN(geometry, material)), geometry.depth
    diagram = bilinear(geometry, material.packed(), np.multiply(Pw, steel_at_unit_Pw(geometry, material)), load)
    return SectionTable(
        diagram.status,
        diagram.yield_curvature * c,
        diagram.yield_moment / (load * c),
        diagram.failure_curvature * c,
        diagram.failure_moment / (load * c),
    )
