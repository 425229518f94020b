"""From a section file to the section that it describes, with its laws. See docs/sections.md."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from pydantic import ValidationError

from pierlib.errors import InputError
from pierlib.materials.laws import Laws
from pierlib.materials.material import DEFAULT_STEEL_MODULUS, LawSet, Material
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.readers.faults import causes, placed
from pierlib.readers.formats.documents import Document, read_document
from pierlib.readers.records import validated
from pierlib.readers.section_keys import DIMENSIONS, ReinforcementKeys, SectionFile, conflicts
from pierlib.section.bar_layouts import bar_layouts
from pierlib.section.bars_and_tendons import M2_PER_MM2, bar_area
from pierlib.section.codes.aashto import AashtoResistance, Strengths, concrete_modulus, curve_laws
from pierlib.section.codes.filled_tube import FilledTube
from pierlib.section.edge_loops import rings_of
from pierlib.section.geometry import Geometry
from pierlib.section.polygon import MAX_STEEL, SectionPolygon
from pierlib.section.resistance import Resistance, WorstLayout, section_laws
from pierlib.section.shapes import Box, Circle, Rectangle, Shape, Tube

_SHAPES: dict[str, Any] = {"box": Box, "rectangle": Rectangle, "tube": Tube, "circle": Circle}
_MIN_STEEL = 1e-4  # of the concrete's area; under it, a unit was mistaken
_ANY_BAR_AXIS = 0.01  # m, for a shape of which only the faces are wanted


class GivenSection(NamedTuple):
    """A reinforced or prestressed section."""

    file: SectionFile
    material: Material | Strengths
    resistance: Resistance
    curve_laws: Laws
    centroid: tuple[float, float]  # in the file's coordinates


class GivenTube(NamedTuple):
    """A steel tube filled with concrete."""

    file: SectionFile
    tube: FilledTube


def read_section(path: str | os.PathLike[str]) -> GivenSection | GivenTube:
    """The section in a YAML file, or an InputError with every fault."""
    document = read_document(path)
    file = validated(SectionFile, document)
    if faults := conflicts(file):
        raise InputError(placed(document, *fault) for fault in faults)
    if file.is_filled_tube:
        with _refused_at(document, "shape"):
            tube = _filled_tube(file)
        if tube.bar_area:
            with _refused_at(document, "reinforcement"):
                _check_amount(tube.bar_area, tube.core_area)
        return GivenTube(file, tube)

    with _refused_at(document):
        shape, steel_area = _shape_and_steel(file)
    if steel_area:
        with _refused_at(document, "reinforcement"):
            _check_amount(steel_area, shape.geometry.area)
    if file.code == "aashto_1994":
        with _refused_at(document, "shape"):
            return _by_aashto(file, shape, steel_area)
    with _refused_at(document):
        return _by_en1992(file, shape, steel_area)


@contextmanager
def _refused_at(document: Document, *keys: str) -> Iterator[None]:
    """Turn what a model or a rule refuses into an InputError that names the file and the key."""
    try:
        yield
    except ValidationError as error:
        raise InputError(placed(document, keys, cause) for _, cause in causes(error)) from None
    except (ValueError, InputError) as error:
        raise InputError(placed(document, keys, str(error))) from None


def _check_amount(steel_area: float, concrete_area: float) -> None:
    share = steel_area / concrete_area
    if not _MIN_STEEL <= share <= MAX_STEEL:
        raise ValueError(f"the steel is {100 * share:.3g}% of the concrete's area; is the unit right?")


def _by_en1992(file: SectionFile, shape: Shape, steel_area: float) -> GivenSection:
    """A stress-strain table is its material's law in both sets: that of the resistances and that of the curves."""

    def material(law_set: LawSet) -> Material:
        return Material(**dict(file.concrete), **dict(file.steel), laws=law_set)

    design_laws = section_laws(material("design"), shape, "design")
    choices = [Resistance(layout, design_laws, steel_area) for layout in _layouts(file, shape)]
    curves = section_laws(material(file.laws), shape, file.laws)
    return GivenSection(file, material("design"), _worst_of(choices, shape), curves, shape.geometry.centroid)


