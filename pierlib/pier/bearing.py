"""What a pier's bearings do along the deck: slide at their friction, hold fast, or give as a spring."""

from pierlib.pier.columns.bearing import BearingColumns
from pierlib.pier.model import Pier
from pierlib.pier.pads import Pad

DEFAULT_FRICTION = 0.05
LOAD_FACTOR = 1.40
ALLOWANCE = 0.003 + 0.003  # added to the PTFE's own friction
MIN_PTFE_FRICTION = 0.03  # on steel
MIN_FRICTION_PRESSURE = 30.0  # MPa; from this pressure up, the PTFE has its least friction
SURFACE = {"steel": 1.0, "aluminium": 1.5}  # K
GUIDE_FRICTION = {"none": 0.0, "ptfe": 0.08, "composite": 0.20}  # EN 1337-2 6.7
_INSPECTION_MARGIN = 1.10


def ptfe_friction(pressure: float, surface: str) -> float:
    """μ_PTFE, from the contact pressure in MPa under the permanent load (EN 1337-2 6.7 and Annex B)."""
    return SURFACE[surface] * max(1.2 / (10 + pressure), MIN_PTFE_FRICTION)


def friction(bearing: BearingColumns) -> float:
    """The design friction μ, with the bearing's slope; infinite for a bearing that never slides."""
    if bearing.bearing != "sliding":
        return float("inf")
    if bearing.friction:
        level = bearing.friction
    elif bearing.bearing_pressure_MPa or bearing.bearing_surface != "steel":
        pressure = bearing.bearing_pressure_MPa or float("inf")  # the default friction is that of the floor too
        level = LOAD_FACTOR * (ptfe_friction(pressure, bearing.bearing_surface) + ALLOWANCE)
    else:
        level = DEFAULT_FRICTION
    return level + LOAD_FACTOR * bearing.bearing_slope


def guide_friction(bearing: BearingColumns, transverse_force: float) -> float:
    """The friction in kN of a sliding bearing's guides, under a force across the deck (EN 1337-2 6.7)."""
    return GUIDE_FRICTION[bearing.guide] * abs(transverse_force) if bearing.bearing == "sliding" else 0.0


def force_beside_friction(pier: Pier) -> float:
    """What the pier must push back with as its bearing slides, beside μ·N, in kN.

    That is the guides' friction, and any force along the deck: it cannot come through the bearing, so acts on the pier.
    """
    return guide_friction(pier, pier.largest_transverse_force) + abs(pier.longitudinal_force_kN)


def stiffness(bearing: BearingColumns) -> float:
    """Of the whole support in kN/m: as given, or G·A/t of its pads. Infinite unless it is elastomeric."""
    if bearing.bearing != "elastomeric":
        return float("inf")
    if bearing.bearing_stiffness_kN_m:
        return bearing.bearing_stiffness_kN_m
    pad = Pad.of(bearing)
    assert pad is not None  # the model demands one or the other
    return bearing.bearing_count * pad.horizontal_stiffness


def inspection_friction(bearing: BearingColumns) -> float:
    """1.10·(μ_PTFE + 0.006): a sound bearing slides before H reaches this share of the permanent load."""
    return _INSPECTION_MARGIN * friction(bearing) / LOAD_FACTOR
