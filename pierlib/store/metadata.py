"""The files of a store other than its variables' chunks, as xarray writes them."""

import warnings
from typing import Any

import dask.array
import numpy as np
import xarray as xr
from zarr.codecs import ZstdCodec
from zarr.storage import MemoryStore

from pierlib.store.chunks import ZSTD_LEVEL, Chunking
from pierlib.store.layout import FORMAT_VERSION, SCENARIOS_OF, VARIABLES, attributes_of, dimensions, fill_value


def metadata_files(chunking: Chunking, attributes: dict[str, Any]) -> dict[str, bytes]:
    """Return the bytes of a store's zarr.json files and of its coordinates, by their paths within the store.

    xarray writes them into memory for an empty dataset, so that plain `xarray.open_zarr` can open the finished store.
    """
    store = chunking.store
    coordinates = {"scenario": np.array(SCENARIOS_OF[store], object)} if SCENARIOS_OF[store] else {}
    coordinates |= {axis: np.array(values, float) for axis, values in chunking.axes.items()}
    variables, encoding = {}, {}
    for name, dtype in VARIABLES[store].items():
        shape = [len(coordinates[axis]) for axis in dimensions(store, name)]
        variables[name] = dimensions(store, name), dask.array.empty(shape, dtype=dtype, chunks=-1), attributes_of(name)
        encoding[name] = {
            "chunks": chunking.block((0, 0, 0)).chunk_shape(name),
            "compressors": [ZstdCodec(level=ZSTD_LEVEL, checksum=True)],
            "fill_value": fill_value(store, name),
        }
    labels = {axis: (axis, values, attributes_of(axis)) for axis, values in coordinates.items()}
    empty = xr.Dataset(variables, labels, attributes | {"format_version": FORMAT_VERSION})
    files: dict[str, Any] = {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata")  # with it, plain open_zarr gives no warning
        empty.to_zarr(
            MemoryStore(files),
            encoding=encoding,
            compute=False,
            zarr_format=3,
            consolidated=True,
            write_empty_chunks=True,
        )
    return {path: buffer.to_bytes() for path, buffer in files.items()}
