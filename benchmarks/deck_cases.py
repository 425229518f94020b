"""Decks on piers of given reinforcement and without creep, as OpenSees can model them."""

from typing import Any

from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import strains_of
from pierlib.bridge.model import Viaduct, pier_of
from pierlib.bridge.stiffness import SupportMember
from pierlib.checks.reinforced import Reinforced
from pierlib.pier.reinforcement import Steel

STEEL = Steel(110.0, 110.0)
_HEIGHTS = (14, 26, 34, 25, 12)
_PADS = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 7000}
_FIXED = {"bearing": "fixed"}
CASES: dict[str, dict[str, Any]] = {
    "fixed abutment": {"A1": _FIXED},
    "one fixed pier": {"P2": _FIXED},
    "two fixed piers and pads": {"P2": _FIXED, "P3": _FIXED, "P4": _PADS},
}


def balance_of(case: str) -> Balance:
    """The piers of examples/whole-viaduct.yaml under their permanent load, with all the shortening short-term."""
    piers = [{"name": f"P{n}", "chainage_m": 60 * n, "height_m": height} for n, height in enumerate(_HEIGHTS, 1)]
    abutment = {"kind": "abutment", "permanent_load_kN": 8000}
    supports: list[Any] = [
        {"name": "A1", "chainage_m": 0, **abutment},
        *piers,
        {"name": "A2", "chainage_m": 360, **abutment},
    ]
    every_pier = {
        "width_m": 6.48, "depth_m": 2.4, "wall_m": 0.3, "bar_axis_m": 0.07, "permanent_load_kN": 19_000,
        "design_load_kN": 19_000, "gamma_g": 1, "creep_coefficient": 0, "lean": 0.005,
    }  # fmt: skip
    viaduct = Viaduct.model_validate(
        {
            "deck": {"eps_temperature": 8.5e-4, "eps_shrinkage": 0, "eps_creep": 0, "traffic": "road"},
            "piers": every_pier,
            "supports": [support | CASES[case].get(support["name"], {}) for support in supports],
        }
    )
    strains = strains_of(viaduct.deck)
    built = [
        SupportMember(support, Reinforced(pier_of(support, viaduct.deck, strains), STEEL) if support.is_pier else None)
        for support in viaduct.supports
    ]
    return Balance(viaduct, strains, built)
