"""Any polygon with voids, bars and tendons. x runs across the deck and y along it, from any origin."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from pierlib.caching import cached
from pierlib.materials import laws
from pierlib.materials.material import LawSet
from pierlib.section.bars_and_tendons import M2_PER_MM2, Bar, Frozen, PrestressingSteel, Tendon
from pierlib.section.geometry import Geometry, loop, smeared

MAX_CORNERS, MAX_BARS = 20_000, 2000
MAX_STEEL = 0.2  # of the concrete's area; beyond it a unit was mistaken
_MAX_TENDON_STRESS = 0.85  # of fp0.1k, EN 1992-1-1 5.10.3(2)


def _in_plan(corners: Any) -> Any:
    """A drawing program gives each corner a level too: [x, y, z] is read as [x, y], if all lie at one level."""
    if not isinstance(corners, list | tuple) or not all(isinstance(c, list | tuple) and len(c) == 3 for c in corners):
        return corners
    levels = [corner[2] for corner in corners]
    if not all(isinstance(level, int | float) and abs(level - levels[0]) < 1e-3 for level in levels):
        raise ValueError("the corners have a third number, and it is not one level for all; give [x, y] alone")
    return [corner[:2] for corner in corners]


Ring = Annotated[
    tuple[tuple[float, float], ...], Field(min_length=3, max_length=MAX_CORNERS), BeforeValidator(_in_plan)
]


class _Drawing(NamedTuple):
    """The corners as they were given, and the factor by which a taper has scaled them since."""

    outline: Ring
    voids: tuple[Ring, ...]
    scale: float = 1.0


class Polygon(Frozen):
    """A section of any outline. Corners may run either way round; moments are about the concrete's centroid.

    Steel is smeared evenly along every face at `bar_axis_m` from it, `area_mm2` in all, or given as `bars`, or both.
    """

    outline_m: Ring
    voids_m: tuple[Ring, ...] = Field((), max_length=50)
    bar_axis_m: float | None = Field(None, ge=0.01, le=1)
    area_mm2: float | None = Field(None, ge=10)
    bars: tuple[Bar, ...] = Field((), max_length=MAX_BARS)
    tendons: tuple[Tendon, ...] = Field((), max_length=MAX_BARS)
    prestressing_steel: PrestressingSteel = PrestressingSteel()

    needs_bars: ClassVar[bool] = True  # a pier's design scales its bars, so there must be some
    _scaled_from: _Drawing | None = None

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        _faces(self)
        if faults := list(_reinforcement_faults(self)) or list(_placing_faults(self)):
            raise ValueError("; ".join(faults))
        return self

    @property
    def geometry(self) -> Geometry:
        return _geometry(self)

    @property
    def faces(self) -> int:
        """How many faces share Ω: 2 for a hollow section, 1 for a solid one."""
        return min(len(_faces(self)), 2)

    @property
    def midline(self) -> float:
        """Half the length of all faces if hollow; if solid, the length of the smeared ring, or else of the outline."""
        lines = _smeared_lines(self) if self.bar_axis_m and self.faces == 1 else self.geometry.edges
        return float(np.hypot(*(lines[:, 2:] - lines[:, :2]).T).sum() / self.faces)

    @property
    def steel_area(self) -> float | None:
        """In m², without tendons; None where there are no bars, or smeared ones that are only a pattern."""
        area = M2_PER_MM2 * (self.area_mm2 or 0) + sum(bar.area for bar in self.bars)
        return area or None

    def tendon_law(self, law_set: LawSet, gamma_s: float = 1.15) -> laws.Law | None:
        return self.prestressing_steel.law(law_set, gamma_s) if self.tendons else None

    def scaled(self, factor: float) -> "Polygon":
        """Every length times a factor, the bars' distance from the faces too. Areas of steel stay as they are."""
        return self if factor == 1 else _scaled(self, factor)

    @property
    def _drawing(self) -> _Drawing:
        return self._scaled_from or _Drawing(self.outline_m, self.voids_m)


class SectionPolygon(Polygon):
    """A polygon that is no pier's, and so may have tendons alone."""

    needs_bars: ClassVar[bool] = False


