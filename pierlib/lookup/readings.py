"""The results that a lookup returns. Their fields are also the keys of the JSON of `pierlib lookup`."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pierlib.study.settings import STEEL_NAMES, Settings

_NOT_AMPLIFIED = (
    "and no resistance factor on the axial load. Such charts can ask for too little reinforcement, above all where a "
    "pier relies on its bearing sliding"
)
_AMPLIFIED = (
    "and also under the amplified design load γRd·γO·Nd, so there is no published Pw. The charts can still ask for "
    "too little reinforcement, above all where a pier with a geometric imperfection relies on its bearing sliding"
)
_DESIGN_LAWS = (
    "and the design stress-strain laws. The charts can ask for too little reinforcement, above all where a pier "
    "relies on its bearing sliding"
)


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The required reinforcement ratio Pw that was read from the design curves, at one point or at many.

    For one point the fields are single values, and a missing value is None.
    For many points they are arrays, and a missing value is NaN or "". `status` says why a value is missing.
    """

    Pw: Any
    Pw_published: Any  # by the thesis's formulas as published, for comparison only
    Pw_general: Any  # corrected to the general method, where the safety map covers the point; never under Pw
    governs: Any
    scenario: Any
    status: Any
    notes: list[str]
    steel_curve: str  # the grid's stress-strain law for steel: thesis, en1992, design, own or table
    factored_load: bool  # whether scenarios A and B are also verified under the amplified design load γRd·γO·Nd
    caution: str  # the two fields above in words, with what the curves neglect


@dataclass(frozen=True, kw_only=True)
class PierReading(Reading):
    """The reading for one real pier, with the dimensionless parameters at which the grid was read.

    `Pw` is the larger of the grid's value and the value by the closed form with the pier's own data.
    """

    name: str
    material: str  # the name of the grid that was read
    PN: float
    Pt: float | None
    Pb: float | None
    xi: float
    ua: float | None
    ub: float | None
    Pw_grid: float | None
    Pw_closed_form: float | None
    reinforcement_cm2_m: float | None


class Basis(NamedTuple):
    """The fields of a Reading that state the assumptions of its grid. They are the same for every point."""

    steel_curve: str
    factored_load: bool
    caution: str


def basis_of(settings: Settings) -> Basis:
    """Return a grid's steel curve, whether it takes the amplified design load, and the caution to show the user."""
    steel, is_amplified = settings.material.steel_kind, settings.load_factor > 1
    if is_amplified:
        load = _AMPLIFIED
    elif settings.material.laws == "nonlinear":
        load = _NOT_AMPLIFIED
    else:
        load = _DESIGN_LAWS
    return Basis(steel, is_amplified, f"Read with {STEEL_NAMES[steel]}, {load}.")
