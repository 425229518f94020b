"""The keys of a section file, and the faults of keys that do not fit together. See docs/sections.md."""

from collections.abc import Iterator
from copy import copy
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field

from pierlib.materials import names
from pierlib.materials.material import ConcreteTable, LawSet, MaterialProperties, SteelCurve, SteelTable
from pierlib.pier.model import Pier
from pierlib.readers.faults import Location
from pierlib.section.bars_and_tendons import Bar, Frozen, PrestressingSteel, Tendon
from pierlib.section.codes.aashto import STRONGEST_CONCRETE, Confinement
from pierlib.section.polygon import Polygon, Ring
from pierlib.section.shapes import OUTER_SHARE

Fault = tuple[Location, str]

MAX_LOADS, MAX_DIRECTIONS = 200, 72
DIMENSIONS = {
    "box": ("width_m", "depth_m", "wall_m"),
    "rectangle": ("width_m", "depth_m"),
    "tube": ("diameter_m", "wall_m"),
    "circle": ("diameter_m",),
    "polygon": ("outline_m",),
}
_THINNEST_CONCRETE_WALL = 0.08  # m
_AMOUNTS = ("area_mm2", "reinforcement_cm2_m", "bar_count")
_AASHTO_TAKES = {"concrete", "fck_MPa", "Ec_MPa", "steel", "fyk_MPa", "Es_MPa"}
_MISSING = "it is required, and missing"


def _like(name: str, model: type[BaseModel] = MaterialProperties) -> Any:
    """A field with the default and the limits of a model's field of that name."""
    return copy(model.model_fields[name])


def _named(key: str) -> BeforeValidator:
    """`concrete: C30/37` is short for `concrete: {class: C30/37}`."""
    return BeforeValidator(lambda value: {key: value} if isinstance(value, str) else value)


_LISTED = BeforeValidator(lambda value: [value] if isinstance(value, int | float | str) else value)


class ConcreteKeys(Frozen):
    concrete: Annotated[str, BeforeValidator(names.concrete_class)] = Field("C30/37", alias="class")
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
    concrete_table: ConcreteTable | None = None

    @property
    def fck(self) -> float:
        return self.fck_MPa or names.strength(self.concrete)


class SteelKeys(Frozen):
    steel: Annotated[str, BeforeValidator(names.steel_grade)] = Field("B500", alias="grade")
    fyk_MPa: float | None = _like("fyk_MPa")
    Es_MPa: float | None = _like("Es_MPa")
    gamma_s: float = _like("gamma_s")
    steel_curve: SteelCurve = _like("steel_curve")
    hardening: float | None = _like("hardening")
    eps_su: float | None = _like("eps_su")
    steel_table: SteelTable | None = None

    @property
    def fyk(self) -> float:
        return self.fyk_MPa or names.strength(self.steel)


class ShapeKeys(Frozen):
    kind: Literal["box", "rectangle", "tube", "circle", "polygon", "filled_tube"]
    width_m: float | None = _like("width_m", Pier)
    depth_m: float | None = _like("depth_m", Pier)
    wall_m: float | None = Field(None, ge=0.002, le=5)
    diameter_m: float | None = _like("diameter_m", Pier)
    outline_m: Ring | None = None
    voids_m: tuple[Ring, ...] = _like("voids_m", Polygon)
    fy_MPa: float | None = Field(None, ge=150, le=1000)  # of a filled tube's wall
    buckling_length_m: float | None = Field(None, ge=0, le=300)


class ReinforcementKeys(Frozen):
    area_mm2: float | None = _like("area_mm2", Polygon)
    reinforcement_cm2_m: float | None = _like("reinforcement_cm2_m", Pier)
    bar_count: int | None = Field(None, ge=4, le=100_000)
    bar_diameter_mm: float | None = _like("diameter_mm", Bar)
    bar_axis_m: float | None = _like("bar_axis_m", Polygon)
    outer_share: float = _like("outer_share", Pier)
    bars: tuple[Bar, ...] = _like("bars", Polygon)

    @property
    def amounts(self) -> list[str]:
        """The keys given that each say how much steel is spread along the faces."""
        return [key for key in _AMOUNTS if getattr(self, key)]


