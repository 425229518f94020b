"""The distribution of a pier's vertical reinforcement over its height."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.pier.parameters import Number
from pierlib.section.shapes import Shape

M2_PER_CM2 = 1e-4


class Steel(NamedTuple):
    """The vertical reinforcement Ω at the base and at the top, in cm² per metre of the section's midline.

    Between the two, Ω follows a quarter of a cosine wave.
    """

    base: float
    top: float

    def at(self, level: Number) -> Number:
        """Return the vertical reinforcement Ω, in cm²/m, at a relative height (0 at the base, 1 at the top)."""
        cos = math.cos if isinstance(level, float) else np.cos
        return self.top + (self.base - self.top) * cos(math.pi / 2 * level)

    @property
    def mean(self) -> float:
        """Return the mean of the vertical reinforcement Ω over the height, in cm²/m."""
        return self.top + (self.base - self.top) * 2 / np.pi

    def area(self, shape: Shape, level: float) -> float:
        """Return the total area of the vertical bars, in m², at a relative height where the section is `shape`."""
        return float(self.at(level)) * M2_PER_CM2 * shape.midline
