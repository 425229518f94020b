"""The friction and the stiffness of a pier's bearings along the deck. A bearing is sliding, fixed or elastomeric."""

from pierlib.pier.columns.bearing import BearingColumns
from pierlib.pier.model import Pier
from pierlib.pier.pads import Pad

DEFAULT_FRICTION = 0.05
LOAD_FACTOR = 1.40  # the partial factor on friction
ALLOWANCE = 0.003 + 0.003  # added to the PTFE's own friction
MIN_PTFE_FRICTION = 0.03  # on steel
MIN_FRICTION_PRESSURE = 30.0  # MPa; from this pressure up, the PTFE has its minimum friction
SURFACE = {"steel": 1.0, "aluminium": 1.5}  # the factor K on the PTFE's friction, by the sliding surface
GUIDE_FRICTION = {"none": 0.0, "ptfe": 0.08, "composite": 0.20}  # EN 1337-2 6.7
_INSPECTION_MARGIN = 1.10


def ptfe_friction(pressure: float, surface: str) -> float:
    """Return the unfactored friction coefficient of PTFE (EN 1337-2 6.7 and Annex B).

    `pressure` is the contact pressure under the permanent load, in MPa. The friction falls as it rises, to a minimum.
    `surface` is the metal on which the PTFE slides.
    """
    return SURFACE[surface] * max(1.2 / (10 + pressure), MIN_PTFE_FRICTION)


def friction(bearing: BearingColumns) -> float:
    """Return the design friction coefficient μ of a bearing, with the effect of its slope.

    The user gives μ, or it is computed from the PTFE's contact pressure and sliding surface, or it is the default.
    The result is infinite for a fixed or an elastomeric bearing, which never slides.
    """
    if bearing.bearing != "sliding":
        return float("inf")
    if bearing.friction:
        without_slope = bearing.friction
    elif bearing.bearing_pressure_MPa or bearing.bearing_surface != "steel":
        pressure = bearing.bearing_pressure_MPa or float("inf")  # with no pressure, the minimum friction
        without_slope = LOAD_FACTOR * (ptfe_friction(pressure, bearing.bearing_surface) + ALLOWANCE)
    else:
        without_slope = DEFAULT_FRICTION
    return without_slope + LOAD_FACTOR * bearing.bearing_slope


def guide_friction(bearing: BearingColumns, transverse_force: float) -> float:
    """Return the friction force along the deck in a sliding bearing's guides, in kN (EN 1337-2 6.7).

    `transverse_force` is the force across the deck that presses on the guides, in kN. Other bearings give zero.
    """
    return GUIDE_FRICTION[bearing.guide] * abs(transverse_force) if bearing.bearing == "sliding" else 0.0


def force_beside_friction(pier: Pier) -> float:
    """Return the horizontal force that the pier must resist in addition to μ·N while its bearing slides, in kN.

    One part is the friction of the guides. The other is any given force along the deck:
    a sliding bearing cannot pass that force on, so it acts on the pier directly.
    """
    return guide_friction(pier, pier.largest_transverse_force) + abs(pier.longitudinal_force_kN)


def stiffness(bearing: BearingColumns) -> float:
    """Return the horizontal stiffness of all the bearings on a support together, in kN/m.

    For elastomeric bearings it is as given, or else the sum of G·A/t of the pads. For other bearings it is infinite.
    """
    if bearing.bearing != "elastomeric":
        return float("inf")
    if bearing.bearing_stiffness_kN_m:
        return bearing.bearing_stiffness_kN_m
    pad = Pad.of(bearing)
    assert pad is not None  # an elastomeric bearing must have either a stiffness or pads
    return bearing.bearing_count * pad.horizontal_stiffness


def inspection_friction(bearing: BearingColumns) -> float:
    """Return the ratio H/N below which a bearing in good condition slides. It sets the inspection limit.

    The ratio is 1.10 times the unfactored friction, or 1.10·(μ_PTFE + 0.006). N is the permanent load.
    """
    return _INSPECTION_MARGIN * friction(bearing) / LOAD_FACTOR
