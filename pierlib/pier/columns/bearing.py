"""The columns that describe a pier's bearings, and the force that they bring along the deck."""

from typing import Annotated, Literal

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row

_PAD_SIZES = ("pad_length_m", "pad_width_m", "pad_layers", "pad_layer_m")


class BearingColumns(Inputs):
    """How a support is joined to the deck: by sliding bearings, fixed bearings or elastomeric pads."""

    bearing: Annotated[
        Literal["sliding", "fixed", "elastomeric"],
        Description(
            "Bearing",
            "How the pier is joined to the deck, along the deck. An elastomeric bearing is a spring that never "
            "slides; it needs `bearing_stiffness_kN_m` or the sizes of its pads.",
        ),
    ] = "sliding"
    bearing_count: Annotated[
        int,
        Description(
            "Bearings on a pier",
            "The number of bearings on the support. Pads share the forces equally. In a viaduct, the number of "
            "sliding bearings sets the scatter of their friction.",
        ),
    ] = Field(default=2, ge=1, le=50)
    held_by_deck: Annotated[
        bool,
        Description(
            "Held by the deck",
            "Whether the deck holds the pier's top along the deck, because an abutment holds the deck. It needs a "
            "fixed or an elastomeric bearing.",
        ),
    ] = False
    longitudinal_force_kN: Annotated[
        float,
        Description(
            "Force along the deck, factored",
            "The factored force along the deck at the top, such as a fixed pier's share of the braking. It is tried "
            "in both senses, and acts in every combination.",
            symbol="F",
        ),
    ] = Field(default=0.0, ge=-1e6, le=1e6)
    permanent_force_kN: Annotated[
        float,
        Description(
            "Permanent force along the deck",
            "The permanent part of `longitudinal_force_kN`, unfactored. It causes creep.",
        ),
    ] = Field(default=0.0, ge=-1e6, le=1e6)

    friction: Annotated[
        float | None,
        Description(
            "Design friction",
            "The friction coefficient of a sliding bearing, with its partial factor. The default holds only for PTFE "
            "under 30 MPa or more.",
            symbol="μ0",
            if_not_given="computed if `bearing_pressure_MPa` is given; else 0.05, or 0.0714 on aluminium",
        ),
    ] = Field(default=None, ge=0.005, le=0.5)
    bearing_pressure_MPa: Annotated[
        float | None,
        Description(
            "Pressure on the PTFE",
            "The contact pressure of a sliding bearing under the permanent load. Give it in place of `friction`, "
            "which is then computed.",
            symbol="σb",
            clause="EN 1337-2 6.7 and Annex B",
        ),
    ] = Field(default=None, ge=1, le=200)
    bearing_surface: Annotated[
        Literal["steel", "aluminium"],
        Description(
            "Sliding surface",
            "The metal on which the PTFE slides. On aluminium the PTFE has 1.5 times the friction. It has no effect "
            "if `friction` is given.",
        ),
    ] = "steel"
    bearing_slope: Annotated[
        float,
        Description(
            "Bearing's slope",
            "The slope of a sliding bearing's surface along the deck. The design friction rises by 1.40 times the "
            "slope.",
            symbol="i",
        ),
    ] = Field(default=0.0, ge=0, le=0.1)
    guide: Annotated[
        Literal["none", "ptfe", "composite"],
        Description(
            "Bearings' guide",
            "The guide that carries the force across the deck. On a sliding bearing, `ptfe` adds 0.08 and `composite` "
            "0.20 times that force to the force at sliding. Pads without a guide carry that force themselves.",
            if_not_given="composite on a sliding bearing; else none",
            clause="EN 1337-2 6.7",
        ),
    ] = "none"
    hold_down: Annotated[
        bool,
        Description(
            "Bearings hold the deck down",
            "Whether the bearings are built to carry tension. If they are not, an axial tension fails the check for "
            "uplift.",
        ),
    ] = False
    relieving_friction: Annotated[
        float,
        Description(
            "Relieving friction",
            "The friction coefficient that may be relied on to keep the pier stable along the deck. The standard "
            "allows none from four bearings or fewer.",
            clause="EN 1337-1 6.2",
        ),
    ] = Field(default=0.0, ge=0, le=0.1)
    dynamic_friction_ratio: Annotated[
        float,
        Description(
            "Dynamic / static friction",
            "The friction in motion divided by the friction at rest. It only shapes the history that the calculation "
            "sheet draws.",
        ),
    ] = Field(default=0.75, ge=0.5, le=1)

    bearing_stiffness_kN_m: Annotated[
        float | None,
        Description(
            "Bearings' stiffness, together",
            "The horizontal stiffness of all the elastomeric bearings on the support. If the sizes of the pads are "
            "not given too, the pads are not checked.",
            if_not_given="G·A/t of the pads",
        ),
    ] = Field(default=None, ge=50, le=1e7)
    pad_length_m: Annotated[
        float | None,
        Description("Pad, along the deck", "The size of an elastomeric pad's steel plates, along the deck."),
    ] = Field(default=None, ge=0.1, le=3)
    pad_width_m: Annotated[
        float | None,
        Description("Pad, across the deck", "The size of an elastomeric pad's steel plates, across the deck."),
    ] = Field(default=None, ge=0.1, le=3)
    pad_layers: Annotated[
        int | None,
        Description("Layers in a pad", "The number of layers of elastomer in a pad."),
    ] = Field(default=None, ge=1, le=50)
    pad_layer_m: Annotated[
        float | None,
        Description("Thickness of a layer", "The thickness of one layer of elastomer in a pad.", symbol="te"),
    ] = Field(default=None, ge=0.004, le=0.05)
    pad_shear_modulus_MPa: Annotated[
        float,
        Description("Pads' shear modulus", "The shear modulus of the pads' elastomer.", symbol="G"),
    ] = Field(default=0.9, ge=0.3, le=2.5)
    pad_anchored: Annotated[
        bool,
        Description(
            "Pads anchored",
            "Whether the pads are anchored. If they are not, friction alone holds them, and they are checked for slip.",
            clause="EN 1337-3 5.3.3",
        ),
    ] = False
    deck_rotation: Annotated[
        float,
        Description(
            "Deck's rotation",
            "The deck's factored rotation at the pads, with any error of setting. pierlib adds the rotation of the "
            "pier's top.",
            symbol="αd",
            unit="rad",
        ),
    ] = Field(default=0.005, ge=0, le=0.05)


