"""A pier as the engineer gives it. Each field is a column of a pier table, with its unit in its name."""

from collections.abc import Mapping
from operator import attrgetter, itemgetter
from typing import Any, Self

from pydantic import ValidationError, model_validator

from pierlib.caching import cached
from pierlib.input_text import Topic, list_in_help
from pierlib.inputs import Inputs
from pierlib.materials.material import AlphaCc, Material, MaterialProperties, SteelCurve
from pierlib.pier.columns import ageing, basic, bearing, foundation, reinforcement, service, shape, transverse
from pierlib.pier.columns.factors import FactorColumns
from pierlib.pier.columns.movement import MovementColumns
from pierlib.pier.columns.row import Conflicts, Row, refuse
from pierlib.section.bars_and_tendons import Bar, PrestressingSteel, Tendon
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import Shape

# The columns in which the trials of one pier, or the piers of one table, usually differ.
_HASHED_COLUMNS = attrgetter(
    "name", "height_m", "width_m", "depth_m", "wall_m", "diameter_m", "concrete", "design_load_kN", "distance_m",
    "extra_displacement_m", "longitudinal_force_kN", "bar_axis_m", "foundation_tilt", "horizontal_cm2_m",
)  # fmt: skip
# The columns whose default is computed from other columns, and is then held by the pier as if it were a value.
COMPUTED_DEFAULTS = frozenset(("lean", "guide"))


class Pier(
    MovementColumns,
    basic.BasicColumns,
    transverse.TransverseColumns,
    FactorColumns,
    MaterialProperties,
    ageing.AgeingColumns,
    service.ServiceColumns,
    foundation.FoundationColumns,
    bearing.BearingColumns,
    reinforcement.ReinforcementColumns,
    shape.ShapeColumns,
):
    """One pier. Its keywords and attributes are the columns of a pier table. It is immutable.

    The depth lies along the deck. Loads act at the top, and leave out the pier's own weight.
    A name ends in its unit. docs/inputs.md lists the same columns.
    """

    # A real pier takes the code's materials by default, whereas a study takes those of the thesis.
    steel_curve: SteelCurve = "en1992"
    alpha_cc: AlphaCc = 0.85

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse columns that do not fit together, and then compute the defaults that depend on other columns."""
        refuse(conflicts(self.__dict__))
        self._fill_in_computed_defaults()
        return self

    def _fill_in_computed_defaults(self) -> None:
        """Set the imperfection from the height and the guide from the bearing, unless the user gave them.

        Both columns still count as not given. Call this only on a pier that is being validated or was just copied.
        """
        if "lean" not in self.model_fields_set:
            self.__dict__["lean"] = basic.code_imperfection(self.height_m)
        bearing.fill_in_guide(self)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Return a copy with the changes in `update`. As in any pydantic model, the changes are not validated.

        An imperfection or a guide that was not given follows the new height or bearing, as it would in a new pier.
        """
        pier = super().model_copy(update=update, deep=deep)
        if update and ("height_m" in update or "bearing" in update):
            pier._fill_in_computed_defaults()
        return pier

    def __hash__(self) -> int:
        """Return a hash of only a few columns. The caches ask very often, and hashing every column would be slow."""
        return hash(_HASHED_COLUMNS(self))

    @property
    def material(self) -> Material:
        """Return the pier's concrete and steel. Piers with the same material columns share one object."""
        return _material(_material_key(self.__dict__))

    @property
    def closed_form_imperfection(self) -> float:
        """Return the geometric imperfection that the closed form takes, in rad.

        A given imperfection is taken as it is. The default is θ0 at any height, as in the thesis.
        """
        return self.lean if "lean" in self.model_fields_set else basic.BASIC_IMPERFECTION

    @property
    def uses_simplified_method(self) -> bool:
        """Return whether a simplified method verifies the pier across the deck, instead of the general method in 3D.

        The pier's columns must ask for a simplified method, and the pier must have a combination.
        Without a combination, a simplified method is used only if the pier is not a plain cantilever across the deck,
        and has the design stress-strain laws that such a method needs.
        """
        if not transverse.names_a_simplified_method(self.__dict__):
            return False
        has_design_laws = self.laws == "design" or not (self.concrete_table or self.steel_table)
        is_plain_cantilever = self.transverse_length_factor == 2 and not self.braced
        return bool(self.transverse_combinations) or (has_design_laws and not is_plain_cantilever)

    @property
    def simplified_combinations(self) -> tuple[transverse.Combination, ...]:
        """Return the combinations that a simplified method verifies, or none if the pier uses the general method.

        A pier without horizontal loads gets one empty combination, so that its slenderness is still verified.
        """
        if not self.uses_simplified_method:
            return ()
        return self.transverse_combinations or (transverse.Combination(name="without wind"),)

    @property
    def service_load(self) -> float:
        """Return the characteristic axial load at the top, in kN.

        Unless it is given, it is the design load divided by γG, but at least the permanent load.
        """
        return self.service_load_kN or max(self.design_load_kN / self.gamma_g, self.permanent_load_kN)

    @property
    def distance_in_service(self) -> float:
        """Return the distance from the deck's fixed point at the serviceability limit state, in m."""
        return self.distance_m if self.service_distance_m is None else self.service_distance_m

    @property
    def is_fixed_point(self) -> bool:
        """Return whether this pier is the deck's fixed point. The deck then follows the pier, and does not hold it."""
        return self.bearing != "sliding" and not self.held_by_deck and self.distance_in_service == 0

    def shape_at(self, level: float = 0.0) -> Shape:
        """Return the section at the relative height `level`, which is 0 at the base and 1 at the top."""
        return shape.shape_at(self, level, self.bar_axis_m, self.outer_share)


