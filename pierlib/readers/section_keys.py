"""The keys of a section file, and the faults of keys that do not fit together. See docs/sections.md."""

from collections.abc import Iterator
from copy import copy
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field

from pierlib.inputs import Description, Inputs, as_list
from pierlib.materials import names
from pierlib.materials.material import (
    ConcreteClass,
    ConcreteTable,
    LawSet,
    MaterialProperties,
    SteelCurve,
    SteelGrade,
    SteelTable,
)
from pierlib.pier.columns.reinforcement import VerticalReinforcement
from pierlib.pier.columns.shape import Size
from pierlib.pier.model import Pier
from pierlib.readers.faults import Location
from pierlib.section.bars_and_tendons import Bar, BarDiameter, PrestressingSteel, Tendon
from pierlib.section.codes.aashto import STRONGEST_CONCRETE, Confinement
from pierlib.section.polygon import OUTLINE, Polygon, Ring
from pierlib.section.shapes import OUTER_SHARE

Fault = tuple[Location, str]  # the keys that lead to the value at fault, and the cause in words

MAX_LOADS, MAX_DIRECTIONS = 200, 72
DIMENSIONS = {
    "box": ("width_m", "depth_m", "wall_m"),
    "rectangle": ("width_m", "depth_m"),
    "tube": ("diameter_m", "wall_m"),
    "circle": ("diameter_m",),
    "polygon": ("outline_m",),
}
_THINNEST_CONCRETE_WALL = 0.08  # m
_AMOUNTS = ("area_mm2", "reinforcement_cm2_m", "bar_count")  # the ways to give the bars spread along the faces
_AASHTO_TAKES = {"concrete", "fck_MPa", "Ec_MPa", "steel", "fyk_MPa", "Es_MPa"}
_MISSING = "it is required, and missing"


def _like(name: str, model: type[BaseModel] = MaterialProperties) -> Any:
    """Return a copy of another model's field, with its description, its default and its limits."""
    return copy(model.model_fields[name])


def _named(key: str) -> BeforeValidator:
    """Return a validator that reads a lone name as that key: `concrete: C30/37` as `concrete: {class: C30/37}`."""
    return BeforeValidator(lambda value: {key: value} if isinstance(value, str) else value)


class ConcreteKeys(Inputs):
    """The concrete of a section: its class, and any properties that differ from those of the class."""

    concrete: ConcreteClass = Field(default="C30/37", alias="class")
    edition: Literal[2004, 2023] = _like("edition")
    fck_MPa: float | None = _like("fck_MPa")
    Ec_MPa: float | None = _like("Ec_MPa")
    fctm_MPa: float | None = _like("fctm_MPa")
    alpha_cc: float = _like("alpha_cc")
    gamma_c: float = _like("gamma_c")
    eps_c1: float | None = _like("eps_c1")
    eps_cu1: float | None = _like("eps_cu1")
    eps_c2: float | None = _like("eps_c2")
    eps_cu2: float | None = _like("eps_cu2")
    parabola_exponent: float | None = _like("parabola_exponent")
    tension_stiffening: float = _like("tension_stiffening")
    concrete_table: ConcreteTable | None = _like("concrete_table")

    @property
    def fck(self) -> float:
        """Return the concrete's characteristic strength in MPa: as given, or else that of its class."""
        return self.fck_MPa or names.strength(self.concrete)


class SteelKeys(Inputs):
    """The reinforcing steel of a section: its grade, and any properties that differ from those of the grade."""

    steel: SteelGrade = Field(default="B500", alias="grade")
    fyk_MPa: float | None = _like("fyk_MPa")
    Es_MPa: float | None = _like("Es_MPa")
    gamma_s: float = _like("gamma_s")
    steel_curve: SteelCurve = "thesis"
    hardening: float | None = _like("hardening")
    eps_su: float | None = _like("eps_su")
    steel_table: SteelTable | None = _like("steel_table")

    @property
    def fyk(self) -> float:
        """Return the steel's characteristic yield strength in MPa: as given, or else that of its grade."""
        return self.fyk_MPa or names.strength(self.steel)


class ShapeKeys(Inputs):
    """The shape of a section, and its sizes."""

    kind: Annotated[
        Literal["box", "rectangle", "tube", "circle", "polygon", "filled_tube"],
        Description(
            "Kind",
            "The shape of the section. A `filled_tube` is a round or rectangular steel tube filled with concrete, and "
            "needs `code: aashto_1994`.",
        ),
    ]
    width_m: Annotated[
        Size,
        Description(
            "Width", "The outer size across the deck, in x, of a box, a rectangle or a rectangular filled tube."
        ),
    ] = None
    depth_m: Annotated[
        Size,
        Description(
            "Depth", "The outer size along the deck, in y, of a box, a rectangle or a rectangular filled tube."
        ),
    ] = None
    wall_m: Annotated[
        float | None,
        Description(
            "Wall",
            "The thickness of the wall of a box or a tube, or of a filled tube's steel. A concrete wall must be at "
            "least 0.08 m thick.",
        ),
    ] = Field(default=None, ge=0.002, le=5)
    diameter_m: Annotated[
        Size,
        Description("Diameter", "The outer diameter of a tube, a circle or a round filled tube."),
    ] = None
    outline_m: Annotated[Ring | None, OUTLINE] = None
    voids_m: tuple[Ring, ...] = _like("voids_m", Polygon)
    fy_MPa: Annotated[
        float | None,
        Description(
            "Tube's yield strength",
            "The yield strength of a filled tube's steel wall. A filled tube needs it.",
            symbol="Fy",
        ),
    ] = Field(default=None, ge=150, le=1000)
    buckling_length_m: Annotated[
        float | None,
        Description("Buckling length", "The effective length of a filled tube. A filled tube needs it.", symbol="KL"),
    ] = Field(default=None, ge=0, le=300)


