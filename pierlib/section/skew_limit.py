"""The limit that a section reaches when a skew moment grows in one direction, under a constant axial load.

The limit is a strain limit, or the point at which the moment-curvature curve becomes flat.
The search starts from any nearby state, so it is fast enough to run inside the analysis of a pier.
Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.section.biaxial import resultants, skew_utilisation

_EQUILIBRIUM_TOLERANCE = 5e-3  # Newton's last correction over the strains; the error left is about its square
_PRECISION = 2e-5  # the error allowed in the moment at the limit, as a share of that moment
_MAX_GROWTH = 0.7  # the largest relative growth of the strains in one step
_SMALL_STRAIN = 1e-4  # is added to the size of the strains, so that an unstrained section has a scale too


class SkewSection(NamedTuple):
    """A section with its stress-strain laws, in the arrays that `section.biaxial` takes.

    `reach_x` and `reach_y` are the distances from the centroid to the farthest concrete, in m.
    """

    table: np.ndarray
    bounds: np.ndarray
    parts: np.ndarray
    rows: np.ndarray
    steel_area: float
    reach_x: float
    reach_y: float


class Ray(NamedTuple):
    """A loading path: a constant axial load in kN, and the unit vector (x, y) along which the moment grows."""

    load: float
    x: float
    y: float


class SkewState(NamedTuple):
    """A section in equilibrium on a ray, with the strain field `strain + kx·x + ky·y`. It is valid only if `found`.

    The rates are derivatives with respect to the curvature along the ray. `stiffness` is that derivative of the moment.
    """

    found: bool
    moment: float
    stiffness: float
    strain: float
    kx: float
    ky: float
    strain_rate: float
    kx_rate: float
    ky_rate: float


# A law has a corner at zero strain. So a search starts from a tiny compression, where the tangent is unique.
FIRST_STRAIN = 1e-9
UNSTRAINED = SkewState(False, 0.0, 0.0, FIRST_STRAIN, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def strain_size(reach_x: float, reach_y: float, strain: float, kx: float, ky: float) -> float:
    """Return the largest absolute strain within ±reach_x and ±reach_y of the centroid, under `strain + kx·x + ky·y`.

    The searches use this as the scale for their steps and tolerances.
    """
    return abs(strain) + reach_x * abs(kx) + reach_y * abs(ky)


@inlined
def _curvature(ray: Ray, state: SkewState) -> float:
    """Return the component of a state's curvature in the direction of the ray's moment, in 1/m."""
    return ray.x * state.kx + ray.y * state.ky


@kernel
def _balance(section: SkewSection, ray: Ray, near: SkewState, step: float) -> SkewState:
    """Return the equilibrium on a ray whose curvature along the ray is `step` more than that of the state `near`.

    Newton's method adjusts the strain at the centroid and the curvature across the ray.
    It ends when the axial force equals the load and the moment has no component across the ray.
    Large or late corrections are damped. UNSTRAINED is returned if no stable equilibrium is found.
    """
    strain = near.strain + step * near.strain_rate
    cross_change = step * (ray.x * near.ky_rate - ray.y * near.kx_rate)  # of the curvature across the ray
    kx, ky = near.kx + step * ray.x - cross_change * ray.y, near.ky + step * ray.y + cross_change * ray.x
    for attempt in range(40):
        n, mx, my, k, k_x, k_y, kxx, kxy, kyy = resultants(
            section.table, section.parts, section.rows, section.steel_area, strain, kx, ky
        )
        # From here on, `a` is along the ray and `b` is at right angles to it.
        k_a, k_b = ray.x * k_x + ray.y * k_y, ray.x * k_y - ray.y * k_x
        kaa = ray.x * ray.x * kxx + 2 * ray.x * ray.y * kxy + ray.y * ray.y * kyy
        kab = ray.x * ray.y * (kyy - kxx) + (ray.x * ray.x - ray.y * ray.y) * kxy
        kbb = kxx + kyy - kaa
        determinant = k * kbb - k_b * k_b
        if not (k > 0 and determinant > 0):
            break
        axial_residual, moment_residual = ray.load - n, ray.y * mx - ray.x * my
        shift = (kbb * axial_residual - k_b * moment_residual) / determinant
        cross_change = (k * moment_residual - k_b * axial_residual) / determinant
        size = strain_size(section.reach_x, section.reach_y, strain, kx, ky)
        change = strain_size(section.reach_x, section.reach_y, shift, cross_change * ray.y, cross_change * ray.x)
        correction = change / (size + _SMALL_STRAIN)
        max_correction = 1.0 if attempt < 6 else 0.1
        damping = min(1.0, max_correction / correction)
        if attempt >= 12:
            damping *= 0.5
        strain += damping * shift
        kx -= damping * cross_change * ray.y
        ky += damping * cross_change * ray.x
        if correction <= _EQUILIBRIUM_TOLERANCE:
            moment = ray.x * mx + ray.y * my + k_a * shift + kab * cross_change
            shift_rate, cross_rate = (k_b * kab - kbb * k_a) / determinant, (k_b * k_a - k * kab) / determinant
            stiffness = kaa + k_a * shift_rate + kab * cross_rate
            return SkewState(
                True,
                moment,
                stiffness,
                strain,
                kx,
                ky,
                shift_rate,
                ray.x - cross_rate * ray.y,
                ray.y + cross_rate * ray.x,
            )
    return UNSTRAINED


@kernel
def _step_to_strain_limit(section: SkewSection, state: SkewState, curvature_scale: float) -> float:
    """Return an estimate of the change of curvature that brings a strain to its limit, in 1/m.

    The estimate is linear, from a small trial step. It is negative if a strain is already over its limit.
    `curvature_scale` is the change of curvature that would about double the strains.
    """
    ratio = skew_utilisation(section.bounds, section.parts, section.steel_area, state.strain, state.kx, state.ky)[0]
    trial_step = 1e-4 * curvature_scale
    next_ratio = skew_utilisation(
        section.bounds, section.parts, section.steel_area, state.strain + trial_step * state.strain_rate,
        state.kx + trial_step * state.kx_rate, state.ky + trial_step * state.ky_rate,
    )[0]  # fmt: skip
    if next_ratio > ratio:
        return (1 - ratio) * trial_step / (next_ratio - ratio)
    return np.inf if ratio <= 1 else -np.inf


@kernel
def _search(section: SkewSection, ray: Ray, flatness: float, start: SkewState) -> SkewState:
    """Return the first state on a ray at which a strain reaches its limit or the curve becomes flat, from one start.

    The curve is flat where its slope is `flatness` times the secant's.
    Each step aims at the nearer of the two limits, and the limit's curvature is kept between `low` and `high`.
    If equilibrium is lost, the last safe state is returned. The result is UNSTRAINED if no limit is found.
    """
    state, safe = _balance(section, ray, start, 0.0), UNSTRAINED
    low, high = -np.inf, np.inf
    last_curvature = last_excess = np.nan
    for attempt in range(60):
        if not state.found:
            return safe
        curvature = _curvature(ray, state)
        size = strain_size(section.reach_x, section.reach_y, state.strain, state.kx, state.ky) + _SMALL_STRAIN
        scale = size / strain_size(section.reach_x, section.reach_y, state.strain_rate, state.kx_rate, state.ky_rate)
        excess_slope = state.stiffness - flatness * state.moment / scale  # zero where the curve is flat
        to_strain_limit = _step_to_strain_limit(section, state, scale)
        to_flat = np.inf if excess_slope >= 0 else -np.inf
        if (excess_slope - last_excess) * (curvature - last_curvature) < 0:
            to_flat = excess_slope * (last_curvature - curvature) / (excess_slope - last_excess)
        step = min(to_strain_limit, to_flat)
        if excess_slope >= 0 and to_strain_limit >= 0:
            low, safe = curvature, state
        else:
            high = curvature

        if to_flat < to_strain_limit:
            error, lost_slope = abs(step * excess_slope), excess_slope / 2
        else:
            error, lost_slope = abs(step * state.stiffness) * abs(step) / scale, 0.0
        if error <= _PRECISION * abs(state.moment) and abs(step) <= 0.05 * scale:
            gain = step * (state.stiffness - lost_slope)
            return SkewState(
                True, state.moment + gain, state.stiffness, state.strain + step * state.strain_rate,
                state.kx + step * state.kx_rate, state.ky + step * state.ky_rate, *state[6:],
            )  # fmt: skip
        if (high - low) * safe.stiffness <= _PRECISION * abs(safe.moment) and high - low <= 0.05 * scale:
            return safe

        max_step = _MAX_GROWTH * scale if attempt or abs(step) < np.inf else 0.05 * scale
        aim = curvature + min(max(step, -max_step / 2), max_step)
        if high - low < np.inf and (not low < aim < high or (attempt > 8 and attempt % 2)):
            aim = (low + high) / 2
        last_curvature, last_excess, near = curvature, excess_slope, state
        for _ in range(12):  # equilibrium may be lost only because the step is too long, so halve the step
            state = _balance(section, ray, near, aim - curvature)
            if state.found:
                break
            aim = (aim + curvature) / 2
    return UNSTRAINED


@kernel
def limit_on_ray(section: SkewSection, ray: Ray, flatness: float, near: SkewState) -> SkewState:
    """Return the first state on a ray at which a strain reaches its limit, or the moment-curvature curve becomes flat.

    The curve is flat where its slope is `flatness` times the secant's. With a flatness of zero, that is the peak.
    `near` is the limit on a similar ray, which makes the search fast, or else UNSTRAINED.
    The result is not `found` if the section cannot carry the axial load.
    """
    state = _search(section, ray, flatness, near) if near.found else UNSTRAINED
    return state if state.found else _search(section, ray, flatness, UNSTRAINED)


@kernel
def curvature_at_moment(section: SkewSection, ray: Ray, moment: float, start: SkewState, guess: float) -> float:
    """Return the curvature along a ray at which the moment has grown to `moment`, beyond the state `start`, in 1/m.

    On the way the moment may fall for a while, as it does after cracking.
    If the moment never grows so far, the result is about the curvature at failure.
    `guess` is a curvature to try first, or zero.
    """
    state, low, high = start, _curvature(ray, start), np.inf
    aim = max(guess, 1.5 * low)
    for _ in range(30):
        near, state = state, _balance(section, ray, state, aim - _curvature(ray, state))
        if not state.found:
            state, high = near, aim
        elif state.moment >= moment:
            high = aim
        elif skew_utilisation(section.bounds, section.parts, section.steel_area, *state[3:6])[0] >= 1:
            break
        else:
            low = aim
        newton = _curvature(ray, state) + (moment - state.moment) / state.stiffness if state.stiffness > 0 else np.inf
        if abs(newton - aim) <= 0.02 * abs(aim):
            return newton
        aim = newton if low < newton < min(high, 2 * low) else min((low + high) / 2, 2 * low)
        if high - low <= 0.02 * abs(low):
            break
    return aim
