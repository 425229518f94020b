"""A viaduct as the engineer gives it: a deck, its supports, and the options and prices of its piers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, field_validator, model_validator

from pierlib.bridge.deck import Deck, Strains, ageing_of, strains_of
from pierlib.bridge.support import PIER_COLUMNS, Support
from pierlib.input_text import Topic, list_in_help
from pierlib.inputs import Description, Inputs, as_list
from pierlib.materials import names
from pierlib.pier.model import NESTED_TOPICS, TOPICS, Pier

SECTION_OPTIONS = ("depth_m", "width_m", "wall_m", "diameter_m", "concrete")
MAX_SUPPORTS = 200
LONGEST_DECK = 5000.0  # m; the same limit as on a pier's distance_m
_MIN_SPAN = 0.01  # m
_OVERRIDE_A_CLASS = ("fck_MPa", "Ec_MPa", "fctm_MPa", "concrete_table")  # columns that replace a class's values
NOTHING_FIXED = (
    "nothing holds the deck along its length: every bearing slides, and friction may not be relied on. "
    "Give one support bearing: fixed, or give some elastomeric bearings"
)


def _without_repeats(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return the values in their order, each only once, so that the search for the optimum tries no option twice."""
    return tuple(dict.fromkeys(values))


_AS_LIST = (BeforeValidator(as_list), AfterValidator(_without_repeats))
_Class = Annotated[str, BeforeValidator(names.concrete_class)]
_Sizes = Annotated[tuple[Annotated[float, Field(ge=0.2, le=50)], ...], *_AS_LIST]
_Names = Annotated[tuple[str, ...], Field(min_length=1), *_AS_LIST]
_Price = Annotated[float, Field(ge=0, le=1e9)]


class Options(Inputs):
    """The values from which the search for the cheapest viaduct may choose. Sizes are those at the base."""

    depth_m: Annotated[
        _Sizes,
        Description(
            "Depths",
            "The depths to try at the base, along the deck. A size that is given at the top stays.",
            if_not_given="each pier's own",
        ),
    ] = ()
    width_m: Annotated[
        _Sizes,
        Description("Widths", "The widths to try at the base, across the deck.", if_not_given="each pier's own"),
    ] = ()
    wall_m: Annotated[
        tuple[Annotated[float, Field(ge=0.08, le=5)], ...],
        *_AS_LIST,
        Description("Walls", "The thicknesses of wall to try at the base.", if_not_given="each pier's own"),
    ] = ()
    diameter_m: Annotated[
        _Sizes,
        Description("Diameters", "The outer diameters to try at the base.", if_not_given="each pier's own"),
    ] = ()
    concrete: Annotated[
        tuple[_Class, ...],
        *_AS_LIST,
        Description("Concretes", "The strength classes to try.", if_not_given="each pier's own"),
    ] = ()
    fixed_at: Annotated[
        tuple[_Names, ...],
        *_AS_LIST,
        Description(
            "Fixed supports",
            "The names of the supports to try as the fixed one. A support that is fixed in the file slides when "
            "another is fixed. An item such as `[P2, P3]` fixes several together.",
            if_not_given="the bearings as given",
        ),
    ] = ()


class Prices(Inputs):
    """The unit prices by which piers are costed, in any one currency."""

    concrete_m3: Annotated[
        _Price | dict[_Class, _Price],
        Description(
            "Price of concrete",
            "The price of concrete: one number, or one for each class, as in `{C30/37: 130, C40/50: 150}`.",
            unit="currency/m³",
        ),
    ]
    steel_t: Annotated[
        _Price,
        Description("Price of reinforcement", "The price of a tonne of reinforcement.", unit="currency/t"),
    ]
    formwork_m2: Annotated[
        _Price,
        Description(
            "Price of formwork",
            "The price of formwork. The inner faces of a hollow pier count too.",
            unit="currency/m²",
        ),
    ]

    @field_validator("concrete_m3", mode="wrap")
    @classmethod
    def _one_fault(cls, given: Any, validate: Any) -> Any:
        """Validate the price of concrete, and give one clear error where pydantic would give one for each form."""
        try:
            return validate(given)
        except ValidationError:
            raise ValueError("give a price of 0 or more, or one a class, as in {C30/37: 130, C40/50: 150}") from None

    def of_concrete(self, concrete: str) -> float:
        """Return the price of 1 m³ of concrete of this class."""
        return self.concrete_m3[concrete] if isinstance(self.concrete_m3, dict) else self.concrete_m3


