"""The reader that turns a section file into the section that it describes. See docs/sections.md."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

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
from pierlib.section.geometry import Geometry, rings_of
from pierlib.section.given import GivenSection, GivenTube, NamedStrength, Request
from pierlib.section.polygon import MAX_STEEL, SectionPolygon
from pierlib.section.resistance import Resistance, WorstLayout, section_laws
from pierlib.section.shapes import Box, Circle, Rectangle, Shape, Tube

_SHAPES: dict[str, Any] = {"box": Box, "rectangle": Rectangle, "tube": Tube, "circle": Circle}
_MIN_STEEL = 1e-4  # of the concrete's area; less reinforcement than this was given in the wrong unit
_ANY_BAR_AXIS = 0.01  # m; a placeholder for a shape with no smeared bars, of which only the faces are used


def read_section(path: str | os.PathLike[str]) -> tuple[SectionFile, GivenSection | GivenTube]:
    """Return a YAML section file's validated keys, and the section or filled tube that they describe.

    An InputError lists the faults, each with its file and key.
    """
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
        return file, GivenTube(_request(file), tube)

    with _refused_at(document):
        shape, steel_area = _shape_and_steel(file)
    if steel_area:
        with _refused_at(document, "reinforcement"):
            _check_amount(steel_area, shape.geometry.area)
    if file.code == "aashto_1994":
        with _refused_at(document, "shape"):
            return file, _by_aashto(file, shape, steel_area)
    with _refused_at(document):
        return file, _by_en1992(file, shape, steel_area)


@contextmanager
def _refused_at(document: Document, *keys: str) -> Iterator[None]:
    """Turn a ValueError within the `with` block into an InputError that names the file and the place at `keys`."""
    try:
        yield
    except ValidationError as error:
        raise InputError(placed(document, keys, cause) for _, cause in causes(error)) from None
    except (ValueError, InputError) as error:
        raise InputError(placed(document, keys, str(error))) from None


def _check_amount(steel_area: float, concrete_area: float) -> None:
    """Raise a ValueError if the reinforcement is an implausible share of the concrete's area, as with a wrong unit."""
    share = steel_area / concrete_area
    if not _MIN_STEEL <= share <= MAX_STEEL:
        raise ValueError(f"the reinforcement is {100 * share:.3g}% of the concrete's area; is the unit right?")


def _by_en1992(file: SectionFile, shape: Shape, steel_area: float) -> GivenSection:
    """Return the section to analyse by EN 1992, with `steel_area` m² of bars.

    The resistances use the design stress-strain laws, and the moment-curvature curves use the laws that the file names.
    A user's stress-strain table is its material's law for both.
    """

    def material(law_set: LawSet) -> Material:
        return Material(**dict(file.concrete), **dict(file.steel), laws=law_set)

    design_laws = section_laws(material("design"), shape, "design")
    choices = [Resistance(layout, design_laws, steel_area) for layout in _layouts(file, shape)]
    curves = section_laws(material(file.laws), shape, file.laws)
    return _given_section(file, shape, material("design"), choices, curves)


def _by_aashto(file: SectionFile, shape: Shape, steel_area: float) -> GivenSection:
    """Return the section to analyse by AASHTO LRFD 1994, with `steel_area` m² of bars."""
    strengths = _strengths(file)
    choices = [AashtoResistance.of(layout, strengths, steel_area, file.confinement) for layout in _layouts(file, shape)]
    return _given_section(file, shape, strengths, list(choices), curve_laws(strengths))


def _given_section(
    file: SectionFile, shape: Shape, material: Material | Strengths, choices: list[Resistance], curves: Laws
) -> GivenSection:
    """Return the section to analyse, with everything that the analysis needs from its file.

    `choices` holds the resistance of each layout of the bars. `curves` is the laws for the moment-curvature curves.
    """
    return GivenSection(
        request=_request(file),
        material=material,
        resistance=_worst_of(choices, shape),
        curve_laws=curves,
        curve_law_set=file.laws,
        centroid=shape.geometry.centroid,
        bar_count=file.reinforcement.bar_count,
        tendons=file.tendons,
        prestressing_steel=file.prestressing_steel,
    )


