"""The deck as the engineer gives it, and the strains with which it moves. The deck is rigid along its length."""

from copy import copy
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, create_model, model_validator

from pierlib.checks.working import Block, Working
from pierlib.inputs import Description, Inputs
from pierlib.pier.ageing import ageing
from pierlib.pier.columns import ageing as ageing_columns
from pierlib.pier.columns.movement import Strain
from pierlib.pier.columns.row import Conflicts, Row, refuse
from pierlib.pier.model import Pier

EXPANSION = {"concrete": 1e-5, "steel": 1.2e-5}  # per °C, EN 1991-1-5 Table C.1
DEFAULT_DECK_CONCRETE = "C30/37"
# Those of a pier's columns that describe only the deck. In a viaduct they are given once, as keys of the deck.
DECK_COLUMNS = (
    "eps_shrinkage", "eps_creep", "deck_age_days", "deck_stressing_days", "deck_concrete", "deck_notional_size_m",
    "deck_stress_MPa",
)  # fmt: skip
SHARED_COLUMNS = ("humidity_percent", "cement")  # these describe both the deck and the pier
_Temperature = Annotated[float | None, Field(ge=-70, le=90)]
_TrafficFactor = Annotated[float, Field(ge=0.3, le=2)]
_KEYS_OF_TRAFFIC = {"road": ("alpha_tandem", "alpha_udl"), "rail": ("alpha_rail", "tracks", "load_model_sw2")}


def pier_columns(title: str, names: list[str]) -> Any:
    """Return a new input model with some of a pier's columns (input fields), with their descriptions and limits.

    A viaduct's deck and supports get their columns in this way, so that each column is defined only once.
    Defaults are kept. A column that a pier requires becomes optional, because an abutment does not need it.
    """
    fields: dict[str, Any] = {}
    for name in names:
        field = copy(Pier.model_fields[name])
        if field.is_required():
            details: Any = field.json_schema_extra
            optional = Field(default=None, title=field.title, description=field.description, json_schema_extra=details)
            fields[name] = (field.rebuild_annotation() | None, optional)
        else:
            fields[name] = (field.annotation, field)
    return create_model(title, __base__=Inputs, **fields)


if TYPE_CHECKING:  # a type checker cannot see the fields of a model that is made at run time

    class _Ages(ageing_columns.AgeingColumns):
        eps_shrinkage: float | None = None
        eps_creep: float | None = None
else:
    _Ages = pier_columns("Ages", [*DECK_COLUMNS, *SHARED_COLUMNS])