class ReinforcementKeys(Inputs):
    """The bars of a section: those that are spread along every face, and single bars."""

    area_mm2: float | None = _like("area_mm2", Polygon)
    reinforcement_cm2_m: Annotated[
        VerticalReinforcement,
        Description(
            "Vertical reinforcement",
            "The bars that are spread along the faces, per metre of the wall's midline with both faces together, or "
            "per metre of a solid section's ring of bars. Give it in place of `area_mm2`.",
            symbol="Ω",
        ),
    ] = None
    bar_count: Annotated[
        int | None,
        Description(
            "Number of bars",
            "The number of bars that are spread along the faces. Give it with `bar_diameter_mm`, in place of "
            "`area_mm2`.",
        ),
    ] = Field(default=None, ge=4, le=100_000)
    bar_diameter_mm: Annotated[
        BarDiameter,
        Description("Bars' diameter", "The diameter of the bars that `bar_count` counts."),
    ] = None
    bar_axis_m: float | None = _like("bar_axis_m", Polygon)
    outer_share: float = _like("outer_share", Pier)
    bars: tuple[Bar, ...] = _like("bars", Polygon)

    @property
    def amounts(self) -> list[str]:
        """Return the given keys that each state the amount of bars spread along the faces. Only one is allowed."""
        return [key for key in _AMOUNTS if getattr(self, key)]


class SectionFile(Inputs):
    """A section file: one section with its materials, and the axial loads under which to analyse it."""

    code: Annotated[
        Literal["en1992", "aashto_1994"],
        Description(
            "Code",
            "The code by which the resistances are computed. `aashto_1994` is the AASHTO LRFD specifications of 1994.",
        ),
    ] = "en1992"
    units: Annotated[
        Literal["si", "us"],
        Description("Units", "The units of the tables and plots. The JSON is always in m and kN."),
    ] = "si"
    laws: Annotated[
        LawSet,
        Description(
            "Stress-strain laws",
            "The stress-strain laws of the moment-curvature curves. The resistances always take the design laws. "
            "Leave it out with AASHTO.",
        ),
    ] = "design"
    confinement: Confinement | None = _like("confinement", Pier)
    concrete: Annotated[
        ConcreteKeys,
        _named("class"),
        Description("Concrete", "The concrete's class alone, such as `C30/37`, or its `class` and its properties."),
    ]
    steel: Annotated[
        SteelKeys,
        _named("grade"),
        Description(
            "Steel",
            "The steel's grade alone, such as `B500`, or its `grade` and its properties. It is required where there "
            "are bars.",
        ),
    ] = SteelKeys()
    shape: Annotated[
        ShapeKeys,
        Description("Shape", "The kind of section, and its sizes."),
    ]
    reinforcement: Annotated[
        ReinforcementKeys,
        Description("Reinforcement", "The bars. A section with tendons, or a filled tube, needs none."),
    ] = ReinforcementKeys()
    tendons: tuple[Tendon, ...] = _like("tendons", Polygon)
    prestressing_steel: PrestressingSteel = _like("prestressing_steel", Polygon)
    axial_loads_kN: Annotated[
        tuple[Annotated[float, Field(ge=-4e6, le=4e6)], ...],
        BeforeValidator(as_list),
        Description("Axial loads", "The axial loads under which the section is analysed. Compression is positive."),
    ] = Field(default=(0.0,), min_length=1, max_length=MAX_LOADS)
    directions_deg: Annotated[
        tuple[Annotated[float, Field(ge=-360, le=360)], ...],
        BeforeValidator(as_list),
        Description(
            "Skew directions",
            "Further directions in which to find the bending resistance. A direction is that of the compressed side, "
            "anticlockwise from +x.",
        ),
    ] = Field(default=(), max_length=MAX_DIRECTIONS)

    @property
    def is_filled_tube(self) -> bool:
        """Return whether the section is a steel tube filled with concrete."""
        return self.shape.kind == "filled_tube"


def conflicts(file: SectionFile) -> list[Fault]:
    """Return the keys and the cause wherever a section file's values are each plausible, but do not fit together."""
    placing = _filled_tube_faults(file) if file.is_filled_tube else _placing_faults(file)
    return [*_shape_faults(file), *_amount_faults(file), *placing, *_code_faults(file)]