def _request(file: SectionFile) -> Request:
    """Return the file's code, strengths, axial loads and directions. A class or grade left at its default is None."""
    concrete, steel = file.concrete, file.steel
    return Request(
        code=file.code,
        concrete=NamedStrength(concrete.fck, concrete.concrete if "concrete" in concrete.model_fields_set else None),
        steel=NamedStrength(steel.fyk, steel.steel if "steel" in steel.model_fields_set else None),
        axial_loads=file.axial_loads_kN,
        directions_deg=file.directions_deg,
    )


def _strengths(file: SectionFile) -> Strengths:
    """Return the strengths and moduli in the file, in MPa, which are all that AASHTO needs of the materials."""
    return Strengths(
        file.concrete.fck, file.steel.fyk, file.steel.Es_MPa or DEFAULT_STEEL_MODULUS, file.concrete.Ec_MPa
    )


def _layouts(file: SectionFile, shape: Shape) -> list[Geometry]:
    """Return the section once for each possible layout of its bars. Only a `bar_count` can leave more than one."""
    count = file.reinforcement.bar_count
    return bar_layouts(shape.geometry, count) if count else [shape.geometry]


def _worst_of(choices: list[Resistance], shape: Shape) -> Resistance:
    """Return the resistance that is the lowest of `choices`, which are the possible layouts of the shape's bars."""
    first = choices[0]
    return first if len(choices) == 1 else WorstLayout(shape.geometry, first.laws, first.steel_area, tuple(choices))


def _shape_and_steel(file: SectionFile) -> tuple[Shape, float]:
    """Return the file's shape, and the total area of its bars in m².

    Only a polygon can hold single bars or tendons.
    So a standard shape that has any becomes a polygon centred on (0, 0).
    """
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
    """Return the box, rectangle, tube or circle that the file describes, with its bars smeared along its faces."""
    kind, steel = file.shape.kind, file.reinforcement
    sizes = [getattr(file.shape, key) for key in DIMENSIONS[kind]]
    bar_axis = steel.bar_axis_m or _ANY_BAR_AXIS
    return _SHAPES[kind](*sizes, bar_axis, steel.outer_share) if file.shape.wall_m else _SHAPES[kind](*sizes, bar_axis)


def _spread_area(steel: ReinforcementKeys, midline: float) -> float:
    """Return the total area in m² of the bars that are spread along the faces, in whichever way the file gives it.

    `midline` is the length in m that turns a reinforcement per metre into an area.
    """
    if steel.reinforcement_cm2_m:
        return M2_PER_CM2 * steel.reinforcement_cm2_m * midline
    if steel.bar_count and steel.bar_diameter_mm:
        return steel.bar_count * bar_area(steel.bar_diameter_mm)
    return M2_PER_MM2 * (steel.area_mm2 or 0.0)


def _filled_tube(file: SectionFile) -> FilledTube:
    """Return the concrete-filled tube that the file describes, or raise a ValueError if its wall is too slender."""
    shape, strengths = dict(file.shape), _strengths(file)
    tube = FilledTube(
        is_round=shape["diameter_m"] is not None,
        width=shape["diameter_m"] or shape["width_m"],
        depth=shape["diameter_m"] or shape["depth_m"],
        wall=shape["wall_m"],
        buckling_length=shape["buckling_length_m"],
        fy=shape["fy_MPa"],
        E=strengths.Es,
        fc=strengths.fck,
        Ec=concrete_modulus(strengths),
        bar_area=_spread_area(file.reinforcement, midline=0.0),
        bar_fy=strengths.fyk if file.reinforcement.amounts else 0.0,
    )
    tube.check_wall()
    return tube
