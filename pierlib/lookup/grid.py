"""The axes of a stored grid, and the position of points on them. Points are arrays over (axis, point)."""

from collections.abc import Callable

import numpy as np
import xarray as xr

AXES = ("PN", "Pt", "Pb", "xi")
# For each axis, an increasing function of it against which the curves are most nearly straight lines.
# The curves are interpolated in these straightened coordinates.
_STRAIGHTEN: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "PN": np.positive,
    "Pt": lambda Pt: -1 / Pt,
    "Pb": np.log,
    "xi": np.sqrt,
}
_ON_NODE = 1e-6  # relative tolerance, so that single-precision input still falls on the grid's end nodes


def scales(PN: np.ndarray, xi: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the factors that turn u/L into a measure of curvature, and h = H/N into a measure of moment.

    The scaled curves vary far less over the grid than u/L and h do, so they interpolate more accurately.
    """
    return np.sqrt(PN / xi), np.sqrt(PN * xi)


class Grid:
    """The nodes of a stored grid along PN, Pt, Pb and ξ. `straight` holds them in straightened coordinates.

    A point's "place" on an axis is an integer: 2i on node i, and 2i + 1 between node i and the next node.
    """

    def __init__(self, curves: xr.Dataset) -> None:
        self.nodes = [curves[axis].values.astype(float) for axis in AXES]
        self.straight = [_STRAIGHTEN[axis](nodes) for axis, nodes in zip(AXES, self.nodes, strict=True)]

    def outside(self, points: np.ndarray) -> np.ndarray:
        """Return whether each coordinate lies outside the range of its axis, as booleans over (axis, point)."""
        first, last = (np.array([[nodes[end]] for nodes in self.nodes]) for end in (0, -1))
        return (points < first * (1 - _ON_NODE)) | (points > last * (1 + _ON_NODE))

    def places(self, axis: int, values: np.ndarray) -> np.ndarray:
        """Return the place of each value on one axis: 2i on node i, and 2i + 1 between node i and the next node.

        The values must lie within the range of the axis.
        """
        nodes = self.nodes[axis]
        limits = np.column_stack([nodes * (1 - _ON_NODE), nodes * (1 + _ON_NODE)]).ravel()
        return np.clip(np.searchsorted(np.sort(limits), values) - 1, 0, 2 * len(nodes) - 2)

    def shares(self, axis: int, values: np.ndarray, places: np.ndarray) -> np.ndarray:
        """Return how far each value lies from the node at or before it toward the next node, from 0 to 1.

        This is the weight of the next node in linear interpolation. `places` is the result of the method `places`.
        """
        straight = self.straight[axis]
        starts, widths = straight.repeat(2), np.append(np.diff(straight), np.inf).repeat(2)
        return (_STRAIGHTEN[AXES[axis]](values) - starts[places]) / widths[places]