def _shape_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault for each size that the kind of shape needs and lacks, or does not have, or cannot hold."""
    shape = file.shape
    given = {key for key, value in shape if value not in (None, ()) and key != "kind"}
    if file.is_filled_tube:
        sizes = DIMENSIONS["box" if shape.width_m and not shape.diameter_m else "tube"]
        needed = {*sizes, "fy_MPa", "buckling_length_m"}
    else:
        needed = set(DIMENSIONS[shape.kind])
    allowed = needed | {"voids_m"} if shape.kind == "polygon" else needed
    for key in sorted(needed - given):
        yield ("shape", key), f"a {shape.kind} needs it"
    for key in sorted(given - allowed):
        yield ("shape", key), f"a {shape.kind} has none; is the kind right?"
    if shape.kind != "polygon" and given == needed:
        yield from _size_faults(file)


def _size_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault if the wall is too thick or too thin, or the bars lie past the middle of the concrete."""
    shape, wall, bar_axis = file.shape, file.shape.wall_m, file.reinforcement.bar_axis_m or 0.0
    smallest = min(size for size in (shape.width_m, shape.depth_m, shape.diameter_m) if size)
    is_hollow = shape.kind in ("box", "tube")
    if wall and wall >= smallest / 2:
        yield ("shape", "wall_m"), f"a wall of {wall:g} m is half the section's {smallest:g} m, or more"
    elif wall and is_hollow and wall < _THINNEST_CONCRETE_WALL:
        cause = f"{wall:g} is under the least allowed, {_THINNEST_CONCRETE_WALL:g}; a steel wall is a filled_tube"
        yield ("shape", "wall_m"), cause
    elif wall and is_hollow and bar_axis > wall / 2:
        yield ("reinforcement", "bar_axis_m"), f"{bar_axis:g} m is past the middle of the wall"
    elif bar_axis >= smallest / 2:
        yield ("reinforcement", "bar_axis_m"), f"{bar_axis:g} m is past the middle of the section"


def _amount_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault if the amount of bars is given twice or only in part, or if the bars have no steel grade."""
    steel = file.reinforcement
    if len(steel.amounts) > 1:
        yield ("reinforcement",), f"give only one of {' and '.join(steel.amounts)}"
    if bool(steel.bar_count) != bool(steel.bar_diameter_mm):
        yield ("reinforcement",), "bar_count and bar_diameter_mm go together"
    if (steel.amounts or steel.bars) and "steel" not in file.model_fields_set:
        yield ("steel",), _MISSING


def _placing_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault if a concrete section has no reinforcement, or the keys that place its bars do not suit them."""
    steel = file.reinforcement
    if not (steel.amounts or steel.bars or file.tendons):
        yield ("reinforcement",), f"give {', '.join(_AMOUNTS)} or bars; or else tendons"
    elif steel.amounts and not steel.bar_axis_m:
        yield ("reinforcement", "bar_axis_m"), "it is needed: the distance from each face to its bars' centres"
    elif steel.bar_axis_m and not steel.amounts:
        yield ("reinforcement", "bar_axis_m"), f"it places spread bars; give their {' or '.join(_AMOUNTS)} too"
    if steel.outer_share != OUTER_SHARE and (steel.bars or file.tendons or not file.shape.wall_m):
        yield ("reinforcement", "outer_share"), "it applies only to a box or a tube with no single bars or tendons"


def _filled_tube_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault for each key that cannot be used with a steel tube filled with concrete."""
    if file.code != "aashto_1994":
        yield ("code",), "a filled_tube is verified by AASHTO alone: give code: aashto_1994"
    if file.confinement:
        yield ("confinement",), "a filled_tube has neither ties nor a spiral"
    for key in sorted(file.reinforcement.model_fields_set & {"reinforcement_cm2_m", "outer_share", "bars"}):
        yield ("reinforcement", key), "a filled_tube's bars count by their area alone: give area_mm2 or bar_count"


def _code_faults(file: SectionFile) -> Iterator[Fault]:
    """Yield a fault for each key that the chosen code cannot use, or whose value lies beyond that code's rules."""
    if file.code == "en1992":
        if file.confinement:
            yield ("confinement",), "it applies only with code aashto_1994"
        return
    if file.tendons:
        yield ("tendons",), "the AASHTO rules here are for reinforced concrete alone"
    if file.concrete.fck > STRONGEST_CONCRETE:
        yield ("concrete", "fck_MPa"), f"AASHTO's rules end at 15 ksi ({STRONGEST_CONCRETE:g} MPa)"
    unused: list[Location] = [("laws",)] if "laws" in file.model_fields_set else []
    for part in ("concrete", "steel"):
        unused += [(part, key) for key in sorted(getattr(file, part).model_fields_set - _AASHTO_TAKES)]
    for location in unused:
        yield location, "AASHTO has its own stress-strain laws and factors; leave this out"
