"""The columns that describe a pier's bearings, and the force that they bring along the deck."""

from typing import Literal

from pydantic import Field

from pierlib.pier.columns.group import Conflicts, Group, Row

SLIDING_GUIDE = "composite"  # the kind with the most friction
_PADS = ("pad_length_m", "pad_width_m", "pad_layers", "pad_layer_m")


class BearingColumns(Group):
    bearing: Literal["sliding", "fixed", "elastomeric"] = "sliding"
    bearing_count: int = Field(default=2, ge=1, le=50)
    held_by_deck: bool = False
    longitudinal_force_kN: float = Field(default=0.0, ge=-1e6, le=1e6)  # factored, at the top; tried in both senses
    permanent_force_kN: float = Field(default=0.0, ge=-1e6, le=1e6)  # its lasting part, unfactored

    friction: float | None = Field(default=None, ge=0.005, le=0.5)
    bearing_pressure_MPa: float | None = Field(default=None, ge=1, le=200)  # under the permanent load
    bearing_surface: Literal["steel", "aluminium"] = "steel"
    bearing_slope: float = Field(default=0.0, ge=0, le=0.1)
    guide: Literal["none", "ptfe", "composite"] = "none"  # a sliding bearing gets SLIDING_GUIDE unless it is given
    hold_down: bool = False  # whether the bearings are built to carry tension
    relieving_friction: float = Field(default=0.0, ge=0, le=0.1)
    dynamic_friction_ratio: float = Field(default=0.75, ge=0.5, le=1)

    bearing_stiffness_kN_m: float | None = Field(default=None, ge=50, le=1e7)  # of the whole support
    pad_length_m: float | None = Field(default=None, ge=0.1, le=3)  # of a pad's plates, along the deck
    pad_width_m: float | None = Field(default=None, ge=0.1, le=3)
    pad_layers: int | None = Field(default=None, ge=1, le=50)
    pad_layer_m: float | None = Field(default=None, ge=0.004, le=0.05)
    pad_shear_modulus_MPa: float = Field(default=0.9, ge=0.3, le=2.5)
    pad_anchored: bool = False  # else friction alone holds it
    deck_rotation: float = Field(default=0.005, ge=0, le=0.05)  # factored, in rad, at the bearing


def with_default_guide(columns: BearingColumns) -> None:
    """Give a sliding bearing the guide that it needs to carry a force across the deck, unless one is given.

    A model calls this while it is validated. The column still counts as not given.
    """
    if columns.bearing == "sliding" and "guide" not in columns.model_fields_set:
        columns.__dict__["guide"] = SLIDING_GUIDE


def conflicts(row: Row) -> Conflicts:
    given, kind = row.given, row.given.get("bearing")
    if "friction" in given and "bearing_pressure_MPa" in given:
        yield "friction", "give it or bearing_pressure_MPa, not both"
    if kind == "sliding" and given.get("held_by_deck"):
        yield "held_by_deck", "the deck cannot hold a pier through a sliding bearing; see relieving_friction"
    if given.get("relieving_friction", 0) > given.get("friction", float("inf")):
        yield "relieving_friction", "it is over the friction that pushes the pier"
    if abs(given.get("permanent_force_kN", 0)) > abs(given.get("longitudinal_force_kN", float("inf"))):
        yield "permanent_force_kN", "it is the lasting part of longitudinal_force_kN, and cannot be over it"

    pads = [column for column in _PADS if column in given]
    if kind == "elastomeric" and pads:
        yield from ((column, f"a pad needs it, beside {pads[0]}") for column in _PADS if row.is_blank(column))
    elif kind == "elastomeric" and all(map(row.is_blank, ("bearing_stiffness_kN_m", *_PADS))):
        yield "bearing_stiffness_kN_m", f"an elastomeric bearing needs it, or else {', '.join(_PADS)}"
    elif kind in ("sliding", "fixed"):
        spare = [column for column in ("bearing_stiffness_kN_m", *_PADS) if column in given]
        yield from ((column, f"it belongs to an elastomeric bearing, and this one is {kind}") for column in spare)
