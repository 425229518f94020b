"""The safety map, used as a correction that turns the closed form's curves into those of the general method."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from pierlib.errors import InputError
from pierlib.lookup.grid import AXES, Grid, scales
from pierlib.pier.safety_criterion import CORRECTED
from pierlib.status import OK


class Corrections(NamedTuple):
    """The safety map's corrections at its nodes, and the position on the map of each cell of the curves' grid."""

    at_nodes: np.ndarray  # over (node, entry); the entries run over (factor on u_ULS or term on h, scenario, Pw)
    strides: np.ndarray  # on each axis, the number of rows from one node to the next
    positions: np.ndarray  # over (axis, place), in nodes of the map: 1.5 is half way from the second to the third


NO_CORRECTIONS = Corrections(np.zeros((0, 0), np.float32), np.zeros(len(AXES), np.int64), np.zeros((len(AXES), 0)))


def row_strides(sizes: Sequence[int]) -> np.ndarray:
    """Return the step in a node's index from one node to the next along each axis, for nodes numbered in C order."""
    return np.array([np.prod(sizes[axis + 1 :]) for axis in range(len(sizes))], np.int64)


def _interpolation(nodes: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Return the matrix, over (node, at), that interpolates linearly from `nodes` to the positions `at`.

    A position beyond an end of the nodes takes the value at that end.
    """
    return np.array([np.interp(at, nodes, unit) for unit in np.eye(len(nodes))], np.float32)


class SafetyMap:
    """The difference between the general method and the closed form, at the nodes where a study has both.

    The map is far coarser than the curves. But the difference is smooth, so the difference is what is interpolated.
    It is a factor on u_ULS. For h it is an added term, because h passes through zero.
    A cell of the curves' grid takes the correction at its centre.
    """

    def __init__(self, general: xr.Dataset, curves: xr.Dataset, Pw: np.ndarray) -> None:
        shared = {axis: np.intersect1d(general[axis], curves[axis]) for axis in (*AXES, "Pw")}
        if not all(map(len, shared.values())):
            raise InputError("the safety map and the curves come from different studies: run the study again")
        names = ["u_uls_L", "H_max_N", "status"]
        general, closed = (
            store[names].sel(shared | {"scenario": list(CORRECTED)}).compute().transpose(*AXES, "scenario", "Pw")
            for store in (general, curves)
        )
        self.grid = Grid(general)
        u, h, status = (general[name].values for name in names)
        closed_u, closed_h, closed_status = (closed[name].values for name in names)
        _, moment_scale = scales(self.grid.nodes[0][:, None, None, None], self.grid.nodes[3])
        is_compared = closed_status == OK  # elsewhere the curves count as unsafe already
        factor = np.where(is_compared, np.where(status == OK, u, 0) / closed_u, 1)
        term = np.where(is_compared, np.where(status == OK, h, 0) - closed_h, 0) * moment_scale[..., None, None]
        corrections = np.stack([factor, term], axis=-3).astype(np.float32)
        if not np.array_equal(shared["Pw"], Pw):
            corrections = corrections @ _interpolation(shared["Pw"], Pw)
        self.at_nodes = np.ascontiguousarray(corrections)  # over (the axes, factor or term, design scenario, Pw)

    def corrections(self, straight: Sequence[np.ndarray]) -> Corrections:
        """Return the corrections, laid out for the compiled search in the cells of the curves' grid.

        `straight` holds the nodes of that grid along each axis, in straightened coordinates.
        """
        positions = np.zeros((len(AXES), 2 * max(map(len, straight))))
        for row, nodes, map_nodes in zip(positions, straight, self.grid.straight, strict=True):
            centres = np.interp(np.arange(len(row)) / 2, np.arange(len(nodes)), nodes)
            row[:] = np.interp(centres, map_nodes, np.arange(len(map_nodes)))
        sizes = self.at_nodes.shape[: len(AXES)]
        return Corrections(self.at_nodes.reshape(np.prod(sizes), -1), row_strides(sizes), positions)
