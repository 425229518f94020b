"""The columns that every pier has: its name, its height, its axial loads and its geometric imperfection."""

from typing import Annotated

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row

BASIC_IMPERFECTION = 0.005  # θ0 of EN 1992-2 5.2(105), in rad


class BasicColumns(Inputs):
    """A pier's name, height, axial loads and geometric imperfection."""

    name: Annotated[
        str,
        Description("Name", "The pier's name. No two piers of one file may have the same name."),
    ] = Field(min_length=1, max_length=200)
    height_m: Annotated[
        float,
        Description("Height", "The height of the pier, from its base to the bearings.", symbol="L"),
    ] = Field(ge=1, le=300)
    permanent_load_kN: Annotated[
        float,
        Description(
            "Permanent load at the top",
            "The unfactored permanent axial load at the top, without the pier's own weight.",
            symbol="N,perm",
        ),
    ] = Field(ge=50, le=2e6)
    design_load_kN: Annotated[
        float,
        Description(
            "Design load at the top",
            "The largest axial load at the top, with its partial factors and without the pier's own weight.",
            symbol="N,max",
        ),
    ] = Field(ge=50, le=4e6)
    self_weight: Annotated[
        bool,
        Description("Own weight counted", "Whether the pier's own weight, at 25 kN/m³, is added to the loads."),
    ] = True
    lean: Annotated[
        float,
        Description(
            "Geometric imperfection",
            "The inclination θi of the pier's axis from the vertical. In a file, a fraction such as `1/200` will do.",
            symbol="θ",
            unit="rad",
            if_not_given="0.005·αh, with αh = 2/√L but at most 1; the closed form takes 0.005",
            clause="EN 1992-2 5.2(105)",
        ),
    ] = Field(default=BASIC_IMPERFECTION, ge=0, le=0.05)


def code_imperfection(height: float) -> float:
    """Return the geometric imperfection θi = θ0·αh in rad, for a pier's height L in m (EN 1992-2 5.2(105)).

    The reduction factor αh is 2/√L, but at most 1.
    """
    return BASIC_IMPERFECTION * min(2 / height**0.5, 1.0)


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause if the design load is under the permanent load, which is a part of it."""
    design, permanent = row.given.get("design_load_kN", float("inf")), row.given.get("permanent_load_kN", 0)
    if design < permanent:
        yield "design_load_kN", f"the design load ({design:g} kN) is under the permanent one ({permanent:g} kN)"
