"""The deck as the engineer gives it, and the strains with which it moves. It is rigid along its length."""

from copy import copy
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from pydantic import Field, create_model, model_validator

from pierlib.checks.working import Block, Working
from pierlib.pier.ageing import ageing
from pierlib.pier.columns import ageing as ageing_columns
from pierlib.pier.columns.group import Conflicts, Group, Row
from pierlib.pier.model import Pier

EXPANSION = {"concrete": 1e-5, "steel": 1.2e-5}  # per °C, EN 1991-1-5 Table C.1
DEFAULT_DECK_CONCRETE = "C30/37"
# A pier's columns that tell of the deck alone, and those that tell of both it and the pier.
DECK_COLUMNS = (
    "eps_shrinkage", "eps_creep", "deck_age_days", "deck_stressing_days", "deck_concrete", "deck_notional_size_m",
    "deck_stress_MPa",
)  # fmt: skip
SHARED_COLUMNS = ("humidity_percent", "cement")
_TEMPERATURE = Field(default=None, ge=-70, le=90)
_ADJUSTMENT = Field(default=1.0, ge=0.3, le=2)
_OF_TRAFFIC = {"road": ("alpha_tandem", "alpha_udl"), "rail": ("alpha_rail", "tracks", "load_model_sw2")}


def pier_columns(title: str, names: list[str]) -> Any:
    """A model with some of a pier's columns and their limits. Those that a pier requires may be left out."""
    fields: dict[str, Any] = {}
    for name in names:
        field = copy(Pier.model_fields[name])
        if field.is_required():
            fields[name] = (field.rebuild_annotation() | None, None)
        else:
            fields[name] = (field.annotation, field)
    return create_model(title, __base__=Group, **fields)


if TYPE_CHECKING:

    class _Ages(ageing_columns.AgeingColumns):
        eps_shrinkage: float | None = None
        eps_creep: float | None = None
else:
    _Ages = pier_columns("Ages", [*DECK_COLUMNS, *SHARED_COLUMNS])


class Deck(_Ages):
    """See docs/viaduct.md. Strains are unfactored, and temperatures are the deck's own, not the air's."""

    eps_temperature: float | None = Field(default=None, ge=0, le=0.003)
    temperature_range_C: float | None = Field(default=None, ge=0, le=150)
    min_temperature_C: float | None = _TEMPERATURE
    max_temperature_C: float | None = _TEMPERATURE
    closing_temperature_C: float | None = _TEMPERATURE
    deck_material: Literal["concrete", "steel"] = "concrete"
    expansion_per_C: float | None = Field(default=None, ge=5e-6, le=2.5e-5)
    travel_allowance_C: float = Field(default=20.0, ge=0, le=50)  # EN 1991-1-5 6.1.3.3(3)

    braking_kN: float | None = Field(default=None, ge=0, le=1e5)  # unfactored
    traffic: Literal["road", "rail"] | None = None
    deck_length_m: float | None = Field(default=None, ge=1, le=10_000)  # else from the first support to the last
    alpha_tandem: float = _ADJUSTMENT  # αQ1
    alpha_udl: float = _ADJUSTMENT  # αq1
    alpha_rail: float = _ADJUSTMENT  # α
    tracks: int = Field(default=1, ge=1, le=10)
    load_model_sw2: bool = False
    braking_movement_limit_mm: float = Field(default=5.0, ge=1, le=500)  # of a railway, EN 1991-2 6.5.4.5.2
    gamma_traffic: float | None = Field(default=None, ge=1, le=2)

    continuous_deck: bool = True  # for the settlement that it can take
    permissible_distortion: float | None = Field(default=None, ge=0.0002, le=0.01)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        faults = [f"{column}: {cause}" for column, cause in _conflicts(self)]
        if faults:
            raise ValueError("; ".join(faults))
        return self

    @property
    def has_braking(self) -> bool:
        return self.braking_kN is not None or self.traffic is not None

    @property
    def expansion(self) -> float:
        """Per °C."""
        return self.expansion_per_C or EXPANSION[self.deck_material]


