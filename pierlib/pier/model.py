"""A pier as the engineer gives it. Each field is a column of a pier table, with its unit in its name."""

from collections.abc import Mapping
from operator import attrgetter, itemgetter
from typing import Any, Self

from pydantic import Field, ValidationError, model_validator

from pierlib.caching import cached
from pierlib.materials.material import Material, MaterialProperties, SteelCurve
from pierlib.pier.columns import ageing, bearing, factors, foundation, reinforcement, service, shape
from pierlib.pier.columns.group import Conflicts, Row
from pierlib.pier.columns.transverse import (
    Combination,
    TransverseProperties,
    names_a_simplified_method,
    transverse_conflicts,
)
from pierlib.section.shapes import Shape

BASIC_IMPERFECTION = 0.005  # θ0 of EN 1992-2 5.2(105), in rad
_TELLING_COLUMNS = attrgetter(
    "name", "height_m", "width_m", "depth_m", "wall_m", "diameter_m", "concrete", "design_load_kN", "distance_m",
    "extra_displacement_m", "longitudinal_force_kN", "bar_axis_m", "foundation_tilt", "horizontal_cm2_m",
)  # fmt: skip


class Pier(
    TransverseProperties,
    factors.FactorColumns,
    MaterialProperties,
    ageing.AgeingColumns,
    service.ServiceColumns,
    foundation.FoundationColumns,
    bearing.BearingColumns,
    reinforcement.ReinforcementColumns,
    shape.ShapeColumns,
):
    """One pier. Depth lies along the deck; loads act at the top, without the pier's weight. See docs/piers.md."""

    name: str = Field(min_length=1, max_length=200)
    height_m: float = Field(ge=1, le=300)

    # A real pier takes the code's materials, where a study takes the thesis's.
    steel_curve: SteelCurve = "en1992"
    alpha_cc: float = Field(default=0.85, ge=0.5, le=1)  # EN 1992-2 3.1.6

    permanent_load_kN: float = Field(ge=50, le=2e6)
    design_load_kN: float = Field(ge=50, le=4e6)
    self_weight: bool = True
    lean: float = Field(default=BASIC_IMPERFECTION, ge=0, le=0.05)  # θi; `code_imperfection` unless it is given

    distance_m: float = Field(ge=0, le=5000)
    service_distance_m: float | None = Field(default=None, ge=0, le=5000)  # else distance_m
    eps_temperature: float = Field(ge=0, le=0.003)
    eps_shrinkage: float | None = Field(default=None, ge=0, le=0.003)
    eps_creep: float | None = Field(default=None, ge=0, le=0.003)
    extra_displacement_m: float = Field(default=0.0, ge=0, le=5)  # factored and sudden, as the fixed point's own sway

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        faults = [f"{column}: {cause}" for column, cause in conflicts(self.__dict__)]
        if faults:
            raise ValueError("; ".join(faults))
        # These two defaults depend on other columns. They still count as not given.
        if "lean" not in self.model_fields_set:
            self.__dict__["lean"] = code_imperfection(self.height_m)
        bearing.with_default_guide(self)
        return self

    def __hash__(self) -> int:
        """Of the columns in which trials of a pier usually differ. Caches ask very often, and all would be slow."""
        return hash(_TELLING_COLUMNS(self))

    @property
    def material(self) -> Material:
        return _material(_material_key(self.__dict__))

    @property
    def closed_form_imperfection(self) -> float:
        """The imperfection that the closed form takes, in rad. As in the thesis, it does not fall with the height."""
        return self.lean if "lean" in self.model_fields_set else BASIC_IMPERFECTION

    @property
    def uses_simplified_method(self) -> bool:
        """Whether a simplified method checks the pier across the deck, in place of the analysis in three dimensions.

        A pier with no combination takes that analysis in any case, unless its top is not that of a plain cantilever.
        """
        if not names_a_simplified_method(self.__dict__):
            return False
        has_design_laws = self.laws == "design" or not (self.concrete_table or self.steel_table)
        is_plain = self.transverse_length_factor == 2 and not self.braced
        return bool(self.transverse_combinations) or (has_design_laws and not is_plain)

    @property
    def simplified_combinations(self) -> tuple[Combination, ...]:
        """The combinations that a simplified method checks. With no loads there is one, for the slenderness alone."""
        if not self.uses_simplified_method:
            return ()
        return self.transverse_combinations or (Combination(name="without wind"),)

    @property
    def service_load(self) -> float:
        """The characteristic load at the top in kN: as given, or else the design load over γG."""
        return self.service_load_kN or max(self.design_load_kN / self.gamma_g, self.permanent_load_kN)

    @property
    def distance_in_service(self) -> float:
        return self.distance_m if self.service_distance_m is None else self.service_distance_m

    @property
    def is_fixed_point(self) -> bool:
        """Whether the deck goes where this pier goes, so that nothing holds its top."""
        return self.bearing != "sliding" and not self.held_by_deck and self.distance_in_service == 0

    def shape_at(self, level: float = 0.0) -> Shape:
        """The section at a share of the height above the base. Each dimension varies linearly."""
        return shape.shape_at(self, level, self.bar_axis_m, self.outer_share)


def code_imperfection(height: float) -> float:
    """θi = θ0·αh in rad, with αh = 2/√L but at most 1, for a height L in m (EN 1992-2 5.2(105))."""
    return BASIC_IMPERFECTION * min(2 / height**0.5, 1.0)


_MATERIAL_FIELDS = tuple(MaterialProperties.model_fields)
_material_key = itemgetter(*_MATERIAL_FIELDS)


@cached
def _material(key: tuple[Any, ...]) -> Material:
    return Material(**{name: value for name, value in zip(_MATERIAL_FIELDS, key, strict=True) if value is not None})


def conflicts(values: Mapping[str, Any]) -> Conflicts:
    """(column, cause) for values that are each plausible but do not fit together.

    A column left out of `values` is taken as faulty in itself, and passed over; one that was not given must be None.
    """
    row = Row(values)
    yield from shape.conflicts(row)
    factored, permanent = row.given.get("design_load_kN", float("inf")), row.given.get("permanent_load_kN", 0)
    if factored < permanent:
        yield "design_load_kN", f"the factored load ({factored:g} kN) is under the permanent one ({permanent:g} kN)"
    for group in (reinforcement, bearing, foundation, service, ageing):
        yield from group.conflicts(row)
    yield from transverse_conflicts(values)
    if all(name in values for name in _MATERIAL_FIELDS):
        try:
            _material(_material_key(values))
        except ValidationError as error:
            yield from (("concrete", fault["msg"].removeprefix("Value error, ")) for fault in error.errors())