def _by_aashto(file: SectionFile, shape: Shape, steel_area: float) -> GivenSection:
    strengths = _strengths(file)
    choices = [AashtoResistance.of(layout, strengths, steel_area, file.confinement) for layout in _layouts(file, shape)]
    return GivenSection(
        file, strengths, _worst_of(list(choices), shape), curve_laws(strengths), shape.geometry.centroid
    )


def _strengths(file: SectionFile) -> Strengths:
    return Strengths(
        file.concrete.fck, file.steel.fyk, file.steel.Es_MPa or DEFAULT_STEEL_MODULUS, file.concrete.Ec_MPa
    )


def _layouts(file: SectionFile, shape: Shape) -> list[Geometry]:
    count = file.reinforcement.bar_count
    return bar_layouts(shape.geometry, count) if count else [shape.geometry]


def _worst_of(choices: list[Resistance], shape: Shape) -> Resistance:
    first = choices[0]
    return first if len(choices) == 1 else WorstLayout(shape.geometry, first.laws, first.steel_area, tuple(choices))


def _shape_and_steel(file: SectionFile) -> tuple[Shape, float]:
    """The shape, and its bars' area in m². With single bars or tendons, a standard shape is a polygon round (0, 0)."""
    steel = file.reinforcement
    outline, voids = file.shape.outline_m, list(file.shape.voids_m)
    if outline is None:
        shape = _standard_shape(file)
        if not (steel.bars or file.tendons):
            return shape, _spread_area(steel, shape.midline)
        outline, *voids = (ring[:, :2].tolist() for ring in rings_of(shape.geometry.edges))

    keys: dict[str, Any] = {"outline_m": outline, "voids_m": voids, "bar_axis_m": steel.bar_axis_m}
    if steel.bar_axis_m:
        keys["area_mm2"] = _spread_area(steel, SectionPolygon(**keys).midline) / M2_PER_MM2
    polygon = SectionPolygon(**keys, bars=steel.bars, tendons=file.tendons, prestressing_steel=file.prestressing_steel)
    return polygon, polygon.steel_area or 0.0


def _standard_shape(file: SectionFile) -> Shape:
    kind, steel = file.shape.kind, file.reinforcement
    sizes = [getattr(file.shape, key) for key in DIMENSIONS[kind]]
    bar_axis = steel.bar_axis_m or _ANY_BAR_AXIS
    return _SHAPES[kind](*sizes, bar_axis, steel.outer_share) if file.shape.wall_m else _SHAPES[kind](*sizes, bar_axis)


def _spread_area(steel: ReinforcementKeys, midline: float) -> float:
    """The area in m² of the bars that are spread along the faces."""
    if steel.reinforcement_cm2_m:
        return M2_PER_CM2 * steel.reinforcement_cm2_m * midline
    if steel.bar_count and steel.bar_diameter_mm:
        return steel.bar_count * bar_area(steel.bar_diameter_mm)
    return M2_PER_MM2 * (steel.area_mm2 or 0.0)


def _filled_tube(file: SectionFile) -> FilledTube:
    given, strengths = dict(file.shape), _strengths(file)
    tube = FilledTube(
        is_round=given["diameter_m"] is not None,
        width=given["diameter_m"] or given["width_m"],
        depth=given["diameter_m"] or given["depth_m"],
        wall=given["wall_m"],
        buckling_length=given["buckling_length_m"],
        fy=given["fy_MPa"],
        E=strengths.Es,
        fc=strengths.fck,
        Ec=concrete_modulus(strengths),
        bar_area=_spread_area(file.reinforcement, midline=0.0),
        bar_fy=strengths.fyk if file.reinforcement.amounts else 0.0,
    )
    if tube.wall_ratio > tube.max_wall_ratio:
        ratio, factor = ("D/t", 2.8) if tube.is_round else ("b/t", 1.7)
        raise ValueError(
            f"{ratio} is {tube.wall_ratio:.1f}, over {factor}·√(E/Fy) = {tube.max_wall_ratio:.1f}: "
            "the wall would buckle before it yields; thicken it"
        )
    return tube
