"""The columns that describe a pier's reinforcement, and the national values for detailing and shear."""

from typing import Annotated

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row
from pierlib.section.shapes import OUTER_SHARE

THICKEST_HORIZONTAL = 32  # mm; the largest diameter of a horizontal bar
VerticalReinforcement = Annotated[float | None, Field(ge=1, le=2000)]  # Ω, in cm² per metre of the section's midline


class ReinforcementColumns(Inputs):
    """The reinforcement provided, where its bars lie, and the limits on it."""

    reinforcement_cm2_m: Annotated[
        VerticalReinforcement,
        Description(
            "Vertical reinforcement, base",
            "The vertical reinforcement Ω at the base, per metre of the wall's midline, both faces together. In a "
            "solid section it is per metre of the ring of bars. `check` and `diagram` need it; `design` finds it.",
            if_not_given="none; but a polygon may have its own `area_mm2` and `bars`",
        ),
    ] = None
    top_reinforcement_cm2_m: Annotated[
        VerticalReinforcement,
        Description(
            "Vertical reinforcement, top",
            "The vertical reinforcement Ω at the top, for `check`. From the base it falls to this amount as a quarter "
            "cosine wave.",
            if_not_given="as at the base",
        ),
    ] = None
    horizontal_cm2_m: Annotated[
        float | None,
        Description(
            "Horizontal bars, both faces",
            "The horizontal reinforcement per metre of height, for `check`. It counts both faces of a wall, or both "
            "legs of a solid section's hoop.",
            if_not_given="what `design` would provide, with a note",
        ),
    ] = Field(default=None, ge=0.5, le=400)
    bar_axis_m: Annotated[
        float | None,
        Description(
            "Face to bars' centroid",
            "The distance from a face to the centroid of its vertical bars. A given distance is kept, with a note if "
            "it leaves too little cover. A polygon has this key in its `section`.",
            if_not_given="where the cover puts the bars",
        ),
    ] = Field(default=None, ge=0.01, le=1)
    outer_share: Annotated[
        float,
        Description(
            "Outer face's share of Ω",
            "The share of a hollow section's vertical reinforcement that lies on the wall's outer face.",
        ),
    ] = Field(default=OUTER_SHARE, ge=0, le=1)
    cover_mm: Annotated[
        float,
        Description("Cover", "The concrete cover to the horizontal bars, which lie outside the vertical bars."),
    ] = Field(default=50.0, ge=10, le=200)
    vertical_bar_mm: Annotated[
        float | None,
        Description(
            "Vertical bars' diameter",
            "The diameter of the vertical bars at the base. Higher up, thinner bars take over where these would lie "
            "over 400 mm apart.",
            if_not_given="the thinnest that will do",
        ),
    ] = Field(default=None, ge=8, le=60)
    horizontal_bar_mm: Annotated[
        float | None,
        Description(
            "Horizontal bars' diameter",
            "The diameter of the horizontal bars. It must be at least a quarter of `vertical_bar_mm`.",
            if_not_given="12 to 32, by the vertical bars and the forces",
            clause="EN 1992-1-1 9.5.3(1)",
        ),
    ] = Field(default=None, ge=6, le=THICKEST_HORIZONTAL)
    aggregate_mm: Annotated[
        float,
        Description(
            "Largest aggregate",
            "The largest size of the aggregate. It sets the minimum clear spacing of the bars.",
            symbol="dg",
            clause="EN 1992-1-1 8.2",
        ),
    ] = Field(default=20.0, ge=8, le=63)
    lift_m: Annotated[
        float,
        Description(
            "Height of a lift",
            "The height of pier that is cast at a time. The vertical bars are lapped above each joint.",
        ),
    ] = Field(default=5.0, ge=1, le=12)

    min_steel_load_share: Annotated[
        float,
        Description(
            "Minimum As·fyd / NEd",
            "The minimum vertical reinforcement by the load: As is at least this share of NEd/fyd.",
            clause="EN 1992-1-1 9.5.2",
        ),
    ] = Field(default=0.10, ge=0, le=0.5)
    min_steel_ratio: Annotated[
        float,
        Description(
            "Minimum As / Ac",
            "The minimum vertical reinforcement, as a share of the concrete's area.",
            clause="EN 1992-1-1 9.5.2",
        ),
    ] = Field(default=0.002, ge=0.001, le=0.02)
    max_steel_ratio: Annotated[
        float,
        Description(
            "Maximum As / Ac",
            "The maximum vertical reinforcement, as a share of the concrete's area.",
            clause="EN 1992-1-1 9.5.2",
        ),
    ] = Field(default=0.04, ge=0.02, le=0.09)
    min_horizontal_share: Annotated[
        float,
        Description(
            "Minimum horizontal / vertical",
            "The minimum horizontal reinforcement of a wall, as a share of its vertical reinforcement.",
            clause="EN 1992-1-1 9.6.3(1)",
        ),
    ] = Field(default=0.25, ge=0.1, le=0.5)
    shear_coefficient: Annotated[
        float,
        Description(
            "Shear, CRd,c·γc",
            "The coefficient CRd,c times γc, for the shear resistance without shear reinforcement.",
            clause="EN 1992-1-1 6.2.2(1)",
        ),
    ] = Field(default=0.18, ge=0.1, le=0.2)
    max_cot_theta: Annotated[
        float,
        Description(
            "Shear, largest cot θ",
            "The upper limit of cot θ, where θ is the angle between the concrete struts and the pier's axis.",
            clause="EN 1992-1-1 6.2.3(2)",
        ),
    ] = Field(default=2.5, ge=1, le=3)


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause where the base's reinforcement is missing, or the horizontal bars are too thin."""
    given = row.given
    if "top_reinforcement_cm2_m" in given and row.is_blank("reinforcement_cm2_m"):
        yield "top_reinforcement_cm2_m", "give reinforcement_cm2_m, at the base, too"
    if given.get("horizontal_bar_mm", float("inf")) < given.get("vertical_bar_mm", 0) / 4:
        yield "horizontal_bar_mm", "it is under a quarter of vertical_bar_mm (EN 1992-1-1 9.5.3(1))"
