"""The loads and the imposed displacements for which a pier is designed. Units are m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.pier import bearing
from pierlib.pier.ageing import Ageing, ageing
from pierlib.pier.model import Pier
from pierlib.pier.parameters import Number, slenderness
from pierlib.section.geometry import Geometry

UNIT_WEIGHT = 25.0  # kN/m³
WEIGHT_SHARE = 0.36  # this share of the self-weight, placed at the top, has the second-order effect of all of it
GAMMA_G, GAMMA_Q = 1.35, 1.50


class Actions(NamedTuple):
    """The loads (kN) and the imposed displacements (m) for which a pier is designed. See docs/method.md."""

    weight: float  # the pier's self-weight W, unfactored
    Np: float  # the permanent load at the top, with its share of the self-weight
    Nd: float  # the design load at the top, with its share of the factored self-weight
    z0: float  # Nd divided by the Euler load of the uncracked cantilever
    ui: float  # the geometric imperfection as an equivalent displacement; NaN, like uA, uB and R, unless z0 < 1
    u_short_term: float  # the deck's factored displacement from temperature, plus any extra displacement; without ui
    u_long_term: float  # the deck's factored displacement from shrinkage and creep
    uA: float  # the closed form's displacement in scenario A: the short-term one plus ui
    uB: float  # the closed form's displacement in scenario B: uA plus the long-term one
    R: float  # the long-term share of uB
    friction: float  # the design friction coefficient μ; infinite for a bearing that never slides
    g: float  # the pier's creep factor, κ·Ce·φ
    ageing: Ageing


def weight_above(pier: Pier, level: Number) -> Number:
    """Return the pier's unfactored self-weight above a relative height (0 at the base, 1 at the top), in kN.

    Each dimension varies linearly with height, so the area is a parabola, which is integrated exactly.
    The result is zero if the user leaves the self-weight out.
    """
    base = middle = top = pier.shape_at(0.0).geometry.area
    if pier.is_tapered:
        middle, top = pier.shape_at(0.5).geometry.area, pier.shape_at(1.0).geometry.area
    linear, quadratic = 4 * middle - 3 * base - top, 2 * (base - 2 * middle + top)
    volume = base * (1 - level) + linear * (1 - level**2) / 2 + quadratic * (1 - level**3) / 3
    return UNIT_WEIGHT * pier.height_m * pier.self_weight * volume


def load_amplification(pier: Pier) -> float:
    """Return the factor by which every action is amplified before it is compared with a resistance.

    The non-linear stress-strain laws are stronger than the design ones, so they need γRd·γO (EN 1992-2 5.7).
    The design stress-strain laws already hold their partial factors, so there the factor is 1.
    """
    return pier.resistance_factor if pier.laws == "nonlinear" else 1.0


def design_axial_load(pier: Pier, level: Number) -> Number:
    """Return the design axial force NEd at a relative height (0 at the base, 1 at the top), in kN.

    NEd is the design load at the top plus the factored self-weight above that height.
    """
    return pier.design_load_kN + pier.gamma_g * weight_above(pier, level)


def actions(pier: Pier, geometry: Geometry | None = None) -> Actions:
    """Return the design loads and imposed displacements of a pier, from its inputs (docs/method.md).

    The deck moves the pier's top by its strain times the distance to its fixed point.
    Temperature is short-term. Shrinkage and creep are long-term.
    `geometry` is the section whose stiffness sets z0: by default the base's, or a tapered pier's equivalent section.
    """
    weight, final_values, height = weight_above(pier, 0.0), ageing(pier), pier.height_m
    Np = pier.permanent_load_kN + WEIGHT_SHARE * weight
    Nd = pier.design_load_kN + pier.gamma_g * WEIGHT_SHARE * weight
    z0 = slenderness(geometry or pier.shape_at().geometry, pier.material, Nd, 2 * height)
    ui = np.pi**2 / 12 * z0 / (1 - z0) * height * pier.closed_form_imperfection if z0 < 1 else np.nan
    short_term = pier.gamma_q * pier.eps_temperature * pier.distance_m + pier.extra_displacement_m
    long_term = pier.gamma_g * (final_values.eps_shrinkage + final_values.eps_creep) * pier.distance_m
    uA = short_term + ui
    uB = uA + long_term
    g = pier.creep_restraint * final_values.ageing_coefficient * final_values.creep_coefficient
    R = 1 - uA / uB if uB != 0 else 0.0
    return Actions(weight, Np, Nd, z0, ui, short_term, long_term, uA, uB, R, bearing.friction(pier), g, final_values)
