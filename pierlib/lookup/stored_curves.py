"""The design curves of a store, interpolated between the nodes of their grid."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from pierlib.lookup.grid import AXES, Grid, scales
from pierlib.lookup.lower_bound import Samples, empty_cell
from pierlib.lookup.required_steel import Points, empty_search, search_points
from pierlib.lookup.safety_map import NO_CORRECTIONS, SafetyMap, row_strides
from pierlib.pier.safety_criterion import MAX_PW, MIN_PW, RESISTANCE_FACTOR, SCENARIOS
from pierlib.status import OK, UNCONVERGED
from pierlib.study.settings import Settings

_IN_MEMORY = 30_000_000  # the most cells that are loaded; from a larger store, each call reads only what it needs


class RequiredPw(NamedTuple):
    """The required Pw at each point, and what governs it. A Pw is infinite if the largest on the grid is unsafe."""

    Pw: np.ndarray
    Pw_published: np.ndarray
    Pw_general: np.ndarray  # NaN where the safety map does not cover the point
    cause: np.ndarray
    scenario: np.ndarray  # an index into SCENARIOS


class StoredCurves:
    """One material's design curves, with their safety map if the study has one.

    The attribute `Pw` holds those stored nodes of Pw that the search needs: the ones that span MIN_PW to MAX_PW.
    """

    def __init__(self, curves: xr.Dataset, safety: xr.Dataset | None, settings: Settings) -> None:
        self.grid, self.settings = Grid(curves), settings
        Pw = curves["Pw"].values.astype(float)
        first = max(int(np.searchsorted(Pw, MIN_PW, "right")) - 1, 0)
        self._kept = slice(first, int(np.searchsorted(Pw, MAX_PW)) + 1)
        self.Pw = Pw[self._kept].repeat(2 if len(Pw[self._kept]) == 1 else 1)  # there must be an interval
        self._curves = curves[["status", "u_uls_L", "H_max_N"]]
        self.is_loaded = curves["status"].size <= _IN_MEMORY
        if self.is_loaded:
            self._curves.load()
        self.safety = None if safety is None else SafetyMap(safety, self._curves, self.Pw)

    def _samples(self, box: list[slice]) -> Samples:
        """Return the scaled curves at a block of nodes, laid out in rows for the compiled search.

        `box` gives the block's range of nodes on each axis. A value whose status is not OK becomes NaN.
        """
        part = self._curves.isel(dict(zip(AXES, box, strict=True)) | {"Pw": self._kept})
        part = part.compute().transpose("scenario", *AXES, "Pw")
        sizes = [part.sizes[axis] for axis in AXES]
        stored_order = list(part["scenario"].values)
        node_count, entries = int(np.prod(sizes)), (2, len(SCENARIOS), len(self.Pw) + 2)
        rows = np.full((node_count + 1, *entries), np.nan, np.float32)
        values = rows[:-1].reshape(*sizes, *entries)[..., 1:-1]
        status = np.empty((*sizes, len(SCENARIOS), len(self.Pw)), np.uint8)
        factors = scales(self.grid.nodes[0][box[0], None, None, None, None], self.grid.nodes[3][box[3], None])
        for scenario, name in enumerate(SCENARIOS):
            stored = stored_order.index(name)
            status[..., scenario, :] = part["status"].values[stored]
            is_ok = status[..., scenario, :] == OK
            for criterion, (variable, factor) in enumerate(zip(("u_uls_L", "H_max_N"), factors, strict=True)):
                curve, scaled = part[variable].values[stored], values[..., criterion, scenario, :]
                np.multiply(curve, factor.astype(np.float32), out=scaled, where=is_ok)
        status[status < OK] = UNCONVERGED

        widths = np.ones((len(AXES), max(sizes) + 1), np.float32)
        for row, nodes, span, size in zip(widths, self.grid.straight, box, sizes, strict=True):
            row[1:size] = np.maximum(np.diff(nodes[span]), 1e-9)
        Pw_widths = np.concatenate([[1], np.maximum(np.diff(self.Pw), 1e-9), [1, 1]]).astype(np.float32)
        return Samples(
            rows.reshape(node_count + 1, -1),
            status.reshape(node_count, len(SCENARIOS), -1),
            np.array(sizes, np.int64),
            row_strides(sizes),
            widths,
            np.tile(Pw_widths, 2 * len(SCENARIOS)),
        )

    def _points(self, inputs: np.ndarray, places: np.ndarray, origin: list[int]) -> Points:
        """Return each point's position in the grid and its scaled demands, laid out for the compiled search.

        The demands are γRd·γO·ua, γRd·γO·ub and the friction. `origin` is the samples' first node on each axis.
        """
        PN, _, _, xi, ua, ub = inputs
        count, (u_scale, h_scale) = len(PN), scales(PN, xi)
        points = Points(
            np.empty((count, len(AXES)), np.int32),
            np.empty((count, len(AXES)), np.float32),
            np.empty((count, 3), np.float32),
            np.zeros(count, bool),
        )
        if self.safety:
            points.is_mapped[:] = ~self.safety.grid.outside(inputs[: len(AXES)]).any(axis=0)
        for axis in range(len(AXES)):
            points.places[:, axis] = places[axis] - 2 * origin[axis]
            points.shares[:, axis] = self.grid.shares(axis, inputs[axis], places[axis])
        points.demands[:, 0] = RESISTANCE_FACTOR * ua * u_scale
        points.demands[:, 1] = RESISTANCE_FACTOR * ub * u_scale
        points.demands[:, 2] = self.settings.assumptions.friction * h_scale
        return points

    def read(self, inputs: np.ndarray) -> RequiredPw:
        """Return the required Pw at points inside the grid. `inputs` has the rows PN, Pt, Pb, xi, ua and ub."""
        count = inputs.shape[1]
        Pw, codes = np.empty((count, 3)), np.empty((count, 2), np.uint8)
        if count:
            places = np.array([self.grid.places(axis, inputs[axis]) for axis in range(len(AXES))])
            # The bound in a cell needs one more node on each side.
            box = [slice(max(int(at.min()) // 2 - 1, 0), (int(at.max()) + 1) // 2 + 2) for at in places]
            points = self._points(inputs, places, [span.start for span in box])
            cells = np.ravel_multi_index(tuple(places), [2 * len(nodes) for nodes in self.grid.nodes])
            by_cell = np.sort(cells * count + np.arange(count)) % count  # the same as argsort, but much faster
            points = Points(*(column.take(by_cell, axis=0) for column in points))

            samples, search = self._samples(box), empty_search(self.Pw)
            straight = [nodes[span] for nodes, span in zip(self.grid.straight, box, strict=True)]
            corrections = self.safety.corrections(straight) if self.safety else NO_CORRECTIONS
            search_points(
                samples,
                corrections,
                points,
                empty_cell(samples.rows.shape[1]),
                search,
                search.correction.ravel(),
                Pw,
                codes,
            )
            original_order = np.empty_like(by_cell)
            original_order[by_cell] = np.arange(count)
            Pw, codes = Pw.take(original_order, axis=0), codes.take(original_order, axis=0)
        return RequiredPw(*Pw.T, *codes.T)
