"""The faces of a polygon, from corners as a drawing program exports them, and the lines of bars along those faces.

Lengths are in m. A face is an array of (x, y) corners with the concrete on its left: anticlockwise for the outline,
clockwise for a void. What cannot be a section raises a ValueError that says why.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from pierlib.section.geometry import loop

Corners = Sequence[tuple[float, float]]

_SIZES = (0.1, 50.0)  # outside these, a unit was mistaken
_NEAR = 1e-6  # points closer than this coincide
_HAIRLINE = 2e-4  # a gap, a spike or an edge under this is a drawing's round-off
_STRAY_AREA = 1e-4  # the share of a ring's area that may lie in stray loops, as where its end overshoots its start
_MAX_UNREINFORCED = 0.25  # the share of the outline that may lie in ribs too thin for bars
_SHARP: dict[str, Any] = {"join_style": "mitre", "mitre_limit": 50.0}


def faces_of(outline: Corners, voids: Sequence[Corners]) -> list[np.ndarray]:
    """The outline, then the voids. An outline that runs in along a slit and round a void gives that void too."""
    size = np.ptp(outline, axis=0).max()
    if not _SIZES[0] <= size <= _SIZES[1]:
        raise ValueError(
            f"the outline is {size:g} m across, outside {_SIZES[0]:g} to {_SIZES[1]:g} m; is the unit right?"
        )
    origin = np.array(outline[0])  # site coordinates would swamp the tolerances
    whole = _region(np.array(outline) - origin, "the outline")
    holes = [_region(np.array(void) - origin, f"void {number}") for number, void in enumerate(voids, 1)]
    if faults := list(_void_faults(whole, holes)):
        raise ValueError("; ".join(faults))
    void_rings = [*whole.interiors, *(hole.exterior for hole in holes)]
    faces = [
        _corners(whole.exterior, anticlockwise=True),
        *(_corners(ring, anticlockwise=False) for ring in void_rings),
    ]
    return [face + origin for face in faces]


def bar_lines(faces: Sequence[np.ndarray], bar_axis: float) -> np.ndarray:
    """The lines (x0, y0, x1, y1) at `bar_axis` from every face. They pass behind a rib too thin to hold them."""
    origin = faces[0][0]
    outline, *voids = (shapely.Polygon(face - origin) for face in faces)
    # A hair further and back again, so that a rib of just twice the bars' axis gets no bars of its own.
    core = outline.buffer(-bar_axis - _HAIRLINE, **_SHARP).buffer(_HAIRLINE, **_SHARP)
    covered = core.buffer(bar_axis, **_SHARP)
    if covered.area < (1 - _MAX_UNREINFORCED) * outline.area:
        raise ValueError(
            f"bars at bar_axis_m = {bar_axis:g} from each face would lie outside the concrete: "
            f"over {_MAX_UNREINFORCED:.0%} of it is too thin for them"
        )
    rings = [_corners(part.exterior, anticlockwise=True) for part in shapely.get_parts(core)]
    rings += [_corners(void.buffer(bar_axis, **_SHARP).exterior, anticlockwise=False) for void in voids]
    concrete = _concrete(faces, origin)
    if not all(concrete.contains(shapely.LinearRing(ring)) for ring in rings):
        raise ValueError(f"bars at bar_axis_m = {bar_axis:g} from each face would lie outside the concrete")
    return np.concatenate([loop(ring + origin) for ring in rings])


def holds(faces: Sequence[np.ndarray], points: np.ndarray) -> np.ndarray:
    """Whether each (x, y) point lies in the concrete, clear of its faces."""
    origin = faces[0][0]
    return shapely.contains_xy(_concrete(faces, origin), *(points - origin).T)


def _concrete(faces: Sequence[np.ndarray], origin: np.ndarray) -> shapely.Geometry:
    outline, *voids = (face - origin for face in faces)
    return shapely.Polygon(outline, voids).buffer(-_NEAR, **_SHARP)


def _region(corners: np.ndarray, name: str) -> shapely.Polygon:
    """What a ring encloses, without repeated corners, spikes and slits of no width, or an overshoot where it closes."""
    distinct = _without_repeats(corners)
    if len(distinct) < 3:
        raise ValueError(f"{name} encloses no area")
    drawn = shapely.Polygon(distinct)
    pieces = shapely.get_parts(shapely.get_parts(shapely.make_valid(drawn)))
    region = max(pieces, key=lambda piece: piece.area)
    if region.area < _NEAR:
        raise ValueError(f"{name} encloses no area")
    # The area as drawn counts a lobe that runs backwards as negative, and one that is run round twice as double.
    enclosed = sum(piece.area for piece in pieces)
    if max(enclosed - region.area, abs(drawn.area - region.area)) > _STRAY_AREA * region.area:
        raise ValueError(f"{name} crosses itself{_first_crossing(corners)}")
    return _without_hairlines(region)


def _without_repeats(corners: np.ndarray) -> np.ndarray:
    kept = [corners[0]]
    for corner in corners[1:]:
        if np.hypot(*(corner - kept[-1])) > _HAIRLINE:
            kept.append(corner)
    while len(kept) > 1 and np.hypot(*(kept[-1] - kept[0])) <= _HAIRLINE:
        kept.pop()
    return np.array(kept)


def _without_hairlines(region: shapely.Polygon) -> shapely.Polygon:
    """Grown, shrunk and grown back, a region loses its slits and spikes. One that has none keeps its own corners."""
    tidy = region.buffer(_HAIRLINE, **_SHARP).buffer(-2 * _HAIRLINE, **_SHARP).buffer(_HAIRLINE, **_SHARP)
    had_hairlines = region.length - tidy.length > 20 * _HAIRLINE
    return tidy if had_hairlines and isinstance(tidy, shapely.Polygon) and not tidy.is_empty else region


def _first_crossing(corners: np.ndarray) -> str:
    """Words that name two edges which cross, by the corners as they were given."""
    edges = shapely.linestrings(loop(corners).reshape(-1, 2, 2))
    pairs = shapely.STRtree(edges).query(edges, predicate="crosses").T.tolist()
    if not pairs:
        return ", or touches itself"
    first, second = (f"from corner {i + 1} to {(i + 1) % len(corners) + 1}" for i in min(pairs))
    return f": the edge {first} meets the edge {second}"


def _void_faults(whole: shapely.Polygon, voids: Sequence[shapely.Polygon]) -> Iterator[str]:
    for number, void in enumerate(voids, 1):
        if not whole.contains(void) or whole.boundary.distance(void) < _NEAR:
            yield f"void {number} is not wholly inside the outline"
        if void.interiors:
            yield f"void {number} has an island of concrete in it"
    for (i, one), (j, other) in combinations(enumerate(voids, 1), 2):
        if one.distance(other) < _NEAR:
            yield f"voids {i} and {j} overlap or touch"


def _corners(ring: shapely.LinearRing, anticlockwise: bool) -> np.ndarray:
    """A ring's corners, without those that lie on a straight edge or that trace a curve more finely than 0.01 mm."""
    plain = shapely.Polygon(ring).simplify(10 * _NEAR).exterior
    corners = shapely.get_coordinates(plain)[:-1]
    return corners if plain.is_ccw == anticlockwise else corners[::-1]
