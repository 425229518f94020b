"""The columns from which a pier's creep, and the shrinkage and creep of its deck, are computed."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from pierlib.inputs import Description, Inputs
from pierlib.materials import names
from pierlib.pier.columns.row import Conflicts, Row

# The columns from which each strain of the deck is computed, where the strain itself is not given.
_NEEDED_TO_COMPUTE = {
    "eps_shrinkage": ("humidity_percent", "deck_age_days", "deck_notional_size_m"),
    "eps_creep": ("humidity_percent", "deck_age_days", "deck_notional_size_m", "deck_stress_MPa"),
}
_Age = Annotated[float | None, Field(ge=1, le=10_000)]


class AgeingColumns(Inputs):
    """The pier's creep, and the ages and the climate from which creep and shrinkage are computed."""

    creep_coefficient: Annotated[
        float | None,
        Description(
            "Pier's creep coefficient",
            "The creep coefficient of the pier's concrete, from the deck's closing to the end of the bridge's life.",
            symbol="φ",
            if_not_given="computed at 100 years if `pier_age_days` is given; else 2",
            clause="EN 1992-1-1 3.1.4 and Annex B",
        ),
    ] = Field(default=None, ge=0, le=6)
    ageing_coefficient: Annotated[
        float | None,
        Description(
            "Ageing coefficient",
            "The factor on the pier's creep coefficient that allows for the gradual growth of the long-term "
            "displacement.",
            symbol="Ce",
            if_not_given="computed if `pier_age_days` is given and the deck shrinks or creeps; else 0.5",
        ),
    ] = Field(default=None, ge=0, le=1)
    creep_restraint: Annotated[
        float,
        Description(
            "Bars' restraint of creep",
            "The factor on the pier's creep that allows for the restraint by its bars. A factor of 1 means no "
            "restraint.",
            symbol="κ",
        ),
    ] = Field(default=0.85, ge=0.1, le=1)
    humidity_percent: Annotated[
        float | None,
        Description(
            "Relative humidity",
            "The relative humidity of the air. It serves to compute the creep and shrinkage that are not given.",
        ),
    ] = Field(default=None, ge=20, le=100)
    pier_age_days: Annotated[
        _Age,
        Description(
            "Pier's age at closing",
            "The age of the pier's concrete when the deck is closed. With `humidity_percent`, it serves to compute "
            "the pier's creep.",
        ),
    ] = None
    deck_age_days: Annotated[
        _Age,
        Description(
            "Deck's age at closing",
            "The age of the deck's concrete when the deck is closed. It serves to compute the deck's shrinkage and "
            "creep, and the ageing coefficient.",
        ),
    ] = None
    deck_stressing_days: Annotated[
        _Age,
        Description(
            "Deck's age at stressing",
            "The age of the deck's concrete when it is prestressed. It cannot be over `deck_age_days`.",
            if_not_given="the deck creeps as much as if it were prestressed on closing, and as fast as if at 7 days",
        ),
    ] = None
    deck_concrete: Annotated[
        Annotated[str, BeforeValidator(names.concrete_class)] | None,
        Description(
            "Deck's concrete",
            "The strength class of the deck's concrete. It serves to compute the deck's shrinkage and creep.",
            if_not_given="the pier's concrete; in a viaduct, C30/37",
        ),
    ] = None
    deck_notional_size_m: Annotated[
        float | None,
        Description(
            "Deck's notional size",
            "Twice the area of the deck's section, divided by the perimeter that is exposed to drying.",
            clause="EN 1992-1-1 Annex B",
        ),
    ] = Field(default=None, ge=0.05, le=3)
    deck_stress_MPa: Annotated[
        float | None,
        Description(
            "Deck's mean prestress",
            "The mean compressive stress in the deck's concrete from its prestress. It serves to compute `eps_creep`.",
        ),
    ] = Field(default=None, ge=0, le=40)
    cement: Annotated[
        Literal["S", "N", "R"],
        Description(
            "Cement class",
            "Whether the cement of the pier and the deck hardens slowly, normally or rapidly. It affects creep and "
            "shrinkage.",
            clause="EN 1992-1-1 Annex B",
        ),
    ] = "N"


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause where creep or shrinkage cannot be computed, or the deck's ages disagree."""
    given = row.given
    for strain, needed in _NEEDED_TO_COMPUTE.items():
        if row.is_blank(strain) and any(map(row.is_blank, needed)):
            yield strain, f"give it (0 if there is none), or else {', '.join(needed)} to compute it from"
    if "pier_age_days" in given and row.is_blank("humidity_percent") and row.is_blank("creep_coefficient"):
        yield "pier_age_days", "give humidity_percent too, to compute the pier's creep from"
    if given.get("deck_stressing_days", 0) > given.get("deck_age_days", float("inf")):
        yield "deck_stressing_days", "it is after deck_age_days, the deck's age when it is closed"
    elif "deck_stressing_days" in given and row.is_blank("deck_age_days"):
        yield "deck_stressing_days", "give deck_age_days too"
