"""The cells of one block: those that earlier runs computed are reused, and the rest are computed."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from pierlib.closed_form.sliding_limit import sliding_limit
from pierlib.study.axes import Axes, merged
from pierlib.study.settings import Settings
from pierlib.sweep.blocks import inner_axes, missing_parts

Arrays = dict[str, np.ndarray]


class Cells(NamedTuple):
    """Arrays by variable, at one Pt and one Pb. Their last dimensions are those of PN, Pw and xi that `axes` has."""

    axes: Axes
    arrays: Arrays


def _index(positions: Sequence[np.ndarray]) -> tuple[Any, ...]:
    """Return the NumPy index that selects these rising positions along an array's last dimensions.

    Slices are used if no positions are skipped, since slices copy far faster.
    """
    if all(indices[-1] - indices[0] + 1 == len(indices) for indices in positions):
        return (..., *(slice(indices[0], indices[-1] + 1) for indices in positions))
    return (..., *np.ix_(*positions))


def gathered(axes: Axes, parts: Sequence[Cells]) -> Arrays:
    """Return the arrays of the grid `axes`, by variable, copied from parts that between them hold every cell."""
    inner = inner_axes(axes)
    shape = [len(axes[axis]) for axis in inner]
    arrays: Arrays = {}
    for part in parts:
        shared = [np.intersect1d(axes[axis], part.axes[axis], True, return_indices=True) for axis in inner]
        values, in_block, in_part = zip(*shared, strict=True)
        if not all(map(len, values)):
            continue
        for name, array in part.arrays.items():
            if name not in arrays:
                arrays[name] = np.zeros((*array.shape[: -len(inner)], *shape), array.dtype)
            arrays[name][_index(in_block)] = array[_index(in_part)]
    if not arrays or not arrays["status"].all():  # no status code is 0, so a 0 is a cell that was not filled
        raise LookupError("some cells of a block are in none of its parts")
    return arrays


def section_loads(settings: Settings, block: Axes) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the PN values of the section tables that a block of design curves is computed from.

    The first tuple is for the permanent load Np, and the second for the design load Nd.
    """
    return block["PN"], merged(settings.assumptions.load_ratio * PN for PN in block["PN"])


def _computed_cells(store: str, settings: Settings, axes: Axes, sections: Sequence[Cells]) -> Cells:
    """Return newly computed cells of a store on the grid `axes`. Only the design curves need the tables `sections`.

    The store's solver is imported by name, so that a worker loads only the solver that it needs.
    """
    solve = import_module(f"pierlib.sweep.{store}").solve
    if store != "curves":
        return Cells(axes, solve(settings, axes))
    tables = [gathered({"PN": loads, "Pw": axes["Pw"]}, sections) for loads in section_loads(settings, axes)]
    return Cells(axes, solve(settings, axes, *tables))


def _sliding_limit(cells: Arrays, Pw: Sequence[float], friction: float) -> Arrays:
    """Return the sliding limit Pw*, its displacement u*/L and its status, over (scenario, PN, xi).

    They are interpolated along the whole Pw axis, so they are never reused from an earlier store.
    """
    u, h, status = (np.moveaxis(cells[name], 2, -1) for name in ("u_uls_L", "H_max_N", "status"))
    Pw_star, u_star, star_status = sliding_limit(np.array(Pw), u, h, status, friction)
    return {"Pw_star": Pw_star, "u_star_L": u_star, "star_status": star_status}


def block_arrays(
    store: str, settings: Settings, block: Axes, known: Sequence[Cells], sections: Sequence[Cells]
) -> tuple[Arrays, int]:
    """Return every variable of a store on one block, and the number of cells that had to be computed.

    The cells in `known` are reused. `sections` holds the section tables that design curves are computed from.
    """
    missing = missing_parts(block, [cells.axes for cells in known])
    computed = [_computed_cells(store, settings, axes, sections) for axes in missing]
    arrays = gathered(block, [*known, *computed])
    if store != "sections":
        arrays |= _sliding_limit(arrays, block["Pw"], settings.assumptions.friction)
    return arrays, sum(cells.arrays["status"].size for cells in computed)
