"""The faces of a polygon, from corners as a drawing program exports them, and the lines of bars along those faces.

Lengths are in m. A face is an array of (x, y) corners that has the concrete on its left.
So the outline runs anticlockwise and a void runs clockwise.
Corners that cannot be a section raise a ValueError that says why.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from pierlib.section.geometry import loop

Corners = Sequence[tuple[float, float]]

_SIZES = (0.1, 50.0)  # m; an outline smaller or larger than this was given in the wrong unit
_NEAR = 1e-6  # points closer than this coincide
_HAIRLINE = 2e-4  # a gap, a spike or an edge under this is a drawing's round-off
_STRAY_AREA = 1e-4  # the share of a ring's area that may lie in stray loops, as where its end overshoots its start
_MAX_UNREINFORCED = 0.25  # the share of the outline that may lie in ribs too thin for bars
_SHARP: dict[str, Any] = {"join_style": "mitre", "mitre_limit": 50.0}


def faces_of(outline: Corners, voids: Sequence[Corners]) -> list[np.ndarray]:
    """Return the cleaned corners of the outline, anticlockwise, and then those of each void, clockwise.

    A drawing's round-off is removed. An outline that runs in along a slit and round a void gives that void too.
    A ValueError names the fault if the size is implausible, a ring crosses itself or a void is misplaced.
    """
    size = np.ptp(outline, axis=0).max()
    if not _SIZES[0] <= size <= _SIZES[1]:
        raise ValueError(
            f"the outline is {size:g} m across, outside {_SIZES[0]:g} to {_SIZES[1]:g} m; is the unit right?"
        )
    origin = np.array(outline[0])  # site coordinates would swamp the tolerances
    outer = _region(np.array(outline) - origin, "the outline")
    holes = [_region(np.array(void) - origin, f"void {number}") for number, void in enumerate(voids, 1)]
    if faults := list(_void_faults(outer, holes)):
        raise ValueError("; ".join(faults))
    void_rings = [*outer.interiors, *(hole.exterior for hole in holes)]
    faces = [
        _corners(outer.exterior, anticlockwise=True),
        *(_corners(ring, anticlockwise=False) for ring in void_rings),
    ]
    return [face + origin for face in faces]


def bar_lines(faces: Sequence[np.ndarray], bar_axis: float) -> np.ndarray:
    """Return the lines (x0, y0, x1, y1) on which reinforcement is smeared, at `bar_axis` m from every face.

    The lines pass behind a rib that is too thin to hold bars.
    A ValueError is raised if a line would leave the concrete, or if too much of the outline is that thin.
    """
    origin = faces[0][0]
    outline, *voids = (shapely.Polygon(face - origin) for face in faces)
    # Go slightly further in and back again, so that a rib exactly 2·bar_axis thick gets no bars of its own.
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
    """Return whether each (x, y) point lies in the concrete, clear of its faces, as a bar or a tendon must."""
    origin = faces[0][0]
    return shapely.contains_xy(_concrete(faces, origin), *(points - origin).T)


def _concrete(faces: Sequence[np.ndarray], origin: np.ndarray) -> shapely.Geometry:
    """Return the concrete as a shapely shape relative to `origin`, shrunk so that a point on a face lies outside."""
    outline, *voids = (face - origin for face in faces)
    return shapely.Polygon(outline, voids).buffer(-_NEAR, **_SHARP)


def _region(corners: np.ndarray, name: str) -> shapely.Polygon:
    """Return the area that a ring of corners encloses, as a valid polygon without the drawing's round-off.

    Repeated corners, spikes and slits of no width, and a small overshoot where the ring closes are removed.
    A ring that encloses nothing or truly crosses itself raises a ValueError, which calls the ring `name`.
    """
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
    """Return a ring's corners without those that repeat the corner before, or that close the ring on the first one."""
    distinct = [corners[0]]
    for corner in corners[1:]:
        if np.hypot(*(corner - distinct[-1])) > _HAIRLINE:
            distinct.append(corner)
    while len(distinct) > 1 and np.hypot(*(distinct[-1] - distinct[0])) <= _HAIRLINE:
        distinct.pop()
    return np.array(distinct)


def _without_hairlines(region: shapely.Polygon) -> shapely.Polygon:
    """Return a region without slits and spikes so thin that they are a drawing's round-off.

    Growing the region, shrinking it and growing it back removes them.
    If the perimeter is then hardly shorter, there were none, and the region is returned with its exact corners.
    """
    cleaned = region.buffer(_HAIRLINE, **_SHARP).buffer(-2 * _HAIRLINE, **_SHARP).buffer(_HAIRLINE, **_SHARP)
    had_hairlines = region.length - cleaned.length > 20 * _HAIRLINE
    return cleaned if had_hairlines and isinstance(cleaned, shapely.Polygon) and not cleaned.is_empty else region


def _first_crossing(corners: np.ndarray) -> str:
    """Return the end of the message "… crosses itself": it names two edges that cross, by the user's corner numbers."""
    edges = shapely.linestrings(loop(corners).reshape(-1, 2, 2))
    pairs = shapely.STRtree(edges).query(edges, predicate="crosses").T.tolist()
    if not pairs:
        return ", or touches itself"
    first, second = (f"from corner {i + 1} to {(i + 1) % len(corners) + 1}" for i in min(pairs))
    return f": the edge {first} meets the edge {second}"


def _void_faults(outline: shapely.Polygon, voids: Sequence[shapely.Polygon]) -> Iterator[str]:
    """Yield a message for each void that is not inside the outline, holds an island, or meets another void."""
    for number, void in enumerate(voids, 1):
        if not outline.contains(void) or outline.boundary.distance(void) < _NEAR:
            yield f"void {number} is not wholly inside the outline"
        if void.interiors:
            yield f"void {number} has an island of concrete in it"
    for (i, one), (j, other) in combinations(enumerate(voids, 1), 2):
        if one.distance(other) < _NEAR:
            yield f"voids {i} and {j} overlap or touch"


def _corners(ring: shapely.LinearRing, anticlockwise: bool) -> np.ndarray:
    """Return a ring's (x, y) corners in the sense of rotation asked for, without needless corners.

    A corner is needless if it lies on a straight edge, or traces a curve more finely than 0.01 mm.
    """
    simplified = shapely.Polygon(ring).simplify(10 * _NEAR).exterior
    corners = shapely.get_coordinates(simplified)[:-1]
    return corners if simplified.is_ccw == anticlockwise else corners[::-1]
