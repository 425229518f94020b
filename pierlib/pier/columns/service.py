"""The columns of the checks in service."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from pierlib.pier.columns.group import Conflicts, Group, Row

_EXPOSURE_CLASS = re.compile(r"X0|X[CF][1-4]|X[DSA][1-3]")  # EN 1992-1-1 Table 4.1


def _exposure_classes(text: str) -> str:
    """One class or several, as XC4+XF2."""
    classes = re.findall(r"[^\s,;+/]+", text.upper())
    if not classes or not all(map(_EXPOSURE_CLASS.fullmatch, classes)):
        raise ValueError("give classes of EN 1992-1-1 Table 4.1, as XC4 or XD3+XF4")
    return "+".join(classes)


class ServiceColumns(Group):
    service_load_kN: float | None = Field(default=None, ge=50, le=4e6)  # characteristic, at the top
    exposure: Annotated[str, Field(max_length=60), AfterValidator(_exposure_classes)] = "XC4"

    # National values.
    crack_width_mm: float = Field(default=0.3, ge=0.05, le=1)
    crack_k2: float | None = Field(default=None, ge=0.5, le=1)  # otherwise by EN 1992-1-1 (7.13), across a wall
    crack_k3: float = Field(default=3.4, ge=0, le=5)  # EN 1992-1-1 (7.11)
    crack_k4: float = Field(default=0.425, ge=0.1, le=1)
    psi2_temperature: float = Field(default=0.5, ge=0, le=1)  # EN 1990 Table A2.1
    steel_stress_ratio: float = Field(default=0.8, ge=0.4, le=1)  # of fyk, EN 1992-1-1 7.2(5)
    concrete_stress_ratio: float = Field(default=0.6, ge=0.3, le=1)  # of fck, EN 1992-2 7.2(102)


def conflicts(row: Row) -> Conflicts:
    given = row.given
    if "service_load_kN" not in given:
        return
    if given["service_load_kN"] < given.get("permanent_load_kN", 0):
        yield "service_load_kN", "it is under permanent_load_kN, which is a part of it"
    if given["service_load_kN"] > given.get("design_load_kN", float("inf")):
        yield "service_load_kN", "it is unfactored, and cannot be over design_load_kN"
