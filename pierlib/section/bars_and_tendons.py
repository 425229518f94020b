"""Single bars and tendons, as a section lists them, and the tendons' steel."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from pierlib.inputs import Description, Inputs
from pierlib.materials import laws
from pierlib.materials.en1992 import MEAN_YIELD, USABLE_STRAIN
from pierlib.materials.material import LawSet

M2_PER_MM2 = 1e-6
BarDiameter = Annotated[float | None, Field(ge=4, le=80)]
_X = Annotated[
    float,
    Description(
        "x",
        "The coordinate of the centre across the deck. In a section file's standard shape, x and y start at the "
        "middle.",
    ),
]
_Y = Annotated[
    float,
    Description("y", "The coordinate of the centre along the deck."),
]


def bar_area(diameter_mm: float) -> float:
    """Return the area of one round bar, in m²."""
    return M2_PER_MM2 * np.pi / 4 * diameter_mm**2


class Bar(Inputs):
    """A single bar or a bundle of bars, given by its position and by its diameter or its area."""

    x_m: _X
    y_m: _Y
    diameter_mm: Annotated[
        BarDiameter,
        Description("Diameter", "The bar's diameter. Give this or `area_mm2`, and not both."),
    ] = None
    area_mm2: Annotated[
        float | None,
        Description("Area", "The area of the bar, or of a bundle of bars."),
    ] = Field(default=None, ge=10, le=1e6)

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        """Refuse a bar that has both a diameter and an area, or neither."""
        if (self.diameter_mm is None) == (self.area_mm2 is None):
            raise ValueError("a bar needs diameter_mm or area_mm2, and not both")
        return self

    @property
    def area(self) -> float:
        """Return the area of the bar or the bundle, in m²."""
        return M2_PER_MM2 * self.area_mm2 if self.area_mm2 else bar_area(self.diameter_mm or 0.0)


class Tendon(Inputs):
    """A bonded prestressing tendon."""

    x_m: _X
    y_m: _Y
    area_mm2: Annotated[
        float,
        Description("Area", "The area of the tendon's steel."),
    ] = Field(ge=10, le=1e6)
    stress_MPa: Annotated[
        float,
        Description(
            "Stress",
            "The tendon's stress after all losses. It cannot be over 0.85·fp0.1k.",
            clause="EN 1992-1-1 5.10.3(2)",
        ),
    ] = Field(ge=0, le=2200)


class PrestressingSteel(Inputs):
    """The steel of a section's tendons (EN 1992-1-1 3.3.6)."""

    fpk_MPa: Annotated[
        float,
        Description("Tensile strength", "The characteristic tensile strength of the prestressing steel.", symbol="fpk"),
    ] = Field(default=1860.0, ge=800, le=2500)
    fp01k_MPa: Annotated[
        float | None,
        Description(
            "Proof stress",
            "The characteristic 0.1 % proof stress of the prestressing steel.",
            symbol="fp0.1k",
            if_not_given="0.88·fpk",
        ),
    ] = Field(default=None, ge=600, le=2500)
    Ep_MPa: Annotated[
        float,
        Description(
            "Modulus", "The modulus of elasticity of the prestressing steel.", symbol="Ep", clause="EN 1992-1-1 3.3.6"
        ),
    ] = Field(default=195_000.0, ge=150_000, le=220_000)
    eps_ud: Annotated[
        float,
        Description(
            "Strain limit",
            "The design strain limit of the prestressing steel.",
            symbol="εud",
            clause="EN 1992-1-1 3.3.6",
        ),
    ] = Field(default=0.02, ge=0.015, le=0.06)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse a proof stress over the tensile strength, and a strain limit under the yield strain."""
        if self.proof_stress > self.fpk_MPa:
            raise ValueError("fp01k_MPa is over fpk_MPa")
        if MEAN_YIELD * self.proof_stress / self.Ep_MPa >= self.eps_ud:
            raise ValueError("eps_ud is under the tendons' yield strain")
        return self

    @property
    def proof_stress(self) -> float:
        """Return the 0.1 % proof stress fp0.1k in MPa: as given, or else 0.88·fpk."""
        return self.fp01k_MPa or 0.88 * self.fpk_MPa

    def law(self, law_set: LawSet, gamma_s: float) -> laws.Law:
        """Return the tendons' stress-strain law, which is elastic up to the proof stress and ends at εud.

        The design law is then flat at fp0.1k/γs.
        The non-linear law rises from 1.1·fp0.1k along a line that would reach 1.1·fpk at εud/0.9.
        """
        if law_set == "design":
            proof = strength = self.proof_stress / gamma_s
        else:
            proof, strength = MEAN_YIELD * self.proof_stress, MEAN_YIELD * self.fpk_MPa
        return laws.symmetric([(proof / self.Ep_MPa, proof), (self.eps_ud / USABLE_STRAIN, strength)], self.eps_ud)
