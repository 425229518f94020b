"""A section of any polygonal shape, with voids, bars and tendons. x runs across the deck and y along it."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from pierlib.caching import cached
from pierlib.inputs import Description, Inputs
from pierlib.materials import laws
from pierlib.materials.material import LawSet
from pierlib.section.bars_and_tendons import M2_PER_MM2, Bar, PrestressingSteel, Tendon
from pierlib.section.geometry import Geometry, loop, smeared

MAX_CORNERS, MAX_BARS = 20_000, 2000
MAX_STEEL = 0.2  # as a share of the concrete's area; more steel than this means that a unit was mistaken
_MAX_TENDON_STRESS = 0.85  # as a share of fp0.1k, EN 1992-1-1 5.10.3(2)


def corners_in_plan(corners: Any) -> Any:
    """Return corners that are given as [x, y, z] as [x, y]. Any other value is left for the model to check.

    A drawing program exports each corner with its level z. Corners at different levels are refused.
    """
    if not isinstance(corners, list | tuple) or not all(isinstance(c, list | tuple) and len(c) == 3 for c in corners):
        return corners
    levels = [corner[2] for corner in corners]
    if not all(isinstance(level, int | float) and abs(level - levels[0]) < 1e-3 for level in levels):
        raise ValueError("the corners have a third number, and it is not one level for all; give [x, y] alone")
    return [corner[:2] for corner in corners]


Ring = Annotated[
    tuple[tuple[float, float], ...], Field(min_length=3, max_length=MAX_CORNERS), BeforeValidator(corners_in_plan)
]
# A section file has this key too, but does not require it.
OUTLINE = Description(
    "Outline",
    "The corners of a polygon's outline, as a list of [x, y]. x runs across the deck and y along it, from any origin.",
)


class _Drawing(NamedTuple):
    """A polygon's corners as the user gave them, and the factor by which a taper has scaled them."""

    outline: Ring
    voids: tuple[Ring, ...]
    scale: float = 1.0


class Polygon(Inputs):
    """A section of any outline. Its corners may run either way round, and its origin may lie anywhere.

    Moments are about the concrete's centroid.
    The reinforcement is smeared evenly along every face, or is given as single bars, or both.
    """

    outline_m: Annotated[Ring, OUTLINE]
    voids_m: Annotated[
        tuple[Ring, ...],
        Description("Voids", "The voids of a polygon. Each void is a list of corners [x, y]."),
    ] = Field(default=(), max_length=50)
    bar_axis_m: Annotated[
        float | None,
        Description(
            "Face to smeared bars",
            "The distance from each face to the centres of the bars that are spread evenly along all faces.",
        ),
    ] = Field(default=None, ge=0.01, le=1)
    area_mm2: Annotated[
        float | None,
        Description(
            "Area of smeared bars",
            "The total area of the bars that are spread along the faces, without the single `bars`. It needs "
            "`bar_axis_m`.",
        ),
    ] = Field(default=None, ge=10)
    bars: Annotated[
        tuple[Bar, ...],
        Description(
            "Bars",
            "A list of single bars, each at its own position. They are in addition to any bars that are spread along "
            "the faces.",
        ),
    ] = Field(default=(), max_length=MAX_BARS)
    tendons: Annotated[
        tuple[Tendon, ...],
        Description("Tendons", "A list of bonded prestressing tendons."),
    ] = Field(default=(), max_length=MAX_BARS)
    prestressing_steel: Annotated[
        PrestressingSteel,
        Description("Prestressing steel", "The properties of the tendons' steel."),
    ] = PrestressingSteel()

    needs_bars: ClassVar[bool] = True  # a pier's design scales its bars, so there must be some
    _scaled_from: _Drawing | None = None

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        """Refuse an outline that is no valid polygon, and reinforcement that is incomplete or badly placed."""
        _faces(self)
        if faults := list(_reinforcement_faults(self)) or list(_placing_faults(self)):
            raise ValueError("; ".join(faults))
        return self

    @property
    def geometry(self) -> Geometry:
        """Return the section's edges, bars and tendons as arrays for the section solvers."""
        return _geometry(self)

    @property
    def faces(self) -> int:
        """Return how many faces share the vertical reinforcement Ω: 2 in a hollow section, and 1 in a solid one."""
        return min(len(_faces(self)), 2)

    @property
    def midline(self) -> float:
        """Return the length in m to which the vertical reinforcement Ω, in cm²/m, refers.

        In a hollow section this is half the length of all faces.
        In a solid section it is the length of the ring of smeared bars, or of the outline if there is no such ring.
        """
        lines = _smeared_lines(self) if self.bar_axis_m and self.faces == 1 else self.geometry.edges
        return float(np.hypot(*(lines[:, 2:] - lines[:, :2]).T).sum() / self.faces)

    @property
    def steel_area(self) -> float | None:
        """Return the area of all bars in m², without the tendons.

        Return None if there are no bars, or only smeared bars whose area is not given.
        """
        area = M2_PER_MM2 * (self.area_mm2 or 0) + sum(bar.area for bar in self.bars)
        return area or None

    def tendon_law(self, law_set: LawSet, gamma_s: float = 1.15) -> laws.Law | None:
        """Return the stress-strain law of the tendons, or None if the section has no tendons."""
        return self.prestressing_steel.law(law_set, gamma_s) if self.tendons else None

    def scaled(self, factor: float) -> "Polygon":
        """Return the section with every length multiplied by a factor, as higher up a tapered pier.

        The bars' distance from the faces is scaled too. The areas of bars and tendons stay as they are.
        """
        return self if factor == 1 else _scaled(self, factor)

    @property
    def _drawing(self) -> _Drawing:
        """Return the corners as the user gave them, with the factor by which this section is scaled from them."""
        return self._scaled_from or _Drawing(self.outline_m, self.voids_m)


