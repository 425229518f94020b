"""The results that `viaduct` returns. Their fields are also the keys of the command's JSON."""

from dataclasses import dataclass, field
from typing import Any

from pierlib.sizing.results import Design, Rating


@dataclass(frozen=True, kw_only=True)
class Travel:
    """The travel of a bearing or a joint from its set position, as the deck shortens and as the deck lengthens."""

    shortening_m: float
    lengthening_m: float
    total_m: float


@dataclass(frozen=True, kw_only=True)
class Joint:
    """The expansion joint at one end of the deck, over the support `name`. The joint opens as the deck shortens."""

    name: str
    chainage_m: float
    travel: Travel


@dataclass(frozen=True, kw_only=True)
class Span:
    """The span between the supports named `start` and `end`, with the check of their differential settlement."""

    start: str
    end: str
    length_m: float
    difference_m: float | None  # None where no settlement is given
    permissible_difference_m: float
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class SupportResult:
    """The actions that the deck imposes on a pier or an abutment, with its stiffness and its bearing's travel.

    A pier is designed for the six fields from `distance_m` to `held_by_deck`.
    """

    name: str
    kind: str
    chainage_m: float
    bearing: str
    distance_m: float  # the largest distance from the point of no movement, as friction varies
    service_distance_m: float | None  # at the SLS, for a pier with a force: without the shift that the force causes
    extra_displacement_m: float  # the deck's sway, unless this support's own force causes the sway
    longitudinal_force_kN: float  # the design value; 0 for a sliding bearing, and for a pier that is only displaced
    permanent_force_kN: float  # the permanent part of that force, unfactored
    held_by_deck: bool  # whether the deck braces the pier's top
    friction_kN: float | None  # a sliding bearing's design friction coefficient times its permanent load
    stiffness_kN_m: float | None  # with the bearing and the foundation, as the deck shortens; None if rigid
    travel: Travel | None  # None for a fixed bearing
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class PierResult(Design, SupportResult):
    """The result for a pier of a viaduct: the fields of a support, all the fields that `design` gives, and the cost."""

    cost: float | None


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One option in the search for the optimum, and what became of it.

    `status` is "ok", "fails", "cannot_be_built" or "dearer".
    A "dearer" option was not designed, because the lower bound of its cost was already too high.
    """

    choice: dict[str, Any]
    status: str
    cost: float | None  # None unless the status is "ok"
    least_cost: float | None  # a lower bound: the cost of the concrete, formwork and minimum reinforcement
    reason: str | None  # why the option fails, or cannot be built


@dataclass(frozen=True, kw_only=True)
class FoundationChange:
    """The largest loads on one foundation at the ultimate limit state, in the viaduct as given and at the optimum."""

    name: str
    given: dict[str, float | None]
    optimum: dict[str, float | None]


@dataclass(frozen=True, kw_only=True)
class Optimum:
    """The cheapest option that passes every check. `cost` and `choice` are None if no option passes."""

    cost: float | None
    choice: dict[str, Any] | None
    tried: int  # the number of options; each was designed, or ruled out by the lower bound of its cost
    designed: int  # the number of designs that the search made
    given_cost: float | None  # the cost of the viaduct as given, if that viaduct passes
    runners_up: list[Trial]  # the next cheapest options that pass
    ruled_out: list[Trial]  # the options that might have been cheaper, but fail or cannot be built
    trials: list[Trial]  # in rising order of the lower bound of their cost
    foundations: list[FoundationChange]


@dataclass(frozen=True, kw_only=True)
class ViaductDesign:
    """The design of a deck's supports, all together.

    The quantities and the cost are those of the piers. They are None if any pier has no feasible design.
    """

    safe: bool
    verdict: str
    point_of_no_movement_m: float  # with the same friction on both sides
    point_of_no_movement_range_m: list[float]  # the lowest and the highest, with adverse friction on either side
    eps_temperature: float
    eps_shrinkage: float
    eps_creep: float
    braking_kN: float  # the characteristic value
    longitudinal_force_kN: float  # the design braking and friction, on all the fixed supports together
    sway_m: float  # how far that force moves the deck
    supports: list[SupportResult]  # in the order of their chainages
    joints: list[Joint]
    spans: list[Span]
    checks: list[Rating]  # the checks of the viaduct as a whole
    concrete_m3: float | None
    steel_t: float | None
    formwork_m2: float | None
    cost: float | None
    notes: list[str]
    optimum: Optimum | None = None
    not_checked: list[str] = field(default_factory=list)  # what the input leaves out: wind, wind_along, braking


def choice_in_words(choice: dict[str, Any]) -> str:
    """Return an option of the optimisation as text for the user, such as "depth 2.1 m, C30/37, fixed at A1"."""
    words = []
    for name, value in choice.items():
        if name == "groups":
            words.append("; ".join(f"{group}: {choice_in_words(section)}" for group, section in value.items()))
        elif name == "fixed_at":
            words.append(f"fixed at {value if isinstance(value, str) else ' and '.join(value)}")
        elif name == "concrete":
            words.append(value)
        else:
            words.append(f"{name.removesuffix('_m')} {value:g} m")
    separator = "; " if "groups" in choice else ", "
    return separator.join(words)
