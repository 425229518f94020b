"""The columns that give a pier's section, and the section that they make at any height."""

from operator import attrgetter
from typing import Any, Literal

from pydantic import Field

from pierlib.caching import cached
from pierlib.pier.columns.group import Conflicts, Group, Row
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import BAR_AXIS_RATIO, SOLID_BAR_AXIS, Box, Circle, Rectangle, Shape, Tube

_SIZE = Field(default=None, ge=0.2, le=50)
_WALL = Field(default=None, ge=0.08, le=5)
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


class ShapeColumns(Group):
    shape: Literal["box", "rectangle", "tube", "circle", "polygon"] = "box"
    width_m: float | None = _SIZE
    depth_m: float | None = _SIZE
    wall_m: float | None = _WALL
    diameter_m: float | None = _SIZE
    section: Polygon | None = None
    top_width_m: float | None = _SIZE
    top_depth_m: float | None = _SIZE
    top_wall_m: float | None = _WALL
    top_diameter_m: float | None = _SIZE
    top_scale: float | None = Field(default=None, ge=0.2, le=2)

    @property
    def is_tapered(self) -> bool:
        if self.section is not None:
            return self.top_scale not in (None, 1.0)
        return any(_TOP_SIZES(self)) and _sizes_at(self, 0.0) != _sizes_at(self, 1.0)


def _sizes_at(columns: ShapeColumns, level: float) -> tuple[float, ...]:
    if not (level and any(_TOP_SIZES(columns))):
        return tuple([getattr(columns, name) for name in _DIMENSIONS[columns.shape]])
    sizes = []
    for name in _DIMENSIONS[columns.shape]:
        base = getattr(columns, name)
        top = getattr(columns, _AT_TOP[name]) or base
        sizes.append(base + level * (top - base))
    return tuple(sizes)


def shape_at(columns: ShapeColumns, level: float, bar_axis: float | None, outer_share: float) -> Shape:
    if columns.section is None:
        return _standard_shape(columns.shape, _sizes_at(columns, level), bar_axis, outer_share)
    return columns.section.scaled(1 + level * ((columns.top_scale or 1) - 1))


@cached
def _standard_shape(kind: str, sizes: tuple[float, ...], bar_axis: float | None, outer_share: float) -> Shape:
    if "wall_m" in _DIMENSIONS[kind]:
        wall = sizes[-1]
        return _SHAPES[kind](*sizes, bar_axis or BAR_AXIS_RATIO * wall, outer_share)
    return _SHAPES[kind](*sizes, bar_axis or SOLID_BAR_AXIS)


def conflicts(row: Row) -> Conflicts:
    given, kind = row.given, row.given.get("shape")
    if kind is None:
        return
    needed = _DIMENSIONS[kind]
    yield from ((column, f"a {kind} pier needs it") for column in needed if row.is_blank(column))
    for base, top in _AT_TOP.items():
        spare = [column for column in (base, top) if column in given and base not in needed]
        yield from ((column, f"a {kind} pier has none; is the shape right?") for column in spare)
    if kind == "polygon":
        if "bar_axis_m" in given:
            yield "bar_axis_m", "a polygon places its bars in its section"
        return
    yield from _size_conflicts(given, "")
    if any(top in given for top in _AT_TOP.values()):
        yield from _size_conflicts(given, "top_")


def _size_conflicts(given: dict[str, Any], prefix: str) -> Conflicts:
    """At the base, or with the prefix `top_` at the top."""
    sizes: dict[str, Any] = {name: given.get(prefix + name, given.get(name)) for name in _DIMENSIONS[given["shape"]]}
    if None in sizes.values():
        return
    wall = sizes.pop("wall_m", None)
    where = " at the top" if prefix else ""
    least = min(sizes, key=sizes.__getitem__)
    half = f"half the {least.removesuffix('_m')}{where} ({sizes[least]:g} m) or more"
    if wall and wall >= sizes[least] / 2:
        yield f"{prefix}wall_m" if f"{prefix}wall_m" in given else "wall_m", f"a wall of {wall:g} m is {half}"
    elif wall and given.get("bar_axis_m", 0) > wall / 2:
        yield "bar_axis_m", f"it is over half the wall{where} ({wall:g} m)"
    elif not wall and given.get("bar_axis_m", SOLID_BAR_AXIS) >= sizes[least] / 2:
        yield "bar_axis_m", f"it is {half}"
