"""The columns that describe a pier's foundation."""

from typing import Annotated

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row

_Spring = Annotated[float | None, Field(ge=1e3, le=1e13)]
_FootingSize = Annotated[float | None, Field(ge=0.5, le=100)]


class FoundationColumns(Inputs):
    """The foundation's tilt and its rotational springs, which are given or are computed from a footing on soil."""

    foundation_stiffness_kNm_rad: Annotated[
        _Spring,
        Description(
            "Foundation's spring, along",
            "The rotational stiffness of the foundation, for bending along the deck. A rigid base is on the unsafe "
            "side for a pier that relies on sliding.",
            if_not_given="computed if `soil_shear_modulus_MPa` is given; else rigid",
        ),
    ] = None
    transverse_foundation_stiffness_kNm_rad: Annotated[
        _Spring,
        Description(
            "Foundation's spring, across",
            "The rotational stiffness of the foundation, for bending across the deck.",
            if_not_given="computed if `soil_shear_modulus_MPa` is given; else as along the deck",
        ),
    ] = None
    foundation_tilt: Annotated[
        float,
        Description(
            "Foundation's tilt",
            "The unfactored rotation that the ground imposes on the foundation. It is tried in both senses, and is "
            "multiplied by `gamma_g` at the ultimate limit state.",
            unit="rad",
        ),
    ] = Field(default=0.0, ge=-0.05, le=0.05)

    footing_length_m: Annotated[
        _FootingSize,
        Description(
            "Footing, along the deck",
            "The size of the footing along the deck. It is required with `soil_shear_modulus_MPa`.",
        ),
    ] = None
    footing_width_m: Annotated[
        _FootingSize,
        Description(
            "Footing, across the deck",
            "The size of the footing across the deck. It is required with `soil_shear_modulus_MPa`.",
        ),
    ] = None
    soil_shear_modulus_MPa: Annotated[
        float | None,
        Description(
            "Soil's shear modulus",
            "The shear modulus of the soil, at the strain that it will reach. Give it in place of the two springs, "
            "which are then computed by Gazetas (1991).",
        ),
    ] = Field(default=None, ge=1, le=30_000)
    soil_poisson_ratio: Annotated[
        float,
        Description(
            "Soil's Poisson's ratio", "Poisson's ratio of the soil. It is used only with `soil_shear_modulus_MPa`."
        ),
    ] = Field(default=0.3, ge=0, le=0.5)


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause where the soil is given together with a spring, or without a footing's sizes."""
    if "soil_shear_modulus_MPa" not in row.given:
        return
    for spring in ("foundation_stiffness_kNm_rad", "transverse_foundation_stiffness_kNm_rad"):
        if spring in row.given:
            yield spring, "give it or soil_shear_modulus_MPa, not both"
    for size in ("footing_length_m", "footing_width_m"):
        if row.is_blank(size):
            yield size, "a footing needs it, beside soil_shear_modulus_MPa"
