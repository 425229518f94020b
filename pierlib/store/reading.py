"""Opening a store. Every reader comes through here, so that a damaged store never gives a number."""

from pathlib import Path

import numpy as np
import xarray as xr
from xarray.backends import ZarrBackendEntrypoint

from pierlib.store.integrity import verified
from pierlib.store.layout import path_of


def open_store(path: Path) -> xr.Dataset:
    """Return a store as a dataset, after testing its checksums. Its arrays are loaded only when they are used."""
    verified(path)
    return xr.open_dataset(path, engine=ZarrBackendEntrypoint, chunks=None, consolidated=True, zarr_format=3)


def open_safety_map(folder: Path, curves: xr.Dataset) -> xr.Dataset | None:
    """Return the safety map in a material's folder, or None if there is none or it was made for other curves."""
    path = path_of(folder, "safety")
    if not path.exists():
        return None
    safety = open_store(path)
    return safety if _belongs_to(safety, curves) else None


def _belongs_to(safety: xr.Dataset, curves: xr.Dataset) -> bool:
    """Return whether a safety map was made for these design curves. It says nothing about the errors of any others."""
    if "cell_key" in curves.attrs or "cell_key" in safety.attrs:
        return bool(safety.attrs.get("curves_key") == curves.attrs["key"])
    # Release 1.0.0 wrote both, and recorded no link between them.
    has_same_ends = all(
        np.array_equal(safety[axis][[0, -1]], curves[axis][[0, -1]]) for axis in ("PN", "Pt", "Pb", "xi")
    )
    has_same_settings = safety.attrs["settings"] == curves.attrs["settings"]
    return has_same_settings and has_same_ends and np.array_equal(safety["Pw"], curves["Pw"])
