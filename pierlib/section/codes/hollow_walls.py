"""The slenderness of a hollow section's walls, and what AASHTO LRFD 1994 takes off the resistance for it."""

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.section.edge_loops import directions_of, rings_of
from pierlib.section.geometry import Geometry

MAX_SLENDER_WALL = 35.0
_STRAIGHT = np.cos(np.radians(5))  # edges that differ in direction by less than 5° can be one wall
_STATIONS = (0.25, 0.5, 0.75)  # where along an edge the wall's thickness is taken


def wall_factor(slenderness: float) -> float:
    """φw: 1 up to λw = 15, falling to 0.75 at 25, and 0.75 up to 35. A ValueError beyond that."""
    if slenderness > MAX_SLENDER_WALL:
        raise ValueError(
            f"a wall's clear width is {slenderness:.1f} times its thickness, and AASHTO LRFD 1994 gives no resistance "
            f"over {MAX_SLENDER_WALL:g}; thicken the wall or add a web"
        )
    return float(np.interp(slenderness, (15, 25), (1.0, 0.75)))


@cached_on_object
def wall_slenderness(geometry: Geometry) -> float:
    """λw: the largest clear width of a wall over its thickness; 0 for a solid section.

    A wall is a straight face of a void. A fillet or a bend ends it, and a low rib does not.
    """
    voids = rings_of(geometry.edges)[1:]
    return round(max((_slenderest_wall(void, geometry.edges) for void in voids), default=0.0), 6)


def _slenderest_wall(void: np.ndarray, edges: np.ndarray) -> float:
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
    """From a point on one face, square through the concrete to the next."""
    sideways = np.array([inward[1], -inward[0]])
    starts, ends = edges[:, :2] - point, edges[:, 2:] - point
    start_side, end_side = starts @ sideways, ends @ sideways
    is_crossed = (start_side > 0) != (end_side > 0)
    share = start_side[is_crossed] / (start_side - end_side)[is_crossed]
    distances = (starts @ inward)[is_crossed] + share * ((ends - starts) @ inward)[is_crossed]
    return float(distances[distances > 1e-7].min())
