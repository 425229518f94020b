"""The results that `design` and `check` give for a pier's foundation."""

from typing import TypedDict

from pierlib.pier.foundation import settlement_with
from pierlib.sizing.foundation_loads import foundation_loads
from pierlib.sizing.permissible_tilt import permissible_tilt
from pierlib.sizing.results import FoundationLoad
from pierlib.sizing.verdict import Verdict


class FoundationResults(TypedDict):
    """The fields of a `Design` or a `Check` that concern the foundation. Those classes describe them."""

    foundation_loads: list[FoundationLoad]
    permissible_tilt: float | None
    permissible_settlement_m: float | None


def foundation_results(verdict: Verdict) -> FoundationResults:
    """Return the loads on a verified pier's foundation, its permissible tilt in rad, and the settlement in m.

    The permissible tilt is the largest with which every check still passes. The settlement is that which accompanies
    the tilt on liquefiable ground. Both are None if the pier fails without any tilt.
    """
    tilt = permissible_tilt(verdict)
    return {
        "foundation_loads": foundation_loads(verdict.reinforced),
        "permissible_tilt": tilt,
        "permissible_settlement_m": None if tilt is None else settlement_with(tilt),
    }