class SectionPolygon(Polygon):
    """The polygon of a section file. Unlike a pier's polygon, it may have tendons and no bars."""

    needs_bars: ClassVar[bool] = False


@cached
def _scaled(polygon: Polygon, factor: float) -> Polygon:
    """Return a copy of a polygon with every length multiplied by a factor.

    The copy remembers the original corners, so that all sections of a taper have the same corners in the same order.
    """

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
    """Return the corners of the outline and of each void at the user's scale, cleaned of round-off and checked."""
    from pierlib.section.outline import faces_of  # here and below, so that only a polygon loads shapely

    return faces_of(outline, voids)


@cached
def _drawn_bar_lines(outline: Ring, voids: tuple[Ring, ...], bar_axis: float) -> np.ndarray:
    """Return the line segments along which smeared bars lie, `bar_axis` m inside each face, at the user's scale."""
    from pierlib.section.outline import bar_lines

    return bar_lines(_drawn_faces(outline, voids), bar_axis)


def _faces(polygon: Polygon) -> list[np.ndarray]:
    """Return the corners of the outline and of each void in m, in the order that has the concrete on the left."""
    outline, voids, scale = polygon._drawing
    return [scale * face for face in _drawn_faces(outline, voids)]


def _smeared_lines(polygon: Polygon) -> np.ndarray:
    """Return the line segments along which the smeared bars lie, as rows of x1, y1, x2, y2 in m.

    They are found at the user's scale and then scaled, so that all sections of a taper have the same segments.
    """
    outline, voids, scale = polygon._drawing
    return scale * _drawn_bar_lines(outline, voids, round((polygon.bar_axis_m or 0.0) / scale, 12))


@cached
def _geometry(polygon: Polygon) -> Geometry:
    """Return a polygon's edges, bars and tendons as arrays for the section solvers.

    Each bar holds its share of the total area, so that a design can scale the pattern to any amount.
    Each tendon holds its area in m² and its prestrain, which is negative because compression is positive.
    """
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
    """Yield the cause if a polygon's reinforcement is missing, or is given incompletely."""
    has_bars = polygon.bar_axis_m or polygon.bars
    remedy = "give bar_axis_m for reinforcement smeared along the faces, or bars"
    if polygon.area_mm2 and not polygon.bar_axis_m:
        yield "area_mm2 is the smeared reinforcement, and needs bar_axis_m"
    elif not (has_bars or polygon.tendons):
        yield f"there is no reinforcement: {remedy}"
    elif not has_bars and polygon.needs_bars:
        yield f"a pier needs bars beside its tendons (EN 1992-1-1 9.5.2): {remedy}"
    elif polygon.bar_axis_m and polygon.bars and not polygon.area_mm2:
        yield "smeared reinforcement beside single bars needs its area_mm2"


def _placing_faults(polygon: Polygon) -> Iterator[str]:
    """Yield a cause for each bar or tendon outside the concrete, each overstressed tendon, and too much steel."""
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