def _topic(title: str, group: type[Inputs]) -> Topic:
    """Return a group of columns under a title. The fields are those of `Pier`, which has some defaults of its own."""
    return Topic(title, {name: _PIER_FIELDS[name] for name in group.model_fields})


_PIER_FIELDS = Pier.model_fields
# Every column once, in the order of the manual, of `help(Pier)`, of the template and of the calculation sheet.
TOPICS = (
    _topic("Height and axial loads", basic.BasicColumns),
    _topic("Shape", shape.ShapeColumns),
    _topic("The deck's movement", MovementColumns),
    _topic("Materials", MaterialProperties),
    _topic("Reinforcement", reinforcement.ReinforcementColumns),
    _topic("Bearings", bearing.BearingColumns),
    _topic("Wind and other loads", transverse.LoadColumns),
    _topic("Foundation", foundation.FoundationColumns),
    _topic("Creep and shrinkage", ageing.AgeingColumns),
    _topic("Safety factors", FactorColumns),
    _topic("Serviceability", service.ServiceColumns),
    _topic("Simplified methods", transverse.MethodColumns),
)
# The keys inside those columns that have parts of their own.
NESTED_TOPICS = (
    Topic("An item of `combinations`", transverse.Combination.model_fields),
    Topic("An item of `dead_loads` or `live_loads`", transverse.Load.model_fields),
    Topic("A polygon's `section`", Polygon.model_fields),
    Topic("An item of `bars`", Bar.model_fields),
    Topic("An item of `tendons`", Tendon.model_fields),
    Topic("The `prestressing_steel`", PrestressingSteel.model_fields),
)
list_in_help(Pier, (*TOPICS, *NESTED_TOPICS))

_MATERIAL_FIELDS = tuple(MaterialProperties.model_fields)
_material_key = itemgetter(*_MATERIAL_FIELDS)


@cached
def _material(key: tuple[Any, ...]) -> Material:
    """Return the material for the values of a pier's material columns, in the order of `_MATERIAL_FIELDS`."""
    return Material(**{name: value for name, value in zip(_MATERIAL_FIELDS, key, strict=True) if value is not None})


def conflicts(values: Mapping[str, Any]) -> Conflicts:
    """Yield the column and the cause wherever a pier's values are each plausible, but do not fit together.

    In `values`, a column that was not given must be None.
    A column that is left out of `values` is taken as faulty in itself, and is passed over.
    """
    row = Row(values)
    for group in (shape, basic, reinforcement, bearing, foundation, service, ageing):
        yield from group.conflicts(row)
    yield from transverse.conflicts(values)
    if all(name in values for name in _MATERIAL_FIELDS):
        try:
            _material(_material_key(values))
        except ValidationError as error:
            yield from (("concrete", fault["msg"].removeprefix("Value error, ")) for fault in error.errors())
