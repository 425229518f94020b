"""The columns that give the displacement which the deck imposes on a pier."""

from typing import Annotated

from pydantic import Field

from pierlib.inputs import Description, Inputs

Strain = Annotated[float | None, Field(ge=0, le=0.003)]


class MovementColumns(Inputs):
    """The deck's strains, and the length of deck over which they add up to a displacement at the pier."""

    distance_m: Annotated[
        float,
        Description(
            "Distance from the fixed point",
            "The distance along the deck from the pier to the deck's fixed point. It is 0 for the pier that is the "
            "fixed point.",
            symbol="D",
        ),
    ] = Field(ge=0, le=5000)
    service_distance_m: Annotated[
        float | None,
        Description(
            "Distance at the SLS",
            "The distance from the fixed point for the checks at the serviceability limit state, where it differs. It "
            "can differ for a viaduct's fixed piers.",
            if_not_given="`distance_m`",
        ),
    ] = Field(default=None, ge=0, le=5000)
    eps_temperature: Annotated[
        float,
        Description(
            "Deck's thermal strain",
            "The deck's unfactored strain from a change of temperature, such as 0.0003 for 30 °C in concrete. It "
            "causes the short-term displacement.",
            symbol="εT",
        ),
    ] = Field(ge=0, le=0.003)
    eps_shrinkage: Annotated[
        Strain,
        Description(
            "Deck's shrinkage",
            "The deck's unfactored shrinkage strain after its closing. Give 0 for a steel deck.",
            symbol="εcs",
            if_not_given="computed from `humidity_percent`, `deck_age_days` and `deck_notional_size_m`, which are "
            "then required",
            clause="EN 1992-1-1 3.1.4 and Annex B",
        ),
    ] = None
    eps_creep: Annotated[
        Strain,
        Description(
            "Deck's creep",
            "The deck's unfactored creep strain after its closing. Give 0 for a steel deck.",
            symbol="εcc",
            if_not_given="computed from `humidity_percent`, `deck_age_days`, `deck_notional_size_m` and "
            "`deck_stress_MPa`, which are then required",
            clause="EN 1992-1-1 3.1.4 and Annex B",
        ),
    ] = None
    extra_displacement_m: Annotated[
        float,
        Description(
            "Further displacement, factored",
            "A further short-term displacement of the deck, with its partial factor. An example is the deflection of "
            "the fixed pier itself.",
            symbol="Δ",
        ),
    ] = Field(default=0.0, ge=0, le=5)