def _conflicts(deck: Deck) -> Conflicts:
    yield from ageing_columns.conflicts(Row(deck.__dict__))
    least, most, closing = deck.min_temperature_C, deck.max_temperature_C, deck.closing_temperature_C
    ways = sum(given is not None for given in (deck.eps_temperature, deck.temperature_range_C, least))
    if (least is None) != (most is None) or (closing is not None and least is None):
        yield "min_temperature_C", "give both it and max_temperature_C"
    elif ways != 1:
        others = "temperature_range_C, or min_temperature_C and max_temperature_C"
        yield "eps_temperature", f"give it, or {others}" + ("; but only one of these" if ways else "")
    elif least is not None and most is not None and least > most:
        yield "min_temperature_C", "it is over max_temperature_C"
    elif least is not None and most is not None and closing is not None and not least <= closing <= most:
        yield "closing_temperature_C", "it must lie between min_temperature_C and max_temperature_C"
    if (
        deck.traffic != "rail"
        and deck.braking_movement_limit_mm != Deck.model_fields["braking_movement_limit_mm"].default
    ):
        yield "braking_movement_limit_mm", "it applies only with traffic: rail"
    for traffic, columns in _OF_TRAFFIC.items():
        if deck.traffic != traffic or deck.braking_kN is not None:
            stray = [column for column in columns if getattr(deck, column) != Deck.model_fields[column].default]
            yield from ((column, f"it applies only where braking comes from traffic: {traffic}") for column in stray)


class Strains(NamedTuple):
    """Unfactored, and all positive. Cooling and warming count from the deck's closing."""

    cooling: float
    warming: float
    shrinkage: float
    creep: float

    @property
    def temperature(self) -> float:
        return max(self.cooling, self.warming)

    @property
    def long_term(self) -> float:
        return self.shrinkage + self.creep

    @property
    def total(self) -> float:
        return self.temperature + self.long_term


def _temperature_changes(deck: Deck) -> tuple[float, float]:
    """The fall and the rise from closing, in °C. Without the temperature at closing, each is the whole range."""
    least, most, closing = deck.min_temperature_C, deck.max_temperature_C, deck.closing_temperature_C
    if least is None or most is None:
        return deck.temperature_range_C or 0.0, deck.temperature_range_C or 0.0
    return (most - least, most - least) if closing is None else (closing - least, most - closing)


def ageing_of(deck: Deck) -> dict[str, Any]:
    """What a pier is told of the deck's age and climate."""
    given = deck.model_dump(include={*DECK_COLUMNS, *SHARED_COLUMNS}, exclude_defaults=True)
    is_computed = deck.eps_shrinkage is None or deck.eps_creep is None
    return {"deck_concrete": DEFAULT_DECK_CONCRETE} | given if is_computed else given


def strains_of(deck: Deck) -> Strains:
    """As given, or from the temperatures and the ages."""
    totals = ageing(Pier.model_construct(**ageing_of(deck)))
    if deck.eps_temperature is not None:
        return Strains(deck.eps_temperature, deck.eps_temperature, totals.eps_shrinkage, totals.eps_creep)
    cooling, warming = (round(deck.expansion * change, 12) for change in _temperature_changes(deck))
    return Strains(cooling, warming, totals.eps_shrinkage, totals.eps_creep)


def strain_notes(deck: Deck) -> list[str]:
    """What was assumed."""
    notes = []
    if deck.eps_temperature is None and deck.closing_temperature_C is None:
        notes.append(
            f"the whole range of {_temperature_changes(deck)[0]:g} °C is taken as the change from closing, which is on "
            "the safe side; give min_temperature_C, max_temperature_C and closing_temperature_C to take less"
        )
    if "deck_concrete" in ageing_of(deck) and not deck.deck_concrete:
        notes.append(f"the deck's shrinkage and creep are those of {DEFAULT_DECK_CONCRETE}; else give deck_concrete")
    return notes


def strain_working(deck: Deck) -> Block:
    w, strains = Working(), strains_of(deck)
    if deck.eps_temperature is None:
        is_whole = deck.closing_temperature_C is None
        change = "the whole range of temperature" if is_whole else "the larger change from the temperature at closing"
        w.add("αT", "the deck's expansion", deck.expansion, "1/°C")
        w.add("ΔT", change, max(_temperature_changes(deck)), "°C", "EN 1991-1-5 6.1.3.3")
    w.add("εT", "{αT}·{ΔT}" if deck.eps_temperature is None else "as given", strains.temperature)
    computed = (("εcs", deck.eps_shrinkage, strains.shrinkage), ("εcc", deck.eps_creep, strains.creep))
    for symbol, given, strain in computed:
        source = ("from the ages, after closing", "EN 1992-1-1 Annex B") if given is None else ("as given", "")
        w.add(symbol, source[0], strain, "", source[1])
    w.add("ε", "{εT} + {εcs} + {εcc}", strains.total, "", "the deck's shortening")
    return Block("The deck's strains", w.take())
