"""The columns for the checks at the serviceability limit state (SLS)."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row

_EXPOSURE_CLASS = re.compile(r"X0|X[CF][1-4]|X[DSA][1-3]")  # EN 1992-1-1 Table 4.1


def _exposure_classes(text: str) -> str:
    """Return the exposure classes in a user's text, joined as in XC4+XF2. Raise a ValueError for an unknown class."""
    classes = re.findall(r"[^\s,;+/]+", text.upper())
    if not classes or not all(map(_EXPOSURE_CLASS.fullmatch, classes)):
        raise ValueError("give classes of EN 1992-1-1 Table 4.1, as XC4 or XD3+XF4")
    return "+".join(classes)


class ServiceColumns(Inputs):
    """The characteristic load, the exposure, and the national values for crack widths and stress limits."""

    service_load_kN: Annotated[
        float | None,
        Description(
            "Characteristic load at the top",
            "The largest axial load at the top in the characteristic combination, without the pier's own weight.",
            if_not_given="`design_load_kN` divided by `gamma_g`, but at least the permanent load",
        ),
    ] = Field(default=None, ge=50, le=4e6)
    exposure: Annotated[
        str,
        Field(max_length=60),
        AfterValidator(_exposure_classes),
        Description(
            "Exposure",
            "The exposure class, or several classes as in `XD3+XF4`. The concrete's stress is limited only in the "
            "classes XD, XF and XS.",
            clause="EN 1992-1-1 Table 4.1",
        ),
    ] = "XC4"

    crack_width_mm: Annotated[
        float,
        Description(
            "Crack width limit",
            "The limit on the crack width wk in the quasi-permanent combination.",
            clause="EN 1992-1-1 7.3.4",
        ),
    ] = Field(default=0.3, ge=0.05, le=1)
    crack_k2: Annotated[
        float | None,
        Description(
            "Crack spacing, k2",
            "The coefficient k2 of the crack spacing, which allows for the distribution of strain.",
            if_not_given="by eq. 7.13 across a hollow section's wall; 0.5 in bending",
            clause="EN 1992-1-1 eq. 7.11",
        ),
    ] = Field(default=None, ge=0.5, le=1)
    crack_k3: Annotated[
        float,
        Description(
            "Crack spacing, k3",
            "The coefficient k3 of the crack spacing, which multiplies the cover.",
            clause="EN 1992-1-1 eq. 7.11",
        ),
    ] = Field(default=3.4, ge=0, le=5)
    crack_k4: Annotated[
        float,
        Description(
            "Crack spacing, k4",
            "The coefficient k4 of the crack spacing, which multiplies the term with the bars' diameter.",
            clause="EN 1992-1-1 eq. 7.11",
        ),
    ] = Field(default=0.425, ge=0.1, le=1)
    psi2_temperature: Annotated[
        float,
        Description(
            "Temperature, ψ2", "The quasi-permanent share of the deck's thermal strain.", clause="EN 1990 Table A2.1"
        ),
    ] = Field(default=0.5, ge=0, le=1)
    steel_stress_ratio: Annotated[
        float,
        Description(
            "SLS stress limit / fyk",
            "The limit on the reinforcement's stress in the characteristic combination, as a share of fyk.",
            clause="EN 1992-1-1 7.2(5)",
        ),
    ] = Field(default=0.8, ge=0.4, le=1)
    concrete_stress_ratio: Annotated[
        float,
        Description(
            "SLS stress limit / fck",
            "The limit on the concrete's compressive stress in the characteristic combination, as a share of fck.",
            clause="EN 1992-2 7.2(102)",
        ),
    ] = Field(default=0.6, ge=0.3, le=1)


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause if the characteristic load is not between the permanent and the design load."""
    given = row.given
    if "service_load_kN" not in given:
        return
    if given["service_load_kN"] < given.get("permanent_load_kN", 0):
        yield "service_load_kN", "it is under permanent_load_kN, which is a part of it"
    if given["service_load_kN"] > given.get("design_load_kN", float("inf")):
        yield "service_load_kN", "it is unfactored, and cannot be over design_load_kN"