class SectionFile(Frozen):
    code: Literal["en1992", "aashto_1994"] = "en1992"
    units: Literal["si", "us"] = "si"  # of the tables and plots
    laws: LawSet = "design"  # of the moment-curvature curves
    confinement: Confinement | None = None
    concrete: Annotated[ConcreteKeys, _named("class")]
    steel: Annotated[SteelKeys, _named("grade")] = SteelKeys()  # required where there are bars
    shape: ShapeKeys
    reinforcement: ReinforcementKeys = ReinforcementKeys()
    tendons: tuple[Tendon, ...] = _like("tendons", Polygon)
    prestressing_steel: PrestressingSteel = PrestressingSteel()
    axial_loads_kN: Annotated[tuple[Annotated[float, Field(ge=-4e6, le=4e6)], ...], _LISTED] = Field(
        (0.0,), min_length=1, max_length=MAX_LOADS
    )
    directions_deg: Annotated[tuple[Annotated[float, Field(ge=-360, le=360)], ...], _LISTED] = Field(
        (), max_length=MAX_DIRECTIONS
    )

    @property
    def is_filled_tube(self) -> bool:
        return self.shape.kind == "filled_tube"


def conflicts(file: SectionFile) -> list[Fault]:
    """(keys, cause) for values that are each plausible but do not fit together."""
    placing = _filled_tube_faults(file) if file.is_filled_tube else _placing_faults(file)
    return [*_shape_faults(file), *_amount_faults(file), *placing, *_code_faults(file)]


def _shape_faults(file: SectionFile) -> Iterator[Fault]:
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
    shape, wall, bar_axis = file.shape, file.shape.wall_m, file.reinforcement.bar_axis_m or 0.0
    least = min(size for size in (shape.width_m, shape.depth_m, shape.diameter_m) if size)
    is_hollow = shape.kind in ("box", "tube")
    if wall and wall >= least / 2:
        yield ("shape", "wall_m"), f"a wall of {wall:g} m is half the section's {least:g} m, or more"
    elif wall and is_hollow and wall < _THINNEST_CONCRETE_WALL:
        cause = f"{wall:g} is under the least allowed, {_THINNEST_CONCRETE_WALL:g}; a steel wall is a filled_tube"
        yield ("shape", "wall_m"), cause
    elif wall and is_hollow and bar_axis > wall / 2:
        yield ("reinforcement", "bar_axis_m"), f"{bar_axis:g} m is past the middle of the wall"
    elif bar_axis >= least / 2:
        yield ("reinforcement", "bar_axis_m"), f"{bar_axis:g} m is past the middle of the section"


def _amount_faults(file: SectionFile) -> Iterator[Fault]:
    steel = file.reinforcement
    if len(steel.amounts) > 1:
        yield ("reinforcement",), f"give only one of {' and '.join(steel.amounts)}"
    if bool(steel.bar_count) != bool(steel.bar_diameter_mm):
        yield ("reinforcement",), "bar_count and bar_diameter_mm go together"
    if (steel.amounts or steel.bars) and "steel" not in file.model_fields_set:
        yield ("steel",), _MISSING


def _placing_faults(file: SectionFile) -> Iterator[Fault]:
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
    if file.code != "aashto_1994":
        yield ("code",), "a filled_tube is rated by AASHTO alone: give code: aashto_1994"
    if file.confinement:
        yield ("confinement",), "a filled_tube has neither ties nor a spiral"
    for key in sorted(file.reinforcement.model_fields_set & {"reinforcement_cm2_m", "outer_share", "bars"}):
        yield ("reinforcement", key), "a filled_tube's bars count by their area alone: give area_mm2 or bar_count"


def _code_faults(file: SectionFile) -> Iterator[Fault]:
    if file.code == "en1992":
        if file.confinement:
            yield ("confinement",), "it applies only with code aashto_1994"
        return
    if file.tendons:
        yield ("tendons",), "the AASHTO rules here are for reinforced concrete alone"
    if file.concrete.fck > STRONGEST_CONCRETE:
        yield ("concrete", "fck_MPa"), f"AASHTO's rules end at 15 ksi ({STRONGEST_CONCRETE:g} MPa)"
    spare: list[Location] = [("laws",)] if "laws" in file.model_fields_set else []
    for part in ("concrete", "steel"):
        spare += [(part, key) for key in sorted(getattr(file, part).model_fields_set - _AASHTO_TAKES)]
    for location in spare:
        yield location, "AASHTO has its own laws and factors; leave this out"
