"""A pier or an abutment as the engineer gives it: a pier's columns, with a chainage in place of a distance."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from pierlib.bridge.deck import DECK_COLUMNS, pier_columns
from pierlib.inputs import Description
from pierlib.pier import model
from pierlib.pier.columns import bearing
from pierlib.pier.columns.row import Conflicts, Row, refuse
from pierlib.pier.model import Pier

# Those of a pier's columns that the viaduct's design computes, so that the user does not give them.
COMPUTED_COLUMNS = (
    "distance_m", "service_distance_m", "extra_displacement_m", "longitudinal_force_kN", "permanent_force_kN",
    "held_by_deck", "reinforcement_cm2_m", "top_reinforcement_cm2_m", "horizontal_cm2_m",
)  # fmt: skip
PIER_COLUMNS = [name for name in Pier.model_fields if name not in (*COMPUTED_COLUMNS, *DECK_COLUMNS, "eps_temperature")]
# The columns that an abutment uses: for its part in holding the deck, and for the checks of its bearings.
# An abutment is not designed, so the other columns are of no use to it.
ABUTMENT_COLUMNS = (
    "name", "kind", "chainage_m", "stiffness_kN_m", "settlement_m", "permanent_load_kN", "bearing", "bearing_count",
    "friction", "bearing_pressure_MPa", "bearing_surface", "bearing_slope", "bearing_stiffness_kN_m", "pad_length_m",
    "pad_width_m", "pad_layers", "pad_layer_m", "pad_shear_modulus_MPa", "pad_anchored", "deck_rotation",
    "design_load_kN", "concurrent_load_kN", "hold_down", "transverse_force_kN", "guide",
)  # fmt: skip
_NEEDED_BY_A_PIER = ("height_m", "permanent_load_kN", "design_load_kN")

if TYPE_CHECKING:  # a type checker cannot see the fields of a model that is made at run time
    _PierColumns = Pier
else:
    _PierColumns = pier_columns("PierColumns", PIER_COLUMNS)


class Support(_PierColumns):
    """A pier or an abutment of a viaduct. It has a pier's columns too, except those of the deck and those computed."""

    name: Annotated[
        str,
        Description("Name", "The support's name. No two supports may have the same name."),
    ] = Field(min_length=1, max_length=200)
    kind: Annotated[
        Literal["pier", "abutment"],
        Description(
            "Kind",
            "Whether the support is a pier or an abutment. An abutment is not designed, but its bearings are checked. "
            "It needs only its bearing, and `permanent_load_kN` if it slides.",
        ),
    ] = "pier"
    chainage_m: Annotated[
        float,
        Description("Chainage", "The support's position along the deck, from any origin. In a file, `12+345` will do."),
    ] = Field(ge=-1e7, le=1e7)
    stiffness_kN_m: Annotated[
        float | None,
        Description(
            "Stiffness along the deck",
            "The support's horizontal stiffness along the deck, without its bearing and its foundation's spring. A "
            "pier's own checks do not use it.",
            if_not_given="a pier's is computed; an abutment is rigid",
        ),
    ] = Field(default=None, ge=10, le=1e12)
    settlement_m: Annotated[
        float | None,
        Description(
            "Settlement",
            "The support's settlement, for the check of differential settlement.",
            if_not_given="0 if any other support has a settlement; else the check is not made",
        ),
    ] = Field(default=None, ge=0, le=2)
    group: Annotated[
        str | None,
        Description(
            "Group",
            "The name of a group of piers that share one section in the search for the optimum.",
            if_not_given="all piers without a group form one group",
        ),
    ] = Field(default=None, min_length=1, max_length=200)

    @model_validator(mode="after")
    def _is_a_support(self) -> Self:
        """Refuse input that does not fit together, and give a sliding bearing a default guide if the user gave none.

        A sliding bearing needs a guide to carry a force across the deck.
        """
        refuse(conflicts(self.__dict__))
        bearing.fill_in_guide(self)
        return self

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Return a copy of the support with the changes in `update`, which are not validated.

        The default guide depends on the kind of bearing, so it is set again in case the bearing has changed.
        """
        support = super().model_copy(update=update, deep=deep)
        bearing.fill_in_guide(support)
        return support

    @property
    def is_pier(self) -> bool:
        """Return whether the support is a pier, which pierlib designs. An abutment only gives and takes forces."""
        return self.kind == "pier"

    @property
    def slides(self) -> bool:
        """Return whether the support has sliding bearings. It then gives friction, but does not hold the deck."""
        return self.bearing == "sliding"

    @property
    def is_fixed_abutment(self) -> bool:
        """Return whether the support is an abutment with fixed bearings. It then holds the deck and the fixed piers."""
        return not self.is_pier and self.bearing == "fixed"

    @property
    def is_rigid(self) -> bool:
        """Return whether the deck cannot move here at all. That is so at a fixed abutment with no given stiffness."""
        return self.is_fixed_abutment and self.stiffness_kN_m is None

    def given(self) -> dict[str, Any]:
        """Return the input columns that the user gave, without any defaults.

        A pier or a changed support is built from these, so that a default is not mistaken for the user's own value.
        """
        return {name: value for name, value in self.__dict__.items() if name in self.model_fields_set}


def conflicts(values: Mapping[str, Any]) -> Conflicts:
    """Yield the input column and an error message wherever a support's values are incomplete or do not fit together.

    It works on plain values, so that these faults can be reported even if other columns are invalid.
    In `values`, a column that was not given is None. A column that is faulty in itself is left out.
    """
    row = Row(values)
    if row.given.get("kind") == "pier":
        missing = filter(row.is_blank, _NEEDED_BY_A_PIER)
        yield from ((column, "a pier needs it; an abutment needs kind: abutment") for column in missing)
        # The deck may give the humidity, so a blank one is no fault here.
        yield from model.conflicts({name: value for name, value in values.items() if name != "humidity_percent"})
    elif row.given.get("kind") == "abutment":
        if row.given.get("bearing") == "sliding" and row.is_blank("permanent_load_kN"):
            yield "permanent_load_kN", "an abutment that slides needs it, for its friction"
        yield from bearing.conflicts(row)
