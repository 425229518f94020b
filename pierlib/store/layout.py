"""The variables, dimensions and descriptions of the three stores: sections, curves and safety."""

import math
from pathlib import Path
from typing import Any

from pierlib.pier.safety_criterion import CORRECTED, SCENARIOS
from pierlib.status import NAMES
from pierlib.study.settings import Settings

FORMAT_VERSION = 1
SCENARIOS_OF = {"sections": (), "curves": SCENARIOS, "safety": CORRECTED}
_SECTIONS = {"status": "u1", "chi_y_c": "<f8", "e_y_c": "<f8", "chi_u_c": "<f8", "e_u_c": "<f8"}
_CURVES = {"status": "u1", "u_uls_L": "<f4", "H_max_N": "<f4"}
STARS = {"Pw_star": "<f8", "u_star_L": "<f4", "star_status": "u1"}  # the sliding limit; these have no Pw axis
VARIABLES = {"sections": _SECTIONS, "curves": _CURVES | STARS, "safety": _CURVES | STARS}  # and their NumPy types
_FLAGS = {"flag_values": list(NAMES), "flag_meanings": " ".join(NAMES.values())}
_LONG_NAMES = {
    "scenario": "how the displacement and the load are applied",
    "PN": "axial load, N/(Ac·fcd)",
    "Pw": "reinforcement, As·fyd/(Ac·fcd)",
    "Pt": "depth over wall, c/t",
    "Pb": "width over depth, b/c",
    "xi": "slenderness, Np·(0.7L)²/(π²·Ec·I)",
    "chi_y_c": "yield curvature times depth, χy·c",
    "e_y_c": "yield eccentricity over depth, My/(N·c)",
    "chi_u_c": "failure curvature times depth, χu·c",
    "e_u_c": "failure eccentricity over depth, Mu/(N·c)",
    "u_uls_L": "the deck's displacement at failure over the height, before γRd·γO",
    "H_max_N": "the largest horizontal force over the axial load, h",
    "status": "why a cell has a number, or has none",
    "Pw_star": "sliding limit: the lowest Pw from which the bearing slides before the pier fails",
    "u_star_L": "u_uls_L at Pw_star",
    "star_status": "why Pw_star has a number, or has none",
}


def path_of(folder: Path, store: str) -> Path:
    """Return the path of a store ("sections", "curves" or "safety") in a material's folder."""
    return folder / f"{store}.zarr"


def dimensions(store: str, name: str) -> tuple[str, ...]:
    """Return the names of the dimensions of a store's variable `name`, in their stored order."""
    if store == "sections":
        return ("PN", "Pw", "Pt", "Pb")
    if name in STARS:
        return ("scenario", "PN", "Pt", "Pb", "xi")
    return ("scenario", "PN", "Pw", "Pt", "Pb", "xi")


def fill_value(store: str, name: str) -> float:
    """Return what a variable's unwritten cells read as: NaN for a number, and for a status the unused code 0."""
    return 0 if VARIABLES[store][name] == "u1" else math.nan


def attributes_of(name: str) -> dict[str, Any]:
    """Return the stored attributes of a variable or an axis: its description, and its unit or its status codes."""
    attributes: dict[str, Any] = {"long_name": _LONG_NAMES[name]}
    if name.endswith("status"):
        attributes |= _FLAGS
    elif name != "scenario":
        attributes["units"] = "1"
    return attributes


def settings_of(attributes: dict[Any, Any]) -> Settings:
    """Return the material and the assumptions that a store was computed with, from the store's attributes."""
    return Settings.model_validate_json(attributes["settings"])
