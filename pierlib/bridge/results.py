"""What `viaduct` returns. The fields are also the keys of the command's JSON."""

from dataclasses import dataclass, field
from typing import Any

from pierlib.sizing.results import Design, Rating


@dataclass(frozen=True, kw_only=True)
class Travel:
    """How far a bearing or a joint moves from where it is set, as the deck shortens and as it lengthens."""

    shortening_m: float
    lengthening_m: float
    total_m: float


@dataclass(frozen=True, kw_only=True)
class Joint:
    """At an end of the deck, over the support `name`. It opens as the deck shortens."""

    name: str
    chainage_m: float
    travel: Travel


@dataclass(frozen=True, kw_only=True)
class Span:
    """The difference in settlement between two neighbouring supports."""

    start: str
    end: str
    length_m: float
    difference_m: float | None  # None where no settlement is given
    permissible_difference_m: float
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class SupportResult:
    """What the deck asks of a support. A pier is designed for the six fields from `distance_m` on."""

    name: str
    kind: str
    chainage_m: float
    bearing: str
    distance_m: float  # the worst from the point of no movement
    service_distance_m: float | None  # of a pier that carries a force: without the shift that this force causes
    extra_displacement_m: float  # the deck's sway, unless the support's own force causes it
    longitudinal_force_kN: float  # factored; 0 for a sliding bearing, and for a pier that the deck only moves
    permanent_force_kN: float
    held_by_deck: bool
    friction_kN: float | None  # a sliding bearing's design friction, on its permanent load
    stiffness_kN_m: float | None  # with its bearing and foundation, as the deck shortens; None if it is rigid
    travel: Travel | None  # None for a fixed bearing
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class PierResult(Design, SupportResult):
    """A support that is a pier: all that `design` gives too."""

    cost: float | None


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One option. `status` is ok, fails, cannot_be_built, or dearer where its least possible cost ruled it out."""

    choice: dict[str, Any]
    status: str
    cost: float | None  # if it is ok
    least_cost: float | None  # of its concrete, its formwork and the least steel allowed
    reason: str | None  # why it fails, or cannot be built


@dataclass(frozen=True, kw_only=True)
class FoundationChange:
    """A support's largest ultimate loads on its foundation: as the file gives the viaduct, and at the optimum."""

    name: str
    given: dict[str, float | None]
    optimum: dict[str, float | None]


@dataclass(frozen=True, kw_only=True)
class Optimum:
    """The cheapest option that passes every check. `cost` and `choice` are None if none does."""

    cost: float | None
    choice: dict[str, Any] | None
    tried: int  # all the options: each was designed, or ruled out by its least possible cost
    designed: int
    given_cost: float | None  # of the viaduct as the file gives it, if that passes
    runners_up: list[Trial]
    ruled_out: list[Trial]  # those that might have been cheaper, but fail
    trials: list[Trial]  # by their least possible cost
    foundations: list[FoundationChange]


@dataclass(frozen=True, kw_only=True)
class ViaductDesign:
    """A deck and its supports, designed together. Quantities and cost are the piers'; None if one has no answer."""

    safe: bool
    verdict: str
    point_of_no_movement_m: float  # with the same friction on both sides
    point_of_no_movement_range_m: list[float]  # with either side as the adverse one
    eps_temperature: float
    eps_shrinkage: float
    eps_creep: float
    braking_kN: float  # unfactored
    longitudinal_force_kN: float  # factored braking and friction, on all the fixed supports together
    sway_m: float  # of the deck, under that force
    supports: list[SupportResult]  # in the order of their chainages
    joints: list[Joint]
    spans: list[Span]
    checks: list[Rating]  # of the viaduct as a whole
    concrete_m3: float | None
    steel_t: float | None
    formwork_m2: float | None
    cost: float | None
    notes: list[str]
    optimum: Optimum | None = None
    not_checked: list[str] = field(default_factory=list)  # what the input leaves out: wind, wind_along, braking


def choice_in_words(choice: dict[str, Any]) -> str:
    """As "depth 2.1 m, C30/37, fixed at A1"."""
    words = []
    for name, value in choice.items():
        if name == "groups":
            words.append("; ".join(f"{group}: {choice_in_words(own)}" for group, own in value.items()))
        elif name == "fixed_at":
            words.append(f"fixed at {value if isinstance(value, str) else ' and '.join(value)}")
        else:
            words.append(value if name == "concrete" else f"{name.removesuffix('_m')} {value:g} m")
    return ("; " if "groups" in choice else ", ").join(words)
