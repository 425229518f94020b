"""Compresses arrays into text for the page. scripts/unpacking.js restores them."""

import base64
import zlib
from typing import Any

import numpy as np

_LARGEST_CODE = 2**15 - 1


def deflated(codes: np.ndarray) -> str:
    """Return an array's bytes as a raw deflate stream, in Base64.

    Only runs of equal bytes are compressed, because longer matches are rare and slow to find.
    """
    packer = zlib.compressobj(1, wbits=-zlib.MAX_WBITS, memLevel=9, strategy=zlib.Z_RLE)
    return base64.b64encode(packer.compress(codes.tobytes()) + packer.flush()).decode()


def packed(values: np.ndarray, smooth_axes: tuple[int, ...]) -> dict[str, Any]:
    """Return an array of finite values in compressed form, as the JSON data that scripts/unpacking.js reads.

    Each value is rounded to a whole number of steps. The step is chosen so that the largest value fits in 16 bits.
    Differences are then taken along `smooth_axes`, so that each value compresses to about two bits.
    """
    step = float(np.abs(values).max()) / _LARGEST_CODE or 1e-30
    codes = np.rint(values / step).astype(np.int16)
    for axis in smooth_axes:
        codes = np.diff(codes, axis=axis, prepend=np.int16(0))  # an overflow cancels when the page sums these
    unsigned = ((codes << 1) ^ (codes >> 15)).astype("<u2").ravel()  # 0, -1, 1, -2 become 0, 1, 2, 3
    low_then_high_bytes = unsigned.view(np.uint8).reshape(-1, 2).T
    return {"shape": values.shape, "smoothAxes": smooth_axes, "step": step, "codes": deflated(low_then_high_bytes)}