class Viaduct(Inputs):
    """A deck and its supports. The keywords are the parts of a viaduct's YAML file. It is immutable.

    The further keyword `piers` holds the columns that every pier has, unless the pier gives its own.
    The supports are kept in the order of their chainages. docs/inputs.md lists the same keys.
    """

    deck: Annotated[
        Deck,
        Description("Deck", "The deck's strains, temperatures and traffic."),
    ]
    supports: Annotated[
        tuple[Support, ...],
        Description("Supports", "The list of abutments and piers, in any order. There must be two or more."),
    ] = Field(max_length=MAX_SUPPORTS)
    options: Annotated[
        Options | None,
        Description(
            "Options",
            "The sizes, concretes and fixed supports from which the search for the cheapest viaduct may choose.",
        ),
    ] = None
    prices: Annotated[
        Prices | None,
        Description(
            "Prices",
            "The unit prices by which the piers are costed, in any one currency. The search for the cheapest viaduct "
            "needs them.",
        ),
    ] = None

    @model_validator(mode="before")
    @classmethod
    def _with_what_every_pier_has(cls, given: Any) -> Any:
        """Return the input without its key `piers`, whose values go into each pier that does not give its own.

        The user can thus state once what all the piers have in common, such as their section or their concrete.
        """
        if not isinstance(given, Mapping) or not isinstance(given.get("piers"), Mapping):
            return given
        supports = []
        for support in given.get("supports", ()):
            own = support.given() if isinstance(support, Support) else support
            is_pier = isinstance(own, Mapping) and own.get("kind", "pier") == "pier"
            supports.append({**given["piers"], **own} if is_pier else own)
        return {key: value for key, value in given.items() if key != "piers"} | {"supports": supports}

    @field_validator("supports")
    @classmethod
    def _in_order(cls, supports: tuple[Support, ...]) -> tuple[Support, ...]:
        """Return the supports in the order of their chainages, since the spans and the deck's ends are read from it."""
        return tuple(sorted(supports, key=lambda support: support.chainage_m))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse supports, options and prices that do not fit together, with one fault on each line."""
        faults = [*_layout_faults(self), *_option_faults(self), *_price_faults(self)]
        if faults:
            raise ValueError("\n".join(faults))
        return self

    @property
    def piers(self) -> list[Support]:
        """Return the supports that are piers, in the order of their chainages. Only they are designed."""
        return [support for support in self.supports if support.is_pier]

    @property
    def length(self) -> float:
        """Return the deck's length in m: as given, or else from the first support to the last.

        The braking force grows with it, and so does the travel of the joints at its ends.
        """
        return self.deck.deck_length_m or self.supports[-1].chainage_m - self.supports[0].chainage_m


_SUPPORT_FIELDS = Support.model_fields
_SUPPORT_KEYS = [name for name in _SUPPORT_FIELDS if name == "name" or name not in PIER_COLUMNS]
# The keys that a viaduct has beside a pier's columns, in the order of the manual and of `help(Viaduct)`.
VIADUCT_TOPICS = (
    Topic("The `deck`", Deck.model_fields),
    Topic("An item of `supports`", {name: _SUPPORT_FIELDS[name] for name in _SUPPORT_KEYS}),
    Topic("The `options`", Options.model_fields),
    Topic("The `prices`", Prices.model_fields),
)


def _pier_topics() -> Iterator[Topic]:
    """Yield the sections of `help(Viaduct)` that list a pier's inputs, under titles such as shape or bearings.

    A pier of a viaduct accepts most inputs of a single pier. Those that the deck gives or the analysis finds are left
    out, and so is the name, which the help lists with the support's own inputs.
    """
    for title, fields in TOPICS:
        shared = {name: field for name, field in fields.items() if name in PIER_COLUMNS and name != "name"}
        if shared:
            yield Topic(f"A pier among the supports: {title.lower()}", shared)


list_in_help(Viaduct, (Topic("Parts", Viaduct.model_fields), *VIADUCT_TOPICS, *_pier_topics(), *NESTED_TOPICS))


def pier_of(support: Support, deck: Deck, strains: Strains, **computed: Any) -> Pier:
    """Return a viaduct's support as a single pier, with the deck's strains and ages added to its input.

    Each pier of a viaduct can then be designed in the same way as a pier that is given alone.
    `computed` holds the input that the viaduct's analysis finds, such as the forces along the deck.
    The distance from the point of no movement is zero unless it is among these.
    """
    own = {name: value for name, value in support.given().items() if name in PIER_COLUMNS and value is not None}
    movement = {"eps_temperature": strains.temperature, "eps_shrinkage": strains.shrinkage, "eps_creep": strains.creep}
    return Pier.model_validate(ageing_of(deck) | own | movement | {"distance_m": 0.0} | computed)


def causes_of(error: ValidationError) -> list[str]:
    """Return the faults of a pydantic error as lines for the user, each starting with the key at fault if any."""
    return [
        f"{'.'.join(map(str, fault['loc']))}: {line}".removeprefix(": ")
        for fault in error.errors()
        for line in fault["msg"].removeprefix("Value error, ").splitlines()
    ]


def _layout_faults(viaduct: Viaduct) -> Iterator[str]:
    """Yield an error message for each fault in the supports' names, chainages and bearings, and in each pier's input.

    A viaduct with such a fault cannot be analysed, so it is refused before any design starts.
    """
    supports = viaduct.supports
    if len(supports) < 2:
        yield "a deck needs two supports or more; list the abutments too, with kind: abutment"
        return
    repeated = (name for name, count in Counter(support.name for support in supports).items() if count > 1)
    yield from (f"the name {name!r} is given to several supports" for name in repeated)
    for one, other in pairwise(supports):
        if other.chainage_m - one.chainage_m < _MIN_SPAN:
            yield (
                f"{one.name} and {other.name} stand at one chainage, {one.chainage_m:.10g} m; mend one, or give "
                "columns that stand side by side as one support"
            )
    supported_length = supports[-1].chainage_m - supports[0].chainage_m
    if supported_length > LONGEST_DECK:
        yield (
            f"the supports span {supported_length:.10g} m, over the limit of {LONGEST_DECK:g} m; "
            "is a chainage's unit wrong?"
        )
    if viaduct.length < supported_length - _MIN_SPAN:
        yield f"deck_length_m is under the {supported_length:.10g} m from the first support to the last"
    rigid = [support.name for support in supports if support.is_rigid]
    if len(rigid) > 1:
        yield (
            f"{' and '.join(rigid)} are fixed and rigid, so the deck could not shorten between them; "
            "let one slide, or give their stiffness_kN_m"
        )
    if all(support.slides for support in supports) and not (viaduct.options and viaduct.options.fixed_at):
        yield NOTHING_FIXED
    strains = strains_of(viaduct.deck)
    for support in viaduct.piers:
        try:
            pier_of(support, viaduct.deck, strains)
        except ValidationError as error:
            yield from (f"{support.name}, {cause}" for cause in causes_of(error))


def _option_faults(viaduct: Viaduct) -> Iterator[str]:
    """Yield an error message for each of the user's options that cannot be applied to these supports.

    The options are the sizes, concretes and fixed supports from which the search for the cheapest viaduct chooses.
    A faulty one is refused with the input, so that the search neither stops on it nor silently ignores it.
    """
    options, by_name = viaduct.options, {support.name: support for support in viaduct.supports}
    if options is None:
        return
    for name in dict.fromkeys(name for together in options.fixed_at for name in together if name not in by_name):
        yield f"options, fixed_at: there is no support {name!r}; the supports are {', '.join(by_name)}"
    for support in viaduct.supports:
        may_slide = support.bearing == "fixed" and any(support.name not in fixed for fixed in options.fixed_at)
        if may_slide and support.permanent_load_kN is None:
            yield f"options, fixed_at: {support.name} slides when another is fixed, and then needs permanent_load_kN"
    for column in SECTION_OPTIONS:
        if getattr(options, column) and all(getattr(pier, column) is None for pier in viaduct.piers):
            yield f"options, {column}: no pier has a shape with this column"
    for column in _OVERRIDE_A_CLASS if options.concrete else ():
        if overriding := [pier.name for pier in viaduct.piers if getattr(pier, column) is not None]:
            yield f"options, concrete: the {column} of {', '.join(overriding)} would hold for every class; leave it out"


def _price_faults(viaduct: Viaduct) -> Iterator[str]:
    """Yield an error message for each concrete class that has no price, since a pier of it could not be costed.

    The classes are those of the piers, and those that the search for the cheapest viaduct may choose.
    """
    if viaduct.prices and isinstance(viaduct.prices.concrete_m3, dict):
        classes = [pier.concrete for pier in viaduct.piers] + list(viaduct.options.concrete if viaduct.options else ())
        unpriced = (concrete for concrete in dict.fromkeys(classes) if concrete not in viaduct.prices.concrete_m3)
        yield from (f"prices, concrete_m3: it has no price for {concrete}" for concrete in unpriced)
