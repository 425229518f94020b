"""The loads and displacements that a real pier must take, in m and kN."""

from typing import NamedTuple

import numpy as np

from pierlib.pier import bearing
from pierlib.pier.ageing import Ageing, ageing
from pierlib.pier.model import Pier
from pierlib.pier.parameters import Number, slenderness
from pierlib.section.geometry import Geometry

UNIT_WEIGHT = 25.0  # kN/m³
WEIGHT_SHARE = 0.36  # of the pier's weight, as a load at its top of the same second-order effect
GAMMA_G, GAMMA_Q = 1.35, 1.50


class Actions(NamedTuple):
    weight: float
    Np: float  # the permanent and the design load, each with its share of the weight
    Nd: float
    z0: float  # Nd over the uncracked cantilever's Euler load
    ui: float  # the imperfection as a displacement; NaN, like uA, uB and R, unless z0 < 1
    u_short_term: float  # the deck's factored displacements, without ui
    u_long_term: float
    uA: float  # the closed form's displacements, with ui
    uB: float
    R: float  # the slow share of uB
    friction: float  # infinite for a bearing that never slides
    g: float  # the pier's creep, κ·Ce·φ
    ageing: Ageing


def weight_above(pier: Pier, level: Number) -> Number:
    """The unfactored weight above a share of the height. The area is a parabola in height, as dimensions are linear."""
    base = middle = top = pier.shape_at(0.0).geometry.area
    if pier.is_tapered:
        middle, top = pier.shape_at(0.5).geometry.area, pier.shape_at(1.0).geometry.area
    slope, bow = 4 * middle - 3 * base - top, 2 * (base - 2 * middle + top)
    volume = base * (1 - level) + slope * (1 - level**2) / 2 + bow * (1 - level**3) / 3
    return UNIT_WEIGHT * pier.height_m * pier.self_weight * volume


def strength_factor(pier: Pier) -> float:
    """The factor on every action: γRd·γO with the non-linear laws (EN 1992-2 5.7), and 1 with the design laws."""
    return pier.resistance_factor if pier.laws == "nonlinear" else 1.0


def design_axial_load(pier: Pier, level: Number) -> Number:
    """NEd in kN at a share of the height: the design load, and all the factored weight above."""
    return pier.design_load_kN + pier.gamma_g * weight_above(pier, level)


def actions(pier: Pier, geometry: Geometry | None = None) -> Actions:
    """`geometry` sets z0, where it is not the base's: the equivalent section of a tapered pier."""
    weight, totals, height = weight_above(pier, 0.0), ageing(pier), pier.height_m
    Np = pier.permanent_load_kN + WEIGHT_SHARE * weight
    Nd = pier.design_load_kN + pier.gamma_g * WEIGHT_SHARE * weight
    z0 = slenderness(geometry or pier.shape_at().geometry, pier.material, Nd, 2 * height)
    ui = np.pi**2 / 12 * z0 / (1 - z0) * height * pier.closed_form_imperfection if z0 < 1 else np.nan
    short_term = pier.gamma_q * pier.eps_temperature * pier.distance_m + pier.extra_displacement_m
    long_term = pier.gamma_g * (totals.eps_shrinkage + totals.eps_creep) * pier.distance_m
    uA = short_term + ui
    uB = uA + long_term
    g = pier.creep_restraint * totals.ageing_coefficient * totals.creep_coefficient
    R = 1 - uA / uB if uB != 0 else 0.0
    return Actions(weight, Np, Nd, z0, ui, short_term, long_term, uA, uB, R, bearing.friction(pier), g, totals)
