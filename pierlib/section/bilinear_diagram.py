"""The bilinear moment-curvature diagram that replaces a section's curve in the closed form."""

import numpy as np

from pierlib.compiled import kernel


@kernel
def yield_point(line: np.ndarray, count: int) -> tuple[float, float]:
    """Return the yield curvature and yield moment of the bilinear diagram that is equivalent to a curve.

    The first `count` rows of `line` are the (curvature, moment) points of the curve, which ends at (χu, Mu).
    The bilinear diagram has the curve's end point, area and first moment of area. Its yield moment is at most Mu.
    """
    curvature, moment = line[count - 1, 0], line[count - 1, 1]
    area = first_moment = 0.0
    for i in range(count - 1):
        k0, k1, m0, m1 = line[i, 0], line[i + 1, 0], line[i, 1], line[i + 1, 1]
        area += (k1 - k0) * (m0 + m1) / 2
        first_moment += (k1 - k0) * (k0 * (2 * m0 + m1) + k1 * (m0 + 2 * m1)) / 6
    d = 2 * area / (curvature * moment) - 1  # My/Mu − χy/χu, which is zero for a straight curve
    yield_ratio = min((6 * first_moment / (curvature**2 * moment) - 2) / d - 1, 1 - d)
    if not (d > 1e-4 and yield_ratio > 0):
        # The curve is straight, or has no such yield point. Take an elastic-plastic diagram of equal area.
        d = max(d, 0.0)
        yield_ratio = 1 - d
    return yield_ratio * curvature, min(yield_ratio + d, 1.0) * moment
