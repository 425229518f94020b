"""A viaduct as the engineer gives it: a deck, its supports, and the options and prices of its piers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, field_validator, model_validator

from pierlib.bridge.deck import Deck, Strains, ageing_of, strains_of
from pierlib.bridge.support import PIER_COLUMNS, Support
from pierlib.materials import names
from pierlib.pier.columns.group import Group
from pierlib.pier.model import Pier

SECTION_OPTIONS = ("depth_m", "width_m", "wall_m", "diameter_m", "concrete")
MAX_SUPPORTS = 200
LONGEST_DECK = 5000.0  # m, as a pier's distance_m
_MIN_SPAN = 0.01  # m
_OVERRIDE_A_CLASS = ("fck_MPa", "Ec_MPa", "fctm_MPa", "concrete_table")
NOTHING_FIXED = (
    "nothing holds the deck along its length: every bearing slides, and friction may not be relied on. "
    "Give one support bearing: fixed, or give some elastomeric bearings"
)


def _listed(given: Any) -> Any:
    """A lone value is a list of one."""
    return given if isinstance(given, list | tuple) else [given]


def _once_each(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


_AS_LIST = (BeforeValidator(_listed), AfterValidator(_once_each))
_Class = Annotated[str, BeforeValidator(names.concrete_class)]
_Sizes = Annotated[tuple[Annotated[float, Field(ge=0.2, le=50)], ...], *_AS_LIST]
_Names = Annotated[tuple[str, ...], Field(min_length=1), *_AS_LIST]
_Price = Annotated[float, Field(ge=0, le=1e9)]


class Options(Group):
    """The values that `optimise` may choose from. An item of `fixed_at` is one support, or several fixed together."""

    depth_m: _Sizes = ()
    width_m: _Sizes = ()
    wall_m: Annotated[tuple[Annotated[float, Field(ge=0.08, le=5)], ...], *_AS_LIST] = ()
    diameter_m: _Sizes = ()
    concrete: Annotated[tuple[_Class, ...], *_AS_LIST] = ()
    fixed_at: Annotated[tuple[_Names, ...], *_AS_LIST] = ()


class Prices(Group):
    """In any one currency. Concrete has one price, or one a class."""

    concrete_m3: _Price | dict[_Class, _Price]
    steel_t: _Price
    formwork_m2: _Price

    @field_validator("concrete_m3", mode="wrap")
    @classmethod
    def _one_fault(cls, given: Any, validate: Any) -> Any:
        try:
            return validate(given)
        except ValidationError:
            raise ValueError("give a price of 0 or more, or one a class, as in {C30/37: 130, C40/50: 150}") from None

    def of_concrete(self, concrete: str) -> float:
        return self.concrete_m3[concrete] if isinstance(self.concrete_m3, dict) else self.concrete_m3


class Viaduct(Group):
    """A deck and its supports, which are kept in the order of their chainages. See docs/viaduct.md.

    It takes the keys of a viaduct's YAML file; `piers` holds what every pier has unless it says otherwise.
    """

    deck: Deck
    supports: tuple[Support, ...] = Field(max_length=MAX_SUPPORTS)
    options: Options | None = None
    prices: Prices | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_what_every_pier_has(cls, given: Any) -> Any:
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
        return tuple(sorted(supports, key=lambda support: support.chainage_m))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        faults = [*_layout_faults(self), *_option_faults(self), *_price_faults(self)]
        if faults:
            raise ValueError("\n".join(faults))
        return self

    @property
    def piers(self) -> list[Support]:
        return [support for support in self.supports if support.is_pier]

    @property
    def length(self) -> float:
        """The deck's, in m."""
        return self.deck.deck_length_m or self.supports[-1].chainage_m - self.supports[0].chainage_m


def pier_of(support: Support, deck: Deck, strains: Strains, **found: Any) -> Pier:
    """A support as the pier to be designed. `found` are its distance and forces."""
    own = {name: value for name, value in support.given().items() if name in PIER_COLUMNS and value is not None}
    moving = {"eps_temperature": strains.temperature, "eps_shrinkage": strains.shrinkage, "eps_creep": strains.creep}
    return Pier.model_validate(ageing_of(deck) | own | moving | {"distance_m": 0.0} | found)


def causes_of(error: ValidationError) -> list[str]:
    """A model's faults as sentences."""
    return [
        f"{'.'.join(map(str, fault['loc']))}: {line}".removeprefix(": ")
        for fault in error.errors()
        for line in fault["msg"].removeprefix("Value error, ").splitlines()
    ]


def _layout_faults(viaduct: Viaduct) -> Iterator[str]:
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
    between = supports[-1].chainage_m - supports[0].chainage_m
    if between > LONGEST_DECK:
        yield f"the supports span {between:.10g} m, over the limit of {LONGEST_DECK:g} m; is a chainage's unit wrong?"
    if viaduct.length < between - _MIN_SPAN:
        yield f"deck_length_m is under the {between:.10g} m from the first support to the last"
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
    if viaduct.prices and isinstance(viaduct.prices.concrete_m3, dict):
        used = [pier.concrete for pier in viaduct.piers] + list(viaduct.options.concrete if viaduct.options else ())
        unpriced = (concrete for concrete in dict.fromkeys(used) if concrete not in viaduct.prices.concrete_m3)
        yield from (f"prices, concrete_m3: it has no price for {concrete}" for concrete in unpriced)
