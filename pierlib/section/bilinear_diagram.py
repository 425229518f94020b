"""The two-line diagram that stands for a moment-curvature curve in the closed form."""

import numpy as np

from pierlib.compiled import kernel


@kernel
def yield_point(line: np.ndarray, count: int) -> tuple[float, float]:
    """The knee of the two-line diagram with the curve's end point, area and first moment; its moment is at most Mu."""
    curvature, moment = line[count - 1, 0], line[count - 1, 1]
    area = first_moment = 0.0
    for i in range(count - 1):
        k0, k1, m0, m1 = line[i, 0], line[i + 1, 0], line[i, 1], line[i + 1, 1]
        area += (k1 - k0) * (m0 + m1) / 2
        first_moment += (k1 - k0) * (k0 * (2 * m0 + m1) + k1 * (m0 + 2 * m1)) / 6
    d = 2 * area / (curvature * moment) - 1
    knee = min((6 * first_moment / (curvature**2 * moment) - 2) / d - 1, 1 - d)
    if not (d > 1e-4 and knee > 0):  # a straight curve, or one with no such knee: elastic, then level, of equal area
        d = max(d, 0.0)
        knee = 1 - d
    return knee * curvature, min(knee + d, 1.0) * moment
