"""The slenderness of a hollow section's walls, and the factor by which AASHTO LRFD 1994 reduces the resistance."""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.section.geometry import Geometry, directions_of, rings_of

MAX_SLENDER_WALL = 35.0  # the largest λw for which AASHTO gives a resistance
_STRAIGHT = np.cos(np.radians(5))  # edges that differ in direction by less than 5° can be one wall
_STATIONS = (0.25, 0.5, 0.75)  # where along an edge the wall's thickness is taken


def wall_factor(slenderness: float) -> float:
    """Return φw, AASHTO's factor on the resistance of a hollow section whose walls have the slenderness λw.

    φw is 1 up to λw = 15, falls linearly to 0.75 at 25, and stays 0.75 up to 35. A ValueError is raised beyond 35.
    """
    if slenderness > MAX_SLENDER_WALL:
        raise ValueError(
            f"a wall's clear width is {slenderness:.1f} times its thickness, and AASHTO LRFD 1994 gives no resistance "
            f"over {MAX_SLENDER_WALL:g}; thicken the wall or add a web"
        )
    return float(np.interp(slenderness, (15, 25), (1.0, 0.75)))


@cached_on_object
def wall_slenderness(geometry: Geometry) -> float:
    """Return λw, the largest ratio of a wall's clear width to its thickness, or 0 for a solid section.

    AASHTO reduces the resistance of a section with slender walls, which may buckle locally.
    A wall is a straight face of a void. A fillet or a bend ends a wall, and a low rib does not.
    """
    voids = rings_of(geometry.edges)[1:]
    return round(max((_slenderest_wall(void, geometry.edges) for void in voids), default=0.0), 6)


def _slenderest_wall(void: np.ndarray, edges: np.ndarray) -> float:
    """Return the largest ratio of clear width to thickness among the walls round one void.

    `void` holds the edges of that void, and `edges` holds all the edges of the section.
    Edges that are nearly parallel and nearly in line count as one wall, so a low rib does not shorten the clear width.
    """
    starts, ends = void[:, :2], void[:, 2:]
    directions = directions_of(void)
    slenderest = 0.0
    for start, end, along in zip(starts, ends, directions, strict=True):
        inward = np.array([-along[1], along[0]])  # the concrete lies to an edge's left
        thickness = min(_thickness(start + share * (end - start), inward, edges) for share in _STATIONS)
        is_in_line = (directions @ along > _STRAIGHT) & (np.abs((starts + ends - 2 * start) @ inward) < thickness / 2)
        clear_width = np.ptp(np.concatenate([starts[is_in_line], ends[is_in_line]]) @ along)
        slenderest = max(slenderest, float(clear_width / thickness))
    return slenderest


def _thickness(point: np.ndarray, inward: np.ndarray, edges: np.ndarray) -> float:
    """Return the concrete's thickness in m, from a point on one face to the next face along the normal `inward`."""
    sideways = np.array([inward[1], -inward[0]])
    starts, ends = edges[:, :2] - point, edges[:, 2:] - point
    start_side, end_side = starts @ sideways, ends @ sideways
    is_crossed = (start_side > 0) != (end_side > 0)
    share = start_side[is_crossed] / (start_side - end_side)[is_crossed]
    distances = (starts @ inward)[is_crossed] + share * ((ends - starts) @ inward)[is_crossed]
    return float(distances[distances > 1e-7].min())
