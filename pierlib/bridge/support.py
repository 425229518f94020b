"""A pier or an abutment as the engineer gives it: a pier's columns, with a chainage in place of a distance."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, model_validator

from pierlib.bridge.deck import DECK_COLUMNS, pier_columns
from pierlib.pier import model
from pierlib.pier.columns import bearing
from pierlib.pier.columns.group import Conflicts, Row
from pierlib.pier.model import Pier

# A pier's columns that are found here, and so are not the user's to give.
FOUND_COLUMNS = (
    "distance_m", "service_distance_m", "extra_displacement_m", "longitudinal_force_kN", "permanent_force_kN",
    "held_by_deck", "reinforcement_cm2_m", "top_reinforcement_cm2_m", "horizontal_cm2_m",
)  # fmt: skip
PIER_COLUMNS = [name for name in Pier.model_fields if name not in (*FOUND_COLUMNS, *DECK_COLUMNS, "eps_temperature")]
# What bears on an abutment's part in holding the deck, and on its bearings.
# It is not designed, so its other columns are of no use.
ABUTMENT_COLUMNS = (
    "name", "kind", "chainage_m", "stiffness_kN_m", "settlement_m", "permanent_load_kN", "bearing", "bearing_count",
    "friction", "bearing_pressure_MPa", "bearing_surface", "bearing_slope", "bearing_stiffness_kN_m", "pad_length_m",
    "pad_width_m", "pad_layers", "pad_layer_m", "pad_shear_modulus_MPa", "pad_anchored", "deck_rotation",
    "design_load_kN", "concurrent_load_kN", "hold_down", "transverse_force_kN", "guide",
)  # fmt: skip
_NEEDED_BY_A_PIER = ("height_m", "permanent_load_kN", "design_load_kN")

if TYPE_CHECKING:
    _PierColumns = Pier
else:
    _PierColumns = pier_columns("PierColumns", PIER_COLUMNS)


class Support(_PierColumns):
    """See docs/viaduct.md."""

    name: str = Field(min_length=1, max_length=200)
    kind: Literal["pier", "abutment"] = "pier"
    chainage_m: float = Field(ge=-1e7, le=1e7)
    stiffness_kN_m: float | None = Field(default=None, ge=10, le=1e12)  # along the deck, of the shaft alone
    settlement_m: float | None = Field(default=None, ge=0, le=2)
    group: str | None = Field(default=None, min_length=1, max_length=200)  # of piers that share a section

    @model_validator(mode="after")
    def _is_a_support(self) -> Self:
        faults = [f"{column}: {cause}" for column, cause in conflicts(self.__dict__)]
        if faults:
            raise ValueError("; ".join(faults))
        bearing.with_default_guide(self)
        return self

    @property
    def is_pier(self) -> bool:
        return self.kind == "pier"

    @property
    def slides(self) -> bool:
        return self.bearing == "sliding"

    @property
    def is_fixed_abutment(self) -> bool:
        return not self.is_pier and self.bearing == "fixed"

    @property
    def is_rigid(self) -> bool:
        """Whether the deck cannot move here at all."""
        return self.is_fixed_abutment and self.stiffness_kN_m is None

    def given(self) -> dict[str, Any]:
        """The columns that it was given."""
        return {name: value for name, value in self.__dict__.items() if name in self.model_fields_set}


def conflicts(values: Mapping[str, Any]) -> Conflicts:
    """(column, cause), as for a pier."""
    row = Row(values)
    if row.given.get("kind") == "pier":
        missing = filter(row.is_blank, _NEEDED_BY_A_PIER)
        yield from ((column, "a pier needs it; an abutment needs kind: abutment") for column in missing)
        # The deck may give the humidity.
        yield from model.conflicts({name: value for name, value in values.items() if name != "humidity_percent"})
    elif row.given.get("kind") == "abutment":
        if row.given.get("bearing") == "sliding" and row.is_blank("permanent_load_kN"):
            yield "permanent_load_kN", "an abutment that slides needs it, for its friction"
        yield from bearing.conflicts(row)
