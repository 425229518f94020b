"""Lets the lookup take numbers, arrays or xarray objects, and return the same kind. Dask arrays stay lazy."""

from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr

from pierlib.errors import InputError
from pierlib.lookup.inputs import INPUTS, checked_inputs
from pierlib.lookup.notes import axis_notes, notes
from pierlib.lookup.point_readings import ReadingArrays, in_words, plain_values, read_points
from pierlib.lookup.readings import Reading, basis_of
from pierlib.lookup.stored_curves import StoredCurves

_DTYPES = [float] * 3 + [object] * 3  # one for each field of ReadingArrays

Reader = Callable[..., tuple[np.ndarray, ...]]  # maps the INPUTS to the ReadingArrays, element by element


def _read_dask_arrays(read: Reader, given: list[Any]) -> ReadingArrays:
    """Return the lookup's results as lazy Dask arrays. `given` holds the values of INPUTS, in that order."""
    from dask.array import apply_gufunc

    signature = ",".join(["()"] * len(INPUTS)) + "->" + ",".join(["()"] * len(_DTYPES))
    return ReadingArrays(*apply_gufunc(read, signature, *given, output_dtypes=_DTYPES, allow_rechunk=True))


def _read_labelled_arrays(read: Reader, given: list[Any]) -> ReadingArrays:
    """Return the lookup's results as xarray DataArrays, which keep the coordinates of the `given` inputs."""
    parts = xr.apply_ufunc(
        read, *given, output_core_dims=[[]] * len(_DTYPES), dask="parallelized", output_dtypes=_DTYPES,
        dask_gufunc_kwargs={"allow_rechunk": True}, keep_attrs=False,
    )  # fmt: skip
    # An input's coordinate may have the name of a result, as Pw has in the stores. It is then renamed.
    taken = {*parts[0].coords, *parts[0].dims}
    renamed = {name: f"{name}_given" for name in ReadingArrays._fields if name in taken}
    return ReadingArrays(*(part.rename(renamed) for part in parts))


def reading_like(curves: StoredCurves, given: list[Any]) -> Reading | xr.Dataset:
    """Return the lookup's results at the `given` values of INPUTS, in the same kind of container as those values.

    Numbers, NumPy arrays and Dask arrays give a Reading. If any value is an xarray DataArray, the result is a Dataset.
    """
    is_lazy = any(getattr(value, "chunks", None) is not None for value in given)
    is_labelled = any(isinstance(value, xr.DataArray) for value in given)
    all_notes = list(axis_notes(curves)) if is_lazy else []  # other notes would force the computation
    basis = basis_of(curves.settings)._asdict()

    def read(*values: Any) -> tuple[np.ndarray, ...]:
        inputs, shape = checked_inputs(*values)
        results = read_points(curves, inputs)
        if not is_lazy:
            all_notes.extend(notes(curves, inputs, results, curves.settings.assumptions.R))
        return tuple(column.reshape(shape) for column in in_words(results))

    if not is_labelled and not is_lazy:
        results = ReadingArrays(*read(*given))
        return Reading(**(results._asdict() if results.Pw.ndim else plain_values(results)), **basis, notes=all_notes)
    try:
        results = (_read_labelled_arrays if is_labelled else _read_dask_arrays)(read, given)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"the arrays do not fit together: {error}") from error
    if not is_labelled:
        return Reading(**results._asdict(), **basis, notes=all_notes)
    basis["factored_load"] = int(basis["factored_load"])  # netCDF has no booleans
    return xr.Dataset(results._asdict(), attrs=basis | {"notes": all_notes})