class Deck(_Ages):
    """A viaduct's deck: its strains, its temperatures, its traffic, and the settlement that it can take.

    The strains are unfactored. The temperatures are those of the deck itself, not of the air.
    """

    eps_temperature: Annotated[
        Strain,
        Description(
            "Deck's thermal strain",
            "The deck's unfactored thermal strain. Give exactly one of: this strain, `temperature_range_C`, or "
            "`min_temperature_C` with `max_temperature_C`.",
            symbol="εT",
        ),
    ] = None
    temperature_range_C: Annotated[
        float | None,
        Description(
            "Temperature range",
            "The range of the deck's temperature. The whole range is taken as the change from closing, which is on "
            "the safe side.",
        ),
    ] = Field(default=None, ge=0, le=150)
    min_temperature_C: Annotated[
        _Temperature,
        Description("Minimum temperature", "The lowest temperature of the deck itself, not of the air."),
    ] = None
    max_temperature_C: Annotated[
        _Temperature,
        Description("Maximum temperature", "The highest temperature of the deck itself, not of the air."),
    ] = None
    closing_temperature_C: Annotated[
        _Temperature,
        Description(
            "Temperature at closing",
            "The deck's temperature when it is closed. The larger change from it, to the minimum or to the maximum, "
            "gives the thermal strain.",
            if_not_given="the whole range is taken as the change",
            clause="EN 1991-1-5 6.1.3.3",
        ),
    ] = None
    deck_material: Annotated[
        Literal["concrete", "steel"],
        Description("Deck's material", "The material of the deck. It only sets the default of `expansion_per_C`."),
    ] = "concrete"
    expansion_per_C: Annotated[
        float | None,
        Description(
            "Thermal expansion",
            "The deck's coefficient of thermal expansion.",
            if_not_given="1e-5 for concrete, 1.2e-5 for steel",
            clause="EN 1991-1-5 Table C.1",
        ),
    ] = Field(default=None, ge=5e-6, le=2.5e-5)
    travel_allowance_C: Annotated[
        float,
        Description(
            "Allowance in travel",
            "The change of temperature that is added for the travel of bearings and joints. The standard has 10 °C "
            "where they are set at a stated temperature.",
            clause="EN 1991-1-5 6.1.3.3(3)",
        ),
    ] = Field(default=20.0, ge=0, le=50)

    braking_kN: Annotated[
        float | None,
        Description(
            "Braking, unfactored",
            "The unfactored force of braking and traction on the whole deck.",
            if_not_given="computed from `traffic`; with neither, the verdict carries a warning",
        ),
    ] = Field(default=None, ge=0, le=1e5)
    traffic: Annotated[
        Literal["road", "rail"] | None,
        Description(
            "Traffic",
            "The kind of traffic, from which the braking force and its partial factor follow.",
            clause="EN 1991-2 4.4.1 and 6.5.3",
        ),
    ] = None
    deck_length_m: Annotated[
        float | None,
        Description(
            "Deck's length",
            "The length of the deck, over which the traffic brakes.",
            if_not_given="from the first support to the last",
        ),
    ] = Field(default=None, ge=1, le=10_000)
    alpha_tandem: Annotated[
        _TrafficFactor,
        Description(
            "Adjustment, tandem",
            "The adjustment factor αQ1 on the tandem of Load Model 1, for the braking of road traffic.",
            symbol="αQ",
            clause="EN 1991-2 4.4.1",
        ),
    ] = 1.0
    alpha_udl: Annotated[
        _TrafficFactor,
        Description(
            "Adjustment, lane load",
            "The adjustment factor αq1 on the distributed load of Load Model 1, for the braking of road traffic.",
            symbol="αq",
            clause="EN 1991-2 4.4.1",
        ),
    ] = 1.0
    alpha_rail: Annotated[
        _TrafficFactor,
        Description(
            "Classification factor",
            "The classification factor on the braking and traction of rail traffic.",
            symbol="α",
            clause="EN 1991-2 6.5.3",
        ),
    ] = 1.0
    tracks: Annotated[
        int,
        Description(
            "Tracks",
            "The number of railway tracks. With two or more, one train brakes while another starts.",
            clause="EN 1991-2 6.5.3",
        ),
    ] = Field(default=1, ge=1, le=10)
    load_model_sw2: Annotated[
        bool,
        Description(
            "Load model SW/2",
            "Whether the braking of the railway's load model SW/2 is tried too.",
            clause="EN 1991-2 6.5.3",
        ),
    ] = False
    braking_movement_limit_mm: Annotated[
        float,
        Description(
            "Movement allowed in braking",
            "The limit on a railway deck's movement under braking and traction. It is 30 mm with rail expansion "
            "devices at both ends.",
            clause="EN 1991-2 6.5.4.5.2",
        ),
    ] = Field(default=5.0, ge=1, le=500)
    gamma_traffic: Annotated[
        float | None,
        Description(
            "Factor, traffic",
            "The partial factor on the braking force.",
            if_not_given="1.35, or 1.45 for rail",
            clause="EN 1990 Table A2.4(B)",
        ),
    ] = Field(default=None, ge=1, le=2)

    continuous_deck: Annotated[
        bool,
        Description(
            "Continuous deck",
            "Whether the deck is continuous over its supports. It only sets the default of `permissible_distortion`.",
        ),
    ] = True
    permissible_distortion: Annotated[
        float | None,
        Description(
            "Permissible settlement / span",
            "The permissible difference between the settlements of two neighbouring supports, divided by their span.",
            if_not_given="0.004 for a continuous deck, else 0.005",
        ),
    ] = Field(default=None, ge=0.0002, le=0.01)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse a deck whose input is incomplete, contradicts itself, or has a key with no effect."""
        refuse(_conflicts(self))
        return self

    @property
    def has_braking(self) -> bool:
        """Return whether a braking force is given, or the traffic from which to compute it."""
        return self.braking_kN is not None or self.traffic is not None

    @property
    def expansion(self) -> float:
        """Return the deck's coefficient of thermal expansion per °C: as given, or else by its material.

        It turns a change of temperature into the deck's strain and the bearings' travel.
        """
        return self.expansion_per_C or EXPANSION[self.deck_material]


def _conflicts(deck: Deck) -> Conflicts:
    """Yield the key and the cause where the deck's keys are incomplete, contradict each other, or have no effect.

    Such input is refused, so that no value that the user gave is silently ignored.
    """
    yield from ageing_columns.conflicts(Row(deck.__dict__))
    coldest, warmest, closing = deck.min_temperature_C, deck.max_temperature_C, deck.closing_temperature_C
    thermal_inputs = sum(given is not None for given in (deck.eps_temperature, deck.temperature_range_C, coldest))
    if (coldest is None) != (warmest is None) or (closing is not None and coldest is None):
        yield "min_temperature_C", "give both it and max_temperature_C"
    elif thermal_inputs != 1:
        others = "temperature_range_C, or min_temperature_C and max_temperature_C"
        yield "eps_temperature", f"give it, or {others}" + ("; but only one of these" if thermal_inputs else "")
    elif coldest is not None and warmest is not None and coldest > warmest:
        yield "min_temperature_C", "it is over max_temperature_C"
    elif coldest is not None and warmest is not None and closing is not None and not coldest <= closing <= warmest:
        yield "closing_temperature_C", "it must lie between min_temperature_C and max_temperature_C"
    if (
        deck.traffic != "rail"
        and deck.braking_movement_limit_mm != Deck.model_fields["braking_movement_limit_mm"].default
    ):
        yield "braking_movement_limit_mm", "it applies only with traffic: rail"
    for traffic, columns in _KEYS_OF_TRAFFIC.items():
        if deck.traffic != traffic or deck.braking_kN is not None:
            stray = [column for column in columns if getattr(deck, column) != Deck.model_fields[column].default]
            yield from ((column, f"it applies only where braking comes from traffic: {traffic}") for column in stray)


class Strains(NamedTuple):
    """The deck's unfactored strains, all positive. Cooling and warming are measured from the deck's closing."""

    cooling: float
    warming: float
    shrinkage: float
    creep: float

    @property
    def temperature(self) -> float:
        """Return the thermal strain for design, which is the larger of cooling and warming."""
        return max(self.cooling, self.warming)

    @property
    def long_term(self) -> float:
        """Return the deck's long-term strain, which is its shrinkage and its creep together."""
        return self.shrinkage + self.creep

    @property
    def total(self) -> float:
        """Return the deck's whole unfactored shortening strain: the thermal strain plus shrinkage and creep.

        Times a support's distance from the point of no movement, it gives the deck's displacement there.
        """
        return self.temperature + self.long_term


