"""Converts a material's stored design curves to the compact form that the page holds."""

import math
from typing import Any

import numpy as np
import xarray as xr

from pierlib.lookup.grid import AXES, scales
from pierlib.lookup.notes import WIDEST
from pierlib.lookup.safety_map import SafetyMap
from pierlib.pier.safety_criterion import MAX_PW, MIN_PW, SCENARIOS
from pierlib.reports.explorer.packing import deflated, packed
from pierlib.status import OK, UNCONVERGED

_FEWEST_NODES = 4  # an axis with this many nodes or fewer is never thinned


def _widest_step(axis: str, nodes: np.ndarray) -> float:
    """Return the widest step between an axis's nodes, divided by the widest step at which the lookup is accurate."""
    if axis in ("Pt", "Pb"):
        return float(np.diff(np.log(nodes)).max() / np.log(WIDEST[axis]))
    return float(np.diff(nodes).max() / WIDEST[axis])


def _nodes_read(curves: xr.Dataset) -> dict[str, np.ndarray]:
    """Return the nodes that the lookup uses on each axis: all of them, except Pw outside the range of a design."""
    nodes = {axis: curves[axis].values for axis in (*AXES, "Pw")}
    first = max(int(np.searchsorted(nodes["Pw"], MIN_PW, "right")) - 1, 0)
    nodes["Pw"] = nodes["Pw"][first : np.searchsorted(nodes["Pw"], MAX_PW) + 1]
    return nodes


def _thinned(nodes: dict[str, np.ndarray], max_cells: float) -> dict[str, np.ndarray]:
    """Return the nodes of each axis, reduced until the grid has at most `max_cells`, to limit the page's size.

    At each step the finest axis loses every other node, but keeps its ends. An axis with few nodes is left alone.
    """
    nodes = dict(nodes)
    while len(SCENARIOS) * math.prod(map(len, nodes.values())) > max_cells:
        steps = {axis: _widest_step(axis, values) for axis, values in nodes.items() if len(values) > _FEWEST_NODES}
        if not steps:
            break
        finest = min(steps, key=steps.__getitem__)
        nodes[finest] = np.union1d(nodes[finest][::2], nodes[finest][-1])
    return nodes


def _slab(part: xr.Dataset) -> dict[str, Any]:
    """Return the packed curves u_ULS and h at one Pt and Pb, with their status, each over (PN, ξ, scenario, Pw).

    The curves are scaled as the lookup scales them, so that the page interpolates the same values.
    """
    part = part.transpose("PN", "xi", "scenario", "Pw")
    status = np.where(part.status.values < OK, UNCONVERGED, part.status.values).astype(np.uint8)
    slab: dict[str, Any] = {}
    factors = scales(part.PN.values[:, None], part.xi.values)
    for name, variable, factor in zip("uh", ("u_uls_L", "H_max_N"), factors, strict=True):
        scaled = part[variable].values * factor[..., None, None]
        status[~np.isfinite(scaled) & (status == OK)] = UNCONVERGED
        slab[name] = packed(np.where(status == OK, scaled, 0), smooth_axes=(0, 1, 3))
    return slab | {"status": deflated(status)}


def _safety_map(safety: xr.Dataset, curves: xr.Dataset, Pw: np.ndarray) -> dict[str, Any]:
    """Return the packed safety map: the factor on u_ULS and the term on h that give the general method's curves.

    Each is over (PN, Pt, Pb, ξ, design scenario, Pw).
    """
    safety_map = SafetyMap(safety, curves, Pw)
    factor, term = np.moveaxis(np.nan_to_num(safety_map.at_nodes, posinf=0, neginf=0), 4, 0)
    return {
        "nodes": [nodes.tolist() for nodes in safety_map.grid.nodes],
        "factor": packed(factor, smooth_axes=(2, 5)),
        "term": packed(term, smooth_axes=(2, 5)),
    }


def grids_of(curves: xr.Dataset, safety: xr.Dataset | None, max_cells: float) -> dict[str, Any]:
    """Return a material's curves and safety map as the JSON data that scripts/curves.js reads.

    A grid of more than `max_cells` is thinned. The result names the thinned axes, so that the page can warn of them.
    """
    stored = _nodes_read(curves)
    nodes = _thinned(stored, max_cells)
    thinned = [axis for axis in nodes if len(nodes[axis]) < len(stored[axis])]
    curves = curves[["u_uls_L", "H_max_N", "status"]]
    if curves.status.size <= max_cells:
        curves.load()
    Pw = nodes["Pw"].repeat(2) if len(nodes["Pw"]) == 1 else nodes["Pw"]  # a curve needs an interval
    kept = {"PN": nodes["PN"], "xi": nodes["xi"], "Pw": Pw, "scenario": list(SCENARIOS)}
    return {
        "nodes": [nodes[axis].tolist() for axis in AXES],
        "Pw": Pw.tolist(),
        "thinned": thinned,
        "slabs": [[_slab(curves.sel(Pt=Pt, Pb=Pb).compute().sel(kept)) for Pb in nodes["Pb"]] for Pt in nodes["Pt"]],
        "safety": None if safety is None else _safety_map(safety, curves, Pw),
    }
