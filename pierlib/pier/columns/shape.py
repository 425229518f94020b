"""The columns that give a pier's section, and the section that they make at any height."""

from operator import attrgetter
from typing import Annotated, Any, Literal

from pydantic import Field

from pierlib.caching import cached
from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts, Row
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import BAR_AXIS_RATIO, SOLID_BAR_AXIS, Box, Circle, Rectangle, Shape, Tube

Size = Annotated[float | None, Field(ge=0.2, le=50)]
_Wall = Annotated[float | None, Field(ge=0.08, le=5)]
_SHAPES: dict[str, Any] = {"box": Box, "tube": Tube, "rectangle": Rectangle, "circle": Circle}
_DIMENSIONS = {
    "box": ("width_m", "depth_m", "wall_m"),
    "rectangle": ("width_m", "depth_m"),
    "tube": ("diameter_m", "wall_m"),
    "circle": ("diameter_m",),
    "polygon": ("section",),
}
# The column that gives each dimension at the top.
_AT_TOP = {name: f"top_{name}" for name in ("width_m", "depth_m", "wall_m", "diameter_m")} | {"section": "top_scale"}
_TOP_SIZES = attrgetter(*_AT_TOP.values())


class ShapeColumns(Inputs):
    """The shape of a pier's section, and its sizes at the base and at the top."""

    shape: Annotated[
        Literal["box", "rectangle", "tube", "circle", "polygon"],
        Description(
            "Section",
            "The shape of the section. A box needs a width, a depth and a wall; a rectangle a width and a depth; a "
            "tube a diameter and a wall; a circle a diameter; a polygon a `section`.",
        ),
    ] = "box"
    width_m: Annotated[
        Size,
        Description(
            "Width, across the deck", "The outer size of a box or a rectangle ACROSS the deck, at the base.", symbol="b"
        ),
    ] = None
    depth_m: Annotated[
        Size,
        Description(
            "Depth, along the deck", "The outer size of a box or a rectangle ALONG the deck, at the base.", symbol="c"
        ),
    ] = None
    wall_m: Annotated[
        _Wall,
        Description("Wall", "The thickness of the wall of a box or a tube, at the base.", symbol="t"),
    ] = None
    diameter_m: Annotated[
        Size,
        Description("Diameter", "The outer diameter of a tube or a circle, at the base.", symbol="d"),
    ] = None
    section: Annotated[
        Polygon | None,
        Description(
            "Section", "The outline, voids, bars and tendons of a polygonal pier, at the base. Give it in a YAML file."
        ),
    ] = None
    top_width_m: Annotated[
        Size,
        Description(
            "Width at the top",
            "The width at the top of a tapered pier. It varies linearly with the height.",
            if_not_given="as at the base",
        ),
    ] = None
    top_depth_m: Annotated[
        Size,
        Description(
            "Depth at the top",
            "The depth at the top of a tapered pier. It varies linearly with the height.",
            if_not_given="as at the base",
        ),
    ] = None
    top_wall_m: Annotated[
        _Wall,
        Description(
            "Wall at the top",
            "The wall's thickness at the top of a tapered pier. It varies linearly with the height.",
            if_not_given="as at the base",
        ),
    ] = None
    top_diameter_m: Annotated[
        Size,
        Description(
            "Diameter at the top",
            "The diameter at the top of a tapered pier. It varies linearly with the height.",
            if_not_given="as at the base",
        ),
    ] = None
    top_scale: Annotated[
        float | None,
        Description(
            "Scale of the section at the top",
            "The factor on every length of a polygon at the top of a tapered pier. It varies linearly with the height.",
            if_not_given="no taper",
        ),
    ] = Field(default=None, ge=0.2, le=2)

    @property
    def is_polygon(self) -> bool:
        """Return whether the user has drawn the section as a polygon, in place of one of the standard shapes."""
        return self.section is not None

    @property
    def is_tapered(self) -> bool:
        """Return whether the section at the top differs from the section at the base."""
        if self.section is not None:
            return self.top_scale not in (None, 1.0)
        return any(_TOP_SIZES(self)) and _sizes_at(self, 0.0) != _sizes_at(self, 1.0)


