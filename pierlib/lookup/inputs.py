"""Checks the numbers that a user gives for the dimensionless points of a lookup."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pierlib.errors import InputError
from pierlib.lookup.grid import AXES

INPUTS = (*AXES, "ua", "ub")
_MAX_DISPLACEMENT = 1.0  # as a fraction of the pier's height


def _faults(name: str, values: np.ndarray) -> Iterator[str]:
    """Yield an error message for the first rule that the values of one input break, if they break any."""
    rules = [(~np.isfinite(values), "it must be a finite number")]
    if name in AXES:
        rules.append((values <= 0, "it must be over 0"))
    else:
        rules.append((values < 0, "give the displacement's size, without a sign"))
        rules.append((values > _MAX_DISPLACEMENT, "it is a fraction of the pier's height, such as 0.008 for 0.8 %"))
    for is_bad, cause in rules:
        if is_bad.any():
            at = np.argwhere(is_bad)[0]
            yield f"{name}{at.tolist() if values.ndim else ''} is {values[tuple(at)]:g}: {cause}"
            return


def checked_inputs(*given: Any) -> tuple[np.ndarray, tuple[int, ...]]:
    """Return the values of INPUTS as one array over (input, point), and the shape that they broadcast to.

    Raise an InputError that names each input that is not numeric or has an impossible value.
    """
    arrays, faults = [], list[str]()
    for name, value in zip(INPUTS, given, strict=True):
        try:
            array = np.ma.asarray(value) if np.ma.isMaskedArray(value) else np.asarray(value)
            is_numeric = array.dtype.kind in "iufO"
            arrays.append(np.ma.filled(array.astype(float), np.nan))
        except (TypeError, ValueError):
            is_numeric = False
        faults += _faults(name, arrays[-1]) if is_numeric else [f"{name} must be a number, or an array of numbers"]
    if faults:
        raise InputError(faults)
    try:
        arrays = list(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(INPUTS, arrays, strict=True) if array.ndim)
        raise InputError(f"the arrays' shapes do not broadcast: {shapes}") from None
    return np.stack(arrays).reshape(len(INPUTS), -1), arrays[0].shape