def _temperature_changes(deck: Deck) -> tuple[float, float]:
    """Return the fall and the rise of the deck's temperature from its closing, in °C, which give its thermal strains.

    The deck's movement displaces the piers only from the time when the deck is closed.
    Without the temperature at closing, each change is the whole range, which is on the safe side.
    """
    coldest, warmest, closing = deck.min_temperature_C, deck.max_temperature_C, deck.closing_temperature_C
    if coldest is None or warmest is None:
        return deck.temperature_range_C or 0.0, deck.temperature_range_C or 0.0
    if closing is None:
        return warmest - coldest, warmest - coldest
    return closing - coldest, warmest - closing


def ageing_of(deck: Deck) -> dict[str, Any]:
    """Return the deck's shrinkage, creep, age and climate as input columns for each of its piers.

    Each pier is designed as a single pier, so it needs its own copy of these data.
    Where a strain must be computed, the deck's concrete is always named.
    Otherwise each pier would assume that the deck is of the pier's own concrete.
    """
    given = deck.model_dump(include={*DECK_COLUMNS, *SHARED_COLUMNS}, exclude_defaults=True)
    is_computed = deck.eps_shrinkage is None or deck.eps_creep is None
    return {"deck_concrete": DEFAULT_DECK_CONCRETE} | given if is_computed else given


def strains_of(deck: Deck) -> Strains:
    """Return the deck's unfactored strains of cooling, warming, shrinkage and creep.

    A strain times a pier's distance from the point of no movement is the displacement that the deck imposes on it.
    Each strain is as given, or else is computed from the deck's temperatures or its ages.
    """
    totals = ageing(Pier.model_construct(**ageing_of(deck)))
    if deck.eps_temperature is not None:
        return Strains(deck.eps_temperature, deck.eps_temperature, totals.eps_shrinkage, totals.eps_creep)
    cooling, warming = (round(deck.expansion * change, 12) for change in _temperature_changes(deck))
    return Strains(cooling, warming, totals.eps_shrinkage, totals.eps_creep)


def strain_notes(deck: Deck) -> list[str]:
    """Return a note for each assumption behind the deck's strains, which tells the user what to give in its place."""
    notes = []
    if deck.eps_temperature is None and deck.closing_temperature_C is None:
        notes.append(
            f"the whole range of {_temperature_changes(deck)[0]:g} °C is taken as the change from closing, which is on "
            "the safe side; to take less, give the deck's lowest, highest and closing temperatures "
            "(min_temperature_C, max_temperature_C, closing_temperature_C)"
        )
    if "deck_concrete" in ageing_of(deck) and not deck.deck_concrete:
        notes.append(
            f"the deck's shrinkage and creep are those of {DEFAULT_DECK_CONCRETE}; "
            "for another class, give the deck's concrete (deck_concrete)"
        )
    return notes


def strain_working(deck: Deck) -> Block:
    """Return the steps of the calculation sheet that lead to the deck's unfactored strains and their sum."""
    w, strains = Working(), strains_of(deck)
    if deck.eps_temperature is None:
        is_whole_range = deck.closing_temperature_C is None
        change = (
            "the whole range of temperature" if is_whole_range else "the larger change from the temperature at closing"
        )
        w.add("αT", "the deck's expansion", deck.expansion, "1/°C")
        w.add("ΔT", change, max(_temperature_changes(deck)), "°C", "EN 1991-1-5 6.1.3.3")
    w.add("εT", "{αT}·{ΔT}" if deck.eps_temperature is None else "as given", strains.temperature)
    computed = (("εcs", deck.eps_shrinkage, strains.shrinkage), ("εcc", deck.eps_creep, strains.creep))
    for symbol, given, strain in computed:
        if given is None:
            w.add(symbol, "from the ages, after closing", strain, "", "EN 1992-1-1 Annex B")
        else:
            w.add(symbol, "as given", strain)
    w.add("ε", "{εT} + {εcs} + {εcc}", strains.total, "", "the deck's shortening")
    return Block("The deck's strains", w.take())
