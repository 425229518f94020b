"""The closed rings that a section's edges, or its lines of bars, form."""

import numpy as np


def rings_of(lines: np.ndarray) -> list[np.ndarray]:
    """Return rows that start with (x0, y0, x1, y1) split into closed rings, such as the outline and each void.

    A new ring begins wherever a line does not start at the end of the line before.
    """
    gaps = np.abs(lines[1:, :2] - lines[:-1, 2:4]).max(axis=1, initial=0.0)
    return np.split(lines, np.flatnonzero(gaps > 1e-9) + 1)


def directions_of(lines: np.ndarray) -> np.ndarray:
    """Return the unit vector along each (x0, y0, x1, y1) line."""
    run = lines[:, 2:4] - lines[:, :2]
    return run / np.linalg.norm(run, axis=1, keepdims=True)
