"""A pier's sections at the heights where it is checked across the deck, and the first-order actions there.

Units are m and kN.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.pier.actions import weight_above
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.geometry import Geometry

# The simplified methods and shear are checked at these relative heights, 0 at the base and 1 at the top.
LEVELS = np.linspace(0, 1, 21)
# A cantilever's second-order moment at each of those heights, as a share of that at its base: cos(πx/2L).
COSINE_SHAPE = np.cos(np.pi / 2 * LEVELS).round(15)


class SectionProperties(NamedTuple):
    """The properties of a pier's gross section. Each field has a value for each relative height of `LEVELS`."""

    geometry: tuple[Geometry, ...]
    area: np.ndarray  # m²
    width: np.ndarray  # The section's size across the deck, in m.
    inertia: np.ndarray  # For bending across the deck, in m⁴.
    inertia_along: np.ndarray  # For bending along the deck, in m⁴.
    steel_inertia: np.ndarray  # The bars' inertia across the deck per unit of their area, is², in m².
    midline: np.ndarray  # The length of the section's midline, in m.
    weight_above: np.ndarray  # The pier's own weight above the section, in kN.

    def steel_area(self, steel: Steel) -> np.ndarray:
        """Return the area of the vertical bars in m² at each height, from their amount in cm² per metre of midline.

        pierlib states reinforcement per metre of the section's midline, but the codes' formulas need the total area As.
        """
        return M2_PER_CM2 * steel.at(LEVELS) * self.midline


@cached
def section_properties(pier: Pier) -> SectionProperties:
    """Return the properties of the pier's gross section at each height that a simplified method checks.

    The codes' simplified second-order methods need them for the slenderness, the stiffness and the axial load.
    """
    shapes = [pier.shape_at(level) for level in LEVELS.tolist()]
    geometries = tuple(shape.geometry for shape in shapes)
    # A geometry's depth and inertias are along the deck. A quarter turn gives those across it.
    turned = {geometry: geometry.turned(np.pi / 2) for geometry in set(geometries)}
    across = [turned[geometry] for geometry in geometries]
    return SectionProperties(
        geometry=geometries,
        area=np.array([geometry.area for geometry in geometries]),
        width=np.array([geometry.depth for geometry in across]),
        inertia=np.array([geometry.inertia for geometry in across]),
        inertia_along=np.array([geometry.inertia for geometry in geometries]),
        steel_inertia=np.array([geometry.steel_inertia for geometry in across]),
        midline=np.array([shape.midline for shape in shapes]),
        weight_above=np.asarray(weight_above(pier, LEVELS)),
    )


class FirstOrderActions(NamedTuple):
    """The first-order axial load and moment across the deck, in one combination and under one load at the top."""

    combination: Combination
    top_load: float  # The axial load at the top, in kN.
    weight_factor: float  # The partial factor on the pier's own weight.
    load: np.ndarray  # The axial load at each relative height of `LEVELS`, in kN. Compression is positive.
    moment: np.ndarray  # The moment across the deck at those heights, in kNm, with its sign.

    @property
    def max_moment(self) -> float:
        """The largest absolute first-order moment M0 across the deck at any height, in kNm.

        A simplified method bases its second-order moment, and the share of the moment that causes creep, on it.
        """
        return float(np.abs(self.moment).max())

    @property
    def permanent_moment(self) -> float:
        """The permanent moment across the deck in kNm, which causes creep.

        Unless the user gives it, it is taken as the moment at the top, since an eccentric deck would cause that.
        """
        given = self.combination.permanent_moment_kNm
        return abs(float(self.moment[-1])) if given is None else given


def first_order_actions(pier: Pier, combination: Combination) -> Iterator[FirstOrderActions]:
    """Yield a combination's first-order axial load in kN and moment across the deck in kNm, at each checked height.

    There is one result for its heaviest axial load, one for its lightest, and one for their mean.
    Any of them may govern, since compression adds to the second-order moment but may also raise the resistance.
    The user may give the axial load at the top that acts with this combination (`concurrent_load_kN`).
    Then only the factor on the pier's weight varies, and no mean is tried.
    """
    lever_arm = pier.height_m * (1 - LEVELS)
    force, wind = combination.transverse_force_kN or 0.0, combination.transverse_wind_kN_m or 0.0
    moment = (combination.transverse_moment_kNm or 0.0) + force * lever_arm + wind * lever_arm**2 / 2
    concurrent_load = combination.concurrent_load_kN
    # If the user leaves the self-weight out, `weight_above` is zero. A factor of 1 then only avoids repeated cases.
    gamma_g = pier.gamma_g if pier.self_weight else 1.0
    if concurrent_load is None:
        heavy, light = pier.design_load_kN, pier.permanent_load_kN
        loads = [(heavy, gamma_g), (light, 1.0), ((heavy + light) / 2, (gamma_g + 1) / 2)]
    else:
        loads = [(concurrent_load, gamma_g), (concurrent_load, 1.0)]
    for top_load, weight_factor in dict.fromkeys(loads):
        axial_load = top_load + weight_factor * section_properties(pier).weight_above
        yield FirstOrderActions(combination, top_load, weight_factor, axial_load, moment)


def moment_distribution(pier: Pier, cantilever_shape: np.ndarray) -> np.ndarray:
    """Return the share of an imperfection's or a second-order moment's largest value that acts at each height.

    A simplified method gives only that largest value, but every section up the height must be verified.
    For a pier that sways freely across the deck, the shares are `cantilever_shape`.
    If the top is held, the largest moment may lie anywhere. So it is taken in full at every height.
    """
    return cantilever_shape if pier.is_cantilever_across else np.ones_like(cantilever_shape)


def equivalent_stiffness_ratio(stiffness: np.ndarray) -> float:
    """Return the constant EI that gives the same buckling load as a varying `stiffness`, over the EI at the base.

    `stiffness` has a value for each relative height of `LEVELS`.
    It varies with a taper or with the reinforcement, but the codes' formulas for buckling need one constant value.
    The result is Timoshenko's quotient for a cantilever: the mean of 1/EI is weighted by cos²(πx/2L).
    """
    return float(np.trapezoid(COSINE_SHAPE**2) / np.trapezoid(COSINE_SHAPE**2 * stiffness[0] / stiffness))


class NoDesignMoment(Exception):
    """A simplified method gives no design moment, because the pier buckles or lies outside the method's scope.

    `governs` is the results' word for the cause: "stability" or "out_of_range". The message explains it to the user.
    """

    def __init__(self, governs: str, reason: str) -> None:
        """Record why a simplified method gives no design moment, so that the check can fail with that reason."""
        super().__init__(reason)
        self.governs = governs