@cached
def _scaled(polygon: Polygon, factor: float) -> Polygon:
    """It keeps the first drawing, so that every level of a taper has the same corners in the same order."""

    def ring(corners: Ring) -> Ring:
        return tuple((factor * x, factor * y) for x, y in corners)

    def moved(items: tuple[Bar, ...] | tuple[Tendon, ...]) -> tuple[Bar | Tendon, ...]:
        return tuple(item.model_copy(update={"x_m": factor * item.x_m, "y_m": factor * item.y_m}) for item in items)

    scaled = polygon.model_copy(
        update={
            "outline_m": ring(polygon.outline_m),
            "voids_m": tuple(map(ring, polygon.voids_m)),
            "bar_axis_m": polygon.bar_axis_m and factor * polygon.bar_axis_m,
            "bars": moved(polygon.bars),
            "tendons": moved(polygon.tendons),
        }
    )
    scaled._scaled_from = polygon._drawing._replace(scale=factor * polygon._drawing.scale)
    return scaled


@cached
def _drawn_faces(outline: Ring, voids: tuple[Ring, ...]) -> list[np.ndarray]:
    from pierlib.section.outline import faces_of  # here and below, so that only a polygon loads shapely

    return faces_of(outline, voids)


@cached
def _drawn_bar_lines(outline: Ring, voids: tuple[Ring, ...], bar_axis: float) -> np.ndarray:
    from pierlib.section.outline import bar_lines

    return bar_lines(_drawn_faces(outline, voids), bar_axis)


def _faces(polygon: Polygon) -> list[np.ndarray]:
    """The corners of the outline and of each void, with the concrete on their left."""
    outline, voids, scale = polygon._drawing
    return [scale * face for face in _drawn_faces(outline, voids)]


def _smeared_lines(polygon: Polygon) -> np.ndarray:
    outline, voids, scale = polygon._drawing
    return scale * _drawn_bar_lines(outline, voids, round((polygon.bar_axis_m or 0.0) / scale, 12))


@cached
def _geometry(polygon: Polygon) -> Geometry:
    edges = np.concatenate([loop(face) for face in _faces(polygon)])
    bars = np.array([(bar.x_m, bar.y_m, bar.x_m, bar.y_m, bar.area) for bar in polygon.bars]).reshape(-1, 5)
    if polygon.bar_axis_m:
        spread = smeared(_smeared_lines(polygon))
        spread[:, 4] *= M2_PER_MM2 * (polygon.area_mm2 or 1)
        bars = np.concatenate([bars, spread])
    bars[:, 4] /= bars[:, 4].sum()  # areas become shares
    Ep = polygon.prestressing_steel.Ep_MPa
    tendons = [(t.x_m, t.y_m, M2_PER_MM2 * t.area_mm2, -t.stress_MPa / Ep) for t in polygon.tendons]
    return Geometry(edges, bars, tendons)


def _reinforcement_faults(polygon: Polygon) -> Iterator[str]:
    has_bars = polygon.bar_axis_m or polygon.bars
    how = "give bar_axis_m for steel smeared along the faces, or bars"
    if polygon.area_mm2 and not polygon.bar_axis_m:
        yield "area_mm2 is the smeared steel, and needs bar_axis_m"
    elif not (has_bars or polygon.tendons):
        yield f"there is no reinforcement: {how}"
    elif not has_bars and polygon.needs_bars:
        yield f"a pier needs bars beside its tendons (EN 1992-1-1 9.5.2): {how}"
    elif polygon.bar_axis_m and polygon.bars and not polygon.area_mm2:
        yield "smeared steel beside single bars needs its area_mm2"


def _placing_faults(polygon: Polygon) -> Iterator[str]:
    from pierlib.section.outline import holds

    for kind, items in (("bar", polygon.bars), ("tendon", polygon.tendons)):
        points = np.array([(item.x_m, item.y_m) for item in items]).reshape(-1, 2)
        for i in np.flatnonzero(~holds(_faces(polygon), points)):
            yield f"{kind} {i + 1} at ({points[i, 0]:g}, {points[i, 1]:g}) m lies outside the concrete"
    max_stress = _MAX_TENDON_STRESS * polygon.prestressing_steel.proof_stress
    for number, tendon in enumerate(polygon.tendons, 1):
        if tendon.stress_MPa > max_stress:
            yield f"tendon {number} is over 0.85·fp0.1k ({max_stress:.0f} MPa); give its stress after losses"
    steel = (polygon.steel_area or 0) + M2_PER_MM2 * sum(tendon.area_mm2 for tendon in polygon.tendons)
    share = steel / polygon.geometry.area
    if share > MAX_STEEL:
        yield f"the steel is {share:.0%} of the concrete's area; is the unit right?"
