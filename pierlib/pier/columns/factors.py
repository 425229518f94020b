"""The columns that hold a country's choice of safety factors on the actions."""

from typing import Annotated, Literal

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR


class FactorColumns(Inputs):
    """The safety format of the non-linear analysis, and the partial factors that pierlib applies itself."""

    safety_format: Annotated[
        Literal["en1992", "thesis"],
        Description(
            "Safety format",
            "With `en1992`, the axial load is amplified by γRd·γO too. `thesis` leaves out the two scenarios that do "
            "so, `A_factored` and `B_factored`.",
            clause="EN 1992-2 5.7",
        ),
    ] = "en1992"
    resistance_factor: Annotated[
        float,
        Description(
            "Global factor",
            "The global safety factor of the non-linear analysis, which amplifies the actions. With the design "
            "stress-strain laws it amplifies only the displacement. The closed form always takes the default.",
            symbol="γRd·γO",
            clause="EN 1992-2 5.7 and Annex PP",
        ),
    ] = Field(default=RESISTANCE_FACTOR, ge=1, le=2)
    gamma_g: Annotated[
        float,
        Description(
            "Factor, permanent actions",
            "The partial factor on the pier's weight, the deck's shrinkage and creep, and the foundation's tilt. At "
            "the serviceability limit state, loads that you give factored are divided by it.",
            symbol="γG",
        ),
    ] = Field(default=1.35, ge=1, le=2)
    gamma_q: Annotated[
        float,
        Description("Factor, temperature", "The partial factor on the deck's thermal strain.", symbol="γQ"),
    ] = Field(default=1.50, ge=1, le=2)