def fill_in_guide(columns: BearingColumns) -> None:
    """Set the guide that goes with the kind of bearing, unless the user gave a guide.

    A sliding bearing needs a guide to carry a force across the deck. It gets the kind with the most friction.
    Call this only on a model that is being validated or has just been copied. The column still counts as not given.
    """
    if "guide" not in columns.model_fields_set:
        columns.__dict__["guide"] = "composite" if columns.bearing == "sliding" else "none"


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause where bearing columns contradict each other or do not suit the kind of bearing."""
    given, kind = row.given, row.given.get("bearing")
    if "friction" in given and "bearing_pressure_MPa" in given:
        yield "friction", "give it or bearing_pressure_MPa, not both"
    if kind == "sliding" and given.get("held_by_deck"):
        yield "held_by_deck", "the deck cannot hold a pier through a sliding bearing; see relieving_friction"
    if given.get("relieving_friction", 0) > given.get("friction", float("inf")):
        yield "relieving_friction", "it is over the friction that pushes the pier"
    if abs(given.get("permanent_force_kN", 0)) > abs(given.get("longitudinal_force_kN", float("inf"))):
        yield "permanent_force_kN", "it is the permanent part of longitudinal_force_kN, and cannot be over it"

    pad_sizes = [column for column in _PAD_SIZES if column in given]
    if kind == "elastomeric" and pad_sizes:
        yield from ((column, f"a pad needs it, beside {pad_sizes[0]}") for column in _PAD_SIZES if row.is_blank(column))
    elif kind == "elastomeric" and all(map(row.is_blank, ("bearing_stiffness_kN_m", *_PAD_SIZES))):
        yield "bearing_stiffness_kN_m", f"an elastomeric bearing needs it, or else {', '.join(_PAD_SIZES)}"
    elif kind in ("sliding", "fixed"):
        unused = [column for column in ("bearing_stiffness_kN_m", *_PAD_SIZES) if column in given]
        yield from ((column, f"it belongs to an elastomeric bearing, and this one is {kind}") for column in unused)
