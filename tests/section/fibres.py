"""A layered model of a section at failure, which shares no code with pierlib. Units are m and kN.

It walks the strain planes of EN 1992-1-1 Figure 6.1, or AASHTO's with its stress block, round all neutral axes.
"""

import numpy as np

ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)[:, None]
DEPTHS = np.linspace(0, 1, 161) ** 2  # the layers' faces, closer toward the compressed edge


class Fibres:
    """A section in thin layers, at every angle of the neutral axis.

    It takes edges (x0, y0, x1, y1) about the centroid, bars (x, y, area) and tendons (x, y, area, stress in MPa).
    """

    def __init__(self, edges, bars, tendons=(), fck=30, fyk=500, aashto=False):
        self.fck, self.fyk, self.aashto = fck, fyk, aashto
        self.bars, self.tendons = np.reshape(bars, (-1, 3)), np.reshape(tendons, (-1, 4))
        (u0, v0), (u1, v1) = self.turned(edges[:, :2]), self.turned(edges[:, 2:])
        self.top, self.height = v0.max(axis=1, keepdims=True), np.ptp(v0, axis=1, keepdims=True)
        levels = np.sort(np.hstack([self.top - self.height * DEPTHS, v0]))
        self.v, self.thickness = (levels[:, 1:] + levels[:, :-1]) / 2, np.diff(levels) + 1e-15
        u0, v0, u1, v1, v = u0[:, None], v0[:, None], u1[:, None], v1[:, None], self.v[..., None]
        sign = (v1 > v).astype(float) - (v0 > v)
        u = u0 + (u1 - u0) * (v - v0) / np.where(sign, v1 - v0, 1)
        self.area, self.first_moment = (self.thickness * (sign * power).sum(axis=2) for power in (u, u**2 / 2))

    @staticmethod
    def turned(points):
        """Return the points' coordinates along and across the neutral axis, for each of ANGLES."""
        x, y = points[:, 0], points[:, 1]
        return np.sin(ANGLES) * x - np.cos(ANGLES) * y, np.cos(ANGLES) * x + np.sin(ANGLES) * y

    def failure_plane(self, slope_angle):
        """Return the top strain and curvature at failure, with top and bottom strains as an angle's sine and cosine."""
        top, curvature = np.sin(slope_angle), (np.sin(slope_angle) - np.cos(slope_angle)) / self.height
        bars, tendons = (top - curvature * (self.top - self.turned(p)[1]) for p in (self.bars, self.tendons))
        if self.aashto:
            ratios = [top / 0.003, -bars / 1e3]
        else:
            tendon_limit = 0.02 - self.tendons[:, 3] / 195_000
            ratios = [
                top / 0.0035,
                (top - curvature * self.height * 3 / 7) / 0.002,
                -bars / 0.01,
                -tendons / tendon_limit,
            ]
        scale = 1 / np.hstack(ratios).max(axis=1, keepdims=True)
        return top * scale, curvature * scale

    def resultants(self, top, curvature):
        """Return N and the two moments in the axes of the neutral axis, for each of ANGLES."""
        (ub, vb), (ut, vt) = self.turned(self.bars), self.turned(self.tendons)
        concrete, bars, tendons = (top - curvature * (self.top - v) for v in (self.v, vb, vt))
        if self.aashto:
            start = 0.003 * (1 - np.clip(1.05 - 0.05 * self.fck / 6.8948, 0.65, 0.85))
            stress = 0.85 * self.fck * np.clip(0.5 + (concrete - start) / (curvature * self.thickness), 0, 1)
            bars = np.clip(2e5 * bars, -self.fyk, self.fyk) - 0.85 * self.fck * (bars > start)
        else:
            stress = self.fck / 1.5 * (1 - (1 - np.clip(concrete / 0.002, 0, 1)) ** 2)
            bars = np.clip(2e5 * bars, -self.fyk / 1.15, self.fyk / 1.15)
        tendons = np.clip(195_000 * tendons - self.tendons[:, 3], -1423.3, 1423.3) * self.tendons[:, 2]
        bars = bars * self.bars[:, 2]
        terms = (
            (stress * self.area, bars, tendons),
            (stress * self.first_moment, bars * ub, tendons * ut),
            (stress * self.area * self.v, bars * vb, tendons * vt),
        )
        return (1000 * np.hstack(parts).sum(axis=1, keepdims=True) for parts in terms)

    def boundary(self, load, directions):
        """Return the largest nominal moment in each direction, or NaN where the contour misses that line."""
        low, high = np.full_like(ANGLES, np.pi / 4), np.full_like(ANGLES, 5 * np.pi / 4)
        for _ in range(24):
            middle = (low + high) / 2
            n, mu, mv = self.resultants(*self.failure_plane(middle))
            low, high = np.where(n > load, middle, low), np.where(n > load, high, middle)
        turn = ANGLES - np.asarray(directions)
        along, across = mv * np.cos(turn) + mu * np.sin(turn), mv * np.sin(turn) - mu * np.cos(turn)
        next_along, next_across = np.roll(along, -1, axis=0), np.roll(across, -1, axis=0)
        crosses = (across > 0) != (next_across > 0)
        met = along + (next_along - along) * across / np.where(crosses, across - next_across, 1)
        return np.fmax.reduce(np.where(crosses, met, np.nan), axis=0)