def _sizes_at(columns: ShapeColumns, relative_height: float) -> tuple[float, ...]:
    """Return the dimensions of a standard shape in m, in the order that its class takes them.

    The relative height is 0 at the base and 1 at the top. Each dimension varies linearly between them.
    """
    if not (relative_height and any(_TOP_SIZES(columns))):
        return tuple([getattr(columns, name) for name in _DIMENSIONS[columns.shape]])
    sizes = []
    for name in _DIMENSIONS[columns.shape]:
        base = getattr(columns, name)
        top = getattr(columns, _AT_TOP[name]) or base
        sizes.append(base + relative_height * (top - base))
    return tuple(sizes)


def shape_at(columns: ShapeColumns, relative_height: float, bar_axis: float | None, outer_share: float) -> Shape:
    """Return a pier's section at a relative height, which is 0 at the base and 1 at the top.

    `bar_axis` is the distance in m from a face to its bars' centroid, or None for the default.
    `outer_share` is the share of the reinforcement on a wall's outer face.
    A polygon places its own bars, and uses neither.
    """
    if columns.section is None:
        return _standard_shape(columns.shape, _sizes_at(columns, relative_height), bar_axis, outer_share)
    return columns.section.scaled(1 + relative_height * ((columns.top_scale or 1) - 1))


@cached
def _standard_shape(kind: str, sizes: tuple[float, ...], bar_axis: float | None, outer_share: float) -> Shape:
    """Return a box, tube, rectangle or circle. Equal sizes share one object, so that its geometry is computed once.

    Without `bar_axis`, the bars lie a fixed share of the wall from each face, or a fixed distance in a solid section.
    """
    if "wall_m" in _DIMENSIONS[kind]:
        wall = sizes[-1]
        return _SHAPES[kind](*sizes, bar_axis or BAR_AXIS_RATIO * wall, outer_share)
    return _SHAPES[kind](*sizes, bar_axis or SOLID_BAR_AXIS)


def conflicts(row: Row) -> Conflicts:
    """Yield the column and the cause for each size that the shape lacks, does not have, or cannot hold."""
    given, kind = row.given, row.given.get("shape")
    if kind is None:
        return
    needed = _DIMENSIONS[kind]
    yield from ((column, f"a {kind} pier needs it") for column in needed if row.is_blank(column))
    for base, top in _AT_TOP.items():
        unused = [column for column in (base, top) if column in given and base not in needed]
        yield from ((column, f"a {kind} pier has none; is the shape right?") for column in unused)
    if kind == "polygon":
        if "bar_axis_m" in given:
            yield "bar_axis_m", "a polygon places its bars in its section"
        return
    yield from _size_conflicts(given, "")
    if any(top in given for top in _AT_TOP.values()):
        yield from _size_conflicts(given, "top_")


def _size_conflicts(given: dict[str, Any], prefix: str) -> Conflicts:
    """Yield the column and the cause if the wall fills the section, or the bars lie past the middle of the concrete.

    `prefix` is empty for the section at the base, and `top_` for the section at the top.
    """
    sizes: dict[str, Any] = {name: given.get(prefix + name, given.get(name)) for name in _DIMENSIONS[given["shape"]]}
    if None in sizes.values():
        return
    wall = sizes.pop("wall_m", None)
    where = " at the top" if prefix else ""
    smallest = min(sizes, key=sizes.__getitem__)
    half = f"half the {smallest.removesuffix('_m')}{where} ({sizes[smallest]:g} m) or more"
    if wall and wall >= sizes[smallest] / 2:
        yield f"{prefix}wall_m" if f"{prefix}wall_m" in given else "wall_m", f"a wall of {wall:g} m is {half}"
    elif wall and given.get("bar_axis_m", 0) > wall / 2:
        yield "bar_axis_m", f"it is over half the wall{where} ({wall:g} m)"
    elif not wall and given.get("bar_axis_m", SOLID_BAR_AXIS) >= sizes[smallest] / 2:
        yield "bar_axis_m", f"it is {half}"
