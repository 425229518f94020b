"""A study's materials and assumptions. With the axes, they are all that the numbers in its stores depend on."""

from typing import Annotated, Literal

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.materials.material import Material
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR
from pierlib.section.geometry import Geometry
from pierlib.section.shapes import BAR_AXIS_RATIO, OUTER_SHARE, Box, Circle, Rectangle, Tube

# The axes that a shape does not have, each with the one value that stands for it.
# A round section is as wide as it is deep (Pb = 1). In a solid section the walls meet (Pt = 2).
FIXED_AXES: dict[str, dict[str, float]] = {
    "box": {},
    "tube": {"Pb": 1.0},
    "rectangle": {"Pt": 2.0},
    "circle": {"Pt": 2.0, "Pb": 1.0},
}

# The words that charts and lookups print for each kind of stress-strain curve of the steel.
STEEL_NAMES = {
    "thesis": "the thesis's steel curve",
    "en1992": "the code's steel curve",
    "design": "steel flat at fyd",
    "own": "the study's own steel curve",
    "table": "steel by a table",
}


class StudyMaterial(Material):
    """One material of a study, and the shape of the sections that are made of it."""

    shape: Annotated[
        Literal["box", "tube", "rectangle", "circle"],
        Description(
            "Shape",
            "The shape of the sections. A tube has no axis Pb, a rectangle has no axis Pt, and a circle has neither.",
        ),
    ] = "box"

    @property
    def steel_kind(self) -> str:
        """Return the kind of stress-strain curve that the steel has, as a key of `STEEL_NAMES`."""
        if self.steel_table:
            return "table"
        if self.laws == "design":
            return "design"
        return "own" if self.hardening else self.steel_curve


class Assumptions(Inputs):
    """The values that a study's charts assume for every pier."""

    load_ratio: Annotated[
        float,
        Description("Load ratio", "The design load divided by the permanent load.", symbol="Nd/Np"),
    ] = Field(default=2.0, ge=1, le=5)
    R: Annotated[
        float,
        Description(
            "Long-term share", "The long-term share of the deck's displacement in scenario B, which is 1 − uA/uB."
        ),
    ] = Field(default=0.65, ge=0, le=0.95)
    creep_coefficient: Annotated[
        float,
        Description(
            "Creep coefficient",
            "The creep coefficient of the pier's concrete. The charts use only the product g = κ·Ce·φ.",
            symbol="φ",
        ),
    ] = Field(default=1.5, ge=0, le=6)
    ageing_coefficient: Annotated[
        float,
        Description(
            "Ageing coefficient",
            "The factor in g that allows for the gradual growth of the long-term displacement.",
            symbol="Ce",
        ),
    ] = Field(default=0.5, ge=0, le=1)
    creep_restraint: Annotated[
        float,
        Description(
            "Bars' restraint of creep",
            "The factor in g that allows for the restraint of creep by the bars.",
            symbol="κ",
        ),
    ] = Field(default=1.0, ge=0.1, le=1)
    friction: Annotated[
        float,
        Description(
            "Design friction", "The friction coefficient of the sliding bearing, with its partial factor.", symbol="μ"
        ),
    ] = Field(default=0.05, ge=0.005, le=0.5)
    factored_load: Annotated[
        bool,
        Description(
            "Amplified design load",
            "Whether scenarios A and B must also be safe under the amplified design load γRd·γO·Nd. It has no effect "
            "with the design stress-strain laws.",
            clause="EN 1992-2 5.7",
        ),
    ] = False
    bar_axis_ratio: Annotated[
        float,
        Description(
            "Face to bars / wall",
            "In a hollow section, the distance from each face to its bars' centres, divided by the wall's thickness.",
        ),
    ] = Field(default=BAR_AXIS_RATIO, ge=0.02, le=0.5)
    outer_share: Annotated[
        float,
        Description(
            "Outer face's share",
            "In a hollow section, the share of the vertical reinforcement that lies on the wall's outer face.",
        ),
    ] = Field(default=OUTER_SHARE, ge=0, le=1)
    solid_bar_axis_ratio: Annotated[
        float,
        Description(
            "Face to bars / depth",
            "In a solid section, the distance from the face to the bars' centres, divided by the section's depth.",
        ),
    ] = Field(default=0.04, ge=0.005, le=0.2)

    @property
    def g(self) -> float:
        """Return the pier's effective creep g = κ·Ce·φ. The long-term stage multiplies each curvature by 1 + g."""
        return self.creep_restraint * self.ageing_coefficient * self.creep_coefficient


def bar_position(bars: dict[str, float]) -> str:
    """Return where a study's bars lie, in words for a note or a caption. `bars` is the value of `Settings.bars`."""
    if "solid_bar_axis_ratio" in bars:
        return f"{bars['solid_bar_axis_ratio']:.3g}·c from the face"
    return f"{bars['bar_axis_ratio']:.3g}·t from each face, {bars['outer_share']:.0%} on the outer one"


class Settings(Inputs):
    """One material of a study with the study's assumptions. A store records them as what it was computed for."""

    material: StudyMaterial
    assumptions: Assumptions

    @property
    def bars(self) -> dict[str, float]:
        """Return those assumptions that place the bars in this material's shape, by their keys."""
        is_solid = "Pt" in FIXED_AXES[self.material.shape]
        return self.assumptions.model_dump(
            include={"solid_bar_axis_ratio"} if is_solid else {"bar_axis_ratio", "outer_share"}
        )

    @property
    def load_factor(self) -> float:
        """Return the factor on the design load Nd under which scenarios A and B must be safe too, beside Nd itself.

        The factor is γRd·γO if the study asks for the amplified design load, and otherwise 1.
        It is always 1 with the design stress-strain laws, which hold their own safety margin.
        """
        return RESISTANCE_FACTOR if self.assumptions.factored_load and self.material.laws == "nonlinear" else 1.0

    def geometry(self, Pt: float, Pb: float) -> Geometry:
        """Return the study's section of unit depth, for Pt (depth over wall) and Pb (width over depth)."""
        assumed, shape = self.assumptions, self.material.shape
        if shape == "rectangle":
            return Rectangle(Pb, 1.0, assumed.solid_bar_axis_ratio).geometry
        if shape == "circle":
            return Circle(1.0, assumed.solid_bar_axis_ratio).geometry
        wall = (1 / Pt, assumed.bar_axis_ratio / Pt, assumed.outer_share)
        return (Box(Pb, 1.0, *wall) if shape == "box" else Tube(1.0, *wall)).geometry
