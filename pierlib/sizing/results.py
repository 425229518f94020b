"""What `design`, `check` and `diagram` return. The fields are also the keys of the commands' JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pierlib.pier.detailing.bar_schedule import BarMark
from pierlib.pier.detailing.bars import Bars
from pierlib.pier.scenarios import OURS, SCENARIOS
from pierlib.rounding import finite


@dataclass(frozen=True, kw_only=True)
class Rating:
    """One check at its worst. It passes with a `utilisation` of 1 or less; None means that nothing resists."""

    name: str
    clause: str
    demand: float | None
    resistance: float | None
    unit: str
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class FoundationLoad:
    """What the base brings to the foundation in one combination, all at once. Each may act in the other sense too."""

    combination: str
    limit_state: str  # ultimate or service
    N_kN: float
    H_longitudinal_kN: float | None  # None where the pier fails on the way
    M_longitudinal_kNm: float | None
    H_transverse_kN: float | None
    M_transverse_kNm: float | None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One scenario by one method. It is safe if `utilisation` is under 1."""

    status: str  # ok, overloaded, out_of_range or unconverged
    safe: bool
    governs: str  # displacement or sliding: whichever is nearer to making it safe; else the status
    utilisation: float | None
    displacement_utilisation: float | None
    sliding_utilisation: float | None
    N_kN: float
    u_m: float | None  # the design displacement, before γRd·γO
    u_uls_m: float | None
    H_uls_kN: float | None
    H_max_kN: float | None
    failure: str | None = None  # how and where, by the general method
    failure_level_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class Check:
    """The verdict on a pier with given reinforcement."""

    name: str
    safe: bool
    utilisation: float | None
    governs: str
    method: str  # general, transverse or code: where the governing case is
    scenario: str | None
    Pw: float
    reinforcement_cm2_m: float
    top_reinforcement_cm2_m: float
    closed_form: dict[str, Outcome]
    general: dict[str, Outcome]
    transverse: dict[str, Any] | None
    checks: list[Rating]
    notes: list[str]
    foundation_loads: list[FoundationLoad] = field(default_factory=list)
    permissible_tilt: float | None = None  # unfactored, in rad
    permissible_settlement_m: float | None = None
    not_checked: list[str] = field(default_factory=list)  # what the input leaves out: wind, wind_along, braking


@dataclass(frozen=True)
class Level:
    """The reinforcement needed at a height above the base."""

    level_m: float
    Pw: float
    reinforcement_cm2_m: float
    bars: Bars | None


@dataclass(frozen=True, kw_only=True)
class Design:
    """The reinforcement to provide. The numbers are None where `status` is no_answer, and `notes` says why."""

    name: str
    status: str
    Pw: float | None = None
    reinforcement_cm2_m: float | None = None
    top_reinforcement_cm2_m: float | None = None
    bars: Bars | None = None
    horizontal_cm2_m: float | None = None  # both faces, at the base
    horizontal_bars: str | None = None
    bar_axis_m: float | None = None  # from a face to the centroid of the base's bars; a polygon places its own
    concrete_m3: float | None = None  # this and the formwork are given where there is no answer too
    steel_t: float | None = None
    formwork_m2: float | None = None
    Pw_closed_form: float | None = None
    Pw_published: float | None = None
    governs: str | None = None
    method: str | None = None
    scenario: str | None = None
    distribution: list[Level] = field(default_factory=list)
    checks: list[Rating] = field(default_factory=list)  # of the bars provided
    bar_schedule: list[BarMark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    foundation_loads: list[FoundationLoad] = field(default_factory=list)
    permissible_tilt: float | None = None  # unfactored, in rad
    permissible_settlement_m: float | None = None
    not_checked: list[str] = field(default_factory=list)  # what the input leaves out: wind, wind_along, braking


@dataclass(frozen=True, kw_only=True)
class Interaction:
    """u_ULS and h against the load at the top, in one scenario. Under N* the bearing slides before the pier fails."""

    N_star_kN: float | None
    u_star_m: float | None
    N_kN: list[float]
    u_uls_m: list[float | None]
    H_max_N: list[float | None]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """A pier's N–u_ULS diagrams: `A` and `B` in closed form, and `general` with the same two by the general method."""

    name: str
    status: str
    reinforcement_cm2_m: float
    A: Interaction
    B: Interaction
    general: dict[str, Interaction]
    notes: list[str]


def governing(result: Design | Check) -> str:
    """The governing case in a few words."""
    method = "" if result.method in (None, "code", result.governs) else str(result.method).replace("_", " ")
    where = ", ".join(part for part in (result.scenario, method) if part)
    return f"{result.governs} ({where})" if where else str(result.governs)


def largest_utilisation(outcomes: Mapping[str, Outcome]) -> float | None:
    """Over one method's scenarios, without the published one; None if any has no number."""
    counted = [outcome.utilisation for name, outcome in outcomes.items() if name in OURS or name not in SCENARIOS]
    return finite(max(math.inf if used is None else used for used in counted))
